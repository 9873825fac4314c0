"""The contract of the subproblem solvers. docs/glossary.md defines the terms.

The subproblem: attack arcs within a cost *limit* so that the lightest cut is as light as possible.
At any *price* μ, give each arc the capacity ``min(weight kept, weight hit + μ·cost)``. The minimum
cut F then proves that the answer is at least ``F − μ·limit``, for every limit at once, and a
knapsack on that cut gives plans. The solvers differ in how they find F, and in how they close the
gap that remains.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import shared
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


class Weights(NamedTuple):
    """What each arc adds to a cut that crosses it: (arcs,) if `kept`, and (arcs,) if `hit`."""

    kept: Floats
    hit: Floats

    @classmethod
    def certain(cls, kept: Floats) -> "Weights":
        """Weights under which an attacked arc carries nothing."""
        return cls(kept, np.zeros(len(kept)))

    def at(self, arcs: Ints) -> "Weights":
        """The weights of some arcs."""
        return Weights(self.kept[arcs], self.hit[arcs])

    def of(self, cut: Cut) -> float:
        """A plan's weight."""
        return float(self.kept[cut.kept].sum() + self.hit[cut.hit].sum())

    def capacity(self, price: float, cost: Floats) -> Floats:
        """Each arc's lighter choice when a unit of cost weighs `price` > 0."""
        return np.minimum(self.kept, self.hit + price * cost)


@shared
def room_for(value: float, price: float, limit: float) -> float:
    """The most ``weight + price·cost`` of any plan within `limit` that weighs at most `value`."""
    return (value + price * limit) * (1 + 10 * ROUNDING)


@shared
def bound_beyond(room: float, price: float, limit: float) -> float:
    """The least weight of any plan within `limit` that needs more than `room`."""
    return room * (1 - 20 * ROUNDING) - price * limit


class Answers:
    """One subproblem at several rising limits, and what is known of each.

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

    def prove(self, row: int, bound: float) -> None:
        """Note that no plan at one limit is lighter than `bound`, unless it is the known one."""
        self.bounds[row] = min(max(self.bounds[row], bound), self.values[row])

    def is_open(self, row: int) -> bool:
        """Whether the optimum at one limit is still unknown."""
        return not self.final[row] and self.bounds[row] < self.values[row] * (1 - SOLVED)

    def turns(self, effort: Effort, deadline: Deadline) -> Iterator[int]:
        """The limits to work on. A middle one comes first, since its bounds serve both sides."""
        count = len(self.limits)
        waiting = list(range(count))
        if effort is Effort.SKETCH:
            waiting = sorted({k * (count - 1) // (_SKETCH_CUTS - 1) for k in range(_SKETCH_CUTS)})
        while not deadline.passed and (waiting := list(filter(self.is_open, waiting))):
            yield waiting.pop(0 if effort is Effort.SKETCH else len(waiting) // 2)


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
        self, weights: Weights, limits: Floats, cutoffs: Floats, effort: Effort, deadline: Deadline
    ) -> Answers:
        """Solve the subproblem at each rising limit, for plans up to that limit's finite cutoff.

        Weights are >= 0, ``inf`` included. Bounds are valid whatever the effort and the deadline.
        """
