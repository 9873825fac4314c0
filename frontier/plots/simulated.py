"""The simulated flow, laid over the frontier chart."""

import math
from collections.abc import Sequence

import plotly.graph_objects as go

from frontier.model.results import Point
from frontier.model.scenario import Scenario
from frontier.plots import labels, names, style
from frontier.plots.curves import ABSOLUTE, CHOSEN, MANY_POINTS, Scale
from frontier.plots.units import Units

# No curve of flow-at-risk has this colour.
COLOUR = "#8468d9"

# A point's budget, its simulated quantile, and that figure's interval.
Row = tuple[float, float, float, float]


def rows(points: Sequence[Point]) -> list[tuple[Point, Row]]:
    """The points whose simulated flow can be drawn. An interval with no upper end gets none."""
    found = []
    for point in points:
        flow, low, high = point.simulated_quantile, point.simulated_low, point.simulated_high
        if flow is not None and low is not None and high is not None and flow < math.inf:
            found.append((point, (point.budget, flow, low, high if high < math.inf else flow)))
    return found


def name(point: Point, *, searched: bool) -> str:
    """What a legend calls the simulated curve through `point`."""
    return "Simulated flow, " + ("best found" if searched else labels.outcomes(point))


def add(
    figure: go.Figure,
    scenario: Scenario,
    curve: Sequence[Point],
    chosen: Point,
    *,
    scale: Scale = ABSOLUTE,
    searched_from: Sequence[Point] = (),
) -> None:
    """Draw the simulated flow of one level's `curve`, with its interval as a band.

    If its plans were `searched_from` proven ones, those are drawn too, and the ring of the
    `chosen` plan moves to its simulated flow.
    """
    if not (drawn := rows(curve)):
        return
    budgets, flows, lows, highs = (
        [row[column] * (scale.flow if column else scale.budget) for _, row in drawn]
        for column in range(4)
    )
    steps = [budget for budget in budgets for _ in range(2)][1:]
    top, bottom = ([end for end in ends for _ in range(2)][:-1] for ends in (highs, lows))
    figure.add_scatter(
        x=steps + steps[::-1], y=top + bottom[::-1], mode="none", fill="toself",
        fillcolor=style.faded(COLOUR, 0.3), hoverinfo="skip", legendgroup="simulated",
        showlegend=False,
    )  # fmt: skip
    if before := rows(searched_from):
        figure.add_scatter(
            x=[row[0] * scale.budget for _, row in before],
            y=[row[1] * scale.flow for _, row in before],
            hovertext=[
                _hover(scenario, point, row, "The plan for flow-at-risk") for point, row in before
            ],
            hoverinfo="text",
            legendrank=1001,
            name="Before the search",
            mode="lines",
            line={"shape": "hv", "color": style.GREY, "dash": "dot", "width": 1.5},
        )
    note = "Best found" if searched_from else ""
    figure.add_scatter(
        x=budgets,
        y=flows,
        customdata=[[point.omega, point.budget] for point, _ in drawn],
        hovertext=[_hover(scenario, point, row, note) for point, row in drawn],
        hoverinfo="text",
        name=name(chosen, searched=bool(searched_from)),
        legendgroup="simulated",
        mode="lines+markers" if searched_from or len(drawn) <= MANY_POINTS else "lines",
        line={"shape": "hv", "color": COLOUR, "dash": "dot", "width": 2},
        marker={"symbol": "star", "size": 9 if len(drawn) <= MANY_POINTS else 5},
        unselected={"marker": {"opacity": 1}},
        cliponaxis=False,
    )
    for _, (_, flow, _, _) in rows([chosen] if searched_from else []):
        figure.update_traces(y=[flow * scale.flow], selector={"name": CHOSEN})


def _hover(scenario: Scenario, point: Point, row: Row, note: str) -> str:
    units, plan = Units.of(scenario), names.removed(point)
    _, flow, low, _ = row
    error = f"{labels.at_least(low)} to {labels.at_most(point.simulated_high or 0.0)}"
    what = names.phrase(scenario.network, plan, room=45)
    lines = (
        f"Simulated flow {units.at_most(flow)} ({error})",
        f"Removes {what}" + f" for {units.money(point.spent)}" * bool(plan),
        note,
    )
    budget = f"<b>Budget {style.text(units.money(point.budget))}</b> · {labels.outcomes(point)}"
    return "<br>".join((budget, *map(style.text, filter(None, lines))))
