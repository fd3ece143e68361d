"""Widening an effect on theta or the latent trait for the error of its calibration."""

from collections.abc import Iterable, Iterator

import numpy as np
import polars as pl

from outcomes.analysis.records import Row, estimated
from outcomes.psychometrics.results import Z_95, Estimate

Errors = dict[tuple[str, str], pl.DataFrame]
_COMPARISON = ("level", "service", "instrument", "scale", "metric", "occasion")


def errors_of(fits: pl.DataFrame) -> Errors:
    """Returns each active calibration's errors, by the instrument and scale of its effects."""
    found = {}
    for name, kind, errors in fits.filter("is_active").select("name", "kind", "errors").rows():
        rows = [row for row in errors or [] if row["d_error"] is not None]
        for source in {row["scored_from"] for row in rows}:
            instrument, scale = (name, source) if kind == "link" else name.split(".", 1)
            found[instrument, scale] = pl.DataFrame(rows).filter(scored_from=source).sort("d")
    return found


def with_calibration_error(rows: Iterable[Row], errors: Errors) -> Iterator[Row]:
    """Widens each interval that rests on a calibration. A change comes before its arms' rows."""
    changes: dict[tuple[object, ...], float] = {}
    for row in rows:
        table = errors.get((row["instrument"], row["scale"]))
        if table is None or row["metric"] == "score" or not np.isfinite(row.get("d", np.nan)):
            yield row
            continue
        comparison = tuple(row.get(key) for key in _COMPARISON)
        if row["term"] == "change":
            changes[comparison] = row["d"]
            error = np.interp(row["d"], table["d"], table["d_error"])
        else:
            per_unit = np.interp(changes.get(comparison, 0), table["d"], table["d_error_per_unit"])
            error = abs(row["d"]) * per_unit
        yield _widened(row, float(error)) if row["se"] > 0 else row


def _widened(row: Row, d_error: float) -> Row:
    """The calibration's error is taken as known, so Satterthwaite's degrees of freedom rise."""
    calibration_se = d_error * row["baseline_sd"]
    se = np.hypot(row["se"], calibration_se)
    effect = Estimate.wald(row["estimate"], se, row["df"] * (se / row["se"]) ** 4)
    reach = Z_95 * d_error
    return (
        row
        | estimated(effect)
        | {
            "status": row["status"],
            "d_low": row["d"] - np.hypot(row["d"] - row["d_low"], reach),
            "d_high": row["d"] + np.hypot(row["d_high"] - row["d"], reach),
            "calibration_se": calibration_se,
        }
    )
