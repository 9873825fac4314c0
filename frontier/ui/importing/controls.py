"""The page's lists and ticks. Each shows an answer, which a button elsewhere may change too."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from frontier.ui.binding import bound


def select(
    label: str,
    choices: Mapping[Any, str],
    value: Any,
    save: Callable[[Any], None],
    *,
    key: str,
    placeholder: str = "Choose a column",
    **options: Any,
) -> None:
    """Offer `choices`, each under its words. A `value` of None is no choice yet."""
    values = [*choices, *[value] * (value is not None and value not in choices)]
    arguments = bound(key, value, save, among=[*values, None])
    arguments["index"] = None if value is None else arguments["index"]
    st.selectbox(
        label,
        values,
        format_func=lambda choice: choices.get(choice, str(choice)),
        placeholder=placeholder,
        **arguments,
        **options,
    )


def tick(label: str, value: bool, save: Callable[[bool], None], *, key: str, help: str) -> None:
    """A checkbox."""
    st.checkbox(label, help=help, **bound(key, value, save))
