"""Structure outranks names. Each guess is tried on an honest table that it must leave alone."""

from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest

import advisor
from tests.advisor.layout.test_studies import counts, series, sweep
from tests.benchmarks.layouts import waits


def runs_of(results):
    return {advice.name: advice.runs for advice in results.results()}


@pytest.mark.parametrize("name", ["exp_no", "test_no", "batch_id", "job number"])
@pytest.mark.parametrize("by_time", [False, True])
def test_a_run_id_is_one_whatever_it_is_called(read, rng, name, by_time):
    runs = (pl.DataFrame(series(rng, 5)).with_columns(pl.lit(n).alias(name)) for n in range(25))
    frame = pl.concat(runs).sort("time" if by_time else name, maintain_order=True)
    assert counts(read(frame.write_csv())) == {"y": (25, 7500)}


@pytest.mark.parametrize("name", ["queue_seen", "left_early", "busy_at_end", "departure"])
def test_a_count_that_is_zero_with_the_wait_marks_nothing_as_unfinished(rng, name):
    times, wait = waits(rng, 0.6, 2000)
    log = {"arrival": times, "wait": wait, name: (wait > 0) * (1 + rng.poisson(wait))}
    advice = advisor.analyze(pl.DataFrame(log), column="wait")
    assert (advice.observations, advice.origin.left_out) == (2000, ())


def test_rows_with_no_memory_are_runs_and_a_short_series_is_not(rng):
    frame = sweep(rng, runs=30, desks=[2, 3, 4]).drop("run")
    assert set(runs_of(advisor.analyze(frame)).values()) == {30}
    assert set(runs_of(advisor.analyze(frame, kind="observations")).values()) == {1}
    queues = np.concatenate([waits(rng, 0.9, 30)[1] for _ in range(3)])
    assert set(runs_of(advisor.analyze(frame.with_columns(wait=queues))).values()) == {1}


def test_a_plural_that_is_swept_is_a_factor(rng):
    frame = sweep(rng, runs=10, desks=range(1, 41), load=[0.5, 0.7])
    assert set(runs_of(advisor.analyze(frame)).values()) == {10}


