"""The charts that show a service manager how clients' scores changed."""

import altair as alt

from outcomes.report.drawing import INK, NEUTRAL, Chart, by_direction, data
from outcomes.report.marts import Row
from outcomes.report.wording import label

MOST_NAMED_ROWS = 30
MOST_LABELS = 6


def _which_is_better(scale: Row) -> str:
    return f"{'higher' if scale['higher_is'] == 'better' else 'lower'} is better"


def trajectory(points: list[Row], scale: Row) -> Chart:
    rows = [point | {"occasion": label(point["occasion"])} for point in points]
    low, high = min(row["ci_low"] for row in rows), max(row["ci_high"] for row in rows)
    if scale["cutoff"] is not None:
        low, high = min(low, scale["cutoff"]), max(high, scale["cutoff"])
    margin = (scale["highest_score"] - scale["lowest_score"]) / 10
    span = alt.Scale(
        domain=[
            max(low - margin, min(low, scale["lowest_score"])),
            min(high + margin, max(high, scale["highest_score"])),
        ]
    )
    base = data(rows, "occasion", "mean_score", "ci_low", "ci_high").encode(
        x=alt.X(
            "occasion:N",
            sort=None,
            title=None,
            axis=alt.Axis(labelAngle=0, labelOverlap=True, labelLimit=80),
        )
    )
    y = alt.Y("mean_score:Q", scale=span, title=f"Score ({_which_is_better(scale)})")
    layers = [
        base.mark_line(color=INK, point={"color": INK, "size": 40}).encode(y=y),
        base.mark_rule(color=INK, strokeWidth=1.5).encode(y="ci_low:Q", y2="ci_high:Q"),
    ]
    if scale["cutoff"] is not None:
        cutoff = data([scale], "cutoff").encode(y="cutoff:Q")
        layers.append(cutoff.mark_rule(color=NEUTRAL, strokeDash=[4, 3]))
        layers.append(cutoff.mark_text(text="cutoff", align="left", x=4, dy=-7, color=NEUTRAL))
    return alt.layer(*layers)


def band_moves(cells: list[Row], bands: list[str]) -> Chart:
    rows = [
        cell | {"first": label(cell["baseline_band"]), "last": label(cell["last_band"])}
        for cell in cells
    ]
    names = [label(band) for band in bands]
    base = data(rows, "first", "last", "band_move", "n_persons").encode(
        x=alt.X(
            "first:N",
            scale=alt.Scale(domain=names, padding=0.06),
            title="First band",
            axis=alt.Axis(labelAngle=-25),
        ),
        y=alt.Y("last:N", scale=alt.Scale(domain=names[::-1], padding=0.06), title="Last band"),
    )
    shade = alt.Opacity("n_persons:Q", scale=alt.Scale(range=[0.15, 0.6]), legend=None)
    tiles = base.mark_rect().encode(color=by_direction("band_move"), opacity=shade)
    return (tiles + base.mark_text().encode(text="n_persons:Q")).properties(height=180)


def first_against_last(cells: list[Row], scale: Row) -> Chart:
    """Draws a grid that counts people by their first and last scores.

    Lines mark no change, reliable change and the cutoff.
    """
    low, high = scale["lowest_score"], scale["highest_score"]
    higher_is_better = scale["higher_is"] == "better"
    rows = []
    for cell in cells:
        x, y, width = cell["baseline_from"], cell["last_from"], cell["width"]
        if abs(x - y) < width / 2:
            direction = "same"
        else:
            direction = "better" if (y > x) == higher_is_better else "worse"
        corner = {"x2": x + width, "y2": y + width}
        middle = {"x_middle": x + width / 2, "y_middle": y + width / 2}
        rows.append(cell | corner | middle | {"direction": direction})
    span, axis = alt.Scale(domain=[low, high], nice=False), alt.Axis(grid=False)
    base = data(
        rows,
        "baseline_from",
        "last_from",
        "x2",
        "y2",
        "x_middle",
        "y_middle",
        "direction",
        "n_persons",
    )
    tiles = base.mark_rect(stroke="white").encode(
        x=alt.X("baseline_from:Q", scale=span, axis=axis, title="First score"),
        y=alt.Y("last_from:Q", scale=span, axis=axis, title="Last score"),
        x2="x2:Q",
        y2="y2:Q",
        color=by_direction("direction"),
        opacity=alt.Opacity("n_persons:Q", scale=alt.Scale(range=[0.15, 0.6]), legend=None),
    )
    gap = min(scale["reliable_change"] or 0, high - low)
    lines = [(low, low + gap, high - gap, high), (low + gap, low, high, high - gap)]
    layers = [
        tiles,
        _segments(lines, strokeWidth=1),
        _segments([(low, low, high, high)], strokeWidth=0.4),
    ]
    if (cutoff := scale["cutoff"]) is not None:
        layers.append(
            _segments([(cutoff, low, cutoff, high), (low, cutoff, high, cutoff)], strokeDash=[4, 3])
        )
    return alt.layer(
        *layers,
        base.mark_text(fontSize=10).encode(x="x_middle:Q", y="y_middle:Q", text="n_persons:Q"),
    )


