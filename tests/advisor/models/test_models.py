import itertools

import numpy as np
import polars as pl
import pytest

import advisor
from advisor.models import MODELS, build
from advisor.models.examples import study_text
from advisor.models.queues import first_come_first_served
from tests.conftest import sample

STEADY = [(name, {}) for name in MODELS if build(name).mean is not None]
VARIED = [
    ("mm1", {"measure": "time-in-system", "backlog": 20}),
    ("mm1", {"measure": "number-in-system"}),
    ("mms", {"measure": "number-in-system", "servers": 4, "backlog": 30}),
    ("mg1", {"service_scv": 0}),
    ("independent", {"law": "lognormal"}),
    ("production", {"steady": True}),
]


@pytest.mark.parametrize(("name", "settings"), STEADY + VARIED)
def test_a_run_in_chunks_agrees_with_theory(name, settings):
    model = build(name, settings)
    values = np.concatenate(
        list(itertools.islice(model.chunks(np.random.default_rng(7), 500), 3600))
    )
    means = values.reshape(-1, 2400).mean(axis=1)
    assert values.mean() == pytest.approx(model.mean, abs=3.5 * means.std() / len(means) ** 0.5)
    if model.long_run_variance:
        assert 2400 * means.var() == pytest.approx(model.long_run_variance, rel=0.2)


def test_true_means_by_hand():
    assert build("mms", {"servers": 2, "load": 0.5}).mean == pytest.approx(1 / 3)
    assert build("mg1", {"service_scv": 0, "load": 0.5}).mean == 0.5
    # One repairer, two machines: the weights of 0, 1 and 2 down are 1, 1 and 1/2.
    assert build(
        "machine-repair", {"machines": 2, "repairers": 1, "failure": 0.5}
    ).mean == pytest.approx(0.8)
    assert build("inventory", {"reorder": 0, "target": 1, "demand": 1}).mean == pytest.approx(
        np.exp(-1)
    )
    assert build("M/M/1", {"load": 0.5}).long_run_variance == 29


def test_one_server_follows_lindleys_recursion(rng):
    gaps, services, waits = rng.exponential(size=500), rng.exponential(0.9, 500), [0.0]
    for gap, service in zip(gaps[1:], services, strict=False):
        waits.append(max(0, waits[-1] + service - gap))
    assert first_come_first_served(np.cumsum(gaps), services, [0.0]) == pytest.approx(waits)


def test_the_initial_state_and_overload():
    assert sample("mm1", 1, backlog=1000, measure="number-in-system")[0] == pytest.approx(
        1000, abs=10
    )
    assert sample("overloaded", 10**6)[-1] == pytest.approx(10**6 * (1 - 1 / 1.05), rel=0.1)


@pytest.mark.parametrize(
    ("name", "settings"),
    [("mm1", {"load": -1}), ("ar1", {"phi": 1}), ("mm1", {"lod": 1}), ("mm9", {})],
)
def test_bad_settings(name, settings):
    with pytest.raises(advisor.InputError):
        build(name, settings)


def test_the_example_scenarios_meet_the_same_patients_without_a_seed():
    study = pl.read_csv(study_text(None).encode())
    first, *others = (part["arrival (hours)"] for part in study.partition_by("scenario"))
    assert [first.equals(other) for other in others] == [True, True]
