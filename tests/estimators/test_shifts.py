import numpy as np
import pytest

from estimators.shifts import Shifts, repeating_shifts, shifts


def seen(times, period, share=0.5):
    """A capacity of 3 for that share of each period, and then of 1."""
    return np.where(times % period < share * period, 3.0, 1.0), times


def test_a_gap_is_split_as_the_paces_on_either_side():
    values, times = np.array([2.0, 2, 2, 5, 5, 4, 4]), np.array([1.0, 2, 3, 7, 9, 13, 15])
    found = shifts(values[::-1], times[::-1])
    # The paces are 6/3, 6/2 and 2/2, so the changes are at 3 + 4·2/5 and 9 + 4·3/4.
    assert found.changes == pytest.approx([4.6, 12])
    assert (found.levels.tolist(), found.period) == ([2, 5, 4], None)
    # Half of each step over its gap, 4·3/2 + 4·1/2, in an area of 6·2 + 6·5 + 2·4.
    assert found.unseen == pytest.approx(8 / 50)


def test_cycles_are_laid_over_one_another():
    found = shifts(np.array([2.0, 1, 2, 1]), np.array([1.0, 6, 13, 28]), 10)
    # 2 is seen at 1 and 3, 1 at 6 and 8, and 2 again at 11. The paces are 5/2, 5/2 and 0.
    assert found.changes == pytest.approx([4.5, 11])
    assert (found.levels.tolist(), found.period) == ([2, 1, 2], 10)
    assert found.unseen == pytest.approx((3 / 2 + 3 / 2) / 15)


@pytest.mark.parametrize(("gap", "unseen"), [(100, 0), (101, 101 / 121)])
def test_a_gap_of_over_fifty_usual_ones_is_wholly_in_doubt(gap, unseen):
    times = np.cumsum([0.0, *[2] * 5, gap, *[2] * 5])
    assert shifts(np.full(12, 3.0), times).unseen == pytest.approx(unseen)


@pytest.mark.parametrize(("last", "unseen"), [(1910, 0), (1890, 110 / 2000)])
def test_in_a_cycle_a_long_gap_is_also_over_a_twentieth_of_it(last, unseen):
    times = np.arange(last + 1.0)
    assert shifts(np.full(len(times), 3.0), times, 2000).unseen == pytest.approx(unseen)


def test_a_long_gap_is_in_doubt_at_its_own_level():
    found = shifts(np.array([1.0, 3, 3, 3, 3]), np.array([0.0, 1, 2, 3, 103]))
    assert found.unseen == pytest.approx((2 / 2 + 3 * 100) / (1 + 3 * 102))


def test_a_cycle_closes_with_the_level_that_it_began_with():
    assert shifts(np.array([2.0, 1, 3]), np.array([1.0, 4, 7]), 10).levels.tolist() == [2, 1, 3, 2]


def test_one_sighting_is_one_level():
    found = shifts(np.array([2.0]), np.array([5.0]))
    assert (found.changes.tolist(), found.levels.tolist(), found.unseen) == ([], [2], 0)


@pytest.mark.parametrize(
    ("period", "start", "end", "changes", "levels"),
    [
        (None, 5, 30, [8, 11], [3, 1, 2]),
        (10, 0, 9, [1, 4, 8], [1, 2, 3, 1]),
        (10, 30.5, 49, [31, 34, 38, 41, 44, 48], [1, 2, 3, 1, 2, 3, 1]),
        (10, 25, 26, [], [3]),
    ],
)
def test_the_changes_within_a_time(period, start, end, changes, levels):
    found = Shifts(np.array([4.0, 8, 11]), np.array([2.0, 3, 1, 2]), 0, period).between(start, end)
    assert [each.tolist() for each in found] == [changes, levels]


@pytest.mark.parametrize("period", [0.4, 24, 168, 50, 480])
def test_the_shortest_period_that_fits_all_runs_is_found(rng, period):
    runs = [seen(np.sort(rng.uniform(0, 8 * period, 900)), period, 0.3) for _ in range(3)]
    found = repeating_shifts(runs)
    assert found.period == period
    changes, levels = found.between(0.1 * period, 1.1 * period)
    assert changes / period == pytest.approx([0.3, 1], abs=0.005)
    assert levels.tolist() == [3, 1, 3]


def test_changes_at_random_times_have_no_period(rng):
    times = np.sort(rng.uniform(0, 500, 2000))
    values = 1.0 + np.searchsorted(np.sort(rng.uniform(0, 500, 12)), times) % 2
    assert repeating_shifts([(values, times)]) is None


@pytest.mark.parametrize(("count", "period"), [(39, None), (40, 24)])
def test_a_period_needs_twenty_sightings_for_each_change(count, period):
    found = repeating_shifts([seen(np.linspace(0.3, 100, count), 24)])
    assert (found and found.period) == period


@pytest.mark.parametrize(("span", "period"), [(23.5, None), (24, 24)])
def test_a_period_must_fit_in_a_run(span, period):
    found = repeating_shifts([seen(np.linspace(3, 3 + span, 200), 24)])
    assert (found and found.period) == period


@pytest.mark.parametrize(("strays", "period"), [(2, 24), (3, None)])
def test_a_cycle_may_have_twice_the_changes_of_a_run_and_two_more(strays, period):
    # One run has 8 changes in 96 hours, so 2·2 + 2 = 6 are allowed in a day. Each of the others
    # is 1 higher at a moment of its own, which adds two changes to the 2 of the cycle.
    runs = [seen(np.linspace(0.25, 96.25, 193), 24)]
    for stray in range(strays):
        values, times = seen(np.array([14.1 + 2 * stray, 47.1, 110.1 + 2 * stray]), 24)
        runs.append((values + np.array([1, 0, 0]), times - np.array([0, 0, 1e-3])))
    found = repeating_shifts(runs)
    assert (found and found.period) == period
