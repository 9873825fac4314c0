"""The planar subproblem at one slope: bounds from shortest paths, then proofs from labels.

Labels multiply with the room that they get above the minimum cut, while a shortest path always
costs the same. So amounts of room decide between the two. They are measured in *units*: the mean
capacity of an arc in the minimum cut, or the price of a usual removal if that is less.
"""

from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled, inlined, inner
from frontier.engine.mincut.knapsack import best_price, removals
from frontier.engine.mincut.label_lists import COST, WEIGHT
from frontier.engine.mincut.planar.dual import Dual
from frontier.engine.mincut.planar.labels import Labels, fill, front, walk_back
from frontier.engine.mincut.planar.paths import (
    MAJOR,
    PRICE,
    VALUE,
    Trees,
    grow,
    mixtures,
    recent_cuts,
)
from frontier.engine.mincut.solver import ROUNDING, SOLVED, bound_beyond, room_for
from frontier.model.arrays import Bools, Floats, Ints

# How hard a step tries: one tree; trees or else a few labels; a proof.
SKETCH, BOUND, PROVE = range(3)
# In units, tuned on the paper's grids:
_CLOSE = 2.0  # Labels close a gap this small sooner than another tree would.
_PROMISING = 0.6  # A tree is worth growing if it may raise the bound by this much.
_NEAR = 0.5  # Other limits share the labels if they need no more than this much extra room.
_MOST_TREES, _RECENT_CUTS, _HALVINGS = 12, 12, 16


class Workspace(NamedTuple):
    """A planar graph whose arcs weigh ``mean + slope·variance``, and the memory to solve it in.

    `mean` and `variance` have shape (2, arcs): a row for kept arcs, and one for attacked arcs.
    """

    dual: Dual
    mean: Floats
    variance: Floats
    cost: Floats
    least_cost: float
    usual_cost: float
    trees: Trees
    labels: Labels


class Rows(NamedTuple):
    """The arrays of `Answers`, with rising limits.

    The plan behind a value costs `spent`. If a step found it, `plan` is its place in their list.
    """

    limits: Floats
    values: Floats
    bounds: Floats
    final: Bools
    spent: Floats
    plan: Ints


# Coded plans. The first is a blank, so that place 0 can stand for none.
Found = list[Ints]


@compiled
def step(space: Workspace, slope: float, rows: Rows, row: int, effort: int) -> tuple[Found, bool]:
    """Work on one row, and update every row that gains by it. False if the labels did not fit."""
    kept, hit, limit = np.empty(len(space.cost)), np.empty(len(space.cost)), rows.limits[row]
    for arc in range(len(kept)):
        kept[arc] = space.mean[0, arc] + slope * space.variance[0, arc]
        hit[arc] = space.mean[1, arc] + slope * space.variance[1, arc]
    found = [np.empty(0, np.int64)]
    grown, reach, mixed = 0, 0.0, _mix(space, slope, rows)
    while _open(rows, row):
        value, price, floor = rows.values[row], mixed[row, PRICE], mixed[row, VALUE]
        # This bound may be far below the row's own, but it is the one that prunes labels.
        bound, known = floor - price * limit, floor > -np.inf
        length = space.trees.length[int(mixed[row, MAJOR])]
        unit = min(floor / max(length, 1), price * space.usual_cost) if known else 0.0
        close = value - bound <= _CLOSE * unit
        if not close and grown < (1 if effort == SKETCH else _MOST_TREES):
            arcs, ends = recent_cuts(space.trees, _RECENT_CUTS)
            better, promise = best_price(
                kept, hit, space.cost, arcs, ends, limit, value, space.least_cost, _HALVINGS
            )
            if not known or min(promise, value) - bound > _PROMISING * unit:
                # Even with budget to spare, the price must show in the sums, to favour cheap plans.
                better = max(better, SOLVED / 2 * value / (limit + space.least_cost))
                _grow(space, slope, kept, hit, better, rows, found)
                grown, mixed = grown + 1, _mix(space, slope, rows)
                continue
        if effort == SKETCH or (effort == BOUND and (grown or not close)):
            break
        # The plan so far may be poor, so the room starts small and doubles.
        need = _room(rows, row, price)
        reach = max(2 * reach, unit, (need - floor) / 32)
        room, top = _shared(rows, price, need + _NEAR * unit)
        room, labels = min(room, floor + reach), space.labels
        if not fill(labels, space.dual, space.trees, mixed[row], kept, hit, space.cost, top, room):
            return found, False
        _read(space, price, room, top, rows, found)
    return found, True


