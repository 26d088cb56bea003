"""`advisor.read`: files as people have them, to outputs ready for analysis."""

from collections.abc import Iterable
from typing import Unpack

from advisor.options import declared
from advisor.options.given import reading_of, several
from advisor.options.option import taking
from advisor.readers.source import Pathish
from advisor.series.output import Reading
from advisor.series.reading import read_files


@taking(declared.Reading, sheet=None)
def read(*files: Pathish | Iterable[Pathish], **keywords: Unpack[declared.Reading]) -> Reading:
    """Read simulation output, and work out what its tables mean. `-` is standard input.

    The format is recognised by content. Where two meanings fit and give different answers, it
    raises a `Question`. Every keyword states what would otherwise be inferred.

    `column` names an output, a measure of a long table, a difference such as "end - start", a ratio
    of means such as "cost/items", or a category such as "outcome=gave up", for its share.
    `where` keeps the rows with NAME=VALUE. `time`, `replication`, `by` and `weight` name columns,
    or are "none"; `replication` and `by` may be "columns" for a column to each run or design, or
    name a part of the files' names. `measure` is the column that names each row's measure, and
    `agent` one to average over at each time.
    `files_are` says that several files or sheets are "runs", "settings", "parts" of one run, or
    "groups" of runs by their names. `blocks_are` says the same of rows that start again. `sheet`
    names one or several of a workbook's.

    `derive` adds "throughput", "number-in-system", "queue-length" or "utilisation" from a log of
    entities. The last takes a `capacity`, a number or a column. `stamps` names the times of their
    arrival, start and end.

    `missing` gives the numbers that stand for "no data", in every output or as "speed=-1" in one,
    or lines that hold none, as "out.csv:62-70". It is "none" if every value is real.

    `inputs` names the columns that were drawn at random for each run, or is "none".
    """
    options = reading_of(keywords)
    return read_files([path for given in files for path in several(given)], options)
