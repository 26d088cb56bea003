"""Tables that could be misread: what is found, what is asked, and what is only provisional."""

import numpy as np
import polars as pl
import pytest

import advisor
from tests.advisor.readers.simulators import NETLOGO


def sizes(found):
    """Each result's runs and observations."""
    return {advice.name: (advice.runs, advice.observations) for advice in found.results()}


def choices(frame, words):
    with pytest.raises(advisor.Question, match=words) as asked:
        advisor.analyze(frame)
    return [choice.options for choice in asked.value.choices]


def assert_doubted(advice, reason, remedy):
    assert advice.verdict == "provisional"
    assert reason in advice.reason
    assert remedy in advice.remedy


def appended(rng, count, length=100):
    """Runs one under another, numbered by j."""
    numbers, times = np.divmod(np.arange(count * length), length)
    return pl.DataFrame({"j": numbers + 1, "time": times, "wait": rng.normal(10, 1, len(times))})


def as_files(folder, frame):
    paths = [folder / f"{name}.csv" for name in ("red", "green", "blue")]
    for path, run in zip(paths, frame.partition_by("j", include_key=False), strict=True):
        run.write_csv(path)
    return paths


def results(rng, desks):
    waits = rng.normal(30 / desks, 0.5)
    return pl.DataFrame({"run": np.arange(len(desks)) + 1, "desks": desks, "wait": waits})


def test_of_two_numbered_clocks_neither_is_guessed(rng):
    first, second = rng.exponential(size=(2, 200)).cumsum(axis=1)
    waits = rng.exponential(2, 200)
    frame = pl.DataFrame({"time1": first, "queue": rng.poisson(3, 200)})
    frame = frame.with_columns(time2=second, wait=waits)
    with pytest.raises(advisor.InputError, match=r"several clocks: time1, time2\. Give --time"):
        advisor.analyze(frame)
    assert 2 in advisor.analyze(frame, time="time2", column="wait").interval


def test_a_count_of_events_gives_way_to_the_clock(read, rng):
    times, steps = rng.exponential(size=300).cumsum(), rng.integers(1, 9, 300).cumsum()
    frame = pl.DataFrame({"step": steps, "time": times, "queue": rng.poisson(3, 300)})
    (output,) = read(frame.write_csv()).values()
    assert output.times[0] == pytest.approx(times)
    assert "time from time; not analysed: step" in output.origin.reading


