"""Networks and results as the bytes of a file."""

import csv
import json
import math
import re
from collections.abc import Mapping, Sequence
from io import StringIO
from typing import Any
from xml.etree import ElementTree

from frontier.formats.common.guarding import guard
from frontier.formats.common.notes import quoted
from frontier.formats.common.table import text_of
from frontier.formats.export import columns
from frontier.formats.export.workbook import workbook
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.model.results import Frontier, Point

__all__ = [
    "arcs_csv",
    "check_graphml",
    "frontier_csv",
    "graphml",
    "nodes_csv",
    "plan_csv",
    "plan_geojson",
    "table_csv",
    "workbook",
]

_XML_TYPES = {bool: "boolean", float: "double", str: "string"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def arcs_csv(network: Network) -> bytes:
    """The arc table, with its ends' coordinates and roles. Nodes without arcs have no row."""
    return table_csv(columns.whole_arcs(network))


def nodes_csv(network: Network) -> bytes:
    """Every node, with its coordinates and roles."""
    return table_csv(columns.node_values(network))


def frontier_csv(frontier: Frontier) -> bytes:
    """One row a point."""
    return table_csv(columns.frontier_values(frontier))


def plan_csv(network: Network, point: Point) -> bytes:
    """One row for each interdicted arc, then for each arc of the remaining cut."""
    return table_csv(columns.plan_values(network, point))


def table_csv(table: Mapping[str, Sequence[Any]]) -> bytes:
    """Any columns as plain UTF-8 at full precision, with names that no spreadsheet will run."""
    text = StringIO()
    # With this line end, a carriage return inside a name is quoted as well as a line feed.
    writer = csv.writer(_Lines(text), lineterminator="\r\n")
    writer.writerow(map(guard, table))
    writer.writerows(zip(*(map(_csv_cell, cells) for cells in table.values()), strict=True))
    return text.getvalue().encode(errors="backslashreplace")


class _Lines:
    def __init__(self, text: StringIO) -> None:
        self._text = text

    def write(self, line: str) -> None:
        self._text.write(line.removesuffix("\r\n") + "\n")


def _csv_cell(value: Any) -> str:
    if isinstance(value, str):
        return guard(value)
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None or value != value else text_of(float(value))


def check_graphml(network: Network) -> None:
    """Refuse a network that `graphml` cannot write."""
    if name := next(filter(_NOT_XML.search, network.nodes + network.ids + network.factors), None):
        raise InputError(
            f"The name {quoted(name)} holds a character that GraphML cannot. Rename it, or "
            "save as CSV or as a scenario."
        )


def graphml(network: Network) -> bytes:
    """The whole network. In a mixed one, the edge attribute ``directed`` tells arcs apart."""
    check_graphml(network)
    nodes, arcs = columns.node_values(network), columns.arc_values(network)
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    undirected = len(network.ids) and not network.directed.any()
    graph = ElementTree.Element("graph", edgedefault="undirected" if undirected else "directed")
    own = {
        "node": {"id": nodes.pop("node")},
        "edge": {"id": arcs.pop("id"), "source": arcs.pop("tail"), "target": arcs.pop("head")},
    }
    for tag, table in (("node", nodes), ("edge", arcs)):
        elements = [
            ElementTree.SubElement(graph, tag, dict(zip(own[tag], row, strict=True)))
            for row in zip(*own[tag].values(), strict=True)
        ]
        for title, values in table.items():
            key = f"d{len(root)}"
            kind = _XML_TYPES[next((type(v) for v in values if v is not None), float)]
            about = {"id": key, "for": tag, "attr.name": title, "attr.type": kind}
            ElementTree.SubElement(root, "key", about)
            for element, value in zip(elements, values, strict=True):
                if value not in (None, ""):
                    text = "Infinity" if value == math.inf else _csv_cell(value)
                    ElementTree.SubElement(element, "data", key=key).text = text
    root.append(graph)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n"


def plan_geojson(network: Network, point: Point) -> bytes:
    """The rows of `plan_csv` as straight lines. An arc with an unplaced end has no geometry."""
    if network.coordinates is None or not network.geographic:
        raise InputError(
            "GeoJSON needs the nodes' longitudes and latitudes. Open the network with them, "
            "or take the plan as CSV."
        )
    plan, features = columns.plan_values(network, point), []
    for row in zip(*plan.values(), strict=True):
        properties = {k: "inf" if v == math.inf else v for k, v in zip(plan, row, strict=True)}
        ends = network.coordinates[network.node_indices([properties["tail"], properties["head"]])]
        line = {"type": "LineString", "coordinates": ends.tolist()}
        geometry = None if math.isnan(ends.sum()) else line
        features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, allow_nan=False).encode() + b"\n"
