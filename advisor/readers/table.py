"""What a reader hands on: a table of typed columns, or finished pieces of outputs."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from advisor.errors import InputError, choose, listed
from advisor.readers.aside import Aside
from advisor.readers.members import Members
from estimators.results import Array
from knowledge.layout.names import unit_of_clock
from knowledge.trace import Firing
from knowledge.vocabulary import words

Written = Callable[[], pl.Series]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    numbers: Array | None = None  # NaN where a cell holds no number
    text: pl.Series | None = None  # instead of numbers
    unit: str | None = None
    title: str = ""  # as written, if that differs from the name
    remark: str = ""  # on how it was read, for the user
    dated: bool = False  # calendar stamps, held as seconds
    words: tuple[str, ...] = ()  # that the numbers 0, 1, 2 stand for
    denominators: Array | None = None  # of a ratio of means, whose numerators are `numbers`
    final: bool = False  # only its last value in each run counts, as that run's result
    operands: tuple[str, ...] = ()  # of a difference: what is subtracted from, and what is
    once: bool = False  # it was repeated for each run or design when those were melted
    called: tuple[str, ...] = ()  # each of `words` in a result's name, if not as NAME=VALUE
    written: Written | None = None  # the cells' own text, fetched only if they turn out to be names
    plain: bool = False  # its whole numbers are written as Python writes them
    listed: bool = False  # each cell is a list of numbers, of which this holds the mean
    problem: InputError | None = None  # why it stays text, which matters only if it must be numbers

    @property
    def values(self) -> Array:
        assert self.numbers is not None
        return self.numbers

    @property
    def time_unit(self) -> str | None:
        return self.unit or unit_of_clock(self.name)

    def __len__(self) -> int:
        return len(self.values if self.text is None else self.text)

    def blanks(self) -> Mask:
        return np.isnan(self.values) if self.text is None else self.text.is_null().to_numpy()

    def cells(self) -> pl.Series:
        """As they were written, with null for an empty one."""
        if self.written is not None:
            return self.written().alias("")
        if self.text is not None:
            return self.text.alias("")
        numbers = pl.Series(self.values, nan_to_null=True)
        if self.words:
            return pl.Series(self.words).gather(numbers.cast(pl.Int64))
        return numbers.cast(pl.String).str.strip_suffix(".0")

    def items(self) -> pl.Series:
        """Of cells that are lists."""
        found = self.cells().str.extract_all(r"[^\[\]\s]+")
        return found.cast(pl.List(pl.Float64), strict=False)

    def label(self, row: int) -> str:
        return str(self.text[row] or "") if self.text is not None else self.labels([row])[0]

    def labels(self, rows: list[int] | NDArray[np.intp]) -> list[str]:
        if self.text is not None:
            return list(self.text.gather(rows).fill_null(""))
        return [
            "" if math.isnan(value) else self.words[int(value)] if self.words else f"{value:.15g}"
            for value in self.values[rows].tolist()
        ]

    def codes(self) -> NDArray[np.int64]:
        """Equal cells get equal codes: text in order of appearance, numbers in order of size."""
        if self.text is not None:
            return text_codes(self.text)
        values = self.values
        least, most = float(values.min()), float(values.max())
        if most - least <= len(values):  # whole numbers that lie close need no sorting
            offsets = (values - least).astype(np.int64)
            if (offsets + least == values).all():
                codes: NDArray[np.int64] = (np.cumsum(np.bincount(offsets) > 0) - 1)[offsets]
                return codes
        return pl.Series(values).rank("dense").to_numpy().astype(np.int64) - 1

    def take(self, rows: NDArray[np.intp] | slice) -> "Column":
        whole = self.written
        written = None if whole is None else lambda: whole()[rows]
        if self.text is not None:
            return replace(self, text=self.text[rows], written=written)
        below = None if self.denominators is None else self.denominators[rows]
        return replace(self, numbers=self.values[rows], denominators=below, written=written)


def words_column(name: str, labels: Sequence[str], sizes: Sequence[int] | int) -> Column:
    """Each label, repeated for so many rows."""
    codes = {label: float(code) for code, label in enumerate(dict.fromkeys(labels))}
    return Column(name, np.repeat([codes[label] for label in labels], sizes), words=tuple(codes))


def text_codes(text: pl.Series) -> NDArray[np.int64]:
    filled = text.fill_null("")
    distinct = pl.Enum(filled.unique(maintain_order=True))
    return filled.cast(distinct).to_physical().to_numpy().astype(np.int64)


def one_unit(name: str, units: Iterable[str | None]) -> str | None:
    known = sorted({unit for unit in units if unit is not None})
    if len(known) > 1:
        raise InputError(f"{name} is in different units: {listed(known)}. Use one.")
    return known[0] if known else None


def not_empty(columns: Iterable[Column]) -> tuple[Column, ...]:
    return tuple(c for c in columns if not (c.take(slice(1)).blanks().all() and c.blanks().all()))


class Lacking(NamedTuple):
    """Runs that were begun and gave no result: of one `setting`, or of any if that is empty."""

    setting: Mapping[str, str]
    timed_out: int
    passed_over: int


@dataclass(frozen=True)
class Roles:
    """What a format declares about its columns. The rest is left to `layout`."""

    time: str | None = None
    replication: str | None = None
    by: tuple[str, ...] | None = None
    also_by: tuple[str, ...] = ()  # certain to separate settings; more may be inferred
    measure: str | None = None
    agent: str | None = None
    outputs: tuple[str, ...] | None = None
    kind: str | None = None
    warmup: int | None = None
    warmup_time: float | None = None
    files_are_runs: bool = False  # each file records its whole setting
    ignored: tuple[str, ...] = ()  # certain to be no setting, clock or output
    moments: tuple[str, ...] = ()  # formulas for the times of each entity's events, in order
    no_data: tuple[float, ...] = ()  # numbers that it writes where an output has no value
    designed: tuple[str, ...] = ()  # an experiment's factors, which all name a setting
    inputs: tuple[str, ...] = ()  # drawn at random for each run
    lacking: tuple[Lacking, ...] = ()
    failing: tuple[str, ...] = ()  # outputs that have no number where the model could give none
    completed: str | None = None  # a column that is 1 in the rows from which outputs are taken
    outcome: str | None = None  # a column whose shares are of all rows, completed or not
    unnamed: bool = False  # bare numbers from a live model, which may be of several measures


@dataclass(frozen=True, eq=False)
class Table:
    columns: tuple[Column, ...]
    layout: str  # in words, for the line that says how the file was understood
    roles: Roles = field(default_factory=Roles)
    notes: tuple[str, ...] = ()
    headerless: bool = False
    first_line: int = 1
    lines: NDArray[np.intp] | None = None  # of each row, when they are not consecutive
    file: str = ""  # that it came from
    files: Column | None = None  # or that of each row, once several are stacked
    asides: tuple[Aside, ...] = ()

    def __len__(self) -> int:
        return len(self.columns[0])

    def __contains__(self, name: str) -> bool:
        return any(column.name == name for column in self.columns)

    def __getitem__(self, name: str) -> Column:
        known = self._by_title
        return known[name if name in known else choose("column", name, reversed(known))]

    @cached_property
    def _by_title(self) -> dict[str, Column]:
        return {title: c for c in reversed(self.columns) for title in (c.title, c.name) if title}

    def respelt(self, *names: str) -> "Table":
        """With a writer's own spelling of these titles, whatever their case and spacing here."""
        own = {words(name): name for name in names if name not in self}
        columns = (
            replace(c, name=own.pop(key), title=c.name) if (key := words(c.name)) in own else c
            for c in self.columns
        )
        return replace(self, columns=tuple(columns))

    def has(self, name: str) -> bool:
        """By name or title, whatever the case."""
        wanted = name.strip().casefold()
        return any(wanted == title.casefold() for title in self._by_title)

    def numeric(self, name: str) -> Column:
        column = self[name]
        if column.problem:
            raise column.problem
        if column.numbers is None:
            raise InputError(
                f"column {column.name!r} holds text, such as {column.label(0)!r} on line "
                f"{self.line(0):,}. Choose a column of numbers."
            )
        meant = pl.Series(column.words, dtype=pl.String).cast(pl.Float64, strict=False)
        if column.words and not meant.has_nulls():  # such as the 5 and 10 in files' names
            numbers = column.cells().cast(pl.Float64, strict=False).to_numpy()
            return replace(column, numbers=numbers, words=())
        return column

    def has_numbers(self, *names: str) -> bool:
        return all(name in self and self[name].numbers is not None for name in names)

    def line(self, row: int) -> int:
        return int(self.lines_of(np.array([row]))[0])

    def lines_of(self, rows: NDArray[np.intp]) -> NDArray[np.intp]:
        return rows + self.first_line if self.lines is None else self.lines[rows]

    def file_of(self, row: int) -> str:
        return self.file if self.files is None else self.files.label(row)

    def place(self, row: int) -> str:
        return f"line {self.line(row):,} of {self.file_of(row) or 'the table'}"

    def take(self, rows: NDArray[np.intp]) -> "Table":
        columns = tuple(column.take(rows) for column in self.columns)
        files = None if self.files is None else self.files.take(rows)
        return replace(self, columns=columns, lines=self.lines_of(rows), files=files)

    def aside(self, rows: Mask, why: str | Aside) -> Aside:
        aside = Aside(why) if isinstance(why, str) else why
        return replace(
            aside, count=int(rows.sum()), columns=self.take(np.flatnonzero(rows)).columns
        )

    def keep(self, wanted: Mask, why: str | Aside) -> "Table":
        """The one way for a row to leave a table. `why` describes those that are not wanted."""
        if wanted.all():
            return self
        aside = self.aside(~wanted, why)
        return replace(self.take(np.flatnonzero(wanted)), asides=(*self.asides, aside))

    def replacing(self, *columns: Column) -> "Table":
        new = {column.name: column for column in columns}
        return replace(self, columns=tuple(new.get(own.name, own) for own in self.columns))

    def adding(self, *columns: Column) -> "Table":
        added = {column.name for column in columns}
        return replace(self, columns=(*(c for c in self.columns if c.name not in added), *columns))


