"""The statistics of groups, against scipy or their sums written out."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from scipy import stats

from estimators.diagnostics import groups
from estimators.diagnostics.groups import Difference


def simes(p_values):
    return stats.false_discovery_control(p_values).min()


def codes(*values):
    return np.array(values, np.intp)


@pytest.mark.parametrize("width", [1, 3, 10**9])
def test_dense_codes_are_the_ranks_of_the_combinations(rng, width):
    columns = rng.integers(3, size=(3, 20)) * width
    rows = list(zip(*columns.tolist(), strict=True))
    assert groups.dense(*columns).tolist() == [sorted(set(rows)).index(row) for row in rows]


def test_group_means_and_owners_by_hand():
    assert groups.group_means(np.array([1.0, 5, 2]), codes(0, 2, 0)).tolist() == [1.5, 0, 5]
    assert groups.owners(codes(2, 0, 1, 2), codes(1, 0, 3, 1)).tolist() == [0, 3, 1]


@pytest.mark.parametrize("unit", [1, 1e200])
def test_scores_are_standardised_within_strata_that_vary(rng, unit):
    values = np.append(rng.normal(50, 1, 5), [0.3, 0.1 + 0.2, 0.3, 0, 0])
    found = groups.standardised(values * unit, np.repeat([0, 1, 2], [5, 3, 2]))
    assert found == pytest.approx([*stats.zscore(values[:5]), 0, 0, 0, 0, 0])


def test_only_strata_that_can_be_tested_are_combined(rng):
    tested = [[rng.normal(size=n) for n in sizes] for sizes in [(3, 4, 2), (2, 1), (5, 5)]]
    untested = [[[1, 2, 3]], [[1], [2]], [[4, 4], [4, 4]]]  # one group, no repeat, no variation
    table = [
        (value, group, 2 * stratum)
        for stratum, samples in enumerate(untested + tested)
        for group, sample in enumerate(samples)
        for value in sample
    ]
    values, labels, strata = map(np.array, zip(*table, strict=True))
    ratios, p_values = np.array([stats.f_oneway(*samples) for samples in tested]).T
    # The share is (k − 1)F/((k − 1)F + n − k), and strata count by their sizes.
    shares = np.array([2, 1, 1]) * ratios / (np.array([2, 1, 1]) * ratios + [6, 1, 8])
    assert astuple(groups.between_groups(values, labels, strata)) == pytest.approx(
        (ratios.mean(), simes(p_values), shares @ [9, 3, 10] / 22)
    )
    assert groups.between_groups(values[:9], labels[:9], strata[:9]) == Difference(0, 1, 0)


def test_only_ties_hold_p_at_the_most_extreme_arrangement():
    labels, one = codes(0, 0, 1, 1, 1, 2, 2), np.zeros(7, np.intp)
    tied = groups.between_groups(labels * 1.0, labels, one)
    assert astuple(tied) == pytest.approx((1e6, 6 * 2 * 6 * 2 / 5040, 1))
    values = labels + np.arange(7) / 50
    expected = stats.f_oneway(values[:2], values[2:5], values[5:]).pvalue
    assert groups.between_groups(values, labels, one).p_value == pytest.approx(expected)


@pytest.mark.parametrize(("count", "size"), [(2, 3), (4, 5), (3, 2)])
def test_a_two_way_layout_is_analysed_on_scores_within_strata(rng, count, size):
    table = rng.normal(size=(count, size))
    if size == 2:
        table = np.array([[1.0, 2], [5, 3], [0, 7]])
    scores = stats.zscore(table, axis=1)
    between, residual = count * (scores.mean(0) ** 2).sum(), ((scores - scores.mean(0)) ** 2).sum()
    freedoms = size - 1, (size - 1) * (count - 1)
    f = between / freedoms[0] / (residual / freedoms[1])
    table = np.vstack([np.ones(size), table])  # a constant stratum says nothing
    strata, labels = np.indices(table.shape).reshape(2, -1)
    assert astuple(groups.across_strata(table.ravel(), 2 * labels, 3 * strata)) == pytest.approx(
        (f, stats.f.sf(f, *freedoms), between / (count * size))
    )


def test_a_two_way_layout_needs_variation_and_one_degree_of_freedom():
    labels, strata = codes(0, 1, 0, 1), codes(0, 0, 1, 1)
    assert groups.across_strata(np.ones(4), labels, strata) == Difference()
    assert groups.across_strata(np.array([1.0, 2, 3, 3]), labels, strata) == Difference()
    assert groups.across_strata(np.arange(4.0), 0 * labels, strata) == Difference()
    assert groups.across_strata(np.arange(4.0), labels, strata).share == pytest.approx(1)


@pytest.mark.parametrize("pattern", [np.zeros(30), np.arange(30), np.resize([3, -3], 30)])
def test_runs_are_compared_by_an_f_test_corrected_for_correlation(rng, pattern):
    parts = [
        rng.normal(size=(runs, 30)) + np.sin(np.arange(30) / 2) + pattern for runs in (2, 4, 3)
    ]
    ratios, p_values = [], []
    for part in parts:
        centred = part - part.mean(axis=1, keepdims=True)
        r = sum(row[1:] @ row[:-1] for row in centred) / (centred**2).sum() + 1 / 30
        r = min(max(r, 0), 0.9)
        ratios.append(stats.f_oneway(*part).statistic * (1 - r) / (1 + r))
        p_values.append(stats.f.sf(ratios[-1], len(part) - 1, 29 * len(part)))
    batches = np.vstack([*parts, pattern, np.ones((2, 30))])
    strata = np.repeat([0, 2, 3, 5, 6], [2, 4, 3, 1, 2])
    for unit in (1, 1e200):
        assert astuple(groups.beyond_noise(batches * unit, strata)) == pytest.approx(
            (np.median(ratios), simes(p_values), 0)
        )


def test_constant_runs_differ_certainly_or_not_at_all():
    assert groups.beyond_noise(np.zeros((2, 5)), codes(0, 0)) == Difference()
    assert groups.beyond_noise(np.outer([1, 2], np.ones(5)), codes(0, 0)).ratio == pytest.approx(
        1e6
    )


@pytest.mark.parametrize(("sign", "ratio"), [(1, 5 / 3), (-1, 1 / 3)])
@pytest.mark.parametrize("unit", [1, 1e200])
def test_lockstep_by_hand(sign, ratio, unit):
    # The steps 1, −1, 1, −1 and ±2, ∓2, 0, 0 vary by 3/2 on average, and their mean by 5/4 or 1/4.
    # The mean squares 2.5, 2.5, 0.5, 0.5 count as 6²/13 steps, and half of that is the freedom.
    series = np.array([[0.0, 1, 0, 1, 0], [0, 2 * sign, 0, 0, 0]])
    below = stats.chi2.cdf(ratio * 18 / 13, 18 / 13)
    assert astuple(groups.lockstep(series * unit)) == pytest.approx(
        (ratio, 2 * min(below, 1 - below), 0)
    )


def test_a_steady_slope_of_one_row_does_not_count_as_lockstep(rng):
    series = rng.normal(size=(3, 20))
    sloping = series + np.outer([0, 0, 5], np.arange(20))
    assert groups.lockstep(sloping).ratio == pytest.approx(groups.lockstep(series).ratio)


def test_rows_that_never_move_are_not_in_lockstep():
    assert groups.lockstep(np.zeros((3, 5))) == Difference(1, 1)


def test_dispersion_adds_pearsons_statistics_over_strata(rng):
    first, second = rng.integers(3, size=90), rng.integers(4, size=90)
    strata = np.repeat([1, 4], [40, 50])
    tables = [stats.contingency.crosstab(first[strata == s], second[strata == s]) for s in (1, 4)]
    statistic = sum(stats.chi2_contingency(table.count).statistic for table in tables)
    slack = (12 / 40 + 12 / 50) / 2  # one over the mean count of a cell
    assert astuple(groups.dispersion(first, second, strata)) == pytest.approx(
        (statistic / 12, stats.chi2.cdf(statistic + slack, 12), 0)
    )
    assert groups.dispersion(first, 0 * second, strata) == Difference(1, 1)


def test_a_balanced_design_has_no_dispersion():
    found = groups.dispersion(codes(0, 0, 1, 1), codes(0, 1, 0, 1), codes(0, 0, 0, 0))
    assert (found.ratio, found.p_value) == pytest.approx((0, stats.chi2.cdf(1, 1)))


def test_the_chance_of_balance_is_multinomial_with_a_tail_for_uneven_counts():
    even = stats.multinomial.pmf([5] * 4, 20, [0.25] * 4)
    assert groups.chance_of_balance(codes(5, 5, 5, 5)) == pytest.approx(even)
    tail = stats.chi2.cdf(1.5 * stats.chisquare([3, 7, 6, 4]).statistic, 3)
    assert groups.chance_of_balance(codes(3, 7, 6, 4)) == pytest.approx(even + tail)
    assert groups.chance_of_balance(codes(20, 0, 0, 0)) == 1


def test_the_chances_of_an_order_and_of_a_shared_birthday():
    assert groups.chance_of_order(codes(3, 4)) == pytest.approx(2 / math.comb(7, 3))
    assert groups.chance_of_order(codes(1, 1, 1)) == pytest.approx(1)
    assert groups.chance_of_no_repeat(codes(23), 365) == pytest.approx(0.4927, abs=1e-4)


@pytest.mark.parametrize("unit", [1, 3e307])
def test_the_distance_from_an_even_spread_by_hand(unit):
    # The places 0, 0.1, 0.2, 0.9, 1 against 0, 0.25, 0.5, 0.75, 1.
    values = np.array([5, -4, -5, 4, -3.0]) * unit
    assert groups.distance_from_uniform(values) == pytest.approx(0.3)
    assert groups.distance_from_uniform(np.array([1.0, 1, 3])) == 0.5
    assert groups.distance_from_uniform(np.array([1.0, 3, 3])) == 0.5
    assert groups.distance_from_uniform(np.full(3, unit)) == 1


def test_even_gaps_differ_by_a_hundredth_at_most():
    gaps = [[199, 201], [199, 201.1], []]
    assert [groups.evenly_spaced(np.array(each)) for each in gaps] == [True, False, False]
