from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import advisor
from advisor.models import build
from estimators.selection import RAW_PROCEDURES, SELECTION_PROCEDURES
from tests.benchmarks import further, selection
from tests.conftest import fired


def normal(mean, rng):
    return rng.normal(mean, 1)


def models(*means):
    return {f"S{index}": partial(normal, mean) for index, mean in enumerate(means)}


def select(systems, **options):
    return advisor.select(systems, **{"best": "min", "indifference": 0.5, "seed": 1} | options)


def choice(procedure):
    return {"procedure": procedure, "budget": 400 if procedure == "ocba" else None}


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
    found = select(models(1, 2), indifference=1e-9, max_runs=500)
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


def test_kn_can_stop_at_a_subset():
    systems = models(0, 0.1, 0.2, 2, 3, 4)
    whole, some = (select(systems, indifference=0.1, subset=size) for size in (1, 3))
    assert (some.outcome, some.best, some.contenders) == ("subset", None, ("S0", "S1", "S2"))
    assert sum(some.replications.values()) < sum(whole.replications.values()) / 2
    assert "hold the best" in str(some)
    with pytest.raises(advisor.InputError, match="Only KN"):
        select(systems, subset=2, procedure="rinott")


@pytest.mark.parametrize("procedure", RAW_PROCEDURES)
def test_a_raw_procedure_runs_endless_models(procedure):
    found = select(further.endless(0, 1, 1), procedure=procedure, indifference=0.5)
    assert (found.best, found.settings["batch size"] > 100) == ("S0", True)
    with pytest.raises(advisor.InputError, match="endless run"):
        select(models(0, 1), procedure=procedure)


def test_an_endless_model_may_refill_one_array():
    def refilling(mean, rng):
        values = np.empty(100)
        while True:
            values[:] = rng.normal(mean, 1, 100)
            yield values

    def fresh(mean, rng):
        return map(np.copy, refilling(mean, rng))

    one, other = ({"A": partial(run, 0), "B": partial(run, 1)} for run in (refilling, fresh))
    assert select(one) == select(other)


def test_an_endless_run_of_tuples_is_not_averaged():
    def pairs(rng):
        while True:
            yield rng.normal(), rng.normal(50)

    with pytest.raises(advisor.ModelError, match="different measures"):
        select({"A": pairs, "B": pairs})


def test_a_limit_does_not_shorten_a_lopsided_first_stage():
    lopsided = dict.fromkeys("ABC", lambda rng: rng.lognormal(0, 1.5))
    found = select(lopsided, indifference=0.05, max_runs=4)
    assert "SELECT-16" in fired(found)
    assert (found.outcome, found.settings["first stage"]) == ("open", 20)
