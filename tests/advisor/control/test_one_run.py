import itertools
import tracemalloc

import numpy as np
import pytest

import advisor
from advisor.control import recording
from advisor.models import build
from tests.benchmarks import control
from tests.benchmarks.shapes import queue_length
from tests.conftest import fired, sample


def chunks(model="mm1", seed=1, **settings):
    return build(model, settings).chunks(np.random.default_rng(seed), 10_000)


def test_it_stops_once_precise_and_shows_progress():
    lines = []
    advice = advisor.run(chunks(backlog=150), precision=0.05, progress=lines.append)
    assert (advice.verdict, advice.control.stopped, fired(advice)[-1]) == (
        "reliable",
        "precision",
        "STOP-01",
    )
    assert advice.precision <= 0.05
    assert advice.warmup > 500
    assert advice.control.checkpoints[-1].observations == advice.observations
    assert ["to go" in line for line in lines[-2:]] == [True, False]
    assert "Checkpoint history" in advice.to_html()


@pytest.mark.slow
def test_stopped_runs_hold_the_truth():
    assert (
        sum(
            4 in advisor.run(chunks(seed=seed, backlog=150), precision=0.1).interval
            for seed in range(20)
        )
        >= 17
    )


def test_numbers_and_arrays_give_the_same_run_and_no_more_is_drawn():
    values = sample("mm1", 500_000)
    numbers = iter(values.tolist())
    one, other = advisor.run(numbers), advisor.run(np.array_split(values, 37))
    assert one.observations == other.observations == len(values) - len(list(numbers))
    assert one.observations > recording.CAPACITY
    assert one == other
    assert one.raw_mean == pytest.approx(values[: one.observations].mean(), rel=1e-3)


def test_rebatching_keeps_exact_batch_means(rng, monkeypatch):
    monkeypatch.setattr(recording, "CAPACITY", 16)
    values, kept = rng.normal(size=1003), recording.Recording(timed=False)
    for part in np.array_split(values, 29):
        kept.add(part, None)
    assert kept.output().stride == 64
    assert kept.output().runs[0] == pytest.approx(values[:960].reshape(-1, 64).mean(axis=1))


@pytest.mark.slow
def test_memory_is_bounded():
    advisor.run(chunks(), max_observations=200_000)
    tracemalloc.start()
    advice = advisor.run(chunks(), precision=1e-4, max_observations=8_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (advice.observations, advice.control.stopped, advice.precision_reached) == (
        8_000_000,
        "limit",
        False,
    )
    assert peak < 16_000_000  # a quarter of the values' own size


def test_a_monitor_takes_timed_levels(rng):
    monitor = advisor.Monitor(precision=0.04)
    values, times = queue_length(rng, 2_000_000)
    for time, value in zip(times.tolist(), values.tolist(), strict=True):
        if monitor.level(time, value):
            break
    advice = monitor.advice()
    used = advice.observations
    assert (advice.kind, advice.control.stopped, used > recording.CAPACITY) == (
        "level",
        "precision",
        True,
    )
    assert advice.raw_mean == pytest.approx(
        np.average(values[: used - 1], weights=np.diff(times[:used])), rel=1e-3
    )


@pytest.mark.parametrize(
    ("procedure", "method"),
    [("SpectralAnalysis", "spectral"), ("batchmeansanalysis", "batch-means")],
)
def test_pawlikowskis_procedures(procedure, method):
    advice = advisor.run(chunks("ar1", start=-50), precision=0.01, procedure=procedure)
    assert (advice.control.stopped, advice.method) == ("procedure", method)
    assert advice.warmup > 40
    assert (
        advice.control.checkpoints[-1].half_width <= 0.01 * advice.control.checkpoints[-1].estimate
    )
    assert advice.estimate == pytest.approx(10, abs=0.2)


def test_detect_initial_transient_stops_at_the_end_of_the_warmup():
    advice = advisor.run(chunks("ar2", ramp=300, depth=60), procedure="DetectInitialTransient")
    assert advice.control.stopped == "procedure"
    assert 300 < advice.warmup < advice.observations <= 2.5 * advice.warmup  # twice, and one step


def interrupted():
    yield sample("mm1", 3000)
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("source", "stopped", "verdict"),
    [
        (lambda: chunks("overloaded"), "hopeless", "unsteady"),
        (lambda: itertools.repeat(2.5), "hopeless", "constant"),
        (lambda: [1.0, 5.0, 2.0], "ended", "too-short"),
        (interrupted, "interrupted", "provisional"),
    ],
)
def test_every_ending_is_labelled(source, stopped, verdict):
    advice = advisor.run(source())
    assert (advice.control.stopped, advice.verdict, advice.precision_reached) == (
        stopped,
        verdict,
        False,
    )
    assert advice.observations < 2_000_000


@pytest.mark.parametrize("source", [[], 5, [1.0, float("nan")], ["a", "b"]])
def test_bad_sources(source):
    with pytest.raises(advisor.InputError):
        advisor.run(source)


@pytest.mark.slow
@pytest.mark.parametrize(("load", "precision"), [(0.7, 0.075), (0.8, 0.05), (0.8, 0.15)])
def test_stopping_keeps_coverage(load, precision):
    covered, length = control.one_run(load, precision, None, 200, 8128)
    assert covered >= 0.94 - 2 * (0.94 * 0.06 / 200) ** 0.5
    assert length <= 1.6 or precision == 0.15


def test_whatever_comes_after_the_end_is_ignored(rng):
    monitor = advisor.Monitor(max_observations=50)
    monitor.extend(rng.normal(size=50))
    assert monitor.observe(float("nan"))
    assert monitor.advice().observations == 50
