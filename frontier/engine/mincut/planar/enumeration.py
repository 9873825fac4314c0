"""Every planar cut that several linear bounds together fail to rule out, one by one."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled
from frontier.engine.mincut.graph import Cut
from frontier.engine.mincut.planar.dual import FREE, coded, decoded
from frontier.engine.mincut.planar.labels import least
from frontier.engine.mincut.planar.solver import PlanarSolver
from frontier.model.arrays import Bools, Floats, Indices, Ints

_MOST_CELLS = 20_000_000
_MOVES_AT_A_TIME = 300_000


class Tables(NamedTuple):
    """``least[row[f], r, j]`` bounds plane j on the rest of a cut, from face f with r to spend."""

    row: Ints
    least: Floats


def tables(
    solver: PlanarSolver, planes: Floats, offsets: Floats, limit: float, cutoff: float
) -> Tables | None:
    """Tables for as many of the planes (all >= 0) as memory allows; None if not even for one."""
    faces: Ints | None = None
    columns: list[Floats] = []
    for plane, offset in zip(planes, offsets, strict=True):
        labels = solver.labels_within(plane, limit, max(cutoff - offset, 1e-9 * cutoff))
        if labels is None:
            break
        if faces is None:
            faces = labels.reached()
        elif not (shared := np.isin(faces, labels.reached())).all():
            faces, columns = faces[shared], [column[shared] for column in columns]
        if len(faces) * (limit + 1) * (len(columns) + 1) > _MOST_CELLS:
            break
        columns.append(least(labels, faces, int(limit)))
    if faces is None or not columns:
        return None
    row = np.full(len(solver.dual.start) - 1, -1)
    row[faces] = np.arange(len(faces))
    return Tables(row, np.stack(columns, axis=2))


def cuts_below(
    solver: PlanarSolver, bounds: Tables, planes: Floats, offsets: Floats, cutoff: Floats
) -> Iterator[Cut | None]:
    """Yield each cut with every ``offsets + planes @ kept`` below ``cutoff[0]``.

    The caller may lower ``cutoff[0]`` meanwhile. None comes now and then, to let the caller stop.
    """
    dual = solver.dual.reversed()  # The labels lead to the solver's first face.
    count, width, depth = len(bounds.row), bounds.least.shape[2], len(bounds.least) + 1
    weight = np.ascontiguousarray(planes[:width].T)
    sums = np.empty((depth + 1, width))
    sums[0] = offsets[:width]
    moves, left = np.zeros((2, depth + 1), dtype=np.int64)
    moves[0], left[0] = 2 * int(dual.start[dual.first]) - 1, bounds.least.shape[1] - 1
    visited = np.arange(count) == dual.first
    level = 0
    while level >= 0:
        level, complete = _advance(
            dual.start, dual.target, dual.cuts, dual.first, dual.last, weight, solver.graph.cost,
            *bounds, cutoff[0], sums, moves, left, visited, level,
        )  # fmt: skip
        yield Cut(*decoded(coded(moves[: level + 1], dual.cuts))) if complete else None


@compiled
def _advance(
    start: Indices, target: Indices, cuts: Ints, first: int, last: int, weight: Floats,
    cost: Floats, row: Ints, rests: Floats, cutoff: float, sums: Floats, moves: Ints, left: Ints,
    visited: Bools, level: int,
) -> tuple[int, bool]:  # fmt: skip
    """Go on with the depth-first search until it completes a path, pauses, or ends at level -1."""
    for _ in range(_MOVES_AT_A_TIME):
        face = np.int64(target[moves[level - 1] >> 1]) if level else first
        moves[level] += 1
        move = moves[level]
        if move == 2 * start[face + 1]:
            visited[face] = False
            level -= 1
            if level < 0:
                break
            continue
        other, arc, rest = target[move >> 1], cuts[move >> 1], left[level]
        if visited[other] or row[other] < 0:
            continue
        if move & 1:
            if arc == FREE or cost[arc] > rest:
                continue
            rest -= int(cost[arc])
        keeps, promising = arc != FREE and not move & 1, True
        for plane in range(sums.shape[1]):
            total = sums[level, plane] + (weight[arc, plane] if keeps else 0.0)
            if total + rests[row[other], rest, plane] >= cutoff:
                promising = False
                break
            sums[level + 1, plane] = total
        if promising:
            if other == last:
                return level, True
            level += 1
            moves[level], left[level], visited[other] = 2 * start[other] - 1, rest, True
    return level, False
