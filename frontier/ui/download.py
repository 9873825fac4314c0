"""The one way in which a page offers a file."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def button(
    label: str, build: Callable[[], bytes], file_name: str, mime: str | None = None, **options: Any
) -> None:
    """Offer the file that `build` makes after the click, when it cannot see the session's state.

    `options` are those of `st.download_button`.
    """
    st.download_button(label, build, file_name, mime, on_click="ignore", **options)
