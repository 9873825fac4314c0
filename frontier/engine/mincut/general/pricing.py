"""The general solver's bounds: minimum cuts at a price for the budget, and the search for it."""

import math
from collections import deque
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frontier.engine.mincut import knapsack
from frontier.engine.mincut.general.residual import Edges, Flow, min_cut
from frontier.engine.mincut.graph import Cut, CutGraph
from frontier.engine.mincut.solver import ROUNDING, SOLVED, Answers, Weights
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline

# Another price is tried while it promises to close more than this share of the gap.
_PATIENCE = 0.2
_RECENT_CUTS = 16
_HUGE, _CLOSE = 50_000, 1.0  # Arcs, and usual capacities.
_FEW_ARCS, _MOST_SUMS = 8, 1000
_HALVINGS = 42  # Enough for a bound that meets a plan to prove it.


class Relaxation(NamedTuple):
    """The maximum flow at one price."""

    price: float
    flow: Flow


class Subproblem(Answers):
    """Answers, with the weights and costs that they are for and the flows that bound them."""

    def __init__(self, weights: Weights, cost: Floats, limits: Floats, cutoffs: Floats) -> None:
        super().__init__(limits, cutoffs)
        # No plan worth having keeps an arc above the cutoff, or attacks one above the limit.
        kept = np.where(weights.kept > cutoffs.max() * (1 + SOLVED), np.inf, weights.kept)
        self.weights = Weights(kept, weights.hit)
        self.cost = np.where(cost > limits[-1], np.inf, cost)
        self.relaxations: list[Relaxation] = []

    @cached_property
    def grain(self) -> float:
        """A whole number that divides every weight; 0 if there is none."""
        weights = np.concatenate([each[each < 2**40] for each in self.weights])
        whole = self.values.max() < 2**40 and (weights == np.floor(weights)).all()
        return float(np.gcd.reduce(weights.astype(np.int64))) if whole else 0.0

    def worth_seeking(self, row: int) -> float:
        """The most that a plan can weigh which is lighter than the best at one limit."""
        value = self.values[row]
        below = value * (1 - SOLVED)
        step = (math.ceil(below / self.grain) - 1) * self.grain if self.grain else value
        return min(step, _largest_sum(self._light_weights, below))

    @cached_property
    def _light_weights(self) -> Floats:
        weights = np.concatenate(self.weights)
        return np.unique(weights[(weights > 0) & (weights < self.values.max())])

    def offer_arcs(self, arcs: Ints) -> None:
        """Make the most of one cut at every limit."""
        hit, remains = knapsack.removals(*self.weights, self.cost, arcs, self.limits)
        for row in (remains < self.values).nonzero()[0].tolist():
            self.offer(row, Cut(arcs[hit[row]], arcs[~hit[row]]), remains[row])

    def tightest(self, row: int) -> Relaxation:
        """The relaxation that proves most at one limit."""
        limit = self.limits[row]
        return max(self.relaxations, key=lambda each: each.flow.value - each.price * limit)


def _largest_sum(weights: Floats, below: float) -> float:
    """The largest sum `below` a value, of any number of each weight; ``inf`` if there are many.

    Roads come in a few classes, so a plan that keeps few of them can have only a few weights.
    """
    weights, sums = weights[weights < below], np.zeros(1)
    if len(weights) and below > _FEW_ARCS * weights[0]:
        return math.inf
    largest = 0.0
    while len(sums):
        if len(sums) * len(weights) > _MOST_SUMS:
            return math.inf
        largest, sums = max(largest, sums[-1]), np.unique(sums[:, None] + weights)
        sums = sums[sums < below]
    return largest


class Pricing:
    """Raises bounds on one graph. Its `recent` cuts predict the best price."""

    def __init__(self, graph: CutGraph, edges: Edges) -> None:
        self._graph, self._edges = graph, edges
        self._latest: Flow | None = None
        self.recent: deque[Ints] = deque(maxlen=_RECENT_CUTS)

    def remember(self, arcs: Ints) -> None:
        """Keep a cut, whose arcs are in order, for later subproblems."""
        key = arcs.tobytes()
        others = [seen for seen in self.recent if len(seen) != len(arcs) or seen.tobytes() != key]
        self.recent.clear()
        self.recent.extend([*others, arcs])

    def nearly_closed(self, asked: Subproblem, row: int) -> bool:
        """Whether the graph is so large, and the gap so small, that a core beats another flow."""
        if len(self._graph.tail) < _HUGE or not asked.relaxations:
            return False
        price, flow = asked.tightest(row)
        gap = asked.values[row] + price * asked.limits[row] - flow.value
        return bool(gap <= _CLOSE * self.usual_capacity(price, flow))

    def usual_capacity(self, price: float, flow: Flow) -> float:
        """That of an arc in the minimum cut, or the price of a usual attack if that is less."""
        return min(flow.value / max(len(flow.arcs), 1), price * self._graph.usual_cost)

    def raise_bound(self, asked: Subproblem, row: int, deadline: Deadline, tries: int = 12) -> None:
        """Search the price for one limit, while that promises to be worth another flow."""
        limit, done = asked.limits[row], asked.relaxations
        for _ in range(tries):
            value, bound = asked.values[row], asked.bounds[row]
            if deadline.passed or bound >= value * (1 - SOLVED) or self.nearly_closed(asked, row):
                return
            price, promise = knapsack.best_price(
                *asked.weights, asked.cost, np.concatenate([np.empty(0, np.int64), *self.recent]),
                np.cumsum([len(cut) for cut in self.recent], dtype=np.int64), limit, value,
                self._graph.least_cost, _HALVINGS,
            )  # fmt: skip
            if done and min(promise, value) - bound <= _PATIENCE * (value - bound):
                return
            capacity = asked.weights.capacity(price, asked.cost)
            flow = min_cut(self._edges, capacity, promise + price * limit, self._latest)
            self._latest = flow
            done.append(Relaxation(price, flow))
            proven = flow.value * (1 - ROUNDING) - price * asked.limits
            asked.bounds = np.minimum(np.maximum(asked.bounds, proven), asked.values)
            if flow.value < math.inf:
                self.remember(flow.arcs)
                asked.offer_arcs(flow.arcs)
