"""Starts, endings, reviews, retention and indicators, by hand and by brute force."""

import re
from collections import Counter
from datetime import date

import pytest
from support.cohorts import build_cohort, build_rehab, simulated_rehab
from support.site import assert_same_marts

from outcomes.errors import UserError
from outcomes.standards import builtin_standards
from outcomes.workspace import Workspace


@pytest.fixture(scope="module")
def cohort(shared):
    return shared("cohort", build_cohort)


@pytest.fixture(scope="module")
def rehab(shared):
    return shared("rehab", build_rehab)


def verdicts(site, name):
    standard, indicator = name.split(".")
    return dict(
        site.rows(
            "select person_id || if(episode = '1', '', episode), reason_code "
            "from indicator_episodes "
            f"where standard = '{standard}' and indicator = '{indicator}'"
        )
    )


def text_of(path):
    return " ".join(re.sub("<[^>]*>", " ", path.read_text()).split())


def last_day_of_rehab():
    episodes, forms = simulated_rehab()
    return max(episodes["Exit Date"].max(), forms["Review Date"].max())


def report_of(site, folder, *flags):
    site.copy(folder / "site").ok("report", *flags, "--output", folder / "page.html")
    return folder / "page.html"


def test_endings_are_classified_whatever_their_case(cohort):
    assert cohort.rows(
        "select person_id, started_on, ending from episodes where service = 'North' order by 1, 2"
    ) == [
        ("back", date(2024, 1, 22), "completed"),
        ("back", date(2024, 8, 30), "dropped_out"),
        ("dead", date(2024, 4, 1), "died"),
        ("due", date(2025, 7, 1), "other"),
        ("late", date(2024, 4, 1), "other"),
        ("lost", date(2024, 4, 23), "dropped_out"),
        ("new", date(2025, 12, 1), None),
        ("unseen", date(2024, 4, 1), "completed"),
        ("upside", date(2024, 3, 1), "completed"),
        ("waiting", None, None),
    ]
    assert cohort.rows(
        "select n, example from data_quality where issue = 'end_reason_not_listed'"
    ) == [(1, "moved away")]


def test_a_follow_up_is_never_the_last_score_nor_a_session(cohort):
    assert cohort.rows(
        "select last_score, n_sessions from person_change inner join episodes using (episode_id) "
        "where episodes.person_id = 'back' and episodes.episode = '1' and scale = 'opiates'"
    ) == [(10, 2)]
    assert cohort.value("select count(*) from assessments where placement != 'inside'") == 0
    assert "A follow-up, after the episode's end" in cohort.ok("explain", "back")


def test_a_review_takes_the_later_of_two_as_near_and_needs_an_early_baseline(cohort):
    assert cohort.rows(
        "select person_id, status, baseline_score, score from reviews "
        "where review = 'month_6' and scale = 'opiates' order by person_id, episode"
    ) == [
        ("admitted", "done", 14, 3),
        ("back", "done", 28, 0),
        ("back", "missed", 25, None),
        ("due", "due", 28, None),
        ("lost", "missed", 20, None),
        ("new", "not_yet", 0, None),
    ]


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        (
            "funder.abstinent",
            "back=score_meets back2=no_score admitted=score_falls_short late=no_baseline "
            "due=window_open new=baseline_outside waiting=not_started upside=in_doubt",
        ),
        ("funder.women", "unseen=stayed late=left_sooner lost=not_in_group dead=ending_left_out"),
        ("funder.at_exit", "back=score_meets lost=score_falls_short due=no_score new=episode_open"),
        ("funder.retained", "lost=stayed late=left_sooner back=completed_sooner new=too_soon"),
        ("funder.completed", "back=ended_so dead=ended_otherwise due=no_end_reason"),
        ("funder.prompt", "back=started_in_time lost=waited_longer admitted=no_referral_date"),
        ("funder.away", "back=returned unseen=stayed_away back2=not_completed"),
        ("depression_remission.remission", "back=score_meets late=no_score chronic=no_baseline"),
        (
            "nhs_talking_therapies.recovery",
            "chronic=score_meets coded=score_falls_short bdd=unpaired",
        ),
        (
            "nhs_talking_therapies.waited_six_weeks",
            "coded=started_in_time chronic=waited_longer brief=not_finished back=other_service",
        ),
    ],
)
def test_each_kind_of_indicator_by_hand(cohort, name, wanted):
    wanted = dict(pair.split("=") for pair in wanted.split())
    assert {person: verdicts(cohort, name)[person] for person in wanted} == wanted


