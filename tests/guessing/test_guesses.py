"""Tests how `outcomes start` reads made-up files shaped like real ones, without running dbt."""

import pandas as pd
import pyreadstat
import pytest
from support.guessing import guessed, run, same
from support.reading import workbook

from outcomes.errors import UserError
from outcomes.ingest import Planner, read_file
from outcomes.workspace import Workspace


@pytest.mark.parametrize(
    "person",
    ["participant_id", "id", "PID", "uid", "user_id", "SEQN", "USUBJID", "Client No", "hash"],
)
def test_the_person_repeats_and_is_no_row_counter_or_response_id(site, person):
    rows = [f"{n + 1},R_{n}x,{'A1' if n % 2 else 'B2'},2025-01-1{n + 3},{10 + n}" for n in range(4)]
    found = guessed(
        site, "\n".join([f"record_id,ResponseId,{person},VisitDate,PHQ-9 Score", *rows])
    )
    assert found == [
        "A1 2025-01-14 phq9 11",
        "A1 2025-01-16 phq9 13",
        "B2 2025-01-13 phq9 10",
        "B2 2025-01-15 phq9 12",
    ]


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        (run("phq{}", 9), same(1, 9), "phq9 9"),
        (run("PHQ-9 Q{}", 10), same(1, 10), "phq9 9"),
        (run("DPQ{:02}0", 10), same(2, 10), "phq9 18"),
        (run("phq_{}", 9, first=0), same(1, 9), "phq9 9"),
        (",".join(f"phq9{letter}" for letter in "abcdefghi"), same(1, 9), "phq9 9"),
        (run("GAD{}", 7), same(3, 7), "gad7 21"),
        (run("GAD-7 item {}", 7), same("Several days", 7), "gad7 7"),
        (run("cesd{:02}.0", 20), same(1, 20), "cesd 20"),
        (run("CES-D {}", 20), same(2, 20), "cesd 40"),
        (run("PCL{}", 20), same(4, 19) + ",0", "pcl5 76"),
        (run("phq_{}", 8), same(1, 8), "phq8 8"),
        (run("phq9_{}", 8) + ",phq9_total", same(1, 8) + ",8", "phq8 8"),
        (run("phq{}", 9) + "," + run("phq{}_r", 9), same(1, 9) + "," + same(2, 9), "phq9 9"),
        (run("phq{0},phq{0}_time", 9), same("1,12.7", 9), "phq9 9"),
        (run("phq{}", 9), same(1, 7) + ",4,4", "phq9 6"),
        (run("phq{}", 9), same(1, 6) + ",0,7,9", "phq9 6"),
        (run("gad{}", 7), same(2, 5) + ",4,99", "gad7 8"),
        (run("gad{}", 7), same(2, 6) + ",Prefer not to say", "gad7 12"),
        (run("AUDIT{}", 10), same(0, 8) + ",1,2", "audit 6"),
        ("sum_phq9,phq9_severity", "12,2", "phq9 12"),
        ("PHQ4_total", "3", "phq4 3"),
        (run("PCL{}", 17), same(2, 17), "pclc 34"),
        ("gad7_sum", "9", "gad7 9"),
        ("PHQ_Total", "12", "phq9 12"),
        ("GAD_T", "7", "gad7 7"),
        ("BDI-II,bdi_change", "30,-4", "bdi 30"),
        ("BDI2", "30", "bdi 30"),
        ("Beck Depression Inventory", "30", "bdi 30"),
    ],
    ids=lambda value: value[:24],
)
def test_items_and_totals_by_their_names_and_values(site, headers, cells, expected):
    assert guessed(site, f"id,{headers}\na,{cells}\n") == [f"a - {expected}"]


