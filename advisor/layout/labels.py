"""Measures how columns part the rows: their balance, their order, and where they change."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from advisor.errors import listed
from advisor.layout.draft import LABELS, Draft
from advisor.layout.order import falls_far
from advisor.layout.partition import Partition, changes
from advisor.layout.profile import SAMPLE, Profile
from advisor.readers.table import Column
from estimators.diagnostics.groups import (
    chance_of_balance,
    chance_of_order,
    dense,
)
from estimators.results import Indices
from knowledge import thresholds as T
from knowledge.layout import facts

_MOST_COUNTS = 10  # columns of whole numbers that are tried against each other


def possible_labels(draft: Draft) -> list[Profile]:
    """Numberings come first, so that an output which repeats with them is not taken for one."""
    free = draft.free()
    # Something has to be the output.
    spare = sum(not profile.text for profile in free) > 1 or bool(draft.having("output"))
    repeating = [profile for profile in free if profile.repeats and (spare or profile.text)]
    return sorted(repeating, key=lambda profile: profile.naming not in ("run", "numbers"))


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


def grids(draft: Draft) -> Iterator[facts.Grid]:
    """The largest set of columns whose combinations all occur equally often in each setting."""
    joint = start = draft.settings
    names: list[str] = []
    for profile in possible_labels(draft):
        if profile.rounded and profile.levels <= SAMPLE / 2 and profile.partition.is_balanced:
            finer = joint * profile.partition
            if finer.count > joint.count and finer.is_balanced and not _echoes(draft, profile):
                joint, names = finer, [*names, profile.name]
    if names:
        chance = chance_of_balance(joint.sizes[: joint.count // start.count]) ** start.count
        yield facts.Grid(names=tuple(names), shown=listed(names), chance=chance)


def _echoes(draft: Draft, profile: Profile) -> Partition | None:
    """A repeated numbering that fixes this column, as shared seeds fix the number of arrivals."""
    for name in draft.having("label", "run", "counter"):
        numbering = draft.profiles[name]
        if (
            name not in draft.added
            and numbering.naming in ("run", "numbers")
            and numbering.repeats
            and numbering.partition.determines(profile.partition)
        ):
            return numbering.partition
    return None


def partings(draft: Draft) -> Iterator[facts.Parting]:
    """One at a time, since each that is accepted changes the cells for the next."""
    starts = _RunStarts(draft)
    roles, candidates, paced = draft.roles, possible_labels(draft), is_paced(draft)
    while candidates:
        profile = candidates.pop(0)
        between_runs = starts.hold_every_change(profile.column)
        evenness, even_chance, pattern_chance, in_blocks = 0.0, 1.0, 1.0, False
        if not between_runs and (not paced or profile.named == "parameter") and profile.rounded:
            evenness, even_chance, pattern_chance, in_blocks = _regularity(draft, profile)
        rounded = profile.rounded or 2 * profile.levels <= starts.count
        yield facts.Parting(
            name=profile.name,
            named=profile.named,
            measured=profile.measured,
            text=profile.text,
            whole=profile.whole,
            levels=profile.levels,
            rows=draft.rows,
            evenness=evenness,
            even_chance=even_chance,
            pattern_chance=pattern_chance,
            in_blocks=in_blocks,
            between_runs=between_runs,
            redundant=between_runs and _shared(draft).determines(profile.partition),
            rounded=rounded,
            paced=paced,
            results=draft.has_results,
        )
        if draft.roles != roles:
            roles = draft.roles
            still = set(possible_labels(draft))
            candidates, paced = [each for each in candidates if each in still], is_paced(draft)


def _shared(draft: Draft) -> Partition:
    """By the labels that cannot be runs."""
    labels = (name for name in draft.having(*LABELS) if name not in draft.added)
    return draft.by(name for name in labels if draft.naming(name) in ("words", "setting"))


class _RunStarts:
    """The rows at which a cell begins, or a clock or counter starts again."""

    def __init__(self, draft: Draft) -> None:
        cells = draft.cells
        interleaved = len(cells.starts) * T.SHORTEST_RUN > draft.rows
        self.order = cells.order if interleaved and not draft.has_results else None
        self.starts: NDArray[np.bool_] = np.zeros(draft.rows, dtype=bool)
        self.starts[cells.offsets if interleaved else cells.starts] = True
        # Each agent starts the clock again, and that is no new run.
        rulers = [] if draft.having("agent") else ["clock", "counter", "entity", "index"]
        for profile in filter(None, map(draft.first, rulers)):
            values = profile.column.values
            falls = falls_far(values if self.order is None else values[self.order])
            if len(falls) * T.SHORTEST_RUN <= draft.rows:
                self.starts[falls] = True
        self.count = int(np.count_nonzero(self.starts))

    def hold_every_change(self, column: Column) -> bool:
        if not 1 < self.count <= len(self.starts) / T.SHORTEST_RUN:
            return False
        for rows in (SAMPLE, len(self.starts)):  # most columns fail within the first rows
            taken = column.take(slice(rows) if self.order is None else self.order[:rows])
            filled = np.flatnonzero(~taken.blanks())
            if len(filled) == len(taken):
                stray = changes(taken) & ~self.starts[1:rows]
            else:  # a lost cell must not hide a setting
                stray = changes(taken.take(filled)) & (np.diff(np.cumsum(self.starts)[filled]) == 0)
            if stray.any() or 2 * len(filled) < len(taken):
                return False
        return True


def _regularity(draft: Draft, profile: Profile) -> tuple[float, float, float, bool]:
    """Evenness, the chances of that and of its order, and whether each value has one block."""
    own = profile.partition
    if (numbering := _echoes(draft, profile)) is not None:
        sequences = [own.at(rows) for rows in (numbering.firsts, np.sort(numbering.firsts))]
    else:
        sequences = [np.repeat(own.codes, own.lengths)]
        for name in draft.having("label", "counter", "entity", "index") + [
            other.name for other in draft.free() if other.counts
        ]:
            other = draft.profiles[name]
            if other.whole and not other.repeats and draft.rows <= 10 * SAMPLE:
                sequences.append(sequences[0][np.argsort(other.column.values, kind="stable")])
    counts = np.bincount(sequences[0])
    if 2 * len(counts) > len(sequences[0]):
        return 0.0, 1.0, 1.0, False
    stretches = [np.flatnonzero(np.diff(codes, prepend=-1)) for codes in sequences]
    regular = any(map(_takes_turns, sequences, stretches))
    in_blocks = any(len(starts) == len(counts) for starts in stretches)
    return (
        float(counts.min() / counts.max()),
        chance_of_balance(counts),
        chance_of_order(counts) if regular else 1.0,
        in_blocks and chance_of_order(counts) <= T.PATTERN_CHANCE and counts.min() > 1,
    )


def _takes_turns(codes: Indices, starts: Indices) -> bool:
    """The values follow each other in one order, in stretches of like length."""
    turns, lengths, period = codes[starts], np.diff(starts, append=len(codes)), codes.max() + 1
    if len(turns) < period or np.any(turns[period:] != turns[:-period]):
        return False
    alike = lengths.min() >= max(T.SHORTEST_RUN, T.ROUGHLY_EVEN * lengths.max())
    return bool(alike or (np.ptp(lengths) == 0 and len(turns) % period == 0))


def wordings(draft: Draft) -> Iterator[facts.Wording]:
    counter, clock = draft.first("counter"), draft.first("clock")
    arrivals = bool(clock and clock.named in ("arrival", "moment"))
    for profile in draft.free():
        if profile.text or (profile.named == "id" and profile.whole):
            yield facts.Wording(
                name=profile.name,
                named=profile.named,
                levels=profile.levels,
                rows=draft.rows,
                results=draft.has_results,
                numbered=bool(counter and counter.named == "counter")
                or (arrivals and profile.named == "id"),
            )


def threads(draft: Draft) -> Iterator[facts.Threads]:
    """For each column of a few codes, the output that it makes most like a count."""
    if not draft.having("clock"):
        return
    given = [draft.profiles[name] for name in draft.having("output")]
    counts = [profile for profile in (*draft.free(), *given) if profile.whole][:_MOST_COUNTS]
    rows = np.arange(min(draft.rows, SAMPLE))
    cells = draft.cells.at(rows)

    def unit_share(output: Profile, groups: Indices) -> float:
        order = np.argsort(groups, kind="stable")
        steps = np.diff(output.column.values[order] / 2)[np.diff(groups[order]) == 0]
        return float(np.mean(np.abs(steps) == 0.5)) if len(steps) >= T.FEWEST_VALUES else 0.0

    for profile in counts:
        if profile not in given and profile.levels <= T.MOST_WORDS and len(counts) > 1:
            groups = dense(cells, profile.column.take(rows).codes())
            shares = {o: unit_share(o, groups) for o in counts if o is not profile}
            output = max(shares, key=lambda each: shares[each])
            overall = unit_share(output, cells)
            yield facts.Threads(
                name=profile.name, output=output.name, overall=overall, within=shares[output]
            )
