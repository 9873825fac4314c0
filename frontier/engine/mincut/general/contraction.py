"""Shrinking a graph to its *core*: the part where a better plan can still lie.

Take a maximum flow of value F at some price. A plan's ``weight + price·cost`` is at least the
capacity of its cut, which exceeds F by the capacity that the flow leaves spare on it. So a plan
that exceeds F by at most some *slack* never parts two nodes with more than that to spare between
them. Nodes that such rules tie together merge, their spare capacities add up, and more follow.

On sparse roads that can stall, where no node's own arcs from the source's group, or to the sink's,
have the slack to spare. Several paths together may have, which is dearer to find.
"""

import numpy as np

from frontier.engine.compiled import compiled, inlined, inner
from frontier.engine.mincut.general.residual import Edges, Flow
from frontier.engine.mincut.graph import SINK, SOURCE
from frontier.engine.mincut.reach import grouped, strong_components
from frontier.model.arrays import Floats, Indices, Ints, signed

# Merging repeats while it keeps less than this share of the nodes.
WORTH_REPEATING = 0.95
_OPEN = -1
_NEARBY = 60  # The nodes that one search for a path may go through.


def groups(edges: Edges, flow: Flow, slack: float) -> Ints:
    """(nodes,) Each node's number in the core. `slack` is at least 0."""
    return _merge(
        edges.start, edges.target, edges.mate, flow.spare, flow.balance, slack / flow.unit + 1
    )


def groups_by_paths(edges: Edges, flow: Flow, slack: float) -> Ints:
    """As `groups`, after tying to an end each node that several paths together tie to it."""
    balance, units = flow.balance.copy(), slack / flow.unit + 1
    for end, sign, inward in ((SOURCE, 1, flow.spare[edges.mate]), (SINK, -1, flow.spare)):
        pull = np.maximum(sign * flow.balance, 0).astype(np.float64)
        _gather(edges.start, edges.target, edges.mate, inward.astype(np.float64), pull, end, units)
        if (tied := pull[2:] > units).any():
            balance[2:][tied] = sign * int(2 * units)
    return _merge(edges.start, edges.target, edges.mate, flow.spare, balance, units)


@compiled
def _gather(
    start: Indices, target: Indices, mate: Indices, inward: Floats, pull: Floats, end: int,
    slack: float,
) -> None:  # fmt: skip
    """Move the `pull` of `end` along short paths to each node in turn, until it passes `slack`.

    ``pull[n]`` is what parting node n from `end` adds to a cut, and becomes ``inf`` once n is tied
    to it. ``inward[h]`` is how much pull can come in against half-edge h. Moving it changes no
    cut's sum.
    """
    # Nodes take their `turns` outwards from the end. A search numbers those that it has `found`
    # in `mark`, and notes the half-edge by which it `came` to each.
    size = len(pull)
    turns, mark, came = np.empty(size, np.int64), np.empty(size, np.int64), np.empty(size, np.int64)
    found, queued = np.empty(size, np.int64), np.empty(size, np.bool_)
    turns[0], count, search, pull[end] = end, 1, 0, np.inf
    for node in range(size):
        mark[node], queued[node] = 0, node <= SINK
        if node > SINK and pull[node] > 0:
            turns[count], queued[node], count = node, True, count + 1
    turn = 0
    while turn < count:
        node, turn = turns[turn], turn + 1
        for edge in range(start[node], start[node + 1]):
            if not queued[target[edge]]:
                turns[count], queued[target[edge]], count = target[edge], True, count + 1
        while pull[node] <= slack:
            search += 1
            found[0], mark[node], reached, done, giver = node, search, 1, 0, -1
            while giver < 0 and done < min(reached, _NEARBY):
                here, done = found[done], done + 1
                for edge in range(start[here], start[here + 1]):
                    other = signed(target[edge])
                    if inward[edge] > 0 and mark[other] != search and other != SINK - end:
                        found[reached], mark[other], came[other] = other, search, edge
                        reached += 1
                        if pull[other] > 0:
                            giver = other
                            break
            if giver < 0:
                break
            amount, here = pull[giver], giver
            while here != node:
                amount, here = min(amount, inward[came[here]]), signed(target[mate[came[here]]])
            pull[giver] -= amount
            pull[node] += amount
            while giver != node:
                inward[came[giver]] -= amount
                inward[mate[came[giver]]] += amount
                giver = signed(target[mate[came[giver]]])
        if pull[node] > slack:
            pull[node] = np.inf


