"""Rules that find the factors of a design that is no full grid, and the columns that they fix."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.layout.facts import Closed, Dependent, Factor, Listed, Points, Role, Unsure, roles
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Which columns are a design's factors")
rule = CHAPTER.rule
_UNRELATED = TEST(lambda tangle, evenness: tangle < T.ENTANGLED and evenness >= T.HALF)
_NO_DESIGN_STATED = (
    NOT(Closed(role="setting")),
    NOT(Closed(role="further setting")),
    NOT(Closed(role="input")),
)


@rule(
    "LABEL-19",
    Points.bind(
        "names",
        "shown",
        "points",
        "tangle",
        "evenness",
        repeated=True,
        together=True,
        entities=False,
    ),
    _UNRELATED,
    *_NO_DESIGN_STATED,
    finding="{shown} change together, yet are unrelated. The runs were made at each of their "
    "{points:,} combinations in turn.",
    consequence="Those are the settings of a sampled design.",
    source=sources.LAYOUTS,
)
def sampled_settings(names: tuple[str, ...]) -> Facts:
    return (*roles(names, "setting"), *(Factor(name=name) for name in names))


@rule(
    "LABEL-20",
    Points.bind("names", "shown", "points", "tangle", "evenness", "repeated", "together"),
    TEST(lambda repeated, together: together if repeated is None else repeated),
    _UNRELATED,
    *_NO_DESIGN_STATED,
    NOT(Factor()),
    finding="The same {points:,} combinations of {shown} come several times each.",
    consequence="They may be the settings of a sampled design.",
    source=sources.LAYOUTS,
)
def sampled_or_replayed(names: tuple[str, ...]) -> Facts:
    yield Unsure(
        name=names[0],
        question="Is each a setting that you ran several times?",
        choices=(("Yes", "points"), ("No, they are data from within the runs", "outcome")),
    )


@rule(
    "LABEL-21",
    Listed.bind("names", "shown", "points", "crossed", "fill", named=False),
    TEST(lambda crossed, fill: crossed < 1 and fill >= T.FULL_GRID),
    *_NO_DESIGN_STATED,
    finding="The runs are numbered afresh for each of {points:,} combinations of {shown}.",
    evidence="That is {crossed:.0%} of a full grid.",
    consequence="Those are a list of settings.",
    source=sources.LAYOUTS,
)
def listed_settings(names: tuple[str, ...]) -> Facts:
    return roles(names, "setting")


@rule(
    "OUTPUT-24",
    Dependent.bind("name", "leading", "evenness", crosses=True),
    TEST(lambda leading, evenness: leading or evenness >= T.NEARLY_EVEN),
    NOT(Closed(role="setting")),
    finding="The other columns of a setting fix {name}, but each of its values comes with each of "
    "theirs.",
    consequence="It is a factor of a fractional design.",
    source=sources.DEFINITION,
)
def factor_of_a_fraction(name: str) -> Facts:
    return Role(name=name, role="setting"), Factor(name=name)


@rule(
    "OUTPUT-25",
    Dependent.bind("name", "fill", "unexplained", leading=True, measured=False, label=False),
    TEST(lambda fill, unexplained: fill < 1 and unexplained > T.FORMULA_SLACK),
    NOT(Closed(role="setting")),
    NOT(Factor.bind("name")),
    finding="The other columns of a setting fix {name}, but few of their combinations were run.",
    evidence="A sum or product of them leaves {unexplained:.0%} of its variance; a formula leaves "
    "under {FORMULA_SLACK:.0%}.",
    consequence="It is a factor too.",
    source=sources.DEFINITION,
)
def factor_of_a_list(name: str) -> Facts:
    return Role(name=name, role="setting"), Factor(name=name)


@rule(
    "OUTPUT-17",
    Dependent.bind("name", "role", "leading", "measured"),
    TEST(lambda role, leading, measured: role != "output" or (leading and not measured)),
    NOT(Factor.bind("name")),
    finding="The other columns of a setting fix {name}.",
    consequence="It adds nothing to the setting's name, and is no output.",
    source=sources.DEFINITION,
)
def fixed_by_the_setting(name: str) -> Facts:
    yield Role(name=name, role="implied")
