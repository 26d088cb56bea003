import math

import numpy as np
import pytest
from scipy import stats

from advisor.models import build
from estimators.intervals import arms, t_interval
from estimators.methods import METHODS
from estimators.methods.replications import pooled, pooled_variance, replications
from estimators.results import Estimate, NotApplicable
from tests.conftest import sample

SIX = np.array([1.0, 3, 2, 6, 4, 8])
VARIANTS = [
    *((name, {}) for name in METHODS if name not in ("replications", "uncorrelated-sampling")),
    ("batch-means", {"sizing": "square-root"}),
    ("batch-means", {"sizing": "search"}),
    ("regenerative", {"estimator": "classical"}),
    ("standardized-time-series", {"combined": False}),
    ("standardized-time-series", {"estimator": "maximum"}),
    ("standardized-time-series", {"estimator": "maximum", "combined": False}),
]


def test_goldsmans_replications():
    found = replications(np.array([3.2, 4.3, 5.1, 4.2, 4.6]))
    interval = t_interval(found, 0.95)
    assert (found.mean, found.variance * 5) == pytest.approx((4.28, 0.487))
    assert (round(interval.low, 2), round(interval.high, 2)) == (3.41, 5.15)


def test_longer_runs_weigh_more():
    found = replications(np.array([2.0, 6.0]), np.array([3.0, 1.0]))
    assert (found.mean, found.variance) == pytest.approx((3, 0.75 * 1 + 0.25 * 9))


@pytest.mark.slow
def test_very_unequal_runs_keep_their_coverage(rng):
    lengths = np.array([10_000.0, 100, 100])
    found = [replications(rng.normal(0, lengths**-0.5), lengths) for _ in range(3000)]
    assert np.mean([0 in t_interval(f, 0.95) for f in found]) == pytest.approx(0.95, abs=0.012)


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("batch-means", {"batches": 3}, (4, 4 / 3, 2)),  # batch means 2, 4, 6
        ("batch-means", {"sizing": "square-root"}, (4, 4 / 3, 2)),
        ("overlapping-batch-means", {"batches": 3}, (4, 11.25 / 5 / 2, 3)),  # 2, 2.5, 4, 5, 6
        ("uncorrelated-sampling", {"spacing": 2}, (7 / 3, 7 / 9, 2)),  # 1, 2, 4
        ("standardized-time-series", {"batches": 2, "combined": False}, (4, 12 * 5 / 8 / 36, 2)),
        ("standardized-time-series", {"batches": 2}, (4, (2.5 + 24) / 3 / 6, 3)),
        (
            "standardized-time-series",
            {"batches": 2, "estimator": "maximum", "combined": False},
            (4, (1.5 + 6) / 36, 6),
        ),
    ],
)
def test_by_hand(name, settings, expected):
    found = METHODS[name](SIX, **settings)
    assert (found.mean, found.variance, found.degrees_of_freedom) == pytest.approx(expected)


def test_regenerative_by_hand():
    values = np.array([0.0, 2, 4, 0, 0, 6, 0, 9])  # sums 6, 0, 6 over lengths 3, 1, 2
    classical = METHODS["regenerative"](values, estimator="classical")
    assert (classical.mean, classical.variance) == pytest.approx((2, 4 / (4 * 3)))
    pseudo = 3 * 2 - 2 * np.array([6 / 3, 12 / 5, 6 / 4])
    jackknife = METHODS["regenerative"](values)
    assert (jackknife.mean, jackknife.variance) == pytest.approx(
        (pseudo.mean(), stats.sem(pseudo) ** 2)
    )


def test_spectral_of_an_impulse_whose_periodogram_is_flat():
    found = METHODS["spectral"](np.eye(100)[0] * 10)
    assert found.variance == pytest.approx(0.882 * math.exp(0.270) / 100, rel=1e-3)


def test_an_autoregression_finds_its_true_order():
    assert METHODS["autoregressive"](sample("ar2", 500)).settings["order"] == 2


