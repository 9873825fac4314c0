"""The subproblem on any network: bound by maximum flows, contract, then solve a small MIP."""

import math
from dataclasses import replace

import numpy as np

from frontier.arrays import Floats
from frontier.clock import Deadline
from frontier.cuts import mip
from frontier.cuts.contraction import Core, contract
from frontier.cuts.flows import max_flow
from frontier.cuts.solver import SOLVED, Answers, CutSolver, MinCut

_SMALL_CORE = 600  # Arcs.
_MOST_HALVINGS = 2


class GeneralSolver(CutSolver):
    """Works on every graph and every kind of cost."""

    name = "general"
    patience = 0.2
    _memory = 16

    def min_cut(self, capacity: Floats, ceiling: float = math.inf) -> MinCut:
        """A minimum cut, with the flow on each arc."""
        flow = max_flow(self.graph, capacity, ceiling)
        return MinCut(flow.value, self.graph.leaving(flow.side), flow.on_arcs)

    def close(self, answers: Answers, row: int, deadline: Deadline) -> None:
        """Solve the MIP on the part of the graph that the flow cannot rule out."""
        scouted = False
        while row in answers.open_rows() and not deadline.passed:
            cutoff, bound = answers.values[row], answers.bounds[row]
            core = self.core(answers, row, cutoff)
            # A large core often means a poor plan. A smaller one tends to hold a better plan,
            # which then rules out much more.
            for _ in range(0 if scouted else _MOST_HALVINGS):
                if core is None or len(core.graph.tail) <= _SMALL_CORE:
                    break
                cutoff = (bound + cutoff) / 2
                core, scouted = self.core(answers, row, cutoff), True
            finished = self._search(answers, row, core, cutoff, deadline)
            if mip.SAME_SCALE * cutoff <= answers.values[row] <= cutoff:
                answers.final[row] = finished
                return

    def _search(
        self, answers: Answers, row: int, core: Core | None, cutoff: float, deadline: Deadline
    ) -> bool:
        bound, cut, finished = cutoff, None, True
        if core is not None:
            plane, limit = answers.weight[None, core.graph.origin], answers.limits[row]
            bound, cut, finished = mip.solve(core, plane, np.zeros(1), limit, cutoff, deadline)
        if cut is not None:
            arcs = np.sort(np.concatenate(cut))
            answers.offer(row, cut, answers.weight[cut.kept].sum())
            answers.offer_arcs(arcs)
            self.remember(arcs)
        if answers.values[row] >= mip.SAME_SCALE * cutoff:
            answers.bounds[row] = max(answers.bounds[row], min(bound, answers.values[row]))
        return finished

    def core(self, answers: Answers, row: int, cutoff: float) -> Core | None:
        """The part of the graph that holds every plan within `cutoff` and one of the limits."""
        limit, best = answers.limits[row], answers.tightest(row)
        graph = replace(self.graph, cost=np.where(answers.cost > limit, np.inf, answers.cost))
        weight = np.where(answers.weight > cutoff * (1 + SOLVED), np.inf, answers.weight)
        value, _, flow, _ = best.cut
        return contract(graph, weight, best.price, flow, value, best.room(cutoff, limit))
