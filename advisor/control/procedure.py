"""A sequential procedure from the papers, as steps that ask for values until they are content."""

from collections.abc import Generator, Mapping
from typing import Any

import numpy as np

from advisor.control.progress import shortfall_of
from estimators.batching import batch_means
from estimators.intervals import t_interval
from estimators.results import Array, Estimate
from reports.record.options import Options

# A step yields how many observations it wants in all, and is sent those that have come since.
Steps = Generator[int, Array, None]
Taking = Generator[int, Array, Array]

MOST_HELD = 2**23  # values that are in memory at once, whatever the limit of the run
_LARGEST_PIECE = 2**20  # values asked for at once


class Procedure:
    """Feed it the values up to `wanted`, again and again, until it has an `ending`.

    That is "satisfied", or "no-end" when it never came to a `cut`.
    """

    truncation = "manual"  # the rule that gives its cut

    def __init__(self, options: Options, limit: int, settings: Mapping[str, Any]) -> None:
        self.options, self.limit, self.settings = options, limit, settings
        self.cut: int | None = None
        self.cut_settings: dict[str, int] = {}
        self.method: str | None = None
        self.estimate: Estimate | None = None
        self.ending: str | None = None
        self._seen, self._waiting = 0, np.zeros(0)
        self._steps = self._all_steps()
        self.wanted = next(self._steps)

    def _all_steps(self) -> Steps:
        raise NotImplementedError

    def feed(self, values: Array) -> None:
        try:
            self.wanted = self._steps.send(values)
        except StopIteration:
            self.ending = "no-end" if self.cut is None else "satisfied"

    def _collect(self, total: int) -> Steps:
        while self._seen < total:
            fresh = yield total
            self._seen += len(fresh)
            self._waiting = np.concatenate((self._waiting, fresh))

    def _next_means(self, count: int, size: int) -> Taking:
        """The means of the next batches, which are then forgotten."""
        parts = []
        while count:
            taken = min(count, max(1, _LARGEST_PIECE // size))
            yield from self._collect(self._seen - len(self._waiting) + taken * size)
            parts.append(batch_means(self._waiting[: taken * size], size))
            self._waiting, count = self._waiting[taken * size :], count - taken
        return np.concatenate(parts)

    def _shortfall(self, estimate: Estimate) -> float:
        options = self.options
        width = t_interval(estimate, options.confidence).half_width
        return shortfall_of(width, estimate.mean, options.precision, options.absolute_precision)
