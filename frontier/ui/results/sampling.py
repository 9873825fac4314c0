"""The simulated flow on the result pages: its job, and the switch that plans for it."""

import streamlit as st

from frontier.analysis import simulated
from frontier.engine.sweep.sampling.assemble import Sampled
from frontier.jobs import service
from frontier.model.results import Frontier, Point
from frontier.model.scenario import Scenario
from frontier.ui import solving, state
from frontier.ui.binding import bound

_OBJECTIVES = {"flow-at-risk": "Flow-at-risk", "simulated": "Simulated flow"}


def switch(scenario: Scenario) -> None:
    """Draw the control that says which figure the plans, and a target, are for."""

    def save(objective: str) -> None:
        state.change_settings(objective=objective)

    st.segmented_control(
        "Plan for",
        list(_OBJECTIVES),
        format_func=_OBJECTIVES.__getitem__,
        required=True,
        help="The figure that plans keep low, and that a target is on.\n\n"
        "- **Flow-at-risk** is a guarantee taken from one bottleneck. Its plans are proven best.\n"
        "- **Simulated flow** is what gets through in random outcomes, and is often much lower. "
        "Its plans come from a search, so they are only the best found.",
        **bound("ask-objective", scenario.settings.objective, save, argument="default"),
    )


def frontier(scenario: Scenario, proven: Frontier, *, key: str) -> Sampled:
    """`proven`, which `solving` gave under `key`, as far as it is simulated and searched.

    The page goes on at once, and reruns as more is known. Plans that may still change are left be.
    """
    found = None
    if scenario.network.uncertain and not solving.running(key):
        settings = simulated.question(scenario, proven)
        found = solving.alongside(
            service.shared().sampling(scenario.network, proven, settings),
            key=f"{key} sampled",
            label="Searching for better plans" if settings.searching else "Simulating the plans",
        ).value
    return found or Sampled(proven, proven)


def point(scenario: Scenario, sampled: Sampled, chosen: Point, *, key: str) -> Point:
    """A proven point with its simulated figures once they are known; if searching, the best."""
    known = simulated.figures_from(sampled.proven, chosen)
    if known and not simulated.searching(scenario):
        return known
    alone = simulated.alone(sampled.proven, chosen)
    return frontier(scenario, alone, key=key).best.points[0]
