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
        limit, weight = answers.limits[row], answers.weight
        while (cutoff := answers.values[row]) > 0:
            core = self.core(answers, row, cutoff)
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
            if answers.values[row] >= mip.SAME_SCALE * cutoff:
                answers.bounds[row] = max(answers.bounds[row], min(bound, answers.values[row]))
                answers.final[row] = finished
                return

    def core(self, answers: Answers, row: int, cutoff: float) -> Core | None:
        """The part of the graph that holds every plan within `cutoff` and one of the limits."""
        limit, best = answers.limits[row], answers.tightest(row)
        graph = replace(self.graph, cost=np.where(answers.cost > limit, np.inf, answers.cost))
        weight = np.where(answers.weight > cutoff * (1 + SOLVED), np.inf, answers.weight)
        value, _, flow, _ = best.cut
        return contract(graph, weight, best.price, flow, value, best.room(cutoff, limit))
