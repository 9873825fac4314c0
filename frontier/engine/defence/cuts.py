"""The cuts of the attacks met so far, and new attacks on them under another defence.

Protecting a few parts seldom drives the attacker to a new cut: they remove other parts of an old
one. A knapsack on a stored cut finds that attack in a microsecond. It need not be the best one,
since every attack caps the flow of each defence that leaves it open.
"""

from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled, inner
from frontier.model.arrays import Bools, Floats, Ints

KEPT, HIT = 0, 1
# A knapsack gives its best choice so far after this many steps.
_MOST_STEPS = 400
# The gains of several removals add up only roughly, so an estimate may be this share too high.
_ESTIMATE = 1.03
_TOLL_HALVINGS = 4


class Items(NamedTuple):
    """What a cut can hold: arcs, in one direction, and nodes.

    An item belongs to the arc or node `part`. Its `mean`, its own `variance` and the `share` of
    its part's `loadings` have one column for `KEPT` and one for `HIT`. An attack's items may
    `cost` up to `limit` together.
    """

    part: Ints
    cost: Floats
    mean: Floats
    variance: Floats
    share: Floats
    loadings: Floats
    limit: float
    omega: float


class Cuts(NamedTuple):
    """Cut c holds ``item[start[c]:start[c + 1]]``, those with the most `gain` for their cost first.

    An attack on it leaves about ``top[c]`` less the finite gains of what it removes. `order`
    lists the cuts, the most recently useful first.
    """

    start: Ints
    item: Ints
    gain: Floats
    top: Floats
    order: Ints

    @classmethod
    def none(cls) -> "Cuts":
        """No cuts."""
        nothing = np.empty(0, np.int64)
        return cls(np.zeros(1, np.int64), nothing, np.empty(0), np.empty(0), nothing)

    def plus(self, items: Items, hit: Ints, kept: Ints) -> "Cuts":
        """These cuts, and that of an attack which leaves a finite flow."""
        item = np.concatenate([hit, kept])
        state = np.repeat([HIT, KEPT], [len(hit), len(kept)])
        mean, variance, share = (a[item, state] for a in (items.mean, items.variance, items.share))
        # A node has no row, and a share of 0 of whichever it is given here.
        loadings = items.loadings.take(items.part[item], axis=0, mode="clip")
        shared = share @ loadings
        value = mean.sum() + items.omega * np.sqrt(variance.sum() + shared @ shared)
        # An item's gain is what changing its state alone does to this attack.
        other = item, 1 - state
        moved = shared + (items.share[other] - share)[:, None] * loadings
        spread = variance.sum() - variance + items.variance[other] + (moved**2).sum(axis=1)
        changed = mean.sum() - mean + items.mean[other] + items.omega * np.sqrt(spread.clip(0))
        gain = np.where(state == HIT, changed - value, value - changed)
        top = value + gain[(state == HIT) & np.isfinite(gain)].sum()
        with np.errstate(divide="ignore", invalid="ignore"):
            rank = np.argsort(-np.nan_to_num(gain / items.cost[item]), kind="stable")
        return Cuts(
            np.append(self.start, self.start[-1] + len(item)),
            np.append(self.item, item[rank]),
            np.append(self.gain, gain[rank]),
            np.append(self.top, top),
            np.append(len(self.top), self.order),
        )


@compiled
def best_attack(items: Items, cuts: Cuts, protected: Bools) -> tuple[float, Ints, Bools]:
    """The lowest flow found on any stored cut, that cut's items, and which of them are removed."""
    best, winner, chosen = np.inf, 0, np.zeros(0, np.bool_)
    for cut in cuts.order:
        value, hit = attack(items, cuts, cut, protected, protected, 0.0, best)
        if value < best:
            best, winner, chosen = value, cut, hit
    return best, cuts.item[cuts.start[winner] : cuts.start[winner] + len(chosen)], chosen


