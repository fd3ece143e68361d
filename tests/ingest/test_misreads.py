"""Tests files that look as if they could be read one way, and mean another."""

import json
from datetime import date, datetime
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest
import xlsxwriter
from support.reading import answers, read, workbook, written

from outcomes.errors import UserError


def column(tmp_path, header, *cells, rest=("person_id", "{}")):
    rows = "".join(f'{rest[1].format(n)},"{cell}"\n' for n, cell in enumerate(cells))
    return written(tmp_path, f"{rest[0]},{header}\n{rows}")


def dated(tmp_path, *cells):
    return column(tmp_path, "date", *cells, rest=("person_id,q_1", "{},1"))


@pytest.mark.parametrize(
    ("ids", "expected"),
    [
        (["4411.0", "4412.0", "", "nan"], ["4411", "4412"]),
        (["007.0", "8", "A1"], ["007", "8", "A1"]),
        (["1.0", "1.1"], ["1.0", "1.1"]),
        (["1.23457E+11", "5"], ["5"]),
    ],
)
def test_identifiers_that_a_tool_made_decimal(tmp_path, ids, expected):
    path = column(tmp_path, "person_id", *ids, rest=("q_1", "1"))
    assert [person for person, _ in answers(path)] == expected


def test_the_zero_of_a_sas_converter_is_zero(tmp_path):
    path = written(tmp_path, "person_id,occasion,q_1\na,5.4e-79,5.397605346934028e-79\n")
    assert answers(path, "occasion") == [("a", "0", [0])]


@pytest.mark.parametrize(
    "cell",
    [
        "2025/03/18 11:50:40 PM GMT+5:30",
        "2025-03-18 23:50:40 EST",
        "2025-03-18T23:50:40.123+05:30[Asia/Kolkata]",
        "18/03/2025 23:50 (UTC-08:00)",
        "Tue Mar 18 23:50:40 PDT 2025",
        "Tue Mar 18 2025 23:50:40 GMT+0100 (Central European Time)",
        "March 18, 2025 at 11:50\u202fPM",
        "18MAR2025:23:50:40",
    ],
)
def test_a_timestamp_gives_its_local_day(tmp_path, cell):
    assert answers(dated(tmp_path, cell), "date")[0][1] == date(2025, 3, 18)


def test_a_placeholder_is_no_date_and_has_no_say_in_the_order(tmp_path):
    cells = ["1900-01-01", "12/31/9999", "1970-01-01", "UNK", "[not completed]", "0000-00-00", "0"]
    path = dated(tmp_path, "13/01/2025", *cells)
    found = [row[1:3] for row in answers(path, "date", "occasion")]
    assert found == [(date(2025, 1, 13), None)] + [(None, "(blank)")] * len(cells)
    assert "column 'date': 7 with a placeholder and so no date, first at line 3" in read(path).notes
    assert answers(dated(tmp_path, "1970-01-01", "1970-02-14"), "date")[0][1] == date(1970, 1, 1)


@pytest.mark.parametrize(
    ("write", "shown_as", "value"),
    [
        (pyreadstat.write_dta, "%tdDD/NN/CCYY", 23747),
        (pyreadstat.write_dta, "%-tdMon_dd,_CCYY", 23747),
        (pyreadstat.write_dta, "%dD_m_Y", 23747),
        (pyreadstat.write_dta, "%9.0g", 23747),
        (pyreadstat.write_dta, "%tcDDmonCCYY_HH:MM", (23747 + 0.9) * 86_400_000),
        (pyreadstat.write_xport, "DDMMYYS10.", 23747),
        (pyreadstat.write_xport, "E8601DT19.", (23747 + 0.9) * 86_400),
        (pyreadstat.write_sav, "EDATE8", (date(2025, 1, 6) - date(1582, 10, 14)).days * 86_400),
    ],
)
def test_a_date_whatever_its_display_format(tmp_path, write, shown_as, value):
    """6 January 2025 is 23,747 days from the start of 1960."""
    table = pd.DataFrame({"id": ["a"], "date": [float(value)], "q_1": [2.0]})
    write(table, str(tmp_path / "a"), variable_format={"date": shown_as})
    assert answers(tmp_path / "a", "date", columns={"person_id": "id"}) == [
        ("a", date(2025, 1, 6), [2])
    ]


