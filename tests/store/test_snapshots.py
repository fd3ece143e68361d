"""Snapshots, and exports that come again, as far as the store."""

import os
import shutil
from datetime import date, timedelta

import polars as pl
import pytest
from support.nights import ITEMS, SNAPSHOTS, Clinic, loaded, stored
from support.site import Site

from outcomes.errors import UserError
from outcomes.store import loading, snapshots
from outcomes.store.loads import Store
from outcomes.store.series import pattern_of

HEADER = "person_id,date,phq9\n"
A, B = (HEADER + f"a,2025-01-01,{total}\nb,2025-01-01,5\n" for total in (10, 20))


@pytest.fixture
def nightly(site):
    site.add_settings(f"attributes: [sex]\n{SNAPSHOTS}")
    return site


def afresh(site, table, folder):
    shutil.rmtree(folder, ignore_errors=True)
    fresh = Site(folder)
    fresh.write("outcomes.yml", (site.root / "outcomes.yml").read_text())
    fresh.write("inbox/nightly_0.csv", table)
    loaded(fresh)
    return stored(fresh)


def total_of_a(site):
    rows = loaded(site).store.scan("supplied").filter(person_id="a").collect()
    return rows.sort("load_id")["score"][-1]


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2))])
def test_after_any_nights_and_withdrawals_the_store_holds_the_standing_export(
    nightly, tmp_path, seed
):
    clinic, exports = Clinic(seed), []
    for night in range(20):
        if len(exports) > 1 and clinic.rng.random() < 0.2:
            store = loaded(nightly).store
            snapshots.withdraw(store, store.current_loads()[-1])
            exports.pop()
        else:
            for change in clinic.rng.choice([clinic.correct, clinic.delete, clinic.mend], 2):
                change()
            clinic.add()
            exports.append(clinic.table().sample(fraction=1, shuffle=True, seed=night))
            nightly.write(f"inbox/nightly_{night:02}.csv", exports[-1])
            assert loaded(nightly).intake.problems == []
        assert stored(nightly) == afresh(nightly, exports[-1], tmp_path / "fresh"), night


def test_only_the_people_who_changed_are_stored_again_whatever_the_order_of_columns(nightly):
    table = Clinic(0).table()
    nightly.write("inbox/nightly_1.csv", table)
    person = pl.col("person_id")
    table = table.filter(person != "C0002").with_columns(
        gad7=pl.when(person != "C0001").then("gad7"), note=pl.lit("new")
    )
    nightly.write("inbox/nightly_2.csv", table.reverse().select(*ITEMS[::-1], pl.exclude(ITEMS)))
    again = loaded(nightly).store.scan("visits").filter(load_id=2).collect()
    assert set(again["person_id"]) == {"C0001", "C0002"}


@pytest.mark.slow
def test_a_year_of_nights_takes_under_three_times_one_copy(nightly, tmp_path):
    def size(site):
        return sum(path.stat().st_size for path in site.root.glob("store/**/*") if path.is_file())

    clinic = Clinic(0, n_people=10)
    for night in range(365):
        for _ in range(9 - (night % 4 == 0)):
            clinic.add()
        clinic.correct()
        clinic.today = date(2025, 4, 1) + timedelta(night)
        path = nightly.write(f"inbox/nightly_{night:03}.csv", clinic.table())
        assert loaded(nightly).intake.problems == []
        path.unlink()
    assert stored(nightly) == (last := afresh(nightly, clinic.table(), tmp_path / "fresh"))
    sizes = size(nightly), size(Site(tmp_path / "fresh"))
    print(
        f"{len(last['assessments'])} assessments: {sizes[0]:,} bytes, and {sizes[1]:,} for one copy"
    )
    assert sizes[0] < 3 * sizes[1]


