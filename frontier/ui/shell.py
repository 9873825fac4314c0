"""The frame around every page: sign-in, the draft, navigation, logo and style."""

from contextvars import ContextVar

import streamlit as st

from frontier.jobs import service
from frontier.model.errors import FrontierError
from frontier.ui import drafts, sign_in, visitor
from frontier.ui.paths import ASSETS, PAGES
from frontier.ui.text import literal

# File stem, title and icon. The first is the home page.
_PAGES = (
    ("overview", "Frontier", "trending_down"),
    ("plan", "Plan", "checklist"),
    ("simulate", "Simulate", "casino"),
    ("defend", "Defend", "shield"),
    ("network", "Network", "polyline"),
    ("open_file", "Open a file", "upload_file"),
    ("saved", "Saved", "bookmarks"),
    ("method", "Method", "function"),
)
_inside = ContextVar("inside_shell", default=False)


def run() -> None:
    """Build the frame and run the page that the address names, if the visitor may see it."""
    icon = str(ASSETS / "icon.svg")
    st.set_page_config(page_title="Flow Frontier", page_icon=icon, layout="wide")
    st.logo(str(ASSETS / "logo.svg"), size="large")
    st.html(ASSETS / "style.css")
    pages = _pages()
    try:
        service.shared()
    except FrontierError as error:
        st.navigation(pages, position="hidden")
        st.error(f"The server is not set up correctly. {literal(str(error))}")
        return
    if not sign_in.admitted():
        st.navigation(pages, position="hidden")
        sign_in.ask()
        return
    page = st.navigation([*pages, *sign_in.pages()], position="top")
    drafts.restore()
    visitor.remember()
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


def _pages() -> list[st.Page]:
    """Each page answers at its file's stem. Streamlit serves the home page only at the root."""
    home = _PAGES[0][0]
    listed = [
        st.Page(
            page_path(stem),
            title=title,
            icon=f":material/{symbol}:",
            url_path="" if stem == home else stem,
            default=stem == home,
        )
        for stem, title, symbol in _PAGES
    ]
    alias = st.Page(
        lambda: st.switch_page(listed[0]), title=_PAGES[0][1], url_path=home, visibility="hidden"
    )
    return [*listed, alias]
