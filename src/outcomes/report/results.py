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
    "low_follow_up": wording.follow_up_caution,
    "high_follow_up": wording.follow_up_caution,
    "suspect_forms": wording.suspect_forms_caution,
}


def measures_of(marts: Marts, ranking: Ranking, with_detail: bool) -> list[Measure]:
    """Returns a Measure for each instrument, on its highest-ranked scale, in order of rank.

    `with_detail` adds each one's charts and subscales.
    """
    all_rows = marts.rows(
        "select * from shown_service_outcomes left join scales using (instrument, scale) "
        "where period = $1 and (service is null or $2 or service = $3) order by position, service",
        marts.period,
        with_detail or marts.service is None,
        marts.service,
    )
    rows = {Outcome.of(row): row for row in all_rows if row["service"] == marts.service}
    measures: dict[tuple[str, bool], Measure] = {}
    for outcome in filter(rows.__contains__, ranking.outcomes):
        row = rows[outcome]
        is_of_items = row["method"] not in (None, "link")
        if (row["instrument"], is_of_items) in measures:
            continue
        title = wording.scale_title(row) or f"Joint measures: {label(row['instrument'])}"
        measure = measures[row["instrument"], is_of_items] = _measure(marts, row, title)
        measure.services = [
            other for other in all_rows if other["service"] and Outcome.of(other) == outcome
        ]
        measure.cautions = [
            _CAUTIONS[other["status_code"]](other, row)
            for other in measure.services
            if marts.service in (None, other["service"])
            and other["status_code"] in _CAUTIONS
            and other["n_paired"]
        ]
        if with_detail and row["method"]:
            measure.subscales = [
                _measure(marts, other, label(other["scale"]).capitalize())
                for other in rows.values()
                if other["instrument"] == row["instrument"]
                and other is not row
                and other["method"] not in ("criteria", "link", None)
            ]
            _add_detail(marts, measure)
    return list(measures.values())


