import numpy as np
import polars as pl
import pytest

import advisor
from advisor.models.clinic import Clinic
from tests.benchmarks.whole_study import DERIVED, clinic_log

CLINIC = Clinic(rate=4)


@pytest.fixture(scope="module")
def log():
    columns = ("start", "end", "wait", "stay")
    frame = clinic_log({"a": CLINIC}, np.random.default_rng(8), 10, 300, columns=columns)
    return frame.drop("scenario")


def means(frame, **options):
    found = advisor.analyze(frame, derive=DERIVED, capacity=3, horizon="finite", **options)
    return [found[name].raw_mean for name in DERIVED]


@pytest.mark.parametrize("ending", ["drained", "finished only", "unfinished kept"])
def test_the_measures_agree_with_queueing_theory(log, ending):
    late = [pl.when(pl.col(name) < 300).then(name) for name in ("start", "end")]
    frames = {
        "finished only": log.filter(pl.col("end") < 300),
        "unfinished kept": log.with_columns(late),
    }
    frame = frames.get(ending, log).drop("wait", "stay")
    results = advisor.analyze(frame, derive=DERIVED, capacity=3, joint=True)
    assert list(results) == list(DERIVED)
    for name, advice in results.items():
        assert advice.verdict == "reliable"
        assert CLINIC.truth[name] in advice.interval


def test_the_levels_are_the_time_spent_over_the_time_run(log):
    time = log.group_by("run").agg(pl.col("end").max())["end"].sum()
    wait, stay = log["wait"].sum(), log["stay"].sum()
    expected = [len(log) / time, wait / time, stay / time, (stay - wait) / time / 3]
    assert means(log) == pytest.approx(expected)
    assert means(log, kind="observations") == pytest.approx(expected)


def test_other_ways_to_log_the_same_stays(log):
    service = log.with_columns(service=pl.col("end") - pl.col("start"))
    events = log.with_row_index("patient").unpivot(
        ["arrival", "start", "end"],
        index=["run", "patient"],
        variable_name="event",
        value_name="time",
    )
    for frame in (
        service.select("run", "arrival", "wait", "service"),
        service.select("run", "arrival", "end", "service"),
        service.select("run", "start", "end", "wait", "service"),
        log.select("run", a="arrival", t_start="start", t_done="end"),
        events.sort("run", "time", maintain_order=True),
    ):
        assert means(frame) == pytest.approx(means(log)), frame.columns
    unnamed = service.select("run", time="arrival", x="wait", y="service")
    assert means(unnamed, stamps="time,time+x,time+x+y") == pytest.approx(means(log))


def test_measures_come_only_on_request_and_the_log_says_that_it_allows_them(log):
    results = advisor.analyze(log)
    assert list(results) == ["wait", "stay"]
    assert " ".join(str(results).split()).count("allows --derive throughput") == 1


def test_what_cannot_be_derived_is_refused_or_asked_about(log):
    with pytest.raises(advisor.Question, match="Which are the arrival") as asked:
        advisor.analyze(log.select("run", "start", "end"), derive="number-in-system")
    assert next(c.flags for c in asked.value.choices) == '--stamps "start, none, end"'
    gave_up = log.with_columns(pl.when(pl.col("wait") < 1).then(pl.col("start", "end")))
    for frame, options, message in [
        (log.select("run", "arrival", "end"), {"derive": "queue-length"}, "arrival and start"),
        (log.select("run", "wait"), {"derive": "throughput"}, "--stamps"),
        (log, {"derive": "utilisation"}, "--capacity"),
        (log, {"derive": "utilisation", "capacity": 2}, "up to 3 entities"),
        (log, {"derive": "utilisation", "capacity": 0}, "capacity"),
        (log, {"derive": "thruput"}, "Did you mean 'throughput'"),
        (gave_up, {"derive": "queue-length"}, "never leave"),
    ]:
        with pytest.raises(advisor.InputError, match=message):
            advisor.analyze(frame, **options)


def test_capacity_may_change_with_shifts(rng):
    """Three times as many come by day, so a change is seen sooner at dawn than at dusk."""
    frames = []
    for run in range(10):
        came = np.sort(rng.uniform(0, 960, rng.poisson(3 * 960)))
        came = came[(came % 24 < 8) | (rng.random(len(came)) < 1 / 3)]
        times = {"arrival": came, "start": came, "end": came + rng.exponential(1, len(came))}
        frames.append(pl.DataFrame({"run": run, **times, "beds": np.where(came % 24 < 8, 30, 10)}))
    advice = advisor.analyze(pl.concat(frames), derive="utilization", capacity="beds")
    assert advice.verdict == "reliable"
    assert 0.1 in advice.interval


def test_a_ratio_of_results_has_the_delta_methods_error(rng):
    items = rng.normal(100, 5, 40)
    cost = 3 * items + rng.normal(0, 4, 40)
    frame = pl.DataFrame({"run": range(40), "cost": cost, "items": items})
    advice = advisor.analyze(frame, column="cost/items")
    ratio = cost.mean() / items.mean()
    error = (cost - ratio * items).std(ddof=1) / 40**0.5 / items.mean()
    assert (advice.estimate, advice.calculation.standard_error) == pytest.approx((ratio, error))


def test_a_ratio_of_observations_is_not_the_mean_of_their_ratios(log):
    advice = advisor.analyze(log, column="wait / stay")
    assert CLINIC.truth["wait"] / CLINIC.truth["stay"] in advice.interval
    assert (log["wait"] / log["stay"]).mean() not in advice.interval


