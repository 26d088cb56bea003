"""Finds the table in a sheet that also has averages and scratch work below or beside it."""

import re

import numpy as np
import polars as pl
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
_SPARSE = 0.5  # of the table's rows; a column beyond a gap that has fewer is no part of it
_FEW_CELLS = 0.1  # the same for an untitled column with no gap before it
_MOST_SUMMARIES = 10
_FEWEST_ROWS = 4


def without_scratch(text: bytes, head: list[str], separator: str) -> tuple[bytes, list[str]]:
    """The same lines, with what is no part of the table emptied, and a note on that."""
    if separator not in ",;\t" and b"\n\n" not in text[-1000:].rstrip():
        return text, []
    if not _may_have_scratch(text, head, separator):
        return text, []
    width = max(line.count(separator) for line in head) + 1
    try:
        frame = pl.read_csv(
            separator.encode() * (width - 1) + b"\n" + text,
            has_header=False,
            separator=separator,
            infer_schema=False,
        )[1:]
    except pl.exceptions.PolarsError:
        return text, []
    frame = frame.select(pl.all().str.strip_chars().replace("", None))
    filled = frame.select(pl.all().is_not_null()).to_numpy()
    digits = frame.select(pl.all().str.contains(r"^\W{0,3}\d").fill_null(False)).to_numpy()
    if not digits.any():
        return text, []
    columns = _own_columns(filled, digits)
    rows = _own_rows(
        frame[:, np.flatnonzero(columns).tolist()], filled[:, columns], digits[:, columns]
    )
    beside, below = int(digits[:, ~columns].sum()), int(digits[~rows][:, columns].sum())
    if not filled[:, ~columns].any() and not filled[~rows].any():
        return text, []
    kept = frame[:, np.flatnonzero(columns).tolist()].select(
        pl.when(pl.Series(rows)).then(pl.all())
    )
    places = " and ".join(word for word, count in (("beside", beside), ("below", below)) if count)
    notes = [f"Left out numbers {places} the table: {beside + below:,}."] if places else []
    return kept.write_csv(include_header=False, separator=separator).encode(), notes


def _may_have_scratch(text: bytes, head: list[str], separator: str) -> bool:
    """A spreadsheet pads its rows, so scratch work leaves empty rows or empty ends of rows."""
    mark = separator.encode()
    padded = sum(line.endswith(separator) or 2 * separator in line for line in head)
    if padded > _SPARSE * len(head) or any(
        3 * separator in line for line in head[:_MOST_SUMMARIES]
    ):
        return True
    foot = text[-(2**20) :].rstrip(b"\n" + mark)
    if len(head[0].split(separator)) == 1 and separator not in head[len(head) // 2]:
        return b"\n\n" in foot[-1000:]
    return bool(re.search(b"\n%b+\n" % re.escape(mark), foot))


def _stretches(used: Mask | np.bool_) -> list[slice]:
    edges = np.flatnonzero(np.diff(used, prepend=False, append=False))
    return [slice(int(start), int(end)) for start, end in edges.reshape(-1, 2)]


def _own_columns(filled: Mask, digits: Mask) -> Mask:
    """Beyond an empty column, those with titles and most of the table's rows are still its own."""
    counts = digits.sum(axis=0)
    main = max(_stretches(np.any(filled, axis=0)), key=lambda part: counts[part].sum())
    longest = int(counts[main].argmax()) + main.start
    first = int(digits[:, longest].argmax())
    titled = (filled[:first] & ~digits[:first])[-2:].any(axis=0) | (first == 0)
    share = filled[first:].sum(axis=0) / counts.max()
    own: Mask = titled & (share >= _SPARSE) & (first > 0)
    own[main] = (titled | (share > _FEW_CELLS))[main] | (counts[main].max() < _MOST_SUMMARIES)
    if first == 0:
        own |= share >= 1
    own[longest] = True
    # Half-widths beside a last row of means show what that row is.
    last = int(np.flatnonzero(digits[:, longest])[-1])
    own[main] |= ~filled[:last, main].any(axis=0)
    # Empty columns at the edges and between its own stay, so that the others keep their places.
    return own | ~filled.any(axis=0)


def _own_rows(cells: pl.DataFrame, filled: Mask, digits: Mask) -> Mask:
    """Under an empty row, a block is the table's own if its rows are filled as the table's are."""
    own = np.ones(len(filled), dtype=bool)
    blocks = _stretches(filled.any(axis=1))
    sizes = [int(digits[block].any(axis=1).sum()) for block in blocks]
    most = max(range(len(blocks)), key=lambda place: int(digits[blocks[place]].sum()))
    first = next((i for i, size in enumerate(sizes) if size >= _FEWEST_ROWS), most)
    main = blocks[first if 2 * digits[blocks[first]].sum() > digits[blocks[most]].sum() else most]
    data = digits[main].any(axis=1)
    if data.sum() < _FEWEST_ROWS:
        return own
    always, numeric = (each[main][data].all(axis=0) for each in (filled, digits))
    openings = cells[: main.start + _MOST_SUMMARIES].rows()
    for block in (block for block in blocks if block.start > main.start):
        alike = filled[block][:, always].all(axis=1) & digits[block][:, numeric].all(axis=1)
        few = block.stop - block.start <= min(_MOST_SUMMARIES, data.sum() / 2)
        small = block.stop - block.start < _FEW_CELLS * data.sum()
        titled = filled[block.start][always].all() and not digits[block.start].any()
        other = small and titled and cells.row(block.start) not in openings
        if other or alike.mean() < _SPARSE or (few and _summarises(cells, main, block)):
            own[block] = False
    return own


def _summarises(cells: pl.DataFrame, main: slice, block: slice) -> bool:
    """Whether the block holds a mean, sum or standard deviation of a column above it."""
    numbers = cells.select(pl.all().str.replace(",", ".").cast(pl.Float64, strict=False))
    for column in numbers:
        above, below = column[main].drop_nulls().to_numpy(), column[block].drop_nulls().to_numpy()
        if len(above) > 1 and np.isfinite(above).all() and np.abs(above).max() < 1e150:
            figures = np.array([above.mean(), above.sum(), above.std(ddof=1)])
            fresh = below[~np.isin(below, above)]
            if np.isclose(fresh[:, None], figures, rtol=1e-4, atol=0).any():
                return True
    return False
