"""Understand the chosen plan, and ask what if."""

import streamlit as st

from frontier.ui import shell
from frontier.ui.results import frame, own_plan, understand, what_if

shell.enter()
view = frame.enter()
parts = {
    "The plan": understand.plan,
    "Where to act first": understand.priorities,
    "What if": what_if.show,
    "Score your own plan": own_plan.show,
}
tabs = st.tabs(list(parts), key="plan-tab", on_change="rerun")
for tab, show in zip(tabs, parts.values(), strict=True):
    if tab.open:
        with tab:
            show(view)
frame.notes(view)
