"""The dual of a graph that stays planar when its source is joined to its sink."""

from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled
from frontier.engine.mincut.graph import SINK, SOURCE, CutGraph, grouped
from frontier.engine.mincut.planar import embedding
from frontier.model.arrays import Indices, Ints

FREE = -1


class Dual(NamedTuple):
    """Steps between faces. A simple path from face `first` to face `last` is a cut.

    The steps out of face f are ``start[f]:start[f + 1]``. Step s goes from ``origin[s]`` to
    ``target[s]`` and cuts the arc ``cuts[s]``, or is `FREE` if that arc enters the source side.
    ``cuts_back[s]`` says the same of the step's reverse.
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
    tail, head = np.append(graph.tail, SOURCE), np.append(graph.head, SINK)
    edges, edge = np.unique(
        np.minimum(tail, head) * graph.size + np.maximum(tail, head), return_inverse=True
    )
    sides = embedding.faces(graph.size, edges // graph.size, edges % graph.size)
    if sides is None:
        return None
    # Arcs between the same two nodes lie side by side, with a new face between each two.
    start, order = grouped(edge, len(edges))
    inner = np.ones(len(tail), dtype=bool)
    inner[start[1:] - 1] = False
    old_faces = len(edges) - graph.size + 2
    between = old_faces + np.cumsum(inner) - 1
    left, right = np.empty((2, len(tail)), dtype=np.int64)
    right[order] = np.where(inner, between, sides[1][edge[order]])
    left[order] = np.where(np.roll(inner, 1), np.roll(between, 1), sides[0][edge[order]])
    left, right = np.where(tail < head, left, right), np.where(tail < head, right, left)
    first, last, count = int(right[-1]), int(left[-1]), old_faces + int(inner.sum())

    origin, target = np.append(left[:-1], right[:-1]), np.append(right[:-1], left[:-1])
    arcs, free = np.arange(len(tail) - 1), np.full(len(tail) - 1, FREE)
    start, order = grouped(origin, count)
    cuts, cuts_back = np.append(arcs, free)[order], np.append(free, arcs)[order]
    starts, origins, targets = (a.astype(np.uint32) for a in (start, origin[order], target[order]))
    return Dual(starts, origins, targets, cuts, cuts_back, first, last)


@compiled
def coded(moves: Ints, cuts: Ints) -> Ints:
    """A path as a coded plan: twice each arc that it cuts, plus 1 if it removes the arc.

    A move is twice a step, plus 1 likewise.
    """
    plan, count = np.empty(len(moves), np.int64), 0
    for move in moves:
        if cuts[move >> 1] != FREE:
            plan[count] = 2 * cuts[move >> 1] + (move & 1)
            count += 1
    return plan[:count].copy()


@compiled
def decoded(plan: Ints) -> tuple[Ints, Ints]:
    """The arcs that a coded plan removes, and those that it keeps."""
    arcs, hit, kept = np.empty(len(plan), np.int64), 0, len(plan)
    for code in plan:
        if code & 1:
            arcs[hit] = code >> 1
            hit += 1
        else:
            kept -= 1
            arcs[kept] = code >> 1
    return arcs[:hit], arcs[kept:]
