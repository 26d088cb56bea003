"""Whole studies: sweeps, long tables, agents, weights, several files, and the checks on them."""

import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xlsxwriter

import advisor
from advisor.analysis.inspection import inspect
from advisor.series.reading import read_files
from tests.benchmarks import layouts
from tests.conftest import sample


@pytest.fixture
def save(tmp_path):
    def saver(**frames):
        for stem, columns in frames.items():
            pl.DataFrame(columns).write_csv(tmp_path / f"{stem}.csv")
        return [tmp_path / f"{stem}.csv" for stem in frames]

    return saver


def sweep(rng, runs=12, **factors):
    """A row for each run, whose true mean is 10 plus 3 for each step of each factor."""
    rows = [
        {**{n: v[k] for (n, v), k in zip(factors.items(), steps, strict=True)}, "run": run}
        | {"wait": rng.normal(10 + 3 * sum(steps))}
        for steps in itertools.product(*(range(len(values)) for values in factors.values()))
        for run in range(1, runs + 1)
    ]
    return pl.DataFrame(rows)


def counts(reading):
    return {name: (len(o.runs), o.observations) for name, o in reading.items()}


def failed_checks(reading):
    return [firing.name for firing in next(iter(reading.values())).origin.layout.doubts]


def answered(paths, label):
    with pytest.raises(advisor.Question) as asked:
        advisor.read(paths)
    (choice,) = (choice for choice in asked.value.choices if label in choice.label)
    return advisor.read(paths, **choice.options)


@pytest.mark.parametrize("number", range(40))
def test_a_generated_study_is_read_right_and_its_options_reproduce_it(tmp_path, number):
    case = layouts.case_of("telling names", 7, number)
    paths = layouts.write(case, tmp_path)
    assert layouts.outcome(paths, case.truth) in ("right", "asked")
    try:
        reading = advisor.read(paths)
    except advisor.Question:
        return
    again = read_files(paths, inspect(reading)[0].options)
    assert layouts.series_of(again) == layouts.series_of(reading)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("vocabulary", "least_right"), [("telling names", 0.95), ("names that say nothing", 0.8)]
)
def test_generated_studies_are_seldom_misread(vocabulary, least_right):
    outcomes = [layouts.attempt(vocabulary, 8128, number) for number in range(400)]
    assert outcomes.count("right") >= least_right * 400
    assert outcomes.count("wrong") <= 2


@pytest.mark.slow
def test_honest_replications_are_almost_never_split_or_questioned(save):
    def is_upset(seed):
        rng = np.random.default_rng(seed)
        runs = [
            {"wait": sample("mm1", 500, [seed, n], load=0.9)} for n in range(rng.integers(2, 9))
        ]
        results = {"run": range(24), "cost": rng.lognormal(size=24), "lost": rng.poisson(2, 24)}
        try:
            series = advisor.read(save(**{f"out{n}": run for n, run in enumerate(runs)}))
            table = advisor.read(save(results=results))
        except advisor.Question:
            return True
        return (len(series), len(table), failed_checks(series), failed_checks(table)) != (
            1,
            2,
            [],
            [],
        )

    assert sum(map(is_upset, range(400))) <= 4


@pytest.mark.parametrize("run", ["run", "j", "Lauf"])
def test_a_shuffled_sweep_of_three_factors(save, rng, run):
    frame = sweep(rng, desks=[1, 2], load=[0.7, 0.8, 0.9], rule=["first come", "shortest"])
    frame = frame.rename({"run": run}).with_columns(days=60)[rng.permutation(len(frame))]
    results = advisor.analyze(advisor.read(save(study=frame.with_row_index(""))))
    assert len(results) == 12
    for advice in results.values():
        own = frame.filter(*(pl.col(k).cast(str) == v for k, v in advice.setting.items()))
        assert (advice.output, advice.runs) == ("wait", 12)
        assert advice.raw_mean == pytest.approx(own["wait"].mean())


def test_seeds_and_what_shared_seeds_repeat_are_no_settings(save, rng):
    seeds, arrivals = rng.integers(2**31, size=12), rng.poisson(500, 12)
    frame = sweep(rng, desks=[2, 3]).with_columns(run=np.tile(seeds, 2), came=np.tile(arrivals, 2))
    reading = advisor.read(save(study=frame.rename({"run": "z"})))
    assert list(reading) == [f"{o} [desks={d}]" for d in (2, 3) for o in ("wait", "came")]
    assert reading["wait [desks=2]"].seeds == tuple(map(str, sorted(seeds)))


