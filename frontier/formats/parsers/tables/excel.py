"""Excel workbooks (.xlsx): which sheets hold the arcs and the nodes."""

from dataclasses import replace

from frontier.formats.common import headers, mapping
from frontier.formats.common.notes import Notes, quoted
from frontier.formats.common.source import Source
from frontier.formats.common.table import Document, Table
from frontier.formats.parsers import choosing
from frontier.formats.parsers.tables import contents
from frontier.formats.parsers.tables.sheets import SEARCHED_ROWS, Grid, table_of
from frontier.formats.parsers.tables.workbook import Workbook, opened
from frontier.model.errors import InputError


def recognises(source: Source) -> bool:
    """Whether the file is a workbook."""
    return "[Content_Types].xml" in source.members and any(
        path.endswith("workbook.xml") for path in source.members
    )


def parse(source: Source) -> Document:
    """The sheet of arcs, which is the user's or the one that looks like it, and any of nodes."""
    notes = source.notes
    with opened(source.file) as book:
        starts = _starts(source, book)
        title = choosing.arc_table(source, starts, book.titles, "sheet")
        grid, currencies = book.sheet(title, notes)
        document = contents.document("Excel", grid, notes)
        if places := [t for t, table in starts.items() if t != title and _holds_nodes(table)]:
            notes.assumptions.append(f"The nodes are those of sheet {quoted(places[0])}.")
            nodes = contents.node_table(book.sheet(places[0], notes)[0], notes)
            document = replace(document, nodes=nodes)
        unit = _cost_unit(document.arcs, grid, currencies)
        return replace(document, sheet=title, sheets=book.titles, cost_unit=unit)


def parse_nodes(source: Source) -> Table:
    """The sheet of nodes in a second file."""
    with opened(source.file) as book:
        starts = _starts(source, book)
        title = next((t for t, table in starts.items() if _holds_nodes(table)), next(iter(starts)))
        return contents.node_table(book.sheet(title, source.notes)[0], source.notes)


def grid(source: Source) -> Grid:
    """The first sheet that holds anything."""
    with opened(source.file) as book:
        first, *others = _starts(source, book)
        if others:
            source.notes.assumptions.append(f"Of {source.name}, sheet {quoted(first)} is read.")
        return book.sheet(first, source.notes)[0]


def _starts(source: Source, book: Workbook) -> dict[str, Table]:
    """The first rows of each sheet that holds anything."""
    grids = {title: book.sheet(title, Notes(), SEARCHED_ROWS)[0] for title in book.titles}
    tables = {title: table_of(found, Notes()) for title, found in grids.items() if found.rows}
    if not tables:
        raise InputError(f"{source.name} has only empty sheets; add the table.")
    return tables


def _holds_nodes(table: Table) -> bool:
    columns = mapping.guess_node_columns(table, {})
    if columns.get("node", "column 1") == "column 1" or {"tail", "head"} <= {*mapping.guess(table)}:
        return False
    # A sheet of costs or capacities is one of nodes only if its first header says so.
    valued = mapping.node_rules(table, {}) or "node" in headers.key(columns["node"])
    return bool(len(columns) > 1 or "role" in map(headers.key, table.columns) or valued)


def _cost_unit(arcs: Table, found: Grid, currencies: dict[int, set[str]]) -> str:
    """The one currency in which the sheet shows its column of costs, if there is one."""
    if not currencies or not (guessed := mapping.guess(arcs).get("cost")):
        return ""
    rows = (row for row in found.rows[:SEARCHED_ROWS] if guessed[0][0] in row)
    shown = next((currencies.get(row.index(guessed[0][0]), set()) for row in rows), set())
    return min(shown) if len(shown) == 1 else ""
