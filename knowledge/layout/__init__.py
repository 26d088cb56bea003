"""The rulebooks that say what a table means."""

from knowledge.engine import Rulebook
from knowledge.layout import (
    checks,
    clock,
    columns,
    designs,
    dividers,
    given,
    labels,
    outputs,
    periods,
    rows,
    shape,
    signs,
    stays,
)

SHAPE = Rulebook("Making one long table", [shape.CHAPTER])
LAYOUT = Rulebook(
    "Understanding a table",
    [
        given.CHAPTER,
        columns.CHAPTER,
        signs.CHAPTER,
        periods.CHAPTER,
        clock.CHAPTER,
        designs.CHAPTER,
        labels.CHAPTER,
        stays.CHAPTER,
        outputs.CHAPTER,
        dividers.CHAPTER,
        rows.CHAPTER,
        checks.CHAPTER,
    ],
)
