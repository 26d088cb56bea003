"""What can be measured of one column by itself."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from advisor.layout.partition import Partition
from advisor.readers.cells import MISSING
from advisor.readers.spelling import as_names
from advisor.readers.table import Column
from estimators.batching import thinned
from estimators.diagnostics.groups import distance_from_uniform, evenly_spaced
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.layout.names import hint, mentions_seed, names_a_run, place_in_a_count
from knowledge.vocabulary import SECONDS, suggested_kind

FAR = 99.0  # stands for a distance that cannot be measured
_NAMED_LABELS = ("run", "seed", "setting", "measure", "subject", "agent")


@dataclass(frozen=True, eq=False)
class Profile:
    column: Column
    titled: bool = True

    @property
    def name(self) -> str:
        return self.column.name

    @cached_property
    def named(self) -> str:
        """The hint in its name, or in labels such as "Run 3". A "run" called FIFO is a design."""
        if self.labels and all(map(names_a_run, self.labels)):
            return "run"
        hinted = hint(self.name) if self.titled else ""
        worded = self.text and not self.numbered and not all(map(place_in_a_count, self.labels))
        if hinted == "run" and worded and self.repeats:
            return "setting" if self.regularity >= T.HALF else ""
        return hinted

    @cached_property
    def measured(self) -> bool:
        return suggested_kind(self.name) is not None and self.named != "parameter"

    @property
    def text(self) -> bool:
        return self.column.text is not None

    @cached_property
    def sample(self) -> Array:
        """Finite values from all over the column, in order."""
        values = np.zeros(0) if self.text else thinned(self.column.values, T.SAMPLE)
        return values[np.isfinite(values)]

    @cached_property
    def distinct(self) -> Array:
        return np.unique(self.sample)

    @cached_property
    def _distinct_seen(self) -> int:
        text = self.column.text
        return len(self.distinct) if text is None else text.head(T.SAMPLE).drop_nulls().n_unique()

    @cached_property
    def names(self) -> Column:
        """Its cells as labels. Where they are few enough to be that, they are as written."""
        few = self._distinct_seen <= T.MOST_SETTINGS and not self.column.dated
        return as_names(self.column) if few else self.column

    @cached_property
    def partition(self) -> Partition:
        return Partition.of(self.names)

    @cached_property
    def levels(self) -> int:
        """Distinct values. In a long column that has very many, an estimate."""
        return max(self._filled_levels, 2 * self._is_a_switch)

    @property
    def _is_a_switch(self) -> bool:
        """One value in many rows and none in many others, as in "masks" and None."""
        if self._filled_levels > 1 or not (blank := self.column.blanks()).any():
            return False
        rows = min(np.count_nonzero(blank), np.count_nonzero(~blank))
        return bool(T.MOST_WORDS * rows >= len(blank) and rows >= min(2, len(blank) / 2))

    @cached_property
    def _filled_levels(self) -> int:
        found, seen, rows = self._distinct_seen, min(len(self.column), T.SAMPLE), len(self.column)
        if self.names.words:
            return len(self.names.words)
        if self.names.text is not None and 2 * found <= seen:
            return max(1, self.partition.count - self.names.text.has_nulls())
        if found <= 1 and not self.text:
            return 1 + bool(np.fmin.reduce(self.column.values) < np.fmax.reduce(self.column.values))
        return max(1, found if 2 * found <= seen else round(found / seen * rows))

    @property
    def repeats(self) -> bool:
        """Whether its values come twice or more, on average, as a label's do."""
        return 2 <= self.levels <= (len(self.column) + 1) / 2

    @cached_property
    def word_share(self) -> float:
        """Of a column of a few numbers, the share of rows that hold a word such as 1b instead."""
        if self.names is self.column or self.text or not self.names.words:
            return 0.0
        blank = self.column.take(slice(T.SAMPLE)).blanks()
        words = Counter(self.names.labels(np.flatnonzero(blank)))
        # One that stands alone is a remark or a spoilt cell, unless it has a number in it.
        own = (
            n
            for w, n in words.items()
            if w.lower() not in MISSING and (n > 1 or re.search(r"\d", w))
        )
        return sum(own) / len(blank)

    @cached_property
    def whole(self) -> bool:
        return len(self.sample) > 0 and not np.any(self.distinct % 1) and not self.column.dated

    @cached_property
    def is_range(self) -> bool:
        """Consecutive whole numbers."""
        if not self.whole:
            return False
        if len(self.column) > T.SAMPLE and self.distinct[-1] - self.distinct[0] < len(self.column):
            return bool(np.ptp(self.distinct) < 2 * self.levels or 4 * self.levels > T.SAMPLE)
        return bool(self.distinct[-1] == self.distinct[0] + len(self.distinct) - 1)

    @cached_property
    def evenly_spaced(self) -> bool:
        return evenly_spaced(np.diff(self.distinct / 2))

    @cached_property
    def is_wall_clock(self) -> bool:
        """Seconds or their thousandths since 1970: of this century, and within one year."""
        if len(self.distinct) < 2 or self.distinct[0] < T.EPOCH:
            return False
        seconds = self.distinct / 1000 ** math.floor(math.log(self.distinct[0] / T.EPOCH, 1000))
        rising = np.mean(self.sample[1:] >= self.sample[:-1]) >= T.IN_ORDER
        return bool(rising and seconds[-1] < T.CENTURY_END and np.ptp(seconds) < 366 * SECONDS["d"])

    @cached_property
    def stepping(self) -> float:
        """The share of rows that hold one more than the row above."""
        head = self.column.values[: T.SAMPLE] if self.whole else np.zeros(0)
        return float(np.mean(head[1:] == head[:-1] + 1)) if len(head) > T.SHORTEST_RUN else 0.0

    @cached_property
    def taper(self) -> float:
        """Of a range in which no higher number is the commoner, the median tally over the first."""
        if not self.is_range or self.levels < T.FEWEST_TICKS or self.stepping > T.IN_ORDER:
            return 0.0
        if 2 * np.median(self.sample - self.distinct[0]) < T.ROUGHLY_EVEN * np.ptp(self.distinct):
            return 0.0  # spares a long column the full count
        tally = self.partition.sizes[np.isfinite(self.column.values[self.partition.firsts])]
        return float(np.median(tally) / tally[0]) if np.all(np.diff(tally) <= 0) else 0.0

    @cached_property
    def digits(self) -> int:
        """The significant digits needed to type its values; none for words or for equal steps."""
        shown = self.distinct[: T.MOST_SETTINGS]
        geometric = len(shown) > 2 and shown[0] > 0 and evenly_spaced(np.diff(np.log(shown)))
        if self.text or self.whole or self.evenly_spaced or geometric:
            return 0
        mantissas = (f"{value:.11e}".partition("e")[0] for value in np.abs(shown).tolist())
        return max((len(own.rstrip("0")) - 1 for own in mantissas), default=0)

    @cached_property
    def size(self) -> float:
        """The largest of its whole numbers, unless most are round in decimal or in binary."""
        return unround_size(self.distinct) if self.whole and not self.measured else 0.0

    @cached_property
    def scatter(self) -> float:
        """√n times its distance from an even spread from zero, if each value is used alike."""
        values = self.distinct
        if self.size < T.SMALLEST_SEED or len(values) < T.SHORTEST_RUN or self.evenly_spaced:
            return FAR
        sizes = self.partition.sizes if self.repeats else None
        if sizes is not None and sizes.max() > 2 * np.median(sizes):
            return FAR
        if sizes is None and len(values) < T.IN_ORDER * len(self.sample):
            return FAR
        if np.abs(values).min() >= self.size / 2 or np.all(self.sample[1:] > self.sample[:-1]):
            return FAR
        return distance_from_uniform(np.append(values, min(0, values[0]))) * math.sqrt(len(values))

    @cached_property
    def slack(self) -> float:
        """If every row has a value of its own: how many steps they stray from an even ladder.

        That is 0 for a sweep, at most 1 in a Latin hypercube, and about √n by chance.
        """
        count, values = len(self.distinct), self.distinct / 2
        if count < max(3, len(self.column)):
            return FAR
        if self.evenly_spaced:
            return 0.0
        if not 1 - T.MOSTLY_RISING < np.mean(self.sample[1:] > self.sample[:-1]) < T.MOSTLY_RISING:
            return FAR
        steps = np.ptp(values) / np.linspace(count - 2, count, 41)[:, None]
        return min(
            FAR, float(np.ptp((values - values[0]) / steps - np.arange(count), axis=1).min())
        )

    @property
    def evenness(self) -> float:
        return self.partition.evenness

    @cached_property
    def regularity(self) -> float:
        """1 if its values come in equal numbers. Otherwise how far beyond chance each row follows
        from those above: by repeating one, by counting on, or by taking its turn."""
        if self.repeats and self.evenness == 1:
            return 1.0
        codes = self.names.take(slice(T.SAMPLE)).codes()
        chance = float(np.sum((np.bincount(codes) / len(codes)) ** 2))
        lags = (lag for lag in (1, int(codes.max()) + 1) if lag < len(codes))
        share = max([self.stepping, *(float(np.mean(codes[n:] == codes[:-n])) for n in lags)])
        return 1.0 if chance == 1 else (share - chance) / (1 - chance)

    @cached_property
    def labels(self) -> list[str]:
        """The first distinct words."""
        if (text := self.column.text) is None:
            return []
        return list(text.head(T.SAMPLE).drop_nulls().unique(maintain_order=True)[: T.MOST_SETTINGS])

    @cached_property
    def numbered(self) -> bool:
        """Text that differs only in its numbers, or that is a hash."""
        templates = {re.sub(r"\d+", "", label) for label in self.labels}
        hashes = (re.fullmatch(r"(?i)[0-9a-f-]{6,}", label) for label in self.labels)
        return self.text and (len(templates) == 1 or all(hashes))

    @property
    def has_traits(self) -> bool:
        """Whether its fact says anything. Matching a thousand blank ones would take seconds."""
        named = self.named or mentions_seed(self.name)
        counts = self.stepping > T.HALF or self.taper
        return bool(named or self.levels == 1 or counts or min(self.scatter, self.slack / 2) < 2)

    def fact(self, *, alone: bool, timed: bool) -> facts.Column:
        is_label = self.named in _NAMED_LABELS and (self.whole or self.repeats or self.text)
        return facts.Column(
            name=self.name,
            named=self.named,
            measured=self.measured,
            text=self.text,
            whole=self.whole,
            levels=self.levels,
            rows=len(self.column),
            zero=self.levels == 1 and not self.sample.any(),
            stepping=0.0 if alone else self.stepping,
            taper=0.0 if alone else self.taper,
            scatter=FAR if alone else self.scatter,
            slack=FAR if alone else self.slack,
            regularity=self.regularity if is_label else 0.0,
            evenness=self.evenness if is_label else 0.0,
            alone=alone,
            timed=timed,
        )


def unround_size(numbers: Array) -> float:
    rounded = np.mean((numbers % 100 == 0) | (numbers % 64 == 0))
    return float(np.abs(numbers).max()) if rounded < T.HALF else 0.0
