"""Rules that choose what a study shows, and rank it. The least `rank` comes first."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Findings")
rule = CHAPTER.rule

# Each output's headline is a step behind that of the one before. Other findings fall between.
_STEP = 10
_FILLER = 1000  # from here on, only so that there are enough


class Settled(Finding):
    """A question of the user's has an answer: a "decision", or "reality"."""

    FIELDS = "kind"


class Across(Finding):
    """The key output at `place`, under several settings or drawn inputs. `pair`: under two.

    `sweep`: it has several factors, drawn inputs, or a numeric factor of more than two levels.
    `effect` and `change`: some factor, or some difference from the baseline, is clear. `told`:
    the baseline was named. `tested`: the design could have shown an effect. `bare` is the share
    of its figures with no interval. `crossed` counts its differences, if the baseline is a value
    of one factor among several, and that factor clearly matters.
    """

    FIELDS = "place pair sweep effect change told turns tested bare crossed"


class Shown(Finding):
    """The key output at `place`. `alone`: it has one setting. `runaway`: it keeps growing in some.

    `long_run`: it has such a value, and `as_run`: it lacks one. `curve`: it has one. `spread`:
    what one more run may give is known. `two_ways` is the share of its settings in which runs
    end so.
    """

    FIELDS = "place alone as_run long_run runaway curve two_ways spread"


class Contested(Finding):
    """Systems were compared, and perhaps held against a `standard`."""

    FIELDS = "standard"


class Headline(Finding):
    FIELDS = "place"


class Noted(Finding):
    FIELDS = "kind place rank"


class Gathered(Finding):
    """So many findings were noted, of which `wanted` are no fillers."""

    FIELDS = "wanted"


class Tell(Finding):
    FIELDS = "count"


def is_filler(rank: int) -> bool:
    return rank >= _FILLER


def _headline(kind: str, place: int) -> Facts:
    return Headline(place=place), Noted(kind=kind, place=place, rank=_STEP * (place + 1))


_UNTOLD = NOT(Headline.bind("place"))


@rule(
    "FINDING-01",
    Settled.bind("kind"),
    finding="A question was asked.",
    consequence="Its answer comes first.",
    source=sources.USER,
)
def answer_first(kind: str) -> Facts:
    yield Noted(kind=kind, place=-1, rank=0 if kind == "decision" else 1)


@rule(
    "FINDING-18",
    Across.bind("place", "crossed", told=True),
    TEST(lambda crossed: crossed > T.FEW_SETTINGS),
    finding="The baseline is one value of a factor that matters, in {crossed:,} pairs of settings.",
    consequence="That factor's values are told, averaged over the other factors.",
    source=sources.SCREENS,
)
def changes_on_average(place: int) -> Facts:
    return _headline("factor", place)


@rule(
    "FINDING-02",
    Across.bind("place", "sweep", "effect", "told", change=True),
    TEST(lambda sweep, effect, told: told or not (sweep and effect)),
    _UNTOLD,
    finding="Some settings clearly differ from the baseline.",
    consequence="The largest changes are told.",
    source=sources.SCREENS,
)
def largest_changes(place: int) -> Facts:
    return _headline("change", place)


@rule(
    "FINDING-03",
    Across.bind("place", sweep=True, effect=True),
    _UNTOLD,
    finding="Some factor clearly matters.",
    consequence="What matters most is told, and what does not.",
    source=sources.SCREENS,
)
def what_matters(place: int) -> Facts:
    return _headline("effect", place)


@rule(
    "FINDING-04",
    Across.bind("place", turns=True),
    finding="An output turns, levels off or is overloaded along a factor.",
    consequence="Where it does so is told, at once for the first output.",
    source=sources.SCREENS,
)
def where_it_turns(place: int) -> Facts:
    yield Noted(kind="turn", place=place, rank=_STEP * (place + 3) + 5 if place else _STEP + 1)


@rule(
    "FINDING-05",
    Across.bind("place", "bare"),
    TEST(lambda bare: bare >= T.HALF),
    _UNTOLD,
    finding="An output has few intervals, and no difference is clear.",
    consequence="Its lowest and highest figures are told, as what the runs gave.",
    source=sources.SCREENS,
)
def what_the_runs_gave(place: int) -> Facts:
    return _headline("range", place)


@rule(
    "FINDING-06",
    Across.bind("place", "pair", effect=False, change=False, tested=True),
    finding="No sign that the settings change some outputs.",
    consequence="That is told once for them all, with the size that could still be there.",
    source=sources.SCREENS,
)
def nothing_differs(place: int, pair: bool) -> Facts:
    # Between two designs, what stays the same is half of the answer, however minor each output.
    behind = 3 if pair else 2 if place < T.KEY_OUTPUTS else place
    yield Noted(kind="same", place=place, rank=_STEP * behind + 5 if place else _STEP + 2)


