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
    if scenario.view == SavedView():
        scenario = replace(scenario, view=SavedView(level=current().view.level))
    history().open(inheriting_pin(scenario), what)


def inheriting_pin(scenario: Scenario) -> Scenario:
    """`scenario` with the present pin, if it has none and is a version of the pinned network."""
    pinned = current().pinned
    if pinned and not scenario.pinned and _alike(pinned.network, scenario.network):
        return replace(scenario, pinned=pinned)
    return scenario


def _alike(first: Network, second: Network) -> bool:
    """Whether most arcs of each have the same id and the same ends in the other."""
    one, two = (set(zip(n.ids, n.tail, n.head, strict=True)) for n in (first, second))
    return 2 * len(one & two) > max(len(one), len(two))


def edit(network: Network, what: str) -> None:
    """Put an edited version in place of the working network. `what` names the change, for undo."""
    if notice := history().edit(network, what):
        st.toast(notice)


def pin(version: Scenario | None) -> None:
    """Compare the working scenario with `version` from now on, or with none."""
    history().put(replace(current(), pinned=version and replace(version, view=SavedView())))


def change_settings(**changes: Any) -> None:
    """Change some of the working scenario's settings."""
    scenario = current()
    history().put(replace(scenario, settings=replace(scenario.settings, **changes)))
