"""Widgets that show a value which lives elsewhere, such as in the scenario."""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st


def bound(
    name: str,
    value: Any,
    save: Callable[[Any], None],
    *,
    argument: str = "value",
    among: Iterable[Any] | None = None,
    hold: bool = False,
) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, which lives elsewhere, and hands edits to `save`.

    `value` goes in as the widget's default: under `argument`, or as an index `among` its options.
    A widget that shows anything else is replaced by a new one, unless it should `hold` its entry.
    Writing to its state instead reaches the browser only once, and a browser that misses it,
    as in an interrupted run, sends back an empty value as if the user had entered it.
    """
    edition = st.session_state.get(f"{name} edition", 0)
    if not hold and st.session_state.get(f"{name}-{edition}", value) != value:
        st.session_state[f"{name} edition"] = edition = edition + 1
    key = f"{name}-{edition}"
    default = {argument: value} if among is None else {"index": list(among).index(value)}
    seen = st.session_state.get(key, value)

    def changed() -> None:
        # A browser that lags behind still reports widgets that are gone, which counts as a change.
        nonlocal seen
        if (entered := st.session_state.get(key, seen)) != seen:
            seen = entered
            save(entered)

    return default | {"key": key, "on_change": changed}


def kept(name: str, usual: Any, among: Iterable[Any] | None = None) -> dict[str, Any]:
    """Arguments for a widget whose value is `usual` until the user changes it for the session."""
    value = st.session_state.get(name, usual)
    return bound(name, value, lambda new: st.session_state.update({name: new}), among=among)
