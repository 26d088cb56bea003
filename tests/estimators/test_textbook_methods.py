"""Each method against its paper's equations, and each of its settings obeyed or refused."""

import math

import numpy as np
import pytest
from scipy import stats

from estimators.intervals import t_interval
from estimators.methods import METHODS, TEXTBOOK_METHODS
from estimators.methods.batch_search import accepted_size, is_uncorrelated, jackknifed_correlations
from estimators.methods.regenerative import regenerative_level
from estimators.methods.spectral import spectral_constants
from estimators.results import NotApplicable
from tests.conftest import sample
from tests.estimators import by_hand

WAITS = sample("mm1", 2311, load=0.6)  # longer than a condensed run, and no multiple of a batch
X = WAITS.tolist()
CASES = [
    ("batch-means", {}, by_hand.batch_means),
    ("batch-means", {"batches": 7}, by_hand.batch_means),
    ("batch-means", {"batch_size": 100}, by_hand.batch_means),
    ("batch-means", {"batch_size": 100, "batches": 20}, by_hand.batch_means),
    ("overlapping-batch-means", {"batch_size": 75}, by_hand.overlapping),
    ("overlapping-batch-means", {"batch_size": 2}, by_hand.overlapping),
    ("uncorrelated-sampling", {}, by_hand.uncorrelated),
    ("uncorrelated-sampling", {"spacing": 25}, by_hand.uncorrelated),
    ("regenerative", {}, by_hand.regenerative),
    ("spectral", {}, by_hand.spectral),
    ("spectral", {"points": 50, "degree": 1}, by_hand.spectral),
    ("autoregressive", {}, by_hand.autoregressive),
    ("autoregressive", {"order": 0}, by_hand.autoregressive),
    ("autoregressive", {"order": 1}, by_hand.autoregressive),
    ("autoregressive", {"order": 4}, by_hand.autoregressive),
    ("standardized-time-series", {"batches": 7}, by_hand.standardized),
    ("standardized-time-series", {"batches": 5, "batch_size": 200}, by_hand.standardized),
    ("standardized-time-series", {"batches": 40, "estimator": "maximum"}, by_hand.standardized),
    ("lbatch", {}, lambda x: by_hand.reviewed(x, False)),
    ("abatch", {}, lambda x: by_hand.reviewed(x, True)),
    ("lbatch", {"batches": 5, "batch_size": 3}, lambda x, **s: by_hand.reviewed(x, False, **s)),
    ("abatch", {"batches": 9, "level": 0.4}, lambda x, **s: by_hand.reviewed(x, True, **s)),
]


def figures(found):
    return found.mean, found.variance, found.degrees_of_freedom


def close(expected):
    return pytest.approx(tuple(expected), rel=1e-10)


@pytest.mark.parametrize(("name", "settings", "slowly"), CASES)
def test_a_method_gives_what_its_equations_give(name, settings, slowly):
    found, expected = TEXTBOOK_METHODS[name](WAITS, **settings), slowly(X, **settings)
    assert tuple(vars(t_interval(found, 0.9)).values()) == close(by_hand.interval(*expected, 0.9))
    assert (found.mean, found.variance) == close(expected[:2])
    if "batch" not in name or name.endswith("means"):
        assert {key: found.settings[key] for key in settings} == settings


