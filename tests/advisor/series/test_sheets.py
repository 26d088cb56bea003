"""Which sheets of a workbook are read."""

import pytest
from xlsxwriter import Workbook

import advisor


@pytest.fixture
def book(tmp_path, rng):
    def written(**rows):
        with Workbook(path := tmp_path / "book.xlsx") as book:
            for name, (title, count) in rows.items():
                sheet = book.add_worksheet(name)
                sheet.write_row(0, 0, ["rep", title])
                for run in range(1, count + 1):
                    sheet.write_row(run, 0, [run, rng.normal(9)])
        return path

    return written


def test_like_sheets_are_taken_together_and_the_workings_named(book):
    found = advisor.read(book(old=("cost", 10), new=("cost", 10), sums=("t_test", 8)))
    assert list(found) == ["cost [sheet=old]", "cost [sheet=new]"]
    assert "Other sheets hold numbers too: sums." in found["cost [sheet=old]"].origin.notes[0]


def test_like_sheets_that_hold_less_are_one_answer_of_a_question(book):
    path = book(old=("cost", 10), new=("cost", 10), raw=("wait", 50))
    with pytest.raises(advisor.Question) as asked:
        advisor.read(path)
    assert [len(advisor.read(path, **choice.options)) for choice in asked.value.choices] == [2, 1]


def test_sheet_can_be_repeated_and_the_record_verified(book, cli):
    path = book(old=("cost", 10), mid=("cost", 10), new=("cost", 10), raw=("wait", 10))
    assert list(advisor.read(path, sheet=["old", "raw"])) == ["cost", "wait"]
    status, shown, _ = cli(
        "analyze", path.name, "--sheet", "old", "--sheet", "new", "--record", "r.json"
    )
    assert (status, "2 settings," in shown) == (0, True)
    assert cli("verify", "r.json")[0] == 0
