"""The frontier chart."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import plotly.graph_objects as go

from frontier.model.results import Frontier, Point, Status
from frontier.model.risk import RiskLevel
from frontier.model.scenario import Scenario
from frontier.plots import labels, names, style
from frontier.plots.units import NO_UNITS, Units


@dataclass(frozen=True, slots=True)
class Scale:
    """What budgets and flows are multiplied by before they are drawn."""

    budget: float = 1.0
    flow: float = 1.0
    percent: bool = False

    @classmethod
    def percentages(cls, frontier: Frontier) -> "Scale | None":
        """The paper's scales, unless 100 % of one of them is zero or unlimited."""
        if all(0 < whole < math.inf for whole in (frontier.full_budget, frontier.base_flow)):
            return cls(100 / frontier.full_budget, 100 / frontier.base_flow, percent=True)
        return None


ABSOLUTE = Scale()
# The name of the ring around the chosen plan.
CHOSEN = "Chosen plan"
# Past this many points, markers blur into their line and slow each redraw. They are then small,
# and only on the curve that plans are chosen from.
MANY_POINTS = 50


def look(levels: Sequence[RiskLevel], level: RiskLevel) -> tuple[str, str]:
    """The colour and marker of one of `levels`. Mean capacities are always grey crosses."""
    if level.omega == 0:
        return style.GREY, "x"
    return style.series([other for other in levels if other.omega].index(level))


def limited(points: Sequence[Point]) -> list[Point]:
    """The points that can be drawn."""
    return [point for point in points if math.isfinite(point.flow_at_risk)]


def bands(points: Sequence[Point]) -> list[tuple[float, float, float, float]]:
    """Left, right, bottom and top of the range still open at each unproven point of a curve."""
    if not points:
        return []
    last = points[-1].budget
    beyond = last + ((last - points[0].budget) / 50 or last / 50 or 0.02)
    rights = [*(point.budget for point in points[1:]), beyond]
    return [
        (point.budget, right, max(point.lower_bound, 0.0), point.flow_at_risk)
        for point, right in zip(points, rights, strict=True)
        if point.status is not Status.OPTIMAL
    ]


def titles(scenario: Scenario | None, *, both: bool = False) -> tuple[str, str]:
    """The titles of the axes of budget and of flow-at-risk, or of `both` figures of flow."""
    units = Units.of(scenario) if scenario else NO_UNITS
    flow = "Flow" if both or (scenario and not scenario.network.uncertain) else "Flow-at-risk"
    return units.cost_title("Budget"), units.flow_title(flow)


def chart(
    frontier: Frontier,
    chosen: Point | None = None,
    *,
    scenario: Scenario | None = None,
    scale: Scale = ABSOLUTE,
    levels: Sequence[RiskLevel] | None = None,
    height: int = 400,
) -> go.Figure:
    """Draw one staircase a risk level. A point's custom data is its Ω and its budget.

    Steps, not slopes: between two budgets, only the cheaper plan is known to be affordable.
    The `scenario` gives names and units. If nothing in it is uncertain, all levels are one curve.
    """
    across, up = titles(scenario, both=True)
    if scale.percent:
        across = "Budget (% of the cost of the lowest flow)"
        up = f"{up.partition(' ')[0]} (% of untouched flow)"
    figure = style.figure(style.text(across), style.text(up), height=height)
    certain = scenario is not None and not scenario.network.uncertain
    levels = levels or frontier.levels
    if certain:
        levels = [v for v in levels if chosen is None or v.omega == chosen.omega][:1]
    # A zoom outlives a new choice of plan, but not a new network or scale.
    view = str((scale, frontier.base_flow, frontier.budgets[-1]))
    figure.update_layout(showlegend=True, yaxis_rangemode="tozero", uirevision=view)
    heading = {"text": None if certain else "Flow-at-risk", "side": "left"}
    figure.update_layout(legend_title=heading, legend_traceorder="normal")
    shown_band = False
    for level in levels:
        points = limited(frontier.curve(omega=level.omega))
        colour, symbol = style.series(0) if certain else look(frontier.levels, level)
        if boxes := bands(points):
            add_band(figure, boxes, scale, colour, in_legend=not shown_band)
            shown_band = True
        stressed = chosen is None or chosen.omega == level.omega
        figure.add_scatter(
            x=[point.budget * scale.budget for point in points],
            y=[point.flow_at_risk * scale.flow for point in points],
            customdata=[[point.omega, point.budget] for point in points],
            hovertext=[_hover(point, scenario) for point in points],
            hoverinfo="text",
            name="Flow" if certain else labels.level_name(level),
            mode="lines+markers" if stressed or len(points) <= MANY_POINTS else "lines",
            line={"shape": "hv", "color": colour, "width": 2.5 if stressed else 1.2},
            marker={
                "size": (8 if stressed else 6) if len(points) <= MANY_POINTS else 4,
                "symbol": [
                    symbol if point.status is Status.OPTIMAL else f"{symbol}-open"
                    for point in points
                ],
            },
            unselected={"marker": {"opacity": 1}},
            cliponaxis=False,
        )
        if points and chosen is not None and chosen.omega == level.omega:
            _extend(figure, points[-1], chosen.budget, scale, colour)
    if chosen is not None and limited([chosen]):
        add_ring(figure, chosen.budget * scale.budget, chosen.flow_at_risk * scale.flow)
    tick_few_budgets(figure)
    return figure