@pytest.mark.parametrize(
    ("name", "length", "settings", "used"),
    [
        ("batch-means", 100, {"batches": 30}, {"batches": 30, "batch_size": 3, "sizing": "fixed"}),
        ("batch-means", 12, {}, {"batches": 12, "batch_size": 1, "sizing": "fixed"}),
        (
            "batch-means",
            100,
            {"sizing": "at-least"},
            {"batches": 33, "batch_size": 3, "sizing": "at-least"},
        ),
        (
            "batch-means",
            25,
            {"sizing": "at-least", "batches": 10},
            {"batches": 12, "batch_size": 2, "sizing": "at-least"},
        ),
        (
            "batch-means",
            5,
            {"sizing": "at-least"},
            {"batches": 5, "batch_size": 1, "sizing": "at-least"},
        ),
        (
            "batch-means",
            110,
            {"sizing": "square-root"},
            {"batches": 11, "batch_size": 10, "sizing": "square-root"},
        ),
        (
            "batch-means",
            190,
            {"period": 7, "batches": 10},
            {"batches": 10, "batch_size": 14, "sizing": "fixed"},
        ),
        (
            "batch-means",
            70,
            {"period": 7, "batches": 10},
            {"batches": 10, "batch_size": 7, "sizing": "fixed"},
        ),
        ("batch-means", 640, {"period": 7}, {"batches": 30, "batch_size": 21, "sizing": "fixed"}),
        ("overlapping-batch-means", 300, {}, {"batch_size": 10, "step": 1}),
        ("overlapping-batch-means", 12, {}, {"batch_size": 2, "step": 1}),
        ("overlapping-batch-means", 2, {}, {"batch_size": 1, "step": 1}),
        (
            "overlapping-batch-means",
            2311,
            {"batches": 10, "step": None},
            {"batch_size": 230, "step": 2},
        ),
        ("uncorrelated-sampling", 5, {"spacing": 4}, {"spacing": 4, "kept": 2}),
        ("spectral", 43, {}, {"points": 10, "degree": 2, "batch_size": 1}),
        ("spectral", 12, {"points": 3}, {"points": 3, "degree": 2, "batch_size": 1}),
        ("spectral", 2311, {"batch_size": None}, {"points": 25, "degree": 2, "batch_size": 2}),
        (
            "spectral",
            2311,
            {"batch_size": None, "points": 289},
            {"points": 289, "degree": 2, "batch_size": 1},
        ),
        ("autoregressive", 6, {"order": 2}, {"order": 2, "batch_size": 1}),
        ("autoregressive", 3, {}, {"order": 0, "batch_size": 1}),
        (
            "standardized-time-series",
            105,
            {},
            {"estimator": "area", "batch_size": 10, "batches": 10},
        ),
        ("standardized-time-series", 2, {}, {"estimator": "area", "batch_size": 2, "batches": 1}),
        (
            "standardized-time-series",
            13,
            {"combined": True},
            {"estimator": "area with batch means", "batch_size": 2, "batches": 6},
        ),
        (
            "lbatch",
            6,
            {"batches": 3, "batch_size": 2, "level": 0.3},
            {
                "batch_size": 2,
                "batches": 3,
                "first_batches": 3,
                "first_batch_size": 2,
                "reviews": 1,
                "level": 0.3,
            },
        ),
    ],
)
def test_the_settings_used_are_reported(name, length, settings, used):
    values = sample("independent", length)
    assert TEXTBOOK_METHODS[name](values, **settings).settings == used


@pytest.mark.parametrize(
    ("name", "length", "settings", "obstacle"),
    [
        ("batch-means", 29, {"batches": 30}, "settings-too-large"),
        ("batch-means", 29, {"batch_size": 30}, "settings-too-large"),
        ("batch-means", 99, {"batches": 10, "batch_size": 10}, "settings-too-large"),
        ("batch-means", 69, {"period": 7, "batches": 10}, "settings-too-large"),
        ("batch-means", 30, {"batches": 1}, "settings-clash"),
        ("batch-means", 9999, {"sizing": "search"}, "too-few-values"),
        (
            "batch-means",
            100,
            {"sizing": "search", "reference_size": 1, "tested_batches": 20},
            "settings-too-large",
        ),
        ("overlapping-batch-means", 19, {"batch_size": 10}, "settings-too-large"),
        ("overlapping-batch-means", 99, {"batch_size": 10, "step": 3}, "settings-clash"),
        ("uncorrelated-sampling", 4, {"spacing": 4}, "too-few-values"),
        ("spectral", 99, {"points": 25}, "settings-too-large"),
        ("spectral", 99, {"points": 2}, "settings-clash"),
        ("spectral", 99, {"points": 12, "degree": 11}, "settings-clash"),
        ("spectral", 11, {}, "too-few-values"),
        ("autoregressive", 5, {"order": 2}, "settings-too-large"),
        ("autoregressive", 2, {}, "too-few-values"),
        ("standardized-time-series", 19, {"batches": 10}, "settings-too-large"),
        ("standardized-time-series", 19, {"batch_size": 1}, "settings-clash"),
        ("lbatch", 99, {"batches": 2}, "settings-clash"),
        ("abatch", 15, {"batch_size": 2}, "too-few-values"),
        ("asap", 95, {}, "too-few-values"),
        ("asap", 191, {"batch_size": 2}, "settings-too-large"),
        ("asap", 99, {"batches": 4}, "settings-clash"),
    ],
)
def test_what_cannot_be_obeyed_is_refused(name, length, settings, obstacle):
    with pytest.raises(NotApplicable, match=obstacle):
        TEXTBOOK_METHODS[name](sample("independent", length), **settings)


@pytest.mark.parametrize("name", ["spectral", "autoregressive"])
def test_a_constant_has_no_spectrum_or_autoregression(name):
    with pytest.raises(NotApplicable, match="no-variation"):
        TEXTBOOK_METHODS[name](np.ones(100))


