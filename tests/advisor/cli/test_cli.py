import json
import os
import subprocess
import sys

import numpy as np
import pytest

from tests.conftest import ROOT, run_python, sample, write_column


@pytest.fixture
def waits(tmp_path):
    return write_column(tmp_path / "waits.csv", sample("mm1", 40_000, backlog=100))


def test_the_demo_shows_the_truth_and_its_report_verifies(cli, tmp_path):
    (tmp_path / "advisor-demo.csv").write_text("mine")
    status, out, _ = cli("demo")
    assert status == 0
    assert "Reliable." in out
    assert "The true mean wait is 4. The interval holds it." in " ".join(out.split())
    assert (tmp_path / "advisor-demo.csv").read_text() == "mine"
    assert cli("verify", "advisor-demo.html")[0] == 0


@pytest.mark.parametrize("model", ["mm1", "study"])
def test_a_demos_report_cannot_be_a_folder(cli, model):
    status, _, err = cli("demo", model, "--report", ".")
    assert (status, "is a folder" in err) == (2, True)


def test_the_first_lines_are_plain(cli, waits):
    lines = cli("analyze", waits, "--unit", "minutes", "--precision", "2%")[1].splitlines()
    assert lines[0].startswith("wait: ")
    assert "minutes on average in the long run (95% confidence: " in lines[0]
    assert lines[1].startswith("Reliable. The first ")
    assert lines[2].startswith("To narrow this to ±2%, run about ")


def test_json_is_strict_and_alone_and_a_report_does_not_change_it(cli, waits):
    words = ["analyze", waits, "--json", "--quantiles", "50%,0.9"]
    document = json.loads(cli(*words)[1], parse_constant=pytest.fail)
    assert list(document) == ["format", "results"]
    assert list(document["results"][0]["quantiles"]) == ["0.5", "0.9"]
    assert json.loads(cli(*words, "--report", "r.html")[1]) == document


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.csv"], "no such file"),
        (["."], "folder"),
        (["waits.csv", "--confidence", "95"], "percentage"),
        (["waits.csv", "--truncation", "R12"], "Choose from"),
        (["waits.csv", "--report", "waits.csv"], "would overwrite"),
        (["waits.csv", "--report", "nowhere/r.html"], "does not exist"),
        (["waits.csv", "--set", "batches=5"], "chosen truncation rule or method"),
    ],
)
def test_bad_input_gets_one_line(cli, waits, words, message):
    before = waits.read_bytes()
    status, out, err = cli("analyze", *words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert waits.read_bytes() == before


def test_many_outputs_get_a_table_and_names_stay_text(cli, tmp_path, rng):
    header = "a,[bold]b[/bold],c\x1b[31m,d"
    np.savetxt(
        tmp_path / "m.csv", rng.normal(size=(300, 4)), delimiter=",", header=header, comments=""
    )
    out = cli("analyze", "m.csv")[1]
    assert "4 outputs, 1 run." in out
    assert "[bold]b[/bold]" in out
    assert "\x1b" not in out


def test_why_not_answers_from_the_trace(cli, waits):
    assert (
        "R2 counts cycles, and there are none. (CUT-04)"
        in cli("analyze", waits, "--why-not", "r2")[1]
    )
    assert "regenerative ranks higher" in cli("analyze", waits, "--why-not", "spectral")[1]


def test_standard_input_on_a_narrow_ascii_terminal(waits):
    terminal = {"PYTHONIOENCODING": "ascii", "COLUMNS": "40", "NO_COLOR": "1"}
    done = run_python(
        "-m", "advisor", "analyze", "-", "--precision=1%", input=waits.read_text(), env=terminal
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert "+/-1%" in done.stdout
    assert max(map(len, done.stdout.replace("+/-", "±").splitlines())) <= 40


def test_a_closed_pipe_is_quiet():
    command = [sys.executable, "-m", "advisor", "simulate", "mm1", "--stream", "--seed", "1"]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        assert float(child.stdout.readline()) == 0
        child.stdout.close()
        assert b"Traceback" not in child.stderr.read()
    assert child.returncode == 0


def test_help_version_and_completion_need_no_heavy_import():
    heavy = "{'numpy', 'polars', 'experta', 'jinja2'}"
    assert (
        run_python("-c", f"import sys, advisor.cli; print({heavy} & set(sys.modules))").stdout
        == "set()\n"
    )
    assert run_python("-m", "advisor", "--version").stdout.startswith("Output Advisor 1.")
    asking = {"_ADVISOR_COMPLETE": "complete_bash", "COMP_WORDS": "advisor ana", "COMP_CWORD": "1"}
    assert run_python("-m", "advisor", env=asking).stdout.split() == ["analyze"]


def test_a_plain_analysis_avoids_the_slow_imports():
    code = (
        "import sys, advisor; from tests.conftest import sample; str(advisor.analyze(sample('mm1', "
        "9999)));"
        "print({'jinja2', 'polars', 'scipy.stats', 'scipy.signal'} & set(sys.modules))"
    )
    assert run_python("-c", code).stdout == "set()\n"


def test_help_puts_the_everyday_options_first_and_loses_none(cli):
    from advisor.cli.analyze import analyze

    out = cli("analyze", "--help")[1]
    assert out.index("Everyday") < out.index("--report") < out.index("--truncation")
    assert out.count("  advisor analyze ") == 2
    flags = {f"--{name.replace('_', '-')}" for name in analyze.__annotations__}
    assert {flag for flag in flags if flag not in out} == {"--settings"}


def test_the_bare_command_says_where_to_start(cli):
    assert "advisor serve" in "".join(cli()[1:])


def test_a_closed_pipe_does_not_turn_strict_into_success(tmp_path):
    (tmp_path / "few.txt").write_text("1\n5\n2\n9\n")
    reading, writing = os.pipe()
    os.close(reading)
    words = [sys.executable, "-m", "advisor", "analyze", tmp_path / "few.txt", "--strict"]
    done = subprocess.run(words, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")
