"""What `advisor run --save` writes: CSV whose last title, over no cells, says which run it is."""

import csv
import re
from dataclasses import dataclass, replace

import polars as pl

from advisor.errors import InputError
from advisor.readers.clean import read_csv
from advisor.readers.frames import from_polars
from advisor.readers.source import Source
from advisor.readers.table import Roles, Table
from advisor.records.destinations import SAVED_MARK
from reports.record.options import ReadOptions

_MARK = re.compile(rf"{SAVED_MARK} (\w+) (stream|runs|named|systems)(?: seed=(\d{{1,200}}))?")
_FORMULA = tuple("=+-@'")


@dataclass(frozen=True)
class Mark:
    source: str  # a digest of the command or model
    form: str  # stream, runs, named (several outputs) or systems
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
    titles = saved.titles[: -1 if saved.has_seeds else None]
    if saved.cells.is_empty() or len(set(titles)) < max(len(titles), 1):
        raise InputError("this saved run has no results, or two columns of one name.")
    frame = saved.cells[:, : len(titles)].rename(
        dict(zip(saved.cells.columns, titles, strict=False))
    )
    table = from_polars(frame, "", replace(options, decimal="."))
    absent = _absent(saved) if saved.has_seeds else 0
    roles = Roles(absent_runs=absent, unnamed=bool(saved.mark and saved.mark.form == "runs"))
    return replace(table, layout="saved run", roles=roles)


def _absent(saved: Saved) -> int:
    """Replications that were begun, to judge by their numbers, and gave nothing."""
    if saved.titles[0] != "run" or saved.cells.width < 3:
        return 0
    numbers = saved.cells[:, 0].cast(pl.Int64, strict=False)
    done = numbers.filter(saved.cells[:, 1].is_not_null()).n_unique()
    return max(0, int(numbers.fill_null(0).to_numpy().max()) - done)
