"""`advisor.read`: files as people have them, to outputs ready for analysis."""

from collections.abc import Iterable

from advisor.readers.source import Pathish
from advisor.series.options import Conditions, Names, Numbers, gathered, several
from advisor.series.output import Reading
from advisor.series.reading import read_files


def read(
    *files: Pathish | Iterable[Pathish],
    column: Names = (),
    time: str | None = None,
    replication: str | None = None,
    by: Names = (),
    where: Conditions = (),
    kind: str | None = None,
    sheet: Names | None = None,
    unit: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    dates: str | None = None,
    files_are: str | None = None,
    blocks_are: str | None = None,
    measure: str | None = None,
    agent: str | None = None,
    weight: str | None = None,
    derive: Names = (),
    capacity: float | str | None = None,
    stamps: Names = (),
    missing: Numbers = (),
    inputs: Names = (),
) -> Reading:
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
    options = gathered(locals())
    return read_files([path for given in files for path in several(given)], options)
