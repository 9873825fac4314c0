"""Merged cells. A workbook keeps the value in the first cell only, but it stands for them all."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import islice

from frontier.formats.common import headers, limits
from frontier.formats.common.numbers import is_number
from frontier.formats.common.table import Cell
from frontier.formats.parsers.tables.sheets import SEARCHED_ROWS, header_score

# The first and the last row, by number, and the first and the last column, from 0.
Range = tuple[int, int, int, int]


def fill(name: str, rows: dict[int, list[Cell]], merges: Sequence[Range]) -> None:
    """Copy each merged value to the cells that it covers, in the rows that hold anything."""
    if not merges:
        return
    header = _join_header(rows, merges)
    places, size = list(rows), 0
    for top, bottom, left, right in merges:
        value = _at(rows, top, left)
        if value == "" or top <= header:
            continue
        # Text across columns is a title, a footnote or "Total", and no node's name.
        last = right if is_number(value) else left
        covered = places[bisect_left(places, top) : bisect_right(places, bottom)]
        size += len(covered) * (last + 1)
        limits.check(name, size, "cells")
        for place in covered:
            _put(rows[place], left, [value] * (last + 1 - left))


def _join_header(rows: dict[int, list[Cell]], merges: Sequence[Range]) -> int:
    """Make one row of a header that takes two, and return its number; 0 if there is none.

    In such a header, "From" covers both rows, and "Capacity" stands over "mean" and "sd".
    """
    tall = {top for top, bottom, _, _ in merges if bottom == top + 1}
    top = next((p for p in islice(rows, SEARCHED_ROWS) if header_score(rows[p])), None)
    if top is None or top not in tall or top + 1 not in rows or any(map(is_number, rows[top + 1])):
        return 0
    upper, lower = list(rows[top]), rows[top + 1]
    for first, last, left, right in merges:
        if first == last == top:
            _put(upper, left, [_at(rows, top, left)] * (right + 1 - left))
    for column, over in enumerate(upper):
        under = _at(rows, top + 1, column)
        both = f"{over} {under}".strip()
        alone = headers.usual_count([under]) and not headers.usual_count([both])
        _put(lower, column, [under if alone else both])
    del rows[top]
    return top + 1


def _at(rows: dict[int, list[Cell]], place: int, column: int) -> Cell:
    row = rows.get(place, ())
    return row[column] if column < len(row) else ""


def _put(row: list[Cell], column: int, cells: list[Cell]) -> None:
    row += [""] * (column + len(cells) - len(row))
    row[column : column + len(cells)] = cells