def add_ring(figure: go.Figure, x: float, y: float, name: str = CHOSEN) -> None:
    """Mark the chosen point."""
    figure.add_scatter(
        x=[x],
        y=[y],
        name=name,
        mode="markers",
        marker={"symbol": "circle-open", "size": 20, "color": style.RED, "line": {"width": 3}},
        unselected={"marker": {"opacity": 1}},
        hoverinfo="skip",
        showlegend=False,
        cliponaxis=False,
    )


def add_comparison(
    figure: go.Figure,
    points: Sequence[Point],
    name: str,
    scale: Scale = ABSOLUTE,
    *,
    scenario: Scenario | None = None,
) -> None:
    """Lay another frontier's curve over the chart, dashed. `name` may be a user's text."""
    points, name = limited(points), style.text(name)
    figure.add_scatter(
        x=[point.budget * scale.budget for point in points],
        y=[point.flow_at_risk * scale.flow for point in points],
        hovertext=[f"{name}<br>{_hover(point, scenario)}" for point in points],
        hoverinfo="text",
        name=name,
        mode="lines" if len(points) > 1 else "markers",
        line={"shape": "hv", "color": style.PURPLE, "dash": "dash", "width": 2.5},
    )
    tick_few_budgets(figure)


def tick_few_budgets(figure: go.Figure) -> None:
    """Tick the budgets themselves where a few even ones are drawn, not halves between them."""
    drawn = sorted({x for trace in figure.data if trace.fill is None for x in trace.x})
    few = len(drawn) <= 8 and all(right - left == 1 for left, right in pairwise(drawn))
    figure.layout.xaxis.tickvals = drawn if few else None


def _extend(figure: go.Figure, last: Point, budget: float, scale: Scale, colour: str) -> None:
    """Carry the last step on to a chosen `budget` beyond it."""
    if budget > last.budget:
        height = last.flow_at_risk * scale.flow
        ends = {"x0": last.budget * scale.budget, "x1": budget * scale.budget}
        figure.add_shape(type="line", y0=height, y1=height, line_color=colour, **ends)


def add_band(
    figure: go.Figure,
    boxes: list[tuple[float, float, float, float]],
    scale: Scale,
    colour: str,
    *,
    in_legend: bool,
) -> None:
    """Shade the `boxes` of `bands`."""
    x: list[float | None] = []
    y: list[float | None] = []
    for left, right, bottom, top in boxes:
        x += [*(value * scale.budget for value in (left, right, right, left, left)), None]
        y += [*(value * scale.flow for value in (bottom, bottom, top, top, bottom)), None]
    figure.add_scatter(
        x=x,
        y=y,
        name="Not yet proven",
        mode="none",
        fill="toself",
        fillcolor=style.faded(colour, 0.2),
        hoverinfo="skip",
        legendgroup="band",
        legendrank=2000,
        showlegend=in_legend,
    )


def _hover(point: Point, scenario: Scenario | None) -> str:
    units, plan = Units.of(scenario) if scenario else NO_UNITS, names.removed(point)
    what = names.phrase(scenario.network, plan, room=45) if scenario else names.counted(plan)
    level = "" if scenario and not scenario.network.uncertain else labels.level_name(point)
    return "<br>".join(
        (
            f"<b>Budget {style.text(units.money(point.budget))}</b>" + f" · {level}" * bool(level),
            style.text(f"Flow at or below {units.at_most(point.flow_at_risk)}"),
            style.text(f"Removes {what}" + f" for {units.money(point.spent)}" * bool(plan)),
            labels.proof(point, "flow-at-risk" * bool(level)),
        )
    )
