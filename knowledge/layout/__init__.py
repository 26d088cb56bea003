"""The rulebook that says what a table means."""

from knowledge.engine import Rulebook
from knowledge.layout import checks, clock, columns, dividers, labels, outputs, periods, rows, stays

LAYOUT = Rulebook(
    "Understanding a table",
    [
        columns.CHAPTER,
        periods.CHAPTER,
        clock.CHAPTER,
        labels.CHAPTER,
        stays.CHAPTER,
        outputs.CHAPTER,
        dividers.CHAPTER,
        rows.CHAPTER,
        checks.CHAPTER,
    ],
)
