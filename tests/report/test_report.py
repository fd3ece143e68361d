import re
from datetime import date

import duckdb
import pytest
from support.documents import words
from support.workspaces import MARKUP

from outcomes.build.cuts import marts_between
from outcomes.workspace import Workspace


def page(site, folder, *options):
    site.ok("report", "--output", folder / "r.html", *options)
    return (folder / "r.html").read_text()


def test_the_demo_report_opens_with_the_answer_and_has_every_chart(demo):
    content = (demo.root / "report.html").read_text()
    n, rate = demo.rows(
        "select n_in_rate, rate from indicator_rates_public where level = 'overall' "
        "and period = 'all' and indicator = 'opiate_abstinence'"
    )[0]
    lead = words(content.partition("<figure")[0])
    assert f"Abstinent from opiates at six months: {rate:.0%}" in lead and f"of {n} people" in lead
    n_ended = demo.value("select max(n_finished) from standard_rates_public")
    assert f"about {n_ended} people ended a course, planned or not" in content
    assert "Larch did worse than expected" in content and "not proof of effect" in content
    assert "at 12 services, up to 31 December 2025" in lead
    assert (
        "<details open" not in content
        and len(words(content.partition("<details")[0]).split()) < 330
    )
    assert set(re.findall('<figure><div class="top"><h4>(.*?)</h4>', content)) == {
        "How long people stay",
        "Recovery by month, on the GAD-7",
        "Abstinent from opiates at six months, by month",
        "Reviewed at six months, by month",
        "Stayed twelve weeks or completed, by month",
        "Completed treatment, by month",
        "Average score over time",
        "Average score at each assessment",
        "Moves between bands",
        "First score against last",
        "Services compared",
        "Effect size by service",
        "The same change, on each metric",
        "Reliability along the scale",
        "Wright map",
        "Category curves",
        "Accuracy of each cutoff (ROC)",
        "Agreement along the scale",
        "How often each finds a symptom",
    }
    assert content.count("<svg") == content.count('role="img" aria-label=')
    assert len(content) < 5_000_000 and not re.search(
        r"https?:|<script|[NST][0-9]{4}|\bNone\b|\bnan\b", content
    )


def test_narrowing_to_a_service_and_period(clinic, tmp_path):
    text = words(page(clinic, tmp_path, "--service", "North", "--period", "2025"))
    started = clinic.value(
        "select n_started from service_outcomes_public where service = 'North' and period = '2025'"
    )
    assert (
        f"(PHQ-9), about {started} people were last seen at North from January 2025 to Dec" in text
        and "South" not in text
        and "Average score over time" not in text
    )
    assert "Did you mean 'North'" in clinic.refused("report", "--service", "Nort")
    assert "2025-Q1" in clinic.refused("report", "--period", "1999")


def test_markup_in_a_name_is_text(clinic, tmp_path):
    content = page(clinic, tmp_path, "--service", MARKUP)
    assert MARKUP in words(content) and "<img" not in content


def test_a_handful_of_people_leaves_no_small_count_and_no_chart(by_hand, tmp_path):
    content = page(by_hand, tmp_path)
    assert "<svg" not in content and not re.search(r"\b[1-4] people|>[1-4]<|\bNone\b", content)


def test_a_quarter_may_be_given_by_its_months_or_its_days(clinic, tmp_path):
    quarter = page(clinic, tmp_path, "--period", "2025-Q2")
    assert page(clinic, tmp_path, "--from", "2025-04", "--to", "2025-06-30") == quarter
    assert "Swap them" in clinic.refused("report", "--from", "2025-04", "--to", "2025-03")
    assert "such as 2025-04" in clinic.refused("report", "--from", "04/2025")
    assert "not both" in clinic.refused("report", "--from", "2025-04", "--period", "2025")


