"""Rules that rank a study's outputs, and fold away those that add nothing."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Key outputs")
rule = CHAPTER.rule


class Candidate(Finding):
    """An output. `moved`: the settings clearly change it. `reach` is the range of its figures over
    the largest, and `present` the share of the `settings` that have it. See also `prominence`.
    """

    FIELDS = "asked marked sense moved reach present settings"


class Merit(Finding):
    """Outputs are ranked by the sum of these, and then as they came."""

    FIELDS = "points"


class Ranked(Finding):
    """One of `count` outputs, of which `lively` vary, with `ahead` key ones before it.

    `fixed`: it is one constant in every setting. `zeros` is their share among its runs' means.
    `misfit` is how far it is from following an earlier output exactly, over its own spread.
    """

    FIELDS = "asked marked sense count lively ahead fixed zeros misfit"


class Role(Finding):
    FIELDS = "role"


_OPEN = NOT(Role())


@rule(
    "KEY-01",
    Candidate(asked=True),
    finding="Some outputs were asked about.",
    consequence="They come first.",
    source=sources.USER,
)
def asked_about() -> Facts:
    yield Merit(points=100)


@rule(
    "KEY-02",
    Candidate.bind("reach", "settings", moved=True),
    finding="The settings clearly change some outputs.",
    consequence="Those come early, and earlier if the change is over {LARGE_CHANGE:.0%}.",
    source=sources.SCREENS,
)
def moved_by_the_settings(reach: float, settings: int) -> Facts:
    # Between two designs the size is the whole story. In a sweep, the author's order says more.
    yield Merit(points=(5 if reach > T.LARGE_CHANGE else 3) + (reach / 2 if settings == 2 else 0))


@rule(
    "KEY-03",
    Candidate.bind("marked"),
    TEST(lambda marked: marked > 0),
    finding="The simulator gives some outputs as its main results.",
    consequence="Those come early.",
    source=sources.SCREENS,
)
def main_result(marked: int) -> Facts:
    yield Merit(points=2 * marked)


@rule(
    "KEY-04",
    Candidate.bind("sense", marked=0),
    TEST(lambda sense: sense != ""),
    finding="Some outputs are named like an outcome, an extreme, or a spread or timing.",
    consequence="Outcomes come a little earlier, extremes a little later, and the rest late.",
    source=sources.SCREENS,
)
def named_like(sense: str) -> Facts:
    yield Merit(points={"outcome": 1, "extreme": -1, "side": -6}[sense])


@rule(
    "KEY-05",
    Candidate.bind("present"),
    TEST(lambda present: present <= T.HALF),
    finding="Some outputs are missing under half of the settings or more.",
    consequence="Those come last.",
    source=sources.SCREENS,
)
def partly_there() -> Facts:
    yield Merit(points=-10)


@rule(
    "KEY-06",
    Ranked.bind("lively", asked=False, fixed=True),
    TEST(lambda lively: lively > 0),
    finding="Some outputs have the same value in every run of every setting.",
    consequence="They are idle. They are folded away, and do not set the plan.",
    source=sources.DEFINITION,
)
def never_varies() -> Facts:
    yield Role(role="idle")


@rule(
    "KEY-07",
    Ranked.bind("count", "ahead", "zeros", asked=False),
    TEST(lambda count, ahead, zeros: count > T.KEY_OUTPUTS and ahead and zeros >= T.MOSTLY_ZERO),
    _OPEN,
    finding="Among many outputs, some are zero in at least {MOSTLY_ZERO:.0%} of the runs.",
    consequence="They are idle. They are folded away, and do not set the plan.",
    source=sources.SCREENS,
)
def seldom_anything() -> Facts:
    yield Role(role="idle")


@rule(
    "KEY-08",
    Ranked.bind("marked", "misfit", asked=False),
    TEST(lambda marked, misfit: marked < 2 and misfit < T.DUPLICATE_MISFIT),
    _OPEN,
    finding="Some outputs are a multiple of another, or what another leaves of a fixed total.",
    evidence="That accounts for all but {DUPLICATE_MISFIT:.0%} of their spread.",
    consequence="They are folded away, and do not set the plan.",
    source=sources.SCREENS,
)
def repeats_another() -> Facts:
    yield Role(role="duplicate")


@rule(
    "KEY-11",
    Ranked.bind("ahead", asked=False, sense="side"),
    TEST(lambda ahead: ahead > 0),
    _OPEN,
    finding="Some outputs are named like a spread or a timing, beside others that are not.",
    consequence="They are not key ones.",
    source=sources.SCREENS,
)
def side_figure() -> Facts:
    yield Role(role="other")


@rule(
    "KEY-09",
    Ranked.bind("ahead"),
    TEST(lambda ahead: ahead < T.KEY_OUTPUTS),
    _OPEN,
    finding="The first {KEY_OUTPUTS:g} outputs are the key ones.",
    consequence="The findings are about them, and so is the plan unless a precision is given.",
    source=sources.SCREENS,
)
def key_output() -> Facts:
    yield Role(role="key")


@rule(
    "KEY-10",
    Ranked(asked=True),
    _OPEN,
    finding="More outputs than that were asked about.",
    consequence="They are key ones too.",
    source=sources.USER,
)
def asked_for_as_well() -> Facts:
    yield Role(role="key")
