"""No odd record makes an episode a success. Each result is worked out by hand."""

from datetime import date

import pytest
from support.site import assert_same_marts


def verdicts(site, person, indicator):
    return [
        reason
        for (reason,) in site.rows(
            "select reason_code from indicator_episodes "
            f"where person_id = '{person}' and indicator = '{indicator}' order by episode"
        )
    ]


def issues(site):
    return dict(site.rows("select issue, sum(n)::int from data_quality group by 1"))


@pytest.mark.parametrize(
    ("person", "state", "ending", "ended_on", "retained"),
    [
        ("unassessed", "lapsed", "dropped_out", date(2024, 2, 12), "left_sooner"),
        ("waiting", "open", None, None, "not_started"),
        ("fresh", "open", None, None, "too_soon"),
        ("quiet", "lapsed", "dropped_out", date(2024, 4, 2), "left_sooner"),
        ("undated_death", "ended", "died", date(2025, 6, 2), "stayed"),
        ("undated_exit", "ended", "other", date(2024, 2, 5), "left_sooner"),
        ("placeholder", "open", None, None, "too_soon"),
        ("own_word", "open", None, None, "too_soon"),
    ],
)
def test_an_episode_with_no_end_date(odd, person, state, ending, ended_on, retained):
    assert odd.rows(
        "select state, ending, ended_on from episodes "
        f"where person_id = '{person}' and episode = '1'"
    ) == [(state, ending, ended_on)]
    assert verdicts(odd, person, "retained")[0] == retained


def test_an_undated_end_is_reported_and_leaves_the_next_episode_its_scores(odd):
    assert issues(odd)["episode_end_date_missing"] == 3
    assert odd.rows(
        "select change, is_counted from person_change where person_id = 'undated_exit' "
        "order by episode"
    ) == [(-2, True), (-15, True)]


def test_every_mart_ends_an_episode_on_the_same_day(odd):
    both = odd.rows(
        "select e.ended_on, e.quarter, c.ended_on as day, c.quarter as q from episodes as e "
        "join person_change as c using (episode_id) where e.ended_on is not null"
    )
    assert (date(2024, 4, 2), "2024-Q2") * 2 in both and all(row[:2] == row[2:] for row in both)


def test_someone_who_has_just_started_is_not_overdue_for_the_wait_before(odd):
    assert odd.rows(
        "select person_id, reason from caseload where is_overdue and not is_at_risk order by 1"
    ) == [
        ("own_word", "Not assessed since starting, 28 days ago."),
        ("placeholder", "Not assessed since starting, 28 days ago."),
    ]


@pytest.mark.parametrize(
    ("person", "verdict"),
    [
        ("same_day", "returned"),
        ("overlap", "returned"),
        ("beside", "stayed_away"),
        ("side_lapse", "stayed_away"),
    ],
)
def test_a_return_may_begin_on_or_before_the_recorded_end(odd, person, verdict):
    assert verdicts(odd, person, "no_return")[0] == verdict


def test_a_referral_entered_twice_counts_once_and_is_reported(odd):
    for person, change in (("twice", -13), ("left_open", -10)):
        assert verdicts(odd, person, "completed") == ["ended_so"]
        assert verdicts(odd, person, "no_return") == ["stayed_away"]
        assert odd.rows(
            f"select change, is_counted from person_change where person_id = '{person}'"
        ) == [(change, True)]
    assert issues(odd)["episode_entered_twice"] == 2
    assert verdicts(odd, "phases", "completed") == ["ended_otherwise", "ended_so"]


def test_a_score_after_a_death_is_in_no_outcome_and_is_reported(odd):
    assert verdicts(odd, "ghost", "opiate_abstinence") == ["no_score"]
    assert odd.rows(
        "select example from data_quality "
        "where issue = 'assessed_after_death' and instrument = 'days_of_use'"
    ) == [("person ghost at 2024-07-08",)]
    assert "after the person's recorded death" in " ".join(odd.ok("explain", "ghost").split())


def test_a_death_ends_the_persons_other_episodes_unless_one_begins_after_it(odd):
    assert odd.rows(
        "select person_id, ending, ended_on, status, has_died from episodes "
        "where person_id in ('dead', 'late_news', 'mistaken', 'outlived') and episode = '2' "
        "order by 1"
    ) == [
        ("dead", "died", date(2025, 6, 16), "ended_by_death", True),
        ("late_news", "completed", date(2024, 4, 8), "ok", True),
        ("mistaken", None, None, "begins_after_death", False),
        ("outlived", "died", date(2024, 2, 5), "ended_by_death", True),
    ]
    assert odd.rows("select distinct status, has_died from reviews where person_id = 'dead'") == [
        ("due", True)
    ]


def test_an_initiative_finds_its_services_in_any_alphabet(odd):
    assert "initiative_service_unknown" not in issues(odd)


@pytest.mark.slow
def test_time_alone_makes_someone_who_was_never_assessed_lapse(site, tmp_path):
    site.add_settings("episodes: {lapse_days: 45}")
    site.write("inbox/a.csv", "person_id,treatment_start\nunseen,2025-01-06\nseen,2025-01-06\n")
    site.write("inbox/b.csv", "person_id,date,phq9\nseen,2025-01-27,9\n")
    site.ok("refresh")
    site.write("inbox/c.csv", "person_id,date,phq9\nseen,2025-02-24,7\n")
    site.ok("refresh")
    assert site.was_incremental
    assert site.value("select state from episodes where person_id = 'unseen'") == "lapsed"
    whole = site.copy(tmp_path / "whole")
    whole.ok("refresh", "--full")
    assert_same_marts(site.marts(), whole.marts())
