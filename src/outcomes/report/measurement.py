"""What the report shows an evaluator of how well each instrument measures."""

from dataclasses import dataclass

from outcomes.report import measurement_charts as charts
from outcomes.report.drawing import SERIES, Figure, figure
from outcomes.report.marts import Marts, Row
from outcomes.report.wording import about, label, listed, scale_title

MIN_PEOPLE = 30
MOST_FINDINGS = 8


@dataclass(frozen=True)
class Section:
    title: str
    summary: str
    findings: list[str]
    figures: list[Figure]


def measurement_sections(marts: Marts, instruments: list[str]) -> list[Section]:
    """Returns a section on each of these instruments, and on each link between two instruments.

    The sections always cover all services and all time. One with too few people is left out.
    """
    min_people = max(MIN_PEOPLE, marts.min_cell + 1)
    scales = marts.rows(
        "select * from scales join scale_statistics using (instrument, scale) "
        "where is_main and statistic = 'mean' and n_persons >= ?",
        min_people,
    )
    by_name = {scale["instrument"]: scale for scale in scales}
    sections = [
        _instrument_section(marts, by_name[name], min_people)
        for name in instruments
        if name in by_name
    ]
    links = marts.rows(
        "select * from link_equity where occasion is null and statistic = 'first_order' "
        "and n_persons >= ? order by all",
        min_people,
    )
    return sections + [_link_section(marts, link) for link in links if link["ci_low"] is not None]


def data_quality(marts: Marts) -> list[str]:
    """Returns a line on each kind of data quality issue, with its count and the advice on it."""
    rows = marts.rows(
        "select issue, sum(n)::bigint as n, count(n) < count(*) as has_hidden, is_rounded, "
        "any_value(advice) as advice, string_agg(distinct instrument, ', ' order by instrument) "
        "as instruments from shown_data_quality group by issue, is_rounded order by issue"
    )
    lines = []
    for row in rows:
        if row["n"] is None:
            n = "a few"
        elif row["has_hidden"]:
            n = f"over {row['n']:,}"
        else:
            n = about(row, "n")
        where = f" ({row['instruments']})" if row["instruments"] else ""
        lines.append(f"{label(row['issue']).capitalize()}{where}: {n}. {row['advice']}")
    return lines


def _instrument_section(marts: Marts, scale: Row, min_people: int) -> Section:
    statistics = {
        row["statistic"]: row
        for row in marts.of_scale("scale_statistics", scale)
        if row["estimate"] is not None and (row["n_persons"] or min_people) >= min_people
    }
    names = {
        "alpha": "Cronbach's α",
        "retest_icc": "retest ICC",
        "person_reliability": "person reliability",
    }
    summary = listed(
        [
            f"{name} {statistics[key]['estimate']:.2f}"
            for key, name in names.items()
            if key in statistics
        ]
    )
    findings = marts.column(
        # Standardised fit is left out, because in a large sample nearly every item fails it.
        "select message from findings where instrument = ? and topic != 'standardised_fit' "
        "order by scale is distinct from ?, topic = 'range', topic, message",
        scale["instrument"],
        scale["scale"],
    )
    findings = list(dict.fromkeys(findings))
    if len(findings) > MOST_FINDINGS:
        findings[MOST_FINDINGS:] = [f"The findings mart has {len(findings) - MOST_FINDINGS} more."]
    figures = [
        _reliability(marts, scale, statistics),
        _wright_map(marts, scale),
        _categories(marts, scale),
        _drift(marts, scale),
    ]
    if "auc" in statistics:
        figures.append(_roc(marts, scale, statistics["auc"]))
    return Section(
        scale_title(scale),
        summary and f"{summary}.",
        findings,
        [drawn for drawn in figures if drawn],
    )


def _reliability(marts: Marts, scale: Row, statistics: dict[str, Row]) -> Figure | None:
    curves = marts.rows(
        "select scale, theta, greatest(local_reliability, 0) as reliability "
        "from information_curves "
        "join scales on name = instrument || '.' || scale where instrument = ? and abs(theta) <= 4 "
        "and theta * 10 % 2 = 0 and position in (select position from scales where instrument = ? "
        "and model is not null order by 1 limit ?) "
        "order by position, theta",
        scale["instrument"],
        scale["instrument"],
        len(SERIES),
    )
    if not curves:
        return None
    peak = max(curves, key=lambda point: point["reliability"])
    text = (
        f"It peaks at {peak['reliability']:.2f}, near θ = {peak['theta']:.1f}. The dashes mark 0.8."
    )
    if "reliable_from" in statistics:
        low, high = (statistics[name]["estimate"] for name in ("reliable_from", "reliable_to"))
        text += f" Scores from {low:.0f} to {high:.0f} are measured at least that well."
    return figure("Reliability along the scale", charts.reliability(curves), text)


