"""The subproblem on a thin graph, solved exactly by eliminating one node after another.

A *table* belongs to a few nodes. For each way to put those on the two sides, it lists the
undominated (cost, weight) *labels* of the arcs that it covers. At first each edge has a table. To
eliminate a node, its tables are joined, and the better of its two sides is kept. The work doubles
with each neighbour that a node has when its turn comes, so this suits cores, which are thin. Ties
cost nothing, and costs need no common unit.

A label's priced amount is its *excess*: what its arcs add to ``weight + price·cost`` above the
maximum flow. Excess never falls, so labels with more than the slack are dropped, and lists stay
short.
"""

from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled, inlined
from frontier.engine.mincut.general.core import Core
from frontier.engine.mincut.general.residual import Edges
from frontier.engine.mincut.graph import SINK, SOURCE, Cut
from frontier.engine.mincut.label_lists import (
    COST,
    EMPTY,
    LEAF,
    PRICED,
    WEIGHT,
    Pool,
    codes_of,
    merge,
    write,
)
from frontier.engine.mincut.reach import grouped
from frontier.model.arrays import Floats, Indices, Ints, ShortInts, signed

# The most neighbours that a node may have when its turn comes, and the most entries of all tables.
_WIDEST, _MOST_ENTRIES = 12, 400_000
_FIRST_LABELS, _MOST_LABELS = 30_000, 4_000_000  # 1 MB and 128 MB
_MOST_PAIRS = 20_000_000
_OUT_OF_MEMORY, _OUT_OF_PATIENCE = -1, -2


class Plans(NamedTuple):
    """Whole plans by rising cost and falling weight: the labels of `pool` from `first` on."""

    amounts: Floats
    pool: Pool
    first: int

    def cut(self, plan: int) -> Cut:
        """The arcs of the core behind row `plan` of `amounts`."""
        return Cut.decoded(codes_of(self.pool.origin, self.first + plan))


def solve(core: Core, top: float) -> Plans | None:
    """Every undominated plan in the core's room that costs at most `top`; None if it is thick."""
    graph, edges, flow, (kept, hit) = core.graph, core.edges, core.flow, core.weights
    if (order := _order(edges)) is None:
        return None
    nodes, start, others = order
    offset = np.append(0, np.cumsum(1 << np.diff(start)))
    if offset[-1] > _MOST_ENTRIES:
        return None
    turn = np.full(graph.size, len(nodes) - 1)
    turn[nodes] = np.arange(len(nodes))
    arcs = grouped(edges.half.astype(np.int64), len(edges.target))
    spare, balance = (each.astype(np.float64) * flow.unit for each in (flow.spare, flow.balance))
    count = _FIRST_LABELS
    while True:
        pool = Pool.empty(count)
        first, last = _eliminate(
            edges.start, edges.target, edges.mate, *arcs, kept, hit, graph.cost, core.price,
            spare, balance, nodes, start, others, turn, offset, top, core.slack, pool.amounts,
            pool.origin,
        )  # fmt: skip
        if first >= 0:
            return Plans(pool.amounts[first:last], pool, first)
        if first == _OUT_OF_PATIENCE or count == _MOST_LABELS:
            return None
        count = min(12 * count, _MOST_LABELS)


def _order(edges: Edges) -> tuple[Ints, Ints, Ints] | None:
    """`nodes`, those with few neighbours first, and `start` and `others`; None if all have many.

    At its turn, ``nodes[k]`` has the neighbours ``others[start[k]:start[k + 1]]``.
    """
    first, target, ends = edges.start.tolist(), edges.target.tolist(), {SOURCE, SINK}
    around = {n: set(target[first[n] : first[n + 1]]) - ends for n in range(2, len(first) - 1)}
    nodes: list[int] = []
    others: list[int] = []
    start = [0]
    for width in range(2, _WIDEST + 1):
        waiting = [node for node, near in around.items() if len(near) <= width]
        for node in waiting:
            if node in around and len(around[node]) <= width:
                near = around.pop(node)
                nodes.append(node)
                others += near
                start.append(len(others))
                for other in near:
                    theirs = around[other]
                    theirs |= near
                    theirs.discard(node)
                    theirs.discard(other)
                    if len(theirs) <= width:
                        waiting.append(other)
    if around:
        return None
    # The source comes last, with no neighbours left. It joins the pieces and its arcs to the sink.
    return np.array([*nodes, SOURCE]), np.array([*start, len(others)]), np.array(others, np.int64)


