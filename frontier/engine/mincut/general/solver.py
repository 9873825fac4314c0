"""The subproblem on any graph.

Minimum cuts bound it, and rule out all but a small core of the graph. A thin core is solved by
elimination. A thick one is split by putting one node on each side in turn, since each half has a
better price of its own. Where splitting does not soon help, the core goes to a MIP.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from frontier.engine.mincut.general import elimination
from frontier.engine.mincut.general.core import Core, contract
from frontier.engine.mincut.general.pricing import Pricing, Subproblem
from frontier.engine.mincut.general.residual import Edges, min_cut
from frontier.engine.mincut.graph import SINK, SOURCE, Cut, CutGraph
from frontier.engine.mincut.label_lists import COST, WEIGHT
from frontier.engine.mincut.solver import (
    ROUNDING,
    Answers,
    CutSolver,
    Effort,
    Weights,
    bound_beyond,
    room_for,
)
from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.clock import Deadline

# The first core has this much slack, in arcs of the minimum cut's mean capacity.
_FIRST_SLACK = 0.7
_MOST_SPLITS = 100
# Minimum cuts at prices this far to either side show where the bound mixes two cuts.
_NUDGE = 1.03


class _TooManySplits(Exception):
    pass


class GeneralSolver(CutSolver):
    """Works on every graph and every kind of cost."""

    def __init__(self, graph: CutGraph, edges: Edges | None = None) -> None:
        super().__init__(graph)
        self._edges = edges or Edges.of(graph.size, graph.tail, graph.head)
        self._pricing = Pricing(graph, self._edges)
        # In a half of a split core: one item for each split that the whole core may still make.
        self._splits: list[None] | None = None

    def min_cut(self, capacity: Floats) -> tuple[float, Ints]:
        """As the contract says, by a maximum flow."""
        flow = min_cut(self._edges, capacity)
        return flow.value, flow.arcs

    def solve(
        self, weights: Weights, limits: Floats, cutoffs: Floats, effort: Effort, deadline: Deadline
    ) -> Answers:
        """As the contract says."""
        asked = Subproblem(weights, self.graph.cost, limits, cutoffs)
        for arcs in () if effort is Effort.SKETCH else self._pricing.recent:
            asked.offer_arcs(arcs)
        for row in asked.turns(effort, deadline):
            self._pricing.raise_bound(asked, row, deadline, 1 if effort is Effort.SKETCH else 12)
            if effort is Effort.PROVE:
                self._close(asked, row, deadline)
        return asked

    def core_within(self, weights: Weights, limit: float, cutoff: float) -> Core | None:
        """The part of the graph that holds every plan within `limit` and a positive `cutoff`."""
        asked = Subproblem(weights, self.graph.cost, np.array([limit]), np.array([cutoff]))
        self._pricing.raise_bound(asked, 0, Deadline())
        price, flow = asked.tightest(0)
        room = room_for(cutoff, price, limit)
        return contract(self.graph, self._edges, asked.weights, asked.cost, price, flow, room)

    def _close(self, asked: Subproblem, row: int, deadline: Deadline) -> None:
        """Search ever larger cores. A small one tends to hold a plan that rules out the rest."""
        limit, slack = asked.limits[row], 0.0
        while asked.is_open(row) and not deadline.passed:
            price, flow = asked.tightest(row)
            needed = room_for(asked.values[row], price, limit)
            usual = min(flow.value / max(len(flow.arcs), 1), price * self.graph.usual_cost)
            slack = max(2 * slack, _FIRST_SLACK * usual, (needed - flow.value) / 32)
            room = needed if needed - flow.value <= 1.5 * slack else flow.value + slack
            core = contract(self.graph, self._edges, asked.weights, asked.cost, price, flow, room)
            if core is None:
                self._rule_out(asked, price, room)
            elif plans := elimination.solve(core, asked.limits[-1]):
                self._read(asked, core, plans)
                self._rule_out(asked, price, room)
            else:
                cutoff = asked.values[row] if room == needed else bound_beyond(room, price, limit)
                self._split_or_hand_over(asked, row, core, cutoff, deadline)

    def _read(self, asked: Subproblem, core: Core, plans: elimination.Plans) -> None:
        """Give each limit the lightest of `plans` that it affords, and of those the cheapest."""
        costs, weights = plans.amounts[:, COST], plans.amounts[:, WEIGHT]
        for row, count in enumerate(np.searchsorted(costs, asked.limits, side="right").tolist()):
            if count and weights[count - 1] <= asked.values[row] * (1 + ROUNDING):
                plan = int(np.argmax(weights <= weights[count - 1] * (1 + ROUNDING)))
                self._take(asked, row, plans.cut(plan).renumbered(core.graph.origin))

    def _take(self, asked: Subproblem, row: int, cut: Cut) -> None:
        weight = asked.weights.of(cut)
        if weight < asked.values[row] * (1 - ROUNDING):
            self._pricing.remember(np.sort(np.concatenate(cut)))
        asked.offer(row, cut, weight)

    @staticmethod
    def _rule_out(asked: Subproblem, price: float, room: float) -> None:
        """Note that every plan within `room` has been seen."""
        for row, limit in enumerate(asked.limits.tolist()):
            asked.final[row] |= room_for(asked.values[row], price, limit) <= room
            asked.prove(row, np.inf if asked.final[row] else bound_beyond(room, price, limit))

    def _split_or_hand_over(
        self, asked: Subproblem, row: int, core: Core, cutoff: float, deadline: Deadline
    ) -> None:
        """Settle whether a thick core has a plan below `cutoff`, and find the best if so."""
        try:
            splits = [None] * _MOST_SPLITS if self._splits is None else self._splits
            bound = self._split(asked, row, core, cutoff, splits, deadline)
        except _TooManySplits:
            if self._splits is not None:
                raise
            bound = self._by_mip(asked, row, core, min(cutoff, asked.values[row]), deadline)
        asked.prove(row, bound)

    def _split(
        self, asked: Subproblem, row: int, core: Core, cutoff: float, splits: list[None],
        deadline: Deadline,
    ) -> float:  # fmt: skip
        """Solve the core with one node on each side in turn, and return a bound."""
        if not splits or core.graph.size == 2:
            raise _TooManySplits
        splits.pop()
        graph, limits = core.graph, asked.limits[[row]]
        sides = [core.flow.side, *(core.side_at(core.price * by) for by in (_NUDGE, 1 / _NUDGE))]
        node = _divisive_node(core, sides[1] != sides[2])
        halves = []
        for end in (SOURCE, SINK):
            half = self._half(graph, node, end, sides, splits)
            weights = core.weights.at(half.graph.origin)
            part = half.solve(weights, limits, np.array([cutoff]), Effort.BOUND, deadline)
            assert isinstance(part, Subproblem)
            halves.append((part.bounds[0], end, half, part))
        bound = np.inf
        for _, _, half, part in sorted(halves):
            cutoff = min(cutoff, *(each[3].values[0] for each in halves))
            if part.values[0] > cutoff:
                part.values[0], part.cuts[0] = cutoff, None
            half._close(part, 0, deadline)
            bound = min(bound, part.bounds[0])
            if (cut := part.cuts[0]) is not None:
                self._take(asked, row, cut.renumbered(half.graph.origin).renumbered(graph.origin))
        return bound

    @staticmethod
    def _half(
        graph: CutGraph, node: int, end: int, sides: Iterable[Bools], splits: list[None]
    ) -> "GeneralSolver":
        """A solver for `graph` with `node` tied to `end`, which knows the cuts nearest `sides`."""
        group = np.arange(graph.size)
        group[node] = end
        half = GeneralSolver(replace(graph, origin=np.arange(len(graph.tail))).quotient(group))
        half._splits = splits
        for side in sides:
            half._pricing.remember(np.searchsorted(half.graph.origin, graph.leaving(side[group])))
        return half

    def _by_mip(
        self, asked: Subproblem, row: int, core: Core, cutoff: float, deadline: Deadline
    ) -> float:
        from frontier.engine.mincut.general import mip  # Slow to import, and rarely needed.

        planes = Weights(core.weights.kept[None], core.weights.hit[None])
        whole = cutoff == asked.values[row]
        bound, cut, finished = mip.solve(
            core, planes, np.zeros(1), asked.limits[row], cutoff, deadline
        )
        if cut is not None:
            self._take(asked, row, cut)
        if asked.values[row] < mip.SAME_SCALE * cutoff:
            return 0.0
        asked.final[row] = finished and (whole or asked.values[row] <= cutoff)
        return bound


def _divisive_node(core: Core, torn: Bools) -> int:
    """The node with most neighbours, of those that are `torn` between two cuts if there are any."""
    degree = np.diff(core.edges.start).astype(np.int64)
    degree[[SOURCE, SINK]] = -1
    return int(np.argmax(degree + torn * len(degree)))