@pytest.mark.parametrize(
    ("cut", "reason"),
    [
        (lambda text: text[:-20], "middle of a row"),
        (lambda text: text[:-2], "middle of a row"),
        (lambda text: "".join(text.splitlines(True)[:20]), "11 of the 30 people"),
        (lambda text: "".join(text.splitlines(True)[:31]), "120 of the 180 assessments"),
        (lambda text: text.splitlines(True)[0], "30 of the 30 people"),
    ],
)
def test_a_snapshot_cut_short_is_refused_until_a_later_one_comes(nightly, cut, reason):
    clinic = Clinic(0)
    nightly.write("inbox/nightly_1.csv", text := clinic.table().write_csv())
    before = loaded(nightly) and stored(nightly)
    nightly.write("inbox/nightly_2.csv", cut(text))
    for _ in range(2):
        (problem,) = loaded(nightly).intake.problems
        assert reason in problem and "outcomes accept nightly_2.csv" in problem
    assert stored(nightly) == before
    clinic.add()
    nightly.write("inbox/nightly_3.csv", clinic.table())
    assert loaded(nightly).intake.problems == loaded(nightly).intake.problems == []
    assert [load.file for load in loaded(nightly).store.current_loads()] == ["nightly_3.csv"]


def test_a_refused_snapshot_is_passed_over_even_if_the_next_holds_nothing_new(nightly):
    for night, text in enumerate([A, HEADER + "a,2025-01-01,\nb,2025-01-01,\n", A]):
        nightly.write(f"inbox/nightly_{night}.csv", text)
        assert ["2 of the 2 assessments" in each for each in loaded(nightly).intake.problems] == [
            True
        ] * (night == 1)


def test_one_that_was_passed_over_can_still_be_accepted(nightly, monkeypatch):
    monkeypatch.setattr("outcomes.build.refresh.Run.update_marts", lambda *_: None)
    for night, text in enumerate([A, HEADER + "a,2025-01-01,1\n", B]):
        nightly.write(f"inbox/nightly_{night}.csv", text)
    assert total_of_a(nightly) == 20
    nightly.ok("accept", "nightly_1.csv")
    assert total_of_a(nightly) == 1 and loaded(nightly).store.current_loads()[0].load_id == 4


def test_a_whole_file_that_only_lacks_its_last_line_break_is_taken(nightly):
    nightly.write("inbox/nightly_1.csv", A)
    nightly.write("inbox/nightly_2.csv", B.rstrip())
    assert total_of_a(nightly) == 20


@pytest.mark.parametrize("last", ["(2 rows affected)", "END\n", "c,2025-01-01,1,stray\n"])
def test_a_footer_or_a_faulty_last_row_is_no_cut(nightly, last):
    nightly.write("inbox/nightly_1.csv", A + last)
    intake = loaded(nightly).intake
    assert intake.problems == [] and intake.loaded[0].n_rejected == 1


@pytest.mark.parametrize(
    "names",
    [
        ["export.csv"] * 3,
        ["1.csv", "2.csv", "3.csv"],
        ["nightly_.csv"] * 3,
        [f"nightly_{n}.csv" for n in "123"],
    ],
)
def test_an_export_sent_again_undoes_the_one_between(nightly, names):
    for name, text, total in zip(names, (A, B, A), (10, 20, 10), strict=True):
        nightly.write(f"inbox/{name}", text)
        assert total_of_a(nightly) == total
    assert loaded(nightly).intake.loaded == []


def test_loading_a_file_again_puts_it_back_but_repeating_the_command_changes_nothing(site):
    paths = [site.write("a.csv", A), site.write("b.csv", B)]
    site.ok("load", *paths)
    assert site.ok("load", *paths).count("loaded already") == 2 and total_of_a(site) == 20
    site.ok("load", paths[0])
    assert total_of_a(site) == 10 and "loaded already" in site.ok("load", paths[0])


def test_an_old_file_that_is_only_moved_or_touched_stays_old(site):
    first = site.write("inbox/a.csv", A)
    site.write("inbox/b.csv", B)
    loaded(site)
    (site.root / "inbox/old").mkdir()
    moved = first.rename(site.root / "inbox/old/a.csv")
    assert total_of_a(site) == 20
    os.utime(moved, (1e9, 1e9))
    assert "To put it back: outcomes load" in loaded(site).intake.warnings[0]
    assert total_of_a(site) == 20


