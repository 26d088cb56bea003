"""How a table was understood, in words."""

import shlex
from collections.abc import Sequence

from reports import sentences
from reports.figures import Record, count

ROWS = {
    "result": "Each row is the result of one run.",
    "entity": "Each row is one entity, such as a customer or a part.",
    "snapshot": "Each row is a snapshot, taken at regular times.",
    "change": "Each row is a change of a level, which holds until the next row.",
    "event": "Each row is an event. Each entity's events are paired into durations.",
    "agent": "Each row is one agent at one step. The agents are averaged at each step.",
    "weighted value": "Each row is a value with a weight.",
    "observation": "Each row is one observation.",
    "series": "The format names its own series, with their runs and settings.",
}
_MOST_SETTINGS = 30


def of_results(results: Sequence[Record]) -> list[Record]:
    """Each layout once, with the outputs of all the results that share it."""
    found: dict[str, Record] = {}
    for layout in filter(None, (result["origin"].get("layout") for result in results)):
        whole = found.setdefault(repr(layout["trace"]), {**layout, "columns": {}})
        whole["columns"].update((column["name"], column) for column in layout["columns"])
    return [{**layout, "columns": list(layout["columns"].values())} for layout in found.values()]


def roles(layout: Record) -> list[list[str]]:
    """A row for each column: its name, its role, and the findings that gave it."""
    rows = [["column", "role", "why"]]
    for column in layout["columns"]:
        name = column["name"] if column["in_file"] else f"({column['name']})"
        rows.append([name, column["role"], " ".join(_findings(layout, column))])
    return rows


def _findings(layout: Record, column: Record) -> list[str]:
    firings = [layout["trace"][place] for place in column["firings"]]
    return [f"{firing['finding']} ({firing['rule']})" for firing in firings]


def doubts(layout: Record) -> list[str]:
    return [
        " ".join(filter(None, ["Doubt:", d["finding"], d["evidence"], d["consequence"]]))
        for d in layout["doubts"]
    ]


def settings(inspection: Record) -> tuple[list[list[str]], str]:
    """A table of the settings with their counts, and a line on any that are left out of it."""
    by_setting: dict[tuple[str, ...], list[Record]] = {}
    factors = list(dict.fromkeys(key for each in inspection["series"] for key in each["setting"]))
    for each in inspection["series"]:
        by_setting.setdefault(tuple(each["setting"].get(f, "") for f in factors), []).append(each)
    rows = [[*factors, "runs", "values of each output"]]
    for values, series in list(by_setting.items())[:_MOST_SETTINGS]:
        rows.append(
            [*values, *(_range([s[key] for s in series]) for key in ("runs", "observations"))]
        )
    more = len(by_setting) - _MOST_SETTINGS
    return rows, f"And {count(more, 'more setting')}; --json lists them all." if more > 0 else ""


def _range(numbers: list[int]) -> str:
    least, most = min(numbers), max(numbers)
    return f"{least:,}" if least == most else f"{least:,} to {most:,}"


def outputs(inspection: Record) -> str:
    def described(series: Record) -> str:
        if series["kind"] != "level":
            return str(series["output"])
        return f"{series['output']} (weighted by time{', a guess' * series['kind_guessed']})"

    return f"Outputs: {', '.join(dict.fromkeys(map(described, inspection['series'])))}."


def command(inspection: Record, paths: Sequence[str]) -> str:
    safe = [f"./{path}" if path.startswith("-") and path != "-" else path for path in paths]
    return shlex.join(["advisor", "analyze", *safe, *sentences.flags(inspection["options"], {})])
