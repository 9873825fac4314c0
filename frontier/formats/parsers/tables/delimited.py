"""CSV, TSV and their relatives."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from io import StringIO
from itertools import chain, islice

from frontier.formats.common import limits
from frontier.formats.common.guarding import unguard
from frontier.formats.common.notes import counted
from frontier.formats.common.source import Source
from frontier.formats.common.table import Document, Table
from frontier.formats.parsers.tables import contents
from frontier.formats.parsers.tables.sheets import SEARCHED_ROWS, Grid, header_score
from frontier.model.errors import InputError

_SEPARATORS = "\t;,| "
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
# The commas and spaces inside a geometry separate no cells.
_COORDINATES = re.compile(r"(?:(?<=STRING)|(?<=POINT))[ ZM]*\([-+\d.eE ,()]*", re.IGNORECASE)
# Decoding refuses NUL, so this row can only be missed if an open quote swallowed it.
_LAST_ROW = "\0"


def parse(source: Source) -> Document:
    """The arcs in a table or in an adjacency matrix."""
    found = grid(source)
    kind = "TSV" if found.separator == "\t" else "CSV"
    return contents.document(kind, found, source.notes, source.part_text(".prj"))


def parse_nodes(source: Source) -> Table:
    """A table of nodes."""
    return contents.node_table(grid(source), source.notes, source.part_text(".prj"))


def grid(source: Source) -> Grid:
    """The rows of the file, whatever separates their cells."""
    name, text, notes = source.name, source.text, source.notes
    # One cell may hold a long road's whole geometry.
    csv.field_size_limit(max(csv.field_size_limit(), limits.MOST["bytes when unpacked"]))
    hint = _HINT.match(text)
    text = text[hint.end() :] if hint else text
    separator = hint[1] if hint and hint[1] in _SEPARATORS else _separator(text)
    limits.check(name, text.count(separator), "cells")
    guarded = "'" in text
    rows, places, comments = [], [], 0
    for place, row in _rows(name, text, separator):
        if row[0].startswith(("#", "```")) and not any(row[1:]):
            comments += 1
            continue
        rows.append(tuple(map(unguard, row)) if guarded else row)
        places.append(place)
        if not len(rows) % 65_536:
            limits.check(name, len(rows), "rows")
    if comments:
        notes.assumptions.append(f"{counted(comments, 'comment line')} of {name} left out.")
    return Grid(name, rows, places, separator=separator)


def _rows(name: str, text: str, separator: str) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each row that holds anything, trimmed, with its line number."""
    lines: Iterator[str] = StringIO(text, newline="")
    if separator == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    reader = csv.reader(chain(lines, [_LAST_ROW]), delimiter=separator, skipinitialspace=True)
    place = 1
    for row in reader:
        if row and row[-1].endswith(_LAST_ROW):
            if row != [_LAST_ROW]:
                raise InputError(
                    f'{name}, line {place}: a double quote (") opens and never closes. '
                    "Close it or remove it."
                )
        elif any(cells := tuple(map(str.strip, row))):
            yield place, cells
        place = reader.line_num + 1


def _separator(text: str) -> str:
    """The separator that shows the most column names, or else the most even rows."""
    start = _COORDINATES.sub("", text[:400_000])
    sample = list(islice(StringIO(start, newline=""), 2 * SEARCHED_ROWS))
    scores = {}
    for separator in _SEPARATORS:
        reader = csv.reader(sample, delimiter=separator, skipinitialspace=True)
        rows = [row for row in reader if len(row) > 1][:SEARCHED_ROWS]
        width, count = (Counter(map(len, rows)).most_common(1) or [(0, 0)])[0]
        # Spaces also stand after other separators and inside names, so they are the last resort.
        real = separator != " " and 2 * count >= min(len(sample), SEARCHED_ROWS) and width > 2
        named = max(map(header_score, rows), default=0)
        named_by_real = named if separator != " " else 0
        scores[separator] = (named_by_real, real, named, count, separator != " ", width)
    best = max(scores, key=scores.__getitem__)
    return best if scores[best][3] else ","
