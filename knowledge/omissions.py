"""Rules on rows and values that may be no data. Nothing is left out but by one of these."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.engine import Rulebook
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Rows and values that are no data")
rule = CHAPTER.rule


class Marked(Finding):
    """Rows that the format or the reader sets aside, or else the user."""

    FIELDS = "reason count by_user"


class Foot(Finding):
    """So many `rows` from this `line` on, with so many `above`. They may be `parted` by a gap.

    They may be `labelled` as totals are, which may leave them `unnumbered` where the others have a
    number; or be `titled` as another table; or be the last of a `listing` of names. `nearest` and
    `furthest` are how far their cells are from formulas of those above. `lacking` is the share of
    the full columns that they leave empty, and `alone` that of their cells with none above. The
    table is `continued` if they are full, and count on or keep its label.
    """

    FIELDS = (
        "line rows above parted labelled unnumbered titled listing nearest furthest lacking alone "
        "continued"
    )


class Unlabelled(Finding):
    """Rows with an empty cell in a label, whose `rarest` other value has so many rows."""

    FIELDS = "name run count rarest"


class Extreme(Finding):
    """An output's least or greatest value, which is one that programs write for "no data".

    `gap` is its distance from the rest, over their range. `signed`: it is negative, and the rest
    are not. `whole`: the rest are whole numbers. `never_negative`: its name is a time's, a speed's
    or a count's. `level`: each value holds until the next.
    """

    FIELDS = "name value count gap signed whole never_negative level"


class Backwards(Finding):
    """The negative values of a duration. `end` names the time that has a placeholder in those rows.

    If they are between times of day, the least negative is so many `days`. `depth` is their median
    over the upper quartile of the others. `between_times`: it is the difference of two times.
    """

    FIELDS = "name count share end placeholder days depth between_times"


class Unseen(Finding):
    """The `share` by which a logged capacity's mean may be off, for want of rows that show it."""

    FIELDS = "share"


class Omit(Finding):
    """If the removal is only `guessed`, it costs the verdict of any answer that it moves."""

    FIELDS = "reason guessed"


class Mend(Finding):
    """`how` is "add-a-day" or "doubt"."""

    FIELDS = "how"


_OPEN = (NOT(Mend()), NOT(Omit()))
_FOOT = Foot.bind(*Foot.FIELDS.split())
EMPTY_CELLS = ("OMIT-01", "cells with no number")  # the rule, and its reason
_TOTALS, _BELOW = "rows of totals", "rows below the table"


@rule(
    "OMIT-01",
    Marked.bind("reason", "count", by_user=False),
    finding="By the file's format, these are no data: {reason}.",
    consequence="Those {count:,} are left out.",
    source=sources.DEFINITION,
)
def marked_by_the_format() -> Facts:
    return ()


@rule(
    "OMIT-02",
    Marked.bind("reason", "count", by_user=True),
    finding="You asked to leave out {reason}.",
    consequence="There are {count:,}.",
    source=sources.USER,
)
def marked_by_the_user() -> Facts:
    return ()


@rule(
    "OMIT-03",
    _FOOT,
    TEST(
        lambda labelled, unnumbered, nearest, rows, above: (
            labelled
            and (rows <= T.MOST_SUMMARY_ROWS or not above)
            and (unnumbered or nearest <= T.ROUNDED_FORMULA_ERROR)
        )
    ),
    *_OPEN,
    finding="Line {line:,} is labelled as a total, and has no number of its own or adds up.",
    consequence="Those {rows:,} rows are left out.",
    source=sources.DEFINITION,
)
def labelled_totals() -> Facts:
    yield Omit(reason=_TOTALS, guessed=False)


@rule(
    "OMIT-04",
    _FOOT,
    TEST(
        lambda rows, above, titled, parted, continued, nearest, furthest, lacking, alone: (
            rows <= T.MOST_SUMMARY_ROWS
            and above >= T.SHORTEST_RUN
            and not titled
            and (
                max(nearest, furthest) <= T.FORMULA_ERROR
                or (parted and not continued and nearest <= T.SHOWN_FORMULA_ERROR)
                or (max(lacking, alone) > 0 and max(nearest, furthest) <= T.SHOWN_FORMULA_ERROR)
            )
        )
    ),
    *_OPEN,
    finding="From line {line:,} on stand the mean or the sum of the rows above.",
    consequence="Those {rows:,} rows are left out.",
    source=sources.DEFINITION,
)
def formulas_under_the_table(parted: bool) -> Facts:
    yield Omit(reason=_BELOW if parted else _TOTALS, guessed=False)


