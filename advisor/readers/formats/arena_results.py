"""Arena's result for each replication: the report, the database and the exported summaries."""

import math
import re
import sqlite3
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from advisor.errors import InputError
from advisor.readers.delimited import read_table
from advisor.readers.results import as_number, as_pieces
from advisor.readers.source import Source
from advisor.readers.table import Contents, Piece, Result, Table
from reports.record.options import ReadOptions

_SUMMARY_HEADER = re.compile(r"(?i)\W*Statistic Name\W+Statistic Type")
_BY_REPLICATION = re.compile(
    r"(?i)(?=.*\bReplication\b)(?=.*\bSource\b).*\b(Average|RecordedValue)\b"
)
_FIELD = r"(?:[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?|--|\(\w+\)|Infinite)"
# The fields after an identifier, of which the first is the replication's result.
_SECTIONS = {"TALLY VARIABLES": 5, "DISCRETE-CHANGE VARIABLES": 5, "COUNTERS": 2, "OUTPUTS": 1}
_ROWS = {
    section: re.compile(rf"(\S.*?)\s+({_FIELD})(?:\s+{_FIELD}){{{count - 1}}}")
    for section, count in _SECTIONS.items()
}
# What Arena and the model print between two summaries is part of neither.
_BETWEEN = re.compile(
    r"(?i)Beginning replication\s+\d|ARENA Simulation Results|Simulation run (time:|complete)"
)
_LONGEST_ROW = 400
_PLACEHOLDER = 1e20  # Arena writes 2e20 and 3e20 for "cannot be computed"
_VIEWS = {
    "DiscreteTimeStatsQuery": "Average",
    "ContinuousTimeStatsQuery": "Average",
    "CounterStatsQuery": "RecordedValue",
    "OutputStatsQuery": "RecordedValue",
}
# The views lack the names of a user's own statistics, which the tables behind them have.
_NAMED = """
SELECT Rep.RunOutputID, Rep.ReplicationNumber, Definition.Name, found.value
FROM (
    SELECT ReplicationID, DefinitionID, CASE WHEN NumObs = 0 AND DefinitionID IN (
        SELECT ID FROM Definition WHERE DefinitionTypeID NOT IN (1, 2)
    ) THEN NULL ELSE AvgObs END AS value FROM Statistic
    UNION ALL SELECT ReplicationID, DefinitionID, "Count"."Count" FROM "Count"
    UNION ALL SELECT ReplicationID, DefinitionID, Value FROM Output
) AS found
JOIN Rep ON Rep.ID = found.ReplicationID JOIN Definition ON Definition.ID = found.DefinitionID
WHERE NOT Rep.IsWarmingUp ORDER BY Rep.RunOutputID, Rep.ReplicationNumber, Definition.ID
"""
_QUERY_SECONDS = 5  # a view can be written never to end; a million rows take about one


def _contents(results: Iterable[Result], what: str) -> Contents:
    """Statistics of one name are told apart by their order within a replication."""
    seen: Counter[tuple[object, ...]] = Counter()
    distinct = []
    for result in results:
        seen[key := (result.measure, result.run, *result.setting.items())] += 1
        name = f"{result.measure} ({seen[key]})" if seen[key] > 1 else result.measure
        value = result.value if abs(result.value) < _PLACEHOLDER else math.nan
        distinct.append(result._replace(measure=name, value=value))
    pieces = as_pieces(distinct)
    if not pieces:
        raise InputError(f"this Arena {what} has no statistics. Let the replications finish.")
    runs = max(len(piece.values) for piece in pieces)
    names = len({piece.measure for piece in pieces})
    description = f"Arena {what}, {names} statistics of {runs} replications"
    return Contents(description, pieces, is_an_experiment=True)


def read_report(source: Source, options: ReadOptions) -> Contents | None:
    if not any("ARENA Simulation Results" in line for line in source.head[:100]):
        return None
    return _contents(_reported(source.text.decode().split("\n")), "report")


def _reported(lines: Iterable[str]) -> Iterator[Result]:
    run, report, section, unit = 0, 1, "", None
    for line in (line.strip(' \t";,') for line in lines):
        if block := re.match(r"Summary for Replication\s+(\d{1,9})", line):
            if int(block[1]) <= run:  # another experiment was appended
                report += 1
            run, section = int(block[1]), ""
        elif line.startswith("Output Summary for") or _BETWEEN.match(line):
            section = "over"
        elif base := re.match(r"Base Time Units:\s*(\w+)", line):
            unit = base[1].lower()
        elif re.fullmatch(r"[A-Z][A-Z -]+", line) and section != "over":
            section = line
        elif run and section in _ROWS and (row := _ROWS[section].fullmatch(line[:_LONGEST_ROW])):
            timed = section == "TALLY VARIABLES" and row[1].endswith("Time")
            setting = {"report": str(report)}
            yield Result(row[1], str(run), as_number(row[2]), setting, unit if timed else None)


