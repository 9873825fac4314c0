"""The subproblem on any network: bound by maximum flows, contract, then solve a small MIP."""

from dataclasses import replace

import numpy as np

from frontier.engine.mincut.general import mip
from frontier.engine.mincut.general.contraction import Core, contract
from frontier.engine.mincut.general.flows import max_flow
from frontier.engine.mincut.general.pricing import Pricing, Subproblem
from frontier.engine.mincut.graph import CutGraph
from frontier.engine.mincut.solver import ROUNDING, SOLVED, Answers, CutSolver, Effort
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline

_SMALL_CORE = 600  # Arcs.
_MOST_HALVINGS = 2


class GeneralSolver(CutSolver):
    """Works on every graph and every kind of cost."""

    def __init__(self, graph: CutGraph) -> None:
        super().__init__(graph)
        self._pricing = Pricing(graph)

    def min_cut(self, capacity: Floats) -> tuple[float, Ints]:
        """As the contract says, by a maximum flow."""
        flow = max_flow(self.graph, capacity)
        return flow.value, self.graph.leaving(flow.side)

    def solve(
        self, weight: Floats, limits: Floats, cutoffs: Floats, effort: Effort, deadline: Deadline
    ) -> Answers:
        """As the contract says. Only a proof calls on the MIP."""
        answers = Subproblem(weight, self.graph.cost, limits, cutoffs)
        for arcs in () if effort is Effort.SKETCH else self._pricing.recent:
            answers.offer_arcs(arcs)
        for row in answers.turns(effort, deadline):
            self._pricing.raise_bound(answers, row, deadline, 1 if effort is Effort.SKETCH else 12)
            if effort is Effort.PROVE:
                self._close(answers, row, deadline)
        return answers

    def core_within(self, weight: Floats, limit: float, cutoff: float) -> Core | None:
        """The part of the graph that holds every plan within `limit` and a positive `cutoff`."""
        answers = Subproblem(weight, self.graph.cost, np.array([limit]), np.array([cutoff]))
        self._pricing.raise_bound(answers, 0, Deadline())
        return self._core(answers, 0, cutoff)

    def _close(self, answers: Subproblem, row: int, deadline: Deadline) -> None:
        """Solve the MIP on the part of the graph that the flow cannot rule out."""
        scouted = False
        while row in answers.open_rows() and not deadline.passed:
            cutoff, bound = answers.values[row], answers.bounds[row]
            core = self._core(answers, row, cutoff)
            # A large core often means a poor plan. A smaller one tends to hold a better plan,
            # which then rules out much more.
            for _ in range(0 if scouted else _MOST_HALVINGS):
                if core is None or len(core.graph.tail) <= _SMALL_CORE:
                    break
                cutoff = (bound + cutoff) / 2
                core, scouted = self._core(answers, row, cutoff), True
            finished = self._search(answers, row, core, cutoff, deadline)
            if mip.SAME_SCALE * cutoff <= answers.values[row] <= cutoff:
                answers.final[row] = finished
                return

    def _search(
        self, answers: Subproblem, row: int, core: Core | None, cutoff: float, deadline: Deadline
    ) -> bool:
        bound, cut, finished = cutoff, None, True
        if core is not None:
            plane, limit = answers.weight[None, core.graph.origin], answers.limits[row]
            bound, cut, finished = mip.solve(core, plane, np.zeros(1), limit, cutoff, deadline)
        if cut is not None:
            arcs = np.sort(np.concatenate(cut))
            answers.offer(row, cut, answers.weight[cut.kept].sum())
            answers.offer_arcs(arcs)
            self._pricing.remember(arcs)
        if answers.values[row] >= mip.SAME_SCALE * cutoff:
            answers.bounds[row] = max(answers.bounds[row], min(bound, answers.values[row]))
        return finished

    def _core(self, answers: Subproblem, row: int, cutoff: float) -> Core | None:
        limit, (price, flow) = answers.limits[row], answers.tightest(row)
        graph = replace(self.graph, cost=np.where(answers.cost > limit, np.inf, answers.cost))
        weight = np.where(answers.weight > cutoff * (1 + SOLVED), np.inf, answers.weight)
        room = (cutoff + price * limit) * (1 + 10 * ROUNDING)
        return contract(graph, weight, price, flow.on_arcs, flow.value, room)
