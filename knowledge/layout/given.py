"""Rules on what the user or the format states. It goes into the layout unchanged."""

from knowledge import sources
from knowledge.compat import TEST
from knowledge.layout.facts import Complete, Declared, Role, Stated, Statement, roles
from knowledge.layout.labels import crosses
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What is stated")
rule = CHAPTER.rule


@rule(
    "COLUMN-03",
    Stated.bind("name", "role"),
    finding="You said what {name} is.",
    consequence="Its role is {role}.",
    source=sources.USER,
)
def role_stated(name: str, role: str) -> Facts:
    yield Role(name=name, role="label" if role == "run" else role)


@rule(
    "COLUMN-04",
    Declared.bind("names", "shown", "role", "format"),
    finding="The format ({format}) gives the role of {shown}.",
    consequence="That role is {role}.",
    source=sources.DEFINITION,
)
def role_declared(names: tuple[str, ...], role: str) -> Facts:
    return roles(names, "label" if role == "run" else role)


@rule(
    "COLUMN-18",
    Statement.bind("names", "dispersion", "chance", restarts=False),
    TEST(lambda dispersion, chance: not crosses(dispersion, chance)),
    finding="You gave the outputs, the clock, the runs and the settings.",
    consequence="No other column is used.",
    source=sources.USER,
)
def everything_stated(names: tuple[str, ...]) -> Facts:
    return [Complete(), *roles(names, "ignored")]
