"""What can be measured of one column by itself."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from advisor.layout.partition import Partition
from advisor.readers.table import Column
from estimators.batching import thinned
from estimators.diagnostics.groups import distance_from_uniform
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.layout.names import RUN, hint, mentions_seed, only_gives_a_place
from knowledge.vocabulary import suggested_kind, words

SAMPLE = 20_000  # rows that stand for a longer column
MOST_OUTPUTS_TRIED = 12  # in any one test of a layout
_TYPED_DIGITS = 6  # people seldom type more significant digits than this
_DIGITS_IN_A_LONG_LIST = 2
EVEN_STEPS = 0.01  # relative; printed values are rounded
_SMALLEST_SEED = 100_000  # of the largest among them; generators are seeded from 2³¹ or so
_UNIFORM = 1.95  # the 0.1% point of √n times the Kolmogorov-Smirnov distance
_STRATIFIED = 2  # n times that distance in a Latin hypercube; chance gives about 0.9·√n
_FEWEST_STRATA = 20


def _in_equal_steps(rising: Array) -> bool:
    steps = np.diff(rising / 2)
    return bool(len(steps) and np.ptp(steps) <= EVEN_STEPS * steps.max())


@dataclass(frozen=True, eq=False)
class Profile:
    column: Column
    titled: bool = True

    @property
    def name(self) -> str:
        return self.column.name

    @cached_property
    def named(self) -> str:
        return hint(self.name) if self.titled else ""

    @cached_property
    def measured(self) -> bool:
        return suggested_kind(self.name) is not None and self.named != "parameter"

    @property
    def text(self) -> bool:
        return self.column.text is not None

    @cached_property
    def partition(self) -> Partition:
        return Partition.of(self.column)

    @cached_property
    def sample(self) -> Array:
        """Finite values from all over the column, in order."""
        values = np.zeros(0) if self.text else thinned(self.column.values, SAMPLE)
        return values[np.isfinite(values)]

    @cached_property
    def distinct(self) -> Array:
        return np.unique(self.sample)

    @cached_property
    def levels(self) -> int:
        """Distinct values. In a long column that has very many, an estimate."""
        column = self.column
        if column.text is not None:
            found, seen = column.text.head(SAMPLE).drop_nulls().n_unique(), min(len(column), SAMPLE)
            if 2 * found <= seen < len(column):
                return self.partition.count - (1 if column.text.has_nulls() else 0)
        else:
            found, seen = len(self.distinct), min(len(column), SAMPLE)
            if found <= 1:
                return 2 if np.fmin.reduce(column.values) < np.fmax.reduce(column.values) else 1
        return max(1, found if 2 * found <= seen else round(found / seen * len(column)))

    @property
    def repeats(self) -> bool:
        """Whether its values come twice or more, on average, as a label's do."""
        return 2 <= self.levels <= (len(self.column) + 1) / 2

    @cached_property
    def whole(self) -> bool:
        return len(self.sample) > 0 and not np.any(self.distinct % 1) and not self.column.dated

    @cached_property
    def is_range(self) -> bool:
        """Consecutive whole numbers."""
        if not self.whole:
            return False
        if len(self.column) > SAMPLE and self.distinct[-1] - self.distinct[0] < len(self.column):
            return bool(np.ptp(self.distinct) < 2 * self.levels or 4 * self.levels > SAMPLE)
        return bool(self.distinct[-1] == self.distinct[0] + len(self.distinct) - 1)

    @cached_property
    def counts(self) -> bool:
        """It goes up by one from row to row, or holds each number about equally often.

        Where runs differ in length, a higher number is never the commoner.
        """
        if not self.whole or self.levels < 2:
            return False
        head = self.column.values[:SAMPLE]
        if len(head) > T.SHORTEST_RUN and np.mean(head[1:] == head[:-1] + 1) > T.IN_ORDER:
            return not self.measured
        if not self.is_range or self.levels < T.FEWEST_TICKS:
            return False
        if 2 * np.median(self.sample - self.distinct[0]) < T.ROUGHLY_EVEN * np.ptp(self.distinct):
            return False  # spares a long column the full count
        own = self.partition
        tally = own.sizes[np.isfinite(self.column.values[own.firsts])]
        return bool(np.all(np.diff(tally) <= 0) and 2 * np.median(tally) >= tally[0])

    @cached_property
    def evenly_spaced(self) -> bool:
        return _in_equal_steps(self.distinct)

    @cached_property
    def rounded(self) -> bool:
        """Whether somebody might have typed these values, or stepped through them."""
        if self.text or self.whole or self.evenly_spaced or self.named == "parameter":
            return True
        shown = self.distinct[: T.MOST_SETTINGS]
        if len(shown) > 2 and shown[0] > 0 and _in_equal_steps(np.log(shown)):
            return True
        digits = _TYPED_DIGITS if len(shown) < T.FEWEST_TICKS else _DIGITS_IN_A_LONG_LIST
        return all(math.isclose(float(f"{x:.{digits}g}"), x, rel_tol=1e-12) for x in shown.tolist())

    @cached_property
    def like_seeds(self) -> bool:
        """Large whole numbers that are not round, in decimal or in binary."""
        large = self.whole and np.abs(self.distinct).max() >= _SMALLEST_SEED
        if not large or self.measured:
            return False
        return bool(np.mean((self.distinct % 100 == 0) | (self.distinct % 64 == 0)) < T.HALF)

    @cached_property
    def scattered(self) -> bool:
        """Spread evenly from near zero, as drawn seeds are; all different, or one to a run."""
        values = self.distinct
        if not self.like_seeds or len(values) < T.SHORTEST_RUN or self.evenly_spaced:
            return False
        own = self.partition if self.repeats else None
        if own is not None and own.sizes.max() > 2 * np.median(own.sizes):
            return False
        if own is None and len(values) < T.IN_ORDER * len(self.sample):
            return False
        rises = np.mean(self.sample[1:] > self.sample[:-1])
        spanned = np.append(values, min(0, values[0]))
        even = distance_from_uniform(spanned) * math.sqrt(len(values)) < _UNIFORM
        return bool(even and np.abs(values).min() < np.abs(values).max() / 2 and rises < 1)

    @cached_property
    def spread(self) -> str:
        count = len(self.distinct)
        if count < max(3, len(self.column)):
            return ""
        if self.evenly_spaced:
            return "even"
        shuffled = 1 - T.MOSTLY_RISING < np.mean(np.diff(self.sample) > 0) < T.MOSTLY_RISING
        close = distance_from_uniform(self.distinct) * count < _STRATIFIED * math.log10(count) / 2
        return "stratified" if count >= _FEWEST_STRATA and shuffled and close else ""

    @cached_property
    def labels(self) -> list[str]:
        """The first distinct words."""
        text = self.column.text
        if text is None:
            return []
        return list(
            text.head(SAMPLE).drop_nulls().unique(maintain_order=True).head(T.MOST_SETTINGS)
        )

    @cached_property
    def numbered(self) -> bool:
        """Text that differs only in its numbers, or that is a hash."""
        templates = {re.sub(r"\d+", "", label) for label in self.labels}
        hashes = (len(w) > 1 and only_gives_a_place(w.replace("-", "")) for w in self.labels)
        return self.text and (len(templates) == 1 or all(hashes))

    @cached_property
    def naming(self) -> str:
        """As a label: "run", "setting", "numbers" if it could number runs, or else "words"."""
        if self.named in ("run", "seed") or (self.named == "iteration" and self.whole):
            return "run"
        if self.text:
            if all(re.fullmatch(rf"({RUN}|r) ?\d+", words(label)) for label in self.labels):
                return "run"
            many = self.numbered and self.levels > T.MOST_WORDS and self.named == ""
            return "numbers" if many else "words"
        if self.named == "setting" and self.levels == len(self.column):
            return "numbers"
        if self.named in ("setting", "parameter", "id", "entity", "calendar", "tick"):
            return "setting"
        if self.like_seeds and not self.evenly_spaced:
            return "run"
        uneven = self.whole and not self.evenly_spaced and bool(np.any(self.distinct % 5))
        many = self.levels >= T.FEWEST_TICKS and (self.is_range or uneven)
        nearly = self.levels > T.FEW_LEVELS and self.levels >= T.NEARLY_EVEN * self.distinct[-1]
        from_start = self.whole and self.distinct[0] in (0, 1) and (self.is_range or nearly)
        return "numbers" if many or from_start else "words"

    @property
    def has_traits(self) -> bool:
        """Whether its fact says anything. Matching a thousand blank ones would take seconds."""
        named = self.named or mentions_seed(self.name)
        return bool(named or self.levels == 1 or self.counts or self.scattered or self.spread)

    def fact(self, *, alone: bool, timed: bool) -> facts.Column:
        return facts.Column(
            name=self.name,
            named=self.named,
            measured=self.measured,
            text=self.text,
            whole=self.whole,
            levels=self.levels,
            rows=len(self.column),
            zero=self.levels == 1 and not self.sample.any(),
            counts=not alone and self.counts,
            scattered=not alone and self.scattered,
            spread="" if alone else self.spread,
            alone=alone,
            timed=timed,
        )