def test_rates_go_by_financial_years_and_say_why_there_is_none(cohort, tmp_path):
    assert cohort.rows(
        "select period, period_start, n_met, n_not_met, n_pending, target from indicator_rates "
        "where indicator = 'retained' and service = 'North' and period_type = 'year' order by 1"
    ) == [
        ("2023-24", date(2023, 4, 1), 1, 0, 0, 0.8),
        ("2024-25", date(2024, 4, 1), 2, 3, 0, 0.8),
        ("2025-26", date(2025, 4, 1), 0, 1, 1, 0.8),
    ]
    assert cohort.rows(
        "select rate, status_code from indicator_rates "
        "where indicator = 'reliable' and level = 'overall' and period = 'all'"
    ) == [(None, "no_threshold")]
    assert cohort.value("select count(*) from service_outcomes where period = '2024-25'")
    assert "No figures are public for 2024-25" in text_of(
        report_of(cohort, tmp_path, "--period", "2024-25")
    )
    exact = report_of(cohort, tmp_path / "exact", "--period", "2024-25", "--exact")
    assert "from April 2024 to March 2025" in text_of(exact)


def test_measures_give_the_rates_of_the_standard_and_ptsd_is_known_by_other_names(cohort):
    assert cohort.rows(
        "select rate, recovery_rate, benchmark, n_not_covered from indicator_rates "
        "inner join standard_rates using (standard, level, period) "
        "where indicator = 'recovery' and level = 'overall' and period = 'all'"
    ) == [(1 / 3, 1 / 3, 0.505, 1)]


def test_yes_and_no_are_scores(cohort):
    assert cohort.rows("select score from scores where instrument = 'top' order by date") == [
        (1,),
        (0,),
    ]


def test_explain_and_the_caseload_page_say_who_counts_and_who_is_due(cohort, tmp_path):
    assert "funder.abstinent: met, since the score meets the rule (28 to 0)." in " ".join(
        cohort.ok("explain", "back").split()
    )
    page = text_of(report_of(cohort, tmp_path, "--caseload"))
    assert "due month 6 26 February 2026 Days of use North · left on 1 August 2025" in page


@pytest.mark.parametrize(
    ("settings", "indicator", "message"),
    [
        (
            "reviews: {a: {from: 1, to: 9}, b: {from: 9, to: 20}}",
            "",
            "reviews.b: it opens on day 9",
        ),
        ("reviews: {a: {from: 9, to: 1}}", "", "reviews.a: `to` is before"),
        ("endings: {died: [X], other: [x]}", "", "endings.other: 'x' is under died"),
        ("periods: {year_starts: may}", "", "periods.year_starts"),
        ("targets: {own.y: 0.5}", "", "targets.own.y: no chosen standard"),
        ("targets: {own.x: 80}", "", "targets.own.x"),
        ("", "{scale: phq.total, at: end, met: seen}", "indicators.x.scale: there is no scale"),
        ("", "{scale: phq9.total, at: m6, met: seen}", "indicators.x.at: there is no review"),
        ("", "{scale: phq9.total, at: end, met: {at_least: 30}}", "indicators.x.met: no score"),
        ("", "{scale: phq9.total, at: end}", "indicators.x: a `scale` needs"),
        ("", "{stayed_days: 1, waited_days: 1}", "indicators.x: give `stayed_days` or"),
        ("", "{stayed_days: 1, where: {sex: f}}", "indicators.x.where.sex: it is not stored"),
        ("", "{name: X}", "indicators.x: give `scale`"),
    ],
)
def test_a_bad_setting_is_named(site, settings, indicator, message):
    site.write("standards/own.yml", f"id: own\nindicators:\n  x: {indicator or '{stayed_days: 1}'}")
    site.add_settings(f"standards: [own]\n{settings}")
    with pytest.raises(UserError, match=re.escape(message)):
        assert Workspace(site.root).standards


@pytest.mark.parametrize("name", builtin_standards())
def test_a_printed_standard_reads_back_the_same(site, name):
    site.add_settings(f"standards: [{name}]")
    ours = Workspace(site.root).standards
    site.write("standards/copy.yml", site.ok("standards", name))
    assert Workspace(site.root).standards == ours


def test_start_proposes_the_endings_and_the_standard(rehab):
    settings = Workspace(rehab.root).settings
    assert settings.standards == ["substance_use"]
    assert settings.columns["treatment_start"] == ["Admission Date"]
    assert settings.endings == {
        "completed": ["Planned exit"],
        "dropped_out": ["Unplanned exit"],
        "transferred": ["Transferred - in custody"],
        "died": ["Deceased"],
    }


