"""Widgets and state that pages share. The only package that imports Streamlit."""