def test_files_that_look_like_snapshots_are_named_and_the_setting_then_gathers_them(site, tmp_path):
    clinic = Clinic(0)
    for night in (1, 2, 3):
        clinic.delete()
        site.write(f"inbox/nightly_2025-03-0{night}.csv", clinic.table())
    assert '{"nightly_*.csv": {snapshot: true}}' in loaded(site).intake.warnings[-1]
    shutil.rmtree(site.root / "inbox")
    site.add_settings(SNAPSHOTS)
    assert loaded(site).intake.problems == []
    assert stored(site) == afresh(site, clinic.table(), tmp_path / "fresh")
    assert len(loaded(site).store.folders()) == 1 and len(loaded(site).store.loads()) == 3


def test_gathering_that_is_killed_part_way_is_finished_by_the_next_run(site, tmp_path, monkeypatch):
    clinic = Clinic(0)
    for night in (1, 2, 3):
        clinic.delete()
        site.write(f"inbox/nightly_{night}.csv", clinic.table())
    loaded(site)
    site.add_settings(SNAPSHOTS)

    def killed(store, ready):
        shutil.rmtree(store.root / "loads" / ready.name)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Store, "_move_in", killed)
        loaded(site)
    assert loaded(site) and stored(site) == afresh(site, clinic.table(), tmp_path / "fresh")


def test_a_pattern_that_takes_in_separate_exports_loses_nothing(site):
    site.write("inbox/nightly_1.csv", A)
    site.write("inbox/nightly_2.csv", A.replace("01-01", "02-01"))
    before = loaded(site) and stored(site)
    site.add_settings(SNAPSHOTS)
    assert "Narrow the pattern" in loaded(site).intake.problems[0] and stored(site) == before


def test_a_snapshot_has_the_last_word_over_an_earlier_correction(nightly):
    nightly.write("inbox/nightly_1.csv", A)
    nightly.write("inbox/note.csv", B)
    assert total_of_a(nightly) == 20
    nightly.write("inbox/nightly_2.csv", A)
    assert total_of_a(nightly) == 10


def test_a_date_that_was_in_the_future_is_stored_again_once_it_has_passed(nightly, monkeypatch):
    text = A + "c,2025-03-01,1\n"
    for day, more in (("02-01", ""), ("02-02", "d,2025-02-02,1\n"), ("03-05", "d,2025-02-02,2\n")):
        monkeypatch.setattr(loading, "now", lambda day=day: f"2025-{day} 01:00:00")
        nightly.write(f"inbox/nightly_{day}.csv", text + more)
        rows = loaded(nightly).store.scan("visits").filter(person_id="c").collect()
        assert rows["load_id"].item() == (3 if day == "03-05" else 1)


def test_only_so_many_snapshots_can_be_taken_back(nightly):
    for night in range(snapshots.KEPT + 3):
        nightly.write(f"inbox/nightly_{night:02}.csv", HEADER + f"a,2025-01-01,{night}\n")
    store = loaded(nightly).store
    for night in range(snapshots.KEPT + 1, 1, -1):
        snapshots.withdraw(store, store.current_loads()[-1])
        assert total_of_a(nightly) == night
    with pytest.raises(UserError, match="no longer stored"):
        snapshots.withdraw(store, store.current_loads()[-1])
    assert "A later snapshot has replaced" in nightly.refused("withdraw", "1")


@pytest.mark.parametrize(
    ("one", "other", "pattern"),
    [
        ("x_2025-03-09.csv", "x_2025-03-10.csv", "x_*.csv"),
        ("site2_20250309.csv", "site2_20250310.csv", "site2_*.csv"),
        ("all 09.03.2025.xlsx", "all 10.03.2025.xlsx", "all *.xlsx"),
        ("a[1].csv", "a[1].csv", "a[[]1].csv"),
        ("north_1.csv", "south_1.csv", None),
    ],
)
def test_the_pattern_for_two_names(one, other, pattern):
    assert pattern_of(one, other) == pattern
