"""Interval methods: each takes a stationary series and estimates the variance of its mean.

`TEXTBOOK_METHODS` are as the papers give them. `METHODS` depart from that where it was measured to
help; docs/papers.md has the figures.
"""

from collections.abc import Callable
from functools import partial

from estimators.methods.asap import asap
from estimators.methods.autoregressive import autoregressive, fishman_autoregressive
from estimators.methods.batch_means import nonoverlapping_batch_means
from estimators.methods.labatch import abatch, lbatch
from estimators.methods.overlapping import overlapping_batch_means
from estimators.methods.regenerative import regenerative
from estimators.methods.replications import replications
from estimators.methods.spectral import spectral
from estimators.methods.standardized import standardized_time_series
from estimators.methods.uncorrelated import uncorrelated_sampling
from estimators.results import Estimate

TEXTBOOK_METHODS: dict[str, Callable[..., Estimate]] = {
    "replications": replications,
    "batch-means": nonoverlapping_batch_means,
    "overlapping-batch-means": overlapping_batch_means,
    "uncorrelated-sampling": uncorrelated_sampling,
    "regenerative": regenerative,
    "spectral": spectral,
    "autoregressive": fishman_autoregressive,
    "standardized-time-series": standardized_time_series,
    "lbatch": lbatch,
    "abatch": abatch,
    "asap": asap,
}
METHODS: dict[str, Callable[..., Estimate]] = {
    **TEXTBOOK_METHODS,
    "batch-means": partial(nonoverlapping_batch_means, leftover="counted"),
    "regenerative": partial(regenerative, estimator="jackknife", multiplier="t"),
    "spectral": partial(spectral, batch_size=None),
    "autoregressive": autoregressive,
    "standardized-time-series": partial(standardized_time_series, combined=True),
    "lbatch": partial(lbatch, leftover="counted"),
    "abatch": partial(abatch, leftover="counted"),
    "asap": partial(asap, leftover="counted"),
}
