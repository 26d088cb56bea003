"""What is measured for a choice among the papers' rules and methods. Lengths are of one run."""

from knowledge.facts import Finding


class Series(Finding):
    """`results`: each run gives one number."""

    FIELDS = "runs results"


class Start(Finding):
    """The run, or the average of several, before any cut.

    `extent` is the length of the start that differs from the rest by `evidence` standard errors,
    and `monotone` whether it nears the rest from one side. The others are of the second half:
    `memory` is its integrated time, `p_value` von Neumann's, `clearance` its mean in standard
    deviations, and `floor_share` the share of its values that equal the least. `period` is zero
    without a cycle.
    """

    FIELDS = "evidence extent monotone period memory p_value skewness clearance floor_share"


class Point(Finding):
    """Where a truncation rule ends the warm-up, and the `share` of the run that it drops."""

    FIELDS = "option point share"


class Rest(Finding):
    """What is kept. `p_value` is von Neumann's, `normal_p` Shapiro-Wilk's, and `cycle_p` that of
    the test on the `cycles` between returns to the commonest value, which has `state_share`.
    """

    FIELDS = "kept effective p_value normal_p state_share cycles cycle_p"


class Named(Finding):
    """The same, for a method that was named. No other is chosen by it."""

    FIELDS = Rest.FIELDS


class Answered(Finding):
    FIELDS = "option"


class Advisor(Finding):
    """What the advisor concludes when it is left to itself."""

    FIELDS = "verdict reason"


class Held(Finding):
    """The chance that the textbook's interval holds the mean, by the advisor's own figures."""

    FIELDS = "chance confidence"
