"""What is known of the demo without its summary marts: its design, and its files."""

import polars as pl
import yaml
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
