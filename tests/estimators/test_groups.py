import itertools

import numpy as np
import pytest
from scipy import stats

from estimators.diagnostics import groups


def test_one_stratum_is_the_usual_analysis_of_variance(rng):
    labels = np.repeat([0, 1, 2], [5, 7, 9])
    values = rng.normal(labels)
    expected = stats.f_oneway(*(values[labels == k] for k in range(3)))
    found = groups.between_groups(values, labels, np.zeros(21, int))
    assert (found.ratio, found.p_value) == pytest.approx(tuple(expected))


def test_strata_are_combined_by_simes_and_may_differ_in_scale(rng):
    labels, strata = np.tile(np.repeat([0, 1], 6), 2), np.repeat([0, 1], 12)
    values = rng.normal(labels) * 1000.0**strata
    low, high = sorted(stats.f_oneway(*half).pvalue for half in values.reshape(2, 2, 6))
    assert groups.between_groups(values, labels, strata).p_value == pytest.approx(
        min(2 * low, high)
    )


def test_ties_cannot_make_a_difference_certain():
    labels = np.repeat([0, 1], 5)
    found = groups.between_groups(labels * 1.0, labels, np.zeros(10, int))
    assert found.p_value == pytest.approx(2 / 252)


@pytest.mark.parametrize("test", ["across", "noise", "lockstep"])
def test_independent_values_are_rejected_no_more_often_than_the_level(rng, test):
    def p_value():
        values = rng.normal(size=(6, 8 if test != "lockstep" else 200))
        if test == "across":
            strata, labels = np.indices(values.shape).reshape(2, -1)
            return groups.across_strata(values.ravel(), labels, strata).p_value
        found = groups.beyond_noise(values, np.zeros(6, int)) if test == "noise" else None
        return (found or groups.lockstep(values)).p_value

    assert np.mean([p_value() < 0.05 for _ in range(2000)]) < 0.062


def test_lockstep_is_one_plus_the_others_correlation(rng):
    series = rng.normal(size=20_000) + rng.normal(size=(5, 20_000))
    assert groups.lockstep(series).ratio == pytest.approx(1 + 4 * 0.5, rel=0.03)


def test_dispersion_is_pearsons_statistic_over_its_freedom(rng):
    first, second = rng.integers(4, size=(2, 300))
    expected = stats.chi2_contingency(stats.contingency.crosstab(first, second).count)
    found = groups.dispersion(first, second, np.zeros(300, int))
    assert found.ratio == pytest.approx(expected.statistic / expected.dof)


def test_chances_agree_with_counting():
    draws = list(itertools.product(range(3), repeat=6))
    balanced = [draw for draw in draws if sorted(draw) == [0, 0, 1, 1, 2, 2]]
    in_blocks = [draw for draw in balanced if draw[::2] == draw[1::2]]
    distinct = [draw for draw in draws if len({*draw[:3]}) == len({*draw[3:]}) == 3]
    assert groups.chance_of_balance(np.array([2, 2, 2])) == pytest.approx(
        len(balanced) / 3**6, 0.12
    )
    assert groups.chance_of_order(np.array([2, 2, 2])) == pytest.approx(
        len(in_blocks) / len(balanced)
    )
    assert groups.chance_of_no_repeat(np.array([3, 3]), 3) == pytest.approx(len(distinct) / 3**6)
