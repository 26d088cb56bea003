import math

import numpy as np
import pytest
from scipy import stats

from estimators.diagnostics.unlike_runs import Minority, earlier_spells, final_spells, minority


def tail(value, others):
    """One value against a sample is the pooled two-sample test."""
    summary = (np.mean(others), np.std(others, ddof=1), len(others))
    return stats.ttest_ind_from_stats(value, 0, 1, *summary).pvalue / 2


def exactly(p_value):
    return pytest.approx(p_value, rel=1e-6, abs=0)


@pytest.mark.parametrize("unit", [1, -1, 1e200, -1e-200])
@pytest.mark.parametrize("strays", [[-9], [-9, -8], [-9, -8, -10, -8.5, -9.5], [-9, -9, -8]])
def test_the_nearest_stray_is_held_against_the_rest(unit, strays):
    rest = [1.0, 2, 1.5, 2.2, 0.7]
    found = minority(np.array([*rest, *strays]) * unit)
    if len(strays) == 5:  # two halves: either may be the minority, and the clearer one is
        expected = 20 * min(tail(-8, rest), tail(0.7, strays))
        assert (len(found.members), found.p_value) == (5, exactly(expected))
    else:
        assert found.members == tuple(range(5, 5 + len(strays)))
        assert found.p_value == exactly(2 * (5 + len(strays)) * tail(max(strays), rest))


def test_equal_strays_count_as_two_events():
    rest = [11.0, 12, 11.5, 12.2, 10.7]
    found = minority(np.array([0, *rest, 0]))
    assert (found.members, found.p_value) == ((0, 6), exactly(2 * (7 * tail(0, rest)) ** 2))


@pytest.mark.parametrize("sign", [1, -1])
def test_large_results_must_stand_out_on_the_log_scale_too(sign):
    rest = [1.0, 2, 1.5, 2.2, 0.7, 1.2]
    found = minority(sign * np.array([40, *rest, 30]))
    assert found.members == (0, 7)
    assert found.p_value == exactly(16 * tail(math.log(30), np.log(rest)))
    assert minority(sign * np.array([40, *rest, 30, 0])).p_value > 0.5


@pytest.mark.parametrize(
    ("distinct", "count", "found"),
    [(4, 4, False), (5, 10, True), (5, 11, False), (19, 100, False), (20, 100, True)],
)
def test_the_rest_must_have_enough_distinct_results(distinct, count, found):
    results = np.append(-1000.0, np.resize(np.arange(distinct), count))
    assert minority(results).members == ((0,) if found else ())


@pytest.mark.parametrize("results", [[3], [0, 0, 0], [1, 2], range(-10, 11)])
def test_results_without_a_gap_have_no_minority(results):
    assert minority(np.array(results, float)) == Minority((), 1)


def test_spells_by_hand():
    spells = [[3, 1], [2, 70, 64], [5, 1500], [90], [1]]
    runs = [np.repeat(np.arange(len(lengths)) % 2 * 1.0, lengths) for lengths in spells]
    assert final_spells(runs).tolist() == [1, 64, 1500, 90, 1]
    assert earlier_spells(runs) == (70, 4)
    assert earlier_spells(runs[:1]) == (3, 1)
    assert earlier_spells(runs[3:]) == (1, 0)
