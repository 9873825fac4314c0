"""The dashboard's entry point: `streamlit run app.py`, which is also what `frontier app` starts."""

import streamlit as st

from frontier.ui import shell
from frontier.ui.serving import start

if __name__ == "__main__":  # Run as a page, as Streamlit's AppTest does.
    shell.run()
else:
    app = st.App(start.SCRIPT, **start.prepare())
