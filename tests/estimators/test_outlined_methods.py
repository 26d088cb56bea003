"""The methods that the papers only outline, each against a computation by hand."""

import math
from itertools import pairwise
from statistics import fmean, variance

import numpy as np
import pytest
from scipy import stats

from estimators.methods import METHODS, TEXTBOOK_METHODS
from estimators.results import NotApplicable
from tests.conftest import sample
from tests.estimators.by_hand import covariance, means_of, student, von_neumann_z

WAITS = sample("mm1", 6000, load=0.6)
X = WAITS[:600].tolist()


def figures(found):
    return pytest.approx((found.mean, found.variance, found.degrees_of_freedom))


@pytest.mark.parametrize("table", [TEXTBOOK_METHODS, METHODS])
@pytest.mark.parametrize(
    ("name", "settings", "weight", "freedom"),
    [
        ("autocovariance", {}, lambda k: 1 - k / 600, 600 / 51),
        ("lag-window", {}, lambda k: (1 + math.cos(math.pi * k / 25)) / 2, 64),
        ("lag-window", {"window": "bartlett"}, lambda k: 1 - k / 25, 72),
    ],
)
def test_a_sum_of_lags(table, name, settings, weight, freedom):
    total = covariance(X, 0) + 2 * sum(weight(k) * covariance(X, k) for k in range(1, 26))
    assert figures(table[name](np.array(X), lags=25, **settings)) == (
        fmean(X),
        total / 600,
        freedom,
    )


def test_the_autocovariance_sum_ends_before_a_pair_that_is_not_positive():
    pair = next(k for k in range(0, 300, 2) if covariance(X, k) + covariance(X, k + 1) <= 0)
    assert TEXTBOOK_METHODS["autocovariance"](np.array(X)).settings["lags"] == pair - 1


def test_a_sum_below_zero_gives_no_interval():
    with pytest.raises(NotApplicable, match="negative-variance"):
        TEXTBOOK_METHODS["autocovariance"](np.resize([0.0, 1.0], 40), lags=1)


@pytest.mark.parametrize(("least", "factor"), [(1, 1), (100, 1), (1, 5), (100, 50)])
def test_fishmans_batch_size(least, factor):
    sizes, limit = (least * 2**j for j in range(9)), stats.norm.ppf(0.9)
    size = next(m for m in sizes if von_neumann_z(means_of(WAITS, m)) <= limit)
    means = means_of(WAITS, size * max(f for f in range(1, factor + 1) if 6000 // (size * f) >= 10))
    found = TEXTBOOK_METHODS["fishman-batches"](WAITS, least_size=least, factor=factor)
    assert figures(found) == student(means)


def ratio_of(starts):
    sums, lengths = [sum(WAITS[a:b]) for a, b in pairwise(starts)], np.diff(starts)
    ratio = sum(sums) / sum(lengths)
    spread = variance([float(y - ratio * t) for y, t in zip(sums, lengths, strict=True)])
    return ratio, spread / fmean(lengths) ** 2 / len(sums), np.divide(sums, lengths)


@pytest.mark.parametrize("first", [5, 100])
def test_fishmans_groups_of_cycles(first):
    visits, size = np.flatnonzero(WAITS == 0), first
    while stats.shapiro((found := ratio_of(visits[::size]))[2]).pvalue < 0.1:
        size *= 2
    own = TEXTBOOK_METHODS["fishman-cycles"](WAITS, group_size=first)
    assert figures(own) == (*found[:2], len(found[2]) - 1)
    assert own.settings["group_size"] == size


def test_a_cycle_starts_at_each_entry_to_a_set_of_states():
    entries = [i for i in range(1, len(WAITS)) if WAITS[i] <= 0.5 < WAITS[i - 1]]
    found = TEXTBOOK_METHODS["regenerative"](WAITS, state=0, highest_state=0.5)
    assert (found.mean, found.variance) == pytest.approx(ratio_of(entries)[:2])


def test_asap2_adjusts_even_independent_means(rng):
    means = rng.normal(size=256)
    kept = means[2:] - means[2:].mean()
    phi = kept[1:] @ kept[:-1] / (kept @ kept)
    found = TEXTBOOK_METHODS["asap2"](np.repeat(means, 16), normality_level=0.001)
    assert found.variance == pytest.approx(kept.var() * (1 + phi) / (1 - phi) / 252)
    assert (found.settings["batches"], found.settings["passed"]) == (254, "normality")
