"""Every row is used, or left out by a named rule, with the mean that it would have given."""

import html

import numpy as np
import polars as pl
import pytest

import advisor
from advisor.analysis.inspection import inspect
from knowledge.library import entries
from tests.advisor.layout.test_studies import sweep


def test_the_rows_add_up_and_each_has_its_rule_and_its_mean(read, rng):
    frame = pl.DataFrame(
        {"time": range(400), "lane": [1, 1, 1, 2] * 100, "speed": rng.gamma(9, size=400)}
    )
    frame[8, "speed"], frame[12, "speed"], frame[16, "speed"] = -1, -1, None
    content = frame.write_csv() + f"Total,,{frame['speed'].sum()}\n"
    advice = advisor.analyze(read(content, where="lane=1"))
    origin, lane = advice.origin, frame.filter(lane=1)["speed"].drop_nulls()
    found = {own.rule + own.reason[:5]: own for own in origin.left_out}
    assert {key: own.rows for key, own in found.items()} == {
        "OMIT-03rows ": 1,
        "OMIT-02rows ": 100,
        "VALUE-01value": 2,
        "OMIT-01cells": 1,
    }
    assert origin.rows_used + sum(own.rows for own in origin.left_out) == origin.layout.rows == 401
    assert found["VALUE-01value"].mean == pytest.approx(lane.filter(lane > 0).mean())
    assert found["VALUE-01value"].mean_if_kept == pytest.approx(lane.mean())
    assert {own.rule for own in origin.left_out} <= set(entries())
    page = html.unescape(advice.to_html())
    assert "Of 401 rows, 300 are used." in page
    assert f"<td>{lane.mean():.5g}</td>" in page


def test_rows_of_another_setting_are_not_held_against_a_result(read, rng):
    reading = read(sweep(rng, desks=[2, 3], rule=["a", "b"]).write_csv(), where="desks=2")
    assert [[own.rows for own in o.origin.left_out] for o in reading.values()] == [[12], [12]]
    (kept,) = read(sweep(rng, desks=[2, 3]).write_csv(), where="desks=2", by="desks").values()
    assert (kept.origin.left_out, kept.origin.layout.left_out[0].rows) == ((), 12)


@pytest.mark.parametrize(("stray", "verdict"), [(10.1, "reliable"), (90.0, "provisional")])
def test_a_guess_costs_the_verdict_only_if_it_moves_the_answer(read, stray, verdict):
    content = sweep(np.random.default_rng(3), runs=40).write_csv() + f",{stray}\n"
    reading = read(content)
    advice = advisor.analyze(reading)
    assert (advice.runs, advice.verdict) == (40, verdict)
    assert inspect(reading)[0].options.missing == ("data.dat:42-42",)
    assert advisor.analyze(read(content, missing="data.dat:42")).verdict == "reliable"


@pytest.mark.parametrize("foot", ["Mean,{mean}\nSD,1.5\n", ",{total}\n", "\n,{mean}\n,7\n"])
def test_totals_that_add_up_are_no_guess(read, rng, foot):
    frame = sweep(rng, runs=40)
    sums = {"mean": frame["wait"].mean(), "total": frame["wait"].sum()}
    advice = advisor.analyze(read(frame.write_csv() + foot.format(**sums)))
    assert (advice.runs, [own.guessed for own in advice.origin.left_out]) == (40, [False])


def test_honest_last_rows_stay(read, rng):
    small = sweep(rng, runs=4, rule=["first", "last", "random", "max"]).write_csv()
    assert [output.observations for output in read(small).values()] == [4] * 4
    counts = [*rng.integers(1, 4, 30).tolist(), 2]
    assert read("n\n" + "\n".join(map(str, counts)) + "\n")["n"].observations == 31
    late = "".join(f"{t},{rng.random()},{'' if t < 29 else 77}\n" for t in range(30))
    assert read("time,wait,finished_at\n" + late)["wait"].observations == 30


def test_a_format_declares_its_own_marks(read, rng):
    rows = (
        f'<interval begin="{n}" end="{n + 1}" id="d" length="{5 if n % 3 else -1}"/>'
        for n in range(90)
    )
    advice = advisor.analyze(read(f"<detector>\n{''.join(rows)}</detector>"))
    ((rule, count, guessed),) = ((o.rule, o.rows, o.guessed) for o in advice.origin.left_out)
    assert (advice.raw_mean, rule, count, guessed) == (5, "OMIT-01", 30, False)


def test_values_from_python_are_accounted_for_too(rng):
    values = np.append(rng.normal(12, 1, 990), [-999] * 10)
    advice = advisor.analyze(rng.permutation(values))
    (own,) = advice.origin.left_out
    assert (advice.origin.rows_used, own.rows, advice.verdict) == (990, 10, "provisional")
    assert own.mean_if_kept == pytest.approx(values.mean())


def test_a_run_that_is_left_out_after_reading_takes_its_inputs_along(read, rng):
    rates = rng.uniform(1, 2, 60)
    frame = pl.DataFrame({"run": range(60), "rate": rates, "wait": rng.normal(3 * rates, 0.1)})
    frame[5, "wait"] = 77
    results = advisor.analyze({**read(frame.write_csv(), inputs="rate")}, missing=77)
    (effect,) = results.effects
    assert (effect.factors, effect.clear, effect.share > 0.9) == (("rate",), True, True)
