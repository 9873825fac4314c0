"""The left-right planarity test of de Fraysseix and Rosenstiehl, compiled.

NetworkX has the same test, but takes longer over a large grid than the whole sweep does, and the
compiled libraries that return an embedding ship no wheels. Euler's formula checks each embedding.
"""

import numpy as np

from frontier.engine.compiled import compiled, inlined
from frontier.engine.mincut.reach import grouped
from frontier.model.arrays import Ints

# A conflict pair holds two intervals of back edges, each known by its lowest and highest edge.
_LEFT, _RIGHT = 0, 2
_LOW, _HIGH = 0, 1
_NONE = -1


def faces(size: int, first: Ints, second: Ints) -> tuple[Ints, Ints] | None:
    """The faces to either side of each edge of a connected, simple graph; None if not planar.

    The sides are those seen going from `first` to `second`. Faces are numbered from 0.
    """
    count = len(first)
    if size > 2 and count > 3 * size - 6:
        return None
    start, order = grouped(np.concatenate([first, second]), size)
    tail, parent, height, low, depth = _orient(start, order % count, first + second)
    head = first + second - tail
    side = _sides(*_ranked(tail, size, depth), tail, head, parent, height, low)
    if not len(side):
        return None
    face = _trace(*_ranked(tail, size, depth * side), tail, head, parent, side)
    if size - count + face.max() + 1 != 2:
        raise RuntimeError("The planar embedding breaks Euler's formula.")
    along = 2 * np.arange(count) + (tail != first)
    return face[along], face[along ^ 1]


def _ranked(tail: Ints, size: int, rank: Ints) -> tuple[Ints, Ints]:
    """The edges grouped by their tail, and within a group by rising rank."""
    rank = rank - rank.min()
    by_rank = grouped(rank, int(rank.max()) + 1)[1]
    start, order = grouped(tail[by_rank], size)
    return start, by_rank[order]


@compiled
def _orient(start: Ints, edges: Ints, both_ends: Ints) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    """Direct the edges by depth-first search, and find how far up each one's subtree returns."""
    count, size = len(both_ends), len(start) - 1
    tail, parent, height = np.full(count, _NONE), np.full(size, _NONE), np.full(size, _NONE)
    low, next_low, depth = np.full(count, 0), np.full(count, 0), np.full(count, 0)
    cursor, node = start.copy(), 0
    height[0] = 0
    while True:
        if cursor[node] < start[node + 1]:
            edge = edges[cursor[node]]
            cursor[node] += 1
            if tail[edge] != _NONE:
                continue
            other = both_ends[edge] - node
            tail[edge], low[edge], next_low[edge] = node, height[node], height[node]
            if height[other] == _NONE:
                parent[other], height[other] = edge, height[node] + 1
                node = other
                continue
            low[edge] = height[other]
        else:
            edge = parent[node]
            if edge == _NONE:
                return tail, parent, height, low, depth
            node = tail[edge]
        depth[edge] = 2 * low[edge] + (next_low[edge] < height[node])
        above = parent[node]
        if above != _NONE:
            if low[edge] < low[above]:
                next_low[above], low[above] = min(low[above], next_low[edge]), low[edge]
            elif low[edge] > low[above]:
                next_low[above] = min(next_low[above], low[edge])
            else:
                next_low[above] = min(next_low[above], next_low[edge])


@compiled
def _sides(
    start: Ints, edges: Ints, tail: Ints, head: Ints, parent: Ints, height: Ints, low: Ints
) -> Ints:
    """Put each edge to the left (-1) or the right (1) of the tree; empty if that cannot be done."""
    count = len(tail)
    side, follows = np.full(count, 1), np.full(count, _NONE)
    lowest, bottom = np.full(count, _NONE), np.full(count, 0)
    pairs = np.full(4 * count + 4, _NONE).reshape(count + 1, 4)
    cursor, node, top = start.copy(), 0, 0
    while True:
        if cursor[node] < start[node + 1]:
            edge = edges[cursor[node]]
            cursor[node] += 1
            bottom[edge] = top
            if parent[head[edge]] == edge:
                node = head[edge]
                continue
            lowest[edge] = edge
            pairs[top, 0], pairs[top, 1], pairs[top, 2], pairs[top, 3] = _NONE, _NONE, edge, edge
            top += 1
        else:
            edge = parent[node]
            if edge == _NONE:
                break
            node = tail[edge]
            top = _retire(pairs, top, edge, node, height[node], head, low, follows, side)
        if low[edge] < height[node]:
            above = parent[node]
            if edge == edges[start[node]]:
                lowest[above] = lowest[edge]
            else:
                top = _constrain(pairs, top, bottom[edge], edge, above, low, lowest, follows)
                if top == _NONE:
                    return side[:0]
    # Sides are so far relative to the edge followed. Make them absolute, from each chain's end.
    chain = bottom
    for first in range(count):
        length, edge = 0, first
        while follows[edge] != _NONE:
            chain[length], edge = edge, follows[edge]
            length += 1
        for link in range(length - 1, -1, -1):
            side[chain[link]] *= side[follows[chain[link]]]
            follows[chain[link]] = _NONE
    return side


