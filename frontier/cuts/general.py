"""The subproblem on any network: bound by maximum flows, contract, then solve a small MIP."""

import math
from dataclasses import replace

import numpy as np

from frontier.arrays import Floats
from frontier.clock import Deadline
from frontier.cuts import mip
from frontier.cuts.contraction import contract
from frontier.cuts.flows import max_flow
from frontier.cuts.solver import Answers, CutSolver, MinCut, Relaxation

# A MIP's bound is trusted down to this share of the cutoff that set its scale.
_SAME_SCALE = 0.01


class GeneralSolver(CutSolver):
    """Works on every graph and every kind of cost."""

    name = "general"
    patience = 0.2
    _memory = 16

    def min_cut(self, capacity: Floats, ceiling: float = math.inf) -> MinCut:
        """A minimum cut, with the flow on each arc."""
        flow = max_flow(self.graph, capacity, ceiling)
        return MinCut(flow.value, self.graph.leaving(flow.side), flow.on_arcs)

    def close(self, answers: Answers, row: int, best: Relaxation, deadline: Deadline) -> None:
        """Solve the MIP on the part of the graph that the flow cannot rule out."""
        limit, weight = answers.limits[row], answers.weight
        graph = replace(self.graph, cost=np.where(answers.cost > limit, np.inf, answers.cost))
        while (cutoff := answers.values[row]) > 0:
            usable = np.where(weight > cutoff * (1 + 1e-9), np.inf, weight)
            room = answers.room(best)[row]
            core = contract(graph, usable, best.price, best.cut.dual, best.cut.value, room)
            bound, cut, finished = (
                mip.Solved(cutoff, None, True)
                if core is None
                else mip.solve(
                    core, weight[None, core.graph.origin], np.zeros(1), limit, cutoff, deadline
                )
            )
            if cut is not None:
                arcs = np.sort(np.concatenate(cut))
                answers.offer(row, cut, weight[cut.kept].sum())
                answers.offer_arcs(arcs)
                self.remember(arcs)
            if answers.values[row] >= _SAME_SCALE * cutoff:
                answers.bounds[row] = max(answers.bounds[row], min(bound, answers.values[row]))
                answers.final[row] = finished
                return
