"""What a scheduler and a monitor are told, and loading and refreshing from Python."""

import json
from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pytest
from support.services import UP_TO_TODAY, built, recoveries
from support.workspaces import phq9_waves

import outcomes
from outcomes.errors import UserError
from outcomes.store.loads import Store
from outcomes.store.runs import RunLog
from outcomes.workspace import Workspace


def test_one_refused_file_is_told_from_a_run_that_published_nothing(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    assert site.ok("check") == ""
    site.write("inbox/P0001.csv", "nothing,known\n1,2\n")
    site.write("inbox/more.csv", phq9_waves(3, seed=2, first=300))
    done = site.run("refresh", "--json")
    result = json.loads(done.out)
    assert (done.code, result["status"], result["error"]) == (2, "published", None)
    assert [each["file"] for each in result["loaded"]] == ["more.csv"]
    assert "P0001.csv" in result["problems"][0]
    checked = site.run("check")
    assert checked.code == 4 and "left out a file" in checked.out and "P0001" not in checked.out

    site.write("outcomes.yml", "occasion: [pre]")
    done = site.run("refresh", "--json")
    result = json.loads(done.out)
    assert (done.code, result["status"], result["is_published"]) == (2, "failed", False)
    assert "outcomes.yml" in result["error"] and "published nothing" in site.run("check").out
    with Workspace(site.root).locked():
        done = site.run("refresh", "--json")
    assert (done.code, json.loads(done.out)["status"]) == (3, "busy")


def test_a_run_is_cut_short_only_if_nobody_holds_the_workspace(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    RunLog(site.root / "store").start("duckdb")
    with Workspace(site.root).locked():
        assert site.ok("check") == ""
    assert "was cut short" in site.run("check").out


def test_old_data_are_not_fresh_for_having_been_built_today(clinic):
    newest = phq9_waves(300, seed=1)["date"].max()
    age = (date.today() - newest).days
    assert clinic.ok("check", "--max-age", age + 1) == ""
    stale = clinic.run("check", "--max-age", age - 2)
    assert stale.code == 4 and f"is from {newest}" in stale.out
    assert f"Newest assessment: {newest}" in clinic.ok("status")


def test_a_workspace_that_never_published_fails_the_check(site):
    assert site.run("check", "--signals", "--max-age", 1).out.startswith(
        "Nothing has been published"
    )


def test_signals_name_nobody_and_a_finding_is_told_once(demo, tmp_path):
    site = demo.copy(tmp_path / "site")
    first, second = site.run("check", "--signals"), site.run("check", "--signals")
    n_people = site.value("select count(distinct person_id) from risk_answers where is_standing")
    assert first.code == second.code == 4 and "new findings of a service that stands" in first.out
    assert second.out.splitlines() == first.out.splitlines()[:1]
    assert second.out.startswith(f"{n_people:,} people have a standing risk answer")
    names = {name for row in site.rows("select person_id, clinician from episodes") for name in row}
    assert not names & set(first.out.split())


@pytest.mark.reads("trend_findings", "comparisons", "returns", "risk_answers", "service_outcomes")
def test_a_fall_in_recovery_is_one_finding_however_many_charts_show_it(site):
    site.write("standards/own.yml", "{id: own, measures: {mood: {scale: phq9.total}}}")
    rows = recoveries(np.random.default_rng(0), None, [0.7] * 12 + [0.2] * 8)
    built(site, UP_TO_TODAY + "standards: [own]", forms=rows.drop("service"))
    worse = site.frame("from trend_findings where direction = 'worse'")
    assert worse["is_repeat"].any() and len(worse.filter(instrument="phq9")) > 2
    n_of_standard = worse.filter(instrument="own")["outcome"].n_unique()
    assert f"{n_of_standard + 1} new findings of a change" in site.run("check", "--signals").out


@pytest.mark.reads("scores")
def test_frames_are_loaded_and_a_snapshot_replaces_the_last_of_its_name(site):
    scores = pd.DataFrame(
        {"person_id": list("abcdef"), "phq9": [9, 8, 7, 6, 5, None], "name": "Ann"}
    )
    options = {"workspace": site.root, "snapshot": True}
    assert outcomes.load(scores.set_index("person_id"), "ehr", **options)["n_assessments"] == 5
    assert outcomes.load(scores, "ehr", **options) is None
    with pytest.raises(UserError, match="may be cut short.*accept=True"):
        outcomes.load(scores.head(2), "ehr", **options)
    outcomes.load(scores.head(2), "ehr", accept=True, **options)
    outcomes.load(pl.DataFrame({"person_id": ["007"], "gad7": [3]}).to_arrow(), workspace=site.root)
    with pytest.raises(UserError, match=r"nothing is a known item.*known ones\.$"):
        outcomes.load(pl.DataFrame({"x": [1]}), workspace=site.root)
    result = outcomes.refresh(site.root)
    assert (result.status, result.problems) == ("published", [])
    assert site.rows("select person_id, score from scores order by 1") == [
        ("007", 3),
        ("a", 9),
        ("b", 8),
    ]
    assert outcomes.refresh(site.root).status == "unchanged"
    assert Store(site.root / "store").scan("attributes").collect().is_empty()
