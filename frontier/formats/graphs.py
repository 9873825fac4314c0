"""Networks from and to NetworkX."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from frontier.formats.common.notes import Notes, quoted
from frontier.formats.common.table import Cell, cell_of
from frontier.formats.export.columns import edge_values, node_values
from frontier.formats.frames import network_of
from frontier.formats.parsers.graph import Graph
from frontier.model.errors import InputError
from frontier.model.network import Network


def from_networkx(
    graph: Any,
    *,
    sources: Hashable | Iterable[Hashable] | None = None,
    sinks: Hashable | Iterable[Hashable] | None = None,
    columns: Mapping[str, str | float | None] | None = None,
    cv: float | None = None,
    node_cost: float | None = None,
) -> Network:
    """The network in a graph whose edge attributes are the arc table's columns.

    The options are those of `read`. A node's name is ``str(node)``, and its attributes may be
    ``x`` and ``y``, ``lon`` and ``lat``, ``pos``, ``role``, and ``node_mean`` and the like.
    Assumptions and warnings go to the logger ``frontier``.
    """
    if not hasattr(graph, "is_directed"):
        raise InputError(f"The graph is a {type(graph).__name__}; give a NetworkX graph.")
    names = {node: str(node) for node in graph}
    if len(set(names.values())) < len(names):
        [(name, _)] = Counter(names.values()).most_common(1)
        raise InputError(f"Two nodes of the graph are both written {quoted(name)}; rename one.")
    gathered = Graph("The graph", "at")
    gathered.crs = str(graph.graph.get("crs", ""))
    for node, attributes in graph.nodes(data=True):
        position = attributes.get("pos")
        spot = dict(zip("xy", position, strict=False)) if np.ndim(position) == 1 else {}
        gathered.add_node(f"node {node!r}", names[node], _cells(spot | attributes))
    for tail, head, attributes in graph.edges(data=True):
        ends = names[tail], names[head]
        gathered.add_edge(f"edge {(tail, head)!r}", ends, _cells(attributes))
    document = gathered.document("NetworkX", Notes(), directed=graph.is_directed(), labels=False)

    def named(nodes: Any) -> Any:
        return names[nodes] if nodes in graph else nodes  # A node may itself be a tuple.

    return network_of(document, named(sources), named(sinks), columns, cv, node_cost)


def to_networkx(network: Network) -> Any:
    """A ``MultiDiGraph``, or a ``MultiGraph`` if no arc is directed, keyed by arc id.

    In a mixed network an undirected arc is one edge with the attribute ``directed=False``.
    """
    import networkx as nx

    graph = nx.MultiDiGraph() if network.directed.any() or not network.ids else nx.MultiGraph()
    nodes, arcs = node_values(network), edge_values(network)
    for node, *values in zip(*nodes.values(), strict=True):
        pairs = zip(list(nodes)[1:], values, strict=True)
        graph.add_node(node, **{name: value for name, value in pairs if value is not None})
    for row in zip(*arcs.values(), strict=True):
        attributes = {name: v for name, v in zip(arcs, row, strict=True) if v is not None}
        graph.add_edge(attributes.pop("tail"), attributes.pop("head"), row[0], **attributes)
    return graph


def _cells(attributes: Mapping[Any, Any]) -> dict[str, Cell]:
    plain = {k: v.item() if isinstance(v, np.generic) else v for k, v in attributes.items()}
    return {str(name): cell_of(value) for name, value in plain.items()}
