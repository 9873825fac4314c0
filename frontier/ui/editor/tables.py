"""The arc table and the node table."""

from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any

import streamlit as st
from streamlit.column_config import NumberColumn, SelectboxColumn, TextColumn

from frontier.editing import nodes
from frontier.editing.tables import DIRECTIONS, ROLES, ArcTable, NodeTable, Table
from frontier.model import layout
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.ui import state
from frontier.ui.text import literal


@dataclass(slots=True)
class _Shown:
    """A table on the page, and the network that its cells now stand for."""

    table: Table
    network: Network
    only: tuple[str, ...] | None
    key: str = field(default_factory=lambda: f"table_{token_hex(6)}")
    error: str = ""


def arc_table(selected: tuple[str, ...]) -> None:
    """Draw the arc table, which the user may narrow to the `selected` arcs."""

    def amount(default: str, width: int, meaning: str) -> Any:
        return TextColumn(default=default, width=width, help=meaning, alignment="right")

    columns = {
        "Name": TextColumn(help="The arc's id in results. Leave it empty to get one."),
        "From": TextColumn(help="The arc's tail. A new name adds a node."),
        "To": TextColumn(help="The arc's head. A new name adds a node."),
        "Mean": amount("10", 68, "Mean capacity, or the word *unlimited*."),
        "Spread": amount("2", 78, "How far the capacity varies: its standard deviation (sd)."),
        "Cost": amount("1", 72, "What removing the arc costs, or the word *protected*."),
        "Direction": SelectboxColumn(
            "Way", width=70, options=DIRECTIONS, default=DIRECTIONS[0], required=True
        ),
    }
    with st.container(key="table_frame", gap="xsmall"):
        narrow = st.toggle(f"Only the selected arcs ({len(selected):,})", key="only_selected_arcs")
        _edit(ArcTable, "arc", selected if narrow else None, columns)


def node_table() -> None:
    """Draw the node table."""
    network = state.current().network
    axes = ("Longitude", "Latitude") if network.geographic else ("x", "y")
    columns = {
        "Role": SelectboxColumn(options=ROLES, default=ROLES[0], required=True),
        "x": NumberColumn(axes[0]),
        "y": NumberColumn(axes[1]),
    }
    with st.container(key="table_frame", gap="xsmall"):
        st.button(
            "Arrange from left to right",
            icon=":material/account_tree:",
            type="tertiary",
            help="Replace the nodes' coordinates by an automatic layout. Undo brings them back.",
            disabled=layout.automatic(network),
            on_click=lambda: state.edit(
                nodes.arrange(state.current().network), "Arrange the nodes"
            ),
        )
        _edit(NodeTable, "node", None, columns)


def _edit(
    kind: type[Table], noun: str, only: tuple[str, ...] | None, columns: dict[str, Any]
) -> None:
    network, slot = state.current().network, f"shown_{noun}_table"
    shown: _Shown | None = st.session_state.get(slot)
    # Start afresh after a change from elsewhere, and when the widget has forgotten its edits.
    if not (
        shown and shown.network is network and shown.only == only and shown.key in st.session_state
    ):
        if shown and shown.error:
            st.toast(f"The {noun} table's waiting changes were not made. {literal(shown.error)}")
        shown = st.session_state[slot] = _Shown(kind(network, only), network, only)
    st.data_editor(
        shown.table.frame,
        key=shown.key,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        height="stretch",
        row_height=30,
        placeholder="",
        alt=f"The {noun} table",
        on_change=_apply,
        args=(shown, noun),
    )
    if shown.error:
        st.error(f"{literal(shown.error)} The table's latest changes wait until this is mended.")


def _apply(shown: _Shown, noun: str) -> None:
    history, edits = state.history(), st.session_state[shown.key]
    before = history.scenario.network
    try:
        after = shown.table.apply(before, edits)
    except InputError as error:
        shown.error = str(error)
        return
    shown.error = ""
    notices = [history.edit(after, f"Edit the {noun} table")]
    if shown.network is before:
        shown.network = history.scenario.network
    if noun == "arc" and (fresh := after.nodes[len(before.nodes) :]):
        more = f" and {len(fresh) - 3:,} more" if len(fresh) > 3 else ""
        notices.append(f"New in the network: node {literal(', '.join(fresh[:3]))}{more}.")
    for notice in filter(None, notices):
        st.toast(notice)
