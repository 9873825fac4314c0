"""The contract of the subproblem solvers.

The subproblem: remove arcs within a cost limit so that the lightest remaining cut is as light as
possible. At any price μ, the minimum cut F under ``min(weight, μ·cost)`` proves that the answer
is at least ``F − μ·limit`` for every limit at once, and a knapsack on that cut gives plans. The
solvers differ in how they find F, and in how they close the gap that remains.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from enum import Enum, auto

import numpy as np

from frontier.engine.mincut.graph import Cut, CutGraph
from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.clock import Deadline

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


class Answers:
    """One subproblem at several limits, and what is known of each.

    The optimum at ``limits[i]`` is at least ``bounds[i]``. ``cuts[i]``, if not None, is a plan
    within that limit of weight ``values[i]``; otherwise ``values[i]`` is the caller's cutoff.
    ``final[i]`` says that more effort would change nothing.
    """

    def __init__(self, limits: Floats, cutoffs: Floats) -> None:
        self.limits = limits
        self.values = cutoffs.copy()
        self.bounds = np.zeros(len(limits))
        self.cuts: list[Cut | None] = [None] * len(limits)
        self.final: Bools = np.zeros(len(limits), dtype=bool)

    def offer(self, row: int, cut: Cut, value: float) -> None:
        """Keep a plan for one limit if it is no worse than the best so far."""
        if value <= self.values[row] * (1 + ROUNDING):
            self.cuts[row], self.values[row] = cut, min(value, self.values[row])

    def open_rows(self) -> Ints:
        """The limits whose optimum is still unknown."""
        return np.flatnonzero(~self.final & (self.bounds < self.values * (1 - SOLVED)))

    def turns(self, effort: Effort, deadline: Deadline) -> Iterator[int]:
        """The limits to work on. A middle one comes first, since its bounds serve both sides."""
        waiting = np.full(len(self.limits), effort is not Effort.SKETCH)
        waiting[np.linspace(0, len(waiting) - 1, _SKETCH_CUTS).astype(int)] = True
        while not deadline.passed and len(rows := (rows := self.open_rows())[waiting[rows]]):
            row = int(rows[0 if effort is Effort.SKETCH else len(rows) // 2])
            waiting[row] = False
            yield row


class CutSolver(ABC):
    """Solves subproblems on one graph, remembering recent cuts from one to the next."""

    def __init__(self, graph: CutGraph) -> None:
        self.graph = graph

    @abstractmethod
    def min_cut(self, capacity: Floats) -> tuple[float, Ints]:
        """A minimum cut's capacity, which may be ``inf``, and otherwise its arcs."""

    def clearing(self, doomed: Bools) -> Cut | None:
        """The cheapest plan that keeps no `doomed` arc and removes no other, if there is one."""
        cost, arcs = self.min_cut(np.where(doomed, self.graph.cost, 0.0))
        return Cut(arcs[doomed[arcs]], arcs[~doomed[arcs]]) if cost < np.inf else None

    @abstractmethod
    def solve(
        self, weight: Floats, limits: Floats, cutoffs: Floats, effort: Effort, deadline: Deadline
    ) -> Answers:
        """Solve the subproblem at each limit, looking only for plans up to its finite cutoff.

        Weights are >= 0, ``inf`` included. Bounds are valid whatever the effort and the deadline.
        """
