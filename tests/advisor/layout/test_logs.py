"""Logs of entities and events, as modellers write them."""

import numpy as np
import polars as pl
import pytest

import advisor
from tests.advisor.layout.test_studies import counts, series, sweep
from tests.benchmarks.layouts import waits


def means(reading):
    return {name: np.concatenate(output.runs).mean() for name, output in reading.items()}


def crossings(rng, count=150):
    """One day of a ferry, listed in order of landing."""
    came = rng.uniform(300, 700, count).round()
    boarded = came + rng.exponential(110, count).round()
    day = {"DockArrivalTime": came, "SailTime": boarded, "LandTime": boarded + 40}
    return pl.DataFrame(day).sort(pl.col("LandTime") + rng.normal(0, 9, count))


def test_appended_runs_whose_times_are_only_roughly_in_order(read, rng):
    text = pl.concat(days := [crossings(rng) for _ in range(6)]).write_csv()
    with pytest.raises(advisor.Question, match="Which duration"):
        read(text)
    (found,) = read(text, column="LandTime-DockArrivalTime").values()
    journeys = [(day["LandTime"] - day["DockArrivalTime"]).mean() for day in days]
    assert [run.mean() for run in found.runs] == pytest.approx(journeys)


def test_one_such_run_stays_one_with_its_stragglers_at_the_end(read, rng):
    frame = pl.concat([crossings(rng, 400), crossings(rng, 30)])
    assert counts(read(frame.write_csv(), column="LandTime-DockArrivalTime")).popitem()[1] == (
        1,
        430,
    )


@pytest.mark.parametrize("name", ["arrival", "arrival_time"])
def test_gaps_between_arrivals_are_no_clock(read, rng, name):
    frame = pl.DataFrame({name: rng.exponential(1, 500), "wait": waits(rng, 0.8, 500)[1]})
    assert read(frame.write_csv())["wait"].runs[0] == pytest.approx(frame["wait"].to_numpy())


def test_a_response_time_that_outgrows_the_clock_is_an_output(read, rng):
    came = rng.exponential(1, 300).cumsum()
    log = {"arrival": came, "response_time": 2 * came + rng.exponential(9, 300)}
    assert list(read(pl.DataFrame(log).write_csv())) == ["response_time"]


def test_codes_coordinates_and_stamps_are_no_outputs(read, rng):
    times, wait = waits(rng, 0.7, 600)
    marks = {
        "home_depot": rng.integers(0, 7, 600),
        "start_x": rng.normal(0, 900, 600),
        "lat": rng.normal(52, 1, 600),
        "dep_time": rng.uniform(0, 9, 600) ** 3,
    }
    amounts = {"to_hospital": rng.integers(0, 2, 600), "items_per_order": rng.poisson(3, 600)}
    log = pl.DataFrame({"arrival": times, "wait": wait, **marks, **amounts})
    assert list(read(log.write_csv())) == ["wait", *amounts]
    assert list(read(log.write_csv(), column="home_depot")) == ["home_depot"]


def test_the_number_in_a_hospital_is_no_code(read, rng):
    frame = pl.DataFrame(series(rng, 5)).with_columns(hospital=rng.poisson(6, 300))
    assert list(read(frame.write_csv())) == ["y", "hospital"]


def routed(rng):
    """Everyone is checked, and then painted or else welded and sealed."""
    rows, lengths = [], {}
    for job in range(200):
        now = 5.0 * job
        for stage in ("check", *(["paint"] if rng.random() < 0.6 else ["weld", "seal"])):
            begun, server = now + rng.exponential(1), rng.integers(1, 3)
            now = begun + rng.exponential(len(stage))
            lengths.setdefault(stage, []).append(now - begun)
            rows += [(job, f"{stage}_begins", begun, server), (job, f"{stage}_ends", now, server)]
    log = pl.DataFrame(rows, ["job", "event", "time", "resource_id"], orient="row")
    return log.sort("time"), {stage: np.mean(own) for stage, own in lengths.items()}


def test_an_event_log_with_routes_loses_no_activity(read, rng):
    log, lengths = routed(rng)
    found = means(read(log.write_csv()))
    assert {s: found[f"{s}_begins to {s}_ends"] for s in lengths} == pytest.approx(lengths)
    assert {name for name in found if name.startswith("check_ends")} == {
        "check_ends to paint_begins",
        "check_ends to weld_begins",
    }
    assert {"check_begins to paint_ends", "check_begins to seal_ends"} <= found.keys()


@pytest.mark.parametrize("titles", [["activity", "lifecycle"], ["station", "event"]])
def test_an_activity_and_its_start_or_end_in_two_columns(read, rng, titles):
    log, lengths = routed(rng)
    parts = pl.col("event").str.split_exact("_", 1).struct.rename_fields(titles)
    found = means(read(log.with_columns(parts).unnest("event").write_csv()))
    assert found["weld begins to weld ends"] == pytest.approx(lengths["weld"])


