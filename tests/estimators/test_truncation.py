"""Each fast rule against its definition written out slowly, or against a case done by hand."""

import math

import numpy as np
import pytest
from scipy import linalg

from estimators.results import NotApplicable, Obstacle
from estimators.truncation import TRUNCATION_RULES as RULES
from estimators.truncation.relaxation import odoni_roth
from estimators.truncation.welch import moving_average
from estimators.truncation.zero_slope import slope_statistic
from tests.conftest import sample


@pytest.fixture(params=range(4))
def series(request):
    return sample("ar1", 12_000, request.param, phi=0.9 + 0.025 * request.param, start=-60)


def test_r1(series):
    assert RULES["R1"](np.array([9.0, 0, 8, 3, 5, 1, 4, 2])).point == 3
    slow = next(i for i, x in enumerate(series) if series[i:].min() < x < series[i:].max())
    assert RULES["R1"](series).point == slow


def test_r2_finds_the_cycle_or_takes_it():
    assert RULES["R2"](sample("cyclic", 5000)).point == 72
    assert RULES["R2"](np.zeros(100), period=10, cycles=4).point == 40


def test_r3():
    values = sample("ar1", 400_000)
    assert RULES["R3"](values, relaxation_time=100).point == math.ceil(100 * math.log(50))
    assert RULES["R3"](values).settings["relaxation_time"] == pytest.approx(
        -1 / math.log(0.9), rel=0.2
    )
    assert odoni_roth(0.81, 2) == pytest.approx(2 / (2.8 * 2 * 0.01))
    assert RULES["R3"](values, load=0.81).settings["relaxation_time"] == pytest.approx(0.81 / 0.014)


def test_r4(series):
    means = np.cumsum(series) / np.arange(1, len(series) + 1)
    slow = next(
        n
        for n in range(6000)
        if all(abs(means[n + 29] - means[n : n + 30]) < 0.01 * abs(means[n + 29]))
    )
    assert RULES["R4"](series).point == slow


@pytest.mark.parametrize("count", [1, 7, 25])
def test_r5(series, count):
    def crossings(n):
        sides = np.sign(series[:n] - series[:n].mean())
        return np.sum(sides[1:] * sides[:-1] < 0)

    assert RULES["R5"](series, count=count).point == next(
        n for n in range(1, 6000) if crossings(n) >= count
    )


def test_r6():
    values = np.concatenate([np.zeros(10), np.full(10, 4.0), np.resize([1.0, 3.0], 60)])
    assert RULES["R6"](values, batch_size=10).point == 20


def test_r7():
    values = np.repeat([9.0, 5, 2, 1.5, 1.2, 1, 1, 1, 1, 1, 1, 1], 2)
    assert RULES["R7"](values, batch_size=2, batches=3, width=1).point == 10


def test_r8_slope_is_generalised_least_squares():
    y = sample("ar1", 40, phi=0.6, start=10) + 0.05 * np.arange(40)
    x = np.column_stack([np.ones(40), np.arange(40)])
    e = y - x @ np.linalg.lstsq(x, y)[0]
    precision = np.linalg.inv(linalg.toeplitz((e[1:] @ e[:-1] / (e @ e)) ** np.arange(40)))
    covariance = np.linalg.inv(x.T @ precision @ x)
    b = covariance @ x.T @ precision @ y
    variance = (y - x @ b) @ precision @ (y - x @ b) / 38 * covariance[1, 1]
    assert slope_statistic(y) == pytest.approx(b[1] / math.sqrt(variance))


def test_r8_stops_at_the_end_of_a_ramp():
    values = np.minimum(np.arange(100.0), 30) + np.resize([1.0, -1.0], 100)
    assert 22 <= RULES["R8"](values).point <= 30


def test_r9_waits_until_the_variance_has_settled():
    steady = np.resize([1.0, -1.0], 4096)
    assert RULES["R9"](steady).point == 8
    # The variance doubles from n = 64 to 128, then grows 1.25 times, which is within the tolerance.
    quiet_start = steady * (np.arange(4096) >= 48)
    assert RULES["R9"](quiet_start).point == 256


def test_r10_is_twice_the_sum_of_correlations():
    assert RULES["R10"](sample("ar1", 10**6, start=10)).point == pytest.approx(18, abs=3)


def test_r11_moves_on_from_a_guess_that_is_too_early():
    values = sample("ar2", 4000, ramp=400, depth=30)
    assert 300 <= RULES["R11"](values, guess=0).point <= 600
    assert RULES["R11"](values, guess=1000).point in (1000, 1500)


def test_mser(series):
    means = series.reshape(-1, 5).mean(axis=1)
    slow = min(range(1200), key=lambda d: means[d:].var() / (2400 - d))
    assert RULES["mser"](series).point == 5 * slow


def test_welch():
    assert moving_average(np.array([0.0, 3, 9, 0, 3, 6]), 1) == pytest.approx([0, 4, 4, 4, 3])
    assert RULES["welch"](np.minimum(np.arange(200.0), 40), window=5).point == 45


@pytest.mark.parametrize("name", ["R1", "R5", "R6", "R8", "R9", "R11", "mser", "welch"])
def test_a_long_line_has_no_end(name):
    """A quadratic search would not finish on this."""
    with pytest.raises(NotApplicable) as refusal:
        RULES[name](np.arange(500_000.0))
    assert refusal.value.obstacle == Obstacle.NO_END


def test_r2_says_when_there_is_no_cycle():
    with pytest.raises(NotApplicable, match="no-cycle"):
        RULES["R2"](sample("ar1", 5000))