def test_labatch_keeps_eight_batches_of_a_trend_and_grows_both_for_alternating_values():
    for name in ("lbatch", "abatch"):
        assert METHODS[name](np.arange(128.0)).settings["batch_size"] == 16
        assert METHODS[name](np.resize([0.0, 1.0], 128)).settings["batch_size"] == 4


def test_only_abatch_notices_correlation_that_appears_later():
    values = np.concatenate([np.resize([0.0, 1.0], 8), np.arange(120.0)])
    assert METHODS["lbatch"](values).settings["batch_size"] == 4
    assert METHODS["abatch"](values).settings["batch_size"] == round(8 * math.sqrt(2))


def test_asap_uses_94_batches_when_they_are_independent():
    means = np.resize([1.0, 3.0], 96)
    found = METHODS["asap"](np.repeat(means, 16))
    assert (found.mean, found.variance, found.degrees_of_freedom) == pytest.approx((2, 1 / 93, 93))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "settings"), VARIANTS)
def test_long_run_variance_of_a_queue(name, settings):
    model, rng, found = build("mm1", {"load": 0.5}), np.random.default_rng(3), []
    length = 1_500_000 if name == "asap2" else 60_000  # it needs 256 batches, all close to normal
    for _ in range(100):
        try:
            found.append(METHODS[name](model.sample(rng, length), **settings))
        except NotApplicable:
            continue
    assert len(found) >= 90
    assert np.mean([f.variance for f in found]) * length == pytest.approx(29, rel=0.17)
    assert np.mean([1 in t_interval(f, 0.95) for f in found]) >= 0.88


@pytest.mark.slow
def test_uncorrelated_sampling_and_replications_cover():
    runs = [sample("ar1", 5000, seed, start=10) for seed in range(200)]
    covered = [10 in t_interval(METHODS["uncorrelated-sampling"](run), 0.95) for run in runs]
    assert np.mean(covered) >= 0.91
    assert replications(np.mean(runs, axis=1)).variance * 10**6 == pytest.approx(100, rel=0.2)


@pytest.mark.parametrize("name", METHODS)
def test_one_value_is_too_few(name):
    with pytest.raises(NotApplicable):
        METHODS[name](np.ones(1))


def test_more_skewness_never_shortens_the_long_arm():
    lengths = [arms(0.95, 30, skewness)[1] for skewness in np.linspace(0, 5, 50)]
    assert lengths == sorted(lengths)


def test_the_longest_arm_does_not_magnify_rounding():
    """At the limit of the bend it is 1/(2β) exactly, whatever the last digits of t."""
    for freedom in range(3, 60):
        t, longer = arms(0.95, freedom, 100)
        assert longer == pytest.approx(1 / ((t * t + 2 / 3) ** 0.5 - t), rel=1e-12)


def test_pooling_by_length_has_satterthwaites_freedom():
    parts = [Estimate(1, 8, 10, {"order": 2}), Estimate(5, 16, 4)]
    found = pooled(parts, np.array([3.0, 1.0]))
    a, b = 8 * 9 / 16, 16 / 16
    expected = 2, a + b, (a + b) ** 2 / (a * a / 10 + b * b / 4)
    assert (found.mean, found.variance, found.degrees_of_freedom) == pytest.approx(expected)
    assert (found.settings, pooled(parts[:1], np.ones(1))) == ({"order": 2, "runs": 2}, parts[0])
    with pytest.raises(NotApplicable, match="no-variation"):
        pooled([Estimate(1, 0, 3)] * 2, np.ones(2))


def test_two_estimates_of_one_variance_count_by_their_freedom():
    assert pooled_variance(Estimate(7, 10, 1), Estimate(0, 2, 3)) == Estimate(7, 4, 4)


def test_replications_need_two_runs():
    assert replications(np.array([1.0, 3.0])) == Estimate(2, 1, 1, {"runs": 2})
    with pytest.raises(NotApplicable, match="one-run"):
        replications(np.ones(1))
