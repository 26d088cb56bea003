"""Measures which columns are labels: those that, with the clock, identify a row.

A label is arranged too regularly to be an output. In a log it is constant within each run, or tells
apart the rows of one time. Among results it completes a grid, or comes in blocks or by turns.
"""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from advisor.errors import listed
from advisor.layout.draft import LABELS, Draft
from advisor.layout.order import early_rows, pace
from advisor.layout.partition import Partition
from advisor.layout.profile import Profile
from advisor.layout.restarts import ever_falls
from estimators.diagnostics import groups
from estimators.results import Indices
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.layout.names import TIMES, typed_in


def repeating_labels(draft: Draft) -> list[str]:
    """A number that counts on through all the rows is a key by itself, and shows no design."""
    return [name for name in draft.having(*LABELS) if 1 < draft.profiles[name].levels < draft.rows]


def candidates(draft: Draft, *, of_runs: bool = False) -> list[Profile]:
    """The columns whose values repeat, and that could still tell rows or runs apart."""
    free, known = draft.free() if of_runs else draft.varying(), repeating_labels(draft)
    # Something has to be the output.
    spare = of_runs or sum(not p.text for p in draft.free()) > 1 or bool(draft.having("output"))
    found = [
        p
        for p in free
        if p.repeats and (spare or p.text) and typed_in(p.digits, p.levels, p.named)
        if not draft.fix(known, p) or numbering_of(draft, p)
        if not _is_an_entitys_name(draft, p)
    ]
    return sorted(found, key=lambda p: not (p.is_range and p.distinct[0] in (0, 1)))


def _is_an_entitys_name(draft: Draft, profile: Profile) -> bool:
    """Each agent has a value of its own, such as its place."""
    ids = (n for n in draft.having("entity", "agent") if draft.profiles[n].levels == profile.levels)
    return profile.levels > T.FEW_LEVELS and any(draft.fix([name], profile) for name in ids)


def numbering_of(draft: Draft, profile: Profile) -> Profile | None:
    """A repeated numbering that fixes this column: a run's id fixes its setting in a long table,
    and a shared seed fixes the number of arrivals."""
    for name in draft.having("label", "run", "counter"):
        own = draft.profiles[name]
        if draft.sign(name) != "setting" and own.repeats and draft.fix([name], profile):
            return own
    return None


def is_paced(draft: Draft) -> bool:
    """Whether a clock orders the rows, so that a column may be balanced by following it."""
    if draft.having("clock"):
        return True
    counter = draft.first("counter", "entity")
    if counter is None or not counter.repeats:
        return False
    # A run's number repeats once for each measure of a long table, and that makes it no clock.
    words = draft.by(name for name in draft.having(*LABELS) if draft.profiles[name].text)
    long = draft.cells.sizes.max() > T.MOST_TALLIED
    return not ((words if long else draft.cells) * counter.partition).is_key


def follows_the_clock(draft: Draft, profile: Profile) -> bool:
    """It cannot if it changes on every row, while a wall clock moves in uneven steps."""
    clock = draft.first("clock")
    stamped = clock is not None and (clock.column.dated or clock.is_wall_clock)
    by_rows = stamped and len(profile.partition.starts) == draft.rows and pace(draft) != "even"
    return not by_rows and is_paced(draft)


def completions(
    draft: Draft, found: list[Profile], *, of_runs: bool = False
) -> Iterator[facts.Key]:
    """The fewest of these columns that, with the labels, give each row a combination of its own."""
    repeated = repeating_labels(draft)
    start, tried = draft.by(repeated), 0
    if start.is_key or draft.rows > T.LARGE_TABLE:
        return
    found = sorted(found, key=lambda profile: -profile.evenness)[: T.MOST_KEY_CANDIDATES]
    found = [profile for profile in found if not _is_worked_out(draft, profile, found)]
    for columns in (c for n in range(1, T.LONGEST_KEY + 1) for c in combinations(found, n)):
        room = math.prod(profile.levels for profile in columns)
        if start.sizes.max() <= room <= draft.rows / start.count / T.ROUGHLY_EVEN:
            tried += 1
            names = tuple(profile.name for profile in columns)
            if draft.by([*repeated, *names]).is_key:
                yield facts.Key(
                    names=names,
                    shown=listed(names),
                    fill=draft.rows / (start.count * room),
                    chance=min(1.0, tried * groups.chance_of_no_repeat(start.sizes, room)),
                    needed=of_runs or any(name in repeated for name in draft.run_labels()),
                )
                return