def _segments(ends: list[tuple[float, float, float, float]], **style: object) -> Chart:
    names = ("x", "y", "x2", "y2")
    lines = data([dict(zip(names, segment, strict=True)) for segment in ends], *names)
    return lines.mark_rule(color=NEUTRAL, **style).encode(x="x:Q", y="y:Q", x2="x2:Q", y2="y2:Q")


def funnel(services: list[Row], named: list[str], scale: Row) -> Chart:
    """Draws each service's adjusted change against its size, with its own control limits.

    The services in `named` are labelled, where there is room.
    """
    sizes = [row["n_paired"] for row in services]
    ends = [min(sizes) * 0.8, max(sizes) * 1.15]
    rows = [
        row | {"change": row["adjusted_change"], "direction": row["signal"].replace("none", "same")}
        for row in services
    ]
    ranges = [
        {"n_paired": row["n_paired"], "change": row[f"{key}_low"], "to": row[f"{key}_high"]}
        | {"limit": name}
        for key, name in (("limit_998", "99.8% limits"), ("limit_95", "95% limits"))
        for row in rows
    ]
    widths = alt.Scale(
        domain=["95% limits", "99.8% limits"], range=[5, 1] if len(rows) < 50 else [2, 1]
    )
    bars = (
        data(ranges, "n_paired", "change", "to", "limit")
        .mark_rule(color=NEUTRAL, opacity=0.4)
        .encode(
            x=alt.X(
                "n_paired:Q", title="People followed up", scale=alt.Scale(domain=ends, nice=False)
            ),
            y=alt.Y(
                "change:Q",
                title=f"Change ({_which_is_better(scale)})",
                scale=alt.Scale(zero=False, padding=10),
            ),
            y2="to:Q",
            strokeWidth=alt.StrokeWidth("limit:N", scale=widths),
        )
    )
    dots = data(rows, "n_paired", "change", "direction").mark_circle(
        size=60 if len(rows) < 50 else 22, opacity=0.9
    )
    labelled = [row for row in rows if row["service"] in named]
    labelled.sort(key=lambda row: -abs(row["change"] - row["funnel_centre"]))
    layers = [bars, dots.encode(x="n_paired:Q", y="change:Q", color=by_direction("direction"))]
    heights = [row["change"] for row in (*ranges, *rows)] + [row["to"] for row in ranges]
    for row in _with_room_for_label(labelled, ends[1] - ends[0], max(heights) - min(heights)):
        is_right = row["n_paired"] > sum(ends) / 2
        text = data([row], "n_paired", "change", "service").mark_text(
            align="right" if is_right else "left",
            dx=-7 if is_right else 7,
            limit=110,
            fontWeight="bold",
        )
        layers.append(text.encode(x="n_paired:Q", y="change:Q", text="service:N"))
    return alt.layer(*layers).properties(height=180)


def _with_room_for_label(rows: list[Row], width: float, height: float) -> list[Row]:
    """Returns the first few rows whose labels would not overlap. The caption names the rest."""
    kept: list[Row] = []
    for row in rows:
        if all(
            abs(row["n_paired"] - other["n_paired"]) > 0.8 * width
            or abs(row["change"] - other["change"]) > 0.08 * height
            for other in kept
        ):
            kept.append(row)
    return kept[:MOST_LABELS]


def forest(effects: list[Row], scale: Row) -> Chart:
    """Draws effect sizes with their intervals, in grey where the exact interval includes zero.

    If there are too many rows to label, they are drawn without labels, in the order given.
    """
    is_named = len(effects) <= MOST_NAMED_ROWS
    rows = [
        effect | {"direction": effect["direction"] if effect["is_clear"] else "same"}
        for effect in effects
    ]
    y = alt.Y(
        "name:N",
        sort=None,
        title=None if is_named else "Services, best first",
        axis=alt.Axis(labels=is_named, ticks=False, domain=False, labelPadding=6),
    )
    base = data(rows, "name", "d", "d_low", "d_high", "direction").encode(
        y=y, color=by_direction("direction")
    )
    x = alt.X(
        "d_low:Q",
        title=f"Effect size ({_which_is_better(scale)})",
        scale=alt.Scale(zero=True, padding=6),
    )
    return alt.layer(
        base.mark_rule(strokeWidth=2 if is_named else 0.8).encode(x=x, x2="d_high:Q"),
        base.mark_circle(size=55 if is_named else 8, opacity=1).encode(x="d:Q"),
        data([{"d": 0}], "d").mark_rule(color=INK).encode(x="d:Q"),
    ).properties(height=max(16 * len(rows), 80) if is_named else 300)
