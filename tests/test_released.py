"""What is released keeps working. `fixtures/released.json` lists it, and only ever grows."""

import inspect
import json
import re
from dataclasses import fields, is_dataclass
from enum import Enum

import pytest
import typer

import advisor
from advisor.cli import app
from tests.conftest import ROOT, sample, write_column

FIXTURE = ROOT / "tests" / "fixtures" / "released.json"


def arguments(function):
    """Each argument's way of being passed and its default, in order."""
    return {
        name: [p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for name, p in inspect.signature(function).parameters.items()
    }


def described(thing):
    if not inspect.isclass(thing):
        return {"arguments": arguments(thing)}
    if issubclass(thing, Enum):
        return {"members": {member.name: member.value for member in thing}}
    if issubclass(thing, Exception):
        return {"bases": dict.fromkeys(base.__name__ for base in thing.__mro__)}
    public = {name: member for name, member in inspect.getmembers(thing) if name[0] != "_"}
    names = [field.name for field in fields(thing)] if is_dataclass(thing) else []
    return {
        "arguments": {k: v for k, v in arguments(thing).items() if k[0] != "_"},
        "attributes": dict.fromkeys(name for name in [*names, *public] if name[0] != "_"),
        "methods": {k: arguments(v) for k, v in public.items() if inspect.isfunction(v)},
    }


def interface():
    return {name: described(getattr(advisor, name)) for name in advisor.__all__}


def commands():
    group = typer.main.get_command(app)
    return {
        name: {
            flag: [p.required, p.multiple, getattr(p, "is_flag", False), str(p.default)]
            for p in command.params
            for flag in (*p.opts, *p.secondary_opts)
        }
        for name, command in {"": group, **group.commands}.items()
    }


def json_fields():
    """Every path through the record's schema, with the types found at its end."""
    schema = json.loads((ROOT / "docs" / "record.schema.json").read_text("utf-8"))
    paths = {}

    def walk(node, path):
        if (
            max(map(path.count, (".otherwise", ".over_the_run"))) > 1
        ):  # a record holds one of its own type
            return
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        for option in node.get("anyOf", ()):
            walk(option, path)
        for name, child in node.get("properties", {}).items():
            walk(child, f"{path}.{name}")
        for key in node.keys() & {"items", "additionalProperties"}:
            walk(node[key], f"{path}[]")
        if node.get("type") not in (None, "object", "array"):
            paths[path] = " ".join(sorted({*paths.get(path, "").split(), node["type"]}))

    walk(schema, "")
    return paths


def lost(released, now, path=""):
    if isinstance(released, list) and released[1:2] == [False]:
        now = [now[0], False, *now[2:]]  # a flag may become repeatable
    if re.fullmatch(r"/(analyze|compare)/(arguments/|--)horizon", path) and now[-1] == "None":
        now = [*now[:-1], released[-1]]  # it is steady still, unless the runs have no long run
    if not isinstance(released, dict):
        return [] if released == now else [f"{path}: {released} became {now}"]
    gone = [f"{path}/{key} is gone" for key in released if key not in now]
    kept = [key for key in released if key in now]
    return gone + [line for key in kept for line in lost(released[key], now[key], f"{path}/{key}")]


@pytest.fixture(scope="module")
def released():
    return json.loads(FIXTURE.read_text("utf-8"))


@pytest.mark.parametrize(
    ("part", "present"), [("python", interface), ("commands", commands), ("json", json_fields)]
)
def test_nothing_is_lost_or_changed(released, part, present):
    assert lost(released[part], present()) == []


def test_positional_arguments_keep_their_places_and_new_ones_are_optional(released):
    for name, now in interface().items():
        then = released["python"].get(name, {}).get("arguments")
        if then is not None:
            placed = [key for key, (way, _) in then.items() if way != "KEYWORD_ONLY"]
            assert list(now["arguments"])[: len(placed)] == placed
            assert all(v[1] != "required" for k, v in now["arguments"].items() if k not in then)


def test_exit_statuses(cli, tmp_path):
    write_column(tmp_path / "long.csv", sample("mm1", 50_000))
    write_column(tmp_path / "short.csv", sample("mm1", 30))
    assert cli("analyze", "long.csv", "--strict", "--record", "long.json")[0] == 0
    assert cli("analyze", "short.csv")[0] == 0
    assert cli("analyze", "short.csv", "--strict")[0] == 1
    assert cli("analyze", "absent.csv")[0] == 2
    assert cli("analyze", "long.csv", "--no-such-flag")[0] == 2
    assert cli("verify", "long.json")[0] == 0
    write_column(tmp_path / "long.csv", [1, 2])
    assert cli("verify", "long.json")[0] == 1


def test_an_interrupt_exits_with_130(cli, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    write_column(tmp_path / "waits.csv", [1, 2])
    monkeypatch.setattr("pathlib.Path.read_bytes", interrupt)
    assert cli("analyze", "waits.csv")[0] == 130


def test_result_names(tmp_path, rng):
    rows = [f"{s},{run},{rng.random():.4f}" for s in ("base", "fast") for run in range(5)]
    (tmp_path / "wide.csv").write_text("\n".join(["scenario,run,wait", *rows]))
    assert list(advisor.analyze(advisor.read(tmp_path / "wide.csv"))) == [
        "wait [scenario=base]",
        "wait [scenario=fast]",
    ]
    long = [f"{kpi},{row}{digit}" for digit, kpi in enumerate(["wait", "cost"]) for row in rows]
    (tmp_path / "long.csv").write_text("\n".join(["kpi,scenario,run,value", *long]))
    assert "value [kpi=cost, scenario=base]" in list(advisor.read(tmp_path / "long.csv"))
