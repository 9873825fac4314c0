"""What GraphML, GML and NetworkX share: nodes and edges that carry attributes."""

from collections.abc import Mapping
from dataclasses import replace

from frontier.formats.common import headers
from frontier.formats.common.notes import Notes
from frontier.formats.common.table import Cell, Document, Records, Table, is_degrees


class Graph:
    """Gathers nodes and edges into a document."""

    def __init__(self, name: str, unit: str = "line") -> None:
        self._nodes, self._edges = Records(name, unit), Records(name, unit)
        self._directed: list[bool | None] = []
        self.crs = ""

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

    def document(self, kind: str, notes: Notes, *, directed: bool, labels: bool = True) -> Document:
        """The whole graph. With `labels`, nodes go by their labels where each has its own."""
        arcs, nodes = self._edges.table(), self._nodes.table()
        if is_degrees(self.crs) and "lon" not in nodes.columns:
            axes = {"x": "lon", "y": "lat"}
            nodes = replace(nodes, columns={axes.get(k, k): v for k, v in nodes.columns.items()})
        flags = [directed if own is None else own for own in self._directed]
        document = Document(
            format=kind, arcs=arcs, nodes=nodes or None, directed=flags, notes=notes
        )
        label = next((name for name in nodes.columns if headers.key(name) == "label"), None)
        return _labelled(document, nodes, label) if labels and label and arcs else document


def _record(own: dict[str, Cell], attributes: Mapping[str, Cell]) -> dict[str, Cell]:
    """The graph's structure outranks attributes that happen to have the same names."""
    reserved = list(own)
    for name, value in attributes.items():
        own[f"{name} attribute" if name.lower() in reserved else name] = value
    return own


def _labelled(document: Document, nodes: Table, column: str) -> Document:
    ids, labels = nodes.texts("node"), [label.strip() for label in nodes.texts(column)]
    label_of = dict(zip(ids, labels, strict=True))
    arcs = document.arcs
    ends = {end: arcs.texts(end) for end in ("tail", "head")}
    complete = all(labels) and label_of.keys() >= {*ends["tail"], *ends["head"]}
    if not complete or len(set(labels)) < len(labels) or list(ids) == labels:
        owners: dict[str, list[str]] = {}
        for node, label in label_of.items():
            owners.setdefault(label, []).append(node)
        return replace(document, aliases={k: v[0] for k, v in owners.items() if len(v) == 1})
    document.notes.assumptions.append("Nodes are named by their labels, not by their ids.")
    renamed = {end: [label_of[node] for node in cells] for end, cells in ends.items()}
    return replace(
        document,
        arcs=replace(arcs, columns={**arcs.columns, **renamed}),
        nodes=replace(nodes, columns={**nodes.columns, "node": labels}),
        aliases=label_of,
    )
