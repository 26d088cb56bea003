"""Rules that choose between the long run and runs that end, and what a run's result is."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST, P
from knowledge.facts import Finding, Override
from knowledge.rulebook import Chapter, Facts
from knowledge.study.course import Course, Ends, Form, LastValues

CHAPTER = Chapter("The horizon, and a run's result")
rule = CHAPTER.rule


class LongRun(Finding):
    """Of one output: the settings `lacking` a long-run value, and those with a `reliable` one.

    `runaway`: in some it keeps moving one way. `unasked`: it is no output of the user's.
    """

    FIELDS = "lacking reliable runaway unasked"


class Company(Finding):
    """Of the study's outputs: the clearest `sign` that its runs end, and where it is `seen`.

    The sign is "stop", "rest", "total" or "". `ended` is the share, of those that are no totals,
    with a peak or a final state. `lacking`: some that was asked for has no long-run value.
    `is_first`: this output is the one in which the sign is seen.
    """

    FIELDS = "sign seen ended lacking is_first"


class Horizon(Finding):
    """ "steady", "finite", or "none" for an output that is left out."""

    FIELDS = "horizon"


class Take(Finding):
    FIELDS = "per_run"


class TimeLimit(Finding):
    """So many of the runs end at the very same, latest `time`."""

    FIELDS = "count runs time"


class Dormant(Finding):
    """The least share of a run at zero before it starts, and what follows, as in `course.Onset`."""

    FIELDS = "lead zeros jump"


class Unanswered(Finding):
    """A result with no long-run value. `averaged`: it looks like a running mean."""

    FIELDS = "averaged unsteady frozen"


class Explained(Finding):
    """The course of whole runs says better why there is none."""


class Shown(Finding):
    """In place of a long-run value: "mean", "final", or the mean "since" a start."""

    FIELDS = "figure"


_OPEN = NOT(Horizon())
_FINITE = Horizon(horizon="finite")
_UNTOLD = NOT(Override(topic="per_run"))
_ALL_END_ALIKE = (_FINITE, Form(form="settled"), LastValues.bind("final", alike=True), _UNTOLD)
_ONE_RESULT = "So each gives one result, and nothing is cut. --horizon steady asks for a long run."


@rule(
    "HORIZON-01",
    LongRun(unasked=True),
    Company(lacking=False),
    NOT(Override(topic="horizon", option="finite")),
    finding="Nobody asked for this running total, and the question is the long run.",
    consequence="It is left out. --column gives it.",
    source=sources.DEFINITION,
)
def total_beside_a_long_run() -> Facts:
    yield Horizon(horizon="none")


@rule(
    "HORIZON-02",
    Override.bind("option", topic="horizon"),
    _OPEN,
    finding="You said whether the runs end.",
    consequence="The horizon is {option}.",
    source=sources.USER,
)
def horizon_given(option: str) -> Facts:
    yield Horizon(horizon=option)


@rule(
    "HORIZON-03",
    LongRun.bind("lacking", "reliable", "runaway"),
    Course.bind("runs", "each", "named"),
    Form.bind("form"),
    Company.bind("sign"),
    TEST(
        lambda lacking, reliable, runaway, runs, each, named, form, sign: (
            not lacking
            or (reliable and form == "plain")
            or (runaway and named == "backlog")
            or runs < T.FEWEST_ENDINGS
            or (each < 2 and sign != "stop")
        )
    ),
    _OPEN,
    finding="The output has a long-run value, or is an overloaded queue, or has too few runs to "
    "show that they end.",
    consequence="The question stays the long run.",
    source=sources.ENDINGS,
)
def long_run_stands() -> Facts:
    yield Horizon(horizon="steady")


@rule(
    "HORIZON-04",
    Company(sign="stop"),
    _OPEN,
    finding="These runs end: they stop by themselves, at different times.",
    consequence=_ONE_RESULT,
    source=sources.ENDINGS,
    prominent=True,
)
def stopped_runs_are_finite() -> Facts:
    yield Horizon(horizon="finite")


@rule(
    "HORIZON-05",
    Ends(way="rest"),
    Company.bind("seen"),
    _OPEN,
    finding="These runs end: {seen} comes to rest in a final state. If that is a deadlock, mend "
    "the model.",
    consequence=_ONE_RESULT,
    source=sources.ENDINGS,
    prominent=True,
)
def resting_runs_are_finite() -> Facts:
    yield Horizon(horizon="finite")


@rule(
    "HORIZON-06",
    Form(form="total"),
    _OPEN,
    finding="These runs hold a running total, which has no long run.",
    consequence="So its horizon is finite, and nothing is cut from it.",
    source=sources.ENDINGS,
    prominent=True,
)
def totals_are_finite() -> Facts:
    yield Horizon(horizon="finite")


@rule(
    "HORIZON-07",
    Company.bind("seen", "ended", sign=P(lambda sign: sign != "")),
    Form.bind("form"),
    Course.bind("named"),
    LongRun.bind("runaway"),
    TEST(
        lambda ended, form, named, runaway: (
            form == "peak"
            or (form == "settled" and named != "backlog")
            or (ended >= T.HALF and not runaway)
        )
    ),
    _OPEN,
    finding="These runs end, as {seen} shows.",
    consequence=_ONE_RESULT,
    source=sources.ENDINGS,
    prominent=True,
)
def ends_with_the_others() -> Facts:
    yield Horizon(horizon="finite")


@rule(
    "HORIZON-08",
    LongRun(),
    _OPEN,
    finding="No sign that the runs end.",
    consequence="The question stays the long run.",
    source=sources.ENDINGS,
)
def no_sign_of_an_end() -> Facts:
    yield Horizon(horizon="steady")


@rule(
    "RESULT-01",
    _FINITE,
    Override.bind("option", topic="per_run"),
    finding="You said what a run's result is.",
    consequence="It is taken of each run.",
    source=sources.USER,
)
def result_given(option: tuple[str, ...]) -> Facts:
    return (Take(per_run=name) for name in option)


@rule(
    "RESULT-02",
    _FINITE,
    Form(form="total"),
    _UNTOLD,
    finding="It only rises, as a running total does.",
    consequence="A run's result is its final value.",
    source=sources.ENDINGS,
    prominent=True,
)
def final_value_of_a_total() -> Facts:
    yield Take(per_run="final")


@rule(
    "RESULT-03",
    _FINITE,
    Override(topic="horizon"),
    _UNTOLD,
    NOT(Take()),
    finding="A finite horizon asks first for the mean over a run.",
    consequence="That is a run's result.",
    source=sources.GOLDSMAN,
)
def mean_when_told_finite() -> Facts:
    yield Take(per_run="mean")


@rule(
    "RESULT-04",
    _FINITE,
    Form(form="peak"),
    _UNTOLD,
    finding="It rises and falls.",
    consequence="A run's results are its peak, and the time of that.",
    source=sources.ENDINGS,
    prominent=True,
)
def peak_and_its_time() -> Facts:
    return Take(per_run="max"), Take(per_run="time-of-max")


@rule(
    "RESULT-12",
    *_ALL_END_ALIKE,
    Company(sign="stop", is_first=True),
    NOT(Take()),
    finding="Every run ends on {final:,.6g}.",
    consequence="A run's result is how long that takes.",
    source=sources.DEFINITION,
    prominent=True,
)
def time_to_a_common_end() -> Facts:
    yield Take(per_run="end-time")


@rule(
    "RESULT-16",
    *_ALL_END_ALIKE,
    NOT(Take(per_run="end-time")),
    finding="Every run ends on {final:,.6g}.",
    consequence="A run's result is its mean on the way there.",
    source=sources.DEFINITION,
    prominent=True,
)
def mean_on_the_way_to_a_common_end() -> Facts:
    yield Take(per_run="mean")


@rule(
    "RESULT-05",
    _FINITE,
    Form(form="settled"),
    _UNTOLD,
    NOT(LastValues(alike=True)),
    finding="It goes from one level to another.",
    consequence="A run's result is its final value.",
    source=sources.ENDINGS,
    prominent=True,
)
def final_value_once_settled() -> Facts:
    yield Take(per_run="final")


@rule(
    "RESULT-06",
    _FINITE,
    NOT(Take()),
    finding="It has no one peak and no final state.",
    consequence="A run's result is its mean.",
    source=sources.ENDINGS,
    prominent=True,
)
def otherwise_the_mean() -> Facts:
    yield Take(per_run="mean")


@rule(
    "RESULT-07",
    _FINITE,
    Company(sign="stop", is_first=True),
    _UNTOLD,
    finding="The runs stop at different times.",
    consequence="When each ends is a result too.",
    source=sources.DEFINITION,
)
def how_long_they_last() -> Facts:
    yield Take(per_run="end-time")


@rule(
    "RESULT-08",
    Take(per_run="end-time"),
    TimeLimit.bind("count", "runs", "time"),
    TEST(lambda count, runs: 1 < count < runs),
    finding="{count:,} of {runs:,} runs end at {time:,.6g}, the latest time.",
    consequence="If that is the limit, they would have lasted longer.",
    source=sources.DEFINITION,
    prominent=True,
)
def stopped_by_the_limit() -> Facts:
    return ()


@rule(
    "RESULT-13",
    _FINITE,
    Course(agents=True),
    Override(topic="per_run", option=P(lambda names: bool({*names} - {"mean", "total"}))),
    finding="Each value is the mean over the agents at one time.",
    consequence="A run's peak, spread or final value is of that mean, and not of any one agent.",
    source=sources.DEFINITION,
    prominent=True,
)
def of_the_agents_mean() -> Facts:
    return ()


@rule(
    "RESULT-14",
    Take(per_run="max"),
    LastValues.bind("high"),
    TEST(lambda high: high >= T.CUT_SHORT),
    finding="Under some setting, {high:.0%} of the runs are cut off while it is still high.",
    consequence="Longer runs may peak higher and later, and end on other values.",
    source=sources.DEFINITION,
    prominent=True,
)
def cut_off_while_high() -> Facts:
    return ()


@rule(
    "RESULT-15",
    Unanswered(unsteady=True),
    Course.bind("runs", "fall", "directness"),
    TEST(
        lambda runs, fall, directness: (
            runs >= T.FEWEST_ENDINGS and fall >= T.HALF and directness >= T.DIRECT_HUMP
        )
    ),
    finding="The runs all rise and then fall, as over a day with a rush.",
    consequence="If they are meant to end here, give --horizon finite. If the pattern repeats, run "
    "many times as long.",
    source=sources.ENDINGS,
)
def a_rush_is_no_warm_up() -> Facts:
    yield Explained()


@rule(
    "RESULT-17",
    Unanswered(frozen=True),
    Form.bind("form"),
    Course.bind("directness", runs=1),
    TEST(lambda form, directness: form == "total" or (form == "peak" and directness >= T.ONE_HUMP)),
    finding="The run goes through its course and comes to rest, as an epidemic does.",
    consequence="For its usual peak or total, make ten runs or more. If it should have gone on, "
    "check for a deadlock.",
    source=sources.DEFINITION,
)
def one_run_that_ended() -> Facts:
    yield Explained()


@rule(
    "RESULT-09",
    Unanswered.bind("averaged"),
    Form.bind("form"),
    TEST(lambda averaged, form: form == "total" or (averaged and form != "peak")),
    finding="The output sums up its own past, as a running total or mean does.",
    consequence="Its final value is shown in place of a long-run one.",
    source=sources.DEFINITION,
)
def show_the_final_value() -> Facts:
    yield Shown(figure="final")


@rule(
    "RESULT-10",
    Unanswered(),
    Dormant.bind("lead", "zeros", "jump"),
    TEST(
        lambda lead, zeros, jump: (
            lead >= T.DORMANT_SHARE and zeros < T.DORMANT_ZEROS and jump >= T.HALF
        )
    ),
    NOT(Shown()),
    finding="The output is zero until something starts.",
    evidence="That takes at least {lead:.0%} of every run, and it then jumps to its level.",
    consequence="Its mean from then on is shown in place of a long-run one.",
    source=sources.ENDINGS,
    prominent=True,
)
def show_the_level_since_the_start() -> Facts:
    yield Shown(figure="since")


@rule(
    "RESULT-11",
    Unanswered(),
    NOT(Shown()),
    finding="No long-run value can be given.",
    consequence="The mean over the runs as they were is shown in its place.",
    source=sources.DEFINITION,
)
def show_the_mean() -> Facts:
    yield Shown(figure="mean")
