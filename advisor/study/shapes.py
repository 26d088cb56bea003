"""Lets the settings of a study share their evidence on the shape of an output's results."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from advisor.records.options import Options
from advisor.series.output import Output
from estimators.diagnostics.normality import shared_skewness
from estimators.results import Array
from knowledge.analysis.facts import SharedShape
from knowledge.compat import Fact


def shared_shapes(outputs: Sequence[Output], options: Options) -> list[list[Fact]]:
    """For each output, what all its settings show together, if it has a result for each run."""
    samples: dict[tuple[str, str], list[Array]] = defaultdict(list)
    for output in outputs:
        results = _results(output, options)
        if len(results) > 2 and results.min() < results.max():
            samples[output.measure, output.quantity].append(results)
    shapes = {key: shared_skewness(own) for key, own in samples.items() if len(own) > 1}

    def known(key: tuple[str, str]) -> list[Fact]:
        skewness, error = shapes[key]
        return [SharedShape(settings=len(samples[key]), skewness=skewness, error=error)]

    keys = ((output.measure, output.quantity) for output in outputs)
    return [known(key) if key in shapes else [] for key in keys]


def _results(output: Output, options: Options) -> Array:
    if output.denominators is not None:
        return np.zeros(0)
    if (options.kind or output.kind) == "replications":
        return np.concatenate(output.runs)
    with np.errstate(over="ignore"):
        means = np.array([run.mean() for run in output.runs if options.horizon == "finite"])
    return means if np.isfinite(means).all() else np.zeros(0)
