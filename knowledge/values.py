"""Rules on values that may not be measurements at all."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.engine import Rulebook
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Values that are not measurements")
rule = CHAPTER.rule


class Extreme(Finding):
    """An output's least or greatest value, which is one that programs write for "no data".

    `gap` is its distance from the rest, over their range. `signed`: it is negative, and the rest
    are not. `whole`: the rest are whole numbers. `never_negative`: its name is a time's, a speed's
    or a count's. `level`: each value holds until the next.
    """

    FIELDS = "name value count gap signed whole never_negative level"


class Backwards(Finding):
    """The negative values of a duration. `end` names the time that has a placeholder in those rows.

    `wraps`: a day more makes them ordinary. `apart`: they lie far from the other values.
    `between_times`: it is the difference of two times.
    """

    FIELDS = "name count share end placeholder wraps apart between_times"


class Unseen(Finding):
    """The `share` by which a logged capacity's mean may be off, for want of rows that show it."""

    FIELDS = "share"


class Mend(Finding):
    """`how` is "leave-out", "add-a-day" or "doubt"."""

    FIELDS = "how"


_OPEN = NOT(Mend())


@rule(
    "VALUE-01",
    Extreme.bind("name", "value", "count", "gap", "signed", "never_negative", level=False),
    TEST(
        lambda value, gap, signed, never_negative: (
            (signed and never_negative)
            or (gap > T.PLACEHOLDER_GAP and (value < -1 or value >= T.HUGE_PLACEHOLDER))
        )
    ),
    _OPEN,
    finding='{name} is {value:g} in {count:,} rows, which stands for "no data".',
    consequence="They are left out; --missing none keeps them.",
    source=sources.LAYOUTS,
    prominent=True,
)
def placeholder() -> Facts:
    yield Mend(how="leave-out")


@rule(
    "VALUE-02",
    Extreme.bind("name", "value", "count", "gap", "signed", "whole", "never_negative"),
    TEST(
        lambda count, gap, signed, whole, never_negative: (
            count > 1 and (gap > T.PLACEHOLDER_GAP or (signed and (never_negative or not whole)))
        )
    ),
    _OPEN,
    finding="{name} is {value:g} in {count:,} rows, apart from all its other values, and that "
    'may stand for "no data".',
    consequence="Give --missing={value:.10g} to leave them out, or --missing none if they are "
    "real.",
    source=sources.LAYOUTS,
    prominent=True,
)
def perhaps_a_placeholder() -> Facts:
    yield Mend(how="doubt")


@rule(
    "VALUE-03",
    Backwards.bind("name", "count", "end", "placeholder"),
    TEST(lambda end: end != ""),
    _OPEN,
    finding="{name} is 0 or less where {end} is {placeholder:g}, which marks an unfinished stay.",
    consequence="Those {count:,} rows are left out of it.",
    source=sources.DEFINITION,
    prominent=True,
)
def unfinished_stay() -> Facts:
    yield Mend(how="leave-out")


@rule(
    "VALUE-04",
    Backwards.bind("name", "count", wraps=True),
    _OPEN,
    finding="{name} is negative in {count:,} rows, whose times of day pass midnight.",
    consequence="A day is added to each.",
    source=sources.DEFINITION,
    prominent=True,
)
def past_midnight() -> Facts:
    yield Mend(how="add-a-day")


@rule(
    "VALUE-05",
    Backwards.bind("name", "count", "share", "apart", "between_times"),
    TEST(lambda share, apart, between_times: share < 1 and (apart or between_times)),
    _OPEN,
    finding="{name} is a duration, yet it is negative in {count:,} rows, and nothing shows why.",
    consequence="Find out what those rows are, and correct or delete them. If they are real, give "
    "--missing none.",
    source=sources.DEFINITION,
    prominent=True,
)
def negative_for_no_known_reason() -> Facts:
    yield Mend(how="doubt")


@rule(
    "VALUE-06",
    Unseen.bind("share"),
    TEST(lambda share: share > T.UNSEEN_CAPACITY),
    finding="The log shows the capacity only when an entity comes, and there are long gaps.",
    evidence="Its mean may be off by {share:.0%}; the limit is {UNSEEN_CAPACITY:.0%}.",
    consequence="If it holds through the gaps, give it as a number. Otherwise log the busy and the "
    "available servers at each change, and ask for --column busy/available.",
    source=sources.PLANS,
    prominent=True,
)
def capacity_seldom_seen() -> Facts:
    yield Mend(how="doubt")


VALUES = Rulebook("Judging single values", [CHAPTER])
