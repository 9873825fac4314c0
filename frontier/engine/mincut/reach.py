"""Compiled searches of a directed graph, which spare every command the import of SciPy."""

import numpy as np

from frontier.engine.compiled import compiled
from frontier.model.arrays import Bools, Ints


@compiled
def grouped(keys: Ints, count: int) -> tuple[Ints, Ints]:
    """Return `start` and `order`: the items with key k are ``order[start[k]:start[k + 1]]``."""
    start, order = np.empty(count + 2, np.int64), np.empty(len(keys), np.int64)
    for key in range(count + 2):
        start[key] = 0
    for item in range(len(keys)):
        start[keys[item] + 2] += 1
    for key in range(count):
        start[key + 2] += start[key + 1]
    for item in range(len(keys)):  # This moves each start down a place, to where it belongs.
        order[start[keys[item] + 1]] = item
        start[keys[item] + 1] += 1
    return start[:-1], order


@compiled
def strong_components(start: Ints, target: Ints, usable: Bools, group: Ints, count: int) -> int:
    """Number the sets of nodes that all reach each other, by Tarjan's method.

    The arcs out of node n are those of ``start[n]:start[n + 1]`` that are `usable`. Nodes whose
    `group` is -1 get their numbers there, from `count` on; the others are passed over. Returns the
    first unused number.
    """
    size = len(group)
    found, low, cursor = (
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
    )
    path, waiting = np.empty(size, np.int64), np.empty(size, np.int64)
    for node in range(size):
        found[node], cursor[node] = -1, start[node]
    height = 0
    for root in range(size):
        path[0], depth = root, 1 if group[root] < 0 else 0
        while depth:
            node = path[depth - 1]
            if found[node] < 0:
                found[node] = low[node] = height
                waiting[height], height = node, height + 1
            if cursor[node] < start[node + 1]:
                other = target[cursor[node]]
                if usable[cursor[node]] and group[other] < 0:
                    if found[other] < 0:  # The same arc is looked at again on the way back.
                        path[depth], depth = other, depth + 1
                        continue
                    low[node] = min(low[node], low[other])
                cursor[node] += 1
                continue
            depth -= 1
            if low[node] == found[node]:
                while height > found[node]:
                    height -= 1
                    group[waiting[height]] = count
                count += 1
    return count


def components(size: int, tail: Ints, head: Ints) -> Ints:
    """For each of `size` nodes, the number of its strong component under the arcs given."""
    start, order = grouped(tail, size)
    group = np.full(size, -1)
    strong_components(start, head[order], np.ones(len(tail), dtype=bool), group, 0)
    return group
