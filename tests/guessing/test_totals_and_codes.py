"""Tests, on made-up files, that low totals are read as totals and LOINC codes identify rows."""

import pytest
from support.guessing import guessed

from outcomes.errors import UserError

PHQ9 = "Patient Health Questionnaire 9 item (PHQ-9) total score [Reported]"
GAD7 = "Generalized anxiety disorder 7 item (GAD-7) total score [Reported.PHQ]"
PHQ2 = "Patient Health Questionnaire 2 item (PHQ-2) total score [Reported]"
AUDITC = "Total score [AUDIT-C]"
LOW = [0, 3, 1, 2, 2, 0, 1, 3, 1, 0]


def long_file(measures, has_codes=True):
    rows = [["patient", "date", "code", "description", "value"]]
    for code, name in measures:
        rows += [[f"c{k}", "2025-02-17", code, name, str(x)] for k, x in enumerate(LOW)]
    return "\n".join(",".join(row if has_codes else row[:2] + row[3:]) for row in rows)


def wide_file(headers, values=LOW):
    rows = [f"c{k},2025-02-17{f',{x}' * len(headers)}" for k, x in enumerate(values)]
    return "\n".join([",".join(["patient", "date", *headers]), *rows])


def totals_of(*instruments):
    return sorted(f"c{k} 2025-02-17 {name} {x}" for name in instruments for k, x in enumerate(LOW))


def mapped_items(site):
    return "item_columns" in (site.root / "outcomes.yml").read_text().rpartition("Guessed")[2]


@pytest.mark.parametrize(
    ("header", "instrument"),
    [
        (PHQ9, "phq9"),
        (GAD7, "gad7"),
        (PHQ2, "phq2"),
        ("Questionnaire 9 item (PHQ-9) total score", "phq9"),
        ("PHQ 9-item total", "phq9"),
    ],
)
def test_a_header_that_says_total_is_the_total_however_low(site, header, instrument):
    for text in (wide_file([header, AUDITC]), long_file([("", header), ("", AUDITC)], False)):
        site.write("outcomes.yml", "")
        assert guessed(site, text) == totals_of(instrument, "auditc") and not mapped_items(site)


def test_low_totals_on_four_waves_are_no_items(site):
    waves = [f"gad7_total_week_{n}" for n in (0, 2, 4, 7)]
    rows = [f"c{k}{f',{x}' * 4}" for k, x in enumerate(LOW[:4])]
    found = guessed(site, "\n".join([",".join(["patient", *waves]), *rows]))
    assert len(found) == 16 and {each.split()[2] for each in found} == {"gad7"}


def test_mostly_low_scores_under_another_header_are_asked_about(site):
    with pytest.raises(UserError, match="could be a total of the General"):
        guessed(site, wide_file(["phq9", "GAD-7 finding"], [*LOW, 15]))


def test_loinc_codes_outrank_the_names_beside_them(site):
    measures = [("44261-6", "PHQ-9 question 9"), ("70274-6", "Worry"), ("8302-2", "Body height")]
    assert guessed(site, long_file(measures)) == totals_of("phq9", "gad7")


def test_a_code_that_is_not_known_is_read_by_its_name(site):
    measures = [("44261-6", PHQ9), ("99999-1", "PCL-5 total score")]
    assert guessed(site, long_file(measures)) == totals_of("phq9", "pcl5")


def test_rows_with_no_code_are_not_lost(site):
    measures = [("44261-6", PHQ9), ("70274-6", GAD7), ("", "PCL-5 total score")]
    assert guessed(site, long_file(measures)) == totals_of("phq9", "gad7", "pcl5")


@pytest.mark.reads("risk_answers")
def test_the_code_of_the_ninth_item_is_still_that_item(site):
    guessed(site, long_file([("44261-6", PHQ9), ("44260-8", "Last question")]))
    site.ok("load", site.root / "export.csv")
    site.ok("refresh")
    assert site.rows("select count(*), sum(response) from risk_answers") == [(7, sum(LOW))]
