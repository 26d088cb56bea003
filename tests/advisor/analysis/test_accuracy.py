"""The promises on coverage, on seeds that no threshold was set on."""

import math
import os
import statistics

import pytest

from advisor.lab.coverage import Case
from tests.benchmarks import accuracy, shapes

pytestmark = pytest.mark.slow
OPTIONS = {"repeats": 120, "seed": 8128, "jobs": os.cpu_count()}


def at_most(rate, trials, deviations=2.0):
    """A limit on a rate, with the allowance that this many trials need."""
    return rate + deviations * math.sqrt(rate * (1 - rate) / trials)


@pytest.mark.parametrize(
    ("worth", "least_answered", "most_width"),
    [(10, 0, math.inf), (50, 0.4, 1.5), (250, 0.93, 1.25), (2000, 0.98, 1.12)],
)
def test_single_runs(worth, least_answered, most_width):
    cases = [accuracy.case_worth(index, worth) for index in range(len(accuracy.STEADY))]
    _, rows, answered, misled = accuracy.summarise(cases, OPTIONS)
    trials = len(cases) * OPTIONS["repeats"]
    assert misled <= at_most(0.05, trials)
    assert max(row.misled for row in rows) <= at_most(0.08, OPTIONS["repeats"], 2.5)
    assert 1 - answered <= at_most(1 - least_answered, trials)
    widths = [
        row.half_width / accuracy.ideal_half_width(accuracy.variances(i)[1], row.length)
        for i, row in enumerate(rows)
        if row.half_width
    ]
    assert statistics.median(widths) <= most_width


def test_no_steady_state():
    cases = [
        Case(model, n, settings) for model, settings in accuracy.UNSTEADY for n in (1000, 20_000)
    ]
    assert accuracy.summarise(cases, OPTIONS)[2] <= 0.02


@pytest.mark.parametrize("name", shapes.SHAPES)
def test_every_shape(name):
    answered, misled = shapes.score(name, 200, OPTIONS["seed"])
    assert misled <= at_most(0.05, 200)
    assert answered == 0 if "still warming up" in name else answered >= 0.9


@pytest.mark.parametrize("pilot", shapes.PILOTS)
def test_the_advised_length_is_enough_and_not_lavish(pilot):
    enough, ratio = shapes.follow_advice(*pilot, 150, OPTIONS["seed"])
    assert enough >= 0.7
    assert ratio <= 2.5
