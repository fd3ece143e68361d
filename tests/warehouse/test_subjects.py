"""Skipping the subjects that a workspace does not use never changes a table."""

import re
from contextlib import chdir
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import polars as pl
import pytest
from support.site import Site, assert_same_marts
from support.workspaces import GAD7, PHQ9

from outcomes.build.direct import connect, run_node
from outcomes.build.plan import plan_of
from outcomes.build.subjects import subjects
from outcomes.workspace import Workspace

SETTINGS = (
    "validation: {phq9: {}}",
    "calibration: {min_persons: 20}",
    "links: {both: {scales: [phq9.total, gad7.total]}}",
    "standards: [nhs_talking_therapies]",
    "reviews: {month_1: {from: 10, to: 50}}",
    "episodes: {lapse_days: 30}",
    "compare_by: [service]",
    "initiatives: {groups: {from: 2025-03-01}}",
)


def write_random_files(site, rng, first):
    """Writes 30 people's forms, and by chance each optional column and a file of referrals."""
    people = [f"P{first + k}" for k in range(30)]
    starts = [date(2025, 1, 1) + timedelta(int(day)) for day in rng.integers(150, size=30)]
    optional = {
        "date": [start + timedelta(days) for days in (0, 28) for start in starts],
        "service": [*rng.choice(["North", "South"], 30)] * 2,
        "sex": [*rng.choice(["f", "m"], 30)] * 2,
        "wsas": rng.integers(40, size=60),
    }
    trait = rng.normal(size=(60, 1))
    answers = np.digitize(trait + rng.normal(size=(60, 16)), [-1, 0, 1])
    forms = pl.DataFrame(answers, f"{PHQ9},{GAD7}".split(",")).with_columns(
        person_id=pl.Series(people * 2),
        occasion=pl.Series([1] * 30 + [2] * 30),
        **{name: pl.Series(cells) for name, cells in optional.items() if rng.random() < 0.5},
    )
    site.write(f"inbox/forms_{first}.csv", forms)
    if rng.random() < 0.5:
        ends = [start + timedelta(40) for start in starts]
        referrals = {"person_id": people, "referral_date": starts, "end_date": ends}
        site.write(f"inbox/referrals_{first}.csv", pl.DataFrame(referrals))


def skipped_in(site):
    return set(re.findall(r"EMPTY \w+ (\w+)", (site.root / "build/logs/dbt.log").read_text()))


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))]
)
def test_an_incremental_build_that_skips_equals_a_full_build_that_does_not(site, monkeypatch, seed):
    """The second files may bring a subject into use."""
    rng = np.random.default_rng(seed)
    site.add_settings(
        "\n".join(["attributes: [sex]", *(x for x in SETTINGS if rng.random() < 0.4)])
    )
    for first in (0, 30):
        write_random_files(site, rng, first)
        site.ok("refresh")
    assert skipped_in(site)
    skipping = site.marts()
    monkeypatch.setattr("outcomes.build.subjects.subjects", list)
    site.ok("refresh", "--full")
    assert not skipped_in(site)
    assert_same_marts(skipping, site.marts(), tolerance=1e-5)


def assert_skipped_models_have_no_rows(site):
    """Runs each skipped model after all, on the tables of a full build."""
    workspace, skipped = Workspace(site.root), skipped_in(site)
    nodes = [node for node in plan_of(workspace, print) if node.name in skipped]
    with chdir(site.root), connect(workspace, "build/work.duckdb") as connection:
        for node in nodes:
            run_node(connection, replace(node, relation="after_all", kind="in_place"), False)
            made, run = (connection.sql(f"from {x}") for x in (node.relation, "after_all"))
            assert (run.columns, run.types, run.fetchall()) == (made.columns, made.types, []), (
                node.name
            )


@pytest.mark.parametrize("name", ["clinic", "by_hand", "courses", "odd"])
def test_no_skipped_model_would_have_had_a_row(request, tmp_path, name):
    site = request.getfixturevalue(name).copy(tmp_path / "site")
    assert len(skipped_in(site)) > 10
    assert_skipped_models_have_no_rows(site)


def test_five_rows_use_no_subject_but_their_own_and_the_demo_uses_them_all(tmp_path, demo):
    site = Site(tmp_path)
    site.write("outcomes.yml", "")
    site.write("inbox/a.csv", "person_id,phq9\n" + "".join(f"P{k},{k}\n" for k in range(5)))
    site.ok("refresh")
    unused = {x.name for x in subjects() if set(x.models) <= skipped_in(site)}
    assert {x.name for x in subjects()} - unused == {"supplied_scores"}
    assert_skipped_models_have_no_rows(site)
    assert skipped_in(demo) == {"int_return_changes", "returns"}
