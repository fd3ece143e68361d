"""Referrals, discharges and standards, on a few people whose every figure is worked by hand."""

import html
from itertools import product

import polars as pl
import pytest
from support.courses import CONTACTS, DISCHARGES, FUNDER, REFERRALS, SETTINGS
from support.site import Site, assert_same_marts

NHS = "standard = 'nhs_talking_therapies'"
OVERALL = "level = 'overall' and period = 'all'"


def test_each_episode_has_its_state_and_doubtful_ones_are_not_counted(courses):
    assert courses.rows(
        "select person_id, episode, service, state, is_counted, n_sessions, status from episodes "
        "where person_id not in ('lost', 'once', 'ptsd', 'ptsd1', 'well') order by 1, 2"
    ) == [
        ("again", "1", None, "ended", True, 0, "ok"),
        ("again", "2", None, "ended", False, 0, "ends_twice"),
        ("back", "A", "North", "ended", True, 8, "ok"),
        ("back", "B", "South", "ended", True, 3, "ok"),
        ("double", "A", "North", "ended", False, 5, "dates_disagree"),
        ("moved", "A", "East", "ended", True, 1, "overlaps_another"),
        ("moved", "B", "Far", "open", False, 0, "overlaps_another"),
        ("named", "A", "North", "ended", True, 4, "ok"),
        ("never", "A", "North", "ended", True, 0, "ok"),
        ("other", "1", "West", "unknown", True, 2, "ok"),
        ("plain", "1", "South", "ended", True, 2, "ok"),
        ("plain", "2", "South", "open", False, 1, "ok"),
        ("still", "A", "North", "open", False, 4, "ok"),
        ("twice", "A", "North", "ended", False, 5, "shares_an_assessment"),
        ("twice", "B", "North", "ended", False, 5, "shares_an_assessment"),
        ("typo", "A", "North", "ended", False, 5, "ends_in_future"),
        ("upside", "A", "North", "ended", False, 5, "ends_before_referral"),
    ]


def test_a_window_includes_both_its_ends_and_a_returner_starts_afresh(courses):
    assert courses.rows(
        "select episode, baseline_score, last_score, quarter, state from person_change "
        "where person_id = 'back' and instrument = 'phq9' order by 1"
    ) == [("A", 20, 9, "2024-Q2", "ended"), ("B", 14, 8, "2025-Q2", "ended")]
    assert courses.rows(
        "select episode, value from person_attributes where person_id = 'plain' order by 1"
    ) == [("1", "m"), ("2", "f")]


def test_what_cannot_be_placed_is_scored_left_out_of_change_and_reported(courses):
    assert courses.rows(
        "select person_id, episode, score from scores "
        "where instrument = 'phq9' and not counts_for_change order by all"
    ) == [
        ("back", "A", 25),
        ("named", "A", 1),
        ("stray", "(none)", 2),
        ("stray", "(none)", 20),
        ("twice", "(unclear)", 3),
        ("upside", "(none)", 20),
    ]
    assert courses.value("select count(*) from data_quality where advice is null") == 0
    assert dict(courses.rows("select issue, sum(n) from data_quality group by 1")) == {
        "outside_every_episode": 6,
        "in_overlapping_episodes": 2,
        "episode_shares_an_assessment": 2,
        "episode_overlaps_another": 2,
        "episode_ends_twice": 1,
        "episode_dates_disagree": 1,
        "episode_ends_before_referral": 1,
        "episode_ends_in_future": 1,
        "end_reason_not_listed": 2,
        "rejected_rows": 1,
    }
    ((reason, kept),) = courses.rows("select reason, answers from rejected_rows")
    assert reason == "'2024-02-30' in end_date is not a date" and "2024-01-01" in kept


def test_rates_count_finished_episodes_with_the_open_ones_beside_them(courses):
    # Paired: back twice, well, ptsd, ptsd1, plain, named and other. Two stayed cases:
    # plain, and named, whose score of 1 is a follow-up.
    assert courses.rows(
        "select n_started, n_paired, n_cases, n_recovered, n_open from service_outcomes "
        f"where instrument = 'phq9' and {OVERALL}"
    ) == [(10, 8, 7, 5, 2)]
    for mart in ("band_moves", "change_grid"):
        sql = f"select sum(n_persons) from {mart} where instrument = 'phq9' and {OVERALL}"
        assert courses.value(sql) == 8
    assert courses.rows(
        "select n_persons from effect_sizes where instrument = 'phq9' and level = 'overall' "
        "and metric = 'score'"
    ) == [(10,)]


def test_activity_counts_each_event_in_its_own_period(courses):
    # South waited 10, 9 and 9 days, and its ended episodes had 3 and 2 sessions.
    assert courses.rows(
        "select period, n_referred, n_open, n_ended, median_sessions, median_days_to_first, "
        "round(mean_days_to_first, 2) from service_activity "
        "where service = 'South' and period in ('all', '2025-Q1', '2025-Q2') order by 1"
    ) == [
        ("2025-Q1", 1, 0, 0, None, 10, 10),
        ("2025-Q2", 0, 0, 1, 3, None, None),
        ("all", 3, 1, 2, 2.5, 9, 9.33),
    ]
    assert courses.rows(
        "select end_reason, n_episodes, share from episode_endings "
        "where service = 'South' and period = 'all' order by 1"
    ) == [("(not recorded)", 1, 0.5), ("dropped out", 1, 0.5)]
    # The mistyped end in 2124 does not move the clock.
    assert str(courses.value("select max(as_of) from service_activity")) == "2025-04-01"


