"""What is measured of one output, and what the rules conclude on the way to a verdict.

Lengths are in observations of one run.
"""

from knowledge.facts import Finding


class Clues(Finding):
    """What is known before any analysis. `marked` and `named` are a kind, or None."""

    FIELDS = "marked named timed evenly_spaced rows_per_stamp typical_step "
    FIELDS += "repeat_share single_valued horizon marked_warmup"


class Misread(Finding):
    """A check of the table's layout failed. The fields are that rule's own words."""

    FIELDS = "found shown remedy"


class Suspect(Finding):
    """Likewise a check of the values themselves, or of how they were come by."""

    FIELDS = "found shown remedy"


class Guessed(Finding):
    """`rows` were left out on a guess. They would `shift` the mean by so many half-widths."""

    FIELDS = "reason rows mean_if_kept shift flags"


class SharedWarmup(Finding):
    """A study's warm-up, which ends at the time `until`. `set_by` names the slowest result."""

    FIELDS = "until elapsed set_by"


class SharedSetting(Finding):
    """The rule and the method that were chosen both have this setting. `owner` was given it."""

    FIELDS = "name owner other"


class Lengthened(Finding):
    """The study's warm-up replaces the output's own cut."""


class Denominator(Finding):
    """Of a ratio: its half-width over its mean, and whether even its sign is `unknown`."""

    FIELDS = "width unknown"


class Combined(Finding):
    """These values are made of two outputs, in neither of which any run stands apart."""


class PartOf(Finding):
    """These values are one part of a cycle, of an output with this verdict."""

    FIELDS = "verdict"


class Weighting(Finding):
    """The mean weighted by time against the plain one, in half-widths of the interval."""

    FIELDS = "gap"


class Kind(Finding):
    FIELDS = "kind guessed"


class Sample(Finding):
    """`design` is "run", "runs", or "results" when each run is reduced to one number."""

    FIELDS = "design runs length"


class Shape(Finding):
    FIELDS = (
        "changes events one_way commonest_share frozen_share frozen_ratio settling repeated_runs"
    )


class Cycle(Finding):
    """`period` is zero when there is none."""

    FIELDS = "period strength threshold"


class RunEnds(Finding):
    """`together` is the share of runs that last the usual time, and `early` names far shorter ones.

    `at_final` is the share that end on the value `final`, and `final_before` its share before then.
    """

    FIELDS = "timed together early final at_final final_before"


class Stuck(Finding):
    """Runs that end on a long spell without a change. `changes` counts those in all runs."""

    FIELDS = "names share longest changes"


class Regimes(Finding):
    """The runs beyond the widest gap in their results: their mean, and that of the rest."""

    FIELDS = "names count share p_value few rest"


class Ending(Finding):
    """`deepening` is 1 for a step, and more for a fall that goes on to the last value."""

    FIELDS = "evidence extent share towards_zero deepening"


class Censoring(Finding):
    """See `estimators.diagnostics.ending`. `bias` is in standard errors, and `span` in time."""

    FIELDS = "finishing bias span ragged overshoot late"


class LooseEnd(Finding):
    """Of a measure derived from a log: the time at its end in which entities are missing."""

    FIELDS = "span"


class StillLost(Finding):
    """The `bias` that unlogged stays leave after a cooldown, and its `share` of the spread."""

    FIELDS = "finishing bias share"


class Unfinished(Finding):
    """Rows with a time but no value. `lateness`: standard errors by which they lie past half."""

    FIELDS = "count share lateness"


class Leverage(Finding):
    """The values' standard deviation, in half-widths of the interval."""

    FIELDS = "spread"


class Cooled(Finding):
    """The end has been judged."""

    FIELDS = "dropped"


class Leftover(Finding):
    """What a fitted decay leaves after a cut of this share, in standard errors."""

    FIELDS = "share bias"


class Agreement(Finding):
    """The variance between the runs' means over what the swings within them explain."""

    FIELDS = "ratio p_value means skewness"


class ResultsShape(Finding):
    """`variation` is the standard deviation over the mean if all have one sign, and else zero.

    A few results understate the skewness of their law, and `of_law` allows for that.
    """

    FIELDS = "skewness error of_law its_error variation"


