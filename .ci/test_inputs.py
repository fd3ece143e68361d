"""Files as services hold them, each with its right result. They lie outside the project."""

from datetime import date
from pathlib import Path

import polars as pl
import pytest
import yaml
from support.site import Site

pytestmark = pytest.mark.external

SHARED = Path(__file__).resolve().parents[2] / "shared"
INPUTS = SHARED / "inputs"
SCORES = (
    "select instrument, score from scores where scale = 'total' order by person_id, occasion_number"
)
CHANGES = "select person_id, baseline_score, change from person_change order by 1"
BDI = """\
id: bdi
name: Beck Depression Inventory
higher_is: worse
scales:
  total: {range: [0, 63], cutoff: 10, reliable_change: 8}
"""


@pytest.fixture
def site(tmp_path):
    site = Site(tmp_path / "site")
    site.ok("init")
    return site


def refreshed(site, *names):
    for name in names:
        site.ok("load", INPUTS / name)
    site.ok("refresh")
    return site


def test_real_appointments_go_from_file_to_report(site):
    path = SHARED / "conformance" / "data" / "therapy_sessions.csv"
    site.write("instruments/bdi.yml", BDI)
    site.ok("start", path, "--yes")
    # A row given twice counts once, and two scores for one day are set aside.
    rows = pl.read_csv(path).unique().filter(pl.struct("id", "date").is_unique())
    assert site.rows("select count(distinct person_id), sum(score) from scores") == [
        (rows["id"].n_unique(), rows["BDI"].sum())
    ]
    assert "Beck Depression Inventory" in (site.root / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "instrument", "scores", "sql", "rows"),
    [
        (
            "online_form.csv",
            "phq9",
            [18, 8, 24],
            "select person_id, strftime(date, '%d %b') from scores order by 1, date",
            [("A1", "04 Mar"), ("A1", "22 Apr"), ("B2", "18 Mar")],
        ),
        (
            "usual_names.csv",
            "phq9",
            [18, 9, 9, 0],
            "select example like 'person RED-01%supplied as 10, but the items give 9' "
            "from data_quality where issue = 'supplied_score_differs'",
            [(True,)],
        ),
        ("item_then_wave.csv", "gad7", [18, 7, 14], CHANGES, [("a", 18, -11), ("b", 14, None)]),
        (
            "no_identifier.csv",
            "gad7",
            [7, 21, 7],
            "select count(*), count(change) from person_change",
            [(3, 0)],
        ),
        ("eight_items.csv", "phq8", [9, 16], "select sum(meets_cutoff::int) from scores", [(1,)]),
        (
            "survey.xpt",
            "phq9",
            [0, 18, 9],
            "select count(distinct item), count_if(status = 'invalid') from responses",
            [(9, 0)],
        ),
    ],
)
def test_start_reads_it(site, name, instrument, scores, sql, rows):
    site.ok("start", INPUTS / name, "--yes")
    assert site.rows(SCORES) == [(instrument, score) for score in scores]
    assert site.rows(sql) == rows


@pytest.mark.parametrize(
    ("names", "sql", "rows"),
    [
        (["whole_ids.csv", "decimal_ids.csv"], CHANGES, [("4411", 14, -7), ("4412", 14, -7)]),
        (
            ["stata_dates.dta"],
            "select distinct date from scores order by 1",
            [(date(2025, 1, 6),), (date(2025, 3, 3),)],
        ),
        (["qualtrics_preview.csv"], "select person_id from scores", [("a",)]),
        (
            ["merged_cells.xlsx"],
            "select person_id, service, baseline_score, last_score from person_change order by 1",
            [("a", "North", 14, 7), ("b", "North", 14, 7)],
        ),
        (
            ["placeholder_dates.csv"],
            "select baseline_score, last_score, (select sum(n) from data_quality "
            "where issue = 'occasion_unknown') from person_change where person_id = 'a'",
            [(14, 7, 2)],
        ),
        (
            ["description_row.csv"],
            "select person_id from scores union all select reason from rejected_rows order by 1",
            [("a",), ("b",)],
        ),
    ],
)
def test_it_needs_no_settings(site, names, sql, rows):
    assert refreshed(site, *names).rows(sql) == rows


def test_two_services_that_count_from_one_are_forty_people(site):
    site.ok("load", INPUTS / "same_ids_north.csv")
    assert "person_ids: per_service" in site.refused("load", INPUTS / "same_ids_south.csv")
    site.add_settings("person_ids: per_service")
    refreshed(site, "same_ids_south.csv")
    assert site.rows("select count(*), count(change) from person_change") == [(40, 0)]


MEANS = (
    "select instrument || '.' || scale, count(score), round(avg(score), 3) from scores "
    "where scale in ('total', 'anxiety', 'depression') group by 1 order by 1"
)
MEAN_CHANGE = (
    "select instrument, count(change), avg(change) from person_change "
    "where scale = 'total' group by 1"
)


