"""Each fast rule against its definition written out slowly, or against a case done by hand."""

import inspect
import math

import numpy as np
import pytest
from scipy import stats

from estimators.results import NotApplicable
from estimators.truncation import TEXTBOOK_RULES as RULES
from estimators.truncation import TRUNCATION_RULES
from estimators.truncation.search import window_extremes
from estimators.truncation.stationarity import TransientSearch, bias_statistic
from estimators.truncation.welch import moving_average
from estimators.truncation.zero_slope import slope_statistic
from tests.conftest import sample
from tests.estimators import by_hand

SERIES = {
    "decay": sample("ar1", 1201, 1, phi=0.9, start=-60),
    "ramp": sample("ar2", 1500, 2, ramp=260, depth=9),
    "drain": sample("mm1", 1800, 3, load=0.5, backlog=60),
    "mild": sample("ar2", 903, 4, ramp=20, depth=2),
}
CASES = [
    ("R1", {}, by_hand.r1),
    ("R4", {}, by_hand.r4),
    ("R4", {"window": 11, "tolerance": 0.03}, by_hand.r4),
    ("R5", {}, by_hand.r5),
    ("R5", {"count": 1}, by_hand.r5),
    ("R5", {"count": 7}, by_hand.r5),
    ("R6", {}, by_hand.r6),
    ("R6", {"batch_size": 11, "level": 0.3}, by_hand.r6),
    ("R7", {}, by_hand.r7),
    ("R7", {"batch_size": 7, "batches": 4, "width": 0.9}, by_hand.r7),
    ("R8", {"batch_size": 30, "window": 9}, by_hand.r8),
    ("R8", {"batch_size": 20, "batches": 40, "window": 6, "level": 0.2}, by_hand.r8),
    ("R9", {}, by_hand.r9),
    ("R9", {"tolerance": 0.6}, by_hand.r9),
    ("R10", {}, by_hand.r10),
    ("R10", {"lags": 12}, by_hand.r10),
    ("R11", {}, by_hand.r11),
    ("R11", {"guess": 30, "warmup_share": 0.9}, by_hand.r11),
    ("R11", {"guess": 21, "bias": "negative", "level": 0.2, "exchange": 2}, by_hand.r11),
    ("R11", {"guess": 40, "bias": "positive", "safety": 2.5, "degree": 1}, by_hand.r11),
    ("R11", {"guess": 60, "variance_length": 200, "points": 50, "warmup_share": 1}, by_hand.r11),
    ("mser", {}, by_hand.mser),
    ("mser", {"batch_size": 12}, by_hand.mser),
    ("welch", {"window": 5}, by_hand.welch),
    ("welch", {"window": 19, "tolerance": 0.2}, by_hand.welch),
]


def cut(rule, values, **settings):
    try:
        return rule(values, **settings).point
    except NotApplicable:
        return None


@pytest.mark.parametrize("series", SERIES)
@pytest.mark.parametrize(("name", "settings", "slowly"), CASES)
def test_a_rule_cuts_where_its_definition_does(name, settings, slowly, series):
    expected = slowly(SERIES[series].tolist(), **settings)
    assert cut(RULES[name], SERIES[series], **settings) == expected
    if expected is not None:
        used = RULES[name](SERIES[series], **settings).settings
        assert {key: used[key] for key in settings} == settings


def test_an_end_far_into_a_long_run_is_found():
    values = np.concatenate([np.arange(5000.0), np.resize([4000.0, 6000, 5000], 9000)])
    assert RULES["R1"](values).point == 4001
    assert RULES["R1"](-values).point == 4001
    late = sample("ar1", 6000, start=10) + np.minimum(np.arange(6000) - 4500, 0) / 1e3
    means = np.cumsum(late) / np.arange(1, 6001)
    crossed = [np.sum(np.diff(np.sign(late[: n + 1] - m)) != 0) for n, m in enumerate(means)]
    for count in (300, max(crossed)):
        assert RULES["R5"](late, count=count).point == np.argmax(np.array(crossed) >= count) + 1


def test_r1_by_hand():
    assert RULES["R1"](np.array([9.0, 0, 8, 3, 5, 1, 4, 2])).point == 3
    assert RULES["R1"](np.array([2.0, 1, 3])).point == 0


def test_r2_finds_the_cycle_or_takes_it():
    found = RULES["R2"](sample("cyclic", 5000))
    assert (found.point, found.settings) == (72, {"period": 24, "cycles": 3})
    assert RULES["R2"](np.zeros(100), period=10.4, cycles=4).point == 42


def test_r3():
    values = sample("ar1", 400_000)
    found = RULES["R3"](values, relaxation_time=100)
    assert (found.point, found.settings) == (392, {"relaxation_time": 100, "residue": 0.02})
    assert RULES["R3"](values, relaxation_time=10, residue=0.5).point == 7
    for given, squares in (({}, 2), ({"arrival_scv": 0.25, "service_scv": 3}, 3.25)):
        time = RULES["R3"](values, load=0.81, **given).settings["relaxation_time"]
        assert time == pytest.approx(0.81 * squares / (2.8 * 0.01))
    assert cut(RULES["R3"], values, load=1) is None


