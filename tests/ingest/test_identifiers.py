"""Tests telling services that each number their own clients from those that pass clients on."""

import numpy as np
import polars as pl
import pytest
from support.reading import read, written

from outcomes.errors import UserError
from outcomes.ingest.identifiers import clash_among


def stays(service, ids, first_day, n_days=1):
    days = np.datetime64("2025-01-01") + np.asarray(first_day) + np.zeros(len(ids), int)
    return pl.concat(
        pl.DataFrame({"person_id": [str(n) for n in ids], "date": days + later}).with_columns(
            service=pl.lit(service),
            episode=pl.lit(None, pl.String),
            occasion=pl.lit(None, pl.String),
            is_new=True,
        )
        for later in {0, n_days - 1}
    )


@pytest.mark.parametrize("seed", range(20))
def test_own_numbering_is_found_at_any_sizes_and_with_gaps(seed):
    rng = np.random.default_rng(seed)
    parts = []
    for name in ("North", "South"):
        ids = np.flatnonzero(rng.random(rng.integers(30, 400)) < rng.uniform(0.7, 1)) + 1
        parts.append(stays(name, ids, rng.integers(300, size=len(ids)), 60))
    assert clash_among(pl.concat(parts))


@pytest.mark.parametrize("seed", range(20))
def test_a_triage_team_and_a_few_movers_are_no_clash(seed):
    rng = np.random.default_rng(seed)
    ids, day = np.arange(1, 601), rng.integers(300, size=600)
    home = rng.choice(3, 600, p=[0.5, 0.3, 0.2])
    parts = [stays("Triage", ids, day), stays("A", ids[:20], day[:20] + 200)]
    parts += [stays(n, ids[home == k], day[home == k] + 7, 60) for k, n in enumerate("ABC")]
    assert clash_among(pl.concat(parts)) is None


def rows(service, day, answer):
    return "".join(f"{n},{service},{day},{answer}\n" for n in range(1, 21))


HEADER = "person_id,service,date,gad7_1\n"
NORTH, SOUTH = rows("North", "2025-01-13", 2), rows("South", "2025-01-20", 0)


def test_in_one_file_or_two_the_refusal_names_the_setting(site):
    assert "person_ids: per_service" in site.refused(
        "load", site.write("both.csv", HEADER + NORTH + SOUTH)
    )
    site.ok("load", site.write("north.csv", HEADER + NORTH))
    for south in (SOUTH, rows("South", "2025-01-13", 0)):
        error = site.refused("load", site.write("south.csv", HEADER + south))
        assert "20 identifiers are in use at both North and South" in error
    site.ok("load", site.write("renamed.csv", HEADER + NORTH.replace("North", "North Team")))
    site.add_settings("person_ids: shared")
    site.ok("load", site.root / "both.csv")


def test_per_service_puts_the_service_in_front_and_needs_one(tmp_path):
    path = written(
        tmp_path, f"{HEADER}1,North,2025-01-13,1\n1,South,2025-01-13,2\n2,,2025-01-13,2\n"
    )
    tables = read(path, person_ids="per_service").tables
    assert tables["assessments"]["person_id"].to_list() == ["North/1", "South/1"]
    assert "no service" in tables["rejected"]["reason"].item()
    joined = read(path, person_ids="per_service", columns={"person_id": ["service", "person_id"]})
    assert joined.tables["assessments"]["person_id"].to_list() == ["North/1", "South/1"]
    with pytest.raises(UserError, match="no column gives the service"):
        read(written(tmp_path, "person_id,q_1\n1,1\n"), person_ids="per_service")
