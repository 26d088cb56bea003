import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import advisor
from advisor.control.executors import cluster_executor, local_executor
from advisor.models.signals import autoregression
from tests.benchmarks import control
from tests.conftest import fired, sample


def result(rng):
    return rng.normal(10, 2)


def slow_when_large(rng, scale=0.0005):
    value = result(rng)
    time.sleep(max(value, 0) * scale)
    return value


def ar1(rng, state, length):
    return 8 + next(autoregression(rng, length, [0.9], state - 8))


def test_relative_precision_uses_gamma_over_one_plus_gamma_and_spawned_seeds():
    advice = advisor.replicate(result, precision=0.02, seed=5)
    assert (advice.verdict, advice.control.stopped, advice.control.seed) == (
        "reliable",
        "precision",
        "5",
    )
    assert advice.precision <= 0.02 / 1.02
    seeds = np.random.SeedSequence(5).spawn(advice.runs)
    assert advice.estimate == pytest.approx(
        np.mean([result(np.random.default_rng(seed)) for seed in seeds])
    )


def test_absolute_precision():
    advice = advisor.replicate(lambda rng: rng.normal(), absolute_precision=0.2, seed=2)
    assert advice.interval.half_width <= 0.2
    assert 96 <= advice.runs <= 200  # (1.96/0.2)² is 96


@pytest.mark.slow
def test_the_answer_does_not_depend_on_the_workers():
    alone = advisor.replicate(slow_when_large, seed=1)
    with ThreadPoolExecutor(7) as threads, local_executor(2) as processes:
        assert advisor.replicate(slow_when_large, seed=1, executor=threads) == alone
        assert advisor.replicate(slow_when_large, seed=1, executor=processes) == alone


def test_series_have_their_warmup_removed_unless_finite():
    steady = advisor.replicate(lambda rng: ar1(rng, 0, 500), seed=1)
    finite = advisor.replicate(lambda rng: ar1(rng, 0, 10), seed=1, horizon="finite")
    assert (steady.warmup > 10, 8 in steady.interval) == (True, True)
    assert (finite.warmup, 8 - 8 * 0.9 * (1 - 0.9**10) in finite.interval) == (0, True)
    assert advisor.replicate(lambda rng: ar1(rng, 0, 30), seed=1).control.stopped == "hopeless"


def test_antithetic_pairs_report_the_variance_saved():
    advice = advisor.replicate(
        lambda rng: -np.log(rng.random()), antithetic=True, precision=0.02, seed=1
    )
    assert advice.control.variance_saved == pytest.approx(np.pi**2 / 6 - 1, abs=0.05)
    assert 1 in advice.interval
    with pytest.raises(advisor.ModelError, match="only random"):
        advisor.replicate(result, antithetic=True)


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (lambda rng: 1 / 0, "ZeroDivision"),
        (lambda rng: np.nan, "NaN"),
        (lambda rng: None, "NaN"),
        (lambda rng: (5.0, 0.8), "different measures"),
    ],
)
def test_a_failing_model_is_named_with_its_seed(model, words):
    with pytest.raises(advisor.ModelError, match=rf"Replication 1 \(seed 3/0\) failed: .*{words}"):
        advisor.replicate(model, seed=3)


def test_a_constant_model_and_the_limit_end():
    assert advisor.replicate(lambda rng: 1, seed=1).verdict == "constant"
    assert advisor.replicate(result, precision=1e-4, max_runs=50, seed=1).control.stopped == "limit"


def test_abr_leaves_the_bias_that_theory_gives_and_wabr_removes_it():
    share = 0.9 * (1 - 0.9**20) / (20 * 0.1)
    abr = advisor.balance(ar1, 0, length=20, method="abr", pairs=1500, seed=1)
    wabr = advisor.balance(ar1, 0, length=20, pilot=100_000, pairs=1500, seed=1)
    assert abr.estimate == pytest.approx(8 - 8 * share**2, abs=0.12)
    assert wabr.estimate == pytest.approx(8, abs=0.15)
    assert wabr.control.weight == pytest.approx(2 / (1 - share), rel=0.02)
    assert (abr.verdict, abr.control.stopped, abr.recommended_length > 20) == (
        "provisional",
        "planned",
        True,
    )


