"""Workbooks as people keep them, and text as programs print it."""

import sqlite3
from functools import partial

import numpy as np
import pytest

import advisor
from tests.advisor.readers.simulators import arena_binary, database, workbook
from tests.advisor.readers.test_simulators import FILES
from tests.advisor.readers.test_tables import CLEAN, ROWS, TIMES, WAITS

TABLE = [["time", "wait"], *zip(TIMES.tolist(), WAITS.tolist(), strict=True)]


def only(reading):
    (output,) = reading.values()
    return output.runs[0].tolist(), " ".join(output.origin.notes)


@pytest.mark.parametrize("style", ["h:mm:ss", "[h]:mm:ss", "mm:ss.0"])
def test_cells_formatted_as_durations(read, style):
    seconds = [440, 0, 53.5, 90_000, 86_400 * 70]
    reading = read(workbook(s=[["wait"], *([(s / 86_400, style)] for s in seconds)]))
    assert (only(reading)[0], reading["wait"].unit) == (seconds, "s")


def test_a_sheet_of_date_times(read):
    style = "yyyy-mm-dd hh:mm:ss"
    rows = [[(45_000 + n / 24, style), (45_000 + n / 24 + n / 1440, style)] for n in range(1, 4)]
    content = workbook(s=[["arrival", "departure"], *rows])
    assert only(read(content, column="departure-arrival"))[0] == [60, 120, 180]


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        ({62: {1: WAITS.mean()}, 63: {1: WAITS.std()}}, "below the table: 2"),
        ({63 + n: {1: wait / 60} for n, wait in enumerate(WAITS)}, "below the table: 60"),
        ({0: {4: 1.5}, 1: {4: 2.5, 6: 7}}, "beside the table: 3"),
        ({3: {2: "mean", 3: 900.5}}, "beside the table: 1"),
        ({1_048_575: {16_383: "a note"}}, ""),
    ],
)
def test_scratch_work_is_left_out(read, extra, words):
    rows = {n: dict(enumerate(row)) for n, row in enumerate(TABLE)}
    values, notes = only(
        read(workbook(s=rows | {n: rows.get(n, {}) | c for n, c in extra.items()}))
    )
    assert values == WAITS.tolist()
    assert words in notes


def test_an_average_under_one_column_is_left_out_and_a_blank_row_alone_changes_nothing(read):
    column = [[wait] for wait in WAITS.tolist()]
    assert only(read(workbook(s=[["wait"], *column, [], [WAITS.mean()]])))[0] == WAITS.tolist()
    assert only(read(workbook(s=[["wait"], *column[:57], [], *column[57:]])))[0] == WAITS.tolist()


def test_other_sheets_with_numbers_are_mentioned(read):
    content = workbook(log=TABLE, inputs=[["rate"], [1.5], [2.5]], notes=[["hello"]])
    assert "hold numbers too: inputs. --sheet" in only(read(content))[1]


@pytest.mark.parametrize("separator", [",", " ", ";"])
@pytest.mark.parametrize(
    "prose", ["Lists rebuilt 20, none late", "98.5% busy on 1 core", "Step 100"]
)
def test_prose_among_the_rows(read, separator, prose):
    lines = CLEAN.replace(",", separator).split("\n")
    values, notes = only(read("\n".join([*lines[:9], prose, *lines[9:]])))
    assert values == WAITS.tolist()
    assert "prose: 1, the first at line 10" in notes


@pytest.mark.parametrize("last", ["999", '999,"5', "999,51"])
def test_a_last_line_that_is_cut_short(read, last):
    values, notes = only(read(CLEAN + last))
    assert values == WAITS.tolist()
    assert "last line, 62, which is cut short" in notes


def test_a_whole_last_line_with_no_ending_is_kept(read):
    assert only(read(CLEAN + "999,51.25")) == ([*WAITS.tolist(), 51.25], "")
    assert "cut short" in " ".join(read(FILES["vec"][0] + "\n0\t9")["Net.q busy"].origin.notes)


