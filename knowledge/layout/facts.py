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


class Statement(Finding):
    """Every role was stated, and `names` are the other columns.

    `restarts`: the clock or the runs start again, unexplained. The rest is as in `Crossing`.
    """

    FIELDS = "names restarts dispersion chance"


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


class Titles(Finding):
    """Columns of numbers that may be runs or designs. `stated` is the role given to them, or "".

    Their titles may name runs, be `counted` from 0 or 1, or be `valued` as a setting is.
    `row_names` is the share of rows with a name of their own, and `span` the median over the rows
    of the largest value over the smallest.
    """

    FIELDS = "names count stated of_runs counted valued row_names span"


class Clocks(Finding):
    """Several numbered clocks, each in order."""

    FIELDS = "shown"


class Column(Finding):
    """`levels` counts distinct values; `measured` is whether the name is that of a wait or a level.

    The other measurements are those of `Profile`. `alone`: no other column holds numbers. `timed`:
    one is named like a time.
    """

    FIELDS = "name named measured text whole levels rows zero stepping taper scatter slack "
    FIELDS += "regularity evenness alone timed"


class Numbering(Finding):
    """A label by itself. Its `values` are "words", "codes", "fractions" or "whole".

    Whole ones begin at `least` and `fill` this share of their range. They are `regular` if they go
    in equal steps, in fives or by doubling. `size` is the largest, unless most are round.
    """

    FIELDS = "name what named plural values levels rows least fill regular size"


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
    moves. `steps` is "unit", "even", "whole" or "fraction". `coverage` is its distance from an even
    spread, and `stride` its usual step over its range. `rival_order` is the most that another
    column's rows resemble their neighbours, and `fineness` its values over those of the finest.
    `through_runs`: it holds dates that rise through all the runs. `memory` is the correlation of
    its neighbouring rows, if it is named like a time. `in_step` counts the cells, if all have
    equally many rows.
    """

    FIELDS = "name named measured dated rising moving moves steps levels first restarts rows_each "
    FIELDS += "coverage stride rival_order fineness through_runs memory in_step"


class Sweep(Finding):
    """A column whose values are gone through several times, with `block` rows together at each.

    It begins `start` steps from zero. `memory` is the standard errors by which an output follows
    from its last value along it, and `chance` that of one changing so much with it.
    """

    FIELDS = "name named levels block runs start memory chance"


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


class Changes(Finding):
    """A column that changes only where one of the `runs` begins."""

    FIELDS = "name runs"


class Pattern(Finding):
    """How a column's values are arranged: among the rows, or `of_runs` among a log's runs.

    `evenness` is its rarest value's count over its commonest's. The chances are those of an output
    being as even, taking such turns, or having a block for each value. `stepped`: they only rise
    or only fall. `serial`: each comes once, in equal steps. `paced`: a real clock orders the rows.
    `keyed`: labels that repeat already tell every run apart. `echoes`: a run's number fixes it.
    """

    FIELDS = "name named measured text whole digits levels rows evenness even_chance turns_chance "
    FIELDS += "blocks_chance stepped serial paced results of_runs keyed echoes"


class Mixture(Finding):
    """Words or codes in no pattern. `chance` is that of an output differing so much between them.

    The table may have `runs` and `entities` already, or be `keyed` as in `Pattern`. The shares are
    of rows at which a count moves by exactly one: overall, and under each value.
    """

    FIELDS = "name named measured text place levels rows results keyed runs entities chance "
    FIELDS += "unit_overall unit_within"


class Members(Finding):
    """With no clock, it tells apart the rows of a run. `evenness` is of the runs' sizes."""

    FIELDS = "name named numbered together evenness repeats"


class Crossing(Finding):
    """`dispersion` is χ² over its degrees of freedom, for the column against the ruler."""

    FIELDS = "name named ruler ruler_role dispersion chance"


class Restarts(Finding):
    """`name` is what the blocks will be called, and `ruler` the column that starts again."""

    FIELDS = "name ruler ruler_role blocks wanted"


class Spare(Finding):
    """A column with no role yet. `coded`: an id, a code or a count of rows."""

    FIELDS = "name text coded word_share unique worded results"


class Marker(Finding):
    """Its name is that of a code, a coordinate or a moment. `others` are left to be outputs."""

    FIELDS = "name marks whole yes_or_no entities others"


