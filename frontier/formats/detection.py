"""Telling the formats apart, by content first and by name second."""

import re
from pathlib import PurePath
from typing import Any

from frontier.formats import scenario_file
from frontier.formats.common.decoding import FORMATS, decode, parse_json, unpacked
from frontier.formats.common.notes import Notes
from frontier.formats.common.options import File
from frontier.formats.common.table import Document, Table
from frontier.formats.parsers import delimited, excel, geojson, gml, graphml, numbered
from frontier.model.errors import InputError
from frontier.model.scenario import Scenario

_SIGNS = {
    "json": r"\A\s*(\{\s*[\"}]|\[\s*[\[{\]])",
    "tntp": r"^[ \t]*<(NUMBER OF \w+|END OF METADATA)>",
    "graphml": r"\A\s*<(\?xml|!--|!DOCTYPE|graphml|html)",
    "dimacs": r"^[ \t]*p[ \t]+(max|min|sp|edge)[ \t]+\d+[ \t]+\d+\s",
    "gml": r"^[ \t]*graph\s*\[\s",
}
_SUFFIXES = {
    ".json": "json",
    ".geojson": "json",
    ".tntp": "tntp",
    ".graphml": "graphml",
    ".xml": "graphml",
    ".max": "dimacs",
    ".dimacs": "dimacs",
    ".gml": "gml",
}
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def parse(file: File, sheet: str | None = None, encoding: str | None = None) -> Document | Scenario:
    """The tables of a network file, or the scenario in a scenario file."""
    file, notes = _opened(file), Notes()
    if file.data.startswith(_ZIP):
        return excel.parse(file, sheet, notes)
    if sheet:
        raise InputError(f"{file.name} is not a workbook, so it has no sheet to choose.")
    text = decode(file, encoding, notes)
    kind = _kind(file.name, text)
    if kind == "json":
        content = parse_json(file.name, text)
        if _is_geojson(content):
            return geojson.parse(file.name, content, notes)
        return scenario_file.from_json(content, file.name)
    if kind == "delimited":
        table = delimited.parse(file.name, text, notes)
        return Document(format="TSV" if table.separator == "\t" else "CSV", arcs=table, notes=notes)
    parsers = {
        "tntp": numbered.parse_tntp,
        "dimacs": numbered.parse_dimacs,
        "graphml": graphml.parse,
        "gml": gml.parse,
    }
    return parsers[kind](file.name, text, notes)


def parse_table(file: File, encoding: str | None, notes: Notes, *, matrix: bool = False) -> Table:
    """The one table in a second file: its nodes, or a labelled `matrix`."""
    file = _opened(file)
    if file.data.startswith(_ZIP):
        return excel.parse_table(file, notes, matrix=matrix)
    text = decode(file, encoding, notes)
    kind = _kind(file.name, text)
    if kind == "delimited":
        return delimited.parse(file.name, text, notes, matrix=matrix)
    if kind == "tntp" and not matrix:
        return numbered.parse_tntp_nodes(file.name, text, notes)
    if kind == "json" and not matrix and _is_geojson(content := parse_json(file.name, text)):
        return geojson.parse_points(file.name, content, notes)
    more = "" if matrix else ", a TNTP node file or GeoJSON points"
    raise InputError(f"{file.name} is not a table. Give CSV or Excel{more}.")


def _opened(file: File) -> File:
    if file.data.startswith(_OLD_OFFICE):
        raise InputError(
            f"{file.name} is an old .xls workbook, or has a password. Save it as a plain .xlsx "
            "workbook or as CSV."
        )
    if file.data.startswith((b"%PDF", b"\x89PNG", b"PAR1", b"SQLite")):
        raise InputError(f"{file.name} is in a format that cannot be read. Give {FORMATS}.")
    return unpacked(file)


def _kind(name: str, text: str) -> str:
    start = text[:20_000].replace("\r", "\n")
    for kind, sign in _SIGNS.items():
        if re.search(sign, start, re.IGNORECASE | re.MULTILINE):
            return kind
    if not text or text.isspace():
        return "delimited"  # That parser says that the file is empty, and the others "damaged".
    return _SUFFIXES.get(PurePath(name).suffix.lower(), "delimited")


def _is_geojson(content: Any) -> bool:
    return isinstance(content, dict) and ("features" in content or "geometry" in content)
