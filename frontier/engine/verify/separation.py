"""Checking on the network itself that cuts part the sources from the sinks, 64 at a time.

Each arc and node has a word with one bit for each cut, so one search serves them all.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled, inner
from frontier.engine.mincut.graph import Cut, grouped
from frontier.engine.prepare.problem import Problem
from frontier.model.arrays import Bools, Ints, Words

_BITS = 64
_ALL, _ONE = ~np.uint64(0), np.uint64(1)


class _Way(NamedTuple):
    """The steps out of node n are ``start[n]:start[n + 1]``; a search sets out from `roots`."""

    start: Ints
    target: Ints
    arc: Ints
    roots: Ints


class _Arcs(NamedTuple):
    """An arc is `absent` if it is forced or impassable, and `idle` if its mean is 0."""

    tail: Ints
    head: Ints
    directed: Bools
    absent: Bools
    idle: Bools
    empty: Bools


def needed(problem: Problem, cuts: Sequence[Cut], risky: Sequence[bool]) -> list[Cut]:
    """Each cut's arcs that separation needs, in order, with the empty arcs that cross beside them.

    An arc that carries nothing is kept, since removing it would spend in vain. Unless the cut is
    `risky`, that goes for every arc of mean 0.
    """
    lists: list[Ints] = []
    for first in range(0, len(cuts), _BITS):
        given = [arcs for cut in cuts[first : first + _BITS] for arcs in cut]
        counts = np.array([len(arcs) for arcs in given], dtype=np.int64)
        risks = sum(1 << bit for bit, on in enumerate(risky[first : first + _BITS]) if on)
        parted, arcs, ends = _check(
            *_layout(problem), np.concatenate(given), counts, np.uint64(risks), problem.hedged
        )
        if not parted:
            raise RuntimeError("A solver's cut does not separate the sources from the sinks.")
        lists += [arcs[start:end] for start, end in pairwise(ends.tolist())]
    return list(map(Cut, lists[::2], lists[1::2]))


@lru_cache(maxsize=3)
def _layout(problem: Problem) -> tuple[_Arcs, _Way, _Way]:
    network = problem.network
    absent = ~network.passable
    absent[problem.forced] = True
    tail, head, both = network.tail_index, network.head_index, np.flatnonzero(~network.directed)
    arc = np.concatenate([np.arange(len(tail)), both])
    ends = np.concatenate([tail, head[both]]), np.concatenate([head, tail[both]])

    def way(origin: Ints, target: Ints, roots: tuple[str, ...]) -> _Way:
        start, order = grouped(origin, len(network.nodes))
        return _Way(start, target[order], arc[order], network.node_indices(roots))

    arcs = _Arcs(tail, head, network.directed, absent, network.mean == 0, problem.empty)
    return arcs, way(*ends, network.sources), way(*ends[::-1], network.sinks)


@compiled
def _check(
    arcs: _Arcs, onward: _Way, back: _Way, given: Ints, counts: Ints, risky: np.uint64, hedged: bool
) -> tuple[bool, Ints, Ints]:
    """`given` holds lists of `counts` arcs: each cut's removed ones, and then its kept ones.

    Returns whether every cut separates, and the needed arcs in such lists, with their bounds.
    """
    count, every = len(arcs.tail), _ALL >> np.uint64(_BITS - len(counts) // 2)
    words, closed, item = np.zeros((2, count), np.uint64), np.empty(count, np.uint64), 0
    for number in range(len(counts)):
        for _ in range(counts[number]):
            words[number & 1, given[item]] |= _ONE << np.uint64(number >> 1)
            item += 1
    gone = np.empty(count, np.uint64)
    for arc in range(count):
        gone[arc] = every if arcs.absent[arc] else ~_ALL
        closed[arc] = every if arcs.empty[arc] else gone[arc] | words[0, arc] | words[1, arc]
    near = _reach(onward, closed, every, np.zeros(len(onward.start) - 1, np.uint64))
    for sink in back.roots:
        if near[sink]:
            return False, given, counts
    # This search passes the cuts, or a route that crosses one twice would lose both its arcs.
    far = _reach(back, gone, every, near)
    listed, count = np.empty(count, np.int64), 0
    for arc in range(len(closed)):
        if closed[arc] and not arcs.absent[arc]:
            tail, head = arcs.tail[arc], arcs.head[arc]
            crossing = near[tail] & (~near[head] if hedged else far[head])
            if not arcs.directed[arc]:
                crossing |= near[head] & (~near[tail] if hedged else far[tail])
            crossing &= closed[arc]
            if hedged:  # An arc that separation does not need may still lower the risk.
                crossing |= words[0, arc] | words[1, arc]
            useful = ~_ALL if arcs.empty[arc] else risky if arcs.idle[arc] else _ALL
            words[0, arc] &= crossing & useful
            words[1, arc] = crossing & ~words[0, arc]
            listed[count], count = arc, count + (crossing != 0)
    chosen, ends = _lists(words, listed[:count], len(counts))
    return True, chosen, ends


@inner
def _lists(words: Words, arcs: Ints, lists: int) -> tuple[Ints, Ints]:
    """From the words of `arcs` back to lists, and their bounds."""
    chosen, ends = np.empty(len(arcs) * lists // 2 + 1, np.int64), np.zeros(lists + 1, np.int64)
    for number in range(lists):
        end = ends[number]
        for arc in arcs:
            chosen[end] = arc
            end += words[number & 1, arc] >> np.uint64(number >> 1) & _ONE != 0
        ends[number + 1] = end
    return chosen[: ends[-1]].copy(), ends


@inner
def _reach(way: _Way, closed: Words, every: np.uint64, avoid: Words) -> Words:
    start, target, arc, roots = way
    size = len(avoid)
    seen, queued = np.zeros(size, np.uint64), np.zeros(size, np.bool_)
    queue, front, back = np.empty(size, np.int64), 0, 0
    for root in roots:
        seen[root], queued[root], queue[back] = every, True, root
        back += 1
    while front < back:
        node = queue[front % size]
        queued[node], front = False, front + 1
        for step in range(start[node], start[node + 1]):
            other = target[step]
            news = seen[node] & ~(seen[other] | closed[arc[step]] | avoid[other])
            if news:
                seen[other] |= news
                if not queued[other]:
                    queued[other], queue[back % size] = True, other
                    back += 1
    return seen
