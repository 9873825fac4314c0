"""The choices that say how to read one file."""

from dataclasses import replace
from typing import Any

import streamlit as st

from frontier.formats import detection, reading
from frontier.formats.common.notes import Notes, Question
from frontier.formats.common.options import File, Options
from frontier.formats.common.table import Document, Table
from frontier.model.errors import InputError
from frontier.model.scenario import Scenario
from frontier.ui.examples import USUAL_SETTINGS
from frontier.ui.importing import column_form, memory
from frontier.ui.importing.memory import kept, remembered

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


class Choices:
    """Draws the choices for one file, and reads the file by them."""

    def __init__(self, file: File) -> None:
        self.file = file
        self.table: Table | None = None
        self.format = "Scenario"
        self._name = self.scope = f"open {hash(file.name)}"

    def read(self) -> tuple[Document | Scenario, Scenario]:
        """The parsed file, and its scenario with the file's own sources and sinks."""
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
            return parsed, remembered("scenario", _assemble, parsed, self.file.name, options)

    def is_new(self, error: InputError) -> bool:
        """Whether `error` asks something that the page has no open widget for yet."""
        if not isinstance(error, Question):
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
            "Give a covariance matrix; or else exposures to shared causes, the causes' covariance "
            "or both. Each is a CSV or Excel table with labels in its first row and first column."
        )
        labels = {
            "covariance": "Covariance matrix: arc ids by arc ids",
            "exposures": "Exposures: arc ids by shared causes",
            "factor_covariance": "Covariance of the shared causes: causes by causes",
        }
        return {slot: memory.upload(text, slot, owner=self._name) for slot, text in labels.items()}


def _node_table(file: File, encoding: str | None) -> Table:
    return detection.parse_nodes(file, encoding, Notes())


def _assemble(parsed: Document | Scenario, name: str, options: Options) -> Scenario:
    scenario = reading.assemble(parsed, name, options)
    if isinstance(parsed, Scenario):
        return scenario
    return replace(scenario, settings=USUAL_SETTINGS)
