import math

import numpy as np
import pytest
from scipy import stats

from estimators.effort import growth_needed, last_gap, roundest
from estimators.intervals import arms


@pytest.mark.parametrize("skewness", [0, 0.4])
def test_the_grown_experiment_meets_its_target_with_the_assurance_asked_for(skewness):
    growth = growth_needed(
        3,
        0.7,
        freedom=9,
        later_freedom=30,
        later_skewness=skewness,
        most_bend=0.1,
        confidence=0.95,
        assurance=0.8,
    )
    t = np.mean(arms(0.95, 30, skewness, 0.1)) if skewness else stats.t.ppf(0.975, 30)
    # The half-width is t·3·√(F/growth), and should be at most 0.7.
    assert stats.f.cdf(growth * (0.7 / (3 * t)) ** 2, 30, 9) == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("least", "most", "expected"),
    [
        (0, 5, 0),
        (-3, 5, 0),
        (93, 130, 100),
        (12, 95, 20),
        (41, 58, 50),
        (41, 47, 45),
        (41, 42, 42),
        (40.9, 41.2, 41),
        (0.1 + 0.2, 0.34, 0.3),
        (0.00121, 0.00129, 0.00125),
        (math.pi, math.pi, math.pi),
    ],
)
def test_the_roundest_number_in_a_range(least, most, expected):
    assert roundest(least, most) == expected


def test_the_last_gap_is_the_median_of_the_longest_among_twenty_stamps():
    runs = [np.cumsum([1, 99, longest, *[0.125] * 18]) for longest in (0.5, 0.75, 7)]
    assert last_gap(runs) == 0.75
    assert last_gap([np.array([4.0])]) == 0
