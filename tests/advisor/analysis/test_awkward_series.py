"""Series that break other tools, and properties that must hold for any series."""

import json

import numpy as np
import pytest

import advisor
from estimators.methods import METHODS
from estimators.truncation import TRUNCATION_RULES
from tests.conftest import sample


@pytest.mark.parametrize("wild", [1e7, -1e7])
def test_a_wild_first_value_does_not_hide_a_slow_warmup(wild):
    values = sample("ar2", 20_000, ramp=2000, depth=4)
    values[0] = wild
    advice = advisor.analyze(values)
    assert 1800 < advice.warmup < 6000
    assert 5 in advice.interval


@pytest.mark.parametrize(("scale", "shift"), [(1e-250, 0), (1e250, 0), (1, 1e9), (-3, 7)])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("model", "settings"), [("mm1", {"backlog": 150}), ("ar1", {"start": -200})]
)
def test_shift_and_scale_carry_through(model, settings, seed, scale, shift):
    values = sample(model, 40_000, seed, **settings)
    plain, moved = advisor.analyze(values), advisor.analyze(values * scale + shift)
    assert (moved.verdict, moved.warmup, moved.method) == (
        plain.verdict,
        plain.warmup,
        plain.method,
    )
    ends = sorted((end - shift) / scale for end in (moved.interval.low, moved.interval.high))
    assert ends == pytest.approx([plain.interval.low, plain.interval.high], rel=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_the_order_of_replications_does_not_matter(seed):
    rng = np.random.default_rng(seed)
    runs = [
        sample("mm1", int(n), seed * 99 + i) for i, n in enumerate(rng.integers(2000, 4000, 20))
    ]
    one, other = advisor.analyze(runs), advisor.analyze([runs[i] for i in rng.permutation(20)])
    assert (one.verdict, one.warmup) == (other.verdict, other.warmup)
    assert (one.interval.low, one.interval.high) == pytest.approx(
        (other.interval.low, other.interval.high)
    )


def test_constant():
    advice = advisor.analyze(np.full(500, 0.1))
    assert (advice.verdict, advice.estimate, advice.interval) == ("constant", 0.1, None)
    assert "rare event" in str(advice)


@pytest.mark.parametrize(("share", "verdict"), [(0.6, "constant"), (0.3, "unsteady")])
def test_frozen_at_the_end(share, verdict):
    values = sample("mm1", 10_000)
    values[int(10_000 * (1 - share)) :] = 2
    advice = advisor.analyze(values)
    assert advice.verdict == verdict
    assert f"last {share:.0%}" in advice.reason


def test_booleans(rng):
    events = rng.random(5000) < 0.3
    advice = advisor.analyze(events)
    assert (advice.verdict, advice.estimate) == ("reliable", pytest.approx(events.mean()))
    assert advice.interval.half_width == pytest.approx(1.96 * (0.21 / 5000) ** 0.5, rel=0.2)


def test_two_events_in_9000():
    advice = advisor.analyze(np.isin(np.arange(9000), [100, 200]))
    assert (advice.verdict, advice.interval) == ("too-short", None)
    assert advice.recommended_length >= 9000 * 10


def test_three_values():
    advice = advisor.analyze([1, 5, 2])
    assert (advice.verdict, advice.recommended_length) == ("too-short", 1000)


@pytest.mark.parametrize("length", [200, 20_000])
@pytest.mark.parametrize(
    ("spoil", "name"),
    [
        (lambda x: np.cumsum(x) / np.arange(1, len(x) + 1), "running mean"),
        (lambda x: np.cumsum(x > 1), "counter"),
        (np.cumsum, "clock"),
        (np.sort, "sorted"),
    ],
)
def test_what_is_not_raw_output_is_named(spoil, name, length):
    advice = advisor.analyze(spoil(sample("independent", length)))
    assert advice.verdict == "unsteady"
    assert name in advice.reason


def test_copies_of_one_run_are_not_replications():
    advice = advisor.analyze([sample("ar1", 3000)] * 5)
    assert advice.interval is None
    assert "copies" in advice.reason


@pytest.mark.parametrize("length", [300, 10_000])
@pytest.mark.slow
def test_a_tail_with_no_mean_is_rarely_called_reliable(rng, length):
    assert (
        sum(advisor.analyze(rng.pareto(0.9, length)).verdict == "reliable" for _ in range(100))
        <= 10
    )


def odd_series(rng):
    n = int(rng.choice([1, 2, 3, 7, 19, 20, 21, 33, 64, 100, 257, 3000]))
    at = np.arange(n)
    shapes = [
        rng.normal(size=n), rng.standard_cauchy(n), rng.integers(0, 2, n), at % rng.integers(1, 9),
        np.exp(-at / 5), np.sin(at / 3), rng.normal(size=n).cumsum(), at < n // 3, np.zeros(n),
        np.where(at == n - 1, 1e12, rng.random(n)), np.round(rng.exponential(0.3, n)),
    ]  # fmt: skip
    return shapes[rng.integers(len(shapes))] * rng.choice([1, 1, -1e-290, 1e290]) + rng.choice(
        [0, 0, 1e9]
    )


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))]
)
def test_no_series_causes_a_traceback(seed):
    rng = np.random.default_rng(seed)
    for trial in range(120):
        runs = [odd_series(rng) for _ in range(rng.choice([1, 1, 2, 9]))]
        choices = {
            "truncation": list(TRUNCATION_RULES), "method": list(METHODS), "horizon": ["finite"],
            "kind": ["observations", "level", "replications"], "quantiles": [[0.5, 0.99]],
            "exceeds": [[0.5]], "precision": [0.05], "confidence": [0.5, 0.999],
        }  # fmt: skip
        options = {k: v[rng.integers(len(v))] for k, v in choices.items() if rng.random() < 0.25}
        if options.get("kind") == "level" or rng.random() < 0.2:
            options["times"] = [np.cumsum(rng.integers(0, 3, len(run))) for run in runs]
        advice = advisor.analyze(runs, **options)
        assert (advice.interval is not None) == (advice.verdict in ("reliable", "provisional"))
        assert json.loads(advice.to_json(evidence=True), parse_constant=pytest.fail)["name"] in str(
            advice
        )
        if trial % 40 == 0:
            assert "</html>" in advice.to_html(teach=True)


