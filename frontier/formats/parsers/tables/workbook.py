"""A workbook's cells as its reader sees them: in their formats, merged, and calculated or not.

This uses openpyxl's own parser of sheets, a private part. The public ways give formulas or their
values but not both, and merged cells only with the whole workbook in memory.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from io import BytesIO
from typing import Any

from frontier.formats.common import archives, limits
from frontier.formats.common.guarding import unguard
from frontier.formats.common.notes import Notes, counted, quoted
from frontier.formats.common.options import File
from frontier.formats.common.table import UNCALCULATED, Cell, cell_of
from frontier.formats.parsers.tables import merged
from frontier.formats.parsers.tables.sheets import Grid
from frontier.model.errors import InputError

# How a workbook spells control characters, and an underscore that would be taken for one.
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F)_")
# A program that cannot calculate saves 0 for each formula, and asks the spreadsheet to do it.
_LEFT_TO_CALCULATE = re.compile(rb'fullCalcOnLoad="(1|true)"|calcOnSave="(0|false)"')
# In a number format: quoted text, an escaped letter, padding, or a colour, condition or currency.
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')
_CURRENCY = re.compile(r"\[\$([^\]-]+)|(?<![\[_*])([$£¥₠-₿])")


@contextmanager
def opened(file: File) -> Iterator["Workbook"]:
    """The workbook in `file`. Whatever goes wrong inside openpyxl means that it is damaged."""
    from openpyxl import load_workbook

    [index, *_] = archives.extracted(file, lambda path: path.endswith("workbook.xml"))
    with warnings.catch_warnings():
        # They are about styles and extensions, which hold no data.
        warnings.filterwarnings("ignore", module="openpyxl")
        with _or_damaged(file.name):
            book = load_workbook(
                BytesIO(file.data), read_only=True, data_only=True, keep_links=False
            )
        try:
            yield Workbook(file.name, book, bool(_LEFT_TO_CALCULATE.search(index.data)))
        finally:
            book.close()


class Workbook:
    """An open workbook, and the `titles` of its sheets."""

    def __init__(self, name: str, book: Any, left_to_calculate: bool) -> None:
        self._name, self._book, self._left_to_calculate = name, book, left_to_calculate
        self.titles = tuple(sheet.title for sheet in book.worksheets)

    def sheet(
        self, title: str, notes: Notes, most: int | None = None
    ) -> tuple[Grid, dict[int, set[str]]]:
        """A sheet's rows, or at `most` so many; and the currencies shown in each column."""
        name = f"{self._name}, sheet {quoted(title)}"
        with _or_damaged(self._name):
            reader = _Sheet(self._book[title], name)
            reader.read(most)
        reader.mark_uncalculated(self._left_to_calculate, notes)
        if hidden := len(reader.hidden & reader.rows.keys()):
            notes.assumptions.append(f"{name} has {counted(hidden, 'hidden row')}, read as well.")
        merged.fill(name, reader.rows, reader.merges)
        grid = Grid(name, list(reader.rows.values()), list(reader.rows), "row")
        return grid, reader.currencies