@compiled
def _merge(
    first: Indices, neighbour: Indices, mate: Indices, spare: Ints, balance: Ints, slack: float
) -> Ints:
    # ``onward[h]`` is spare along half-edge h and ``back[h]`` against it. ``pull[SOURCE, n]`` is
    # what parting node n from the source adds to a cut, and ``pull[SINK, n]`` likewise.
    size, count = len(balance), len(spare)
    start, target = np.empty(size + 1, np.int64), np.empty(count, np.int64)
    links, pull, number = np.empty((2, count)), np.empty((2, size)), np.empty(size, np.int64)
    for edge in range(count):
        target[edge], links[0, edge], links[1, edge] = (
            neighbour[edge],
            spare[edge],
            spare[mate[edge]],
        )
    for node in range(size):
        pull[SOURCE, node], pull[SINK, node] = max(balance[node], 0), max(-balance[node], 0)
        start[node], number[node] = first[node], node
    start[size] = count
    while True:
        group = np.empty(size, np.int64)
        _absorb(start, target, links, pull, slack, group, np.empty(size, np.int64))
        tied = np.empty(len(target), np.bool_)
        for node in range(size):
            for edge in range(start[node], start[node + 1] if group[node] == _OPEN else 0):
                tied[edge] = links[0, edge] > slack and group[target[edge]] == _OPEN
        left = strong_components(start, target, tied, group, signed(2))
        for node in range(len(number)):
            number[node] = group[number[node]]
        if left >= WORTH_REPEATING * size:
            return number
        start, target, links, pull = _quotient(start, target, links, pull, group, left)
        size = left


@inlined
def _absorb(
    start: Ints, target: Ints, links: Floats, pull: Floats, slack: float, group: Ints, stack: Ints
) -> None:
    """Give the source and the sink each node that they pull on by more than `slack`."""
    for node in range(len(group)):
        group[node] = node if node <= SINK else _OPEN
    for end in (SOURCE, SINK):
        stack[0], count = end, 1
        for node in range(2, len(group)):
            if pull[end, node] > slack and group[node] == _OPEN:
                group[node], stack[count], count = end, node, count + 1
        while count:
            count -= 1
            node = stack[count]
            for edge in range(start[node], start[node + 1]):
                other = target[edge]
                if group[other] == _OPEN:
                    pull[end, other] += links[end, edge]
                    if pull[end, other] > slack:
                        group[other], stack[count], count = end, other, count + 1


@inner
def _quotient(
    start: Ints, target: Ints, links: Floats, pull: Floats, group: Ints, size: int
) -> tuple[Ints, Ints, Floats, Floats]:
    """The same arrays for the `size` groups. Links to the source and the sink are in `pull`."""
    first, members = grouped(group, size)
    new_start, new_target = np.empty(size + 1, np.int64), np.empty(len(target), np.int64)
    new_links, new_pull = np.empty((2, len(target))), np.empty((2, size))
    slot, count = np.empty(size, np.int64), 0
    for new in range(size):
        slot[new] = -1
    for new in range(size):
        new_start[new] = count
        new_pull[SOURCE, new] = new_pull[SINK, new] = 0.0
        for member in range(first[new], first[new + 1] if new > SINK else 0):
            node = members[member]
            new_pull[SOURCE, new] += pull[SOURCE, node]
            new_pull[SINK, new] += pull[SINK, node]
            for edge in range(start[node], start[node + 1]):
                other = group[target[edge]]
                if other <= SINK or other == new:
                    continue
                if slot[other] < new_start[new]:
                    slot[other], new_target[count] = count, other
                    new_links[0, count] = new_links[1, count] = 0.0
                    count += 1
                new_links[0, slot[other]] += links[0, edge]
                new_links[1, slot[other]] += links[1, edge]
    new_start[size] = count
    return new_start, new_target[:count], new_links, new_pull