@inner
def lean_attack(
    items: Items, cuts: Cuts, cut: int, protected: Bools, barred: Bools, ceiling: float
) -> tuple[float, Bools]:
    """An attack on one cut that leaves at most `ceiling`, if one is found, and what it leaves.

    It removes few parts that are not `barred` from protection, so that few defences stop it.
    """
    value, hit = attack(items, cuts, cut, protected, barred, 0.0, ceiling)
    if value > ceiling:
        return value, hit
    first, low, high = cuts.start[cut], 0.0, 0.0
    for at in range(len(hit)):
        if hit[at] and cuts.gain[first + at] < np.inf:
            high = max(high, cuts.gain[first + at])
    for _ in range(_TOLL_HALVINGS):
        toll = (low + high) / 2
        other, fewer = attack(items, cuts, cut, protected, barred, toll, ceiling)
        if other <= ceiling:
            value, hit, low = other, fewer, toll
        else:
            high = toll
    for at in range(len(hit) - 1, -1, -1):
        spare = value + cuts.gain[first + at] <= ceiling * _ESTIMATE
        if hit[at] and spare and not barred[items.part[cuts.item[first + at]]]:
            hit[at] = False
            other = _leaves(items, cuts.item, first, hit)
            if other <= ceiling:
                value = other
            else:
                hit[at] = True
    return value, hit


@inner
def attack(
    items: Items, cuts: Cuts, cut: int, protected: Bools, barred: Bools, toll: float, ceiling: float
) -> tuple[float, Bools]:
    """What a good attack on one cut leaves, or ``inf`` if well over `ceiling`, and its removals.

    Removing a part that is not `barred` counts for `toll` less than it gains.
    """
    first, size = cuts.start[cut], cuts.start[cut + 1] - cuts.start[cut]
    hit, place, table = np.zeros(size, np.bool_), np.empty(size, np.int64), np.empty((2, size))
    worth, cost, count, room = table[0], table[1], 0, items.limit
    for at in range(size):
        item = cuts.item[first + at]
        part, price = items.part[item], items.cost[item]
        gain = cuts.gain[first + at] - (0.0 if barred[part] else toll)
        if gain == np.inf:  # An unlimited item has to go.
            hit[at], room = True, room - price
            if protected[part] or room < 0:
                return np.inf, hit
        elif gain > 0 and price <= items.limit and not protected[part]:
            to = count
            while to and worth[to - 1] * price < gain * cost[to - 1]:
                worth[to], cost[to], place[to] = worth[to - 1], cost[to - 1], place[to - 1]
                to -= 1
            worth[to], cost[to], place[to], count = gain, price, at, count + 1
    wanted = cuts.top[cut] - ceiling * _ESTIMATE if toll == 0 else -np.inf
    if _pack(worth, cost, place, count, room, wanted, hit):
        return _leaves(items, cuts.item, first, hit), hit
    return np.inf, hit


@inner
def _pack(
    worth: Floats, cost: Floats, place: Ints, count: int, room: float, wanted: float, hit: Bools
) -> bool:
    """Mark in `hit` the places of the best choice, if it is worth `wanted`. Best ratios lead."""
    taken, depth, at, total, found = np.empty(count, np.int64), 0, 0, 0.0, False
    rooms = np.empty(count)
    for step in range(1 << 30):
        bound, left = total, room
        for other in range(at, count):
            if cost[other] > left:
                bound += worth[other] * left / cost[other]
                break
            bound, left = bound + worth[other], left - cost[other]
        if bound >= wanted:
            for other in range(at, count):
                if cost[other] <= room:
                    taken[depth], rooms[depth], depth = other, room, depth + 1
                    total, room = total + worth[other], room - cost[other]
            if total >= wanted:
                wanted, found = total * (1 + 1e-12), True
                for other in range(count):
                    hit[place[other]] = False
                for other in range(depth):
                    hit[place[taken[other]]] = True
        if not depth or step == _MOST_STEPS:
            break
        depth -= 1
        at, total, room = taken[depth] + 1, total - worth[taken[depth]], rooms[depth]
    return found


@inner
def _leaves(items: Items, item: Ints, first: int, hit: Bools) -> float:
    """``mean + omega * sd`` of the cut that begins at ``item[first]``, after the attack `hit`."""
    mean, variance, shared = 0.0, 0.0, np.zeros(items.loadings.shape[1])
    for at in range(len(hit)):
        each = item[first + at]
        state = HIT if hit[at] else KEPT
        mean, variance = mean + items.mean[each, state], variance + items.variance[each, state]
        share = items.share[each, state]
        if share:
            for factor in range(len(shared)):
                shared[factor] += share * items.loadings[items.part[each], factor]
    for loading in shared:
        variance += loading * loading
    return mean + items.omega * np.sqrt(variance)
