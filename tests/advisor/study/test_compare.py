import json
import re

import numpy as np
import pytest
from scipy import stats

import advisor
from tests.benchmarks import selection
from tests.conftest import sample, write_column


def results(means, runs=30, seed=2, shared=0.0):
    rng = np.random.default_rng(seed)
    common = shared * rng.normal(size=runs)
    return {
        name: mean + common + rng.normal(size=runs)
        for name, mean in zip("ABCDE", means, strict=False)
    }


def compare(systems, **options):
    return advisor.compare(systems, **{"best": "min", "kind": "replications"} | options)


def ends(interval):
    return pytest.approx((interval.low, interval.high))


def test_two_systems_get_welchs_interval_and_equal_counts_are_not_pairing():
    data = results([12, 10])
    found = compare(data, unit="minutes")
    assert (found.best, found.contenders, found.paired) == ("B", ("B",), False)
    assert tuple(
        stats.ttest_ind(data["A"], data["B"], equal_var=False).confidence_interval()
    ) == ends(found.margin)
    assert str(found).startswith(
        f"B is best, by {found.margin.low:.2f} to {found.margin.high:.2f} minutes"
    )
    assert (compare(data, best="max").best, found.replications) == ("A", {"A": 30, "B": 30})


def test_pairing_sharpens_and_says_by_how_much():
    data = results([11, 10], shared=5)
    found = compare(data, paired=True)
    assert (compare(data).best, found.best) == (None, "B")
    assert tuple(stats.ttest_rel(data["A"], data["B"]).confidence_interval()) == ends(found.margin)
    assert found.variance_saved == pytest.approx(
        1 - np.var(data["A"] - data["B"]) / (data["A"].var() + data["B"].var())
    )
    with pytest.raises(advisor.InputError, match="same number of runs"):
        compare({"A": data["A"], "B": data["B"][1:]}, paired=True)


def test_contenders_get_advice_and_the_rest_are_dropped():
    found = compare(results([14, 10, 13, 10.1]))
    assert (found.best, found.contenders) == (None, ("B", "D"))
    text = " ".join(str(found).split())
    assert re.match(r"B and D cannot be told apart yet\. B has the least .* Run \d+ more", text)
    assert "more replications of each of B and D. C and A can be dropped." in text
    assert [
        gap in system.behind for gap, system in zip([4, 0, 3, 0.1], found.systems, strict=True)
    ] == [True] * 4


def test_a_baseline_and_a_standard():
    data = results([10, 12, 9])
    found = compare(data, baseline="a", standard=11)
    welch = stats.ttest_ind(data["B"], data["A"], equal_var=False)
    assert tuple(welch.confidence_interval(0.975)) == ends(found.systems[1].versus_baseline)
    assert tuple(stats.ttest_1samp(data["C"] - 11, 0).confidence_interval(1 - 0.05 / 3)) == ends(
        found.systems[2].versus_standard
    )


def test_an_indifference_zone_gives_rinotts_sizes_or_a_choice():
    data = results([10, 10], runs=10)
    sizes = [system.recommended_runs for system in compare(data, indifference=0.2).systems]
    assert sizes == pytest.approx(
        [(2.614 * run.std(ddof=1) / 0.2) ** 2 for run in data.values()], abs=1.1
    )
    assert compare(data, indifference=5).outcome == "good"


@pytest.mark.parametrize("best", ["min", "max"])
def test_an_unreliable_system_neither_wins_nor_loses(best):
    found = advisor.compare(
        {"stable": sample("mm1", 50_000), "overloaded": sample("overloaded", 50_000)}, best=best
    )
    assert (found.best, len(found.contenders)) == (None, 2)
    assert "overloaded: unsteady" in str(found)


def test_long_runs_and_replicated_runs_can_be_paired():
    long = {str(load): sample("mm1", 100_000, load=load) for load in (0.7, 0.71)}
    assert advisor.compare(long, best="min").best is None
    assert 0.71 / 0.29 - 0.7 / 0.3 in advisor.compare(long, best="min", paired=True).margin
    runs = {
        str(load): [sample("mm1", 5000, seed, load=load) for seed in range(12)]
        for load in (0.7, 0.71)
    }
    assert advisor.compare(runs, best="min", paired=True).variance_saved > 0.9


def test_ties_constants_and_a_single_system():
    data = results([10])["A"]
    assert compare({"A": [5] * 10, "B": [7] * 10}).best == "A"
    assert compare({"A": [5] * 10, "B": [5] * 10}).outcome == "tie"
    assert compare({"A": data, "B": data}, paired=True).outcome == "tie"
    assert compare({"A": data}).best == "A"
    assert compare({"A": [1], "B": [2]}).contenders == ("A", "B")


def test_a_file_for_each_system_verifies(cli, tmp_path):
    for name, values in results([12, 10]).items():
        write_column(tmp_path / f"{name}.csv", values)
    status, out, _ = cli(
        "compare", "A.csv", "B.csv", "--best=min", "--kind=replications", "--report=r.html"
    )
    assert (status, out[:10], cli("verify", "r.html")[0]) == (0, "B is best,", 0)
    assert advisor.load(tmp_path / "r.html").best == "B"
    write_column(tmp_path / "A.csv", [1, 2])
    assert cli("verify", "r.html")[0] == 1


@pytest.mark.parametrize(("label", "paired"), [("seed", True), ("run", False)])
def test_pairing_follows_from_seeds_and_not_from_run_numbers(cli, tmp_path, label, paired):
    rows = [
        f"{name},{run},{value}"
        for name, values in results([11, 10], shared=5).items()
        for run, value in enumerate(values)
    ]
    (tmp_path / "all.csv").write_text("\n".join([f"design,{label},cost", *rows]))
    (found,) = json.loads(cli("compare", "all.csv", "--best=min", "--json", "--record=r.json")[1])[
        "results"
    ]
    assert (found["paired"], found["best"]) == (paired, "B" if paired else None)
    assert cli("verify", "r.json")[0] == 0


@pytest.mark.slow
@pytest.mark.parametrize("field", [(2, 20, "normal"), (5, 30, "exponential")])
def test_equal_systems_rarely_get_a_winner(field):
    named, stays = selection.equals(*field, 600, 8128)
    assert named <= 0.05 + 2 * (0.05 * 0.95 / 600) ** 0.5
    assert stays >= 0.95


def test_second_stage_sizes_gain_from_pairing():
    data = results([10, 10], runs=10, shared=20)
    found = compare(data, indifference=0.2, paired=True)
    size = (2.614 * np.std(data["A"] - data["B"], ddof=1) / 0.2) ** 2 / 2
    assert [system.recommended_runs for system in found.systems] == pytest.approx(
        [size] * 2, abs=1.1
    )
