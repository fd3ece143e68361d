"""What the report says and shows of each measure's outcomes."""

from outcomes.report import outcome_charts as charts
from outcomes.report import wording
from outcomes.report.drawing import Figure, figure
from outcomes.report.marts import Marts, Row
from outcomes.report.measure import Measure
from outcomes.report.ranking import Outcome, Ranking
from outcomes.report.tables import (
    NOT_APPLICABLE,
    Cell,
    Table,
    cell,
    number_cell,
    share,
    signal_cell,
    table_of,
)
from outcomes.report.wording import label

_METRICS = {
    "score": "Raw score",
    "theta": "EAP (θ)",
    "latent": "Latent",
    "linked": "Latent, linked",
}
_DOUBTS = {
    "anchors_in_doubt": "the anchors are in doubt",
    "calibration_no_longer_fits": "the calibration no longer fits the people it scores",
    "link_needs_calibrating": "its link should be calibrated again",
    "items_change_meaning": "its items change their meaning over time",
}
_CAUTIONS = {
    "low_follow_up": wording.partly_followed,
    "high_follow_up": wording.partly_followed,
    "suspect_forms": wording.suspect_forms,
}


def measures_of(marts: Marts, ranking: Ranking, with_detail: bool) -> list[Measure]:
    """Returns one for each instrument, in order. Their charts and subscales are the detail."""
    every = marts.rows(
        "select * from shown_service_outcomes left join scales using (instrument, scale) "
        "where period = $1 and (service is null or $2 or service = $3) order by position, service",
        marts.period,
        with_detail or marts.service is None,
        marts.service,
    )
    rows = {Outcome.of(row): row for row in every if row["service"] == marts.service}
    measures: dict[tuple[str, bool], Measure] = {}
    for outcome in filter(rows.__contains__, ranking.outcomes):
        row = rows[outcome]
        is_of_items = row["method"] not in (None, "link")
        if (row["instrument"], is_of_items) in measures:
            continue
        title = wording.scale_title(row) or f"Joint measures: {label(row['instrument'])}"
        measure = measures[row["instrument"], is_of_items] = _measure(marts, row, title)
        measure.services = [x for x in every if x["service"] and Outcome.of(x) == outcome]
        measure.cautions = [
            _CAUTIONS[each["status_code"]](each, row)
            for each in measure.services
            if marts.service in (None, each["service"])
            and each["status_code"] in _CAUTIONS
            and each["n_paired"]
        ]
        if with_detail and row["method"]:
            measure.subscales = [
                _measure(marts, each, label(each["scale"]).capitalize())
                for each in rows.values()
                if each["instrument"] == row["instrument"]
                and each is not row
                and each["method"] not in ("criteria", "link", None)
            ]
            _add_detail(marts, measure)
    return list(measures.values())


def measures_table(measures: list[Measure], title: str, heading: str = "Measure") -> Table:
    wells = list(dict.fromkeys(wording.well(each.row) for each in measures))
    well = (" or ".join(wells) if len(wells) < 3 else "now well").capitalize()
    rows: list[dict[str, Cell | str]] = []
    for each in measures:
        row, effect = each.row, None if each.is_of_cases else each.effect
        improves = each.can_improve and row["n_paired"] != 0
        recovers = each.can_recover and row["n_cases"] != 0
        way = Cell(NOT_APPLICABLE)
        if effect:
            way = Cell(effect["direction"], way=effect["direction"])
            way = way if effect["is_clear"] else Cell("unclear")
        rows.append(
            {
                heading: each.short_title if heading == "Measure" else each.title,
                "People": cell(row, "n_started"),
                "Followed up": share(row, "paired_rate", row["n_started"] != 0),
                "Improved": share(row, "improvement_rate", improves),
                "Got worse": share(row, "deterioration_rate", improves),
                well: share(row, "recovery_rate", recovers),
                "Of all cases": share(row, "all_cases_recovery_rate", recovers),
                "Effect size": _effect_cell(effect),
                "Direction": way,
                "Signal": signal_cell(row) if row["service"] and row["method"] else NOT_APPLICABLE,
            }
        )
    return table_of(title, rows)


