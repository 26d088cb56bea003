"""Measures a log of entities: how its subgroups are mixed, and which columns time each stay."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

import numpy as np

from advisor.layout.draft import LABELS, Draft
from advisor.layout.order import pace
from advisor.layout.profile import Profile
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.layout import facts
from knowledge.layout.names import TIMES, may_name_a_moment, names_a_place, part_of_stay
from knowledge.layout.stays import NEEDS
from knowledge.vocabulary import SECONDS
from reports.record.options import NONE, ReadOptions

Formulas = tuple[str, ...]  # for the arrival, the start and the end, or ""


def mixings(draft: Draft, names: Iterable[str]) -> Iterator[facts.Mixed]:
    """Only in a log of things that happen, with many rows for each value."""
    logged = draft.having("clock", "counter", "entity") or any(
        p.named in (*TIMES, "entity", "counter") or p.column.dated for p in draft.profiles.values()
    )
    logged = logged or bool(draft.having("run") and not draft.has_results)
    runs = draft.run_labels() or [n for n, p in draft.profiles.items() if p.named == "run"][:1]
    for profile in (draft.profiles[name] for name in names if name not in draft.added):
        if logged and 1 < profile.levels <= min(T.MOST_SETTINGS, draft.rows / T.FEWEST_VALUES):
            codes = profile.names.take(slice(T.SAMPLE)).codes()
            shuffled = 1 - float(np.sum((np.bincount(codes) / len(codes)) ** 2))
            stretch = int(np.median(np.diff(np.flatnonzero(np.diff(codes, prepend=-1, append=-1)))))
            lags = {min(len(codes) - 1, each * (int(codes.max()) + 1)) for each in (1, stretch)}
            repeated = max(float(np.mean(codes[lag:] == codes[:-lag])) for lag in lags)
            yield facts.Mixed(
                of_runs=bool(runs) and draft.fix(runs, profile),
                name=profile.name,
                named=profile.named,
                scenario=profile.named == "setting" and not names_a_place(profile.name),
                switching=float(np.mean(codes[1:] != codes[:-1])) / (shuffled or 1),
                regular=(repeated - 1 + shuffled) / (shuffled or 1),
            )


def stays(draft: Draft, options: ReadOptions) -> Iterator[Fact]:
    for measure in options.derive:
        yield facts.Wanted(measure=measure, needs=" and ".join(dict.fromkeys(NEEDS[measure])))
    found = [options.stamps] if options.stamps else list(_readings(draft))
    if found or options.derive:
        shown = [", ".join(each or NONE for each in reading) for reading in found]
        arrival, start, end = found[0] if found else ("", "", "")
        yield facts.Stays(
            readings=len(found),
            arrival=arrival,
            start=start,
            end=end,
            shown="".join(shown[:1]),
            choices=tuple(shown[: T.MOST_READINGS]),
        )


def _readings(draft: Draft) -> Iterator[Formulas]:
    """Every way in which the columns fit, by their names and by their order within a row."""
    clock = draft.first("clock")
    if clock is None or draft.is_keyed or draft.consultation.all(facts.Continued):
        return
    if chain := draft.table.roles.moments:
        yield from _from_moments(chain[0], list(chain[1:]), {})
        return
    roles = draft.roles
    numeric = [p for n, p in draft.profiles.items() if not p.text and roles.get(n) not in LABELS]
    named = [p for p in numeric if roles.get(p.name) in ("clock", "time") or _moment(p)]
    timed = [p for p in numeric if len(p.sample) and (p in named or is_shadow(p, clock))]
    earlier = [p for p in timed if _follows(clock, p)]
    earliest = max(earlier, key=lambda p: _lag(clock, p), default=clock)
    first = next((p for p in timed if p.named == "arrival"), earliest)
    later: list[Profile] = []
    for profile in sorted(timed, key=lambda p: _lag(p, first)):
        at_once = profile is not first and part_of_stay(profile.name) == "start"  # nobody waits
        if (_follows(profile, first) and all(_lag(profile, p) for p in later)) or (
            at_once and not later and not _gaps(profile, first).any()
        ):
            later.append(profile)
    durations = _durations([p for p in numeric if p is not first and p not in later], first)
    if first.named == "arrival" or len(later) > 1:
        yield from _from_moments(first.name, [p.name for p in later], durations)
    elif later and part_of_stay(first.name) == "start":
        yield from _from_two(first, later[0], durations)


def shadows(draft: Draft) -> Iterator[facts.Shadow]:
    clock = draft.first("clock")
    if clock is not None and not draft.is_keyed and pace(draft) != "even":
        free = (p for p in draft.varying() if not p.text and is_shadow(p, clock))
        yield from (facts.Shadow(name=profile.name, clock=clock.name) for profile in free)


def is_shadow(profile: Profile, clock: Profile) -> bool:
    """It is the clock plus or minus something of one sign: far smaller, unless it is named like
    a moment and moves with the clock."""
    if clock.evenly_spaced or not len(_gaps(profile, clock)):
        return False
    gaps, span = np.abs(_gaps(profile, clock)), np.ptp(clock.sample)
    if may_name_a_moment(profile.name) and _gaps(profile, clock).min() >= 0:
        return bool(gaps.min() < T.SOON * span and gaps.std() < profile.sample.std())
    follows = _follows(profile, clock) or _follows(clock, profile)
    return follows and bool(np.quantile(gaps, T.IN_ORDER) < T.SOON * span)


def _moment(profile: Profile) -> bool:
    return part_of_stay(profile.name) in ("start", "end")


def _gaps(later: Profile, earlier: Profile) -> Array:
    with np.errstate(invalid="ignore", over="ignore"):
        gaps: Array = later.column.values[: T.SAMPLE] - earlier.column.values[: T.SAMPLE]
    return gaps[np.isfinite(gaps)]


def _follows(later: Profile, earlier: Profile) -> bool:
    """Soon after, in nearly every row. An unfinished stay may have a placeholder."""
    gaps = _gaps(later, earlier)
    if not len(gaps) or not len(earlier.sample) or np.mean(gaps >= 0) < T.IN_ORDER:
        return False
    return bool(gaps.max() > 0 and np.median(gaps) < T.HALF * np.ptp(earlier.sample))


def _lag(later: Profile, earlier: Profile) -> float:
    gaps = _gaps(later, earlier)
    return float(gaps[gaps >= 0].mean()) if (gaps >= 0).any() else 0.0


def _durations(profiles: Sequence[Profile], clock: Profile) -> dict[str, Profile]:
    """The one column for each part of a stay, where there is just one and its unit is known."""
    usable = [p for p in profiles if not clock.column.dated or p.column.time_unit in SECONDS]
    parts = {
        part: [p for p in usable if part_of_stay(p.name) == part]
        for part in ("wait", "service", "stay")
    }
    return {part: found[0] for part, found in parts.items() if len(found) == 1}


def _from_moments(
    arrival: str, later: list[str], durations: dict[str, Profile]
) -> Iterator[Formulas]:
    def joined(base: str, mark: str, part: str) -> str:
        return f"{base}{mark}{durations[part].name}" if base and part in durations else ""

    if len(later) > 1:
        yield from ((arrival, start, end) for start, end in combinations(later, 2))
        return
    part = part_of_stay(later[0].rpartition(" to ")[2]) if later else ""
    if later and part != "start":
        yield arrival, joined(arrival, "+", "wait") or joined(later[0], "-", "service"), later[0]
    if part != "end":
        start = later[0] if later else joined(arrival, "+", "wait")
        end = joined(arrival, "+", "stay") or joined(start, "+", "service")
        if start or end:
            yield arrival, start, end


def _from_two(start: Profile, end: Profile, durations: dict[str, Profile]) -> Iterator[Formulas]:
    """A "start" may be the arrival, or the start of service. A service time tells which."""
    wait, service = durations.get("wait"), durations.get("service")
    served = None
    if service is not None and len(service.sample):
        served = _lag(end, start) <= float(service.sample.mean()) * (1 + T.STAY_ROUNDING)
    if served is not True:
        yield start.name, f"{end.name}-{service.name}" if service else "", end.name
    if served is not False:
        yield f"{start.name}-{wait.name}" if wait else "", start.name, end.name
