"""A million people through `refresh`, against bare DuckDB on the same files in the same run."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl
from measuring import REFRESH, graded_bank, run, show

N_ITEMS, N_SERVICES, FOLLOWED_UP = 20, 100, 0.65
INSTRUMENT = """
id: q
higher_is: worse
responses: [0, 1, 2, 3, 4]
items: 20
reverse: [q_4, q_8, q_12, q_16]
scales:
  total: {min_answered: 0.8, cutoff: 40, bands: {low: 0, middle: 30, high: 50}, model: grm}
"""
CUT = """
select service, count(value), avg(value), rate_low(value), rate_high(value) from outcome_results
where outcome = 'q.total.recovered' and known_on >= '2025-01-01' group by service
"""
BARE = """
import duckdb
duckdb.connect("bare.duckdb").execute('''
    create table responses as
    select person_id, service, occasion, date, item,
        case when item in ('q_4', 'q_8', 'q_12', 'q_16') then 4 - response else response end
        as points
    from (unpivot read_csv('inbox/*.csv') on columns('^q_') into name item value response);
    create table scores as
    select person_id, service, occasion, sum(points) as score from responses group by all
''')
"""


def write_files(inbox: Path, first: int, n: int) -> None:
    """Simulated people, numbered from `first`."""
    bank, rng = graded_bank(N_ITEMS, np.random.default_rng(0)), np.random.default_rng(first + 1)
    service, before = rng.integers(N_SERVICES, size=n), rng.normal(size=n)
    after = 0.6 * before + rng.normal(-0.5, 0.8, n) + np.linspace(-0.15, 0.15, N_SERVICES)[service]
    start = np.datetime64("2024-01-01") + rng.integers(600, size=n)
    for occasion, theta, share, days in (("pre", before, 1.0, 0), ("post", after, FOLLOWED_UP, 84)):
        answers = bank.simulate(theta, rng)
        answers[:, 3:16:4] = 4 - answers[:, 3:16:4]
        table = pl.DataFrame(
            {"person_id": np.arange(first, first + n), "service": service, "date": start + days}
        )
        table = table.with_columns(
            person_id=pl.format("P{}", "person_id"),
            service=pl.format("Service {}", "service"),
            occasion=pl.lit(occasion),
        ).hstack(pl.DataFrame(answers, schema=[f"q_{j + 1}" for j in range(N_ITEMS)]))
        table.filter(rng.random(n) < share).write_csv(inbox / f"{first}_{occasion}.csv")


def new_workspace(root: Path, n: int) -> Path:
    shutil.rmtree(root, ignore_errors=True)
    for name in ("inbox", "instruments"):
        (root / name).mkdir(parents=True)
    (root / "outcomes.yml").write_text("occasions: [pre, post]\n")
    (root / "instruments" / "q.yml").write_text(INSTRUMENT)
    write_files(root / "inbox", 0, n)
    return root


def main(n: int, folder: Path) -> None:
    run(REFRESH, new_workspace(folder / "warm", 10))
    tenth, _ = run(REFRESH, new_workspace(folder / "tenth", n // 10))
    root = new_workspace(folder / "whole", n)
    bare, _ = run([sys.executable, "-c", BARE], root)
    first, memory = run(REFRESH, root)
    idle, _ = run(REFRESH, root)
    cut, _ = run([sys.executable, "-m", "outcomes", "query", CUT], root)
    write_files(root / "inbox", n, n // 100)
    more, _ = run(REFRESH, root)
    full, _ = run([*REFRESH, "--full"], root)
    show("bare DuckDB", f"{bare:.1f} s")
    show(f"first refresh of {n:,} people", f"{first:.1f} s, {first / bare:.1f} times bare DuckDB")
    show("its peak memory", f"{memory:.2f} GB")
    show(
        "a tenth of the people",
        f"{tenth:.1f} s, so ten times takes {first / tenth:.1f} times as long",
    )
    show("after 1% more people", f"{more:.1f} s, {more / first:.2f} of the first refresh")
    show("rebuilding from the store", f"{full:.1f} s, of which 1% more is {more / full:.2f}")
    show("a cut of outcome_results", f"{cut:.1f} s")
    show("with nothing new", f"{idle:.1f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=1_000_000)
    parser.add_argument("--keep", type=Path, help="work in this folder, and leave it there")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(arguments.people, arguments.keep or Path(scratch))
