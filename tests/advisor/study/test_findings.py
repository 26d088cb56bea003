"""What leads each view, and that a screen stays one screen."""

import json
import re
import zipfile
from dataclasses import replace

import numpy as np
import polars as pl
import pytest

import advisor
from advisor.records import packing
from reports.record.figures import Answer
from reports.study.grid import with_interval
from reports.study.names import distinct_parts, natural
from tests.advisor.study.test_presentation import sweep
from tests.conftest import edit, sample

HOSTILE = r"a|b_*c* <i>&\input{x} 5% [z](u)"


def fits_a_screen(found):
    lines = str(found).split("\n")
    return len(lines) <= 30 and max(map(len, lines)) <= 100


def roles(found):
    return {output.title: output.role for output in found.study.outputs}


def test_the_largest_changes_lead_among_many_outputs(rng):
    frame = sweep(rng, 26, scenario=["base", "new"])
    is_new = pl.col("scenario") == "new"
    found = advisor.analyze(
        frame.with_columns(pl.col("y21") - 10 * is_new, pl.col("y9") + 5 * is_new)
    )
    first, second, third = found.findings
    assert re.match(r"Against “base”, “new” cuts y21 by (4[6-9]|5[0-4])%", first.text)
    assert (second.outputs, third.kind, len(third.outputs)) == (("y9",), "same", 24)
    assert fits_a_screen(found)
    for view in (" ".join(str(found).split()), found.to_html(), found._repr_html_()):
        assert view.index(first.text.partition(". ")[0]) < view.index("Next: ")


def test_that_nothing_differs_is_a_finding(rng):
    (first, _) = advisor.analyze(sweep(rng, 1, scenario=["base", "new"])).findings
    assert first.text.startswith("There is no clear sign that the settings change y0. A gap of up")


def test_a_tipping_curve_opens_with_its_mean_and_where_it_turns(rng):
    frame = sweep(rng, 2, push=[step / 40 for step in range(41)])
    curve = 1 / (1 + (-40 * (pl.col("push") - 0.6)).exp())
    found = advisor.analyze(
        frame.select(
            "push", "run", sd_of_share=pl.col("y0") + 9 * curve, share=pl.col("y1") / 50 + curve
        ),
        by="push",
    )
    assert [(own.kind, own.outputs) for own in found.findings[:2]] == [
        ("effect", ("share",)),
        ("turn", ("share",)),
    ]
    low, high = map(
        float, re.search(r"between ([\d.]+\d) and ([\d.]+\d)", found.findings[1].text).groups()
    )
    assert 0.5 <= low <= 0.6 <= high <= 0.7
    assert fits_a_screen(found)
    assert "share against push" in found.to_html().partition("<h2>")[0]


def test_idle_and_duplicate_outputs_fold_away_and_set_no_plan(rng):
    frame = sweep(rng, 9, scenario=["base", "new"]).with_columns(
        hours=pl.col("y0") / 60,
        rest=100 - pl.col("y1"),
        rare=pl.when(pl.col("run") == 4).then(pl.col("y2")).otherwise(0),
    )
    found = advisor.analyze(frame, precision=0.1)
    assert [roles(found)[name] for name in ("hours", "rest", "rare")] == ["duplicate"] * 2 + [
        "idle"
    ]
    assert found.plan.action == "none"
    assert "hours is 0.01667 times y0; rest is 100 less y1." in " ".join(str(found).split())
    assert re.search(r"(?m)^rare ", found.to_text(full=True))
    asked = advisor.analyze(frame, column=["y0", "rare"])
    assert (asked.plan.limited_by, set(roles(asked).values())) == ("rare", {"key"})


def test_outputs_that_only_share_a_cause_are_no_duplicates(rng):
    frame = sweep(rng, 2, staff=[100, 900, 5000])
    driven = frame.with_columns(
        pl.col("y0", "y1") + pl.col("staff"), stay=pl.col("y0") + pl.col("staff") + 3
    )
    assert set(roles(advisor.analyze(driven)).values()) == {"key"}


