"""Charts with one row for each arc or node."""

from collections.abc import Sequence

import plotly.graph_objects as go

from frontier.model.arrays import Bools, Floats
from frontier.plots import labels, style
from frontier.plots.units import NO_UNITS, Units

_LONGEST_NAME = 30


def contributions(
    names: Sequence[str], mean: Floats, risk: Floats, units: Units = NO_UNITS
) -> go.Figure:
    """Draw what each part of a bottleneck adds to the flow-at-risk."""
    figure = _rows(names, units.flow_title("Adds to the flow-at-risk"), row_height=24)
    parts = (("Capacity", mean, style.BLUE, ""), ("Allowance", risk, style.ORANGE, "/"))
    for name, values, colour, pattern in parts:
        figure.add_bar(
            x=values.tolist(),
            y=list(range(len(names))),
            orientation="h",
            name=name,
            marker={
                "color": colour,
                "pattern": {"shape": pattern, "fillmode": "overlay", "solidity": 0.15},
            },
            hovertext=[
                f"{style.text(arc)}<br>{name}: {style.text(units.about(value))}"
                for arc, value in zip(names, values, strict=True)
            ],
            hoverinfo="text",
        )
    return figure.update_layout(barmode="relative", legend_traceorder="normal")


def heat_map(
    names: Sequence[str],
    budgets: Sequence[float],
    used: Bools,
    chosen: float,
    units: Units = NO_UNITS,
) -> go.Figure:
    """Draw which parts (rows of `used`) each plan (columns, by their cost) removes."""
    figure = _rows(names, units.cost_title("Cost of the plan"), row_height=18)
    costs = [style.text(units.money(budget)) for budget in budgets]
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
                f"{style.text(arc)}<br>{'Removed' if hit else 'Left'} by the plan for {name}"
                for name, hit in zip(costs, row, strict=True)
            ]
            for arc, row in zip(names, used, strict=True)
        ],
        hoverinfo="text",
    )
    ticks = list(range(0, len(budgets), 1 + len(budgets) // 10))
    short = [labels.about(budgets[tick]) for tick in ticks]
    figure.update_xaxes(tickvals=ticks, ticktext=short, showgrid=False)
    figure.update_xaxes(side="top")
    if chosen in budgets:
        column = budgets.index(chosen)
        outline = {"color": style.BLUE, "width": 2}
        figure.add_vrect(x0=column - 0.5, x1=column + 0.5, line=outline, fillcolor=None)
    return figure.update_layout(margin={"t": 8})


def _rows(names: Sequence[str], x_title: str, *, row_height: int) -> go.Figure:
    # Rows go by number: names that look like numbers or dates would make the axis one of those.
    figure = style.figure(style.text(x_title), "", height=max(180, 90 + row_height * len(names)))
    short = [arc if len(arc) <= _LONGEST_NAME else f"{arc[: _LONGEST_NAME - 1]}…" for arc in names]
    return figure.update_yaxes(
        tickvals=list(range(len(names))),
        ticktext=[style.text(arc) for arc in short],
        range=[len(names) - 0.5, -0.5],
        showgrid=False,
    )
