"""A frontier that stays on the chart, to compare with the next."""

from dataclasses import dataclass

import plotly.graph_objects as go
import streamlit as st

from frontier.model.network import Network
from frontier.plots import curves, labels
from frontier.ui import choice, state
from frontier.ui.results.view import View

_KEY = "pin"


@dataclass(frozen=True, slots=True)
class _Pin:
    view: View
    sheet: int


def button(view: View) -> None:
    """Pin this frontier, or let the pinned one go."""
    if _pinned(view):
        st.button(
            "Unpin",
            icon=":material/keep_off:",
            type="tertiary",
            on_click=lambda: st.session_state.pop(_KEY, None),
        )
        return
    pin = _Pin(view, state.history().sheet)
    st.button(
        "Pin to compare",
        icon=":material/keep:",
        type="tertiary",
        help="Keep this frontier on the chart while you change the network or the settings.",
        on_click=lambda: st.session_state.update({_KEY: pin}),
    )


def compare(figure: go.Figure, view: View, scale: curves.Scale) -> str:
    """Lay the pinned curve, if any, over `figure`, and return how it compares as plain text."""
    pinned = _pinned(view)
    if pinned is None:
        return ""
    level = choice.level(pinned.frontier.levels)
    curve = pinned.frontier.curve(omega=level.omega)
    name = labels.level_name(level)
    curves.add_comparison(figure, curve, f"Pinned, {name}", scale)
    text = f"Pinned: {pinned.scenario.name}, {name}."
    if affordable := [point for point in curve if point.budget <= view.point.budget]:
        then = affordable[-1]
        text += (
            f" Its flow-at-risk for a budget of {labels.exact(then.budget)} is "
            f"{labels.at_most(then.flow_at_risk)}"
        )
        now = [p for p in (view.point, *view.curve) if p.budget == then.budget]
        text += f", against {labels.at_most(now[0].flow_at_risk)} now." if now else "."
    return text


def _pinned(view: View) -> View | None:
    """What was pinned, if it is of this network: before some edits, or from another file of it."""
    pin: _Pin | None = st.session_state.get(_KEY)
    if pin is None:
        return None
    edited = pin.sheet == state.history().sheet
    return pin.view if edited or _alike(pin.view.scenario.network, view.scenario.network) else None


def _alike(first: Network, second: Network) -> bool:
    """Whether most arcs of each have the same name and the same ends in the other."""
    one, two = (set(zip(n.ids, n.tail, n.head, strict=True)) for n in (first, second))
    return 2 * len(one & two) > max(len(one), len(two))
