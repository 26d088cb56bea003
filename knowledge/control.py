"""Rules that decide when a live simulation has run long enough."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.engine import Rulebook
from knowledge.facts import Chosen, Finding
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("When to stop")
rule = CHAPTER.rule
CHOOSING_RULE = "STOP-11"  # in a trace, it shows that no procedure was named


class Progress(Finding):
    """A checkpoint. `unit` is "observations" or "runs", and `count` and `limit` are in it.

    `shortfall` is the half-width over the wanted one. `passes` and `futile` count the checkpoints
    in a row, this one included, that were precise enough or at which no advice could be given.
    `overrun` is the count over that from which the interval has been narrow enough, or else zero.
    `advised`: more data might remove a doubt.
    """

    FIELDS = "unit count limit verdict shortfall effective passes futile overrun advised"


class ProcedureStep(Finding):
    """A checkpoint of one of the papers' procedures, which sets its own next one."""

    FIELDS = "procedure count limit satisfied gave_up growth"


class Stream(Finding):
    """One long run is about to start. `named` is the procedure that was asked for, or None."""

    FIELDS = "named textbook"


class TextbookRuns(Finding):
    """A checkpoint of replications under --textbook. `shortfall` is as in `Progress`."""

    FIELDS = "count limit answered shortfall"


class Company(Finding):
    """The model gives this many outputs, and the run ends when each has stopped."""

    FIELDS = "outputs"


class Stop(Finding):
    FIELDS = "reason"


class Continue(Finding):
    FIELDS = "growth"


_OPEN = (NOT(Stop()), NOT(Continue()))


@rule(
    "STOP-01",
    Progress.bind("passes", "effective", unit="observations", verdict=Verdict.RELIABLE),
    TEST(lambda passes, effective: passes >= T.CONFIRMATIONS and effective >= T.STOPPING_EFFECTIVE),
    finding="The interval is reliable and narrow enough, and not by luck.",
    evidence="It was so at {passes} checkpoints running ({CONFIRMATIONS:g} are needed), on "
    "{effective:,.0f} effective observations ({STOPPING_EFFECTIVE:g}).",
    consequence="The simulation is stopped.",
    source=sources.ACCURACY,
    prominent=True,
)
def precise_for_good() -> Facts:
    yield Stop(reason="precision")


@rule(
    "STOP-02",
    Progress.bind("passes", "count", unit="runs", verdict=Verdict.RELIABLE),
    TEST(lambda passes, count: passes >= T.CONFIRMATIONS and count >= T.STOPPING_RUNS),
    finding="The interval is reliable and narrow enough, and not by luck.",
    evidence="It was so at {passes} checkpoints running ({CONFIRMATIONS:g} are needed), on "
    "{count:,} runs ({STOPPING_RUNS:g}).",
    consequence="No more replications are made.",
    source=sources.partly(sources.ALEXOPOULOS, "stopping on the half-width"),
    prominent=True,
)
def enough_replications() -> Facts:
    yield Stop(reason="precision")


@rule(
    "STOP-16",
    Progress.bind("count", "overrun", "advised", unit="runs", verdict=Verdict.PROVISIONAL),
    TEST(
        lambda count, overrun, advised: (
            count >= T.STOPPING_RUNS and overrun > (T.GUESSED_GROWTH if advised else 1)
        )
    ),
    finding="The interval is narrow enough, and more runs do not remove the doubt about it.",
    evidence="There are {count:,} runs, {overrun:.3g} times as many as the precision took.",
    consequence="No more replications are made.",
    source=sources.ACCURACY,
    prominent=True,
)
def doubt_outlasts_the_precision() -> Facts:
    yield Stop(reason="doubted")


@rule(
    "STOP-03",
    ProcedureStep.bind("procedure", satisfied=True),
    finding="The procedure that you chose, {procedure}, has met its own condition.",
    consequence="The simulation is stopped. The verdict is still the advisor's.",
    source=sources.USER,
    prominent=True,
)
def procedure_satisfied() -> Facts:
    yield Stop(reason="procedure")


@rule(
    CHOOSING_RULE,
    Stream(named=None, textbook=True),
    finding="No procedure is named, and of the survey's two the spectral one usually stops"
    " sooner and covers better.",
    consequence="SpectralAnalysis is used.",
    source=f"{sources.PAWLIKOWSKI}, 3.2",
    prominent=True,
)
def survey_prefers_the_spectrum() -> Facts:
    yield Chosen(topic="procedure", option="SpectralAnalysis")


@rule(
    "STOP-12",
    ProcedureStep.bind("procedure", gave_up=True),
    finding="{procedure} found no end to the warm-up, or no batches or cycles that it could use, "
    "within the part of the run that it allows.",
    consequence="The simulation is stopped. The model is unstable, or the limit too low.",
    source=f"{sources.PAWLIKOWSKI}, 3.1",
    prominent=True,
)
def procedure_gave_up() -> Facts:
    yield Stop(reason="no-end")


