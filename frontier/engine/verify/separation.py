"""Checking on the network itself that cuts part the sources from the sinks, 64 at a time.

This states the rules of `frontier.model.links` again, on purpose. Each lane and vertex has a word
with one bit for each cut, so one search serves them all.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled, inner
from frontier.engine.mincut.graph import Cut
from frontier.engine.mincut.reach import grouped
from frontier.engine.prepare.problem import Problem
from frontier.model.arrays import Bools, Ints, Words

_BITS = 64
_ALL, _ONE = ~np.uint64(0), np.uint64(1)


class _Way(NamedTuple):
    """The moves out of vertex v are ``start[v]:start[v + 1]``; a search sets out from `roots`."""

    start: Ints
    target: Ints
    lane: Ints
    roots: Ints


class _Moves(NamedTuple):
    """Each move that flow can make, from `tail` to `head` along `lane`."""

    tail: Ints
    head: Ints
    lane: Ints


class _Flags(NamedTuple):
    """By lane: an `idle` one has mean 0, and an `empty` one no spread either."""

    idle: Bools
    empty: Bools


def needed(problem: Problem, cuts: Sequence[Cut], risky: Sequence[bool]) -> list[Cut]:
    """Each cut's lanes that separation needs, in order, with the empty ones that cross beside them.

    A lane that carries nothing is kept, since attacking it would spend in vain. Unless the cut is
    `risky`, that goes for every lane of mean 0. No two lanes of a result share a part.
    """
    flags, moves, onward, back = _layout(problem)
    twins = len(flags.idle) > problem.lanes.arcs
    if twins:
        cuts = [_with_twins(problem, cut) for cut in cuts]
    lists: list[Ints] = []
    for first in range(0, len(cuts), _BITS):
        given = [lanes for cut in cuts[first : first + _BITS] for lanes in cut]
        counts = np.array([len(lanes) for lanes in given], dtype=np.int64)
        risks = sum(1 << bit for bit, on in enumerate(risky[first : first + _BITS]) if on)
        parted, lanes, ends = _check(
            flags, moves, onward, back, np.concatenate(given), counts, np.uint64(risks),
            problem.hedged,
        )  # fmt: skip
        if not parted:
            raise RuntimeError("A solver's cut does not separate the sources from the sinks.")
        lists += [lanes[start:end] for start, end in pairwise(ends.tolist())]
    found = list(map(Cut, lists[::2], lists[1::2]))
    return [_without_twins(problem, cut) for cut in found] if twins else found


def _with_twins(problem: Problem, cut: Cut) -> Cut:
    """An attack that always works closes both lanes of its part."""
    parts, sure = problem.lanes.parts, cut.hit[problem.lanes.success[cut.hit] == 1]
    return Cut(np.concatenate([cut.hit, (sure + parts) % (2 * parts)]), cut.kept)


def _without_twins(problem: Problem, cut: Cut) -> Cut:
    """One lane for each part, an attacked one if there is one, in the order of the parts."""
    lanes = np.concatenate(cut)
    first = np.unique(lanes % problem.lanes.parts, return_index=True)[1]
    return Cut(lanes[first[first < len(cut.hit)]], lanes[first[first >= len(cut.hit)]])


@lru_cache(maxsize=3)
def _layout(problem: Problem) -> tuple[_Flags, _Moves, _Way, _Way]:
    network, lanes = problem.network, problem.lanes
    arcs, nodes, parts = lanes.arcs, len(network.nodes), lanes.parts
    sources, sinks = network.node_indices(network.sources), network.node_indices(network.sinks)
    limited = network.node_mean < np.inf
    # Node v is vertex v. If it has a capacity or a cost, flow leaves it from a second vertex.
    halved = np.flatnonzero(limited | (network.node_cost < np.inf))
    out = np.arange(nodes)
    out[halved] = nodes + np.arange(len(halved))
    supply, demand = nodes + len(halved), nodes + len(halved) + 1

    here = np.ones(parts, dtype=bool)
    here[problem.gone] = False
    starts, ends = here[arcs:].copy(), here[arcs:].copy()
    starts[network.node_indices(set(network.zones) - set(network.sources))] = False
    ends[network.node_indices(set(network.zones) - set(network.sinks))] = False
    both, unequal = np.flatnonzero(~network.directed), ~np.isnan(network.reverse_mean)
    tail = np.concatenate([network.tail_index, network.head_index[both]])
    head = np.concatenate([network.head_index, network.tail_index[both]])
    lane = np.concatenate([np.arange(arcs), np.where(unequal[both], parts + both, both)])
    open_ = starts[tail] & ends[head] & (tail != head)

    fed, drained = sources[limited[sources]], sinks[limited[sinks]]
    through = arcs + halved + parts * np.isin(halved, np.concatenate([fed, drained]))
    tail = np.concatenate([out[tail[open_]], halved, np.full_like(fed, supply), out[drained]])
    head = np.concatenate([head[open_], out[halved], fed, np.full_like(drained, demand)])
    lane = np.concatenate([lane[open_], through, arcs + fed, arcs + drained])
    present = here[lane % parts]
    moves = _Moves(tail[present], head[present], lane[present])

    def way(origin: Ints, target: Ints, roots: Ints) -> _Way:
        start, order = grouped(origin, demand + 1)
        return _Way(start, target[order], moves.lane[order], roots)

    count = 2 * parts if len(halved) or unequal.any() else arcs
    idle = lanes.mean[:count] == 0
    if problem.hedged:  # Then both lanes of an attacked arc are listed, and only one may be kept.
        idle[:arcs] &= ~unequal
        idle[parts:] = False
    return (
        _Flags(idle, lanes.empty[:count]),
        moves,
        way(moves.tail, moves.head, np.append(sources[~limited[sources]], supply)),
        way(moves.head, moves.tail, np.append(out[sinks[~limited[sinks]]], demand)),
    )


@compiled
def _check(
    flags: _Flags, moves: _Moves, onward: _Way, back: _Way, given: Ints, counts: Ints,
    risky: np.uint64, hedged: bool,
) -> tuple[bool, Ints, Ints]:  # fmt: skip
    """`given` holds lists of `counts` lanes: each cut's attacked ones, and then its kept ones.

    Returns whether every cut separates, and the needed lanes in such lists, with their bounds.
    """
    count, every = len(flags.idle), _ALL >> np.uint64(_BITS - len(counts) // 2)
    words, closed, item = np.zeros((2, count), np.uint64), np.empty(count, np.uint64), 0
    for number in range(len(counts)):
        for _ in range(counts[number]):
            if not 0 <= given[item] < count:
                return False, given, counts
            words[number & 1, given[item]] |= _ONE << np.uint64(number >> 1)
            item += 1
    for lane in range(count):
        closed[lane] = every if flags.empty[lane] else words[0, lane] | words[1, lane]
    near = _reach(onward, closed, every, np.zeros(len(onward.start) - 1, np.uint64))
    for sink in back.roots:
        if near[sink]:
            return False, given, counts
    # This search passes the cuts, or a route that crosses one twice would lose both its lanes.
    crossing = np.zeros(count, np.uint64)
    far = _reach(back, crossing, every, near)
    for move in range(len(moves.lane)):
        lane, head = moves.lane[move], moves.head[move]
        if closed[lane]:
            crossing[lane] |= near[moves.tail[move]] & (~near[head] if hedged else far[head])
            if hedged:  # A lane that separation does not need may still lower the risk.
                crossing[lane] |= words[0, lane] | words[1, lane]
    listed, count = np.empty(count, np.int64), 0
    for lane in range(len(closed)):
        if crossing[lane]:
            useful = ~_ALL if flags.empty[lane] else risky if flags.idle[lane] else _ALL
            words[0, lane] &= crossing[lane] & useful
            words[1, lane] = crossing[lane] & ~words[0, lane]
            listed[count], count = lane, count + 1
    chosen, ends = _lists(words, listed[:count], len(counts))
    return True, chosen, ends


@inner
def _lists(words: Words, lanes: Ints, lists: int) -> tuple[Ints, Ints]:
    """From the words of `lanes` back to lists, and their bounds."""
    chosen, ends = np.empty(len(lanes) * lists // 2 + 1, np.int64), np.zeros(lists + 1, np.int64)
    for number in range(lists):
        end = ends[number]
        for lane in lanes:
            chosen[end] = lane
            end += words[number & 1, lane] >> np.uint64(number >> 1) & _ONE != 0
        ends[number + 1] = end
    return chosen[: ends[-1]].copy(), ends


@inner
def _reach(way: _Way, closed: Words, every: np.uint64, avoid: Words) -> Words:
    start, target, lane, roots = way
    size = len(avoid)
    seen, queued = np.zeros(size, np.uint64), np.zeros(size, np.bool_)
    queue, front, back = np.empty(size, np.int64), 0, 0
    for root in roots:
        seen[root], queued[root], queue[back] = every, True, root
        back += 1
    while front < back:
        node = queue[front % size]
        queued[node], front = False, front + 1
        for move in range(start[node], start[node + 1]):
            other = target[move]
            news = seen[node] & ~(seen[other] | closed[lane[move]] | avoid[other])
            if news:
                seen[other] |= news
                if not queued[other]:
                    queued[other], queue[back % size] = True, other
                    back += 1
    return seen
