"""The monthly control chart of an outcome, and the sentences on whether it has changed."""

from dataclasses import dataclass
from datetime import date

import altair as alt

from outcomes.report.drawing import INK, NEUTRAL, Chart, Figure, by_direction, data, figure
from outcomes.report.marts import Marts, Row
from outcomes.report.ranking import Outcome
from outcomes.report.tables import NOT_APPLICABLE, Cell, Table, number_cell, table_of
from outcomes.report.wording import Remark, percent, precise, units

_TITLES = {
    "rate": "The rate",
    "recovery_rate": "Recovery",
    "improvement_rate": "Reliable improvement",
    "mean_change": "Average change",
}
"""These are in order of preference. The chart shows the first that has a value in most months."""
_HOLLOW = {
    "provisional": "not yet complete",
    "run_in": "too early to judge",
    "run_out": "too long after the last new client",
    "measure_switched": "spoilt by a change of instrument",
    "suspect_forms": "with many forms that look not really filled in",
}
"""A month with one of these status codes is drawn as a hollow dot, for the reason given."""
_MIN_PEOPLE_FOR_A_RATE = 20
_NOT_TESTED = "not_estimable"
_MOST_MONTHS = 36
_MOST_OUTLYING_MONTHS = 2


@dataclass(frozen=True)
class Trend:
    figure: Figure | None
    sentences: list[Remark]
    """The finding on lasting change comes first, and then any outlying months."""


def trend_of(marts: Marts, key: Row, name: str) -> Trend | None:
    """Returns the chart and the remarks on one outcome's trend, or None if there are neither.

    `key` gives the instrument and scale. The months before the report's period are drawn too, so
    that the reader can compare the period with them.
    """
    all_rows = marts.of_scale("shown_service_trends", key, service=marts.service)
    rows = sorted(
        (row for row in all_rows if row["month"] <= marts.span.last), key=lambda row: row["month"]
    )
    findings = {
        row["measure"]: row
        for row in marts.of_scale("shown_trend_findings", key, service=marts.service)
        # A finding describes the latest months, so a report on an earlier period has none.
        if len(rows) == len(all_rows)
    }
    points = _points_to_draw(rows, marts.min_cell)
    drawn = points[0]["measure"] if points else None
    tested = [
        measure
        for measure in _TITLES
        if measure in findings and findings[measure]["status_code"] != _NOT_TESTED
    ]
    finding = findings.get(tested[0] if tested else drawn)
    sentences = [Remark(finding["direction"], _describe_finding(finding, key))] if finding else []
    if not points:
        return Trend(None, sentences) if sentences else None
    shift = findings.get(drawn)
    if shift and shift["since"]:
        # Colour only the months since the shift. They have moved the average, so the earlier months
        # would wrongly look unusual beside it.
        points = [
            row
            | {"signal": shift["direction"] if row["month"] >= shift["since"] else "none"}
            | ({} if row["is_judged"] else {"signal": "none"})
            for row in points
        ]
    elif shift and shift["status_code"] not in ("ok", _NOT_TESTED):
        # What explains the movement explains its unusual months too.
        points = [row | {"signal": "none"} for row in points]
    elif not (finding and finding["since"]):
        sentences += _outlying_month_remarks(
            [row for row in points if row["month"] >= marts.span.first]
        )
    title = (
        f"{name}, by month"
        if drawn == "rate"
        else f"{_TITLES[points[0]['measure']]} by month, on the {name}"
    )
    chart = _chart(points, points[0]["measure"], marts.span.first)
    return Trend(figure(title, chart, _caption(points, key)), sentences)


