"""Minimum cuts of one graph under changing capacities, each started from the flow before it.

The method is Boykov and Kolmogorov's: one search tree grows from the source and one from the sink,
flow is pushed where they meet, and the trees are mended and not rebuilt. An old flow is cut back
to the new capacities, which leaves some nodes with flow to spare and others short of it. Those
become further roots of the two trees (Kohli and Torr). Whole numbers keep every sum exact.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint32 as index  # Unsigned indices cannot wrap, which saves a check on each.
from numpy.typing import NDArray

from frontier.engine.compiled import compiled, inlined
from frontier.engine.mincut.graph import SINK, SOURCE
from frontier.model.arrays import Bools, Floats, Indices, Ints, signed

_PRECISION = 1e-10
_PLENTY = 2**62  # What the source has to spare, and the sink is short of.
# A node's parent, where that is not a half-edge.
_ROOT, _ORPHAN = 2**32 - 1, 2**32 - 2
_Trees = NDArray[np.int8]  # Each node's tree: 1 for the source's, -1 for the sink's, or else 0.


class Edges(NamedTuple):
    """A graph's neighbouring pairs of nodes, each as two opposite half-edges.

    The half-edges out of node n are ``start[n]:start[n + 1]``. Half-edge h leads to ``target[h]``,
    and ``mate[h]`` leads back. Arc a runs along ``half[a]``, which parallel arcs share.
    """

    start: Indices
    target: Indices
    mate: Indices
    half: Indices

    @classmethod
    def of(cls, size: int, tail: Ints, head: Ints) -> "Edges":
        """The edges of the arcs from `tail` to `head` among `size` nodes."""
        keys, half = np.unique(
            np.concatenate([tail * size + head, head * size + tail]), return_inverse=True
        )
        along, against = half[: len(tail)], half[len(tail) :]
        mate = np.empty(len(keys), np.uint32)
        mate[along], mate[against] = against, along
        start = np.searchsorted(keys, np.arange(size + 1) * size)
        return cls(*(each.astype(np.uint32) for each in (start, keys % size, mate, along)))


class Flow(NamedTuple):
    """A minimum cut's source `side` and its `arcs`, and the proof that no cut is below `value`.

    Every cut's capacity exceeds `value` by at least `unit` times the sum of: `spare` on each
    half-edge that leaves its source side; each positive `balance` outside that side; and each
    negative `balance` inside it, without the sign. `net` is the flow along each half-edge.
    """

    value: float
    side: Bools
    arcs: Ints
    unit: float
    spare: Ints
    balance: Ints
    net: Ints


def min_cut(
    edges: Edges, capacity: Floats, ceiling: float = math.inf, before: Flow | None = None
) -> Flow:
    """A minimum cut under one `capacity` an arc; of value ``inf`` if every cut is unlimited.

    `ceiling`, the capacity of any cut, saves a pass when it is known. The flow `before`, from any
    other capacities, is scaled to it as a start. Of several minimum cuts, this gives the one
    nearest the source.
    """
    guessed = 0 < ceiling < math.inf
    if not guessed:
        ceiling = float(capacity[np.isfinite(capacity)].sum()) or 1.0
    count, size = len(edges.target), len(edges.start) - 1
    while True:
        # A power of two keeps whole numbers exact, and this one keeps every sum below 2**61.
        bits = min(52, 60 - (len(capacity) + 1).bit_length()) - math.frexp(2 * ceiling)[1]
        unit = math.ldexp(1.0, -max(min(bits, 1000), -1000))
        old, growth = np.zeros(count, np.int64), 0.0
        if before is not None and 0 < before.value < math.inf:
            old, growth = (
                before.net,
                before.unit / unit * (ceiling / before.value if guessed else 1),
            )
        spare, net = np.empty((2, count), np.int64)
        balance, side = np.empty(size, np.int64), np.empty(size, np.bool_)
        units, across, arcs = _solve(
            *edges, capacity, 2 * ceiling, 1 / unit, old, growth, spare, net, balance, side
        )
        value = math.inf if across == math.inf else units * unit
        if across == math.inf or across - value <= _PRECISION * across or across > ceiling / 4:
            return Flow(value, side, arcs.copy(), unit, spare, balance, net)
        ceiling, guessed = across, True  # Far larger arcs took the digits that the cut needed.


@compiled
def _solve(
    start: Indices, target: Indices, mate: Indices, half: Indices, capacity: Floats, most: float,
    scale: float, old: Ints, growth: float, spare: Ints, net: Ints, balance: Ints, side: Bools,
) -> tuple[int, float, Ints]:  # fmt: skip
    """Fill the last four arrays. Returns the cut's capacity, rounded down and not, and its arcs."""
    size = len(balance)
    for edge in range(len(net)):
        net[edge] = 0  # Until the end, this holds the capacity.
    for arc in range(len(half)):
        net[half[arc]] += signed(min(capacity[arc], most) * scale)
    for node in range(size):
        balance[node] = 0
        for edge in range(start[node], start[node + 1]):
            wish = signed(max(min(old[edge] * growth, 2.0**61), -(2.0**61)))
            flow = max(min(wish, net[edge]), -net[mate[edge]])
            spare[edge] = net[edge] - flow
            balance[node] -= flow
    balance[SOURCE], balance[SINK] = _PLENTY, -_PLENTY
    work = np.empty((5, size), np.uint32)
    tree = np.empty(size, np.int8)
    saturate(start, target, mate, spare, balance, tree, work)
    balance[SOURCE] = balance[SINK] = 0
    value, across, arcs, count = 0, 0.0, np.empty(len(half), np.int64), 0
    for node in range(size):
        side[node] = tree[node] > 0
    for arc in range(len(half)):
        if side[target[mate[half[arc]]]] and not side[target[half[arc]]]:
            value += signed(min(capacity[arc], most) * scale)
            across, arcs[count], count = across + capacity[arc], arc, count + 1
    for edge in range(len(net)):
        net[edge] -= spare[edge]
    return value, across, arcs[:count]


