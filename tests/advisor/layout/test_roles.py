"""Small tables, and what each column is taken for."""

import numpy as np
import pytest

import advisor
from tests.advisor.readers.test_tables import CLEAN, WAITS, table


def lengths(reading):
    return {name: [len(run) for run in output.runs] for name, output in reading.items()}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (table(lambda i, t, w: f"{i % 3},{t},{w}", "rep,time,wait"), {"wait": [20] * 3}),
        (table(lambda i, t, w: f"{i % 20},{w}"), {"wait": [20] * 3}),
        (
            table(lambda i, t, w: f"{w},{w + 1 if i < 50 else ''}", "wait_run1,wait_run2"),
            {"wait": [60, 50]},
        ),
        (
            table(lambda i, t, w: f"{'AB'[i // 30]},{i // 15},{w}", "policy,run,wait"),
            {"wait [policy=A]": [15, 15], "wait [policy=B]": [15, 15]},
        ),
        (
            table(lambda i, t, w: f"{i // 30},{0.5 + i // 30},{w}", "run,speed,wait"),
            {"wait [speed=0.5]": [30], "wait [speed=1.5]": [30]},
        ),
        (
            table(lambda i, t, w: f"{i % 30};{1 + i // 30};{w}", "run;lanes;wait"),
            {"wait [lanes=1]": [30], "wait [lanes=2]": [30]},
        ),
        (
            table(lambda i, t, w: f"{i // 2},{i % 2 + 3},{w}", "run,lanes,wait"),
            {"wait [lanes=3]": [30], "wait [lanes=4]": [30]},
        ),
        (table(lambda i, t, w: f"{i},{w}", "customer,time"), {"time": [60]}),
        (table(lambda i, t, w: f"{w},0", "wait,lost"), {"wait": [60], "lost": [60]}),
        ("wait\n1.5\n2\n3.5\nwait\n4\n5.5\n", {"wait": [3, 2]}),
    ],
    ids=[
        "long",
        "restarts",
        "wide",
        "scenarios",
        "settings",
        "sweep",
        "crossed",
        "duration",
        "dead",
        "joined",
    ],
)
def test_runs_are_pooled_only_within_a_setting(read, content, expected):
    assert lengths(read(content)) == expected


def test_several_files_are_replications(tmp_path):
    for name, rows in (("a.txt", WAITS[:40]), ("b.txt", WAITS[40:])):
        np.savetxt(tmp_path / name, rows)
    assert lengths(advisor.read(tmp_path / "a.txt", tmp_path / "b.txt")) == {"value": [40, 20]}


def test_overrides(read):
    content = table(lambda i, t, w: f"{i},{'xy'[int(w > 600)]},{t},{t + w}", "id,Class,In,Out")
    reading = read(
        content, column="out - in", where={"class": "Y"}, time="IN", unit="h", kind="level"
    )
    (output,) = reading.values()
    assert output.runs[0] == pytest.approx(WAITS[WAITS > 600])
    assert (output.unit, advisor.analyze(reading).kind) == ("h", "level")
    assert len(read(content, column="Out", by="class")) == 2
    assert lengths(read(content, column=["In", "Out"], replication="columns")) == {
        "value": [60, 60]
    }
    assert read(CLEAN, time="none")["wait"].times is None


def test_the_kind_is_a_rule_and_a_guess_shows_both_means(read):
    advice = advisor.analyze(read(table(lambda i, t, w: f"{t},{i % 4}", "t,queueLength")))
    assert (advice.kind, advice.trace[0].rule, advice.other_mean) == ("level", "KIND-06", 1.5)
    assert "It is a guess" in str(advice)


@pytest.mark.parametrize(
    ("title", "form", "expected"),
    [
        (
            "time,queue_id,length",
            lambda i, t, w: f"{i // 2},{i % 2},{w}",
            {"length [queue_id=0]": [30], "length [queue_id=1]": [30]},
        ),
        (
            "time,event,length",
            lambda i, t, w: f"{t},{'in' if w > 600 else 'out'},{w}",
            {"length": [60]},
        ),
        (
            "nurses,seed,wait",
            lambda i, t, w: f"{2 + i // 30},{i * 7},{w}",
            {"wait [nurses=2]": [30], "wait [nurses=3]": [30]},
        ),
        ("iteration,wait", lambda i, t, w: f"{i % 3},{w}", {"wait": [20] * 3}),
        ("run,completion_time", lambda i, t, w: f"{i},{t}", {"completion_time": [60]}),
        ("R1_load,R2_load", lambda i, t, w: f"{w},{w + 1}", {"R1_load": [60], "R2_load": [60]}),
        (
            "scenario,run,wait",
            lambda i, t, w: f"{'' if i % 30 else 'AB'[i // 30]},{i % 30},{w}",
            {"wait [scenario=A]": [30], "wait [scenario=B]": [30]},
        ),
        ("run,wait", lambda i, t, w: f"{i if i < 59 else 'Spread'},{w}", {"wait": [59]}),
        (
            "[Q].Wait,,[S].Use,",
            lambda i, t, w: f"{w},{'1' * (i == 59)},{w + 1},",
            {"[Q].Wait": [59], "[S].Use": [59]},
        ),
        ("id,profit", lambda i, t, w: f"{i},{'-$' if i % 2 else '$'}{w}", {"profit": [60]}),
    ],
)
def test_tables_that_invite_a_misread(read, title, form, expected):
    assert lengths(read(table(form, title))) == expected