def findings_of(marts: Marts, names: dict[Outcome, str]) -> list[Row]:
    """Returns each service's main trend finding on each of these outcomes.

    Each row has an added key, `name`, with the outcome's name.
    """
    rows = marts.rows(
        "select *, measure = 'rate' as is_indicator from shown_trend_findings "
        "left join (select distinct standard || '.' || indicator as outcome, rule "
        "from shown_indicator_rates) using (outcome) "
        "where list_contains($1, measure) and (service = $2 or $2 is null) and status_code != $3 "
        "qualify row_number() over (partition by service, instrument, scale, is_indicator "
        "order by list_position($1, measure)) = 1 order by service",
        list(_TITLES),
        marts.service,
        _NOT_TESTED,
    )
    order = list(names)
    named = [row | {"name": names[key]} for row in rows if (key := Outcome.of(row)) in names]
    return sorted(named, key=lambda row: order.index(Outcome.of(row)))


def findings_table(findings: list[Row]) -> Table:
    cells: list[dict[str, Cell | str]] = []
    for row in findings:
        format_spec = "z.1f" if row["measure"] == "mean_change" else ".0%"
        figure_name = "" if row["is_indicator"] else f": {_TITLES[row['measure']].lower()}"
        cells.append(
            {
                "Outcome": Cell(row["name"] + figure_name, detail=row["rule"] or ""),
                "Now": _finding_cell(row),
                "Since": f"{row['since']:%B %Y}" if row["since"] else NOT_APPLICABLE,
                "Before": number_cell(row["before"], format_spec),
                "After": number_cell(row["after"], format_spec),
                "Could have missed": number_cell(row["smallest_detectable"], format_spec),
            }
        )
    note = (
        "A change smaller than the last column may have gone unseen. Case mix is not allowed for."
    )
    return table_of("Better or worse than it was", cells, note)


def _finding_cell(finding: Row) -> Cell:
    follow_up = _change_in_follow_up(finding)
    if finding["status_code"] != "ok":
        return Cell("cannot tell", detail=follow_up or finding["status"])
    if finding["direction"] == "none":
        return Cell("no lasting change")
    return Cell(finding["direction"], direction=finding["direction"], detail=follow_up)


def _change_in_follow_up(finding: Row) -> str:
    """Says how follow-up changed as the figure moved, or nothing if it did not."""
    before, after = finding["follow_up_before"], finding["follow_up_after"]
    if before is None:
        return ""
    return f"follow-up went from {percent(before)} to {percent(after)}"


def _describe_finding(finding: Row, scale: Row) -> str:
    """Returns a row of trend_findings in words, with any change in follow-up beside it."""
    text, follow_up = _describe_direction(finding, scale), _change_in_follow_up(finding)
    return f"{text} Over that time, {follow_up}." if follow_up else text


def _describe_direction(finding: Row, scale: Row) -> str:
    title, is_rate = _TITLES[finding["measure"]], finding["measure"] != "mean_change"
    if finding["status_code"] != "ok":
        return f"We cannot tell yet whether {title.lower()} is changing: {finding['status']}."
    if finding["direction"] == "none":
        detectable = finding["smallest_detectable"]
        size = (
            f"{100 * detectable:.0f} percentage points"
            if is_rate
            else f"{detectable:.1f} {units(scale)}"
        )
        return f"{title} shows no lasting change. One of under {size} could have been missed."
    text = f"{title} has been {finding['direction']} since {finding['since']:%B %Y}"
    before, after = finding["before"], finding["after"]
    if before is None or after is None or before == after:
        return f"{text}."
    if is_rate:
        moved = "rose" if after > before else "fell"
        return f"{text}: it {moved} from {percent(before)} to {percent(after)}."
    first, second = precise(before, "+z.1f"), precise(after, "+z.1f")
    return f"{text}: it went from {first} to {second} {units(scale)}."


def _points_to_draw(rows: list[Row], min_cell: int) -> list[Row]:
    """Returns the recent months of the first measure in `_TITLES` that has enough values."""
    months = sorted({row["month"] for row in rows})[-_MOST_MONTHS:]
    for measure in _TITLES:
        points = [
            _with_upper_bound(row, min_cell)
            for row in rows
            if row["measure"] == measure and row["month"] in months
        ]
        if sum(row["value"] is not None for row in points) >= max(0.7 * len(months), 3):
            return points
    return []


