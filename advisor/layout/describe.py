"""Writes down what the rules concluded about a table, as a Layout and as one line."""

from advisor.errors import listed
from advisor.layout.draft import Draft
from advisor.layout.order import clock_of
from advisor.layout.questions import stating
from advisor.records.layout import ColumnRole, Layout
from advisor.records.options import ReadOptions
from knowledge.layout import facts

_SHOWN_AS = {"counter": "entity", "agent": "entity"}
_ROLES = ("setting", "run", "part", "clock", "entity", "output", "measure", "weight")


def layout_of(draft: Draft, *, files_only: bool = False) -> Layout:
    """`files_only` is for a table that merely stands in for a format's own series."""
    consultation, clock = draft.consultation, clock_of(draft)
    roles = {name: draft.roles.get(name, "") for name in draft.profiles}
    trace = consultation.trace
    if files_only:
        roles = {name: roles[name] for name in draft.added}
        trace = [firing for firing in trace if firing.values.get("name") in draft.added]
    places = {id(firing): place for place, firing in enumerate(trace)}
    reasons: dict[str, list[int]] = {name: [] for name in roles}
    for fact, firing in consultation.facts:
        if type(fact) is facts.Role and fact["name"] in roles:
            reasons[fact["name"]].append(places[id(firing)])
    columns = []
    for name, role in roles.items():
        shown = "clock" if role == "counter" and clock else _SHOWN_AS.get(role, role)
        shown = shown if shown in _ROLES else "ignored"
        columns.append(ColumnRole(name, shown, tuple(reasons[name]), name not in draft.added))
    options = stating(draft)
    return Layout(
        row=consultation.last(facts.Row, "row", "series"),
        columns=tuple(columns),
        options=ReadOptions(files_are=options.files_are) if files_only else options,
        trace=tuple(trace),
        doubts=tuple(consultation.reasons(facts.Failure)),
    )


def in_one_line(draft: Draft, layout: Layout) -> str:
    def having(role: str) -> str:
        return listed(column.name for column in layout.columns if column.role == role)

    timed, agents = layout.row != "result", draft.having("agent")
    unused = [
        column.name
        for column in layout.columns
        if column.in_file
        and column.name not in agents
        and (column.role in ("ignored", "entity") or (column.role == "clock" and not timed))
    ]
    parts = {
        "time from": timed and having("clock"),
        "runs from": having("run"),
        "one run continued through each": having("part"),
        "a column for": bool(draft.consultation.all(facts.Across)) and "each run",
        "averaged over": listed(agents),
        "weighted by": having("weight"),
        "measures from": having("measure"),
        "split by": having("setting"),
        "not analysed:": listed(unused),
    }
    said = [f"{opening} {names}" for opening, names in parts.items() if names]
    return "; ".join([f"{draft.table.layout}, {draft.rows:,} rows", *said])