def test_a_result_on_every_row_counts_once_and_a_setting_does_not(rng):
    served = rng.poisson(400, 20)
    runs = [
        pl.DataFrame(series(rng, 5)).with_columns(run=n, gates=2 + n // 10, served=served[n])
        for n in range(20)
    ]
    results = advisor.analyze(pl.concat(runs))
    assert runs_of(results) == {f"{o} [gates={g}]": 10 for g in (2, 3) for o in ("y", "served")}
    one = results["served [gates=2]"]
    assert (one.observations, one.raw_mean) == (10, pytest.approx(served[:10].mean()))


def test_columns_that_a_setting_fixes_add_nothing_to_its_name(rng):
    frame = sweep(rng, floors=[2, 4, 6]).select(
        "floors", (pl.col("floors") * 8).alias("shops"), "run", "wait", peak=pl.col("floors") + 1
    )
    results = advisor.analyze(frame, baseline="shops=32")
    assert list(results) == [f"{o} [floors={n}]" for n in (2, 4, 6) for o in ("wait", "peak")]
    assert results.study.baseline == {"floors": "4"}


def stamped(frame, seconds):
    start = datetime(2031, 3, 4, 9)
    return frame.with_columns(date=pl.Series([start + timedelta(seconds=s) for s in seconds]))


def test_a_wall_clock_is_ignored_and_a_run_s_flows_give_one_result(rng):
    frame = stamped(sweep(rng, senders=[2, 5]), range(0, 2400, 100))
    flows = frame.with_columns(source=pl.int_ranges("senders")).explode("source")
    flows = flows.with_columns(
        source=pl.format("10.0.0.{}", "source"), wait=pl.col("wait") + rng.normal(size=len(flows))
    )
    for advice in advisor.analyze(flows).results():
        own = flows.filter(senders=int(advice.setting["senders"]))
        assert (advice.runs, advice.observations) == (12, 12)
        assert advice.raw_mean == pytest.approx(own["wait"].mean())


def test_dates_that_move_within_runs_on_following_days_are_the_clock(read, rng):
    frame = pl.DataFrame({"run": np.arange(900) // 300, "queue": rng.poisson(3, 900)})
    frame = stamped(frame, rng.integers(1, 500, 900).cumsum().tolist())
    assert read(frame.write_csv())["queue"].times is not None


def test_policies_under_each_run_are_no_members(rng):
    frame = sweep(rng, rule=["P1", "P2", "P3"]).with_columns(wait=rng.normal(size=36)).sort("run")
    assert len(advisor.analyze(frame)) == 3


@pytest.mark.parametrize("shared", [True, False])
def test_two_lists_of_one_queue_are_one_run_and_two_queues_are_not(read, rng, shared):
    lists = []
    for run in range(6):
        times, wait = waits(rng, 0.7, 500)
        minor = rng.random(500) < 0.8
        wait = wait if shared else np.where(minor, wait, waits(rng, 0.7, 500)[1])
        log = pl.DataFrame(
            {"run": run, "path": np.where(minor, "a", "b"), "arrival": times, "wait": wait}
        )
        lists.append(log.sort("path", maintain_order=True))
    reading = read(pl.concat(lists).write_csv())
    assert [len(output.runs) for output in reading.values()] == ([6] if shared else [6, 6])


def test_two_columns_that_only_rise(read, rng):
    times = rng.exponential(size=500).cumsum()
    window = rng.integers(1, 50, 500).cumsum()
    rows = [f"{time} {value}" for time, value in zip(times, window, strict=True)]
    assert read("\n".join(rows))["value"].runs[0].tolist() == window.tolist()
    log = pl.DataFrame({"arrival": times, "end": times + rng.exponential(size=500)})
    with pytest.raises(advisor.Question) as asked:
        read(log.write_csv())
    assert [choice.label for choice in asked.value.choices] == ["end-arrival", "end"]


@pytest.mark.parametrize(
    ("labels", "results"), [(("FIFO", "LIFO"), 2), (("r1", "r2"), 1), ("AB", 1)]
)
def test_a_run_that_is_called_by_a_word_is_a_design(rng, labels, results):
    runs = (pl.DataFrame(series(rng, 5)).with_columns(run=pl.lit(label)) for label in labels)
    assert len(advisor.analyze(pl.concat(runs)).results()) == results


def test_the_computer_that_made_a_run_is_no_factor_unless_it_crosses_the_runs(rng):
    frame = sweep(rng, runs=20, desks=[2, 3])
    placed = frame.with_columns(worker=pl.format("w{}", pl.col("run") % 4))
    assert runs_of(advisor.analyze(placed)) == {"wait [desks=2]": 20, "wait [desks=3]": 20}
    crossed = pl.concat(
        sweep(rng, runs=20, desks=[2, 3]).with_columns(worker=pl.lit(name)) for name in ("Al", "Bo")
    )
    assert len(runs_of(advisor.analyze(crossed))) == 4


def test_a_few_times_of_day_that_each_have_runs_are_a_setting(read, rng):
    rows = [f"{at},{run},{rng.normal(9):.3f}" for at in ("06:00", "07:30") for run in range(12)]
    found = read("\n".join(["shift_start,rep,lead", *rows]))
    assert list(found) == ["lead [shift_start=06:00]", "lead [shift_start=07:30]"]


def test_numbered_scenarios_with_one_row_each_are_not_pooled_unasked(rng):
    frame = pl.DataFrame({"scenario": range(1, 25), "wait": rng.normal(9, 1, 24)})
    with pytest.raises(advisor.Question, match="24 designs"):
        advisor.analyze(frame)
    assert advisor.analyze(frame.rename({"scenario": "experiment"})).runs == 24


def test_the_fields_of_nested_records_are_columns(read, rng):
    results = rng.normal(9, 1, 20).round(3)
    lines = (
        f'{{"cfg": {{"agv": {3 + n // 10}}}, "seed": {n % 10}, "out": {{"tph": {value}}}}}'
        for n, value in enumerate(results)
    )
    assert read("\n".join(lines))["out.tph [cfg.agv=4]"].runs[0].tolist() == results[10:].tolist()


def test_rows_that_sum_up_a_run_are_runs_and_an_entitys_total_time_is_not(rng):
    frame = pl.DataFrame({"Average wait": rng.normal(9, 1, 10), "Lost": rng.poisson(20, 10)})
    assert set(runs_of(advisor.analyze(frame)).values()) == {10}
    visits = frame.rename({"Average wait": "total_time"})
    assert set(runs_of(advisor.analyze(visits)).values()) == {1}


def test_factors_drawn_for_each_run_are_asked_about_together(rng):
    fast, desks = rng.random(120) < 0.5, rng.choice([1, 2, 3, 4], 120, p=[0.4, 0.15, 0.15, 0.3])
    results = {"mean_wait": rng.normal(12 / desks), "max_wait": rng.normal(30 / desks)}
    frame = pl.DataFrame({"fast": fast.astype(int), "num_desks": desks, **results})
    with pytest.raises(advisor.Question) as asked:
        advisor.analyze(frame)
    found = runs_of(advisor.analyze(frame, **asked.value.choices[0].options))
    assert found["mean_wait [num_desks=4, fast=1]"] == np.sum(fast & (desks == 4))


def test_a_large_grid_with_no_run_column_needs_no_question(rng):
    frame = sweep(rng, runs=5, reorder=range(0, 110, 5), batch=range(5, 110, 5))
    frame = (
        frame.sort("reorder", "batch").drop("run").with_columns(pl.col("wait") + pl.col("reorder"))
    )
    assert advisor.analyze(frame).results()[0].runs == 5


@pytest.mark.parametrize("labels", [("None", "masks"), ("masks", ""), ("", "5")])
@pytest.mark.parametrize("apart", [False, True])
def test_a_setting_that_is_empty_for_the_baseline(tmp_path, rng, labels, apart):
    runs = [
        pl.DataFrame(series(rng, 5)).with_columns(measure_taken=pl.lit(label or None, pl.String))
        for label in labels
        for _ in range(3)
    ]
    for number, frame in enumerate(runs if apart else [pl.concat(runs)]):
        frame.write_csv(tmp_path / f"out{number}.csv")
    found = advisor.read(sorted(tmp_path.glob("out*.csv")))
    assert list(counts(found).values()) == [(3, 900)] * 2


def test_a_fine_sweep_of_a_parameter_is_no_clock(rng):
    grid = pl.DataFrame({"agents": [10, 15, 20]}).join(
        pl.DataFrame({"rate": np.arange(1, 51) / 100}), how="cross"
    )
    grid = grid.join(pl.DataFrame({"run": range(4)}), how="cross")
    found = advisor.analyze(grid.with_columns(wait=100 * grid["rate"] + rng.normal(size=600)))
    assert (len(found), set(found.advice[0].setting)) == (150, {"agents", "rate"})


def test_times_that_a_table_cannot_use_are_not_ignored_in_silence(rng):
    frame, times = pl.DataFrame({"wait": rng.normal(size=200)}), np.arange(200.0)
    assert "times= is not used" in " ".join(advisor.analyze(frame, times=times).origin.notes)
    assert not advisor.analyze(frame.with_columns(time=times), times=times).origin.notes
