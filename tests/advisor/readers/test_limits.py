"""Odd shapes are read, absurd ones are refused with their limit, and long files lose nothing."""

import gzip

import numpy as np
import polars as pl
import pytest

import advisor
from advisor.readers import clean, source


@pytest.mark.parametrize("separator", [",", " ", "\t"])
def test_one_long_line_is_one_series(read, rng, separator):
    values = rng.random(200_000).round(5)
    (output,) = read(separator.join(map(str, values))).values()
    assert np.array_equal(output.runs[0], values)


def test_too_many_columns(read):
    with pytest.raises(advisor.InputError, match="20,000 cells, and the limit is 5,000"):
        read(("1.5," * 19_999 + "2.5\n") * 50)


@pytest.mark.parametrize("header", ["# a remark, 1 of many\n" * 9000 + "wait", "w" * 170_000])
def test_a_long_header(read, header):
    (output,) = read(header + "\n1.5\n2.25\n0.75\n").values()
    assert output.runs[0].tolist() == [1.5, 2.25, 0.75]


def test_a_gzip_that_only_begins_with_repetition(read, rng, monkeypatch):
    monkeypatch.setattr(source, "_CHUNK", 2**17)
    monkeypatch.setattr(source, "MOST_BYTES", 2**22)
    text = "0\n" * 200_000 + "\n".join(map(str, rng.random(50_000)))
    (output,) = read(gzip.compress(text.encode() + b"\n")).values()
    assert output.observations == 250_000


def test_a_gzip_that_expands_a_thousandfold(read):
    with pytest.raises(advisor.InputError, match="over 200 times its size"):
        read(gzip.compress(b"0\n" * 2**22) * 128)


@pytest.mark.parametrize("labels", [3, 5000])
@pytest.mark.parametrize("style", [{}, {"separator": ";", "decimal_comma": True}])
def test_a_table_read_in_slices_is_the_table(rng, monkeypatch, labels, style):
    from advisor.readers.delimited import read_table
    from reports.record.options import ReadOptions

    monkeypatch.setattr(clean, "_SLICE_BYTES", 5000)
    waits = np.where(np.arange(4000) % 1000 == 999, np.nan, rng.random(4000))
    names = [
        f"desk\n{n}" if i > 3000 else f"d{n}" for i, n in enumerate(rng.integers(labels, size=4000))
    ]
    frame = pl.DataFrame({"desk": names, "wait": waits}, nan_to_null=True)
    text = frame.write_csv(**style)
    table = read_table(text.encode(), text.split("\n"), ReadOptions())
    assert table["desk"].text.to_list() == names
    assert np.array_equal(table["wait"].values, waits, equal_nan=True)
