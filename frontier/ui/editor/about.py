"""The network's notes, its sources and sinks, and what it still needs."""

from dataclasses import replace
from secrets import token_hex

import numpy as np
import streamlit as st

from frontier.editing import nodes, review
from frontier.formats.common.notes import without_flags
from frontier.model.network import Network
from frontier.ui import state
from frontier.ui.editor import junctions
from frontier.ui.text import literal

_ROLES = {"source": "Where flow starts", "sink": "Where flow ends"}


def show() -> None:
    """Draw the panel."""
    scenario = state.current()
    network = scenario.network
    if scenario.description:
        st.markdown(literal(scenario.description))
    with st.container(horizontal=True):
        st.metric("Nodes", f"{len(network.nodes):,}")
        st.metric("Arcs", f"{len(network.ids):,}")
        st.metric("Protected", f"{np.isinf(network.cost).sum():,}", help="Arcs no plan may remove.")
        if removable := int(np.isfinite(network.node_cost).sum()):
            st.metric("Removable nodes", f"{removable:,}")
    for column, role in zip(st.columns(2), _ROLES, strict=True):
        with column:
            _terminals(network, role)
    if step := review.next_step(network):
        st.info(step, icon=":material/arrow_forward:")
    if lines := scenario.warnings + scenario.assumptions:
        with st.expander(f"Warnings and assumptions from the file ({len(lines)})"):
            st.markdown("\n".join(f"- {literal(without_flags(line))}" for line in lines))
            if scenario.warnings and st.button("I have dealt with the warnings"):
                state.update(replace(scenario, warnings=()), "Dismiss the warnings")
                st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        if st.button("Edit the name, units and notes", icon=":material/edit:", type="tertiary"):
            _describe()
        junctions.menu()


def _terminals(network: Network, role: str) -> None:
    names, slot = list(getattr(network, f"{role}s")), f"{role}_widget"
    # A change made on the sheet gets a new widget. Writing into the old one is not safe: the next
    # click on the sheet may still carry its old value, which would look like the user's choice.
    if st.session_state.get(st.session_state.get(slot, slot)) != names:
        st.session_state[slot] = f"{role}s_{token_hex(6)}"
    key = st.session_state[slot]
    st.multiselect(
        f"{role.title()}s",
        network.nodes,
        default=names,
        key=key,
        placeholder=_ROLES[role],
        select_all=False,
        on_change=_mark,
        args=(role, key, names),
    )


def _mark(role: str, key: str, shown: list[str]) -> None:
    network, chosen = state.current().network, st.session_state[key]
    known = set(network.nodes)
    network = nodes.mark(network, known & set(shown) - set(chosen), "")
    added = [name for name in chosen if name in known and name not in shown]
    state.edit(nodes.mark(network, added, role), f"Choose the {role}s")


@st.dialog("Name, units and notes")
def _describe() -> None:
    scenario = state.current()
    with st.form("describe", border=False):
        name = st.text_input("Name", scenario.name)
        left, right = st.columns(2)
        flow = left.text_input("Unit of flow", scenario.flow_unit, placeholder="trucks/day")
        cost = right.text_input("Unit of cost", scenario.cost_unit, placeholder="$, or crew-hours")
        st.caption("Units are labels: changing one converts no number.")
        notes = st.text_area("Notes", scenario.description, height=180, help="Shown in the report.")
        if st.form_submit_button("Save", type="primary"):
            described = replace(scenario, name=name.strip() or scenario.name, description=notes)
            described = replace(described, flow_unit=flow.strip(), cost_unit=cost.strip())
            state.update(described, "Edit the name, units and notes")
            st.rerun()
