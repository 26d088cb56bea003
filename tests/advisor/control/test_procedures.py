"""The papers' sequential procedures, against their pseudocode run one value at a time."""

import itertools
import json
import sys
from statistics import fmean

import numpy as np
import pytest

import advisor
from tests.conftest import fired, sample, write_column
from tests.estimators import by_hand

LIMIT = 400_000


def values_of(seed, model="ar1"):
    return sample(model, LIMIT, seed, **({"start": -30} if model == "ar1" else {}))


def relative_width(mean, spread, freedom):
    return (by_hand.interval(mean, spread, freedom)[1] - mean) / mean


def spectral_analysis(x, cut, precision, fewest_batches=100, growth=1.5, first_checkpoint=None):
    means, size, total = [], 1, 0
    due = first_checkpoint or max(2 * fewest_batches, 2 * cut)
    for i, value in enumerate(x[cut:], 1):
        total += value
        if i % size == 0:
            means, total = [*means, total / size], 0
            if len(means) == 2 * fewest_batches:
                means, size = by_hand.means_of(means, 2), 2 * size
        if i == due:
            found = fmean(means), *by_hand.spectral(means[-100:])[1:]
            if relative_width(*found) <= precision:
                return found, cut + i
            due = int(growth * due)
    raise AssertionError("too short")


def batch_means_analysis(x, cut, precision, batches=30, **search):
    size = by_hand.searched_size(x[cut:], **search)
    means = by_hand.means_of(x[cut:], size)
    for count in itertools.count(search.get("tested_batches", 100)):
        tries = [means[:count]]
        if count % batches == 0:
            tries.append(by_hand.means_of(means[:count], count // batches))
        for found in map(by_hand.student, tries):
            if relative_width(*found) <= precision:
                return found, cut + count * size
    raise AssertionError("too short")


@pytest.mark.parametrize(
    ("procedure", "slowly", "precision", "settings"),
    [
        ("SpectralAnalysis", spectral_analysis, 0.02, {}),
        ("SpectralAnalysis", spectral_analysis, 0.006, {}),  # beyond what a recording holds whole
        (
            "SpectralAnalysis",
            spectral_analysis,
            0.02,
            {"fewest_batches": 150, "growth": 1.1, "first_checkpoint": 777},
        ),
        ("BatchMeansAnalysis", batch_means_analysis, 0.01, {}),
        (
            "BatchMeansAnalysis",
            batch_means_analysis,
            0.02,
            {
                "reference_size": 10,
                "tested_batches": 40,
                "lags": 2,
                "correlation_level": 0.3,
                "batches": 10,
            },
        ),
    ],
)
def test_a_procedure_stops_and_answers_as_printed(procedure, slowly, precision, settings):
    values = values_of(3)
    x = values.tolist()
    cut = by_hand.r11(x, limit=LIMIT)
    expected, used = slowly(x, cut, precision, **settings)
    options = {"precision": precision, "procedure": procedure, "settings": settings}
    pieces = np.array_split(values, 333)
    found = advisor.run(pieces, textbook=True, max_observations=LIMIT, **options)
    interval = pytest.approx(by_hand.interval(*expected), rel=1e-10)
    assert (found.warmup, found.observations, found.truncation) == (cut, used, "R11")
    assert (found.interval.low, found.interval.high) == interval
    assert found.control.settings == settings
    corrected = advisor.run(values, max_observations=LIMIT, **options)
    assert tuple(vars(corrected.calculation.textbook_interval).values()) == interval


def test_the_warm_up_search_takes_its_constants():
    settings = {"count": 7, "safety": 3, "exchange": 2, "level": 0.3, "bias": "negative"}
    values = sample("ar2", 9000, ramp=400, depth=8)
    found = advisor.run(values, procedure="DetectInitialTransient", settings=settings)
    guess = by_hand.r5(values.tolist(), settings.pop("count"))
    assert found.warmup == by_hand.r11(values.tolist(), guess, **settings)
    assert found.observations == found.warmup + 300


def test_with_no_procedure_named_the_rules_choose_one():
    found = advisor.run(values_of(1), textbook=True)
    assert (found.control.procedure, fired(found)[0]) == ("SpectralAnalysis", "STOP-11")


def test_a_warm_up_beyond_its_limit_ends_the_run():
    found = advisor.run(itertools.count(), procedure="SpectralAnalysis", max_observations=10_000)
    assert (found.control.stopped, found.observations, found.interval) == ("no-end", 5000, None)


def test_the_limit_is_the_last_checkpoint():
    found = advisor.run(values_of(1), textbook=True, precision=1e-4, max_observations=9999)
    assert (found.control.stopped, found.control.checkpoints[-1].observations) == ("limit", 9999)
    assert found.interval.half_width == pytest.approx(found.control.checkpoints[-1].half_width)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"settings": {"growth": 2}}, "for the papers' procedures"),
        ({"procedure": "SpectralAnalysis", "settings": {"growth": 1}}, "above 1"),
        ({"procedure": "SpectralAnalysis", "settings": {"lags": 3}}, "no setting 'lags'"),
        ({"procedure": "SpectralAnalysis", "settings": {"fewest_batches": 50}}, "at least the"),
        ({"procedure": "BatchMeansAnalysis", "settings": {"lags": 50}}, "over twice lags"),
        ({"procedure": "DetectInitialTransient", "settings": {"points": 26}}, "a quarter"),
    ],
)
def test_a_setting_is_refused_before_the_model_runs(options, words):
    with pytest.raises(advisor.InputError, match=words):
        advisor.Monitor(**options)


