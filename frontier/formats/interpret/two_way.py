"""Two-way roads that a file stores as two opposite arcs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from frontier.formats.common.notes import Notes, counted
from frontier.model.arrays import Ints
from frontier.model.network import Network
from frontier.model.settings import Settings


def opposite_pairs(network: Network) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """Pairs of opposite arcs that can be removed: those alike in every value, and the rest."""
    size, tail, head = len(network.nodes), network.tail_index, network.head_index
    usable = network.directed & (tail != head) & np.isfinite(network.cost)
    usable &= (network.mean > 0) | (network.total_sd > 0)
    arcs = np.flatnonzero(usable)
    arcs = arcs[np.isin(tail[arcs] * size + head[arcs], head[arcs] * size + tail[arcs])]
    values = np.column_stack([a[arcs] for a in (network.mean, network.sd, network.cost)])
    values = np.hstack([values, network.loadings[arcs]])
    equal = list(_match(network, arcs, [row.tobytes() for row in values]))
    rest = np.setdiff1d(arcs, np.array(equal, dtype=np.int64))
    return equal, list(_match(network, rest, [b""] * len(rest)))


def _match(network: Network, arcs: Ints, kinds: list[bytes]) -> Iterator[tuple[int, int]]:
    waiting: dict[tuple[str, str, bytes], list[int]] = {}
    for arc, kind in zip(arcs.tolist(), kinds, strict=True):
        tail, head = network.tail[arc], network.head[arc]
        if partners := waiting.get((head, tail, kind)):
            yield partners.pop(), arc
        else:
            waiting.setdefault((tail, head, kind), []).append(arc)


def warn(network: Network, notes: Notes) -> None:
    """Say what it means that some roads are two arcs."""
    equal, unequal = opposite_pairs(network)
    if not equal and not unequal:
        return
    first, second = (network.ids[arc] for arc in (equal or unequal)[0])
    offer = "The directions differ in mean, sd or cost, so they cannot be merged."
    if equal:
        offer = f"Merging the {len(equal):,} with equal values makes that one payment (--two-way)."
    notes.warnings.append(
        f"{counted(len(equal) + len(unequal), 'pair')} of opposite arcs, such as {first!r} and "
        f"{second!r}, may be two-way roads. The frontier pays for one direction only, but your own "
        f"plan would pay twice to close both. {offer}"
    )


def merge(network: Network, settings: Settings, notes: Notes) -> tuple[Network, Settings]:
    """Make one undirected arc of each equal pair. It keeps the id of the pair's first arc."""
    equal, unequal = opposite_pairs(network)
    notes.retract("of opposite arcs")
    if equal:
        notes.assumptions.append(
            f"{counted(len(equal), 'pair')} of opposite arcs with equal values merged into one "
            "undirected arc each: one payment closes both directions, which share one capacity."
        )
    if unequal:
        first, second = (network.ids[arc] for arc in unequal[0])
        notes.warnings.append(
            f"{counted(len(unequal), 'pair')} of opposite arcs, such as {first!r} and {second!r}, "
            "not merged, because their mean, sd or cost differ. Each direction is still paid for "
            "on its own."
        )
    firsts, seconds = np.array(equal, dtype=np.int64).reshape(-1, 2).T
    directed = network.directed.copy()
    directed[firsts] = False
    kept = ~np.isin(np.arange(len(directed)), seconds)
    heir = {network.ids[second]: network.ids[first] for first, second in equal}
    force, forbid = (
        tuple(dict.fromkeys(heir.get(name, name) for name in ids))
        for ids in (settings.force, settings.forbid)
    )
    merged = network.replace(directed=directed).with_arcs(kept)
    return merged, replace(settings, force=force, forbid=forbid)
