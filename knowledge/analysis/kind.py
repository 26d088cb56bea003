"""Rules that decide what the values are."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import Clues, Doubt, Guessed, Kind, Misread, Suspect, Weighting, Width
from knowledge.compat import NOT, TEST
from knowledge.facts import Override, ask
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What the values are")
rule = CHAPTER.rule
_OPEN = NOT(Kind())


def _corroborated(kind: str, named: str | None, typical_step: float, repeat_share: float) -> bool:
    """A level is borne out by a count's small steps, with its name or with a move on every row."""
    if kind != "level":
        return named == kind
    return 0 < typical_step <= T.LEVEL_STEP and (named == kind or repeat_share <= T.LEVEL_REPEATS)


@rule(
    "KIND-01",
    Override.bind("option", topic="kind"),
    _OPEN,
    finding="You said what the values are.",
    consequence="They are taken as {option}.",
    source=sources.USER,
)
def kind_given(option: str) -> Facts:
    yield Kind(kind=option, guessed=False)


@rule(
    "KIND-02",
    Clues.bind("marked"),
    TEST(lambda marked: marked is not None),
    _OPEN,
    finding="The layout of the data says what the values are.",
    consequence="They are taken as {marked}.",
    source=sources.DEFINITION,
)
def kind_marked(marked: str) -> Facts:
    yield Kind(kind=marked, guessed=False)


@rule(
    "KIND-03",
    Clues(single_valued=True),
    _OPEN,
    finding="Each run has a single value.",
    consequence="The values are taken as the results of independent replications.",
    source=sources.DEFINITION,
)
def one_value_for_each_run() -> Facts:
    yield Kind(kind="replications", guessed=False)


@rule(
    "KIND-04",
    Clues(timed=False),
    _OPEN,
    finding="The values have no times.",
    consequence="They are taken as observations in order, each counting once.",
    source=sources.DEFINITION,
)
def no_times() -> Facts:
    yield Kind(kind="observations", guessed=False)


@rule(
    "KIND-05",
    Clues(evenly_spaced=True),
    _OPEN,
    finding="The values are evenly spaced in time.",
    consequence="Each counts once; weighting by time would change nothing.",
    source=sources.DEFINITION,
)
def evenly_spaced() -> Facts:
    yield Kind(kind="observations", guessed=False)


@rule(
    "KIND-12",
    Clues.bind("rows_per_stamp"),
    TEST(lambda rows_per_stamp: rows_per_stamp >= T.COARSE_CLOCK),
    _OPEN,
    finding="The times are too coarse to say how long each value lasted.",
    evidence="There are {rows_per_stamp:,.1f} rows for each; from {COARSE_CLOCK:g}, weighting by "
    "time would ignore most of them.",
    consequence="Each counts once. This is a guess.",
    source=sources.DEFINITION,
    prominent=True,
)
def coarse_clock() -> Facts:
    yield Kind(kind="observations", guessed=True)


@rule(
    "KIND-06",
    Clues.bind("named"),
    TEST(lambda named: named is not None),
    _OPEN,
    finding="Only the name says what the values are.",
    consequence="They are taken as {named}. This is a guess.",
    source=sources.DEFINITION,
    prominent=True,
)
def kind_from_name(named: str) -> Facts:
    yield Kind(kind=named, guessed=True)


@rule(
    "KIND-07",
    Clues.bind("typical_step"),
    TEST(lambda typical_step: 0 < typical_step <= T.LEVEL_STEP),
    _OPEN,
    finding="The values look like a count logged at each change.",
    evidence="They are whole numbers at uneven times, and typically move by {typical_step:.3g} "
    "times "
    "their smallest step; a count moves by at most {LEVEL_STEP:g}.",
    consequence="Each is weighted by how long it lasted. This is a guess.",
    source=sources.DEFINITION,
    prominent=True,
)
def shaped_like_a_level() -> Facts:
    yield Kind(kind="level", guessed=True)


