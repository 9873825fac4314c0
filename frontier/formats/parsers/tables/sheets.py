"""Rows of cells as a spreadsheet holds them: finding the table among titles and empty rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from frontier.formats.common import headers, limits
from frontier.formats.common.notes import Notes, counted
from frontier.formats.common.numbers import is_number
from frontier.formats.common.table import Cell, Table, distinct, text_of
from frontier.model.errors import InputError

Row = Sequence[Cell]
SEARCHED_ROWS = 60


@dataclass(frozen=True, slots=True)
class Grid:
    """The rows of a text file or a sheet that hold anything, each the `unit` in `places`."""

    name: str
    rows: Sequence[Row]
    places: Sequence[int]
    unit: str = "line"
    separator: str = ""


def header_score(row: Row) -> int:
    """How many usual column names a row holds; 0 if it looks like data."""
    cells = row[:200]
    if (count := headers.usual_count(cells)) < 2 or not any(map(is_number, cells)):
        return count if count > 1 else 0
    # Beside a number, a and b are nodes, and "source" and "sink" may well be.
    count = headers.usual_count(cell for cell in cells if len(str(cell)) > 1)
    return count if count > 2 else 0


def table_of(grid: Grid, notes: Notes, *, matrix: bool = False, headed: bool = True) -> Table:
    """The table in `grid`. A `matrix` has a header even if it is numbers.

    Where a table is not usually `headed`, only usual column names make a header.
    """
    name, rows, places = grid.name, grid.rows, grid.places
    unit, separator = grid.unit, grid.separator
    if not rows:
        raise InputError(f"{name} is empty. It needs a row of column names and one row an arc.")
    top, named = _top(rows[:SEARCHED_ROWS], matrix)
    named = named and (headed or (header_score(rows[top]) > 0 and len(str(rows[top][0])) > 1))
    if top:
        notes.assumptions.append(
            f"The table in {name} starts on {unit} {places[top]}, below "
            f"{counted(top, 'title ' + unit)}."
        )
    first = top + named
    body, width = rows[first:], max(map(len, rows[top:]))
    limits.check_table(name, len(body), width)
    titles = [text_of(cell) for cell in rows[top]] if named else []
    if matrix and body and all(len(row) == len(titles) + 1 and row[-1] != "" for row in body):
        titles.insert(0, "")  # R leaves out the corner.
    while titles and not titles[-1]:
        titles.pop()
    if separator and width > (expected := len(titles or rows[top])):
        _refuse_spill(name, rows[top:], places[top:], expected, separator)
    cells: list[Row] = list(zip_longest(*body, fillvalue=""))
    kept = [
        (title, column or [""] * len(body))
        for title, column in zip_longest(titles, cells, fillvalue="")
        if title or any(cell != "" for cell in column)
    ]
    names = distinct(title for title, _ in kept)
    columns = {title: column for title, (_, column) in zip(names, kept, strict=True)}
    return Table(name, columns, places[first:], unit, separator)


def _top(rows: Sequence[Row], matrix: bool) -> tuple[int, bool]:
    """The table's first row, and whether it names the columns."""
    scores = [0 if matrix else header_score(row) for row in rows]
    if max(scores):
        return scores.index(max(scores)), True
    widths = [sum(cell != "" for cell in row) for row in rows]
    top = next(n for n, width in enumerate(widths) if 2 * width > max(widths) or width > 2)
    if matrix:
        top = next(n for n, width in enumerate(widths) if width >= max(widths) - 1 and width)
        while top + 1 < len(rows) and widths[top] == 1 and rows[top][0] != "" and max(widths) > 1:
            top += 1
    return top, matrix or not any(map(is_number, rows[top][:200]))


def _refuse_spill(
    name: str, rows: Sequence[Row], places: Sequence[int], width: int, separator: str
) -> None:
    for row, place in zip(rows, places, strict=True):
        if len(row) > width and any(cell != "" for cell in row[width:]):
            count = max(n for n, cell in enumerate(row, start=1) if cell != "")
            raise InputError(
                f"{name}, line {place} has {count} cells, but line {places[0]} has {width}. "
                f"Put double quotes around any name or number with {separator!r} in it, "
                "or name the extra column."
            )