def test_a_sas_data_file():
    """The file was written by ReadStat from two made-up rows, with its dates as counts of days."""
    assert answers(Path(__file__).with_name("two_rows.sas7bdat"), "date") == [
        ("a", date(2025, 1, 6), [0, 2]),
        ("b", date(2025, 3, 3), [1, None]),
    ]


def test_one_code_without_a_label_leaves_the_others_theirs(tmp_path):
    table = pd.DataFrame(
        {
            "person_id": list("abc"),
            "service": [1, 2, 3],
            "sex": [1, 2, 3],
            "age": [30, 41, 52],
            "q_1": 1,
        }
    )
    labels = {"service": {1: "North", 2: "South"}, "sex": {1: "F", 2: "M"}, "age": {99: "Refused"}}
    pyreadstat.write_sav(table, str(tmp_path / "a"), variable_value_labels=labels)
    contents = read(tmp_path / "a", attributes=["sex", "age"])
    assert contents.tables["visits"]["service"].to_list() == ["North", "South", "3"]
    assert contents.tables["attributes"]["content"].to_list() == ["F", "M", "3", "30", "41", "52"]
    assert "column 'service': 1 of its codes have no label" in contents.notes


@pytest.mark.parametrize(
    "statuses", [["Survey Preview", "Spam", "Survey Test", "IP Address"], [1, 8, 17, 0]]
)
def test_qualtrics_previews_tests_and_spam_are_set_aside(tmp_path, statuses):
    rows = "".join(f"2025-01-06,{status},R_{n},{n},1\n" for n, status in enumerate(statuses))
    path = written(tmp_path, f"RecordedDate,Status,ResponseId,person_id,q_1\n{rows}")
    assert answers(path) == [("3", [1])] and len(read(path).tables["rejected"]) == 3
    assert len(answers(written(tmp_path, f"day,Status,ref,person_id,q_1\n{rows}"))) == 4


def test_formulas_need_a_saved_result_if_their_column_is_read(tmp_path):
    def book(header, result):
        with xlsxwriter.Workbook(tmp_path / "a.xlsx") as made:
            sheet = made.add_worksheet()
            sheet.write_row(0, 1, ["person_id", "q_1", header])
            sheet.write_row(1, 1, ["a", 1])
            sheet.write_formula(1, 3, "=C2+1", value=result)
        return tmp_path / "a.xlsx"

    for unsaved in (0, ""):
        with pytest.raises(UserError, match="line 2, column 'q_2'.*no saved result. Open .* Excel"):
            read(book("q_2", unsaved))
    assert answers(book("q_2", 2)) == [("a", [1, 2])]
    assert answers(book("other", 0)) == [("a", [1])]
    assert read(book("q_total", 0)).tables["supplied"].is_empty()


def test_a_merged_cell_stands_for_all_its_rows(tmp_path):
    rows = [["person_id", "service", "date", "q_1"], ["a", "North", datetime(2025, 1, 6), 2]]
    rows += [["", "", datetime(2025, 3, 3), 1], ["b", "", datetime(2025, 1, 6), 0]]
    path = workbook(tmp_path / "a.xlsx", ["B2:B3", "C2:C4"], Sheet=rows)
    assert answers(path) == [("a", [2]), ("a", [1]), ("b", [0])]
    assert set(read(path).tables["visits"]["service"]) == {"North"}


def test_hidden_rows_and_sheets_are_read_with_a_note(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        for name in ("Shown", "Old"):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["person_id", "q_1"])
            sheet.write_row(1, 0, [name, 1])
        book.worksheets()[0].set_row(1, options={"hidden": True})
        sheet.hide()
    notes = " ".join(read(tmp_path / "a.xlsx").notes)
    assert "'Shown' has hidden rows (1)" in notes and "'Old' is hidden" in notes
    assert len(answers(tmp_path / "a.xlsx")) == 2


def test_responses_stored_as_choice_numbers_are_refused_with_the_setting_to_add(tmp_path):
    rows = "".join(f"{n},0,0\n" for n in range(200))
    path = written(tmp_path, f"person_id,audit_9,audit_10\na,2,1\n{rows}")
    with pytest.raises(UserError, match="position.*`codes_start_at: {audit_9: 0, audit_10: 0}`"):
        read(path)
    assert answers(path, codes_start_at={"audit_9": 0, "audit_10": 0})[0] == ("a", [4, 2])
    one_invalid = read(written(tmp_path, f"person_id,audit_9,audit_10\na,4,1\n{rows}"))
    assert any("1 invalid" in note for note in one_invalid.notes)


