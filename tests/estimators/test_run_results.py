import numpy as np
import pytest
from scipy import stats

from estimators import Interval
from estimators.curves import gaps, held, tick_edges
from estimators.diagnostics.course import hump, late_noise, onset, rest
from estimators.differences import recovered_interval
from estimators.run_results import prediction_interval, run_result

VALUES, TIMES = np.array([2.0, 6, 6, 1]), np.array([0.0, 1, 2, 10])


@pytest.mark.parametrize(
    ("name", "plain", "weighted"),
    [
        ("mean", 3.75, 5.6),
        ("final", 1, 1),
        ("total", 15, 56),
        ("max", 6, 6),
        ("min", 1, 1),
        ("time-of-max", 1, 1),
        ("end-time", 10, 10),
        ("sd", np.std(VALUES, ddof=1), 1.2),
        ("50%", 2, 6),
    ],
)
def test_a_runs_result(name, plain, weighted):
    found = [run_result(name, VALUES, TIMES, level=level) for level in (False, True)]
    assert found == pytest.approx([plain, weighted])


def test_many_results_give_order_statistics():
    assert prediction_interval(np.arange(1.0, 40), 0.95) == Interval(1, 39)
    assert prediction_interval(np.arange(100.0, 0, -1), 0.9) == Interval(5, 96)


def test_few_symmetric_results_give_students_prediction_interval():
    values = np.array([1.0, 2, 3, 4, 5])
    arm = stats.t.ppf(0.975, 4) * values.std(ddof=1) * np.sqrt(1.2)
    found = prediction_interval(values, 0.95)
    assert (found.low, found.high) == pytest.approx((3 - arm, 3 + arm))


@pytest.mark.parametrize("law", [stats.norm(), stats.expon(), stats.lognorm(1)])
def test_one_more_result_falls_inside(law, rng):
    found = [prediction_interval(law.rvs(12, random_state=rng), 0.95) for _ in range(1000)]
    assert 0.945 < np.mean([law.cdf(own.high) - law.cdf(own.low) for own in found]) < 0.985


def test_the_course_of_a_run():
    assert vars(rest(np.array([1.0, 0, 2, 2, 0, 0, 0, 0]))) == {
        "share": 0.5,
        "spells": 3,
        "before": 0.25,
    }
    assert late_noise(np.array([0.0, 5, 7, 8, 9, 9, 8, 10])) == pytest.approx(0.1)
    assert vars(onset(np.array([0.0, 0, 1, 3, 0, 3, 3]))) == {"place": 2, "zeros": 0.2, "jump": 0.5}
    tent = np.repeat([0.0, 1, 2, 3, 4, 5, 6, 5, 4, 3, 2.5, 2], [1] * 11 + [40])
    assert vars(hump([tent])) == pytest.approx({"fall": 4 / 6, "directness": 1})
    assert hump([np.arange(30.0)]).fall == 0


def test_a_stopped_run_is_held_and_the_last_tick_stands_alone():
    values, times = held(np.array([3.0, 7]), np.array([0.0, 2]), 6, 2)
    assert (values.tolist(), times.tolist()) == ([3, 7, 7, 7], [0, 2, 4, 6])
    assert tick_edges(0, 79, 1, 4).tolist() == [0, 1, *range(4, 80, 4), 79, 80]
    assert tick_edges(2000, 2003, 1, 200).tolist() == [2000, 2001, 2002, 2003, 2004]


@pytest.mark.parametrize("paired", [False, True])
def test_gaps_are_those_of_the_t_test(paired, rng):
    one, other = rng.normal(size=(2, 9, 300)) * [[[1]], [[2]]]
    test = stats.ttest_rel(one, other) if paired else stats.ttest_ind(one, other, equal_var=False)
    expected = np.sign(test.statistic) * (test.pvalue < 0.2)
    assert gaps(one, other, 0.2, paired=paired).tolist() == expected.tolist()


def test_runs_that_never_vary_part_only_if_there_are_enough():
    found = [gaps(np.ones((n, 1)), np.zeros((n, 1)), 0.01, paired=False)[0] for n in (3, 4)]
    assert found == [0, 1]


def test_symmetric_intervals_are_joined_as_standard_errors_are():
    assert recovered_interval(10, Interval(7, 13), 4, Interval(0, 8)) == Interval(1, 11)


@pytest.mark.parametrize("length", [2, 5, 12, 13, 100])
def test_a_hump_is_of_means_over_twelve_equal_slices(rng, length):
    run = np.sin(np.linspace(0, 3, length + 1)) + rng.normal(0, 0.05, length + 1)
    curve = np.append(run[0], np.repeat(run, 12).reshape(12, -1).mean(axis=1))
    lesser = curve.max() - max(curve[0], curve[-1])
    assert hump([run]).fall == pytest.approx(lesser / np.ptp(curve))
