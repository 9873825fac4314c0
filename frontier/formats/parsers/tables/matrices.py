"""Second files that hold a labelled matrix, such as one of covariances."""

from frontier.formats.common.decoding import unpacked
from frontier.formats.common.notes import Notes
from frontier.formats.common.options import File
from frontier.formats.common.source import Source
from frontier.formats.common.table import Table
from frontier.formats.parsers.tables import delimited, excel
from frontier.formats.parsers.tables.sheets import table_of
from frontier.model.errors import InputError


def parse(file: File, encoding: str | None, notes: Notes) -> Table:
    """The matrix in a CSV file or a workbook, with its first row as the header."""
    source = Source(unpacked(file), None, encoding, notes)
    if excel.recognises(source):
        return table_of(excel.grid(source), notes, matrix=True)
    if b"\0\0\0\0" in source.file.data[:600] or source.members or source.root or source.json:
        raise InputError(f"{file.name} is not a table. Give CSV or Excel (.xlsx).")
    return table_of(delimited.grid(source), notes, matrix=True)
