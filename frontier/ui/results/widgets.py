"""Small pieces that the result pages share."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from frontier.analysis import breakdown
from frontier.model.results import Point
from frontier.model.scenario import Scenario
from frontier.plots import style
from frontier.plots.units import Units
from frontier.ui import canvas, examples, shell, state

_COLUMN_HELP = {
    "Capacity": "The capacity on average.",
    "Capacity back": "The capacity in the other direction, where it differs.",
    "Spread": "The standard deviation of the capacity, shared causes included.",
    "Allowance": "Its share of the allowance for uncertainty. Negative: it offsets others.",
    "From shared causes": "The part of the allowance that comes from moving with others.",
    "Total": "Capacity plus allowance. The column adds up to the flow-at-risk.",
    "First at": "The cost of the cheapest plan that removes it.",
}


def chart(figure: go.Figure, name: str, alt: str, **options: Any) -> None:
    """Show a chart whose toolbar saves it as `name`.png."""
    st.plotly_chart(figure, key=f"chart-{name}", config=style.config(name), alt=alt, **options)


def network(scenario: Scenario, point: Point, key: str, **options: Any) -> canvas.Selection:
    """Show `point` on the scenario's network, with whatever is lost."""
    return canvas.show(
        scenario.network,
        key=key,
        point=point,
        lost=scenario.settings.lost,
        lost_nodes=scenario.settings.lost_nodes,
        flow_unit=scenario.flow_unit,
        cost_unit=scenario.cost_unit,
        **options,
    )


def table(frame: pd.DataFrame, units: Units, alt: str) -> None:
    """Show one of the tables of `breakdown`, with the units in its headings."""
    columns: dict[str, Any] = {}
    for name in frame.columns:
        title, meaning = breakdown.title(name, units), _COLUMN_HELP.get(name)
        if name in breakdown.FLOW_COLUMNS:
            written = _number_format(frame[name])
        elif name in breakdown.COST_COLUMNS:
            written = f"%,.{units.decimals(frame[name])}f"
        elif name in breakdown.SHARE_COLUMNS:
            written = "percent"
        else:
            continue
        columns[name] = st.column_config.NumberColumn(title, help=meaning, format=written)
    columns["In plans"] = st.column_config.ProgressColumn(
        help="The share of the frontier's plans that remove it.",
        format="percent",
        step=0.01,
        min_value=0,
        max_value=1,
    )
    st.dataframe(
        frame, width="content", hide_index=True, column_config=columns, placeholder="", alt=alt
    )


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
