"""Routine data: simulated people with eight dated sessions and a referral, at two sizes."""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import polars as pl
from measuring import REFRESH, graded_bank, run, show

N_SESSIONS = 8
N_SERVICES = 40
COHORTS = """\
standards: [nhs_talking_therapies, funder]
reviews:
  week_2: {from: 10, to: 24}
  week_5: {from: 25, to: 45}
  week_9: {from: 46, to: 90}
"""
FUNDER = """\
id: funder
indicators:
  seen: {scale: phq9.total, at: week_9, met: seen}
  early: {scale: phq9.total, at: week_2, met: {improved_by: 3}}
  halved: {scale: phq9.total, at: week_9, among: {at_least: 10}, met: {improved_percent: 50}}
  remitted: {scale: phq9.total, at: week_9, met: {at_most: 4}, missing: not_met}
  calmer: {scale: gad7.total, at: week_5, met: reliably_improved}
  at_exit: {scale: gad7.total, at: end, met: {at_most: 7}}
  retained: {stayed_days: 70}
  completed: {ended_as: completed}
  prompt: {waited_days: 7}
  away: {no_return_days: 182}
"""


def new_workspace(root: Path, n: int, has_cohorts: bool = False) -> Path:
    """Makes a workspace of `n` people, with the PHQ-9 by items and the GAD-7 as a total.

    The latest referrals are still open.
    """
    (root / "inbox").mkdir(parents=True)
    (root / "outcomes.yml").write_text("standards: [nhs_talking_therapies]\n")
    if has_cohorts:
        (root / "outcomes.yml").write_text(COHORTS)
        (root / "standards").mkdir()
        (root / "standards" / "funder.yml").write_text(FUNDER)
    rng = np.random.default_rng(0)
    referred = np.datetime64("2023-01-01") + rng.integers(900, size=n)
    days = referred[:, None] + np.cumsum(rng.choice([7, 7, 14], (n, N_SESSIONS)), axis=1)
    people = pl.DataFrame({"number": np.arange(n), "team": rng.integers(N_SERVICES, size=n)})
    people = people.select(
        person_id=pl.format("P{}", "number"), service=pl.format("Service {}", "team")
    )
    is_over = pl.Series(referred < np.datetime64("2025-05-01"))
    people.with_columns(
        referral_date=referred,
        end_date=pl.when(is_over).then(pl.Series(days[:, -1])),
        end_reason=pl.when(is_over).then(pl.lit("completed")),
    ).write_csv(root / "inbox" / "referrals.csv")
    slopes = rng.normal(-0.5, 0.4, (n, 1))
    theta = (rng.normal(0.5, 1, (n, 1)) + slopes * np.log1p(np.arange(N_SESSIONS))).ravel()
    answers = graded_bank(16, rng, n_categories=4).simulate(theta, rng)
    visits = pl.DataFrame(answers[:, :9], schema=[f"phq9_{k}" for k in range(1, 10)])
    visits.with_columns(
        person_id=people["person_id"].gather(np.repeat(np.arange(n), N_SESSIONS)),
        date=days.ravel(),
        gad7=answers[:, 9:].sum(axis=1),
    ).write_csv(root / "inbox" / "visits.csv")
    return root


def main(n: int, folder: Path, has_cohorts: bool) -> None:
    run(REFRESH, new_workspace(folder / "warm", 10))
    tenth, _ = run(REFRESH, new_workspace(folder / "tenth", n // 10, has_cohorts))
    whole, memory = run(REFRESH, new_workspace(folder / "whole", n, has_cohorts))
    show(f"{n // 10:,} people", f"{tenth:.1f} s")
    show(f"{n:,} people", f"{whole:.1f} s, {whole / tenth:.1f} times as long, in {memory:.2f} GB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=200_000)
    parser.add_argument("--keep", type=Path, help="work in this new folder, and leave it there")
    parser.add_argument("--plain", action="store_true", help="with no reviews and no funder")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(arguments.people, arguments.keep or Path(scratch), not arguments.plain)
