"""Keeps the working scenario on the server, so that a reload or a restart loses nothing."""

import uuid
from dataclasses import dataclass, field, replace

import streamlit as st

from frontier.editing.history import History
from frontier.jobs import service
from frontier.jobs.storage.drafts import Draft
from frontier.jobs.storage.saved import Version
from frontier.model.errors import FrontierError
from frontier.model.scenario import Scenario
from frontier.ui import state, visitor
from frontier.ui.text import literal

_KEY = "draft_keeper"


@dataclass(slots=True)
class _Keeper:
    """Writes without touching the session's state, at which a rerun could cut the write short."""

    user: str
    tab: str
    history: History
    trouble: str = ""
    origins: dict[int, Version | None] = field(default_factory=dict)
    # The last draft and its sheet, if it may hold work that exists nowhere else.
    precious: tuple[int, Draft] | None = None
    written: Draft | None = None

    def keep(self, scenario: Scenario) -> None:
        sheet, store = self.history.sheet, service.shared().drafts
        draft = Draft(scenario, self.origins.get(sheet))
        same_work = self.precious is not None and self.precious[0] == sheet
        try:
            if self.precious and not same_work:  # Undo alone would not outlast a reload.
                store.put(self.user, uuid.uuid4().hex, self.precious[1])
            self.precious = (sheet, draft) if same_work or self.history.edited else None
            if not (self._only_view(draft) and store.put_view(self.user, self.tab, scenario.view)):
                store.put(self.user, self.tab, draft)
            self.written = draft
        except FrontierError as error:
            self.trouble = f"Your changes will not survive a reload. {error}"

    def _only_view(self, draft: Draft) -> bool:
        """Whether nothing but the view has changed since the last write."""
        if self.written is None or self.written.origin != draft.origin:
            return False
        return replace(self.written.scenario, view=draft.scenario.view) == draft.scenario


def restore() -> None:
    """Start a new session from its draft, and keep every later change."""
    user = visitor.key()
    keeper: _Keeper | None = st.session_state.get(_KEY)
    if keeper is not None and keeper.user != user:  # Someone else signed in on this connection.
        st.session_state.clear()
        keeper = None
    if keeper is None:
        keeper = st.session_state[_KEY] = _start(user, visitor.tab())
    if keeper.trouble:
        st.toast(literal(keeper.trouble), icon=":material/warning:", duration="infinite")
        keeper.trouble = ""


def origin() -> Version | None:
    """The saved version that the working scenario was opened from or last saved as."""
    keeper: _Keeper = st.session_state[_KEY]
    return keeper.origins.get(keeper.history.sheet)


def set_origin(version: Version | None) -> None:
    """Note what `origin` returns, until another network is opened."""
    keeper: _Keeper = st.session_state[_KEY]
    keeper.origins[keeper.history.sheet] = version
    keeper.keep(keeper.history.scenario)


def _start(user: str, tab: str) -> _Keeper:
    draft, trouble = None, ""
    try:
        draft = service.shared().drafts.get(user, tab)
    except FrontierError as error:
        trouble = f"Your last draft could not be restored. {error}"
    if draft:
        state.seed(draft.scenario)
    keeper = _Keeper(user, tab, state.history(), trouble)
    state.on_change(keeper.keep)
    if draft:
        keeper.origins[keeper.history.sheet] = draft.origin
        keeper.precious = (keeper.history.sheet, draft)
        keeper.keep(draft.scenario)  # From now on this tab has a draft of its own.
    return keeper
