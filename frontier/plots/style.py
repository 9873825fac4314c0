"""Colours and layout for every chart.

The colours are mid-tones that read on a light and on a dark page, and that colour-blind readers
can tell apart; each series also has its own marker. Text, grid and background are left to the
page's theme, so a chart follows a change of theme at once.
"""

import html
from typing import Any

import plotly.graph_objects as go

BLUE = "#2b83cf"
ORANGE = "#d98600"
GREEN = "#009e73"
PURPLE = "#c46ba3"
RED = "#d5541b"
SKY = "#3fa7c4"
GREY = "#868d98"
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, RED, SKY)
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star")


def series(number: int) -> tuple[str, str]:
    """The colour and marker of a chart's series `number`. No pair repeats among the first 36."""
    return COLOURS[number % len(COLOURS)], SYMBOLS[(number + number // len(COLOURS)) % len(SYMBOLS)]


def faded(colour: str, opacity: float) -> str:
    """A see-through form of one of the colours above."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def text(words: str) -> str:
    """Users' `words`, made safe for a title, a tick or a hover label, which render some HTML."""
    return html.escape(words, quote=False)


def figure(x_title: str, y_title: str, *, height: int = 400) -> go.Figure:
    """An empty chart with titled axes and its legend on top."""
    axis = {"automargin": True, "zeroline": False, "exponentformat": "SI", "minexponent": 4}
    axis["separatethousands"] = True
    return go.Figure(
        layout={
            "height": height,
            "margin": {"l": 8, "r": 34, "t": 36, "b": 8},
            "xaxis": axis | {"title": {"text": x_title, "standoff": 8}},
            "yaxis": axis | {"title": {"text": y_title, "standoff": 14}},
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
            "modebar": {"orientation": "v"},
            "hovermode": "closest",
        }
    )


def config(file_name: str) -> dict[str, Any]:
    """Plotly's toolbar: save as an image, zoom and reset, and nothing that leads outside."""
    return {
        "displaylogo": False,
        "displayModeBar": True,
        "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]],
        "toImageButtonOptions": {"format": "png", "filename": file_name, "scale": 2},
    }
