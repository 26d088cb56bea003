import dataclasses
import json
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import polars as pl
import pytest

import advisor
from estimators.methods import METHODS
from estimators.truncation import TRUNCATION_RULES
from tests.benchmarks.shapes import queue_length
from tests.conftest import fired, run_python, sample


@pytest.fixture(scope="module")
def backlog():
    return sample("mm1", 300_000, backlog=150)


def test_a_backlog_is_cut_off(backlog):
    advice = advisor.analyze(backlog)
    assert advice.verdict == "reliable"
    assert 4 in advice.interval
    assert advice.interval.half_width < 0.25
    assert 500 < advice.warmup < 5000
    assert (advice.observations, advice.runs, advice.kind) == (300_000, 1, "observations")
    assert advice.raw_mean == pytest.approx(backlog.mean())


@pytest.mark.parametrize(
    ("data", "truncation", "method"),
    [
        (lambda: sample("mm1", 50_000, load=0.5), "none", "regenerative"),
        (lambda: sample("mm1", 100_000, backlog=200), "mser", "regenerative"),
        (lambda: sample("tandem", 50_000), "none", "overlapping-batch-means"),
        (lambda: sample("ar1", 5000, start=-20), "R3", "autoregressive"),
        (lambda: sample("cyclic", 9600, start=60), "R2", "batch-means"),
        (lambda: sample("independent", 2000, first=100), "R1", "uncorrelated-sampling"),
        (lambda: [sample("ar1", 600, seed) for seed in range(20)], "welch", "replications"),
    ],
)
def test_different_data_lead_to_different_choices(data, truncation, method):
    advice = advisor.analyze(data())
    assert (advice.verdict, advice.truncation, advice.method) == ("reliable", truncation, method)


def test_a_failed_check_leads_to_the_next_rule():
    advice = advisor.analyze(sample("ar2", 3000, ramp=300, depth=10))
    assert (
        fired(advice).index("CUT-11")
        < fired(advice).index("CUTCHECK-05")
        < fired(advice).index("CUT-12")
    )
    assert advice.truncation == "mser"


@pytest.mark.parametrize("truncation", TRUNCATION_RULES)
def test_every_truncation_rule_can_be_chosen_and_is_still_checked(backlog, truncation):
    advice = advisor.analyze(backlog, truncation=truncation)
    assert advice.truncation == advice.options.truncation == truncation
    assert advice.warmup > 400 or advice.verdict != "reliable"


@pytest.mark.parametrize("method", METHODS)
def test_every_method_can_be_chosen(backlog, method):
    if method == "asap2":  # which waits for normal batch means, as a queue's are not yet
        backlog = sample("ar1", 20_000, mean=4)
    advice = advisor.analyze(
        np.split(backlog, 4) if method == "replications" else backlog, method=method
    )
    assert (advice.method, advice.verdict) == (method, "reliable")
    assert 4 in advice.interval
    textbook = advice.calculation.textbook_interval
    assert advice.interval.low <= textbook.low < textbook.high <= advice.interval.high


def test_settings_reach_the_estimators(backlog):
    settings = {"relaxation_time": 500, "batches": 12}
    advice = advisor.analyze(backlog, truncation="R3", method="batch-means", settings=settings)
    assert advice.warmup == math.ceil(500 * math.log(50))
    assert advice.calculation.textbook_degrees_of_freedom == 11


def test_a_given_warmup_is_exact_and_checked(backlog):
    advice = advisor.analyze(backlog, warmup=3000, method="batch-means")
    assert (advice.warmup, advice.truncation, advice.verdict) == (3000, "manual", "reliable")
    assert advice.estimate == pytest.approx(backlog[3000:].mean())
    assert advisor.analyze(backlog, warmup=10).verdict == "provisional"


def test_a_method_that_cannot_apply_is_a_verdict(backlog):
    advice = advisor.analyze(backlog, method="replications")
    assert (advice.verdict, advice.interval, advice.recommended_runs) == ("too-short", None, 10)


@pytest.mark.slow
def test_the_trace_is_the_same_in_every_process():
    code = (
        "import advisor, logging, collections; from tests.conftest import sample;"
        "print(advisor.analyze(sample('ar2', 3000, ramp=300, depth=10)).to_json());"
        "assert not logging.root.handlers and not hasattr(collections, 'Mapping')"
    )
    runs = [run_python("-c", code, env={"PYTHONHASHSEED": str(seed)}) for seed in range(3)]
    assert [run.returncode for run in runs] == [0, 0, 0]
    assert len({run.stdout for run in runs}) == 1


def test_threads_do_not_disturb_each_other():
    data = [sample("mm1", 20_000, seed, backlog=50 * seed) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(advisor.analyze, data)) == list(map(advisor.analyze, data))


def test_advice_is_frozen_and_detached_from_the_data():
    values = sample("ar1", 2000)
    advice = advisor.analyze(values)
    before = advice.to_json(evidence=True)
    values[:] = 0
    assert advice.to_json(evidence=True) == before
    with pytest.raises(dataclasses.FrozenInstanceError):
        advice.verdict = "reliable"


def test_containers_agree():
    values = sample("ar1", 1000)
    forms = [values, values.tolist(), iter(values), pl.Series(values), pl.DataFrame({"x": values})]
    assert len({advisor.analyze(form).interval for form in forms}) == 1


