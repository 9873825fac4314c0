"""The attacker of one game, who answers each defence with their best plan."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from frontier.engine.defence.cuts import HIT, KEPT, Cuts, Items, best_attack
from frontier.engine.methods.exact import improve as exact
from frontier.engine.mincut.graph import SINK, SOURCE, Cut
from frontier.engine.mincut.reach import components
from frontier.engine.prepare.problem import Problem, prepare
from frontier.engine.sweep.first_plans import first_frontier
from frontier.engine.verify import recheck
from frontier.model.arrays import Ints
from frontier.model.clock import Deadline
from frontier.model.lanes import part_names, part_numbers
from frontier.model.network import Network
from frontier.model.results import Point, Status
from frontier.model.risk import RiskLevel
from frontier.model.settings import Settings

# The lanes that an attack removes, and those that its cut keeps.
Attack = tuple[tuple[int, ...], tuple[int, ...]]
_ROUGHLY = 0.02


class Attacker:
    """Has `budget` to spend at one risk `level`. `cuts` holds those of all its `attacks` so far."""

    def __init__(
        self, network: Network, settings: Settings, level: RiskLevel, budget: float
    ) -> None:
        self._level, self._budget = level, budget
        self._settings = replace(
            settings, omega=(level.omega,), confidence=(), budgets=repr(budget), time_limit=None
        )
        self.problem = prepare(network, self._settings)
        self.items = _items(self.problem, self.problem.limit(budget), level.omega)
        self.cuts = Cuts.none()
        self.attacks: dict[Attack, None] = {}
        # What `explore` has protected, and the flow that its last attack left.
        self._explored: list[int] = []
        self._reached = 0.0

    def learn(self, attacks: Iterable[Attack]) -> None:
        """Store the cuts of attacks that leave a finite flow."""
        for attack in attacks:
            if attack not in self.attacks:
                self.attacks[attack] = None
                self.cuts = self.cuts.plus(self.items, *(np.array(a, np.int64) for a in attack))

    def remember(self, reply: Point) -> None:
        """Store the cut of a reply.

        A point does not say which way an attacked arc crosses, and that matters once the arc is
        protected. So the cut is taken from the graph: what leaves the nodes still in reach.
        """
        if reply.mean == math.inf:
            return
        graph, part = self.problem.graph, self.items.part
        attacked, closed = np.zeros((2, len(part)), dtype=bool)
        attacked[self.parts(reply)] = True
        closed[part_numbers(self.problem.network, reply.cut, reply.cut_nodes)] = True
        passable = ~(attacked | closed)[part[graph.origin]]
        # With an arc from every node back to the source, its strong component is all it reaches.
        every = np.arange(graph.size)
        tail = np.concatenate([graph.tail[passable], every])
        head = np.concatenate([graph.head[passable], np.full(graph.size, SOURCE)])
        group = components(graph.size, tail, head)
        lanes = graph.origin[graph.leaving(group == group[SOURCE])]
        hit, kept = lanes[attacked[part[lanes]]], lanes[~attacked[part[lanes]]]
        if group[SINK] != group[SOURCE] and np.isfinite(self.items.mean[kept, KEPT]).all():
            self.learn([(tuple(hit.tolist()), tuple(kept.tolist()))])

    def parts(self, reply: Point) -> Ints:
        """The parts that a reply attacks."""
        return part_numbers(self.problem.network, reply.interdicted, reply.interdicted_nodes)

    def guess(self, defence: Sequence[int]) -> tuple[float, Cut]:
        """The best attack on the stored cuts, and the flow that it leaves; ``inf`` if none."""
        protected = np.zeros(self.problem.lanes.parts, dtype=bool)
        protected[list(defence)] = True
        value, lanes, hit = best_attack(self.items, self.cuts, protected)
        return value, Cut(lanes[hit], lanes[~hit])

    def reply(self, defence: Sequence[int], gap: float, deadline: Deadline) -> Point:
        """The best plan against `defence`, rechecked, and within `gap` unless time runs out."""
        parts = np.array(defence, np.int64)
        problem, (value, cut) = self.problem.protecting(parts), self.guess(defence)
        if value < math.inf:
            claim = recheck.Claim(problem.network_plan(cut), self._level, self._budget)
            (point,) = recheck.points(problem, [claim])
        else:
            point = self._first_plan(parts, deadline)
        if point.status is Status.BOUNDED:
            (point,) = exact.improve(problem, [point], gap, deadline)
        if point.flow_at_risk < value * (1 - 1e-12):
            self.remember(point)
        return point

    def explore(self, ceiling: float, deadline: Deadline) -> None:
        """Learn a cut from elsewhere in the network, while such attacks leave under `ceiling`.

        Attacks with no part in common each need a part of the defence, so they end a search soon.
        """
        if self._reached <= ceiling:
            reply = self.reply(self._explored, _ROUGHLY, deadline)
            parts = self.parts(reply).tolist()
            self._explored += parts
            self._reached = reply.flow_at_risk if parts else math.inf

    def _first_plan(self, defence: Ints, deadline: Deadline) -> Point:
        """A plan that ends unlimited flow, or the proof that there is none."""
        network, settings = self.problem.network, self._settings
        arcs, nodes = part_names(network, defence)
        forbid, forbid_nodes = settings.forbid + arcs, settings.forbid_nodes + nodes
        (point,) = first_frontier(
            network, replace(settings, forbid=forbid, forbid_nodes=forbid_nodes), deadline
        )
        return replace(point, confidence=self._level.confidence)


def _items(problem: Problem, limit: float, omega: float) -> Items:
    """The problem's lanes, as the stored cuts need them."""
    lanes, graph = problem.lanes, problem.graph
    count = len(lanes.mean)
    cost, (mean, variance, share) = np.full(count, np.inf), np.zeros((3, count, 2))
    paid = np.isfinite(graph.cost)
    cost[graph.origin[paid]] = graph.cost[paid]
    mean[:, KEPT], variance[:, KEPT], share[:, KEPT] = lanes.mean, lanes.sd**2, lanes.scale
    unsure = np.flatnonzero((lanes.success < 1) & np.isfinite(cost))
    mean[unsure, HIT], variance[unsure, HIT], _ = lanes.carried(unsure, True)
    share[:, HIT] = lanes.scale * (1 - lanes.success)
    part = np.arange(count) % lanes.parts
    return Items(part, cost, mean, variance, share, problem.network.loadings, limit, omega)