@pytest.mark.parametrize(
    ("headers", "cells", "expected", "order"),
    [
        ("bdi.post,bdi.pre", "10,30", ["post bdi 10", "pre bdi 30"], ["pre", "post"]),
        (
            "bdi_pre,bdi_6m,bdi_12m",
            "30,20,10",
            ["12m bdi 10", "6m bdi 20", "pre bdi 30"],
            ["pre", "6m", "12m"],
        ),
        (
            "BDI2_baseline,BDI2_post",
            "30,10",
            ["baseline bdi 30", "post bdi 10"],
            ["baseline", "post"],
        ),
        ("phq9_1,phq9_2", "20,8", ["1 phq9 20", "2 phq9 8"], ["1", "2"]),
        ("GAD_T1,GAD_T2", "20,8", ["T1 gad7 20", "T2 gad7 8"], ["T1", "T2"]),
        (
            "Intake PHQ-9 Score,Discharge PHQ-9 Score",
            "20,8",
            ["Discharge phq9 8", "Intake phq9 20"],
            ["Intake", "Discharge"],
        ),
        ("phq_pre_total,phq_post_total", "20,8", ["post phq9 8", "pre phq9 20"], ["pre", "post"]),
        (
            run("T1_PHQ{}", 9) + "," + run("T2_PHQ{}", 9),
            same(2, 9) + "," + same(1, 9),
            ["T1 phq9 18", "T2 phq9 9"],
            ["T1", "T2"],
        ),
        (
            run("gad{}_1", 7) + "," + run("gad{}_2", 7),
            same(2, 7) + "," + same(1, 7),
            ["1 gad7 14", "2 gad7 7"],
            ["1", "2"],
        ),
        (
            run("gad7_w1_{}", 7) + "," + run("gad7_w2_{}", 7),
            same(2, 7) + "," + same(1, 7),
            ["w1 gad7 14", "w2 gad7 7"],
            ["w1", "w2"],
        ),
        (
            run("gad{}", 7) + "," + run("gad{}_post", 7),
            same(2, 7) + "," + same(1, 7),
            ["baseline gad7 14", "post gad7 7"],
            ["baseline", "post"],
        ),
        (
            run("pregad{}", 7) + "," + run("postgad{}", 7),
            same(2, 7) + "," + same(1, 7),
            ["post gad7 7", "pre gad7 14"],
            ["pre", "post"],
        ),
        (
            run("cesd{:02}.0", 20) + "," + run("cesd{:02}.1", 20),
            same(2, 20) + "," + same(1, 20),
            ["0 cesd 40", "1 cesd 20"],
            ["0", "1"],
        ),
    ],
    ids=lambda value: str(value)[:24],
)
def test_waves_in_the_headers(site, headers, cells, expected, order):
    assert guessed(site, f"id,{headers}\na,{cells}\n") == [f"a {each}" for each in expected]
    assert Workspace(site.root).settings.occasions == order


def test_a_merged_heading_above_unusual_names(site):
    rows = [["Client No", "Baseline", *[""] * 6, "Week 12", *[""] * 6]]
    rows += [["", *run("GAD{}", 7).split(",") * 2], ["a", *[2] * 7, *[1] * 7]]
    path = workbook(site.root / "a.xlsx", ["B1:B2", "C1:I1", "J1:P1"], Scores=rows)
    assert guessed(site, path) == ["a Baseline gad7 14", "a Week 12 gad7 7"]


TOPICS = {
    "phq9": "little interest|down or hopeless, depressed|sleep|tired|appetite|bad about yourself"
    "|concentrating|moving slowly|better off dead",
    "gad7": "nervous|cannot control worrying|worrying too much|relaxing"
    "|hard to sit still|annoyed|afraid",
}


def test_questions_are_known_by_key_words_in_any_order(site):
    questions = [
        (f"How often? [{topic}]", name, n)
        for name, topics in TOPICS.items()
        for n, topic in enumerate(topics.split("|"), 1)
    ][::-1]
    headers = ",".join(f'"{header}"' for header, _, _ in questions)
    cells = ",".join("Nearly every day" if n == 2 else "Not at all" for _, _, n in questions)
    file = f"Timestamp,Client code,Hours of sleep,{headers}\n"
    file += f"2025/03/14 9:15:02 AM GMT+1,A1,7.5,{cells}\n"
    assert guessed(site, file) == ["A1 2025-03-14 gad7 3", "A1 2025-03-14 phq9 3"]
    mapped = Workspace(site.root).settings.item_columns
    assert all(mapped[name][f"{name}_{n}"] == header for header, name, n in questions)


