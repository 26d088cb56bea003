import numpy as np
import pytest
from scipy import stats

from estimators.diagnostics import summary as module
from estimators.diagnostics.summary import summaries, summary


def test_each_figure_against_its_definition(rng):
    results = rng.gamma(2, size=12)
    found = summary(results)
    ratio = 1 - np.sum(np.diff(results) ** 2) / (2 * 12 * results.var())
    assert found.skewness == pytest.approx(stats.skew(results))
    assert found.variation == pytest.approx(stats.variation(results, ddof=1))
    assert found.succession == pytest.approx(stats.norm.sf(ratio * np.sqrt(143 / 10)))
    assert summary(-results).variation == pytest.approx(-found.variation)
    assert summary(results - results.mean()).variation == 0


@pytest.mark.parametrize(
    ("results", "whole"), [([0, 3, 1], True), ([0], True), ([-1, 2], False), ([1, 2.5], False)]
)
def test_whole_results(results, whole):
    assert summary(np.array(results, float)).are_whole is whole


def test_a_sample_is_measured_alike_in_any_company(rng, monkeypatch):
    monkeypatch.setattr(module, "_AT_ONCE", 100)
    laws = (rng.normal, rng.exponential, rng.poisson, rng.lognormal, rng.pareto)
    samples = [law(1, size=n) * 1.0 for law in laws for n in (1, 2, 3, 6, 15, 120) * 5]
    samples += [np.zeros(6), np.array([0, 0, 9.0, 9.2, 9.1, 8.8, 9.3])]
    together = summaries(samples)
    assert [together[own.tobytes()] for own in samples] == [summary(own) for own in samples]
    assert together[samples[-1].tobytes()].minority.members == (0, 1)
