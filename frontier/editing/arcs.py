"""Changes to a network's arcs.

Here ``sd`` always means an arc's total standard deviation, which is the one that a planner knows.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from math import inf
from typing import Any

import numpy as np

from frontier.editing import nodes
from frontier.model.errors import InputError
from frontier.model.network import Network

Fields = Mapping[str, Any]
"""Some of an arc's ``id``, ``tail``, ``head``, ``mean``, ``sd``, ``cost`` and ``directed``."""

# Each field with the network's column for it.
_COLUMNS = {"id": "ids"} | {f: f for f in ("tail", "head", "mean", "sd", "cost", "directed")}


def add(network: Network, rows: Sequence[Fields]) -> Network:
    """Add independent arcs, each with all its fields, and any end nodes that are new."""
    network = _with_ends(network, rows)
    return network.replace(
        **{
            column: [*getattr(network, column), *(row[field] for row in rows)]
            for field, column in _COLUMNS.items()
        },
        loadings=np.vstack([network.loadings, np.zeros((len(rows), len(network.factors)))]),
    )


def revise(network: Network, changes: Mapping[str, Fields]) -> Network:
    """Change some fields of the arcs with these ids. A new sd keeps the arc's correlations."""
    network = _with_ends(network, changes.values())
    columns = {column: list(getattr(network, column)) for column in _COLUMNS.values()}
    loadings = network.loadings.copy()
    for arc, fields in zip(network.arc_indices(changes), changes.values(), strict=True):
        for field, value in fields.items():
            columns[_COLUMNS[field]][arc] = value
        # A bad sd is left as it is, for the network to refuse by name.
        if 0 <= fields.get("sd", -1) < inf and loadings[arc].any():
            scale = fields["sd"] / network.total_sd[arc]
            columns["sd"][arc] = network.sd[arc] * scale
            loadings[arc] *= scale
    return network.replace(**columns, loadings=loadings)


def assign(network: Network, ids: Iterable[str], **fields: Any) -> Network:
    """Give every named arc the same values."""
    return revise(network, dict.fromkeys(ids, fields))


def reverse(network: Network, ids: Iterable[str]) -> Network:
    """Swap each named arc's ends."""
    swapped = {
        network.ids[arc]: {"tail": network.head[arc], "head": network.tail[arc]}
        for arc in network.arc_indices(ids)
    }
    return revise(network, swapped)


def delete(network: Network, ids: Iterable[str]) -> Network:
    """Delete arcs, and leave their nodes."""
    kept = np.ones(len(network.ids), dtype=bool)
    kept[network.arc_indices(ids)] = False
    return network.with_arcs(kept)


def former_costs(ids: Iterable[str], versions: Iterable[Network]) -> dict[str, float]:
    """For each arc that has one, its first finite cost among `versions` of a network."""
    wanted, found = set(ids), dict[str, float]()
    for version in versions:
        pairs = zip(version.ids, version.cost.tolist(), strict=True)
        found |= {arc: cost for arc, cost in pairs if arc in wanted and cost < inf}
        wanted -= found.keys()
        if not wanted:
            break
    return found


def fresh_ids(in_use: Iterable[str]) -> Iterator[str]:
    """``a1``, ``a2`` and so on, starting above every such id in use."""
    numbers = (int(name[1:]) for name in in_use if re.fullmatch(r"a[0-9]{1,9}", name))
    return (f"a{number}" for number in count(max(numbers, default=0) + 1))


def _with_ends(network: Network, rows: Iterable[Fields]) -> Network:
    ends = dict.fromkeys(row[end] for row in rows for end in ("tail", "head") if end in row)
    if not all(ends):
        raise InputError("An arc needs a node at each end; type a node's name.")
    known = set(network.nodes)
    fresh = [name for name in ends if name not in known]
    return nodes.add(network, fresh) if fresh else network