def _with_upper_bound(row: Row, min_cell: int) -> Row:
    """Gives a month its marker. A rate hidden for its small count is drawn at its upper bound.

    Such a month is an extreme one, so leaving it out would mislead.
    """
    # An indicator's rate is hidden near 0% or near 100%, and the chart must not reveal which.
    if (
        row["value"] is not None
        or row["n_persons"] < _MIN_PEOPLE_FOR_A_RATE
        or row["measure"] == "rate"
    ):
        return row | {"shape": "circle"}
    return row | {"value": min_cell / (row["n_persons"] - 2), "shape": "triangle-down"}


def _caption(points: list[Row], key: Row) -> str:
    first, last = points[0]["month"], points[-1]["month"]
    n_months = 12 * (last.year - first.year) + last.month - first.month + 1
    sentences = [
        f"By month of {'starting' if points[0]['is_by_start'] else 'ending'}.",
        "The band is ordinary variation.",
    ]
    if any(row["shape"] != "circle" for row in points):
        sentences.append("A triangle is that much or less.")
    if points[0]["measure"] == "mean_change":
        sentences.append(f"{'Higher' if key['higher_is'] == 'better' else 'Lower'} is better.")
    if reasons := [
        why for code, why in _HOLLOW.items() if any(row["status_code"] == code for row in points)
    ]:
        sentences.append(f"A hollow dot is a month {', or '.join(reasons)}.")
    if points[-1]["has_provisional_limits"]:
        sentences.append("With under twelve months, the band is provisional.")
    if sum(row["value"] is not None for row in points) < n_months:
        sentences.append(
            "Months with a very small count are left out."
            if points[0]["is_rounded"]
            else "Months with nobody are left out."
        )
    return " ".join(sentences)


def _outlying_month_remarks(points: list[Row]) -> list[Remark]:
    """Returns a sentence for each of the latest months that lie outside the band."""
    return [
        Remark(
            row["signal"],
            f"In {row['month']:%B %Y}, {_TITLES[row['measure']].lower()} was {row['signal']} than "
            "ordinary variation explains.",
        )
        for row in reversed(points)
        if row["rule"] == "outside_limits"
    ][:_MOST_OUTLYING_MONTHS]


def _chart(rows: list[Row], measure: str, first: date) -> Chart:
    points = [
        row
        | {"month": f"{row['month']}T12:00:00", "phase": str(row["limits_from"])}
        | {
            "direction": row["signal"].replace("none", "same"),
            "weight": 1 if row["month"] >= first else 0.45,
        }
        for row in rows
    ]
    x = alt.X("month:T", title=None, axis=alt.Axis(format="%b %y", tickCount=5, grid=False))
    axis = alt.Axis() if measure == "mean_change" else alt.Axis(format=".0%")
    limits = data(points, "month", "phase", "centre", "limit_low", "limit_high").encode(
        x=x, detail="phase:N"
    )
    layers = [
        limits.mark_area(color=NEUTRAL, opacity=0.15).encode(
            y=alt.Y("limit_low:Q", title=None, axis=axis, scale=alt.Scale(zero=False)),
            y2="limit_high:Q",
        ),
        limits.mark_line(color=NEUTRAL, strokeWidth=1).encode(y="centre:Q"),
        data(points, "month", "value").mark_line(color=INK, strokeWidth=1).encode(x=x, y="value:Q"),
    ]
    for is_hollow in sorted({not row["is_judged"] for row in points}):
        months = [row for row in points if row["is_judged"] != is_hollow]
        dots = data(months, "month", "value", "direction", "weight", "shape").mark_point(
            filled=not is_hollow, size=40
        )
        layers.append(
            dots.encode(
                x=x,
                y="value:Q",
                color=by_direction("direction"),
                shape=alt.Shape("shape:N", scale=None),
                opacity=alt.Opacity("weight:Q", scale=None),
            )
        )
    return alt.layer(*layers).properties(height=140)