@pytest.mark.parametrize(
    ("item", "cells", "expected"),
    [
        (
            "phq9_1",
            ["Over half the days", "several-days", "NOT_AT_ALL", "Nearly everyday."],
            [2, 1, 0, 3],
        ),
        ("phq9_1", ["More than half of the days", "1 - Not at all", "Rarely"], [2, 0, None]),
        (
            "audit_1",
            ["2-4 times per month", "Two to three times a week", "4+ times a week"],
            [2, 3, 4],
        ),
        ("audit_2", ["1 or 2", "7, 8, or 9", "10+"], [0, 3, 4]),
        (
            "audit_9",
            ["No", "Yes, but not in the past year", "Yes, during the last year (4)"],
            [0, 2, 4],
        ),
        ("barc10_1", ["Somewhat agree", "6 - Totally"], [4, 6]),
        ("ipf_1", ["Never", "3", "Always"], [0, 3, 6]),
        ("caps4_i_1", ["None", "Severe"], [0, 3]),
    ],
)
def test_ordinary_spellings_of_labels(tmp_path, item, cells, expected):
    assert [given[0] for _, given in answers(column(tmp_path, item, *cells))] == expected


def test_a_row_of_descriptions_is_no_person_and_a_person_is_no_row_of_descriptions(tmp_path):
    rest = "a,01/13/2025,2,1\n"
    contents = read(written(tmp_path, f"person_id,date,q_1,q_2\nWho,When,First,Second\n{rest}"))
    assert contents.n_rows == 1 and contents.tables["rejected"].is_empty()
    assert "line 2 describes the columns, and is no person" in contents.notes
    for first in ("b,UNK,refused,refused", "b,,Sometimes,Not at all", "b,01/13/2025,x,y"):
        assert read(written(tmp_path, f"person_id,date,q_1,q_2\n{first}\n{rest}")).n_rows == 2


def test_a_header_with_no_rows_yet_is_an_empty_load(tmp_path):
    for header in ("person_id,date,q_1,bdi", "person_id,item,response", "person_id,bdi_pre"):
        contents = read(written(tmp_path, f"{header}\n"), occasions=["pre"])
        assert contents.n_rows == 0 and contents.notes == ["it has a header and no rows yet"]


def response(name, subject, status="completed", answer=1, **more):
    return {
        "resourceType": "QuestionnaireResponse",
        "id": name,
        "status": status,
        "subject": subject if isinstance(subject, dict) else {"reference": subject},
        "authored": f"2025-01-0{answer + 1}",
        "item": [{"linkId": "q_1", "answer": [{"valueInteger": answer}]}],
    } | more


def bundle(tmp_path, *resources, **more):
    entries = [{"resource": each} for each in resources]
    return written(tmp_path, json.dumps({"resourceType": "Bundle", "entry": entries} | more))


def test_fhir_drafts_and_replaced_versions_are_set_aside(tmp_path):
    path = bundle(
        tmp_path,
        response("1", "Patient/a", "in-progress", 2),
        response("2", "Patient/a", "stopped", 2),
        response("3", "Patient/b", "amended", 0),
        response("3", "Patient/a", "completed", 1),
    )
    assert answers(path) == [("b", [0])] and len(read(path).tables["rejected"]) == 3


def test_a_contained_patient_is_known_by_their_identifier_or_not_at_all(tmp_path):
    def held(name, **keys):
        return response(name, "#p", contained=[{"resourceType": "Patient", "id": "p"} | keys])

    known = [held(name, identifier=[{"value": name}]) for name in "ab"]
    path = bundle(tmp_path, *known, held("c"))
    assert answers(path) == [("a", [1]), ("b", [1])]
    assert read(path).tables["rejected"]["reason"].to_list() == ["no person_id"]


def test_a_bundle_with_a_next_page_says_so(tmp_path):
    links = [{"relation": "next", "url": "page-2"}]
    assert any(
        "next page" in n for n in read(bundle(tmp_path, response("1", "a"), link=links)).notes
    )


def test_an_accent_stored_apart_from_its_letter_makes_no_second_person(tmp_path):
    path = written(tmp_path, "person_id,occasion,q_1\nZo\u00e9,1,2\nZoe\u0301,2,1\n")
    assert [row[0] for row in answers(path)] == ["Zo\u00e9"] * 2
