"""What the page keeps between reruns and visits: uploads, readings and the user's answers."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from frontier.formats.common.options import File, Options
from frontier.model.errors import InputError
from frontier.ui import solving
from frontier.ui.text import literal

Result = TypeVar("Result")


def uploads(label: str, slot: str, *, several: bool, help: str | None = None) -> tuple[File, ...]:
    """Ask for files, and return them in the order they came. They outlast a visit elsewhere."""
    held: dict[str, tuple[str, File]] = st.session_state.setdefault(f"open files {slot}", {})
    key, shown_key = f"open upload {slot}", f"open shown {slot}"

    def given() -> list[Any]:
        value = st.session_state.get(key)
        return list(value or ()) if several else [value] * (value is not None)

    def take() -> None:
        now = {upload.file_id: upload for upload in given()}
        before = st.session_state.get(shown_key, set())
        for name, (own, _) in list(held.items()):
            if not several or own in before - now.keys():
                del held[name]
        for own, upload in now.items():
            if own not in before or upload.name not in held:
                held.pop(upload.name, None)  # A file's new version takes the old one's place.
                held[upload.name] = own, File(upload.name, upload.getvalue())

    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=take, help=help)
    shown = st.session_state[shown_key] = {upload.file_id for upload in given()}
    # Streamlit empties an uploader when the user leaves its page.
    if earlier := [name for name, (own, _) in held.items() if own not in shown]:

        def remove() -> None:
            for name in earlier:
                held.pop(name, None)

        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"Using {literal(', '.join(earlier))}", width="content")
            st.button("Remove", key=f"{key} remove", type="tertiary", on_click=remove)
    return tuple(file for _, file in held.values())


def from_worker(step: str, function: Callable[..., Result], *args: Any) -> Result:
    """``function(*args)``, or its `InputError`, asked of a worker only when `args` change."""
    steps: dict[str, tuple[Any, Any]] = st.session_state.setdefault("open steps", {})
    with st.container():  # It is there in every run, so that what follows is not drawn anew.
        if step not in steps or steps[step][0] != args:
            steps.pop(step, None)
            try:
                steps[step] = args, solving.call(function, *args, label="Reading", raising=True)
            except InputError as error:
                steps[step] = args, error
    outcome = steps[step][1]
    if isinstance(outcome, InputError):
        raise outcome.with_traceback(None)
    return outcome


def forget_readings() -> None:
    """Free what was read from files that are gone."""
    st.session_state.pop("open steps", None)


class Answers:
    """What the user has said about one file. `scope` tells its widgets from another file's."""

    def __init__(self, scope: str) -> None:
        self.scope = scope

    @property
    def options(self) -> Options:
        """The answers that the reader takes."""
        return self.get("options", Options())

    def change(self, **options: Any) -> None:
        """Change some of `options`."""
        self.put("options", replace(self.options, **options))

    def get(self, name: str, usual: Any = None) -> Any:
        """Any other answer."""
        return st.session_state.get(self.key(f"answer {name}"), usual)

    def put(self, name: str, value: Any) -> None:
        """Keep an answer for `get`."""
        st.session_state[self.key(f"answer {name}")] = value

    def key(self, name: str) -> str:
        """The key of one of this file's widgets."""
        return f"{self.scope} {name}"


def kept(scope: str, name: str) -> dict[str, Any]:
    """The arguments with which a widget keeps its value, for one file, across pages."""
    return {"key": f"{scope} {name}", "persist_state": "session"}
