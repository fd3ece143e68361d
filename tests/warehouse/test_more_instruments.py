"""Multipliers, tables, directions and cutoffs by attribute, through to the marts."""

import polars as pl
import pytest

from outcomes.errors import UserError
from outcomes.instruments import parse_instrument

FILES = {
    "drink": """person_id,sex,occasion,auditc
woman,Female,pre,5
woman,Female,post,3
man,M,pre,5
man,M,post,3
unknown,2,pre,3
""",
    "totals": "person_id,occasion,swemwbs,who5,dass21,bam_protective,bam_risk\n"
    "a,pre,20,11,60,8,8\na,post,21.54,13,50,20,20\nb,pre,35,9,,,\nc,pre,,22,,,\nd,pre,,14,,,\n",
    "promis": "person_id,occasion,phq9,gad7\nnone,pre,0,0\nten,pre,10,10\n",
    # The third answer is stored as it scores, so it rises with the others.
    "dast": "person_id,"
    + ",".join(f"dast10_{k}" for k in range(1, 11))
    + "".join(f"\nd{n}," + ",".join(str(int(k < n % 11)) for k in range(10)) for n in range(22)),
    "items": "person_id,occasion,phq1,phq2,phq9_total\nitems,pre,1,2,3\n",
}


def build(site):
    site.ok("init")
    site.add_settings(
        "occasions: [pre, post]\nattributes: [sex]\n"
        "calibration: {parameters: {phq9.total: published, gad7.total: published}}"
    )
    for name, text in FILES.items():
        site.write(f"inbox/{name}.csv", text)
    site.ok("refresh")


@pytest.fixture(scope="module")
def more(shared):
    return shared("more_instruments", build)


def test_a_cutoff_by_sex_and_a_warning_where_sex_is_unknown(more):
    assert more.rows(
        "select person_id, was_case, recovered from person_change where instrument = "
        "'auditc' order by 1"
    ) == [("man", True, True), ("unknown", False, None), ("woman", True, False)]
    assert more.rows("select n, n_of from data_quality where issue like 'cutoff%'") == [(1, 3)]


def test_a_dast_whose_third_item_was_reversed_already_is_noticed(more):
    found = more.rows("select item from data_quality where issue = 'negative_item_correlation'")
    assert found == [("dast10_3",)]


def test_a_supplied_raw_score_goes_through_the_table_and_a_metric_one_stands(more):
    assert more.rows("select score from scores where instrument = 'swemwbs' order by 1") == [
        (18.59,),
        (21.54,),
        (35,),
    ]


def test_totals_that_were_not_multiplied_are_noticed(more):
    assert more.rows(
        "select instrument, example from data_quality where issue = 'totals_not_multiplied'"
    ) == [("who5", "total never passes 22 of 100")]


def test_scales_of_one_instrument_run_in_opposite_directions(more):
    assert more.rows(
        "select scale, was_case, is_case from person_change where instrument = 'bam' order by 1"
    ) == [("protective", True, False), ("risk", False, True)]
    assert more.rows(
        "select scale, n_recovered from service_outcomes where instrument = 'bam' order by 1"
    ) == [("protective", 1), ("risk", 0)]


def test_a_bare_name_is_no_total_where_there_is_none_or_where_it_numbers_an_item(more):
    assert more.value("select count(*) from scores where instrument in ('dass21', 'phq2')") == 0


@pytest.mark.reads("scores")
def test_one_client_has_the_published_promis_t_scores(more):
    found = more.frame(
        "select t_score from scores where person_id in ('none', 'ten') order by instrument, score"
    )
    assert found["t_score"].to_list() == pytest.approx([38.5, 62.3, 37.4, 59.9], abs=0.1)


@pytest.mark.parametrize(
    ("columns", "wanted"),
    [
        ({"PHQ": [4, 12, 20], "who": [1, 2, 3], "core": [8, 9, 10]}, ["phq9.total"]),
        ({"CORE-10 score": [4, 12, 20], "PHQ-15": [1, 9, 29]}, ["core10.total", "phq15.total"]),
        ({"DASS stress": [4, 12, 20], "DASS total": [8, 30, 40]}, ["dass21.stress"]),
        ({"gad1": [0, 1, 3], "gad2": [1, 1, 2]}, ["gad2.total"]),
    ],
)
@pytest.mark.reads("scores", "data_quality")
def test_start_tells_the_forms_of_a_family_apart(site, columns, wanted):
    path = site.write(
        "a.csv", pl.DataFrame({"id": ["a", "b", "c"], "date": "2025-01-20"} | columns)
    )
    site.ok("start", path, "--yes")
    names = site.frame("select distinct instrument || '.' || scale as name from scores order by 1")
    assert names["name"].to_list() == wanted


@pytest.mark.reads("episodes", "data_quality")
def test_start_keeps_a_clinicians_code_and_says_when_rows_repeat(site):
    rows = "Client,Date,Counsellor Code,PHQ-9\na,2025-01-13,RC3,12\n" + "b,2025-01-14,CC1,9\n" * 2
    rows += "a,2025-01-23,RC3,11\n"
    assert "1 of the rows repeat" in site.ok("start", site.write("a.csv", rows), "--yes")
    assert site.rows("select clinician from episodes order by 1") == [("CC1",), ("RC3",)]


@pytest.mark.parametrize(
    ("scale", "message"),
    [
        ({"table": {0: 0, 1: 5}}, "from 0 to 2"),
        ({"table": {0: 5, 2: 1}}, "rising"),
        ({"cutoff_by": {"sex": {"f": 1}}}, "for everyone else"),
        ({"cutoff": 1, "cutoff_by": {"sex": {"f": 3}}}, "out of reach"),
        ({"unless": "total"}, "unknown criteria scale"),
    ],
)
def test_a_faulty_scale_is_refused(scale, message):
    keys = {"id": "a", "higher_is": "worse", "items": 2, "responses": [0, 1]}
    with pytest.raises(UserError, match=message):
        parse_instrument(keys | {"scales": {"total": scale}}, "a.yml")