def test_empty_cells_in_the_first_rows(read):
    rows = [
        f"{n},{w},{w + 1 if n > 2 else ''},{w + 2 if n > 2 else ''},a"
        for n, w in enumerate(WAITS, 1)
    ]
    content = "\n".join(["rep,result,low,high,kind", *rows, ""])
    assert only(read(content, column="result"))[0] == WAITS.tolist()


def test_a_second_header_with_the_columns_in_another_order(read):
    swapped = [",".join(row.split(",")[::-1]) for row in ROWS[30:]]
    reading = read("\n".join(["time,wait", *ROWS[:30], "wait,time", *swapped, ""]))
    assert only(reading)[0] == WAITS.tolist()
    assert reading["wait"].times[0].tolist() == TIMES.tolist()


def test_subtitles_tell_settings_apart(tmp_path, rng):
    for n in (0, 1):
        rows = "".join(f"{t} {x:.3f}\n" for t, x in enumerate(rng.normal(size=50)))
        (tmp_path / f"{n}.xvg").write_text(f'@ title "f"\n@ subtitle "state {n}"\n{rows}')
    assert list(advisor.read(sorted(tmp_path.iterdir()))) == [
        f"f [subtitle=state {n}]" for n in (0, 1)
    ]


def test_a_run_that_arena_did_not_finish_is_left_out(read):
    content = arena_binary(201, (0, 0), (9, 1), (-1, 0), (0, 0), (2, 5)) + b"\0\0\0"
    assert only(read(content)) == ([0, 1], "Left out rows of an unfinished last run: 2.")


def test_a_database_is_left_as_it_was_and_cannot_run_for_ever(tmp_path, monkeypatch):
    monkeypatch.setattr("advisor.readers.formats.arena_results._QUERY_SECONDS", 0.05)
    content = database(
        "CREATE VIEW OutputStatsQuery AS WITH RECURSIVE n(i) AS "
        "(SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) AS Replication FROM n"
    )
    (tmp_path / "a.db").write_bytes(content)
    with pytest.raises(advisor.InputError, match="damaged"):
        advisor.read(tmp_path / "a.db")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [content]


def test_xml_expands_no_entity_and_may_be_broken_off(read):
    trips = FILES["sumo trips"][0]
    bomb = trips.replace("<tripinfos>", '<!DOCTYPE t [<!ENTITY a "1">]><tripinfos>')
    with pytest.raises(advisor.InputError, match="document type"):
        read(bomb)
    values, notes = only(read(trips.partition('<tripinfo id="c"')[0] + "<tripinfo id="))
    assert values == [11, 7]
    assert "broken off" in notes


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Scenario,Response,Mean,HalfWidth\nA,Lead,4.2,0.3\n", "ResponseSummary.*ResponseDetail"),
        ("Object Type\tData Item\tAverage\nServer\tTime\t0.3\n", "Results grid.*ResponseDetail"),
        ("  GPSS World Simulation Report - a.1.1\n 1 GENERATE 307 0\n", "GPSS World.*WRITE"),
        ('<?xml version="1.0" ?>\n<FlowMonitor>\n</FlowMonitor>', "FlowMonitor.*RngRun"),
        ('<net version="1"><edge id="a"/></net>', "of net.*tripinfo"),
        (database("CREATE TABLE vector (a)"), "not Arena's"),
    ],
    ids=range(6),
)
def test_declined_by_name(read, content, words):
    with pytest.raises(advisor.InputError, match=words):
        read(content)


def test_a_level_that_lasts_no_time_has_no_weight(rng):
    times = np.repeat(np.cumsum(rng.exponential(size=2000)), 2)
    values = np.column_stack([np.full(2000, 2.0), np.arange(2000) % 2]).ravel()
    advice = advisor.analyze(values, times=times, kind="level", quantiles=[0.99], exceeds=[1])
    assert (advice.quantiles[0.99].estimate, advice.exceedances[1].estimate) == (1, 0)


