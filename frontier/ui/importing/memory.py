"""What the page keeps between reruns and visits: uploads, readings and the user's answers."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from frontier.formats.common.options import File
from frontier.model.errors import InputError
from frontier.ui.text import literal

Result = TypeVar("Result")


def upload(label: str, slot: str, *, owner: str = "", help: str | None = None) -> File | None:
    """Ask for a file. It outlasts a visit to another page, and goes when `owner` changes."""
    files: dict[str, tuple[str, File]] = st.session_state.setdefault("open files", {})
    key = f"open upload {slot} {owner}"

    def take() -> None:
        remove()
        if (given := st.session_state[key]) is not None:
            files[slot] = owner, File(given.name, given.getvalue())

    def remove() -> None:
        files.pop(slot, None)

    shown = st.file_uploader(label, key=key, on_change=take, help=help)
    held_for, file = files.get(slot, (None, None))
    if file is None or held_for != owner:
        return None
    if shown is None:  # Streamlit empties an uploader when the user leaves its page.
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"Using {literal(file.name)}", width="content")
            st.button("Remove", key=f"{key} remove", type="tertiary", on_click=remove)
    return file


def remembered(step: str, function: Callable[..., Result], *args: Any) -> Result:
    """``function(*args)``, or its `InputError`, worked out again only when `args` change."""
    steps: dict[str, tuple[Any, Any]] = st.session_state.setdefault("open steps", {})
    if step not in steps or steps[step][0] != args:
        steps.pop(step, None)
        try:
            steps[step] = args, function(*args)
        except InputError as error:
            steps[step] = args, error
    outcome = steps[step][1]
    if isinstance(outcome, InputError):
        raise outcome.with_traceback(None)
    return outcome


def forget_readings() -> None:
    """Free what was read from a file that is gone."""
    st.session_state.pop("open steps", None)


def asked(scope: str) -> dict[tuple[str, str], None]:
    """The options and subjects that the reader has asked about, for one file."""
    return st.session_state.setdefault(f"{scope} asked", {})


def kept(scope: str, name: str) -> dict[str, Any]:
    """The arguments with which a widget keeps its value, for one file, across pages."""
    return {"key": f"{scope} {name}", "persist_state": "session"}
