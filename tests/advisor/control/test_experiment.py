"""An experiment spends its runs where the answer is open, and saves an ordinary study."""

import json
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import polars as pl
import pytest

import advisor
from advisor.control.executors import cluster_executor, local_executor
from tests.advisor.control.test_command import python
from tests.benchmarks import experiments

DESKS = {"desks": [1, 2, 3, 4]}
ASKED = {"targets": "wait < 11", "least": "cost", "seed": 1}


def bank(rng, desks):
    """The waits are 30, 15, 10 and 7.5."""
    return {"wait": rng.normal(30 / desks, 2), "cost": 50 * desks}


def runs_of(found):
    return [advice.runs for advice in found.advice if advice.output == found.advice[0].output]


def stopped(found):
    return found.advice[0].control.stopped


def test_runs_go_only_where_the_choice_is_open(tmp_path):
    calls, lines = Counter(), []

    def counted(rng, desks):
        calls[desks] += 1
        return bank(rng, desks)

    found = advisor.experiment(counted, DESKS, progress=lines.append, **ASKED)
    assert (found.decision.choice, stopped(found)) == ({"desks": "3"}, "settled")
    assert runs_of(found) == list(calls.values())
    assert calls[1] == 10 < 40 <= calls[3] > calls[4]
    assert "in doubt: 1 of 4 (desks=3)" in lines[-1]
    assert found.findings[0].text.startswith("The least cost with wait < 11 is at desks=3.")
    assert "never varied" not in str(found)
    (tmp_path / "r.json").write_text(found.to_json())
    assert advisor.load(tmp_path / "r.json") == found


@pytest.mark.parametrize("paired", [None, False])
def test_settings_share_their_seeds_unless_told(paired):
    drawn = {1: [], 2: []}

    def model(rng, level):
        drawn[level].append(rng.normal())
        return 100 + drawn[level][-1]

    advisor.experiment(model, {"level": [1, 2]}, seed=4, paired=paired)
    spawned = [np.random.default_rng(s).normal() for s in np.random.SeedSequence(4).spawn(20)]
    assert (drawn[1] == drawn[2] == spawned) if paired is None else not {*drawn[1]} & {*drawn[2]}


def test_each_setting_gets_the_runs_that_its_precision_takes():
    found = advisor.experiment(
        lambda rng, sd: rng.normal(10, sd), {"sd": [0.1, 4.0]}, precision=0.05, seed=2
    )
    quiet, noisy = runs_of(found)
    assert (stopped(found), quiet) == ("precision", 20)
    assert noisy == pytest.approx((1.96 * 4 / 0.476) ** 2, rel=0.35)
    assert all(advice.precision_reached for advice in found.advice)


@pytest.mark.parametrize(
    ("asked", "ending"),
    [
        ({"baseline": 4}, "settled"),
        ({"observed": {"wait": 10}, "tolerance": 1.5}, "settled"),
        ({"targets": "wait < 10", "max_runs": 130}, "budget"),
        ({"targets": "wait < 10", "max_time": 1e-9}, "time"),
    ],
)
def test_how_it_ends(asked, ending):
    found = advisor.experiment(bank, DESKS, seed=1, **asked)
    assert stopped(found) == ending
    if ending != "settled":
        assert sum(runs_of(found)) == {"budget": 130, "time": 8}[ending]
    assert (found.study.plan.action == "none") == (ending == "settled")


def test_a_near_tie_is_given_up():
    found = advisor.experiment(
        lambda rng, copy: rng.normal(10, 0.3),
        {"copy": ["a", "b"]},
        least="output",
        paired=False,
        seed=1,
    )
    assert (stopped(found), runs_of(found)) == ("near-tie", [320, 320])


def test_a_listed_setting_keeps_all_its_factors():
    listed = [{"rate": 1.0, "rule": "none"}, {"rule": "=a,b", "rate": 2.5}]
    found = advisor.experiment(
        lambda rng, rate, rule: rng.normal(rate, 2), listed, most="output", paired=False, seed=1
    )
    assert found.decision.choice == {"rate": "2.5", "rule": "=a,b"}
    assert min(runs_of(found)) > 10


