"""The geometry of the report's charts. They are plain SVG, which prints sharply with no script."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import cycle

from frontier.analysis import breakdown
from frontier.analysis.comparison import Comparison
from frontier.engine.simulation import Simulation
from frontier.model.results import Frontier, Point, Status
from frontier.model.scenario import Scenario
from frontier.plots import curves, labels, simulated, style
from frontier.plots.outcomes import bins
from frontier.plots.units import Units

_WIDTH, _HEIGHT = 720, 230
_RIGHT, _TOP, _BOTTOM = 24, 12, 40
_DASHES = ("", "7 3", "2 3", "9 3 2 3", "12 5", "4 4")


@dataclass(frozen=True, slots=True)
class Line:
    """An SVG path and its dots (x, y, filled). One with a `name` is in the chart's legend."""

    name: str
    colour: str
    path: str
    dash: str = ""
    width: float = 1.4
    dots: tuple[tuple[float, float, bool], ...] = ()


@dataclass(slots=True)
class Chart:
    """Axes that start at zero, and the shapes drawn on them, in pixels."""

    x_title: str
    y_title: str
    x_ticks: list[float]
    y_ticks: list[float]
    lines: list[Line] = field(default_factory=list)
    areas: list[tuple[str, str]] = field(default_factory=list)
    ring: tuple[float, float] | None = None
    width: int = _WIDTH
    height: int = _HEIGHT

    def x(self, value: float) -> float:
        """Where `value` lies across the chart."""
        left = 30 + 7 * max(len(labels.exact(tick)) for tick in self.y_ticks)
        return round(left + (_WIDTH - left - _RIGHT) * value / self.x_ticks[-1], 1)

    def y(self, value: float) -> float:
        """Where `value` lies down the chart."""
        return round(_TOP + (_HEIGHT - _TOP - _BOTTOM) * (1 - value / self.y_ticks[-1]), 1)

    def stairs(self, corners: Sequence[tuple[float, float]], until: float) -> str:
        """The path of steps through `corners` (x, y), with the last carried on `until` an x."""
        if not corners:
            return ""
        (x, y), *others = corners
        steps = "".join(f"H{self.x(x)}V{self.y(y)}" for x, y in others)
        return f"M{self.x(x)} {self.y(y)}{steps}H{self.x(max(until, corners[-1][0]))}"

    def shade(self, left: float, right: float, bottom: float, top: float, fill: str) -> None:
        """Add a filled box."""
        path = f"M{self.x(left)} {self.y(bottom)}H{self.x(right)}V{self.y(top)}H{self.x(left)}Z"
        self.areas.append((path, fill))


def frontier(
    scenario: Scenario,
    best: Frontier,
    result: Frontier,
    chosen: Point,
    pinned: Comparison | None = None,
) -> Chart | None:
    """One staircase a level of the proven `result`, and the simulated flow of the `best` plans.

    A ring marks the `chosen` point. Beside a `pinned` curve, only its level is drawn.
    None if all is unlimited.
    """
    flows = [row for _, row in simulated.rows(curves.limited(best.curve(omega=chosen.omega)))]
    other = curves.limited(pinned.curve) if pinned else []
    drawn, uncertain = curves.limited([*result, *other, chosen]), scenario.network.uncertain
    if not drawn:
        return None
    last = max(point.budget for point in drawn)
    whole = all(point.budget % 1 == 0 for point in drawn)
    across = ticks(last) if last > 5 or not whole else [*map(float, range(int(last or 1) + 1))]
    top = max([*(point.flow_at_risk for point in drawn), *(high for *_, high in flows)])
    chart = Chart(*curves.titles(scenario, both=bool(flows)), across, ticks(top))
    dashes = cycle(_DASHES[1:])
    for level in (v for v in result.levels if (uncertain and not other) or v.omega == chosen.omega):
        points = curves.limited(result.curve(omega=level.omega))
        colour = curves.look(result.levels, level)[0] if uncertain else style.BLUE
        for box in curves.bands(points):
            chart.shade(*box, style.faded(colour, 0.2))
        path = chart.stairs([(point.budget, point.flow_at_risk) for point in points], last)
        dots = tuple(
            (chart.x(p.budget), chart.y(p.flow_at_risk), p.status is Status.OPTIMAL)
            for p in breakdown.distinct(points)
        )
        name = f"Flow-at-risk, {labels.level_name(level)}" if level.omega else "Mean"
        name *= uncertain
        name = name or ("Now" if other else "")
        if level.omega == chosen.omega:
            chart.lines.append(Line(name, colour, path, width=2.2, dots=dots * (len(dots) <= 60)))
        else:
            chart.lines.append(Line(name, colour, path, next(dashes), dots=dots * (len(dots) == 1)))
    if flows:
        rights = [*(budget for budget, *_ in flows[1:]), last]
        for (left, _, low, high), right in zip(flows, rights, strict=True):
            chart.shade(left, right, low, high, style.faded(simulated.COLOUR, 0.3))
        path = chart.stairs([row[:2] for row in flows], last)
        name = simulated.name(chosen, searched=best.settings.searching)
        chart.lines.append(Line(name, simulated.COLOUR, path, _DASHES[2], 2))
    if pinned and other:
        path = chart.stairs([(point.budget, point.flow_at_risk) for point in other], last)
        chart.lines.append(Line(pinned.curve_name, style.PURPLE, path, _DASHES[1], 2))
    if best.settings.searching and (own := simulated.rows([chosen])):
        chart.ring = chart.x(chosen.budget), chart.y(own[0][1][1])
    elif curves.limited([chosen]):
        chart.ring = chart.x(chosen.budget), chart.y(chosen.flow_at_risk)
    return chart


def outcomes(simulation: Simulation, point: Point, units: Units) -> Chart:
    """The simulated flows, with their quantile and the flow-at-risk marked."""
    edges, counts = bins(simulation.flows, point.flow_at_risk)
    shares = 100 * counts / counts.sum()
    across = ticks(max(edges[-1], point.flow_at_risk))
    chart = Chart(units.flow_title("Flow"), "Share of outcomes (%)", across, ticks(shares.max()))
    for left, right, height in zip(edges, edges[1:], shares, strict=False):
        chart.shade(max(left, 0), right, 0, height, style.faded(style.GREY, 0.7))
    fraction, name = point.simulated_share, labels.outcomes(point)
    low, high = simulation.interval(fraction)
    chart.shade(
        low, min(high, across[-1]), 0, chart.y_ticks[-1], style.faded(simulated.COLOUR, 0.3)
    )
    for title, value, colour, dash in (
        (f"Simulated flow, {name}", simulation.quantile(fraction), simulated.COLOUR, _DASHES[2]),
        ("Flow-at-risk", point.flow_at_risk, style.RED, ""),
    ):
        path = f"M{chart.x(value)} {chart.y(0)}V{_TOP}"
        chart.lines.append(Line(f"{title}: {units.at_most(value)}", colour, path, dash, 2.2))
    return chart


def ticks(largest: float) -> list[float]:
    """Round numbers from zero to `largest` or just past it."""
    largest = float(largest) or 1.0
    unit = 10.0 ** math.floor(math.log10(largest / 6))
    step = next(unit * times for times in (1, 2, 5, 10, 20) if largest / (unit * times) <= 7)
    return [step * number for number in range(math.ceil(largest / step) + 1)]
