"""The rule that makes every junction removable."""

import numpy as np
import streamlit as st

from frontier.model import junctions
from frontier.plots.labels import count
from frontier.plots.units import Units
from frontier.ui import state
from frontier.ui.number_field import number_field
from frontier.ui.text import literal


def menu() -> None:
    """Offer the rule, and the way back from it."""
    if st.button("Removable junctions", icon=":material/hub:", type="tertiary"):
        _ask()


@st.dialog("Removable junctions")
def _ask() -> None:
    network, units = state.current().network, Units.of(state.current())
    every = junctions.junctions(network)
    total, priced = int(every.sum()), int((every & np.isfinite(network.node_cost)).sum())
    st.markdown(
        "A junction is a node that is no source, sink or zone. A plan that removes one stops all "
        f"flow through it. Removable now: {priced:,} of {count(total, 'junction')}."
    )
    with st.form("junctions", border=False):
        label = literal(units.cost_title("Cost to remove a junction"))
        cost = number_field(label, 1, key="junction_cost", unit=units.cost)
        if priced:
            st.caption("Junctions that already have a cost keep it.")
        with st.container(horizontal=True):
            every_one = st.form_submit_button(
                "Make every junction removable", type="primary", disabled=priced == total
            )
            none = st.form_submit_button("Make none removable", disabled=not priced)
    if every_one and cost is not None:
        state.edit(junctions.make_removable(network, cost), "Make every junction removable")
        st.rerun()
    if none:
        costs = np.where(every, np.inf, network.node_cost)
        state.edit(network.replace(node_cost=costs), "Make no junction removable")
        st.rerun()
