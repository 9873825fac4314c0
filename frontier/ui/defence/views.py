"""The chosen defence on its frontier and on the map, and against other attackers."""

from dataclasses import replace

import streamlit as st

from frontier.analysis import defence, defence_wording
from frontier.model.results import Point
from frontier.model.scenario import Scenario
from frontier.plots import defence as plots
from frontier.plots.defence import DefenceUnits
from frontier.report.defence import Findings
from frontier.ui.defence import question
from frontier.ui.results import widgets
from frontier.ui.text import literal

_HEIGHT = 420


def frontier_and_map(scenario: Scenario, findings: Findings) -> None:
    """What each defence budget buys, and the protected parts with the attacker's reply."""
    point, spending = findings.point, DefenceUnits.of(scenario)
    left, right = st.columns(2, gap="medium")
    with left:
        _frontier(scenario, findings)
    with right:
        widgets.network(
            scenario,
            attack_only(point.reply),
            "defence-canvas",
            protected=point.protected,
            protected_nodes=point.protected_nodes,
            height=_HEIGHT + 20,
        )
    if plots.protected(point):
        st.markdown("**What to protect**")
        table = defence.table(scenario, point, priced=not spending.noun)
        widgets.table(table, spending.units, "The arcs and nodes to protect.")


def attack_only(reply: Point) -> Point:
    """A reply for the map. Its bottleneck would only crowd out what is protected."""
    return replace(reply, cut=(), cut_nodes=())


def margin(scenario: Scenario, findings: Findings) -> None:
    """The same defence against attackers with other budgets."""
    if (found := findings.margin) is None:
        return
    left, right = st.columns([3, 2], gap="large")
    with left:
        figure = plots.margin(scenario, found.defended, found.bare, findings.point)
        alt = "Flow-at-risk against the attacker's budget, with this defence and with none."
        widgets.chart(figure, "defence-margin", alt)
    with right:
        st.markdown("The defence stays as it is, and the attacker plans anew.")
        for sentence in defence_wording.margin(scenario, found, findings.point.budget):
            st.markdown(literal(sentence))
        st.caption("To see the best defence against one of them, type their budget above.")


def _frontier(scenario: Scenario, findings: Findings) -> None:
    if not plots.drawn(findings.curve):
        st.info(
            "There is no curve to draw: this attacker cannot limit the flow. Raise their budget.",
            icon=":material/all_inclusive:",
        )
        return

    def pick() -> None:
        # Redrawing the figure clears its selection, so the pick is copied out at once.
        event = st.session_state.get("chart-defence-frontier")
        for point in event.selection.points if event else ():
            if "customdata" in point:
                question.pick(float(point["customdata"][0]))

    figure = plots.frontier(scenario, findings.curve, findings.point, findings.floors)
    alt = "Flow against defence budget. The defence slider and the CSV give the same points."
    options = {"on_select": pick, "selection_mode": "points", "height": _HEIGHT - 20}
    widgets.chart(figure, "defence-frontier", alt, **options)
    text = "Click a point to see its defence."
    if len(plots.drawn(findings.curve)) < len(findings.curve):
        text += " Larger budgets keep the flow unlimited, and have no point."
    if plots.bands(findings.curve):
        text += f" {defence_wording.frontier_proof(findings.curve)} Shading shows what is open."
    st.caption(text)