# The rows of the working memory, each with one entry a node. A node's `_PARENT` is the half-edge
# that leads to its parent. Its `_DEPTH` in its tree was right at the time `_SEEN`. `_NEXT` links
# the queue of nodes that may still grow their tree, and `_ORPHANS` is a stack.
_PARENT, _DEPTH, _SEEN, _NEXT, _ORPHANS = range(5)
_IDLE = 2**32 - 1


@inlined
def saturate(
    start: Indices, target: Indices, mate: Indices, spare: Ints, balance: Ints, tree: _Trees,
    work: Indices,
) -> None:  # fmt: skip
    """Push flow along `spare` from nodes of positive `balance` to those of negative, to the end.

    `tree` then holds 1 for each node that a positive balance reaches, and -1 or 0 for the others.
    `work` is scratch memory of five rows, with one entry a node.
    """
    last = index(SOURCE)  # The queue is a ring, and the node after its last is its first.
    for node in range(len(tree)):
        tree[node] = (balance[node] > 0) - (balance[node] < 0)
        work[_PARENT, node], work[_DEPTH, node], work[_SEEN, node] = _ROOT, 0, 0
        work[_NEXT, node] = _IDLE if node != SOURCE else SOURCE
    for node in range(len(tree)):
        if tree[node]:
            last = _enqueue(work, last, index(node))
    _grow(start, target, mate, spare, balance, tree, work, last, 0, 0)


@inlined
def plant(balance: Ints, tree: _Trees, work: Indices) -> None:
    """Set up the trees of a graph in which no half-edge has any capacity yet, for `resume`."""
    for node in range(len(tree)):
        balance[node] = tree[node] = 0
        work[_PARENT, node], work[_DEPTH, node], work[_SEEN, node] = _ROOT, 0, 0
        work[_NEXT, node] = _IDLE
    balance[SOURCE], balance[SINK], tree[SOURCE], tree[SINK] = _PLENTY, -_PLENTY, 1, -1


