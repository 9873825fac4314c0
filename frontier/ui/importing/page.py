"""From an upload to a scenario: the choices on the left, and what they give on the right."""

from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from frontier.errors import InputError
from frontier.formats import detection, reading
from frontier.formats.decoding import FORMATS
from frontier.formats.notes import Notes, Question, counted, without_flags
from frontier.formats.options import File, Options
from frontier.formats.table import Document, Table
from frontier.scenario import Scenario
from frontier.ui import canvas, shell, state
from frontier.ui.importing import column_form, memory, preview
from frontier.ui.importing.memory import kept, remembered
from frontier.ui.importing.terminals import CANVAS, Terminals

_ENCODINGS = {
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB 18030)",
    "cp949": "Korean (Windows)",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
}
_DECIMALS = {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}


def show() -> None:
    """Draw the page."""
    heading = st.container(horizontal=True, vertical_alignment="center", key="page_heading")
    heading.title("Open a file")
    left, right = st.columns([5, 7], gap="large")
    with left:
        file = memory.upload("Network file", "network", help=f"{FORMATS}.")
    if file is None:
        memory.forget_readings()
        left.caption(f"{FORMATS}.")
        with right:
            preview.introduction()
        return
    draft = _Draft(file)
    try:
        with left:
            scenario = draft.read()
    except InputError as error:
        if draft.is_new(error):
            st.rerun()  # The widget that answers it is drawn before the file is read.
        with right:
            st.error(preview.sentence(str(error)), icon=":material/error:")
            if draft.table:
                preview.rows(draft.table)
        return
    with right:
        _finish(draft, scenario, heading)


class _Draft:
    """Draws the choices for one file, and reads the file by them."""

    def __init__(self, file: File) -> None:
        self.file = file
        self.table: Table | None = None
        self.format = "Scenario"
        self._name = self.scope = f"open {hash(file.name)}"

    def read(self) -> Scenario:
        """The scenario with the file's own sources and sinks."""
        top = st.container()  # An open question goes where it is seen without scrolling.
        nodes, essentials, self.notes, extras, correlation = (st.container() for _ in range(5))
        asked = any(option in ("encoding", "decimal") for option, _ in memory.asked(self._name))
        with (top if asked else st.container()).expander("Encoding and decimal mark", asked):
            encoding = self._optional("Encoding", _ENCODINGS, more=True)
            decimal = self._optional("Decimal mark", _DECIMALS)
        with essentials:
            parsed = self._parse(encoding)
        options = Options(encoding=encoding, decimal=decimal)
        form = None
        if isinstance(parsed, Document):
            self.table, self.format = parsed.arcs, parsed.format
            self.scope = f"{self._name} {hash(tuple(parsed.arcs.columns))}"
            form = column_form.ColumnForm(parsed.arcs, self.scope)
            with essentials:
                form.essentials()
            with extras, st.expander("Arc names, directions and protection"):
                form.extras()
            with essentials:
                options = replace(options, columns=form.changes, cv=form.cv, blank=form.blanks())
        with correlation, st.expander("Correlated capacities"):
            matrices = self._matrices()
        if form:
            with nodes:
                options = self._with_nodes(options)
        options = replace(options, **matrices)
        with essentials, st.spinner("Reading…"):
            return remembered("scenario", _interpret, parsed, self.file.name, options)

    def is_new(self, error: InputError) -> bool:
        """Whether `error` asks something that the page has no open widget for yet."""
        if not isinstance(error, Question) or error.option not in ("blank", "encoding", "decimal"):
            return False
        asked = memory.asked(self.scope if error.option == "blank" else self._name)
        count = len(asked)
        asked[error.option, error.subject] = None
        return len(asked) > count

    def _optional(self, label: str, names: dict[str, str], *, more: bool = False) -> str | None:
        return st.selectbox(
            label,
            names,
            index=None,
            format_func=lambda value: names.get(value, value),
            placeholder="Detect it",
            accept_new_options=more,
            **kept(self._name, label),
        )

    def _parse(self, encoding: str | None) -> Document | Scenario:
        with st.spinner("Reading…"):
            parsed = remembered("file", detection.parse, self.file, None, encoding)
        if isinstance(parsed, Document) and len(parsed.sheets) > 1:
            usual = parsed.sheets.index(parsed.sheet)
            key = kept(self._name, f"sheet {hash(parsed.sheets)}")
            if (sheet := st.selectbox("Sheet", parsed.sheets, usual, **key)) != parsed.sheet:
                return remembered("sheet", detection.parse, self.file, sheet, encoding)
        return parsed

    def _with_nodes(self, options: Options) -> Options:
        with st.expander("Node coordinates from a second file"):
            label = "A table of nodes, a TNTP node file or GeoJSON points"
            if (file := memory.upload(label, "nodes", owner=self._name)) is None:
                return options
            table = remembered("nodes", _node_table, file, options.encoding)
            columns = column_form.node_columns(table, self.scope)
        return replace(options, nodes=file, columns={**options.columns, **columns})

    def _matrices(self) -> dict[str, Any]:
        st.caption(
            "Give a covariance matrix, or else exposures, a factor covariance or both. Each is a "
            "CSV or Excel table with labels in its first row and its first column."
        )
        labels = {
            "covariance": "Covariance matrix: arc ids by arc ids",
            "exposures": "Exposures: arc ids by factors",
            "factor_covariance": "Factor covariance: factors by factors",
        }
        return {slot: memory.upload(text, slot, owner=self._name) for slot, text in labels.items()}


