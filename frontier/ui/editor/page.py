"""How the Network page is laid out."""

from functools import partial

import streamlit as st

from frontier.formats import scenario_file
from frontier.formats.export import exports
from frontier.model.errors import InputError
from frontier.model.scenario import Scenario
from frontier.ui import download, shell, state
from frontier.ui.editor import about, groups, sheet, starts, tables
from frontier.ui.text import file_stem, literal

_TAB = "editor_tab"
_CAUSES = "Shared causes"


def heading() -> None:
    """The network's name, and the ways in and out of the page."""
    scenario = state.current()
    network = scenario.network
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="page_heading"):
        st.title(literal(scenario.name), anchor=False)
        starts.menu()
        with st.popover("Download", icon=":material/download:", disabled=not network.nodes):
            _downloads(scenario)
        ready = bool(network.ids and network.sources and network.sinks)
        if st.button("Solve", type="primary", icon=":material/trending_down:", disabled=not ready):
            st.switch_page(shell.page_path("overview"))


def workbench() -> None:
    """The sheet, with the panels beside it."""
    selected = sheet.selection().arcs
    group: tuple[str, ...] = ()
    left, right = st.columns(_widths())
    with right:
        tabs = st.tabs(["About", "Arcs", "Nodes", _CAUSES], key=_TAB, on_change="rerun")
        # Only the open tab is built, which keeps an edit quick on a large network.
        shown = next(number for number, tab in enumerate(tabs) if tab.open)
        with tabs[shown]:
            if shown == 0:
                about.show()
            elif shown == 1:
                tables.arc_table(selected)
            elif shown == 2:
                tables.node_table()
            else:
                group = groups.show(selected)
    with left:
        sheet.show(group, on_link=lambda: st.session_state.update({_TAB: _CAUSES}))


def _widths() -> list[int]:
    """The shares of the sheet and the panel. A table takes the room that its columns need."""
    of = {"Arcs": "arc", "Nodes": "node"}.get(st.session_state.get(_TAB, ""))
    extra = len(tables.chosen_columns(of)) if of else 0
    panel = {"arc": 52 + 8 * extra, "node": 32 + 7 * extra}.get(of or "", 0)
    panel = min(66, max(42, panel))
    return [100 - panel, panel]


def _downloads(scenario: Scenario) -> None:
    stem = file_stem(scenario.name)
    files = {
        "Scenario file": (".json", partial(scenario_file.dumps, scenario)),
        "Arc table (CSV)": ("-arcs.csv", partial(exports.arcs_csv, scenario)),
        "Node table (CSV)": ("-nodes.csv", partial(exports.nodes_csv, scenario)),
    }
    with st.container(width=260, gap="xsmall"):
        for label, (ending, content) in files.items():
            download.button(label, content, stem + ending, width="stretch")
        _graphml(scenario, stem)
        st.caption("Only the scenario file holds everything, the settings and the notes included.")


def _graphml(scenario: Scenario, stem: str) -> None:
    # The file is built after the click, where an error can no longer reach the page.
    try:
        exports.check_graphml(scenario)
    except InputError as error:
        st.button("GraphML", disabled=True, width="stretch")
        st.warning(literal(str(error)))
    else:
        content = partial(exports.graphml, scenario)
        download.button("GraphML", content, f"{stem}.graphml", width="stretch")
