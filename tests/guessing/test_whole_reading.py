"""Tests the checks of a guessed reading: what they ask, what they pass, and what answers do."""

import pytest
from support.guessing import guessed, run, same

from outcomes.errors import UserError
from outcomes.workspace import Workspace


def table(headers, *rows):
    return "\n".join([f"id,{headers}", *(f"p{n},{row}" for n, row in enumerate(rows))])


def digit_rows(*rows):
    """Turns each string of digits into a CSV row with one digit in each cell."""
    return [",".join(row) for row in rows]


def totals(found):
    return [row.split(" ", 1)[1] for row in found]


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        (table(run("PHQ_{}", 7) + ",PHQ_10,PHQ_11", *digit_rows("000000023")), ["- phq9 5"]),
        (table(run("PHQ9_{}", 9) + ",PHQ9_D", *digit_rows("0111111113")), ["- phq9 8"]),
        (
            table(run("GAD{}", 7), same("1 - Several days (less than 15 days)", 7)),
            ["- gad7 7"],
        ),
        (table(run("GAD{}", 7), same("2 (several days)", 7)), ["- gad7 7"]),
        (
            table(run("auditc_{}", 3) + "," + run("AUDIT Q{}", 7, 4), *digit_rows("1230000024")),
            ["- audit 12"],
        ),
        (
            table(run("Q{}", 7) + ",GAD_total", *digit_rows("01230006", "11100003")),
            ["- gad7 6", "- gad7 3"],
        ),
        # The file's own total shows that the codes start at 1, although nobody has a 4.
        (
            table(run("GAD{}", 7) + ",GAD_total", *digit_rows("12311113", "22212226")),
            ["- gad7 3", "- gad7 6"],
        ),
        (
            table("isi_pre,isi_post,isi_gain,isi_band", "20,8,12,3", "18,11,7,3"),
            ["post isi 8", "pre isi 20", "post isi 11", "pre isi 18"],
        ),
    ],
    ids=lambda value: str(value)[3:30],
)
def test_what_the_file_itself_explains_needs_no_question(site, file, expected):
    assert totals(guessed(site, file)) == expected


def test_cluster_c_of_the_pcl5_is_no_pclc(site):
    site.add_settings("ignore_columns: [PCL_B, PCL_D]")
    assert totals(guessed(site, table("PCL_B,PCL_C,PCL_D,PCL_total", "9,4,9,40"))) == ["- pcl5 40"]


def test_a_total_that_adds_up_blanks_makes_no_recovery_of_a_dropout(site):
    file = table(run("GAD{}", 7) + ",GAD_total", *digit_rows("01230006", "11100003"), ",,,,,,,0")
    assert totals(guessed(site, file)) == ["- gad7 6", "- gad7 3"]


