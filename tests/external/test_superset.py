"""The bundle in a real Superset, seen through a real browser."""

import os
import re
from datetime import UTC, datetime

import polars as pl
import pytest
from support.servers import PASSWORD, postgres
from support.superset import Viewer, superset
from support.workspaces import MARKUP, phq9_waves

pytestmark = pytest.mark.external

TOTALS = {
    "Finished episodes": ("episodes", "n_started"),
    "Share with two scores": ("paired_rate", "paired_rate"),
    "Recovered": ("recovery_rate", "recovery_rate"),
    "Mean change": ("mean_change", "mean_change"),
}


def day_of(row, column="month"):
    return datetime.fromtimestamp(row[column] / 1000, UTC).date()


def assert_shows_the_marts(charts, site, service=None, period="all"):
    """Against service_outcomes and person_change, which the dashboard does not read."""
    outcomes = site.frame(
        f"from service_outcomes where instrument = 'phq9' and period = '{period}'"
    )
    rows = {row["service"]: row for row in outcomes.to_dicts()}
    for chart, (metric, column) in TOTALS.items():
        assert charts[chart] == [{metric: pytest.approx(rows[service][column])}]
    table = charts["Services, not adjusted for their clients"]
    assert {row["service"] for row in table} == ({service} if service else set(rows) - {None})
    for row in table:
        for metric, column in TOTALS.values():
            assert row[metric] == pytest.approx(rows[row["service"]][column])
    scope = "instrument = 'phq9'" + f" and service = '{service}'" * bool(service)
    scope += f" and year(month) = {period}" * (period != "all")
    months = site.rows(
        "select month, count(*), avg(recovered::int) filter (was_case), "
        "avg((reliable_change = 'improved')::int), avg((reliable_change = 'deteriorated')::int) "
        "from (select *, date_trunc('month', ended_on)::date as month from person_change) "
        f"where is_counted and {scope} group by 1"
    )
    counts = {day_of(row): row["episodes"] for row in charts["Episodes by month of ending"]}
    assert counts == {row[0]: row[1] for row in months}
    rates = {day_of(row): row for row in charts["Outcomes by month of ending"]}
    for month, _, *wanted in months:
        names = ("recovery_rate", "improvement_rate", "deterioration_rate")
        assert [rates.get(month, {}).get(name) for name in names] == pytest.approx(wanted)
    signals = site.rows(
        "select month, service, measure, rule from service_trends "
        f"where rule != '' and scale = 'total' and {scope}"
    )
    shown = [
        (day_of(r), r["service"], r["measure"], r["rule"]) for r in charts["Months that stand out"]
    ]
    assert set(shown) == set(signals)
    own = "period = 'all' and service " + (f"= '{service}'" if service else "is null")
    indicators = site.rows(f"select name, n_in_rate, rate from indicator_rates where {own}")
    assert {
        x["name"]: (x["people"], x["share_met"]) for x in charts["Indicators, over all time"]
    } == {name: (n, pytest.approx(rate)) for name, n, rate in indicators}
    staying = {x["day"]: x["Ash"] for x in charts["Still in treatment, by days since starting"]}
    for day, share in site.rows(
        "select day, in_treatment from retention where service = 'Ash' and period = 'all'"
    ):
        assert staying[day] == pytest.approx(share)


def assert_shows_the_results(charts, site, where="true"):
    """Against indicator_episodes and person_attributes, which the dashboard does not read."""
    rows = site.frame(
        "select service, known_on, status, (status = 'met')::int as is_met from indicator_episodes "
        "join (select episode_id, value as sex from person_attributes where attribute = 'sex') "
        f"using (episode_id) where indicator = 'opiate_abstinence' and {where}"
    )
    seen = rows.filter(pl.col("status").is_in(["met", "not_met"]))
    n_missing = len(rows.filter(status="missing"))
    assert charts["People"] == [{"people": len(seen)}]
    assert charts["Rate or mean change"] == [{"figure": pytest.approx(seen["is_met"].mean())}]
    cautious = seen["is_met"].sum() / (len(seen) + n_missing)
    assert charts["With 0 for the missing"] == [{"cautious": pytest.approx(cautious)}]
    table = charts["By service, not adjusted for its clients"]
    assert {row["service"]: row["figure"] for row in table if row["people"]} == pytest.approx(
        dict(seen.group_by("service").agg(pl.mean("is_met")).rows())
    )
    quarters = seen.group_by(pl.col("known_on").dt.truncate("1q")).agg(pl.mean("is_met"))
    line = charts["By the quarter in which it became known"]
    assert {
        day_of(row, "known_on"): row["figure"] for row in line if row["figure"] is not None
    } == pytest.approx(dict(quarters.rows()))


