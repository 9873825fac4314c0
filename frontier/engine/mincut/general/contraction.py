"""Shrinking a graph to its *core*: the part where a better plan can still lie.

Take a maximum flow of value F at some price. A plan's ``weight + price·cost`` is at least the
capacity of its cut, which exceeds F by the capacity that the flow leaves spare on it. So a plan
that exceeds F by at most some *slack* never parts two nodes with more than that to spare between
them. Nodes that such rules tie together merge, their spare capacities add up, and more follow.

On sparse roads that can stall, where no one road has the slack to spare. Several paths between
two nodes may have, and Nagamochi and Ibaraki's scan finds many such pairs at once.
"""

import numpy as np

from frontier.engine.compiled import compiled, inlined, inner
from frontier.engine.mincut.general.residual import Edges, Flow
from frontier.engine.mincut.graph import SINK, SOURCE
from frontier.engine.mincut.queues import pop, push
from frontier.engine.mincut.reach import grouped, strong_components
from frontier.model.arrays import Floats, Indices, Ints, signed

# Merging repeats while it keeps less than this share of the nodes.
WORTH_REPEATING = 0.95
_OPEN = -1


def groups(edges: Edges, flow: Flow, slack: float) -> Ints:
    """(nodes,) Each node's number in the core. `slack` is at least 0."""
    return _merge(
        edges.start, edges.target, edges.mate, flow.spare, flow.balance, slack / flow.unit + 1
    )


def groups_by_paths(edges: Edges, flow: Flow, slack: float) -> Ints:
    """As `groups`, and with neighbours merged whose paths together have more than `slack`."""
    spare, units = flow.spare.copy(), slack / flow.unit + 1
    _tie_by_paths(edges.start, edges.target, edges.mate, spare, units)
    return _merge(edges.start, edges.target, edges.mate, spare, flow.balance, units)


@compiled
def _tie_by_paths(
    start: Indices, target: Indices, mate: Indices, spare: Ints, slack: float
) -> None:
    """Raise `spare` above `slack` on each edge whose ends the scan shows to be joined by more.

    An edge counts with what it has to spare both ways. The scan always takes the node that is most
    `joined` to those before it. Just after an edge adds to that sum, no cut between its ends has
    less.
    """
    size = len(start) - 1
    joined, seen = np.empty(size), np.empty(size, np.bool_)
    keys, nodes = np.empty(len(target) + 5), np.empty(len(target) + 5, np.uint32)
    for node in range(size):
        joined[node], seen[node] = 0.0, node <= SINK
    for root in range(size):
        keys[0], keys[1], keys[2], keys[3], nodes[0], count = 0.0, np.inf, np.inf, np.inf, root, 1
        while count:
            node, count = signed(nodes[0]), count - 1
            pop(keys, nodes, count)
            if seen[node]:
                continue
            seen[node] = True
            for edge in range(start[node], start[node + 1]):
                other = signed(target[edge])
                if not seen[other]:
                    joined[other] += min(spare[edge], spare[mate[edge]])
                    if joined[other] > slack:
                        spare[edge] = spare[mate[edge]] = signed(2 * slack)
                    push(keys, nodes, count, -joined[other], other)
                    count += 1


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
