"""Each scale's range, bands and cutoff, and where they fall on theta."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from outcomes.analysis.context import Context
from outcomes.analysis.records import OK, Row, schema_of, table_of
from outcomes.analysis.versions import BASELINE, Version
from outcomes.instruments import Instrument, Scale
from outcomes.psychometrics.arrays import Floats
from outcomes.psychometrics.irt.scoring import theta_at_total

RANGES = schema_of(text="instrument scale", real="lowest_score highest_score", flag="is_main")
BANDS = schema_of(
    text="instrument scale band calibration_id status",
    whole="position",
    real="score_from score_to theta_from theta_to theta_floor theta_ceiling cutoff theta_cutoff",
    flag="is_declared",
)
_FAR = 1e9


def main_scale(instrument: Instrument) -> Scale:
    """The one that stands for the instrument: a mean of the others, or else the widest."""
    return max(
        instrument.scales,
        key=lambda scale: (scale.method == "mean_of_scales", scale.adds_items, len(scale.members)),
    )


def scale_ranges(context: Context) -> pl.DataFrame:
    rows = [
        {"instrument": each.id, "scale": scale.name, "is_main": scale == main_scale(each)}
        | dict(zip(("lowest_score", "highest_score"), each.score_range(scale), strict=True))
        for each in context.instruments.values()
        for scale in each.scales
    ]
    return table_of(rows, RANGES)


def band_limits(context: Context, versions: dict[str, Version]) -> pl.DataFrame:
    rows = [
        row
        for each in context.instruments.values()
        for scale in each.scales
        for row in _bands(each, scale, versions.get(f"{each.id}.{scale.name}"))
    ]
    return table_of(rows, BANDS)


def _bands(instrument: Instrument, scale: Scale, version: Version | None) -> Iterator[Row]:
    lowest, highest = instrument.score_range(scale)
    bands = scale.bands
    if not bands and scale.cutoff is not None:
        bands = (("below_cutoff", lowest), ("meets_cutoff", scale.cutoff))
    limits = np.array([*(score for _, score in bands), np.nan, scale.cutoff], float)
    thetas = (
        _thetas(version, limits / instrument.score_per_point(scale)) if version else limits * np.nan
    )
    # The curve never reaches its ends, so there a band has no finite limit.
    reach = np.where(limits <= lowest, -_FAR, np.where(limits < highest, thetas, _FAR))
    for place, (band, _) in enumerate(bands):
        is_known = version is not None and np.isfinite(reach[place : place + 2]).all()
        yield {
            "instrument": instrument.id,
            "scale": scale.name,
            "band": band,
            "position": place + 1,
            "is_declared": bool(scale.bands),
            "score_from": limits[place],
            "score_to": limits[place + 1],
            "theta_from": thetas[place],
            "theta_to": thetas[place + 1],
            "theta_floor": reach[place] if is_known else None,
            "theta_ceiling": reach[place + 1] if is_known else None,
            "cutoff": scale.cutoff,
            "theta_cutoff": thetas[-1],
            "calibration_id": version.record["calibration_id"] if version else None,
            "status": OK
            if is_known
            else "the curve does not reach it"
            if version
            else "no calibration",
        }


def _thetas(version: Version, totals: Floats) -> Floats:
    return theta_at_total(version.bank(BASELINE), version.target.parts[0].points(), totals)
