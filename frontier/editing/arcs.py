"""Changes to a network's arcs.

Here ``sd`` always means an arc's total standard deviation, which is the one that a planner knows.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from math import inf, isnan, nan
from typing import Any

import numpy as np

from frontier.editing import nodes
from frontier.model.errors import InputError
from frontier.model.fields import ARC_FIELDS
from frontier.model.network import Network

Fields = Mapping[str, Any]
"""Some of an arc's ``id``, ``tail`` and ``head``, and of `ARC_FIELDS` by their attributes."""

# Each field with the network's column for it.
_COLUMNS = {"id": "ids", "tail": "tail", "head": "head"} | {
    field.attribute: field.attribute for field in ARC_FIELDS
}
_DEFAULTS = {field.attribute: field.default for field in ARC_FIELDS}


def add(network: Network, rows: Sequence[Fields]) -> Network:
    """Add independent arcs, each with an id and its ends, and any end nodes that are new."""
    if not rows:
        return network
    network = _with_ends(network, rows)
    complete = [{**_DEFAULTS, **row} for row in rows]
    return network.replace(
        **{
            column: [*getattr(network, column), *(row[field] for row in complete)]
            for field, column in _COLUMNS.items()
        },
        loadings=np.vstack([network.loadings, np.zeros((len(rows), len(network.factors)))]),
    )


def revise(network: Network, changes: Mapping[str, Fields]) -> Network:
    """Change some fields of the arcs with these ids, and whatever must change with them.

    A new sd keeps the arc's correlations.
    """
    network = _with_ends(network, changes.values())
    columns = {column: getattr(network, column) for column in _COLUMNS.values()}
    loadings, copied = network.loadings.copy(), set()
    for arc, given in zip(network.arc_indices(changes), changes.values(), strict=True):
        fields = {**_implied(network, arc, given), **given}
        # A bad sd is left as it is, for the network to refuse by name.
        if 0 <= fields.get("sd", -1) < inf and loadings[arc].any():
            scale = fields["sd"] / network.total_sd[arc]
            fields["sd"] = network.sd[arc] * scale
            loadings[arc] *= scale
        for field, value in fields.items():
            if (column := _COLUMNS[field]) not in copied:
                copied.add(column)
                columns[column] = list(columns[column])
            columns[column][arc] = value
    return network.replace(**columns, loadings=loadings)


def _implied(network: Network, arc: int, given: Fields) -> dict[str, Any]:
    """The other changes that keep an arc consistent with the `given` ones."""
    implied: dict[str, Any] = {}
    old = network.tail[arc], network.head[arc]
    new = given.get("tail", old[0]), given.get("head", old[1])
    if new != old and network.bends[arc]:
        implied["bends"] = network.bends[arc][::-1] if new == old[::-1] else ()
    back = given.get("reverse_mean", nan if given.get("directed") else network.reverse_mean[arc])
    if isnan(back):
        if not isnan(given.get("reverse_sd", nan)):
            raise InputError(f"Give {network.labels[arc]} a capacity back before a spread back.")
        if not isnan(network.reverse_mean[arc]):
            implied |= {"reverse_mean": nan, "reverse_sd": nan}
    return implied


def assign(network: Network, ids: Iterable[str], **fields: Any) -> Network:
    """Give every named arc the same values."""
    return revise(network, dict.fromkeys(ids, fields))


def reverse(network: Network, ids: Iterable[str]) -> Network:
    """Swap each named arc's ends. Its capacity then runs the other way, along the same line."""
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