def test_a_level_is_weighted_by_time(rng):
    values, times = queue_length(rng, 200_000)
    values[:1], times = 0, np.round(times, 1)  # rounding repeats stamps
    advice = advisor.analyze(values, times=times)
    assert (advice.kind, advice.kind_guessed, advice.verdict) == ("level", True, "reliable")
    assert advice.raw_mean == pytest.approx(np.average(values[:-1], weights=np.diff(times)))
    assert advice.other_mean == pytest.approx(values.mean())
    assert 4 in advice.interval


def test_a_level_gives_its_warmup_in_time(rng):
    values, times = queue_length(rng, 200_000)
    values = values + np.maximum(0, 300 - times // 5)  # gone at time 1,500
    advice = advisor.analyze(values, times=times, kind="level", precision=0.01)
    assert 1400 < advice.warmup_time < 4500
    assert advice.warmup == np.searchsorted(times, advice.warmup_time)
    assert advice.recommended_time / advice.recommended_length == pytest.approx(
        times[-1] / len(times), rel=0.01
    )
    given = advisor.analyze(
        values, times=times, kind="level", warmup_time=2000, method="batch-means"
    )
    held = np.diff(np.maximum(times, 2000))
    assert given.estimate == pytest.approx(np.average(values[:-1], weights=held))


def test_goldsmans_example_keeps_its_interval():
    advice = advisor.analyze([3.2, 4.3, 5.1, 4.2, 4.6], kind="replications")
    assert (round(advice.interval.low, 2), round(advice.interval.high, 2), advice.runs) == (
        3.41,
        5.15,
        5,
    )


def test_finite_runs_are_not_cut_and_get_a_number_of_runs():
    runs = [sample("ar1", 30, seed) for seed in range(40)]
    advice = advisor.analyze(runs, horizon="finite", precision=0.01)
    assert (advice.warmup, advice.verdict, advice.precision_reached) == (0, "reliable", False)
    assert advice.estimate == pytest.approx(np.mean(runs))
    ideal = (1.96 * np.std(np.mean(runs, axis=1), ddof=1) / 0.01 / np.mean(runs)) ** 2
    assert ideal < advice.recommended_runs < 2.5 * ideal


def test_many_short_runs_that_are_warming_up_are_declined():
    advice = advisor.analyze([sample("mm1", 100, seed, load=0.9) for seed in range(300)])
    assert (advice.verdict, advice.interval) == ("unsteady", None)


def test_quantiles_and_probabilities(backlog):
    advice = advisor.analyze(backlog, quantiles=[0.1, 0.95, 0.999999], exceeds=[10])
    assert 5 * math.log(16) in advice.quantiles[0.95].interval
    assert advice.quantiles[0.1].estimate == 0
    assert advice.quantiles[0.999999].verdict == "too-short"
    assert 0.8 * math.exp(-2) in advice.exceedances[10].interval


def test_one_dead_output_does_not_stop_the_others_and_joint_confidence_widens():
    outputs = {"wait": sample("mm1", 50_000), "dead": np.zeros(100)}
    each, joint = advisor.analyze(outputs), advisor.analyze(outputs, joint=True)
    assert [advice.verdict for advice in each.values()] == ["reliable", "constant"]
    assert joint["wait"].interval == advisor.analyze(outputs["wait"], confidence=0.975).interval
    assert [result["name"] for result in json.loads(each.to_json())["results"]] == ["wait", "dead"]


def test_a_mean_near_zero_is_offered_absolute_precision(rng):
    values = rng.normal(size=3000)
    advice = advisor.analyze(values - values.mean() + 0.001, precision=0.05)
    assert (advice.precision_reached, advice.recommended_length) == (False, None)
    assert "absolute precision" in str(advice)
    assert advisor.analyze(values, absolute_precision=0.1).precision_reached


def test_an_overloaded_queue_gets_no_length():
    advice = advisor.analyze(sample("overloaded", 30_000))
    assert (advice.verdict, advice.interval, advice.recommended_length) == ("unsteady", None, None)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        ([], {}, "no values"),
        ([1, 2, math.nan, 4, math.inf], {}, "2 missing .* index 2, 4"),
        ([[1, 2], [1, None]], {}, "run 2, at index 1"),
        ([1, "two"], {}, "index 1"),
        ("waits.csv", {}, "advisor.read"),
        (5, {}, "series of numbers"),
        (np.zeros((2, 2, 2)), {}, "3 dimensions"),
        ([1, 2], {"confidence": 95}, "0.95"),
        ([1, 2], {"method": "spectrall"}, "Did you mean 'spectral'"),
        ([1, 2], {"warmup": 2}, "leaves nothing"),
        ([1, 2], {"warmup": 1.5}, "whole number"),
        ([1, 2], {"warmup": 1, "truncation": "R1"}, "only one"),
        ([1, 2], {"kind": "level"}, "needs the time"),
        ([1, 2], {"times": [2, 1]}, "backwards at index 1"),
        ([1, 2], {"times": [1]}, "one time for each"),
        ([1, 2], {"truncation": "R5", "settings": {"cuont": 3}}, "Did you mean 'count'"),
    ],
)
def test_bad_input_is_named(data, options, words):
    with pytest.raises(advisor.InputError, match=words):
        advisor.analyze(data, **options)
