"""The report of one defence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from frontier.analysis import breakdown, defence, defence_wording, wording
from frontier.analysis.defence import Margin
from frontier.engine.sweep.run import run
from frontier.model.defence import DefenceFrontier, DefencePoint
from frontier.model.results import Point, Status
from frontier.model.risk import RISK_MODELS, RiskLevel
from frontier.model.scenario import Scenario
from frontier.plots import curves, labels, names, style
from frontier.plots import defence as plots
from frontier.plots.defence import DefenceUnits, Floor, protected
from frontier.plots.units import Units
from frontier.report import frame, picture, tables
from frontier.report.charts import Chart, Line, ticks

_DASHED = "7 3"


@dataclass(slots=True)
class Findings:
    """A `point` on the `curve` of one attacker, and what else is known about it.

    `bare` is the reply to no defence. `floors` go by defence budget. `target` and `own` are
    sentences, if the planner asked.
    """

    frontier: DefenceFrontier
    curve: tuple[DefencePoint, ...]
    point: DefencePoint
    bare: Point
    floors: Mapping[float, Floor] = field(default_factory=dict)
    bare_floor: Floor | None = None
    margin: Margin | None = None
    target: str = ""
    own: str = ""

    @property
    def replies(self) -> list[Point]:
        """Those to simulate: to no defence, and to each point whose flow is limited."""
        return curves.limited([self.bare, *(point.reply for point in self.curve)])

    def take(self, floors: Sequence[Floor]) -> None:
        """Keep the floors of `replies`."""
        budgets = (point.defence_budget for point in plots.drawn(self.curve))
        self.bare_floor, self.floors = floors[0], dict(zip(budgets, floors[1:], strict=True))


def appraised_report(scenario: Scenario, frontier: DefenceFrontier) -> str:
    """The report of the last point of a frontier for one attacker, simulated and tested here."""
    network, curve = scenario.network, frontier.curve()
    point = curve[-1]
    level = RiskLevel(point.omega, point.confidence)
    attack = defence.attack_settings(scenario.settings, level, point.budget)
    margin = defence.margin(network, attack, protected(point))
    bare = (
        next((p.reply for p in curve if not protected(p)), None) or run(network, attack).points[0]
    )
    findings = Findings(frontier, curve, point, bare, margin=margin)
    if network.uncertain and findings.replies:
        findings.take(defence.floors(network, scenario.settings, findings.replies))
    if (target := frontier.settings.target) is not None:
        findings.target = defence_wording.target_outcome(scenario, point, target)
    return report(scenario, findings)


def report(scenario: Scenario, findings: Findings) -> str:
    """An HTML page whose first sheet stands alone."""
    point, spending, asked = findings.point, DefenceUnits.of(scenario), findings.frontier.settings
    network, units = scenario.network, spending.units
    notes = defence_wording.notes(scenario, findings.frontier)
    scenario = replace(scenario, settings=replace(scenario.settings, force=(), force_nodes=()))
    marked = {
        "protected": protected(point),
        "removed": names.removed(point.reply),
        "lost": names.parts(asked.lost, asked.lost_nodes),
    }
    attacked = breakdown.removed(scenario, point.reply).drop(columns="Spread", errors="ignore")
    exposed = np.isfinite(np.concatenate([network.cost, network.node_cost]))
    costs = frame.span(defence.prices(network)[exposed], units.money, "cannot be protected", "part")
    inputs = {
        "Attacker's budget": units.money(point.budget),
        "Costs of protection": "" if spending.noun else costs,
        "Confidence": labels.level_name(point.reply) * network.uncertain,
        "Allowed gap": labels.share(asked.gap) if asked.gap else "",
        "Time limit": "" if asked.time_limit is None else f"{labels.exact(asked.time_limit)} s",
    }
    guarded = defence.table(scenario, point, priced=not spending.noun)
    return frame.render(
        "defence.html",
        scenario,
        inputs=inputs,
        notes=notes,
        findings=findings,
        point=point,
        floor=findings.floors.get(point.defence_budget),
        says=defence_wording,
        proof=plots.proof(point, wording.figure_name(network) * network.uncertain),
        model=RISK_MODELS[asked.risk_model],
        picture=picture.draw(network, marked, height=270),
        guarded=tables.of_parts(guarded, units, totals=[] if spending.noun else ["Cost"]),
        attacked=tables.of_parts(attacked, units, totals=["Cost"]),
        chart=_frontier_chart(scenario, findings),
        margin_chart=findings.margin and _margin_chart(scenario, findings.margin, point),
        defences=_defences(scenario, findings),
    )


def _frontier_chart(scenario: Scenario, findings: Findings) -> Chart | None:
    points, spending = plots.drawn(findings.curve), DefenceUnits.of(scenario)
    if len(points) < 2:
        return None
    boxes, last = plots.bands(points), points[-1].defence_budget
    top = max([points[-1].flow_at_risk, *(box[3] for box in boxes)])
    chart = Chart(spending.title, spending.units.flow_title("Flow"), _ticks(last), ticks(top))
    for box in boxes:
        chart.shade(*box, style.faded(style.BLUE, 0.2))
    ceilings = [(point.defence_budget, point.flow_at_risk) for point in points]
    _stairs(chart, plots.ceiling_name(scenario), ceilings, style.BLUE)
    if floors := [(budget, floor.flow) for budget, floor in findings.floors.items()]:
        _stairs(chart, plots.FLOOR_NAME, floors, style.GREEN, _DASHED)
    if findings.point in points:
        chart.ring = chart.x(findings.point.defence_budget), chart.y(findings.point.flow_at_risk)
    return chart


def _margin_chart(scenario: Scenario, margin: Margin, point: DefencePoint) -> Chart | None:
    if not (drawn := curves.limited([*margin.defended, *margin.bare])):
        return None
    chart = Chart(
        Units.of(scenario).cost_title("Attacker's budget"),
        curves.titles(scenario)[1],
        _ticks(margin.bare[-1].budget),
        ticks(max(each.flow_at_risk for each in drawn)),
    )
    for name, points, colour, dash in (
        ("With no defence", margin.bare, style.GREY, _DASHED),
        ("With this defence", margin.defended, style.BLUE, ""),
    ):
        if corners := [(p.budget, p.flow_at_risk) for p in curves.limited(points)]:
            _stairs(chart, name, corners, colour, dash, early=True)
    if curves.limited([point.reply]):
        chart.ring = chart.x(point.budget), chart.y(point.flow_at_risk)
    return chart


def _ticks(budget: float) -> list[float]:
    """Nobody protects half an arc."""
    few = 1 <= budget <= 7 and budget.is_integer()
    return list(map(float, range(int(budget) + 1))) if few else ticks(budget)


def _stairs(
    chart: Chart,
    name: str,
    corners: list[tuple[float, float]],
    colour: str,
    dash: str = "",
    *,
    early: bool = False,
) -> None:
    """Add steps through `corners`. An `early` one is taken right after the corner before it."""
    steps = [corners[0], *((x, y) for (x, _), (_, y) in pairwise(corners))] if early else corners
    dots = tuple((chart.x(x), chart.y(y), True) for x, y in corners) if len(corners) <= 60 else ()
    chart.lines.append(Line(name, colour, chart.stairs(steps, corners[-1][0]), dash, 2.2, dots))


def _defences(scenario: Scenario, findings: Findings) -> tables.Table:
    """Each distinct defence once."""
    spending, chosen = DefenceUnits.of(scenario), findings.point
    distinct = {protected(point): point for point in (*findings.curve, chosen)}
    points, units = list(distinct.values()), spending.units
    places = units.decimals(point.defence_spent for point in points)
    cost = f"{spending.noun.capitalize()}s" if spending.noun else units.cost_title("Cost")
    numbers = {
        cost: [labels.fixed(point.defence_spent, places) for point in points],
        curves.titles(scenario)[1]: [labels.at_most(point.flow_at_risk) for point in points],
    }
    if findings.floors:
        floors = (findings.floors.get(point.defence_budget) for point in points)
        title = units.flow_title("To count on")
        numbers[title] = [labels.at_least(floor.flow) if floor else "" for floor in floors]
    words = {
        "Protects": [wording.named(scenario.network, parts, 12) or "Nothing" for parts in distinct],
        "The attacker then removes": [
            wording.named(scenario.network, names.removed(point.reply), 4) or "Nothing"
            for point in points
        ],
    }
    if any(point.status is Status.BOUNDED for point in points):
        words["Proof"] = list(map(plots.proof, points))
    columns = numbers | words
    return tables.Table(
        list(columns),
        [heading in numbers for heading in columns],
        [list(row) for row in zip(*columns.values(), strict=True)],
        chosen=points.index(chosen),
    )
