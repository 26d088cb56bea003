"""Work that can be long says what it is doing, at a terminal and nowhere else."""

import sys

import pytest

COMMANDS = {
    "analyze a.txt b.txt --files-are settings --report r.html": "Writing the report",
    "compare a.txt b.txt --best min": "Reading",
    "demo --length 2000": "Simulating",
    "simulate mm1 --length 100 --output c.csv": "Simulating",
}


@pytest.fixture(autouse=True)
def _files(tmp_path, rng):
    for name in ("a.txt", "b.txt"):
        (tmp_path / name).write_text("\n".join(map(str, rng.normal(size=200))))


@pytest.mark.parametrize(("command", "status"), COMMANDS.items())
def test_progress_is_shown_only_at_a_terminal(cli, monkeypatch, command, status):
    code, plain, said = cli(*command.split())
    assert (code, status in said) == (0, False)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    code, out, said = cli(*command.split(), "--force")
    assert (code, status in said) == (0, True)
    assert out.splitlines()[:1] == plain.splitlines()[:1]
