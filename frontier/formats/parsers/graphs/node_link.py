"""Graphs in JSON: NetworkX's node-link and adjacency data, D3's and Cytoscape's."""

from collections.abc import Iterator
from typing import Any

from frontier.formats.common.source import Source
from frontier.formats.common.table import Cell, Document, cell_of
from frontier.formats.parsers.graph import Graph
from frontier.model.errors import InputError

_Item = dict[str, Any]


def recognises(source: Source) -> bool:
    """Whether the file is JSON with a list of links or edges."""
    content = source.json
    if not isinstance(content, dict):
        return False
    if isinstance(elements := content.get("elements"), dict):
        return "edges" in elements
    return any(isinstance(content.get(key), list) for key in ("links", "edges", "adjacency"))


def parse(source: Source) -> Document:
    """The graph in the file."""
    content, graph = source.json, Graph(source.name, "item")
    directed = content.get("directed")
    try:
        nodes, edges = _items(content, bool(directed))
        for key, value in dict(content.get("graph") or content.get("data") or {}).items():
            graph.describe(key, value)
        ids = [_name(node.pop("id", n)) for n, node in enumerate(nodes)]
        for number, (name, node) in enumerate(zip(ids, nodes, strict=True), start=1):
            graph.add_node(f"{number} of the nodes", name, _cells(_position(node) | node))
        ends = [_ends(edge) for edge in edges]
        known, used = set(ids), {_name(end) for pair in ends for end in pair}
        # D3 and the first NetworkX give each end's position in the list of nodes.
        by_position = not used <= known and used <= set(range(len(ids))) and used.isdisjoint(known)
        for number, (pair, edge) in enumerate(zip(ends, edges, strict=True), start=1):
            tail, head = (ids[int(end)] if by_position else _name(end) for end in pair)
            graph.add_edge(f"{number} of the edges", (tail, head), _cells(edge))
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError(
            f"{source.name} should list its nodes and its edges as objects, each edge with a "
            "'source' and a 'target'. Write it again with NetworkX's node_link_data."
        ) from None
    stated = directed if isinstance(directed, bool) else None
    return graph.document("Node-link JSON", source.notes, directed=stated)


def _items(content: _Item, directed: bool) -> tuple[list[_Item], list[_Item]]:
    if isinstance(elements := content.get("elements"), dict):
        nodes = [_flipped(n.get("position", {})) | n["data"] for n in elements.get("nodes", ())]
        edges = [dict(edge["data"]) for edge in elements["edges"]]
        return nodes, edges
    nodes = [dict(n) if isinstance(n, dict) else {"id": n} for n in content.get("nodes", ())]
    if "adjacency" in content:
        return nodes, list(_adjacent(nodes, content["adjacency"], directed))
    key = "links" if isinstance(content.get("links"), list) else "edges"
    return nodes, [{**edge} for edge in content[key]]


def _adjacent(nodes: list[_Item], adjacency: Any, directed: bool) -> Iterator[_Item]:
    """Each edge once, though an undirected one is listed at both its ends."""
    done = set()
    for node, neighbours in zip(nodes, adjacency, strict=True):
        for neighbour in map(dict, neighbours):
            if directed or _name(neighbour["id"]) not in done:
                yield {"source": node["id"], "target": neighbour.pop("id")} | neighbour
        done.add(_name(node["id"]))


def _ends(edge: _Item) -> tuple[Any, Any]:
    first, second = ("source", "target") if "source" in edge else ("from", "to")
    return edge.pop(first), edge.pop(second)


def _name(node: Any) -> Cell:
    """A node's name as Python prints it. JSON has made a list of each tuple."""
    if isinstance(node, dict):  # D3 puts the node itself in place of its id.
        return _name(node["id"])
    return str(tuple(node)) if isinstance(node, list) else cell_of(node)


def _position(node: _Item) -> _Item:
    position = node.get("pos")
    return dict(zip("xy", position, strict=False)) if isinstance(position, list) else {}


def _flipped(position: _Item) -> _Item:
    """Cytoscape's y axis points down."""
    return {"x": position["x"], "y": -position["y"]} if position else {}


def _cells(item: _Item) -> dict[str, Cell]:
    return {k: v.strip() if isinstance(v, str) else cell_of(v) for k, v in item.items()}
