"""What all graph formats and NetworkX share: nodes and edges that carry attributes."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from frontier.formats.common import headers, mapping
from frontier.formats.common.notes import Notes
from frontier.formats.common.table import Cell, Document, Records, Table
from frontier.formats.parsers import naming
from frontier.formats.parsers.maps import geometry, layers, projection

_OWN_ATTRIBUTES = ("crs", "flow_unit", "cost_unit")


class Graph:
    """Gathers nodes and edges into a document.

    `crs`, `flow_unit` and `cost_unit` are the graph's own attributes of those names.
    """

    def __init__(self, name: str, unit: str = "line") -> None:
        self._nodes, self._edges = Records(name, unit), Records(name, unit)
        self._directed: list[bool | None] = []
        self.crs = self.flow_unit = self.cost_unit = ""

    def describe(self, attribute: str, value: object) -> None:
        """Take note of an attribute of the whole graph."""
        if attribute in _OWN_ATTRIBUTES and isinstance(value, str):
            setattr(self, attribute, value)

    def add_node(self, place: object, node: Cell, attributes: Mapping[str, Cell]) -> None:
        """Add a node."""
        self._nodes.add(place, _record({"node": node}, attributes))

    def add_edge(
        self,
        place: object,
        ends: tuple[Cell, Cell],
        attributes: Mapping[str, Cell],
        directed: bool | None = None,
    ) -> None:
        """Add an edge, which is directed as the graph is unless it says otherwise."""
        self._edges.add(place, _record({"tail": ends[0], "head": ends[1]}, attributes))
        self._directed.append(directed)

    def document(
        self, kind: str, notes: Notes, *, directed: bool | None, labels: bool = True
    ) -> Document:
        """The whole graph. With `labels`, nodes may go by their labels or names.

        `directed` is None for a format that does not say.
        """
        flags = [directed if own is None else own for own in self._directed]
        document = Document(
            format=kind,
            arcs=self._edges.table(),
            nodes=self._nodes.table() or None,
            directed=() if directed is None else list(map(bool, flags)),
            flow_unit=self.flow_unit,
            cost_unit=self.cost_unit,
            notes=notes,
        )
        document = placed(document, self.crs)
        return naming.named(document) if labels else document


def placed(document: Document, crs: str) -> Document:
    """`document` with its nodes and the lines of its WKT column in degrees, if `crs` allows."""
    nodes, arcs, notes = document.nodes, document.arcs, document.notes
    if nodes and crs:
        nodes = in_degrees(nodes, crs, notes)
        document = replace(document, nodes=nodes)
    if (column := geometry.column_of(arcs)) is None:
        return document
    found, stated = geometry.from_column(arcs, column, notes)
    lines = [() if shape is None or layers.is_point(shape) else shape for shape in found]
    shapes, degrees = projection.to_degrees(arcs.name, stated or crs, lines, notes)
    rest = {name: cells for name, cells in arcs.columns.items() if name != column}
    return replace(document, arcs=replace(arcs, columns=rest), shapes=shapes, degrees=degrees)


def in_degrees(nodes: Table, crs: str, notes: Notes) -> Table:
    """`nodes` with the columns lon and lat, made from x and y in the coordinate system `crs`."""
    columns = mapping.guess_node_columns(nodes, {})
    if "x" not in columns or "lon" in map(headers.key, nodes.columns):
        return nodes
    try:
        pairs = zip(nodes.columns[columns["x"]], nodes.columns[columns["y"]], strict=True)
        spots = np.array([[np.nan if c == "" else float(c) for c in pair] for pair in pairs])
    except ValueError:
        return nodes  # Whoever reads the numbers says which cell is none.
    known = np.isfinite(spots).all(axis=1)
    if not known.any():
        return nodes
    if (moved := projection.spots_in_degrees(nodes.name, crs, spots[known], notes)) is None:
        return nodes
    spots[known], spots[~known] = moved, np.nan
    lon, lat = ([v if v == v else "" for v in axis] for axis in spots.T.tolist())
    return replace(nodes, columns={**nodes.columns, "lon": lon, "lat": lat})


def _record(own: dict[str, Cell], attributes: Mapping[str, Cell]) -> dict[str, Cell]:
    """The graph's structure outranks attributes that happen to have the same names."""
    reserved = list(own)
    for name, value in attributes.items():
        own[f"{name} attribute" if name.lower() in reserved else name] = value
    return own
