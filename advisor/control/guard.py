"""Ends the children of a process that has died, however it died.

It runs as a script of its own, with nothing imported from the package. Its input has a line for
each child that starts (+pid) or has ended (-pid), and closes when the process is gone.
"""

import os
import signal
import subprocess
import sys
from contextlib import suppress


def kill_tree(pid: int, *, gently: bool = False) -> None:
    """The child, and whatever it started."""
    with suppress(OSError):
        if sys.platform == "win32":
            command = ["taskkill", "/F", "/T", "/PID", str(pid)]
            subprocess.run(command, capture_output=True, check=False)
        else:
            os.killpg(pid, signal.SIGTERM if gently else signal.SIGKILL)


if __name__ == "__main__":
    living: set[int] = set()
    for line in sys.stdin:
        (living.add if line.startswith("+") else living.discard)(abs(int(line)))
    for orphan in living:
        kill_tree(orphan)
