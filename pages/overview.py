"""The home page: the answer in a sentence, the frontier, and the plan on the network."""

import streamlit as st

from frontier.ui import canvas, shell
from frontier.ui.results import frame, frontier_chart

shell.enter()
view = frame.enter()
left, right = st.columns(2, gap="medium")
with left:
    frontier_chart.show(view)
with right:
    canvas.show(
        view.scenario.network, key="plan-canvas", point=view.point, height=frontier_chart.ROOM
    )
frame.notes(view)
