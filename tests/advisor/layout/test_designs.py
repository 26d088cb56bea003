"""Designs that are no full grid: fractions, lists of settings, and samples that were replicated."""

import itertools

import numpy as np
import polars as pl
import pytest

import advisor

NAMES = ["nurses", "beds", "shifts", "desks"]
L9 = [(a + 1, b + 1, (a + b) % 3 + 1, (a + 2 * b) % 3 + 1) for a in range(3) for b in range(3)]


def study(rng, points, mean, runs=6):
    cells = dict(zip(NAMES, np.repeat(points, runs, axis=0).T, strict=False))
    served = rng.normal(mean(**cells), 0.2)
    return pl.DataFrame({**cells, "run": np.tile(range(runs), len(points)), "served": served})


def third_matters(shifts, **_):
    return 10 + 3 * shifts


def clear(found):
    return {effect.factors: effect.verdict for effect in found.effects if effect.clear}


def factors(found):
    return list(found.advice[-1].setting)


def test_every_factor_of_a_taguchi_array_is_found(rng):
    found = advisor.analyze(study(rng, L9, third_matters))
    assert factors(found) == NAMES
    assert clear(found) == {("shifts",): "reliable"}


def test_a_pair_that_passes_for_a_third_factor_is_not_called_reliable(rng):
    found = advisor.analyze(study(rng, L9, lambda nurses, beds, **_: 10 + nurses * beds))
    assert clear(found)[("shifts",)] == "provisional"
    assert "acting together could pass for" in found.findings[0].text


def test_a_half_fraction_keeps_its_pairs_apart(rng):
    points = [(*own, 2 + sum(own) % 2) for own in itertools.product((2, 3), repeat=3)]
    found = advisor.analyze(
        study(rng, points, lambda nurses, beds, shifts, **_: nurses * beds + shifts)
    )
    assert clear(found) == {(name,): "reliable" for name in NAMES[:3]}


def test_single_runs_of_a_box_behnken_design_show_their_effects(rng):
    points = [own for own in itertools.product((1, 2, 3), repeat=4) if own.count(2) in (2, 4)]
    found = advisor.analyze(study(rng, points, third_matters, runs=1), by=NAMES)
    assert list(clear(found)) == [("shifts",)]


@pytest.mark.parametrize("seed", range(6))
def test_every_factor_of_a_list_of_settings_is_found(seed):
    rng = np.random.default_rng(seed)
    points = rng.choice(list(itertools.product((2, 3, 4), repeat=4)), 12, replace=False)
    assert factors(advisor.analyze(study(rng, points, third_matters, runs=10))) == NAMES


@pytest.mark.parametrize("formula", [np.add, np.multiply, lambda a, b: round(a / b, 2)])
@pytest.mark.parametrize("missing", [0, 2])
def test_a_derived_parameter_is_no_factor(rng, formula, missing):
    points = [(a, b, formula(a, b)) for a in (2, 3, 5) for b in (4, 6, 7, 9)][missing:]
    assert factors(advisor.analyze(study(rng, points, third_matters))) == NAMES[:2]


@pytest.fixture
def sampled(rng):
    return study(rng, rng.uniform(1, 3, (40, 4)), third_matters)


def test_a_replicated_sample_of_settings_is_read_as_one(sampled):
    found = advisor.analyze(sampled)
    assert (len(found), factors(found), list(clear(found))) == (40, NAMES, [("shifts",)])
    least = sampled["shifts"].min()
    assert f"going from {least:.4g}"[:-2] in found.findings[0].text
    assert f"{least:.10f}"[:-1] not in str(found)
    assert f"{least}→" not in found.to_html()


@pytest.mark.parametrize("saved", ["run by run", "no runs"])
def test_a_sample_that_could_be_a_replayed_trace_is_asked_about(sampled, saved):
    frame = sampled.drop("run") if saved == "no runs" else sampled.sort("run", maintain_order=True)
    with pytest.raises(advisor.Question, match="combinations") as asked:
        advisor.analyze(frame)
    yes, no = (choice.options for choice in asked.value.choices)
    assert {advice.runs for advice in advisor.analyze(frame, **yes).advice} == {6}
    assert advisor.analyze(frame, **no, column="served").observations == 240


def test_inputs_that_every_run_replays_in_time_are_no_settings(sampled):
    log = sampled.with_columns(time=np.repeat(np.arange(40), 6))
    assert advisor.analyze(log, column="served").runs == 6


