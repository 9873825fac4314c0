"""The distribution of simulated flows."""

import math

import numpy as np
import plotly.graph_objects as go

from frontier.model.arrays import Floats, Ints
from frontier.model.results import Point
from frontier.plots import labels, simulated, style
from frontier.plots.units import Units

_BINS = 40


def bins(flows: Floats, flow_at_risk: float) -> tuple[Floats, Ints]:
    """The edges and counts of a histogram whose bars can be seen on an axis that holds both."""
    low, high = float(flows.min()), float(flows.max())
    narrowest = (max(high, flow_at_risk) or 1.0) / 150
    number = min(_BINS, math.isqrt(len(flows)) + 1, math.floor((high - low) / narrowest))
    span = (low, high) if number else (low - narrowest, high + narrowest)
    counts, edges = np.histogram(flows, bins=max(number, 1), range=span)
    return edges, counts


def histogram(
    flows: Floats, point: Point, quantile: float, interval: tuple[float, float], units: Units
) -> go.Figure:
    """Draw finite `flows`, with the point's flow-at-risk and the simulated quantile marked."""
    flow_at_risk, level = point.flow_at_risk, labels.outcomes(point)
    figure = style.figure(style.text(units.flow_title("Flow")), "Share of outcomes (%)", height=320)
    low, high = float(flows.min()), float(flows.max())
    right = max(high, flow_at_risk) or 1.0
    edges, counts = bins(flows, flow_at_risk)
    shares = 100 * counts / len(flows)
    figure.add_bar(
        x=((edges[:-1] + edges[1:]) / 2).tolist(),
        y=shares.tolist(),
        width=float(edges[1] - edges[0]),
        name="Simulated outcomes",
        showlegend=False,
        marker={"color": style.faded(style.GREY, 0.7), "line": {"width": 0}},
        hovertext=[
            f"{labels.about(max(start, low))} to {labels.about(min(end, high))}<br>"
            f"{labels.count(int(number), 'outcome')}"
            for start, end, number in zip(edges, edges[1:], counts, strict=False)
        ],
        hoverinfo="text",
    )
    top = 1.08 * float(shares.max())
    marks = (
        (f"Simulated flow, {level}: {labels.at_most(quantile)}", quantile, simulated.COLOUR, "dot"),
        (f"Flow-at-risk: {labels.at_most(flow_at_risk)}", flow_at_risk, style.RED, "solid"),
    )
    for name, value, colour, dash in marks:
        line = {"color": colour, "dash": dash, "width": 2.5}
        figure.add_scatter(
            x=[value, value], y=[0, top], name=name, mode="lines", line=line, hoverinfo="skip"
        )
    start, end = interval[0], min(interval[1], 1.05 * right)
    figure.add_scatter(
        x=[start, end, end, start],
        y=[0, 0, top, top],
        name="Sampling error",
        mode="none",
        fill="toself",
        fillcolor=style.faded(simulated.COLOUR, 0.3),
        hoverinfo="skip",
    )
    figure.update_xaxes(range=[-0.02 * right, 1.05 * right])
    return figure.update_layout(yaxis_range=[0, top], legend_traceorder="normal")
