"""Finds the columns of a table in a sheet that also has scratch work beside it."""

import numpy as np
import polars as pl

from advisor.readers.table import Mask
from knowledge import thresholds as T


def without_margins(text: bytes, head: list[str], separator: str) -> tuple[bytes, list[str]]:
    """The same lines with only the table's own columns, and a note on any numbers in the others."""
    if separator not in ",;\t" or not _is_padded(head, separator):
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
    if not filled[:, ~columns].any():
        return text, []
    kept, beside = frame[:, np.flatnonzero(columns).tolist()], int(digits[:, ~columns].sum())
    notes = [f"Left out numbers beside the table: {beside:,}."] if beside else []
    return kept.write_csv(include_header=False, separator=separator).encode(), notes


def _is_padded(head: list[str], separator: str) -> bool:
    """A spreadsheet pads its rows, so scratch work leaves empty ends of rows."""
    padded = sum(line.endswith(separator) or 2 * separator in line for line in head)
    opening = head[: T.MOST_SUMMARY_ROWS]
    return padded > T.HALF * len(head) or any(3 * separator in line for line in opening)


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
    own: Mask = titled & (share >= T.HALF) & (first > 0)
    own[main] = (titled | (share > T.SCRATCH_SHARE))[main] | (
        counts[main].max() < T.MOST_SUMMARY_ROWS
    )
    if first == 0:
        own |= share >= 1
    own[longest] = True
    # Half-widths beside a last row of means show what that row is.
    last = int(np.flatnonzero(digits[:, longest])[-1])
    own[main] |= ~filled[:last, main].any(axis=0)
    # Empty columns at the edges and between its own stay, so that the others keep their places.
    return own | ~filled.any(axis=0)
