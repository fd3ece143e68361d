"""Tests what a header means: supplied scores, occasions within headers, and whose name wins."""

from datetime import date

import pytest
from support.reading import answers, read, scores, workbook, written

from outcomes.errors import UserError
from outcomes.ingest import Planner, read_file
from outcomes.instruments import builtin_instruments, parse_instrument
from outcomes.settings import Settings

WAVES = {"occasions": ["pre", "post"]}


def test_an_id_alone_or_with_a_scale_is_a_supplied_score(tmp_path):
    path = written(tmp_path, "person_id,BDI,PHQ-9 total,pcl5_arousal,ipf_work\na,30,9,4,37.5\n")
    assert scores(path, "instrument", "scale") == [
        ("a", "bdi", "total", 30),
        ("a", "ipf", "work", 37.5),
        ("a", "pcl5", "arousal", 4),
        ("a", "phq9", "total", 9),
    ]
    assert answers(path) == [("a", None)] * 4


def test_beside_its_items_a_gate_is_no_score(tmp_path):
    path = written(tmp_path, "person_id,ipf_work,ipf_19\na,1,4\n")
    assert answers(path) == [("a", [1, 4])] and scores(path) == []


@pytest.mark.parametrize("pattern", ["phq{}", "phq{}_1", "pre_phq{}"])
def test_the_ninth_of_a_series_is_neither_the_total_nor_the_first_item(tmp_path, pattern):
    headers = ",".join(pattern.format(n) for n in range(1, 10))
    with pytest.raises(UserError, match="nothing is a known item"):
        read(written(tmp_path, f"person_id,{headers}\na{',1' * 9}\n"), **WAVES)


def test_a_missing_code_that_is_a_real_total_stays_one(tmp_path):
    path = written(tmp_path, "person_id,phq9_1,phq9_total\na,9,9\nb,1,99\n")
    assert scores(path, missing_codes=[9, 99]) == [("a", 9)]


def test_totals_out_of_range_refuse_a_file_unless_its_items_are_there(tmp_path):
    rows = "".join(f"{n},1,77\n" for n in range(10))
    path = written(tmp_path, f"person_id,q_1,phq9\n{rows}")
    with pytest.raises(UserError, match="line 2, column 'phq9': '77' is not a score from 0 to 27"):
        read(path)
    assert scores(path, score_columns={"phq9.total": None}) == []
    notes = read(written(tmp_path, f"person_id,phq9_1,phq9\n{rows}")).notes
    assert any("phq9.total: 10 invalid" in note for note in notes)


def test_a_long_file_of_totals(tmp_path):
    path = written(tmp_path, "person_id,measure,value\na,PHQ-9,12\na,BDI,30\nb,Other,1\n")
    assert scores(path, "instrument", columns={"item": "measure", "response": "value"}) == [
        ("a", "bdi", 30),
        ("a", "phq9", 12),
    ]


@pytest.mark.parametrize(
    ("headers", "settings"),
    [
        ("bdi.pre,bdi.post", {}),
        ("PRE BDI total,postbdi", {}),
        ("Beck_pre,post_Beck", {"score_columns": {"bdi.total": "Beck"}}),
        ("b_pre_sum,b_post_sum", {"score_columns": {"bdi.total": "b_{occasion}_sum"}}),
    ],
)
def test_a_header_may_name_its_occasion(tmp_path, headers, settings):
    path = written(tmp_path, f"person_id,{headers}\na,30,10\nb,20,\nc,,\n")
    assert scores(path, "occasion", **WAVES, **settings) == [
        ("a", "post", 10),
        ("a", "pre", 30),
        ("b", "pre", 20),
    ]


def test_an_item_outranks_a_total_on_a_numbered_occasion_and_a_pattern_outranks_both(tmp_path):
    path = written(tmp_path, "person_id,q_1,q_2\na,2,1\n")
    assert answers(path, occasions=[1, 2]) == [("a", [2, 1])]
    assert scores(path, "occasion", score_columns={"q.total": "q_{occasion}"}) == [
        ("a", "1", 2),
        ("a", "2", 1),
    ]


def test_each_wave_has_its_own_date_and_every_row_is_counted_once(tmp_path):
    path = written(
        tmp_path,
        "person_id,date,post_date,q_1,pre_bdi,post_bdi,bdi_later\n"
        "a,2025-01-06,2025-03-03,1,30,10,5\n,2025-01-06,,1,31,11,\nb,2025-01-07,soon,,32,12,\n",
    )
    contents = read(path, **WAVES)
    assert scores(path, "occasion", "date", **WAVES) == [
        ("a", "post", date(2025, 3, 3), 10),
        ("a", "pre", date(2025, 1, 6), 30),
        ("b", "pre", date(2025, 1, 7), 32),
    ]
    assert contents.tables["rejected"].select("line", "answers").rows() == [
        (3, '{"pre q_1": 1, "pre bdi.total": 31, "post bdi.total": 11}'),
        (4, '{"bdi.total": 12}'),
    ]
    assert contents.tables["visits"]["n_rows"].sum() + 2 == contents.n_rows == 3
    assert any(note.startswith("bdi_later: not stored") for note in contents.notes)


def test_a_heading_over_several_columns_names_their_occasion(tmp_path):
    rows = [
        ["person_id", "Pre", "", "Post", ""],
        ["", "q_1", "q_2", "q_1", "q_2"],
        ["a", 2, 1, 0, 1],
    ]
    as_text = written(tmp_path, "\n".join(",".join(map(str, row)) for row in rows))
    merged = workbook(tmp_path / "a.xlsx", ["B1:B2", "C1:D1", "E1:F1"], Sheet=rows)
    for path in (as_text, merged):
        assert answers(path, "occasion", "line", **WAVES) == [
            ("a", "pre", 3, [2, 1]),
            ("a", "post", 3, [0, 1]),
        ]


def test_with_no_identifier_each_row_is_a_person_of_its_own_file(tmp_path):
    path = written(tmp_path, "q_1\n1\n1\n")
    assert answers(path, one_row_per_person=True) == [
        ("answers.csv:2", [1]),
        ("answers.csv:3", [1]),
    ]


def test_a_users_names_outrank_the_builtin_ones(tmp_path):
    keys = {"higher_is": "worse", "responses": [0, 1], "scales": {"total": {}}}
    own = parse_instrument(keys | {"id": "low", "items": ["phq8_1", "audit"]}, "low.yml")
    path = written(tmp_path, "person_id,phq8_1,audit,gad7\na,1,0,yes\n")
    planner = Planner("f", Settings(attributes=["gad7"]), builtin_instruments() | {"low": own})
    tables = read_file(path, planner).tables
    assert tables["assessments"].select("instrument", "responses").rows() == [("low", [1, 0])]
    assert tables["attributes"]["content"].to_list() == ["yes"] and tables["supplied"].is_empty()