def test_a_ratio_of_levels_is_weighted_by_time(rng):
    staff = rng.integers(1, 5, 4000)
    busy = rng.binomial(staff, 0.6)
    lasting = rng.exponential(1 + busy)
    time = np.cumsum(lasting) - lasting
    frame = pl.DataFrame({"time": time, "busy": busy, "staff": staff})
    advice = advisor.analyze(frame, column="busy/staff", kind="level", warmup=0)
    expected = busy[:-1] @ lasting[:-1] / (staff[:-1] @ lasting[:-1])
    assert advice.estimate == pytest.approx(expected)


def test_a_ratio_over_a_mean_near_zero_is_not_reliable(rng):
    frame = pl.DataFrame({"a": rng.normal(5, 1, 2000), "b": rng.normal(0.05, 1, 2000)})
    assert advisor.analyze(frame, column="a/b").verdict != "reliable"


def test_the_share_in_a_category(log, rng):
    frame = log.with_columns(outcome=np.where(rng.random(len(log)) < 0.1, "gave up", "served"))
    advice = advisor.analyze(frame, column="outcome=gave up")
    assert (advice.kind, advice.runs, advice.verdict) == ("observations", 10, "reliable")
    assert advice.raw_mean == pytest.approx((frame["outcome"] == "gave up").mean())
    assert 0.1 in advice.interval
    assert set(advisor.analyze(frame, column="outcome")) == {"outcome=gave up", "outcome=served"}


@pytest.mark.parametrize(("runs", "days"), [(12, 10), (1, 300)])
def test_a_profile_by_hour_of_the_day(rng, runs, days):
    frames = []
    for run in range(runs):
        came = np.sort(rng.uniform(0, 24 * days, 120 * days))
        wait = 10 + (came % 24 // 1 == 17) * 2 + rng.normal(size=len(came))
        frames.append(pl.DataFrame({"run": run, "arrival": came, "wait": wait}))
    profile = advisor.analyze(pl.concat(frames), profile=24).profile
    assert [(phase.start, phase.end) for phase in profile] == [(h, h + 1) for h in range(24)]
    assert sum(10 + 2 * (p.start == 17) in p.interval for p in profile) >= 20
    assert max(profile, key=lambda phase: phase.estimate).start == 17


def test_a_profile_over_a_finite_run(rng):
    times = np.arange(0, 480, 2.0)
    runs = times / 60 + rng.normal(size=(20, len(times)))
    advice = advisor.analyze(runs, times=times, horizon="finite", profile="run")
    assert advice.profile[-1].end == 480
    for phase in advice.profile:
        inside = (times >= phase.start) & (times < phase.end)
        assert phase.estimate == pytest.approx(runs[:, inside].mean())
    assert "Profile of output" in advice.to_html()
    with pytest.raises(advisor.InputError, match="needs the time"):
        advisor.analyze(runs, profile=24)


def shift_log(rng, by_day, by_night, staff=(6, 1)):
    """Minutes, with a day shift from 8:00 to 20:00 and services of ten minutes."""
    frames = []
    for run in range(10):
        came = np.sort(rng.uniform(0, 28_800, rng.poisson(by_day * 28_800)))
        day = (came % 1440 >= 480) & (came % 1440 < 1200)
        kept = day | (rng.random(len(came)) < by_night / by_day)
        times = {"arrival": came, "start": came, "end": came + rng.uniform(0, 20, len(came))}
        frame = pl.DataFrame({"run": run, **times, "staff": np.where(day, *staff) * 3})
        frames.append(frame.filter(kept))
    return pl.concat(frames)


def test_shifts_are_found_though_few_come_by_night(rng):
    advice = advisor.analyze(shift_log(rng, 0.2, 0.002), derive="utilisation", capacity="staff")
    assert advice.verdict == "reliable"
    assert advice.estimate == pytest.approx(0.101 * 10 / 10.5, rel=0.02)


def test_a_capacity_that_is_never_seen_by_night_is_doubted(rng):
    advice = advisor.analyze(shift_log(rng, 0.2, 0), derive="utilisation", capacity="staff")
    assert advice.verdict != "reliable"
    assert "long gaps" in " ".join(map(str, advice.trace))


def test_times_and_ids_are_known_by_their_values(log, rng):
    frame = log.sort("run", "end").select(
        "run",
        patient=pl.col("arrival").rank("ordinal").over("run"),
        t_in="arrival",
        called="start",
        t_out="end",
        wait="wait",
    )
    assert advisor.analyze(frame).name == "wait"
    assert means(frame) == pytest.approx(means(log))


def test_the_share_of_a_numeric_code(log, rng):
    frame = log.with_columns(triage=rng.integers(1, 4, len(log)))
    assert advisor.analyze(frame, column="triage=1").raw_mean == pytest.approx(1 / 3, abs=0.02)


def test_days_that_drain_are_not_told_to_drain(rng):
    frame = clinic_log({"a": Clinic(rate=12, visit=0.24)}, rng, 60, 8, columns=("stay",))
    assert advisor.analyze(frame, horizon="finite").verdict == "reliable"


def test_a_capacity_in_the_files_names_parts_the_settings(tmp_path, rng):
    """Services never overlap, and take half of the time."""
    for servers in (5, 10):
        for run in (1, 2, 3):
            arrival = np.arange(600) + rng.uniform(0, 0.2, 600)
            start = arrival + rng.uniform(0, 0.1, 600)
            log = {"arrival": arrival, "start": start, "end": start + rng.uniform(0.4, 0.6, 600)}
            pl.DataFrame(log).write_csv(tmp_path / f"servers_{servers}_run_{run}.csv")
    read = advisor.read(sorted(tmp_path.glob("*.csv")), derive="utilisation", capacity="servers")
    found = advisor.analyze(read)
    busy = [found[f"utilisation [servers={servers}]"].raw_mean for servers in (5, 10)]
    assert busy == pytest.approx([0.1, 0.05], rel=0.02)
