"""How near the marts come to a known truth, over many simulated studies.

usage: python benchmarks/truth.py [RUNS] [STUDY ...]

It makes 200 runs of each study by default, which takes under an hour on two cores.
"""

import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import polars as pl
import studies
from measuring import show
from studies import TRUE_D

BATCH = 25
"""This many runs share one workspace."""
STUDIES: dict[str, tuple[Callable[..., pl.DataFrame], float | None]] = {
    "anchors": (partial(studies.linked, anchors=True), TRUE_D),
    "no_anchors": (studies.linked, TRUE_D),
    "no_shifts": (partial(studies.linked, shifts=False), TRUE_D),
    "true_parameters": (partial(studies.linked, true_parameters=True), TRUE_D),
    "seven_services": (partial(studies.linked, anchors=True, services=True), TRUE_D),
    "changed_meaning": (partial(studies.changed_meaning, n_shifted=6, change=0), 0),
    "sound_scale": (partial(studies.changed_meaning, n_shifted=0, change=TRUE_D), TRUE_D),
    "outgrown": (studies.outgrown, TRUE_D),
    "ticked": (partial(studies.three_services, ticked=1 / 3), None),
    "copied": (partial(studies.three_services, copied=1 / 3), None),
    "truly_better": (partial(studies.three_services, better=0.5), None),
}
"""Each study is given with its true effect size, or None if it tests the finding on a service."""


def batch(name: str, seeds: range) -> pl.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        return STUDIES[name][0](Path(folder, "study"), seeds)


def show_effects(name: str, runs: pl.DataFrame, truth: float) -> None:
    covers = ((pl.col("d_low") < truth) & (pl.col("d_high") > truth)).fill_null(False)
    summary = runs.group_by("scale").agg(
        n=pl.len(),
        mean=pl.mean("d"),
        covered=covers.mean(),
        doubted=pl.mean("is_in_doubt"),
        either=(covers | pl.col("is_in_doubt")).mean(),
        better=pl.mean("better_d"),
    )
    for row in summary.sort("scale").to_dicts():
        better = "" if row["better"] is None else f", mean better_d {row['better']:.3f}"
        show(
            f"{name}, {row['scale']}, {row['n']} runs",
            f"mean d {row['mean']:.3f}, covered {row['covered']:.1%}, in doubt "
            f"{row['doubted']:.1%}, either {row['either']:.1%}{better}",
        )


def show_findings(name: str, runs: pl.DataFrame) -> None:
    withheld = (runs["status_code"] == "suspect_forms").sum() / len(runs)
    better = (runs["signal"] == "better").sum() / len(runs)
    show(f"{name}, {len(runs)} runs", f"withheld {withheld:.1%}, called better {better:.1%}")


if __name__ == "__main__":
    n_runs = int(sys.argv[1]) if sys.argv[1:] else 200
    batches = [range(first, min(first + BATCH, n_runs)) for first in range(0, n_runs, BATCH)]
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for name in sys.argv[2:] or STUDIES:
            runs = pl.concat(pool.map(partial(batch, name), batches))
            if (truth := STUDIES[name][1]) is None:
                show_findings(name, runs)
            else:
                show_effects(name, runs, truth)
