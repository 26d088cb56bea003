import json

import numpy as np
import polars as pl
import pytest
from scipy import stats

import advisor
from advisor.models.epidemic import Epidemic
from reports.endings import course_in_words
from tests.benchmarks import endings
from tests.benchmarks.endings import census, drift, log, outbreaks
from tests.conftest import sample


def of_runs(table, expression):
    return table.group_by("run", maintain_order=True).agg(expression)[:, 1].to_numpy()


@pytest.fixture
def study(rng):
    mild = Epidemic(contacts=1.4)
    return pl.concat(
        [outbreaks(rng, 30, scenario="base"), outbreaks(rng, 30, mild, scenario="mild")]
    )


def test_the_epidemics_answers_agree_with_its_runs(rng):
    model = Epidemic(people=40, seeded=2)
    runs = [model.run(rng) for _ in range(20_000)]
    seen = np.array([[run["cases"][-1], max(run["infected"]), run["week"][-1]] for run in runs])
    assert np.all(np.abs(seen.mean(axis=0) - [*model.truth.values()]) < 4 * stats.sem(seen))


def test_an_epidemic_gets_its_total_its_peak_and_its_times(rng):
    table = outbreaks(rng, 30)
    found = advisor.analyze(table)
    expected = {
        "final cases": pl.col("cases").last(),
        "peak infected": pl.col("infected").max(),
        "time of peak infected": pl.col("infected").arg_max(),
        "end time of infected": pl.col("week").last(),
    }
    results = {advice.name: advice for advice in found.results()}
    assert {name: advice.estimate for name, advice in results.items()} == pytest.approx(
        {name: of_runs(table, own).mean() for name, own in expected.items()}
    )
    assert (results["final cases"].output, results["final cases"].per_run) == ("cases", "final")
    assert "they stop by themselves" in str(found)


def test_one_output_is_still_one_advice_and_its_name_still_finds_it(study):
    alone = advisor.analyze(study.filter(scenario="base"), column="infected")
    assert isinstance(alone, advisor.Advice)
    assert [each.per_run for each in alone.results()] == ["max", "time-of-max", "end-time"]
    assert "time of peak infected" in alone.to_html()
    assert advisor.analyze(study)["infected [scenario=base]"].estimate == alone.estimate


def test_the_horizon_can_be_settled_either_way(rng):
    table = outbreaks(rng, 30)
    steady = advisor.analyze(table, column="infected", horizon="steady")
    assert (steady.verdict, steady.per_run) == ("unsteady", None)
    finite = advisor.analyze(table, column="infected", horizon="finite")
    mean = of_runs(table, pl.col("infected").mean()).mean()
    assert [finite.estimate, steady.over_the_run.estimate] == pytest.approx([mean, mean])
    assert "horizon is finite" not in str(advisor.analyze(table, column="cases", horizon="steady"))
    assert advisor.analyze(table, column="cases", horizon="finite").per_run == "final"
    with pytest.raises(advisor.InputError, match="Drop one or the other"):
        advisor.analyze(table, horizon="steady", per_run="max")


def test_runs_that_freeze_give_their_final_value(rng):
    table = log(drift(rng) for _ in range(40))
    found = advisor.analyze(table)
    assert found.per_run == "final"
    assert found.estimate == pytest.approx(of_runs(table, pl.col("share").last()).mean())


def test_a_running_total_takes_nothing_from_a_long_run(rng):
    table = log(census(rng, 0.5, 3000) for _ in range(10))
    found = advisor.analyze(table)
    assert [advice.name for advice in found.results()] == ["queue"]
    assert found.interval == advisor.analyze(table.drop("cum_served")).interval
    assert advisor.compare(
        pl.concat([table.with_columns(scenario=pl.lit(name)) for name in "ab"]), best="min"
    ).contenders == ("a", "b")


