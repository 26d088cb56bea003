"""What a table was taken to mean, and why."""

from dataclasses import dataclass, field, replace
from typing import Self

from advisor.records.options import ReadOptions
from knowledge.trace import Firing


@dataclass(frozen=True)
class ColumnRole:
    """`role` is setting, run, part, clock, entity, output, measure, weight or ignored."""

    name: str
    role: str
    firings: tuple[int, ...] = ()  # the places in the trace of the rules that gave it
    in_file: bool = True  # False for the file, sheet or block that a row came from


@dataclass(frozen=True)
class Layout:
    """`row` is what a row is, or "series" for a format that has no table.

    `options` state every role but the outputs'. `doubts` are the checks that failed.
    """

    row: str
    columns: tuple[ColumnRole, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    trace: tuple[Firing, ...] = ()
    doubts: tuple[Firing, ...] = ()

    def about(self, output: str) -> Self:
        """Without the other outputs, so that a wide table's record does not grow as the square."""
        if all(column.name != output for column in self.columns):
            return self
        columns = (c for c in self.columns if c.role != "output" or c.name == output)
        return replace(self, columns=tuple(columns))