class _Sheet:
    """Gathers the `rows` that hold anything, by their numbers."""

    def __init__(self, sheet: Any, name: str) -> None:
        self.rows: dict[int, list[Cell]] = {}
        self.merges: list[merged.Range] = []
        self.hidden: set[int] = set()
        self.currencies: dict[int, set[str]] = {}
        self._sheet, self._name = sheet, name
        self._formats: dict[int, str] = {}
        # For each column: the rows whose formulas give 0 or nothing, and whether any gives more.
        self._idle: dict[int, list[int]] = {}
        self._working: set[int] = set()

    def read(self, most: int | None) -> None:
        """Go through the sheet. The size that it states is ignored, as it may hide rows."""
        size = 0
        with self._sheet._get_source() as stream:
            parser = _parser(stream, self._sheet)
            for place, cells in parser.parse():
                row: list[Cell] = [""] * max((cell["column"] for cell in cells), default=0)
                size += len(row)
                limits.check(self._name, place, "rows")
                limits.check(self._name, size, "cells")
                for cell in cells:
                    row[cell["column"] - 1] = self._cell(place, cell)
                if row.count("") < len(row):
                    self.rows[place] = row
                if len(self.rows) == most:
                    break
        rows = parser.row_dimensions.items()
        self.hidden = {int(place) for place, own in rows if own.get("hidden") in ("1", "true")}
        ranges = parser.merged_cells.mergeCell if parser.merged_cells else ()
        self.merges = [(r.min_row, r.max_row, r.min_col - 1, r.max_col - 1) for r in ranges]

    def mark_uncalculated(self, left_to_calculate: bool, notes: Notes) -> None:
        """Tell a formula's true 0 from the 0 that stands in for a result."""
        idle = {column: rows for column, rows in self._idle.items() if column not in self._working}
        if left_to_calculate:
            for column, places in idle.items():
                for place in places:
                    row = self.rows.setdefault(place, [])
                    row += [""] * (column + 1 - len(row))
                    row[column] = UNCALCULATED
            self.rows = dict(sorted(self.rows.items()))
        elif not self._working and any(
            len(places) > 1 and all(self.rows.get(p, [])[c : c + 1] == [0] for p in places)
            for c, places in idle.items()
        ):
            notes.warnings.append(
                f"Every formula of {self._name} gives 0, so they may never have been calculated. "
                "If so, recalculate all in a spreadsheet (Ctrl+Shift+F9), and save it again."
            )

    def _cell(self, place: int, cell: dict[str, Any]) -> Cell:
        value, column = cell["value"], cell["column"] - 1
        if cell["formula"]:
            if value is None and cell["data_type"] != "str":
                return UNCALCULATED
            if value in (None, 0, "0"):
                self._idle.setdefault(column, []).append(place)
            else:
                self._working.add(column)
        if isinstance(value, str):
            return unguard(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), value).strip())
        if type(value) not in (int, float) or not cell["style_id"]:
            return cell_of(value)
        shown = self._format(cell["style_id"])
        percent, currency = _meaning(shown)
        if percent:
            return f"{value * percent:.14e}%"
        if currency:
            self.currencies.setdefault(column, set()).add(currency)
        if type(value) is int and re.fullmatch("00+", shown):
            return str(value).zfill(len(shown))  # The user sees 007, and so means that name.
        return cell_of(value)

    def _format(self, style: int) -> str:
        if style not in self._formats:
            from openpyxl.cell.read_only import ReadOnlyCell

            self._formats[style] = (
                ReadOnlyCell(self._sheet, 1, 1, 0, "n", style).number_format or ""
            )
        return self._formats[style]


def _parser(stream: Any, sheet: Any) -> Any:
    """openpyxl's parser of saved values, which here also tells which cells hold formulas."""
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    book = sheet.parent
    parser = WorkSheetParser(
        stream, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
    )
    value_of = parser.parse_cell

    def parse_cell(element: Any) -> dict[str, Any]:
        cell = value_of(element)
        cell["formula"] = element.find(FORMULA_TAG) is not None
        return cell

    parser.parse_cell = parse_cell
    return parser


@lru_cache(maxsize=256)
def _meaning(shown: str) -> tuple[int, str]:
    """How many per cent a number format makes of 1, if it shows per cent; and its currency.

    Only a bare % multiplies by 100. One in quotes or after a backslash is just written there.
    """
    masked = _LITERAL.sub(lambda literal: " " * len(literal[0]), shown)
    # The first section is for positive numbers, unless conditions divide them.
    end = len(shown) if re.search(r"\[[<>=]", shown) else len(masked.partition(";")[0])
    written = any("%" in text and text[0] in '"\\' for text in _LITERAL.findall(shown[:end]))
    currency = _CURRENCY.search(shown[:end])
    percent = 100 if "%" in masked[:end] else int(written)
    return percent, (currency[1] or currency[2]).strip() if currency else ""


@contextmanager
def _or_damaged(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:
        raise InputError(
            f"{name} is a damaged workbook. Open it in a spreadsheet and save it again, as .xlsx "
            "or CSV."
        ) from None
