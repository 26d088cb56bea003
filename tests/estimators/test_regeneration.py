import numpy as np
import pytest
from scipy import stats

from estimators.diagnostics.regeneration import commonest_value, regeneration, split_cycles
from estimators.results import NotApplicable


def with_cycles(lengths):
    """Distinct values, but for a 2 that begins each cycle. Three come before and two after."""
    values = 10.0 + np.arange(sum(lengths) + 6)
    values[3 + np.cumsum([0, *lengths])] = 2
    return values


def test_cycles_by_hand():
    values = np.array([7.0, 1, 3, 4, 1, 1, 5, 1, 9])
    found = split_cycles(values, 1)
    assert (found.totals.tolist(), found.lengths.tolist()) == ([8, 1, 6], [3, 1, 2])
    assert commonest_value(values) == (1, 4 / 9)
    with pytest.raises(NotApplicable, match="no-regeneration"):
        split_cycles(values[:7], 1)


@pytest.mark.parametrize("count", [11, 60])
def test_long_cycles_get_box_and_pierces_test(rng, count):
    lengths = rng.geometric(0.3, count)
    values, long = with_cycles(lengths), lengths > np.median(lengths)
    centred = long - long.mean()
    products = np.correlate(centred, centred, "full")[count - 1 :]
    q = count * sum((products[lag] / products[0]) ** 2 for lag in range(1, 6))
    found = regeneration(values)
    assert (found.state, found.cycles, found.frequency) == (2, count, (count + 1) / len(values))
    assert found.coverage == pytest.approx(1 - 6 / len(values))
    assert found.independence_p_value == pytest.approx(stats.chi2.sf(q, 5))


def test_ten_cycles_cannot_pass_and_equal_ones_cannot_fail():
    assert regeneration(with_cycles([3] * 10)).independence_p_value == 0
    assert regeneration(with_cycles([3] * 11)).independence_p_value == 1
