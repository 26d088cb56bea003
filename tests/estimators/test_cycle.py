import numpy as np
import pytest
from scipy import optimize, signal

from estimators.diagnostics import cycle
from estimators.diagnostics.cycle import Cycle, cycle_pattern, dominant_cycle, shared_cycle


def wave(count, period):
    return np.sin(2 * np.pi * np.arange(count) / period + 1)


def periodogram(values):
    return signal.periodogram(values, window=np.hanning(len(values)))[1]


def prominence(power, k):
    below = [power[j] for j in range(k - 16, k - 1) if j > 0]
    return power[k] / (max(np.median(below), np.median(power[k + 2 : k + 18])) + power.max() / 1e9)


@pytest.mark.parametrize(("count", "period"), [(64, 6.3), (500, 11.37), (1001, 70.6)])
def test_a_line_has_the_period_and_prominence_of_its_peak(rng, count, period):
    values = 50 + 5 * wave(count, period) + rng.normal(size=count)
    tapered, power = (values - values.mean()) * np.hanning(count), periodogram(values)
    peak = optimize.minimize_scalar(
        lambda k: -abs(tapered @ np.exp(2j * np.pi * k * np.arange(count) / count)),
        bounds=(count / period - 0.5, count / period + 0.5),
    )
    found = dominant_cycle(values / 1000)
    assert count / found.period == pytest.approx(peak.x, abs=1e-4)
    assert found.strength == pytest.approx(prominence(power, power.argmax()))


def test_a_faint_line_has_a_strength_but_no_period(rng):
    values = 0.35 * wave(1000, 10) + rng.normal(size=1000)
    strength = prominence(periodogram(values), 100)
    assert 15 < strength < 45
    assert dominant_cycle(values) == Cycle(None, pytest.approx(strength))


def test_a_line_is_found_beside_much_stronger_slow_noise(rng):
    values = signal.lfilter([1], [1, -1.6, 0.64], rng.normal(size=4000)) + wave(4000, 4)
    assert dominant_cycle(values).period == 4


@pytest.mark.parametrize("values", [wave(63, 6), np.ones(100)])
def test_short_or_constant_series_have_no_line(values):
    assert dominant_cycle(values) == Cycle(None, 0)


def test_one_run_needs_six_cycles_and_the_mean_of_several_four(rng):
    noise = rng.normal(0, 0.1, 600)
    waves = [wave(600, period) + noise for period in (100, 120, 150, 200)]
    assert [dominant_cycle(each).period for each in waves] == [100, None, None, None]
    assert [shared_cycle(each).period for each in waves] == [100, 120, 150, None]


@pytest.mark.parametrize(("period", "expected"), [(20.019, 20), (19.981, 20), (20.021, 20.021)])
def test_a_period_is_whole_if_that_costs_under_a_twentieth_of_a_cycle(period, expected):
    # Fifty cycles part by 50·0.02/20 = 1/20.
    assert dominant_cycle(wave(1000, period)).period == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("slow", "fast", "expected"),
    [(20, 40, 20), (6, 48, 6), (20.4, 61.2, 20.4), (10, 90, 90), (5, 10, 10), (22, 40, 40)],
)
def test_a_weaker_line_at_a_whole_fraction_is_the_fundamental(rng, slow, fast, expected):
    values = wave(900, 900 / slow) + 3 * wave(900, 900 / fast) + rng.normal(0, 0.1, 900)
    assert 900 / dominant_cycle(values).period == pytest.approx(expected, abs=0.05)


def test_the_largest_fraction_wins_among_harmonics(rng):
    values = wave(960, 96) + wave(960, 48) + 3 * wave(960, 24) + rng.normal(0, 0.1, 960)
    assert dominant_cycle(values).period == 96


