import os
import subprocess
import sys
from contextlib import contextmanager

import pytest

from tests.conftest import ROOT, heeding_signals


@contextmanager
def serving(folder):
    """The real command, with its temporary files in `folder`. Gives its address, and itself."""
    command = [sys.executable, "-m", "advisor", "serve", "--port=0", "--no-browser"]
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "TMPDIR": str(folder)}
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, text=True, **heeding_signals()
    ) as server:
        try:
            yield server.stdout.readline().strip(), server
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("served")) as (found, _):
        yield found
