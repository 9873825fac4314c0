"""The dynamic programme over faces for small whole costs: a vector a face, a label an amount."""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index  # Unsigned indices cannot wrap, which lets loops vectorise.

from frontier.engine.compiled import inlined, inner
from frontier.engine.mincut.label_lists import COST, WEIGHT
from frontier.engine.mincut.planar.dual import FREE, Dual, coded
from frontier.engine.mincut.planar.paths import MAJOR, MINOR, PRICE, SHARE, Trees
from frontier.engine.mincut.planar.queues import mark, take
from frontier.model.arrays import Floats, Ints, ShortInts, signed

Small = ShortInts

# A face's label for amount k is at _ROW + k, for k from _LOW to below _HIGH. Those from _NEW_LOW
# to below _NEW_HIGH have changed since they were last passed on.
_ROW, _LOW, _HIGH, _NEW_LOW, _NEW_HIGH = range(5)


class Vectors(NamedTuple):
    """The least weight with which each face is reached, for each exact amount spent.

    `steps` holds the move behind each of `weights`: twice its step, plus 1 if it removes the arc.
    """

    faces: Small
    weights: Floats
    steps: Small

    @classmethod
    def empty(cls, dual: Dual, size: int) -> "Vectors":
        """Room for labels in about `size` bytes."""
        faces, count = np.empty((len(dual.start) - 1, 5), np.int32), size // 12 + 1
        return cls(faces, np.empty(count), np.empty(count, np.int32))

    def reached(self) -> Ints:
        """The faces that have labels."""
        return np.flatnonzero(self.faces[:, _HIGH])