def _node_table(file: File, encoding: str | None) -> Table:
    return detection.parse_table(file, encoding, Notes())


def _interpret(parsed: Document | Scenario, name: str, options: Options) -> Scenario:
    scenario = reading.interpret(parsed, name, options)
    if isinstance(parsed, Scenario):
        return scenario
    return replace(scenario, settings=state.DEFAULT_SETTINGS)


def _finish(draft: _Draft, scenario: Scenario, heading: DeltaGenerator) -> None:
    """Ask for sources, sinks and repairs, show the result, and offer to open it."""
    terminals = Terminals(scenario.network, draft.scope)
    sources, sinks = terminals.ask()
    warnings = st.container()
    with draft.notes:
        unlimited, merged = preview.repairs(scenario.network, draft.scope)
    options = Options(sources=sources, sinks=sinks, unlimited=unlimited, two_way=merged)
    try:
        scenario = remembered("result", reading.interpret, scenario, draft.file.name, options)
    except InputError as error:
        warnings.error(preview.sentence(str(error)), icon=":material/error:")
        return
    with heading:
        _offer(scenario, draft)
    with warnings:
        if any(network is not state.current().network for network in state.history().earlier()):
            st.info(
                "This will replace the network that you have edited. Undo on the Network page "
                "brings it back, and the Saved page keeps it.",
                icon=":material/history:",
            )
        if not (sources and sinks):
            st.info("Choose at least one source and one sink.", icon=":material/touch_app:")
        preview.warnings(scenario)
    with draft.notes:
        preview.assumptions(scenario)
    drawing, *rows = st.tabs(["Network", "Rows of the file"] if draft.table else ["Network"])
    if draft.table:
        with rows[0]:
            preview.rows(draft.table)
    with drawing:
        terminals.offer_selection()
        height = "max(300px, calc(100vh - 460px))"
        canvas.show(scenario.network, key=CANVAS, selectable=True, height=height)


def _offer(scenario: Scenario, draft: _Draft) -> None:
    network = scenario.network
    sizes = f"{counted(len(network.nodes), 'node')} and {counted(len(network.ids), 'arc')}"
    ends = f"{counted(len(network.sources), 'source')}, {counted(len(network.sinks), 'sink')}"
    st.markdown(f"{draft.format} with **{sizes}**: {ends}", width="content")
    ready = bool(network.sources and network.sinks)
    edit = st.button("Edit the network", icon=":material/polyline:")
    solve = st.button(
        "Show the frontier", type="primary", icon=":material/trending_down:", disabled=not ready
    )
    if edit or solve:
        plain = replace(
            scenario,
            assumptions=tuple(map(without_flags, scenario.assumptions)),
            warnings=tuple(map(without_flags, scenario.warnings)),
        )
        state.update(plain, f"Open {draft.file.name}")
        st.switch_page(shell.page_path("overview" if solve else "network"))