@rule(
    "KIND-08",
    Clues(timed=True),
    _OPEN,
    finding="No sign that the values are a level such as a queue length.",
    consequence="Each counts once, whatever its time. This is a guess.",
    source=sources.DEFINITION,
)
def shaped_like_observations() -> Facts:
    yield Kind(kind="observations", guessed=True)


@rule(
    "KIND-11",
    Clues(marked_warmup=True, horizon="steady"),
    NOT(Override(topic="truncation", option="manual")),
    finding="The file says how long its own warm-up was.",
    consequence="That much is left out, and the rest is checked for more.",
    source=sources.DEFINITION,
    prominent=True,
)
def warm_up_marked() -> Facts:
    yield ask("honour")


@rule(
    "KIND-09",
    Kind.bind("kind"),
    Clues.bind("horizon"),
    TEST(lambda kind, horizon: kind == "replications" or horizon == "finite"),
    finding="Each run gives one result.",
    consequence="Nothing is cut, and the interval comes from the spread between runs.",
    source=sources.GOLDSMAN,
)
def one_result_for_each_run(kind: str) -> Facts:
    yield ask("prepare", kind, results=True)


@rule(
    "KIND-10",
    Kind.bind("kind"),
    Clues(horizon="steady"),
    TEST(lambda kind: kind != "replications"),
    finding="The question is the long-run average.",
    consequence="Any warm-up has to be found and left out.",
    source=sources.PAWLIKOWSKI,
)
def long_run_wanted(kind: str) -> Facts:
    yield ask("prepare", kind, results=False)


@rule(
    "KIND-13",
    Misread.bind("found", "shown", "remedy"),
    finding="The table may be misread. {found}",
    evidence="{shown}",
    consequence="{remedy}",
    source=sources.LAYOUTS,
    prominent=True,
)
def layout_in_doubt() -> Facts:
    yield Doubt(reason="layout")


@rule(
    "KIND-16",
    Suspect.bind("found", "shown", "remedy"),
    finding="{found}",
    evidence="{shown}",
    consequence="{remedy}",
    source=sources.DEFINITION,
    prominent=True,
)
def values_in_doubt() -> Facts:
    yield Doubt(reason="layout")


@rule(
    "KIND-17",
    Guessed.bind("reason", "rows", "mean_if_kept", "shift", "flags"),
    TEST(lambda shift: shift > T.GUESSED_SHIFT),
    finding="The answer rests on a guess, which left out {reason}.",
    evidence="With those {rows:,}, the plain mean would be {mean_if_kept:.4g}.",
    consequence="If they are no data, confirm it with {flags}. If they are real, give "
    "--missing none.",
    source=sources.DEFINITION,
    prominent=True,
)
def rests_on_a_guessed_removal() -> Facts:
    yield Doubt(reason="layout")


@rule(
    "KIND-14",
    Kind.bind("kind", guessed=True),
    Clues.bind("named", "typical_step", "repeat_share"),
    Width(),
    TEST(
        lambda kind, named, typical_step, repeat_share: (
            not _corroborated(kind, named, typical_step, repeat_share)
        )
    ),
    finding="Little speaks for taking the values as {kind}.",
    consequence="The mean is worked out both ways.",
    source=sources.LAYOUTS,
)
def kind_is_a_bare_guess() -> Facts:
    yield ask("weighting")


@rule(
    "KIND-15",
    Weighting.bind("gap"),
    Clues.bind("rows_per_stamp"),
    TEST(lambda gap, rows_per_stamp: gap > 1 and rows_per_stamp < T.COARSE_CLOCK),
    finding="The answer depends on whether each value counts once, or for as long as it lasted.",
    evidence="The two means are {gap:,.1f} half-widths apart.",
    consequence="Give --kind observations if each belongs to one entity, such as a wait, or --kind "
    "level if it held until the next row, such as a queue's length.",
    source=sources.DEFINITION,
    prominent=True,
)
def kind_matters() -> Facts:
    yield Doubt(reason="kind")
