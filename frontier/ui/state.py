"""The scenario that a browser session is working on."""

from dataclasses import replace
from typing import Any

import streamlit as st

from frontier.grids import grid
from frontier.scenario import Scenario
from frontier.settings import Settings

# The deterministic case and the paper's three confidence levels.
DEFAULT_SETTINGS = Settings(omega=(0.0,), confidence=(0.9, 0.95, 0.975))


def current() -> Scenario:
    """The working scenario; at first, the opening example."""
    if "scenario" not in st.session_state:
        st.session_state["scenario"] = Scenario(grid(15, 15, seed=1), DEFAULT_SETTINGS, "Example")
    return st.session_state["scenario"]


def update(scenario: Scenario, what: str) -> None:
    """Make `scenario` the working one. `what` names the change, for undo."""
    st.session_state["scenario"] = scenario


def change_settings(**changes: Any) -> None:
    """Change some of the working scenario's settings."""
    scenario = current()
    st.session_state["scenario"] = replace(scenario, settings=replace(scenario.settings, **changes))
