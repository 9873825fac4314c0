"""Better plans for some points of a proven frontier, each confirmed on samples of its own."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from frontier.engine.methods.sampled.practice import Plan, Practice
from frontier.engine.methods.sampled.search import Search
from frontier.engine.prepare import costs
from frontier.engine.prepare.rules import Rules
from frontier.engine.simulation.draws import Purpose
from frontier.engine.simulation.quantiles import clearly_lower
from frontier.engine.simulation.sampler import Sampler
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline
from frontier.model.lanes import Lanes, part_numbers
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.model.settings import Settings

# The search holds every practice sample's flow. Samples times links stay under the second figure,
# for memory, and small networks get more samples, up to the first.
_CHEAP_PRACTICE, _LARGEST_PRACTICE = 600_000, 3_000_000
_FEWEST_PRACTICE, _MOST_PRACTICE = 200, 5000
# How far along the frontier, in points, lie the other proven plans that a search starts from.
_REACH = (-1, 1, -3, 3, -6, 6)
# However short the time, a verdict rests on this many samples.
FEWEST_SAMPLES = 200


class Effort(NamedTuple):
    """The flows to solve in the search of each point, and the samples that judge its plan."""

    work: int
    judges: int


class Verdict(NamedTuple):
    """The `parts` of a plan that beats the proven one beyond sampling error; None if none does.

    `flows` and `proven_flows` are the two plans' flows on the judging samples.
    """

    parts: Ints | None
    flows: Floats
    proven_flows: Floats


def improve(
    network: Network,
    settings: Settings,
    points: Sequence[Point],
    around: Sequence[Point],
    effort: Effort,
    deadline: Deadline,
    tick: Callable[[float], None],
) -> list[Verdict]:
    """One verdict for each of `points`, which are ordered by Ω and then by budget.

    `around` holds these and other proven points, in the same order, to start from. `tick` hears
    the share of the work that is done.
    """
    lanes = Lanes(network)
    forced, forbidden, lost = Rules.of(settings).numbered(network, lanes)
    attackable = np.setdiff1d(np.flatnonzero(np.isfinite(lanes.cost[: lanes.parts])), forbidden)
    sampler = Sampler(network, lost, attackable, settings.seed, settings.distribution)
    free = np.setdiff1d(np.intersect1d(attackable, sampler.part), forced)
    cost = np.full(lanes.parts, np.inf)
    cost[free] = lanes.cost[free]
    forced_cost = costs.exact(costs.total(lanes.cost[forced]))

    def plan_of(point: Point) -> Plan:
        parts = part_numbers(network, point.interdicted, point.interdicted_nodes)
        return frozenset(parts[np.isfinite(cost[parts])].tolist())

    searching, practice = deadline.share(2), Practice(sampler, forced, _practice(sampler, effort))

    def go_on() -> bool:
        tick(0.7 * min(practice.work / (effort.work * len(points)), 1))
        return not searching.passed

    found: list[Plan] = []
    earlier: dict[float, Plan] = {}
    for omega, group in groupby(points, key=lambda point: point.omega):
        curve, known = list(group), [point for point in around if point.omega == omega]
        random = np.random.default_rng([settings.seed, known.index(curve[0]), len(found)])
        search = Search(practice, cost, curve[0].simulated_share, random, go_on)
        money = [max(0.0, float(costs.exact(point.budget) - forced_cost)) for point in curve]
        plans = list(map(plan_of, curve))
        for at, point in enumerate(curve):
            places = (known.index(point) + step for step in _REACH)
            others = [plan_of(known[place]) for place in places if 0 <= place < len(known)]
            # The best of the budget below, and of the level before; and a start from nothing.
            others[:0] = [*plans[at - 1 : at], earlier.get(point.budget, plans[at]), frozenset()]
            plans[at] = search.best(money[at], plans[at], others, 0.65 * effort.work)
        # On the way back, each budget learns from the one above.
        for at in reversed(range(len(curve))):
            others = plans[at + 1 : at + 2]
            plans[at] = search.best(money[at], plans[at], others, 0.3 * effort.work)
        found += [search.lean(plan) if go_on() else plan for plan in plans]
        earlier = {point.budget: plan for point, plan in zip(curve, plans, strict=True)}

    def watch(done: int) -> bool:
        tick(0.7 + 0.3 * done / effort.judges)
        return done < FEWEST_SAMPLES or not judging.passed

    judging, proven = deadline.share(2), list(map(plan_of, points))
    whole = {plan: np.union1d(forced, np.fromiter(plan, np.int64)) for plan in (*proven, *found)}
    matrix, _ = sampler.flows(list(whole.values()), effort.judges, Purpose.JUDGE, watch)
    flows = dict(zip(whole, matrix, strict=True))
    return [
        Verdict(whole[new], flows[new], flows[old])
        if clearly_lower(flows[new], flows[old], point.simulated_share)
        else Verdict(None, flows[old], flows[old])
        for point, old, new in zip(points, proven, found, strict=True)
    ]


def _practice(sampler: Sampler, effort: Effort) -> int:
    """How many samples the search compares plans on."""
    links = max(1, len(sampler.part))
    wanted = max(effort.judges // 4, _CHEAP_PRACTICE // links)
    most = min(_MOST_PRACTICE, effort.judges, _LARGEST_PRACTICE // links)
    return max(_FEWEST_PRACTICE, min(wanted, most))
