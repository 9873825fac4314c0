"""The contract of the subproblem solvers, and the Lagrangian bounds that they share.

The subproblem: remove arcs within a cost limit so that the lightest remaining cut is as light as
possible. At any price μ, the minimum cut F under ``min(weight, μ·cost)`` proves that the answer
is at least ``F − μ·limit`` for every limit at once, and a knapsack on that cut gives plans. A
solver supplies the minimum cut and a way to close the gap that remains.
"""

import math
from abc import ABC, abstractmethod
from collections import deque
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from frontier.arrays import Bools, Floats, Ints
from frontier.clock import Deadline
from frontier.cuts import knapsack
from frontier.cuts.graph import Cut, CutGraph

# A subproblem counts as solved when its bound is this close, relatively, to its best plan.
SOLVED = 1e-9
# Sums of this relative size may be lost to rounding, so bounds give them up.
ROUNDING = 1e-12
_SKETCH_CUTS = 7


class Effort(Enum):
    """How hard to try: a few cuts for all limits, the best cheap bounds, or a proof."""

    SKETCH = auto()
    BOUND = auto()
    PROVE = auto()


class MinCut(NamedTuple):
    """A minimum cut. `dual` is what proves its value: arc flows, or distances between faces."""

    value: float
    arcs: Ints
    dual: Floats
    order: Ints | None = None


class Relaxation(NamedTuple):
    """The minimum cut at one price."""

    price: float
    cut: MinCut

    def room(self, cutoff: Any, limit: Any) -> Any:
        """The most that a plan within `cutoff` and `limit` can weigh; arrays work too."""
        return (cutoff + self.price * limit) * (1 + 10 * ROUNDING)


class Answers:
    """One subproblem at several limits, and what is known of each.

    The optimum at ``limits[i]`` is at least ``bounds[i]``. ``cuts[i]``, if not None, is a plan
    within that limit of weight ``values[i]``; otherwise ``values[i]`` is the caller's cutoff.
    ``final[i]`` says that more effort would change nothing.
    """

    def __init__(self, weight: Floats, cost: Floats, limits: Floats, cutoffs: Floats) -> None:
        self.weight = weight
        self.cost = cost
        self.limits = limits
        self.values = cutoffs.copy()
        self.bounds = np.zeros(len(limits))
        self.cuts: list[Cut | None] = [None] * len(limits)
        self.final: Bools = np.zeros(len(limits), dtype=bool)
        self.relaxations: list[Relaxation] = []

    def offer(self, row: int, cut: Cut, value: float) -> None:
        """Keep a plan for one limit if it is no worse than the best so far."""
        if value <= self.values[row] * (1 + ROUNDING):
            self.cuts[row], self.values[row] = cut, min(value, self.values[row])

    def offer_arcs(self, arcs: Ints) -> None:
        """Make the most of one cut at every limit."""
        hit, remains = knapsack.removals(self.weight[arcs], self.cost[arcs], self.limits)
        for row in np.flatnonzero(remains < self.values).tolist():
            self.offer(row, Cut(arcs[hit[row]], arcs[~hit[row]]), remains[row])

    def open_rows(self) -> Ints:
        """The limits whose optimum is still unknown."""
        return np.flatnonzero(~self.final & (self.bounds < self.values * (1 - SOLVED)))

    def tightest(self, row: int) -> Relaxation:
        """The relaxation that proves most at one limit."""
        return max(self.relaxations, key=lambda r: r.cut.value - r.price * self.limits[row])