class SharedShape(Finding):
    """The skewness of an output's results, from all its settings, with its standard error."""

    FIELDS = "settings skewness error"


class ShapeKnown(Finding):
    """That evidence is enough to stand in for a setting's own."""

    FIELDS = "skewness error"


class WholeResults(Finding):
    """Every result is 0 or a whole number above it. `zeros` is their share."""

    FIELDS = "largest zeros"


class Counted(Finding):
    """Their interval comes from counting events, in the way that `source` names."""

    FIELDS = "source"


class OverAgents(Finding):
    """Each value is a mean over agents."""


class BothSigns(Finding):
    """Over all its settings, the output lies on both sides of zero."""


class Rarity(Finding):
    """An event with this `chance` in each run shows in none as often as an interval may miss."""

    FIELDS = "chance"


class Averages(Finding):
    """The `mean` over the `other` of runs and entities, and its `gap` in half-widths."""

    FIELDS = "over other mean gap"


class OtherStarts(Finding):
    """Of an output's `settings`, this `share` begin unlike the rest of their runs."""

    FIELDS = "settings share"


class Bounds(Finding):
    """The interval has its `end` "below" or "above" a bound that no value passes."""

    FIELDS = "side bound end"


class Transient(Finding):
    """`tailward` is the late skewness, signed so that it is positive on the side of the start.

    `direct`: the evidence comes from the spread between runs, and not from within them. `shift`:
    the standard errors by which it moves the mean, measured only where the user chose the cut.
    """

    FIELDS = "evidence extent share resolution direction size late_skewness tailward uncut_spans "
    FIELDS += "direct shift"


class Warmup(Finding):
    """The warm-up that the rules accept; `extent` is zero when there is no sign of one."""

    FIELDS = "extent"


class Cut(Finding):
    FIELDS = "option point"


class Stationarity(Finding):
    """The R11 test on what is left after `cut` observations."""

    FIELDS = "option cut p_value"


class Kept(Finding):
    FIELDS = "cut kept"


class Unsettled(Finding):
    """No interval will be given. What remains is to say why."""


class Drift(Finding):
    FIELDS = "energy_ratio trend persistence step step_position shared_trend"


class Correlation(Finding):
    FIELDS = "integrated_time p_value"


class Memory(Finding):
    FIELDS = "spans likely_spans effective seen_share"


class Distribution(Finding):
    FIELDS = "skewness mean_skewness tail_shape largest_share farthest"


class Normality(Finding):
    FIELDS = "p_value"


class Regeneration(Finding):
    FIELDS = "state cycles coverage p_value"


class Balanced(Finding):
    """The results are of ABR or WABR pairs. `leftover` is their likely bias, in standard errors."""

    FIELDS = "leftover steps"


class Climb(Finding):
    """Runs' results that only move one way. `numbered`: the runs' own numbers rise too."""

    FIELDS = "changes numbered unevenness"


class Succession(Finding):
    """Von Neumann's test on the runs' results, in the order given."""

    FIELDS = "p_value"


class Doubt(Finding):
    """A reason why the stated confidence may not hold."""

    FIELDS = "reason"


class Estimated(Finding):
    """A method's result. The ratios are of the second opinion to it."""

    FIELDS = "option freedom variance_ratio width_ratio"


class ErrorSource(Finding):
    """Whose standard error the interval uses: "method", "second-opinion", or a blend of them."""

    FIELDS = "source"


class Width(Finding):
    """The interval exists. `mixed_signs` is whether the values lie on both sides of zero."""

    FIELDS = "spans_zero mixed_signs"


class Precision(Finding):
    """The half-width over the wanted one, on the "relative" or the "absolute" scale.

    `projected` is the same without the corrections that more data would make unnecessary.
    """

    FIELDS = "scale shortfall projected"


class NearZero(Finding):
    """Relative precision makes no sense for this mean."""


class Growth(Finding):
    """How many times more data the wanted precision takes."""

    FIELDS = "growth"


class Reached(Finding):
    FIELDS = "reached"
