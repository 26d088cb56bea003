"""Damaged files give a result or an InputError, never a traceback.

FUZZ_ROUNDS lengthens the search, and FUZZ_SEED moves it.
"""

import os
import random

import pytest

import advisor
from tests.advisor.readers.simulators import BINARY_FILES
from tests.advisor.readers.test_simulators import FILES
from tests.advisor.readers.test_tables import SAME

SEEDS = {**SAME, **{name: content for name, (content, _) in (FILES | BINARY_FILES).items()}}
TOKENS = [
    b",",
    b";",
    b"\t",
    b"\n",
    b'"',
    b" ",
    b"#",
    b"-",
    b".",
    b"1e999",
    b"nan",
    b"[",
    b"\xff",
    b"\0",
    b"abc",
    b"12:30",
    b"99999999999999999999",
]


def damaged(data, rng):
    for _ in range(rng.choice([1, 1, 2, 6])):
        at = rng.randrange(min(len(data), rng.choice([150, 10**6])) + 1)
        lines = data.split(b"\n")
        line = rng.randrange(len(lines))
        data = rng.choice(
            [
                data[:at],
                data[:at] + data[at + rng.randrange(1, 30) :],
                data[:at] + rng.choice(TOKENS) + data[at:],
                data[:at] + rng.choice(TOKENS) + data[at + 1 :],
                data.replace(rng.choice(TOKENS), rng.choice(TOKENS)),
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join([*lines, lines[line]]),
                data[:at]
                + rng.randbytes(rng.choice([1, 8, 200]))
                + data[at + rng.choice([1, 8]) :],
            ]
        )
    return data


@pytest.mark.parametrize("name", SEEDS)
def test_damage_never_causes_a_traceback(tmp_path, name):
    rng = random.Random(name + os.environ.get("FUZZ_SEED", ""))
    content = SEEDS[name] if isinstance(SEEDS[name], bytes) else SEEDS[name].encode()
    for _ in range(int(os.environ.get("FUZZ_ROUNDS", "15"))):
        (tmp_path / "input").write_bytes(damaged(content, rng))
        try:
            message = str(advisor.analyze(advisor.read(tmp_path / "input")))
        except advisor.InputError as error:
            message = str(error)
        assert message
