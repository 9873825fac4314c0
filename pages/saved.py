"""Save the working scenario, and open or share those of the whole team."""

import streamlit as st

from frontier.ui import saving, shell

shell.enter()
st.title("Saved scenarios")
saving.follow_link()
own, shared = st.columns([2, 3], gap="large")
with own:
    saving.save_form()
    saving.draft_list()
with shared:
    saving.scenario_list()
