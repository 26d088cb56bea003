"""The work behind each page. It is what the command does, on the same functions."""

from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import islice

from advisor.analysis.inspection import inspect
from advisor.readers.files import read_each
from advisor.readers.table import Column, Table
from advisor.records import spreadsheets
from advisor.records.advice import Results
from advisor.records.serialise import dumps
from advisor.series.output import Reading, spelt
from advisor.series.reading import understand
from advisor.study.baseline import contrasts
from advisor.study.results import analyze_outputs
from advisor.web.goals import Offer, offer
from advisor.web.jobs import Show
from advisor.web.uploads import Upload
from knowledge.thresholds import LAST_DATE
from reports import charts, sentences
from reports.charts.chart import Chart
from reports.charts.run import Ruler, ruler_chart
from reports.record.inspection import Inspection
from reports.record.options import Options, ReadOptions
from reports.subject import Subject

DOWNLOADS = ("report.html", "table.csv", "table.xlsx", "table.md", "table.tex", "record.json")
_MOST_COLUMNS = 40
_MOST_PROFILES = 6
_ROWS = 5
_LONGEST_CELL = 40


@dataclass(frozen=True)
class Understood:
    reading: Reading
    tables: list[Inspection]
    first_rows: list[list[str]]  # under their titles
    settings: list[str]
    baseline: str  # as the rules would choose it
    offer: Offer

    @property
    def goal(self) -> str:
        """The likeliest."""
        if "matters" in self.offer.goals:
            return "matters"
        return "change" if self.baseline else "averages"


@dataclass(frozen=True)
class View:
    asked: Subject  # which is the `subject`, but under the textbook
    subject: Subject
    place: int  # of the result whose warm-up is shown
    lead: Chart | None
    charts: list[Chart]
    ruler: Ruler | None


def read(upload: Upload, options: ReadOptions, show: Show) -> Understood:
    files = read_each(upload.paths, options, show, upload.names)
    show("Working out what the columns mean")
    reading = understand(files, options)
    outputs, first = list(reading.values()), next(s for f in files for s in f.sheets.values())
    settings = dict.fromkeys(
        spelt({key: value for key, value in o.factors.items() if key not in o.subgroups})
        for o in outputs
    )
    tables = inspect(reading)
    of_runs = all(each.kind == "replications" for table in tables for each in table.series)
    if of_runs and not any(settings):  # the columns themselves may be the scenarios
        settings = dict.fromkeys(reading)
    named = [setting for setting in settings if setting]
    return Understood(
        reading,
        tables,
        _first_rows(first) if isinstance(first, Table) else [],
        named,
        spelt(contrasts(outputs, None)[0]),
        offer(outputs, len(named), has_series=not of_runs),
    )


def _first_rows(table: Table) -> list[list[str]]:
    columns = table.columns[:_MOST_COLUMNS]
    rows = ([_cell(column, row) for column in columns] for row in range(len(table)))
    return [[column.name for column in columns], *islice(rows, _ROWS)]


def _cell(column: Column, row: int) -> str:
    if column.dated and 0 <= column.values[row] < LAST_DATE:
        return f"{datetime.fromtimestamp(column.values[row], UTC):%Y-%m-%d %H:%M:%S}"
    text = column.label(row)
    return "" if text == "nan" else text[:_LONGEST_CELL]


def analyse(understood: Understood, options: Options, show: Show) -> Results:
    return analyze_outputs(understood.reading.everything(), options, show)


def view(results: Results, wanted: int | None, show: Show) -> View:
    show("Drawing the charts")
    place = wanted if wanted is not None and 0 <= wanted < len(results) else results.subject().focus
    advice = results.results()
    advice[place] = advice[place].with_evidence()
    asked = Subject(advice, results.study)
    subject = asked.advisors_own
    result, ranked, lead = subject.results[place], subject.ranked, charts.lead_chart(subject)
    if len(results) > 1:
        drawn = [
            *charts.difference_charts(subject, subject.titles),
            *charts.sweep_charts(subject, ranked),
        ]
    else:
        names = ["series", "precision"] if sentences.by_runs(result) else ["precision"]
        drawn = [chart for name in names if (chart := charts.story_chart(result, name))]
    drawn[:0] = [*charts.curve_charts(subject, ranked), *charts.spread_charts(subject, ranked)]
    drawn += [
        charts.profile_chart(own)
        for own in ranked[:_MOST_PROFILES]
        if own.profile and own.options.profile
    ]
    rest = [chart for chart in drawn if chart != lead]
    return View(asked, subject, place, lead, rest, ruler_chart(result))


def download(results: Results, name: str, show: Show) -> bytes:
    if name.startswith("table"):
        return spreadsheets.as_bytes(results, name.removeprefix("table"))
    if name == "report.html":
        return results.to_html(progress=show).encode(errors="replace")
    return f"{dumps(results.with_evidence(progress=show).document())}\n".encode()