def _effect_cell(effect: Row | None) -> Cell:
    if effect is None or effect["status_code"] != "items_change_meaning":
        return number_cell(abs(effect["d"]) if effect else None, ".2f")
    if effect["better_d"] is None:
        return Cell(f"{abs(effect['d']):.2f} (misleads)")
    return Cell(
        f"{abs(effect['better_d']):.2f} (raw {abs(effect['d']):.2f})", abs(effect["better_d"])
    )


def _effects(marts: Marts, row: Row, **equal: object) -> list[Row]:
    """Effect sizes are for all time, so a report on one period has none."""
    found = marts.of_scale("shown_effect_sizes", row, **equal) if marts.period == "all" else []
    return [each for each in found if each["d"] is not None and not each["is_in_doubt"]]


def _changes(marts: Marts, row: Row, **equal: object) -> list[Row]:
    """Of the report's own people."""
    level = "service" if marts.service else "pooled"
    found = _effects(marts, row, level=level, service=marts.service, term="change", **equal)
    return [each for each in found if each["d_low"] is not None]


def _measure(marts: Marts, row: Row, title: str) -> Measure:
    # Labelled waves and dated appointments each have an end. Quote the one with more people.
    effects = _changes(marts, row, metric="score", is_headline=True)
    effect = max(effects, key=lambda each: each["n_seen"], default=None)
    measure = Measure(title, row, effect)
    measure.change = (
        [wording.change_of_cases(row)]
        if measure.is_of_cases
        else wording.size_of_change(row, effect)
    )
    return measure


def _add_detail(marts: Marts, measure: Measure) -> None:
    row = measure.row
    compared = [
        x for x in measure.services if x["signal"] and marts.service in (None, x["service"])
    ]
    figures = [_trajectory(marts, row, by_date) for by_date in (False, True)]
    figures += [_band_moves(marts, row), _first_against_last(marts, row)]
    drawn = [each for each in measure.services if each["funnel_centre"] is not None]
    if compared and drawn:
        figures.append(_funnel(marts, row, compared, drawn))
    if measure.effect:
        occasion = measure.effect["occasion"]
        on_each_metric = (
            _by_metric(marts, each.row, occasion) for each in (measure, *measure.subscales)
        )
        figures += [_by_service(marts, row, occasion), next(filter(None, on_each_metric), None)]
        # Over all services, arms are compared by the model that allows for services.
        differences = _effects(
            marts,
            row,
            level="service" if marts.service else "overall",
            service=marts.service,
            metric="score",
            term="arm_difference",
            occasion=occasion,
        )
        measure.arms = [wording.arm_difference(each, wording.units(row)) for each in differences]
    measure.figures = [each for each in figures if each]


def _trajectory(marts: Marts, row: Row, by_date: bool) -> Figure | None:
    points = (
        marts.of_scale("shown_trajectories", row, service=marts.service, is_placed_by_date=by_date)
        if marts.period == "all"
        else []
    )
    points = [point for point in points if point["ci_low"] is not None]
    points.sort(key=lambda point: point["occasion_number"])
    if len(points) < 2:
        return None
    return figure(
        "Average score at each assessment" if by_date else "Average score over time",
        charts.trajectory(points, row),
        f"{wording.along(points)} Bars are 95% intervals.",
    )


def _band_moves(marts: Marts, row: Row) -> Figure | None:
    cells = marts.of_scale("shown_band_moves", row, service=marts.service, period=marts.period)
    if not cells:
        return None
    bands = [
        each["band"]
        for each in sorted(marts.of_scale("cutoff_bands", row), key=lambda each: each["position"])
    ]
    words = {
        "better": "moved to a better band",
        "same": "stayed in theirs",
        "worse": "moved to a worse one",
    }
    totals = {moved: cells[0][f"n_{way}"] for way, moved in words.items()}
    said = wording.listed(
        [f"{n:,} {moved}" if n is not None else f"a few {moved}" for moved, n in totals.items()]
    )
    return figure(
        "Moves between bands",
        charts.band_moves(cells, bands),
        f"In all, {said}."
        if marts.is_exact
        else f"In all, rounded, {said}. Blank cells hold too few to show.",
    )


