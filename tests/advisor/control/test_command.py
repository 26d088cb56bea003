import codecs
import json
import os
import signal
import subprocess
import sys
import time

import pytest

from advisor.control import processes
from tests.conftest import ROOT

ENDLESS = """
import os, random
open("pid", "w").write(str(os.getpid()))
random.seed(1)
print("wait")
while True: print(random.expovariate(1))
"""
SOME = "import random\nrandom.seed(1)\nfor _ in range(500): print(random.random())\n"
SEEDED = "import random, sys; random.seed(sys.argv[1]); print(random.gauss(10, 1))"


def python(code):
    return ["--", sys.executable, "-S", "-c", code]


def result_of(out):
    return json.loads(out)["results"][0]


def is_running(folder):
    try:
        os.kill(int((folder / "pid").read_text()), 0)
    except ProcessLookupError:
        return False
    return True


def test_the_child_is_stopped_and_the_saved_run_verifies(cli, tmp_path):
    status, out, _ = cli(
        "run", "--precision=0.5%", "--json", "--save=s.csv", "--report=r.html", *python(ENDLESS)
    )
    found = result_of(out)
    assert (status, found["verdict"], is_running(tmp_path)) == (0, "reliable", False)
    assert len((tmp_path / "s.csv").read_text().splitlines()) == found["observations"] + 1
    assert cli("verify", "r.html")[0] == 0


def test_timed_levels(cli):
    code = "import random\nrandom.seed(1)\nfor t in range(10**7): print(t**1.01, random.random())"
    found = result_of(
        cli("run", "--kind=level", "--json", "--save=s.csv", "--record=r.json", *python(code))[1]
    )
    assert (found["kind"], found["estimate"]) == ("level", pytest.approx(0.5, abs=0.03))
    assert cli("verify", "r.json")[0] == 0


@pytest.mark.parametrize(
    ("ending", "status", "words"),
    [
        ("", 0, "ended"),
        ("print('0.12', end=''); raise SystemExit(3)", 2, "exited with status 3"),
        ("print('Segfault imminent')", 2, "line 501"),
        ("print('nan')", 2, "line 501"),
    ],
)
def test_the_result_so_far_is_labelled(cli, ending, status, words):
    code, out, _ = cli("run", "--precision=0.1%", "--json", *python(SOME + ending))
    assert (code, result_of(out)["observations"]) == (status, 500)
    assert words in result_of(out)["control"]["stopped"]


def test_no_shell_is_involved(cli, tmp_path):
    status, _, err = cli("run", "--", "echo 1 > made")
    assert (status, "cannot be started" in err, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.parametrize("request_", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_gives_the_result_so_far_and_leaves_no_child(tmp_path, request_):
    code = (
        SOME
        + "import os, sys, time\nsys.stdout.flush()\ntime.sleep(1)\n"
        + "open('pid', 'w').write(str(os.getpid()))\ntime.sleep(99)"
    )
    command = [sys.executable, "-m", "advisor", "run", "--json", *python(code)]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, env={**os.environ, "PYTHONPATH": str(ROOT)}
    ) as parent:
        while parent.poll() is None and not (
            (tmp_path / "pid").exists() and (tmp_path / "pid").read_text()
        ):
            time.sleep(0.05)
        parent.send_signal(request_)
        found = result_of(parent.stdout.read())
    assert (parent.returncode, found["control"]["stopped"], found["observations"]) == (
        130,
        "interrupted",
        500,
    )
    assert not is_running(tmp_path)


def test_replications_are_seeded_recorded_and_the_same_on_more_jobs(cli):
    words = ["--seed=1", "--json", *python(SEEDED), "{seed}"]
    alone = result_of(cli("run", *words)[1])
    together = result_of(cli("run", "--jobs=3", "--save=s.csv", "--record=r.json", *words)[1])
    assert (alone["interval"], alone["control"]) == (together["interval"], together["control"])
    assert len(set(alone["control"]["seeds"])) == alone["runs"]
    assert cli("verify", "r.json")[0] == 0


def test_options_for_the_other_form_are_refused(cli):
    assert "put {seed} in" in cli("run", "--jobs=2", *python(SOME))[2]


def test_a_byte_order_mark_does_not_cost_the_first_number(cli):
    code = f"import os; os.write(1, {codecs.BOM_UTF8!r})\n{SOME}"
    assert result_of(cli("run", "--json", *python(code))[1])["observations"] == 500


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="which replaces the link")
def test_a_loop_of_links_is_refused_as_a_place_to_save(cli, tmp_path):
    (tmp_path / "s.csv").symlink_to("s.csv")
    status, _, err = cli("run", "--save=s.csv", *python(SOME))
    assert (status, "s.csv cannot be written" in err) == (2, True)


def test_a_read_that_cannot_be_polled_gives_up_when_its_child_is_stopped():
    """As on Windows."""
    code = "import time; print(1, flush=True); time.sleep(150)"
    with processes._started([sys.executable, "-c", code]) as child:
        assert processes._read_aside(child).strip() == b"1"
        processes._running.discard(child)
        assert processes._read_aside(child) == b""
