import json

import jsonschema
import pytest

import advisor
from advisor.records import files
from tests.conftest import ROOT

FIXTURES = ROOT / "tests" / "fixtures"


def test_a_failed_write_leaves_the_old_file(tmp_path):
    target = tmp_path / "r.html"
    target.write_text("old")

    def fail():
        with files.writing(target) as stream:
            stream.write("new")
            raise OSError(28, "No space left on device")

    with pytest.raises(advisor.InputError, match="No space"):
        fail()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_saved_record_renders_without_the_data(cli, report, original):
    cli(
        "analyze",
        "my waits.csv",
        "--unit=min",
        "--method=batch-means",
        "--quantiles=0.9",
        "--record",
        "r.json",
    )
    report.with_name("bare.json").write_text(original[1].to_json())
    report.with_name("my waits.csv").unlink()
    assert advisor.load(report.with_name("r.json")).to_html(
        title="Study", author="A & B"
    ) == report.read_text("utf-8")
    assert advisor.load(report.with_name("bare.json")) == original[1]
    assert cli("report", "bare.json", "--report", "bare.html")[0] == 0


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("format-1*")), ids=lambda path: path.name)
def test_stored_files_of_format_1_open_whole(path):
    """Never regenerate these: they stand for what users have stored."""
    text = path.read_text("utf-8")
    stored = json.loads(text.rpartition('id="record">')[2].partition("</script>")[0])
    jsonschema.validate(stored, json.loads((ROOT / "docs" / "record.schema.json").read_text()))
    loaded = advisor.load(path)
    assert holds(loaded.document()["results"], stored["results"])
    assert "</html>" in loaded.to_html()


def holds(loaded, stored):
    if isinstance(stored, dict):
        return all(holds(loaded[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return all(holds(*pair) for pair in zip(loaded, stored, strict=True))
    return loaded == stored