@pytest.mark.parametrize("phi", [0.2, 0.9])
def test_r3_takes_its_time_from_the_second_half(phi):
    values = sample("ar1", 4000, phi=phi, start=-1000)
    total, least = -1, math.inf
    for lag in range(0, 200, 2):
        first, second = (
            np.correlate(*[values[2000:] - values[2000:].mean()] * 2, "full")[1999 + k]
            for k in (lag, lag + 1)
        )
        least = min(least, (first + second) / (2000 * values[2000:].var()))
        total += 2 * max(least, 0)
    time = RULES["R3"](values).settings["relaxation_time"]
    assert time == pytest.approx(-1 / math.log((total - 1) / (total + 1)))
    assert RULES["R3"](sample("ar1", 4000, phi=-0.5)).point == 0


@pytest.mark.parametrize(("above", "expected"), [(8, 10), (9, 20)])
def test_r6_has_one_degree_of_freedom(above, expected):
    """8 to 2 gives χ² = 3.6, and 9 to 1 gives 6.4. The limit is 3.84; on two it would be 5.99."""
    second = [1.0] * above + [-1.0] * (10 - above)
    assert RULES["R6"](np.array([0.0] * 10 + second + [9, -9] * 5), batch_size=10).point == expected
    lopsided = np.array([0.0] * 20 + [1] * 15 + [-1] * 5 + [9, -9] * 10)  # χ² = 5
    assert RULES["R6"](lopsided, batch_size=20).point == 40


def test_r7_by_hand():
    values = np.repeat([9.0, 5, 2, 1.5, 1, 1, 1, 1, 1, 1, 1, 1], 2)
    assert RULES["R7"](values, batch_size=2, batches=3, width=1).point == 10


def test_r8_slope_is_generalised_least_squares():
    for y in (
        sample("ar1", 40, phi=0.6, start=10) + 0.05 * np.arange(40),
        np.sin(np.arange(300) / 40),
    ):
        assert slope_statistic(y) == pytest.approx(by_hand.slope_t(y))
    assert (slope_statistic(np.arange(9.0)), slope_statistic(np.ones(9))) == (math.inf, 0)


def test_r8_has_up_to_100_batches_and_tests_half():
    x = SERIES["ramp"][:1401]
    found = RULES["R8"](x)
    assert found.settings == {"batch_size": 15, "batches": 93, "window": 47, "level": 0.05}
    assert found.point == by_hand.r8(x.tolist(), 15, 47)
    assert RULES["R8"](x, batches=30).point == by_hand.r8(x.tolist(), 46, 15, batches=30)
    assert RULES["R8"](np.resize([1.0, -1], 12)).point == 0


def test_r9_may_cut_anywhere():
    steady = np.resize([1.0, -1.0], 4096)
    # From n to 2n the variance grows by (2n − 48)/(2n − 96), which must be under 2^0.3.
    assert RULES["R9"](steady * (np.arange(4096) >= 48)).point in (151, 152)
    assert RULES["R9"](steady, tolerance=0.4).point == 2


def test_r10_is_twice_the_sum_of_correlations():
    values = sample("ar1", 300_000, start=10)
    for table in (RULES, TRUNCATION_RULES):
        found = table["R10"](values)
        assert (
            found.point
            == math.ceil(found.settings["integrated_time"] - 1)
            == pytest.approx(18, abs=3)
        )
    assert TRUNCATION_RULES["R10"](values, lags=1).point == 2
    assert RULES["R10"](np.resize([1.0, -1], 4), lags=1).point == 0


@pytest.mark.parametrize("bias", ["negative", "positive", "either"])
def test_r11_turns_at_students_limit_on_seven_degrees_of_freedom(bias):
    stretch = SERIES["ramp"][150:350] * (-1 if bias == "positive" else 1)
    t, freedom = by_hand.schruben_t(stretch.tolist(), 100)
    _, spread, _ = by_hand.spectral(stretch[100:].tolist())
    assert bias_statistic(stretch, 100 * spread) == pytest.approx(t)
    level = stats.t.sf(abs(t), freedom) * (2 if bias == "either" else 1)
    searches = (TransientSearch(level=level * times, bias=bias) for times in (0.99, 1.01))
    assert [search.is_stationary(stretch) for search in searches] == [True, False]


def test_r11_keeps_to_its_limit_and_its_step():
    values = sample("ar2", 4000, ramp=400, depth=30)
    assert cut(RULES["R11"], values, guess=0) is None  # a step of nothing never arrives
    assert cut(RULES["R11"], values, guess=1333) == 1333  # 1,333 + 666 tested is within half
    assert cut(RULES["R11"], values, guess=1334) is None
    found = TRUNCATION_RULES["R11"](values, guess=0)
    assert (found.point % 20, 300 <= found.point <= 600) == (0, True)
    assert TRUNCATION_RULES["R11"](values, guess=1334).point == 1334


