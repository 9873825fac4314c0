"""Rows of cells as a spreadsheet holds them: finding the table among titles and empty rows."""

from collections.abc import Sequence
from itertools import zip_longest

from frontier.errors import InputError
from frontier.formats import headers, limits
from frontier.formats.notes import Notes, counted
from frontier.formats.numbers import is_number
from frontier.formats.table import Cell, Table, distinct, text_of

Row = Sequence[Cell]
SEARCHED_ROWS = 60


def header_score(row: Row) -> int:
    """How many usual column names a row holds; 0 if it looks like data."""
    count = headers.usual_count(row[:200])
    return count if count > 2 or (count == 2 and not any(map(is_number, row[:200]))) else 0


def table_of(
    name: str,
    rows: Sequence[Row],
    places: Sequence[int],
    notes: Notes,
    *,
    unit: str = "line",
    separator: str = "",
    matrix: bool = False,
) -> Table:
    """The table in `rows`, none of them empty. A `matrix` has a header even if it is numbers."""
    if not rows:
        raise InputError(f"{name} is empty. It needs a row of column names and one row an arc.")
    top, named = _top(rows[:SEARCHED_ROWS], matrix)
    if top:
        notes.assumptions.append(
            f"The table in {name} starts on {unit} {places[top]}, below "
            f"{counted(top, 'title ' + unit)}."
        )
    first = top + named
    body, width = rows[first:], max(map(len, rows[top:]))
    limits.check_table(name, len(body), width)
    if separator and width > len(rows[top]):
        _refuse_spill(name, rows[top:], places[top:], separator)
    titles = [text_of(cell) for cell in rows[top]] if named else []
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


def _refuse_spill(name: str, rows: Sequence[Row], places: Sequence[int], separator: str) -> None:
    width = len(rows[0])
    for row, place in zip(rows, places, strict=True):
        if len(row) > width and any(cell != "" for cell in row[width:]):
            raise InputError(
                f"{name}, line {place} has {len(row)} cells, but line {places[0]} has {width}. "
                f"Put double quotes around any name or number with {separator!r} in it, "
                "or name the extra column."
            )