@dataclass(frozen=True, eq=False)
class Piece:
    """One run of one measure; or, when `kind` is "replications", the results of several."""

    measure: str
    values: Array
    times: Array | None = None
    setting: Mapping[str, str] = field(default_factory=dict)
    implied: Mapping[str, str] = field(default_factory=dict)  # by the setting, and not in its name
    called: Mapping[str, str] = field(default_factory=dict)  # see `Column`
    measure_key: str = ""  # the key in `setting` that names a measure of a long table
    seeds: tuple[str, ...] = ()
    run_names: tuple[str, ...] = ()
    gaps: tuple[float, ...] = ()  # where rows have a time but no value, as shares of the run
    unit: str | None = None
    time_unit: str | None = None
    kind: str | None = None
    aliases: tuple[str, ...] = ()
    rows: int = 0  # of its table, with those that were skipped
    skipped: int = 0
    infinite: int = 0  # of those skipped
    padding: int = 0  # of those too: after its last value, as under a shorter column
    first_skipped: str = ""  # where
    warmup: int | None = None
    warmup_time: float | None = None
    denominators: Array | None = None  # one for each value, when a ratio of means is wanted
    derived: bool = False  # from other columns, so that its kind is certain
    loose_end: float = 0.0  # time at its end in which the log does not show the system
    members: Members | None = None  # if each value is a mean over agents
    doubts: tuple[Firing, ...] = ()  # about all the runs of its measure and setting
    lists: tuple[Array, ...] = ()  # if each result is the mean of a list in one cell
    inputs: Mapping[str, Array] = field(default_factory=dict)  # drawn for each of its runs
    unasked: bool = False  # a figure that the table allows, beside its outputs

    def mapped(self, change: Callable[[Array], Array], times: Array | None) -> "Piece":
        below = None if self.denominators is None else change(self.denominators)
        return replace(self, values=change(self.values), times=times, denominators=below)

    def cleaned(self, locate: Callable[[int], str] = lambda i: f"value {i + 1:,}") -> "Piece":
        """Without the values that are missing, which are counted."""
        usable = np.isfinite(self.values)
        for other in (self.times, self.denominators):
            if other is not None:
                usable &= np.isfinite(other)
        if usable.all():
            return self
        bad = np.flatnonzero(~usable)
        return replace(
            self,
            values=self.values[usable],
            padding=int(np.argmax(usable[::-1])),
            times=None if self.times is None else self.times[usable],
            denominators=None if self.denominators is None else self.denominators[usable],
            seeds=() if len(self.seeds) > 1 else self.seeds,
            run_names=tuple(compress(self.run_names, usable))
            if len(self.run_names) > 1
            else self.run_names,
            gaps=()
            if self.times is None
            else tuple(((bad + 0.5) / len(usable))[np.isfinite(self.times[bad])].tolist()),
            inputs={
                name: own[usable]
                if self.kind == "replications" and len(own) == len(usable)
                else own
                for name, own in self.inputs.items()
            },
            skipped=len(bad),
            infinite=int(np.isinf(self.values).sum()),
            first_skipped=locate(int(bad[0])),
        )


class Result(NamedTuple):
    """One run's value of one statistic."""

    measure: str
    run: str
    value: float
    setting: Mapping[str, str]
    unit: str | None = None
    seed: str | None = None
    aliases: tuple[str, ...] = ()
    module: str = ""  # that recorded it, with which `measure` begins
    record: str = ""  # tells apart the runs of one file, which may bear the same number


@dataclass(frozen=True)
class Contents:
    """Everything found in one file."""

    layout: str
    pieces: Sequence[Piece]
    notes: tuple[str, ...] = ()
    is_an_experiment: bool = False  # it numbers its own runs, and records none of its parameters
    scalars: Sequence[Result] = ()  # behind the pieces, if modules recorded them
    ambiguous: tuple[str, ...] = ()  # measures to which a run gives several values