def test_r11_takes_its_guess_from_any_rule_and_may_test_batch_means():
    x = SERIES["ramp"]
    for settings, guess in (
        ({"guess_rule": "R7"}, by_hand.r7(x)),
        ({"count": 90}, by_hand.r5(x, 90)),
    ):
        assert RULES["R11"](x, warmup_share=1, **settings).settings["guess"] == guess
    found = RULES["R11"](x, guess=101, batch_size=2, warmup_share=1)
    assert found.point == 2 * by_hand.r11(by_hand.means_of(x, 2), guess=51, warmup_share=1)
    assert (found.settings["tested"], found.settings["level"]) == (200, 0.05)
    assert {"batch_size", "guess", "safety"} < set(inspect.signature(RULES["R11"]).parameters)


def test_r11_on_output_that_comes_to_rest():
    assert RULES["R11"](np.minimum(np.arange(1000.0), 45), guess=20).point == 50


def test_welch_by_hand():
    assert moving_average(np.array([0.0, 3, 9, 0, 3, 6]), 1) == pytest.approx([0, 4, 4, 4, 3])
    assert RULES["welch"](np.minimum(np.arange(200.0), 40), window=5).point == 45


@pytest.mark.parametrize("window", [5, 15, 19, None])
def test_welchs_window_is_obeyed_in_a_long_run(window):
    values = sample("ar1", 4100, start=-200)
    found, x = TRUNCATION_RULES["welch"](values, window=window), values.tolist()
    expected = by_hand.welch(x, window) if window else 3 * by_hand.welch(by_hand.means_of(x, 3), 13)
    assert (found.point, found.settings) == (expected, {"window": window or 39, "tolerance": 1})
    assert RULES["welch"](values).settings["window"] == 41


@pytest.mark.parametrize("size", [1, 2, 5, 6])
def test_window_extremes(size):
    windows = np.lib.stride_tricks.sliding_window_view(SERIES["mild"][:20], size)
    lowest, highest = window_extremes(SERIES["mild"][:20], size)
    assert (list(lowest), list(highest)) == (list(windows.min(1)), list(windows.max(1)))


def test_only_the_advisors_rules_stop_at_half_the_run():
    values = np.zeros(100)
    assert RULES["R2"](values, period=17).point == 51
    assert [cut(TRUNCATION_RULES["R2"], values, period=p, cycles=1) for p in (50, 51)] == [50, None]
    assert RULES["none"](values).point == 0


@pytest.mark.parametrize("name", ["R1", "R5", "R6", "R8", "R9", "R11", "mser", "welch"])
def test_a_long_line_has_no_end(name):
    """A quadratic search would not finish on this."""
    with pytest.raises(NotApplicable, match="no-end"):
        TRUNCATION_RULES[name](np.arange(200_000.0))


@pytest.mark.parametrize(
    ("name", "shortest", "settings", "obstacle"),
    [
        ("R1", 3, {}, "too-few"),
        ("R4", 30, {}, "too-few"),
        ("R5", 26, {}, "too-few"),
        ("R6", 60, {}, "too-few"),
        ("R7", 150, {}, "too-few"),
        ("R8", 12, {}, "too-few"),
        ("R8", 20, {"batch_size": 2, "window": 10}, "too-large"),
        ("R9", 4, {}, "too-few"),
        ("R10", 4, {}, "too-few"),
        ("R10", 11, {"lags": 10}, "too-large"),
        ("R11", 400, {"guess": 0}, "too-few"),
        ("mser", 20, {}, "too-few"),
        ("welch", 8, {}, "too-few"),
        ("welch", 20, {"window": 5}, "too-large"),
    ],
)
def test_the_shortest_run_that_a_rule_takes(name, shortest, settings, obstacle):
    def refusal(length):
        try:
            RULES[name](SERIES["mild"][:length], **settings)
        except NotApplicable as refused:
            return refused.obstacle
        return ""

    assert (obstacle in refusal(shortest - 1), obstacle in refusal(shortest)) == (True, False)


@pytest.mark.parametrize(
    ("name", "values", "settings", "obstacle"),
    [
        ("R2", sample("ar1", 5000), {}, "no-cycle"),
        ("R8", SERIES["mild"], {"window": 2}, "settings-clash"),
        ("R9", np.ones(50), {}, "no-variation"),
        ("R10", np.ones(50), {}, "no-variation"),
        ("R11", SERIES["mild"], {"safety": 0.5}, "settings-clash"),
    ],
)
def test_a_rule_says_why_it_does_not_apply(name, values, settings, obstacle):
    with pytest.raises(NotApplicable, match=obstacle):
        RULES[name](values, **settings)
