"""The one way in which a page offers a file.

The file is always the one just built and, with sign-in on, its address answers only to the account
that asked for it.
"""

import mimetypes
import threading
from collections.abc import Callable
from typing import Any

import streamlit as st

from frontier.ui import sign_in
from frontier.ui.serving import internals

# Streamlit drops a download after two runs of any page, which is long before this many more.
_REMEMBERED = 10_000
_offered: dict[tuple[str, str], None] = {}  # A file's id and an account's id, the oldest first.
_lock = threading.Lock()


def button(
    label: str, build: Callable[[], bytes], file_name: str, mime: str | None = None, **options: Any
) -> None:
    """Offer the file that `build` makes after the click, when it cannot see the session's state.

    `options` are those of `st.download_button`.
    """
    internals.hash_whole_files()
    account = sign_in.account()
    kind = mime or mimetypes.guess_type(file_name)[0] or "application/octet-stream"

    def content() -> bytes:
        data = build()
        if account:
            _note(internals.media_id(data, kind, file_name), account)
        return data

    st.download_button(label, content, file_name, kind, on_click="ignore", **options)


def is_for(name: str, account: sign_in.Account) -> bool:
    """Whether `account` has asked for the file that is served as /media/`name`."""
    return (name.partition(".")[0], account.id) in _offered


def _note(file_id: str, account: sign_in.Account) -> None:
    with _lock:
        _offered.pop((file_id, account.id), None)
        _offered[file_id, account.id] = None
        if len(_offered) > _REMEMBERED:
            del _offered[next(iter(_offered))]
