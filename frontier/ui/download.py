"""The one way in which a page offers a file.

The file is always the one just built and, with sign-in on, its address answers only to the account
that asked for it.
"""

import mimetypes
from collections.abc import Callable
from typing import Any

import streamlit as st

from frontier.ui import sign_in
from frontier.ui.serving import internals, offers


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
            offers.note(account.id, data, kind, file_name)
        return data

    st.download_button(label, content, file_name, kind, on_click="ignore", **options)
