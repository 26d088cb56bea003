"""Works out what each column of a table is for, from its name and its values."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from advisor.readers.delimited import PART
from advisor.readers.table import Column, Table
from estimators.batching import thinned
from estimators.results import Array
from knowledge.vocabulary import suggested_kind, words

RESTARTS = "restarts of the clock"  # a column added when runs follow each other unlabelled
SEED = r"(random |rng )?seed( ?set)?"
RUN = r"run|rep|replica(?:tion|te)?|repetition|trial|chain|seed|sim(?:ulation)?|reali[sz]ation"
_NAMES = {
    "replication": rf"(sim(ulation)? )?({RUN})( (number|no|nr|num|id|index|idx))?|{SEED}|{PART}",
    "clock": r"((sim(ulation|ulated)?|model|event|current|env|elapsed) ?)?"
    r"(time|t|now|clock|time ?stamp|date ?(time)?)( (s|sec|ms|min|h|seconds|minutes|hours))?|"
    r"steps?|ticks?|iteration|day|hour|minute|week|period|zeit|tiempo|temps",
    "moment": r"(?!inter)(\w+ )*(arrival|arrived?|start(ed)?|begin|end(ed)?|depart(ure|ed)?|exit|"
    r"finish(ed)?|entry|enter|created|completion|completed|leave|date)( (time|date|at))?",
    "id": r"(\w+ )*(id|index|idx|no|nr|number)|unnamed( \d+)?|column 1|i|n|row|obs(ervation)?|"
    r"sample|customer|patient|entity|job|order|part|packet|item|",
    "group": r"(scenario|config(uration)?|design|policy|alternative|variant|experiment|setting|"
    r"treatment|resource|node|station)( (name|id|number|no))?",
    "text group": r"(system|model|case|module|metric|kpi|indicator|measure|statistic|variable|key)"
    r"( name)?",
    "parameter": rf"{SEED}|lambda|lam|mu|rho|load|c|k|s|(\w+ )*(rate|capacity|servers|limit|"
    r"param(eter)?|warm ?up|horizon|version)|(n|num|number of|mean) \w+|run length",
    "happening": r"(\w+ )*(event|status|state|action|activity|outcome|result|weekday|comment|note)"
    r"( (type|name))?",
    "iteration": r"iter(ation)?( (number|no|id))?",
    "running": r"(running|cumulative|cum|cumul|rolling|moving)( \w+)+|(\w+ )+so far",
}
_MOST_GROUPS = 200
_MOST_UNNAMED_GROUPS = 20
_NUMBERING = r"\b(id|index|idx)$"
_ROWS_PER_LABEL = 10
_ORDERLY = 0.3  # a lag-one correlation that shuffled rows do not have
_SAMPLE = 20_000
_IN_ORDER = 0.9  # share of steps that go one way, for a column to be a clock
_SHORTEST_RUN = 4  # rows between restarts, on average

Codes = NDArray[np.int64]


def is_named(column: Column, role: str) -> bool:
    return bool(re.fullmatch(_NAMES[role], words(column.name)))


def combined(columns: Sequence[Column], rows: int) -> Codes:
    """One code for each distinct combination of the columns' cells."""
    codes = np.zeros(rows, dtype=np.int64)
    for index, column in enumerate(columns):
        own = column.codes()
        codes = Column("", codes * (own.max() + 1.0) + own).codes() if index else own
    return codes


def infer(table: Table) -> Table:
    """Fill in the roles that neither the user nor the format gave."""
    roles = table.roles
    if len(table.columns) == 1:
        return replace(
            table, roles=replace(roles, by=roles.by or (), outputs=(table.columns[0].name,))
        )
    taken = {
        roles.time,
        roles.replication,
        *(roles.by or ()),
        *roles.also_by,
        *(roles.outputs or ()),
    }
    free = [column for column in table.columns if column.name not in taken]
    replication = roles.replication or _replication(free, len(table))
    free = [column for column in free if column.name != replication]
    ids = [column for column in free if _is_id(column)]
    runs = table[replication] if replication else None
    # With one row for each run, a time is that run's result and not a clock.
    one_each = runs is not None and runs.codes().max() + 1 == len(table)
    candidates = [c for c in free if c.numbers is not None and c not in ids and not one_each]
    clocks = _clocks(candidates, table, ids)
    rest = [column for column in free if column not in ids and column not in clocks]
    if not roles.outputs and not any(column.numbers is not None for column in rest):
        # Something has to be the output: a lone "time" beside an id is a duration.
        rest += [(clocks or ids).pop()] if clocks or ids else []
    time = roles.time or (clocks[0].name if clocks else None)
    order = table[time] if time else next((c for c in ids if c.numbers is not None), None)

    by = roles.by
    if by is None:
        by = (*roles.also_by, *(c.name for c in _groups(rest, runs, order, per_entity=bool(ids))))
    if runs is None and order is not None:
        parts = restarts(order.values, combined([table[name] for name in by], len(table)))
        if parts is not None:
            table, replication = table.adding(Column(RESTARTS, parts)), RESTARTS
    candidates = [
        c for c in rest if c.numbers is not None and c.name not in by and not _is_label(c)
    ]
    outputs = roles.outputs or tuple(
        c.name for c in [*filter(_is_output, candidates)] or candidates
    )
    per_entity = any(
        not re.fullmatch(r"(column|unnamed) \d|index|i|row|", words(c.name)) for c in ids
    )
    kind = roles.kind or (
        "observations" if per_entity and time and not is_named(table[time], "clock") else None
    )
    found = replace(roles, time=time, replication=replication, by=by, outputs=outputs, kind=kind)
    return replace(table, roles=found)