DOUBTS = {
    "a wave's name": (
        table("ISI_B,ISI_5,ISI_7", "21,13,11"),
        "'ISI_B' could be a total",
        ["5 isi 13", "7 isi 11", "B isi 21"],
    ),
    "a wave of prorated totals": (
        table("ISI_pre,ISI_post,ISI_recovery", "21,13,10.5"),
        "'ISI_recovery' could be a total",
        ["post isi 13", "pre isi 21", "recovery isi 10.5"],
    ),
    "no wave is known": (
        table("PHQ vor,PHQ nach", "21,13"),
        "'PHQ vor' and 'PHQ nach' could be a total",
        ["nach phq9 13", "vor phq9 21"],
    ),
    "a wave of items": (
        table(run("gad{}_x", 7) + "," + run("gad{}_post", 7), *digit_rows("03333330111111")),
        "7 columns from 'gad1_x' to 'gad7_x' could be items",
        ["post gad7 6", "x gad7 18"],
    ),
    "a renamed item": (
        table("GAD1,GAD2,fret," + run("GAD{}", 4, 4), *digit_rows("0030000")),
        "is 'fret' item 3",
        ["- gad7 3"],
    ),
    "a gap that could be a missing item": (
        table(run("GAD{}", 5) + ",GAD7,GAD8", *digit_rows("0000012")),
        "is 'GAD8' item 6",
        ["- gad7 3"],
    ),
    "an eleventh item": (
        table(run("K10_{}", 11), *digit_rows("11111111115")),
        "'K10_11' would be more",
        ["- k10 10"],
    ),
    "clusters": (
        table(
            ",".join(
                f"pcl_{c}{k + 1}"
                for c, n in zip("bcde", (5, 2, 7, 6), strict=True)
                for k in range(n)
            ),
            "0," + same(2, 19),
        ),
        "The items of the PTSD Checklist for DSM-5, in order",
        ["- pcl5 38"],
    ),
    "choice ids": (
        table(run("GAD{}", 7), *digit_rows("1246661")),
        r"hold '6' 3 times.*gad7: \[1, 2, 4, 6\]",
        ["- gad7 12"],
    ),
    "a misspelt label": (
        table(run("GAD{}", 7), "Not at all,Several days,Over half the days," + same("Allways", 4)),
        "hold 'Allways' 4 times",
        ["- gad7 15"],
    ),
    "yes and no": (
        table(run("DAST{}", 10), *digit_rows("2221111111")),
        "what do 1 and 2 mean",
        ["- dast10 3"],
    ),
    # If DAST3 is stored reversed, its 0 is the response yes, which is 1 but scores no points.
    "already reversed": (
        table(run("DAST{}", 10), same(0, 10)),
        "'DAST3' would run against.*already_reversed",
        ["- dast10 1"],
    ),
    "worded the other way": (
        table(run("DAST{}", 10), same("No", 10)),
        r"dast10_3: \[.?Yes.?, .?No.?\]|dast10_3: \['1', 'No'\]",
        ["- dast10 1"],
    ),
    "another total": (
        table(run("GAD{}", 7) + ",GAD_total", *digit_rows("01230009", "11100008")),
        "'GAD_total' is not what the items",
        ["- gad7 6", "- gad7 3"],
    ),
    "two editions": (
        table("CAPS total", "40"),
        "which form is 'CAPS total' the total of.*CAPS-5",
        ["- caps4 40"],
    ),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_a_doubt_is_a_question_and_its_first_lines_settle_it(site, name):
    file, question, expected = DOUBTS[name]
    with pytest.raises(UserError, match=f"(?s){question}") as refusal:
        guessed(site, file)
    site.add_settings(str(refusal.value).split("\n\n")[1])
    assert totals(guessed(site, file)) == expected


# The totals that are read if the last option is chosen, each worked out from the file's cells.
AFTER_THE_LAST_OPTION = {
    # The column in doubt is left out, and the others are read.
    "a wave's name": ["5 isi 13", "7 isi 11"],
    "a wave of prorated totals": ["post isi 13", "pre isi 21"],
    "a wave of items": ["post gad7 6"],
    "a renamed item": ["- gad7 0"],
    "a gap that could be a missing item": ["- gad7 1"],
    "an eleventh item": ["- k10 10"],
    # 1 means yes, and the file has seven of them.
    "yes and no": ["- dast10 7"],
    # The third item is read as it is written, so all ten responses are no.
    "already reversed": ["- dast10 0"],
    "worded the other way": ["- dast10 0"],
    # The file's own totals are read, and its items are left out.
    "another total": ["- gad7 9", "- gad7 8"],
    "two editions": ["- caps5 40"],
}
# In these files, the last option leaves out every column of answers.
NOTHING_LEFT_TO_READ = ["no wave is known", "clusters", "choice ids", "a misspelt label"]


def choosing_the_last_option(asked):
    """Returns a chooser that always takes the last option, and adds each question to `asked`."""

    def choose(doubt):
        asked.append(doubt.question)
        return len(doubt.options) - 1

    return choose


@pytest.mark.parametrize("name", [name for name in DOUBTS if name not in NOTHING_LEFT_TO_READ])
def test_at_a_terminal_the_last_answer_settles_it_too(site, name):
    asked = []
    found = guessed(site, DOUBTS[name][0], choose=choosing_the_last_option(asked))
    assert totals(found) == AFTER_THE_LAST_OPTION[name]
    assert len(asked) == 1


@pytest.mark.parametrize("name", NOTHING_LEFT_TO_READ)
def test_a_file_is_refused_if_the_answers_leave_out_all_its_items_and_totals(site, name):
    asked = []
    with pytest.raises(UserError, match="no column is an item or a total"):
        guessed(site, DOUBTS[name][0], choose=choosing_the_last_option(asked))
    assert len(asked) == len(set(asked)) > 0


@pytest.mark.parametrize(
    ("settings", "file", "expected"),
    [
        ('item_columns: {phq9: "phq{n}"}', table(run("phq{}", 8), same(1, 8)), "- phq9 8"),
        ('item_columns: {phq8: "phq{n}"}', table(run("phq{}", 9), same(1, 9)), "- phq8 8"),
        (
            'item_columns: {gad7: "gad{n}b"}',
            table(run("gad{}", 7) + "," + run("gad{}b", 7), same(0, 7) + "," + same(1, 7)),
            "- gad7 7",
        ),
        ("score_columns: {phq15.total: PHQ}", table("PHQ", "12"), "- phq15 12"),
        ("codes: {gad7: [4, 3, 2, 1]}", table(run("gad7_{}", 7), same(4, 6) + ",1"), "- gad7 3"),
    ],
)
def test_what_the_user_has_set_is_not_guessed_again(site, settings, file, expected):
    site.add_settings(f"columns: {{person_id: id}}\n{settings}")
    before = (site.root / "outcomes.yml").read_text()
    assert totals(guessed(site, file)) == [expected]
    assert (site.root / "outcomes.yml").read_text() == before


def test_each_unnamed_block_is_asked_about_and_zeros_rule_out_a_form_coded_from_one(site):
    file = table(run("A{}", 9) + "," + run("B{}", 7), *digit_rows("0123012300123000"))
    doubts = []
    assert totals(guessed(site, file, choose=lambda d: doubts.append(d) or 0)) == [
        "- gad7 6",
        "- phq9 12",
    ]
    assert len(doubts) == 2 and "'A1' and 'B1'" in doubts[0].question
    assert not any("SWEMWBS" in option.meaning for doubt in doubts for option in doubt.options)


def test_a_refusal_says_which_columns_came_nearest_and_why(site):
    file = table("PHQ," + run("pcl{}", 8) + "," + run("x{}", 13), "44," + same(2, 21))
    with pytest.raises(UserError) as refusal:
        guessed(site, file)
    said = str(refusal.value)
    assert "'PHQ': named for" in said and "44 to 44 fit neither" in said
    assert "8 like the items of the PTSD Checklist for DSM-5, which has 20" in said
    assert "no known form has 13 items with values from 2 to 2" in said


def test_a_reading_under_which_the_rows_conflict_is_refused_with_the_likely_occasion(site):
    rows = [f"{k},{step},{10 + k + n}" for k in range(5) for n, step in enumerate("ab")]
    site.add_settings("columns: {person_id: id}")
    with pytest.raises(UserError, match="(?s)10 of its 10 rows would be set aside.*occasion: step"):
        guessed(site, "\n".join(["id,step,bdi", *rows]))
    assert not any(site.root.glob("store/loads/0*"))


def test_a_column_cannot_be_both_a_field_and_a_score(site):
    site.add_settings("columns: {service: X}\nscore_columns: {phq9.total: X}")
    with pytest.raises(UserError, match="'X' would be read as both service and phq9.total"):
        guessed(site, table("X,gad7", "3,12"))


@pytest.mark.parametrize("name", ["k10", "dass21", "isi", "who5", "wemwbs", "core10", "wsas"])
def test_each_items_key_words_tell_it_from_the_others(site, name):
    items = Workspace(site.root).instruments[name].numbered
    headers = [f"Lately: {item.key_words[-1]}" for item in items]
    guessed(site, table(",".join(headers[::-1]), same(2, len(items))))
    mapped = Workspace(site.root).settings.item_columns
    assert mapped == {name: {i.name: header for i, header in zip(items, headers, strict=True)}}


def test_a_qualtrics_export_is_headed_by_its_first_row(site):
    names = ["StartDate", "RecordedDate", "Participant ID", *run("GAD-7_{}", 7).split(",")]
    rows = [names, [f"Text of {name}" for name in names]]
    rows += [[f'"{{""ImportId"":""QID{n}""}}"' for n in range(10)]]
    rows += [["2025-03-14", "2025-03-14", "a", *"0111111"]]
    assert guessed(site, "\n".join(map(",".join, rows))) == ["a 2025-03-14 gad7 6"]
