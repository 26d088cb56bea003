import numpy as np
import polars as pl
import pytest

import advisor
from advisor.models.clinic import Clinic
from estimators.effort import growth_needed, roundest
from tests.benchmarks import whole_study
from tests.benchmarks.whole_study import clinic_log, signals


@pytest.fixture(scope="module")
def frame():
    return signals(np.random.default_rng(3), 10, 2000)


@pytest.fixture(scope="module")
def results(frame):
    return advisor.analyze(frame)


def test_every_output_is_the_mean_of_what_follows_one_round_warm_up(frame, results):
    period = results.plan.warmup_time
    assert results.study.warmup_set_by == "slow"
    assert 12 * 0.98**period < 0.1
    assert period % 10 == 0
    for name, advice in results.items():
        assert advice.warmup_time == period
        assert advice.estimate == pytest.approx(frame.filter(pl.col("time") >= period)[name].mean())


def test_entities_and_levels_are_cut_at_the_same_time(rng):
    log = clinic_log({"a": Clinic(rate=4)}, rng, 10, 600, backlog=60, columns=("start", "end"))
    results = advisor.analyze(log, column="start-arrival", derive="queue-length", cooldown=0)
    period = results.plan.warmup_time
    kept = log.filter(pl.col("arrival") >= period)
    assert period > 30  # the backlog takes that long to clear
    assert {advice.warmup_time for advice in results.advice} == {period}
    expected = (kept["start"] - kept["arrival"]).mean()
    assert results["start-arrival"].estimate == pytest.approx(expected)


def test_awkward_outputs_change_neither_the_warm_up_nor_the_plan(frame, results, rng):
    more = frame.with_columns(
        overloaded=pl.col("time") / 100 + rng.normal(size=len(frame)), dead=pl.lit(0.0)
    )
    plan = advisor.analyze(more).plan
    assert {each.name for each in plan.left_out} == {"overloaded", "dead", "balance"}
    for field in ("warmup_time", "run_length", "runs", "limited_by"):
        assert getattr(plan, field) == getattr(results.plan, field)
    assert plan.limited_by == "slow"


def test_an_output_that_is_levelling_off_is_planned_for(frame, rng):
    filling = 50 - 40 * (-pl.col("time") / 300).exp() + rng.normal(size=len(frame))
    results = advisor.analyze(frame.select("run", "time", "quick", filling=filling))
    assert results["filling"].verdict == "unsteady"
    plan = results.plan
    assert (plan.limited_by, plan.is_guess, plan.warmup_time) == ("filling", True, 2000)
    assert plan.run_length == 8000


def test_a_given_warm_up_stands(frame):
    results = advisor.analyze(frame, warmup_time=333)
    assert results.plan.warmup_time == 333
    assert {advice.warmup_time for advice in results.advice} == {333}


@pytest.mark.slow
def test_an_ample_warm_up_that_is_given_is_seldom_doubted(rng):
    logs = (clinic_log({"a": Clinic(rate=4)}, rng, 40, 250, columns=("wait",)) for _ in range(60))
    verdicts = [advisor.analyze(log, warmup_time=50).verdict for log in logs]
    assert verdicts.count("reliable") >= 54


def test_more_runs_without_a_warm_up_and_longer_ones_with(rng, results):
    steady = {name: rng.normal(1, 3, (10, 200)) for name in "ab"}
    plan = advisor.analyze(steady, warmup=0).plan
    assert (plan.action, plan.run_length) == ("more-runs", 200)
    assert 18 <= plan.runs <= 60  # (1.96·3/0.1)²/200 = 17.3 at the very least
    assert results.plan.action == "longer-runs"
    assert results.plan.run_length > 2000


def test_results_of_runs_get_only_a_number_of_runs(rng):
    data = {"cost": rng.normal(10, 3, 20), "time": rng.normal(10, 0.1, 20)}
    plan = advisor.analyze({f"{k} ": v for k, v in data.items()}, kind="replications").plan
    assert (plan.run_length, plan.warmup_time, plan.limited_by) == (None, None, "cost ")
    assert 35 <= plan.runs <= 120


def test_enough_is_said_and_a_tiny_mean_beside_a_large_one_is_left_out(rng):
    waits = np.append(rng.normal(30, 1, 20), rng.exponential(0.01, 20) ** 2 * 100)
    frame = pl.DataFrame({"scenario": ["a"] * 20 + ["b"] * 20, "run": [*range(20)] * 2, "y": waits})
    results = advisor.analyze(frame)
    assert (results.plan.action, results.plan.runs) == ("none", 20)
    assert [each.name for each in results.plan.left_out] == ["y [scenario=b]"]
    assert "no more runs are needed" in str(results)


def test_dates_are_planned_in_days(frame):
    dated = frame.with_columns(time=pl.datetime(2024, 3, 4) + pl.duration(hours=pl.col("time")))
    plan = advisor.analyze(dated).plan
    assert 8 * 86_400 <= plan.warmup_time <= 50 * 86_400
    assert plan.warmup_time % 43_200 == 0


@pytest.mark.parametrize(
    ("least", "most", "expected"),
    [(11.3, 14, 12), (87, 108, 100), (1439.2, 1441, 1440), (0.031, 0.038, 0.035), (7, 7, 7)],
)
def test_roundest(least, most, expected):
    assert roundest(least, most) == expected


def test_the_growth_is_enough_as_often_as_assured(rng):
    given = {"later_skewness": 0, "most_bend": 1, "confidence": 0.95, "assurance": 0.9}
    growth = growth_needed(1, 0.5, freedom=9, later_freedom=19, **given)
    pilot, fresh = rng.chisquare(9, 50_000) / 9, rng.chisquare(19, 50_000) / 19
    assert np.mean(2.093 * np.sqrt(fresh / (growth * pilot)) <= 0.5) == pytest.approx(0.9, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["clinic, 2 scenarios, 10 runs", "a result for each of 15 runs"])
def test_a_plan_is_mostly_enough(name):
    enough = [whole_study.followed(name, 515, repeat)[0] for repeat in range(50)]
    assert np.mean(enough) >= 0.8 - 2 * (0.8 * 0.2 / 50) ** 0.5
