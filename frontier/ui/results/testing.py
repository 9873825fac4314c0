"""Simulate the chosen plan, and the plans along the frontier."""

import math
from dataclasses import asdict, dataclass
from functools import partial

import numpy as np
import streamlit as st

from frontier.analysis import simulation_wording as wording
from frontier.engine.simulation import Simulation, simulate
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.plots import curves, labels, outcomes
from frontier.ui import solving
from frontier.ui.results import frontier_chart, widgets
from frontier.ui.results.view import View

_SAMPLES = (200, 500, 2_000, 10_000, 50_000)
# The default number of samples times arcs, and the same for all the plans laid over a frontier.
_WORK, _FRONTIER_WORK = 8e6, 4e7
_SHAPES = {"normal": "Bell curve, cut off at zero", "lognormal": "Never negative (lognormal)"}


@dataclass(frozen=True, slots=True)
class Options:
    """How to simulate: the options of `simulate`."""

    samples: int
    seed: int
    distribution: str


def options(network: Network) -> Options:
    """Draw the simulation's controls. Large networks start with fewer samples."""
    usual = max([_SAMPLES[0], *(n for n in _SAMPLES[:3] if n * len(network.ids) <= _WORK)])
    with st.popover("Simulation options", icon=":material/casino:"):
        samples = st.selectbox(
            "Outcomes",
            _SAMPLES,
            format_func="{:,}".format,
            help="The number of samples. More take longer, and narrow the sampling error.",
            **widgets.kept(f"samples from {usual}", usual, _SAMPLES),
        )
        distribution = st.radio(
            "Capacities follow",
            _SHAPES,
            format_func=_SHAPES.__getitem__,
            help="Both start from each arc's mean and standard deviation.",
            **widgets.kept("distribution", "normal", _SHAPES),
        )
        seed = st.number_input(
            "Seed",
            min_value=0,
            help="The same seed gives the same outcomes.",
            **widgets.kept("simulation-seed", 0),
        )
    return Options(samples, seed, distribution)


def chosen_plan(view: View, how: Options) -> None:
    """Show the distribution of the flow that the chosen plan lets through."""
    point = view.point
    simulation = _simulate(view.scenario.network, point, how)
    view.findings.simulation = simulation
    fraction, name = wording.level(point)
    quantile, interval = simulation.quantile(fraction), simulation.interval(fraction)
    figure = outcomes.histogram(simulation.flows, point.flow_at_risk, quantile, interval, name)
    st.markdown(f"**{wording.result(simulation, point)}**")
    widgets.chart(figure, "simulation", "Simulated maximum flows, as the text above sums up.")
    st.write(wording.explanation(simulation, point))
    st.caption(
        f"{wording.held(simulation, point)} "
        f"{wording.draws(simulation, correlated=view.scenario.network.correlated)}"
    )


def along_frontier(view: View, how: Options, *, simulated: bool) -> None:
    """Show the chosen level's frontier and, if asked, each plan's simulated quantile."""
    figure = curves.chart(view.frontier, view.point, levels=[view.level], height=360)
    points, rows = curves.limited(view.curve), []
    slot = st.container()
    if simulated and points:
        network, (fraction, name) = view.scenario.network, wording.level(view.point)
        most = max(6, min(41, math.floor(_FRONTIER_WORK / (how.samples * len(network.ids)))))
        places = np.unique(np.linspace(0, len(points) - 1, min(most, len(points))).round())
        bar = st.progress(0.0)
        for done, point in enumerate(points[int(place)] for place in places):
            bar.progress(done / len(places), f"Simulating plan {done + 1} of {len(places)}")
            simulation = _simulate(network, point, how)
            rows.append(
                (point.budget, simulation.quantile(fraction), *simulation.interval(fraction))
            )
        bar.empty()
        curves.add_simulated(figure, rows)
        st.caption(
            f"Stars: the flow that {name} of outcomes stay within, with its sampling error, "
            f"for {len(rows)} of {labels.count(len(points), 'budget')}."
        )
    with slot:
        frontier_chart.clickable(figure, view, "simulated-frontier")


def _simulate(network: Network, point: Point, how: Options) -> Simulation:
    return solving.call(
        partial(simulate, **asdict(how)),
        network,
        point.interdicted,
        label=f"Simulating {how.samples:,} outcomes",
    )
