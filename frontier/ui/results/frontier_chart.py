"""The frontier chart, with its scale, its pinned comparison and picking by click."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from frontier.analysis import wording
from frontier.model.results import Point
from frontier.plots import curves, simulated
from frontier.ui import choice
from frontier.ui.binding import bound
from frontier.ui.results import pin, widgets
from frontier.ui.results.view import View

# The height that the window leaves for the home page's two pictures.
ROOM = "clamp(380px, 100vh - 375px, min(800px, 110vw))"
# Streamlit sizes a container in pixels only. The chart's controls take a row of the room.
_FILL = f"""<style>.st-key-frontier-room, div:has(> .st-key-frontier-room) {{
    height: calc({ROOM} - 52px) !important; flex: none !important; overflow: visible;
}}</style>"""
_ALT = "Flow against budget. The budget slider and the frontier CSV give the same points."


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
    scale = (choice.current().percentages and percentages) or curves.ABSOLUTE
    # Beside a pinned version, the other levels would hide the two curves that are compared.
    chart = figure(view, scale=scale, levels=[view.level] if view.scenario.pinned else None)
    if other := view.findings.versions:
        pinned = view.scenario.pinned
        curves.add_comparison(chart, other.curve, other.curve_name, scale, scenario=pinned)
    st.html(_FILL)
    with st.container(key="frontier-room", height=380, border=False):
        clickable(chart, view, "frontier", height="stretch")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Click a point to see its plan.", width="stretch")
        st.toggle(
            "Percentages",
            **bound(
                "percent-scale",
                choice.current().percentages,
                lambda on: choice.change(percentages=on),
            ),
            disabled=percentages is None,
            help="Budget as a share of the least cost of the lowest flow, and flow as a share of "
            "the untouched network's at mean capacities. Both must be above 0 and limited.",
        )
        pin.button(view)
    if not view.proven.proven:
        st.caption(f"{wording.frontier_proof(view.proven)} Shading shows what is still open.")


def figure(view: View, *, scale: curves.Scale = curves.ABSOLUTE, **options: Any) -> go.Figure:
    """The proven curves, with the chosen level's simulated flow. `options` are `curves.chart`'s."""
    before: tuple[Point, ...] = ()
    if view.frontier.settings.searching:
        before, options["levels"] = view.proven.curve(omega=view.point.omega), [view.level]
    chart = curves.chart(view.proven, view.point, scenario=view.scenario, scale=scale, **options)
    simulated.add(chart, view.scenario, view.curve, view.point, scale=scale, searched_from=before)
    return chart


def clickable(chart: go.Figure, view: View, name: str, **options: Any) -> None:
    """Show a chart of frontier points, where a click chooses that budget and level."""

    def pick() -> None:
        # Redrawing the figure clears its selection, so the pick is copied out at once.
        event = st.session_state.get(f"chart-{name}")
        points = event.selection.points if event else ()
        for omega, budget in (point["customdata"] for point in points if "customdata" in point):
            choice.change(level=min(view.frontier.levels, key=lambda v: abs(v.omega - omega)))
            choice.pick(float(budget))

    widgets.chart(chart, name, _ALT, on_select=pick, selection_mode="points", **options)
