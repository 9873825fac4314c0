"""The dynamic programme over faces: one vector of labels a face, one label an amount spent."""

import numpy as np
from numpy import uint64 as index  # Unsigned indices cannot wrap, which lets loops vectorise.
from numpy.typing import NDArray

from frontier.arrays import Floats, Ints
from frontier.cuts.compiled import compiled
from frontier.cuts.graph import Cut
from frontier.cuts.planar.dual import FREE, Dual
from frontier.cuts.solver import Answers, Relaxation

Steps = NDArray[np.int32]

FIRST_LABELS = 250_000
MOST_LABELS = 20_000_000  # 240 MB
# A face's label for amount k is at _ROW + k, for k from _LOW to below _HIGH. Those from _NEW_LOW
# to below _NEW_HIGH have changed since they were last passed on.
_ROW, _LOW, _HIGH, _NEW_LOW, _NEW_HIGH = range(5)


class Labels:
    """The least weight with which each face is reached, for each exact amount spent.

    Labels that the relaxation shows to lead to no plan within `room` are never made, so most
    faces get none. The memory is reused from one subproblem to the next.
    """

    def __init__(self, dual: Dual) -> None:
        self._dual = dual
        self._grow(FIRST_LABELS)

    def _grow(self, count: int) -> None:
        self._weights, self._steps = np.empty(count), np.empty(count, dtype=np.int32)

    def fill(self, answers: Answers, relaxation: Relaxation, top: int, room: float) -> bool:
        """Label the faces for amounts up to `top`. False if that would take too much memory."""
        dual, (price, (_, _, distance, order)) = self._dual, relaxation
        assert order is not None
        self._cost, self._width = answers.cost, top + 1
        fees = price * np.arange(top + 1, dtype=np.float64)
        while True:
            self._faces = np.full((len(distance), 5), -1)
            if _fill(
                dual.start, dual.target, dual.cuts, dual.first, answers.weight, answers.cost,
                fees, room - distance, order, self._faces, self._weights, self._steps,
            ):  # fmt: skip
                return True
            if len(self._weights) >= MOST_LABELS:
                return False
            self._grow(min(4 * len(self._weights), MOST_LABELS))

    def least(self, faces: Ints) -> Floats:
        """For each of `faces`, the least weight at each amount spent or less."""
        return _least(faces, self._faces, self._weights, self._width)

    def reached(self) -> Ints:
        """The faces that have labels."""
        return np.flatnonzero(self._faces[:, _HIGH] > 0)

    def cut(self, spent: int) -> Cut:
        """The plan behind the last face's label for exactly `spent`."""
        dual = self._dual
        return Cut(
            *_walk_back(
                dual.origin, dual.cuts, dual.last, self._cost, spent, self._faces, self._steps
            )
        )


@compiled
def _fill(
    start: Ints, target: Ints, cuts: Ints, first: int, weight: Floats, cost: Floats, fees: Floats,
    rooms: Floats, order: Ints, faces: Ints, labels: Floats, steps: Steps,
) -> bool:  # fmt: skip
    width = len(fees)
    faces[first, _ROW], faces[first, _LOW], faces[first, _HIGH] = 0, 0, 1
    faces[first, _NEW_LOW], faces[first, _NEW_HIGH] = 0, 1
    labels[0], steps[0], used = 0.0, -1, 1
    waiting = np.zeros(len(rooms), dtype=np.bool_)
    waiting[first], again = True, True
    while again:
        again = False
        # Good paths run towards the last face, so taking the farthest first needs few passes.
        for position in range(len(order) - 1, -1, -1):
            face = order[position]
            if not waiting[face]:
                continue
            waiting[face], again = False, True
            row, low, high = faces[face, _ROW], faces[face, _NEW_LOW], faces[face, _NEW_HIGH]
            while labels[row + low] == np.inf:
                low += 1
            while labels[row + high - 1] == np.inf:
                high -= 1
            lightest = np.inf
            for spent in range(low, high):
                lightest = min(lightest, labels[row + spent] + fees[spent])
            for move in range(2 * start[face], 2 * start[face + 1]):  # Odd moves remove the arc.
                other, arc = target[move >> 1], cuts[move >> 1]
                added, shift = 0.0, 0
                if move & 1:
                    if arc == FREE or weight[arc] == 0 or cost[arc] >= width - low:
                        continue
                    shift = int(cost[arc])
                elif arc != FREE:
                    added = weight[arc]
                if lightest + added + fees[shift] > rooms[other] or other == face:
                    continue
                begin, end = low + shift, min(high + shift, width)
                if begin < faces[other, _LOW] or end > faces[other, _HIGH]:
                    used = _widen(faces, other, begin, end, width, labels, steps, used)
                    if used < 0:
                        return False
                into = faces[other, _ROW]
                if relax(
                    labels, steps, fees, row + low, into + begin, begin, end - begin,
                    added, rooms[other], move,
                ):  # fmt: skip
                    if waiting[other]:
                        begin = min(begin, faces[other, _NEW_LOW])
                        end = max(end, faces[other, _NEW_HIGH])
                    faces[other, _NEW_LOW], faces[other, _NEW_HIGH] = begin, end
                    waiting[other] = True
    return True


