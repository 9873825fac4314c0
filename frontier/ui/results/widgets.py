"""Small pieces that the result pages share."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from frontier.plots import style
from frontier.ui import examples, shell, state

_COLUMN_HELP = {
    "Mean": "The arc's mean capacity.",
    "Spread": "The standard deviation of the arc's capacity, shared causes included.",
    "Risk": "The arc's share of Ω × the cut's standard deviation. Negative: it offsets others.",
    "From correlation": "The part of Risk that comes from moving with or against other arcs.",
    "Total": "Mean plus Risk. The column adds up to the flow-at-risk.",
    "First at": "The cost of the cheapest of these plans that removes this arc.",
}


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


def chart(figure: go.Figure, name: str, alt: str, **options: Any) -> None:
    """Show a chart whose toolbar saves it as `name`.png."""
    st.plotly_chart(figure, key=f"chart-{name}", config=style.config(name), alt=alt, **options)


def table(frame: pd.DataFrame, alt: str) -> None:
    """Show one of the tables of arcs."""
    columns: dict[str, Any] = {
        name: st.column_config.NumberColumn(help=text, format=_number_format(frame[name]))
        for name, text in _COLUMN_HELP.items()
        if name in frame
    }
    columns["In plans"] = st.column_config.ProgressColumn(
        help="The share of budgets whose plan removes this arc.",
        format="percent",
        step=0.01,
        min_value=0,
        max_value=1,
    )
    st.dataframe(frame, hide_index=True, column_config=columns, alt=alt)


def other_networks(place: str) -> None:
    """Offer the pages where a network is made or opened, and the examples."""
    st.page_link(
        shell.page_path("network"),
        label="Draw, edit or generate one",
        icon=":material/polyline:",
    )
    st.page_link(shell.page_path("open_file"), label="Open a file", icon=":material/upload_file:")
    st.caption("Or try an invented example. Undo, on the Network page, brings yours back.")
    with st.container(horizontal=True, gap="xsmall"):
        for example in (make() for make in examples.EXAMPLES):
            st.button(
                example.name,
                key=f"example-{place}-{example.name}",
                on_click=state.update,
                args=(example, f"Open {example.name}"),
            )


def _number_format(values: pd.Series) -> str:
    largest = values[np.isfinite(values)].abs().max()
    return "%.3g" if 0 < largest < 0.1 or largest >= 1e15 else "localized"
