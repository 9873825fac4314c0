"""A network and a question's rules, made ready for the solvers."""

import copy
import math
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from frontier.engine.meanrisk.envelope import Candidate
from frontier.engine.mincut.choice import Shape
from frontier.engine.mincut.graph import Cut, CutGraph
from frontier.engine.mincut.solver import CutSolver, Weights
from frontier.engine.prepare import costs
from frontier.engine.prepare.hedging import hedges
from frontier.engine.prepare.rules import Rules
from frontier.model.arrays import Floats, Ints
from frontier.model.lanes import Lanes
from frontier.model.links import links
from frontier.model.network import Network
from frontier.model.settings import Settings

Plan = Candidate[Cut]
_FITS = Fraction(costs.FITS)


class Problem:
    """The graph that the solvers cut, and the way from its cuts back to plans.

    Parts and lanes are numbered as in `frontier.model.lanes`. A `Plan`'s solution is a cut of
    lanes, and its cost is in the graph's units.

    Attributes
    ----------
    graph
        A arcs. `origin` gives each one's lane, and `cost` counts in multiples of `unit`, or in
        the network's own amounts if `unit` is None.
    mean, variance, loadings
        (A,), (A,), (A, factors) Each arc's capacity when kept; `variance` is its own noise.
    hit_mean, hit_variance, hit_loadings
        The same when attacked; zeros where an attack always works or is impossible.
    fallible
        Whether any attacked arc still carries something.
    hedged
        Whether one more arc can make a cut safer. If so, the graph keeps its dead ends.
    forced, forbidden, gone
        The parts that every plan attacks, that none attacks, and that carry nothing: those that
        are lost, and forced ones whose attack always works. Any other forced part stays in the
        graph as a protected arc, with what its attack leaves.
    """

    def __init__(self, network: Network, rules: Rules, hedged: bool) -> None:
        network.require_terminals()
        self.network, self.hedged = network, hedged
        self.lanes = lanes = Lanes(network)
        self.forced, self.forbidden, lost = rules.numbered(network, lanes)
        self.gone = np.union1d(lost, self.forced[lanes.success[self.forced] == 1])
        self.forced_cost = costs.total(lanes.cost[self.forced])
        self._forced_exactly = costs.exact(self.forced_cost)
        self._is_forced = np.zeros(2 * lanes.parts, dtype=bool)
        self._is_forced.reshape(2, -1)[:, self.forced] = True
        graph = self._cut_graph()
        units, self.unit = costs.in_units(graph.cost)
        self.graph = replace(graph, cost=units)
        self.shape = Shape(graph, minimal=not hedged)
        origin = graph.origin
        self.mean, self.variance, self.loadings = lanes.carried(origin, self._is_forced[origin])
        self.correlated = bool(self.loadings.any())
        self._weigh_attacks()
        paid = np.isfinite(units)
        self._units = np.zeros(2 * lanes.parts)
        self._units.reshape(2, -1)[:, origin[paid] % lanes.parts] = units[paid]
        self._amounts: dict[int, float] = {}
        # Fractions would take a tenth of a grid's sweep, and here whole numbers need none.
        self._plain = self.unit == 1 and not self.forced_cost
        self._all_units = float(units[paid].sum()) * costs.FITS

    def _cut_graph(self) -> CutGraph:
        lanes = self.lanes
        # After an attack that may fail, an unlimited lane is still unlimited.
        cost = np.where(np.isinf(lanes.mean) & (lanes.success < 1), np.inf, lanes.cost)
        cost.reshape(2, -1)[:, np.concatenate([self.forced, self.forbidden])] = np.inf
        whole = links(self.network, self.gone, np.isfinite(cost[lanes.parts + lanes.arcs :]))
        carries = ~lanes.empty[whole.lane]
        tail, head, origin = whole.tail[carries], whole.head[carries], whole.lane[carries]
        cost = cost[origin]
        if self.hedged:
            # A node's outlet lies on the source side only with its inlet. Otherwise a cut could
            # count the arcs on both sides of the node, for the sake of their negative covariance.
            tail = np.concatenate([tail, whole.head[whole.splits]])
            head = np.concatenate([head, whole.tail[whole.splits]])
            origin = np.concatenate([origin, whole.part[whole.splits] + lanes.parts])
            cost = np.concatenate([cost, np.full(len(whole.splits), np.inf)])
        graph = CutGraph(whole.size, tail, head, cost, origin)
        solid = np.isinf(lanes.mean[origin]) & np.isinf(cost)
        merged = graph.merged(tail[solid], head[solid]) or graph.merged(tail[:0], head[:0])
        assert merged is not None
        return merged if self.hedged else merged.pruned()

    def _weigh_attacks(self) -> None:
        origin = self.graph.origin
        may_fail = (self.lanes.success[origin] < 1) & np.isfinite(self.graph.cost)
        self.fallible = bool(may_fail.any())
        self.hit_mean, self.hit_variance = np.zeros((2, len(origin)))
        self.hit_loadings = np.zeros(self.loadings.shape)
        if self.fallible:
            self.hit_mean[may_fail], self.hit_variance[may_fail], self.hit_loadings[may_fail] = (
                self.lanes.carried(origin[may_fail], True)
            )

    def protecting(self, parts: Ints) -> "Problem":
        """This problem with `parts` forbidden too. The graph keeps its arcs and their numbers."""
        other = copy.copy(self)
        guarded = np.isin(self.graph.origin % self.lanes.parts, parts)
        other.graph = replace(self.graph, cost=np.where(guarded, np.inf, self.graph.cost))
        other.forbidden = np.union1d(self.forbidden, parts)
        other._weigh_attacks()
        return other

    def left_over(self, budget: float) -> float:
        """What `budget` leaves after the forced parts."""
        if budget == math.inf:
            return budget
        return max(0.0, float(costs.exact(budget) - self._forced_exactly))

    @property
    def planar(self) -> bool:
        """Whether the planar solver serves this problem."""
        return self.shape.dual is not None

    def solver(self, largest_limit: float) -> CutSolver:
        """A fresh solver, the fastest for limits up to `largest_limit`."""
        return self.shape.solver(self.graph, largest_limit)

    def weights(self, slope: float) -> Weights:
        """Each arc's ``mean + slope * variance``, when kept and when attacked."""
        hit = self.hit_mean + slope * self.hit_variance if self.fallible else self.hit_mean
        return Weights(self.mean + slope * self.variance, hit)

    def limit(self, budget: float) -> float:
        """What `budget` leaves after the forced parts, in the graph's units."""
        if budget == math.inf:
            left = self._all_units
        elif self._plain and budget % 1 == 0 and budget < 1e12:
            left = min(budget, self._all_units)
        else:
            rest = (costs.exact(budget) * _FITS - self._forced_exactly) / (self.unit or 1)
            left = (
                min(max(float(rest), 0.0), self._all_units) if rest < 2**1000 else self._all_units
            )
        return float(math.floor(left)) if self.unit else left

    def spent(self, hit: Ints) -> float:
        """What attacking these lanes costs, with the forced parts. No two may share a part."""
        if self.unit is None:
            return math.fsum([self.forced_cost, *self.lanes.cost[hit]])
        return self.amount(int(sum(self._units[hit].tolist())))

    def amount(self, units: int) -> float:
        """What so many of the graph's units cost, with the forced parts. There must be a unit."""
        assert self.unit is not None
        if self._plain:
            return float(units)
        if units not in self._amounts:
            self._amounts[units] = float(units * self.unit + self._forced_exactly)
        return self._amounts[units]

    def plan(self, cut: Cut) -> Plan:
        """The plan for a cut of the graph's arcs."""
        return self.network_plan(cut.renumbered(self.graph.origin))

    def network_plan(self, cut: Cut) -> Plan:
        """The plan for a cut of lanes."""
        mean, shared, own = self._moments(cut)
        variance = own + float(shared @ shared) if self.correlated else own
        return Candidate(mean, variance, cut, float(self._units[cut.hit].sum()))

    def risk_parts(self, plan: Plan) -> tuple[Floats, float]:
        """A plan's summed loadings y (factors,) and own variance V. Its variance is |y|² + V."""
        return self._moments(plan.solution)[1:]

    def _moments(self, cut: Cut) -> tuple[float, Floats, float]:
        lanes, crossing = self.lanes, cut.kept
        if not (self.fallible or len(self.forced)):  # The usual case, in a third of the time.
            sd = lanes.sd[crossing]
            shared = lanes.loadings(crossing).sum(axis=0) if self.network.factors else sd[:0]
            return float(lanes.mean[crossing].sum()), shared, float(sd @ sd)
        crossing = np.concatenate([cut.kept, cut.hit])
        attacked = self._is_forced[crossing]
        attacked[len(cut.kept) :] = True
        mean, variance, loadings = lanes.carried(crossing, attacked)
        return float(mean.sum()), loadings.sum(axis=0), float(variance.sum())

    def tangent(self, plan: Plan, omega: float) -> tuple[Floats, Floats]:
        """The objective made linear at `plan`: (A,) weights >= 0 for arcs kept, and attacked."""
        shared = self.risk_parts(plan)[0]

        def weights(mean: Floats, variance: Floats, loadings: Floats) -> Floats:
            if not omega:
                return mean
            if not plan.variance:
                return np.where((variance > 0) | loadings.any(axis=1), np.inf, mean)
            growth = (variance / 2 + loadings @ shared) / math.sqrt(plan.variance)
            return np.maximum(mean + omega * growth, 0)

        kept = weights(self.mean, self.variance, self.loadings)
        if not self.fallible:
            return kept, self.hit_mean
        return kept, weights(self.hit_mean, self.hit_variance, self.hit_loadings)


def prepare(network: Network, settings: Settings) -> Problem:
    """The problem that `settings` pose on `network`. The last few are kept."""
    return _problem(network, Rules.of(settings), _hedges(network, settings.levels[-1].omega))


def forget() -> None:
    """Drop the kept problems, so that the next sweep starts from nothing."""
    _problem.cache_clear()
    _hedges.cache_clear()


_problem = lru_cache(maxsize=3)(Problem)
_hedges = lru_cache(maxsize=3)(hedges)
