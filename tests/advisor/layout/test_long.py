"""Names of files become columns, columns are melted, and settings keep their spelling."""

import numpy as np
import polars as pl
import pytest

import advisor
from advisor.layout.filenames import parts
from tests.advisor.layout.test_studies import counts, series, sweep


@pytest.fixture
def files(tmp_path, rng):
    def written(means):
        for stem, mean in means.items():
            (tmp_path / stem).parent.mkdir(exist_ok=True)
            pl.DataFrame(series(rng, mean)).write_csv(tmp_path / f"{stem}.csv")
        return [tmp_path / f"{stem}.csv" for stem in means]

    return written


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (["5_cranes", "10_cranes"], ["cranes"]),
        (["nodes20", "nodes50"], ["nodes"]),
        (["beds5_labs1_seed3", "beds8_labs2_seed4"], ["beds", "labs", "seed"]),
        (["run_1_beds_5", "run_2_beds_8"], ["run", "beds"]),
        (["2_lifts_3_docks", "4_lifts_1_docks"], ["lifts", "docks"]),
        (["wait_2_servers", "wait_4_servers"], ["servers"]),
        (["ward_2_nurses_4_beds", "ward_3_nurses_8_beds"], ["nurses", "beds"]),
        (["out_2nurses_4beds_rep1", "out_3nurses_8beds_rep2"], ["nurses", "beds", "rep"]),
        (["results_1", "results_2"], [""]),
    ],
)
def test_a_number_is_named_by_the_word_beside_it(names, words):
    assert [part.word for part in parts(names)] == words


@pytest.mark.parametrize(
    ("names", "numbers"),
    [
        (["load0p5", "load0p75", "load1p0"], [[0.5, 0.75, 1]]),
        (["rho_0_5", "rho_0_75", "rho_1_25"], [[0.5, 0.75, 1.25]]),
        (["Last_0,5", "Last_1,25"], [[0.5, 1.25]]),
        (["bias-0.5", "bias0.5", "bias1.5"], [[-0.5, 0.5, 1.5]]),
        (["size-5", "size-10"], [[5, 10]]),
        (["cfg_0_1", "cfg_0_2", "cfg_1_1", "cfg_1_2"], [[0, 0, 1, 1], [1, 2, 1, 2]]),
        (["n4p2", "n4p8", "n6p2", "n6p8"], [[4, 4, 6, 6], [2, 8, 2, 8]]),
    ],
)
def test_decimals_and_signs_in_names_stay_with_their_numbers(names, numbers):
    assert [list(part.numbers) for part in parts(names)] == numbers


def test_slow_series_whose_means_follow_their_numbers_are_not_pooled(tmp_path, rng):
    def written(means):
        for number, mean in enumerate(means):
            swings = np.convolve(rng.normal(0, 1, 500), np.ones(101), "valid") / 10
            np.savetxt(tmp_path / f"heat{number}.txt", mean + swings)
        return sorted(tmp_path.glob("heat*"))

    with pytest.raises(advisor.Question, match="30 values of heat"):
        advisor.read(written(np.linspace(0, 3, 30)))
    assert counts(advisor.read(written(np.zeros(30)))) == {"value": (30, 12000)}


@pytest.mark.parametrize("titles", [("100", "200", "400"), ("0.5", "0.7", "0.9")])
def test_titles_that_are_numbers_are_no_data(read, rng, titles):
    values = {title: rng.normal(9, 1, 15) for title in titles}
    found = read(pl.DataFrame({"run": range(1, 16), **values}).write_csv())
    assert {n: o.runs[0].mean() for n, o in found.items()} == pytest.approx(
        {f"value [design={title}]": own.mean() for title, own in values.items()}
    )


def test_several_factors_and_a_seed_in_the_names(files):
    grid = [(beds, labs) for beds in (10, 5) for labs in (1, 2)]
    paths = files({f"beds{b}_labs{n}_seed{s}": b + n for b, n in grid for s in (41, 17, 23)})
    reading = advisor.read(paths)
    assert counts(reading) == {f"y [beds={b}, labs={n}]": (3, 900) for b, n in grid}
    assert reading["y [beds=5, labs=1]"].seeds == ("17", "23", "41")
    assert reading["y [group=beds5_labs2]"] is reading["y [beds=5, labs=2]"]


@pytest.mark.parametrize("form", ["{}_cranes", "size{}", "out_{}"])
def test_chosen_numbers_are_not_pooled_even_if_nothing_differs(files, form):
    assert len(advisor.read(files({form.format(n): 5 for n in (4, 8, 12)}))) == 3


@pytest.mark.parametrize("stems", [("out17", "out23", "out42"), ("2031-01-05", "2031-02-11")])
def test_no_sign_of_a_difference_is_no_evidence_of_runs(files, stems):
    with pytest.raises(advisor.Question, match="repeats of one design"):
        advisor.read(files(dict.fromkeys(stems, 5)))


