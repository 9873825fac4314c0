"""The frontier chart, with its scale, its pinned comparison and picking by click."""

from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from frontier.analysis import wording
from frontier.plots import curves, labels
from frontier.results import Frontier
from frontier.ui import choice
from frontier.ui.results import widgets
from frontier.ui.results.view import View
from frontier.ui.text import literal

# The height that the window leaves for the home page's two pictures.
ROOM = "clamp(380px, 100vh - 345px, 800px)"
# Streamlit sizes a container in pixels only. The chart's controls take a row of the room.
_FILL = f"""<style>.st-key-frontier-room, div:has(> .st-key-frontier-room) {{
    height: calc({ROOM} - 52px) !important; flex: none !important; overflow: visible;
}}</style>"""
_ALT = "Flow-at-risk against budget. The budget slider and the frontier CSV give the same points."


@dataclass(frozen=True, slots=True)
class _Pin:
    name: str
    frontier: Frontier


def show(view: View) -> None:
    """Draw every level's curve, with the chart's own controls beneath it."""
    if not curves.limited(view.frontier.points):
        st.info(
            "There is no curve to draw: at every budget a route of unlimited arcs remains. "
            "Raise the budgets in Settings, or give those arcs a capacity or a cost.",
            icon=":material/all_inclusive:",
        )
        return
    percentages = curves.Scale.percentages(view.frontier)
    scale = (st.session_state.get("percent-scale") and percentages) or curves.ABSOLUTE
    figure = curves.chart(view.frontier, view.point, scale=scale)
    pin: _Pin | None = st.session_state.get("pin")
    comparison = _compare(figure, view, pin, scale) if pin else ""
    st.html(_FILL)
    with st.container(key="frontier-room", height=380, border=False):
        clickable(figure, view, "frontier", height="stretch")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Click a point to see its plan.", width="stretch")
        st.toggle(
            "Percentages",
            **widgets.kept("percent-scale", False),
            disabled=percentages is None,
            help="Budget as a share of the least cost of the lowest flow, and flow as a share of "
            "the untouched network's at mean capacities. Both must be above 0 and limited.",
        )
        pin_button(view)
    if comparison:
        st.caption(literal(comparison))
    if not view.frontier.proven:
        st.caption(f"{wording.frontier_proof(view.frontier)} Shading shows what is still open.")


def clickable(figure: go.Figure, view: View, name: str, **options: Any) -> None:
    """Show a chart of frontier points, where a click chooses that budget and level."""

    def pick() -> None:
        # Redrawing the figure clears its selection, so the pick is copied out at once.
        event = st.session_state.get(f"chart-{name}")
        points = event.selection.points if event else ()
        for omega, budget in (point["customdata"] for point in points if "customdata" in point):
            choice.change(level=min(view.frontier.levels, key=lambda v: abs(v.omega - omega)))
            choice.pick(float(budget))

    widgets.chart(figure, name, _ALT, on_select=pick, selection_mode="points", **options)


def pin_button(view: View) -> None:
    """Keep this frontier on the chart to compare with the next, or let it go."""
    if "pin" in st.session_state:
        st.button(
            "Unpin",
            icon=":material/keep_off:",
            type="tertiary",
            on_click=lambda: st.session_state.pop("pin", None),
        )
        return
    st.button(
        "Pin to compare",
        icon=":material/keep:",
        type="tertiary",
        help="Keep this frontier on the chart while you change the network or the settings.",
        on_click=lambda: st.session_state.update(pin=_Pin(view.scenario.name, view.frontier)),
    )


def _compare(figure: go.Figure, view: View, pin: _Pin, scale: curves.Scale) -> str:
    level = choice.level(pin.frontier.levels)
    curve = pin.frontier.curve(omega=level.omega)
    name = labels.level_name(level)
    curves.add_comparison(figure, curve, f"Pinned, {name}", scale)
    text = f"Pinned: {pin.name}, {name}."
    if affordable := [point for point in curve if point.budget <= view.point.budget]:
        then = affordable[-1]
        text += (
            f" Its flow-at-risk for a budget of {labels.exact(then.budget)} is "
            f"{labels.at_most(then.flow_at_risk)}"
        )
        now = [p for p in (view.point, *view.curve) if p.budget == then.budget]
        text += f", against {labels.at_most(now[0].flow_at_risk)} now." if now else "."
    return text
