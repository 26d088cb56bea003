from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from scipy import stats

import advisor
from advisor.models import build
from estimators.selection import SELECTION_PROCEDURES
from estimators.selection.nelson_matejcik import equicoordinate_quantile
from estimators.selection.ocba import ocba_shares
from estimators.selection.rinott import rinott_constant
from tests.benchmarks import selection


def normal(mean, rng):
    return rng.normal(mean, 1)


def models(*means):
    return {f"S{index}": partial(normal, mean) for index, mean in enumerate(means)}


def select(systems, **options):
    return advisor.select(systems, **{"best": "min", "indifference": 0.5, "seed": 1} | options)


def choice(procedure):
    return {"procedure": procedure, "budget": 400 if procedure == "ocba" else None}


@pytest.mark.parametrize(
    ("given", "h"),
    [
        ((0.95, 10, 2), 2.614),
        ((0.95, 20, 10), 3.875),
        ((0.90, 20, 10), 3.437),
        ((0.975, 10, 8), 4.635),
    ],
)
def test_rinotts_constant(given, h):
    assert rinott_constant(*given) == pytest.approx(h, abs=0.001)


def test_the_equicoordinate_quantile():
    assert equicoordinate_quantile(0.95, 1, 19) == pytest.approx(stats.t.ppf(0.95, 19), abs=1e-3)
    assert equicoordinate_quantile(0.95, 4, 20) == pytest.approx(2.30, abs=0.01)  # Dunnett's table


def test_ocba_shares_by_hand():
    shares = np.array([np.hypot(1, 0.25), 1, 0.25])
    assert ocba_shares(np.array([3.0, 2, 1]), np.ones(3)) == pytest.approx(shares / shares.sum())


@pytest.mark.parametrize("procedure", SELECTION_PROCEDURES)
def test_each_procedure_finds_the_best_on_any_executor(procedure):
    systems = models(3, 1, 2, 9)
    found = select(systems, **choice(procedure))
    assert (found.best, found.procedure, select(systems, best="max", **choice(procedure)).best) == (
        "S1",
        procedure,
        "S3",
    )
    with ThreadPoolExecutor(3) as pool:
        assert select(systems, executor=pool, **choice(procedure)) == found


def test_rinott_takes_the_sizes_of_its_formula():
    first = [
        np.random.default_rng(seed).normal()
        for seed in np.random.SeedSequence(1).spawn(1)[0].spawn(10)
    ]
    found = select(models(0, 1), first_stage=10, indifference=0.2, procedure="rinott")
    assert found.replications["S0"] == pytest.approx(
        (2.614 * np.std(first, ddof=1) / 0.2) ** 2, abs=1.1
    )


@pytest.mark.parametrize(
    ("count", "options", "procedure"),
    [
        (3, {}, "kn"),
        (40, {}, "kn"),
        (501, {}, "group-screening"),
        (2, {"paired": True}, "kn"),
        (5, {"paired": True}, "kn"),
        (5, {"budget": 333}, "ocba"),
    ],
)
def test_the_rule_base_picks_the_procedure(count, options, procedure):
    found = select(models(*range(count)), **options)
    assert (found.procedure, found.best) == (procedure, "S0")


def test_ocba_spends_its_budget_and_promises_nothing():
    found = select(models(0, 0.5, 5), budget=333)
    assert (sum(found.replications.values()), found.replications["S2"]) == (333, 20)
    assert "guarantees nothing" in str(found)


@pytest.mark.parametrize("procedure", SELECTION_PROCEDURES)
def test_zero_variance_and_ties(procedure):
    assert select({"A": lambda rng: 0.1, "B": lambda rng: 0.2}, **choice(procedure)).best == "A"
    tied = select(
        {"A": lambda rng: 0.1, "B": lambda rng: 0.1, "C": lambda rng: 7}, **choice(procedure)
    )
    assert (tied.best, tied.contenders, tied.outcome) == (None, ("A", "B"), "tie")


def test_a_single_system_a_failing_model_and_the_limit():
    assert select(models(1)).best == "S0"
    with pytest.raises(advisor.ModelError, match=r"Replication 1 of B .* ZeroDivisionError"):
        select({**models(1), "B": lambda rng: 1 / 0})
    found = select(models(1, 2), indifference=1e-9)
    assert (found.best, "more replications than the limit" in str(found)) == (None, True)


def test_steady_state_systems_work_through_batch_means():
    runs = {
        str(load): partial(build("mm1", {"load": load}).chunks, size=5000)
        for load in (0.8, 0.7, 1.1)
    }
    assert (select(runs).best, "1.1 is unsteady" in str(select(runs))) == (None, True)
    del runs["1.1"]
    found = select(runs)
    assert (found.best, "batch means" in str(found)) == ("0.7", True)
    assert found.systems[0].estimate == pytest.approx(4, abs=0.5)


def test_series_have_their_warmup_removed():
    runs = {
        str(mean): partial(build("ar1", {"mean": mean, "start": start}).sample, length=500)
        for mean, start in ((10, 200), (11, -200))
    }
    assert (select(runs).best, select(runs, horizon="finite").best) == ("10", "11")


def test_the_report_shows_who_was_eliminated_when(tmp_path):
    found = select(models(0, 0.6, 5), procedure="kn")
    (tmp_path / "r.html").write_text(page := found.to_html(), "utf-8")
    assert ("Who was eliminated when" in page, "out after 20" in page) == (True, True)
    assert advisor.load(tmp_path / "r.html") == found


@pytest.mark.slow
@pytest.mark.parametrize("procedure", [name for name in SELECTION_PROCEDURES if name != "ocba"])
@pytest.mark.parametrize("systems", selection.SIZES)
@pytest.mark.parametrize("unequal", [False, True])
def test_correct_selection_under_slippage(procedure, systems, unequal):
    right, _ = selection.slippage(procedure, systems, unequal, 400, 8128)
    assert right >= 0.95 - 2 * (0.95 * 0.05 / 400) ** 0.5


def test_one_of_several_outputs_is_selected_by():
    several = {
        f"S{n}": lambda rng, n=n: {"wait": rng.normal(3 * n), "cost": rng.normal(-3 * n)}
        for n in range(3)
    }
    assert [select(several, column=name).best for name in ("wait", "cost")] == ["S0", "S2"]
    logs = {name: lambda rng, own=own: [own(rng), own(rng)] for name, own in several.items()}
    assert select(logs, column="wait", horizon="finite").best == "S0"
    with pytest.raises(advisor.InputError, match=r"gives wait, cost\. Name the one"):
        select(several)
