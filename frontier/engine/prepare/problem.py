"""A network made ready for the solvers."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from frontier.engine.meanrisk.envelope import Candidate
from frontier.engine.mincut.general.solver import GeneralSolver
from frontier.engine.mincut.graph import SINK, SOURCE, Cut, CutGraph
from frontier.engine.mincut.planar.dual import Dual, dual_of
from frontier.engine.mincut.planar.solver import LONGEST_VECTOR, PlanarSolver
from frontier.engine.mincut.solver import CutSolver
from frontier.engine.prepare import costs
from frontier.engine.prepare.hedging import hedges
from frontier.model.arrays import Floats, Ints
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.model.settings import Settings

Plan = Candidate[Cut]
_FITS = Fraction(costs.FITS)


class Problem:
    """The graph that matters for cutting, with forced arcs gone and forbidden ones protected.

    `mean`, `variance` (own noise) and `loadings` follow the graph's arcs. A `Plan` numbers arcs
    as the network does, and its cost is in the graph's units.
    """

    def __init__(
        self, network: Network, force: tuple[str, ...], forbid: tuple[str, ...], hedged: bool
    ) -> None:
        network.require_terminals()
        self.network, self.hedged = network, hedged
        self.forced = np.unique(network.arc_indices(force))
        for arc in self.forced[np.isinf(network.cost[self.forced])]:
            raise InputError(
                f"Arc {network.ids[arc]!r} is protected, so it cannot be removed. "
                "Give it a finite cost, or leave it out of the plan."
            )
        self.forced_cost = costs.total(network.cost[self.forced])
        self._forced_exactly = costs.exact(self.forced_cost)
        self.empty = (network.mean == 0) & (network.total_sd == 0)
        self._forbidden = network.arc_indices(forbid)
        graph = self._reduce()
        units, self.unit = costs.in_units(graph.cost)
        self.graph = replace(graph, cost=units)
        self.mean = network.mean[graph.origin]
        self.variance = network.sd[graph.origin] ** 2
        self.loadings = network.loadings[graph.origin]
        self.correlated = bool(self.loadings.any())
        self._units = np.zeros(len(network.ids))
        self._units[graph.origin] = units
        self._amounts: dict[int, float] = {}
        self._all_units = float(units[np.isfinite(units)].sum()) * costs.FITS

    def _reduce(self) -> CutGraph:
        network = self.network
        cost = network.cost.copy()
        cost[self._forbidden] = np.inf
        present = network.passable & ~self.empty
        present[self.forced] = False
        # At most one direction of an undirected arc leaves a source side, so it can be two arcs.
        along, against = np.flatnonzero(present), np.flatnonzero(present & ~network.directed)
        origin = np.concatenate([along, against])
        node = np.arange(len(network.nodes)) + 2
        node[network.node_indices(network.sources)] = SOURCE
        node[network.node_indices(network.sinks)] = SINK
        tail = node[np.concatenate([network.tail_index[along], network.head_index[against]])]
        head = node[np.concatenate([network.head_index[along], network.tail_index[against]])]
        graph = CutGraph(len(node) + 2, tail, head, cost[origin], origin)
        solid = np.isinf(network.mean[origin]) & np.isinf(graph.cost)
        merged = graph.merged(tail[solid], head[solid]) or graph.merged(tail[:0], head[:0])
        assert merged is not None
        return merged if self.hedged else merged.pruned()

    @cached_property
    def dual(self) -> Dual | None:
        """The planar dual, if the label vectors can serve this problem."""
        return None if self.hedged or self.unit is None else dual_of(self.graph)

    @cached_property
    def under_rules(self) -> Network:
        """The network with forced arcs emptied and forbidden ones protected."""
        network, forced = self.network, self.forced
        if not (len(forced) or len(self._forbidden)):
            return network
        values = {name: getattr(network, name).copy() for name in ("mean", "sd", "loadings")}
        for array in values.values():
            array[forced] = 0
        cost = network.cost.copy()
        cost[forced] = cost[self._forbidden] = np.inf
        return network.replace(**values, cost=cost)

    def left_over(self, budget: float) -> float:
        """What `budget` leaves after the forced arcs."""
        return max(0.0, float(costs.exact(budget) - self._forced_exactly))

    def planar(self, largest_limit: float) -> bool:
        """Whether the planar solver is the one for limits up to `largest_limit`."""
        return largest_limit <= LONGEST_VECTOR and self.dual is not None

    def solver(self, largest_limit: float) -> CutSolver:
        """A fresh solver, the fastest for limits up to `largest_limit`."""
        if self.planar(largest_limit) and self.dual is not None:
            return PlanarSolver(self.graph, self.dual, largest_limit)
        return GeneralSolver(self.graph)

    def limit(self, budget: float) -> float:
        """What `budget` leaves after the forced arcs, in the graph's units."""
        if budget == math.inf:
            left = self._all_units
        else:
            rest = (costs.exact(budget) * _FITS - self._forced_exactly) / (self.unit or 1)
            left = (
                min(max(float(rest), 0.0), self._all_units) if rest < 2**1000 else self._all_units
            )
        return float(math.floor(left)) if self.unit else left

    def spent(self, hit: Ints) -> float:
        """What removing these arcs of the network costs, with the forced ones."""
        if self.unit is None:
            return math.fsum([self.forced_cost, *self.network.cost[hit]])
        units = int(sum(self._units[hit].tolist()))
        if units not in self._amounts:
            self._amounts[units] = float(units * self.unit + self._forced_exactly)
        return self._amounts[units]

    def plan(self, cut: Cut) -> Plan:
        """The plan for a cut of the graph."""
        return self.network_plan(cut.renumbered(self.graph.origin))

    def network_plan(self, cut: Cut) -> Plan:
        """The plan for a cut of the network."""
        network = self.network
        sd = network.sd[cut.kept]
        variance = float(sd @ sd)
        if self.correlated:
            shared = network.loadings[cut.kept].sum(axis=0)
            variance += float(shared @ shared)
        mean, cost = network.mean[cut.kept].sum(), self._units[cut.hit].sum()
        return Candidate(float(mean), variance, cut, float(cost))

    def tangent(self, plan: Plan, omega: float) -> Floats:
        """Weights >= 0 on the graph's arcs under which `plan` is a local minimum if it is best."""
        if not omega:
            return self.mean
        if not plan.variance:
            return np.where((self.variance > 0) | self.loadings.any(axis=1), np.inf, self.mean)
        shared = self.network.loadings[plan.solution.kept].sum(axis=0)
        growth = (self.variance / 2 + self.loadings @ shared) / math.sqrt(plan.variance)
        return np.maximum(self.mean + omega * growth, 0)


def prepare(network: Network, settings: Settings) -> Problem:
    """The problem that `settings` pose on `network`. The last few are kept."""
    hedged = _hedges(network, settings.levels[-1].omega)
    return _problem(network, settings.force, settings.forbid, hedged)


def forget() -> None:
    """Drop the kept problems, so that the next sweep starts from nothing."""
    _problem.cache_clear()
    _hedges.cache_clear()


_problem = lru_cache(maxsize=3)(Problem)
_hedges = lru_cache(maxsize=3)(hedges)
