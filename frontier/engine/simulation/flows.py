"""Maximum flows of many samples under many plans, each started from the sample's last flow.

The search for a flow works in whole numbers, so each sample is capped at a ceiling on its flow and
scaled until that nearly fills them. The flow reported is the unrounded capacity of the cut found.
Where rounding could have hidden a smaller cut, the sample is solved again under a lower ceiling,
so precision follows the flow itself and not the largest capacity.
"""

import math
from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled
from frontier.engine.mincut.general.residual import Edges, plant, resume
from frontier.engine.mincut.graph import CutGraph
from frontier.model.arrays import Bools, Floats, Indices, Ints

_PRECISION = 1e-11


class _State(NamedTuple):
    """One row a sample. See `residual` for the first four."""

    spare: Ints
    balance: Ints
    tree: Ints
    work: Indices
    time: Ints
    total: Floats  # Of the limited links. A flow above this is unlimited.
    ceiling: Floats  # 0 until the sample is first solved.
    scale: Floats
    closed: Bools
    cut_size: Ints
    cut_link: Indices  # One past the last link where an attack would fail.
    cut_capacity: Floats


class Flows:
    """Some samples of a graph's links, each with the flow and the minimum cut it had last.

    `capacity` (>= 0, or ``inf``) and `works` have one row a sample and one column a link. A plan
    is one flag a link, and closes a flagged link in the samples where the attack `works`.
    """

    def __init__(self, graph: CutGraph, edges: Edges, capacity: Floats, works: Bools) -> None:
        self.capacity, self.works, self._edges = capacity, works, edges
        self._ends = graph.tail.astype(np.uint32), graph.head.astype(np.uint32)
        # All the capacities at one node together must fit in 61 bits.
        self._bits = (
            60 - int(np.bincount(np.concatenate(self._ends), minlength=1).max()).bit_length()
        )
        samples, links = capacity.shape
        total = capacity.sum(axis=1, where=capacity < math.inf)
        self._state = _State(
            spare=np.empty((samples, len(edges.target)), np.int64),
            balance=np.empty((samples, graph.size), np.int64),
            tree=np.empty((samples, graph.size), np.int8),
            work=np.empty((samples, 5, graph.size), np.uint32),
            time=np.zeros(samples, np.int64),
            total=np.where(total > 0, total, 1.0),
            ceiling=np.zeros(samples),
            scale=np.ones(samples),
            closed=np.empty((samples, links), np.bool_),
            cut_size=np.zeros(samples, np.int64),
            cut_link=np.empty((samples, links), np.uint32),
            cut_capacity=np.empty((samples, links)),
        )

    def __len__(self) -> int:
        return len(self.capacity)

    def solve(self, plans: Bools, rows: Ints | None = None) -> Floats:
        """(plans, rows) The maximum flows. Quickest if each plan is much like the one before."""
        rows = np.arange(len(self)) if rows is None else rows
        flows = np.empty((len(plans), len(rows)))
        changed = np.empty(self.capacity.shape[1], np.uint32)
        (start, target, mate, half), (tail, head) = self._edges, self._ends
        _solve(
            start, target, mate, half, tail, head, self._bits, self.capacity, self.works,
            *self._state, plans, rows, changed, flows,
        )  # fmt: skip
        return flows

    def bounds(self, plan: Bools, rows: Ints) -> Floats:
        """What the last cut of each solved sample carries under `plan`, which bounds its flow."""
        state, bounds, padded = self._state, np.empty(len(rows)), np.append(plan, False)
        _bound(state.cut_size, state.cut_link, state.cut_capacity, padded, rows, bounds)
        return bounds

    def at_stake(self, rows: Ints, limits: Floats) -> Floats:
        """(2, links) The least and the most that closing one more link takes from these samples.

        In one sample, the least is the link's capacity if it is in the last cut. The most is about
        the flow along it, some of which may find another way. Neither counts beyond its `limits`.
        """
        state, stakes = self._state, np.zeros((2, self.capacity.shape[1] + 1))
        _add_stakes(
            self._edges.half, self.capacity, self.works, state.spare, state.ceiling, state.scale,
            state.cut_size, state.cut_link, state.cut_capacity, rows, limits, stakes,
        )  # fmt: skip
        return stakes[:, :-1]