def test_what_happens_under_one_setting_is_not_idle(rng):
    frame = sweep(rng, 9, scenario=list("abcde"))
    found = advisor.analyze(frame.with_columns(pl.col("y8") * (pl.col("scenario") == "e")))
    assert found.study.key_outputs[0] == "y8"


def test_a_simulators_main_results_come_first(rng):
    names = [f"Clerk {number}.NumberSeized" for number in range(12)] + ["Customer.TotalTime"]
    found = advisor.analyze({name: rng.normal(9, 1, 20) for name in names}, kind="replications")
    assert found.findings[0].text.startswith("On average, Customer.TotalTime is")


@pytest.mark.parametrize(
    ("outputs", "factors"),
    [
        (40, {"scenario": ["base"]}),
        (
            3,
            {
                "design": [
                    f"a rather long name for the design {a}{b}" for a in "pqrstu" for b in "vwxyz"
                ]
            },
        ),
        (12, {"desks": range(2, 9), "rule": ["fifo", "spt", "a long name for a rule " * 3]}),
        (2, dict.fromkeys(["w" * 30, "x" * 30, "y" * 30, "z" * 30, "v"], (5, 10))),
    ],
)
def test_any_study_fits_one_screen_and_one_option_shows_it_all(rng, outputs, factors):
    frame = sweep(rng, outputs, **factors).rename({"y0": "time in the department " * 5})
    found = advisor.analyze(frame.filter(pl.col("run") < 5), by=list(factors))
    assert fits_a_screen(found)
    assert 2 <= len(found.findings) <= 4
    assert found.to_text(full=True).count(" to ") + found.to_text(full=True).count("±") >= len(
        found
    )


def test_a_comparison_of_many_names_its_leader_at_once(rng):
    systems = {f"design {n}": rng.normal(10 + (n != 77) * 2, 1, 5) for n in range(120)}
    found = advisor.compare(systems, best="min", kind="replications")
    leader = min(systems, key=lambda name: systems[name].mean())
    assert fits_a_screen(found)
    assert f"{leader} has the least" in "".join(str(found).split("\n")[:2])
    assert all(name in found.to_text(full=True) for name in systems)


@pytest.mark.parametrize(
    ("values", "parts"),
    [
        (["sim_out_a_final", "sim_out_b_c_final"], ["a", "b_c"]),
        (["out_plan_1", "out_plan_12"], ["plan_1", "plan_12"]),
        (["1.5_0.2_9", "1.5_0.25_9"], ["0.2", "0.25"]),
        (["x_y_-1", "x_y_1"], ["y_-1", "y_1"]),
        (["base", "base_new"], ["base", "base_new"]),
    ],
)
def test_a_setting_is_named_by_what_tells_it_apart(values, parts):
    assert distinct_parts(values) == parts


def test_settings_come_in_their_natural_order_and_a_short_name_is_a_baseline(rng):
    assert natural(["s10", "s9"]) == ["s9", "s10"]
    assert natural(["low", "high"]) == ["low", "high"]
    frame = sweep(rng, 1, scenario=["the results of the slow one", "the results of the quick one"])
    assert advisor.analyze(frame, baseline="quick").differences[0].setting == {
        "scenario": "the results of the slow one"
    }


def test_findings_are_stored_and_verified(cli, rng, tmp_path):
    sweep(rng, 1, scenario=["base", "new"]).write_csv(tmp_path / "s.csv")
    out = cli("analyze", "s.csv", "--record", "r.json")[1]
    assert out.startswith(advisor.load(tmp_path / "r.json").findings[0].text[:50])
    edit(tmp_path / "r.json", "There is no clear sign", "There is a clear sign")
    assert cli("verify", "r.json")[0] == 1


