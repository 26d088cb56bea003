"""Rules that hold results against targets and against reality, and choose among the settings."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST, P
from knowledge.facts import Conclusion, Finding
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Targets, and reality")
rule = CHAPTER.rule


class Figure(Finding):
    """One that is to be held against a limit. `biased`: it may be off by more than chance.

    `few`: its only doubt is that it has few runs. `known`: it has an interval, or never varied.
    """

    FIELDS = "verdict known biased few"


class Margin(Finding):
    """What its interval's arms are multiplied by. Zero gives it none."""

    FIELDS = "times verdict"


class FewRuns(Finding):
    """The settings of one output that have too few runs to know their own spread well."""

    FIELDS = "settings"


class Pool(Finding):
    pass


class Reach(Finding):
    """Whether its interval lies wholly `inside` or `outside` what is wanted.

    `runs_away`: it keeps moving "out" of that or "in", or else "".
    """

    FIELDS = "inside outside runs_away"


class Stands(Finding):
    FIELDS = "standing"


class Field(Finding):
    """The settings that could be the choice, those of them that are known to meet the targets, and
    whether they are `tied` exactly."""

    FIELDS = "contenders meeting tied"


class Varying(Finding):
    """The study's results that differ from run to run."""

    FIELDS = "results"


class Choose(Finding):
    pass


class Gap(Finding):
    """Of a result from reality. `within` and `beyond` the tolerance: its whole interval is.

    `room`: reality's own error leaves enough of the tolerance, or of the gap, for runs to decide.
    """

    FIELDS = "tolerance within beyond room"


class Runnable(Finding):
    """More runs of the model could settle it."""


_OPEN, _UNJUDGED = NOT(Margin()), NOT(Stands())


@rule(
    "TARGET-08",
    FewRuns.bind("settings"),
    TEST(lambda settings: settings >= T.POOLED_SETTINGS),
    finding="Many settings have only a few runs each.",
    consequence="As far as their spreads are alike, each is known better from the others'.",
    source=sources.partly("Smyth (2004)", "moderated variances", sources.QUESTIONS),
)
def steady_each_others_spread() -> Facts:
    yield Pool()


@rule(
    "TARGET-01",
    Figure.bind("verdict", "known", "biased"),
    TEST(lambda known, biased: biased or not known),
    finding="A figure has no interval, or may be off by more than chance.",
    consequence="It cannot be held against a limit.",
    source=sources.DEFINITION,
)
def nothing_to_hold(verdict: Verdict) -> Facts:
    yield Margin(times=0.0, verdict=verdict)


@rule(
    "TARGET-02",
    Figure(verdict=Verdict.PROVISIONAL, few=False),
    _OPEN,
    finding="A figure is only provisional.",
    consequence="It passes or fails a limit only by {PROVISIONAL_CAUTION:g} times the usual "
    "margin.",
    source=sources.QUESTIONS,
)
def doubtful_figure() -> Facts:
    yield Margin(times=T.PROVISIONAL_CAUTION, verdict=Verdict.PROVISIONAL)


@rule(
    "TARGET-03",
    Figure.bind("verdict"),
    _OPEN,
    finding="A figure has an interval to hold against a limit.",
    consequence="That is widened so that all of them hold at once, and keeps its verdict.",
    source=sources.partly(sources.ALEXOPOULOS, "Bonferroni's inequality", sources.QUESTIONS),
)
def usable_figure(verdict: Verdict) -> Facts:
    yield Margin(times=1.0, verdict=verdict)


@rule(
    "TARGET-04",
    Reach(inside=True),
    finding="A figure's whole interval is on the right side of its target.",
    consequence="It meets it.",
    source=sources.DEFINITION,
)
def meets() -> Facts:
    yield Stands(standing="meets")


@rule(
    "TARGET-05",
    Reach.bind("outside", "runs_away"),
    TEST(lambda outside, runs_away: outside or runs_away == "out"),
    _UNJUDGED,
    finding="A figure is wholly on the wrong side of its target, or is there and still moving "
    "away.",
    consequence="It fails it.",
    source=sources.DEFINITION,
)
def fails() -> Facts:
    yield Stands(standing="fails")


@rule(
    "TARGET-06",
    Reach(),
    _UNJUDGED,
    finding="A figure could lie on either side of its target.",
    consequence="It is undecided.",
    source=sources.DEFINITION,
)
def undecided() -> Facts:
    yield Stands(standing="undecided")


@rule(
    "TARGET-07",
    Field.bind("contenders", "meeting", "tied"),
    TEST(lambda contenders, meeting, tied: meeting > 0 and (contenders == 1 or tied)),
    finding="A setting meets the targets, and each that could be better is known to fail them.",
    consequence="It is the choice.",
    source=sources.partly(sources.ALEXOPOULOS, "screening out clearly inferior systems"),
    prominent=True,
)
def clear_choice() -> Facts:
    yield Choose()


@rule(
    "TARGET-09",
    Varying(results=0),
    finding="No output differs from run to run, as when every run has the same seed.",
    consequence="The decision is provisional.",
    source=sources.DEFINITION,
    prominent=True,
)
def nothing_varies() -> Facts:
    yield Conclusion(verdict=Verdict.PROVISIONAL)


@rule(
    "REAL-01",
    Gap(within=True),
    finding="The whole interval for the gap lies within the tolerance.",
    consequence="The model agrees with what was observed.",
    source=sources.DEFINITION,
)
def agrees() -> Facts:
    yield Stands(standing="agrees")


@rule(
    "REAL-02",
    Gap(beyond=True),
    _UNJUDGED,
    finding="The whole interval for the gap lies beyond the tolerance, or with none, beside zero.",
    consequence="The model differs from what was observed.",
    source=sources.DEFINITION,
)
def differs() -> Facts:
    yield Stands(standing="differs")


@rule(
    "REAL-03",
    Gap(tolerance=False),
    _UNJUDGED,
    finding="No clear difference is not agreement.",
    consequence="Say with --tolerance how large a gap would not matter.",
    source=sources.DEFINITION,
)
def agreement_needs_a_tolerance() -> Facts:
    yield Stands(standing="undecided")


@rule(
    "REAL-04",
    Gap(room=P(lambda room: not room)),
    _UNJUDGED,
    finding="The observations are themselves too uncertain to settle it.",
    consequence="More runs of the model would not help; a wider tolerance might.",
    source=sources.DEFINITION,
)
def reality_is_too_noisy() -> Facts:
    yield Stands(standing="undecided")


@rule(
    "REAL-05",
    Gap(),
    _UNJUDGED,
    finding="The gap could be within the tolerance, or beyond it.",
    consequence="More runs of the model would narrow it.",
    source=sources.DEFINITION,
)
def more_runs_would_tell() -> Facts:
    return Stands(standing="undecided"), Runnable()
