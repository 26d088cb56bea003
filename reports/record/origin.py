"""Where the values of an analysis came from."""

from dataclasses import dataclass, field

from reports.record.layout import Layout, RowsLeftOut
from reports.record.options import ReadOptions


@dataclass(frozen=True)
class Input:
    name: str  # without its folder, unless only that tells it from another input
    size: int
    sha256: str


@dataclass(frozen=True)
class Origin:
    """Where an output's values came from."""

    inputs: tuple[Input, ...] = ()
    reading: str = "Values passed in from Python."
    read_options: ReadOptions = field(default_factory=ReadOptions)
    skipped: int = 0  # cells that held no number
    notes: tuple[str, ...] = ()
    layout: Layout | None = None
    rows_used: int | None = None  # of its table
    left_out: tuple[RowsLeftOut, ...] = ()  # the other rows that would have been this output's
