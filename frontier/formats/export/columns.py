"""A network or a plan as named columns, which every export then writes in its own way."""

from typing import Any

import numpy as np

from frontier.formats.common.headers import factor_column
from frontier.model.network import Network
from frontier.model.results import Frontier, Point

Columns = dict[str, list[Any]]


def arc_values(network: Network) -> Columns:
    """The arc table proper."""
    columns: Columns = {
        "id": list(network.ids),
        "tail": list(network.tail),
        "head": list(network.head),
        "mean": network.mean.tolist(),
        "sd": network.sd.tolist(),
        "cost": network.cost.tolist(),
    }
    if not network.directed.all():
        columns["directed"] = network.directed.tolist()
    for name, loadings in zip(network.factors, network.loadings.T, strict=True):
        columns[factor_column(name)] = loadings.tolist()
    return columns


def node_values(network: Network) -> Columns:
    """The node table: name, coordinates if there are any (None where unknown), and roles."""
    columns: Columns = {"node": list(network.nodes)}
    if network.coordinates is not None:
        axes = ("lon", "lat") if network.geographic else ("x", "y")
        for axis, values in zip(axes, network.coordinates.T.tolist(), strict=True):
            columns[axis] = [value if value == value else None for value in values]
    roles = dict.fromkeys(network.nodes, "")
    members = {"source": network.sources, "sink": network.sinks, "zone": network.zones}
    for role, names in members.items():
        for name in names:
            roles[name] = f"{roles[name]} {role}".lstrip()
    return columns | {"role": list(roles.values())}


def whole_arcs(network: Network) -> Columns:
    """The arc table with what is known of each arc's ends, so that it stands alone."""
    columns, nodes = arc_values(network), node_values(network)
    del nodes["node"]
    usual = [(name,) if name in network.nodes else () for name in "st"]
    if [network.sources, network.sinks] == usual and not network.zones:
        del nodes["role"]
    for end, positions in (("tail", network.tail_index), ("head", network.head_index)):
        for name, values in nodes.items():
            columns[f"{end}_{name}"] = [values[position] for position in positions.tolist()]
    return columns


def plan_values(network: Network, point: Point) -> Columns:
    """One row for each arc that the plan removes, then for each arc of the cut that remains."""
    ids = [*point.interdicted, *point.cut]
    arcs = network.arc_indices(ids)
    columns: Columns = {
        "id": ids,
        "tail": [network.tail[arc] for arc in arcs],
        "head": [network.head[arc] for arc in arcs],
        "role": ["interdicted"] * len(point.interdicted) + ["cut"] * len(point.cut),
        **{k: getattr(network, k)[arcs].tolist() for k in ("mean", "sd", "cost", "directed")},
    }
    if network.correlated:
        columns["total_sd"] = network.total_sd[arcs].tolist()
    shared = ("budget", "spent", "omega", "confidence", "flow_at_risk")
    return columns | {name: [float(getattr(point, name))] * len(ids) for name in shared}


def frontier_values(frontier: Frontier) -> Columns:
    """One row a point."""
    return {str(name): cells.tolist() for name, cells in frontier.to_frame().items()}


def lone_nodes(network: Network) -> list[str]:
    """The nodes without arcs, for which an arc table has no row."""
    linked = np.union1d(network.tail_index, network.head_index)
    return [network.nodes[n] for n in np.setdiff1d(np.arange(len(network.nodes)), linked)]