@pytest.mark.parametrize("load", [1.3, 12])
def test_an_overloaded_queue_stays_unsteady_and_shows_what_it_gave(rng, load):
    table = log(census(rng, load) for _ in range(12))
    found = advisor.analyze(table)
    assert (found.verdict, found.estimate, found.over_the_run.verdict) == (
        "unsteady",
        None,
        "reliable",
    )
    assert found.over_the_run.estimate == pytest.approx(table["queue"].mean())
    assert "as run" in str(found)


def test_settings_with_no_long_run_are_compared_as_they_ran(rng):
    loads = {"base": 1.3, "worse": 1.6}
    parts = [log((census(rng, x) for _ in range(12)), scenario=name) for name, x in loads.items()]
    (change,) = advisor.analyze(pl.concat(parts), column="queue").differences
    assert (change.estimate, change.over_the_run.change) == (None, "higher")
    gap = parts[1]["queue"].mean() - parts[0]["queue"].mean()
    assert change.over_the_run.estimate == pytest.approx(gap)


def test_a_grid_of_single_runs_shows_each_ones_figure(rng):
    outputs = [f"cost {word}" for word in "abcdefghijklmnop"]
    runs = [
        pl.DataFrame({"scenario": f"plan {name}", "day": range(15)}).with_columns(
            **{output: rng.normal(50, 9, 15) for output in outputs}
        )
        for name in "abcdefghijkl"
    ]
    lines = str(advisor.analyze(pl.concat(runs))).split("\n")
    shown = [cell for line in lines if line.startswith("plan l") for cell in line.split()[2:]]
    assert len(shown) >= 8
    assert shown == [f"~{runs[-1][output].mean():.3g}" for output in outputs[: len(shown)]]


def test_one_short_run_shows_its_own_mean():
    values = sample("mm1", 15)
    found = advisor.analyze(values)
    assert (found.verdict, found.over_the_run.interval) == ("too-short", None)
    assert found.over_the_run.estimate == pytest.approx(values.mean())
    assert "This one run averaged" in str(found)


def test_an_output_that_starts_late_gives_its_level_and_a_ramp_does_not(rng):
    runs = [np.append(np.zeros(120), rng.normal(50, 5, 80)) for _ in range(10)]
    found = advisor.analyze(runs).over_the_run
    assert (found.since, found.estimate) == pytest.approx((120, np.mean(runs, axis=0)[120:].mean()))
    ramps = [np.append(np.zeros(40), np.arange(160) + rng.normal(9, 2, 160)) for _ in range(10)]
    assert advisor.analyze(ramps).over_the_run.estimate == pytest.approx(np.mean(ramps))


@pytest.mark.parametrize(
    ("name", "expression"),
    [
        ("total", pl.col("wait").sum()),
        ("min", pl.col("wait").min()),
        ("sd", pl.col("wait").std()),
        ("90%", pl.col("wait").sort().get(44)),
        ("mean", pl.col("wait").mean()),
    ],
)
def test_a_result_and_its_quantile_can_be_asked_of_a_log(rng, name, expression):
    table = log({"wait": rng.exponential(size=50)} for _ in range(41))
    found, results = (
        advisor.analyze(table, per_run=name, quantiles=[0.5]),
        of_runs(table, expression),
    )
    assert (found.per_run, found.estimate) == (name, pytest.approx(results.mean()))
    assert found.quantiles[0.5].estimate == pytest.approx(np.median(results))
    assert found.spread.sd == pytest.approx(results.std(ddof=1))


@pytest.mark.parametrize("steps", [1, 30])
def test_a_total_is_over_every_agent(rng, steps):
    agents = {"step": np.repeat(range(steps), 25), "agent": np.tile(range(25), steps)}
    table = log({**agents, "sent": rng.gamma(2, size=25 * steps)} for _ in range(10))
    table = table if steps > 1 else table.drop("step")
    found = advisor.analyze(table, agent="agent", per_run="total")
    assert found.estimate == pytest.approx(table["sent"].sum() / 10)


def test_a_result_inherits_the_doubt_about_unfinished_entities(rng):
    def day():
        arrival, stay = np.sort(rng.uniform(0, 100, 150)), rng.exponential(20, 150)
        return {"arrival": arrival, "stay": np.where(arrival + stay < 100, stay, np.nan)}

    found = advisor.analyze(log(day() for _ in range(20)), per_run="90%")
    assert (found.verdict, "unfinished" in found.reason) == ("provisional", True)