@compiled
def _eliminate(
    edge_start: Indices, target: Indices, mate: Indices, arc_start: Ints, arcs: Ints, kept: Floats,
    hit: Floats, cost: Floats, price: float, spare: Floats, balance: Floats, nodes: Ints,
    start: Ints, others: Ints, turn: Ints, offset: Ints, top: float, slack: float, amounts: Floats,
    origin: ShortInts,
) -> tuple[int, int]:  # fmt: skip
    """Fill the tables in turn, and return the span of the last one's labels, or why not."""
    # Entry e of table k is row ``offset[k] + e`` of `spans`, and has the `least` excess there.
    spans, least = np.empty((offset[-1], 2), np.int32), np.empty(offset[-1])
    # The tables that wait for turn k are ``child[k]``, then each one's `sibling`.
    child, sibling = np.empty(len(nodes), np.int64), np.empty(len(nodes), np.int64)
    inside = np.empty(len(turn), np.int64)  # 1 on the source side.
    joined = np.empty(len(nodes) + len(arcs), np.int64)  # Entries, and arcs as -1 - arc.
    for table in range(len(nodes)):
        child[table] = -1
    inside[SINK], used, pairs = 0, EMPTY + 1, 0
    for table in range(len(nodes)):
        node, first_other = nodes[table], start[table]
        for entry in range(offset[table], offset[table + 1]):
            for bit in range(start[table + 1] - first_other):
                inside[others[first_other + bit]] = (entry - offset[table]) >> bit & 1
            best_low = best_high = 0
            for side in range(int(node == SOURCE), 2):
                inside[SOURCE], inside[node] = 1, side
                own, count = max(-balance[node] if side else balance[node], 0.0), 0
                for edge in range(edge_start[node], edge_start[node + 1]):
                    if turn[target[edge]] >= table and inside[target[edge]] != side:
                        leaving = signed(edge if side else mate[edge])
                        own += spare[leaving]
                        for place in range(arc_start[leaving], arc_start[leaving + 1]):
                            joined[count], count = -1 - arcs[place], count + 1
                room, earlier = slack - own, child[table]
                while earlier >= 0 and room >= 0:
                    row = offset[earlier]
                    for bit in range(start[earlier + 1] - start[earlier]):
                        row += inside[others[start[earlier] + bit]] << bit
                    joined[count], count = row, count + 1
                    room, earlier = room - least[row], sibling[earlier]
                if not room >= 0:
                    continue
                if used + 3 > len(amounts):
                    return _OUT_OF_MEMORY, 0
                write(amounts, origin, used, 0.0, 0.0, own, EMPTY, EMPTY)
                low, high, room = used, used + 1, room + own
                # The last step joins nothing, and takes in the labels of the node's other side.
                for step in range(count + 1):
                    used, row = high, joined[step] if step < count else 0
                    if used + 2 > len(amounts):
                        return _OUT_OF_MEMORY, 0
                    into = used
                    if step == count:
                        if best_low == best_high:
                            break
                        into, low, high, first, last = low, best_low, best_high, EMPTY, EMPTY + 1
                    elif row >= 0:
                        first, last = signed(spans[row, 0]), signed(spans[row, 1])
                        room += least[row]
                    else:
                        arc, first, last = -1 - row, used, used + 2
                        fee = hit[arc] + price * cost[arc]
                        above = kept[arc] - fee if kept[arc] > fee else 0.0
                        write(amounts, origin, first, 0.0, kept[arc], above, LEAF, 2 * arc)
                        above = fee - kept[arc] if fee > kept[arc] else 0.0
                        write(
                            amounts, origin, used + 1, cost[arc], hit[arc], above, LEAF, 2 * arc + 1
                        )
                        into = used = last
                    if last - first > high - low and step < count:
                        low, high, first, last = first, last, low, high
                    for label in range(first, last):
                        if 2 * used - into + high - low > len(amounts):
                            return _OUT_OF_MEMORY, 0
                        pairs += used - into + high - low
                        used = _merge_in_place(
                            amounts, origin, into, used, low, high, label, top, room
                        )
                    if pairs > _MOST_PAIRS:
                        return _OUT_OF_PATIENCE, 0
                    low, high = into, used
                best_low, best_high, used = low, high, high
            spans[entry, 0], spans[entry, 1], least[entry] = best_low, best_high, np.inf
            for label in range(best_low, best_high):
                least[entry] = min(least[entry], amounts[label, PRICED])
        parent = len(nodes) - 1
        for place in range(first_other, start[table + 1]):
            parent = min(parent, turn[others[place]])
        sibling[table], child[parent] = child[parent], table
    return signed(spans[-1, 0]), signed(spans[-1, 1])


@inlined
def _merge_in_place(
    amounts: Floats, origin: ShortInts, into: int, end: int, low: int, high: int, added: int,
    top: float, room: float,
) -> int:  # fmt: skip
    """Merge the labels ``low:high``, each plus `added`, into the pool's last list ``into:end``.

    Returns that list's new end.
    """
    out, improved = merge(amounts, origin, end, into, end, low, high, added, top, room)
    if into == end or not improved:
        return out if improved else end
    for label in range(end, out):
        write(
            amounts, origin, into + label - end, amounts[label, COST], amounts[label, WEIGHT],
            amounts[label, PRICED], signed(origin[label, 0]), signed(origin[label, 1]),
        )  # fmt: skip
    return into + out - end
