"""The geometry of the report's charts. They are plain SVG, which prints sharply with no script."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import cycle

from frontier.analysis import breakdown
from frontier.analysis import simulation_wording as wording
from frontier.analysis.comparison import Comparison
from frontier.engine.simulation import Simulation
from frontier.model.results import Frontier, Point, Status
from frontier.model.scenario import Scenario
from frontier.plots import curves, labels, style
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
    scenario: Scenario, result: Frontier, chosen: Point, pinned: Comparison | None = None
) -> Chart | None:
    """One staircase a level, with a ring on the `chosen` point. None if all is unlimited."""
    other = curves.limited(pinned.curve) if pinned else []
    drawn, uncertain = curves.limited([*result, *other, chosen]), scenario.network.uncertain
    if not drawn:
        return None
    last = max(point.budget for point in drawn)
    whole = all(point.budget % 1 == 0 for point in drawn)
    across = ticks(last) if last > 5 or not whole else [*map(float, range(int(last or 1) + 1))]
    chart = Chart(*curves.titles(scenario), across, ticks(max(p.flow_at_risk for p in drawn)))
    dashes = cycle(_DASHES[1:])
    for level in (v for v in result.levels if uncertain or v.omega == chosen.omega):
        points = curves.limited(result.curve(omega=level.omega))
        colour = curves.look(result.levels, level)[0] if uncertain else style.BLUE
        for box in curves.bands(points):
            chart.shade(*box, style.faded(colour, 0.2))
        path = chart.stairs([(point.budget, point.flow_at_risk) for point in points], last)
        dots = tuple(
            (chart.x(p.budget), chart.y(p.flow_at_risk), p.status is Status.OPTIMAL)
            for p in breakdown.distinct(points)
        )
        name = labels.level_name(level) + " confidence" * bool(level.omega) if uncertain else ""
        name = name or ("Now" if other else "")
        if level.omega == chosen.omega:
            chart.lines.append(Line(name, colour, path, width=2.2, dots=dots * (len(dots) <= 60)))
        else:
            chart.lines.append(Line(name, colour, path, next(dashes), dots=dots * (len(dots) == 1)))
    if pinned and other:
        path = chart.stairs([(point.budget, point.flow_at_risk) for point in other], last)
        chart.lines.append(Line(pinned.curve_name, style.PURPLE, path, _DASHES[1], 2))
    if curves.limited([chosen]):
        chart.ring = chart.x(chosen.budget), chart.y(chosen.flow_at_risk)
    return chart


def outcomes(simulation: Simulation, point: Point, units: Units) -> Chart:
    """The simulated flows, with their quantile and the flow-at-risk marked."""
    edges, counts = bins(simulation.flows, point.flow_at_risk)
    shares = 100 * counts / counts.sum()
    across = ticks(max(edges[-1], point.flow_at_risk))
    chart = Chart(units.flow_title("Flow"), "Share of outcomes (%)", across, ticks(shares.max()))
    for left, right, height in zip(edges, edges[1:], shares, strict=False):
        chart.shade(max(left, 0), right, 0, height, style.faded(style.BLUE, 0.7))
    fraction, name = wording.level(point)
    low, high = simulation.interval(fraction)
    chart.shade(low, min(high, across[-1]), 0, chart.y_ticks[-1], style.faded(style.ORANGE, 0.25))
    for title, value, colour, dash in (
        (f"Simulated {name}", simulation.quantile(fraction), style.ORANGE, _DASHES[1]),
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