def test_any_months_get_the_figures_and_the_privacy_of_a_period(treated, tmp_path):
    site = treated.copy(tmp_path / "site")
    year = marts_between(Workspace(site.root), date(2024, 1, 1), date(2024, 12, 31))
    wanted = (
        "select service, n_paired, mean_change, signal from {} where instrument = 'phq9' and "
        "service != 'Tiny' and period = '{}' order by 1"
    )
    narrowed = duckdb.from_arrow(year["service_outcomes_public"]).query(
        "t", wanted.format("t", "all")
    )
    assert narrowed.fetchall() == site.rows(wanted.format("service_outcomes_public", "2024"))
    text = words(page(site, tmp_path, "--from", "2024-04", "--to", "2025-03", "--service", "Big"))
    n, rate = site.rows(
        "select sum(n_episodes), sum(n_recovered) / sum(n_cases) from monthly_outcomes where "
        "instrument = 'phq9' and service = 'Big' and month between '2024-04-01' and '2025-03-01'"
    )[0]
    assert re.search(
        rf"about {5 * round(n / 5)} people [a-z ]+ at Big from April 2024 to March 2025", text
    )
    assert int(re.search(r"(\d+)% recovered", text)[1]) == pytest.approx(100 * rate, abs=2.5)
    assert "too small to show" in words(
        page(site, tmp_path, "--from", "2024-04", "--to", "2024-08", "--service", "Tiny")
    )
    assert "Nobody has been scored" in words(page(site, tmp_path, "--from", "2031-02"))


def test_a_verdict_comes_from_the_exact_interval(demo, tmp_path):
    flipped = demo.rows(
        "select service, period, instrument from service_outcomes as e join "
        "service_outcomes_public "
        "as p using (service, period, instrument, scale) join scales using (instrument, scale) "
        "where is_main and units is null and period like '%Q%' and p.mean_change != 0 "
        "and e.mean_change_low * e.mean_change_high > 0 and p.mean_change_low * "
        "p.mean_change_high <= 0 "
        "order by all"
    )
    assert len(flipped) > 5
    service, period, instrument = flipped[0]
    name = demo.value(f"select max(instrument_name) from scales where instrument = '{instrument}'")
    content = page(demo, tmp_path, "--service", service, "--period", period)
    section = words(content.partition(f"<h2>{name}</h2>")[2].partition("</details>")[0])
    assert "We are 95% sure that it changed" in section and "cannot be sure" not in section
    assert "people started" not in words(content)
    assert not demo.rows(
        "select 1 from effect_sizes_public as p join effect_sizes as e using (level, instrument, "
        "scale, metric, occasion, term) where p.service is not distinct from e.service "
        "and p.arm is not distinct from e.arm and p.is_clear != (e.ci_low * e.ci_high > 0)"
    )


def test_every_page_leads_with_the_same_outcome_and_a_setting_chooses_it(treated, tmp_path):
    def lead(site, *options):
        return re.search('"lead">On the (.*?),', page(site, tmp_path, *options))[1]

    site = treated.copy(tmp_path / "site")
    scopes = [[], ["--service", "Middle", "--period", "2024-Q3"], ["--exact", "--period", "2025"]]
    (usual,) = {lead(site, *options) for options in scopes}
    other, name = ("well", "Wellbeing") if "PHQ" in usual else ("phq9", "(PHQ-9)")
    site.add_settings(f"report: {{lead: {other}.total}}")
    assert all(lead(site, *options).endswith(name) for options in scopes)
    site.write("outcomes.yml", "report: {lead: phq9}")
    assert "Did you mean 'phq9.total'" in site.refused("report")


def test_the_exact_report_has_the_marts_figures_and_stays_private(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    assert "Do not publish" in site.ok("report", "--exact")
    content = (site.root / "private/report.html").read_text()
    n, cases, rate = site.rows(
        "select n_paired, n_cases, recovery_rate from service_outcomes "
        "where level = 'overall' and period = 'all'"
    )[0]
    text = " ".join(words(content).split())
    assert "300 people were last seen" in text and f"and {n} (" in text
    assert f"{rate:.0%} recovered of {cases} cases followed up" in text
    assert not re.search(
        r"about \d|\*|\bNone\b", text.partition("For the evaluator")[0].replace("7*7", "")
    )
    assert "safe to publish" in site.refused("report", "--exact", "-o", site.root / "report.html")
    site.ok("report", "--exact", "-o", tmp_path / "out/r.html")
    assert "r.html is not safe" in site.refused("export", tmp_path / "out", "--public")


def test_replacing_the_main_report_is_said_and_a_false_format_is_refused(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    assert "replaced" not in site.ok("report") + site.ok("report")
    assert "-o own.html" in site.ok("report", "--service", "North")
    for options in (["-o", tmp_path / "b.docx"], ["--caseload", "-o", tmp_path / "b.XLSX"]):
        assert ".html or .pdf" in site.refused("report", *options)
    assert not list(tmp_path.glob("b.*"))
