"""Tests reading what files say about episodes."""

from datetime import date, timedelta

import polars as pl
import pytest
from support.reading import read, workbook, written

from outcomes.errors import UserError
from outcomes.ingest.identifiers import clash_among


def stated(path, *fields, **settings):
    return read(path, **settings).tables["episodes"].select(*fields).rows()


def test_one_column_settles_the_order_of_dates_for_all_and_words_for_no_end_are_blank(tmp_path):
    text = "person_id,Referral Date,End Date\na,03/01/2024,25/04/2024\nb,04/02/2024,Ongoing\n"
    assert stated(
        written(tmp_path, text + "c,05/03/2024,31/12/9999"), "referral_date", "end_date"
    ) == [
        (date(2024, 1, 3), date(2024, 4, 25)),
        (date(2024, 2, 4), None),
        (date(2024, 3, 5), None),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "person_id,StartDate,EndDate,phq9\na,2024-01-01,2024-01-01,3",
        "person_id,date,end_date,phq9\na,2024-01-01,2024-01-01,3",
        "person_id,occasion,end_date,phq9\na,1,2024-01-01,3\na,2,2024-02-01,3",
    ],
)
def test_when_a_form_was_finished_is_no_end_of_treatment_unless_the_settings_say_so(tmp_path, text):
    path = written(tmp_path, text)
    assert stated(path, "end_date") == []
    assert stated(path, "end_date", columns={"end_date": "end_date"})[0] == (date(2024, 1, 1),)


def test_the_users_own_meaning_of_a_column_outranks_ours(tmp_path):
    path = written(
        tmp_path, "person_id,end_date,sessions,problem,clinician,phq9\na,2024-01-01,2,x,Al,3"
    )
    columns = {"date": "end_date", "occasion": "sessions", "clinician": None}
    assert stated(
        path,
        "end_date",
        "sessions",
        "problem",
        "clinician",
        columns=columns,
        attributes=["problem"],
    ) == [(None, None, "x", None)]


def test_a_faulty_cell_beside_answers_costs_no_assessment(tmp_path):
    text = "person_id,date,referral_date,end_date,sessions,phq9\n"
    text += "a,2024-02-01,2024-01-01,soon,many,3\nb,2024-02-01,2024-01-01,,9,4\n"
    contents = read(written(tmp_path, text), missing_codes=[9])
    assert len(contents.tables["assessments"]) == 2
    assert contents.tables["episodes"].select("unread", "sessions").rows() == [
        ("'soon' in end_date is not a date", None),
        (None, 9),
    ]
    assert "1 are no count of sessions and were left blank, first at line 2" in str(contents.notes)


def test_a_file_whose_scores_went_unnoticed_is_not_taken_for_referrals(tmp_path):
    path = written(tmp_path, "person_id,date,referral_date,Mood\na,2024-02-01,2024-01-01,3")
    with pytest.raises(UserError, match="nothing is a known item"):
        read(path)


def test_a_workbook_may_hold_referrals_beside_answers(tmp_path):
    path = workbook(
        tmp_path / "both.xlsx",
        Scores=[["person_id", "date", "phq9"], ["a", date(2024, 2, 1), 3]],
        Referrals=[
            ["person_id", "service", "referral_date"],
            ["a", "North", date(2024, 1, 1)],
            ["a", "South", date(2025, 1, 1)],
        ],
    )
    assert stated(path, "service", "visit") == [("North", 1), ("South", 2)]


@pytest.mark.parametrize(("delay", "is_clash"), [(14, False), (400, True), (0, True)])
def test_a_triage_team_that_hands_everyone_on_is_no_clash_of_identifiers(delay, is_clash):
    rows = [
        (str(k), service, date(2024, 1, 1) + timedelta(5 * k + later))
        for k in range(60)
        for service, later in (("Triage", 0), ("Therapy", delay))
    ]
    nothing = pl.lit(None, pl.String)
    visits = pl.DataFrame(rows, ["person_id", "service", "date"], orient="row")
    visits = visits.with_columns(episode=nothing, occasion=nothing, is_new=True)
    assert (clash_among(visits) is not None) == is_clash


def test_a_column_of_ends_that_is_not_read_gets_a_note(tmp_path):
    path = written(tmp_path, "person_id,referral_date,Date Closed\na,2024-01-01,2024-03-01")
    assert "'Date Closed' was not stored. If it is the end_date" in str(read(path).notes)