@compiled
def _widen(
    faces: Ints,
    face: int,
    begin: int,
    end: int,
    width: int,
    labels: Floats,
    steps: Steps,
    used: int,
) -> int:
    """Move a face's labels to a wider stretch of memory. Returns what is then used, or -1."""
    row, low, high = faces[face, _ROW], faces[face, _LOW], faces[face, _HIGH]
    if high > 0:
        begin, end = min(begin, low), max(end, high)
    margin = 4 + (end - begin) // 3  # Room to grow keeps moves rare.
    begin, end = max(begin - margin, 0), min(end + margin, width)
    if used + end - begin > len(labels):
        return -1
    for k in range(end - begin):
        labels[index(used + k)] = np.inf
    for k in range(low, high):
        labels[index(used + k - begin)] = labels[index(row + k)]
        steps[index(used + k - begin)] = steps[index(row + k)]
    faces[face, _ROW], faces[face, _LOW], faces[face, _HIGH] = used - begin, begin, end
    return used + end - begin


@compiled
def relax(
    labels: Floats, steps: Steps, fees: Floats, source: int, into: int, spent: int, count: int,
    added: float, room: float, move: int,
) -> int:  # fmt: skip
    """Pass `count` labels along one move, and count those improved. This is the vector loop."""
    improved = 0
    for k in range(count):
        slot = index(into + k)
        offer, old, step = labels[index(source + k)] + added, labels[slot], steps[slot]
        better = (offer < old) & (offer + fees[index(spent + k)] <= room)
        labels[slot] = offer if better else old
        steps[slot] = np.int32(move) if better else step
        improved += better
    return improved


@compiled
def _least(wanted: Ints, faces: Ints, labels: Floats, width: int) -> Floats:
    table = np.full((len(wanted), width), np.inf)
    for row, face in enumerate(wanted):
        if faces[face, _HIGH] > 0:
            least = np.inf
            for spent in range(faces[face, _LOW], width):
                if spent < faces[face, _HIGH]:
                    least = min(least, labels[faces[face, _ROW] + spent])
                table[row, spent] = least
    return table


@compiled
def _walk_back(
    origin: Ints, cuts: Ints, face: int, cost: Floats, spent: int, faces: Ints, steps: Steps
) -> tuple[Ints, Ints]:
    # Labels change only when they strictly improve, so the steps hold no cycle. A walk can still
    # visit a face twice with different amounts spent; dropping that loop leaves a simple path.
    moves, seen_at = np.empty(len(faces), dtype=np.int64), np.full(len(faces), -1)
    length, seen_at[face] = 0, 0
    while steps[faces[face, _ROW] + spent] >= 0:
        move = steps[faces[face, _ROW] + spent]
        if move & 1:
            spent -= int(cost[cuts[move >> 1]])
        face = origin[move >> 1]
        if seen_at[face] < 0:
            moves[length] = move
            length += 1
            seen_at[face] = length
        while length > seen_at[face]:
            length -= 1
            seen_at[origin[moves[length] >> 1]] = -1
    return split_moves(moves[:length], cuts)


@compiled
def split_moves(moves: Ints, cuts: Ints) -> tuple[Ints, Ints]:
    """The arcs that a path's moves remove, and those that they keep."""
    arcs = np.empty(len(moves), dtype=np.int64)
    hit, kept = 0, len(moves)
    for move in moves:
        if move & 1:
            arcs[hit] = cuts[move >> 1]
            hit += 1
        elif cuts[move >> 1] != FREE:
            kept -= 1
            arcs[kept] = cuts[move >> 1]
    return arcs[:hit], arcs[kept:]
