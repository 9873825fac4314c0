"""The dual of a graph that stays planar when its source is joined to its sink."""

from typing import NamedTuple

import numpy as np

from frontier.arrays import Floats, Ints
from frontier.cuts.compiled import compiled
from frontier.cuts.graph import SINK, SOURCE, CutGraph, grouped
from frontier.cuts.planar import embedding

FREE = -1


class Dual(NamedTuple):
    """Steps between faces. A simple path from face `first` to face `last` is a cut.

    The steps out of face f are ``start[f]:start[f + 1]``. Step s goes from ``origin[s]`` to
    ``target[s]`` and cuts the arc ``cuts[s]``, or is `FREE` if that arc enters the source side.
    ``cuts_back[s]`` says the same of the step's reverse.
    """

    start: Ints
    origin: Ints
    target: Ints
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
    return Dual(start, origin[order], target[order], cuts, cuts_back, first, last)


def shortest_cut(dual: Dual, capacity: Floats) -> tuple[Floats, Ints, Ints]:
    """Each face's distance to the last face, the faces by rising distance, and a minimum cut."""
    return _dijkstra(*dual[:3], dual.cuts_back, capacity, dual.last, dual.first)


@compiled
def _dijkstra(
    start: Ints, origin: Ints, target: Ints, cuts: Ints, capacity: Floats, root: int, goal: int
) -> tuple[Floats, Ints, Ints]:
    count = len(start) - 1
    distance, via, order = np.full(count, np.inf), np.full(count, -1), np.full(count, root)
    keys, heap = np.empty(len(target) + 2), np.empty(len(target) + 2, dtype=np.int64)
    distance[root], size, done, queued = 0.0, 0, 0, 1
    while True:
        # Faces reached by a free step are final at once, and skip the heap.
        while done < queued:
            face = order[done]
            done += 1
            here = distance[face]
            for step in range(start[face], start[face + 1]):
                other, arc = target[step], cuts[step]
                there = here if arc == FREE else here + capacity[arc]
                if there >= distance[other]:
                    continue
                distance[other], via[other] = there, step
                if there == here:
                    order[queued] = other
                    queued += 1
                    continue
                size += 1
                slot = size
                while slot > 1 and keys[slot >> 1] > there:
                    keys[slot], heap[slot] = keys[slot >> 1], heap[slot >> 1]
                    slot >>= 1
                keys[slot], heap[slot] = there, other
        if not size:
            break
        if keys[1] == distance[heap[1]]:
            order[queued] = heap[1]
            queued += 1
        key, face, slot = keys[size], heap[size], 1
        size -= 1
        while 2 * slot <= size:
            child = 2 * slot + (keys[2 * slot + 1] < keys[2 * slot])
            if keys[child] >= key:
                break
            keys[slot], heap[slot], slot = keys[child], heap[child], child
        keys[slot], heap[slot] = key, face
    length, face = 0, goal
    while via[face] >= 0:
        if cuts[via[face]] != FREE:
            heap[length] = cuts[via[face]]
            length += 1
        face = origin[via[face]]
    return distance, order[:queued], heap[:length].copy()
