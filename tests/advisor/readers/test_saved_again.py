"""A file gives the same result however it is saved again, or a message that names the cause."""

import csv
import io
import random
import re

import numpy as np
import pytest

import advisor
from tests.advisor.readers.simulators import workbook
from tests.advisor.readers.test_simulators import FILES, found_in
from tests.advisor.readers.test_tables import SAME

NOT_CSV = re.compile(r"vec|sca|jaamsim|arena report|sumo|xvg|ns-3|lammps|cmdstan|sections")
WAYS = {
    "UTF-16": lambda text: text.encode("utf-16"),
    "byte-order mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
}


def resaved(text, separator, decimal=".", wrapped=False):
    """As a spreadsheet does it, with every row padded to the widest."""
    rows = (
        [[line] for line in text.splitlines()] if wrapped else list(csv.reader(text.splitlines()))
    )
    width = max(map(len, rows))
    cells = ([re.sub(r"^(-?\d+)\.(\d+)$", rf"\1{decimal}\2", c) for c in row] for row in rows)
    writer = csv.writer(stream := io.StringIO(), delimiter=separator)
    writer.writerows(
        row + [""] * (width - len(row)) if any(row) or width > 1 else [] for row in cells
    )
    return stream.getvalue()


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", FILES)
def test_another_encoding_or_line_ending(read, name, way):
    assert found_in(read(WAYS[way](FILES[name][0]))) == FILES[name][1]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", ["JSON records", "JSON Lines", "JSON columns"])
def test_json_too(read, name, way):
    assert found_in(read(WAYS[way](SAME[name]))) == found_in(read(SAME["clean"]))


@pytest.mark.parametrize("way", [(";",), ("\t",), (";", ","), (",", ".", True)], ids=str)
@pytest.mark.parametrize("name", [name for name in FILES if not NOT_CSV.search(name)])
def test_through_a_spreadsheet(read, name, way):
    assert found_in(read(resaved(FILES[name][0], *way))) == FILES[name][1]


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("name", ["ns-3", "xvg"])
def test_spaces_replaced_by_another_separator(read, name, separator):
    lines = FILES[name][0].split("\n")
    text = "\n".join(line if line[:1] in "#@" else separator.join(line.split()) for line in lines)
    assert found_in(read(text)) == FILES[name][1]


NAMES = {
    "cp1252": [
        "Wartezeit für Tür",
        "durée d'attente",
        "tamaño médio",
        "kö",
        "temp °C",
        "Größe",
        "ligações",
    ],
    "cp1250": ["długość kolejki", "doba čekání", "várakozási idő"],
    "cp1251": ["время", "Длина очереди", "час очікування", "цех"],
    "cp1253": ["χρόνος αναμονής"],
    "cp1254": ["bekleme süresi ış"],
    "cp932": ["待ち時間", "行列の長さ"],
    "gbk": ["等待时间", "队列长度"],
    "cp949": ["대기시간"],
    "cp866": ["время ожидания"],
}


@pytest.mark.parametrize(("encoding", "name"), [(e, n) for e, own in NAMES.items() for n in own])
def test_a_name_in_a_legacy_code_page(read, encoding, name):
    assert list(read(f"{name}\n1.5\n2.25\n0.75\n".encode(encoding))) == [name]


@pytest.mark.parametrize("label", ["base", "Größe"])
@pytest.mark.parametrize("damage", [b"\\1\xff\\2\\3", b"\\1\xe9\\3", b"\\1\\2\\3\xa0"])
def test_a_stray_byte_splits_no_scenario(read, rng, label, damage):
    rows = [
        f"{name},{run},{rng.random():.3f}".encode() for name in (label, "new") for run in range(8)
    ]
    rows[3] = re.sub(rb"^(.)(.)([^,]*)", damage, rows[3])
    reading = read(b"\n".join([b"scenario,run,wait", *rows, b""]))
    assert {name: o.observations for name, o in reading.items()} == {
        f"wait [scenario={label}]": 8,
        "wait [scenario=new]": 8,
    }


PROSE = ["Lists rebuilt 20, none late", "98.5% busy on 1 core", "done", "Warning: queue 3 is full"]


def written(rows, pick):
    """The same table as text or as a workbook, with any mix of the habits that people have."""
    order = pick.sample(range(4), 4)
    cells = [
        [row[place] for place in order] for row in [["scenario", "run", "wait", "cost"], *rows]
    ]
    if pick.random() < 0.25:
        top, left = pick.randrange(3), pick.randrange(3)
        sheet = {top + n: dict(enumerate(row, left)) for n, row in enumerate(cells)}
        if pick.random() < 0.5:
            sheet[top + 2] |= {left + 6: "mean", left + 7: 12.5}
        if pick.random() < 0.5:
            sheet |= {top + len(cells) + 1 + n: {left + order.index(2): 7.25 + n} for n in range(3)}
        return workbook(results=sheet)
    separator, quote = pick.choice(",;\t "), pick.choice(["", '"'])
    decimal = pick.choice(".,") if separator in ";\t" else "."
    lines = [
        separator.join(f"{quote}{c}{quote}".replace(".", decimal) for c in row) for row in cells
    ]
    for _ in range(pick.choice([0, 0, 2])):
        lines.insert(pick.randrange(3, len(lines)), pick.choice(["", "# a remark", *PROSE]))
    above = pick.choice([[], ["Étude, 2024", ""], ["# made today"]])
    ending = pick.choice(["\n", "\r\n", "\r"])
    text = ending.join([*above, *lines]) + pick.choice(["", ending])
    return text.encode(pick.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize(
    "seed", [*range(25), *(pytest.param(n, marks=pytest.mark.slow) for n in range(25, 400))]
)
def test_a_known_table_written_in_any_way_is_read_back(read, seed):
    pick, values = random.Random(seed), np.random.default_rng(seed).gamma(9, 3, (2, 12, 2)).round(4)
    names = ("base", "früh")
    rows = [[n, r + 1, *values[i, r].tolist()] for i, n in enumerate(names) for r in range(12)]
    reading = read(written(rows, pick))
    assert {name: output.runs[0].tolist() for name, output in reading.items()} == {
        f"{output} [scenario={name}]": values[i, :, j].tolist()
        for i, name in enumerate(names)
        for j, output in enumerate(("wait", "cost"))
    }
    assert isinstance(advisor.analyze(reading), advisor.Results)


def test_rows_after_a_gap_stay_though_a_run_number_is_the_sum_of_those_above(read, rng):
    rows = [f"{run},{rng.gamma(9, 3):.3f}" for run in range(1, 13)]
    reading = read("\n".join(["run,wait", *rows[:4], "", *rows[4:]]).encode())
    assert reading["wait"].observations == 12
