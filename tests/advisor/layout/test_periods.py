"""A clock that starts again each day: separate runs, or the time of day within one run."""

from datetime import date, timedelta

import numpy as np
import polars as pl
import pytest

import advisor
from advisor.series.reading import read_frame
from reports.record.options import ReadOptions

MINUTES = 240


def queue(*, carried, days=40, load=0.9, seed=1):
    """Waits at one server, which starts each day empty unless its work is carried over."""
    rng, rows, work = np.random.default_rng(seed), [], 0.0
    for day in range(1, days + 1):
        now, work = 0.0, work if carried else 0.0
        for arrival in np.sort(rng.uniform(0, MINUTES, rng.poisson(MINUTES))):
            work, now = max(0.0, work - (arrival - now)), arrival
            rows.append((day, arrival, work))
            work += rng.exponential(load)
        work = max(0.0, work - (MINUTES - now))
    return pl.DataFrame(rows, ["day", "arrival_time", "wait"], orient="row")


def hourly(swing, days=30):
    hours = np.tile(np.arange(24), days)
    cost = np.random.default_rng(1).normal(10 + swing * np.sin(hours * np.pi / 12))
    return pl.DataFrame({"day": np.repeat(np.arange(days), 24), "hour": hours, "cost": cost})


def read(frame, **options):
    (output,) = read_frame(frame, ReadOptions(**options)).values()
    return output


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize(
    "names",
    [
        ("day", "arrival_time"),
        ("day", "time"),
        ("week", "x"),
        ("day_no", "minute"),
        ("period", "t"),
        ("Tag", "Zeit"),
    ],
)
def test_the_outputs_show_whether_days_are_runs(names, carried):
    frame = queue(carried=carried).rename(dict(zip(["day", "arrival_time"], names, strict=True)))
    output = read(frame)
    assert len(output.runs) == (1 if carried else 40)
    assert np.concatenate(output.runs).tolist() == frame["wait"].to_list()
    (again,) = read_frame(frame, output.origin.layout.options).values()
    assert [times.tolist() for times in again.times] == [times.tolist() for times in output.times]


@pytest.mark.parametrize("carried", [False, True])
def test_dates_customers_and_scenarios_change_nothing(carried):
    scenarios = [
        queue(carried=carried, load=load, seed=seed).select(
            scenario=pl.lit(name),
            date=pl.lit(date(2024, 1, 1)) + pl.col("day") * timedelta(1),
            customer=pl.int_range(pl.len()).over("day"),
            arrival_time="arrival_time",
            wait="wait",
        )
        for seed, (name, load) in enumerate({"base": 0.9, "fast": 0.8}.items())
    ]
    reading = read_frame(pl.concat(scenarios), ReadOptions())
    assert [len(output.runs) for output in reading.values()] == [1 if carried else 40] * 2


def test_hours_that_make_no_difference_are_fractions_of_the_day():
    output = read(hourly(swing=0))
    assert output.time_unit == "days"
    assert output.times[0] == pytest.approx(np.arange(30 * 24) / 24)


def test_a_daily_cycle_could_be_a_warm_up_and_is_asked_about():
    frame = hourly(swing=2)
    with pytest.raises(advisor.Question, match="Is each day a separate run") as asked:
        read(frame)
    assert [len(read(frame, **each.options).runs) for each in asked.value.choices] == [30, 1]
    assert len(read(frame, replication="none").runs) == 1


def test_nothing_is_derived_from_times_that_start_again_within_a_run():
    frame = queue(carried=True).with_columns(end_time=pl.col("arrival_time") + pl.col("wait") + 1)
    with pytest.raises(advisor.InputError, match="start again with each day"):
        read(frame, derive=("throughput",))


def test_settings_whose_levels_rise_in_turn_are_not_one_run():
    loads = np.repeat(np.arange(1, 31), 50)
    cost = np.random.default_rng(1).normal(loads)
    frame = pl.DataFrame({"j": loads, "time": np.tile(np.arange(50), 30), "cost": cost})
    assert len(read_frame(frame, ReadOptions())) == 30


@pytest.mark.parametrize("clock", ["time", "day"])
def test_a_factor_in_a_table_sorted_by_time_is_no_time_of_day(clock):
    loads = np.tile([0.5, 0.6, 0.7, 0.8, 0.9], 200)
    cost = np.random.default_rng(1).normal(10 * loads)
    frame = pl.DataFrame({clock: np.repeat(np.arange(200), 5), "p": loads, "cost": cost})
    assert [len(output.runs) for output in read_frame(frame, ReadOptions()).values()] == [1] * 5
