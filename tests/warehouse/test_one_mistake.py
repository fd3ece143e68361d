"""One mistake in a made-up file changes the figures of its own person at most."""

from datetime import date, timedelta

import polars as pl
import pytest
from support.documents import words

LAST_DAY = date(2025, 6, 30)


def sixty_people():
    """Thirty recovered and left in the spring. Thirty are half way, and five of those at risk."""
    rows = []
    for k in range(30):
        left, seen = date(2025, 3, 1) + timedelta(k), LAST_DAY - timedelta(k)
        rows += [(f"left{k}", left - timedelta(42), 20, 0), (f"left{k}", left, 4, 0)]
        rows += [(f"open{k}", seen - timedelta(14), 20, 0), (f"open{k}", seen, 18, int(k < 5))]
    return pl.DataFrame(rows, ["person_id", "date", "phq9", "phq9_9"], orient="row")


def test_stray_dates_set_neither_the_clock_nor_the_span_and_are_reported(site):
    site.add_settings("episodes: {lapse_days: 45}")
    site.write("inbox/a.csv", sixty_people())
    strays = "person_id,date,phq9\nlate,2025-06-01,20\nlate,2026-06-20,4\nlater,2026-09-01,20\n"
    site.write("inbox/b.csv", strays + "early,2015-02-03,20\n")
    site.ok("refresh")
    assert site.rows(
        "select as_of, count(*), count_if(alert = 'risk') from caseload "
        "where person_id like 'open%' group by 1"
    ) == [(LAST_DAY, 30, 5)]
    assert site.rows(
        "select n_cases, recovery_rate from service_outcomes where period = 'all'"
    ) == [(30, 1)]
    assert site.rows("select distinct year from dim_calendar") == [(2025,)]
    assert site.rows("select distinct month from service_trends") == [(date(2025, 3, 1),)]
    assert site.rows("select n, example from data_quality where issue = 'stray_dates'") == [
        (3, "person early on 2015-02-03")
    ]
    site.ok("report")
    assert "in March 2025" in words((site.root / "report.html").read_text())
    # When more than a few people are seen after a silence, time has really passed.
    resumed = "".join(f"new{k},2026-06-21,20\n" for k in range(12))
    site.write("inbox/c.csv", "person_id,date,phq9\n" + resumed)
    site.ok("refresh")
    assert site.was_incremental and site.value("select max(as_of) from caseload") == date(
        2026, 6, 21
    )
    assert site.value("select count(*) from caseload where person_id like 'open%'") == 0


REFERRALS = """\
person_id,episode,referral_date,end_date
named,2,2024-01-01,2024-04-01
named,,2025-01-01,
on_forms,,2024-01-01,2024-04-01
on_forms,,2025-01-01,
later_only,,2025-01-01,
lettered,A,2024-01-01,2024-04-01
lettered,,2025-01-01,
"""


@pytest.mark.reads("person_change")
def test_a_referral_with_no_name_never_takes_the_number_of_a_named_episode(site):
    site.write("inbox/referrals.csv", REFERRALS)
    names = {"named": "", "on_forms": "2", "later_only": "1", "lettered": ""}
    forms = [
        f"{person},{name},2024-01-10,20\n{person},{name},2024-03-10,4\n{person},,2025-01-10,22\n"
        for person, name in names.items()
    ]
    site.write("inbox/forms.csv", "person_id,episode,date,phq9\n" + "".join(forms))
    site.ok("refresh")
    assert site.rows(
        "select person_id, list(episode order by baseline_date), "
        "list(recovered order by baseline_date) from person_change group by 1 order by 1"
    ) == [
        ("later_only", ["1", "2"], [True, None]),
        ("lettered", ["A", "2"], [True, None]),
        ("named", ["2", "3"], [True, None]),
        ("on_forms", ["2", "3"], [True, None]),
    ]


@pytest.mark.parametrize(("as_of", "is_provisional"), [("2025-05-15", True), ("2025-05-16", False)])
@pytest.mark.reads("caseload", "service_trends")
def test_a_month_is_provisional_until_its_last_client_can_lapse(site, as_of, is_provisional):
    site.add_settings(f"episodes: {{lapse_days: 45, as_of: {as_of}}}")
    site.write("inbox/a.csv", "person_id,date,phq9\na,2025-03-01,9\nb,2025-03-31,9\n")
    site.ok("refresh")
    assert site.rows("select distinct is_provisional from service_trends") == [(is_provisional,)]
    assert site.value("select count(*) from caseload") == is_provisional
