import shlex
import subprocess
import sys

import pytest

from reports import shell

WORDS = ["plain.csv", "", "wait < 5", "it's", "90% of a|b & c", r"C:\my runs\a.csv", "ü ±"]
LIVE = ["$HOME `id` & x", 'say "no"!', "end\\", "a\\\\b", "a\\\nb"]


@pytest.mark.parametrize("word", WORDS)
def test_ordinary_text_takes_only_the_quotes_that_cmd_knows(word):
    assert shell.quoted(word) == (word if word == WORDS[0] else f'"{word}"')


@pytest.mark.skipif(sys.platform == "win32", reason="needs sh")
def test_sh_gives_back_every_word():
    line = shell.command(["printf", r"%s\0", *WORDS, *LIVE])
    printed = subprocess.run(["sh", "-c", line], capture_output=True, check=True).stdout
    assert printed.decode().split("\0")[:-1] == shlex.split(line)[2:] == [*WORDS, *LIVE]
