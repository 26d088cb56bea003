"""Interval methods: each takes a stationary series and estimates the variance of its mean.

`TEXTBOOK_METHODS` are as the papers give them. `METHODS` depart from that where it was measured to
help; docs/papers.md has the figures.
"""

from collections.abc import Callable
from functools import partial

from estimators.methods.asap import asap, asap2
from estimators.methods.autoregressive import autoregressive, fishman_autoregressive
from estimators.methods.batch_means import nonoverlapping_batch_means
from estimators.methods.fishman import fishman_batches, fishman_cycles
from estimators.methods.labatch import abatch, lbatch
from estimators.methods.lag_sums import autocovariance, lag_window
from estimators.methods.overlapping import overlapping_batch_means
from estimators.methods.regenerative import regenerative
from estimators.methods.replications import deleted_replications, replications
from estimators.methods.spectral import spectral
from estimators.methods.standardized import standardized_time_series
from estimators.methods.uncorrelated import uncorrelated_sampling
from estimators.results import Estimate

TEXTBOOK_METHODS: dict[str, Callable[..., Estimate]] = {
    "replications": deleted_replications,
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
    "asap2": asap2,
    "autocovariance": autocovariance,
    "lag-window": lag_window,
    "fishman-batches": fishman_batches,
    "fishman-cycles": fishman_cycles,
}
METHODS: dict[str, Callable[..., Estimate]] = {
    **TEXTBOOK_METHODS,
    "replications": replications,
    "batch-means": partial(nonoverlapping_batch_means, leftover="counted"),
    "regenerative": partial(regenerative, estimator="jackknife", multiplier="t"),
    "spectral": partial(spectral, batch_size=None),
    "autoregressive": autoregressive,
    "standardized-time-series": partial(standardized_time_series, combined=True),
    "lbatch": partial(lbatch, leftover="counted"),
    "abatch": partial(abatch, leftover="counted"),
    "asap": partial(asap, leftover="counted"),
    "asap2": partial(asap2, leftover="counted"),
    "autocovariance": partial(autocovariance, batch_size=None),
    "lag-window": partial(lag_window, batch_size=None),
    "fishman-batches": partial(fishman_batches, leftover="counted"),
}
