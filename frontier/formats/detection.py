"""Telling a file's format, by content first and by name second, and handing it to its parser."""

from collections.abc import Iterator
from contextlib import contextmanager

from frontier.formats import catalogue
from frontier.formats.catalogue import Format
from frontier.formats.common import mapping
from frontier.formats.common.decoding import Unrecognised, unpacked
from frontier.formats.common.notes import Notes, quoted
from frontier.formats.common.options import File
from frontier.formats.common.source import Source
from frontier.formats.common.table import Document, Table
from frontier.formats.parsers.maps import shapefile
from frontier.formats.parsers.tables import delimited
from frontier.model.errors import InputError
from frontier.model.scenario import Scenario


def parse(file: File, sheet: str | None = None, encoding: str | None = None) -> Document | Scenario:
    """The tables of one network file, or the scenario in a scenario file."""
    source = Source(unpacked(file), sheet, encoding)
    with _naming_formats():
        found = format_of(source)
        if found.parse is None:
            raise _refusal(source, found)
        parsed = found.parse(source)
    if sheet and not (isinstance(parsed, Document) and parsed.sheets):
        raise InputError(f"{file.name} is not a workbook, so it has no sheet or layer to choose.")
    return parsed


def parse_nodes(file: File, encoding: str | None, notes: Notes) -> Table:
    """The table in a file of nodes."""
    source = Source(unpacked(file), None, encoding, notes)
    with _naming_formats():
        found = format_of(source)
        if found.parse_nodes:
            return found.parse_nodes(source)
    if found.convert:
        raise _refusal(source, found)
    names = ", ".join(entry.name.split(" (")[0] for entry in catalogue.FORMATS if entry.parse_nodes)
    raise InputError(f"{file.name} is not a table of nodes. Give them as one of: {names}.")


def format_of(source: Source) -> Format:
    """The format of a file. Text with no sign of any other is CSV."""
    if found := next((entry for entry in catalogue.FORMATS if entry.sign(source)), None):
        return found
    name, usual = source.name, catalogue.by_suffix(source.suffix)
    if source.suffix in shapefile.PARTS:
        raise InputError(f"{name} is one part of a Shapefile. Give the .shp file, with its parts.")
    if not source.start.strip():
        return catalogue.CSV  # That parser says that the file is empty, and the others "damaged".
    if source.json is not None:
        raise Unrecognised(f"{name} is JSON, but neither GeoJSON nor a scenario nor a graph.")
    if source.start.lstrip().startswith(("<?xml", "<!")):
        kind = f"of the kind {quoted(source.root)}" if source.root else "that is damaged"
        raise Unrecognised(f"{name} is XML {kind}, and not GraphML or KML.")
    if usual is None or usual is catalogue.CSV:
        return catalogue.CSV
    if usual.by_name:
        return usual
    # Programs save tables under any name, so a suffix alone counts only if it is no table.
    if _is_table(source):
        return catalogue.CSV
    if usual.convert:
        return usual
    raise Unrecognised(f"{name} is damaged, or is not what its name says.")


def _is_table(source: Source) -> bool:
    try:
        parsed = delimited.parse(Source(source.file, None, source.encoding))
    except InputError:
        return False
    if not parsed.arcs:
        return False
    wide = len(parsed.arcs.columns) > 2 and parsed.arcs.separator != " "
    return wide or {"tail", "head"} <= mapping.guess(parsed.arcs).keys()


def _refusal(source: Source, found: Format) -> InputError:
    if not found.convert:
        return InputError(f"{source.name} is an archive inside an archive. Unpack it first.")
    return InputError(f"{source.name} is {found.name}. That format is not read. {found.convert}.")


@contextmanager
def _naming_formats() -> Iterator[None]:
    try:
        yield
    except Unrecognised as error:
        raise InputError(f"{error} Give {catalogue.readable()}.") from None
