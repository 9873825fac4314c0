"""Test the chosen plan on random capacities."""

import math

import streamlit as st

from frontier.ui import shell
from frontier.ui.results import frame, testing

shell.enter()
view = frame.enter()
if math.isinf(view.point.flow_at_risk):
    st.info("The flow is unlimited at this budget, so there is nothing to simulate.")
else:
    left, right = st.columns([3, 2], gap="large")
    with right, st.container(horizontal=True, vertical_alignment="center"):
        how = testing.options(view.scenario.network)
        every = st.toggle("Simulate along the frontier", help="Test the other budgets' plans too.")
    with left:
        testing.chosen_plan(view, how)
    with right:
        testing.along_frontier(view, how, simulated=every)
frame.notes(view)
