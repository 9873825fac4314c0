"""The canvas in its editing mode."""

from collections.abc import Callable, Sequence

import streamlit as st

from frontier.editing.commands import Inbox
from frontier.plots.units import Units
from frontier.ui import canvas, state

# The window's height, less the navigation bar and the page's heading.
_HEIGHT = "max(440px, calc(100vh - 146px))"
_KEY = "editor"


def receive() -> None:
    """Apply the edits that the canvas has sent. Calling this twice does no harm."""
    history = state.history()
    _inbox().receive(canvas.message(_KEY), history)
    history.announce()  # The next click can stop a run while the listener is at work.


def selection() -> canvas.Selection:
    """What is selected on the sheet."""
    return canvas.selection(state.current().network, _KEY)


def show(group: Sequence[str], on_link: Callable[[], None]) -> None:
    """Draw the sheet with the arcs of `group` picked out. `on_link` answers its link button."""
    history, inbox = state.history(), _inbox()
    data = {
        "mode": "edit",
        "sheet": history.sheet,
        "marks": {"group": (group, ())},
        "acknowledged": {"client": inbox.client, "number": inbox.number, "refused": inbox.refused},
        "notice": inbox.notice,
        "undo": history.undoable,
        "redo": history.redoable,
    }
    network = history.scenario.network
    # The callback also runs when the last edit and a change of page arrive together.
    canvas.mount(
        network,
        key=_KEY,
        height=_HEIGHT,
        data=data,
        units=Units.of(history.scenario),
        on_message=receive,
        on_link=on_link,
    )


def _inbox() -> Inbox:
    return st.session_state.setdefault("editor_inbox", Inbox())
