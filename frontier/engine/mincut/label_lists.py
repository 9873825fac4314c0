"""Lists of undominated partial plans, which serve costs of any kind.

A *label* is the cost and the weight of part of a plan. A list holds labels by rising cost and
falling weight. All lists lie in one `Pool`, each as a span ``first:last`` of its rows.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index  # Unsigned indices cannot wrap, which saves a check on each.

from frontier.engine.compiled import compiled, inlined
from frontier.model.arrays import Floats, Ints, ShortInts, signed

# The columns of `Pool.amounts`. PRICED is weight + price·cost, less any amount that the caller
# knows every such label to have.
COST, WEIGHT, PRICED = range(3)
EMPTY = 0  # The label of no arcs, which is the first in every pool.
LEAF = -1


class Pool(NamedTuple):
    """Row k of `amounts` is label k, and row k of `origin` says how it came about.

    That is two earlier labels that it is the sum of, or `LEAF` and a code of the caller's.
    """

    amounts: Floats
    origin: ShortInts

    @classmethod
    def empty(cls, count: int) -> "Pool":
        """Room for `count` labels, of 32 bytes each."""
        pool = cls(np.empty((count, 3)), np.empty((count, 2), np.int32))
        pool.amounts[EMPTY], pool.origin[EMPTY] = 0.0, EMPTY
        return pool


@inlined
def write(
    amounts: Floats, origin: ShortInts, label: int, cost: float, weight: float, priced: float,
    left: int, right: int,
) -> None:  # fmt: skip
    """Set one label of a pool."""
    row = index(label)
    amounts[row, COST], amounts[row, WEIGHT], amounts[row, PRICED] = cost, weight, priced
    origin[row, 0], origin[row, 1] = left, right


@inlined
def merge(
    amounts: Floats, origin: ShortInts, out: int, old: int, old_end: int, new: int, new_end: int,
    added: int, top: float, room: float,
) -> tuple[int, bool]:  # fmt: skip
    """From row `out` on, write the list of the `old` labels and of each `new` one plus `added`.

    Sums that cost over `top`, or are priced over `room`, are left out. Returns the list's end, and
    whether any sum is in it.
    """
    lightest, improved = np.inf, False
    more_cost, more_weight = amounts[index(added), COST], amounts[index(added), WEIGHT]
    while old < old_end or new < new_end:
        cost = weight = np.inf
        if new < new_end:
            cost = amounts[index(new), COST] + more_cost
            weight = amounts[index(new), WEIGHT] + more_weight
        row = index(min(old, old_end - 1) if old_end else 0)
        before = amounts[row, COST] < cost or (
            amounts[row, COST] == cost and amounts[row, WEIGHT] <= weight
        )
        if old < old_end and before:
            cost, weight, priced = amounts[row, COST], amounts[row, WEIGHT], amounts[row, PRICED]
            left, right, old = signed(origin[row, 0]), signed(origin[row, 1]), old + 1
            if not weight < lightest:
                continue
        else:
            priced = amounts[index(new), PRICED] + amounts[index(added), PRICED]
            left, right, new = new, added, new + 1
            if not (weight < lightest and cost <= top and priced <= room):
                continue
            improved = True
        write(amounts, origin, out, cost, weight, priced, left, right)
        out, lightest = out + 1, weight
    return out, improved


@compiled
def codes_of(origin: ShortInts, label: int) -> Ints:
    """The codes of the leaves behind a label."""
    codes, stack = np.empty(label + 1, np.int64), np.empty(label + 1, np.int64)
    stack[0], height, count = label, 1, 0
    while height:
        height -= 1
        part = stack[height]
        if origin[part, 0] == LEAF:
            codes[count], count = origin[part, 1], count + 1
        elif part != EMPTY:
            stack[height], stack[height + 1] = origin[part, 0], origin[part, 1]
            height += 2
    short = np.empty(count, np.int64)
    for place in range(count):
        short[place] = codes[place]
    return short
