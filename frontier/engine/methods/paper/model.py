"""Wood's interdiction model as arrays, scaled for solvers that work to a fixed tolerance."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from frontier.engine.mincut.graph import Cut
from frontier.model.arrays import Floats, Ints
from frontier.model.links import links
from frontier.model.network import Network

_BUDGET_SLACK = 1 + 1e-13  # So that 0.1 + 0.2 fits a budget of 0.3.


@dataclass(frozen=True, slots=True)
class Objective:
    """``linear @ x + r``, or ``+ r**2`` if `squared`, where r² = |own * x|² + |x @ shared|².

    x marks the arcs that a cut keeps. `linear` and `own` are (arcs,), and `shared` is
    (arcs, factors): the means, own sds and loadings, with the weight on risk multiplied in.
    """

    linear: Floats
    own: Floats
    shared: Floats
    squared: bool = False

    @classmethod
    def plain(cls, weights: Floats) -> "Objective":
        """The sum of the arcs' `weights`."""
        return cls(weights, np.zeros(len(weights)), np.zeros((len(weights), 0)))

    @classmethod
    def conic(cls, network: Network, omega: float) -> "Objective":
        """``mean + omega * sd``."""
        return cls(network.mean, omega * network.sd, omega * network.loadings)

    @classmethod
    def quadratic(cls, network: Network, slope: float) -> "Objective":
        """``mean + slope * variance``."""
        root = math.sqrt(slope)
        mean, own = network.mean, root * network.sd
        if network.correlated:  # x² is x, and SCIP is three times faster for being told.
            mean, own = mean + own**2, np.zeros(len(own))
        return cls(mean, own, root * network.loadings, squared=True)

    def value(self, arcs: Ints) -> float:
        """The objective of the cut that keeps `arcs`."""
        square = (self.own[arcs] ** 2).sum() + (self.shared[arcs].sum(axis=0) ** 2).sum()
        return float(self.linear[arcs].sum() + (square if self.squared else math.sqrt(square)))

    @property
    def hedged(self) -> bool:
        """Whether one more arc can lower the risk."""
        return bool(((self.shared > 0).any(axis=0) & (self.shared < 0).any(axis=0)).any())

    def alone(self, *, at_least: bool = False) -> Floats:
        """Each arc's objective by itself; or, `at_least`, a bound on any cut that keeps it."""
        square = self.own**2
        if not (at_least and self.hedged):
            square = square + (self.shared**2).sum(axis=1)
        return self.linear + (square if self.squared else np.sqrt(square))

    def part(self, arcs: Ints, unit: float) -> "Objective":
        """The objective of `arcs` only, counted in `unit`, without factors that miss them."""
        root = math.sqrt(unit) if self.squared else unit
        shared = self.shared[arcs]
        shared = shared[:, shared.any(axis=0)] / root
        return Objective(self.linear[arcs] / unit, self.own[arcs] / root, shared, self.squared)