def _first_against_last(marts: Marts, row: Row) -> Figure | None:
    cells = marts.of_scale("shown_change_grid", row, service=marts.service, period=marts.period)
    if not cells:
        return None
    text = f"People {'above' if row['higher_is'] == 'better' else 'below'} the diagonal got better."
    if row["reliable_change"]:
        text += (
            f" Between the outer lines, a change ({row['reliable_change']:.3g} "
            f"{wording.units(row)} or so) could be measurement error."
        )
    if row["cutoff"] is not None:
        text += f" Dashes mark the cutoff, {row['cutoff']:g}."
    return figure("First score against last", charts.first_against_last(cells, row), text)


def _funnel(marts: Marts, row: Row, compared: list[Row], services: list[Row]) -> Figure:
    named = [each["service"] for each in compared if marts.service or each["signal"] != "none"]
    said = wording.signalling(compared)
    if marts.service and compared[0]["signal"] == "none":
        said = f"{marts.service} lies within the limits."
    return figure(
        "Services compared",
        charts.funnel(services, named, row),
        f"{said} Dots are change, adjusted for first score and case mix. A bar shows where its dot "
        "would lie if that service were like the others. A signal is a reason to look closer, not "
        "proof of better or worse care.",
    )


def _by_service(marts: Marts, row: Row, occasion: str) -> Figure | None:
    effects = _effects(marts, row, metric="score", term="change", occasion=occasion)
    effects = [each for each in effects if each["d_low"] is not None]
    pooled = [each | {"name": "All services"} for each in effects if each["level"] == "pooled"]
    own = [
        each | {"name": each["service"]}
        for each in effects
        if each["service"] and marts.service in (None, each["service"])
    ]
    if not own or (len(own) < 2 and not marts.service):
        return None
    own.sort(key=lambda each: each["d"], reverse=row["higher_is"] == "better")
    spread = (
        f"from {own[0]['d']:.2f} at {own[0]['name']} to {own[-1]['d']:.2f} at {own[-1]['name']}"
    )
    return figure(
        "Effect size by service",
        charts.forest([*own, *pooled], row),
        f"Change by {wording.occasion(occasion)}, in baseline SDs: "
        f"{spread if len(own) > 1 else round(own[0]['d'], 2)}. "
        "These are not adjusted for case mix."
        + "".join(
            f" It leaves out {each['services_left_out']}."
            for each in pooled
            if each["services_left_out"]
        ),
    )


def _by_metric(marts: Marts, row: Row, occasion: str) -> Figure | None:
    effects = {each["metric"]: each for each in _changes(marts, row, occasion=occasion)}
    doubted = marts.of_scale("shown_effect_sizes", row, metric="latent", is_in_doubt=True)
    links = marts.column("select distinct name from calibrations order by 1") if doubted else []
    for link in links:
        linked = {"instrument": link, "scale": row["instrument"]}
        for each in _changes(marts, linked, occasion=occasion, metric="latent"):
            effects["linked"] = each
    # A figure of other people is not the same change.
    most = max((each["n_persons"] for each in effects.values()), default=0)
    partial = {name: each for name, each in effects.items() if each["n_persons"] < 0.9 * most}
    effects = {name: each for name, each in effects.items() if name not in partial}
    shown = [
        effects[metric] | {"name": name} for metric, name in _METRICS.items() if metric in effects
    ]
    if len(shown) < 2:
        return None
    said = wording.listed([f"{each['name']} {each['d']:.2f}" for each in shown])
    if not row["is_main"]:
        said = f"On the {label(row['scale'])} scale: {said}"
    about = "about " if row["is_rounded"] else ""
    text = f"{said}, each of {about}{most:,} people"
    text += ". Raw totals can distort change, and EAP scores shrink it"
    if latent := effects.get("latent", effects.get("linked")):
        text += "; a latent figure allows for both"
        if latent["status_code"] == "pairwise":
            text += ", but uses no occasion in between"
    for name, each in partial.items():
        text += f". “{_METRICS[name]}” is not shown, as it covers only "
        text += wording.about(each, "n_persons")
        if each["status_code"] == "lacks_totals":
            text += ", and nobody who has only a total"
    if doubted:
        text += (
            f". This scale has no latent figure of its own, as {_DOUBTS[doubted[0]['status_code']]}"
        )
    return figure("The same change, on each metric", charts.forest(shown, row), f"{text}.")
