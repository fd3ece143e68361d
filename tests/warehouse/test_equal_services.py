"""Simulated services that are all equally good, and whose files hold assessments alone."""

import html
from datetime import timedelta

import polars as pl
import pytest
from support.courses import TODAY, equal_services
from support.site import assert_same_marts

from outcomes.workspace import Workspace

CONTACTS, TRUTH = equal_services()
SERVICES = "from service_outcomes where level = 'service' and period = 'all'"


@pytest.fixture(scope="module")
def unset(shared):
    def build(site):
        site.ok("init")
        site.write("inbox/contacts.csv", CONTACTS)
        site.ok("refresh")
        site.ok("report")

    return shared("equal_services", build)


@pytest.fixture(scope="module")
def settled(shared, unset):
    def build(site):
        unset.copy(site.root)
        site.ok("start", "--yes", site.root / "inbox/contacts.csv")

    return shared("equal_services_settled", build)


def test_without_the_settings_each_pattern_is_named_and_gets_no_verdict(unset):
    assert unset.rows("select service, setting from episode_warnings order by 1") == [
        ("Back", "episodes.gap_days"),
        ("New", "episodes.lapse_days"),
        ("Onward", "episodes.credit"),
        ("Triage", "episodes.credit"),
    ]
    assert unset.rows(f"select service, signal, status {SERVICES} order by 1") == [
        ("Back", None, "not compared until episodes.gap_days is set"),
        ("New", None, "not compared until episodes.lapse_days is set"),
        *((name, "none", "ok") for name in ("Old", "Older", "Oldest")),
        ("Triage", None, "not compared until episodes.credit is set"),
    ]
    advice = str(unset.rows("select advice from data_quality"))
    page = html.unescape((unset.root / "report.html").read_text())
    for key in ("gap_days", "lapse_days", "credit"):
        assert f"episodes.{key}" in advice and f"until episodes.{key} is set" in page
    assert "At New, many people began only lately" in page and "did worse" not in page


def test_start_proposes_the_settings(settled):
    assert Workspace(settled.root).settings.episodes.model_dump(exclude_none=True) == {
        "gap_days": 90,
        "lapse_days": 45,
        "credit": "last",
    }
    assert settled.rows("from episode_warnings") == []


@pytest.mark.parametrize("service", ["New", "Back", "Triage", "Onward"])
def test_with_them_each_service_has_its_true_rate(unset, settled, service):
    over = TRUTH.filter(pl.col("last_day") < TODAY - timedelta(45), service=service)
    sql = f"select n_cases, recovery_rate {SERVICES} and service = '{service}'"
    print(service, "before", unset.rows(sql), "after", settled.rows(sql))
    assert settled.rows(sql) == [(len(over), pytest.approx(over["recovered"].mean()))]
    assert (
        settled.rows(f"select service {SERVICES} and (signal is null or signal_level > 95)") == []
    )
    assert unset.rows(sql) != settled.rows(sql)


@pytest.mark.slow
def test_episodes_lapse_in_an_incremental_build_when_only_time_has_passed(settled, tmp_path):
    site, counted = (
        settled.copy(tmp_path / "site"),
        "select count(*) from episodes where is_counted",
    )
    site.write("inbox/later.csv", f"person_id,date,phq9\nlate,{TODAY + timedelta(20)},15\n")
    site.ok("refresh")
    assert site.was_incremental
    assert site.value(counted) == (TRUTH["last_day"] < TODAY - timedelta(25)).sum()
    topped_up = site.marts()
    site.ok("refresh", "--full")
    assert_same_marts(topped_up, site.marts())