def test_results_of_a_run_on_each_of_its_rows_are_no_settings(sampled):
    log = sampled.with_columns(run=np.repeat(np.arange(40), 6))
    assert advisor.analyze(log, column="served", inputs="none").runs == 40


@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("steps", [1, 30])
def test_a_sample_as_mesa_saves_it(rng, sampled, steps, shuffled):
    runs = sampled.select(
        pl.int_range(240).alias("RunId"), pl.col("run").alias("iteration"), *NAMES
    )
    runs = runs.sample(fraction=1, shuffle=shuffled, seed=1)
    log = runs.join(pl.DataFrame({"Step": range(1, steps + 1)}), how="cross", maintain_order="left")
    found = advisor.analyze(log.with_columns(served=rng.normal(third_matters(log["shifts"]), 0.2)))
    assert (len(found), factors(found)) == (40, NAMES)
    assert "shifts matters" in found.findings[0].text


@pytest.mark.parametrize("shuffled", [False, True])
def test_one_factor_at_a_time_with_a_derived_parameter(rng, shuffled):
    base = [4, 5, 6, 30]
    changes = ([*base[:n], base[n] + step, *base[n + 1 :]] for n in range(4) for step in (-1, 2))
    log = study(rng, [base, *changes], third_matters, runs=10)
    log = log.insert_column(4, (log["nurses"] * log["beds"] / log["shifts"]).round(3).alias("load"))
    found = advisor.analyze(log.sample(fraction=1, shuffle=shuffled, seed=1))
    assert (factors(found), clear(found)) == (NAMES, {("shifts",): "reliable"})


def test_a_cost_does_not_stand_in_for_a_list_of_settings(rng):
    points = [(2, 3, 10), (3, 3, 10), (2, 4, 10), (2, 3, 15), (3, 4, 15), (1, 3, 10), (4, 3, 15)]
    cost = 700 * pl.col("nurses") + 300 * pl.col("beds") + 9 * pl.col("shifts")
    found = advisor.analyze(study(rng, points, third_matters).with_columns(cost=cost))
    assert factors(found) == NAMES[:3]
    assert {advice.output for advice in found.advice} == {"served", "cost"}


def test_coarse_results_before_the_run_are_no_list_of_settings(rng):
    counts = {name: rng.poisson(2, 60) for name in ("lost", "late", "idle")}
    log = pl.DataFrame({**counts, "rate": np.repeat([2, 4, 8], 20), "run": np.tile(range(20), 3)})
    assert factors(advisor.analyze(log)) == ["rate"]


def test_an_unnamed_clock_is_not_among_a_list_of_settings(rng):
    cells = itertools.product([(2, 3), (2, 5), (4, 3)], range(4), range(300))
    log = pl.DataFrame(
        [(*own, k, run) for own, run, k in cells], [*NAMES[:2], "k", "run"], orient="row"
    )
    assert factors(advisor.analyze(log.with_columns(wait=rng.normal(5, 1, len(log))))) == NAMES[:2]


def test_a_sample_with_one_fraction_among_its_factors(rng):
    points = np.c_[rng.integers(1, 4, (30, 2)), rng.uniform(1, 3, 30)]
    found = advisor.analyze(study(rng, points, third_matters, runs=3))
    assert (len(found), factors(found)) == (30, NAMES[:3])


def test_fractions_that_are_worked_out_from_a_grid_are_no_sample(rng):
    points = [(a, b, a / b, b**2 / a**0.5) for a in (2, 3, 5) for b in (7, 11, 13, 17)]
    assert factors(advisor.analyze(study(rng, points, third_matters))) == NAMES[:2]


def test_an_exact_result_that_crosses_the_factors_stays_an_output(rng):
    log = study(
        rng, list(itertools.product((2, 3, 4), repeat=2)), lambda nurses, beds: nurses + beds
    )
    found = advisor.analyze(log.with_columns(deadlock=(log["nurses"] == log["beds"]).cast(int)))
    assert factors(found) == NAMES[:2]
    assert {advice.output for advice in found.advice} == {"served", "deadlock"}


def test_a_taguchi_array_may_stand_after_its_results(rng):
    log = study(rng, L9, third_matters).select("served", "run", *NAMES)
    assert factors(advisor.analyze(log)) == NAMES
