"""The subproblem on a planar graph, many limits in one pass."""

import numpy as np

from frontier.engine.mincut.graph import Cut, CutGraph
from frontier.engine.mincut.planar.dual import Dual
from frontier.engine.mincut.planar.labels import Labels
from frontier.engine.mincut.planar.lists import Lists
from frontier.engine.mincut.planar.paths import Trees, grow
from frontier.engine.mincut.planar.subproblem import PROVE, SKETCH, Rows, Workspace, step
from frontier.engine.mincut.planar.vectors import Vectors
from frontier.engine.mincut.solver import Answers, CutSolver, Effort, Weights
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline

# Vectors beat lists where a usual attack costs at most this many units, and limits are no longer.
_COARSE_COST, _LONGEST_VECTOR = 100, 20_000
_TREES = 20
_FIRST_BYTES, _MOST_BYTES = 3_000_000, 240_000_000


class PlanarSolver(CutSolver):
    """Bounds by shortest paths through the faces, and closes gaps by labels on the faces."""

    def __init__(self, graph: CutGraph, dual: Dual, largest_limit: float) -> None:
        super().__init__(graph)
        self.dual = dual
        self.cost = np.where(graph.cost > largest_limit, np.inf, graph.cost)
        coarse = graph.whole_costs and graph.usual_cost <= _COARSE_COST
        self._kind: type[Labels] = Vectors if coarse and largest_limit <= _LONGEST_VECTOR else Lists
        self._bytes = _FIRST_BYTES
        self._trees, self._labels = Trees.empty(dual, _TREES), self._kind.empty(dual, self._bytes)
        self._mean = self._variance = self._zeros = np.zeros((2, len(graph.cost)))

    def weigh(self, mean: Weights, variance: Weights | None = None) -> None:
        """Start on the weights ``mean + slope·variance``."""
        self._trees.retire()
        self._mean = np.array(mean)
        self._variance = self._zeros if variance is None else np.array(variance)

    @property
    def space(self) -> Workspace:
        """The latest weights and memory, as compiled code takes them."""
        costs = self.cost, self.graph.least_cost, self.graph.usual_cost
        return Workspace(self.dual, self._mean, self._variance, *costs, self._trees, self._labels)

    def enlarge(self) -> bool:
        """Make room for more labels; False if they have all that they may."""
        if self._bytes >= _MOST_BYTES:
            return False
        self._bytes = min(8 * self._bytes, _MOST_BYTES)
        self._labels = self._kind.empty(self.dual, self._bytes)
        return True

    def min_cut(self, capacity: Floats) -> tuple[float, Ints]:
        """As the contract says, by a shortest path."""
        tree = Trees.empty(self.dual, 1)
        arcs = grow(self.dual, tree, np.append(capacity, 0.0), 0.0, 0.0)
        return tree.distance[0, self.dual.first], arcs

    def solve(
        self, weights: Weights, limits: Floats, cutoffs: Floats, effort: Effort, deadline: Deadline
    ) -> Answers:
        """As the contract says. A proof costs little more than a bound, so a bound gets one."""
        self.weigh(weights)
        answers = Answers(limits, cutoffs)
        for row in answers.turns(effort, deadline):
            if not self.advance(answers, row, SKETCH if effort is Effort.SKETCH else PROVE):
                self._hand_over(weights, answers, row, deadline)
        return answers

    def advance(self, answers: Answers, row: int, effort: int) -> bool:
        """One `subproblem.step` on the latest weights. False if the labels cannot fit."""
        while True:
            spent, plan = np.full(len(answers.cuts), np.inf), np.zeros(len(answers.cuts), np.int64)
            rows = Rows(answers.limits, answers.values, answers.bounds, answers.final, spent, plan)
            found, fitted = step(self.space, 0.0, rows, row, effort)
            for each in plan.nonzero()[0]:
                answers.cuts[each] = Cut.decoded(found[plan[each]])
            if fitted or not self.enlarge():
                return fitted

    def _hand_over(self, weights: Weights, answers: Answers, row: int, deadline: Deadline) -> None:
        from frontier.engine.mincut.general.solver import GeneralSolver  # Rarely needed here.

        limit, cutoff = answers.limits[[row]], answers.values[[row]]
        found = GeneralSolver(self.graph).solve(weights, limit, cutoff, Effort.PROVE, deadline)
        if (cut := found.cuts[0]) is not None:
            answers.offer(row, cut, found.values[0])
        answers.prove(row, found.bounds[0])
        answers.final[row] = found.final[0]