class Model:
    """The plans and cuts of a network, as ``low <= rows @ v <= high``.

    v holds x (an arc stays in the cut), z (it is removed), y (a node is on the sources' side)
    and w (the cut's exposure to a factor), in that order, between `lower` and `upper`. The
    `objective` is that of x, in multiples of `unit`. Cuts that must be worth more than `ceiling`
    are left out.
    """

    def __init__(
        self, network: Network, objective: Objective, budget: float, ceiling: float = math.inf
    ) -> None:
        self.network, self.budget = network, budget
        real = np.isin(np.arange(len(network.ids)), links(network).part)
        self._arcs = np.flatnonzero(real)
        light = np.isfinite(objective.linear) & (objective.alone(at_least=True) <= ceiling)
        self.keepable = np.flatnonzero(real & light)
        affordable = np.isfinite(network.cost) & (network.cost <= budget * _BUDGET_SLACK)
        self.removable = np.flatnonzero(real & affordable)
        self.heaviest = min(float(objective.alone()[self.keepable].max(initial=0)), ceiling)
        self.unit = _power_of_two(self.heaviest) / 32
        self.objective = objective.part(self.keepable, self.unit)
        sizes = [len(self.keepable), len(self.removable), len(network.nodes)]
        ends = np.cumsum([*sizes, self.objective.shared.shape[1]])
        self.x, self.z, self.y, self.w = np.split(np.arange(ends[-1]), ends[:-1])
        self.lower, self.upper = np.zeros(ends[-1]), np.ones(ends[-1])
        self.lower[self.y[network.node_indices(network.sources)]] = 1
        self.upper[self.y[network.node_indices(network.sinks)]] = 0
        self.lower[self.w] = np.minimum(self.objective.shared, 0).sum(axis=0)
        self.upper[self.w] = np.maximum(self.objective.shared, 0).sum(axis=0)
        self.rows = sparse.csr_array((0, ends[-1]))
        self.low, self.high = np.zeros(0), np.zeros(0)
        self._add_cut()
        if budget < math.inf:
            unit = _power_of_two(budget) / 32
            costs = network.cost[self.removable] / unit
            self._add(self._over(self.z, costs[None]), high=budget * _BUDGET_SLACK / unit)
        exposure = self._over(self.x, self.objective.shared.T)
        self._add(exposure - self._over(self.w, sparse.eye_array(len(self.w))), low=0, high=0)

    def plan(self, values: Floats) -> Cut:
        """The cut that a solver's `values` of v stand for, with exactly the arcs that cross."""
        network, inside = self.network, values[self.y] > 0.5
        tail, head = inside[network.tail_index[self._arcs]], inside[network.head_index[self._arcs]]
        crossing = self._arcs[(tail != head) & (tail | ~network.directed[self._arcs])]
        removed = np.isin(crossing, self.removable[values[self.z] > 0.5])
        return Cut(crossing[removed], crossing[~removed])

    def affords(self, plan: Cut) -> bool:
        """Whether `plan` fits the budget, which a solver checks only to its tolerance."""
        return math.fsum(self.network.cost[plan.hit]) <= self.budget * _BUDGET_SLACK

    def rule_out(self, plan: Cut) -> None:
        """Forbid an unaffordable `plan`, and any that swaps its arcs for the dearest or dearer."""
        cost = self.network.cost
        paid = plan.hit[cost[plan.hit] > 0]
        cover = np.isin(self.removable, paid) | (cost[self.removable] >= cost[paid].max())
        self._add(self._over(self.z, cover[None] * 1.0), high=len(paid) - 1)

    def _add_cut(self) -> None:
        network, arcs = self.network, self._arcs
        each_arc = sparse.eye_array(len(network.ids), format="csr")[arcs]
        each_node = self._over(self.y, sparse.eye_array(len(self.y)))
        cut = self._over(self.x, each_arc[:, self.keepable])
        cut += self._over(self.z, each_arc[:, self.removable])
        tail, head = each_node[network.tail_index[arcs]], each_node[network.head_index[arcs]]
        one_way, two_way = network.directed[arcs], ~network.directed[arcs]
        self._add(tail - head - cut, high=0)
        self._add((head - tail - cut)[two_way], high=0)
        if self.objective.hedged:
            # Otherwise x could take in arcs from outside the cut, for their negative covariance.
            self._add((cut - tail)[one_way], high=0)
            self._add((cut + head)[one_way], high=1)
            self._add((cut - tail - head)[two_way], high=0)
            self._add((cut + tail + head)[two_way], high=2)

    def _over(self, variables: Ints, block: Any) -> Any:
        """Rows with the columns of `block` at `variables`."""
        entries = sparse.coo_array(block)
        shape = (entries.shape[0], len(self.lower))
        return sparse.csr_array((entries.data, (entries.row, variables[entries.col])), shape)

    def _add(self, rows: Any, *, high: float, low: float = -math.inf) -> None:
        self.rows = sparse.vstack([self.rows, rows], format="csr")
        self.low = np.append(self.low, np.full(rows.shape[0], low))
        self.high = np.append(self.high, np.full(rows.shape[0], high))


def _power_of_two(size: float) -> float:
    # Dividing by it changes no digit, so a solver still sees that whole numbers are whole.
    return math.ldexp(1, math.frexp(size)[1])