def test_abstinence_and_the_reports_sentences_match_a_count_by_hand(rehab):
    episodes, forms = simulated_rehab()
    as_of = last_day_of_rehab()
    by_person, counts = forms.partition_by("Client ID", as_dict=True), Counter()
    for person, _, start, *_ in episodes.rows():
        days = {(day - start).days: n for _, day, n, _ in by_person[person,].rows()}
        seen = [n for day, n in days.items() if 150 <= day <= 240]
        if days[0]:
            is_closed = (as_of - start).days >= 240
            counts["pending" if not is_closed else "missing" if not seen else seen[0] == 0] += 1
    own = "from indicator_rates where level = 'overall' and period = 'all'"
    assert rehab.rows(
        f"select n_met, n_not_met, n_missing, n_pending {own} and indicator = 'opiate_abstinence'"
    ) == [tuple(counts[key] for key in (True, False, "missing", "pending"))]
    page = text_of(rehab.root / "report.html")
    said = re.search(r"Abstinent from opiates at six months: (\d+)%", page)
    assert abs(int(said[1]) - 100 * counts[True] / (counts[True] + counts[False])) <= 3
    assert "How long people stay" in page and "cannabis" not in page.lower()
    assert not re.search(
        "recovered|finished|\\d points[,.]", page.partition("For the evaluator")[0]
    )
    change = rehab.value(
        "select avg(change) from person_change where scale = 'crack' and was_case and is_counted"
    )
    fall = re.search(r"Crack: Among the .*? fell by ([0-9.]+) days", page)
    assert float(fall[1]) == pytest.approx(-change, abs=0.11)


def test_retention_matches_a_walk_through_the_days(rehab):
    episodes = rehab.rows("select started_on, ended_on, ending from episodes")
    as_of = last_day_of_rehab()
    times = [(((end or as_of) - start).days, ending) for start, end, ending in episodes]
    staying, left, wanted = 1.0, Counter(), []
    for day in range(max(time for time, _ in times) + 1):
        n_at_risk = sum(time >= day for time, _ in times)
        leaving = Counter(ending for time, ending in times if time == day and ending)
        left.update({ending: staying * n / n_at_risk for ending, n in leaving.items()})
        staying *= 1 - leaving.total() / n_at_risk
        if day % 7 == 0:
            wanted += [day, n_at_risk, staying, left["completed"], left["died"]]
    found = rehab.rows(
        "select day, n_at_risk, in_treatment, completed, died from retention "
        "where level = 'overall' and period = 'all' order by day"
    )
    assert [value for row in found for value in row] == pytest.approx(wanted)


def test_the_public_rates_hide_small_counts_and_the_smallest_service(rehab):
    assert (
        rehab.rows(
            "select distinct rate from indicator_rates_public where service = 'Tiny' and rate > 0 "
            "union select in_treatment from retention_public where service = 'Tiny'"
        )
        == []
    )
    for count in ("n_met", "n_not_met", "n_missing", "n_pending", "n_in_rate", "n_settled"):
        assert not rehab.rows(
            "select 1 from indicator_rates as exact inner join indicator_rates_public as shown "
            "using (standard, indicator, period) where exact.service is not distinct from "
            f"shown.service and (shown.{count} % 5 != 0 or shown.{count} >= 0 "
            f"and exact.{count} between 1 and 4)"
        )
    assert rehab.rows(
        "select distinct shown.n_not_met, shown.rate from indicator_rates as exact "
        "inner join indicator_rates_public as shown using (standard, indicator, service, period) "
        "where exact.n_not_met between 1 and 4"
    ) == [(None, None)]


@pytest.mark.reads("person_change")
def test_change_stops_at_the_end_of_treatment_even_when_that_arrives_in_an_incremental_build(site):
    site.add_settings("occasions: [pre, post, month_6]")
    site.write("inbox/1.csv", "person_id,occasion,phq9\nA,pre,20\nA,month_6,18\n")
    site.ok("refresh")
    change = "select person_id, change from person_change order by 1"
    assert site.rows(change) == [("A", -2)]
    site.write("inbox/2.csv", "person_id,occasion,phq9\nB,pre,20\nB,post,5\nB,month_6,18\n")
    site.ok("refresh")
    assert site.was_incremental and site.rows(change) == [("A", None), ("B", -15)]
    site.add_settings("effects: {headline: last}")
    site.ok("refresh")
    assert site.rows(change) == [("A", -2), ("B", -2)]


def test_an_incremental_build_of_reviews_equals_a_full_build(cohort, tmp_path):
    site = cohort.copy(tmp_path / "site")
    site.write("inbox/more.csv", "person_id,date,days_of_use_opiates\ndue,2025-12-20,0\n")
    site.ok("refresh")
    incremental = site.marts()
    assert site.was_incremental and ("due", "done") in site.rows(
        "select person_id, status from reviews"
    )
    site.ok("refresh", "--full")
    assert_same_marts(incremental, site.marts())