@inner
def fill(
    labels: Vectors, dual: Dual, trees: Trees, mixture: Floats, kept: Floats, hit: Floats,
    cost: Floats, top: float, room: float,
) -> bool:  # fmt: skip
    """As `labels.fill` says."""
    start, target, cuts = dual.start, dual.target, dual.cuts
    faces, weights, steps = labels
    major, share, width = int(mixture[MAJOR]), mixture[SHARE], int(top) + 1
    near, far = trees.distance[major], trees.distance[int(mixture[MINOR])]
    order, rank = trees.order[major], trees.rank[major]
    fees = np.empty(width)
    for spent in range(width):
        fees[spent] = mixture[PRICE] * spent
    waiting = np.empty((len(order) + 63) // 64, np.uint64)
    for face in range(len(faces)):
        faces[face, _LOW] = faces[face, _HIGH] = faces[face, _NEW_HIGH] = waiting[face >> 6] = 0
    if near[dual.first] == np.inf:
        return True
    faces[dual.first, _ROW] = faces[dual.first, _NEW_LOW] = 0
    faces[dual.first, _HIGH] = faces[dual.first, _NEW_HIGH] = 1
    weights[0], steps[0], used = 0.0, -1, 1
    position = int(signed(rank[dual.first]))
    mark(waiting, position)
    # Good paths run towards the last face, so always taking the farthest scans most faces once.
    # At worst that takes exponential time, so after many turns back it goes on in whole passes.
    turns = 8 * len(order)
    while True:
        position = take(waiting, position)
        if position < 0:
            return True
        face = order[index(position)]
        row, low, high = faces[face, _ROW], faces[face, _NEW_LOW], faces[face, _NEW_HIGH]
        faces[face, _NEW_HIGH] = 0
        while weights[index(row + low)] == np.inf:
            low += 1
        while weights[index(row + high - 1)] == np.inf:
            high -= 1
        lightest = np.inf
        for spent in range(low, high):
            lightest = min(lightest, weights[index(row + spent)] + fees[index(spent)])
        for step in range(start[face], start[face + 1]):
            other, arc = target[index(step)], cuts[index(step)]
            left = room - (1 - share) * near[other] - share * far[other]
            if not lightest <= left or other == face:  # NaN stands for an unreached face.
                continue
            for removes in range(2):
                added, shift = 0.0, 0
                if removes:
                    if arc == FREE or hit[arc] >= kept[arc] or cost[arc] >= width - low:
                        continue
                    added, shift = hit[arc], int(cost[arc])
                elif arc != FREE:
                    added = kept[arc]
                if lightest + added + fees[index(shift)] > left:
                    continue
                begin, end = low + shift, min(high + shift, width)
                if begin < faces[other, _LOW] or end > faces[other, _HIGH]:
                    used = _widen(faces, other, begin, end, width, weights, steps, used)
                    if used < 0:
                        return False
                into = faces[other, _ROW]
                if relax(
                    weights, steps, fees, row + low, into + begin, begin, end - begin,
                    added, left, 2 * signed(step) + removes,
                ):  # fmt: skip
                    if faces[other, _NEW_HIGH]:
                        begin = min(begin, faces[other, _NEW_LOW])
                        end = max(end, faces[other, _NEW_HIGH])
                    faces[other, _NEW_LOW], faces[other, _NEW_HIGH] = begin, end
                    place = int(signed(rank[other]))
                    mark(waiting, place)
                    if place > position and turns:
                        position, turns = place, turns - 1


@inlined
def _widen(
    faces: Small, face: int, begin: int, end: int, width: int, weights: Floats, steps: Small,
    used: int,
) -> int:  # fmt: skip
    """Move a face's labels to a wider stretch of memory. Returns what is then used, or -1."""
    row, low, high = faces[face, _ROW], faces[face, _LOW], faces[face, _HIGH]
    if high > 0:
        begin, end = min(begin, low), max(end, high)
    margin = 4 + (end - begin) // 3  # Room to grow keeps moves rare.
    begin, end = max(begin - margin, 0), min(end + margin, width)
    if used + end - begin > len(weights):
        return -1
    for k in range(end - begin):
        weights[index(used + k)] = np.inf
    for k in range(low, high):
        weights[index(used + k - begin)] = weights[index(row + k)]
        steps[index(used + k - begin)] = steps[index(row + k)]
    faces[face, _ROW], faces[face, _LOW], faces[face, _HIGH] = used - begin, begin, end
    return used + end - begin


@inlined
def relax(
    weights: Floats, steps: Small, fees: Floats, source: int, into: int, spent: int, count: int,
    added: float, room: float, move: int,
) -> int:  # fmt: skip
    """Pass `count` labels along one move, and count those improved. This is the vector loop."""
    improved = 0
    for k in range(count):
        slot = index(into + k)
        offer, old, step = weights[index(source + k)] + added, weights[slot], steps[slot]
        better = (offer < old) & (offer + fees[index(spent + k)] <= room)
        weights[slot] = offer if better else old
        steps[slot] = np.int32(move) if better else step
        improved += better
    return improved


@inner
def front(labels: Vectors, face: int, top: float) -> Floats:
    """As `labels.front` says. Row k is for the amount k."""
    table, faces, lightest = np.empty((int(top) + 1, 2)), labels.faces, np.inf
    for spent in range(len(table)):
        if faces[face, _LOW] <= spent < faces[face, _HIGH]:
            lightest = min(lightest, labels.weights[faces[face, _ROW] + spent])
        table[spent, COST], table[spent, WEIGHT] = spent, lightest
    return table


@inner
def walk_back(labels: Vectors, dual: Dual, cost: Floats, spent: int) -> Ints:
    """As `labels.walk_back` says."""
    # Labels change only when they strictly improve, so the steps hold no cycle. A walk can still
    # visit a face twice with different amounts spent; dropping that loop leaves a simple path.
    origin, cuts, faces, steps = dual.origin, dual.cuts, labels.faces, labels.steps
    moves, seen_at = np.empty(len(faces), np.int64), np.empty(len(faces), np.int32)
    for face in range(len(faces)):
        seen_at[face] = 0
    length, face = 0, dual.last
    seen_at[face] = 1
    while steps[faces[face, _ROW] + spent] >= 0:
        move = steps[faces[face, _ROW] + spent]
        if move & 1:
            spent -= int(cost[cuts[move >> 1]])
        face = signed(origin[move >> 1])
        if not seen_at[face]:
            moves[length] = move
            length += 1
            seen_at[face] = length + 1
        while length >= seen_at[face]:
            length -= 1
            seen_at[origin[moves[length] >> 1]] = 0
    return coded(moves[:length], cuts)
