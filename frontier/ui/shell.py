"""The frame around every page: navigation, logo and style."""

from contextvars import ContextVar

import streamlit as st

from frontier.ui.paths import ASSETS, PAGES

# File stem, title and icon. The first is the home page.
_PAGES = (
    ("overview", "Frontier", "trending_down"),
    ("plan", "Plan", "checklist"),
    ("simulate", "Simulate", "casino"),
    ("network", "Network", "polyline"),
    ("open_file", "Open a file", "upload_file"),
    ("saved", "Saved", "bookmarks"),
    ("method", "Method", "function"),
)
_inside = ContextVar("inside_shell", default=False)


def run() -> None:
    """Build the frame and run the page that the address names."""
    logo, style = ASSETS / "logo.svg", ASSETS / "style.css"
    st.set_page_config(page_title="Flow Frontier", layout="wide")
    if logo.exists():
        st.logo(str(logo), size="large")
    if style.exists():
        st.html(style)
    pages = [
        st.Page(PAGES / f"{stem}.py", title=title, icon=f":material/{icon}:")
        for stem, title, icon in _PAGES
        if (PAGES / f"{stem}.py").exists()
    ]
    page = st.navigation(pages, position="top")
    token = _inside.set(True)
    try:
        page.run()
    finally:
        _inside.reset(token)


def enter() -> None:
    """Start every page with this: a cold deep link runs a page without app.py."""
    if not _inside.get():
        run()
        st.stop()


def page_path(stem: str) -> str:
    """What `st.switch_page` and `st.page_link` need to reach the page in pages/`stem`.py."""
    return str(PAGES / f"{stem}.py")
