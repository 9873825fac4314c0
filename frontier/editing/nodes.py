"""Changes to a network's nodes."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from frontier.model import layout
from frontier.model.arrays import Ints
from frontier.model.errors import InputError, suggestion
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
    return network.replace(coordinates=layout.left_to_right(network), geographic=False)


def arrange(network: Network) -> Network:
    """Forget the coordinates, so that the network is drawn from left to right."""
    return network.replace(coordinates=None)


def move(network: Network, names: Iterable[str], places: ArrayLike) -> Network:
    """Give each named node an (x, y)."""
    coordinates = np.array(pin(network).coordinates)
    coordinates[_indices(network, names)] = places
    return network.replace(coordinates=coordinates)


def rename(network: Network, new_names: Mapping[str, str]) -> Network:
    """Rename nodes wherever they are named. Arcs keep their ids."""
    _indices(network, new_names)
    lists = ("nodes", "tail", "head", "sources", "sinks", "zones")
    return network.replace(
        **{kind: [new_names.get(name, name) for name in getattr(network, kind)] for kind in lists}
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
