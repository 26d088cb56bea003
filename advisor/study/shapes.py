"""Measures the settings of a study together, and lets them share their evidence on shape."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from advisor.analysis.api import Analysed, analysed
from advisor.analysis.series import is_in_safe_range
from advisor.series.output import Output
from estimators.diagnostics.normality import shared_skewness
from estimators.diagnostics.summary import summaries
from estimators.results import Array
from knowledge.analysis.facts import BothSigns, SharedShape
from knowledge.compat import Fact
from reports.record.options import Options


class Together:
    """What all the settings of each output show: its signs, and its results' shape.

    They are `alike` if they are all one figure, whatever their names.
    """

    def __init__(self, outputs: Sequence[Output], options: Options, *, alike: bool = False) -> None:
        results = {output: _results(output, options) for output in outputs}
        figures: dict[tuple[str, ...], list[Output]] = defaultdict(list)
        for output in outputs:
            figures[() if alike else output.figure].append(output)
        self._known: dict[Output, Sequence[Fact]] = {}
        for own in figures.values():
            self._known |= dict.fromkeys(own, tuple(_shared(own, [results[one] for one in own])))
        safe = (own for output, own in results.items() if len(own) and is_in_safe_range(output))
        self._summaries = summaries(safe)

    def analysed(self, output: Output, options: Options) -> Analysed:
        return analysed(output, options, self._known[output], summaries=self._summaries)


def _shared(outputs: Sequence[Output], results: Sequence[Array]) -> Iterator[Fact]:
    samples = [own for own in results if len(own) > 2 and (own != own[0]).any()]
    if len(samples) > 1:
        skewness, error = shared_skewness(samples)
        yield SharedShape(settings=len(samples), skewness=skewness, error=error)
    lows, highs = zip(*(output.extremes for output in outputs), strict=True)
    if min(lows) < 0 < max(highs):
        yield BothSigns()


def _results(output: Output, options: Options) -> Array:
    if output.denominators is not None:
        return np.zeros(0)
    if output.per_run or (options.kind or output.kind) == "replications":
        return np.concatenate(output.runs)
    with np.errstate(over="ignore", invalid="ignore"):
        means = np.array([run.mean() for run in output.runs if options.horizon == "finite"])
    return means if np.isfinite(means).all() else np.zeros(0)
