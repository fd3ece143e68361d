"""A return that was sent, and the changes to the records that move it, all made up by hand."""

import fastexcel
import polars as pl
import pytest
from support.services import built

from outcomes import jobs
from outcomes.serve.returns import CAUSES
from outcomes.store import returns
from outcomes.workspace import Workspace

FUNDER = """\
id: funder
name: "=Funder"
indicators:
  well: {scale: phq9.total, at: end, met: {at_most: 9}, target: 0.5}
"""
SETTINGS = 'standards: [funder]\nfiles: {"nightly_*": {snapshot: true}}\n'
SENT = "from returns where name = 'Q1 (final)' and level = 'overall' and period = '2025-Q1'"


def nightly(is_later):
    """Twenty left in March, half of them well. Later the records say otherwise of some."""
    lines = ["person_id,service,date,phq9,end_date", "newest,North,2025-04-20,20,"]
    for n in range(24):
        end = "2025-03-10" if n < 20 or (is_later and n < 23) else ""
        last = 5 if n % 2 or (is_later and n in (0, 2)) else 15
        if not (is_later and n == 19):
            lines += [
                f"client-{n},North,2025-01-10,20,{end}",
                f"client-{n},North,2025-03-10,{last},{end}",
            ]
    return "\n".join(lines)


@pytest.fixture(scope="module")
def sent(shared):
    def build(site):
        site.write("standards/funder.yml", FUNDER)
        built(site, SETTINGS, nightly_1=nightly(is_later=False))
        assert "Q1 _final_.xlsx" in site.ok("returns", "save", "Q1 (final)")

    return shared("sent", build)


def test_the_workbook_has_the_figures_as_numbers_and_each_definition(sent):
    book = fastexcel.read_excel(sent.root / "returns/Q1 _final_.xlsx")
    figures = book.load_sheet("Indicators", header_row=4).to_polars()
    assert figures.filter(Service="North", Period="2025-Q1").select(
        "Standard", "Met", "Out of", "Rate", "Target"
    ).rows() == [("=Funder", 10, 20, 0.5, 0.5)]
    assert book.load_sheet("Definitions", header_row=2).to_polars()["Definition"].to_list() == [
        "Of those with a baseline on phq9.total, those with a score of 9 or less at the end of "
        "treatment. People with no score are left out."
    ]
    assert "Nothing in the return" in sent.ok("returns", "compare", "Q1 (final)")
    assert "Q1 (final)" in sent.ok("returns", "list")


def test_what_was_sent_is_never_overwritten(sent, tmp_path):
    site, book = sent.copy(tmp_path / "site"), tmp_path / "site/returns/Q1 _final_.xlsx"
    assert "saved already" in site.refused("returns", "save", "Q1 (final)")
    assert "may have been sent" in site.refused("returns", "save", "again", "-o", book)
    assert "not from an export of ours" in site.refused("export", book)
    assert "Use one of: 2025" in site.refused("returns", "save", "again", "--period", "1999")
    assert "no return 'Q2'" in site.refused("returns", "compare", "Q2")


def test_a_refresh_says_that_it_has_moved_and_compare_says_why(sent, tmp_path):
    site = sent.copy(tmp_path / "site")
    site.write("inbox/nightly_2.csv", nightly(is_later=True))
    assert "the return Q1 (final) have moved" in site.ok("refresh")
    assert site.rows(f"select saved_n, saved_rate, n, rate {SENT}") == [(20, 0.5, 22, 12 / 22)]
    said = " ".join(site.ok("returns", "compare", "Q1 (final)").split())
    assert (
        "2025-Q1 10 of 20 (50.0%) 12 of 22 (54.5%) 3 late discharges, 2 corrected scores, "
        "1 person removed"
    ) in said


@pytest.mark.reads("returns")
def test_erasure_reaches_what_is_kept_of_a_person_and_the_sent_totals_stay(sent, tmp_path):
    site = sent.copy(tmp_path / "site")
    site.ok("forget", "client-11", "--yes")
    kept = [pl.read_parquet(path).rows() for path in site.root.glob("[sb]*/**/*.parquet")]
    assert "client-12" in str(kept) and "client-11" not in str(kept)
    assert site.rows(f"select saved_n, saved_rate, n, n_removed {SENT}") == [(20, 0.5, 19, 1)]


@pytest.mark.slow
def test_time_alone_is_not_mentioned_and_a_new_definition_is(sent, tmp_path):
    site = sent.copy(tmp_path / "site")
    site.write("inbox/nightly_2.csv", nightly(False) + "\nnewest,North,2025-05-20,3,2025-05-20")
    assert "have moved" not in site.ok("refresh")
    assert "1 new since" in site.ok("returns", "compare", "Q1 (final)")
    site.write("standards/funder.yml", FUNDER.replace("at_most: 9", "at_most: 4"))
    assert "have moved" in site.ok("refresh")
    assert "its definition has changed" in site.ok("returns", "compare", "Q1 (final)")


