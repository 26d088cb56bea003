"""A table, however it was saved, gives the same values as a clean one or a message."""

import gzip
import io
import json
import pickle
from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest
import xlsxwriter

import advisor
from advisor.readers import source

RNG = np.random.default_rng(4)
TIMES = np.round(np.cumsum(RNG.exponential(5, 60)), 2)
WAITS = np.round(RNG.exponential(900, 60), 2)
ROWS = [f"{t},{w}" for t, w in zip(TIMES, WAITS, strict=True)]
CLEAN = "\n".join(["time,wait", *ROWS, ""])
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def table(form, title="time,wait"):
    return "\n".join(
        [title, *(form(i, t, w) for i, (t, w) in enumerate(zip(TIMES, WAITS, strict=True)))]
    )


def in_memory(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def workbook(stream, sheets=("data",)):
    with xlsxwriter.Workbook(stream) as book:
        for name in sheets:
            sheet = book.add_worksheet(name)
            rows = [
                ["Queue study"],
                [],
                ["time", "wait" if name != "a" else "cost"],
                *zip(TIMES, WAITS, strict=True),
                ["Total", WAITS.sum()],
            ]
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)


@pytest.fixture
def read(tmp_path):
    def reader(content, name="data.dat", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return advisor.read(tmp_path / name, **options)

    return reader


FRAME = pl.DataFrame({"time": TIMES, "wait": WAITS})
SAME = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": ("Données de l'étude\n" + CLEAN).encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned": table(lambda i, t, w: f"{t:10}  {w:10}", "   time   wait"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": EUROPEAN,
    "declared separator": "sep=;\n" + EUROPEAN,
    "spaces and decimal commas": EUROPEAN.replace(";", " "),
    "quoted decimal commas": table(
        lambda i, t, w: f'"{t}";"{w}"'.replace(".", ",").replace(";", ",")
    ),
    "thousands": table(lambda i, t, w: f'{t},"{w:,}"'),
    "European thousands": table(
        lambda i, t, w: f"{t};{w:_}".replace(".", ",").replace("_", "."), "time;wait"
    ),
    "spaced thousands": table(
        lambda i, t, w: f"{t};{w:_}".replace(".", ",").replace("_", "\u00a0"), "time;wait"
    ),
    "title rows": "Queue study, 2024\nseed,42\n\n" + CLEAN,
    "comments": '# a "note\n' + CLEAN.replace(ROWS[9], f"# halfway\n{ROWS[9]}") + "# end",
    "commented titles": "# " + CLEAN,
    "units row": CLEAN.replace("wait\n", "wait\n[s],[min]\n"),
    "units in titles": CLEAN.replace("time,wait", "time (s),wait [min]"),
    "units in cells": table(lambda i, t, w: f"{t},{w}[min]"),
    "blank rows": CLEAN.replace(ROWS[9], f"\n,\n  \n{ROWS[9]}"),
    "padded": table(lambda i, t, w: f" {t} , {w} ,,", " time , wait ,,"),
    "no header": "\n".join(ROWS),
    "pandas index": table(lambda i, t, w: f"{i},{t},{w}", ",time,wait"),
    "R row names": table(lambda i, t, w: f'"{i + 1}" {t} {w}', '"time" "wait"'),
    "ids and parameters": table(
        lambda i, t, w: f"{i + 7},{t},0.8,{w},3", "customer_id,time,load,wait,servers"
    ),
    "totals": CLEAN + f"Total,{WAITS.sum()}\nMean,{WAITS.mean()}\n",
    "unlabelled total": CLEAN + f",{WAITS.sum()}\n",
    "shuffled": "\n".join(["time,wait", *RNG.permutation(ROWS)]),
    "newest first": "\n".join(["time,wait", *ROWS[::-1]]),
    "gzip": gzip.compress(CLEAN.encode()),
    "JSON records": FRAME.write_json(),
    "JSON Lines": FRAME.write_ndjson(),
    "JSON columns": json.dumps(FRAME.to_dict(as_series=False)),
    "Parquet": in_memory(FRAME.write_parquet),
    "npy": in_memory(lambda stream: np.save(stream, FRAME.to_numpy())),
    "xlsx": in_memory(workbook),
}


@pytest.mark.parametrize("form", SAME)
def test_the_same_table(read, form):
    (output,) = read(SAME[form]).values()
    assert (len(output.runs), output.origin.skipped) == (1, 0)
    assert output.runs[0].tolist() == WAITS.tolist()
    assert output.times[0].tolist() == TIMES.tolist()


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(map(str, WAITS)),
        "wait\n" + "\n".join(map(str, WAITS)).replace(".", ","),
        "\n".join(f"{w} min" for w in WAITS),
        json.dumps(WAITS.tolist()),
        in_memory(lambda stream: np.save(stream, WAITS)),
    ],
    ids=["bare", "decimal commas", "units", "JSON", "npy"],
)
def test_one_column(read, content):
    (output,) = read(content).values()
    assert output.runs[0].tolist() == WAITS.tolist()


