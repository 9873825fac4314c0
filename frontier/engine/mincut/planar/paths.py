"""Shortest paths through the faces, kept so that later subproblems can share their bounds.

A path's length is concave in the slope and the price. So a mixture of the distances found at two
slopes is a lower bound on the distances at the same mixture of their slopes and prices.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index

from frontier.engine.compiled import compiled, inlined, inner
from frontier.engine.mincut.planar.dual import FREE, Dual
from frontier.engine.mincut.planar.queues import pop, push
from frontier.model.arrays import Floats, Indices, Ints

# The columns of a mixture: SHARE of the tree MINOR and the rest of the tree MAJOR. It bounds the
# minimum cut at PRICE by VALUE.
PRICE, VALUE, SHARE, MAJOR, MINOR = range(5)
_FAINT = 1e-8


class Trees(NamedTuple):
    """The latest shortest-path trees, under capacities ``min(mean + slope·variance, price·cost)``.

    Tree t has each face's `distance` to the last face, the faces in rising `order` of that, each
    face's `rank` in the order, and the minimum cut ``cut[t, :length[t]]``.
    """

    grown: Ints
    slope: Floats
    price: Floats
    distance: Floats
    order: Indices
    rank: Indices
    cut: Ints
    length: Ints

    @classmethod
    def empty(cls, dual: Dual, count: int) -> "Trees":
        """Room for `count` trees. Memory that no tree has used is never touched."""
        shape = (count, len(dual.start) - 1)
        return cls(
            np.zeros(1, np.int64), np.empty(count), np.empty(count), np.empty(shape),
            np.empty(shape, np.uint32), np.empty(shape, np.uint32), np.empty(shape, np.int64),
            np.empty(count, np.int64),
        )  # fmt: skip

    def retire(self) -> None:
        """Keep the trees out of all mixtures, as new weights require. Their cuts stay."""
        self.slope[:] = np.nan


@compiled
def mixtures(trees: Trees, first: int, slope: float, limits: Floats) -> Floats:
    """For each limit, the mixture of trees that proves most at `slope`. VALUE is -inf if none."""
    count, best = min(trees.grown[0], len(trees.slope)), np.zeros((len(limits), 5))
    for row in range(len(limits)):
        best[row, VALUE] = -np.inf
    for low in range(count):
        for high in range(count):
            below, above = slope - trees.slope[low], trees.slope[high] - slope
            if not (below > 0 and above > 0 if high != low else below >= 0):
                continue
            if below > 0 and (_faint(trees, low, first) or _faint(trees, high, first)):
                continue
            major, minor = (low, high) if below < above else (high, low)
            share = min(below, above) / (below + above) if high != low else 0.0
            price = (1 - share) * trees.price[major] + share * trees.price[minor]
            value = (1 - share) * trees.distance[major, first]
            value += share * trees.distance[minor, first] if share else 0.0
            for row, limit in enumerate(limits):
                if value - price * limit > best[row, VALUE] - best[row, PRICE] * limit:
                    best[row, PRICE], best[row, VALUE], best[row, SHARE] = price, value, share
                    best[row, MAJOR], best[row, MINOR] = major, minor
    return best


@inlined
def _faint(trees: Trees, tree: int, first: int) -> bool:
    """Whether a tree's price is too low for its bound to tell a plan from a cheaper, equal one.

    Such a tree serves only its own slope, where its cut is the cheapest of those.
    """
    return trees.price[tree] < _FAINT * trees.distance[tree, first]


@compiled
def grow(dual: Dual, trees: Trees, capacity: Floats, slope: float, price: float) -> Ints:
    """Replace the oldest tree, by Dijkstra's method, and return the new minimum cut.

    `capacity` ends with an extra 0, which is what a free step's arc number picks.
    """
    tree = trees.grown[0] % len(trees.slope)
    trees.grown[0] += 1
    trees.slope[tree], trees.price[tree] = slope, price
    distance, order, rank = trees.distance[tree], trees.order[tree], trees.rank[tree]
    start, target, cuts = dual.start, dual.target, dual.cuts_back
    via = np.empty(len(distance), np.uint32)
    keys, heap = np.empty(len(target) + 4), np.empty(len(target) + 4, np.uint32)
    distance[:] = keys[:3] = np.inf
    distance[dual.last], order[0] = 0.0, dual.last
    size, done, queued = 0, 0, 1
    while True:
        while done < queued:
            face = order[index(done)]
            rank[face], here = done, distance[face]
            done += 1
            for step in range(index(start[face]), index(start[face + 1])):
                other, there = target[step], here + capacity[cuts[step]]
                if there >= distance[other]:
                    continue
                distance[other], via[other] = there, step
                if there == here:  # A face reached for nothing is final, and skips the heap.
                    order[index(queued)] = other
                    queued += 1
                else:
                    push(keys, heap, size, there, other)
                    size += 1
        if not size:
            break
        if keys[0] == distance[heap[0]]:
            order[index(queued)] = heap[0]
            queued += 1
        size -= 1
        pop(keys, heap, size)
    cut, length, face = trees.cut[tree], 0, np.uint32(dual.first)
    while face != dual.last and distance[face] < np.inf:
        if cuts[via[face]] != FREE:
            cut[length] = cuts[via[face]]
            length += 1
        face = dual.origin[via[face]]
    trees.length[tree] = length
    return cut[:length]


@inner
def recent_cuts(trees: Trees, most: int) -> tuple[Ints, Ints]:
    """The arcs of the latest trees' cuts, one cut after another, and where each cut ends."""
    ends, count = np.empty(min(trees.grown[0], len(trees.length), most), np.int64), 0
    for age in range(len(ends)):
        count += trees.length[(trees.grown[0] - 1 - age) % len(trees.length)]
        ends[age] = count
    arcs = np.empty(count, np.int64)
    for age in range(len(ends)):
        tree = (trees.grown[0] - 1 - age) % len(trees.length)
        for position in range(trees.length[tree]):
            arcs[ends[age] - 1 - position] = trees.cut[tree, position]
    return arcs, ends