def test_a_hypercube_has_a_point_in_each_stratum_and_gives_effects():
    seen = []

    def model(rng, slope, idle, rule):
        seen.append((slope, rule))
        return rng.normal(10 * slope)

    factors = {"slope": (0, 4), "idle": (1, 2), "rule": ["a", "b"]}
    found = advisor.experiment(model, factors, samples=40, seed=1)
    slopes, rules = zip(*seen, strict=True)
    assert np.sort(slopes) == pytest.approx(np.arange(40) / 10 + 0.05, abs=0.0501)
    assert Counter(rules) == {"a": 20, "b": 20}
    assert [effect.factors for effect in found.effects if effect.clear] == [("slope",)]


FORMS = {
    "mapping": lambda wait, desks: {"wait": wait, "desks": desks, "seed": 7, "note": "x"},
    "polars": lambda wait, desks: pl.DataFrame({"wait": [wait]}),
    "pandas": lambda wait, desks: pd.DataFrame({"wait": [wait]}),
    "pandas row": lambda wait, desks: pd.Series({"wait": wait}),
    "records": lambda wait, desks: [{"wait": wait}],
    "number": lambda wait, desks: wait,
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_of_result_gives_the_mean(form):
    found = advisor.experiment(
        lambda rng, desks: form(rng.normal(desks), desks), {"desks": [5, 9]}, seed=1, max_runs=20
    )
    mean = np.mean([np.random.default_rng(s).normal() for s in np.random.SeedSequence(1).spawn(10)])
    assert [own.estimate for own in found.advice] == pytest.approx([5 + mean, 9 + mean])


def warming(rng, level):
    clock = np.arange(400.0)
    return pd.DataFrame({"time": clock, "stock": level + 30 * 0.9**clock + rng.normal(size=400)})


@pytest.mark.parametrize("asked", [{}, {"per_run": "max"}])
def test_a_log_is_read_as_its_file_is(tmp_path, asked):
    path = tmp_path / "runs.csv"
    found = advisor.experiment(warming, {"level": [10, 20]}, seed=1, save=path, **asked)
    again = advisor.analyze(advisor.read(path), **asked)
    assert [(a.name, a.interval) for a in found.advice] == [
        (a.name, a.interval) for a in again.advice
    ]
    assert found.differences == again.differences
    assert found.differences[0].paired
    assert found.advice[0].estimate == pytest.approx(40 if asked else 10, abs=0.6 if asked else 0.1)
    assert pl.read_csv(path).columns[:5] == ["level", "run", "time", "stock", "seed"]


class Failing:
    def __init__(self, at=None, error=ZeroDivisionError):
        self.at, self.error, self.calls = at, error, 0

    def __call__(self, rng, desks):
        self.calls += 1
        if self.calls == self.at:
            raise self.error
        return bank(rng, desks)


def test_a_resumed_experiment_is_the_unbroken_one(tmp_path):
    path, whole = tmp_path / "a.csv", tmp_path / "b.csv"
    with pytest.raises(advisor.ModelError, match="Replication 8 of desks=2") as caught:
        advisor.experiment(Failing(30), DESKS, save=path, **ASKED)
    assert runs_of(caught.value.advice) == [8, 7, 7, 7]
    path.write_bytes(path.read_bytes()[:-3])
    resumed = advisor.experiment(model := Failing(), DESKS, save=path, resume=True, **ASKED)
    assert resumed == advisor.experiment(Failing(), DESKS, save=whole, **ASKED)
    assert model.calls == sum(runs_of(resumed)) - 28
    assert path.read_bytes() == whole.read_bytes()


def test_levels_may_be_added_on_resuming_but_not_dropped(tmp_path):
    saving = {"save": tmp_path / "a.csv", "resume": True, "seed": 1}
    advisor.experiment(Failing(), {"desks": [2, 3]}, max_runs=20, **saving)
    advisor.experiment(model := Failing(), DESKS, max_runs=40, **saving)
    assert model.calls == 20
    with pytest.raises(advisor.InputError, match="another design"):
        advisor.experiment(Failing(), {"desks": [2, 3]}, **saving)


def test_ctrl_c_gives_the_answer_so_far():
    found = advisor.experiment(Failing(14, KeyboardInterrupt), DESKS, **ASKED)
    assert (stopped(found), runs_of(found)) == ("interrupted", [4, 3, 3, 3])


def test_a_run_that_hangs_is_stopped_and_casts_a_doubt(tmp_path):
    calls = []

    def model(rng, desks):
        calls.append(desks)
        while len(calls) == 3:
            time.sleep(0.01)
        return bank(rng, desks)

    path = tmp_path / "a.csv"
    found = advisor.experiment(model, DESKS, timeout=1, save=path, **ASKED)
    assert (found.decision.choice, stopped(found)) == (None, "hopeless")
    assert sum(runs_of(found)) < 200
    for shown in (found, advisor.analyze(advisor.read(path))):
        assert "time limit" in shown["wait [desks=3]"].reason
        assert shown["wait [desks=4]"].verdict == "reliable"
    again = advisor.experiment(model, DESKS, save=path, resume=True, **ASKED)
    assert again.decision.verdict == "reliable"


@pytest.mark.parametrize(
    ("factors", "asked", "message"),
    [
        ({}, {}, "Give the factors"),
        ({"desks": []}, {}, "no levels"),
        ({"desks": [1, 1]}, {}, "desks=1 is there 2 times"),
        ({"run": [1, 2]}, {}, "cannot be called 'run'"),
        ({"desks": range(10**9)}, {}, "over 10,000 settings"),
        ({"desks": [object()]}, {}, "no name to show"),
        ([{"desks": 1}, {"tills": 1}], {}, "Setting 2 has tills"),
        ({"desks": (4, 1)}, {"samples": 9}, "lower end first"),
        (DESKS, {"max_runs": 3}, "at least one run of each"),
        (DESKS, {"targets": "wait is 3"}, "not understood"),
        (DESKS, {"least": "cots"}, "Did you mean 'cost'"),
        (DESKS, {"timeout": 0}, "timeout"),
    ],
)
def test_a_slip_costs_at_most_one_run(factors, asked, message):
    with pytest.raises(advisor.InputError, match=message):
        advisor.experiment(model := Failing(), factors, **asked)
    assert model.calls <= 1


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (lambda rng, desks: None, "returned None"),
        (lambda rng, desks: (1, 2), "A tuple of 2"),
        (lambda rng, desks: {"desks": 0.5, "wait": 1}, "a factor too"),
        (lambda rng, desks: {f"wait {desks}": 1}, "the same outputs"),
    ],
)
def test_a_result_that_cannot_be_used_names_its_run(model, message):
    with pytest.raises(advisor.ModelError, match=f"Replication 1 of desks=.*{message}"):
        advisor.experiment(model, DESKS)