def test_questions_in_a_second_row_or_in_variable_labels(site):
    topics = TOPICS["gad7"].split("|")
    table = pd.DataFrame({"pid": ["b"]} | {f"v{n}": [2] for n in range(7)})
    pyreadstat.write_sav(table, str(site.root / "a.sav"), column_labels=["Who", *topics])
    file = (
        f"StartDate,EndDate,ResponseId,pid,{run('Q3_{}', 7)}\n"
        f"Start Date,End Date,Response ID,Your code,{','.join(topics)}\n"
        f"2025-03-14 09:00,2025-03-14 09:05,R_1,a,{same(1, 6)},4\n"
    )
    assert guessed(site, file, site.root / "a.sav") == ["a 2025-03-14 gad7 3", "b - gad7 14"]


def test_a_long_file_of_totals(site):
    file = "Client ID,DOB,Appointment Date,Measure,Score\n" + "".join(
        f"7,1980-05-17,2025-0{month}-14,{name},{score}\n"
        for month, name, score in (
            (1, "PHQ-9", 18),
            (1, "GAD", 12),
            (2, "PHQ-9", 8),
            (2, "Other", 1),
        )
    )
    assert guessed(site, file) == [
        "7 2025-01-14 gad7 12",
        "7 2025-01-14 phq9 18",
        "7 2025-02-14 phq9 8",
    ]


def test_labels_in_rows_are_ordered_by_their_meaning(site):
    file = "id,Time point,Clinic,bdi\n1,follow-up,North,5\n1,post,North,9\n1,pre,North,30\n"
    assert guessed(site, file) == ["1 follow-up bdi 5", "1 post bdi 9", "1 pre bdi 30"]
    settings = Workspace(site.root).settings
    assert settings.occasions == ["pre", "post", "follow-up"] and settings.columns["service"] == [
        "Clinic"
    ]


def test_a_wave_for_each_file_or_sheet(site):
    files = [
        site.write(f"{name}.csv", f"id,bdi\n1,{n}\n") for name, n in (("post", 9), ("pre", 30))
    ]
    book = workbook(
        site.root / "a.xlsx", Post=[["id", "bdi"], [2, 8]], Pre=[["id", "bdi"], [2, 20]]
    )
    assert guessed(site, *files, book) == [
        "1 post bdi 9",
        "1 pre bdi 30",
        "2 Post bdi 8",
        "2 Pre bdi 20",
    ]


def test_with_no_identifier_equal_rows_are_still_different_people(site):
    found = guessed(
        site, "Timestamp,Age,GAD_T\n2025-01-13,25,7\n2025-01-14,41,21\n2025-01-15,25,7\n"
    )
    assert [row.split()[0] for row in found] == [f"export.csv:{line}" for line in (2, 3, 4)]


DOUBTS = [
    (
        "Email,date,bdi\na@example.org,2025-01-13,30\na@example.org,2025-02-13,9\n",
        "never stored on a guess.*person_id: Email",
    ),
    (
        "id,Client,date,bdi\n1,Ann Example,2025-01-13,30\n2,Ann Example,2025-02-13,9\n",
        "never stored on a guess",
    ),
    (
        "user_id,bdi\na@example.org,30\nb@example.org,9\n",
        "never stored on a guess.*one_row_per_person",
    ),
    (
        "id,date,bdi\n1,01/02/2025,30\n1,03/04/2025,9\n",
        "date_order: day_first.*date_order: month_first",
    ),
    (
        "id,phase,bdi\n1,autumn,30\n1,spring,9\n",
        r"occasions: \[autumn, spring\].*occasions: \[spring, autumn\]",
    ),
    ("id,bdi\n1,30\n1,9\n2,20\n2,8\n", "no date or occasion tells them apart"),
    ("id,phq_sum,phq_total\n1,12,14\n", "phq9.total: phq_sum.*phq9.total: phq_total"),
    (f"id,{run('Q{}', 7)}\n1,{same(1, 7)}\n", "gad7: 'Q{n}'"),
    (f"id,{run('PCL{}', 8)}\n1,{same(2, 8)}\n", "no column is an item or a total"),
]


@pytest.mark.parametrize(("file", "message"), DOUBTS, ids=lambda text: text[:16])
def test_with_no_clear_best_it_offers_lines_and_changes_nothing(site, file, message):
    before = (site.root / "outcomes.yml").read_bytes()
    with pytest.raises(UserError, match=f"(?s)export.csv.*{message}"):
        guessed(site, file)
    assert (site.root / "outcomes.yml").read_bytes() == before
    assert not any(site.root.glob("store/loads/0*"))


