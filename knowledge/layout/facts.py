"""What is measured of a table, and what the rules conclude about its meaning.

`named` is the hint that a column's name gives. `names` is a tuple, and `shown` the same in words.
A label is a column that parts the rows; a cell is the rows that agree in every label.
"""

from knowledge.compat import NOT
from knowledge.facts import Finding

# What is given


class Stated(Finding):
    """A role that the user gave."""

    FIELDS = "name role"


class Declared(Finding):
    """A role that the file's format gives."""

    FIELDS = "names shown role format"


class Capacity(Finding):
    """The column that the user named as the capacity."""

    FIELDS = "name"


class NamedSystems(Finding):
    """Systems are to be compared, and the files have names like those of systems."""


class Closed(Finding):
    """No further column may take this role."""

    FIELDS = "role"


# What is measured


class Events(Finding):
    FIELDS = "event entity kinds rows_each wanted"


class Clocks(Finding):
    """Several numbered clocks, each in order."""

    FIELDS = "shown"


class Column(Finding):
    """`levels` counts distinct values; `measured` is whether the name is that of a wait or a level.

    `counts` is whether it counts things off, `scattered` whether it looks like random seeds, and
    `spread` is "even", "stratified" or "". `alone` means that no other column holds numbers.
    """

    FIELDS = "name named measured text whole levels rows zero counts scattered spread alone timed"


class Key(Finding):
    """Columns that complete a key of the rows. `needed`: run numbers repeat without them.

    `fill` is the share of their combinations that occur, and `chance` that of outputs doing so.
    """

    FIELDS = "names shown fill chance needed"


class Grid(Finding):
    """Columns whose combinations come in equal numbers, and the chance of outputs doing so."""

    FIELDS = "names shown chance"


class Order(Finding):
    """How a column moves down the rows of each cell.

    `rising` is the share of its moves that go up, and `moving` the share of rows at which it
    moves. `steps` is "unit", "even", "whole" or "fraction". `jumbled` means that it covers a span
    evenly, a little out of order or wholly shuffled. `finest`: no rival has many more values.
    `memoryless`: several runs go through its few values, and no row resembles the one before.
    `late`: it begins more than a step from zero.
    """

    FIELDS = "name named measured dated rising moving moves steps levels counts jumbled first "
    FIELDS += "finest restarts rows_each memoryless late"


class Loop(Finding):
    """Each value of the clock has a block of `rows_each` rows, as an outer loop writes them.

    `chance` is that of an output that differs so much between the blocks. `carries`: in some
    output, each row resembles the one in the same place of the block before.
    """

    FIELDS = "name named levels rows_each chance carries"


class Periods(Finding):
    """`clock` starts again under each of the `count` values of the counter `name`.

    The chances are of outputs that follow so closely from one period's end to the next one's start,
    that break so sharply there, and that differ so much early in a period. `jump` is how far an
    output moves from one period to the next, over how far it moves from start to end of one.
    """

    FIELDS = "name named dated count clock carry_chance jump fresh_chance opening_chance"


class Panel(Finding):
    """An entity against the clock. `fill` is the share of their pairs that have a row."""

    FIELDS = "name named at_each_time times_each fill"


class Parting(Finding):
    """A column whose values repeat, as a candidate label.

    `evenness` is its rarest value's count over its commonest's. The chances are those of an output
    being as even, or as regular in its order. `paced` means that a
    real clock orders the rows, and `results` that each run has one row.
    """

    FIELDS = "name named measured text whole levels rows evenness even_chance pattern_chance "
    FIELDS += "in_blocks between_runs redundant rounded paced results"


class Threads(Finding):
    """How often an output moves by exactly one: from row to row, and under each value of `name`."""

    FIELDS = "name output overall within"


class Wording(Finding):
    """Words or codes that no structure accounts for.

    `numbered`: rows have ids, or this is a code of what arrived.
    """

    FIELDS = "name named levels rows results numbered"


class Crossing(Finding):
    """`dispersion` is χ² over its degrees of freedom, for the column against the ruler."""

    FIELDS = "name named ruler ruler_role dispersion chance"


class Restarts(Finding):
    """`name` is what the blocks will be called, and `ruler` the column that starts again."""

    FIELDS = "name ruler ruler_role blocks"


class Spare(Finding):
    """A column with no role yet. `numbering`: an id or code. `wide`: other columns are runs."""

    FIELDS = "name named text counts numbering unique worded results wide"


class Weights(Finding):
    """`shift` is how far weighting by it moves a mean, in standard errors."""

    FIELDS = "name named shift beside_level"


class Summary(Finding):
    FIELDS = "mean spread"


class Search(Finding):
    FIELDS = "counter objective"


