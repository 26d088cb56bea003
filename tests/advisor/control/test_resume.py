"""Finished replications survive a failure, a hang, a kill and a closed terminal."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from numpy.random import SeedSequence

import advisor
from advisor.control.child import command_seed
from tests.advisor.control.test_command import python, result_of
from tests.conftest import ROOT, heeding_signals

# It notes each seed, and hangs on any that has a file of its name.
MODEL = """
import os, random, signal, sys, time
seed = sys.argv[1]
if os.path.exists(seed):
    signal.signal(signal.SIGTERM, signal.SIG_IGN if open(seed).read() else signal.SIG_DFL)
    open("pid", "w").write(str(os.getpid()))
    time.sleep(150)
open("seeds", "a").write(seed + "\\n")
random.seed(seed)
print(random.gauss(10, 1))
"""
WORDS = ["--seed=1", "--json", "--save=s.csv", *python(MODEL), "{seed}"]
SEEDS = [str(command_seed(seed)) for seed in SeedSequence(1).spawn(40)]
posix = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


class Model:
    def __init__(self, form, fails_at=None):
        self.form, self.fails_at, self.calls = form, fails_at, 0

    def __call__(self, rng):
        self.calls += 1
        if self.calls == self.fails_at:
            raise ZeroDivisionError("no doctor")
        return self.form(rng)


FORMS = {
    "number": lambda rng: rng.gamma(30),
    "series": lambda rng: rng.gamma(3, size=rng.integers(40, 70)),
    "several": lambda rng: {"=a,b": rng.gamma(30), "seed": rng.gamma(30, size=60)},
}


@pytest.mark.filterwarnings("ignore:What .* held before")
@pytest.mark.parametrize("torn", [0, 1, 9, 30])
@pytest.mark.parametrize("form", FORMS)
def test_a_resumed_run_is_the_unbroken_one(tmp_path, form, torn):
    options = {"save": tmp_path / "s.csv", "precision": 0.1, "horizon": "finite"}
    whole = advisor.replicate(Model(FORMS[form]), seed=1, **options)
    unbroken = options["save"].read_bytes()
    with pytest.raises(advisor.ModelError):
        advisor.replicate(Model(FORMS[form], fails_at=18), seed=1, **options)
    os.truncate(options["save"], options["save"].stat().st_size - torn)
    model = Model(FORMS[form])
    assert advisor.replicate(model, resume=True, **options) == whole
    assert 17 - 2 * bool(torn) <= whole.results()[0].runs - model.calls <= 17 - bool(torn)
    assert options["save"].read_bytes() == unbroken


def test_a_file_of_another_model_or_seed_is_refused_and_kept(tmp_path):
    save = tmp_path / "s.csv"
    advisor.replicate(Model(FORMS["number"]), seed=1, max_runs=5, save=save)
    before = save.read_bytes()
    with pytest.raises(advisor.InputError, match="seed 1, not 2"):
        advisor.replicate(Model(FORMS["number"]), seed=2, save=save, resume=True)
    with pytest.raises(advisor.InputError, match="another command or model"):
        advisor.replicate(FORMS["number"], seed=1, save=save, resume=True)
    assert save.read_bytes() == before


def test_the_error_carries_the_finished_results_and_the_way_to_repeat_the_failure():
    with pytest.raises(advisor.ModelError) as caught:
        advisor.replicate(Model(FORMS["number"], fails_at=50), seed=7, precision=0.001)
    expected = [np.random.default_rng(seed).gamma(30) for seed in SeedSequence(7).spawn(49)]
    assert caught.value.results == expected
    assert caught.value.advice.estimate == pytest.approx(np.mean(expected))
    assert "SeedSequence(7, spawn_key=(49,))" in str(caught.value)


@pytest.mark.parametrize("workers", [0, 3])
def test_a_selection_resumes(tmp_path, workers):
    def models(fails_at=None):
        return {"a": Model(FORMS["number"]), "=b": Model(lambda rng: rng.gamma(33), fails_at)}

    with ThreadPoolExecutor(workers or 1) as pool:
        options = {
            "best": "max",
            "indifference": 2,
            "seed": 1,
            "executor": (workers and pool) or None,
        }
        whole, first, second = advisor.select(models(), **options), models(12), models()
        with pytest.raises(advisor.ModelError) as caught:
            advisor.select(first, save=tmp_path / "s.csv", **options)
        assert advisor.select(second, save=tmp_path / "s.csv", resume=True, **options) == whole
    kept = len(caught.value.results["=b"])
    assert (kept >= 11, kept + second["=b"].calls) == (True, whole.replications["=b"])


def wait_for(condition):
    deadline = time.monotonic() + 100
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(pid_file):
    """In a container, nothing may be there to bury an orphan."""
    try:
        os.kill(pid := int(pid_file.read_text()), 0)
        return sys.platform == "linux" and ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return True


@contextmanager
def hanging(folder, *options, stubborn=False, saved=19, **streams):
    """The command, once its third replication hangs and the rest of the round is saved."""
    (folder / SEEDS[2]).write_text("yes" * stubborn)
    command = [sys.executable, "-m", "advisor", "run", *options, *WORDS]
    streams = streams or {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    with subprocess.Popen(
        command, cwd=folder, env=environment, **streams, **heeding_signals()
    ) as parent:
        try:
            pid, save = folder / "pid", folder / "s.csv"
            wait_for(lambda: pid.exists() and pid.read_text() and save.exists())
            wait_for(lambda: save.read_text().count("\n") > saved)
            yield parent
            wait_for(lambda: has_ended(pid))
        finally:
            parent.kill()
    (folder / SEEDS[2]).unlink()


@posix
def test_a_kill_leaves_no_child_and_no_replication_is_repeated(cli, tmp_path):
    with hanging(tmp_path, "--jobs=2") as parent:
        parent.kill()
    assert "left out: 1" in cli("analyze", "s.csv", "--why")[1]
    resumed = cli("run", "--resume", *WORDS)[1]
    seeds = Path("seeds").read_text().split()
    assert len(seeds) == len(set(seeds)) == result_of(resumed)["runs"]
    assert json.loads(resumed) == json.loads(cli("run", *WORDS)[1])


@posix
@pytest.mark.slow
def test_ctrl_c_keeps_the_results_beyond_one_that_hangs_and_doubts_them(cli, tmp_path):
    with hanging(tmp_path, "--jobs=2", "--record=r.json") as parent:
        assert b"Replication 3 (seed %b) has taken" % SEEDS[2].encode() in parent.stderr.readline()
        parent.send_signal(signal.SIGINT)
        found = result_of(parent.communicate()[0])
    assert (parent.returncode, found["runs"], found["verdict"] != "reliable") == (130, 19, True)
    assert "had not finished" in json.dumps(found["trace"])
    assert cli("verify", "r.json")[0] == 0


@posix
@pytest.mark.slow
def test_a_second_ctrl_c_ends_at_once(tmp_path):
    with hanging(tmp_path, stubborn=True, saved=2) as parent:
        for _ in range(2):
            parent.send_signal(signal.SIGINT)
            time.sleep(0.3)
        assert (parent.communicate()[0], parent.returncode) == (b"", 130)


@posix
@pytest.mark.slow
def test_closing_the_terminal_loses_nothing(tmp_path):
    terminal, end = os.openpty()
    with hanging(tmp_path, "--record=r.json", saved=2, stdout=end, stderr=end) as parent:
        os.close(terminal)
        os.close(end)
        for _ in range(2):
            parent.send_signal(signal.SIGHUP)
            time.sleep(0.1)
        parent.wait()
    assert advisor.load(tmp_path / "r.json").runs == 2
    assert (tmp_path / "s.csv").read_text().count("\n") == 3


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["ctrl-c", "kill", "scheduler"])
def test_no_child_is_left_on_a_dask_worker(tmp_path, monkeypatch, ending):
    from distributed import LocalCluster

    monkeypatch.chdir(tmp_path)
    local = {"host": "127.0.0.1", "dashboard_address": None, "processes": True}
    with (
        LocalCluster(n_workers=1, threads_per_worker=3, **local) as cluster,
        hanging(tmp_path, f"--scheduler={cluster.scheduler_address}") as parent,
    ):
        if ending == "scheduler":
            cluster.sync(cluster.scheduler.close)
        else:
            parent.send_signal(signal.SIGINT if ending == "ctrl-c" else signal.SIGKILL)
        said = parent.communicate(timeout=100)[1].decode()
    assert "Traceback" not in said
    assert ("scheduler was lost" in said) == (ending == "scheduler")


def test_a_timeout_reaches_the_verdict_and_is_tried_again_on_resuming(cli):
    Path(SEEDS[2]).touch()
    found = result_of(cli("run", "--timeout=2", "--jobs=2", "--record=r.json", *WORDS)[1])
    assert (found["verdict"], "time limit" in found["reason"]) == ("provisional", True)
    assert SEEDS[2] not in found["control"]["seeds"]
    assert cli("verify", "r.json")[0] == 0
    assert advisor.analyze(advisor.read("s.csv")).verdict == "provisional"
    Path(SEEDS[2]).unlink()
    assert result_of(cli("run", "--resume", *WORDS)[1])["verdict"] == "reliable"


def test_a_timeout_that_stops_every_run_ends_them(cli):
    words = ["--timeout=0.1", "--jobs=5", *python("import time; time.sleep(99)"), "{seed}"]
    assert "ran out of time" in cli("run", *words)[2]


def test_a_failure_names_the_childs_own_seed_and_its_command(cli):
    code = f"import sys; print(1.5); sys.exit(sys.argv[1] == '{SEEDS[4]}')"
    status, out, err = cli("run", "--seed=1", "--json", *python(code), "{seed}")
    assert (status, result_of(out)["runs"], sys.executable in out) == (2, 4, False)
    assert f"(seed {SEEDS[4]})" in err
    assert shlex.split(err.partition("type: ")[2]) == [*python(code)[1:], SEEDS[4]]


def test_another_command_cannot_resume(cli):
    cli("run", "--max-runs=2", *WORDS)
    assert "another command" in cli("run", "--resume", *WORDS, "--fast")[2]


@pytest.mark.parametrize("seeded", [True, False])
def test_a_stream_resumes_if_it_repeats_itself(cli, seeded):
    code = f"import random\nrandom.seed({seeded or None})\nwhile 1: print(random.expovariate(1))"
    words = ["--json", "--save=s.csv", *python(code)]
    whole = cli("run", *words)[1]
    os.truncate("s.csv", 9_001)
    before = Path("s.csv").read_text().rpartition("\n")[0]
    status, out, err = cli("run", "--resume", *words)
    assert (status, out) == ((0, whole) if seeded else (2, ""))
    assert ("does not repeat" in err) != seeded
    assert Path("s.csv").read_text().startswith(before)


TWO = "print(random.gauss(5, 1)); print(random.gauss({}, 1))"


@pytest.mark.parametrize(("second", "verdict"), [(7, "provisional"), (5, "reliable")])
def test_two_measures_on_two_lines_are_not_called_reliable(cli, second, verdict):
    code = "import random, sys; random.seed(sys.argv[1]); " + TWO.format(second)
    words = ["--seed=1", "--horizon=finite", "--json", "--save=s.csv", *python(code), "{seed}"]
    found = result_of(cli("run", *words)[1])
    assert (found["verdict"], "JSON" in found["remedy"]) == (verdict, second == 7)
    assert advisor.analyze(advisor.read("s.csv"), horizon="finite").verdict == verdict


def test_two_measures_that_take_turns_in_a_stream(cli):
    code = python("import random\nrandom.seed(1)\nwhile 1: " + TWO.format(6))
    assert "different measures" in cli("run", *code)[2]
    assert cli("run", "--kind=observations", "--max-observations=2000", *code)[0] == 0


def test_a_short_series_that_rises_is_one_measure():
    def first_ten_waits(rng):
        steps = np.append(0, np.cumsum(rng.exponential(0.9, 9) - rng.exponential(1, 9)))
        return steps - np.minimum.accumulate(steps)

    advice = advisor.replicate(first_ten_waits, horizon="finite", seed=1, precision=0.1)
    assert advice.verdict == "reliable"


@pytest.mark.parametrize("pairs", [1, 300])
def test_two_measures_are_named_whatever_the_verdict(pairs):
    advice = advisor.replicate(lambda rng: rng.normal([4, 9] * pairs), seed=1, max_runs=40)
    assert (advice.verdict != "reliable", "different measures" in str(advice)) == (True, True)


def test_a_lambda_with_other_numbers_is_another_model(tmp_path):
    first, second = (lambda rng, mean=mean: rng.normal(mean) for mean in (10, 20))
    advisor.replicate(first, seed=1, max_runs=5, save=tmp_path / "s.csv")
    with pytest.raises(advisor.InputError, match="another command or model"):
        advisor.replicate(second, save=tmp_path / "s.csv", resume=True)


def test_forgetting_to_resume_costs_no_unfinished_run(tmp_path):
    save = tmp_path / "s.csv"
    with pytest.raises(advisor.ModelError):
        advisor.replicate(Model(FORMS["number"], fails_at=9), seed=1, save=save)
    before = save.read_bytes()
    with pytest.warns(UserWarning, match="s.csv.old"):
        advisor.replicate(Model(FORMS["number"]), seed=1, max_runs=2, save=save)
    assert save.with_name("s.csv.old").read_bytes() == before


@posix
def test_a_timeout_reaches_a_grandchild_in_a_session_of_its_own(cli, tmp_path):
    Path(SEEDS[0]).touch()
    wrapper = "import subprocess, sys; subprocess.run(sys.argv[1:], start_new_session=True)"
    words = [*python(wrapper), *python(MODEL)[1:], "{seed}"]
    out = cli("run", "--seed=1", "--timeout=2", "--max-runs=3", *words)[1]
    assert "time limit" in out
    wait_for(lambda: has_ended(tmp_path / "pid"))


@pytest.mark.parametrize(("runs", "is_kept"), [(31, True), (60, False), (70, False)])
def test_an_earlier_file_is_kept_only_if_runs_would_be_lost(tmp_path, recwarn, runs, is_kept):
    save, model = tmp_path / "s.csv", FORMS["number"]
    advisor.replicate(model, precision=0.001, seed=1, max_runs=60, save=save)
    before = save.read_bytes()
    advisor.replicate(model, precision=0.001, seed=1, max_runs=runs, save=save)
    assert [old.read_bytes() for old in tmp_path.glob("*.old")] == [before] * is_kept
    assert ["s.csv.old" in str(warning.message) for warning in recwarn] == [True] * is_kept
