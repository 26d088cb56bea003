"""How a table was understood, in words."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from reports.figures import count, range_of, some
from reports.record.advice import Advice
from reports.record.inspection import Inspection, SeriesSummary
from reports.record.layout import ColumnRole, Layout
from reports.record.origin import Input

ROWS = {
    "result": "Each row is the result of one run.",
    "entity": "Each row is one entity, such as a customer or a part.",
    "snapshot": "Each row is a snapshot, taken at regular times.",
    "change": "Each row is a change of a level, which holds until the next row.",
    "event": "Each row is an event. Each entity's events are paired into durations.",
    "agent": "Each row is one agent at one step. The agents are averaged at each step.",
    "member": "Each row is one agent or flow of a run. Their mean is the run's result.",
    "weighted value": "Each row is a value with a weight.",
    "observation": "Each row is one observation.",
    "series": "The format names its own series, with their runs and settings.",
}
_MOST_SETTINGS = 30


def of_results(results: Sequence[Advice]) -> list[Layout]:
    """Each layout once, with the outputs of all the results that share it."""
    found: list[tuple[Layout, dict[str, ColumnRole]]] = []
    for layout in filter(None, (result.origin.layout for result in results)):
        columns = next((known for first, known in found if first.trace == layout.trace), None)
        if columns is None:
            columns = {}
            found.append((layout, columns))
        columns.update((column.name, column) for column in layout.columns)
    return [replace(layout, columns=tuple(columns.values())) for layout, columns in found]


def inputs_of(results: Iterable[Advice]) -> list[Input]:
    """Each file once."""
    return list(dict.fromkeys(source for result in results for source in result.origin.inputs))


def in_brief(results: Sequence[Advice]) -> str:
    """How the input was read, with its files counted if they are many."""
    origin = results[0].origin
    names = [source.name for source in origin.inputs]
    files, colon, rest = origin.reading.partition(": ")
    if len(names) > 1 and colon and files.startswith(f"Read {names[0]}"):
        return f"Read {count(len(names), 'file')}: {rest}"
    return origin.reading if names or origin.layout else ""


def splitting(results: Sequence[Advice]) -> str:
    """For a log with codes or labels that were not used."""
    found = results[0].origin.layout
    if not found or found.row != "entity":
        return ""
    unused = (
        column.name
        for column in found.columns
        if any(found.trace[place].name == "neither-label-nor-output" for place in column.firings)
    )
    names = some(unused)
    return names and f"To split the figures by a column, give --by. Not used so far: {names}."


def roles(layout: Layout) -> list[list[str]]:
    """A row for each column: its name, its role, and the findings that gave it."""
    rows = [["column", "role", "why"]]
    for column in layout.columns:
        name = column.name if column.in_file else f"({column.name})"
        rows.append([name, column.role, " ".join(_findings(layout, column))])
    return rows


def _findings(layout: Layout, column: ColumnRole) -> list[str]:
    firings = [layout.trace[place] for place in column.firings]
    return [f"{firing.finding} ({firing.rule})" for firing in firings]


def rows_read(layout: Layout) -> str:
    """Empty for a record of a release that kept no account."""
    if not layout.rows:
        return ""
    kept = layout.rows - sum(own.rows for own in layout.left_out)
    others = "; ".join(f"{own.reason}: {own.rows:,} ({own.rule})" for own in layout.left_out)
    fate = f"{kept:,} are used. Left out: {others}." if others else "none is left out whole."
    return f"Of {count(layout.rows, 'row')}, {fate}"


def account(results: Sequence[Advice]) -> list[list[str]]:
    """A row for each result and each rule that left out some of its rows."""
    rows = [["Result", "Rows used", "Left out", "Why", "Plain mean", "If they were kept"]]
    for result in results:
        for own in result.origin.left_out:
            why = f"{own.reason} ({own.rule}{', a guess' if own.guessed else ''})"
            means = (
                "" if mean is None else f"{mean:,.5g}" for mean in (own.mean, own.mean_if_kept)
            )
            rows.append(
                [result.name, f"{result.origin.rows_used or 0:,}", f"{own.rows:,}", why, *means]
            )
    return rows if rows[1:] else []


def doubts(layout: Layout) -> list[str]:
    return [f"Doubt: {doubt}" for doubt in layout.doubts]


def settings(inspection: Inspection) -> tuple[list[list[str]], str]:
    """A table of the settings with their counts, and a line on any that are left out of it."""
    by_setting: dict[tuple[str, ...], list[SeriesSummary]] = {}
    factors = list(dict.fromkeys(key for each in inspection.series for key in each.setting))
    for each in inspection.series:
        by_setting.setdefault(tuple(each.setting.get(f, "") for f in factors), []).append(each)
    rows = [[*factors, "runs", "values of each output"]]
    for values, series in list(by_setting.items())[:_MOST_SETTINGS]:
        runs, sizes = [each.runs for each in series], [each.observations for each in series]
        rows.append([*values, range_of(runs), range_of(sizes)])
    more = len(by_setting) - _MOST_SETTINGS
    return rows, f"And {count(more, 'more setting')}; --json lists them all." if more > 0 else ""


def outputs(inspection: Inspection) -> str:
    def described(series: SeriesSummary) -> str:
        if series.kind != "level":
            return series.output
        return f"{series.output} (weighted by time{', a guess' if series.kind_guessed else ''})"

    return f"Outputs: {', '.join(dict.fromkeys(map(described, inspection.series)))}."