@compiled
def _solve(
    start: Indices, target: Indices, mate: Indices, half: Indices, tail: Indices, head: Indices,
    bits: int, capacities: Floats, working: Bools, spares: Ints, balances: Ints, trees: Ints,
    works: Indices, time: Ints, total: Floats, ceiling: Floats, scale: Floats, closeds: Bools,
    cut_size: Ints, cut_link: Indices, cut_capacity: Floats, plans: Bools, rows: Ints,
    changed: Indices, flows: Floats,
) -> None:  # fmt: skip
    links = len(half)
    for column in range(len(rows)):
        row = rows[column]
        capacity, succeeds, closed = capacities[row], working[row], closeds[row]
        spare, balance, tree, work = spares[row], balances[row], trees[row], works[row]
        number, wanted = 0, ceiling[row] if ceiling[row] else total[row]
        while number < len(plans):
            if wanted != ceiling[row]:
                ceiling[row], time[row] = wanted, 0
                scale[row] = 2.0 ** min(bits - 2.0 - math.floor(math.log2(wanted)), 1000.0)
                plant(balance, tree, work)
                for edge in range(len(spare)):
                    spare[edge] = 0
                for link in range(links):
                    closed[link] = True
            count, most, factor = 0, 2 * wanted, scale[row]
            for link in range(links):
                if closed[link] != (plans[number, link] & succeeds[link]):
                    amount = np.int64(min(capacity[link], most) * factor)
                    spare[half[link]] += amount if closed[link] else -amount
                    closed[link], changed[count] = not closed[link], half[link]
                    count += 1
            time[row] = resume(
                start, target, mate, spare, balance, tree, work, changed, count, time[row]
            )
            size, flow, rounded = 0, 0.0, 0.0
            for link in range(links):
                if (tree[tail[link]] > 0) & (tree[head[link]] <= 0):
                    cut_link[row, size] = link if succeeds[link] else links
                    cut_capacity[row, size] = capacity[link]
                    size += 1
                    if not closed[link]:
                        flow += capacity[link]
                        rounded += np.int64(min(capacity[link], most) * factor)
            cut_size[row] = size
            # The true flow lies between the cut's rounded and unrounded capacities.
            bound = min(flow, total[row])
            if rounded / factor >= flow * (1 - _PRECISION) or wanted / 4 < bound <= wanted:
                flows[number, column] = flow
                number += 1
            else:
                wanted = bound


@compiled
def _bound(
    size: Ints, link: Indices, capacity: Floats, plan: Bools, rows: Ints, bounds: Floats
) -> None:
    for column in range(len(rows)):
        row, total = rows[column], 0.0
        for place in range(size[row]):
            total += 0.0 if plan[link[row, place]] else capacity[row, place]
        bounds[column] = total


@compiled
def _add_stakes(
    half: Indices, capacity: Floats, works: Bools, spare: Ints, ceiling: Floats, scale: Floats,
    cut_size: Ints, cut_link: Indices, cut_capacity: Floats, rows: Ints, limits: Floats,
    stakes: Floats,
) -> None:  # fmt: skip
    for column in range(len(rows)):
        row, limit = rows[column], limits[column]
        for place in range(cut_size[row]):
            stakes[0, cut_link[row, place]] += min(cut_capacity[row, place], limit)
        most, unit = 2 * ceiling[row], 1 / scale[row]
        for link in range(len(half)):
            flow = min(capacity[row, link], most) - spare[row, half[link]] * unit
            stakes[1, link] += min(max(flow, 0.0), limit) * works[row, link]
