"""Small pieces that the result pages share."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from frontier.plots import style
from frontier.ui import examples, shell, state
from frontier.ui.binding import bound as bound
from frontier.ui.binding import kept as kept

_COLUMN_HELP = {
    "Mean": "The arc's mean capacity.",
    "Spread": "The standard deviation of the arc's capacity, shared causes included.",
    "Risk": "The arc's share of Ω × the cut's standard deviation. Negative: it offsets others.",
    "From correlation": "The part of Risk that comes from moving with or against other arcs.",
    "Total": "Mean plus Risk. The column adds up to the flow-at-risk.",
    "First at": "The cost of the cheapest of these plans that removes this arc.",
}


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