def test_a_trend_stays_correlated():
    trend = np.arange(960.0) ** 6
    for name, settings in [
        ("uncorrelated-sampling", {}),
        ("asap", {}),
        ("batch-means", {"sizing": "search", "reference_size": 2}),
    ]:
        with pytest.raises(NotApplicable, match="still-correlated"):
            TEXTBOOK_METHODS[name](trend, **settings)
    with pytest.raises(NotApplicable, match="still-correlated"):  # R̂(1) is over R̂(0)
        TEXTBOOK_METHODS["autoregressive"](np.sin(np.linspace(0, 2 * np.pi, 60)), order=1)


def test_the_spectral_constants_are_the_published_ones():
    assert {case: spectral_constants(*case) for case in by_hand.SPECTRAL} == by_hand.SPECTRAL
    s = 0.645 / 10  # a constant fitted to ten points
    assert spectral_constants(10, 0) == (round(math.exp(-s / 2), 3), round(2 / math.expm1(s)))
    assert spectral_constants(3, 2)[1] == 1


def test_batch_means_may_stand_in_for_values():
    means = by_hand.means_of(X, 5)
    assert figures(TEXTBOOK_METHODS["spectral"](WAITS, batch_size=5)) == close(
        by_hand.spectral(means)
    )
    _, *rest = by_hand.spectral(by_hand.means_of(X, 2))
    assert figures(METHODS["spectral"](WAITS)) == close((WAITS.mean(), *rest))
    _, *rest = by_hand.overlapping(means, 20)
    found = METHODS["overlapping-batch-means"](WAITS, batch_size=100, step=5)
    assert figures(found) == close((WAITS.mean(), *rest))


def test_windows_of_one_are_students_interval():
    found = METHODS["overlapping-batch-means"](WAITS, batch_size=1)
    assert figures(found) == close(by_hand.student(X))


def test_counted_leftovers_are_in_the_mean_and_the_divisor():
    _, spread, freedom = by_hand.batch_means(X, batch_size=100)
    found = METHODS["batch-means"](WAITS, batch_size=100)
    assert figures(found) == close((WAITS.mean(), spread * 2300 / 2311, freedom))
    for name in ("lbatch", "abatch"):
        size = TEXTBOOK_METHODS[name](WAITS).settings["batch_size"]
        assert figures(METHODS[name](WAITS)) == figures(
            METHODS["batch-means"](WAITS, batch_size=size)
        )


def test_the_jackknifed_regenerative_method_has_students_freedom():
    y, t = by_hand.cycles_of(X, 0)
    n, total, length = len(y), sum(y), sum(t)
    pseudo = [
        n * total / length - (n - 1) * (total - a) / (length - b) for a, b in zip(y, t, strict=True)
    ]
    found = METHODS["regenerative"](WAITS)
    assert figures(found) == close(by_hand.student(pseudo))
    assert found.settings == {"state": 0, "cycles": n, "estimator": "jackknife", "multiplier": "t"}


def test_any_state_may_start_a_cycle():
    counts = sample("mm1", 500, load=0.5, measure="number-in-system")
    found = TEXTBOOK_METHODS["regenerative"](counts, state=2)
    assert (found.mean, found.variance) == close(by_hand.regenerative(counts.tolist(), 2)[:2])


