"""What is known of the demo without its summary marts: its design, and its files."""

import polars as pl
import yaml
from polars import col
from polars.testing import assert_frame_equal

from support.documents import ROOT

DESIGN = yaml.safe_load((ROOT / "src/outcomes/demo/design.yml").read_text("utf-8"))
AS_OF = DESIGN["cohorts"]["exported_on"]
SERVICES = pl.DataFrame([{"service": name, **keys} for name, keys in DESIGN["services"].items()])
TRUE_EFFECT = (
    sum(DESIGN["arms"].values()) / 2
    + (SERVICES["effect"] * SERVICES["people"]).sum() / SERVICES["people"].sum()
)
"""The mean change in SDs, over two equal arms and over all the services' people."""


def exported(demo, name):
    """One of the demo's input files, with each row's line."""
    rows = pl.read_csv(demo.root / "inbox" / name, try_parse_dates=True, infer_schema_length=None)
    return rows.with_row_index("line", offset=2)


def band_of(score, bands):
    """The bands of PHQ-9 and GAD-7 are five points wide, but for the last."""
    return (score // 5).cast(int).clip(0, len(bands) - 1).replace_strict(dict(enumerate(bands)))


def assert_holds(result, expected, in_order=False):
    """The result has just the expected rows, in those of its columns that `expected` has."""
    assert len(result)
    shared = [name for name in result.columns if name in expected.columns]
    assert len(shared) > 1
    assert_frame_equal(
        result.select(shared),
        expected.select(shared),
        check_row_order=in_order,
        check_dtypes=False,
    )


def days_between(earlier, later):
    return (later - earlier).dt.total_days()


def reviews_from_files(demo, column, first_day, last_day):
    """The baseline, status and score of a review, for each person who used at the start."""
    forms = (
        exported(demo, "reviews.csv")
        .join(exported(demo, "episodes.csv"), on="person_id")
        .with_columns(
            day=days_between(col("treatment_start"), col("date")),
            today=days_between(col("treatment_start"), pl.lit(AS_OF)),
        )
    )
    day, score = col("day"), col(column)
    nearest_first = forms.sort((day - (first_day + last_day) / 2).abs(), -day)
    people = nearest_first.group_by("person_id").agg(
        col("today").first(),
        baseline=score.filter(day == day.min(), day <= 30).first(),
        score=score.filter(day.is_between(first_day, last_day)).first(),
    )
    return people.filter(col("baseline") >= 1).with_columns(
        is_closed=col("today") >= last_day,
        status=pl.when(col("score").is_not_null())
        .then(pl.lit("done"))
        .when(col("today") >= last_day)
        .then(pl.lit("missed"))
        .when(col("today") >= first_day)
        .then(pl.lit("due"))
        .otherwise(pl.lit("not_yet")),
    )
