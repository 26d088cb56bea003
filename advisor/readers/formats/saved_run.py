"""What `advisor run --save` writes: CSV whose last title, over no cells, says which run it is."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.cells import named
from advisor.readers.clean import read_csv
from advisor.readers.dialects import recognised
from advisor.readers.frames import from_polars
from advisor.readers.source import Source
from advisor.readers.table import Column, Lacking, Roles, Table
from advisor.records.destinations import SAVED_MARK
from knowledge import thresholds as T
from knowledge.layout.names import TIMES, hint
from reports.record.options import ReadOptions

_MARK = re.compile(
    rf"{SAVED_MARK} (\w+) (stream|runs|named|systems|settings|drawn)(?: seed=(\d{{1,200}}))?"
)
TIMED_OUT = " timed out"  # after the seed of such a run of an experiment
UNNAMED = "output"  # an experiment's title for bare numbers
_KEYS = (*TIMES, "iteration", "counter", "numbering", "index", "id", "entity", "agent", "member")
_FORMULA = tuple("=+-@'")


@dataclass(frozen=True)
class Mark:
    source: str  # a digest of the command or model
    form: str  # stream, runs, named (outputs), systems, or an experiment's settings or drawn inputs
    seed: str | None = None

    def __str__(self) -> str:
        seed = f" seed={self.seed}" if self.seed else ""
        return f"{SAVED_MARK} {self.source} {self.form}{seed}"


@dataclass(frozen=True)
class Saved:
    """`cells` are text, under their positions. Release 1.0.0 wrote no mark, and no seeds."""

    titles: list[str]
    cells: pl.DataFrame
    mark: Mark | None
    whole_bytes: int  # up to the end of the last whole line

    @property
    def has_seeds(self) -> bool:
        return self.mark is not None and self.mark.form != "stream"


def inert(title: str) -> str:
    """So that a spreadsheet does not run it."""
    line = " ".join(title.splitlines())
    return f"'{line}" if title.startswith(_FORMULA) else line


def parse(data: bytes) -> Saved:
    """A torn last line is dropped. So is a torn replication, since its last row has its seed."""
    header, _, body = data.partition(b"\n")
    body = body[: body.rfind(b"\n") + 1]
    try:
        titles = next(csv.reader([header.decode(errors="replace").strip()])) or [""]
        found = _MARK.fullmatch(titles[-1])
        titles = [title.removeprefix("'") for title in titles[: -1 if found else None]]
        schema = {str(place): pl.String() for place in range(len(titles))}
        cells = read_csv(body, ",", schema, quoted=True)
    except (csv.Error, pl.exceptions.PolarsError):
        raise InputError("this saved run is damaged before its last line.") from None
    saved = Saved(titles, cells, found and Mark(*found.groups()), len(header) + 1 + len(body))
    if saved.has_seeds:
        ends = cells[:, -1].is_not_null().arg_true()
        return replace(saved, cells=cells[: ends[-1] + 1 if len(ends) else 0])
    return saved


def read(source: Source, options: ReadOptions) -> Table | None:
    if not _MARK.fullmatch(source.head[0].rpartition(",")[2]) or "," not in source.head[0]:
        return None
    saved = parse(source.text)
    if saved.mark and saved.mark.form in ("settings", "drawn"):
        return experiment_table(saved, options)
    titles = saved.titles[: -1 if saved.has_seeds else None]
    if saved.cells.is_empty() or len(set(titles)) < max(len(titles), 1):
        raise InputError("this saved run has no results, or two columns of one name.")
    frame = saved.cells[:, : len(titles)].rename(
        dict(zip(saved.cells.columns, titles, strict=False))
    )
    table = from_polars(frame, "", replace(options, decimal="."))
    absent = _absent(saved) if saved.has_seeds else 0
    lacking = (Lacking({}, 0, absent),) if absent else ()
    roles = Roles(lacking=lacking, unnamed=bool(saved.mark and saved.mark.form == "runs"))
    return replace(table, layout="saved run", roles=roles)


def _absent(saved: Saved) -> int:
    """Replications that were begun, to judge by their numbers, and gave nothing."""
    if saved.titles[0] != "run" or saved.cells.width < 3:
        return 0
    numbers = saved.cells[:, 0].cast(pl.Int64, strict=False)
    done = numbers.filter(saved.cells[:, 1].is_not_null()).n_unique()
    return max(0, int(numbers.fill_null(0).to_numpy().max()) - done)


def experiment_table(saved: Saved, options: ReadOptions) -> Table:
    """The factors stand before `run`, and what the model gave between that and `seed`."""
    titles, is_drawn = saved.titles, saved.mark and saved.mark.form == "drawn"
    if "run" not in titles or titles[-1] != "seed" or len(set(titles)) < len(titles):
        raise InputError("this saved experiment has lost its column run or seed.")
    frame = saved.cells.rename(dict(zip(saved.cells.columns, titles, strict=True)))
    factors, given = titles[: titles.index("run")], titles[titles.index("run") + 1 : -1]
    late = frame["seed"].str.ends_with(TIMED_OUT).fill_null(value=False)
    frame = frame.with_columns(
        pl.col("seed").backward_fill(), *(_as_numbers(frame[own]) for own in ("run", *given))
    )
    lacking = _lacking(frame, late, [] if is_drawn else factors)
    frame = frame.filter(~late)
    if frame.is_empty():
        raise InputError("this saved experiment has no results.")
    runs = frame.select(*factors, "run").n_unique()
    table = recognised(from_polars(frame, "saved experiment", options), options)
    names = [table[title].name for title in factors]
    inputs = tuple(name for name in names if is_drawn and not _are_words(table[name]))
    by = tuple(name for name in names if name not in inputs)
    roles = replace(
        table.roles,
        replication="run",
        designed=by,
        inputs=inputs,
        ignored=(*table.roles.ignored, "seed"),
        lacking=lacking,
        unnamed=given == [UNNAMED],
    )
    outputs = tuple(table[t].name for t in given if table.has(t) and table[t].numbers is not None)
    if runs == len(frame):
        roles = replace(roles, by=by, outputs=outputs, kind="replications")
    else:
        roles = replace(roles, also_by=(*by, *roles.also_by))
        if not (roles.outputs or options.time or any(_may_be_a_key(table[n]) for n in outputs)):
            roles = replace(roles, outputs=outputs)
    return replace(table, roles=roles)


def _may_be_a_key(column: Column) -> bool:
    """Of a log, as a time or an id is. With none, its rows are its steps, as in Mesa's frames, and
    a count that only rises must not pass for the clock."""
    values = column.values[: T.SAMPLE]
    rises = np.mean(values[1:] >= values[:-1]) > T.MOSTLY_RISING and np.any(np.diff(values) > 0)
    is_fractional = np.any(np.nan_to_num(values) % 1)
    return bool(hint(column.name) in _KEYS or column.dated or (rises and is_fractional))


def _lacking(frame: pl.DataFrame, late: pl.Series, factors: list[str]) -> tuple[Lacking, ...]:
    """A setting that has no result at all is a doubt about the whole study."""
    numbers = pl.col("run")
    counted = frame.with_columns(seed=late).group_by(factors or pl.lit(0), maintain_order=True)
    parts = pl.struct(numbers.max(), pl.col("seed").sum(), made=numbers.n_unique())
    counts = counted.agg(parts)
    found = []
    for *labels, own in counts.rows():
        setting = zip((named(title).name for title in factors), labels_in(labels), strict=False)
        known = dict(setting) if own["made"] > own["seed"] else {}
        found.append(Lacking(known, own["seed"], max(0, int(own["run"] or 0) - own["made"])))
    return tuple(own for own in found if own.timed_out or own.passed_over)


def labels_in(cells: Sequence[object]) -> list[str]:
    return [str(cell or "").removeprefix("'") for cell in cells]


def _as_numbers(cells: pl.Series) -> pl.Series:
    """If they are all plainly so, which spares the reading of other spellings."""
    numbers = cells.cast(pl.Float64, strict=False)
    return numbers if numbers.null_count() == cells.null_count() else cells


def _are_words(column: Column) -> bool:
    return column.numbers is None or bool(column.words)
