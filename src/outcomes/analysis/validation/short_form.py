"""A proposed short form: one item for each subscale."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from outcomes.analysis.records import OK, Row, attempt
from outcomes.analysis.validation.dif import usual_model
from outcomes.analysis.validation.reduction import WeakItems
from outcomes.analysis.validation.study import Study, require_persons
from outcomes.documents import write_yaml
from outcomes.instruments import Instrument, Scale, to_document
from outcomes.psychometrics import NotEstimable, calibrate
from outcomes.psychometrics.arrays import complete_rows
from outcomes.psychometrics.classical import alpha, correlation
from outcomes.psychometrics.irt.short_form import choose_short_form


def proposal(study: Study, biased: set[str], weak: WeakItems) -> list[Row]:
    keys = {"table": "proposals", "kind": "short_form"}
    return (
        [keys | row for row in attempt(lambda: _propose(study, biased, weak), {})]
        if study.subscales
        else []
    )


def _propose(study: Study, biased: set[str], weak: WeakItems) -> Iterator[Row]:
    whole, names = study.whole, list(study.whole.scale.members)
    if any(item.kind == "derived" for item in whole.items):
        raise NotEstimable("its items are derived from others")
    answers, model = study.baseline.of(whole), usual_model(whole)
    require_persons(len(answers))
    bank = calibrate(answers, model, whole.categories).bank
    subscales = []
    for part in study.subscales:
        simple = [name for name in part.scale.members if name not in weak.cross_loading]
        subscales.append([names.index(name) for name in simple or part.scale.members])
    avoided = np.isin(names, [*biased, *weak.unstable, *weak.low_loading])
    chosen = sorted(choose_short_form(bank, subscales, avoided))
    points = complete_rows(study.baseline.points(whole))
    reliability = alpha(points[:, chosen]).value
    agreement = correlation(points[:, chosen].sum(axis=1), points.sum(axis=1)).value
    items = tuple(names[place] for place in chosen)
    scale = Scale("total", "sum", items, model=model if len(items) > 2 else None)
    yield {
        "message": f"{', '.join(items)}: alpha {reliability:.2f}, r {agreement:.2f} with the "
        "full form.",
        "alpha": reliability,
        "r_with_full_form": agreement,
        "yaml": write_yaml(to_document(_shortened(study.instrument, scale))),
        "status": OK,
    }


def _shortened(full: Instrument, scale: Scale) -> Instrument:
    """Skips stay, with their gates, unless they hang on an item that is gone."""
    usable = {*scale.members, *(item.name for item in full.items if item.kind == "gate")}
    skips = [
        replace(skip, items=tuple(name for name in skip.items if name in scale.members))
        for skip in full.skips
        if set(skip.items) & set(scale.members) and set(dict(skip.when)) <= usable
    ]
    kept = {*scale.members, *(name for skip in skips for name, _ in skip.when)}
    return Instrument(
        id=f"{full.id}_short",
        name=f"{full.name}, short form",
        higher_is=full.direction(full.main_scale),
        items=tuple(item for item in full.items if item.name in kept),
        skips=tuple(skips),
        scales=(scale,),
        short_form_of=full.short_form_of or full.id,
    )