def test_powers_of_two_are_no_seeds(save, rng):
    frame = sweep(rng, size=[2**17, 2**18, 2**20, 2**22])
    assert len(advisor.read(save(study=frame))) == 4


def test_a_measure_is_pooled_and_compared_only_with_itself(save, rng):
    frame = sweep(rng, scenario=["A", "B"]).with_columns(riders=900 - pl.col("wait"))
    (path,) = save(long=frame.unpivot(index=["scenario", "run"], variable_name="kpi"))
    results = advisor.analyze(advisor.read(path, by="scenario"))
    assert {(a.output, a.setting["scenario"]) for a in results.values()} == {
        (output, scenario) for output in ("wait", "riders") for scenario in "AB"
    }
    assert list(advisor.read(path, column="riders")) == [f"riders [scenario={s}]" for s in "AB"]
    with pytest.raises(advisor.InputError, match="several outputs: wait, riders"):
        advisor.compare(advisor.read(path), best="min")
    assert advisor.compare(pl.read_csv(path), best="min", column="riders").best == "B"


def test_a_count_of_events_is_not_the_clock(save, rng):
    frame = {"arrived": rng.poisson(1, 200).cumsum(), "halting": rng.poisson(5, 200)}
    (output,) = advisor.read(save(log=frame | {"sim_time": np.arange(200.0)})).values()
    assert (output.name, output.times[0].tolist()) == ("halting", list(range(200)))


@pytest.mark.parametrize("by_agent", [False, True])
def test_agents_are_averaged_at_each_step(save, rng, by_agent):
    wealth = rng.exponential(size=(50, 30))
    steps, agents = np.indices(wealth.shape).reshape(2, -1)
    frame = pl.DataFrame({"Step": steps, "AgentID": agents, "wealth": wealth.ravel()})
    (output,) = advisor.read(save(log=frame.sort("AgentID") if by_agent else frame)).values()
    assert output.runs[0] == pytest.approx(wealth.mean(axis=1))


def test_unnamed_series_that_move_together_are_asked_about(save, rng):
    values = rng.normal(size=(200, 1)) + rng.normal(size=(200, 8))
    steps, agents = np.indices(values.shape).reshape(2, -1)
    paths = save(log={"time": steps, "k": agents, "y": values.ravel()})
    assert answered(paths, "Agents")["y"].runs[0] == pytest.approx(values.mean(axis=1))


def test_weights_are_asked_about_then_used(save, rng):
    weights, values = rng.integers(1, 9, 500), rng.normal(size=500)
    paths = save(chain={"weight": weights, "theta": values})
    advice = advisor.analyze(answered(paths, "how much"))
    assert advice.raw_mean == pytest.approx(np.average(values, weights=weights))
    assert list(answered(paths, "an output")) == ["weight", "theta"]
    parcels = {"customer": range(500), "weight": weights, "wait": values}
    assert list(advisor.read(save(parcels=parcels))) == ["weight", "wait"]


def test_tables_that_cannot_give_an_interval_say_what_to_run(save, rng):
    grid = sweep(rng, runs=1, pickers=[1, 2, 3, 4], packers=[1, 2, 3], carts=[1, 2]).drop("run")
    cube = {"run": range(40), "wait": rng.normal(size=40)}
    search = {"Iteration": range(40), "pickers": rng.integers(2, 6, 40), "Objective": cube["wait"]}
    tables = {
        "one row for each of 24 designs": grid,
        "one row for each of 24": grid.with_columns(scenario=np.arange(1, 25)),
        "one row for each of 40": cube | {"x": (rng.permutation(40) + rng.random(40)) / 40},
        "summaries": {"case": ["old", "new"], "mean": [4.2, 3.1], "half width": [0.3, 0.2]},
        "optimiser": search,
    }
    for words, frame in tables.items():
        with pytest.raises(advisor.InputError, match=f"{words}.*each replication"):
            advisor.read(save(table=frame))


def series(rng, mean, start=0):
    return {"time": start + np.arange(300), "y": rng.normal(mean, 1, 300)}


@pytest.mark.parametrize(
    ("means", "expected"),
    [
        ({"out1": 5, "out2": 5, "out3": 5}, {"y": (3, 900)}),
        ({"today": 5, "planned": 9}, {"y [file=today]": (1, 300), "y [file=planned]": (1, 300)}),
        ({"load=2": 5, "load=3": 5}, {"y [file=load=2]": (1, 300), "y [file=load=3]": (1, 300)}),
        (
            {"old_run1": 5, "old_run2": 5, "new_run1": 5, "new_run2": 5},
            {"y [group=old]": (2, 600), "y [group=new]": (2, 600)},
        ),
    ],
)
def test_what_files_are_follows_from_their_names_and_data(save, rng, means, expected):
    paths = save(**{stem: series(rng, mean) for stem, mean in means.items()})
    assert counts(advisor.read(paths)) == expected


