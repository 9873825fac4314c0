"""The home page: the answer in a sentence, the frontier, and the plan on the network."""

import streamlit as st

from frontier.ui import shell
from frontier.ui.results import frame, frontier_chart, pin, widgets

shell.enter()
view = frame.enter()
pin.summary(view)
left, right = st.columns(2, gap="medium")
with left:
    frontier_chart.show(view)
with right:
    widgets.network(view.scenario, view.point, "plan-canvas", height=frontier_chart.ROOM)
pin.panel(view)
frame.notes(view)