@rule(
    "STOP-13",
    TextbookRuns.bind("count", "shortfall", answered=True),
    TEST(lambda shortfall: shortfall <= 1),
    finding="After {count:,} runs the half-width is within the one wanted, for the first time.",
    consequence="No more replications are made.",
    source=f"{sources.ALEXOPOULOS}, section 2",
    prominent=True,
)
def first_narrow_interval() -> Facts:
    yield Stop(reason="procedure")


@rule(
    "STOP-14",
    TextbookRuns.bind("count", "limit"),
    TEST(lambda count, limit: count >= limit),
    *_OPEN,
    finding="The limit of {limit:,} runs is reached.",
    consequence="The simulation is stopped.",
    source=sources.USER,
)
def textbook_out_of_runs() -> Facts:
    yield Stop(reason="limit")


@rule(
    "STOP-15",
    TextbookRuns(),
    *_OPEN,
    finding="The half-width is not yet within the one wanted.",
    consequence="One more replication is made.",
    source=f"{sources.ALEXOPOULOS}, section 2",
)
def one_more_run() -> Facts:
    yield Continue(growth=1.0)


@rule(
    "STOP-10",
    Progress.bind("count", verdict=Verdict.CONSTANT),
    Company.bind("outputs"),
    TEST(lambda outputs: outputs > 1),
    *_OPEN,
    finding="This output has not varied in {count:,} runs.",
    consequence="It does not hold up the others.",
    source=sources.DEFINITION,
    prominent=True,
)
def constant_among_others() -> Facts:
    yield Stop(reason="constant")


@rule(
    "STOP-04",
    Progress.bind("futile", "count", "unit"),
    TEST(
        lambda futile, count, unit: (
            futile >= T.FUTILE_CHECKPOINTS and (unit == "runs" or count >= T.FUTILE_LENGTH)
        )
    ),
    *_OPEN,
    finding="More data has stopped helping.",
    evidence="No amount could be advised at {futile} checkpoints running; {FUTILE_CHECKPOINTS:g} "
    "are allowed.",
    consequence="The simulation is stopped.",
    source=sources.ACCURACY,
    prominent=True,
)
def hopeless() -> Facts:
    yield Stop(reason="hopeless")


@rule(
    "STOP-05",
    Progress.bind("count", "limit", "unit"),
    TEST(lambda count, limit: count >= limit),
    *_OPEN,
    finding="The limit of {limit:,} {unit} is reached.",
    consequence="The simulation is stopped.",
    source=sources.USER,
)
def limit_reached() -> Facts:
    yield Stop(reason="limit")


@rule(
    "STOP-06",
    ProcedureStep.bind("count", "limit"),
    TEST(lambda count, limit: count >= limit),
    *_OPEN,
    finding="The limit of {limit:,} observations is reached.",
    consequence="The simulation is stopped.",
    source=sources.USER,
)
def procedure_out_of_room() -> Facts:
    yield Stop(reason="limit")


@rule(
    "STOP-07",
    Progress.bind("shortfall", "effective", "unit", verdict=Verdict.RELIABLE, futile=0),
    *_OPEN,
    finding="The interval is reliable, and {shortfall:,.2f} times as wide as wanted.",
    consequence="The next checkpoint is set {CHECKPOINT_AIM:.0%} of the way to where that "
    "should be enough, at {NEAR_GROWTH:g} to {CLOSING_GROWTH:g} times the data.",
    source=sources.ACCURACY,
)
def close_in(shortfall: float, effective: float, unit: str) -> Facts:
    wanting = T.STOPPING_EFFECTIVE / effective if unit == "observations" else 0
    aim = T.CHECKPOINT_AIM * max(shortfall**2, wanting)
    yield Continue(growth=min(max(aim, T.NEAR_GROWTH), T.CLOSING_GROWTH))


@rule(
    "STOP-08",
    Progress.bind("verdict", "shortfall"),
    *_OPEN,
    finding="The verdict so far is {verdict}.",
    consequence="The next checkpoint is at up to {FAR_GROWTH:g} times the data.",
    source=sources.partly(sources.PAWLIKOWSKI, "geometrically spaced checkpoints"),
)
def keep_going(verdict: str, shortfall: float) -> Facts:
    nearly = verdict == Verdict.PROVISIONAL and shortfall**2 < T.FAR_GROWTH
    yield Continue(growth=T.DOUBTFUL_GROWTH if nearly else T.FAR_GROWTH)


@rule(
    "STOP-09",
    ProcedureStep.bind("procedure", "growth"),
    *_OPEN,
    finding="{procedure} has not met its condition yet.",
    consequence="The simulation goes on to the procedure's next checkpoint.",
    source=sources.USER,
)
def procedure_goes_on(growth: float) -> Facts:
    yield Continue(growth=growth)


CONTROL = Rulebook("Controlling a live simulation", [CHAPTER])
