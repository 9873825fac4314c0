"""The arc table and the node table."""

from dataclasses import dataclass, field
from functools import partial
from secrets import token_hex
from typing import Any

import streamlit as st
from streamlit.column_config import SelectboxColumn, TextColumn

from frontier.editing import nodes, spreads, values
from frontier.editing.tables import DIRECTIONS, ROLES, ArcTable, NodeTable, Table
from frontier.model import layout
from frontier.model.errors import InputError
from frontier.model.fields import Field, Kind
from frontier.model.network import Network
from frontier.ui import state
from frontier.ui.binding import bound
from frontier.ui.editor import junctions
from frontier.ui.text import literal

_KINDS: dict[str, type[Table]] = {"arc": ArcTable, "node": NodeTable}
# A new row's spread follows the capacity that is typed beside it.
_NEW_ROW = {name: f"{value:g}" for name, value in values.NEW_ARC.items()}
_NEW_ROW["sd"] = f"{100 * spreads.DRAWN_SHARE:g} %"


@dataclass(slots=True)
class _Shown:
    """A table on the page, and the network that its cells now stand for.

    `shape` is whatever else the table was built from: its rows, its columns and the units.
    """

    table: Table
    network: Network
    shape: tuple[Any, ...]
    key: str = field(default_factory=lambda: f"table_{token_hex(6)}")
    error: str = ""


def chosen_columns(of: str) -> list[str]:
    """The optional columns of the "arc" or "node" table: those in use, unless the user said."""
    kind, said = _KINDS[of], st.session_state.get(f"{of}_columns", {})
    in_use = kind.in_use(state.current().network)
    return [name for name in kind.optional() if said.get(name, name in in_use)]


def arc_table(selected: tuple[str, ...]) -> None:
    """Draw the arc table, which the user may narrow to the `selected` arcs."""
    columns = {
        "id": TextColumn("Id", width=90, help="Stands for the arc in files. No two are the same."),
        "names": TextColumn("Name", width=138, help="An arc with no name shows its id."),
        "tail": TextColumn("From", width=84, help="A new name adds a node."),
        "head": TextColumn("To", width=84, help="A new name adds a node."),
        "directed": SelectboxColumn(
            "Way", width=68, options=DIRECTIONS, default=DIRECTIONS[0], required=True
        ),
    }
    with st.container(key="table_frame", gap="xsmall"):
        with _controls():
            label = f"Only the selected arcs ({len(selected):,})"
            narrow = st.toggle(label, key="only_selected_arcs", width="stretch")
            _column_menu("arc")
        _edit("arc", selected if narrow else None, columns)


def node_table() -> None:
    """Draw the node table."""
    network = state.current().network
    axes = ("Longitude", "Latitude") if network.geographic else ("x", "y")
    columns = {
        "id": TextColumn("Name", width=130),
        "role": SelectboxColumn("Role", width=76, options=ROLES, default=ROLES[0], required=True),
        "x": TextColumn(axes[0], width=84, alignment="right"),
        "y": TextColumn(axes[1], width=84, alignment="right"),
    }
    with st.container(key="table_frame", gap="xsmall"):
        with _controls():
            junctions.menu()
            st.button(
                "Arrange",
                icon=":material/account_tree:",
                type="tertiary",
                help="Lay the nodes out from left to right, in place of their coordinates and "
                "the arcs' bends. Undo brings those back.",
                disabled=layout.automatic(network),
                on_click=lambda: state.edit(
                    nodes.arrange(state.current().network), "Arrange the nodes"
                ),
            )
            st.space("stretch")
            _column_menu("node")
        _edit("node", None, columns)


def _controls() -> Any:
    return st.container(horizontal=True, vertical_alignment="center")


def _column_menu(of: str) -> None:
    chosen, said = chosen_columns(of), st.session_state.setdefault(f"{of}_columns", {})
    with st.popover("More columns", icon=":material/view_column:", type="tertiary"):
        for name, label in _KINDS[of].optional().items():
            save = partial(said.__setitem__, name)
            st.checkbox(label, **bound(f"{of} column {name}", name in chosen, save))


def _field_column(declared: Field) -> Any:
    unit, endless = values.unit(declared, state.current()), values.endless_word(declared)
    meaning = declared.meaning + f" In {literal(unit)}." * bool(unit)
    meaning += f" May be *{endless}*." * bool(endless)
    if declared.attribute in values.CAPACITY_OF:
        meaning += " May be a share, such as 20 %."
    # The table has room for a sign such as "$". A longer unit is in the help, and under the sheet.
    return TextColumn(
        declared.label + f" ({unit})" * (len(unit) == 1),
        default=_NEW_ROW.get(declared.attribute),
        width=max(76, 36 + 6 * len(declared.label)),
        help=meaning,
        alignment="left" if declared.kind is Kind.TEXT else "right",
    )


def _edit(noun: str, only: tuple[str, ...] | None, own_columns: dict[str, Any]) -> None:
    scenario, kind, slot = state.current(), _KINDS[noun], f"shown_{noun}_table"
    chosen = chosen_columns(noun)
    shape = (only, chosen, scenario.flow_unit, scenario.cost_unit)
    shown: _Shown | None = st.session_state.get(slot)
    # Start afresh after a change from elsewhere, and when the widget has forgotten its edits.
    current = shown and shown.network is scenario.network and not shown.table.outdated
    if not (shown and current and shown.shape == shape and shown.key in st.session_state):
        if shown and shown.error:
            st.toast(f"The {noun} table's waiting changes were not made. {literal(shown.error)}")
        shown = _Shown(kind(scenario, only, chosen), scenario.network, shape)
        st.session_state[slot] = shown
    columns = {each.attribute: _field_column(each) for each in kind.fields()} | own_columns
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
    notices = [history.edit(after, f"Edit the {noun} table"), spreads.left_behind(before, after)]
    if shown.network is before:
        shown.network = history.scenario.network
    if noun == "arc" and (fresh := after.nodes[len(before.nodes) :]):
        more = f" and {len(fresh) - 3:,} more" if len(fresh) > 3 else ""
        notices.append(f"New in the network: node {', '.join(fresh[:3])}{more}.")
    for notice in filter(None, notices):
        st.toast(literal(notice), duration="long")
