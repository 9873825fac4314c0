"""The subproblem on any graph.

Minimum cuts bound it, and rule out all but a small core of the graph. A thin core is solved by
elimination. A thick one is split, since each half has a better price of its own. Where splitting
does not soon help, the core goes to a MIP.
"""

import numpy as np

from frontier.engine.mincut.general import elimination, splitting
from frontier.engine.mincut.general.core import Core, contract
from frontier.engine.mincut.general.pricing import Pricing, Subproblem
from frontier.engine.mincut.general.residual import Edges, min_cut
from frontier.engine.mincut.graph import Cut, CutGraph
from frontier.engine.mincut.label_lists import COST, WEIGHT
from frontier.engine.mincut.solver import (
    ROUNDING,
    CutSolver,
    Effort,
    Weights,
    bound_beyond,
    room_for,
)
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline

# The first core has this much slack, in arcs of the minimum cut's mean capacity.
_FIRST_SLACK = 0.7
_MOST_SPLITS = 60


class _OutOfSplits(Exception):
    pass


class _Allowance:
    """The splits that one core and all its halves may still make."""

    def __init__(self) -> None:
        self._left = _MOST_SPLITS

    def spend(self) -> None:
        if not self._left:
            raise _OutOfSplits
        self._left -= 1


class GeneralSolver(CutSolver):
    """Works on every graph and every kind of cost."""

    def __init__(self, graph: CutGraph, edges: Edges | None = None) -> None:
        super().__init__(graph)
        self._edges = edges or Edges.of(graph.size, graph.tail, graph.head)
        self._pricing = Pricing(graph, self._edges)

    def min_cut(self, capacity: Floats) -> tuple[float, Ints]:
        """As the contract says, by a maximum flow."""
        flow = min_cut(self._edges, capacity)
        return flow.value, flow.arcs

    def solve(
        self, weights: Weights, limits: Floats, cutoffs: Floats, effort: Effort, deadline: Deadline
    ) -> Subproblem:
        """As the contract says."""
        asked = Subproblem(weights, self.graph.cost, limits, cutoffs)
        for arcs in () if effort is Effort.SKETCH else self._pricing.recent:
            asked.offer_arcs(arcs)
        for row in asked.turns(effort, deadline):
            self._pricing.raise_bound(asked, row, deadline, 1 if effort is Effort.SKETCH else 12)
            close = effort is Effort.BOUND and self._pricing.nearly_closed(asked, row)
            if close or effort is Effort.PROVE:
                self._prove(asked, row, deadline)
        return asked

    def core_within(self, weights: Weights, limit: float, cutoff: float) -> Core | None:
        """The part of the graph that holds every plan within `limit` and a positive `cutoff`."""
        asked = Subproblem(weights, self.graph.cost, np.array([limit]), np.array([cutoff]))
        self._pricing.raise_bound(asked, 0, Deadline())
        return self._core(asked, 0, cutoff)

    def _core(self, asked: Subproblem, row: int, weight: float) -> Core | None:
        """The core of every plan at one limit that weighs at most `weight`."""
        price, flow = asked.tightest(row)
        room = room_for(weight, price, asked.limits[row])
        return contract(self.graph, self._edges, asked.weights, asked.cost, price, flow, room)

    def _prove(self, asked: Subproblem, row: int, deadline: Deadline) -> None:
        try:
            self._close(asked, row, _Allowance(), deadline)
        except _OutOfSplits:
            while asked.is_open(row) and not deadline.passed and self._by_mip(asked, row, deadline):
                pass

    def _close(self, asked: Subproblem, row: int, splits: _Allowance, deadline: Deadline) -> None:
        """Search ever larger cores. A small one tends to hold a plan that rules out the rest."""
        limit, slack = asked.limits[row], 0.0
        while asked.is_open(row) and not deadline.passed:
            price, flow = asked.tightest(row)
            needed = room_for(asked.worth_seeking(row), price, limit)
            usual = self._pricing.usual_capacity(price, flow)
            slack = max(2 * slack, _FIRST_SLACK * usual, (needed - flow.value) / 32)
            room = needed if needed - flow.value <= 1.5 * slack else flow.value + slack
            core = contract(self.graph, self._edges, asked.weights, asked.cost, price, flow, room)
            if core is not None and (plans := elimination.solve(core, asked.limits[-1])):
                self._read(asked, core, plans)
            elif core is not None:
                whole = core if room == needed else self._core(asked, row, asked.worth_seeking(row))
                assert whole is not None  # It holds `core`.
                self._split(asked, row, whole, splits, deadline)
                return
            self._rule_out(asked, price, room)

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
            asked.final[row] |= room_for(asked.worth_seeking(row), price, limit) <= room
            asked.prove(row, np.inf if asked.final[row] else bound_beyond(room, price, limit))

    def _split(
        self, asked: Subproblem, row: int, core: Core, splits: _Allowance, deadline: Deadline
    ) -> None:
        """Solve the core's halves in turn, the more promising first."""
        if core.graph.size == 2:
            raise _OutOfSplits
        splits.spend()
        halves, limits, cutoffs = [], asked.limits[[row]], asked.values[[row]]
        for graph, weights, cuts in splitting.halves(core, limits[0], asked.worth_seeking(row)):
            half = GeneralSolver(graph)
            for arcs in cuts:
                half._pricing.remember(arcs)
            halves.append((half, half.solve(weights, limits, cutoffs, Effort.BOUND, deadline)))

        def gather() -> None:
            for half, part in halves:
                if (cut := part.cuts[0]) is not None:
                    self._take(asked, row, cut.renumbered(core.graph.origin[half.graph.origin]))
            for _, part in halves:
                part.cuts[0], part.values[0] = None, min(part.values[0], asked.values[row])
            asked.prove(row, min((part.bounds[0] for _, part in halves), default=np.inf))

        gather()
        for half, part in sorted(halves, key=lambda each: each[1].bounds[0]):
            try:
                half._close(part, 0, splits, deadline)
            finally:  # What was found also serves the MIP.
                gather()
        asked.final[row] = not any(part.is_open(0) for _, part in halves)

    def _by_mip(self, asked: Subproblem, row: int, deadline: Deadline) -> bool:
        """Solve the MIP on the core. True if its plan is so much lighter as to need another go."""
        from frontier.engine.mincut.general import mip  # Slow to import, and rarely needed.

        bound = cutoff = asked.values[row]
        finished = True
        if core := self._core(asked, row, asked.worth_seeking(row)):
            planes = Weights(core.weights.kept[None], core.weights.hit[None])
            bound, cut, finished = mip.solve(
                core, planes, np.zeros(1), asked.limits[row], cutoff, deadline, grain=asked.grain
            )
            if cut is not None:
                self._take(asked, row, cut)
        if asked.values[row] < mip.SAME_SCALE * cutoff:
            return True
        asked.prove(row, bound)
        asked.final[row] = finished
        return False