@pytest.mark.parametrize("style", ["{:>6}{:>11}{:>11}", "{:<6}{:<11}{:<11}", "{} {} {}"])
@pytest.mark.parametrize("blank", [range(30), range(1, 60, 3), [50]])
def test_an_empty_cell_between_spaces_keeps_its_place(read, style, blank):
    waits = ["" if i in blank else wait for i, wait in enumerate(WAITS.tolist())]
    rows = [
        ("id", "wait", "cost"),
        *((i, w, round(1900.5 + WAITS[-i], 3)) for i, w in enumerate(waits)),
    ]
    reading = read("".join(style.format(*row) + "\n" for row in rows))
    assert reading["wait"].runs[0].tolist() == [wait for wait in waits if wait != ""]


def test_a_missing_cell_that_cannot_be_placed_is_refused(read):
    rows = [f"{i} {'' if i % 5 == 4 else f'{w} '}{900.5 + i % 7}" for i, w in enumerate(WAITS)]
    with pytest.raises(advisor.InputError, match="line 6 lacks a cell"):
        read("\n".join(["id wait cost", *rows, ""]))


@pytest.mark.parametrize("others", [[], [len], [np.min, np.max], [lambda x: x.std(ddof=1)]])
def test_unlabelled_formulas_right_under_a_column(read, others):
    cells = [*WAITS.tolist(), *(float(formula(WAITS)) for formula in (np.mean, *others))]
    values, notes = only(read(workbook(s=[["wait"], *([cell] for cell in cells)])))
    assert (values, "totals" in notes) == (WAITS.tolist(), True)


@pytest.mark.parametrize("bins", [5, 60])
def test_another_table_under_the_first_does_not_lengthen_it(read, bins):
    histogram = [["bin", "count"], *([n, 40 + n % 9] for n in range(bins))]
    reading = read(workbook(s=[*TABLE, [], [], *histogram]))
    assert [run.tolist() for run in reading["wait"].runs] == [WAITS.tolist()]


def test_values_that_follow_their_names(read):
    lines = (f"time={time} wait={wait}\n" for time, wait in TABLE[1:])
    assert only(read("Starting\n" + "".join(lines)))[0] == WAITS.tolist()


@pytest.mark.parametrize("title", ["No", "Nº"])
def test_a_title_that_could_be_a_truth_value(read, title):
    rows = (f"{i};{wait}\n" for i, wait in enumerate(WAITS))
    assert list(read(f"{title};wait\n" + "".join(rows))) == ["wait"]


@pytest.mark.parametrize("separator", [" ", "\t", ","])
@pytest.mark.parametrize("header", ["", "Time Observation\n", "Data item: w\nTime Observation\n"])
def test_arena_rows_with_less_of_their_header(read, separator, header):
    rows = header.replace(": ", ":") + "0.5 3.5\n1.5 4.5\n2.5 1.5\n-1 0\n0.7 2.5\n1.9 6.5\n-2 -1\n"
    (output,) = read(rows.replace(" ", separator).replace(f"a{separator}item", "a item")).values()
    assert [run.tolist() for run in output.runs] == [[3.5, 4.5, 1.5], [2.5, 6.5]]


def test_a_sheet_whose_numbers_are_text_with_decimal_commas(read):
    rows = [[str(cell).replace(".", ",") for cell in row] for row in TABLE]
    assert only(read(workbook(s=rows)))[0] == WAITS.tolist()


def test_a_database_is_read_where_python_cannot_deserialize(tmp_path, monkeypatch):
    class Lacking(sqlite3.Connection):
        @property
        def deserialize(self):
            raise AttributeError

    (path := tmp_path / "other.db").write_bytes(database("CREATE TABLE mine (x)"))
    monkeypatch.setattr(sqlite3, "connect", partial(sqlite3.connect, factory=Lacking))
    with pytest.raises(advisor.InputError, match="is not Arena's"):
        advisor.read(path)