def test_sequential_balancing_of_several_feasible_variables():
    starts = []

    def model(rng, state, length):
        starts.append(state)
        paths = [ar1(rng, value, length) for value in state]
        return np.column_stack([*paths, sum(paths)])

    advice = advisor.balance(
        model,
        [0, 20],
        length=300,
        precision=0.02,
        seed=1,
        feasible=lambda s: np.maximum(np.rint(s), 0),
    )
    assert (advice.verdict, advice.control.stopped, 16 in advice.interval) == (
        "reliable",
        "precision",
        True,
    )
    assert (starts[1][0] > 12, starts[1][1]) == (True, 0)


@pytest.mark.slow
@pytest.mark.parametrize("law", control.LAWS)
def test_sequential_replications_keep_coverage(law):
    assert control.replications(law, 0.2, 300, 8128)[0] >= 0.95 - 2 * (0.95 * 0.05 / 300) ** 0.5


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_answer_even_when_a_worker_is_killed():
    from distributed import Client, LocalCluster

    model = partial(slow_when_large, scale=0.01)
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with (
        cluster,
        Client(cluster) as client,
        cluster_executor(cluster.scheduler_address) as executor,
    ):
        victim = next(iter(client.run(os.getpid).values()))
        killed = threading.Event()

        def kill_after_the_first_round(status):
            if not killed.is_set():
                threading.Timer(0.2, os.kill, (victim, signal.SIGKILL)).start()
                killed.set()

        advice = advisor.replicate(
            model, seed=1, executor=executor, progress=kill_after_the_first_round
        )
        assert victim not in client.run(os.getpid).values()
    assert advice == advisor.replicate(result, seed=1)


def test_the_rules_choose_wabrs_estimator_and_any_of_its_numbers_can_be_given():
    def queue(rng, state, length):
        return sample("mm1", length, rng, backlog=max(0, round(state)), measure="number-in-system")

    assert fired(advisor.balance(ar1, 0, length=40, seed=1))[0] == "BALANCE-03"
    assert fired(advisor.balance(queue, 0, length=100, seed=1))[0] == "BALANCE-02"
    assert (
        fired(advisor.balance(ar1, 0, length=40, correlation="jackknife", seed=1))[0]
        == "BALANCE-01"
    )
    assert advisor.balance(ar1, 0, length=4, weight=7, seed=1).control.weight == 7
    known = advisor.balance(ar1, 0, length=4, correlation=0.5, seed=1)
    assert known.control.weight == pytest.approx(2 / (1 - 0.9375 / 4))
    with pytest.raises(advisor.InputError, match="only one of them"):
        advisor.balance(ar1, 0, length=4, method="abr", weight=3)


def test_a_balanced_model_may_refill_one_array():
    path = np.empty(40)

    def refilling(rng, state, length):
        path[:] = ar1(rng, state, length)
        return path

    refilled, fresh = (advisor.balance(model, 0, length=40, seed=1) for model in (refilling, ar1))
    assert refilled == fresh


def test_antithetic_pairs_record_their_settings():
    settings = {"first_runs": 4}
    advice = advisor.replicate(
        lambda rng: rng.random() ** 2, antithetic=True, max_runs=4, seed=1, settings=settings
    )
    assert advice.control.settings == settings


def test_antithetic_pairs_give_the_answer_so_far_when_the_model_fails():
    calls = iter(range(30, -1, -1))
    with pytest.raises(advisor.ModelError, match="Replication 16") as caught:
        advisor.replicate(lambda rng: rng.random() ** 2 + 0 / next(calls), antithetic=True, seed=1)
    drawn = np.array(
        [np.random.default_rng(s).random() for s in np.random.SeedSequence(1).spawn(15)]
    )
    assert caught.value.advice.estimate == pytest.approx(np.mean([drawn**2, (1 - drawn) ** 2]))


def test_one_odd_run_does_not_keep_it_going():
    calls, lines = iter(range(10**6)), []
    advice = advisor.replicate(
        lambda rng: rng.normal(10, 0.3) - 4 * (next(calls) == 7), seed=1, progress=lines.append
    )
    assert (advice.verdict, advice.control.stopped) == ("provisional", "doubted")
    assert advice.runs < 60
    assert "(run 8)" in advice.reason
    assert not any("about -" in line for line in lines)


@pytest.mark.parametrize(
    ("given", "message"),
    [({"precision": 0}, "precision"), ({"method": "abr", "pilot": 500}, "ABR fixes")],
)
def test_balance_refuses_what_it_would_ignore(given, message):
    with pytest.raises(advisor.InputError, match=message):
        advisor.balance(lambda rng, state, steps: rng.normal(size=steps), 0, length=20, **given)
