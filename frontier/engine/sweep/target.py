"""The least budget that holds the flow under a target."""

import math
from dataclasses import replace

from frontier.engine.meanrisk.polygon import TIE
from frontier.engine.prepare.problem import prepare
from frontier.engine.sweep.run import run
from frontier.model.clock import Deadline
from frontier.model.errors import InputError
from frontier.model.methods import DEFAULT_METHOD
from frontier.model.network import Network
from frontier.model.results import Frontier, Point, Status
from frontier.model.settings import Settings


def least_budget(
    network: Network, settings: Settings, target: float, known: Frontier | None = None
) -> Point:
    """The cheapest plan whose flow-at-risk is at most `target`; if none is, the lowest plan.

    `settings` name one risk level, and `known` is any frontier that shares them. The answer's
    budget is what it spends, and it is ``Status.OPTIMAL`` only if no smaller budget can do.
    """
    if not 0 <= target < math.inf:
        raise InputError(f"The target is {target:g}; use a finite flow >= 0.")
    (level,) = settings.levels
    deadline, target = Deadline(settings.time_limit), target * (1 + TIE)
    problem = prepare(network, settings)

    def solve(budget: str) -> Point:
        exact = replace(
            settings, method=DEFAULT_METHOD, gap=0.0, time_limit=deadline.share(2).seconds
        )
        return run(network, replace(exact, budgets=budget)).points[0]

    seen = [point for point in known or () if point.omega == level.omega]
    enough = [point for point in seen if point.flow_at_risk <= target]
    best = min(enough, key=lambda point: point.spent) if enough else solve("100%")
    if best.flow_at_risk > target:
        return replace(best, budget=best.spent)

    def too_little(point: Point) -> bool:
        return point.lower_bound > target or point.status is Status.OPTIMAL

    short = [p.budget for p in seen if p.flow_at_risk > target and too_little(p)]
    low, proven, halve = max(short, default=-math.inf), True, True
    # Halving narrows the range fast, and asking for a little less than the best plan ends it.
    while best.spent > problem.forced_cost and (less := best.spent * (1 - 1e-12)) > low:
        less = max(less, problem.forced_cost)
        if low >= 0 and problem.limit(less) <= problem.limit(low):
            break
        if deadline.passed:
            proven = False
            break
        budget = (max(low, problem.forced_cost) + less) / 2 if halve else less
        point, halve = solve(repr(budget)), not halve
        if point.flow_at_risk <= target:
            best = point
        else:
            low, proven = budget, proven and too_little(point)
    if best.status is not Status.OPTIMAL and not deadline.passed:
        best = min(solve(repr(best.spent)), best, key=lambda point: point.flow_at_risk)
    return replace(best, budget=best.spent, status=best.status if proven else Status.BOUNDED)
