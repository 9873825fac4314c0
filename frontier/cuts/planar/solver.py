"""The subproblem on a planar graph with whole costs, many limits in one pass."""

import math

import numpy as np

from frontier.arrays import Floats, Ints
from frontier.clock import Deadline
from frontier.cuts.general import GeneralSolver
from frontier.cuts.graph import CutGraph
from frontier.cuts.planar.dual import Dual, shortest_cut
from frontier.cuts.planar.labels import Labels
from frontier.cuts.solver import ROUNDING, Answers, CutSolver, Effort, MinCut, Relaxation

# The largest limit, in cost units, for which label vectors beat the general solver.
LONGEST_VECTOR = 20_000
# With no more labels than this in all, one pass for every limit costs less than choosing.
_FEW_LABELS = 60_000


class PlanarSolver(CutSolver):
    """Bounds by shortest paths through the faces, and closes gaps by the label vectors."""

    name = "planar"
    patience = 0.5
    _memory = 4

    def __init__(self, graph: CutGraph, dual: Dual) -> None:
        super().__init__(graph)
        self.dual = dual
        self._labels = Labels(dual)
        paid = graph.cost[np.isfinite(graph.cost)]
        self._usual_cost = float(paid.mean()) if len(paid) else 1.0

    def solve(
        self, weight: Floats, limits: Floats, cutoffs: Floats, effort: Effort, deadline: Deadline
    ) -> Answers:
        """As the contract says. A proof costs little more than a bound, so a bound gets one."""
        effort = Effort.PROVE if effort is Effort.BOUND else effort
        return super().solve(weight, limits, cutoffs, effort, deadline)

    def recall(self, answers: Answers) -> None:
        """Offer nothing: the labels find better plans sooner."""

    def raise_bound(self, answers: Answers, row: int, deadline: Deadline, tries: int = 12) -> None:
        """As the contract says, except where labels cost less than a better price would."""
        if answers.relaxations:
            fee = answers.tightest(row).price * self._usual_cost
            if answers.values[row] - answers.bounds[row] <= fee:
                return
        super().raise_bound(answers, row, deadline, 1 if self._few_labels(answers) else tries)

    def _few_labels(self, answers: Answers) -> bool:
        return len(self.dual.start) * (answers.limits.max() + 1) <= _FEW_LABELS

    def min_cut(self, capacity: Floats, ceiling: float = math.inf) -> MinCut:
        """A minimum cut, with each face's distance to the last."""
        distance, order, arcs = shortest_cut(self.dual, capacity)
        return MinCut(distance[self.dual.first], arcs, distance, order)

    def close(self, answers: Answers, row: int, deadline: Deadline) -> None:
        """Label the faces once for every limit that the price suits about as well as `row`.

        Labels multiply with the room that they get above the minimum cut, so the room starts at
        one removal's fee, and doubles until it holds the optimum.
        """
        reach = 0.0
        while row in (rows := answers.open_rows()) and not deadline.passed:
            best = answers.tightest(row)
            rooms = best.room(answers.values, answers.limits)
            room = rooms[rows].max()
            if not self._few_labels(answers):
                fee, need = best.price * self._usual_cost, rooms[row] - best.cut.value
                reach = max(2 * reach, fee, need / 32)
                near = rooms[rows] <= rooms[row] + fee
                room = min(rooms[rows[near]].max(), best.cut.value + reach)
                rows = rows[near | (rows < row)]
            if not self._label(answers, rows, best, room):
                self._hand_over(answers, row, deadline)
                return
            if row in answers.open_rows():
                self.raise_bound(answers, row, deadline)

    def _label(self, answers: Answers, rows: Ints, best: Relaxation, room: float) -> bool:
        limits = answers.limits[rows].astype(np.int64)
        if not self._labels.fill(answers, best, int(limits.max()), room):
            return False
        least = self._labels.least(np.array([self.dual.last]))[0]
        # The least amount that comes within rounding of each optimum spends nothing in vain.
        amounts = np.searchsorted(-least, -least[limits] * (1 + ROUNDING))
        for each, spent in zip(rows.tolist(), amounts.tolist(), strict=True):
            if least[spent] <= answers.values[each] * (1 + ROUNDING):
                answers.offer(each, self._labels.cut(spent), least[spent])
        # A plan without a label would have needed more room.
        values = answers.values[rows]
        answers.final[rows] = done = best.room(values, limits) <= room
        unseen = np.minimum(room * (1 - 20 * ROUNDING) - best.price * limits, values)
        answers.bounds[rows] = np.where(done, values, np.maximum(answers.bounds[rows], unseen))
        return True

    def labels_within(self, weight: Floats, limit: float, cutoff: float) -> Labels | None:
        """Labels for all plans within `limit` and a positive `cutoff`; None if too many."""
        answers = self.relax(weight, limit, cutoff)
        best = answers.tightest(0)
        fits = self._labels.fill(answers, best, int(limit), best.room(cutoff, limit))
        return self._labels if fits else None

    def _hand_over(self, answers: Answers, row: int, deadline: Deadline) -> None:
        limit, cutoff = answers.limits[[row]], answers.values[[row]]
        found = GeneralSolver(self.graph).solve(
            answers.weight, limit, cutoff, Effort.PROVE, deadline
        )
        if (cut := found.cuts[0]) is not None:
            answers.offer(row, cut, found.values[0])
        answers.bounds[row] = max(answers.bounds[row], found.bounds[0])
        answers.final[row] = found.final[0]
