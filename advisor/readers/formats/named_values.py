"""Lines such as `t=2.5 wait=3.2`, where each value follows its name."""

import re
from dataclasses import replace

import polars as pl

from advisor.readers.frames import from_polars
from advisor.readers.source import Source
from advisor.readers.table import Table
from reports.record.options import ReadOptions

_NAME = r"\b([^\W\d]\w{0,40}) ?= ?"
_VALUE = r"([^\s,;=]+(?:,\d+)?)"
_LINES_SEEN = 100
_LONGEST_LINE = 2000


def read(source: Source, options: ReadOptions) -> Table | None:
    lines = [line[:_LONGEST_LINE].strip() for line in source.head[:_LINES_SEEN] if line.strip()]
    own = [line for line in lines if not re.sub(_NAME + _VALUE, "", line).strip(" \t,;")]
    names = list(dict.fromkeys(name for line in own for name in re.findall(_NAME, line)))
    # Settings above a table are written like this too, but each name only once.
    if 2 * len(own) <= len(lines) or len(names) >= len(own):
        return None
    rows = pl.Series(source.text.decode().split("\n"))
    frame = pl.DataFrame({name: rows.str.extract(rf"\b{name} ?= ?{_VALUE}") for name in names})
    frame = frame.filter(pl.any_horizontal(pl.all().is_not_null()))
    return replace(from_polars(frame, "", options), layout="lines of name=value")