def test_folders_tell_files_of_one_name_apart(tmp_path, rng):
    for folder, mean in (("today", 5), ("planned", 9)):
        (tmp_path / folder).mkdir()
        np.save(tmp_path / folder / "out.npy", series(rng, mean)["y"])
    reading = advisor.read(sorted(tmp_path.glob("*/out.npy")))
    assert list(reading) == ["value [file=planned/out]", "value [file=today/out]"]


def test_a_run_in_several_files_is_joined_in_order_of_time(save, rng):
    parts = {f"log{n}": series(rng, 5, 300 * n) for n in (2, 0, 1)}
    (output,) = advisor.read(paths := save(**parts)).values()
    assert output.runs[0].tolist() == [y for n in range(3) for y in parts[f"log{n}"]["y"]]
    stated = advisor.read(paths, files_are="runs")
    assert (counts(stated), failed_checks(stated)) == ({"y": (3, 900)}, ["runs-that-carry-on"])
    assert advisor.analyze(stated).verdict == "provisional"


def test_numbered_files_that_differ_are_asked_about(save, rng):
    paths = save(**{f"out{n}": series(rng, 5 + n) for n in range(3)})
    with pytest.raises(advisor.Question, match="these 3 files repeats of one design, or 3 designs"):
        advisor.read(paths)
    assert len(answered(paths, "3 designs")) == 3
    assert failed_checks(answered(paths, "Repeats")) == ["unlike-things-pooled"]


def test_many_runs_may_each_have_a_level_of_their_own(save, rng):
    reading = advisor.read(save(**{f"out{n}": series(rng, rng.normal()) for n in range(20)}))
    assert (counts(reading), failed_checks(reading)) == ({"y": (20, 6000)}, [])