@pytest.mark.parametrize("bad", ["mode", "120%", "1.2.3%"])
def test_an_unknown_result_is_refused(bad):
    with pytest.raises(advisor.InputError, match=r"result of a run|percentile"):
        advisor.analyze([[1, 2], [3, 4]], per_run=bad)


def test_results_have_no_peak_of_their_own():
    with pytest.raises(advisor.InputError, match="one value here"):
        advisor.analyze([1, 2, 3], kind="replications", per_run="max")


def test_a_blank_that_means_never_gives_the_share_of_runs(rng):
    times = [*rng.gamma(9, size=12), *[None] * 28]
    table = pl.DataFrame({"scenario": ["base"] * 20 + ["safe"] * 20, "run": [*range(20)] * 2})
    table = table.with_columns(cost=rng.normal(size=40), time_to_failure=pl.Series(times))
    found = advisor.analyze(table)
    shares = [found[f"share with time_to_failure [scenario={name}]"] for name in ("base", "safe")]
    assert [share.estimate for share in shares] == pytest.approx([0.6, 0])
    assert not any(
        "share" in name for name in advisor.analyze(table.rename({"time_to_failure": "gain"}))
    )


def test_a_curve_counts_stopped_runs_on_the_same_times_to_the_last(study):
    found = advisor.analyze(study)
    base, mild = (found[f"cases [scenario={name}]"] for name in ("base", "mild"))
    assert [part.start for part in base.profile] == [part.start for part in mild.profile]
    last = base.profile[-1]
    assert (last.time, last.estimate) == (study["week"].max(), pytest.approx(base.estimate))
    assert last.spread.low < last.interval.low < last.interval.high < last.spread.high
    parting = next(own for own in found.study.partings if own.name == mild.name)
    assert (parting.change, parting.end) == ("lower", last.end)


def test_lists_in_cells_give_a_curve_only_if_they_have_an_order(read, rng):
    def analysed(lists):
        rows = [f'"{n}","9","[{" ".join(map(str, own))}]"' for n, own in enumerate(lists, 1)]
        head = [
            '"BehaviorSpace results (NetLogo 6.1.1)"',
            '"m.nlogo"',
            '"e"',
            '"[run number]","[step]","stock"',
        ]
        return advisor.analyze(read("\n".join([*head, *rows]) + "\n"))

    falling = 100 - rng.random((12, 20)).cumsum(axis=1)
    assert [part.estimate for part in analysed(falling).profile] == pytest.approx(falling.mean(0))
    assert analysed(rng.random((12, 20))).profile == ()


def test_the_command_saves_verifies_and_compares_them(cli, study, tmp_path):
    study.write_csv(tmp_path / "e.csv")
    assert cli("analyze", "e.csv", "--report", "r.html", "--table", "t.csv")[0] == 0
    assert cli("verify", "r.html")[0] == 0
    assert (
        "--horizon"
        not in advisor.load(tmp_path / "r.html").to_html().split("advisor analyze")[1][:60]
    )
    rows = pl.read_csv(tmp_path / "t.csv").filter(per_run="max", scenario="mild")
    assert rows["difference"][0] < 0 < rows["next_run_high"][0]
    words = "compare e.csv --column infected --per-run max --best min --json --record c.json"
    assert json.loads(cli(*words.split())[1])["results"][0]["best"] == "mild"
    assert cli("verify", "c.json")[0] == 0


def test_settings_whose_runs_are_written_side_by_side_are_no_subgroups(rng):
    runs = ({"density": n % 4 * 10, "step": range(60), "x": rng.normal(size=60)} for n in range(16))
    table = log(runs).sample(fraction=1, shuffle=True, seed=1).sort("step", maintain_order=True)
    assert advisor.analyze(table, by="density").study.subgroups == ()