@pytest.mark.parametrize(
    ("model", "settings"),
    [("ar2", {}), ("hidden-drift", {}), ("independent", {}), ("cyclic", {"period": 9})],
)
@pytest.mark.parametrize("length", [59, 400])
def test_the_order_of_an_autoregression(model, settings, length):
    values = sample(model, length, **settings)
    x, top = values.tolist(), min(20, length // 10)
    for level in (0.05, 0.5):
        found = TEXTBOOK_METHODS["autoregressive"](values, order_level=level)
        assert found.settings["order"] == by_hand.order_by_test(x, level)
    fits = [by_hand.yule_walker(by_hand.biased_covariances(x, top), q) for q in range(top + 1)]
    q = min(range(top + 1), key=lambda q: length * math.log(fits[q][1]) + q * math.log(length))
    c, noise = fits[q]
    freedom = by_hand.fishmans_freedom(c, length)
    held = min(max(freedom, 1), length - 1) if freedom > 0 else length - 1
    found = METHODS["autoregressive"](values)
    assert figures(found) == close((values.mean(), noise / (length - q - 1) / sum(c) ** 2, held))
    assert found.settings == {"order": q, "batch_size": 1}


def test_an_order_that_is_given_is_of_the_values_themselves():
    c, noise = by_hand.yule_walker(by_hand.biased_covariances(X, 1), 1)
    expected = WAITS.mean(), noise / 2309 / sum(c) ** 2, by_hand.fishmans_freedom(c, 2311)
    assert figures(METHODS["autoregressive"](WAITS, order=1)) == close(expected)
    assert METHODS["autoregressive"](WAITS).settings["batch_size"] == 2
    assert (
        METHODS["autoregressive"](np.sin(np.linspace(0, 2 * np.pi, 30)), order=1).degrees_of_freedom
        == 1
    )
    for length, order, obstacle in ((9, 1, "too-few"), (11, 5, "too-large")):
        with pytest.raises(NotApplicable, match=obstacle):
            METHODS["autoregressive"](WAITS[:length], order=order)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("model", "settings"), [("mm1", {"batches": 40, "batch_size": 3, "discarded": 1}), ("ar1", {})]
)
def test_asap(model, settings, seed):
    values = sample(model, 4000, seed, **({"load": 0.5} if model == "mm1" else {"start": 10}))
    means, size, independent = by_hand.asap(values.tolist(), **settings)
    longest = 4000 // settings.get("batches", 96)
    longer = by_hand.means_of(values.tolist(), longest, settings.get("batches", 96))[-len(means) :]
    for table, y, m in ((TEXTBOOK_METHODS, means, size), (METHODS, longer, longest)):
        c, noise = by_hand.yule_walker(by_hand.biased_covariances(y, 1), 1)
        freedom = min(by_hand.fishmans_freedom(c, len(y)), len(y) - 1)
        adjusted = np.mean(y), noise / (len(y) - 2) / sum(c) ** 2, freedom
        found = table["asap"](values, **settings)
        assert figures(found) == close(by_hand.student(y) if independent else adjusted)
        assert found.settings == {
            "batch_size": m,
            "batches": len(y),
            "discarded": settings.get("discarded", 2),
            "first_batch_size": settings.get("batch_size", 16),
            "tested_size": size,
            "passed": "independence" if independent else "normality",
        }


def test_jackknifed_correlations():
    expected = [by_hand.jackknifed(X[:101], lag) for lag in range(1, 11)]
    assert tuple(jackknifed_correlations(WAITS[:101], 10)) == close(expected)


def test_the_test_of_correlation_turns_at_its_limit():
    largest = max(abs(by_hand.jackknifed(X[::23][:100], lag)) for lag in (1, 2, 3))
    level = 3 * 2 * stats.norm.sf(largest * 10)
    outcomes = [is_uncorrelated(WAITS[::23][:100], 3, level * times) for times in (0.99, 1.01)]
    assert outcomes == [True, False]


@pytest.mark.parametrize("seed", range(5))
def test_the_search_takes_two_passes_in_a_row(seed):
    values = sample("ar1", 4000, seed, phi=0.8, start=10)
    settings = {"reference_size": 2, "tested_batches": 60, "lags": 4, "correlation_level": 0.3}
    size = by_hand.searched_size(values.tolist(), **settings)
    found = TEXTBOOK_METHODS["batch-means"](values, sizing="search", **settings)
    assert figures(found) == close(by_hand.batch_means(values.tolist(), batch_size=size))


def test_independent_values_are_accepted_at_the_second_size():
    values = sample("independent", 10_000, law="normal")
    assert by_hand.searched_size(values.tolist()) == 100
    assert TEXTBOOK_METHODS["batch-means"](values, sizing="search").settings["batch_size"] == 100
    assert accepted_size(values.reshape(-1, 50).mean(axis=1), 100, 10, 0.1) == 2


def test_a_levels_cycles_run_from_one_entry_to_the_next():
    """Areas 2, 7 and 1, over durations 4, 6 and 2. A repeated row starts nothing."""
    values = np.array([0.0, 1, 0, 0, 2, 1, 0, 1, 0, 5])
    times = np.array([0.0, 2, 4, 5, 6, 9, 10, 11, 12, 12.5])
    spread = np.var(np.array([2, 7, 1]) - 10 / 12 * np.array([4, 6, 2]), ddof=1)
    found = regenerative_level(values, times)
    assert (found.mean, found.variance) == close((10 / 12, spread / (4**2 * 3)))
    assert found.settings == {"state": 0, "cycles": 3, "estimator": "classical", "multiplier": "z"}
    assert regenerative_level(values, times, state=1, multiplier="t").degrees_of_freedom == 1
    with pytest.raises(NotApplicable, match="no-regeneration"):
        regenerative_level(values[:6], times[:6])
