"""Charts of how the methods work: the function f(t), and the best plan over time."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import plotly.graph_objects as go

from frontier.model.arrays import Floats
from frontier.model.methods import FACTS
from frontier.model.results import Point
from frontier.plots import style
from frontier.plots.units import NO_UNITS, Units

# Each method's name, as `--method` spells it and as people read it.
RELAXATION = "relaxation"  # Not a method: it gives a bound and no plan.
NAMES = {name: facts.label for name, facts in FACTS.items()} | {RELAXATION: "Convex relaxation"}
_BOUND = "#2fcf9f"  # Lighter than the other green, to show where it runs on top of f.
_HOVER = "t = %{x:.4g}<br>%{y:.6g}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Landscape:
    """What is known of f(t), the least ``mean + Ω·variance / (2t) + Ω·t / 2``, over `span`.

    `plans` holds each known (mean, variance). `steps` holds the bisection's (t, mean, variance),
    and `bisection` its answer. `proof` holds (slope, bound on the least mean + slope·variance) by
    rising slope. Unless `exact`, unknown plans may lie below the known ones.
    """

    omega: float
    span: tuple[float, float]
    plans: tuple[tuple[float, float], ...]
    steps: tuple[tuple[float, float, float], ...]
    bisection: float
    proof: tuple[tuple[float, float], ...]
    lower_bound: float
    exact: bool

    def knowing(self, point: Point) -> "Landscape":
        """With the plan and the bound of a sweep's answer to the same question."""
        return replace(
            self,
            span=(self.span[0], max(self.span[1], 1.1 * point.sd)),
            plans=(*self.plans, (point.mean, point.sd**2)),
            lower_bound=max(self.lower_bound, point.lower_bound),
        )

    @property
    def best(self) -> tuple[float, float]:
        """The sd and the flow-at-risk of the best known plan: where f is least, and f there."""
        points = [(math.sqrt(v), mean + self.omega * math.sqrt(v)) for mean, v in self.plans]
        return min(points, key=lambda point: point[1])

    def curve(self, mean: float, variance: float, t: Floats | float) -> Floats:
        """One plan's bowl."""
        return np.asarray(mean + self.omega * (variance / t + t) / 2)

    def upper(self, t: Floats) -> Floats:
        """f(t) as far as the known plans show it."""
        return np.min([self.curve(mean, variance, t) for mean, variance in self.plans], axis=0)

    def lower(self, t: Floats) -> Floats:
        """What f(t) cannot go below: a concave function that never falls lies above its chords."""
        slopes, bounds = np.transpose(self.proof)
        chords = np.interp(self.omega / (2 * t), slopes, np.maximum.accumulate(bounds))
        return np.maximum(chords + self.omega * t / 2, self.lower_bound)


def landscape(known: Landscape, units: Units = NO_UNITS) -> go.Figure:
    """f(t) with each plan's bowl, the bisection's steps and the lower bound."""
    titles = ("t, a guess at the weakest cut's sd", "Flow-at-risk")
    figure = style.figure(*(style.text(units.flow_title(title)) for title in titles))
    (sd, best), (left, right) = known.best, known.span
    left = left if sd else 0.0
    solved = np.array([known.omega / (2 * slope) for slope, _ in known.proof if slope])
    t = np.union1d(np.linspace(left, right, 400), [*solved, sd])
    t = t[(t > 0) & (t >= left) & (t <= right)]
    upper = known.upper(t)

    def line(name: str, y: Floats, colour: str, width: float, **options: object) -> None:
        dash = options.pop("dash", "solid")
        pen = {"color": colour, "width": width, "dash": dash}
        figure.add_scatter(x=t, y=y, name=name, mode="lines", line=pen, **options)

    def marks(name: str, x: Sequence[float], y: object, text: object, **marker: object) -> None:
        figure.add_scatter(
            x=x,
            y=y,
            name=name,
            mode="markers+text",
            text=text,
            textposition="top center",
            marker=marker,
            hovertemplate=_HOVER,
            cliponaxis=False,
        )

    bowls = [known.curve(mean, variance, t) for mean, variance in known.plans]
    for number, bowl in enumerate(bowl for bowl in bowls if (bowl <= upper).any()):
        grey = style.faded(style.GREY, 0.55)
        line("One plan", bowl, grey, 1, showlegend=not number, legendgroup="plan", hoverinfo="skip")
    name = "f(t)" if known.exact else "f(t), from the plans found"
    band = {"fill": "tonexty", "fillcolor": style.faded(style.GREEN, 0.12)}
    line(name, upper, style.BLUE, 5, hovertemplate=_HOVER)
    line("Lower bound", known.lower(t), _BOUND, 2, dash="dash", hovertemplate=_HOVER, **band)
    floor = min(known.lower_bound, best)
    line("Proven floor", np.full(len(t), floor), style.GREEN, 1.5, dash="dot", hoverinfo="y+name")
    tried = [at for at, _, _ in known.steps]
    heights = [float(known.curve(mean, variance, at)) for at, mean, variance in known.steps]
    numbers = [str(number + 1) for number in range(len(tried))]
    marks("Best plan", [sd], [best], None, color=style.GREEN, size=17, symbol="star")
    marks("Bisection step", tried, heights, numbers, color=style.ORANGE, size=10)
    top = max(*heights[:3], *known.upper(np.array([right, max(0.6 * sd, t[0])])))
    room = (top - floor) or top
    figure.update_xaxes(range=[left, right])
    figure.update_yaxes(range=[floor - 0.12 * room, top + 0.25 * room])
    figure.update_layout(legend_traceorder="reversed")
    return figure


def incumbents(
    runs: Mapping[str, tuple[Sequence[tuple[float, float]], float]],
    best: float,
    *,
    height: int = 340,
) -> go.Figure:
    """Each method's best plan so far as a share of `best`, from its incumbents and its seconds."""
    figure = style.figure("Processor seconds", "Best plan so far, % of the best", height=height)
    worst = 100.0
    for method, (found, seconds) in runs.items():
        if not found:
            continue
        colour, symbol = style.series(list(NAMES).index(method))
        times, values = np.transpose([*found, (seconds, found[-1][1])])
        worst = max(worst, 100 * values[-1] / best)
        figure.add_scatter(
            x=np.maximum(times, 1e-3),
            y=100 * values / best,
            name=NAMES[method],
            mode="lines+markers",
            line={"color": colour, "shape": "hv"},
            marker={"symbol": symbol, "size": [9] * len(found) + [0], "opacity": 1},
            hovertemplate="%{y:.2f} % after %{x:.3g} s",
        )
    top = max(130.0, 1.1 * worst)  # First plans are often several times the best.
    figure.update_xaxes(type="log", dtick=1, tickformat="~g")
    figure.update_yaxes(range=[100 - (top - 100) / 20, top], ticksuffix=" %")
    figure.update_layout(showlegend=True)
    return figure