@rule(
    "FINDING-07",
    Across.bind("place", "effect", "tested"),
    TEST(lambda effect, tested: effect or not tested),
    _UNTOLD,
    finding="An output's settings have no order and no baseline, or could not be tested.",
    consequence="Its lowest and highest figures are told.",
    source=sources.SCREENS,
)
def side_by_side(place: int) -> Facts:
    return _headline("range", place)


@rule(
    "FINDING-08",
    Shown.bind("place", "alone", runaway=True),
    finding="Some outputs keep moving one way to the end of the runs.",
    consequence="That is told once for them all.",
    source=sources.SCREENS,
)
def never_settles(place: int, alone: bool) -> Facts:
    yield Noted(kind="overload", place=place, rank=_STEP * (place + 1) + (4 if alone else 13))


@rule(
    "FINDING-09",
    Shown.bind("place", "alone", "as_run", curve=True),
    finding="An output has a course over the run.",
    consequence="How it goes is told, early if there is one setting, and first with no long run.",
    source=sources.SCREENS,
)
def how_runs_go(place: int, alone: bool, as_run: bool) -> Facts:
    rank = _STEP * (2 * place + 1) + ((-1 if as_run else 3) if alone else 2 * _STEP - 2)
    yield Noted(kind="course", place=place, rank=rank)


@rule(
    "FINDING-10",
    Shown.bind("place", "two_ways"),
    TEST(lambda two_ways: two_ways >= T.BEYOND_CHANCE_SHARE),
    finding="Runs end in two ways, under at least {BEYOND_CHANCE_SHARE:.0%} of the settings.",
    consequence="That is told, since their mean hides it.",
    source=sources.SCREENS,
)
def two_endings(place: int) -> Facts:
    yield Noted(kind="two-ways", place=place, rank=_STEP * (place + 1) + 4)


@rule(
    "FINDING-11",
    Shown.bind("place", alone=True),
    TEST(lambda place: place < T.LEVELS_TOLD),
    finding="There is one setting.",
    consequence="The averages of its first {LEVELS_TOLD:g} outputs are told.",
    source=sources.SCREENS,
)
def the_averages(place: int) -> Facts:
    yield Noted(kind="level", place=place, rank=_STEP + place)


@rule(
    "FINDING-12",
    Shown(place=0, alone=True, spread=True),
    finding="Each run gives a result of its own.",
    consequence="What one more may give is told.",
    source=sources.SCREENS,
)
def one_more_run() -> Facts:
    yield Noted(kind="spread", place=0, rank=3 * _STEP + 9)


@rule(
    "FINDING-13",
    Shown(place=0, alone=False),
    NOT(Across(place=0, pair=True, change=True)),
    finding="The first output has several settings.",
    consequence="Its lowest and highest figures are told, if there is little else.",
    source=sources.SCREENS,
)
def its_range_as_well() -> Facts:
    yield Noted(kind="range", place=0, rank=_FILLER)


@rule(
    "FINDING-14",
    Gathered.bind("wanted"),
    finding="A reader takes in {FEWEST_FINDINGS:g} to {MOST_FINDINGS:g} findings at a glance.",
    consequence="The highest in rank are told.",
    source=sources.SCREENS,
)
def tell_a_few(wanted: int) -> Facts:
    yield Tell(count=min(max(wanted, T.FEWEST_FINDINGS), T.MOST_FINDINGS))


@rule(
    "FINDING-15",
    Contested.bind("standard"),
    finding="Systems were compared.",
    consequence="The outcome is told, then who meets any standard, and then the leader's figure.",
    source=sources.SCREENS,
)
def outcome_first(standard: bool) -> Facts:
    kinds = ("decision", "standard", "level") if standard else ("decision", "level")
    return [Noted(kind=kind, place=0, rank=rank) for rank, kind in enumerate(kinds)]


@rule(
    "FINDING-16",
    Shown(place=0),
    finding="Every figure has a verdict.",
    consequence="Which can be quoted is told, if there is little else.",
    source=sources.SCREENS,
)
def what_can_be_quoted() -> Facts:
    yield Noted(kind="trust", place=0, rank=_FILLER + 1)


@rule(
    "FINDING-17",
    Shown(place=0, alone=True, long_run=True),
    finding="The first output has a long-run value.",
    consequence="That it holds its level is told, if there is little else.",
    source=sources.SCREENS,
)
def holds_its_level() -> Facts:
    yield Noted(kind="steady", place=0, rank=_FILLER)
