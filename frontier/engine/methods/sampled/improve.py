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
# The share of the work that the first of the two passes along the budgets gets.
_WAY_UP = 0.65
# However short the time, a verdict rests on this many samples.
FEWEST_SAMPLES = 200


class Effort(NamedTuple):
    """The flows to solve in the search of each point, and the samples that judge its plan."""

    work: int
    judges: int


class Starts(NamedTuple):
    """Points whose plans a search sets out from.

    `proven` holds the points to improve and their neighbours, ordered by Ω and then by budget.
    `simpler` holds at most one plan for each budget, made on a simpler view of the network.
    """

    proven: Sequence[Point]
    simpler: Sequence[Point]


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
    starts: Starts,
    effort: Effort,
    deadline: Deadline,
    tick: Callable[[float], None],
) -> list[Verdict]:
    """One verdict for each of `points`, which are ordered by Ω and then by budget.

    `tick` hears the share of the work that is done.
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
    hints = [{point.budget: plan_of(point) for point in starts.simpler}]
    for omega, group in groupby(points, key=lambda point: point.omega):
        curve, known = list(group), [point for point in starts.proven if point.omega == omega]
        first = known.index(curve[0])
        random = np.random.default_rng([settings.seed, first, len(found)])
        search = Search(practice, cost, curve[0].simulated_share, random, go_on)
        steps = []
        for at, point in enumerate(curve, start=first):
            near = (known[at + step] for step in _REACH if 0 <= at + step < len(known))
            same = (each[point.budget] for each in hints if point.budget in each)
            money = max(0.0, float(costs.exact(point.budget) - forced_cost))
            steps.append(_Step(money, plan_of(point), [*same, frozenset(), *map(plan_of, near)]))
        plans = _along(search, steps, effort.work * len(curve))
        found += [search.lean(plan) if go_on() else plan for plan in plans]
        # What was best at this level is a start at the next.
        hints[:-1] = [{point.budget: plan for point, plan in zip(curve, plans, strict=True)}]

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


class _Step(NamedTuple):
    money: float
    proven: Plan
    others: list[Plan]


def _along(search: Search, steps: list[_Step], work: float) -> list[Plan]:
    """The best plan found for each of the rising budgets, which share the `work`.

    On the way up each budget learns from the one below, and on the way back from the one above.
    """
    plans = [step.proven for step in steps]
    sizes = [2 + len(plan) for plan in plans]  # A larger plan has more to try.
    each = work / sum(sizes)
    for at, step in enumerate(steps):
        others = [*plans[at - 1 : at], *step.others]
        plans[at] = search.best(step.money, plans[at], others, _WAY_UP * each * sizes[at])
    for at, step in reversed(list(enumerate(steps))):
        others = plans[at + 1 : at + 2]
        plans[at] = search.best(step.money, plans[at], others, (1 - _WAY_UP) * each * sizes[at])
    return plans


def _practice(sampler: Sampler, effort: Effort) -> int:
    """How many samples the search compares plans on."""
    links = max(1, len(sampler.part))
    wanted = max(effort.judges // 4, _CHEAP_PRACTICE // links)
    most = min(_MOST_PRACTICE, effort.judges, _LARGEST_PRACTICE // links)
    return max(_FEWEST_PRACTICE, min(wanted, most))