def _is_worked_out(draft: Draft, profile: Profile, found: list[Profile]) -> bool:
    """From several coarser columns, as a design's cost is. It would stand in for them all."""
    coarser = [p for p in found if p.levels < profile.levels and p.evenness >= T.NEARLY_EVEN]
    if len(coarser) < 2 or profile.text or profile.is_range or profile.named == "setting":
        return False
    names = [own.name for own in coarser]
    return 2 * draft.by(names).count <= draft.rows and draft.fix(names, profile)


def _a_few_moments(profile: Profile) -> bool:
    """Such as the hours at which a shift may start, or the lengths that a run may have."""
    most = T.FEWEST_TICKS - 1 if profile.named in ("moment", "arrival") else T.FEW_LEVELS
    return profile.levels <= most


def untimely(draft: Draft) -> list[Profile]:
    """The candidates that cannot be the clock. Beside one that is named so, few others can."""
    named = any(p.named == "clock" or p.column.dated for p in draft.profiles.values())
    counters, most = draft.those(facts.Counts), T.MOST_SETTINGS if named else T.FEWEST_UNNAMED_TICKS
    return [
        p
        for p in candidates(draft)
        if p.named == "parameter" or (p.levels < most and p.name not in counters)
        if not p.column.dated
        if p.named not in TIMES or (p.named == "tick" and named) or _a_few_moments(p)
    ]


