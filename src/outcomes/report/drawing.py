"""What all charts share: their colours, their size, and their conversion to inline SVG."""

import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

import altair as alt
import vl_convert
from markupsafe import Markup

from outcomes.report.marts import Row

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BETTER = "#0072b2"
WORSE = "#d55e00"
NEUTRAL = "#7a8591"
INK = "#1f2933"
SERIES = ["#1f2933", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a8591", "#8c6d31", "#b5aa00"]
WIDTH = 350
HEIGHT = 200
Chart = Any

# Altair checks each object against its schema as it is made, which takes longer than drawing.
alt.utils.schemapi.disable_debug_mode()

_FONT = "Helvetica, Arial, sans-serif"
_TEXT = {
    "labelFontSize": 11,
    "titleFontSize": 11,
    "titleFontWeight": "normal",
    "labelColor": "#3e4c59",
    "titleColor": "#3e4c59",
}
_CONFIG = {
    "font": _FONT,
    "aria": False,
    "view": {"stroke": None},
    "axis": _TEXT
    | {
        "gridColor": "#edf0f3",
        "domainColor": "#c5ccd3",
        "tickColor": "#c5ccd3",
        "labelLimit": 110,
        "tickCount": 6,
    },
    "legend": _TEXT
    | {"orient": "bottom", "title": None, "columns": 3, "labelLimit": 90, "offset": 8},
    "text": {"fontSize": 11, "color": INK},
}


@dataclass(frozen=True)
class Figure:
    """This is a chart that is ready for a page. Its caption is also its text alternative."""

    title: str
    svg: Markup
    caption: str


def data_url(media_type: str, content: bytes) -> str:
    """Returns a data URL that holds a whole file, so that a link can save it with no script."""
    return f"data:{media_type};charset=utf-8,{quote(content, safe='/=,().-_ ')}"


def svg_url(svg: str) -> str:
    """Returns a data URL of a chart as an SVG file, with the font and background of the page."""
    standalone = (
        str(svg)
        .strip()
        .replace(
            "<svg ",
            '<svg xmlns="http://www.w3.org/2000/svg" width="700" style="background: white" '
            f'font-family="{_FONT}" ',
            1,
        )
    )
    return data_url("image/svg+xml", standalone.encode())


def figure(title: str, chart: Chart, caption: str) -> Figure:
    """Renders a chart as SVG that can stand inside a page."""
    spec = chart.to_dict(validate=False) | {
        "width": WIDTH,
        "config": _CONFIG,
        "background": None,
        "padding": 4,
        "autosize": {"type": "fit-x", "contains": "padding"},
    }
    spec.setdefault("height", HEIGHT)
    svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    opening, rest = svg.split(">", 1)
    box = re.findall(r'viewBox="[^"]*"', opening)[0]
    rest = re.sub(r"<[^>]*>", _compact, rest).replace("\N{MINUS SIGN}", "-")
    described = Markup('<svg {} role="img" aria-label="{}. {}">').format(
        Markup(box), title, caption
    )
    return Figure(title, described + Markup(rest), caption)


def _compact(tag: re.Match[str]) -> str:
    """Shortens an SVG tag by dropping what the page does not need, and decimals past the second."""
    text = re.sub(
        r'<path class="(back|fore)ground"[^>]*/>| '
        r'(class|role|aria-[a-z]+|font-family|pointer-events)="[^"]*"',
        "",
        tag[0],
    )
    return re.sub(r"(\.[0-9]{2})[0-9]+(?![0-9e])", r"\1", text)


def data(rows: list[Row], *columns: str) -> Chart:
    """Starts a chart from these columns of the rows. No other column reaches the chart.

    Text from users' files is only ever passed as a value, never as a Vega expression.
    """
    return alt.Chart({"values": [{name: row[name] for name in columns} for row in rows]})


def by_direction(column: str) -> Any:
    """Returns the colour encoding for a column whose values are better, worse or same."""
    scale = alt.Scale(domain=["better", "worse", "same"], range=[BETTER, WORSE, NEUTRAL])
    return alt.Color(f"{column}:N", scale=scale, legend=None)
