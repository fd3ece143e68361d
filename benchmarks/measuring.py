"""Timing, and the simulated items that the benchmarks share."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
import polars as pl

from outcomes.psychometrics import ItemBank

T = TypeVar("T")
REFRESH = [sys.executable, "-m", "outcomes", "refresh"]

# A child inherits its parent's peak memory, so a small process in between does the measuring.
_METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def run(
    command: list[str], folder: Path, environment: dict[str, str] | None = None
) -> tuple[float, float]:
    """A command's seconds, and its peak resident memory in GB."""
    # An installed package has its bytecode, so a checkout must be allowed to keep its own.
    environment = (environment or dict(os.environ)) | {"PYTHONDONTWRITEBYTECODE": ""}
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", _METER, *command],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise RuntimeError(done.stderr)
    return time.perf_counter() - start, int(done.stdout) * (
        1 if sys.platform == "darwin" else 1024
    ) / 1e9


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """The median seconds, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return float(np.median(seconds)), result


def show(what: str, figure: str) -> None:
    print(f"{what:<40}{figure}", flush=True)


def graded_bank(
    n_items: int, rng: np.random.Generator, n_categories: int = 5, graded: bool = True
) -> ItemBank:
    steps = np.linspace(-1.3, 1.3, n_categories - 1) if n_categories > 2 else np.zeros(1)
    return ItemBank.from_thresholds(
        rng.uniform(0.9, 2.2, n_items), rng.uniform(-1, 1, (n_items, 1)) + steps, graded
    )


def in_r(script: str, scores: pl.DataFrame) -> list[float] | None:
    """The numbers that the script prints, given scores.csv. None without R or its packages."""
    with tempfile.TemporaryDirectory() as folder:
        scores.write_csv(Path(folder, "scores.csv"))
        done = shutil.which("Rscript") and subprocess.run(
            ["Rscript", "-e", script], cwd=folder, capture_output=True, text=True
        )
    return [*map(float, done.stdout.split())] if done and not done.returncode else None


def show_against(name: str, package: str, ours: float, theirs: list[float] | None) -> None:
    """`theirs` is R's seconds, estimate and standard error."""
    if theirs is None:
        show(name, f"not measured: install R and {package} (Debian: r-cran-{package})")
        return
    seconds, estimate, se = theirs
    times = f"{seconds / ours:,.0f} times as long"
    show(name, f"{seconds:.1f} s, {times}; estimate {estimate:.5f} (SE {se:.5f})")
