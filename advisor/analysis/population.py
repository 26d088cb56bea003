"""The values of which a quantile or a share is taken, and how much each counts."""

from collections.abc import Callable, Iterator

import numpy as np

from advisor.series.output import Output
from estimators.results import Array, Indices


class Population:
    """Of an output as it was kept. Behind a mean over agents stand the agents themselves."""

    def __init__(self, kept: Output, kind: str) -> None:
        self.kept, self.kind = kept, kind
        self._runs = list(self._individuals())

    def _individuals(self) -> Iterator[tuple[Array, Indices | None]]:
        """For each run, its values, and how many stand behind each of its points."""
        if not self.kept.members:
            yield from ((run, None) for run in self.kept.runs)
        for place, own in enumerate(self.kept.members):
            if own.times is None or self.kept.times is None:
                yield own.values, own.sizes
                continue
            points = np.searchsorted(own.times, self.kept.times[place], "right") - 1
            sizes, starts = own.sizes[points], (np.cumsum(own.sizes) - own.sizes)[points]
            shifts = np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
            yield own.values[np.arange(sizes.sum()) + shifts], sizes

    def mapped(self, change: Callable[[Array], Array]) -> tuple[Array, ...]:
        """At each point: its changed value, or the mean of those of its agents."""
        changed = ((change(values), sizes) for values, sizes in self._runs)
        return tuple(
            own if sizes is None else np.add.reduceat(own, np.cumsum(sizes) - sizes) / sizes
            for own, sizes in changed
        )

    def weighted(self, *, by_runs: bool) -> tuple[Array, Array | None]:
        """Those that count at all, with no weights if they count alike."""
        values, times = np.concatenate([own for own, _ in self._runs]), self.kept.times
        level = self.kind == "level" and any(own[-1] > own[0] for own in times or ())
        by_runs = by_runs and self.kind != "replications"
        if not (level or by_runs or self.kept.members):
            return values, None
        parts = []
        for place, (run, (_, sizes)) in enumerate(zip(self.kept.runs, self._runs, strict=True)):
            own = (
                np.diff(times[place], append=times[place][-1])
                if level and times
                else np.ones(len(run))
            )
            own = own / (own.sum() or 1) if by_runs else own
            parts.append(own if sizes is None else np.repeat(own / sizes, sizes))
        weights = np.concatenate(parts)
        return values[weights > 0], weights[weights > 0]