@pytest.mark.parametrize(
    ("goal", "first", "wanted"),
    [
        ({"absolute_precision": 0.5}, 5, lambda mean: 0.5),
        ({"precision": 0.05}, 10, lambda mean: mean * 0.05 / 1.05),
        ({"precision": 0.5, "settings": {"first_runs": 3}}, 3, lambda mean: mean / 3),
    ],
)
def test_replications_stop_at_the_first_narrow_interval(goal, first, wanted):
    def model(rng):
        return rng.normal(10, 1)

    results = [model(np.random.default_rng(s)) for s in np.random.SeedSequence(4).spawn(99)]
    for count in itertools.count(first):
        low, high = by_hand.interval(*by_hand.student(results[:count]))
        if (high - low) / 2 <= wanted(fmean(results[:count])):
            break
    found = advisor.replicate(model, seed=4, textbook=True, **goal)
    assert (found.runs, found.interval.high) == (count, pytest.approx(high, rel=1e-12))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["--set", "growth=1.2"], "print(open('x.txt').read().partition('\\n')[2])"),
        (
            ["--set", "first-runs=6", "--seed", "1"],
            "import random; random.seed({seed}); print(random.gauss(9, 0.5))",
        ),
    ],
)
def test_the_command_takes_settings_and_its_report_verifies(cli, tmp_path, words, code):
    write_column(tmp_path / "x.txt", values_of(1)[:50_000])
    saving = ["--save", "s.csv", "--report", "r.html", "--json"]
    status, out, err = cli("run", "--textbook", *words, *saving, "--", sys.executable, "-c", code)
    assert status == 0, err
    assert len(json.loads(out)["results"][0]["control"]["settings"]) == 1
    assert cli("verify", "r.html")[0] == 0


@pytest.mark.parametrize(("name", "batches"), [("ASAP", 96), ("ASAP2", 256)])
def test_asap_adds_batches_until_it_is_precise(rng, name, batches):
    values = rng.normal(10, 8, 400_000)
    settings = {"normality_level": 1e-6} | ({"independence_level": 1e-6} if name == "ASAP" else {})
    found = advisor.run(values, procedure=name, precision=0.01, textbook=True, settings=settings)
    means = values[32 : found.observations].reshape(-1, 16).mean(axis=1)
    assert (found.control.stopped, found.warmup) == ("procedure", 32)
    assert found.control.checkpoints[0].observations == 16 * batches
    assert found.estimate == pytest.approx(means.mean())
    assert found.interval.half_width <= 0.01 * found.estimate
    assert found.observations == pytest.approx((1.96 * 8 / 0.1) ** 2, rel=0.3)


@pytest.mark.parametrize("settings", [{}, {"state": 0, "highest_state": 0.3}])
def test_fishmans_procedure_ends_on_its_methods_interval(settings):
    values = sample("mm1", 200_000, load=0.5)
    asked = {"textbook": True, "settings": settings}
    found = advisor.run(values, procedure="RegenerativeAnalysis", precision=0.1, **asked)
    again = advisor.analyze(values[: found.observations], method="fishman-cycles", **asked)
    assert found.precision <= 0.1
    assert (found.interval.low, found.interval.high) == pytest.approx(
        (again.interval.low, again.interval.high)
    )
