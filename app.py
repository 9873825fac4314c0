"""The dashboard's entry point: `streamlit run app.py`."""

from frontier.ui import shell

shell.run()