@inlined
def resume(
    start: Indices, target: Indices, mate: Indices, spare: Ints, balance: Ints, tree: _Trees,
    work: Indices, changed: Indices, count: int, time: int,
) -> int:  # fmt: skip
    """As `saturate`, but keep the trees of `plant` or the last `resume`, so that work stays local.

    Since then, the caller has changed `spare` on the first `count` half-edges in `changed`, perhaps
    to below zero. `time` is 0 after `plant`, and otherwise what the last call returned.
    """
    for at in range(count):
        edge = changed[at]
        if spare[edge] < 0:
            over, spare[edge] = -spare[edge], 0
            spare[mate[edge]] -= over
            balance[target[mate[edge]]] += over
            balance[target[edge]] -= over
    last, orphans, time = index(SOURCE), 0, time + 1
    work[_NEXT, last] = last
    for at in range(2 * count):
        node = target[changed[at // 2] if at % 2 else mate[changed[at // 2]]]
        sign, up = (balance[node] > 0) - (balance[node] < 0), work[_PARENT, node]
        if sign:
            if tree[node] == -sign:
                last, orphans = _leave(
                    start, target, mate, spare, balance, tree, work, node, last, orphans
                )
            tree[node], work[_PARENT, node] = sign, _ROOT
            work[_DEPTH, node], work[_SEEN, node] = 0, time
        elif not tree[node] or up == _ORPHAN:
            pass
        elif up == _ROOT or not spare[mate[up] if tree[node] > 0 else up]:
            work[_PARENT, node], work[_ORPHANS, orphans] = _ORPHAN, node
            orphans += 1
        if tree[node]:
            last = _enqueue(work, last, node)
    return _grow(start, target, mate, spare, balance, tree, work, last, orphans, time)


@inlined
def _grow(
    start: Indices, target: Indices, mate: Indices, spare: Ints, balance: Ints, tree: _Trees,
    work: Indices, last: index, orphans: int, time: int,
) -> int:  # fmt: skip
    """Mend the trees, grow them and push where they meet, until they cannot. Returns the time."""
    while True:
        while orphans:
            orphans -= 1
            orphan = work[_ORPHANS, orphans]
            if not _adopt(start, target, mate, spare, tree, work, orphan, time):
                last, orphans = _leave(
                    start, target, mate, spare, balance, tree, work, orphan, last, orphans
                )
        node = work[_NEXT, last]
        sign, bridge = tree[node], -1
        for edge in range(start[node], start[node + 1] if sign else start[node]):
            along = index(edge) if sign > 0 else mate[edge]
            if not spare[along]:
                continue
            other = target[edge]
            if tree[other] == -sign:
                bridge = signed(along)
                break
            nearer = work[_DEPTH, other] > work[_DEPTH, node]
            if not tree[other] or (nearer and work[_SEEN, other] <= work[_SEEN, node]):
                if not tree[other]:
                    last = _enqueue(work, last, other)
                tree[other], work[_PARENT, other] = sign, mate[edge]
                work[_DEPTH, other], work[_SEEN, other] = work[_DEPTH, node] + 1, work[_SEEN, node]
        if bridge < 0:
            if node == last:
                work[_NEXT, node] = _IDLE
                return time
            work[_NEXT, last], work[_NEXT, node] = work[_NEXT, node], _IDLE
            continue
        time += 1
        orphans = _push(target, mate, spare, balance, work, index(bridge))


@inlined
def _leave(
    start: Indices, target: Indices, mate: Indices, spare: Ints, balance: Ints, tree: _Trees,
    work: Indices, node: index, last: index, orphans: int,
) -> tuple[index, int]:  # fmt: skip
    """Take `node` out of its tree. Its children are orphans, and its neighbours may regain it."""
    for edge in range(start[node], start[node + 1]):
        other = target[edge]
        if tree[other] == tree[node]:
            if spare[mate[edge] if tree[node] > 0 else index(edge)]:
                last = _enqueue(work, last, other)
            if work[_PARENT, other] == mate[edge] and not balance[other]:
                work[_PARENT, other], work[_ORPHANS, orphans] = _ORPHAN, other
                orphans += 1
    tree[node] = 0
    return last, orphans


@inlined
def _enqueue(work: Indices, last: index, node: index) -> index:
    """Add `node` to the queue unless it is there, and return the queue's last node."""
    if work[_NEXT, node] != _IDLE:
        return last
    work[_NEXT, node], work[_NEXT, last] = work[_NEXT, last], node
    return node


@inlined
def _push(
    target: Indices, mate: Indices, spare: Ints, balance: Ints, work: Indices, bridge: index
) -> int:
    """Fill the path from root to root through `bridge`, and count the nodes that this orphans."""
    amount, orphans = spare[bridge], 0
    for pushing in range(2):
        for sign in range(1, -2, -2):
            node = target[mate[bridge]] if sign > 0 else target[bridge]
            while True:
                up = work[_PARENT, node]
                if up == _ROOT:
                    balance[node] -= pushing * sign * amount
                    left = sign * balance[node]
                else:
                    along = mate[up] if sign > 0 else up
                    if pushing:
                        spare[along] -= amount
                        spare[mate[along]] += amount
                    left = spare[along]
                if not pushing:
                    amount = min(amount, left)
                elif not left:
                    work[_PARENT, node], work[_ORPHANS, orphans] = _ORPHAN, node
                    orphans += 1
                if up == _ROOT:
                    break
                node = target[up]
    spare[bridge] -= amount
    spare[mate[bridge]] += amount
    return orphans


@inlined
def _adopt(
    start: Indices, target: Indices, mate: Indices, spare: Ints, tree: _Trees, work: Indices,
    orphan: index, time: int,
) -> bool:  # fmt: skip
    """Give `orphan` the parent nearest to a root of its tree; False if none leads to one."""
    least, chosen = 2**40, 0
    for edge in range(start[orphan], start[orphan + 1]):
        node = target[edge]
        if tree[node] != tree[orphan] or not spare[mate[edge] if tree[node] > 0 else index(edge)]:
            continue
        depth = 0
        while work[_SEEN, node] != time and work[_PARENT, node] < _ORPHAN:
            node, depth = target[work[_PARENT, node]], depth + 1
        if work[_PARENT, node] == _ORPHAN:
            continue
        depth += work[_DEPTH, node] if work[_SEEN, node] == time else 0
        if depth < least:
            least, chosen = depth, edge
        node = target[edge]
        while work[_SEEN, node] != time:  # Later searches stop at these nodes.
            work[_SEEN, node], work[_DEPTH, node] = time, depth
            if depth:
                node, depth = target[work[_PARENT, node]], depth - 1
    if least == 2**40:
        return False
    work[_PARENT, orphan], work[_SEEN, orphan], work[_DEPTH, orphan] = chosen, time, least + 1
    return True