@pytest.mark.parametrize("file", [file for file, _ in DOUBTS[:-1]], ids=lambda file: file[:16])
def test_the_first_lines_that_it_offers_settle_the_matter(site, file):
    with pytest.raises(UserError) as refusal:
        guessed(site, file)
    site.add_settings(str(refusal.value).split("\n\n")[1])
    if "1,9" in file:
        with pytest.raises(UserError, match="4 of its 4 rows would be set aside"):
            guessed(site, file)
    else:
        assert guessed(site, file)


def test_two_files_of_the_same_people_never_replace_each_other_on_a_guess(site):
    files = [site.write(f"{name}.csv", f"id,bdi\n1,{n}\n") for name, n in (("a", 30), ("b", 9))]
    with pytest.raises(UserError, match="the same identifiers, and no date or occasion"):
        guessed(site, *files)
    assert guessed(site, *files, choose=lambda doubt: 0) == ["1 1 bdi 30", "1 2 bdi 9"]


def test_services_with_the_same_numbers_on_the_same_occasions(site):
    rows = "".join(f"{n},{name},pre,{n}\n" for name in ("North", "South") for n in (1, 2, 3))
    found = guessed(site, f"id,site,wave,bdi\n{rows}")
    assert found == [f"{name}/{n} pre bdi {n}" for name in ("North", "South") for n in (1, 2, 3)]


def test_a_later_file_gets_lines_of_its_own_and_leaves_the_first_as_it_was(site):
    first = site.write("first.csv", f"id,{run('phq{}', 9)}\na,{same(1, 9)}\n")
    assert guessed(site, first) == ["a - phq9 9"]
    site.ok("load", first)
    later = site.write("later_2025-03.csv", f"pid,{run('phq{}', 8)}\nb,{same(4, 8)}\n")
    assert guessed(site, first, later) == ["a - phq9 9", "b - phq8 24"]
    assert list(Workspace(site.root).settings.files) == ["later_*.csv"]
    assert guessed(site, "id,phq9\nc,20\n") == ["c - phq9 20"]


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        (f"id,{run('PHQ{}', 8)},PHQ9_suicide\na,{same(1, 8)},2", "a - phq9 10"),
        (f"id,{run('PHQ{}', 8)},sex\na,{same(1, 8)},2", "a - phq8 8"),
        (
            "id,PHQ8_NoInterest,PHQ8_Depressed,PHQ8_Sleep,PHQ8_Tired,PHQ8_Appetite,PHQ8_Failure,"
            f"PHQ8_Concentrating,PHQ8_Moving,PHQ8_Binary\na,{same(2, 8)},1",
            "a - phq8 16",
        ),
    ],
)
def test_eight_items_are_a_phq8_only_where_there_is_no_ninth(site, file, expected):
    assert guessed(site, file) == [expected]


def test_a_ninth_column_of_the_same_labels_is_asked_about(site):
    with pytest.raises(UserError, match="is 'Risk' item 9"):
        guessed(site, f"id,{run('PHQ{}', 8)},Risk\na,{same('Several days', 9)}")


@pytest.mark.parametrize("today", ["PHQ-9", "Current PHQ-9 Score"])
def test_a_baseline_copied_onto_each_appointment_is_no_occasion(site, today):
    file = f"id,Date,{today},Baseline PHQ-9\na,2025-01-13,20,20\na,2025-02-13,15,20"
    assert guessed(site, file) == ["a 2025-01-13 phq9 20", "a 2025-02-13 phq9 15"]


def test_first_and_most_recent_are_two_occasions_and_discharge_dates_neither(site):
    file = "id,Initial PHQ-9,Most Recent PHQ-9,Discharge Date\na,20,6,2025-05-13"
    assert guessed(site, file) == ["a Initial phq9 20", "a Most Recent phq9 6"]
    assert "date" not in Workspace(site.root).settings.columns