def _replication(columns: list[Column], rows: int) -> str | None:
    named = [column for column in columns if is_named(column, "replication")]
    # An iteration is a run if it covers many rows, and otherwise a step of the clock.
    named += [
        c for c in columns if is_named(c, "iteration") and c.codes().max() < rows / _ROWS_PER_LABEL
    ]
    labelled = [c for c in named if c.text is not None or not np.any(np.nan_to_num(c.values) % 1)]
    varying = [
        c
        for c in labelled
        if any(c.label(0) != c.label(r) for r in (rows // 2, rows - 1)) or c.codes().any()
    ]
    # A run's own number is a better label than its seed, or than where the titles repeat.
    varying.sort(key=lambda c: (c.name == PART, bool(re.fullmatch(SEED, words(c.name)))))
    return varying[0].name if varying else None


def _is_label(column: Column) -> bool:
    """A numbering of a few machines or scenarios, not of the rows."""
    numbering = column.text is None and re.search(_NUMBERING, words(column.name))
    return bool(numbering) and column.codes().max() < min(
        _MOST_UNNAMED_GROUPS, len(column) / _ROWS_PER_LABEL
    )


def _is_id(column: Column) -> bool:
    if is_named(column, "replication"):
        return True
    if column.text is not None:
        return bool(column.text.head(_SAMPLE).n_unique() > _MOST_GROUPS) or (
            is_named(column, "id") and not is_named(column, "group")
        )
    head = column.values[:_SAMPLE]
    head = head[np.isfinite(head)]
    if len(head) < 2 or np.any(head % 1) or is_named(column, "clock") or is_named(column, "group"):
        return False
    counts_up = np.mean(np.diff(head) == 1) > _IN_ORDER
    if re.search(_NUMBERING, words(column.name)):
        return not _is_label(column)
    if is_named(column, "id") and np.ptp(head) < _ROWS_PER_LABEL * len(column):  # not nanoseconds
        return bool(
            counts_up or len(np.unique(head)) == len(head) or np.mean(np.diff(head) > 0) > 0.75
        )
    return bool(counts_up and len(head) > _SHORTEST_RUN and suggested_kind(column.name) is None)


def _clocks(columns: list[Column], table: Table, ids: list[Column]) -> list[Column]:
    """Columns that tell the time, the best one to order rows by first."""
    ranked = []
    for column in columns:
        index = table.columns.index(column)
        head = column.values[:_SAMPLE]
        steps = np.diff(head[np.isfinite(head)])
        steps = steps[steps != 0]
        if not len(steps):
            continue
        rising = float(np.mean(steps > 0))
        ordered = max(rising, 1 - rising) >= _IN_ORDER or _climbs(head)
        if is_named(column, "clock") or is_named(column, "moment") or column.dated:
            if column.dated or ordered or rising > 0.75 or _is_shuffled_clock(column, columns, ids):
                arrival = bool(re.search("arriv|creat|ent", words(column.name)))
                ranked.append((not is_named(column, "clock"), not arrival, index, column))
        elif (
            len(steps) >= max(_SHORTEST_RUN, len(head) / 10)
            and (
                rising == 1
                or (index == 0 and restarts(head, np.zeros(len(head), np.int64)) is not None)
            )
            and (
                index == 0
                or (suggested_kind(column.name) is None and len(steps) > _MOST_UNNAMED_GROUPS)
            )
            and (
                table.headerless
                or suggested_kind(column.name) is None
                or "time" in words(column.name)
            )
        ):
            ranked.append((True, True, index + len(table.columns), column))
    return [column for *_, column in sorted(ranked, key=lambda entry: entry[:3])]


def _is_shuffled_clock(column: Column, columns: list[Column], ids: list[Column]) -> bool:
    """Sorting by a mere duration would hide drift, so the rows must have no order of their own."""

    def is_orderly(other: Column) -> bool:
        head = other.values[:_SAMPLE]
        centred = (
            head[np.isfinite(head)] - np.nanmedian(head) if np.isfinite(head).any() else head[:0]
        )
        signs = np.sign(centred)
        return bool(
            len(signs) > 1 and np.ptp(signs) == 2 and np.mean(signs[1:] * signs[:-1]) > _ORDERLY
        )

    others = (
        c
        for c in (*columns, *ids)
        if c is not column and c.numbers is not None and c.name != "column 1"
    )
    return _is_uniform(column.values) and not any(map(is_orderly, others))


def _climbs(values: Array) -> bool:
    """Arrival times logged on departure are a little out of order, but move in small steps."""
    finite = values[np.isfinite(values)]
    return bool(np.median(np.abs(np.diff(finite))) < np.ptp(finite) / 10) and _is_uniform(finite)


def _is_uniform(values: Array) -> bool:
    """Shuffled clock readings spread evenly over the run, which durations do not."""
    ordered = np.sort(thinned(values[np.isfinite(values)], _SAMPLE))
    if len(ordered) < _MOST_UNNAMED_GROUPS or ordered[0] == ordered[-1]:
        return False
    gap = np.abs((ordered - ordered[0]) / np.ptp(ordered) - np.linspace(0, 1, len(ordered))).max()
    return bool(gap < 0.06 + 1 / math.sqrt(len(ordered)))


def restarts(order: Array, groups: Codes) -> Array | None:
    """Run numbers, if the clock only ever falls in order to start again from the beginning."""
    falls = np.flatnonzero((order[1:] < order[:-1]) & (groups[1:] == groups[:-1])) + 1
    if not 0 < len(falls) <= len(order) / _SHORTEST_RUN:
        return None
    start = np.nanmin(order)
    firsts, lasts = order[np.append(0, falls)] - start, order[np.append(falls - 1, -1)] - start
    if np.any(firsts > lasts / 2) or np.any(firsts[1:] > lasts[:-1] / 2):
        return None
    return np.searchsorted(falls, np.arange(len(order)), side="right").astype(np.float64) + 1


def _groups(
    columns: list[Column], runs: Column | None, order: Column | None, *, per_entity: bool
) -> list[Column]:
    few = [c for c in columns if c.text is not None or _has_few_values(c.values)]
    coded = {column: codes for column in few if 0 < (codes := column.codes()).max() < _MOST_GROUPS}
    if not coded:
        return []
    rows = len(columns[0])
    stretches = _stretches(runs, order, rows)
    run_codes = None if runs is None else runs.codes()
    groups = []
    for column, codes in coded.items():
        changes = codes[1:] != codes[:-1]
        worded = (column.text is not None and 2 * codes.max() < rows) or _is_label(column)
        worded = worded and not is_named(column, "happening")
        if (
            is_named(column, "group")
            or (column.text is not None and is_named(column, "text group"))
            or (worded and not per_entity and codes.max() < _MOST_UNNAMED_GROUPS)
            or (stretches is not None and not np.any(changes & ~stretches))
            or (
                is_named(column, "parameter")
                and changes.sum() == codes.max() < rows / _SHORTEST_RUN
            )
            or (run_codes is not None and _is_crossed(run_codes, codes, column, order))
            or (
                _is_regular(codes)
                and ((order is None and runs is not None) or _shares_stamps(order, codes))
            )
        ):
            groups.append(column)
    return groups


def _is_regular(codes: Codes) -> bool:
    """Values that take turns in blocks of one length, as nested loops write them."""
    edges = np.flatnonzero(np.diff(codes, prepend=-1, append=-1))
    balanced = len(set(np.bincount(codes))) == 1 and len(codes) >= _SHORTEST_RUN * (codes.max() + 1)
    return bool(balanced and np.ptp(np.diff(edges)) == 0)


def _shares_stamps(order: Column | None, codes: Codes) -> bool:
    """Whether each time has one row for each value, as when machines are logged together."""
    if order is None or len(codes) % (width := int(codes.max()) + 1):
        return False
    return bool(
        (np.ptp(order.values.reshape(-1, width), axis=1) == 0).all() and codes[0] != codes[1]
    )


def _has_few_values(values: Array) -> bool:
    sample = thinned(values, _SAMPLE)
    return len(np.unique(sample)) <= min(_MOST_GROUPS, len(sample) / 2)


def _stretches(runs: Column | None, order: Column | None, rows: int) -> NDArray[np.bool_] | None:
    """Where a new run, or a new sweep of the runs, begins. A setting changes only there."""
    starts = np.zeros(rows - 1, dtype=bool)
    if order is not None and restarts(order.values, np.zeros(rows, np.int64)) is not None:
        starts |= order.values[1:] < order.values[:-1]
    if runs is not None:
        steps = np.diff(runs.codes())
        starts |= steps != 0 if np.mean(steps != 0) < 0.5 else steps < 0
    return starts if starts.any() else None


def _is_crossed(runs: Codes, codes: Codes, column: Column, order: Column | None) -> bool:
    """A table of results in which every run appears once under each value of the column."""
    if order is not None and is_named(order, "clock"):
        return False
    if is_named(column, "parameter"):
        return len(codes) >= 2 * (codes.max() + 1) and len(set(np.bincount(codes))) == 1
    pairs = runs * (codes.max() + 1) + codes
    crossed = len(np.unique(pairs)) == len(pairs) == (runs.max() + 1) * (codes.max() + 1)
    return bool(crossed and runs.any())


def _is_output(column: Column) -> bool:
    if is_named(column, "running") or column.dated:
        return False
    return not is_named(column, "parameter") or bool(
        np.fmin.reduce(column.values) < np.fmax.reduce(column.values)
    )
