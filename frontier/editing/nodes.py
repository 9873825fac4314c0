"""Changes to a network's nodes."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frontier.model import layout
from frontier.model.arrays import Floats, Ints
from frontier.model.errors import InputError, suggestion
from frontier.model.fields import NODE_FIELDS, Line
from frontier.model.network import Network

ROLES = ("", "source", "sink")


def add(network: Network, names: Iterable[str]) -> Network:
    """Add nodes that have no arcs and no place yet."""
    fresh, places = tuple(names), network.coordinates
    if places is not None:
        places = np.vstack([places, np.full((len(fresh), 2), np.nan)])
    return network.replace(nodes=network.nodes + fresh, coordinates=places)


def pin(network: Network) -> Network:
    """Keep the automatic layout as coordinates, so that later edits move nothing."""
    if not layout.automatic(network):
        return network
    return network.replace(coordinates=layout.left_to_right(network), geographic=False, bends=None)


def arrange(network: Network) -> Network:
    """Forget the coordinates and the bends, so that the network is drawn from left to right."""
    return network.replace(coordinates=None, bends=None)


def move(network: Network, names: Iterable[str], places: ArrayLike) -> Network:
    """Give each named node an (x, y). The bends of its arcs follow, the nearer the more."""
    network = pin(network)
    coordinates = np.array(network.coordinates)
    coordinates[_indices(network, names)] = places
    if not network.has("bends"):
        return network.replace(coordinates=coordinates)
    return network.replace(coordinates=coordinates, bends=_moved_bends(network, coordinates))


def _moved_bends(network: Network, after: Floats) -> list[Line]:
    before, bends = np.asarray(network.coordinates), list(network.bends)
    shift = np.nan_to_num(after - before)
    if network.geographic:  # Over the date line, the short way round.
        shift[:, 0] -= 360 * np.round(shift[:, 0] / 360)
    tails, heads, moved = network.tail_index, network.head_index, shift.any(axis=1)
    for arc in np.flatnonzero(moved[tails] | moved[heads]):
        if bends[arc]:
            tail, head, inner = tails[arc], heads[arc], np.array(bends[arc])
            line = np.vstack([before[tail], inner, before[head]])
            line[[0, -1]] = np.where(np.isnan(line[[0, -1]]), inner[[0, -1]], line[[0, -1]])
            share = layout.shares(line)[1:-1, None]
            bends[arc] = (inner + (1 - share) * shift[tail] + share * shift[head]).tolist()
    return bends


def revise(network: Network, changes: Mapping[str, Mapping[str, Any]]) -> Network:
    """Change some of `NODE_FIELDS`, by their attributes, for the nodes with these names."""
    columns = {field.attribute: list(getattr(network, field.attribute)) for field in NODE_FIELDS}
    for node, fields in zip(_indices(network, changes), changes.values(), strict=True):
        for attribute, value in fields.items():
            columns[attribute][node] = value
    return network.replace(**columns)


def rename(network: Network, new_names: Mapping[str, str]) -> Network:
    """Rename nodes wherever they are named. Nodes keep their fields, and arcs their ids."""
    _indices(network, new_names)
    lists = ("nodes", "tail", "head", "sources", "sinks", "zones")
    return network.replace(
        **{kind: [new_names.get(name, name) for name in getattr(network, kind)] for kind in lists},
        **{field.attribute: getattr(network, field.attribute) for field in NODE_FIELDS},
    )


def mark(network: Network, names: Iterable[str], role: str) -> Network:
    """Make nodes sources, sinks or, with an empty `role`, neither."""
    if role not in ROLES:
        raise InputError(f"{role!r} is not a role; use source or sink.")
    marked = dict.fromkeys(names)
    _indices(network, marked)

    def members(kind: str, before: tuple[str, ...]) -> list[str]:
        return [*before, *marked] if role == kind else [n for n in before if n not in marked]

    return network.replace(
        sources=members("source", network.sources), sinks=members("sink", network.sinks)
    )


def delete(network: Network, names: Iterable[str]) -> Network:
    """Delete nodes with their arcs."""
    gone = set(names)
    kept = np.ones(len(network.nodes), dtype=bool)
    kept[_indices(network, gone)] = False
    lists = ("nodes", "sources", "sinks", "zones")
    return network.with_arcs(kept[network.tail_index] & kept[network.head_index]).replace(
        **{kind: [name for name in getattr(network, kind) if name not in gone] for kind in lists},
        coordinates=None if network.coordinates is None else network.coordinates[kept],
    )


def _indices(network: Network, names: Iterable[str]) -> Ints:
    try:
        return network.node_indices(names)
    except KeyError as error:
        name = error.args[0]
        raise InputError(f"No node is named {name!r}.{suggestion(name, network.nodes)}") from None
