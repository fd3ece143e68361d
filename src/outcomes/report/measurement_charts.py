"""The charts that show an evaluator how well an instrument measures."""

import altair as alt

from outcomes.report.drawing import INK, NEUTRAL, SERIES, WORSE, Chart, data
from outcomes.report.marts import Row
from outcomes.report.wording import label

_HEIGHT = 150
_ZERO_TO_ONE = alt.Scale(domain=[0, 1])
_THETA = alt.X("theta:Q", title="θ")


def _horizontal_lines(*values: float) -> Chart:
    rules = data([{"level": value} for value in values], "level")
    return rules.mark_rule(color=NEUTRAL, strokeDash=[4, 3]).encode(y="level:Q")


def _diagonal() -> Chart:
    ends = data([{"at": 0}, {"at": 1}], "at")
    return ends.mark_line(color=NEUTRAL, strokeWidth=1, strokeDash=[4, 3]).encode(
        x="at:Q", y="at:Q"
    )


def _colour_by_series(rows: list[Row]) -> alt.Color:
    names = list(dict.fromkeys(row["series"] for row in rows))
    legend = (
        alt.Legend(symbolType="stroke", columns=3 if max(map(len, names)) > 3 else 8)
        if len(names) > 1
        else None
    )
    return alt.Color("series:N", scale=alt.Scale(domain=names, range=SERIES), legend=legend)


def reliability(curves: list[Row]) -> Chart:
    rows = [point | {"series": label(point["scale"])} for point in curves]
    lines = data(rows, "theta", "reliability", "series").mark_line()
    y = alt.Y("reliability:Q", title="Local reliability", scale=_ZERO_TO_ONE)
    return (
        lines.encode(x=_THETA, y=y, color=_colour_by_series(rows)) + _horizontal_lines(0.8)
    ).properties(height=_HEIGHT)


def categories(curves: list[Row]) -> Chart:
    rows = [point | {"series": f"{point['points']:g}"} for point in curves]
    lines = data(rows, "theta", "probability", "series").mark_line()
    y = alt.Y("probability:Q", title="Probability", scale=_ZERO_TO_ONE)
    return lines.encode(x=_THETA, y=y, color=_colour_by_series(rows)).properties(height=_HEIGHT)


def wright_map(people: list[Row], items: list[Row]) -> Chart:
    rows = [
        row | {"left": row["measure"] - 0.115, "right": row["measure"] + 0.115, "base": 0}
        for row in people
    ]
    depth = -max(row["n_persons"] for row in people) / 6
    bars = (
        data(rows, "left", "right", "base", "n_persons")
        .mark_rect(color=NEUTRAL)
        .encode(
            x=alt.X("left:Q", title="Measure (logits)"),
            x2="right:Q",
            y=alt.Y(
                "n_persons:Q",
                title="People",
                scale=alt.Scale(nice=False),
                axis=alt.Axis(labelExpr="datum.value < 0 ? '' : datum.label"),
            ),
            y2="base:Q",
        )
    )
    ticks = data(
        [row | {"top": depth / 4, "bottom": depth} for row in items], "measure", "top", "bottom"
    )
    ticks = ticks.mark_rule(color=INK, strokeWidth=1.2).encode(
        x="measure:Q", y="top:Q", y2="bottom:Q"
    )
    return (bars + ticks).properties(height=_HEIGHT)


def roc(points: list[Row], best: Row) -> Chart:
    def placed(rows: list[Row]) -> Chart:
        rounded = [
            row | {"x": round(1 - row["specificity"], 2), "y": round(row["sensitivity"], 2)}
            for row in rows
        ]
        return data(rounded, "x", "y", "cutoff").encode(
            x=alt.X("x:Q", title="1 − specificity", scale=_ZERO_TO_ONE),
            y=alt.Y("y:Q", title="Sensitivity", scale=_ZERO_TO_ONE),
        )

    return alt.layer(
        placed(points).mark_line(color=INK).encode(order="cutoff:Q"),
        placed([best]).mark_circle(color=INK, size=60, opacity=1),
        placed([best]).mark_text(dx=12, dy=10).encode(text="cutoff:Q"),
        _diagonal(),
    ).properties(height=_HEIGHT)


def drift(items: list[Row]) -> Chart:
    dots = (
        data(items, "item", "effect", "is_drifting")
        .mark_circle(size=40, opacity=1)
        .encode(
            x=alt.X(
                "item:N", sort=None, title=None, axis=alt.Axis(labelOverlap=True, labelAngle=-45)
            ),
            y=alt.Y("effect:Q", title="Residual (SD)"),
            color=alt.Color(
                "is_drifting:N",
                scale=alt.Scale(domain=[False, True], range=[NEUTRAL, WORSE]),
                legend=None,
            ),
        )
    )
    return (dots + _horizontal_lines(-0.2, 0.2)).properties(height=_HEIGHT)


def local_equity(bins: list[Row]) -> Chart:
    base = data(bins, "theta", "estimate", "ci_low", "ci_high").encode(
        x=alt.X("theta:Q", title="θ from both")
    )
    dots = base.mark_circle(color=INK, size=40, opacity=1).encode(
        y=alt.Y("estimate:Q", title="Difference in θ")
    )
    return (
        dots + base.mark_rule(color=INK).encode(y="ci_low:Q", y2="ci_high:Q") + _horizontal_lines(0)
    ).properties(height=_HEIGHT)


def endorsement(symptoms: list[Row], one: str, other: str) -> Chart:
    rows = [
        {"x": round(row["endorsement_1"], 2), "y": round(row["endorsement_2"], 2)}
        for row in symptoms
    ]
    dots = (
        data(rows, "x", "y")
        .mark_circle(color=INK, size=40)
        .encode(
            x=alt.X("x:Q", title=f"Share on {one}", scale=_ZERO_TO_ONE),
            y=alt.Y("y:Q", title=f"Share on {other}", scale=_ZERO_TO_ONE),
        )
    )
    return (dots + _diagonal()).properties(height=_HEIGHT)
