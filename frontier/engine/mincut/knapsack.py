"""What the cuts already seen say about a new subproblem: plans, and a price for the budget."""

import numpy as np

from frontier.engine.compiled import compiled, inlined, inner
from frontier.model.arrays import Bools, Floats, Ints

MOST_CELLS = 2_000_000
_COARSE_STEPS = 4000


def removals(weight: Floats, cost: Floats, limits: Floats) -> tuple[Bools, Floats]:
    """For each limit, which of one cut's arcs to remove, and the weight that remains.

    The choice is the best one when costs are small whole numbers, and a good one otherwise.
    """
    top = limits.max()
    if (top + 1) * len(cost) <= MOST_CELLS and (cost == np.floor(cost)).all():
        return by_table(weight, cost, limits, int(top))
    with np.errstate(divide="ignore", invalid="ignore"):
        order = np.argsort(cost / weight, kind="stable")
    hit, remains = _in_order(weight, cost, limits, order)
    if top and (steps := min(_COARSE_STEPS, MOST_CELLS // (len(cost) + 1))):
        # A plan that fits with its costs rounded up fits, and is often better than the greedy one.
        step = top / steps
        coarse = np.ceil(cost / step * (1 + 1e-9))
        other, less = by_table(weight, coarse, np.floor(limits / step), steps)
        hit, remains = np.where((less < remains)[:, None], other, hit), np.minimum(less, remains)
    return hit, remains


@compiled
def by_table(weight: Floats, cost: Floats, limits: Floats, top: int) -> tuple[Bools, Floats]:
    """`removals` for whole costs and limits up to `top`, by dynamic programming."""
    count = len(weight)
    left = np.zeros(top + 1)
    take = np.zeros((count, top + 1), dtype=np.bool_)
    for arc in range(count):
        step = int(cost[arc]) if cost[arc] <= top else top + 1
        for k in range(top, -1, -1):
            keeping = left[k] + weight[arc]
            take[arc, k] = k >= step and left[k - step] < keeping
            left[k] = left[k - step] if take[arc, k] else keeping
    hit = np.zeros((len(limits), count), dtype=np.bool_)
    remains = np.zeros(len(limits))
    for row in range(len(limits)):
        k = int(limits[row])
        for arc in range(count - 1, -1, -1):
            if take[arc, k]:
                hit[row, arc] = True
                k -= int(cost[arc])
            else:
                remains[row] += weight[arc]
    return hit, remains


@compiled
def _in_order(weight: Floats, cost: Floats, limits: Floats, order: Ints) -> tuple[Bools, Floats]:
    hit = np.zeros((len(limits), len(weight)), dtype=np.bool_)
    remains = np.zeros(len(limits))
    for row in range(len(limits)):
        spent = 0.0
        for arc in order:
            if weight[arc] > 0 and spent + cost[arc] <= limits[row]:
                hit[row, arc] = True
                spent += cost[arc]
            else:
                remains[row] += weight[arc]
    return hit, remains


@compiled
def best_price(
    weight: Floats, cost: Floats, arcs: Ints, ends: Ints, limit: float, value: float,
    least_cost: float, halvings: int,
) -> tuple[float, float]:  # fmt: skip
    """The price that promises the highest bound on a plan of weight `value`, and that promise.

    `arcs` lists several cuts one after another, each stopping at one of `ends`. At price μ the
    bound is at most the least of their capacities under ``min(weight, μ·cost)``, less μ·limit.
    That is concave in μ. Where it has a flat top, the middle is the likeliest to keep the promise.
    """
    weights, costs = gathered(weight, arcs), gathered(cost, arcs)
    price, dearest = 1.0, 2 * value / least_cost
    for flat_side in (-1.0, 1.0):
        low, high = dearest * 1e-20, dearest
        for _ in range(halvings):
            middle = np.sqrt(low) * np.sqrt(high)
            rise = _cheapest(weights, costs, ends, middle)[1] - limit
            if rise > 0 or (rise == 0 and flat_side > 0):
                low = middle
            else:
                high = middle
        price *= np.sqrt(high)
    promise = _cheapest(weights, costs, ends, price)[0] - price * limit
    return price if promise < np.inf else value / (limit + least_cost), promise


@inner
def gathered(values: Floats, arcs: Ints) -> Floats:
    """``values[arcs]``, which as written takes Numba much longer to compile."""
    chosen = np.empty(len(arcs))
    for position in range(len(arcs)):
        chosen[position] = values[arcs[position]]
    return chosen


@inlined
def _cheapest(weight: Floats, cost: Floats, ends: Ints, price: float) -> tuple[float, float]:
    least, its_cost, first = np.inf, 0.0, 0
    for end in ends:
        total, spent = 0.0, 0.0
        for arc in range(first, end):
            fee = price * cost[arc]
            total += min(fee, weight[arc])
            spent += cost[arc] if fee < weight[arc] else 0.0
        if total < least:
            least, its_cost = total, spent
        first = end
    return least, its_cost
