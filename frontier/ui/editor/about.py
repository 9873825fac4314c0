"""The network's story, its sources and sinks, and what it still needs."""

from dataclasses import replace

import numpy as np
import streamlit as st

from frontier.editing import nodes, review
from frontier.ui import state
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
    for column, (role, meaning) in zip(st.columns(2), _ROLES.items(), strict=True):
        key = f"chosen_{role}s"
        st.session_state[key] = list(getattr(network, f"{role}s"))
        column.multiselect(
            f"{role.title()}s",
            network.nodes,
            key=key,
            placeholder=meaning,
            select_all=False,
            on_change=_mark,
            args=(role, key),
        )
    if step := review.next_step(network):
        st.info(step, icon=":material/arrow_forward:")
    if notes := scenario.warnings + scenario.assumptions:
        with st.expander(f"Noted when the file was read ({len(notes)})"):
            st.markdown("\n".join(f"- {literal(note)}" for note in notes))
    if st.button("Edit the name and story", icon=":material/edit:", type="tertiary"):
        _describe()


def _mark(role: str, key: str) -> None:
    network = state.current().network
    known = set(network.nodes)
    chosen = [name for name in st.session_state[key] if name in known]
    cleared = nodes.mark(network, getattr(network, f"{role}s"), "")
    state.edit(nodes.mark(cleared, chosen, role), f"Choose the {role}s")


@st.dialog("Name and story")
def _describe() -> None:
    scenario = state.current()
    with st.form("describe", border=False):
        name = st.text_input("Name", scenario.name)
        story = st.text_area("Story", scenario.description, height=180, help="Shown in the report.")
        if st.form_submit_button("Save", type="primary"):
            described = replace(scenario, name=name.strip() or scenario.name, description=story)
            state.update(described, "Edit the name and story")
            st.rerun()
