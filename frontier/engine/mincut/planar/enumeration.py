"""Every planar cut that several linear bounds together fail to rule out.

A *plane* is a set of weights and an offset that together never exceed a plan's true value. Each
plane's labels bound what the rest of a cut must weigh, so a partial cut is dropped as soon as any
one plane puts it at the cutoff. Whole cuts are then measured by their true ``mean + Ω·sd``.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled, inlined
from frontier.engine.mincut.graph import Cut
from frontier.engine.mincut.planar.dual import FREE
from frontier.engine.mincut.planar.labels import fill, least
from frontier.engine.mincut.planar.paths import PRICE, mixtures
from frontier.engine.mincut.planar.solver import PlanarSolver
from frontier.engine.mincut.planar.subproblem import BOUND, Workspace
from frontier.engine.mincut.solver import Answers, Weights, room_for
from frontier.model.arrays import Bools, Floats, Indices, Ints

_MOST_CELLS = 20_000_000
_MOST_AMOUNTS = 128
_MOVES_AT_A_TIME = 300_000
_MEMORY = 8  # How many earlier partial cuts each face remembers.
# The columns of the search's stack. A level's faces are ``trail[_FIRST:_LAST]``. It is trying the
# move `_MOVE` out of ``trail[_PLACE]``.
_FIRST, _LAST, _PLACE, _MOVE = range(4)


class Tables(NamedTuple):
    """``least[row[f], k, j]`` bounds plane j on the rest of a cut from face f.

    That holds with up to ``k * step`` left to spend. No good cut passes a face whose `row` is -1.
    """

    row: Ints
    least: Floats
    step: float


def tables(
    solver: PlanarSolver, planes: Weights, offsets: Floats, limit: float, cutoff: float
) -> Tables | None:
    """Tables for as many of the planes (all >= 0) as memory allows; None if not even for one."""
    fine = solver.graph.whole_costs and limit <= _MOST_AMOUNTS
    step = 1.0 if fine or not limit else limit / _MOST_AMOUNTS
    amounts = np.arange(int(limit / step) + 2) * step
    alive = np.ones(len(solver.dual.start) - 1, dtype=bool)
    faces = np.flatnonzero(alive)
    columns: list[tuple[Ints, Floats]] = []
    for kept, hit, offset in zip(*planes, offsets, strict=True):
        solver.weigh(Weights(kept, hit))
        answers = Answers(
            np.array([limit]), np.array([most := max(cutoff - offset, 1e-9 * cutoff)])
        )
        solver.advance(answers, 0, BOUND)
        while not (fitted := _label(solver.space, alive, limit, most)) and solver.enlarge():
            pass
        reached = solver.space.labels.reached()
        if not fitted or len(reached) * len(amounts) * (len(columns) + 1) > _MOST_CELLS:
            break
        alive[:] = False
        alive[faces := reached] = True
        columns.append((faces, least(solver.space.labels, faces, np.minimum(amounts, limit))))
    if not columns:
        return None
    row = np.full(len(alive), -1)
    row[faces] = np.arange(len(faces))
    return Tables(row, np.stack([table[alive[own]] for own, table in columns], axis=2), step)


@compiled
def _label(space: Workspace, alive: Bools, limit: float, cutoff: float) -> bool:
    """Label every plan within `limit` and `cutoff` that passes only faces which are `alive`."""
    limits, trees = np.empty(1), space.trees
    limits[0] = limit
    mixture = mixtures(trees, space.dual.first, 0.0, limits)[0]
    for tree in range(min(trees.grown[0], len(trees.slope))):
        for face in range(len(alive) if trees.slope[tree] == 0 else 0):
            if not alive[face]:
                trees.distance[tree, face] = np.inf
    room, kept, hit = room_for(cutoff, mixture[PRICE], limit), space.mean[0], space.mean[1]
    return fill(space.labels, space.dual, trees, mixture, kept, hit, space.cost, limit, room)


def cuts_below(
    solver: PlanarSolver, bounds: Tables, planes: Weights, offsets: Floats, moments: Floats,
    omega: float, limit: float, cutoff: Floats, patience: int,
) -> Iterator[tuple[Cut | None, bool]]:  # fmt: skip
    """Yield (cut, True) for each cut within `limit` whose true value is below ``cutoff[0]``.

    `moments`, of shape (2·arcs, 2 + factors), has the mean, own variance and loadings that each
    code of a coded plan adds. The caller may lower ``cutoff[0]`` meanwhile. After each `patience`
    moves comes (cut, False), with the latest cut that passed the planes in vain, or None.
    """
    dual = solver.dual.reversed()  # The labels lead to the solver's first face.
    width, depth = bounds.least.shape[2], len(bounds.least) + 2
    weight = np.stack([each[:width].T for each in planes], axis=1).reshape(-1, width).copy()
    sums, left = np.empty((depth, width)), np.empty(depth)
    sums[0], left[0] = offsets[:width], limit
    stack, trail = np.zeros((depth, 4), np.int64), np.empty(depth, np.int64)
    stack[0, _MOVE], trail[0] = -1, dual.first
    met, totals = np.empty(depth, np.int64), np.zeros((depth, moments.shape[1]))
    seen, arrivals = np.empty((depth, _MEMORY, moments.shape[1] + 1)), np.zeros(depth, np.int64)
    level, visited = 0 if bounds.row[dual.first] >= 0 else -1, bounds.row < 0
    moves, sample = patience, None
    while level >= 0:
        level, made, length, better = _advance(
            dual.start, dual.target, dual.cuts, dual.last, weight, solver.cost, *bounds, moments,
            omega, cutoff[0], sums, left, stack, trail, visited, level, met, totals, seen,
            arrivals, min(moves, _MOVES_AT_A_TIME),
        )  # fmt: skip
        moves -= made
        cut = Cut.decoded(met[:length]) if length >= 0 else None
        if better:
            yield cut, True
        elif moves > 0:
            sample = cut or sample
            yield None, True
        else:
            yield cut or sample, False
            moves, sample = patience, None


@compiled
def _advance(
    start: Indices, target: Indices, cuts: Ints, last: int, weight: Floats, cost: Floats, row: Ints,
    rests: Floats, step: float, moments: Floats, omega: float, cutoff: float, sums: Floats,
    left: Floats, stack: Ints, trail: Ints, visited: Bools, level: int, met: Ints, totals: Floats,
    seen: Floats, arrivals: Ints, moves: int,
) -> tuple[int, int, int, bool]:  # fmt: skip
    """Go on with the depth-first search for up to `moves` moves, or until it ends at level -1.

    Returns the level, the moves made, the length of the last whole cut put in `met` or else -1,
    and whether that cut is below the cutoff. Each level adds one arc, and holds every face that
    free steps then reach. A path that came back to one of those would not be a minimal cut.
    Each level has its weight in each plane in `sums`, and its `moments` in `totals`.
    """
    length = -1
    for made in range(moves):
        here = stack[level]
        if here[_MOVE] < 0:
            here[_PLACE], here[_LAST], whole = here[_FIRST], here[_FIRST] + 1, False
            visited[trail[here[_FIRST]]], place = True, here[_FIRST]
            column = int(np.ceil(left[level] / step))
            while place < here[_LAST] and not whole:
                face, place = trail[place], place + 1
                whole = face == last
                for out in range(start[face], start[face + 1]):
                    other = target[out]
                    free = cuts[out] == FREE and not visited[other]
                    if free and _promising(sums, level, rests, row[other], column, cutoff):
                        visited[other], trail[here[_LAST]] = True, other
                        here[_LAST] += 1
            here[_MOVE] = 2 * start[trail[here[_FIRST]]]
            if whole:
                here[_PLACE], length = here[_LAST], level
                for below in range(level):
                    move = stack[below, _MOVE] - 1
                    met[below] = 2 * cuts[move >> 1] + (move & 1)
                if _value(totals[level], omega) < cutoff:
                    return level, made + 1, length, True
        if here[_PLACE] == here[_LAST]:
            for place in range(here[_FIRST], here[_LAST]):
                visited[trail[place]] = False
            level -= 1
            if level < 0:
                break
            continue
        move = here[_MOVE]
        if move == 2 * start[trail[here[_PLACE]] + 1]:
            here[_PLACE] += 1
            if here[_PLACE] < here[_LAST]:
                here[_MOVE] = 2 * start[trail[here[_PLACE]]]
            continue
        here[_MOVE] += 1
        other, arc, removes = target[move >> 1], cuts[move >> 1], move & 1
        if arc == FREE or visited[other] or (removes and cost[arc] > left[level]):
            continue
        left[level + 1] = left[level] - (cost[arc] if removes else 0.0)
        for plane in range(sums.shape[1]):
            sums[level + 1, plane] = sums[level, plane] + weight[2 * arc + removes, plane]
        column = int(np.ceil(left[level + 1] / step))
        if not _promising(sums, level + 1, rests, row[other], column, cutoff):
            continue
        for part in range(totals.shape[1]):
            totals[level + 1, part] = totals[level, part] + moments[2 * arc + removes, part]
        if _is_new(
            totals[level + 1], left[level + 1], omega, seen[row[other]], arrivals[row[other]]
        ):
            arrivals[row[other]] += 1
            level += 1
            stack[level, _FIRST], stack[level, _MOVE], trail[here[_LAST]] = here[_LAST], -1, other
    return level, moves if level >= 0 else 0, length, False


@inlined
def _promising(
    sums: Floats, level: int, rests: Floats, row: int, column: int, cutoff: float
) -> bool:
    for plane in range(sums.shape[1]):
        if not sums[level, plane] + rests[row, column, plane] < cutoff:
            return False
    return True


@inlined
def _is_new(total: Floats, left: float, omega: float, seen: Floats, arrivals: int) -> bool:
    """False if a partial cut `seen` at this face is as good however both go on; else adds this one.

    Attacked arcs often weigh nothing, so that very many paths arrive with the same moments.
    """
    for earlier in range(min(arrivals, _MEMORY)):
        lead = total[0] - seen[earlier, 0]
        if seen[earlier, -1] < left or lead < 0:
            continue
        # By the triangle inequality, the earlier one's sd can end no more than this much higher.
        square = max(seen[earlier, 1] - total[1], 0.0)
        for part in range(2, len(total)):
            square += (seen[earlier, part] - total[part]) * (seen[earlier, part] - total[part])
        same = lead == 0 and square == 0 and seen[earlier, 1] == total[1]
        if same or lead * (1 - 1e-9) > omega * np.sqrt(square):
            return False
    for part in range(len(total)):
        seen[arrivals % _MEMORY, part] = total[part]
    seen[arrivals % _MEMORY, -1] = left
    return True


@inlined
def _value(total: Floats, omega: float) -> float:
    """The ``mean + omega * sd`` of a cut whose moments add up to `total`."""
    variance = total[1]
    for part in range(2, len(total)):
        variance += total[part] * total[part]
    return total[0] + omega * np.sqrt(variance)
