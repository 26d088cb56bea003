"""A wheel, and the repository's URL, each install and run outside the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.conftest import ROOT

pytestmark = pytest.mark.slow
CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def call(*words, **options):
    done = subprocess.run(
        list(map(str, words)), capture_output=True, text=True, env=CLEAN, check=False, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def interpreter(version):
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for path in filter(
        None, [shutil.which(f"python{version}"), *pyenv.glob(f"versions/{version}.*/bin/python")]
    ):
        if (
            subprocess.run(
                [path, "-c", "import ensurepip"], capture_output=True, check=False
            ).returncode
            == 0
        ):
            return path
    return pytest.skip(f"Python {version} is not installed")


def build_wheel(folder):
    call(sys.executable, "-m", "build", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def test_the_wheel_has_its_templates_and_type_markers_and_nothing_else(tmp_path):
    names = set(zipfile.ZipFile(build_wheel(tmp_path)).namelist())
    packages = {"advisor", "estimators", "knowledge", "reports"}
    assert {f"{package}/py.typed" for package in packages} <= names
    for folder in ("reports/templates", "advisor/web/templates"):
        assert {f"{folder}/{path.name}" for path in (ROOT / folder).iterdir()} <= names
    assert {name.split("/")[0] for name in names if "dist-info" not in name} == packages


@pytest.mark.parametrize("version", ["3.11", "3.12", "3.13"])
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_demo_runs_from_a_clean_install(tmp_path, version, route):
    call(interpreter(version), "-m", "venv", tmp_path / "env")
    tools = tmp_path / "env" / "bin"
    call(
        tools / "pip",
        "install",
        "-q",
        "--no-compile",
        build_wheel(tmp_path) if route == "wheel" else f"git+{ROOT.as_uri()}",
    )
    assert "Reliable." in call(tools / "advisor", "demo", cwd=tmp_path)
    assert "Verified." in call(tools / "advisor", "verify", "advisor-demo.html", cwd=tmp_path)
    shutil.rmtree(tmp_path / "env")