def test_files_with_other_titles_are_not_pooled(save, rng):
    one, other = series(rng, 5), series(rng, 5) | {"run": np.arange(300) // 150}
    other["time"] %= 150
    assert counts(advisor.read(save(a=one, b=other))) == {
        "y [file=a]": (1, 300),
        "y [file=b]": (2, 300),
    }


def test_a_sheet_for_each_design(tmp_path, rng):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        for name, shift in (("Old", 5), ("New", 0)):
            sweep(rng).with_columns(pl.col("wait") + shift).write_excel(book, name)
    assert list(advisor.read(tmp_path / "book.xlsx")) == ["wait [sheet=Old]", "wait [sheet=New]"]


def test_run_numbers_that_start_again_mark_unlabelled_settings(save, rng):
    reading = advisor.read(save(study=sweep(rng, desks=[2, 3, 4]).drop("desks")))
    assert list(reading) == [f"wait [block={n}]" for n in (1, 2, 3)]


def test_no_verdict_or_winner_rests_on_a_failed_check(save, rng):
    frame = sweep(rng, desks=[2, 3], policy=["old", "new"])
    doubted = {
        "unlike-things-pooled": advisor.read(save(study=frame), by="policy"),
        "unrecorded-setting": advisor.read(
            save(study=frame.drop("desks").with_columns(run=np.arange(48)))
        ),
        "results-are-copies": advisor.read(
            save(a1=frame.filter(desks=2), a2=frame.filter(desks=2)), files_are="runs"
        ),
    }
    for check, reading in doubted.items():
        assert failed_checks(reading) == [check]
        for advice in advisor.analyze(reading, exceeds=[12]).values():
            assert (advice.verdict, advice.reason[:24]) == (
                "provisional",
                "The table may be misread",
            )
            assert advice.exceedances[12].verdict != "reliable"
        assert advisor.compare(reading, best="min").best is None


def test_a_column_that_may_have_been_set_is_asked_about(save, rng):
    frame = sweep(rng, runs=20, gates=[2, 3]).with_columns(run=rng.permutation(40))[3:].sort("run")
    assert len(answered(save(study=frame), "I set it")) == 2
    assert list(answered(save(study=frame), "produced")) == ["gates", "wait"]


def test_a_bare_guess_at_the_kind_that_matters_is_not_reliable(rng):
    values = rng.exponential(size=5000)
    stamps = np.cumsum(np.append(0, values[:-1]))
    assert advisor.analyze(values, times=stamps).verdict == "provisional"
    assert advisor.analyze(values, times=stamps, kind="level").verdict == "reliable"
    assert advisor.analyze(rng.permutation(values), times=stamps).verdict == "reliable"


def test_frames_take_the_options_of_read(rng):
    frame = sweep(rng, desks=[2, 3], policy=["old", "new"]).with_columns(cost=pl.col("wait") * 2)
    wanted = frame.filter(desks=3, policy="new")["cost"].mean()
    for data in (frame, pd.DataFrame(frame.to_dict(as_series=False)), frame.to_dict()):
        found = advisor.analyze(data, column="cost", where={"desks": 3}, replication="run")
        assert found["cost [policy=new]"].raw_mean == pytest.approx(wanted)
    assert advisor.compare(frame, best="min", column="wait", where="desks=2").best == "old"
    with pytest.raises(advisor.InputError, match="data frame"):
        advisor.analyze([1, 2, 3], by="desks")


def test_the_index_of_a_pandas_series_counts_as_columns(rng):
    frame = pd.DataFrame(sweep(rng, desks=[2, 3]).to_dict(as_series=False))
    means = frame.groupby(["run", "desks"]).wait.mean()
    results = advisor.analyze(means)
    assert {name: a.runs for name, a in results.items()} == {
        "wait [desks=2]": 12,
        "wait [desks=3]": 12,
    }
    assert advisor.compare(means, best="min").best == "desks=2"
    plain = advisor.analyze(frame.wait)
    assert replace(plain, _gather=None) == advisor.analyze(frame.wait.to_list(), name="wait")


def test_a_lost_cell_does_not_hide_a_setting(save, rng):
    runs = [pl.DataFrame(series(rng, 5)).with_columns(run=n, rate=n // 2 / 4) for n in range(4)]
    frame = pl.concat(runs)
    frame[7, "rate"] = None
    reading = advisor.read(save(study=frame))
    assert counts(reading) == {"y [rate=0]": (2, 599), "y [rate=0.25]": (2, 600)}
    assert reading["y [rate=0]"].origin.notes == ("Left out rows with no rate: 1.",)


def test_levels_of_numbered_stations_in_one_log(save, rng):
    stations = rng.integers(1, 3, 2000)
    lengths = np.zeros(2000)
    for station in (1, 2):
        walk = rng.choice([-1, 1], np.sum(stations == station)).cumsum()
        lengths[stations == station] = np.abs(walk % 10 - 5)
    log = {"time": rng.exponential(size=2000).cumsum(), "stn": stations, "queue": lengths}
    reading = advisor.read(save(log=log))
    assert reading["queue [stn=2]"].runs[0].tolist() == lengths[stations == 2].tolist()


def test_a_row_for_each_design_and_a_column_for_each_run(save, rng):
    pivot = {"layout": [f"L{n}" for n in range(40)]} | {f"rep{n}": rng.random(40) for n in range(5)}
    results = advisor.analyze(advisor.read(save(pivot=pivot)))
    assert {name: advice.runs for name, advice in results.items()} == {
        f"value [layout=L{n}]": 5 for n in range(40)
    }


def test_inputs_among_the_results_are_not_averaged_in_silence(save, rng):
    long = sweep(rng, servers=[2, 3]).with_columns(run=np.arange(24)).unpivot(index="run")
    assert failed_checks(advisor.read(save(long=long))) == ["setting-among-the-measures"]
    rates = rng.uniform(0.2, 0.9, 100)
    with pytest.raises(advisor.Question, match="--input arrival_rate"):
        advisor.read(
            save(drawn={"run": range(100), "arrival_rate": rates, "wait": rates / (1 - rates)})
        )


def test_a_table_of_times_offers_its_durations(save, rng):
    came, waits = rng.exponential(5, 200).cumsum(), rng.exponential(size=200)
    paths = save(log={"arrival": came, "start": came + waits, "end": came + waits + 1})
    assert answered(paths, "start-arrival")["start-arrival"].runs[0] == pytest.approx(waits)


def test_a_pandas_series_of_lists_is_runs_or_systems(rng):
    frame = pd.DataFrame(sweep(rng, desks=[2, 3]).to_dict(as_series=False))
    lists = frame.groupby("desks").wait.apply(list)
    assert advisor.analyze(lists).runs == 2
    assert advisor.compare(lists, best="min", kind="replications").best == "2"


def test_a_factor_with_seed_in_its_name_is_a_setting(save, rng):
    assert len(advisor.read(save(study=sweep(rng, seed_density=[5, 10, 20])))) == 3
