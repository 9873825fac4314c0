"""What all map formats share: features whose lines are arcs and whose points are nodes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from frontier.formats.common import headers
from frontier.formats.common.notes import Notes, counted
from frontier.formats.common.table import Document, Shape, Table
from frontier.formats.parsers.maps.projection import to_degrees
from frontier.model.errors import InputError


@dataclass(frozen=True, slots=True)
class Layer:
    """Features: a row of `table` and a shape each, in the coordinate system `crs`.

    A shape of None is a feature that is neither a line nor a point.
    """

    table: Table
    shapes: Sequence[Shape | None]
    crs: str = ""


def document(kind: str, layer: Layer, notes: Notes) -> Document:
    """The layer's lines as arcs, with its points. Features without geometry stay among the arcs."""
    shapes, degrees = _projected(layer, notes)
    rows = [row for row, s in enumerate(layer.shapes) if s is not None and not is_point(s)]
    if not rows or (len(rows) < len(shapes) and not any(shapes[row] for row in rows)):
        raise InputError(
            f"{layer.table.name} holds no lines. Give the file of links; a file of points can then "
            "give the nodes (--nodes FILE)."
        )
    return Document(
        format=kind,
        arcs=_only(layer.table, rows),
        shapes=[shapes[row] for row in rows],
        points=_points(layer.table, shapes, degrees),
        degrees=degrees,
        notes=notes,
    )


def node_table(layer: Layer, notes: Notes) -> Table:
    """The layer's points as a table of nodes."""
    if (table := _points(layer.table, *_projected(layer, notes))) is None:
        raise InputError(f"{layer.table.name} holds no points; give a file with one point a node.")
    return table


def is_point(shape: Shape) -> bool:
    """Whether a shape is a point. A line has two vertices or more."""
    return len(shape) == 1 and len(shape[0]) == 1


def _projected(layer: Layer, notes: Notes) -> tuple[Sequence[Shape], bool]:
    name = layer.table.name
    if others := layer.shapes.count(None):
        notes.assumptions.append(f"{counted(others, 'area or multipoint')} of {name} left out.")
    return to_degrees(name, layer.crs, [shape or () for shape in layer.shapes], notes)


def _points(table: Table, shapes: Sequence[Shape], degrees: bool) -> Table | None:
    if not (rows := [row for row, shape in enumerate(shapes) if is_point(shape)]):
        return None
    table, axes = _only(table, rows), ("lon", "lat") if degrees else ("x", "y")
    # The geometry outranks any copy of the coordinates among the attributes.
    copies = {name for role in (*axes, "lon", "lat") for name in headers.NODE_ROLES[role]}
    own = {k: v for k, v in table.columns.items() if headers.key(k) not in copies}
    spots = {axis: [shapes[row][0][0][n] for row in rows] for n, axis in enumerate(axes)}
    return replace(table, columns=spots | own)


def _only(table: Table, rows: Sequence[int]) -> Table:
    """Some rows, without the columns that only the others fill."""
    if len(rows) == len(table):
        return table
    part = table.only(rows)
    kept = [name for name in part.columns if part.filled(name) or not table.filled(name)]
    return replace(part, columns={name: part.columns[name] for name in kept})