@pytest.mark.parametrize(
    "stems", [("m_0", "m_1", "m_2", "m_4"), ("seed17", "seed42"), ("x_918273", "x_51234567")]
)
def test_a_count_a_name_or_seeds_are_evidence(files, stems):
    assert counts(advisor.read(files(dict.fromkeys(stems, 5)))) == {
        "y": (len(stems), 300 * len(stems))
    }


def test_files_whose_spread_follows_their_numbers_are_not_pooled(files, rng):
    sizes = {f"heat{n}": rng.choice([-1, 1]) * (24 - n) for n in range(20)}
    with pytest.raises(advisor.Question, match="repeats of one design"):
        advisor.read(files(sizes))


def test_folders_group_runs_that_are_numbered_on_through_them(files):
    paths = files({"old/run1": 5, "old/run2": 5, "new/run3": 5, "new/run4": 5})
    assert counts(advisor.read(paths)) == {"y [group=old]": (2, 600), "y [group=new]": (2, 600)}


def test_a_measure_and_a_design_in_the_names(tmp_path, rng):
    for measure, size in (("wait", 4), ("queue", 2)):
        for design in ("old", "new"):
            np.savetxt(tmp_path / f"{measure}_{design}.txt", rng.normal(size, 0.1, 10))
    results = advisor.analyze(advisor.read(sorted(tmp_path.iterdir()))).results()
    assert {(a.output, *a.setting.values(), a.runs, round(a.raw_mean)) for a in results} == {
        (measure, design, 10, size)
        for measure, size in (("wait", 4), ("queue", 2))
        for design in ("old", "new")
    }


@pytest.mark.parametrize("titled", [True, False])
def test_measures_in_rows_beside_their_own_mean(read, rng, titled):
    values = {"wait": rng.normal(4, 0.1, 8), "served": rng.normal(900, 9, 8)}
    values |= {"busy": rng.normal(0.7, 0.01, 8), "count": rng.normal(55, 1, 8)}
    title = ["", *(f"Run {n}" for n in range(1, 9)), "Mean"]
    rows = [[name, *own, *([own.mean()] if titled else [])] for name, own in values.items()]
    results = advisor.analyze(
        read("\n".join(",".join(map(str, r)) for r in [title] * titled + rows))
    )
    assert {a.output: (a.runs, a.raw_mean) for a in results.results()} == {
        name: (8, pytest.approx(own.mean())) for name, own in values.items()
    }


def test_unlike_measures_under_no_titles_are_not_runs(read, rng):
    rows = (
        f"p{n},{rng.normal(4)},{rng.normal(90)},{rng.normal(700)},{rng.random()}" for n in range(30)
    )
    assert [output.observations for output in read("\n".join(rows)).values()] == [30] * 4


def test_a_column_for_each_design(read, rng):
    frame = pl.DataFrame({f"load={load}": rng.normal(10 * load, 1, 150) for load in (0.5, 0.7)})
    results = advisor.analyze(read(frame.write_csv()))
    assert [(a.setting, a.runs) for a in results.results()] == [
        ({"load": v}, 150) for v in ("0.5", "0.7")
    ]
    assert results["load=0.7"].raw_mean == pytest.approx(frame["load=0.7"].mean())
    named = frame.rename({"load=0.5": "old", "load=0.7": "new"}).write_csv()
    assert list(read(named)) == ["old", "new"]
    assert list(read(named, by="columns")) == ["value [design=old]", "value [design=new]"]


def test_a_column_beside_the_runs_is_not_repeated_for_each(read, rng):
    frame = series(rng, 5) | {f"wait_run{n}": rng.normal(size=300) for n in range(3)}
    assert counts(read(pl.DataFrame(frame).write_csv())) == {"y": (1, 300), "wait": (3, 900)}


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize(
    "labels", ["1.1 1.10 1.2", "1 1b 2", "base +10% +20%", "NA EU AS", "none 5 07", "1.2.3 1.2.10"]
)
def test_a_setting_is_shown_as_it_was_spelt(read, rng, labels, separator):
    content = sweep(rng, case=labels.split()).write_csv(separator=separator)
    assert counts(read(content)) == {f"wait [case={label}]": (1, 12) for label in labels.split()}
    second = labels.split()[1]
    assert counts(read(content, where={"case": second})) == {"wait": (1, 12)}


def test_names_of_earlier_releases_still_find_their_results(read, rng):
    frame = sweep(rng, load=["0.50", "0.75"], fast=[False, True]).with_columns(cap=pl.col("load"))
    results = advisor.analyze(read(frame.select("load", "cap", "fast", "run", "wait").write_csv()))
    assert list(results)[1] == "wait [load=0.50, fast=true]"
    assert results["wait [load=0.5, cap=0.5, fast=1]"].name == "wait [load=0.50, fast=true]"
    assert "wait [load=0.6, fast=1]" not in results
    assert "wait" not in results


def test_a_column_that_cannot_be_read_matters_only_if_it_is_wanted(read):
    content = "a;b\n" + "".join(f"{n % 7};{1 + n % 5},{n:03}\n" for n in range(100, 140))
    assert list(read(content, column="a")) == ["a"]
    with pytest.raises(advisor.Question, match="decimal mark"):
        read(content)