@pytest.mark.parametrize(
    ("name", "values", "settings"),
    [("world-seed", range(1, 11), 2), ("seed-count", [5, 10, 20] * 4, 6)],
)
def test_a_declared_parameter_may_hold_the_seeds(read, rng, name, values, settings):
    designs = enumerate(((density, value) for density in (40, 60) for value in values), 1)
    rows = [f"{run},{d},{value},100,{rng.normal(d):.3f}\n" for run, (d, value) in designs]
    titles = f'"[run number]","density","{name}","[step]","burned"\n'
    found = advisor.analyze(read(NETLOGO + titles + "".join(rows)))
    assert [advice.runs for advice in found.results()] == [len(rows) // settings] * settings


def test_a_setting_may_have_blocks_of_unequal_size(rng):
    found = advisor.analyze(results(rng, np.repeat([2, 3, 5], [30, 8, 14])))
    runs = {name: advice.runs for name, advice in found.items()}
    assert runs == {"wait [desks=2]": 30, "wait [desks=3]": 8, "wait [desks=5]": 14}


def test_a_shuffled_sweep_may_lack_a_run(rng):
    desks = rng.permutation(np.repeat([2, 3, 4, 5, 6, 8], 20))[:-1]
    found = advisor.analyze(results(rng, desks))
    assert sorted(advice.runs for advice in found.results()) == [19, 20, 20, 20, 20, 20]


def test_a_small_shuffled_sweep_is_known_by_its_results(rng):
    found = advisor.analyze(results(rng, rng.permutation(np.repeat([2, 3], 10))))
    estimates = {name: advice.estimate for name, advice in found.items()}
    assert estimates == pytest.approx({"wait [desks=2]": 15, "wait [desks=3]": 10}, abs=0.5)


def test_pooling_over_what_explains_the_results_is_doubted(rng):
    frame = results(rng, rng.permutation(np.repeat([2, 3], [10, 12])))
    advice = advisor.analyze(frame, by="none", column="wait")
    assert_doubted(advice, "desks is not used, but it explains", "add --by desks")


def test_the_rows_of_unequal_runs_may_be_mixed(rng):
    runs = rng.permutation(np.repeat([1, 2, 3, 4, 5], [100, 60, 80, 130, 40]))
    advice = advisor.analyze(pl.DataFrame({"run": runs, "wait": rng.normal(10, 1, 410)}))
    assert sizes(advice) == {"wait": (5, 410)}


def test_a_column_of_runs_is_passed_over_if_there_are_said_to_be_none(rng):
    frame = appended(rng, 4).select("wait", run="j")
    assert sizes(advisor.analyze(frame, replication="none")) == {"wait": (1, 400)}


def test_a_clock_that_starts_again_in_one_stated_run_is_doubted(rng):
    advice = advisor.analyze(appended(rng, 3).drop("j"), replication="none")
    assert_doubted(advice, "no runs, but time starts again", "Drop --replication none")


def test_files_that_cover_the_same_times_are_doubted_as_parts(tmp_path, rng):
    advice = advisor.analyze(advisor.read(as_files(tmp_path, appended(rng, 3)), files_are="parts"))
    assert_doubted(advice, "several rows have the same run and time", "as a run or as a setting")


def test_files_are_runs_if_there_are_said_to_be_no_settings(tmp_path, rng):
    paths = as_files(tmp_path, appended(rng, 3))
    assert sizes(advisor.analyze(advisor.read(paths, by="none"))) == {"wait": (3, 300)}


def test_a_count_to_three_may_be_runs_or_designs(rng):
    frame = appended(rng, 3)
    runs, designs = choices(frame, "j could number a few runs, or be a factor")
    assert sizes(advisor.analyze(frame, **runs)) == {"wait": (3, 300)}
    assert list(advisor.analyze(frame, **designs)) == [f"wait [j={j}]" for j in (1, 2, 3)]


def test_either_of_two_counts_may_number_the_runs(rng):
    frame = pl.DataFrame(
        [{"i": i, "j": j, "wait": rng.normal(10)} for i in range(5) for j in range(6)]
    )
    runs, designs = choices(frame, "j and another column could each number the runs")
    assert list(advisor.analyze(frame, **runs)) == [f"wait [i={i}]" for i in range(5)]
    assert list(advisor.analyze(frame, **designs)) == [f"wait [j={j}]" for j in range(6)]


def test_series_that_move_together_are_doubted_as_runs(rng):
    shared = rng.normal(10, 3, 100)
    rows = [(t, j, rng.normal(shared[t])) for t in range(100) for j in range(5)]
    frame = pl.DataFrame(rows, schema=["time", "j", "stock"], orient="row")
    assert_doubted(advisor.analyze(frame, by="none"), "do not move independently", "--agent j")
    assert sizes(advisor.analyze(frame, by="none", agent="j")) == {"stock": (1, 100)}


def test_weights_beside_a_clock_are_asked_about_if_they_matter(rng):
    weights = rng.exponential(size=300)
    costs = rng.normal(10 + weights)
    frame = pl.DataFrame({"time": range(300), "weight": weights, "cost": costs})
    weighted, plain = choices(frame, "that would change the answer")
    mean = advisor.analyze(frame, **weighted).raw_mean
    assert mean == pytest.approx(np.average(costs, weights=weights))
    assert advisor.analyze(frame, **plain)["cost"].raw_mean == pytest.approx(costs.mean())


def test_values_of_unlike_size_are_not_compared_unasked(rng):
    frame = pl.DataFrame(
        {"scenario": scenario, "what": what, "run": run, "y": size * rng.normal(mean, 0.05)}
        for scenario, mean in (("A", 1), ("B", 1.2))
        for what, size in (("scrap", 1), ("fuel", 5000))
        for run in range(10)
    )
    with pytest.raises(advisor.Question, match="different measures, or different designs") as asked:
        advisor.compare(frame, best="min")
    measures, designs = (choice.options for choice in asked.value.choices)
    assert advisor.compare(frame, best="min", column="fuel", **measures).best == "A"
    assert len(advisor.compare(frame, best="min", **designs).systems) == 4
