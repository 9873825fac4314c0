"""The subproblem on a planar graph with whole costs, many limits in one pass."""

import numpy as np

from frontier.engine.mincut.general.solver import GeneralSolver
from frontier.engine.mincut.graph import Cut, CutGraph
from frontier.engine.mincut.planar.dual import Dual, decoded
from frontier.engine.mincut.planar.labels import Labels, fill
from frontier.engine.mincut.planar.paths import PRICE, Trees, grow, mixtures
from frontier.engine.mincut.planar.subproblem import BOUND, PROVE, SKETCH, Rows, Space, step
from frontier.engine.mincut.solver import ROUNDING, Answers, CutSolver, Effort
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline

# The largest limit, in cost units, for which label vectors beat the general solver.
LONGEST_VECTOR = 20_000
_TREES = 20
_FIRST_LABELS, _MOST_LABELS = 250_000, 20_000_000  # 3 MB and 240 MB


class PlanarSolver(CutSolver):
    """Bounds by shortest paths through the faces, and closes gaps by the label vectors."""

    def __init__(self, graph: CutGraph, dual: Dual, largest_limit: float) -> None:
        super().__init__(graph)
        self.dual = dual
        self._cost = np.where(graph.cost > largest_limit, np.inf, graph.cost)
        self._trees, self._labels = Trees.empty(dual, _TREES), Labels.empty(dual, _FIRST_LABELS)
        self._mean = self._variance = np.zeros(len(graph.cost))

    def weigh(self, mean: Floats, variance: Floats | None = None) -> None:
        """Start on the weights ``mean + slope·variance``."""
        self._trees.retire()
        self._mean, self._variance = mean, np.zeros(len(mean)) if variance is None else variance

    @property
    def space(self) -> Space:
        """The latest weights and memory, as compiled code takes them."""
        costs = self._cost, self.graph.least_cost, self.graph.usual_cost
        return Space(self.dual, self._mean, self._variance, *costs, self._trees, self._labels)

    def enlarge(self) -> bool:
        """Make room for more labels; False if they have all that they may."""
        count = len(self._labels.weights)
        if count < _MOST_LABELS:
            self._labels = Labels.empty(self.dual, min(8 * count, _MOST_LABELS))
        return count < _MOST_LABELS

    def min_cut(self, capacity: Floats) -> tuple[float, Ints]:
        """As the contract says, by a shortest path."""
        tree = Trees.empty(self.dual, 1)
        arcs = grow(self.dual, tree, np.append(capacity, 0.0), 0.0, 0.0)
        return tree.distance[0, self.dual.first], arcs

    def solve(
        self, weight: Floats, limits: Floats, cutoffs: Floats, effort: Effort, deadline: Deadline
    ) -> Answers:
        """As the contract says. A proof costs little more than a bound, so a bound gets one."""
        self.weigh(weight)
        answers = Answers(limits, cutoffs)
        for row in answers.turns(effort, deadline):
            if not self._step(answers, row, SKETCH if effort is Effort.SKETCH else PROVE):
                self._hand_over(weight, answers, row, deadline)
        return answers

    def labels_within(self, weight: Floats, limit: float, cutoff: float) -> Labels | None:
        """Labels for all plans within `limit` and a positive `cutoff`; None if too many."""
        self.weigh(weight)
        dual, answers = self.dual, Answers(np.array([limit]), np.array([cutoff]))
        self._step(answers, 0, BOUND)
        mixture = mixtures(self._trees, dual.first, 0.0, answers.limits)[0]
        top, room = int(limit), (cutoff + mixture[PRICE] * limit) * (1 + 10 * ROUNDING)
        while not fill(dual, self._trees, mixture, self._labels, weight, self._cost, top, room):
            if not self.enlarge():
                return None
        return self._labels

    def _step(self, answers: Answers, row: int, effort: int) -> bool:
        while True:
            spent, plan = np.full(len(answers.cuts), np.inf), np.zeros(len(answers.cuts), np.int64)
            rows = Rows(answers.limits, answers.values, answers.bounds, answers.final, spent, plan)
            found, fitted = step(self.space, 0.0, rows, row, effort)
            for each in np.flatnonzero(plan):
                answers.cuts[each] = Cut(*decoded(found[plan[each]]))
            if fitted or not self.enlarge():
                return fitted

    def _hand_over(self, weight: Floats, answers: Answers, row: int, deadline: Deadline) -> None:
        limit, cutoff = answers.limits[[row]], answers.values[[row]]
        found = GeneralSolver(self.graph).solve(weight, limit, cutoff, Effort.PROVE, deadline)
        if (cut := found.cuts[0]) is not None:
            answers.offer(row, cut, found.values[0])
        answers.bounds[row] = max(answers.bounds[row], found.bounds[0])
        answers.final[row] = found.final[0]
