"""What the cuts already seen say about a new subproblem: plans, and a price for the budget.

Every function takes three arrays with one entry an arc of the graph: its weight if `kept`, its
weight if `hit`, and its `cost`.
"""

import numpy as np

from frontier.engine.compiled import compiled, inlined
from frontier.model.arrays import Bools, Floats, Ints

_MOST_CELLS = 100_000


@compiled
def removals(
    kept: Floats, hit: Floats, cost: Floats, arcs: Ints, limits: Floats
) -> tuple[Bools, Floats]:
    """For each of the rising `limits`, which of one cut's `arcs` to remove, and the weight left.

    The choice, of shape (limits, arcs), is the best one when costs are small whole numbers.
    Otherwise arcs go in the order of weight saved for the money.
    """
    count, top = len(arcs), limits[-1]
    chosen, remains = np.empty((len(limits), count), np.bool_), np.empty(len(limits))
    small = (top + 1) * count <= _MOST_CELLS
    for place in range(count):
        small = small and (cost[arcs[place]] > top or cost[arcs[place]] % 1 == 0)
    if small:
        taken = np.empty((count, int(top) + 1), np.bool_)
        _by_table(kept, hit, cost, arcs, limits, chosen, taken, np.empty(int(top) + 1))
    else:
        _greedily(kept, hit, cost, arcs, limits, chosen, np.empty(count, np.int64), np.empty(count))
    for row in range(len(limits)):
        remains[row] = 0.0
        for place in range(count):
            remains[row] += hit[arcs[place]] if chosen[row, place] else kept[arcs[place]]
    return chosen, remains


@inlined
def _by_table(
    kept: Floats, hit: Floats, cost: Floats, arcs: Ints, limits: Floats, chosen: Bools,
    taken: Bools, left: Floats,
) -> None:  # fmt: skip
    top = len(left) - 1
    for amount in range(top + 1):
        left[amount] = 0.0
    for place in range(len(arcs)):
        arc = arcs[place]
        step = int(cost[arc]) if cost[arc] <= top else top + 1
        for amount in range(top, -1, -1):
            keeping = left[amount] + kept[arc]
            hitting = left[amount - step] + hit[arc] if amount >= step else np.inf
            taken[place, amount], left[amount] = hitting < keeping, min(hitting, keeping)
    for row in range(len(limits)):
        amount = int(limits[row])
        for place in range(len(arcs) - 1, -1, -1):
            chosen[row, place] = taken[place, amount]
            if taken[place, amount]:
                amount -= int(cost[arcs[place]])


@inlined
def _greedily(
    kept: Floats, hit: Floats, cost: Floats, arcs: Ints, limits: Floats, chosen: Bools, order: Ints,
    dearness: Floats,
) -> None:  # fmt: skip
    for place in range(len(arcs)):
        arc = arcs[place]
        useful = kept[arc] > hit[arc] and cost[arc] < np.inf
        dearness[place], order[place] = (
            cost[arc] / (kept[arc] - hit[arc]) if useful else np.inf,
            place,
        )
    gap = len(arcs)
    while gap > 1:  # Shell's sort, since NumPy's takes Numba seconds to compile.
        gap = (gap + 1) // 3
        for place in range(gap, len(arcs)):
            moving, slot = order[place], place
            while slot >= gap and dearness[order[slot - gap]] > dearness[moving]:
                order[slot], slot = order[slot - gap], slot - gap
            order[slot] = moving
    for row in range(len(limits)):
        spent = 0.0
        for rank in range(len(arcs)):
            place = order[rank]
            chosen[row, place] = (
                dearness[place] < np.inf and spent + cost[arcs[place]] <= limits[row]
            )
            spent += cost[arcs[place]] if chosen[row, place] else 0.0


@compiled
def best_price(
    kept: Floats, hit: Floats, cost: Floats, arcs: Ints, ends: Ints, limit: float, value: float,
    least_cost: float, halvings: int,
) -> tuple[float, float]:  # fmt: skip
    """The price that promises the highest bound on a plan of weight `value`, and that promise.

    `arcs` lists several cuts one after another, each stopping at one of `ends`. At price μ the
    bound is at most the least of their capacities, less μ·limit. That is concave in μ. Where it
    has a flat top, the middle is the likeliest to keep the promise.
    """
    listed = np.empty((len(arcs), 3))
    for place in range(len(arcs)):
        arc = arcs[place]
        listed[place, 0], listed[place, 1], listed[place, 2] = kept[arc], hit[arc], cost[arc]
    price, dearest = 1.0, 2 * value / least_cost
    for flat_side in range(2):
        low, high = dearest * 1e-20, dearest
        for _ in range(halvings):
            middle = np.sqrt(low) * np.sqrt(high)
            rise = _cheapest(listed, ends, middle)[1] - limit
            if rise > 0 or (rise == 0 and flat_side):
                low = middle
            else:
                high = middle
        price *= np.sqrt(high)
    promise = _cheapest(listed, ends, price)[0] - price * limit
    return price if promise < np.inf else value / (limit + least_cost), promise


@inlined
def _cheapest(listed: Floats, ends: Ints, price: float) -> tuple[float, float]:
    """The least capacity of the listed cuts at `price`, and what that cut then spends."""
    least, its_cost, first = np.inf, 0.0, 0
    for cut in range(len(ends)):
        total, spent = 0.0, 0.0
        for arc in range(first, ends[cut]):
            fee = listed[arc, 1] + price * listed[arc, 2]
            total += min(fee, listed[arc, 0])
            spent += listed[arc, 2] if fee < listed[arc, 0] else 0.0
        if total < least:
            least, its_cost = total, spent
        first = ends[cut]
    return least, its_cost
