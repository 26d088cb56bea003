"""The levels and the rate that a log's arrival, start and end times imply."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from advisor.errors import InputError
from advisor.layout.partition import Partition, Rows, row_at
from advisor.readers.table import Piece, Table
from advisor.records.arguments import number
from advisor.series.formulas import evaluated
from estimators.levels import event_rate, number_present, time_integral
from estimators.results import Array
from estimators.shifts import Shifts, repeating_shifts, shifts
from knowledge import thresholds as T
from knowledge.layout.stays import NEEDS, allowed
from knowledge.omissions import OMISSIONS, Unseen
from knowledge.trace import Firing
from knowledge.vocabulary import SECONDS
from reports import shell
from reports.record.layout import Key
from reports.record.options import NONE, ReadOptions

_MOMENTS = ("arrival", "start", "end")
_ENDS_PER_SLICE = 2


def remark(table: Table, key: Key, options: ReadOptions) -> str:
    """What the log allows, or what was derived from which times."""
    if not key.stamps:
        return ""
    if options.derive:
        times = ",".join(stamp or NONE for stamp in key.stamps)
        names, counting = ", ".join(options.derive), ""
        if "throughput" in options.derive and table.roles.completed:
            counting = " Throughput counts completed services."
        elif "throughput" in options.derive and _some_gave_up(table, *key.stamps[1:]):
            counting = " Throughput counts those who left without starting."
        return f"Derived {names} with --stamps {shell.quoted(times)}.{counting}"
    names = ", ".join(allowed(*key.stamps))
    needing = " with --capacity" if names.endswith("utilisation") else ""
    return f"This log also allows --derive {names}{needing}."


def _some_gave_up(table: Table, start: str, end: str) -> bool:
    if not start:
        return False
    starts, ends = (evaluated(table, stamp).values for stamp in (start, end))
    return bool(np.any(np.isnan(starts) & np.isfinite(ends)))


class Derivation:
    def __init__(self, table: Table, key: Key, options: ReadOptions) -> None:
        stamps = dict(zip(_MOMENTS, key.stamps, strict=True))
        columns = {moment: evaluated(table, stamp) for moment, stamp in stamps.items() if stamp}
        self.measures, self.unit = options.derive, next(iter(columns.values())).unit
        self.dated = next(iter(columns.values())).dated
        self.times: dict[str, Array] = {}
        for moment, column in columns.items():
            same = column.unit not in SECONDS or self.unit not in SECONDS
            factor = 1.0 if same else SECONDS[column.unit or ""] / SECONDS[self.unit or ""]
            self.times[moment] = column.values * factor
        self.first = next(iter(self.times.values()))
        for times in self.times.values():  # a placeholder, such as 0 or -1, for "not yet"
            times[times < self.first - 1e-9 * np.abs(self.first)] = np.nan
        self.completed = table[table.roles.completed].values if table.roles.completed else None
        self.settings = Partition.by(table, key.settings)
        runs = Partition.by(table, (*key.settings, *key.runs))
        self.runs: dict[int, list[Rows]] = {}  # of each setting
        for setting, rows in zip(self.settings.at(runs.firsts).tolist(), runs, strict=True):
            self.runs.setdefault(setting, []).append(rows)
        self.capacity = _capacity(table, options.capacity)
        self.is_logged = table.has(options.capacity or "")
        self.unseen: list[float] = []
        self._shared: dict[int, Shifts | None] = {}

    def pieces(self, template: Piece, rows: Rows, where: Callable[[int], str]) -> Iterator[Piece]:
        run = {moment: times[rows] for moment, times in self.times.items()}
        first = self.first[rows]
        if not np.isfinite(first).any():
            return
        begin, last = float(np.nanmin(first)), float(np.nanmax(first))
        end = float(np.nanmax(np.concatenate(list(run.values()))))
        begin = 0.0 if 0 <= begin <= T.SAME_END * end and not self.dated else begin
        if end <= begin:
            return
        template = replace(template, kind="level", time_unit=template.time_unit or self.unit)
        for measure in self.measures:
            piece = replace(template, measure=measure, derived=True, loose_end=end - last)
            if measure == "throughput":
                done = slice(None) if self.completed is None else self.completed[rows] == 1
                yield self._throughput(piece, run["end"][done], begin, end)
                continue
            entering, leaving = (run[moment] for moment in NEEDS[measure])
            if "end" in run:  # one who gave up left the queue at the end
                leaving = np.where(np.isnan(leaving), run["end"], leaving)
            unlogged = _unlogged_time(run, end - begin)
            _require_late(entering, leaving, end, measure, where)
            inside = np.isfinite(entering)
            leaving = np.nan_to_num(leaving[inside], nan=np.inf)
            times, counts = number_present(entering[inside], leaving, begin, end)
            piece = replace(piece, values=counts, times=times, loose_end=end - last + unlogged)
            yield self._utilisation(piece, run, rows) if measure == "utilisation" else piece

    def _throughput(self, piece: Piece, ends: Array, begin: float, end: float) -> Piece:
        ends = ends[np.isfinite(ends)]
        width = (end - begin) * _ENDS_PER_SLICE / max(1, len(ends))
        times, rates = event_rate(ends, begin, end, width)
        if self.dated:
            return replace(piece, values=rates * SECONDS["h"], times=times, unit="per hour")
        unit = piece.time_unit and "per " + re.sub(r"(?<=\w{3})s$", "", piece.time_unit)
        return replace(piece, values=rates, times=times, unit=unit)

    def _utilisation(self, busy: Piece, run: dict[str, Array], rows: Rows) -> Piece:
        assert busy.times is not None
        logged = self.capacity[rows]
        if not np.isfinite(logged).any() or np.nanmin(logged) < 0:
            raise InputError("the capacity is missing or negative in some run. Correct it.")
        over = time_integral((busy.values > np.nanmax(logged)).astype(np.float64), busy.times)
        if over > T.OVER_CAPACITY * (busy.times[-1] - busy.times[0]):
            raise InputError(
                f"up to {busy.values.max():,.0f} entities are between their start and their end at "
                f"once, but the capacity is {np.nanmax(logged):,g}. Check --capacity, or name the "
                "start and end of service with --stamps."
            )
        if not self.is_logged:
            return replace(busy, values=busy.values / logged[0])
        (setting,) = self.settings.at(np.array([row_at(rows, 0)])).tolist()
        found = self._repeating(setting) or _likeliest(
            shifts(*_seen(logged, times))
            for times in run.values()
            if np.isfinite(times + logged).any()
        )
        changes, levels = found.between(busy.times[0], busy.times[-1])
        times = np.union1d(busy.times, changes)
        values = busy.values[np.searchsorted(busy.times, times, "right") - 1]
        capacity = levels[np.searchsorted(changes, times, "right")]
        self.unseen.append(found.unseen)
        return replace(busy, values=values, times=times, denominators=capacity)

    def _repeating(self, setting: int) -> Shifts | None:
        """The shifts that all of a setting's runs share. A constant capacity has none."""
        if setting not in self._shared:
            found = []
            for times in self.times.values():
                runs = [_seen(self.capacity[rows], times[rows]) for rows in self.runs[setting]]
                runs = [run for run in runs if len(run[0])]
                if any(np.ptp(values) for values, _ in runs):
                    found.append(repeating_shifts(runs))
            self._shared[setting] = _likeliest(filter(None, found)) if any(found) else None
        return self._shared[setting]

    def doubts(self) -> tuple[Firing, ...]:
        """About utilisation, once every piece has been made."""
        unseen = [Unseen(share=float(np.median(self.unseen)))] if self.unseen else []
        return tuple(OMISSIONS.consult(unseen).trace)


