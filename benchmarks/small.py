"""A small service's refresh, side by side with the last release. It needs the git history."""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from measuring import REFRESH, run, show
from national import new_workspace, write_files

RELEASE, N_PEOPLE, REPEATS = "f5d6033", 300, 3
OWN_MODEL = "select service, count(*) as n from {{ ref('person_change') }} group by service"


def first_and_next(folder: Path, has_model: bool, environment: dict[str, str]) -> list[float]:
    """Returns the seconds of a first refresh, and of one after ten more people."""
    root = new_workspace(folder / "workspace", N_PEOPLE)
    if has_model:
        (root / "models").mkdir()
        (root / "models" / "mine.sql").write_text(OWN_MODEL)
    first, _ = run(REFRESH, root, os.environ | environment)
    write_files(root / "inbox", N_PEOPLE, 10)
    return [first, run(REFRESH, root, os.environ | environment)[0]]


def compare(name: str, now: float, then: float) -> None:
    show(name, f"{now:.1f} s against {then:.1f} s, {now / then:.2f} of the release's")


with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)
    archive = subprocess.run(
        ["git", "archive", RELEASE], cwd=Path(__file__).parents[1], capture_output=True, check=True
    )
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    today = {"XDG_CACHE_HOME": str(folder / "cache")}
    versions = today, today | {"PYTHONPATH": str(folder / "src")}
    compare(
        "first refresh after installing", *(first_and_next(folder, False, x)[0] for x in versions)
    )
    for has_model, said in ((False, ""), (True, ", with a model")):
        pairs = [[first_and_next(folder, has_model, x) for x in versions] for _ in range(REPEATS)]
        ours, theirs = np.median(pairs, axis=0)
        compare(f"first refresh of {N_PEOPLE}{said}", ours[0], theirs[0])
        compare(f"after ten more{said}", ours[1], theirs[1])