@pytest.mark.parametrize(
    ("index", "expected"), [(3, 0), (4, 90 / 14.5), (30, 90 / 40.5), (58, 90 / 50)]
)
def test_prominence_on_a_slope_by_hand(index, expected):
    # Over ordinates 1, 2, 3, ..., the higher median is that of the 16 from two above the peak.
    power = np.arange(1.0, 61)
    power[index] = 90
    assert cycle._prominence(power, index, 0) == pytest.approx(expected)


@pytest.mark.parametrize(("place", "expected"), [(29, 0), (31, 0), (28, 5), (32, 5)])
def test_only_a_higher_neighbour_hides_a_line(place, expected):
    power = np.ones(60)
    power[[30, place]] = 10, 11
    assert cycle._prominence(power, 30, 1) == expected


def test_a_slow_line_in_batch_means_wins_over_a_fast_one(rng):
    values = wave(32_768, 10) + wave(32_768, 3000.4) + rng.normal(size=32_768)
    assert dominant_cycle(values).period == pytest.approx(3000.4, rel=0.003)


def test_a_fast_line_that_batching_folds_keeps_its_period(rng):
    values = wave(32_768, 5.3) + rng.normal(size=32_768)
    assert dominant_cycle(values).period == pytest.approx(5.3, rel=1e-4)


def test_a_line_that_batching_hides_is_kept(rng):
    assert dominant_cycle(wave(32_768, 4) + rng.normal(size=32_768)).period == 4


def test_the_whole_run_refines_a_line_seen_at_its_end(rng):
    values = wave(32_768, 20.004) + rng.normal(size=32_768)
    found, power = dominant_cycle(values), periodogram(values.reshape(-1, 4).mean(axis=1))
    assert found.period == pytest.approx(20.004, abs=5e-4)
    assert found.strength == pytest.approx(prominence(power, power.argmax()))


@pytest.mark.parametrize(("days", "count", "period"), [(7, 16, 168), (7, 14, 24), (5, 16, 120)])
def test_a_rare_week_shows_in_the_means_of_the_days(rng, days, count, period):
    rests = np.repeat(np.arange(count) % days == 3, 24)
    values = 5 * wave(24 * count, 24) + rests + rng.normal(0, 0.02, 24 * count)
    assert shared_cycle(values).period == pytest.approx(period, rel=0.002)


@pytest.mark.parametrize(("spoilt", "multiple"), [(3, 3), (4, None)])
def test_repeats_are_sought_past_the_first_eighth(rng, spoilt, multiple):
    means = np.resize([0.0, 1, 3], 24) + rng.normal(0, 0.1, 24)
    means[spoilt - 1] = 99
    assert cycle._repeat_of(means) == multiple
    assert cycle._repeat_of(means[:4]) is None


def test_the_pattern_comes_from_the_later_half_of_the_cycles():
    # The last two cycles have the means 2, 7, 3 at phases 0, 1, 2, about an overall mean of 4.
    values = np.array([*[99.0] * 7, 6, 2, 1, 8, 4, 3])
    assert cycle_pattern(values, 3, 14) == pytest.approx(np.resize([-2, 3, -1], 14))
    assert cycle_pattern(np.array([1.0, 2, 6]), 3, 4) == pytest.approx([-2, -1, 3, -2])


def test_a_fractional_period_is_cut_into_whole_phases():
    # The places 0, 1, 2, 0.5, 1.5 in a cycle of 2.5 fall in its halves 0, 0, 1, 0, 1.
    values = np.array([*[99.0] * 5, 1, 2, 6, 3, 8])
    assert cycle_pattern(values, 2.5, 10) == pytest.approx([-2, -2, 3, -2, 3] * 2)


@pytest.mark.parametrize(("period", "length"), [(24, 200_000), (12.8, 100_000), (4.1, 32_768)])
def test_batching_does_not_fold_a_fast_cycle_into_a_slow_one(period, length, rng):
    values = 3 * np.sin(2 * np.pi * np.arange(length) / period) + rng.normal(size=length)
    assert dominant_cycle(values).period == pytest.approx(period, rel=0.01)