@pytest.mark.parametrize(
    "style", ["%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%H:%M:%S"]
)
def test_clock_times_and_durations(read, style):
    start = datetime(2024, 3, 30, 23, 30)
    output = read(
        table(lambda i, t, w: f"{start + timedelta(seconds=97 * i):{style}},0:{i % 7:02}:30")
    )["wait"]
    assert set(np.diff(output.times[0])) == {97}
    assert (output.runs[0][:2].tolist(), output.unit) == ([30, 90], "s")


def test_mixed_time_units_are_converted(read):
    output = read("wait\n2[min]\n30[s]\n1[h]\n")["wait"]
    assert (output.runs[0].tolist(), output.unit) == ([2, 0.5, 60], "min")


def test_skipped_cells_are_counted_and_located(read):
    spoilt = CLEAN.replace(ROWS[3], f"{TIMES[3]},#DIV/0!").replace(ROWS[8], f"{TIMES[8]},oops")
    advice = advisor.analyze(read(spoilt))
    assert (advice.observations, advice.origin.skipped) == (58, 2)
    assert "2, the first at line 5 of data.dat" in " ".join(str(advice).split())


@pytest.mark.parametrize(
    ("content", "words", "options", "first"),
    [
        ("time;wait\n1;1,234\n2;5,678\n3;987\n", "--decimal", {"decimal": "."}, 1234),
        ("time;wait\n1;1.234\n2;5.678\n3;987\n", "--decimal", {"decimal": ","}, 1234),
        ("7,5\n2,25\n9,5\n3,75\n", "--separator", {"decimal": ","}, 7.5),
        (
            "date,wait\n01/02/2024,4\n02/02/2024,9\n03/02/2024,1\n",
            "--dates",
            {"dates": "day-first"},
            4,
        ),
        (in_memory(lambda stream: workbook(stream, "ab")), "--sheet", {"sheet": "B"}, WAITS[0]),
    ],
    ids=["comma", "point", "columns", "dates", "sheets"],
)
def test_an_ambiguity_names_the_option_that_settles_it(read, content, words, options, first):
    with pytest.raises(advisor.InputError, match=words):
        read(content)
    assert next(iter(read(content, **options).values())).runs[0][0] == first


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
    ("content", "options", "words"),
    [
        ("", {}, "empty"),
        ("time,wait\n", {}, "no numbers"),
        (CLEAN + "999", {}, "line 62 .* cut short"),
        (CLEAN + '999,"5', {}, "cut short"),
        (CLEAN.replace(".", ","), {}, "decimal mark"),
        (CLEAN.replace(ROWS[3], f"{TIMES[3]},inf"), {}, "infinite.*line 5"),
        (RNG.bytes(5000), {}, "binary"),
        (SAME["gzip"][:-20], {}, "cut short"),
        (SAME["Parquet"][:-20], {}, "cut short"),
        (SAME["npy"][:-20], {}, "cut short"),
        (SAME["xlsx"][:-200], {}, "damaged"),
        (SAME["JSON records"][:-20], {}, "cut short"),
        (pickle.dumps([1.0]), {}, "pickle"),
        (in_memory(lambda stream: np.save(stream, np.array([{}]))), {}, "never unpickled"),
        ("scenario,wait\nA,1.5\nB,2.5\nC,9\n", {}, "each replication"),
        (CLEAN, {"column": "wiat"}, "Did you mean 'wait'"),
        (CLEAN, {"where": "wait=-1"}, "no row has"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 24 else "",
)
def test_one_clear_message(read, content, options, words):
    with pytest.raises(advisor.InputError, match=words) as refusal:
        read(content, **options)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    "content", [CLEAN * 50, gzip.compress(CLEAN.encode() * 50)], ids=["plain", "gzip"]
)
def test_the_size_limit_counts_after_decompression(read, monkeypatch, content):
    monkeypatch.setattr(source, "MOST_BYTES", 10_000)
    with pytest.raises(advisor.InputError, match="over the limit"):
        read(content)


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


def test_a_quoted_cell_may_hold_a_line_break(tmp_path):
    text = table(lambda i, t, w: f'{i},"called\nback",{w}', 'id,note,"wait\n(min)"')
    (tmp_path / "wrapped.csv").write_text(text)
    found = advisor.read(tmp_path / "wrapped.csv")["wait"]
    assert (found.runs[0].tolist(), found.unit) == (WAITS.tolist(), "min")
