"""What is measured of independent runs' results, for many settings in one array."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.diagnostics.autocorrelation import von_neumann_scores
from estimators.diagnostics.normality import skewnesses
from estimators.diagnostics.unlike_runs import Minority, minorities
from estimators.results import Array

_AT_ONCE = 1 << 18  # values, which bounds the memory


@dataclass(frozen=True)
class Summary:
    skewness: float
    variation: float  # s/x̄ if all have one sign, and else zero
    succession: float  # the p-value of von Neumann's test, in the order given
    minority: Minority
    are_whole: bool  # each is 0 or a whole number above it


def summaries(samples: Iterable[Array]) -> dict[bytes, Summary]:
    """By each sample's bytes. Those of one size are measured together."""
    by_size: dict[int, list[Array]] = defaultdict(list)
    for sample in samples:
        by_size[len(sample)].append(sample)
    found: dict[bytes, Summary] = {}
    for size, own in by_size.items():
        most = max(1, _AT_ONCE // size)
        for start in range(0, len(own), most):
            rows = np.array(own[start : start + most])
            found.update(zip(map(np.ndarray.tobytes, rows), _of_rows(rows), strict=True))
    return found


def summary(sample: Array) -> Summary:
    return _of_rows(sample[None, :])[0]


def _of_rows(rows: Array) -> list[Summary]:
    count = rows.shape[1]
    scores = von_neumann_scores(rows) if count > 2 else np.zeros(len(rows))
    are_whole = (rows.min(axis=1) >= 0) & ~np.any(rows % 1, axis=1)
    return list(
        map(
            Summary,
            skewnesses(rows).tolist(),
            variations(rows).tolist(),
            special.ndtr(-scores).tolist(),
            minorities(rows, floored=True),
            are_whole.tolist(),
        )
    )


def variations(rows: Array) -> Array:
    """Along the last axis: s/x̄ where all have one sign, and else zero."""
    means = rows.mean(axis=-1)
    one_sign = ((rows.min(axis=-1) >= 0) | (rows.max(axis=-1) <= 0)) & (means != 0)
    deviations = rows.std(axis=-1, ddof=min(1, rows.shape[-1] - 1))
    return np.where(one_sign, deviations / np.where(one_sign, means, 1), 0.0)
