"""No command writes over what is not its own, and none loses its answer to a failed write."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from advisor.records import files
from tests.conftest import ROOT, run_python, write_column

SEEDED = "import random, sys; random.seed(sys.argv[1]); print(random.gauss(10, 1))"
CHILD = ["--max-runs=3", "--", sys.executable, "-S", "-c", SEEDED, "{seed}"]
COVERAGE = ["coverage", "-n", "50", "--repeats=2", "--method=naive"]
WRITERS = {
    "report": ["analyze", "--report", "TARGET", "a.txt"],
    "record": ["analyze", "--record", "TARGET", "a.txt"],
    "table": ["analyze", "--table", "TARGET.csv", "a.txt"],
    "workbook": ["analyze", "--table", "TARGET.xlsx", "a.txt"],
    "comparison": ["compare", "--best=min", "--report", "TARGET", "a.txt", "b.txt"],
    "coverage page": [*COVERAGE, "--report", "TARGET"],
    "coverage table": [*COVERAGE, "--csv", "TARGET"],
    "saved run": ["run", "--save", "TARGET", *CHILD],
    "simulation": ["simulate", "mm1", "-n", "100", "-o", "TARGET"],
}


@pytest.fixture(autouse=True)
def data(tmp_path, rng):
    for name in "ab":
        write_column(tmp_path / f"{name}.txt", rng.random(12))


def target_of(words):
    return Path(next(word for word in words if word.startswith("TARGET")))


@pytest.mark.parametrize("words", WRITERS.values(), ids=WRITERS)
def test_a_users_file_is_left_alone(cli, rng, words):
    before = write_column(target_of(words), rng.random(100)).read_bytes()
    status, _, err = cli(*words)
    assert (status, "--force" in err, target_of(words).read_bytes()) == (2, True, before)


@pytest.mark.parametrize("words", WRITERS.values(), ids=WRITERS)
def test_an_empty_file_and_an_earlier_output_are_replaced_and_keep_their_mode(cli, words):
    target = target_of(words)
    target.touch(0o600)
    assert [cli(*words)[0], cli(*words)[0]] == [0, 0]
    assert (target.stat().st_mode & 0o777, target.stat().st_size > 0) == (0o600, True)


@pytest.mark.parametrize("name", ["record", "saved run", "simulation"])
def test_a_read_only_file_takes_force(cli, name):
    command, *words = WRITERS[name]
    target_of(words).touch(0o444)
    assert "read-only" in cli(command, *words)[2]
    assert cli(command, "--force", *words)[0] == 0
    assert target_of(words).stat().st_size > 0


def test_force_never_reaches_an_input(cli):
    assert "would overwrite" in cli("analyze", "a.txt", "--force", "--record", "a.txt")[2]


def test_an_output_of_another_sort_is_left_alone(cli):
    cli(*WRITERS["record"])
    assert cli(*WRITERS["simulation"])[0] == 2


def test_a_simulation_is_known_by_its_values_once_its_stamp_is_gone(cli):
    words = WRITERS["simulation"]
    cli(*words, "--seed=1")
    os.utime("TARGET", (0, 0))
    assert [cli(*words, "--seed=2")[0], cli(*words, "--seed=1")[0]] == [2, 0]


def test_what_looks_like_a_run_saved_by_the_first_release_is_set_aside(cli):
    Path("TARGET").write_text("run,value\n1,2.5\n2,3.5\n")
    assert cli(*WRITERS["saved run"])[0] == 0
    assert Path("TARGET.old").read_text() == "run,value\n1,2.5\n2,3.5\n"


def test_an_unwritable_place_is_found_before_any_run(cli, monkeypatch):
    monkeypatch.setattr(files, "draft_beside", lambda target: Path("a.txt", "draft"))
    child = ["--", sys.executable, "-c", "open('ran', 'w')", "{seed}"]
    status, _, err = cli("run", "--report=r.html", *child)
    assert (status, "cannot be written" in err, Path("ran").exists()) == (2, True, False)


needs_a_full_disk = pytest.mark.skipif(not Path("/dev/full").exists(), reason="Linux only")


@needs_a_full_disk
@pytest.mark.parametrize(
    "words",
    [
        ["analyze", "a.txt", "--record=/dev/full", "--table=t.csv"],
        [*COVERAGE, "--report=/dev/full", "--csv=t.csv"],
    ],
)
def test_a_full_disk_costs_neither_the_answer_nor_the_other_files(cli, words):
    status, out, err = cli(*words)
    assert (status, bool(out), "No space" in err, Path("t.csv").exists()) == (2, True, True, True)


@needs_a_full_disk
def test_a_stream_that_cannot_be_saved_still_gives_its_answer(cli):
    code = "import random\nfor _ in range(500): print(random.random())"
    status, out, err = cli("run", "--save=/dev/full", "--", sys.executable, "-c", code)
    assert (status, "ended early" in out, "No space" in err) == (2, True, True)


@needs_a_full_disk
def test_an_answer_that_cannot_be_printed(tmp_path):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "advisor", "rules"],
            stdout=full,
            stderr=subprocess.PIPE,
            cwd=ROOT,
            check=False,
        )
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


@pytest.mark.parametrize(
    "words",
    [
        ["coverage", "--repeats", 10**9],
        ["coverage", "-n", 10**23],
        ["coverage", "--runs", 10**9],
        ["simulate", "mm1", "-n", 10**15],
        ["simulate", "mm1", "-n", 1, "--runs", 10**8],
        ["demo", "-n", 10**11],
    ],
)
def test_an_absurd_size_is_refused_with_its_limit(cli, words):
    status, out, err = cli(*words)
    assert (status, out, "the limit is" in err) == (2, "", True)


@pytest.mark.parametrize("name", ["reports", "knowledge", "estimators"])
def test_a_neighbour_with_a_packages_name_is_named_and_not_run(tmp_path, name):
    (tmp_path / f"{name}.py").write_text("raise SystemExit('ran')")
    (tmp_path / "model.py").write_text("import advisor\nprint(advisor.analyze([1, 2, 4]))")
    done = run_python(tmp_path / "model.py")
    assert (done.returncode, "Too short" in done.stdout) == (0, True)
    assert f"{name}.py has the name" in done.stderr


def test_a_neighbour_that_is_already_imported_is_named(tmp_path):
    (tmp_path / "reports.py").touch()
    (tmp_path / "model.py").write_text("import reports, advisor")
    assert "reports.py has the name" in run_python(tmp_path / "model.py").stderr.splitlines()[-1]


def test_more_jobs_than_windows_allows(monkeypatch):
    from advisor.control import executors

    asked = []
    pool = executors.ProcessPoolExecutor
    monkeypatch.setattr(executors, "sys", type("Windows", (), {"platform": "win32"}))
    monkeypatch.setattr(executors, "ProcessPoolExecutor", lambda n, *_: asked.append(n) or pool(1))
    with executors.local_executor(100):
        assert asked == [61]


def test_a_table_that_has_gained_a_column_is_the_users(cli):
    cli(*WRITERS["table"])
    Path("TARGET.csv").write_text(Path("TARGET.csv").read_text().replace("\n", ",notes\n"))
    assert cli(*WRITERS["table"])[0] == 2
