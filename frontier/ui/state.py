"""The scenario that a browser session is working on."""

from dataclasses import replace
from typing import Any

import streamlit as st

from frontier.editing.history import History, fitting
from frontier.network import Network
from frontier.scenario import Scenario
from frontier.ui import examples

DEFAULT_SETTINGS = examples.USUAL_SETTINGS
_KEY = "history"


def history() -> History:
    """The working scenario with its undo and redo steps; at first, the opening example."""
    if _KEY not in st.session_state:
        seed(examples.opening())
    return st.session_state[_KEY]


def seed(scenario: Scenario) -> None:
    """Start the session from `scenario`, with nothing to undo."""
    st.session_state[_KEY] = History(scenario)


def current() -> Scenario:
    """The working scenario."""
    return history().scenario


def update(scenario: Scenario, what: str) -> None:
    """Make `scenario` the working one. `what` names the change, for undo: "Open roads.csv"."""
    history().record(scenario, what, same_sheet=scenario.network is current().network)


def edit(network: Network, what: str) -> None:
    """Put an edited version in place of the working network. `what` names the change, for undo."""
    scenario = current()
    settings = fitting(scenario.settings, network)
    if settings != scenario.settings:
        st.toast("A what-if rule was dropped: its arc is gone, renamed or now protected.")
    history().record(replace(scenario, network=network, settings=settings), what, same_sheet=True)


def change_settings(**changes: Any) -> None:
    """Change some of the working scenario's settings."""
    scenario = current()
    history().scenario = replace(scenario, settings=replace(scenario.settings, **changes))
