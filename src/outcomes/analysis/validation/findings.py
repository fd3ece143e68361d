"""Plain sentences for whatever failed the papers' own criteria."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from outcomes.analysis.records import OK, Row
from outcomes.analysis.validation.study import LEAST_FOR_A_MODEL
from outcomes.instruments import Instrument
from outcomes.instruments.definition import plain
from outcomes.psychometrics.irt.categories import LEAST_COUNT, MOST_OUTFIT


@dataclass(frozen=True)
class Criterion:
    topic: str
    wording: str
    low: float = -math.inf
    high: float = math.inf

    @property
    def expected(self) -> str:
        if math.isinf(self.high):
            return f"at least {self.low:g}"
        return (
            f"at most {self.high:g}" if math.isinf(self.low) else f"{self.low:g} to {self.high:g}"
        )


_CRITERIA = {
    "scale_statistics": {
        "alpha": Criterion("reliability", "is not consistent enough: alpha", 0.7),
        "floor": Criterion("range", "has many at its lowest score: a share of", high=0.15),
        "ceiling": Criterion("range", "has many at its highest score: a share of", high=0.15),
        "first_component_share": Criterion(
            "dimensionality", "has a weak first component: a share of", 0.2
        ),
        "eigenvalue_ratio": Criterion(
            "dimensionality", "may measure several things: eigenvalue ratio", 3
        ),
        "kmo": Criterion("dimensionality", "has items with little in common: KMO", 0.6),
        "person_reliability": Criterion("reliability", "separates people poorly: reliability", 0.8),
        "retest_icc": Criterion("retest", "is unstable on retest: ICC", 0.7),
        "auc": Criterion("accuracy", "tells the criterion poorly: area under the curve", 0.7),
    },
    "item_statistics": {
        "infit": Criterion("item_fit", "misfits: infit", 0.6, 1.4),
        "outfit": Criterion("item_fit", "misfits: outfit", 0.6, 1.4),
        "item_rest_r": Criterion(
            "item_fit", "barely follows its scale: item-rest correlation", 0.2
        ),
        "retest_kappa": Criterion("retest", "is unstable on retest: weighted kappa", 0.4),
    },
    "factor_fit": {
        "rmsea": Criterion("structure", "fits poorly: RMSEA", high=0.08),
        "cfi": Criterion("structure", "fits poorly: CFI", 0.9),
        "tli": Criterion("structure", "fits poorly: TLI", 0.9),
    },
}
_MODELS = {"efa": "The exploratory model", "cfa": "The model of the subscales"}
_METHODS = {"lrt": "likelihood ratio", "mantel_haenszel": "Mantel-Haenszel", "mimic": "MIMIC"}


def findings(rows: Iterable[Row], instruments: Mapping[str, Instrument]) -> Iterator[Row]:
    rows = list(rows)
    with_cfa = {
        row["instrument"] for row in rows if row.get("analysis") == "cfa" and row.get("estimate")
    }
    for row in rows:
        if row.get("analysis") == "one_factor" and row["instrument"] in with_cfa:
            continue
        for found in (*_outside_limits(row, instruments), *_flagged(row), *_category_faults(row)):
            keys = {name: row.get(name) for name in ("instrument", "scale", "item")}
            yield keys | found | {"result": "findings"}


def _subject(row: Row) -> str:
    if row.get("item"):
        return f"Item {row['item'].removeprefix(row['instrument'] + '_')}"
    if row.get("analysis"):
        return _MODELS.get(row["analysis"], "The one-factor model")
    return f"Scale {row['scale']}"


def _outside_limits(row: Row, instruments: Mapping[str, Instrument]) -> Iterator[Row]:
    criterion = _CRITERIA.get(row["result"], {}).get(row.get("statistic") or "")
    value = row.get("estimate")
    if not criterion or value is None or row.get("analysis") == "mimic":
        return
    if (row.get("n_persons") or 0) < LEAST_FOR_A_MODEL:
        return
    if (
        criterion.topic == "range"
        and instruments[row["instrument"]].scale(row["scale"]).method == "criteria"
    ):
        return
    if value < criterion.low or value > criterion.high:
        limit = criterion.low if value < criterion.low else criterion.high
        # Enough digits to differ from the limit.
        digits = next(
            (n for n in range(1 if abs(value) >= 1 else 2, 6) if round(value, n) != limit), 6
        )
        yield {
            "topic": criterion.topic,
            "statistic": row["statistic"],
            "estimate": value,
            "threshold": limit,
            "message": f"{_subject(row)} {criterion.wording} {value:.{digits}f}, expected "
            f"{criterion.expected}.",
        }


def _flagged(row: Row) -> Iterator[Row]:
    if row.get("is_flagged") and row["result"] == "dif":
        p = "under 0.001" if row["p_adjusted"] < 0.001 else f"{row['p_adjusted']:.3f}"
        yield {
            "topic": "dif",
            "statistic": row["method"],
            "estimate": row["p_adjusted"],
            "threshold": 0.05,
            "message": f"{_subject(row)} works differently by {row['attribute']}: "
            f"{_METHODS[row['method']]} adjusted p {p}, expected at least 0.05.",
        }
    if row.get("is_flagged") and row["result"] == "item_drift":
        yield {
            "topic": "drift",
            "statistic": "drift",
            "estimate": row["effect"],
            "threshold": math.copysign(0.2, row["effect"]),
            "message": f"{_subject(row)} has drifted from {row['calibration_id']}: newer answers "
            f"are off by {row['effect']:+.2f} SD, expected within 0.2.",
        }


def _category_faults(row: Row) -> Iterator[Row]:
    if row["result"] != "category_statistics" or row.get("category") is None or row["status"] == OK:
        return
    start = f"The category scoring {plain(row['points'])} in scale {row['scale']}"
    for check in row["status"].split(", "):
        value, limit, wording = {
            "rare": (None, LEAST_COUNT, f"is rare: expected at least {LEAST_COUNT} answers"),
            "misfit": (
                row["outfit"],
                MOST_OUTFIT,
                f"misfits: outfit {{:.1f}}, expected under {MOST_OUTFIT:g}",
            ),
            "disordered_threshold": (
                row["threshold"],
                None,
                "is never the likeliest answer: threshold {:.2f}, expected under the next one",
            ),
            "disordered_average": (
                row["measure"],
                None,
                "is out of order: average measure {:.2f}, expected above the one before",
            ),
        }[check]
        yield {
            "topic": "categories",
            "statistic": check,
            "estimate": value,
            "threshold": limit,
            "message": f"{start} {wording.format(value)}.",
        }
