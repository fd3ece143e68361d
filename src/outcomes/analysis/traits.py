"""EAP scores for a batch of assessments. Nothing here depends on who else is in the batch."""

import numpy as np
import polars as pl

from outcomes.analysis.records import schema_of
from outcomes.analysis.sample import decode
from outcomes.analysis.targets import COMBINED, analogue_name
from outcomes.analysis.versions import Version
from outcomes.psychometrics.arrays import Flags

TRAITS = schema_of(whole="assessment_id scale_position", real="theta theta_se")
LINKED = schema_of(
    text="name source calibration_id",
    whole="assessment_id occasion_number",
    real="theta theta_se rasch_theta",
)


def score_scales(versions: dict[str, Version], batch: pl.DataFrame) -> pl.DataFrame:
    results = [pl.DataFrame(schema=TRAITS)]
    for (name,), rows in batch.partition_by("instrument", as_dict=True).items():
        own = [
            version
            for version in versions.values()
            if version.target.kind == "scale" and version.target.parts[0].instrument.id == name
        ]
        if not own:
            continue
        instrument = own[0].target.parts[0].instrument
        answers = np.maximum(decode(rows["codes"], instrument), -1)
        for version in own:
            part = version.target.parts[0]
            estimates = version.score(answers[:, part.columns], _is_baseline(rows))
            scored = rows.select(
                "assessment_id",
                scale_position=pl.lit(instrument.scales.index(part.scale) + 1, pl.Int64),
                theta=estimates.theta,
                theta_se=estimates.se,
            )
            results.append(scored.filter(pl.col("theta").is_not_nan()))
    return pl.concat(results)


def score_links(versions: dict[str, Version], batch: pl.DataFrame) -> pl.DataFrame:
    results = [pl.DataFrame(schema=LINKED)]
    for (name,), rows in batch.partition_by("name", as_dict=True).items():
        if name not in versions:
            continue
        version, is_baseline = versions[name], _is_baseline(rows)
        target = version.target
        answers = np.full((len(rows), len(target.items)), -1, np.int8)
        given = rows.select("parts").with_row_index().explode("parts").unnest("parts")
        for part in target.parts:
            own = given.filter(instrument=part.instrument.id)
            places = own["index"].to_numpy()[:, None], target.sources[part.instrument.id]
            answers[places] = np.maximum(decode(own["codes"], part.instrument)[:, part.columns], -1)
        for source, items in target.sources.items():
            estimates = version.score(answers, is_baseline, source)
            analogue = (
                None if source == COMBINED else versions.get(analogue_name(target.name, source))
            )
            rasch = analogue.score(answers[:, items], is_baseline).theta if analogue else np.nan
            scored = rows.with_columns(
                pl.col("occasion_number").cast(pl.Int64),
                source=pl.lit(source),
                calibration_id=pl.lit(version.record["calibration_id"]),
                theta=estimates.theta,
                theta_se=estimates.se,
                rasch_theta=pl.lit(rasch).fill_nan(None),
            )
            results.append(scored.select(*LINKED).filter(pl.col("theta").is_not_nan()))
    return pl.concat(results)


def _is_baseline(rows: pl.DataFrame) -> Flags:
    return rows["occasion_number"].eq_missing(1).to_numpy()