@pytest.mark.parametrize(
    ("file", "reason"),
    [
        (f"id,{run('PCL{}', 12)},PCL_total\na,{same(2, 12)},24\nb,{same(3, 12)},36", "sum of 12"),
        (f"id,{run('x{}', 5)},PHQ_total\na,1,2,0,0,0,3\nb,3,3,1,1,0,8", "sum of 5"),
        ("id,PHQ\na,0.33\nb,2.67\nc,1", "a mean"),
        ("id,GAD-7\n" + "".join(f"p{n},{n % 2}\n" for n in range(8)), "a flag"),
        ("id,GAD-7\n" + "".join(f"p{n},{n % 4}\n" for n in range(20)), "never passes 3"),
    ],
)
def test_a_column_that_is_only_named_like_a_total_is_not_taken_for_one(site, file, reason):
    with pytest.raises(UserError, match=reason):
        guessed(site, file)


def test_where_one_form_counts_from_one_so_does_another_with_no_zero(site):
    file = f"id,{run('PHQ{}', 9)},{run('GAD{}', 7)}\na,{same(4, 9)},{same(2, 7)}"
    assert guessed(site, file) == ["a - gad7 7", "a - phq9 27"]


def test_the_files_order_is_not_believed_against_the_names_of_its_waves(site):
    with pytest.raises(UserError, match=r"names suggest\noccasions: \[pre, 3m, 12m, post\]"):
        guessed(site, "id,bdi_pre,bdi_12m,bdi_3m,bdi_post\na,30,5,20,10")


@pytest.mark.parametrize("name", ['"LEE, Ann (400)"', "ann.lee"])
def test_a_name_under_a_header_for_codes_is_still_a_name(site, name):
    with pytest.raises(UserError, match="never stored on a guess"):
        guessed(site, f"Client ID,Date,bdi\n{name},2025-01-13,20\n{name},2025-02-13,9")


def test_sheets_with_the_same_numbers_may_be_services_unless_they_are_periods(site, tmp_path):
    def rows(day):
        return [["ID", "Date", "bdi"], *([n, day, 20] for n in (1, 2, 3))]

    sheets = [rows("2025-01-13"), rows("2025-02-13")]
    months = workbook(tmp_path / "months.xlsx", January=sheets[0], Feb=sheets[1])
    assert {row.split()[0] for row in guessed(site, months)} == {"1", "2", "3"}
    sites = workbook(tmp_path / "sites.xlsx", North=sheets[0], South=sheets[1])
    with pytest.raises(UserError, match="'North' and 'South' have the same identifiers"):
        guessed(site, sites)
    people = [row.split()[0] for row in guessed(site, sites, choose=lambda doubt: 0)]
    assert people == [f"{name}/{n}" for name in ("North", "South") for n in (1, 2, 3)]


def test_a_file_of_referrals_is_recognised_and_its_names_and_notes_are_not_stored(site):
    referrals = site.write(
        "Referrals.csv",
        "Referral ID,Client No,Team,Date Referred,Discharge Date,Reason for Discharge,"
        "Sessions Attended,Primary Diagnosis,Therapist,Notes\n"
        "R1,007,North,03/01/2024,25/04/2024,Completed,8,F32,Ann Example,seen at home\n"
        "R2,007,North,03/01/2025,,,2,F43.1,Ann Example,\n"
        "R3,008,South,04/02/2024,01/03/2024,Dropped out,1,F41.1,Bo Example,\n",
    )
    scores = site.write("Scores.csv", "Client No,Appt Date,PHQ-9 Score\n007,13/01/2024,18\n")
    assert guessed(site, referrals, scores) == ["007 2024-01-13 phq9 18"]
    workspace = Workspace(site.root)
    planner = Planner("next month.csv", workspace.settings, workspace.instruments)
    table = read_file(referrals, planner).tables["episodes"].cast(str)
    names = "person_id episode service referral_date end_date end_reason sessions problem clinician"
    assert table.select(names.split()).row(0) == (
        *("007", "R1", "North", "2024-01-03", "2024-04-25", "Completed", "8", "F32", None),
    )


def test_referrals_of_services_that_each_number_their_own(site):
    site.add_settings("person_ids: per_service")
    rows = [f"{k},{name},2024-01-15,2024-03-15" for name in ("North", "South") for k in (1, 2)]
    assert guessed(site, "\n".join(["Client ID,service,Referral Date,Discharge Date", *rows])) == []
    assert Workspace(site.root).settings.columns["end_date"] == ["Discharge Date"]