@inlined
def _constrain(
    pairs: Ints,
    top: int,
    bottom: int,
    edge: int,
    above: int,
    low: Ints,
    lowest: Ints,
    follows: Ints,
) -> int:
    """Put `edge`'s back edges on one side, and earlier ones that would cross them on the other."""
    left_low = left_high = right_low = right_high = _NONE
    while top > bottom:
        top -= 1
        full = _LEFT if pairs[top, _LEFT + _LOW] != _NONE else _RIGHT
        if pairs[top, _RIGHT - full + _LOW] != _NONE:
            return _NONE
        if low[pairs[top, full + _LOW]] > low[above]:
            if right_low == _NONE:
                right_high = pairs[top, full + _HIGH]
            else:
                follows[right_low] = pairs[top, full + _HIGH]
            right_low = pairs[top, full + _LOW]
        else:
            follows[pairs[top, full + _LOW]] = lowest[above]
    while top:
        left, right = pairs[top - 1, _LEFT + _HIGH], pairs[top - 1, _RIGHT + _HIGH]
        left_crosses = left != _NONE and low[left] > low[edge]
        right_crosses = right != _NONE and low[right] > low[edge]
        if left_crosses and right_crosses:
            return _NONE
        if not (left_crosses or right_crosses):
            break
        top -= 1
        crossing, clear = (_LEFT, _RIGHT) if left_crosses else (_RIGHT, _LEFT)
        if right_low != _NONE:
            follows[right_low] = pairs[top, clear + _HIGH]
        if pairs[top, clear + _LOW] != _NONE:
            right_low = pairs[top, clear + _LOW]
        if left_low == _NONE:
            left_high = pairs[top, crossing + _HIGH]
        else:
            follows[left_low] = pairs[top, crossing + _HIGH]
        left_low = pairs[top, crossing + _LOW]
    if left_low == _NONE and right_low == _NONE:
        return top
    pairs[top, 0], pairs[top, 1] = left_low, left_high
    pairs[top, 2], pairs[top, 3] = right_low, right_high
    return top + 1


@inlined
def _retire(
    pairs: Ints,
    top: int,
    edge: int,
    node: int,
    level: int,
    head: Ints,
    low: Ints,
    follows: Ints,
    side: Ints,
) -> int:
    """Drop the back edges that end at `node`, on returning to it along `edge`."""
    while top:
        left, right = pairs[top - 1, _LEFT + _LOW], pairs[top - 1, _RIGHT + _LOW]
        if (left != _NONE and low[left] < level) or (right != _NONE and low[right] < level):
            break
        top -= 1
        if left != _NONE:
            side[left] = -1
    if top:
        pair = pairs[top - 1]
        for half in (_LEFT, _RIGHT):
            while pair[half + _HIGH] != _NONE and head[pair[half + _HIGH]] == node:
                pair[half + _HIGH] = follows[pair[half + _HIGH]]
            if pair[half + _HIGH] == _NONE and pair[half + _LOW] != _NONE:
                follows[pair[half + _LOW]] = pair[_RIGHT - half + _LOW]
                side[pair[half + _LOW]] = -1
                pair[half + _LOW] = _NONE
        if low[edge] < level:
            left, right = pair[_LEFT + _HIGH], pair[_RIGHT + _HIGH]
            higher_left = left != _NONE and (right == _NONE or low[left] > low[right])
            follows[edge] = left if higher_left else right
    return top


@compiled
def _trace(start: Ints, edges: Ints, tail: Ints, head: Ints, parent: Ints, side: Ints) -> Ints:
    """Order the half-edges (2e at e's tail, 2e + 1 at its head) around nodes; walk the faces."""
    halves, size = 2 * len(tail), len(parent)
    after, before = np.arange(halves), np.arange(halves)
    for node in range(size):
        last = 2 * parent[node] + 1
        for position in range(start[node], start[node + 1]):
            if last >= 0:
                _insert(after, before, last, 2 * edges[position])
            last = 2 * edges[position]
    leftmost, rightmost = np.full(size, _NONE), np.full(size, _NONE)
    cursor, node = start.copy(), 0
    while node or cursor[0] < start[1]:
        if cursor[node] == start[node + 1]:
            node = tail[parent[node]]
            continue
        edge = edges[cursor[node]]
        cursor[node] += 1
        other = head[edge]
        if parent[other] == edge:
            leftmost[node] = rightmost[node] = 2 * edge
            node = other
        elif side[edge] == 1:
            _insert(after, before, rightmost[other], 2 * edge + 1)
        else:
            _insert(after, before, before[leftmost[other]], 2 * edge + 1)
            leftmost[other] = 2 * edge + 1
    face, count = np.full(halves, _NONE), 0
    for first in range(halves):
        half = first
        count += face[half] == _NONE
        while face[half] == _NONE:
            face[half], half = count - 1, after[half ^ 1]
    return face


@inlined
def _insert(after: Ints, before: Ints, place: int, half: int) -> None:
    after[half], before[half] = after[place], place
    before[after[place]] = half
    after[place] = half