def test_the_nhs_rules(courses):
    assert courses.rows(
        "select person_id, episode, was_case, is_paired, recovered, reliable_change "
        f"from standard_outcomes where {NHS} and is_finished order by 1, 2"
    ) == [
        ("back", "A", True, True, True, "improved"),
        ("back", "B", True, True, False, "unchanged"),  # one fell reliably, and one rose
        ("lost", "A", True, False, False, None),
        ("named", "A", True, True, False, "unchanged"),  # its score after the end is left out
        ("plain", "1", True, True, False, "improved"),
        ("ptsd", "A", True, True, False, "improved"),  # PCL-5 is still at its cutoff
        ("ptsd1", "A", True, True, True, "improved"),  # one PCL-5, so GAD-7 stands in
        ("well", "A", False, True, False, "improved"),
    ]
    (row,) = courses.frame(f"from standard_rates where {NHS} and {OVERALL}").to_dicts()
    assert [row[f"n_{n}"] for n in ("open", "ended", "finished", "not_case")] == [3, 12, 8, 1]
    assert [row[f"{n}_rate"] for n in ("recovery", "improvement")] == pytest.approx([2 / 7, 5 / 8])
    assert row["n_not_covered"] == 1 and "not covered" in row["status"]


def test_a_funders_own_standard(courses):
    # 20 to 9 and 20 to 10 are half or more, and 12 to 4 is under 5. 14 to 8 is neither.
    assert courses.rows(
        "select person_id, episode from standard_outcomes "
        "where standard = 'funder' and recovered order by 1"
    ) == [("back", "A"), ("plain", "1"), ("ptsd", "A")]
    assert courses.rows(
        "select n_finished, recovery_rate from standard_rates "
        f"where standard = 'funder' and {OVERALL}"
    ) == [(7, 0.5)]


def test_public_figures_hide_small_counts_and_round_the_rest(courses, demo):
    for site, name in product((courses, demo), ("standard_rates", "service_activity")):
        keys = ["level", "service", "period", *["standard"] * (name == "standard_rates")]
        exact, public = (
            site.frame(f"from {mart}").unpivot(pl.selectors.starts_with("n_"), index=keys)
            for mart in (name, f"{name}_public")
        )
        shown = public.drop_nulls("value").join(exact, [*keys, "variable"], nulls_equal=True)
        assert len(shown) and not shown["value_right"].is_between(1, 4).any()
        coarse = shown.filter(pl.col("value") != (pl.col("value_right") + 2) // 5 * 5)
        assert (coarse["value"] == (coarse["value_right"] + 5) // 10 * 10).all()
        assert (coarse["value_right"] >= 20).all() and len(coarse) <= 0.05 * len(shown)
    assert demo.value(
        "select bool_and(recovery_rate = n_recovered / n_eligible) from standard_rates_public "
        "where n_eligible >= 200"
    )
    assert demo.value(
        "select bool_and(exact.recovery_rate between shown.recovery_rate_low and "
        "shown.recovery_rate_high) from standard_rates as exact "
        "join standard_rates_public as shown using (service, period)"
    )
    assert courses.rows("from episode_endings_public") == []


@pytest.mark.parametrize(
    ("person", "said"),
    [
        ("back", "In the outcome rates for 2024-Q2: it has an end date"),
        ("back", "A follow-up, after the episode's end"),
        ("stray", "Left out of change: no episode covers its date"),
        ("still", "Not in the outcome rates: it is still open"),
        ("never", "not counted, since it had too few sessions"),
        ("lost", "counted as not recovered, since a measure lacks two scores"),
        ("ptsd", "anxiety, by pcl5.total: 50 to 32 (cutoff 32)"),
        ("upside", "Ends before referral. Left out of rates."),
        ("named", "[bold]O'Neil"),
    ],
)
def test_explain_says_why_each_episode_did_or_did_not_count(courses, person, said):
    assert said in courses.ok("explain", person)


def test_the_report_says_why_a_standard_has_no_rates_and_shows_no_rare_reason(courses, tmp_path):
    courses.ok("report", "--output", tmp_path / "r.html")
    page = html.unescape((tmp_path / "r.html").read_text())
    assert "there are no rates to show: small counts are hidden" in page
    assert "Who came, and how they left" in page
    assert "None" not in page and "onerror" not in page


@pytest.mark.slow
def test_referrals_that_come_late_and_in_parts_give_the_same_marts(courses, tmp_path):
    site = Site(tmp_path / "site")
    site.ok("init")
    site.write("outcomes.yml", SETTINGS)
    site.write("standards/funder.yml", FUNDER)
    site.write("inbox/a.csv", CONTACTS)
    site.write("inbox/discharges.csv", DISCHARGES)
    site.ok("refresh")
    header = REFERRALS.splitlines()[0]
    site.write("inbox/early.csv", f"{header}\nstill,A,North,2025-01-01,2025-02-01,error,1,F32,c9,m")
    site.write("inbox/referrals.csv", REFERRALS)
    site.ok("refresh")
    assert site.was_incremental
    ids = pl.selectors.ends_with("_id") - pl.selectors.by_name("person_id", require_all=False)
    ours, theirs = ({k: t.drop(ids) for k, t in s.marts().items()} for s in (site, courses))
    assert_same_marts(ours, theirs, without=("runs", "loads"))


def test_forget_removes_someone_who_was_only_referred(courses, tmp_path):
    site = courses.copy(tmp_path / "site")
    assert "referrals.csv" in site.ok("forget", "never", "--yes")
    stored = [pl.read_parquet(path) for path in site.root.glob("store/**/*.parquet")]
    held = str([table.rows() for table in (*stored, *site.marts().values())])
    assert "'never'" not in held and "declined" not in held and "'still'" in held