@pytest.mark.parametrize(
    ("name", "sql", "rows"),
    [
        ("phq9_difficulty_dated.csv", MEAN_CHANGE, [("phq9", 6, -6.5)]),
        (
            "phq4_named.csv",
            MEANS,
            [("phq4.anxiety", 8, 5.5), ("phq4.depression", 8, 0.5), ("phq4.total", 8, 6)],
        ),
        ("one_question_reworded.csv", MEANS, [("gad7.total", 8, 8.5)]),
        (
            "unseen_event_column.csv",
            "select score, count(*) from scores where scale = 'total' "
            "group by score, occasion_number order by occasion_number",
            [(60, 4), (40, 4), (20, 4)],
        ),
        ("phq9_codes_beside_labels.csv", MEANS, [("phq9.total", 20, 10.55)]),
        ("audit_split.csv", MEANS, [("audit.total", 8, 16.5)]),
        ("variable_labels.dta", MEANS, [("k10.total", 10, 31.2)]),
        ("lettered_items.csv", MEANS, [("wemwbs.total", 12, 41.917)]),
    ],
    ids=lambda value: str(value)[:26],
)
def test_a_whole_file_is_accounted_for(site, name, sql, rows):
    site.ok("start", INPUTS / name, "--yes")
    assert site.rows(sql) == rows


@pytest.mark.parametrize(
    ("name", "sql", "rows"),
    [
        ("lettered_baseline.csv", MEAN_CHANGE, [("isi", 8, -10)]),
        ("choice_ids_1246.csv", MEANS, [("gad7.total", 30, 10.7)]),
    ],
    ids=lambda value: str(value)[:26],
)
def test_a_doubt_is_a_question_whose_first_answer_gives_the_result(site, name, sql, rows):
    site.add_settings(site.refused("start", INPUTS / name, "--yes").split("\n\n")[1])
    site.ok("start", INPUTS / name, "--yes")
    assert site.rows(sql) == rows


def test_the_total_of_another_checklist_is_refused(site):
    assert "sum of 12 items" in site.refused("start", INPUTS / "other_checklist.csv", "--yes")


def test_the_users_own_columns_stand_beside_their_labels(site):
    site.add_settings('item_columns: {phq9: "Item{n}_num"}')
    site.ok("start", INPUTS / "phq9_codes_beside_labels.csv", "--yes")
    settings = yaml.safe_load((site.root / "outcomes.yml").read_text())
    assert settings["item_columns"] == {"phq9": "Item{n}_num"}
    assert site.rows(MEANS) == [("phq9.total", 20, 10.55)]


def test_formulas_with_no_result_are_refused(site):
    assert "Excel" in site.refused("load", INPUTS / "uncalculated.xlsx")


def test_the_refusal_of_audit_positions_names_the_setting_that_mends_it(site):
    setting = "codes_start_at: {audit_9: 0, audit_10: 0}"
    assert setting in " ".join(site.refused("load", INPUTS / "audit_positions.csv").split())
    site.add_settings(setting)
    refreshed(site, "audit_positions.csv")
    assert site.value("select score from scores where person_id = 'p19' and scale = 'total'") == 16


@pytest.mark.parametrize("settings", ["", "episodes: {lapse_days: 45}"])
def test_seven_people_have_a_standing_risk_answer(site, tmp_path, settings):
    site.add_settings(settings)
    refreshed(site, "risk_answers.csv")
    everyone = set(pl.read_csv(INPUTS / "risk_answers.csv")["person_id"])
    wanted = {name for name in everyone if not name.startswith(("cleared", "well"))}
    standing = set(site.frame("from risk_answers where is_standing")["person_id"])
    assert standing == wanted and len(wanted) == 7
    for options, names in (([], wanted), (["--service", "South"], {"moved"})):
        site.ok("report", "--caseload", *options, "-o", tmp_path / "page.html")
        page = (tmp_path / "page.html").read_text()
        assert all(f'data-person="{name}"' in page for name in names)
        assert f">{len(names)}</strong>with a risk answer" in page


def test_no_odd_episode_counts_as_a_success(site):
    site.add_settings("standards: [substance_use]\nepisodes: {lapse_days: 45, as_of: 2025-06-30}")
    refreshed(site, "odd_episodes.csv", "odd_forms.csv")
    assert site.rows(
        "select person_id, state, i.status from episodes join indicator_episodes as i "
        "using (person_id, episode) where indicator = 'retained' and episode = '1' order by 1"
    ) == [
        ("just_started", "open", "pending"),
        ("never_assessed", "lapsed", "not_met"),
        ("same_day", "ended", "met"),
        ("twice", "ended", "met"),
        ("undated_death", "ended", "not_met"),
    ]
    assert site.rows(
        "select person_id, reason_code from indicator_episodes "
        "where indicator = 'no_return' and status != 'left_out' order by 1"
    ) == [("same_day", "returned"), ("twice", "stayed_away")]
    assert site.rows("select change, is_counted from person_change where person_id = 'twice'") == [
        (-12, True)
    ]


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("long_phq_low.csv", [("auditc.total", 8, 5.5), ("phq9.total", 8, 1.625)]),
        (
            "long_mostly_low.csv",
            [("auditc.total", 12, 6), ("gad7.total", 12, 2.667), ("phq2.total", 12, 1.167)],
        ),
    ],
    ids=lambda value: str(value)[:26],
)
def test_low_totals_are_totals(site, name, rows):
    site.ok("start", INPUTS / name, "--yes")
    assert site.rows(MEANS) == rows and site.rows("from risk_answers") == []