@pytest.mark.slow
@pytest.mark.parametrize("name", endings.CASES)
def test_what_is_said_of_runs_that_end_holds(name):
    given, wrong = endings.score(name, 100, 77)
    assert wrong <= 0.1
    assert given == 0 if "taken to end" in name else given >= 0.75


def test_a_mean_of_only_the_runs_that_failed_names_no_winner(rng):
    times = [*rng.normal(60, 5, 30), *rng.normal(30, 5, 12), *[None] * 18]
    table = pl.DataFrame({"design": ["old"] * 30 + ["new"] * 30, "run": [*range(30)] * 2})
    assert (
        advisor.compare(table.with_columns(time_to_failure=pl.Series(times)), best="max").best
        is None
    )


def test_a_total_that_is_named_like_a_cost_is_held_too(rng):
    days = rng.integers(30, 60, 20)
    table = log({"day": range(n), "cost": rng.gamma(2, size=n).cumsum()} for n in days)
    found = advisor.analyze(table, column="cost")
    assert found.profile[-1].estimate == pytest.approx(of_runs(table, pl.col("cost").last()).mean())


def test_runs_that_stop_in_either_of_two_states_end(rng):
    def votes():
        held = [10]
        while 0 < held[-1] < 20:
            held.append(held[-1] + rng.choice([-1, 1]))
        return held

    runs = [votes() for _ in range(40)]
    assert advisor.analyze(runs).estimate == pytest.approx(np.mean([run[-1] for run in runs]))


def test_a_day_with_a_rush_is_called_that_and_has_lost_nobody(rng):
    def day():
        arrival = np.sort(rng.uniform(0, 480, 200))
        return {
            "arrival": arrival,
            "wait": rng.gamma(4, 0.2 + 10 * np.exp(-(((arrival - 220) / 60) ** 2))),
        }

    table = log(day() for _ in range(25))
    assert "day with a rush" in advisor.analyze(table).reason
    assert advisor.analyze(table, horizon="finite").verdict == "reliable"


def test_a_counter_does_not_take_a_steady_queue_out_of_the_plan(rng):
    table = log(census(rng, 0.7, 2000) for _ in range(5))
    found = advisor.analyze(table, column=["queue", "cum_served"])
    assert (found["cum_served"].per_run, found.plan.left_out) == ("final", ())


def test_the_peak_of_agents_is_said_to_be_that_of_their_mean(rng):
    wealth = rng.normal(10, 1, (10, 20, 5))
    run, step, agent = np.indices(wealth.shape).reshape(3, -1)
    table = pl.DataFrame({"run": run, "step": step, "agent": agent, "wealth": wealth.ravel()})
    advice = advisor.analyze(table, per_run="max")
    assert advice.estimate == pytest.approx(wealth.mean(axis=2).max(axis=1).mean())
    assert "Each value is the mean over the agents at one time." in str(advice)


def test_one_epidemic_is_not_said_never_to_have_varied(rng):
    days = np.arange(300)
    infected = np.round(200 * np.exp(-(((days - 50) / 20) ** 2)) * rng.uniform(0.95, 1.05, 300))
    advice = advisor.analyze(pl.DataFrame({"day": days, "infected": infected}))
    assert str(advice).startswith("infected: comes to rest at 0\n")
    assert "as an epidemic does" in advice.reason
    assert "make ten runs or more" in advice.remedy
    assert "It stopped varying, so there is no range to give." in advice.to_html()
    assert str(advisor.analyze(np.zeros(300))).startswith("output: 0, unvarying\n")


@pytest.mark.parametrize(("width", "is_sharp"), [(5, True), (700, False)])
def test_a_peak_within_one_stretch_is_said_to_be_a_mean(rng, width, is_sharp):
    days = np.arange(3000)
    deaths = rng.poisson(3 + 400 * np.exp(-(((days - 1530) / width) ** 2)))
    found = advisor.analyze(deaths, times=days, name="deaths", warmup=0, cooldown=0, profile="run")
    words = course_in_words(found, "deaths")
    assert "rises to" in words
    assert ("may be sharper" in words) == is_sharp