def _wright_map(marts: Marts, scale: Row) -> Figure | None:
    rows = [row for row in marts.of_scale("wright_map_public", scale) if row["measure"] is not None]
    people, items = ([row for row in rows if row["kind"] == kind] for kind in ("person", "item"))
    if not people or not items:
        return None
    spans = [
        f"{min(row['measure'] for row in group):.1f} to {max(row['measure'] for row in group):.1f}"
        for group in (people, items)
    ]
    return figure(
        "Wright map",
        charts.wright_map(people, items),
        f"People (bars) lie from {spans[0]} logits, and items (ticks) from {spans[1]}. "
        "Measurement is best where they overlap.",
    )


def _categories(marts: Marts, scale: Row) -> Figure | None:
    curves = marts.rows(
        "select item, points, theta, probability from category_curves "
        "join items using (instrument, item) "
        "where name = ? and abs(theta) <= 4 qualify position = min(position) over () "
        "order by points, theta",
        f"{scale['instrument']}.{scale['scale']}",
    )
    categories = {point["points"] for point in curves}
    if not 2 < len(categories) <= len(SERIES):
        return None
    thetas = {point["theta"] for point in curves}
    likeliest = set()
    for theta in thetas:
        at_theta = [point for point in curves if point["theta"] == theta]
        likeliest.add(max(at_theta, key=lambda point: point["probability"])["points"])
    never = listed([f"{points:g}" for points in sorted(categories - likeliest)])
    text = (
        f"A score of {never} is never the likeliest."
        if never
        else "Each category is the likeliest somewhere, as it should be."
    )
    return figure(
        "Category curves",
        charts.categories(curves),
        f"For the first item, {curves[0]['item']}. {text}",
    )


def _roc(marts: Marts, scale: Row, auc: Row) -> Figure:
    points = marts.of_scale("cutoff_accuracy", scale)
    best = next(point for point in points if point["is_best"])
    return figure(
        "Accuracy of each cutoff (ROC)",
        charts.roc(points, best),
        f"The area under the curve is {auc['estimate']:.2f}. The best cutoff is "
        f"{best['cutoff']:g}, with "
        f"sensitivity {best['sensitivity']:.2f} and specificity {best['specificity']:.2f}.",
    )


def _drift(marts: Marts, scale: Row) -> Figure | None:
    items = marts.rows(
        "select item, effect, is_drifting from item_drift join items using (instrument, item) "
        "where instrument = $1 and starts_with(name, $1 || '.') and effect is not null "
        "and n_answers > $2 order by position",
        scale["instrument"],
        marts.min_cell,
    )
    if not items:
        return None
    drifting = listed([item["item"] for item in items if item["is_drifting"]])
    text = (
        f"Newer answers have drifted on {drifting}."
        if drifting
        else "No item has drifted since it was calibrated."
    )
    return figure("Drift", charts.drift(items), f"{text} The dashes mark 0.2 SD.")


def _link_section(marts: Marts, overall: Row) -> Section:
    one, other = overall["instrument_1"], overall["instrument_2"]
    where = (
        "where name = ? and instrument_1 = ? and instrument_2 = ? and occasion is null "
        "and n_persons > ?"
    )
    keys = (overall["name"], one, other, marts.min_cell)
    bins = marts.rows(
        f"select * from link_equity {where} and statistic = 'local' and ci_low is not null "
        "order by theta",
        *keys,
    )
    symptoms = marts.rows(f"select * from link_agreement {where} order by item_1", *keys)
    figures = []
    if bins:
        widest = max(bins, key=lambda row: abs(row["estimate"]))
        text = (
            f"θ from {one} less θ from {other}. The gap is widest near θ = "
            f"{widest['theta']:g}, at {widest['estimate']:+.2f}."
        )
        figures.append(figure("Agreement along the scale", charts.local_equity(bins), text))
    if symptoms:
        shares = [row["concordance"] for row in symptoms]
        text = (
            "Each dot is a symptom. The two agree on a person "
            f"from {min(shares):.0%} to {max(shares):.0%} of the time."
        )
        figures.append(
            figure("How often each finds a symptom", charts.endorsement(symptoms, one, other), text)
        )
    summary = (
        f"On the same people, θ differs by {overall['estimate']:+.2f} on average (95% "
        f"interval {overall['ci_low']:+.2f} to {overall['ci_high']:+.2f})."
    )
    return Section(f"The {label(overall['name'])} link: {one} and {other}", summary, [], figures)