class Mixed(Finding):
    """`switching`: how often a setting changes from row to row, over what shuffling would give.

    `regular` is 1 if its values take turns, and 0 by chance. `scenario`: it is named like one.
    """

    FIELDS = "name named scenario switching regular"


class Shadow(Finding):
    """A column that is a little after the clock, or a little before it, in nearly every row."""

    FIELDS = "name clock"


class Stays(Finding):
    """The ways to read a log's times: how many, the first as formulas, and all as `choices`."""

    FIELDS = "readings arrival start end shown choices"


class Wanted(Finding):
    """A measure to derive, and the times that it `needs`."""

    FIELDS = "measure needs"


class Rest(Finding):
    """The columns of numbers that are left.

    If there is none, `durations` are differences of times, and `fallback` a clock or id, to use.
    """

    FIELDS = "names shown fallback durations"


class Wide(Finding):
    FIELDS = "stem names shown"


class Divider(Finding):
    """A label, the blocks or the files: something that divides the rows of one setting.

    `what` is "column", "block", "file" or "sheet". `naming` is "run", "setting", "numbers" or
    "words". `several`: each of its `count` parts holds several runs, and `repeats`: under the same
    run numbers. `needed`: without it, two rows would have the same key. `stated` is a role or "".
    `throughout`: its numbers count on through the settings. `own_clocks`: its parts share times.
    """

    FIELDS = "name what count naming stated varies several repeats needed carries_on clock "
    FIELDS += "throughout own_clocks rows_each compared in_every_file"


class Contrast(Finding):
    """How far a divider's parts differ. `basis` is "runs", "noise" or "across"; see `contrasts`.

    `trend_chance` is that of their means following each other so smoothly. `rivals` counts the
    other columns that could number the runs and show no difference either.
    """

    FIELDS = "name basis chance ratio trend_chance rivals"


class Lockstep(Finding):
    """The variance of the parts' mean step over what independent runs would give."""

    FIELDS = "name ratio chance interleaved"


class Tally(Finding):
    """A bare counter, when each of several settings has one stretch of it."""

    FIELDS = "name longest chance"


class Measures(Finding):
    """A setting of text beside a single output. `span` is its largest mean over its smallest."""

    FIELDS = "name named output output_named output_measured measured_share span others compared"


class Rows(Finding):
    """What the roles make of a row.

    `clock` is "", "even", "uneven", or "named" or "arrival" if it is uneven and so named.
    """

    FIELDS = "settings rows results agents entity clock fractional kind"


class Copies(Finding):
    FIELDS = "copies runs"


class Unused(Finding):
    """A column that parts nothing, against the differences between results.

    `outcome_like`: it is named like an output, or is 0 or 1. `leading`: it stands to the left of
    the output that it explains. `open`: the settings were not given.
    """

    FIELDS = "name named text results outcome_like analysed open rows_each leading evenness "
    FIELDS += "even_chance chance share"


class Drawn(Finding):
    """A column named like a parameter, which differs in every run, against the later outputs."""

    FIELDS = "name kurtosis chance share"


class LoggedParameter(Finding):
    """A measure of a long table that has a few values, against the other measures."""

    FIELDS = "name named evenness chance"


class Stretches(Finding):
    """The equal blocks, or turns, of a setting's runs that differ most."""

    FIELDS = "count way chance"


# What is concluded


class Role(Finding):
    """Of two roles for one column the later stands. "label" is for a later rule to settle."""

    FIELDS = "name role"


class Settled(Finding):
    FIELDS = "name"


class Continued(Finding):
    """One run goes on through the values of `name`, and `clock` is the time within each."""

    FIELDS = "name clock"


class Afresh(Finding):
    """The model starts again with each value of `name`."""

    FIELDS = "name"


class Subgroup(Finding):
    """This setting parts the rows within each run."""

    FIELDS = "name"


class Stamps(Finding):
    """The formulas for each entity's times, or "" for one that the log lacks."""

    FIELDS = "arrival start end"


class Paired(Finding):
    """The event log is to be paired into durations."""


class Across(Finding):
    """These columns are runs of one output."""

    FIELDS = "stem names"


class Row(Finding):
    """`kind` is what follows for the values, or None where each output must speak for itself."""

    FIELDS = "row kind"


class Failure(Finding):
    """A check failed, and no other layout may or can take this one's place."""


class Unsure(Finding):
    """`choices` pairs each answer with the role that it would give to the column `name`.

    Without a name, each answer is itself the value of the option that its role names.
    """

    FIELDS = "name question choices"


class Declined(Finding):
    """The table cannot give an interval."""


FREE = NOT(Role.bind("name"))


def roles(names: tuple[str, ...], role: str) -> list[Role]:
    return [Role(name=name, role=role) for name in names]
