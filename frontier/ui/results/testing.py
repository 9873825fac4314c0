"""The Simulate page: the chosen plan's outcomes, and the plans along the frontier."""

from functools import partial

import streamlit as st

from frontier.analysis import simulated, wording
from frontier.analysis import simulation_wording as simulation_words
from frontier.engine.simulation import Simulation, simulate
from frontier.model.scenario import Scenario
from frontier.plots import outcomes
from frontier.ui import solving, state
from frontier.ui.binding import bound
from frontier.ui.number_field import number_field
from frontier.ui.results import frontier_chart, widgets
from frontier.ui.results.view import View
from frontier.ui.text import literal

_SAMPLES = (200, 500, 2_000, 10_000, 50_000)
_SHAPES = {"normal": "Bell curve, cut off at zero", "lognormal": "Never negative (lognormal)"}


def options(scenario: Scenario) -> None:
    """Draw the simulation's controls. They hold for every page, and are saved with the scenario."""
    settings = scenario.settings
    samples = simulated.samples(scenario.network, settings)
    offered = sorted({*_SAMPLES, samples})
    with st.popover("Simulation options", icon=":material/casino:"):
        st.selectbox(
            "Outcomes",
            offered,
            format_func="{:,}".format,
            help="The number of samples. More take longer, and narrow the sampling error.",
            **bound("samples", samples, lambda n: state.change_settings(samples=n), among=offered),
        )
        st.radio(
            "Capacities follow",
            _SHAPES,
            format_func=_SHAPES.__getitem__,
            help="Both start from each capacity and its spread.",
            **bound(
                "distribution",
                settings.distribution,
                lambda shape: state.change_settings(distribution=shape),
                among=_SHAPES,
            ),
        )
        number_field(
            "Seed",
            settings.seed,
            key="simulation-seed",
            save=lambda seed: state.change_settings(seed=seed),
            whole=True,
            help="The same seed gives the same outcomes.",
        )


def chosen_plan(view: View) -> None:
    """Show the distribution of the flow that the chosen plan lets through."""
    network, point = view.scenario.network, view.point
    simulation = view.findings.simulation = _simulation(view)
    figure = outcomes.histogram(simulation.flows, point, *_figures(simulation, view), view.units)
    st.markdown("##### This plan's outcomes")
    widgets.chart(figure, "simulation", "Simulated flows, as the text below sums up.")
    why = simulation_words.explanation(simulation, point, may_fail=wording.may_fail(network, point))
    st.markdown(literal(f"{simulation_words.held(view.units, simulation, point)} {why}"))
    st.caption(simulation_words.draws(network, simulation))


def along_frontier(view: View) -> None:
    """Show the chosen level's frontier, with each plan's simulated flow."""
    st.markdown("##### Along the frontier")
    figure = frontier_chart.figure(view, levels=[view.level], height=320)
    frontier_chart.clickable(figure, view, "simulated-frontier")


def _figures(simulation: Simulation, view: View) -> tuple[float, tuple[float, float]]:
    share = view.point.simulated_share
    return simulation.quantile(share), simulation.interval(share)


def _simulation(view: View) -> Simulation:
    network, settings, point = view.scenario.network, view.scenario.settings, view.point
    samples = simulated.samples(network, settings)
    function = partial(
        simulate, samples=samples, seed=settings.seed, distribution=settings.distribution,
        interdict_nodes=point.interdicted_nodes, lost=settings.lost, lost_nodes=settings.lost_nodes,
    )  # fmt: skip
    label = f"Simulating {samples:,} outcomes"
    return solving.call(function, network, point.interdicted, label=label)
