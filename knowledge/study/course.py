"""Rules that name the course of an output over whole runs, and see whether the runs end."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("The course of a run")
rule = CHAPTER.rule


class Course(Finding):
    """Of one output, in the runs of all its settings, of which a typical one has `each`.

    `named` is "total", "backlog" or "". `entities`: each value is one entity's, and `agents`:
    a mean over those. `rises`: no run ever falls. `noise`, `fall` and `directness` are as in
    `estimators.diagnostics.course`.
    """

    FIELDS = "runs each named entities agents rises changes noise fall directness"


class LastValues(Finding):
    """Shares of those runs: that last the usual time, that come to rest, that end as they began,
    and that end on the two commonest final values, which make up `final_before` of what is earlier.

    `stepped`: the clock ticks evenly. `alike`: all end on the one value `final`. `high` is the
    most, in any setting, that end over halfway up to their peak.
    """

    FIELDS = "together stepped resting returning at_final final_before alike final high"


class Ends(Finding):
    """The runs "stop" by themselves, or come to "rest"."""

    FIELDS = "way"


class Form(Finding):
    """ "total", "peak", "settled" or "plain"."""

    FIELDS = "form"


_FORMLESS = NOT(Form())


def _absorbed(at_final: float, final_before: float) -> bool:
    return at_final >= T.MOST_RUNS_ALIKE and final_before < T.ABSORBING_STATE


@rule(
    "COURSE-01",
    Course.bind("runs", "named", "rises", "noise"),
    LastValues.bind("together", "stepped", "at_final", "final_before"),
    TEST(
        lambda runs, named, rises, noise, together, stepped, at_final, final_before: (
            runs >= T.FEWEST_ENDINGS
            and together < T.MOST_RUNS_ALIKE
            and (
                _absorbed(at_final, final_before)
                or (named != "backlog" and stepped and (rises or noise <= T.SMOOTH_MOVE))
            )
        )
    ),
    finding="The runs stop by themselves, at different times.",
    evidence="Only {together:.0%} of them last the usual time.",
    consequence="One that has stopped counts at its final value.",
    source=sources.ENDINGS,
)
def runs_stop() -> Facts:
    yield Ends(way="stop")


@rule(
    "COURSE-02",
    Course.bind("runs"),
    LastValues.bind("resting"),
    TEST(lambda runs, resting: runs >= T.FEWEST_ENDINGS and resting >= T.HALF),
    NOT(Ends()),
    finding="The runs come to rest in a final state.",
    evidence="{resting:.0%} of them stop changing, at a value that they seldom had before.",
    consequence="Unless that is a deadlock, they have ended.",
    source=sources.ENDINGS,
)
def runs_rest() -> Facts:
    yield Ends(way="rest")


@rule(
    "COURSE-03",
    Course.bind("named", "changes", rises=True),
    TEST(lambda named, changes: named == "total" or (not named and changes >= T.FEWEST_RISES)),
    finding="The output never falls, and is not named like a queue or a wait.",
    consequence="It is taken for a running total.",
    source=sources.ENDINGS,
)
def a_running_total() -> Facts:
    yield Form(form="total")


@rule(
    "COURSE-04",
    Course.bind("fall", "directness", entities=False),
    TEST(lambda fall, directness: fall >= T.HALF and directness >= T.DIRECT_HUMP),
    _FORMLESS,
    finding="The runs' mean rises and then falls.",
    evidence="Each is at least {fall:.0%} of a run's range, and they are {directness:.0%} of all "
    "its movement; one peak needs {DIRECT_HUMP:.0%}.",
    consequence="It has a peak.",
    source=sources.ENDINGS,
)
def rises_and_falls() -> Facts:
    yield Form(form="peak")


@rule(
    "COURSE-05",
    Course.bind("noise", entities=False),
    LastValues.bind("resting", "returning", "at_final", "final_before"),
    TEST(
        lambda noise, resting, returning, at_final, final_before: (
            returning < T.HALF
            and (noise <= T.SMOOTH_MOVE or resting >= T.HALF or _absorbed(at_final, final_before))
        )
    ),
    _FORMLESS,
    finding="Each run moves to another level, and stays near it.",
    consequence="The output settles.",
    source=sources.ENDINGS,
)
def settles() -> Facts:
    yield Form(form="settled")


@rule(
    "COURSE-06",
    Course(),
    _FORMLESS,
    finding="No sign of a running total, of one peak, or of a final state.",
    consequence="Only its mean sums up a run.",
    source=sources.ENDINGS,
)
def no_particular_course() -> Facts:
    yield Form(form="plain")
