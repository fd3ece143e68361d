"""Files that disagree on how they place an assessment. One refresh covers every case."""

import json

import polars as pl
import pytest
from support.workspaces import GAD7, spread


def ratings(prefix, second, n_present):
    values = [2 * (n < n_present) for n in range(17)]
    return {
        f"{prefix}_{kind}_{n + 1}": value
        for kind in ("f", second)
        for n, value in enumerate(values)
    }


def resource(status, day, answer):
    items = [{"linkId": f"gad7_{n}", "answer": [{"valueInteger": answer}]} for n in range(1, 8)]
    keys = {
        "id": "r1",
        "status": status,
        "subject": {"reference": "Patient/amended"},
        "authored": day,
    }
    return json.dumps({"resourceType": "QuestionnaireResponse", "item": items} | keys)


def build(site):
    site.ok("init")
    site.add_settings("occasions: [pre, last]\ncalibration: {parameters: {ptsd: published}}")

    def file(name, header, *rows):
        lines = [f"{row},{spread(total, 7)}" for row, total in rows]
        site.write(f"inbox/{name}.csv", "\n".join([f"{header},{GAD7}", *lines]))

    waves = [
        (f"{who},Home,{wave}", n)
        for who in ("blank", "unmapped", "moved")
        for wave, n in (("pre", 21), ("last", 12))
    ]
    file(
        "1",
        "person_id,service,occasion",
        *waves,
        ("spelt,Home,pre", 1),
        ("spelt,Home,PRE_arm_1", 2),
        ("other,HOME,pre", 3),
    )
    file(
        "2",
        "person_id,date",
        ("dated,2025-01-01", 21),
        ("dated,2025-02-01", 0),
        ("old,1925-01-01", 1),
        ("old,2025-01-01", 1),
    )
    file("3", "person_id,occasion", ("blank,", 0))
    file("4", "person_id,timepoint", ("unmapped,last", 0))
    file("5", "person_id,date", ("dated,", 7))
    file("6", "person_id,service,date", ("moved,Away,2025-06-01", 5))
    site.write("inbox/7.json", resource("completed", "2025-03-01", 3))
    site.write("inbox/8.json", resource("amended", "2025-03-04", 1))
    months = [
        {"person_id": f"linked{who}", "date": f"2025-0{month}-01"}
        | ratings("mpss", "s", 15 - 3 * month + (who * month + who**2) % 3)
        | (ratings("caps4", "i", 15 - 2 * month) if month in (1, 5) else {})
        for who in range(6)
        for month in range(1, 6)
    ]
    site.write("inbox/9.csv", pl.DataFrame(months))
    site.ok("refresh")


@pytest.fixture(scope="module")
def mixed(shared):
    return shared("mixed", build)


def test_a_row_that_cannot_be_placed_never_takes_the_place_of_one_that_can(mixed):
    assert mixed.rows(
        "select person_id, service, baseline_score, last_score from person_change "
        "where person_id in ('blank', 'unmapped', 'dated', 'moved') order by 1"
    ) == [
        ("blank", "Home", 21, 12),
        ("dated", None, 21, 0),
        ("moved", "Home", 21, 12),
        ("unmapped", "Home", 21, 12),
    ]
    assert "every row is baseline" in mixed.value("select notes from loads where file = '4.csv'")
    assert dict(
        mixed.rows("select issue, n from data_quality where coalesce(instrument, 'gad7') = 'gad7'")
    ) == {
        "occasion_unknown": 4,
        "date_far_in_the_past": 1,
        "lookalike_names": 1,
        "rejected_rows": 2,
    }


def test_two_spellings_of_one_occasion_still_conflict(mixed):
    assert mixed.rows("select distinct person_id from rejected_rows") == [("spelt",)]


def test_an_amended_response_replaces_itself(mixed):
    assert mixed.rows("select score from scores where person_id = 'amended'") == [(7,)]


def test_a_link_compares_its_first_sitting_with_its_last(mixed):
    change = mixed.value(
        "select avg(theta) filter (month(date) = 5) - avg(theta) filter (month(date) = 1) "
        "from linked_scores where source = 'combined'"
    )
    found = mixed.value(
        "select estimate from effect_sizes where scale = 'combined' and metric = 'theta' "
        "and level = 'overall'"
    )
    assert found == pytest.approx(change)


def test_a_label_called_last_is_not_the_last_by_date(mixed):
    assert mixed.rows(
        "select occasion from effect_sizes where instrument = 'gad7' and level = 'overall' "
        "order by 1"
    ) == [
        ("last",),
        ("last by date",),
    ]