@inlined
def _shared(rows: Rows, price: float, most: float) -> tuple[float, float]:
    """The room and the largest limit of all open rows that need no more room than `most`."""
    room = top = 0.0
    for row in range(len(rows.limits)):
        if _open(rows, row) and _room(rows, row, price) <= most:
            room, top = max(room, _room(rows, row, price)), rows.limits[row]
    return room, top


@inlined
def _open(rows: Rows, row: int) -> bool:
    return not rows.final[row] and rows.bounds[row] < rows.values[row] * (1 - SOLVED)


@inlined
def _room(rows: Rows, row: int, price: float) -> float:
    return room_for(rows.values[row], price, rows.limits[row])


@inner
def _mix(space: Workspace, slope: float, rows: Rows) -> Floats:
    mixed = mixtures(space.trees, space.dual.first, slope, rows.limits)
    for row, limit in enumerate(rows.limits):
        proven = mixed[row, VALUE] * (1 - ROUNDING) - mixed[row, PRICE] * limit
        rows.bounds[row] = min(max(rows.bounds[row], proven), rows.values[row])
    return mixed


@inner
def _grow(
    space: Workspace,
    slope: float,
    kept: Floats,
    hit: Floats,
    price: float,
    rows: Rows,
    found: Found,
) -> None:
    """Add a tree, and make the most of its cut at every limit."""
    capacity = np.empty(len(kept) + 1)
    capacity[-1] = 0.0
    for arc in range(len(kept)):
        capacity[arc] = min(kept[arc], hit[arc] + price * space.cost[arc])
    arcs = grow(space.dual, space.trees, capacity, slope, price)
    if not len(arcs):
        return
    chosen, remains = removals(kept, hit, space.cost, arcs, rows.limits)
    for row in range(len(remains)):
        if remains[row] > rows.values[row] * (1 + ROUNDING):
            continue
        plan, spent = np.empty(len(arcs), np.int64), 0.0
        for position, arc in enumerate(arcs):
            plan[position] = 2 * arc + chosen[row, position]
            spent += space.cost[arc] if chosen[row, position] else 0.0
        if _improves(rows, row, remains[row], spent):
            rows.plan[row] = len(found)
            found.append(plan)


@inlined
def _improves(rows: Rows, row: int, value: float, spent: float) -> bool:
    """Take a plan's figures if it is lighter than the row's, or as light and cheaper."""
    margin = ROUNDING if spent < rows.spent[row] else -ROUNDING
    better = value < rows.values[row] * (1 + margin) or value == 0 < rows.spent[row] - spent
    if better:
        rows.values[row], rows.spent[row] = min(value, rows.values[row]), spent
    return better


@inner
def _read(
    space: Workspace, price: float, room: float, top: float, rows: Rows, found: Found
) -> None:
    """Take plans and bounds from the labels of the last face."""
    limits, values, bounds, final, _, plan = rows
    ways, last = front(space.labels, space.dual.last, top), -1
    for row in range(len(limits)):
        limit = limits[row]
        if limit > top or final[row]:
            continue
        while last + 1 < len(ways) and ways[last + 1, COST] <= limit:
            last += 1
        # The cheapest way that comes within rounding of the lightest spends nothing in vain.
        way = last
        while way > 0 and ways[way - 1, WEIGHT] <= ways[last, WEIGHT] * (1 + ROUNDING) < np.inf:
            way -= 1
        if way >= 0 and _improves(rows, row, ways[way, WEIGHT], ways[way, COST]):
            plan[row] = len(found)
            found.append(walk_back(space.labels, space.dual, space.cost, way))
        # A plan without a label would have needed more room.
        final[row] = _room(rows, row, price) <= room
        unseen = np.inf if final[row] else bound_beyond(room, price, limit)
        bounds[row] = min(max(bounds[row], unseen), values[row])