def measures_table(measures: list[Measure], title: str, heading: str = "Measure") -> Table:
    well_words = list(dict.fromkeys(wording.well(measure.row) for measure in measures))
    well_heading = (" or ".join(well_words) if len(well_words) < 3 else "now well").capitalize()
    rows: list[dict[str, Cell | str]] = []
    for measure in measures:
        row, effect = measure.row, None if measure.reports_cases_only else measure.effect
        improves = measure.can_improve and row["n_paired"] != 0
        recovers = measure.can_recover and row["n_cases"] != 0
        if not effect:
            direction = Cell(NOT_APPLICABLE)
        elif effect["is_clear"]:
            direction = Cell(effect["direction"], direction=effect["direction"])
        else:
            direction = Cell("unclear")
        rows.append(
            {
                heading: measure.short_title if heading == "Measure" else measure.title,
                "People": cell(row, "n_started"),
                "Followed up": share(row, "paired_rate", row["n_started"] != 0),
                "Improved": share(row, "improvement_rate", improves),
                "Got worse": share(row, "deterioration_rate", improves),
                well_heading: share(row, "recovery_rate", recovers),
                "Of all cases": share(row, "all_cases_recovery_rate", recovers),
                "Effect size": _effect_cell(effect),
                "Direction": direction,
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
    """Returns a scale's effect sizes, other than those in doubt.

    Effect sizes cover all time, so a report on one period has none.
    """
    found = marts.of_scale("shown_effect_sizes", row, **equal) if marts.period == "all" else []
    return [effect for effect in found if effect["d"] is not None and not effect["is_in_doubt"]]


def _change_effects(marts: Marts, row: Row, **equal: object) -> list[Row]:
    """Returns the effect sizes of change that have an interval.

    They are those of the report's service, or the pooled ones if it covers every service.
    """
    level = "service" if marts.service else "pooled"
    found = _effects(marts, row, level=level, service=marts.service, term="change", **equal)
    return [effect for effect in found if effect["d_low"] is not None]


def _measure(marts: Marts, row: Row, title: str) -> Measure:
    # There can be two headline effects: one from labelled occasions, and one from dated
    # appointments. Quote the one in which more people were followed up.
    effects = _change_effects(marts, row, metric="score", is_headline=True)
    effect = max(effects, key=lambda candidate: candidate["n_seen"], default=None)
    measure = Measure(title, row, effect)
    measure.change = (
        [wording.describe_change_of_cases(row)]
        if measure.reports_cases_only
        else wording.describe_change(row, effect)
    )
    return measure


def _add_detail(marts: Marts, measure: Measure) -> None:
    """Adds the charts, and the sentences that compare arms, to the measure."""
    row = measure.row
    compared = [
        service
        for service in measure.services
        if service["signal"] and marts.service in (None, service["service"])
    ]
    figures = [_trajectory(marts, row, by_date) for by_date in (False, True)]
    figures += [_band_moves(marts, row), _first_against_last(marts, row)]
    in_funnel = [service for service in measure.services if service["funnel_centre"] is not None]
    if compared and in_funnel:
        figures.append(_funnel(marts, row, compared, in_funnel))
    if measure.effect:
        occasion = measure.effect["occasion"]
        on_each_metric = (
            _by_metric(marts, scale.row, occasion) for scale in (measure, *measure.subscales)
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
        measure.arms = [
            wording.describe_arm_difference(effect, wording.units(row)) for effect in differences
        ]
    measure.figures = list(filter(None, figures))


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
        f"{wording.describe_trajectory(points)} Bars are 95% intervals.",
    )


def _band_moves(marts: Marts, row: Row) -> Figure | None:
    cells = marts.of_scale("shown_band_moves", row, service=marts.service, period=marts.period)
    if not cells:
        return None
    bands = [
        band["band"]
        for band in sorted(marts.of_scale("cutoff_bands", row), key=lambda band: band["position"])
    ]
    words = {
        "better": "moved to a better band",
        "same": "stayed in theirs",
        "worse": "moved to a worse one",
    }
    totals = {moved: cells[0][f"n_{direction}"] for direction, moved in words.items()}
    moves = wording.listed(
        [f"{n:,} {moved}" if n is not None else f"a few {moved}" for moved, n in totals.items()]
    )
    return figure(
        "Moves between bands",
        charts.band_moves(cells, bands),
        f"In all, {moves}."
        if marts.is_exact
        else f"In all, rounded, {moves}. Blank cells hold too few to show.",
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
    named = [
        service["service"] for service in compared if marts.service or service["signal"] != "none"
    ]
    signals = wording.describe_signals(compared)
    if marts.service and compared[0]["signal"] == "none":
        signals = f"{marts.service} lies within the limits."
    return figure(
        "Services compared",
        charts.funnel(services, named, row),
        f"{signals} Dots are change, adjusted for first score and case mix. A bar shows where its "
        "dot would lie if that service were like the others. A signal is a reason to look closer, "
        "not proof of better or worse care.",
    )


def _by_service(marts: Marts, row: Row, occasion: str) -> Figure | None:
    effects = _effects(marts, row, metric="score", term="change", occasion=occasion)
    effects = [effect for effect in effects if effect["d_low"] is not None]
    pooled = [
        effect | {"name": "All services"} for effect in effects if effect["level"] == "pooled"
    ]
    by_service = [
        effect | {"name": effect["service"]}
        for effect in effects
        if effect["service"] and marts.service in (None, effect["service"])
    ]
    if not by_service or (len(by_service) < 2 and not marts.service):
        return None
    by_service.sort(key=lambda effect: effect["d"], reverse=row["higher_is"] == "better")
    best, worst = by_service[0], by_service[-1]
    spread = f"from {best['d']:.2f} at {best['name']} to {worst['d']:.2f} at {worst['name']}"
    return figure(
        "Effect size by service",
        charts.forest([*by_service, *pooled], row),
        f"Change by {wording.occasion(occasion)}, in baseline SDs: "
        f"{spread if len(by_service) > 1 else round(best['d'], 2)}. "
        "These are not adjusted for case mix."
        + "".join(
            f" It leaves out {effect['services_left_out']}."
            for effect in pooled
            if effect["services_left_out"]
        ),
    )


def _by_metric(marts: Marts, row: Row, occasion: str) -> Figure | None:
    """Returns a chart of the same change as a raw score, an EAP score and a latent mean."""
    effects = {
        effect["metric"]: effect for effect in _change_effects(marts, row, occasion=occasion)
    }
    doubted = marts.of_scale("shown_effect_sizes", row, metric="latent", is_in_doubt=True)
    links = marts.column("select distinct name from calibrations order by 1") if doubted else []
    for link in links:
        linked = {"instrument": link, "scale": row["instrument"]}
        for effect in _change_effects(marts, linked, occasion=occasion, metric="latent"):
            effects["linked"] = effect
    # A metric that covers far fewer people does not measure the same change, so it is not drawn.
    n_people = max((effect["n_persons"] for effect in effects.values()), default=0)
    partial = {
        name: effect for name, effect in effects.items() if effect["n_persons"] < 0.9 * n_people
    }
    effects = {name: effect for name, effect in effects.items() if name not in partial}
    shown = [
        effects[metric] | {"name": name} for metric, name in _METRICS.items() if metric in effects
    ]
    if len(shown) < 2:
        return None
    sizes = wording.listed([f"{effect['name']} {effect['d']:.2f}" for effect in shown])
    if not row["is_main"]:
        sizes = f"On the {label(row['scale'])} scale: {sizes}"
    about = "about " if row["is_rounded"] else ""
    text = f"{sizes}, each of {about}{n_people:,} people"
    text += ". Raw totals can distort change, and EAP scores shrink it"
    if latent := effects.get("latent", effects.get("linked")):
        text += "; a latent figure allows for both"
        if latent["status_code"] == "pairwise":
            text += ", but uses no occasion in between"
    for name, effect in partial.items():
        text += f". “{_METRICS[name]}” is not shown, as it covers only "
        text += wording.about(effect, "n_persons")
        if effect["status_code"] == "lacks_totals":
            text += ", and nobody who has only a total"
    if doubted:
        text += (
            f". This scale has no latent figure of its own, as {_DOUBTS[doubted[0]['status_code']]}"
        )
    return figure("The same change, on each metric", charts.forest(shown, row), f"{text}.")
