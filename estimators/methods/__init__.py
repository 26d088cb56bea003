"""Interval methods: each takes a stationary series and estimates the variance of its mean."""

from collections.abc import Callable

from estimators.methods.asap import asap
from estimators.methods.autoregressive import autoregressive
from estimators.methods.batch_means import nonoverlapping_batch_means
from estimators.methods.labatch import abatch, lbatch
from estimators.methods.overlapping import overlapping_batch_means
from estimators.methods.regenerative import regenerative
from estimators.methods.replications import replications
from estimators.methods.spectral import spectral
from estimators.methods.standardized import standardized_time_series
from estimators.methods.uncorrelated import uncorrelated_sampling
from estimators.results import Estimate

METHODS: dict[str, Callable[..., Estimate]] = {
    "replications": replications,
    "batch-means": nonoverlapping_batch_means,
    "overlapping-batch-means": overlapping_batch_means,
    "uncorrelated-sampling": uncorrelated_sampling,
    "regenerative": regenerative,
    "spectral": spectral,
    "autoregressive": autoregressive,
    "standardized-time-series": standardized_time_series,
    "lbatch": lbatch,
    "abatch": abatch,
    "asap": asap,
}