def test_a_save_that_is_killed_leaves_a_return_whose_workbook_can_be_written(
    sent, tmp_path, monkeypatch
):
    site, usual = sent.copy(tmp_path / "site"), returns.save_return

    def killed(*arguments):
        usual(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(returns, "save_return", killed)
        jobs.save_return(Workspace(site.root), "Q2", is_public=True)
    assert "outcomes returns write" in site.refused("returns", "save", "Q2")
    site.ok("returns", "write", "Q2")
    assert "rounded" in str(
        fastexcel.read_excel(site.root / "returns/Q2.xlsx").load_sheet(0).to_polars().rows()
    )
    site.ok("returns", "write", "Q1 (final)", "-o", tmp_path / "again.xlsx")
    first = site.root / "returns/Q1 _final_.xlsx"
    assert (tmp_path / "again.xlsx").read_bytes() == first.read_bytes()
    assert "may have been sent" in site.refused("returns", "write", "Q1 (final)")


@pytest.mark.slow
def test_the_monitor_remembers_the_last_refresh_and_ignores_a_mistyped_command(sent, tmp_path):
    site = sent.copy(tmp_path / "site")
    site.refused("returns", "save", "Q2", "--period", "1999")
    site.refused("withdraw", "nothing.csv")
    site.refused("accept", "nothing.csv")
    assert site.ok("check") == ""
    site.write("inbox/bad.csv", "nothing,known\n1,2\n")
    site.refused("refresh")
    for command in (["returns", "save", "Q2"], ["forget", "--yes", "client-3"]):
        site.ok(*command)
        result = site.run("check")
        assert result.code == 4 and "The last refresh" in result.out and "left out" in result.out
        assert "Last error" in site.ok("status")
        site.ok("report", "--caseload", "-o", tmp_path / "caseload.html")
        assert "The last refresh met a problem" in (tmp_path / "caseload.html").read_text()
    (site.root / "inbox/bad.csv").unlink()
    site.ok("refresh")
    assert site.ok("check") == ""


STAYS = "{id: stays, indicators: {completed: {ended_as: completed}, kept: {stayed_days: 84}}}"
RULES = """\
standards: [stays]
endings: {completed: [Planned], dropped_out: [Moved on]}
periods: {year_starts: april}
episodes: {as_of: 2025-06-30}
"""


def stays():
    """Six left as planned in May and four moved on in August. Two have been silent since."""
    ends = ["2024-05-20,Planned"] * 6 + ["2024-08-20,Moved on"] * 4 + [","] * 2
    rows = [f"client-{n},2024-04-08,{end}" for n, end in enumerate(ends)]
    return "\n".join(["person_id,treatment_start,end_date,end_reason", *rows])


@pytest.fixture(scope="module")
def ruled(shared):
    def build(site):
        site.write("standards/stays.yml", STAYS)
        built(site, RULES, first=stays())
        site.ok("returns", "save", "sent")

    return shared("ruled", build)


def causes(site, indicator):
    (row,) = site.frame(
        f"from returns where indicator = '{indicator}' and level = 'overall' and period = 'all'"
    ).to_dicts()
    return {name: row[name] for name in CAUSES if row[name]}


@pytest.mark.reads("returns")
def test_a_change_of_settings_is_named_first_and_is_no_correction(ruled, tmp_path):
    site = ruled.copy(tmp_path / "site")
    changed = RULES.replace("[Planned], dropped_out: [Moved on]", "[Planned, Moved on]")
    site.write("outcomes.yml", changed.replace("as_of", "lapse_days: 60, as_of"))
    # The next export repeats everyone, and corrects one reason.
    site.write("inbox/second.csv", stays().replace("Planned", "Died", 1))
    site.ok("refresh")
    assert causes(site, "completed") == {"n_changed_settings": 6, "n_other_corrections": 1}
    assert causes(site, "kept") == {"n_changed_settings": 2, "n_other_corrections": 1}
    said = " ".join(site.ok("returns", "compare", "sent").split())
    leading = [
        'endings.completed was ["Planned"] and is now ["Planned", "Moved on"]',
        "episodes.lapse_days was not set and is now 60",
        "up to 6 episodes under changed settings",
        "stays.completed",
    ]
    assert sorted(leading, key=said.index) == leading


@pytest.mark.reads("returns")
def test_a_year_that_starts_in_another_month_has_removed_nobody(ruled, tmp_path):
    site = ruled.copy(tmp_path / "site")
    site.write("outcomes.yml", RULES.replace("april", "july"))
    site.ok("refresh")
    assert site.rows(
        "select distinct period, status_code, n_removed from returns where has_moved"
    ) == [("2024-25", "other_years", 0)]
    said = site.ok("returns", "compare", "sent")
    assert 'periods.year_starts was "april" and is now "july"' in said and "removed" not in said
