"""Adjacency matrices: the cell in one node's row and another's column is the arc between them."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from frontier.formats.common import headers, limits
from frontier.formats.common.notes import Notes, counted, quoted
from frontier.formats.common.numbers import is_number
from frontier.formats.common.table import Cell, Document, Table, text_of
from frontier.formats.parsers.tables.sheets import Grid, Row, header_score
from frontier.model.errors import InputError

FORMAT = "Adjacency matrix"
_NO_ARC = re.compile(r"|[-–—.]|n/?a|nan|null|none|[-+]?0*[.,]?0*(e[-+]?\d+)?", re.IGNORECASE)
_CORNERS = ("", "fromto", "tofrom", "od", "origindestination", "sourcetarget")
_SEARCHED_ROWS = 12


@dataclass(frozen=True, slots=True)
class _Matrix:
    """The labels of the rows and of the columns, and each row's cells and its place in the file."""

    tails: Sequence[str]
    heads: Sequence[str]
    cells: Sequence[Row]
    places: Sequence[int]


def parse(grid: Grid, notes: Notes) -> Document | None:
    """The arcs of `grid` if it is a matrix. A symmetric one gives two-way arcs."""
    matrix = _labelled(grid, notes) or _bare(grid, notes)
    if matrix is None:
        return None
    found: dict[tuple[str, str], tuple[Cell, int]] = {}
    for tail, row, place in zip(matrix.tails, matrix.cells, matrix.places, strict=True):
        for head, cell in zip(matrix.heads, row, strict=False):
            if not _is_no_arc(cell):
                found[tail, head] = cell, place
        limits.check(grid.name, len(found), "rows")
    loops = [found.pop((node, node)) for node in matrix.tails if (node, node) in found]
    symmetric = all(found.get((h, t), ("",))[0] == cell for (t, h), (cell, _) in found.items())
    nodes = {node: n for n, node in enumerate(dict.fromkeys([*matrix.tails, *matrix.heads]))}
    arcs = [(t, h) for t, h in found if not symmetric or nodes[t] < nodes[h]]
    _explain(grid.name, matrix, symmetric, len(loops), notes)
    columns: dict[str, Sequence[Cell]] = {
        "tail": [tail for tail, _ in arcs],
        "head": [head for _, head in arcs],
        "capacity": [found[arc][0] for arc in arcs],
    }
    places = [f"{found[arc][1]} under {quoted(arc[1])}" for arc in arcs]
    return Document(
        format=FORMAT,
        arcs=Table(grid.name, columns, places, grid.unit, grid.separator),
        nodes=Table(grid.name, {"node": list(nodes)}, range(1, len(nodes) + 1), "node"),
        directed=[not symmetric] * len(arcs),
        notes=notes,
    )


def warn_of_doubt(grid: Grid, notes: Notes) -> None:
    """Three rows of three numbers are read as three arcs, but might be a matrix."""
    if len(grid.rows) == 3 and _is_bare(grid.rows):
        notes.warnings.append(
            f"Each row of {grid.name} is read as a tail, a head and a capacity. If it is an "
            "adjacency matrix, add the nodes' names as its first row and its first column."
        )


def _explain(name: str, matrix: _Matrix, symmetric: bool, loops: int, notes: Notes) -> None:
    direction = "Each arc runs from its row's node to its column's."
    if symmetric:
        direction = "It is symmetric, so each pair of nodes has one two-way arc."
    diagonal = f" The diagonal's {counted(loops, 'value')} cannot carry flow." * bool(loops)
    notes.assumptions.append(
        f"{name} is read as an adjacency matrix of capacities, in which 0 or a blank is no arc. "
        f"{direction}{diagonal}"
    )
    if symmetric or list(matrix.tails) != list(matrix.heads):
        return
    below = any(cell != "" for n, row in enumerate(matrix.cells) for cell in row[:n])
    above = any(cell != "" for n, row in enumerate(matrix.cells) for cell in row[n + 1 :])
    if not (below and above):
        notes.warnings.append(
            f"Only one triangle of {name} is filled in, and its arcs are read as one-way. If the "
            "other triangle mirrors it, make every arc two-way (--column directed=false)."
        )