def choose(page, placeholder, value):
    page.get_by_text(placeholder).first.click(force=True)
    page.keyboard.type(value)
    page.locator(".ant-select-item-option", has_text=value).first.click()
    page.keyboard.press("Escape")


def choose_ash(page):
    choose(page, "13 options", "Ash")
    page.get_by_role("button", name="Apply filters").click()


def choose_women_at_cedar_in_2025(page):
    choose(page, "13 options", "Cedar")
    choose(page, re.compile("^3 options"), "female")
    choose_2025(page)


def choose_2025(page):
    page.get_by_text("No filter").locator("visible=true").first.click()
    page.locator(".ant-popover .ant-select").first.click()
    page.locator(".ant-select-item-option", has_text="Advanced").click()
    for place, day in enumerate(("2025-01-01", "2026-01-01")):
        page.locator(".ant-popover input.ant-input").nth(place).fill(day)
    page.get_by_text("2025-01-01 ≤ col < 2026-01-01").first.wait_for()
    page.locator(".ant-popover").get_by_role("button", name="Apply").click()
    page.get_by_role("button", name="Apply filters").click()


def test_the_dashboard_equals_the_marts_and_follows_a_refresh(browser, demo, tmp_path, monkeypatch):
    site, bundle = demo.copy(tmp_path / "it's a site"), tmp_path / "bundle.zip"
    (tmp_path / "home").mkdir()
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    with superset(tmp_path / "home") as address, postgres() as database:
        viewer, dialogs = Viewer(browser, address), []
        viewer.page.on("dialog", dialogs.append)
        site.ok("dashboard", "-o", bundle)
        of_results, on_file = viewer.take(bundle)
        assert viewer.take(bundle) == (of_results, on_file)
        assert_shows_the_results(viewer.look(of_results), site)
        if picture := os.environ.get("DASHBOARD_PICTURE"):
            viewer.page.wait_for_timeout(4000)
            viewer.page.screenshot(path=picture)
        assert_shows_the_results(
            viewer.look(of_results, choose_women_at_cedar_in_2025),
            site,
            "sex = 'female' and service = 'Cedar' and year(known_on) = 2025",
        )
        assert_shows_the_marts(viewer.look(on_file), site)
        assert_shows_the_marts(viewer.look(on_file, choose_ash), site, "Ash")
        assert_shows_the_marts(viewer.look(on_file, choose_2025), site, "Ash", "2025")

        def follows_a_refresh(dashboard, first):
            (before,) = viewer.look(dashboard)["Finished episodes"]
            site.write(f"inbox/{first}.csv", phq9_waves(120, 5, first, services=[MARKUP]))
            site.ok("refresh")
            after = viewer.look(dashboard)
            assert_shows_the_marts(after, site)
            assert after["Finished episodes"] == [{"episodes": before["episodes"] + 120}]
            # Superset drops a tag's attributes from what it shows. It must draw no tag.
            viewer.page.get_by_text("{{ 7*7 }} [bold]O'Neil").first.wait_for(state="attached")
            assert viewer.page.locator("td img").count() == 0

        follows_a_refresh(on_file, 9000)

        viewer.delete_datasets()
        marts = "[outcome_results, monthly_outcomes, service_trends, indicator_rates, retention]"
        site.add_settings(f"exports: [{{format: postgres, to: '{database}', marts: {marts}}}]")
        site.ok("export")
        site.ok("dashboard", database, "-o", bundle)
        of_results, on_server = viewer.take(bundle)
        assert_shows_the_results(viewer.look(of_results), site)
        follows_a_refresh(on_server, 9500)
        assert dialogs == []
