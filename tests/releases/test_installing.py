"""An upgrade must be seen as one, and a Python that cannot run it must be stopped at the door."""

import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from support.documents import ROOT

import outcomes


def test_the_version_is_later_than_every_released_one(site):
    released = [
        json.loads(path.read_text())["version"] for path in Path(__file__).parent.glob("*.json")
    ]
    assert len(released) >= 3 and Version(outcomes.__version__) > max(map(Version, released))
    assert site.ok("--version").strip() == outcomes.__version__


@pytest.mark.parametrize(("minor", "is_taken"), [(10, False), (11, True), (13, True), (14, False)])
def test_pip_and_make_take_the_same_pythons(tmp_path, minor, is_taken):
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["requires-python"]
    assert (f"3.{minor}.1" in SpecifierSet(wanted)) == is_taken
    # A stand-in that claims the version, and makes no environment.
    (python := tmp_path / "python").write_text(
        f"#!{sys.executable}\nimport sys\nsys.version_info = (3, {minor}, 1)\n"
        "sys.argv[1] == '-c' and exec(sys.argv[2])\n"
    )
    python.chmod(0o700)
    command = ["make", "-f", ROOT / "Makefile", ".venv/bin/pip", f"PYTHON={python}"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode == 0) == is_taken
    assert ("needs Python 3.11, 3.12 or 3.13" in done.stderr) != is_taken