def test_two_lists_of_the_same_customers_are_kept_apart(read, rng):
    times = rng.exponential(1, 200).cumsum()
    lists = (
        pl.DataFrame(
            {"arrival": times, "desk": rng.choice(desks, 200), "wait": rng.gamma(2, 1, 200)}
        )
        for desks in (["clerk A", "clerk B"], ["till 1", "till 2"])
    )
    assert list(counts(read(pl.concat(lists).write_csv())).values()) == [(1, 200)] * 2


def test_a_day_of_trips_is_one_result(read, rng):
    rows = [
        f"{p};0{6 + n}:10:00;00:{rng.integers(10, 40)}:00;{8000 + 6000 * n};3"
        for p in range(60)
        for n in (0, 1)
    ]
    found = read("\n".join(["person;dep_time;trav_time;traveled_distance;start_link", *rows]))
    assert list(found) == ["trav_time", "traveled_distance"]
    assert found["traveled_distance"].runs[0].tolist() == [11000]


@pytest.mark.parametrize("scale", [1, 1000])
def test_seconds_since_1970_are_no_result(rng, scale):
    frame = sweep(rng, runs=15, desks=[2, 3]).sort("desks", "run")
    saved = scale * (1_760_000_000 + rng.integers(1, 40, 30).cumsum())
    frame = frame.with_columns(saved=saved, bytes_sent=rng.normal(2e9, 1e6, 30))
    assert {r.output for r in advisor.analyze(frame).results()} == {"wait", "bytes_sent"}


def test_a_clock_far_from_zero_is_counted_from_its_start(rng):
    def duration(start):
        frame = pl.DataFrame({"time": start + np.arange(301) / 50, "a": rng.normal(9, 1, 301)})
        return advisor.analyze(frame.with_columns(b=rng.normal(5, 1, 301))).study.duration

    assert (duration(41), duration(2)) == pytest.approx((6, 8))


@pytest.mark.parametrize("shuffled", [False, True])
def test_swept_factors_are_no_subgroups(rng, shuffled):
    frame = sweep(rng, runs=10, trust=[0.1, 0.2, 0.3], k=[2, 4, 8], risk=[0.5, 0.9])
    frame = frame.with_columns(time=0).sample(fraction=1, shuffle=shuffled, seed=1)
    assert not any(r.origin.layout.key.subgroups for r in advisor.analyze(frame).results())


def test_files_of_a_few_different_records_are_declined(tmp_path, rng):
    def written(widths):
        for clients in (50, 100, 150):
            lines = (";".join(map(str, rng.gamma(2, 9, width).round(2))) for width in widths)
            (tmp_path / f"{clients}clients.log").write_text("\n".join(lines))
        return sorted(tmp_path.glob("*.log"))

    with pytest.raises(advisor.InputError, match="different records"):
        advisor.read(written([7, 5, 5, 4]))
    assert len(advisor.read(written([3] * 10))) == 9


def test_an_answer_does_not_list_many_outputs(rng):
    shifts = rng.permutation([1] * 21 + [2] * 20 + [3] * 19)
    frame = pl.DataFrame(
        {"shifts": shifts, **{f"kpi {c}": rng.normal(9 * shifts) for c in "abcdef"}}
    )
    frame = frame.with_columns(run=np.arange(60))
    with pytest.raises(advisor.Question) as asked:
        advisor.analyze(frame)
    _, produced = asked.value.choices
    assert produced.flags == "--by none"
    assert len(advisor.analyze(frame, **produced.options)) == 7


def test_agents_at_every_step_of_a_batch(read, rng):
    rows = [
        (run, run % 5, step, size, agent, rng.gamma(2))
        for run, size in enumerate([6] * 5 + [9] * 5)
        for step in range(30)
        for agent in range(size)
    ]
    frame = pl.DataFrame(
        rows, ["RunId", "iteration", "Step", "N", "AgentID", "energy"], orient="row"
    )
    assert counts(read(frame.write_csv())) == {f"energy [N={n}]": (5, 150) for n in (6, 9)}


def test_a_wall_clock_hides_no_factor_that_takes_turns(rng):
    desks = np.tile([1, 2, 3], 40)
    started = 1_740_000_000 + rng.uniform(6, 8, 120).cumsum()
    frame = pl.DataFrame({"started": started, "desks": desks, "wait": rng.normal(9 / desks)})
    assert [result.runs for result in advisor.analyze(frame).results()] == [40] * 3


@pytest.mark.parametrize(("name", "keep"), [("arrival_time", False), ("sim_time", True)])
def test_a_factor_of_a_few_values_that_is_named_like_a_time(rng, name, keep):
    frame = sweep(rng, runs=30, desks=[1, 2, 3], **{name: [60, 800]}).sort("desks", name)
    results = advisor.analyze(frame if keep else frame.drop("run")).results()
    assert [result.runs for result in results] == [30] * 6
