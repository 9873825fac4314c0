"""Who is looking at the page, and in which tab.

Both travel in cookies and never in the address, so a copied address carries nobody's work.
"""

import hashlib
import re
import secrets

import streamlit as st

from frontier.ui import sign_in

_BROWSER, _TAB = "frontier_browser", "frontier_tab"
_TOKEN = re.compile(r"[0-9a-f]{32}")
# A tab names itself as it unloads, for just long enough that its reloaded self reads the name.
# It clears no name but its own: another tab may be reloading just now.
_SCRIPT = """<script>{{
const put = (name, value, seconds) => {{
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${{name}}=${{value}}; Max-Age=${{seconds}}; Path=/; SameSite=Lax${{secure}}`;
}};
put("{browser_cookie}", "{browser}", 365 * 24 * 3600);
if (document.cookie.includes("{tab_cookie}={tab}")) put("{tab_cookie}", "", 0);
window.onpagehide = () => put("{tab_cookie}", "{tab}", 30);
}}</script>"""


def key() -> str:
    """A hash that stands for the signed-in user or, without sign-in, for the browser."""
    account = sign_in.account()
    name = f"account {account.id}" if account else f"browser {_token(_BROWSER)}"
    return hashlib.sha256(name.encode()).hexdigest()


def tab() -> str:
    """A name for this tab, which survives a reload."""
    return _token(_TAB)


def remember() -> None:
    """Have the browser keep what `key` and `tab` need after a reload."""
    script = _SCRIPT.format(
        browser_cookie=_BROWSER, browser=_token(_BROWSER), tab_cookie=_TAB, tab=tab()
    )
    with st.container(key="visitor"):
        st.html(script, unsafe_allow_javascript=True)
    st.html("<style>:has(> .st-key-visitor) { display: none; }</style>")


def _token(cookie: str) -> str:
    if cookie not in st.session_state:
        sent = st.context.cookies.get(cookie)
        known = isinstance(sent, str) and _TOKEN.fullmatch(sent)
        st.session_state[cookie] = sent if known else secrets.token_hex(16)
    return st.session_state[cookie]
