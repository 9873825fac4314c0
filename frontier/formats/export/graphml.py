"""A network as GraphML."""

import math
import re
from itertools import chain
from typing import Any
from xml.etree import ElementTree

from frontier.formats.common.guarding import guard_spaces
from frontier.formats.common.notes import quoted
from frontier.formats.common.table import cell_of, text_of
from frontier.formats.export import columns
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.model.scenario import Scenario

_XML_TYPES = {bool: "boolean", float: "double", str: "string"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def check_graphml(work: Network | Scenario) -> None:
    """Refuse what `graphml` cannot write."""
    scenario = columns.as_scenario(work)
    network, units = scenario.network, columns.units_of(scenario).values()
    texts = chain(network.nodes, network.ids, network.factors, network.names, units)
    if name := next(filter(_NOT_XML.search, texts), None):
        raise InputError(
            f"The name {quoted(name)} holds a character that GraphML cannot. Rename it, or "
            "save as CSV or as a scenario."
        )


def graphml(work: Network | Scenario) -> bytes:
    """The whole network, and a scenario's units. Each edge states its own direction."""
    check_graphml(work)
    scenario = columns.as_scenario(work)
    network = scenario.network
    nodes, arcs = columns.node_values(network), columns.edge_values(network)
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    undirected = network.ids and not network.directed.any()
    graph = ElementTree.Element("graph", edgedefault="undirected" if undirected else "directed")
    for name, unit in columns.units_of(scenario).items():
        _add_data(root, "graph", [graph], name, [unit])
    own = {
        "node": {"id": nodes.pop("node")},
        "edge": {
            "id": arcs.pop("id"),
            "source": arcs.pop("tail"),
            "target": arcs.pop("head"),
            "directed": list(map(_text, network.directed.tolist())),
        },
    }
    for tag, table in (("node", nodes), ("edge", arcs)):
        elements = [
            ElementTree.SubElement(graph, tag, dict(zip(own[tag], row, strict=True)))
            for row in zip(*own[tag].values(), strict=True)
        ]
        for title, values in table.items():
            _add_data(root, tag, elements, title, values)
    root.append(graph)
    ElementTree.indent(root)
    data: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return data.replace(b"\r", b"&#13;") + b"\n"  # A parser would make a line feed of it.


def _add_data(
    root: ElementTree.Element,
    tag: str,
    elements: list[ElementTree.Element],
    title: str,
    values: list[Any],
) -> None:
    key = f"d{len(root)}"
    kind = _XML_TYPES[next((type(value) for value in values if value is not None), float)]
    about = {"id": key, "for": tag, "attr.name": title, "attr.type": kind}
    ElementTree.SubElement(root, "key", about)
    for element, value in zip(elements, values, strict=True):
        if value not in (None, ""):
            ElementTree.SubElement(element, "data", key=key).text = _text(value)


def _text(value: str | float) -> str:
    if isinstance(value, str):
        return guard_spaces(value)
    return "Infinity" if value == math.inf else text_of(cell_of(value))
