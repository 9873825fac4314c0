"""Excel workbooks (.xlsx), through openpyxl."""

import re
import warnings
import zipfile
from io import BytesIO
from typing import Any

from frontier.formats.common import headers, limits, mapping
from frontier.formats.common.decoding import FORMATS
from frontier.formats.common.guarding import unguard
from frontier.formats.common.notes import Notes, listed, quoted
from frontier.formats.common.options import File
from frontier.formats.common.table import Cell, Document, Table, cell_of
from frontier.formats.parsers.sheets import SEARCHED_ROWS, table_of
from frontier.model.errors import InputError, suggestion

_Rows = tuple[list[tuple[Cell, ...]], list[int]]
# How a workbook spells control characters, and an underscore that would be taken for one.
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F)_")


def parse(file: File, sheet: str | None, notes: Notes) -> Document:
    """The sheet of arcs, which is `sheet` or the one that looks like it, and any of nodes."""
    with _Workbook(file) as book:
        starts = book.starts()
        name = _named(file, sheet, book.titles) if sheet else _arc_sheet(file, starts, notes)
        places = [t for t, table in starts.items() if t != name and _holds_nodes(table)]
        if places:
            notes.assumptions.append(f"The nodes are those of sheet {quoted(places[0])}.")
        return Document(
            format="Excel",
            arcs=book.table(name, notes),
            nodes=book.table(places[0], notes) if places else None,
            sheet=name,
            sheets=book.titles,
            notes=notes,
        )


def parse_table(file: File, notes: Notes, *, matrix: bool) -> Table:
    """The sheet of nodes in a second file, or the first sheet of a `matrix`."""
    with _Workbook(file) as book:
        starts = book.starts()
        fitting = [title for title, table in starts.items() if matrix or _holds_nodes(table)]
        if matrix and len(fitting) > 1:
            notes.assumptions.append(f"Of {file.name}, sheet {quoted(fitting[0])} is read.")
        return book.table((fitting or list(starts))[0], notes, matrix=matrix)


class _Workbook:
    """An open workbook. Whatever goes wrong inside openpyxl means that the file is damaged."""

    def __init__(self, file: File) -> None:
        self._file = file
        self._quiet = warnings.catch_warnings()

    def __enter__(self) -> "_Workbook":
        from openpyxl import load_workbook

        self._quiet.__enter__()
        # They are about styles and extensions, which hold no data.
        warnings.filterwarnings("ignore", module="openpyxl")
        try:
            self._check_archive()
            self._book = load_workbook(
                BytesIO(self._file.data), read_only=True, data_only=True, keep_links=False
            )
            self.titles = tuple(sheet.title for sheet in self._book.worksheets)
        except Exception as error:
            self._quiet.__exit__(None, None, None)
            raise self._damaged(error) from None
        return self

    def __exit__(self, *_: object) -> None:
        self._book.close()
        self._quiet.__exit__(None, None, None)

    def starts(self) -> dict[str, Table]:
        """The first rows of each sheet that holds anything."""
        found = {title: self._rows(title, SEARCHED_ROWS) for title in self.titles}
        tables = {t: table_of(t, *rows, Notes()) for t, rows in found.items() if rows[0]}
        if not tables:
            raise InputError(f"{self._file.name} has only empty sheets; add the table.")
        return tables

    def table(self, title: str, notes: Notes, *, matrix: bool = False) -> Table:
        """One whole sheet."""
        name = f"{self._file.name}, sheet {quoted(title)}"
        return table_of(name, *self._rows(title), notes, unit="row", matrix=matrix)

    def _check_archive(self) -> None:
        name = self._file.name
        with zipfile.ZipFile(BytesIO(self._file.data)) as archive:
            parts = archive.infolist()
        limits.check(name, sum(part.file_size for part in parts), "bytes when unpacked")
        if not any(part.filename.endswith("workbook.xml") for part in parts):
            raise InputError(f"{name} is an archive but no .xlsx workbook. Give {FORMATS}.")

    def _rows(self, title: str, most: int | None = None) -> _Rows:
        rows: list[tuple[Cell, ...]] = []
        places: list[int] = []
        size = 0
        try:
            sheet = self._book[title]
            sheet.reset_dimensions()  # Some programs state a wrong size, which would hide rows.
            for place, cells in enumerate(sheet.iter_rows(), start=1):
                size += len(cells)
                limits.check(self._file.name, place, "rows")
                limits.check(self._file.name, size, "cells")
                row = tuple(map(_cell, cells))
                if row.count("") < len(row):
                    rows.append(row)
                    places.append(place)
                if len(rows) == most:
                    break
        except Exception as error:
            raise self._damaged(error) from None
        return rows, places

    def _damaged(self, error: Exception) -> InputError:
        if isinstance(error, InputError):
            return error
        return InputError(
            f"{self._file.name} is a damaged workbook. Open it in a spreadsheet and save it "
            "again, as .xlsx or CSV."
        )


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, str):
        return unguard(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), value).strip())
    if type(value) in (int, float) and cell.has_style:
        shown = cell.number_format or ""
        if shown.endswith("%"):
            return f"{value * 100:.14e}%"
        if type(value) is int and re.fullmatch("00+", shown):
            return str(value).zfill(len(shown))  # The user sees 007, and so means that name.
    return cell_of(value)


def _named(file: File, sheet: str, titles: tuple[str, ...]) -> str:
    for title in titles:
        if title.casefold() == sheet.casefold():
            return title
    raise InputError(
        f"{file.name} has no sheet {quoted(sheet)}.{suggestion(sheet, titles)} "
        f"Its sheets are {listed(titles)}."
    )


def _arc_sheet(file: File, starts: dict[str, Table], notes: Notes) -> str:
    roles = {title: mapping.guess(table).keys() for title, table in starts.items()}
    fitting = [title for title in starts if {"tail", "head"} <= roles[title]]
    fitting = [title for title in fitting if "mean" in roles[title]] or fitting
    fitting = fitting or [title for title, table in starts.items() if len(table.columns) > 2]
    usual = [title for title in fitting if headers.key(title) in ("arcs", "links", "edges")]
    chosen = (usual or fitting or list(starts))[0]
    others = [title for title in fitting if title != chosen]
    if usual:  # The name settles it, unless a sheet with the same columns may continue this one.
        others = [
            title for title in others if [*starts[title].columns] == [*starts[chosen].columns]
        ]
    if others:
        notes.warnings.append(
            f"Sheet {quoted(chosen)} is read, but {file.name} has other tables: {listed(others)}. "
            "If the arcs are in one of those, choose it (--sheet NAME)."
        )
    return chosen


def _holds_nodes(table: Table) -> bool:
    columns = mapping.guess_node_columns(table, {})
    named = columns.get("node", "column 1") != "column 1"
    return named and (len(columns) > 1 or "role" in map(headers.key, table.columns))
