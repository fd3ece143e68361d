"""Nightly snapshots of a simulated clinic, through to the marts."""

import copy
import json
import signal
import time

import duckdb
import polars as pl
import pytest
from support.nights import SNAPSHOTS, Clinic, without_provenance
from support.site import Site, assert_same_marts

pytestmark = pytest.mark.slow

SETTINGS = (
    f"attributes: [sex]\nepisodes: {{lapse_days: 20, gap_days: 150, credit: last}}\n{SNAPSHOTS}"
)
OF_THE_STORE = ("runs", "loads")


def assert_as_fresh(site, table, folder):
    fresh = Site(folder)
    fresh.write("outcomes.yml", (site.root / "outcomes.yml").read_text())
    fresh.write("inbox/nightly_0.csv", table)
    fresh.ok("refresh")
    marts = [without_provenance(each.marts()) for each in (site, fresh)]
    for each in marts:
        each["data_quality"] = each["data_quality"].drop("example")
    assert_same_marts(*marts, without=OF_THE_STORE)


@pytest.mark.parametrize("seed", [0, 1])
def test_random_nights_end_with_the_marts_of_the_sources_last_state(site, tmp_path, seed):
    site.add_settings(SETTINGS)
    clinic, forgotten = Clinic(seed), "C0003"
    rng, history = clinic.rng, []
    # An erasure or a kill rebuilds, so only the nights after them try an incremental build.
    nights = ["usual", *rng.permutation(["forget", "kill"]), *rng.permutation(["usual", "revert"])]
    for night, kind in enumerate([*nights, "usual"]):
        history.append(copy.deepcopy(clinic.rows))
        if kind == "revert":
            clinic.rows = copy.deepcopy(history[-2])
        else:
            for change in [clinic.add, clinic.add, clinic.correct, clinic.correct, clinic.delete]:
                change()
            if rng.random() < 0.3:
                clinic.mend()
        site.write(f"inbox/nightly_{night if seed else ''}.csv", clinic.table())
        if kind == "forget":
            site.ok("forget", "--yes", forgotten, *["--clean"] * seed)
        elif kind == "kill":
            process = site.start("refresh")
            time.sleep(rng.uniform(0.5, 6))
            process.kill()
            assert process.wait() == -signal.SIGKILL
        else:
            site.ok("refresh")
    assert json.loads(site.ok("status", "--json"))["is_up_to_date"]
    last = clinic.table().filter(pl.col("person_id").ne_missing(forgotten))
    assert_as_fresh(site, last, tmp_path / "fresh")


def test_a_night_rescores_the_changed_alone_even_when_the_clock_goes_back(site, tmp_path):
    site.add_settings(SETTINGS)
    table = Clinic(0).table()
    late = table.head(1).with_columns(person_id=pl.lit("late"), date=pl.lit("2025-04-06"))
    paths = [
        site.write("nightly_1.csv", table.head(-1)),
        site.write("nightly_2.csv", pl.concat([table, late])),
    ]
    site.write("outcomes.yml", SETTINGS.replace(SNAPSHOTS, ""))
    assert "snapshot: true" in site.ok("start", "--yes", *paths)
    site.write("inbox/nightly_3.csv", table)
    site.ok("refresh")
    with duckdb.connect(site.root / "build/work.duckdb", read_only=True) as work:
        pending = {person for (person,) in work.table("int_pending_persons").fetchall()}
    assert "late" in pending and 1 < len(pending) < 10
    assert_as_fresh(site, table, tmp_path / "fresh")

    site.write("inbox/nightly_4.csv", table.head(10))
    assert "outcomes accept nightly_4.csv" in site.refused("refresh")
    assert json.loads(site.ok("status", "--json"))["last_error"]
    site.ok("accept", "nightly_4.csv")
    assert site.value("select count(distinct person_id) from scores") == 10
    assert json.loads(site.ok("status", "--json"))["last_error"] is None
    site.ok("withdraw", "nightly_4.csv")
    assert site.value("select count(distinct person_id) from scores") == 30
