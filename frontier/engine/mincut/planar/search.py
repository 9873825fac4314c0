"""The search over slopes on a planar graph, compiled whole: its steps take microseconds."""

from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled, inlined, inner
from frontier.engine.meanrisk.polygon import (
    COST,
    EXACTLY,
    MEAN,
    NEVER,
    REQUEST_COLUMNS,
    TIE,
    VARIANCE,
    agree,
    best,
    ceiling,
    least_at,
    lower_bound,
    place,
    record,
    request,
    request_cheaper,
    tried_at,
    value,
)
from frontier.engine.mincut.planar.subproblem import BOUND, PROVE, Rows, Workspace, step
from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.results import PROOF_GAP

# What `advance` can end with.
DONE, PAUSED, TOO_LARGE = range(3)


class Polygons(NamedTuple):
    """For each limit, the polygon's `plans` and `sides` and how many rows of each are in use.

    For each limit and Ω, `winners` has the row of the best plan and `bounds` the lower bound.
    """

    plans: Floats
    plan_counts: Ints
    sides: Floats
    side_counts: Ints
    winners: Ints
    bounds: Floats


@compiled
def advance(
    space: Workspace, limits: Floats, omegas: Floats, gap: float, polygons: Polygons, steps: int
) -> tuple[int, list[tuple[int, int, Ints]]]:
    """Take up to `steps` steps. Each needs a spare row in every limit's plans and sides.

    Returns how it ended, and the limit, row and code of each new plan that wins
    or ties at some Ω. No other can win later.
    """
    plans, plan_counts, sides, side_counts, winners, bounds = polygons
    busy, ending = np.full(len(limits), True), PAUSED
    made, maker = [np.empty(0, np.int64)], np.zeros(plans.shape[:2], np.int64)
    for _ in range(steps):
        slope, effort, focus = _choose(polygons, omegas, gap, busy)
        if focus < 0:
            ending = DONE
            break
        rows = _rows(polygons, limits, slope, busy)
        found, fitted = step(space, slope, rows, focus, PROVE if effort == EXACTLY else BOUND)
        for row in range(len(limits)):
            if rows.plan[row]:
                mean, variance, cost = _measure(space, found[rows.plan[row]])
                at = place(plans[row, : plan_counts[row]], mean, variance, cost)
                if at >= 0:
                    plans[row, at, MEAN], plans[row, at, VARIANCE] = mean, variance
                    plans[row, at, COST], maker[row, at] = cost, len(made)
                    plan_counts[row] = max(plan_counts[row], at + 1)
                    made.append(found[rows.plan[row]])
            if busy[row]:
                tried = EXACTLY if rows.final[row] else effort if fitted and row == focus else NEVER
                side_counts[row] = record(
                    sides[row], side_counts[row], plans[row, : plan_counts[row]], slope,
                    rows.bounds[row], tried,
                )  # fmt: skip
        if not fitted:
            ending = TOO_LARGE
            break
    news = []
    for row in range(len(limits)):
        known = plans[row, : plan_counts[row]]
        for level, omega in enumerate(omegas):
            winners[row, level] = best(known, omega)
            bounds[row, level] = lower_bound(sides[row, : side_counts[row]], omega)
            tied = value(known, winners[row, level], omega) * (1 + TIE)
            for at in range(len(known)):
                if maker[row, at] and value(known, at, omega) <= tied:
                    news.append((row, at, made[maker[row, at]]))
                    maker[row, at] = 0
    return ending, news


@inner
def _choose(polygons: Polygons, omegas: Floats, gap: float, busy: Bools) -> tuple[float, int, int]:
    """The next slope, how hard to try it, and for which limit; -1 once no limit is `busy`."""
    plans, plan_counts, sides, side_counts, _, _ = polygons
    requests, count = np.empty((len(busy) * sides.shape[1], REQUEST_COLUMNS)), 0
    for row in range(len(busy)):
        if busy[row]:
            known, proven = plans[row, : plan_counts[row]], sides[row, : side_counts[row]]
            asked = request(known, proven, omegas, gap, row, requests[count:])
            if not asked and gap < PROOF_GAP:
                asked = request_cheaper(known, proven, omegas, row, requests[count:])
            busy[row], count = asked > 0, count + asked
    if not count:
        return 0.0, NEVER, -1
    slope, effort, helped = agree(requests[:count], len(busy))
    # The middle limit's price suits the others best. Passing over those that have had this try
    # means that every step is new.
    members, count = np.empty(len(busy), np.int64), 0
    for row in range(len(busy)):
        if helped[row] and tried_at(sides[row, : side_counts[row]], slope) < effort:
            members[count], count = row, count + 1
    return slope, effort, members[count // 2]


@inner
def _rows(polygons: Polygons, limits: Floats, slope: float, busy: Bools) -> Rows:
    """What is known at `slope`. A limit that is not busy looks for no plan."""
    values, spent = np.zeros(len(limits)), np.zeros(len(limits))
    for row in range(len(limits)):
        plans = polygons.plans[row, : polygons.plan_counts[row]]
        if busy[row]:
            values[row], spent[row] = ceiling(plans, slope), plans[least_at(plans, slope), COST]
    final, plan = np.zeros(len(limits), np.bool_), np.zeros(len(limits), np.int64)
    return Rows(limits, values, np.zeros(len(limits)), final, spent, plan)


@inlined
def _measure(space: Workspace, plan: Ints) -> tuple[float, float, float]:
    mean = variance = cost = 0.0
    for code in plan:
        mean += space.mean[code & 1, code >> 1]
        variance += space.variance[code & 1, code >> 1]
        cost += space.cost[code >> 1] if code & 1 else 0.0
    return mean, variance, cost