class Lines(Finding):
    """Untitled files that all have the same few lines, of `widths` different lengths."""

    FIELDS = "files lines widths"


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
    `of_runs`: each run has one value of it, however their rows are shuffled together.
    """

    FIELDS = "name named scenario switching regular of_runs"


class Shadow(Finding):
    """A column that keeps pace with the clock, after it or before it in nearly every row."""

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


class Divider(Finding):
    """A label, the blocks or a part of the files' names: what divides the rows of one setting.

    `what` is "column", "block", "file", "sheet" or "title". `several`: each of its `count` parts
    holds several runs, and `repeats`: under the same run numbers, or else they are `told_apart` by
    those. `keys_results`: without it, two results would have the same key. The gaps are from one
    part's end to the next one's start, over its duration, or None. `stated` is a role or "".
    `throughout`: its numbers count on through the settings. `own_clocks`: its parts share times.
    `within`: other labels part the rows too. `agents`: its parts are logged side by side.
    `own_words`: no word of some other column occurs in two of its parts.
    """

    FIELDS = "name what count sign named values size stated varies several repeats told_apart "
    FIELDS += "keys_results least_gap widest_gap clock throughout own_clocks rows_each compared "
    FIELDS += "in_every_file within agents own_words"


class Interleaving(Finding):
    """A label's rows in order of arrival. `ties` is the share of its changes that take no time.

    `jump` is an output's mean squared step there, which is 1 if shuffled; `jump_ratio` is that over
    the same between rows of one value. `visits`: how many of its values an entity has.
    """

    FIELDS = "name named ties evenness jump jump_ratio visits"


class Dependent(Finding):
    """A column that the settings fix. `leading`: it stands before the outputs, as parameters do.

    `crosses`: each of its values comes with each value of every other factor. `label`: it only
    names settings, or goes with one factor. `fill` is the share of the others' combinations that
    occur, and `unexplained` that of its variance which no plain formula of them gives.
    """

    FIELDS = "name role leading measured crosses evenness label fill unexplained"


class Repeats(Finding):
    """An output that has one value in each run."""

    FIELDS = "name rows_each"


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
    """No column numbers the runs. `name` is a bare counter or "", and `longest` a setting's rows.

    `chance` is that of an output following so closely from row to row, and `summaries` the share of
    outputs that are named as a mean, a total or the like.
    """

    FIELDS = "name named settings longest evenness outputs summaries melted chance"


class Measures(Finding):
    """A setting of text beside a single output. `span` is its largest mean over its smallest.

    `by_title`: it is made of the names of files, or names rows whose columns were runs.
    """

    FIELDS = "name named output output_named output_measured measured_share span others compared "
    FIELDS += "by_title"


class Rows(Finding):
    """What the roles make of a row.

    `clock` is "", "even", "uneven", or "named" or "arrival" if it is uneven and so named.
    `of_runs`: a column is named as a run or a seed, so the rows are no summaries. `told`: the user
    or the format gave the `factors`.
    """

    FIELDS = "settings rows results agents entity clock fractional kind factors of_runs told"


class Rising(Finding):
    """A column that was set aside as running. `falls`: it does so within some of the `runs`."""

    FIELDS = "name named averaged falls even runs"


class Sampled(Finding):
    """Outputs of a table of results that are spread evenly over a range, and come before `output`.

    `chance` is the p-value of its following from them.
    """

    FIELDS = "names shown output chance"


class Blanks(Finding):
    """Of an output of one result a run: the runs that lack it, and those that lack every output."""

    FIELDS = "name event count empty"


class Copies(Finding):
    FIELDS = "copies runs"


class Unused(Finding):
    """A column that parts nothing, against the differences between results.

    `outcome_like`: it is named like an output, or is 0 or 1. `leading`: it stands to the left of
    the output that it explains. `open`: the settings were not given.
    """

    FIELDS = "name named text results keyed outcome_like analysed open rows_each leading "
    FIELDS += "evenness even_chance chance share"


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


class Complete(Finding):
    """Every role is stated, and nothing is left to guess."""


class Counts(Finding):
    """It counts things off."""

    FIELDS = "name"


class InOrder(Finding):
    """Its values could be the readings of a clock."""

    FIELDS = "name"


class Points(Finding):
    """Columns that change together, at so many `points`. `tangle` is their median rank correlation,
    with each other and with the order of the rows.

    `repeated`: each of a point's rows is another run, or None if nothing numbers the runs.
    `together`: a point's rows follow each other, or each is a run.
    `entities`: a column numbers those.
    """

    FIELDS = "names shown points tangle evenness repeated together entities"


class Listed(Finding):
    """The first or the last columns, under whose `points` no run's number repeats.

    `crossed` is the share of their combinations that occur, and `fill` that of the points and
    numbers. `named`: one of them names or counts the points.
    """

    FIELDS = "names shown points crossed fill named"


class Factor(Finding):
    """It is a setting in its own right, although the others fix it."""

    FIELDS = "name"


class Steady(Finding):
    """It is constant within each run."""

    FIELDS = "name"


class Sign(Finding):
    """A label is a sign `of` a "run", a "setting" or a plain "count"."""

    FIELDS = "name of"


class PerRun(Finding):
    """An output that is its run's result."""

    FIELDS = "name"


class Total(Finding):
    """A running total, which is analysed if the runs turn out to end."""

    FIELDS = "name"


class Happens(Finding):
    """An output that is blank in the runs in which it never happened."""

    FIELDS = "name"


class RowsAreRuns(Finding):
    pass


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


class Melt(Finding):
    """These columns each have this `role`, and are to be put one under another."""

    FIELDS = "names role"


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
