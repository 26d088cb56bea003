"""A table, however it was saved, gives the same values as a clean one or a message."""

import gzip
import io
import json
import pickle
from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest

import advisor
from advisor.readers import source
from tests.advisor.readers.simulators import workbook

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


def sheet(title):
    rows = zip(TIMES, WAITS, strict=True)
    return [["Queue study"], [], ["time", title], *rows, ["Total", WAITS.sum()]]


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
    "xlsx": workbook(data=sheet("wait")),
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
        (workbook(a=sheet("cost"), b=sheet("wait")), "--sheet", {"sheet": "B"}, WAITS[0]),
    ],
    ids=["comma", "point", "columns", "dates", "sheets"],
)
def test_an_ambiguity_names_the_option_that_settles_it(read, content, words, options, first):
    with pytest.raises(advisor.InputError, match=words):
        read(content)
    assert next(iter(read(content, **options).values())).runs[0][0] == first


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("", {}, "empty"),
        ("time,wait\n", {}, "no numbers"),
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


def test_a_quoted_cell_may_hold_a_line_break(read):
    text = table(lambda i, t, w: f'{i},"called\nback",{w}', 'id,note,"wait\n(min)"')
    found = read(text)["wait"]
    assert (found.runs[0].tolist(), found.unit) == (WAITS.tolist(), "min")