class CutSolver(ABC):
    """Solves subproblems on one graph, remembering recent cuts from one to the next."""

    name: str
    # Another price is tried while it promises to close more than this share of the gap.
    patience: float
    _memory = 8

    def __init__(self, graph: CutGraph) -> None:
        self.graph = graph
        self._recent: deque[Ints] = deque(maxlen=self._memory)
        paid = graph.cost[(graph.cost > 0) & np.isfinite(graph.cost)]
        self._least_cost = float(paid.min()) if len(paid) else 1.0

    @abstractmethod
    def min_cut(self, capacity: Floats, ceiling: float = math.inf) -> MinCut:
        """A minimum cut. `ceiling` is the capacity of some cut, if one is known."""

    @abstractmethod
    def close(self, answers: Answers, row: int, deadline: Deadline) -> None:
        """Find the optimum at one limit, and at any others where that comes cheaply."""

    def solve(
        self, weight: Floats, limits: Floats, cutoffs: Floats, effort: Effort, deadline: Deadline
    ) -> Answers:
        """Solve the subproblem at each limit, looking only for plans up to its finite cutoff.

        Weights are >= 0, ``inf`` included. Bounds are valid whatever the effort and the deadline.
        """
        answers = self._ask(weight, limits, cutoffs)
        if effort is Effort.SKETCH:
            for row in np.unique(np.linspace(0, len(limits) - 1, _SKETCH_CUTS).astype(int)):
                self.raise_bound(answers, row, deadline, tries=1)
            return answers
        self.recall(answers)
        waiting = np.ones(len(limits), dtype=bool)
        while len(rows := answers.open_rows()) and len(rows := rows[waiting[rows]]):
            row = int(rows[len(rows) // 2])
            waiting[row] = False
            self.raise_bound(answers, row, deadline)
            if deadline.passed:
                break
            if effort is Effort.PROVE and row in answers.open_rows():
                self.close(answers, row, deadline)
        return answers

    def relax(self, weight: Floats, limit: float, cutoff: float) -> Answers:
        """Bound one subproblem without closing its gap. A positive cutoff gets a relaxation."""
        answers = self._ask(weight, np.array([limit]), np.array([cutoff]))
        self.raise_bound(answers, 0, Deadline())
        return answers

    def _ask(self, weight: Floats, limits: Floats, cutoffs: Floats) -> Answers:
        # No plan worth having keeps an arc above the cutoff, or removes one above the limit.
        weight = np.where(weight > cutoffs.max() * (1 + SOLVED), np.inf, weight)
        cost = np.where(self.graph.cost > limits.max(), np.inf, self.graph.cost)
        return Answers(weight, cost, limits, cutoffs)

    def recall(self, answers: Answers) -> None:
        """Offer the plans that recent cuts give, where closing a gap costs enough to repay it."""
        for arcs in self._recent:
            answers.offer_arcs(arcs)

    def remember(self, arcs: Ints) -> None:
        """Keep a cut for later subproblems."""
        if not any(len(arcs) == len(seen) and (arcs == seen).all() for seen in self._recent):
            self._recent.append(arcs)

    def raise_bound(self, answers: Answers, row: int, deadline: Deadline, tries: int = 12) -> None:
        """Search the price for one limit, while that promises to be worth another minimum cut."""
        limit, done = answers.limits[row], answers.relaxations
        for _ in range(tries):
            value, bound = answers.values[row], answers.bounds[row]
            if deadline.passed or bound >= value * (1 - SOLVED):
                return
            price, promise = self._next_price(answers, limit, value)
            if done and min(promise, value) - bound <= self.patience * (value - bound):
                return
            capacity = np.minimum(answers.weight, price * answers.cost)
            cut = self.min_cut(capacity, promise + price * limit)
            done.append(Relaxation(price, cut))
            proven = cut.value * (1 - ROUNDING) - price * answers.limits
            answers.bounds = np.minimum(np.maximum(answers.bounds, proven), answers.values)
            if cut.value < math.inf:
                self.remember(cut.arcs)
                answers.offer_arcs(cut.arcs)

    def _next_price(self, answers: Answers, limit: float, value: float) -> tuple[float, float]:
        if self._recent:
            arcs = np.concatenate(self._recent)
            ends = np.cumsum([len(cut) for cut in self._recent])
            dearest = 2 * value / self._least_cost
            price, promise = knapsack.best_price(
                answers.weight[arcs], answers.cost[arcs], ends, limit, dearest
            )
            if promise < math.inf:
                return price, promise
        return value / (limit + self._least_cost), math.inf
