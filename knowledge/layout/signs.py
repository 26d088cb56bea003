"""Rules on what a label's name and values are a sign of, before its results are looked at.

Only a sign of runs, or a plain count, lets things be pooled.
"""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.layout.facts import Numbering, Sign
from knowledge.layout.names import hint_beside
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Signs of runs and of settings")
rule = CHAPTER.rule
_OPEN = NOT(Sign.bind("name"))
_NAMES_A_SETTING = ("setting", "parameter", "id", "entity", "member", "calendar", "tick")


def like_runs(named: str, values: str, size: float) -> bool:
    """By name, or by being seeds."""
    return (
        named in ("run", "seed")
        or (named, values) == ("iteration", "whole")
        or size >= T.SMALLEST_SEED
    )


@rule(
    "SIGN-01",
    Numbering.bind("name", "named", "values", "size", "regular"),
    TEST(lambda named, values, size, regular: like_runs(named, values, 0 if regular else size)),
    _OPEN,
    finding="{name} is named like a run, or holds seeds.",
    consequence="That is a sign of runs.",
    source=sources.LAYOUTS,
)
def sign_of_runs(name: str) -> Facts:
    yield Sign(name=name, of="run")


@rule(
    "SIGN-02",
    Numbering.bind("name", "named", "plural", "levels", "rows"),
    # An experiment that is numbered afresh on every row may just be a run.
    TEST(
        lambda named, plural, levels, rows: plural or (named in _NAMES_A_SETTING and levels < rows)
    ),
    _OPEN,
    finding="{name} is named like a setting.",
    consequence="That is a sign of one.",
    source=sources.LAYOUTS,
)
def named_like_a_setting(name: str) -> Facts:
    yield Sign(name=name, of="setting")


@rule(
    "SIGN-03",
    Numbering.bind("name", "named", "what", "values", "least", "fill", "levels"),
    TEST(lambda name, named: named != "setting" or hint_beside(name) != "setting"),
    TEST(
        lambda what, values, least, fill, levels: (
            (values, what) == ("codes", "column")
            or (
                values == "whole"
                and least in (0, 1)
                and fill >= (T.NEARLY_EVEN if levels > T.FEW_LEVELS or what != "column" else 1)
            )
        )
    ),
    _OPEN,
    finding="{name} counts from 0 or 1.",
    consequence="It may number runs.",
    source=sources.LAYOUTS,
)
def plain_count(name: str) -> Facts:
    yield Sign(name=name, of="count")


@rule(
    "SIGN-04",
    Numbering.bind("name", "what", "values", "regular", "fill", "levels"),
    TEST(
        lambda what, values, regular, fill, levels: (
            values in ("words", "fractions")
            or (values == "whole" and regular and fill < 1 and (levels > 2 or what == "column"))
            or (values == "whole" and what == "column" and levels < T.FEWEST_TICKS)
        )
    ),
    _OPEN,
    finding="{name} holds words, or numbers such as people choose.",
    consequence="That is a sign of a setting.",
    source=sources.LAYOUTS,
)
def valued_like_a_setting(name: str) -> Facts:
    yield Sign(name=name, of="setting")
