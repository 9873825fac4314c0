"""Test the chosen plan on random capacities and attacks."""

import math

import streamlit as st

from frontier.ui import shell
from frontier.ui.results import frame, testing

shell.enter()
view = frame.enter()
if not view.scenario.network.uncertain:
    st.info("Nothing in this network is left to chance, so there is nothing to simulate.")
else:
    left, right = st.columns(2, gap="large")
    with right:
        testing.along_frontier(view)
        testing.options(view.scenario)
    with left:
        if math.isinf(view.point.flow_at_risk):
            st.info("The flow can be unlimited at this budget, so there are no outcomes to draw.")
        else:
            testing.chosen_plan(view)
frame.notes(view)
