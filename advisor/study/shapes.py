"""Lets the settings of a study share their evidence on the shape of an output's results."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from advisor.series.output import Output
from estimators.diagnostics.normality import shared_skewness
from estimators.results import Array
from knowledge.analysis.facts import BothSigns, SharedShape
from knowledge.compat import Fact
from reports.record.options import Options


def shared_shapes(
    outputs: Sequence[Output], options: Options, *, alike: bool = False
) -> list[list[Fact]]:
    """For each output, what all its settings show together: its signs, and its results' shape.

    They are `alike` if they are all one figure, whatever their names.
    """
    keys = [() if alike else output.figure for output in outputs]
    samples: dict[tuple[str, ...], list[Array]] = defaultdict(list)
    signs: dict[tuple[str, ...], set[bool]] = defaultdict(set)
    for output, key in zip(outputs, keys, strict=True):
        results = _results(output, options)
        if len(results) > 2 and results.min() < results.max():
            samples[key].append(results)
        signs[key] |= {end > 0 for run in output.runs for end in (run.min(), run.max()) if end}
    shapes = {key: shared_skewness(own) for key, own in samples.items() if len(own) > 1}

    def known(key: tuple[str, ...]) -> Iterator[Fact]:
        if key in shapes:
            skewness, error = shapes[key]
            yield SharedShape(settings=len(samples[key]), skewness=skewness, error=error)
        if len(signs[key]) > 1:
            yield BothSigns()

    return [list(known(key)) for key in keys]


def _results(output: Output, options: Options) -> Array:
    if output.denominators is not None:
        return np.zeros(0)
    if output.per_run or (options.kind or output.kind) == "replications":
        return np.concatenate(output.runs)
    with np.errstate(over="ignore", invalid="ignore"):
        means = np.array([run.mean() for run in output.runs if options.horizon == "finite"])
    return means if np.isfinite(means).all() else np.zeros(0)
