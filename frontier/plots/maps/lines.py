"""The line that each arc is drawn along."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import chain, zip_longest

import numpy as np

from frontier.model import layout
from frontier.model.arrays import Floats, Ints
from frontier.model.fields import Line
from frontier.model.network import Network
from frontier.plots.maps import projection

# Steering arcs round nodes compares every arc with every node, so only small networks get it.
_MOST_STEERED = 200_000
_CURVE = np.linspace(0, 1, 13)


@dataclass(frozen=True, slots=True)
class Lanes:
    """How arcs between the same two nodes share the room, one value for each arc.

    Attributes
    ----------
    twin
        The position of the opposite arc that makes a two-way road with this one, or -1. Twins
        have the same line.
    bow
        How far the arc's middle is pushed to its left, as a share of the distance between its
        ends. For a loop, its number among the node's loops.
    """

    twin: Ints
    bow: Floats


@dataclass(frozen=True, slots=True)
class Plane:
    """A network in the plane, with y up and both axes on one scale.

    `nodes` has one row (x, y) for each node, and `lines` one such array for each arc, from its tail
    to its head. `twin` is as in `Lanes`: draw a two-way road once.
    """

    nodes: Floats
    lines: tuple[Floats, ...]
    twin: Ints
    geographic: bool

    @property
    def points(self) -> Floats:
        """Everything that a picture of the whole network must hold."""
        return np.vstack([self.nodes, *self.lines])


def plane(network: Network) -> Plane:
    """Project `network`, and give each arc its line."""
    meridian = projection.meridian(network)
    nodes = projection.project(layout.places(network), meridian)
    shared, bends = lanes(network, nodes), drawn_bends(network)
    flat = np.array(list(chain.from_iterable(bends))).reshape(-1, 2)
    inner = np.split(projection.project(flat, meridian), np.cumsum(list(map(len, bends)))[:-1])
    ends = np.stack([nodes[network.tail_index], nodes[network.head_index]], axis=1)
    loops = (network.tail_index == network.head_index).tolist()
    room, lines = _room(nodes), []
    for pair, between, bow, loop in zip(ends, inner, shared.bow.tolist(), loops, strict=False):
        if len(between):
            line = _bowed(np.vstack([pair[0], between, pair[1]]), bow)
        elif loop:
            radius, angle = 0.12 * room * (1 + bow / 2), 2 * np.pi * _CURVE
            line = pair[0] + radius * np.column_stack([-np.sin(angle), 1 - np.cos(angle)])
        else:
            line = _bowed(pair[0] + np.outer(_CURVE, pair[1] - pair[0]), bow) if bow else pair
        lines.append(line)
    return Plane(nodes, tuple(lines), shared.twin, meridian is not None)


def along(line: Floats, share: float) -> Floats:
    """The point (x, y) that lies `share` of the way along `line`; 0.5 gives its middle."""
    walked = layout.shares(line)
    return np.array([np.interp(share, walked, line[:, axis]) for axis in (0, 1)])


def drawn_bends(network: Network) -> tuple[Line, ...]:
    """The network's bends, or none under an automatic layout, where they would mean nothing."""
    return ((),) * len(network.ids) if layout.automatic(network) else network.bends


def lanes(network: Network, nodes: Floats) -> Lanes:
    """Pair opposite arcs, and bow those that would hide one another. `nodes` are in the plane."""
    tail, head, bends = network.tail_index, network.head_index, drawn_bends(network)
    twin, bow = np.full(len(tail), -1), np.zeros(len(tail))
    pair = np.minimum(tail, head) * len(nodes) + np.maximum(tail, head)
    _, group, sizes = np.unique(pair, return_inverse=True, return_counts=True)
    blocked = _through_a_node(network, nodes)
    sides, one_way = np.sign(head - tail).tolist(), network.directed.tolist()
    bundles = defaultdict(list)
    crowded = np.flatnonzero((sizes[group] > 1) | blocked)
    for arc, ends in zip(crowded.tolist(), pair[crowded].tolist(), strict=True):
        bundles[ends, bends[arc][:: sides[arc] or 1]].append(arc)
    for (_, bent), arcs in bundles.items():
        if not sides[arcs[0]]:
            bow[arcs] = range(len(arcs))
            continue
        ways = ([arc for arc in arcs if one_way[arc] and sides[arc] == way] for way in (1, -1))
        roads = [[arc for arc in both if arc is not None] for both in zip_longest(*ways)]
        roads = sorted(roads + [[arc] for arc in arcs if not one_way[arc]])
        step, steered = min(0.2, 0.9 / len(roads)), blocked[arcs[0]] and not bent
        for number, road in enumerate(roads):
            lane = 0.16 + number * step / 2 if steered else (number - (len(roads) - 1) / 2) * step
            for arc, other in zip(road, road[::-1], strict=True):
                bow[arc], twin[arc] = lane * sides[arc], other if other != arc else -1
    return Lanes(twin, bow)


def _through_a_node(network: Network, nodes: Floats) -> np.ndarray:
    """Which straight arcs would seem to stop at a node on their way. A real map is left true."""
    tail, head = network.tail_index, network.head_index
    if network.geographic or not 0 < len(nodes) * len(tail) <= _MOST_STEERED:
        return np.zeros(len(tail), dtype=bool)
    place = nodes @ (1, 1j)
    chord = (place[head] - place[tail])[:, None]
    # Each node as seen from each arc, which runs from 0 to 1.
    seen = (place - place[tail, None]) / np.where(chord == 0, 1, chord)
    near = np.abs(seen.imag * chord) < 0.06 * np.minimum(_room(nodes), np.abs(chord))
    return np.count_nonzero(near & (seen.real > 1e-6) & (seen.real < 1 - 1e-6), axis=1) > 0


def _room(nodes: Floats) -> float:
    """Roughly the distance between neighbouring nodes."""
    return float(np.ptp(nodes, axis=0).max() / np.sqrt(len(nodes)) or 1) if len(nodes) else 1.0


def _bowed(line: Floats, bow: float) -> Floats:
    if not bow:
        return line
    (dx, dy), share = line[-1] - line[0], layout.shares(line)
    return line + np.outer(4 * bow * share * (1 - share), (-dy, dx))