def test_files_with_different_settings_are_not_pooled(tmp_path):
    for servers in (1, 2):
        (tmp_path / f"{servers}.csv").write_text(
            table(lambda i, t, w, n=servers: f"{n},{w}", "servers,wait")
        )
    assert lengths(advisor.read(sorted(tmp_path.iterdir()))) == {
        "wait [servers=1]": [60],
        "wait [servers=2]": [60],
    }


def test_rows_are_not_sorted_by_a_duration_called_time(read):
    durations = np.random.default_rng(1).uniform(2, 8, 60)
    output = read(table(lambda i, t, w: f"{i},{durations[i]},{w}", "customer,time,wait"))["wait"]
    assert output.runs[0].tolist() == WAITS.tolist()


def test_a_coarse_clock_does_not_weigh_rows_and_nanoseconds_are_a_clock(read):
    assert (
        advisor.analyze(read(table(lambda i, t, w: f"{i // 10},{i % 4}", "day,queue"))).raw_mean
        == 1.5
    )
    assert read(table(lambda i, t, w: f"+{t * 1e9:g}ns {i % 4}", ""))["value"].time_unit == "ns"


def test_a_long_sweep_is_not_taken_for_a_clock(read, rng):
    def table(first):
        rows = (f"{first + 5 * n},{run},{rng.normal():.3f}" for n in range(25) for run in range(8))
        return "\n".join(["price,run,profit", *rows])

    assert len(read(table(100))) == 25
    with pytest.raises(advisor.Question, match="a factor, or the time"):
        read(table(0))


@pytest.mark.parametrize("name", ["stock", "x"])
def test_a_sweep_through_one_two_three_is_not_taken_for_a_warm_up(read, rng, name):
    def written(effect):
        rows = (
            f"{level},{run},{rng.normal(100 + effect / 2**level, 5)}"
            for level in range(1, 41)
            for run in range(1, 31)
        )
        return "\n".join([f"{name},run,cost", *rows])

    with pytest.raises(advisor.Question, match="a factor, or the time") as asked:
        read(written(80))
    factor, time, _ = asked.value.choices
    assert len(read(written(80), **factor.options)) == 40
    assert len(read(written(80), **time.options)) == 1
    assert len(read(written(0))) == 1  # both readings give one mean


SWEEPS = {
    "stock,load,rep": [(a, b, j) for a in range(1, 41) for b in (0.5, 0.7) for j in range(10)],
    "clerks,price,j": [(a, b, j) for a in range(1, 21) for b in (5, 9) for j in range(10)],
    "layout": [(a,) for a in range(1, 41) for _ in range(10)],
    "buffer_size,run": [(a, j) for a in range(1, 301) for j in range(10)],
    "period,run": [(a, j) for a in range(1, 121) for j in range(10)],
}


@pytest.mark.parametrize("titles", SWEEPS)
def test_the_outer_loop_of_any_sweep_is_asked_about(read, rng, titles):
    rows = (",".join(map(str, (*key, rng.normal(10 + 20 / key[0])))) for key in SWEEPS[titles])
    content = "\n".join([f"{titles},cost", *rows])
    with pytest.raises(advisor.Question, match="a factor, or the time") as asked:
        read(content)
    found = read(content, **asked.value.choices[0].options)
    assert {output.observations for output in found.values()} == {10}


def test_runs_logged_side_by_side_under_a_bare_letter_are_not_asked_about(read, rng):
    state, rows = np.full(8, 30.0), []
    for step in range(1, 300):
        state = 0.9 * state + rng.normal(size=8)
        rows += [f"{step},{run},{value}" for run, value in enumerate(state, 1)]
    assert lengths(read("\n".join(["k,run,stock", *rows]))) == {"stock": [299] * 8}
