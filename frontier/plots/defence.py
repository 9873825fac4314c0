"""The defender's charts, and how they write a defence budget."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from frontier.model.defence import DefencePoint
from frontier.model.results import Point, Status
from frontier.model.scenario import Scenario
from frontier.plots import curves, labels, names, style
from frontier.plots.names import Part
from frontier.plots.units import Units

FLOOR_NAME = "Flow to count on (simulated)"


@dataclass(frozen=True, slots=True)
class Floor:
    """A `share` of so many simulated `samples` reach `flow`, whose interval is `low` to `high`."""

    flow: float
    low: float
    high: float
    share: float
    samples: int


@dataclass(frozen=True, slots=True)
class DefenceUnits:
    """Where every part costs 1 to protect, a defence budget counts the parts, each a `noun`."""

    units: Units
    noun: str

    @classmethod
    def of(cls, scenario: Scenario) -> "DefenceUnits":
        """Those of `scenario`."""
        network = scenario.network
        nodes = network.node_defence_cost[np.isfinite(network.node_cost)]
        asked = np.concatenate([network.defence_cost[np.isfinite(network.cost)], nodes])
        counting = bool(np.isin(asked, (1, np.inf)).all())
        return cls(Units.of(scenario), ("part" if len(nodes) else "arc") * counting)

    @property
    def title(self) -> str:
        """The title of an axis, a column or a field of defence budgets."""
        return f"Defence budget ({self.noun}s)" if self.noun else self.units.cost_title(_BUDGET)

    def amount(self, budget: float) -> str:
        """Such as "3 arcs" or "$4,500"."""
        if self.noun:
            return f"{labels.exact(budget)} {self.noun}{'s' * (budget != 1)}"
        return self.units.money(budget)


_BUDGET = "Defence budget"


def protected(point: DefencePoint) -> tuple[Part, ...]:
    """The parts that a defence protects, in the order in which maps and tables number them."""
    return names.parts(point.protected, point.protected_nodes)


def proof(point: DefencePoint, figure: str = "") -> str:
    """How far a defence is proven, in a few words, which may name the `figure` it is best at."""
    if point.status is not Status.BOUNDED:
        return f"Proven best for {figure}" if figure else "Proven best"
    if 0 < point.gap < 1:
        return f"Within {labels.at_most(100 * point.gap)} % of the best"
    return "Not proven"


def drawn(points: Sequence[DefencePoint]) -> list[DefencePoint]:
    """The points whose flow is limited."""
    return [point for point in points if math.isfinite(point.flow_at_risk)]


def bands(points: Sequence[DefencePoint]) -> list[tuple[float, float, float, float]]:
    """Left, right, bottom and top of the range still open at each unproven point."""
    budgets = [point.defence_budget for point in points]
    rights = [*budgets[1:], *(last + (last / 50 or 0.02) for last in budgets[-1:])]
    return [
        (point.defence_budget, right, point.lower_bound, point.upper_bound)
        for point, right in zip(points, rights, strict=True)
        if point.status is Status.BOUNDED and math.isfinite(point.upper_bound)
    ]


def ceiling_name(scenario: Scenario) -> str:
    """What the legend calls the proven curve."""
    return "Flow-at-risk (a ceiling)" if scenario.network.uncertain else "Flow"


def frontier(
    scenario: Scenario,
    points: Sequence[DefencePoint],
    chosen: DefencePoint,
    floors: Mapping[float, Floor],
) -> go.Figure:
    """What each defence budget buys. `floors` go by that budget, a point's custom data."""
    spending, points = DefenceUnits.of(scenario), drawn(points)
    units = spending.units
    figure = _figure(spending.title, units.flow_title("Flow under the attacker's reply"))
    if boxes := bands(points):
        curves.add_band(figure, boxes, curves.ABSOLUTE, style.BLUE, in_legend=True)
    _stairs(
        figure,
        ceiling_name(scenario),
        [(p.defence_budget, p.flow_at_risk, _hover(scenario, spending, p)) for p in points],
        style.BLUE,
        ["circle-open" if point.status is Status.BOUNDED else "circle" for point in points],
    )
    if floors:
        rows = [
            (budget, floor.flow, style.text(f"Count on {units.at_least(floor.flow)}"))
            for budget, floor in floors.items()
        ]
        _stairs(figure, FLOOR_NAME, rows, style.GREEN, "square", "dash")
    _ring(figure, chosen.defence_budget, chosen.flow_at_risk)
    curves.tick_few_budgets(figure)
    return figure


def margin(
    scenario: Scenario, defended: Sequence[Point], bare: Sequence[Point], chosen: DefencePoint
) -> go.Figure:
    """The flow-at-risk against attackers of other budgets, with and without the defence."""
    units = Units.of(scenario)
    figure = _figure(units.cost_title("Attacker's budget"), curves.titles(scenario)[1])
    for name, points, colour, symbol, dash in (
        ("With no defence", bare, style.GREY, "x", "dash"),
        ("With this defence", defended, style.BLUE, "circle", "solid"),
    ):
        rows = []
        for point in curves.limited(points):
            what = names.phrase(scenario.network, names.removed(point), room=45)
            lines = (
                f"{name}, against {units.money(point.budget)}",
                f"Flow at or below {units.at_most(point.flow_at_risk)}",
                f"The attacker removes {what}",
            )
            rows.append((point.budget, point.flow_at_risk, "<br>".join(map(style.text, lines))))
        _stairs(figure, name, rows, colour, symbol, dash)
    # Between two budgets, a defender must reckon with the stronger attacker.
    figure.update_traces(line_shape="vh")
    _ring(figure, chosen.budget, chosen.flow_at_risk)
    curves.tick_few_budgets(figure)
    return figure


def _figure(across: str, up: str) -> go.Figure:
    figure = style.figure(style.text(across), style.text(up))
    return figure.update_layout(showlegend=True, yaxis_rangemode="tozero")


def _stairs(
    figure: go.Figure,
    name: str,
    rows: Sequence[tuple[float, float, str]],
    colour: str,
    symbol: str | list[str],
    dash: str = "solid",
) -> None:
    """Add steps through `rows` of a budget, a flow and a hover text."""
    figure.add_scatter(
        x=[budget for budget, _, _ in rows],
        y=[flow for _, flow, _ in rows],
        customdata=[[budget] for budget, _, _ in rows],
        hovertext=[text for _, _, text in rows],
        hoverinfo="text",
        name=name,
        mode="lines+markers",
        line={"shape": "hv", "color": colour, "width": 2.5, "dash": dash},
        marker={"size": 8 if len(rows) <= 50 else 4, "symbol": symbol},
        unselected={"marker": {"opacity": 1}},
        cliponaxis=False,
    )


def _ring(figure: go.Figure, budget: float, flow: float) -> None:
    if math.isfinite(flow):
        curves.add_ring(figure, budget, flow, "Chosen defence")


def _hover(scenario: Scenario, spending: DefenceUnits, point: DefencePoint) -> str:
    network = scenario.network
    lines = (
        f"Protects {names.phrase(network, protected(point), room=45)}",
        f"The attacker removes {names.phrase(network, names.removed(point.reply), room=45)}",
        f"Flow at or below {spending.units.at_most(point.flow_at_risk)}",
        proof(point),
    )
    budget = style.text(spending.amount(point.defence_budget))
    return "<br>".join((f"<b>Defence budget {budget}</b>", *map(style.text, lines)))
