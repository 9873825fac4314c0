"""A network or a plan as named columns, which every export then writes in its own way.

A column that only some networks need comes after the others, and only if the network needs it.
None stands for a blank.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from frontier.formats.common.headers import factor_column
from frontier.formats.common.table import text_of
from frontier.model.arrays import Ints
from frontier.model.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind, Line
from frontier.model.lanes import labelled
from frontier.model.network import Network
from frontier.model.results import Frontier, Point
from frontier.model.scenario import Scenario

Columns = dict[str, list[Any]]

_ALWAYS = [field for field in ARC_FIELDS if field.always]
_OPTIONAL = [field for field in ARC_FIELDS if not field.always]
# The field of a node that stands in each column of a plan's table.
_OF_NODE = {field.column.removeprefix("node_"): field for field in NODE_FIELDS}


def arc_values(network: Network) -> Columns:
    """The arc table proper."""
    return _usual_arc_values(network) | _in_use(network, _OPTIONAL)


def edge_values(network: Network) -> Columns:
    """The arc table of a graph. An undirected one keeps no order between an edge's ends.

    Where that order matters, it goes in ``from`` and ``to``, as OSMnx has it.
    """
    arcs = arc_values(network)
    if not network.directed.any() and (network.has("bends") or network.has("reverse_mean")):
        arcs |= {"from": arcs["tail"], "to": arcs["head"]}
    return arcs


def node_values(network: Network) -> Columns:
    """The node table: name, coordinates if there are any, roles, and the nodes' own values."""
    return {"node": list(network.nodes)} | _places(network) | _in_use(network, NODE_FIELDS)


def whole_arcs(network: Network) -> Columns:
    """The arc table with what is known of each arc's ends, so that it stands alone."""
    places = _places(network)
    usual = [(name,) if name in network.nodes else () for name in "st"]
    if [network.sources, network.sinks] == usual and not network.zones:
        del places["role"]
    return (
        _usual_arc_values(network)
        | _at_ends(network, places)
        | _in_use(network, _OPTIONAL)
        | _at_ends(network, _in_use(network, NODE_FIELDS))
    )


def as_scenario(work: Network | Scenario) -> Scenario:
    """`work`, or a scenario of it with no units."""
    return work if isinstance(work, Scenario) else Scenario(work)


def units_of(scenario: Scenario | None) -> dict[str, str]:
    """The units that `scenario` has, by the names under which the reader looks for them."""
    units = {name: getattr(scenario, name, "") for name in ("flow_unit", "cost_unit")}
    return {name: unit for name, unit in units.items() if unit}


def with_units(table: Columns, scenario: Scenario | None) -> Columns:
    """`table` with a column for each unit, so that the other headers stay as programs know them."""
    rows = len(next(iter(table.values())))
    return table | {name: [unit] * rows for name, unit in units_of(scenario).items()}


def plan_values(network: Network, point: Point) -> Columns:
    """One row for each arc or node that the plan removes, then for each of the cut that remains.

    A node's row has its name as the id, and no tail or head.
    """
    groups = (
        ("interdicted", "arc", point.interdicted),
        ("interdicted", "node", point.interdicted_nodes),
        ("cut", "arc", point.cut),
        ("cut", "node", point.cut_nodes),
    )
    nodes = any(network.has(field.attribute) for field in NODE_FIELDS)
    # A chance of success matters to a plan, but neither the bends nor the cost of a defence do.
    fields = [
        field
        for field in _OPTIONAL
        if field.column not in ("bends", "defence_cost")
        and (network.has(field.attribute) or network.has(f"node_{field.column}"))
    ]
    shared = ("budget", "spent", "omega", "confidence", "flow_at_risk")
    names = ["id", "tail", "head", "role", *(field.column for field in _ALWAYS)]
    names += ["total_sd"] * network.correlated + [*shared, *(field.column for field in fields)]
    names += ["direction_cut"] * network.has("reverse_mean") + ["kind"] * nodes
    table: Columns = {name: [] for name in names}
    for role, kind, ids in groups:
        rows = (_arc_rows if kind == "arc" else _node_rows)(network, ids, [*_ALWAYS, *fields])
        if (role, kind) == ("cut", "arc") and "reverse_mean" in rows:
            rows["direction_cut"] = [
                None if back is None else "reverse" if arc in point.cut_reversed else "forward"
                for arc, back in zip(ids, rows["reverse_mean"], strict=True)
            ]
        same = {"role": role, "kind": kind} | {name: float(getattr(point, name)) for name in shared}
        for name, cells in table.items():
            cells += rows.get(name) or [same.get(name)] * len(ids)
    return table


def frontier_values(frontier: Frontier, network: Network | None = None) -> Columns:
    """One row a point. The `network` gives the arcs' names."""
    rows = (frontier if network is None else labelled(frontier, network)).rows()
    return {name: [row[name] for row in rows] for name in (rows[0] if rows else ())}


def lone_nodes(network: Network) -> list[str]:
    """The nodes without arcs, for which an arc table has no row."""
    linked = np.union1d(network.tail_index, network.head_index)
    return [network.nodes[n] for n in np.setdiff1d(np.arange(len(network.nodes)), linked)]


def _usual_arc_values(network: Network) -> Columns:
    columns: Columns = {"id": list(network.ids), "tail": list(network.tail)}
    columns["head"] = list(network.head)
    columns |= {field.column: _cells(network, field) for field in _ALWAYS}
    if not network.has("directed"):
        del columns["directed"]
    for name, loadings in zip(network.factors, network.loadings.T, strict=True):
        columns[factor_column(name)] = loadings.tolist()
    return columns


def _places(network: Network) -> Columns:
    columns: Columns = {}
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


def _at_ends(network: Network, nodes: Columns) -> Columns:
    ends = (("tail", network.tail_index.tolist()), ("head", network.head_index.tolist()))
    return {
        f"{end}_{name}": [values[position] for position in positions]
        for end, positions in ends
        for name, values in nodes.items()
    }


def _in_use(network: Network, fields: Iterable[Field]) -> Columns:
    return {f.column: _cells(network, f) for f in fields if network.has(f.attribute)}


def _cells(network: Network, field: Field, rows: Ints | None = None) -> list[Any]:
    values = getattr(network, field.attribute)
    if isinstance(values, tuple):
        items = list(values) if rows is None else [values[row] for row in rows.tolist()]
        return list(map(_line_text, items)) if field.kind is Kind.LINE else items
    items = (values if rows is None else values[rows]).tolist()
    return [item if item == item else None for item in items] if field.may_be_blank else items


def _line_text(line: Line) -> str:
    return f"({', '.join(f'{text_of(x)} {text_of(y)}' for x, y in line)})" if line else ""


def _arc_rows(network: Network, ids: tuple[str, ...], fields: Iterable[Field]) -> Columns:
    arcs = network.arc_indices(ids)
    return {field.column: _cells(network, field, arcs) for field in fields} | {
        "id": list(ids),
        "tail": [network.tail[arc] for arc in arcs.tolist()],
        "head": [network.head[arc] for arc in arcs.tolist()],
        "total_sd": network.total_sd[arcs].tolist(),
        "name": [network.labels[arc] for arc in arcs.tolist()],
    }


def _node_rows(network: Network, names: tuple[str, ...], fields: Iterable[Field]) -> Columns:
    nodes = network.node_indices(names)
    own = (field.column for field in fields if field.column in _OF_NODE)
    rows = {column: _cells(network, _OF_NODE[column], nodes) for column in own}
    return rows | {"id": list(names), "name": list(names), "total_sd": rows["sd"]}