def grids(draft: Draft, *, of_runs: bool = False) -> Iterator[facts.Grid]:
    """The largest set of columns whose combinations all occur equally often in each setting."""
    found = [
        p
        for p in candidates(draft, of_runs=of_runs)
        if p.levels <= T.SAMPLE / 2 and p.evenness == 1
    ]
    numberings = {profile: numbering_of(draft, profile) for profile in found}
    for numbering in dict.fromkeys(filter(None, numberings.values())):  # each number counts once
        own = [profile.name for profile in found if numberings[profile] is numbering]
        yield from grids(draft.at(numbering.partition.firsts, own), of_runs=True)
    joint = start = draft.settings
    names: list[str] = []
    for profile in (profile for profile in found if not numberings[profile]):
        finer = joint * profile.partition
        if finer.count > joint.count and finer.is_balanced:
            joint, names = finer, [*names, profile.name]
    if names:
        chance = groups.chance_of_balance(joint.sizes[: joint.count // start.count]) ** start.count
        yield facts.Grid(names=tuple(names), shown=listed(names), chance=chance)


def pattern(draft: Draft, profile: Profile, *, of_runs: bool = False) -> facts.Pattern:
    """How its values are arranged: down the rows, and in the order of any serial number."""
    keyed = of_runs and draft.by(repeating_labels(draft)).is_key
    paced, results = not of_runs and follows_the_clock(draft, profile), draft.is_keyed
    if numbering := numbering_of(draft, profile):  # each of its numbers counts once
        draft = draft.at(np.sort(numbering.partition.firsts), [numbering.name, profile.name])
        profile = draft.profiles[profile.name]
    own, counters = profile.partition, draft.those(facts.Counts)
    sequences = [np.repeat(own.codes, own.lengths)]
    for other in draft.profiles.values():
        serial = other.name in counters or draft.roles.get(other.name) in ("label", "entity")
        if serial and other.whole and not other.repeats and draft.rows <= T.LARGE_TABLE:
            sequences.append(sequences[0][np.argsort(other.column.values, kind="stable")])
    stretches = [np.flatnonzero(np.diff(codes, prepend=-1)) for codes in sequences]
    chance = groups.chance_of_order(own.sizes)
    blocked = any(len(starts) == own.count for starts in stretches)
    steps, many = np.diff(sequences[0]), 2 * own.count <= draft.rows
    return facts.Pattern(
        name=profile.name,
        named=profile.named,
        measured=profile.measured,
        text=profile.text,
        whole=profile.whole,
        digits=profile.digits,
        levels=profile.levels,
        rows=draft.rows,
        evenness=profile.evenness,
        even_chance=groups.chance_of_balance(own.sizes) if many else 1.0,
        turns_chance=chance if many and any(map(_takes_turns, sequences, stretches)) else 1.0,
        blocks_chance=chance if blocked and own.sizes.min() > 1 else 1.0,
        stepped=bool(np.all(steps >= 0) or np.all(steps <= 0)),
        serial=profile.evenly_spaced and own.is_key and own.count > 2,
        paced=paced,
        results=results,
        of_runs=of_runs,
        keyed=keyed,
        echoes=numbering is not None,
    )


def _takes_turns(codes: Indices, starts: Indices) -> bool:
    """The values follow each other in one order, each in stretches of like length."""
    turns, lengths, period = codes[starts], np.diff(starts, append=len(codes)), codes.max() + 1
    if len(turns) < period or np.any(turns[period:] != turns[:-period]):
        return False
    alike = lengths.min() >= max(T.SHORTEST_RUN, T.ROUGHLY_EVEN * lengths.max())
    repeated = np.all(lengths[period:] == lengths[:-period]) and len(turns) % period == 0
    return bool(alike or (repeated and (len(turns) > period or np.ptp(lengths) == 0)))


def best_crossing(draft: Draft) -> facts.Crossing | None:
    """The column that is spread most evenly over the repeats of a clock, an entity or a run."""
    labels, runs = draft.having(*LABELS, "agent"), draft.run_labels()
    clock, entity = draft.first("clock", "counter"), draft.first("entity")
    if any(draft.profiles[name].levels == draft.rows for name in draft.having("entity")):
        entity = None  # a person may make several trips, and each has its own id
    rulers = [(p, role, labels) for p, role in ((clock, "clock"), (entity, "entity")) if p]
    if not rulers and draft.cells.sizes.max() <= T.MOST_SETTINGS:
        others = [label for label in labels if label not in runs]
        rulers = [(p, "run", others) for name in runs if (p := draft.profiles[name]).repeats]
    found = [fact for ruler in rulers for fact in _crossings(draft, *ruler)]
    return min(found, key=lambda f: (round(f["dispersion"], 1), f["chance"]), default=None)


def _crossings(
    draft: Draft, ruler: Profile, role: str, within: list[str]
) -> Iterator[facts.Crossing]:
    """`within` are the labels within which the ruler ought to be unique."""
    if (draft.is_keyed and role != "run") or _only_rises(ruler, draft.by(within)):
        return
    ids = [draft.profiles[name] for name in draft.having("entity") if role == "clock"]
    found = candidates(draft) + [p for p in ids if p.named not in ("agent", "entity") and p.repeats]
    rows = early_rows(ruler)
    strata, marks = draft.by(within).at(rows), ruler.column.take(rows).codes()
    if not found or groups.dense(strata, marks).max() + 1 > T.MOSTLY_RISING * len(rows):
        return
    for profile in found:
        spread = groups.dispersion(marks, profile.names.take(rows).codes(), strata)
        yield facts.Crossing(
            name=profile.name,
            named=profile.named,
            ruler=ruler.name,
            ruler_role=role,
            dispersion=spread.ratio,
            chance=min(1.0, spread.p_value * len(found)),
        )


def _only_rises(ruler: Profile, cells: Partition) -> bool:
    if ruler.text:
        return False
    values = ruler.column.values
    head = values[: T.SAMPLE] if cells.order is None else values[cells.order[: T.SAMPLE]]
    moves = int(np.count_nonzero(head[1:] != head[:-1]))
    return moves >= T.MOSTLY_RISING * (len(head) - 1) and not ever_falls(values, cells)
