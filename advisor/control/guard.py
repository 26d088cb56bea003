"""Ends the children of a process that has died, however it died.

It runs as a script of its own, with nothing imported from the package. Its input has a line for
each child that starts (+pid) or has ended (-pid), and closes when the process is gone.
"""

import os
import signal
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path


def _processes() -> Iterator[tuple[int, int, int]]:
    """Each one's number, its parent's and its group's."""
    if sys.platform == "linux":
        for folder in Path("/proc").glob("[0-9]*"):
            with suppress(OSError, ValueError):
                parent, group = (folder / "stat").read_bytes().rpartition(b")")[2].split()[1:3]
                yield int(folder.name), int(parent), int(group)
        return
    with suppress(OSError, ValueError):
        command = ["ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid="]
        for line in subprocess.run(command, capture_output=True, check=False).stdout.splitlines():
            own, above, among = map(int, line.split())
            yield own, above, among


def with_descendants(children: Iterable[int]) -> set[int]:
    """Their groups, and any that their descendants have started. Windows finds those itself."""
    family = set(children)
    if not family or sys.platform == "win32":
        return family
    every, groups = list(_processes()), set(family)
    while born := [
        (own, group) for own, parent, group in every if parent in family and own not in family
    ]:
        family |= {own for own, _ in born}
        groups |= {group for _, group in born}
    return groups


def kill(groups: Iterable[int], *, gently: bool = False) -> None:
    for group in groups:
        with suppress(OSError):
            if sys.platform == "win32":
                command = ["taskkill", "/F", "/T", "/PID", str(group)]
                subprocess.run(command, capture_output=True, check=False)
            else:
                os.killpg(group, signal.SIGTERM if gently else signal.SIGKILL)


if __name__ == "__main__":
    living: set[int] = set()
    for entry in sys.stdin:
        if entry.startswith("+"):
            living.add(int(entry[1:]))
        else:
            living.discard(int(entry[1:]))
    kill(with_descendants(living))