def test_threads_give_the_same_answer():
    with ThreadPoolExecutor(3) as pool:
        found = advisor.experiment(bank, DESKS, executor=pool, **ASKED)
    assert found == advisor.experiment(bank, DESKS, **ASKED)


@pytest.mark.slow
def test_processes_and_dask_give_the_same_answer():
    from distributed import LocalCluster

    alone = advisor.experiment(bank, DESKS, **ASKED)
    with local_executor(2) as pool:
        assert advisor.experiment(bank, DESKS, executor=pool, timeout=60, **ASKED) == alone
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(
            n_workers=2, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=quiet
        ) as cluster,
        cluster_executor(cluster.scheduler_address) as executor,
    ):
        assert advisor.experiment(bank, DESKS, executor=executor, **ASKED) == alone


BANK = """
import json, random, sys
random.seed(sys.argv[2])
print(json.dumps({"wait": random.gauss(30 / float(sys.argv[1]), 0.5)}))
"""
COMMAND = [*python(BANK), "{desks}", "{seed}"]


@pytest.mark.parametrize(
    "asked",
    [
        ["--vary=desks=2..4", "--target=wait < 12", "--least=desks", "--jobs=2"],
        ["--vary=desks=1.5..4", "--samples=12"],
    ],
)
def test_a_command_is_varied_and_its_report_verified(cli, tmp_path, asked):
    status, out, err = cli(
        "run", *asked, "--seed=1", "--json", "--save=s.csv", "--report=r.html", *COMMAND
    )
    assert status == 0, err
    decision = json.loads(out)["study"]["decision"]
    assert decision is None if "--samples=12" in asked else decision["choice"] == {"desks": "3"}
    assert cli("verify", "r.html")[0] == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--vary=desks"], "NAME=A,B,C"),
        (["--vary=tills=1,2"], "no {tills}"),
        (["--vary=desks=0.5..2"], "add --samples"),
        (["--least=desks"], "add --vary"),
    ],
)
def test_a_command_is_refused_before_it_runs(cli, words, message):
    status, _, err = cli("run", *words, *COMMAND)
    assert status == 2
    assert message in " ".join(err.split())


