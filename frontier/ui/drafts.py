"""Keeps the working scenario on the server, so that a reload or a restart loses nothing."""

import streamlit as st

from frontier.errors import FrontierError
from frontier.jobs import service
from frontier.jobs.drafts import Draft
from frontier.jobs.saved import Version
from frontier.scenario import Scenario
from frontier.ui import state, visitor
from frontier.ui.text import literal

_USER, _ORIGINS, _TROUBLE = "draft_user", "draft_origins", "draft_trouble"


def restore() -> None:
    """Start a new session from its draft, and keep every later change."""
    user = visitor.key()
    if st.session_state.get(_USER) != user:
        if _USER in st.session_state:  # Someone else has signed in on this connection.
            st.session_state.clear()
        _load(user)
        state.on_change(_keep)
        st.session_state[_USER] = user
    if trouble := st.session_state.pop(_TROUBLE, None):
        st.warning(literal(trouble), icon=":material/warning:")


def origin() -> Version | None:
    """The saved version that the working scenario was opened from or last saved as."""
    return st.session_state.get(_ORIGINS, {}).get(state.history().sheet)


def set_origin(version: Version | None) -> None:
    """Note what `origin` returns, until another network is opened."""
    st.session_state.setdefault(_ORIGINS, {})[state.history().sheet] = version
    _keep(state.current())


def _load(user: str) -> None:
    try:
        draft = service.shared().drafts.get(user, visitor.tab())
    except FrontierError as error:
        st.session_state[_TROUBLE] = f"Your last draft could not be restored. {error}"
        return
    if draft:
        state.seed(draft.scenario)
        set_origin(draft.origin)


def _keep(scenario: Scenario) -> None:
    try:
        service.shared().drafts.put(visitor.key(), visitor.tab(), Draft(scenario, origin()))
    except FrontierError as error:
        st.session_state[_TROUBLE] = f"Your changes will not survive a reload. {error}"
