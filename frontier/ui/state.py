"""The scenario that a browser session is working on."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from frontier.editing.history import History
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.view import SavedView
from frontier.ui import examples

_KEY = "history"


def history() -> History:
    """The working scenario with its undo and redo steps; at first, the opening example."""
    if _KEY not in st.session_state:
        seed(examples.opening())
    return st.session_state[_KEY]


def seed(scenario: Scenario) -> None:
    """Start the session from `scenario`, with nothing to undo and no listener."""
    st.session_state[_KEY] = History(scenario)


def on_change(listener: Callable[[Scenario], None]) -> None:
    """Have `listener`, in place of any earlier one, called with each new working scenario."""
    history().listener = listener


def current() -> Scenario:
    """The working scenario."""
    return history().scenario


def update(scenario: Scenario, what: str) -> None:
    """Make `scenario` the working one. `what` names the change, for undo: "Open roads.csv".

    Where it has chosen none of its own, it takes over the risk level and, if it is another
    version of the same network, the comparison.
    """
    before = current()
    if scenario.view == SavedView():
        scenario = replace(scenario, view=SavedView(level=before.view.level))
    if not scenario.pinned and before.pinned and alike(before.pinned.network, scenario.network):
        scenario = replace(scenario, pinned=before.pinned)
    history().open(scenario, what)


def alike(first: Network, second: Network) -> bool:
    """Whether most arcs of each have the same id and the same ends in the other."""
    one, two = (set(zip(n.ids, n.tail, n.head, strict=True)) for n in (first, second))
    return 2 * len(one & two) > max(len(one), len(two))


def edit(network: Network, what: str) -> None:
    """Put an edited version in place of the working network. `what` names the change, for undo."""
    if notice := history().edit(network, what):
        st.toast(notice)


def change_settings(**changes: Any) -> None:
    """Change some of the working scenario's settings."""
    scenario = current()
    history().put(replace(scenario, settings=replace(scenario.settings, **changes)))
