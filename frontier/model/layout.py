"""Where to draw a network's nodes."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.network import Network

Points = NDArray[np.complexfloating]  # x + iy, which makes turning a multiplication.

_LANDMARKS = 20
# Columns are tangled if the usual arc climbs more rows than this; a grid's climbs half a row.
_TANGLED = 1.0
# Easing compares every pair of nodes.
_MOST_EASED = 1200
_EASING_ROUNDS = 24
_SMOOTHING_ROUNDS = 4
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def places(network: Network) -> Floats:
    """The network's own coordinates, with a place found for each node that has none."""
    if automatic(network):
        return left_to_right(network)
    return _beside_neighbours(network, np.asarray(network.coordinates))


def automatic(network: Network) -> bool:
    """Whether no node has a place of its own, so that all are laid out from left to right."""
    given = network.coordinates
    return given is None or bool(np.isnan(given).any(axis=1).all())


def shares(line: Floats) -> Floats:
    """How far along `line`, from 0 to 1, each of its rows (x, y) lies."""
    walked = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
    return walked / walked[-1] if walked[-1] else np.linspace(0, 1, len(line))


def left_to_right(network: Network) -> Floats:
    """Put sources left and sinks right.

    The rest stand in columns by their steps from a source, unless that tangles a large network,
    as it does a road map. That is spread out so that distances follow the steps between nodes.
    """
    # Capacities and costs play no part, so editing them must not cost a new layout.
    ends = {name: getattr(network, name) for name in ("tail", "head", "nodes", "sources", "sinks")}
    shape = Network(**ends, ids=network.ids, mean=0)
    return _laid_out(shape).copy()


@lru_cache(maxsize=4)
def _laid_out(network: Network) -> Floats:
    count = len(network.nodes)
    if not count:
        return np.zeros((0, 2))
    column = _columns(network)
    inner = np.ones(count, dtype=bool)
    inner[network.node_indices(network.sources + network.sinks)] = False
    # A terminal touches many nodes, and paths through it would hide which of them lie close.
    within = inner[network.tail_index] & inner[network.head_index]
    links = _links(network, within)
    y = _rows(column, _across(links, column))
    everything = _links(network)
    for _ in range(_SMOOTHING_ROUNDS):
        y = _rows(column, (y + everything @ y) / (1 + everything.sum(axis=1)))
    climb = np.abs(y[network.tail_index] - y[network.head_index])[within]
    if inner.sum() > _LANDMARKS and climb.sum() > _TANGLED * len(climb):
        return _facing_right(network, _spread(links[inner][:, inner]), inner, column)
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


def _landmark_steps(links: csr_array) -> Floats:
    """Every node's steps to a few nodes that lie far from one another, one column each."""
    nearest = np.where(links.sum(axis=1) > 0, np.inf, 0.0)
    columns = []
    for _ in range(_LANDMARKS):
        columns.append(_steps(links, np.array([nearest.argmax()])))
        nearest = np.minimum(nearest, columns[-1])
    return _reachable(np.column_stack(columns))


def _reachable(steps: Floats) -> Floats:
    return np.minimum(steps, steps[np.isfinite(steps)].max() + 1)


def _main_axes(table: Floats, number: int) -> Floats:
    """The table's rows along its first principal axes."""
    return table @ np.linalg.eigh(table.T @ table)[1][:, -number:]


def _across(links: csr_array, column: Ints) -> Floats:
    """A number for each node that changes smoothly from one side of its column to the other."""
    steps, sizes = _landmark_steps(links), np.bincount(column).clip(1)
    usual = np.column_stack([np.bincount(column, each) / sizes for each in steps.T])
    return _main_axes(steps - usual[column], 1)[:, 0]


def _spread(links: csr_array) -> Points:
    """Scale the steps to landmarks into the plane, then ease the strain between every pair."""
    count = links.shape[0]
    squares = _landmark_steps(links) ** 2
    squares -= squares.mean(axis=0)
    place = _main_axes(squares - squares.mean(axis=1, keepdims=True), 2) @ (1, 1j)
    place *= math.sqrt(count) / (np.abs(place).max() or 1)
    place += 0.3 * np.exp(1j * _GOLDEN_ANGLE * np.arange(count))  # Parts twins.
    if count > _MOST_EASED:
        return place
    steps = _reachable(dijkstra(links, unweighted=True)).astype(np.float32)
    np.fill_diagonal(steps, np.inf)
    weight, pull = steps**-2, 1 / steps
    place = place.astype(np.complex64)
    for _ in range(_EASING_ROUNDS):
        push = pull / np.abs(place[:, None] - place).clip(1e-3)
        target = ((weight - push) * place).sum(axis=1) + push.sum(axis=1) * place
        place = 0.2 * place + 0.8 * target / weight.sum(axis=1)
    return place


def _facing_right(network: Network, spread: Points, inner: Bools, column: Ints) -> Floats:
    """Turn the inner nodes so that the flow runs rightwards, and stand terminals beside them."""
    place = np.zeros(len(inner), dtype=np.complex128)
    place[inner] = spread - spread.mean()
    place *= np.exp(-1j * np.angle(place @ column))
    x, y, links = place.real.copy(), place.imag.copy(), _links(network)
    margin, beside = max(1.0, np.ptp(x) / 8), (links @ y) / links.sum(axis=1).clip(1)
    for names, side in ((network.sources, x.min() - margin), (network.sinks, x.max() + margin)):
        ends = network.node_indices(names)
        rows = _rows(np.zeros_like(ends), beside[ends])
        x[ends], y[ends] = side, rows * np.ptp(place.imag) / max(1, len(ends))
    return np.column_stack([x, y]).round(3)


def _rows(column: Ints, key: Floats) -> Floats:
    """Space each column's nodes one apart, around zero, in the order of `key`."""
    rank = np.empty(len(column))
    rank[np.lexsort((key.round(9), column))] = np.arange(len(column))
    sizes = np.bincount(column)
    return rank - (sizes.cumsum() - (sizes + 1) / 2)[column]


def _beside_neighbours(network: Network, given: Floats) -> Floats:
    missing = np.isnan(given.sum(axis=1))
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