def read_database(source: Source, options: ReadOptions) -> Contents | None:
    """A copy is opened, so the file is never written to or locked."""
    if not source.data.startswith(b"SQLite format 3\0"):
        return None
    deadline = time.monotonic() + _QUERY_SECONDS + len(source.data) / 10**6
    try:
        # Bytes 18 and 19 may ask for a write-ahead log, which a copy cannot have.
        with _copy_of(source.data[:18] + b"\1\1" + source.data[20:]) as database:
            database.text_factory = lambda text: text.decode(errors="replace")
            database.executescript("PRAGMA query_only = ON; PRAGMA trusted_schema = OFF")
            database.set_progress_handler(lambda: time.monotonic() > deadline, 10_000)
            known = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
            if not known & _VIEWS.keys():
                raise InputError(
                    "this SQLite database is not Arena's. Export its values as CSV; for OMNeT++, "
                    "opp_scavetool does."
                )
            return _contents(_stored(database, known), "database")
    except (sqlite3.Error, MemoryError, OverflowError, UnicodeError):
        raise InputError("this database is cut short or damaged. Run the model again.") from None


@contextmanager
def _copy_of(data: bytes) -> Iterator[sqlite3.Connection]:
    """In memory, unless this build of Python lacks `deserialize`."""
    with closing(sqlite3.connect(":memory:")) as database:
        if hasattr(database, "deserialize"):
            database.deserialize(data)
            yield database
            return
    with TemporaryDirectory() as folder:
        (path := Path(folder, "copy.db")).write_bytes(data)
        with closing(sqlite3.connect(path)) as database:
            yield database


def _stored(database: sqlite3.Connection, known: set[str]) -> Iterator[Result]:
    try:
        rows = database.execute(_NAMED)
    except sqlite3.OperationalError:
        for view in (view for view in _VIEWS if view in known):
            rows = database.execute(f"SELECT * FROM {view}")
            titles = [column[0] for column in rows.description]
            yield from _viewed((dict(zip(titles, row, strict=True)) for row in rows), view)
        return
    for experiment, run, name, value in rows:
        yield Result(str(name), str(run), as_number(value), {"experiment": str(experiment)})


def _viewed(rows: Iterable[Mapping[str, object]], view: str) -> Iterator[Result]:
    """Rows of one of the views, or of the sheet that shows it."""
    for row in rows:
        parts = (str(row.get(key) or "") for key in ("Name", "Type"))
        name = " ".join(part for part in parts if part not in ("", "None", "nan"))
        name = name or re.sub(r"Stats(Query|ByRep)$", "", view) or "statistic"
        value = as_number(row.get("Average", row.get("RecordedValue")))
        run = as_number(row.get("Replication"))
        if math.isfinite(run):
            empty = as_number(row.get("NumberObservations")) == 0
            yield Result(name, f"{run:g}", math.nan if empty else value, {})


def _sheet(source: Source, options: ReadOptions, name: str) -> Iterator[Result]:
    if any(map(_BY_REPLICATION.match, source.head[:10])) and re.search(rb"\n.*\d", source.text):
        table: Table = read_table(source.text, source.head, options)
        table = table.respelt("Replication", "Name", "Type", "Average", "RecordedValue")
        rows = ({c.name: c.label(row) for c in table.columns} for row in range(len(table)))
        yield from _viewed(rows, name)


def read_workbook(sheets: dict[str, Source], options: ReadOptions) -> Contents | None:
    """The sheets by replication. The others hold averages of these."""
    own = {name: text for name, text in sheets.items() if name.endswith("StatsByRep")}
    results = [result for name, text in own.items() for result in _sheet(text, options, name)]
    return _contents(results, "workbook") if results else None


def read_sheet(source: Source, options: ReadOptions) -> Contents | None:
    """One of those sheets, saved as text."""
    marked = any(re.search("(?i)ProjectName|BatchMeansHalfWidth", t) for t in source.head[:10])
    results = list(_sheet(source, options, "")) if marked else []
    return _contents(results, "sheet") if results else None


def read_summary(source: Source, options: ReadOptions) -> Contents | None:
    if not any(map(_SUMMARY_HEADER.match, source.head[:10])):
        return None
    table = read_table(source.text, source.head, options)
    runs = [
        c.values
        for c in table.columns
        if re.fullmatch(r"(?i)Rep \d+", c.name) and c.numbers is not None
    ]
    if not runs:
        raise InputError(
            "this Arena summary has no replications. Export it with every replication."
        )
    pieces = [
        Piece(table.columns[0].label(row), results, kind="replications").cleaned()
        for row, results in enumerate(np.column_stack(runs))
    ]
    return Contents(f"Arena summary, {len(pieces)} statistics of {len(runs)} replications", pieces)
