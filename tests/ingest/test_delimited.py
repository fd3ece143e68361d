import csv
import gzip
import io
from datetime import date

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support.reading import answers, read, written

from outcomes.errors import UserError
from outcomes.ingest.readers import records

PLAIN = "person_id,occasion,q_1,q_2,q_3\n007,pre,0,1,2\nZoë,pre,2,,1\n"
EXPECTED = [("007", "pre", [0, 1, 2]), ("Zoë", "pre", [2, None, 1])]
SAVED_AS = {
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": PLAIN.encode("utf-16-be"),
    "Windows-1252": PLAIN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "semicolons and decimal commas": PLAIN.replace(",", ";").replace(";2", ";2,0"),
    "3.0": PLAIN.replace(",1", ",1.0"),
    "a title": "Export, March\nsep=,\n\n" + PLAIN,
    "blank rows": PLAIN.replace("\n", "\n\n,,,,\n"),
    "stray spaces": PLAIN.replace(",", " , "),
    "an index column": ",person_id,occasion,q_1,q_2,q_3\n0,007,pre,0,1,2\n1,Zoë,pre,2,NA,1\n",
    "R's row names": '"person_id","occasion","q_1","q_2","q_3"\n"1","007","pre",0,1,2\n'
    '"2","Zoë","pre",2,NA,1\n',
    "gzip": gzip.compress(PLAIN.encode(), mtime=0),
    "other headers": PLAIN.replace("person_id", "Person ID").replace("q_", "Q.0"),
    "labels": "person_id,occasion,q_1,q_2,q_3\n007,pre,NOT AT ALL,1 - sometimes,très  souvent\n"
    "Zoë,pre,2,N/A,Sometimes\n",
    "long": "person_id,occasion,item,response\n007,pre,Q1,0\n007,pre,Q2,1\nZoë,pre,q_01,2\n"
    "007,pre,Q3,2\nZoë,pre,Q2,.\nZoë,pre,Q3,1\n",
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_the_same_answers_however_they_were_saved(tmp_path, way):
    assert answers(written(tmp_path, SAVED_AS[way]), "occasion") == EXPECTED


def test_rows_that_cannot_be_used_are_set_aside_with_their_lines(tmp_path):
    contents = read(
        written(
            tmp_path,
            'person_id,date,note,q_1\na,2024-01-01,"two\nlines",1\n\n,2024-01-01,,1\n'
            "b,2024-01-01,,1\n"
            "b,2024-01-01,,2\nc,2024-13-45,,1\nd,2024-01-01\ne,2024-01-01,,1\ne,2024-01-01,,1\n",
        )
    )
    rejected = dict(contents.tables["rejected"].select("line", "reason").rows())
    assert list(rejected) == [5, 6, 7, 8, 9]
    assert "no person_id" in rejected[5] and "different answer to q_1" in rejected[6]
    assert "is not a date" in rejected[8] and "has 2 cells" in rejected[9]
    assert contents.tables["assessments"].select("person_id", "line").rows() == [
        ("a", 2),
        ("e", 10),
    ]
    assert contents.tables["visits"]["n_rows"].sum() + len(rejected) == contents.n_rows == 8


def test_only_fields_items_and_listed_attributes_are_kept(tmp_path):
    path = written(
        tmp_path,
        'person_id,name,service,age,sex,q_1\n-99,Secret,NA,-99,f,-99\n1,Secret,,"34,5",NA,1\n',
    )
    tables = read(path, attributes=["age", "sex"], missing_codes=[-99]).tables
    assert tables["visits"].select("person_id", "service").rows() == [("-99", "NA"), ("1", None)]
    assert tables["attributes"].select("attribute", "content").rows() == [
        ("age", "34.5"),
        ("sex", "f"),
    ]
    assert tables["assessments"]["person_id"].to_list() == ["1"]
    assert "Secret" not in str([table.rows() for table in tables.values()])


def test_numbers_are_understood_unless_they_are_ambiguous(tmp_path):
    cells = ["1.234,5", "1\xa0234,5", "1,234.5", "１２３４.５", "1,000", "1.234"]
    rows = "".join(f"{n};{cell};2,000\n" for n, cell in enumerate(cells))
    tables = read(
        written(tmp_path, f"person_id;pay;q_1\n{rows}Total;;12\n"), attributes=["pay"]
    ).tables
    assert tables["attributes"]["content"].to_list() == ["1234.5"] * 4 + ["1,000", "1.234"]
    assert tables["assessments"]["responses"].to_list() == [[2]] * 6
    assert tables["rejected"]["reason"].to_list() == ["a row of totals, not a person"]


def test_a_few_invalid_answers_are_kept_and_many_refuse_the_file(tmp_path):
    rows = "".join(f"{n},{1 + n % 3},{1 + n % 3},{1 + n % 3}\n" for n in range(30))
    path = written(tmp_path, "person_id,q_1,q_2,q_3\n" + rows)
    with pytest.raises(
        UserError,
        match=r"answers.csv, line 4, column 'q_1': '3' is not one of 0, 1, 2.*codes_start_at",
    ):
        read(path)
    assert answers(path, codes_start_at={"q": 1})[2] == ("2", [2, 2, 2])
    table = read(written(tmp_path, "person_id,q_1,q_2\na,7,perhaps\n")).tables["assessments"]
    assert table.select("responses", "unread").rows() == [([7, None], [None, "perhaps"])]


def test_settings_differ_by_file_and_labels_are_never_shifted(tmp_path):
    files = {
        "north*": {
            "already_reversed": ["q"],
            "codes_start_at": {"q": 1},
            "values": {"occasion": "pre"},
        }
    }
    content = "person_id,q_1,q_2,q_3\na,1,2,1\nb,Not at all,2,Not at all\n"
    assert answers(written(tmp_path, content, "North.csv"), "occasion", files=files) == [
        ("a", "pre", [0, 1, 2]),
        ("b", "pre", [0, 1, 0]),
    ]
    assert answers(written(tmp_path, content, "south.csv"), files=files)[0] == ("a", [1, 2, 1])


@pytest.mark.parametrize(
    ("cells", "order"),
    [
        (["01/02/2024", "13/02/2024"], None),
        (["2/1/24 3:05 PM", "2/13/24 11:00 AM"], None),
        (["01.02.2024", "02.02.2024"], "day_first"),
        (["2024-02-01T23:30:00-05:00"], None),
        (["1st Feb 2024", "2024-03-01"], None),
        (['"Thursday, February 1, 2024"'], None),
        (["01FEB2024"], None),
        (["20240201"], None),
        (["45323"], None),
    ],
)
def test_dates_are_settled_from_the_whole_column(tmp_path, cells, order):
    path = written(
        tmp_path,
        "person_id,date,q_1\n" + "".join(f"{n},{cell},1\n" for n, cell in enumerate(cells)),
    )
    assert answers(path, "date", date_order=order)[0][1] == date(2024, 2, 1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "person_id,date,q_1\na,01/02/2024,1\n",
            "column 'date': '01/02/2024' could have the day or the month first.*date_order",
        ),
        ("person_id,date,q_1\na,13/02/2024,1\nb,02/13/2024,1\n", "has the day first but"),
        ("client_id,q_1\na,1\n", "columns: {person_id: client_id}"),
        ("person_id,PHQ1\na,1\n", r'item_columns: \{phq9: "PHQ\{n\}"\}'),
        ("person_id,q_1,Q01\na,1,2\n", "columns 2 and 3"),
        ('person_id,note,q_1\na,"open,1\nb,,2\n', "line 2: a quotation mark is never closed"),
        ("", "is empty"),
        (
            "person_id,q_1\nZoë,1\nb".encode() + b"\xe9,1\n",
            "line 3: a byte here is not text in utf-8",
        ),
        (b"\x89PNG\r\n\x1a\n\x00\x81\x8d", "not text"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-9], "cut short"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_cannot_be_read_says_where_and_what_to_do(tmp_path, content, message):
    with pytest.raises(UserError, match=f"answers.csv.*{message}"):
        read(written(tmp_path, content))


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.lists(st.text('ab1,"\n\r', max_size=3), min_size=2, max_size=3), max_size=12),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.integers(1, 30),
)
def test_blocks_split_as_the_csv_module_does(monkeypatch, rows, quoting, size):
    monkeypatch.setattr(records, "_BLOCK_CHARACTERS", size)
    rows, text = [["x", *row] for row in rows], io.StringIO(newline="")
    csv.writer(text, quoting=quoting).writerows(rows)
    text.seek(0)
    reader, starts = csv.reader(text), [1]
    starts += [reader.line_num + 1 for _ in reader]
    text.seek(0)
    found = []
    for block in records.Records(text, ",", "f").blocks(3):
        found += (
            block
            if isinstance(block, list)
            else enumerate(block[1].reshape((-1, 3)).to_list(), block[0])
        )
    assert found == list(zip(starts, rows, strict=False))


def test_a_range_is_never_taken_for_a_code(tmp_path):
    cells = ["2 - 3 times per week", "3 - 4", "4 or more", "4 - Daily"]
    path = written(
        tmp_path, "person_id,audit_1\n" + "".join(f"{n},{c}\n" for n, c in enumerate(cells))
    )
    # The first cell is the form's own label for the response 3.
    assert [responses for _, responses in answers(path)] == [[3], [None], [None], [4]]


def test_notes_name_what_looks_like_items_and_the_first_invalid_answer(tmp_path):
    others = ",".join(f"PHQ-9 Q{n}" for n in range(1, 10))
    notes = " ".join(read(written(tmp_path, f"person_id,q_1,{others}\na,7{',1' * 9}\n")).notes)
    assert "PHQ-9 Q1 to PHQ-9 Q9 look like items, but were not stored" in notes
    assert "q: 1 invalid and not scored, first at answers.csv, line 2, column 'q_1'" in notes
