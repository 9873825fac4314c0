"""All the plans within a budget, where they are few."""

import math

import numpy as np

from frontier.engine.methods.sampled.practice import Plan
from frontier.model.arrays import Floats

_STEPS_A_PLAN = 20
# With more parts than this, pairs of them are already too many.
_MOST_PARTS = 64


def full_plans(cost: Floats, money: float, most: int) -> list[Plan] | None:
    """Every plan within `money` to which no attack can be added; None if they are too many.

    At most `most` are listed. One more attack never raises a flow, so the best plan is among these.
    """
    within = np.flatnonzero(cost <= money)
    parts = within[np.argsort(-cost[within], kind="stable")].tolist()
    costs = cost[parts].tolist()
    if len(parts) > _MOST_PARTS and costs[-1] + costs[-2] <= money:
        return None
    rest = np.append(np.cumsum(costs[::-1])[::-1], 0.0).tolist()
    found: list[Plan] = []
    # Each entry: the next part, the plan so far, the money left, and the least cost passed over.
    stack: list[tuple[int, tuple[int, ...], float, float]] = [(0, (), money, math.inf)]
    for _ in range(_STEPS_A_PLAN * most):
        if not stack or len(found) > most:
            break
        at, plan, left, passed = stack.pop()
        if rest[at] <= left:
            if left - rest[at] < passed:
                found.append(frozenset((*plan, *parts[at:])))
        elif left < costs[-1]:
            found.append(frozenset(plan))
        else:
            stack.append((at + 1, plan, left, costs[at]))
            if costs[at] <= left:
                stack.append((at + 1, (*plan, parts[at]), left - costs[at], passed))
    return None if stack or len(found) > most else found
