"""Holds only the entry script: Streamlit puts its folder on the import path."""
