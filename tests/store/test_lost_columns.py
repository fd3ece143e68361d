"""A snapshot that loses a column is treated like one that is cut short."""

import polars as pl
import pytest
from support.nights import SNAPSHOTS, Clinic, loaded, stored

ENDED = Clinic(0).table().with_columns(end_date=pl.lit("2025-06-01"), clinician=pl.lit("c1"))
COLUMNS = ["end_date", "date", "service", "clinician", "sex", "gad7", "phq9_9"]


@pytest.fixture
def nightly(site):
    site.add_settings(f"attributes: [sex]\n{SNAPSHOTS}")
    site.write("inbox/nightly_1.csv", ENDED)
    loaded(site)
    return site


@pytest.mark.parametrize("column", COLUMNS)
@pytest.mark.parametrize("is_renamed", [True, False])
def test_a_lost_or_blank_column_is_refused_by_name(nightly, column, is_renamed):
    before = stored(nightly)
    blank = ENDED.with_columns(pl.lit(None).alias(column))
    nightly.write("inbox/nightly_2.csv", ENDED.rename({column: "other"}) if is_renamed else blank)
    (problem,) = loaded(nightly).intake.problems
    assert "outcomes accept nightly_2.csv" in problem and stored(nightly) == before
    # Without its dates, a person's rows contradict each other, and that shows first.
    assert f"'{column}'" in problem or column == "date"


@pytest.mark.reads("episodes")
def test_it_can_be_accepted(nightly):
    nightly.write("inbox/nightly_2.csv", ENDED.drop("end_date"))
    nightly.ok("accept", "nightly_2.csv")
    assert nightly.rows("select distinct state from episodes") == [("unknown",)]


def test_a_column_that_the_settings_drop_or_follow_is_not_lost(nightly):
    nightly.write("outcomes.yml", SNAPSHOTS + "\ncolumns: {end_date: closed, clinician: null}")
    nightly.write("inbox/nightly_2.csv", ENDED.rename({"end_date": "closed"}).drop("sex"))
    assert loaded(nightly).intake.problems == []


def test_a_wave_or_a_long_files_item_may_not_vanish_either(site):
    site.add_settings(
        "occasions: [pre, post]\nfiles: {'wide*': {snapshot: true}, 'long*': {snapshot: true}}"
    )
    wide = pl.DataFrame({"person_id": list("abcd"), "gad7_pre": 9, "gad7_post": 5})
    long = wide.select("person_id", phq9_1=1, phq9_2=1, phq9_9=1).unpivot(
        index="person_id", variable_name="item", value_name="response"
    )
    site.write("inbox/wide1.csv", wide), site.write("inbox/long1.csv", long)
    assert loaded(site).intake.problems == []
    site.write("inbox/wide2.csv", wide.with_columns(gad7_post=None))
    site.write("inbox/long2.csv", long.filter(pl.col("item") != "phq9_9"))
    said = " ".join(loaded(site).intake.problems)
    assert "4 of the 4 values of 'gad7_post'" in said and "every row of the item phq9_9" in said
