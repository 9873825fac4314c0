"""The dynamic programme over faces for costs of any kind: one list of labels a face."""

from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import inner
from frontier.engine.mincut.label_lists import (
    COST,
    EMPTY,
    LEAF,
    PRICED,
    WEIGHT,
    Pool,
    codes_of,
    merge,
    write,
)
from frontier.engine.mincut.planar.dual import FREE, Dual, coded
from frontier.engine.mincut.planar.paths import MAJOR, MINOR, PRICE, SHARE, Trees
from frontier.engine.mincut.planar.queues import mark, take
from frontier.model.arrays import Floats, Ints, ShortInts, signed


class Lists(NamedTuple):
    """The undominated ways to reach face f are the labels ``spans[f, 0]:spans[f, 1]`` of `pool`.

    A leaf's code is a move: twice its step, plus 1 if it removes the arc.
    """

    spans: ShortInts
    pool: Pool

    @classmethod
    def empty(cls, dual: Dual, size: int) -> "Lists":
        """Room for labels in about `size` bytes."""
        return cls(np.empty((len(dual.start) - 1, 2), np.int32), Pool.empty(size // 32 + 1))

    def reached(self) -> Ints:
        """The faces that have labels."""
        return np.flatnonzero(self.spans[:, 1])


@inner
def fill(
    labels: Lists, dual: Dual, trees: Trees, mixture: Floats, kept: Floats, hit: Floats,
    cost: Floats, top: float, room: float,
) -> bool:  # fmt: skip
    """As `labels.fill` says."""
    start, target, cuts, spans = dual.start, dual.target, dual.cuts, labels.spans
    amounts, origin = labels.pool
    major, share, price = int(mixture[MAJOR]), mixture[SHARE], mixture[PRICE]
    near, far = trees.distance[major], trees.distance[int(mixture[MINOR])]
    order, rank = trees.order[major], trees.rank[major]
    waiting = np.empty((len(order) + 63) // 64, np.uint64)
    for face in range(len(spans)):
        spans[face, 0] = spans[face, 1] = waiting[face >> 6] = 0
    if near[dual.first] == np.inf:
        return True
    spans[dual.first, 1], used = EMPTY + 1, EMPTY + 1
    position = signed(rank[dual.first])
    mark(waiting, position)
    turns = 8 * len(order)  # The faces take their turns as they do for the vectors.
    while True:
        position = take(waiting, position)
        if position < 0:
            return True
        face = order[position]
        first, last, lightest = signed(spans[face, 0]), signed(spans[face, 1]), np.inf
        for label in range(first, last):
            lightest = min(lightest, amounts[label, PRICED])
        for step in range(start[face], start[face + 1]):
            other, arc = target[step], cuts[step]
            left = room - (1 - share) * near[other] - share * far[other]
            if not lightest <= left or other == face:  # NaN stands for an unreached face.
                continue
            for removes in range(1 + (arc != FREE and hit[arc] < kept[arc] and cost[arc] <= top)):
                spent = cost[arc] if removes else 0.0
                weight = hit[arc] if removes else 0.0 if arc == FREE else kept[arc]
                priced = weight + price * spent
                if lightest + priced > left:
                    continue
                old, old_end = signed(spans[other, 0]), signed(spans[other, 1])
                if used + 1 + old_end - old + last - first > len(amounts):
                    return False
                write(
                    amounts, origin, used, spent, weight, priced, LEAF, 2 * signed(step) + removes
                )
                end, improved = merge(
                    amounts, origin, used + 1, old, old_end, first, last, used, top, left
                )
                if improved:
                    spans[other, 0], spans[other, 1], used = used + 1, end, end
                    place = signed(rank[other])
                    mark(waiting, place)
                    if place > position and turns:
                        position, turns = place, turns - 1


@inner
def front(labels: Lists, face: int, top: float) -> Floats:
    """As `labels.front` says."""
    first = labels.spans[face, 0]
    table = np.empty((labels.spans[face, 1] - first, 2))
    for row in range(len(table)):
        table[row, COST] = labels.pool.amounts[first + row, COST]
        table[row, WEIGHT] = labels.pool.amounts[first + row, WEIGHT]
    return table


@inner
def walk_back(labels: Lists, dual: Dual, cost: Floats, row: int) -> Ints:
    """As `labels.walk_back` says. A walk that came back to a face would be dominated there."""
    return coded(codes_of(labels.pool.origin, labels.spans[dual.last, 0] + row), dual.cuts)
