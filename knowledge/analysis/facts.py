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


class Transient(Finding):
    """`tailward` is the late skewness, signed so that it is positive on the side of the start."""

    FIELDS = "evidence extent share resolution direction size late_skewness tailward uncut_spans"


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
    FIELDS = "integrated_time von_neumann p_value"


class Memory(Finding):
    FIELDS = "spans likely_spans effective"


class Distribution(Finding):
    FIELDS = "skewness mean_skewness tail_shape largest_share farthest"


class Normality(Finding):
    FIELDS = "shapiro_wilk p_value"


class Regeneration(Finding):
    FIELDS = "state frequency cycles coverage p_value"


class Balanced(Finding):
    """The results are of ABR or WABR pairs. `leftover` is their likely bias, in standard errors."""

    FIELDS = "leftover steps"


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
    """Whose standard error the interval uses: "method" or "second-opinion"."""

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
