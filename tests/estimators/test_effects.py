"""Against statsmodels and scipy."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import AnovaRM, anova_lm

from estimators.diagnostics.drawn import dependence, evenness
from estimators.effects import (
    Design,
    Noise,
    in_levels,
    kinked,
    residual_noise,
    shared_noise,
    smooth,
)
from estimators.moderation import moderated


def cells(rng, runs=1):
    table = pd.DataFrame(itertools.product(range(3), range(4), range(runs)), columns=[*"abr"])
    return table.assign(y=table.a * (1 + table.b / 4) + rng.normal(size=len(table)))


def design_of(table):
    return Design([in_levels(table[name].to_numpy()) for name in "ab"])


def own(variances, freedom):
    return Noise(variances, np.full(len(variances), float(freedom)), np.zeros(len(variances)))


@pytest.mark.parametrize("missing", [[], [1, 7]])
def test_a_factors_squares_and_steps_are_those_of_least_squares(rng, missing):
    table = cells(rng).drop(missing)
    fit, term = ols("y ~ C(a) + C(b)", table).fit(), design_of(table).main(0, pairs=False)
    assert term.squares(table.y.to_numpy()) == pytest.approx(anova_lm(fit, typ=2).sum_sq["C(a)"])
    assert (term.levels @ table.y)[1:] == pytest.approx(fit.params.filter(like="C(a)").to_numpy())


@pytest.mark.parametrize("missing", [[], [5]])
def test_a_pair_has_what_the_two_factors_leave(rng, missing):
    table = cells(rng).drop(missing)
    (pair,) = design_of(table).interactions()
    assert pair.squares(table.y.to_numpy()) == pytest.approx(
        ols("y ~ C(a) + C(b)", table).fit().ssr
    )
    at = table.set_index(["a", "b"]).y
    assert (pair.levels @ table.y)[1] == pytest.approx(at[2, 3] - at[0, 3] - at[2, 0] + at[0, 0])


def test_with_equal_variances_the_test_is_the_analysis_of_variance(rng):
    table = cells(rng, 5)
    fit, means = ols("y ~ C(a) * C(b)", table).fit(), table.groupby(["a", "b"]).mean().reset_index()
    design, noise = design_of(means), own(np.full(12, fit.scale / 5), 4)
    terms = [design.main(0, pairs=True), design.main(1, pairs=True), *design.interactions()]
    found = [term.p_value(means.y.to_numpy(), noise) for term in terms]
    assert found == pytest.approx(anova_lm(fit)["PR(>F)"][:3].tolist())


def test_two_levels_give_welchs_test(rng):
    samples = [rng.normal(0, 1, 5), rng.normal(2, 4, 9)]
    noise = Noise(np.array([stats.sem(x) ** 2 for x in samples]), np.array([4.0, 8]), np.zeros(2))
    term, test = (
        Design([in_levels(np.arange(2))]).main(0, pairs=False),
        stats.ttest_ind(*samples, equal_var=False),
    )
    assert term.p_value(np.array([x.mean() for x in samples]), noise) == pytest.approx(test.pvalue)
    assert noise.of(term.levels[1:])[1] == pytest.approx(test.df)


def test_shared_seeds_give_the_test_of_repeated_measures(rng):
    table = cells(rng, 6).query("a < 2")
    rows = table.pivot(index=["a", "b"], columns="r", values="y")
    noise = shared_noise(own(np.ones(8), 5), rows.to_numpy())
    term = design_of(rows.reset_index()).main(0, pairs=True)
    expected = AnovaRM(table, "y", "r", ["a", "b"]).fit().anova_table["Pr > F"]["a"]
    assert term.p_value(rows.mean(axis=1).to_numpy(), noise) == pytest.approx(expected)


def test_single_runs_have_the_sandwich_error(rng):
    table = cells(rng).drop([3])
    design, fit = design_of(table), ols("y ~ C(a) + C(b)", table).fit(cov_type="HC2")
    noise = residual_noise(design.model(pairs=False), table.y.to_numpy())
    errors = noise.of(design.main(0, pairs=False).levels[1:])[0]
    assert errors == pytest.approx(fit.bse.filter(like="C(a)").to_numpy())


def test_factors_that_move_together_add_nothing_to_each_other():
    codes = np.array([0, 0, 1, 1])
    term = Design([in_levels(codes), in_levels(1 - codes)]).main(0, pairs=False)
    assert (term.span.size, term.levels) == (0, None)


def test_curves_follow_a_bowl_and_a_kink():
    values = np.arange(101.0)
    factor, places = smooth(values, 2)
    steps = Design([factor]).main(0, pairs=False).levels @ (values - 50) ** 2
    assert steps == pytest.approx((places - 50) ** 2 - (places[0] - 50) ** 2)
    factor, knots = kinked(values, 4)
    steps = Design([factor]).main(0, pairs=False).levels @ np.maximum(values - 50, 0)
    assert (knots.tolist(), steps) == ([0, 25, 50, 75, 100], pytest.approx([0, 0, 0, 25, 50]))


def test_moderation_finds_the_freedom_that_the_variances_were_drawn_with(rng):
    means, freedoms = rng.uniform(1, 9, 20_000), np.full(20_000, 4.0)
    usual = means**2
    seen = usual * 8 / rng.chisquare(8, 20_000) * rng.chisquare(4, 20_000) / 4
    variances, gained = moderated(means, seen, freedoms, 50)
    assert gained == pytest.approx(8, rel=0.1)
    assert variances == pytest.approx(np.maximum(seen, (8 * usual + 4 * seen) / 12), rel=0.06)


def test_only_an_even_draw_looks_drawn(rng):
    assert min(evenness(rng.uniform(2, 9, 100)), evenness(np.exp(rng.uniform(0, 9, 100)))) > 8
    others = (
        rng.normal(size=100),
        rng.exponential(size=100),
        np.repeat([0, 1], 50) + rng.normal(0, 0.01, 100),
    )
    assert max(map(evenness, others)) <= 0


def test_dependence_is_the_regressions_f_test(rng):
    table = pd.DataFrame(rng.random((40, 3)), columns=[*"aby"]).rank()
    fit = ols("y ~ a + b + I(a**2) + I(b**2)", table).fit()
    assert dependence(table[["a", "b"]].to_numpy(), table.y.to_numpy()) == pytest.approx(
        fit.f_pvalue
    )
