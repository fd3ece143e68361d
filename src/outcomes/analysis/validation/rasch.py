"""Rasch analysis of a scale: fit, separation, the Wright map and the categories."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from outcomes.analysis.records import OK, Row, attempt
from outcomes.analysis.targets import Part
from outcomes.analysis.validation.study import Study, require_persons, statistic
from outcomes.documents import write_yaml
from outcomes.instruments.definition import plain
from outcomes.psychometrics import NotEstimable, calibrate
from outcomes.psychometrics.arrays import Answers, Floats
from outcomes.psychometrics.irt.bank import RASCH_FAMILY
from outcomes.psychometrics.irt.categories import CategoryTable, category_table, propose_collapse
from outcomes.psychometrics.irt.fit import residuals, separation

_FIT = ("infit", "outfit", "infit_z", "outfit_z")


def analyses(study: Study) -> Iterator[Row]:
    for part in study.modelled:
        own = study.baseline.with_answers(part)
        answers, ids = own.of(part), own.rows["assessment_id"].to_list()
        fallbacks = [
            statistic(part.scale, name, item=item) for item in part.scale.members for name in _FIT
        ]
        rows = attempt(partial(_fit, part, answers, ids), *fallbacks)
        if part.categories.max() > 2:
            rows += attempt(partial(_categories, part, answers), {"table": "category_statistics"})
        yield from (row | {"scale": part.scale.name} for row in rows)


def _fit(part: Part, answers: Answers, ids: list[int]) -> Iterator[Row]:
    require_persons(len(answers))
    model = part.scale.model if part.scale.model in RASCH_FAMILY else part.rasch_model
    fit = calibrate(answers, model, part.categories)
    found, scale = residuals(fit.bank, answers), part.scale
    of_items, of_persons = found.mean_squares(0), found.mean_squares(1)
    n_used, measures = found.used.sum(axis=0), found.measures
    locations = np.nansum(fit.bank.thresholds, axis=1) / (part.categories - 1)
    locations[~fit.bank.is_known] = np.nan
    centre = np.nanmean(locations)
    for place, item in enumerate(scale.members):
        for name in _FIT:
            yield statistic(scale, name, getattr(of_items, name)[place], n_used[place], item)
        for name, origin in (("measure", 0), ("centred_measure", centre)):
            yield statistic(scale, name, locations[place] - origin, n_used[place], item)
    for place, assessment in enumerate(ids):
        row = {
            "table": "person_measures",
            "assessment_id": assessment,
            "status": "lowest or highest score",
        }
        if np.isfinite(measures.theta[place]):
            row |= {name: getattr(of_persons, name)[place] for name in _FIT}
            row |= {"measure": measures.theta[place], "se": measures.se[place], "status": OK}
            row["centred_measure"] = measures.theta[place] - centre
        yield row
    finite = measures.theta[is_finite := np.isfinite(measures.theta)]
    misfits = np.maximum(np.abs(of_persons.infit_z), np.abs(of_persons.outfit_z)) > 2
    yield statistic(scale, "person_misfit_share", misfits[is_finite].mean(), len(finite))
    yield from _separation(part, "person", measures.theta, measures.se, len(finite))
    yield from _separation(part, "item", locations, found.variance.sum(axis=0) ** -0.5, len(finite))


def _separation(part: Part, of: str, measures: Floats, errors: Floats, n: int) -> list[Row]:
    names = (f"{of}_separation", f"{of}_reliability")
    return attempt(
        lambda: [
            statistic(part.scale, name, value, n)
            for name, value in zip(names, separation(measures, errors), strict=True)
        ],
        *(statistic(part.scale, name) for name in names),
    )


def category_rows(table: CategoryTable) -> Iterator[Row]:
    faults = table.faults()
    for category, count in enumerate(table.count):
        failed = [check for at, check in faults if at == category] or [OK]
        yield {
            "category": category,
            "n_answers": count,
            "average_measure": table.average_measure[category],
            "infit": table.infit[category],
            "outfit": table.outfit[category],
            "threshold": table.threshold[category],
            "status": ", ".join(failed),
            "status_code": ",".join(failed),
        }


def _categories(part: Part, answers: Answers) -> Iterator[Row]:
    require_persons(len(answers))
    item = part.items[0]
    if len({each.points for each in part.items}) > 1:
        raise NotEstimable("the items do not share one set of categories")
    table = category_table(answers, len(item.points))
    for row, points in zip(category_rows(table), item.points, strict=True):
        yield row | {"table": "category_statistics", "points": points}
    if table.faults():
        merged = propose_collapse(answers, len(item.points))
        recode = {
            plain(choice.response): plain(
                item.points[0] + int(merged[item.points.index(choice.points)])
            )
            for choice in item.choices
        }
        yield {
            "table": "proposals",
            "kind": "recode",
            "message": f"Collapse the {len(item.points)} categories into {merged.max() + 1}. "
            "Bands, cutoffs and reliable change would need new values.",
            "yaml": write_yaml({"recode": recode}),
            "status": OK,
        }