@pytest.mark.parametrize(("length", "runs"), [(1250, 1), (8050, 1), (4550, 12)])
def test_half_a_cycle_at_the_end_does_not_bias_the_mean(length, runs):
    """The last half cycle adds 3,183 to each run's sum."""
    data = [sample("cyclic", length, seed, period=100, amplitude=100) for seed in range(runs)]
    assert advisor.analyze(data).estimate == pytest.approx(
        10, abs=2.5 * (100 / length / runs) ** 0.5
    )


def test_one_runs_values_are_not_independent_results():
    advice = advisor.analyze(sample("mm1", 2000).reshape(-1, 1))
    assert (advice.verdict, "resembles the one before" in advice.reason) == ("provisional", True)


def test_runs_of_different_settings_are_not_replications():
    advice = advisor.analyze([sample("ar1", 3000, mean, mean=mean, start=mean) for mean in (1, 9)])
    assert (advice.verdict, "different levels" in advice.reason) == ("provisional", True)


def test_the_largest_numbers_get_an_answer_or_a_message(rng):
    results = rng.uniform(-1, 1, 30) * 1.79e308
    assert "<svg" in advisor.analyze(results, kind="replications").to_html()
    study = {"scenario": ["a", "b"] * 15, "run": np.repeat(range(15), 2), "cost": results}
    with pytest.raises(advisor.InputError, match="larger unit"):
        advisor.analyze(study, by="scenario")


def test_a_few_cycles_are_too_short_and_the_advised_length_gives_an_interval(rng):
    def run(length):
        return rng.normal(10 + 3 * np.sin(np.arange(length) * 2 * np.pi / 100))

    advice = advisor.analyze(run(800))
    assert (advice.verdict, advice.interval) == ("too-short", None)
    assert "Run about 10,000 observations. A run should hold about 100 cycles." in str(advice)
    assert 10 in advisor.analyze(run(advice.recommended_length)).interval


@pytest.mark.parametrize(("unusual", "verdict"), [(8, "reliable"), (200, "provisional")])
def test_a_given_warm_up_is_enough_if_what_it_leaves_cannot_matter(rng, unusual, verdict):
    values = rng.normal(10, 1, 5000)
    values[:unusual] += 4
    advice = advisor.analyze(values, warmup=4)
    assert (advice.verdict, advice.warmup) == (verdict, 4)