@lru_cache(maxsize=64)
def _is_no_arc(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return cell == 0
    return bool(_NO_ARC.fullmatch(unicodedata.normalize("NFKC", cell)))


def _labelled(grid: Grid, notes: Notes) -> _Matrix | None:
    """The matrix whose header and one of whose columns name the same nodes, below any title."""
    for top, header in enumerate(grid.rows[: min(_SEARCHED_ROWS, len(grid.rows) - 1)]):
        titles = [text_of(cell) for cell in header]
        # Only a square can be a matrix, so a long table is passed over at once.
        if len(grid.rows) - top <= 20 * len(titles) and sum(map(bool, titles)) > 1:
            body = grid.rows[top + 1 :]
            longer = len(body[0]) == len(titles) + 1 and body[0][-1] != ""
            if longer and titles[0] and titles[-1] and _is_value(body[0][-1]):
                titles.insert(0, "")  # R leaves out the corner.
            corner, matrix = _arranged(titles, body, grid.places[top + 1 :])
            if _is_matrix(corner, matrix):
                if top:
                    notes.assumptions.append(
                        f"The matrix in {grid.name} starts on {grid.unit} {grid.places[top]}."
                    )
                return _tidied(grid, matrix, notes)
        if sum(map(bool, titles)) > 2 and header_score(header):
            return None  # Below the names of columns come arcs, whatever they look like.
    return None


def _arranged(titles: list[str], body: Sequence[Row], places: Sequence[int]) -> tuple[str, _Matrix]:
    """The title of the column of labels, and what the rows would be as a matrix."""
    width = max(len(titles), *map(len, body))
    titles = titles + [""] * (width - len(titles))
    rows = [[*row, *[""] * (width - len(row))] for row in body]
    used = [n for n in range(width) if titles[n] or any(row[n] != "" for row in rows)]
    folded = {title.casefold() for title in titles if not is_number(title)} - {""}
    naming = (n for n in used if any(str(row[n]).casefold() in folded for row in rows[:3]))
    label = next(naming, used[0])
    used.remove(label)
    tails = [text_of(row[label]) for row in rows]
    # A header in capitals still names the rows' nodes.
    known, spelling = set(tails), {tail.casefold(): tail for tail in tails}
    heads = [titles[n] for n in used]
    heads = [h if h in known else spelling.get(h.casefold(), h) for h in heads]
    return titles[label], _Matrix(tails, heads, [[row[n] for n in used] for row in rows], places)


def _is_matrix(corner: str, matrix: _Matrix) -> bool:
    tails, heads = {*matrix.tails} - {""}, {*matrix.heads} - {""}
    shared = tails & heads
    # With a number in its corner, it is a list of arcs between numbered nodes.
    if is_number(corner) or len(heads) < 2 or not shared:
        return False
    columns = [n for n, head in enumerate(matrix.heads) if head in shared][:20]
    cells = [row[n] for row in matrix.cells[:5] for n in columns if row[n] != ""]
    if 10 * sum(map(_is_value, cells)) < 7 * len(cells):
        return False
    if len(shared) > 1 and len(shared) >= max(len(tails), len(heads)) - 1:
        return headers.usual_count(head for head in heads if len(head) > 3) < 2 or not corner
    # Sources need no column and sinks no row, but then the labels must be names.
    named = not any(map(is_number, tails)) and len(tails) >= len(matrix.tails) - 1
    return named and headers.key(corner) in _CORNERS


def _is_value(cell: Cell) -> bool:
    return _is_no_arc(cell) or is_number(cell)


def _tidied(grid: Grid, matrix: _Matrix, notes: Notes) -> _Matrix:
    """`matrix` without its totals, remarks and units. Each node must then be named once."""
    tails, heads, cells = matrix.tails, matrix.heads, matrix.cells
    shared = {*tails} & {*heads} - {""}

    def kept(kind: str, names: Sequence[str], cells_of: Callable[[int], Row]) -> list[int]:
        found, seen = [], set()
        for at, name in enumerate(names):
            totals = at == len(names) - 1 and headers.key(name) in headers.TOTALS
            if totals or (name not in shared and not any(map(is_number, cells_of(at)))):
                what = f"{kind} {quoted(name)}" if name else f"{kind} with no name"
                why = "totals" if totals else "no numbers"
                notes.assumptions.append(f"The matrix's {what} holds {why} and is left out.")
            elif not name or name in seen:
                problem = f"two {kind}s named {quoted(name)}" if name else f"a {kind} with no name"
                raise InputError(f"The matrix in {grid.name} has {problem}; name each node once.")
            else:
                found.append(at)
                seen.add(name)
        return found

    rows = kept("row", tails, cells.__getitem__)
    columns = kept("column", heads, lambda at: [row[at] for row in cells])
    tails, heads = [tails[row] for row in rows], [heads[column] for column in columns]
    if odd := sorted({*tails} ^ {*heads}):
        notes.warnings.append(
            f"In {grid.name}, {quoted(odd[0])} has a row or a column but not both. Check that the "
            "rows and the columns spell each node alike."
        )
    values = [[cells[row][column] for column in columns] for row in rows]
    return _Matrix(tails, heads, values, [matrix.places[row] for row in rows])


def _is_bare(rows: Sequence[Row]) -> bool:
    square = all(len(row) == len(rows) and _is_no_arc(row[n]) for n, row in enumerate(rows))
    return square and all(is_number(cell) for row in rows[:3] for cell in row)


def _bare(grid: Grid, notes: Notes) -> _Matrix | None:
    """A square of numbers with an empty diagonal and no labels, as NumPy and MATLAB write it."""
    if len(grid.rows) in (0, 1, 3) or not _is_bare(grid.rows):
        return None
    nodes = [str(number) for number in range(1, len(grid.rows) + 1)]
    notes.warnings.append(
        f"The matrix in {grid.name} has no labels, so its nodes are numbered 1 to {len(nodes)}, "
        "not from 0. To name them, add their names as its first row and its first column."
    )
    return _Matrix(nodes, nodes, grid.rows, grid.places)