@rule(
    "OMIT-05",
    _FOOT,
    TEST(
        lambda rows, above, parted, labelled, listing, titled, lacking, alone: (
            above >= T.SHORTEST_RUN
            and (
                (labelled and not listing and rows <= T.MOST_SUMMARY_ROWS)
                or (rows == 1 and 0 < alone < 1)
                or (parted and lacking > T.HALF and (not titled or rows < T.SCRATCH_SHARE * above))
            )
        )
    ),
    *_OPEN,
    finding="From line {line:,} on, the rows are labelled as totals, or are not filled as the "
    "table's are.",
    consequence="Those {rows:,} are taken for workings, and left out.",
    source=sources.LAYOUTS,
)
def workings_under_the_table(parted: bool) -> Facts:
    yield Omit(reason=_BELOW if parted else _TOTALS, guessed=True)


@rule(
    "OMIT-06",
    Unlabelled.bind("name", "count", "run", "rarest"),
    TEST(lambda run, count, rarest: run or 2 * count < rarest),
    finding="{count:,} rows have no {name}, and so belong to no run or setting.",
    consequence="They are left out.",
    source=sources.LAYOUTS,
)
def rows_with_no_label(name: str, run: bool) -> Facts:
    yield Omit(reason=f"rows with no {'run number' if run else name}", guessed=True)


@rule(
    "VALUE-01",
    Extreme.bind("name", "value", "count", "gap", "signed", "never_negative", level=False),
    TEST(
        lambda value, gap, signed, never_negative: (
            (signed and never_negative)
            or (gap > T.PLACEHOLDER_GAP and (value < -1 or value >= T.HUGE_PLACEHOLDER))
        )
    ),
    *_OPEN,
    finding='{name} is {value:g} in {count:,} rows, which programs write for "no data".',
    consequence="They are left out; --missing none keeps them.",
    source=sources.LAYOUTS,
    prominent=True,
)
def placeholder(name: str, value: float) -> Facts:
    yield Omit(reason=f'values of {value:g} in {name}, taken for "no data"', guessed=True)


@rule(
    "VALUE-02",
    Extreme.bind("name", "value", "count", "gap", "signed", "whole", "never_negative"),
    TEST(
        lambda count, gap, signed, whole, never_negative: (
            count > 1 and (gap > T.PLACEHOLDER_GAP or (signed and (never_negative or not whole)))
        )
    ),
    *_OPEN,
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
    *_OPEN,
    finding="{name} is 0 or less where {end} is {placeholder:g}, which marks an unfinished stay.",
    consequence="Those {count:,} rows are left out of it.",
    source=sources.DEFINITION,
    prominent=True,
)
def unfinished_stay(name: str, end: str, placeholder: float) -> Facts:
    reason = f"unfinished stays in {name}, where {end} is {placeholder:g}"
    yield Omit(reason=reason, guessed=False)


@rule(
    "VALUE-04",
    Backwards.bind("name", "count", "days"),
    TEST(lambda days: days < -T.HALF),
    *_OPEN,
    finding="{name} is negative in {count:,} rows, whose times of day pass midnight.",
    consequence="A day is added to each.",
    source=sources.DEFINITION,
    prominent=True,
)
def past_midnight() -> Facts:
    yield Mend(how="add-a-day")


@rule(
    "VALUE-05",
    Backwards.bind("name", "count", "share", "depth", "between_times"),
    TEST(
        lambda share, depth, between_times: (
            share < 1 and (depth > T.PLACEHOLDER_GAP or (between_times and share < T.HALF))
        )
    ),
    *_OPEN,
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


OMISSIONS = Rulebook("Judging what is no data", [CHAPTER])
