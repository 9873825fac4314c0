"""Charts with one row an arc."""

import html
from collections.abc import Sequence

import plotly.graph_objects as go

from frontier.model.arrays import Bools, Floats
from frontier.plots import labels, style

_LONGEST_NAME = 30


def contributions(ids: Sequence[str], mean: Floats, risk: Floats) -> go.Figure:
    """Draw what each arc of a cut adds to the flow-at-risk."""
    figure = _rows(ids, "Adds to the flow-at-risk", row_height=24)
    parts = (("Mean", mean, style.BLUE, ""), ("Risk", risk, style.ORANGE, "/"))
    for name, values, colour, pattern in parts:
        figure.add_bar(
            x=values.tolist(),
            y=list(range(len(ids))),
            orientation="h",
            name=name,
            marker={
                "color": colour,
                "pattern": {"shape": pattern, "fillmode": "overlay", "solidity": 0.15},
            },
            hovertext=[
                f"{_text(arc)}<br>{name}: {labels.about(value)}"
                for arc, value in zip(ids, values, strict=True)
            ],
            hoverinfo="text",
        )
    return figure.update_layout(barmode="relative", legend_traceorder="normal")


def heat_map(ids: Sequence[str], budgets: Sequence[float], used: Bools, chosen: float) -> go.Figure:
    """Draw which arcs (rows of `used`) the plan for each budget (columns) removes."""
    figure = _rows(ids, "Budget", row_height=18)
    names = [labels.exact(budget) for budget in budgets]
    gap = 2 if len(budgets) <= 60 else 0
    figure.add_heatmap(
        z=used.astype(int).tolist(),
        zmin=0,
        zmax=1,
        colorscale=[[0, style.faded(style.GREY, 0.12)], [1, style.RED]],
        showscale=False,
        xgap=gap,
        ygap=2,
        hovertext=[
            [
                f"{_text(arc)}<br>{'Removed' if hit else 'Left'} at budget {name}"
                for name, hit in zip(names, row, strict=True)
            ]
            for arc, row in zip(ids, used, strict=True)
        ],
        hoverinfo="text",
    )
    ticks = list(range(0, len(budgets), 1 + len(budgets) // 12))
    figure.update_xaxes(tickvals=ticks, ticktext=[names[tick] for tick in ticks], showgrid=False)
    figure.update_xaxes(side="top")
    if chosen in budgets:
        column = budgets.index(chosen)
        outline = {"color": style.BLUE, "width": 2}
        figure.add_vrect(x0=column - 0.5, x1=column + 0.5, line=outline, fillcolor=None)
    return figure.update_layout(margin={"t": 8})


def _rows(ids: Sequence[str], x_title: str, *, row_height: int) -> go.Figure:
    # Rows go by number: ids that look like numbers or dates would make the axis one of those.
    figure = style.figure(x_title, "", height=max(180, 90 + row_height * len(ids)))
    short = [arc if len(arc) <= _LONGEST_NAME else f"{arc[: _LONGEST_NAME - 1]}…" for arc in ids]
    return figure.update_yaxes(
        tickvals=list(range(len(ids))),
        ticktext=[_text(arc) for arc in short],
        range=[len(ids) - 0.5, -0.5],
        showgrid=False,
    )


def _text(name: str) -> str:
    return html.escape(name, quote=False)