def _seen(values: Array, times: Array) -> tuple[Array, Array]:
    both = np.isfinite(values + times)
    return values[both], times[both]


def _likeliest(found: Iterable[Shifts]) -> Shifts:
    """The column may have been logged at any of an entity's times. The wrong ones blur it."""
    return min(found, key=lambda each: len(each.changes))


def _capacity(table: Table, given: str | None) -> Array:
    if given is None:
        return np.zeros(0)
    try:
        servers = None if table.has(given) else float(given)
    except ValueError:
        servers = None
    if servers is None:
        return table.numeric(given).values
    return np.full(len(table), number("capacity", servers, 0))


def _unlogged_time(run: dict[str, Array], duration: float) -> float:
    """A log with no unfinished entity may lack those who were still there at its end."""
    first, *_, last = run.values()
    stays = last - first
    if np.isnan(stays).any():
        latest = first >= np.nanquantile(first, 1 - T.SAME_END)
        if np.isnan(stays[latest]).mean() > 2 * np.isnan(stays[~latest]).mean():
            return 0.0
    longest = float(np.nanquantile(stays, T.LONG_STAY)) if np.isfinite(stays).any() else 0.0
    return min(longest, T.LONGEST_SHARED_WARMUP * duration)


def _require_late(
    entering: Array, leaving: Array, end: float, measure: str, where: Callable[[int], str]
) -> None:
    """One that never leaves is still there at the end, which is only credible if it came late."""
    stays = (leaving - entering)[np.isfinite(leaving - entering)]
    longest = T.OVERSTAY * float(stays.max(initial=0)) or np.inf
    lost = np.flatnonzero(np.isnan(leaving) & (end - entering > longest))
    if len(lost):
        raise InputError(
            f"{measure} cannot be derived: {len(lost):,} entities of one run never leave, though "
            f"they came long before its end (the first at {where(int(lost[0]))}). Log when those "
            "who gave up left, or keep the others with --where."
        )
