"""What the rows of a text file or a sheet hold: a table, a matrix, or features drawn in WKT."""

from dataclasses import replace

from frontier.formats.common import mapping
from frontier.formats.common.notes import Notes
from frontier.formats.common.table import Document, Table
from frontier.formats.parsers.maps import geometry, layers
from frontier.formats.parsers.tables import adjacency
from frontier.formats.parsers.tables.sheets import Grid, table_of


def document(kind: str, grid: Grid, notes: Notes, crs: str = "") -> Document:
    """The arcs in `grid`. `crs` is the coordinate system of its geometry, if that is known."""
    if matrix := adjacency.parse(grid, notes):
        return matrix
    table = table_of(grid, notes)
    adjacency.warn_of_doubt(grid, notes)
    if layer := _layer(table, crs, notes):
        drawn = any(shape and not layers.is_point(shape) for shape in layer.shapes)
        if drawn and {"tail", "head"} <= mapping.guess(table).keys():
            # A row that names its ends is an arc, whatever else its geometry may be.
            tails = table.columns[mapping.guess(table)["tail"][0][0]]
            shapes = [
                () if tail != "" and (shape is None or layers.is_point(shape)) else shape
                for tail, shape in zip(tails, layer.shapes, strict=True)
            ]
            layer = replace(layer, shapes=shapes)
        if drawn:
            return layers.document(kind, layer, notes)
    return Document(format=kind, arcs=table, notes=notes)


def node_table(grid: Grid, notes: Notes, crs: str = "") -> Table:
    """The nodes in `grid`. Points in WKT give the coordinates where no columns do."""
    table = table_of(grid, notes)
    columns = mapping.guess_node_columns(table, {})
    layer = _layer(table, crs, notes) if columns.keys().isdisjoint(("x", "lon")) else None
    if layer and all(shape and layers.is_point(shape) for shape in layer.shapes):
        return layers.node_table(layer, notes)
    return table


def _layer(table: Table, crs: str, notes: Notes) -> layers.Layer | None:
    if (column := geometry.column_of(table)) is None:
        return None
    shapes, stated = geometry.from_column(table, column, notes)
    rest = {name: cells for name, cells in table.columns.items() if name != column}
    return layers.Layer(replace(table, columns=rest), shapes, stated or crs)
