"""What a table was taken to mean, and why."""

from dataclasses import dataclass, field, replace
from typing import Self

from knowledge.trace import Firing
from reports.record.options import ReadOptions


@dataclass(frozen=True)
class ColumnRole:
    """`role` is setting, run, part, clock, entity, output, measure, weight, input or ignored."""

    name: str
    role: str
    firings: tuple[int, ...] = ()  # the places in the trace of the rules that gave it
    in_file: bool = True  # False for one made of the names of files or columns, and for the blocks
    per_run: bool = False  # an output that repeats its run's result on every row
    total: bool = False  # an output that only rises, and that nobody asked for
    happens: bool = False  # an output that is blank where it never happened


@dataclass(frozen=True)
class Key:
    """The columns by which a table is cut into series. "" is none."""

    settings: tuple[str, ...] = ()  # in the order in which they name a result
    runs: tuple[str, ...] = ()
    clock: str = ""
    order: str = ""  # of a run's rows, if no clock gives it
    agent: str = ""
    weight: str = ""
    measure: str = ""  # one of the settings
    seeds: str = ""
    subgroups: tuple[str, ...] = ()  # the settings that part the rows within each run
    implied: tuple[str, ...] = ()  # by the settings
    stamps: tuple[str, ...] = ()  # formulas for each entity's arrival, start and end
    kind: str | None = None
    inputs: tuple[str, ...] = ()  # drawn at random for each run


@dataclass(frozen=True)
class RowsLeftOut:
    """Rows that are not used, and the rule that left them out.

    `mean_if_kept` is the plain mean of a result's rows with these among them, and `mean` the same
    without. `missing` are the values of that option which state a guess.
    """

    rule: str
    reason: str
    rows: int
    guessed: bool = False
    mean: float | None = None
    mean_if_kept: float | None = None
    missing: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    """`row` is what a row is, or "series" for a format that has no table.

    `options` state every role but the outputs'. `doubts` are the checks that failed. `rows`
    are all that were read, and `left_out` those that no output uses.
    """

    row: str
    columns: tuple[ColumnRole, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    trace: tuple[Firing, ...] = ()
    doubts: tuple[Firing, ...] = ()
    key: Key = field(default_factory=Key)
    rows: int = 0
    left_out: tuple[RowsLeftOut, ...] = ()

    def about(self, output: str) -> Self:
        """Without the other outputs, so that a wide table's record does not grow as the square."""
        if all(column.name != output for column in self.columns):
            return self
        columns = (c for c in self.columns if c.role != "output" or c.name == output)
        return replace(self, columns=tuple(columns))
