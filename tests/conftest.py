import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import advisor
from advisor.models import build

ROOT = Path(__file__).parent.parent
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def sample(model, length, seed=1, **settings):
    return build(model, settings).sample(np.random.default_rng(seed), length)


def write_column(path, values, title="wait"):
    path.write_text("\n".join([title, *map(repr, np.asarray(values).tolist())]) + "\n")
    return path


def fired(result):
    return [firing.rule for firing in result.trace]


def run_python(*words, env=None, **options):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", **(env or {})}
    command = [sys.executable, *map(str, words)]
    return subprocess.run(
        command,
        env=environment,
        capture_output=True,
        encoding="utf-8",
        timeout=170,
        check=False,
        **options,
    )


@pytest.fixture
def rng():
    return np.random.default_rng(20)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder. Returns (status, stdout, stderr)."""
    from advisor.cli import main

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["advisor", *map(str, words)])
        with pytest.raises(SystemExit) as stop:
            main()
        return (stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("private-folder")
    data = write_column(folder / "my waits.csv", sample("mm1", 30_000, backlog=100))
    advice = advisor.analyze(advisor.read(data, unit="min"), method="batch-means", quantiles=[0.9])
    (folder / "r.html").write_text(advice.to_html(title="Study", author="A & B"), "utf-8")
    return folder, advice


@pytest.fixture
def report(original, tmp_path):
    shutil.copytree(original[0], tmp_path, dirs_exist_ok=True)
    return tmp_path / "r.html"


def heeding_signals():
    """For Popen. Under nohup or in the background, a child would inherit deafness to some."""

    def reset():
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    return {"preexec_fn": reset} if os.name == "posix" else {}


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.fixture
def read(tmp_path):
    def reader(content, name="data.dat", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return advisor.read(tmp_path / name, **options)

    return reader