@pytest.mark.slow
@pytest.mark.parametrize("name", list(experiments.CASES)[2::3])
def test_the_confidence_holds_over_many_looks(name):
    """Of 100 trials at 5%, over 11 are wrong in under one case of 200."""
    _, wrong, held, *_ = np.mean([experiments.trial(name, seed) for seed in range(100)], axis=0)
    assert wrong <= 0.11
    assert held >= 0.89


def counting(rng, rate):
    return pd.DataFrame({"cured": rng.poisson(rate, 60).cumsum(), "busy": rng.normal(5, 1, 60)})


def test_a_count_that_only_rises_is_no_clock(rng):
    found = advisor.experiment(counting, {"rate": [2, 6]}, per_run="final", seed=1, max_runs=40)
    runs = [counting(rng, 6) for _ in range(10)]
    frames = advisor.analyze(runs, per_run="final")
    assert {own.output for own in (*found.advice, *frames.results())} == {"cured", "busy"}
    assert frames.results()[0].estimate == pytest.approx(np.mean([run.cured.max() for run in runs]))
    assert 120 in found["cured [rate=2]"].interval


def test_a_clock_of_any_name_is_still_one():
    def model(rng, rate):
        return {"Uhr": rng.exponential(size=60).cumsum(), "busy": rng.normal(rate, 1, 60)}

    found = advisor.experiment(model, {"rate": [5, 6]}, seed=1, max_runs=20)
    assert "time from Uhr" in str(found)


def test_a_choice_is_confirmed_against_a_rare_bad_outcome():
    """One costs 14. The other costs 10, and 200 more in a twentieth of its runs."""

    def model(rng, plan):
        return rng.normal(14) if plan == "safe" else rng.normal(10) + 200 * (rng.random() < 0.05)

    factors, asked = {"plan": ["cheap", "safe"]}, {"least": "output", "max_runs": 300}
    found = [advisor.experiment(model, factors, seed=seed, **asked) for seed in range(8)]
    assert sum(each.decision.choice == {"plan": "cheap"} for each in found) <= 1


def test_a_model_that_ignores_its_generator_decides_nothing_for_sure():
    found = advisor.experiment(
        lambda rng, desks: bank(np.random.default_rng(42), desks), DESKS, **ASKED
    )
    assert found.decision.verdict == "provisional"
    assert "different seeds" in " ".join(str(found).split())


def test_a_precise_setting_gets_the_runs_that_make_it_reliable():
    def model(rng, batch):
        return {"made": batch - (rng.random() < 0.25)}

    found = advisor.experiment(model, {"batch": [100, 200]}, precision=0.1, seed=1)
    assert stopped(found) == "precision"
    assert min(runs_of(found)) > 20
    assert [advice.verdict for advice in found.advice] == ["reliable"] * 2


def test_runs_that_are_too_short_to_settle_a_target_are_given_up():
    def model(rng, desks):
        return {"wait": rng.exponential(3 / desks, 12)}

    found = advisor.experiment(model, {"desks": [2]}, targets="wait < 2", max_runs=200, seed=1)
    assert (stopped(found), runs_of(found)) == ("hopeless", [40])
    assert "1,000 observations" in str(found)
    assert "more of the same would not help" in str(found)