def test_a_large_record_is_packed_and_opens_whole(cli, rng, tmp_path, monkeypatch):
    monkeypatch.setattr(packing, "_MOST_PLAIN", 1000)
    sweep(rng, 1, scenario=["base", "new"]).write_csv(tmp_path / "s.csv")
    cli("analyze", "s.csv", "--report", "r.html", "--record", "r.json")
    assert '{"format":2,"results":[{"name":"y0 [scenario=base]"' in (tmp_path / "r.html").read_text(
        "utf-8"
    )
    assert advisor.load(tmp_path / "r.html").document() == json.loads(
        (tmp_path / "r.json").read_text()
    )
    assert cli("verify", "r.html")[0] == 0
    edit(tmp_path / "r.html", '"verdict":"reliable"', '"verdict":"unsteady"')
    assert cli("verify", "r.html")[0] == 1
    edit(tmp_path / "r.html", '"packed":"', '"packed":"AAAA')
    assert cli("verify", "r.html")[:1] == (2,)


@pytest.mark.slow
def test_a_report_of_6000_results_can_be_mailed(rng):
    frame = sweep(rng, 3, stock=range(50), reorder=range(40))
    found = advisor.analyze(frame, by=["stock", "reorder"], baseline={"stock": 0, "reorder": 0})
    assert len(found.to_html().encode()) < 10**7


def test_the_warm_up_is_shown_on_the_average_and_the_spreadsheet_is_students():
    from scipy import stats

    runs = np.array([sample("mm1", 900, seed, backlog=30, load=0.5) for seed in range(12)])
    found = advisor.analyze(runs).with_evidence()
    average, usual = found.evidence.curves["average"], found.evidence.spreadsheet
    assert average.y[0] == pytest.approx(runs[:, :10].mean())
    means = runs.mean(axis=1)
    assert (usual.low, usual.high) == pytest.approx(
        stats.t.interval(0.95, 11, means.mean(), stats.sem(means))
    )
    assert "The average of the 12 runs" in found.to_html()


def test_a_papers_table_keeps_the_users_text_as_text(cli, rng, tmp_path):
    frame = sweep(rng, 1, scenario=["base", HOSTILE, "=1+1"])
    frame.write_csv(tmp_path / "s.csv")
    for name in ("t.md", "t.tex", "t.xlsx", "t.csv") * 2:
        assert cli("analyze", "s.csv", "--table", name)[0] == 0
    markdown, latex = ((tmp_path / name).read_text("utf-8") for name in ("t.md", "t.tex"))
    assert r"| a\|b\_\*c\* \<i\>\&\\input{x} 5% \[z\](u) |" in markdown
    assert r"\&\textbackslash{}input\{x\} 5\% {[}z{]}(u) & " in latex
    sheet = pl.read_excel(tmp_path / "t.xlsx", sheet_name="For a paper")
    assert sheet["scenario"].to_list()[:3] == ["base", HOSTILE, "=1+1"]
    assert float(sheet["y0"][0].split()[0]) == pytest.approx(frame["y0"][:10].mean(), abs=0.06)
    with zipfile.ZipFile(tmp_path / "t.xlsx") as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet2.xml")


def test_a_clear_change_is_not_rounded_into_one_that_reaches_zero():
    clear = Answer("reliable", -58.0, advisor.Interval(-118.0, -1.0), "")
    assert with_interval(clear) == "-58 (-118 to -1)"
    assert with_interval(replace(clear, estimate=-88.0, interval=advisor.Interval(-148, -31))) == (
        "-88 ± 60"
    )


def test_a_papers_table_has_the_changes_and_standings_and_fits_a_page(rng):
    frame = sweep(rng, 12, scenario=["base", "new"])
    frame = frame.with_columns(pl.col("y3") - 10 * (pl.col("scenario") == "new"))
    rows = advisor.analyze(frame, targets="y3 < 15").to_markdown().replace("\\", "").split("\n")
    assert rows[2] == "| output | base | new |"
    assert re.search(r"\[-\d\d%\] \|$", next(row for row in rows if row.startswith("| y3 |")))
    assert "| y3 < 15 | fails | meets |" in rows


def test_every_output_with_a_target_is_a_key_one(rng):
    names = [f"y{n}" for n in range(10)]
    table = pl.DataFrame({"run": range(12)} | {name: rng.normal(10, 1, 12) for name in names})
    found = advisor.analyze(table, targets=[f"{name} < 20" for name in names[1:]])
    assert list(found.study.key_outputs) == names[1:]
