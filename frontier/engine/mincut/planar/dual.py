"""The dual of a graph that stays planar when its source is joined to its sink.

A node with a capacity or a cost is an arc from an inlet to an outlet, and with two-way arcs around
it the graph is not planar. But it is once such a *gate* is drawn as one point again. A cut may then
pass through that point, from any face around it to any other.
"""

from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled
from frontier.engine.mincut.graph import SINK, SOURCE, CutGraph
from frontier.engine.mincut.planar import embedding
from frontier.engine.mincut.reach import grouped
from frontier.model.arrays import Indices, Ints

FREE = -1


class Dual(NamedTuple):
    """Steps between faces. A simple path from face `first` to face `last` is a cut.

    The steps out of face f are ``start[f]:start[f + 1]``. Step s goes from ``origin[s]`` to
    ``target[s]`` and cuts the arc ``cuts[s]``, or is `FREE` if that arc enters the source side.
    ``cuts_back[s]`` says the same of the step's reverse. Each gate counts as a face.
    """

    start: Indices
    origin: Indices
    target: Indices
    cuts: Ints
    cuts_back: Ints
    first: int
    last: int

    def reversed(self) -> "Dual":
        """The same cuts, walked from the other end."""
        return self._replace(
            cuts=self.cuts_back, cuts_back=self.cuts, first=self.last, last=self.first
        )


def dual_of(graph: CutGraph) -> Dual | None:
    """The dual of a connected graph, or None if it has none."""
    tail, head = graph.tail, graph.head
    ins, outs = (np.bincount(ends, minlength=graph.size) for ends in (head, tail))
    # With a single arc in or a single arc out, a split node is as planar as the whole one.
    is_gate = (outs[tail] == 1) & (ins[head] == 1) & (ins[tail] > 1) & (outs[head] > 1)
    gates = np.flatnonzero(is_gate & (tail > SINK) & (head > SINK))
    return _dual(graph, gates[:0]) or (_dual(graph, gates) if len(gates) else None)


def _dual(graph: CutGraph, gates: Ints) -> Dual | None:
    """The dual of `graph` with the arcs `gates` drawn as points."""
    is_point = np.ones(graph.size, dtype=bool)
    is_point[graph.head[gates]] = False
    point, size = np.cumsum(is_point) - 1, graph.size - len(gates)
    point[graph.head[gates]] = point[graph.tail[gates]]
    arcs = np.flatnonzero(point[graph.tail] != point[graph.head])
    tail, head = (
        np.append(point[graph.tail[arcs]], SOURCE),
        np.append(point[graph.head[arcs]], SINK),
    )
    low, high = np.minimum(tail, head), np.maximum(tail, head)
    edges, edge = np.unique(low * size + high, return_inverse=True)
    sides = embedding.faces(size, edges // size, edges % size)
    if sides is None:
        return None
    # Arcs between the same two points lie side by side in strands, with a new face between each
    # two. A strand holds an arc up from the lower point, an arc down, or one of each.
    bundle = 2 * edge + (tail > head)
    start, order = grouped(bundle, 2 * len(edges))
    rank = np.empty(len(tail), dtype=np.int64)
    rank[order] = np.arange(len(tail)) - start[bundle[order]]
    width = np.maximum(start[1::2] - start[:-1:2], start[2::2] - start[1::2])
    ends, count = np.cumsum(width), len(edges) - size + 2
    strand, owner = (ends - width)[edge] + rank, np.repeat(np.arange(len(edges)), width)
    crossed = np.full((2, len(owner)), FREE)
    crossed[bundle & 1, strand] = np.append(arcs, FREE)
    inner = np.ones(len(owner), dtype=bool)
    inner[ends - 1] = False
    between = count + np.cumsum(inner) - 1
    right = np.where(inner, between, sides[1][owner])
    left = np.where(np.roll(inner, 1), np.roll(between, 1), sides[0][owner])
    count += int(inner.sum())
    real = np.arange(len(owner)) != strand[-1]
    steps = [(left[real], right[real], crossed[0, real], crossed[1, real])]
    # Each strand at a gate gives it one of the faces around it.
    gate = np.full(size, -1)
    gate[point[graph.tail[gates]]] = np.arange(len(gates))
    for at, face in ((edges // size, left), (edges % size, right)) if len(gates) else ():
        touching = np.flatnonzero(gate[at[owner]] >= 0)
        number = gate[at[owner[touching]]]
        steps.append((face[touching], count + number, gates[number], np.full(len(number), FREE)))
    origin, target, cuts, cuts_back = (
        np.concatenate(column) for column in zip(*steps, strict=True)
    )
    origin, target = np.append(origin, target), np.append(target, origin)
    cuts, cuts_back = np.append(cuts, cuts_back), np.append(cuts_back, cuts)
    start, order = grouped(origin, count + len(gates))
    starts, origins, targets = (a.astype(np.uint32) for a in (start, origin[order], target[order]))
    first, last = int(right[strand[-1]]), int(left[strand[-1]])
    return Dual(starts, origins, targets, cuts[order], cuts_back[order], first, last)


@compiled
def coded(moves: Ints, cuts: Ints) -> Ints:
    """A path as a coded plan. A move is twice a step, plus 1 if it removes the step's arc."""
    plan, count = np.empty(len(moves), np.int64), 0
    for move in moves:
        if cuts[move >> 1] != FREE:
            plan[count] = 2 * cuts[move >> 1] + (move & 1)
            count += 1
    return plan[:count]
