"""Where to draw a network's nodes."""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from frontier.arrays import Bools, Floats, Ints
from frontier.network import Network

_LANDMARKS = 8
_SMOOTHING_ROUNDS = 4
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def positions(network: Network) -> Floats:
    """One (x, y) for each node, with y up and both axes on the same scale."""
    return places(network) * (stretch(network), 1.0)


def places(network: Network) -> Floats:
    """The network's own coordinates, with a place found for each node that has none."""
    given = network.coordinates
    if given is None or np.isnan(given).any(axis=1).all():
        return left_to_right(network)
    return _beside_neighbours(network, given)


def stretch(network: Network) -> float:
    """The length of a unit of x in units of y: a degree of longitude shrinks towards the poles."""
    if not network.geographic or network.coordinates is None:
        return 1.0
    latitudes = network.coordinates[~np.isnan(network.coordinates).any(axis=1), 1]
    if not latitudes.size:
        return 1.0
    # Whole degrees keep the picture still when one node moves.
    return max(0.1, math.cos(math.radians(round(float(np.median(latitudes))))))


def left_to_right(network: Network) -> Floats:
    """Put sources left, sinks right, and the rest in columns by their steps from a source."""
    count = len(network.nodes)
    if not count:
        return np.zeros((0, 2))
    column = _columns(network)
    inner = np.ones(count, dtype=bool)
    inner[network.node_indices(network.sources + network.sinks)] = False
    # A terminal touches many nodes, and paths through it would hide which of them lie close.
    links = _links(network, inner[network.tail_index] & inner[network.head_index])
    y = _rows(column, _across(links, column, inner))
    everything = _links(network)
    for _ in range(_SMOOTHING_ROUNDS):
        y = _rows(column, (y + everything @ y) / (1 + everything.sum(axis=1)))
    spacing = max(1.0, 1.5 * np.ptp(y) / max(1, column.max())) if count > 12 else 1.4
    return np.column_stack([column * spacing, y])


def _links(network: Network, arcs: Bools | slice = slice(None)) -> csr_array:
    tail, head = network.tail_index[arcs], network.head_index[arcs]
    ends = np.r_[tail, head].astype(np.int32), np.r_[head, tail].astype(np.int32)
    return csr_array((np.ones(2 * len(tail)), ends), shape=(len(network.nodes),) * 2)


def _steps(links: csr_array, starts: Ints) -> Floats:
    return dijkstra(links, indices=starts, unweighted=True, min_only=True)


def _columns(network: Network) -> Ints:
    sources, sinks = network.node_indices(network.sources), network.node_indices(network.sinks)
    links = _links(
        network, ~(np.isin(network.tail_index, sinks) | np.isin(network.head_index, sinks))
    )
    part = connected_components(links, directed=False)[1]
    # A part that no source reaches starts from its first node, one column in.
    firsts = np.unique(part, return_index=True)[1]
    apart = ~np.isin(part, part[sources])
    column = (_steps(links, np.r_[sources, firsts[apart[firsts]]]) + apart).astype(np.int64)
    column[sinks] = 0
    column[sinks] = column.max() + 1
    return column - column.min()


def _across(links: csr_array, column: Ints, inner: Bools) -> Floats:
    """A number for each node that changes smoothly from one side of its column to the other."""
    nearest = np.where(inner & (links.sum(axis=1) > 0), np.inf, 0.0)
    distances = []
    for _ in range(_LANDMARKS):
        steps = _steps(links, np.array([nearest.argmax()]))
        nearest = np.minimum(nearest, steps)
        steps = np.minimum(steps, steps[np.isfinite(steps)].max() + 1)
        distances.append(steps - (np.bincount(column, steps) / np.bincount(column).clip(1))[column])
    spread = np.column_stack(distances)
    return spread @ np.linalg.eigh(spread.T @ spread)[1][:, -1]


def _rows(column: Ints, key: Floats) -> Floats:
    """Space each column's nodes one apart, around zero, in the order of `key`."""
    rank = np.empty(len(column))
    rank[np.lexsort((key.round(9), column))] = np.arange(len(column))
    sizes = np.bincount(column)
    return rank - (sizes.cumsum() - (sizes + 1) / 2)[column]


def _beside_neighbours(network: Network, given: Floats) -> Floats:
    missing = np.isnan(given).any(axis=1)
    if not missing.any():
        return given
    links, known = _links(network), given[~missing]
    low, high = known.min(axis=0), known.max(axis=0)
    size = float((high - low).max()) or 1.0
    step = size / math.sqrt(len(given))
    place = np.where(missing[:, None], 0.0, given)
    placed = ~missing
    while (fresh := np.flatnonzero(~placed & (links @ placed > 0))).size:
        centre = (links[fresh] @ place) / (links[fresh] @ placed)[:, None]
        turn = fresh * _GOLDEN_ANGLE  # Nodes with the same neighbours must not coincide.
        place[fresh] = centre + 0.6 * step * np.column_stack([np.cos(turn), np.sin(turn)])
        placed[fresh] = True
    row, seat = np.divmod(np.arange((~placed).sum()), math.isqrt(len(given)) + 1)
    place[~placed] = low + step * np.column_stack([seat, -1 - row])
    # A terminal with no place of its own usually stands for a whole side of the map.
    for names, x in ((network.sources, low[0] - size / 8), (network.sinks, high[0] + size / 8)):
        terminals = network.node_indices(names)
        place[terminals[missing[terminals]], 0] = x
    return place
