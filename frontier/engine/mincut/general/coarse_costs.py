"""Shrinking a core whose bound is weak because no plan can spend the whole limit.

With a limit of 5,334 and attacks from 900 upwards, a plan makes five at most, but the bound buys
nearly six. So count costs in whole shares of the limit: where k + 1 shares just pass it, every plan
has at most k. Pricing those *coarse costs* gives another valid bound, and so another core. The
plans themselves are still found with the true costs.
"""

from dataclasses import replace

import numpy as np

from frontier.engine.mincut import knapsack
from frontier.engine.mincut.general.core import Core, contract
from frontier.engine.mincut.general.pricing import Pricing, Subproblem
from frontier.engine.mincut.solver import SOLVED, room_for
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline

_MOST_SHARES = 40
_BLENDS = (1.0, 0.75, 0.5, 0.25)  # Any blend of the coarse and the true costs is valid too.
_LEAST_GAIN = 0.25  # The share of the slack that coarse costs must promise to close.
_HALVINGS, _TRIES = 20, 3


def shrunk(core: Core, cuts: list[Ints], limit: float, weight: float) -> Core | None:
    """The part of `core` that holds every plan within `limit` and `weight`; None if there is none.

    Its `origin` numbers the core's arcs. `cuts` are good ones, which predict the best coarse costs.
    """
    graph = replace(core.graph, origin=np.arange(len(core.graph.tail)))
    for _ in range(_TRIES if weight > 0 else 0):
        promise, choice = _most_promising(core, cuts, limit, weight)
        if promise < (enough := weight - (1 - _LEAST_GAIN) * core.slack):
            break
        cost, most = _coarse(graph.cost, limit, *choice)
        asked = Subproblem(core.weights, cost, np.array([most]), np.array([weight]))
        pricing = Pricing(replace(graph, cost=cost), core.edges)
        for cut in cuts:
            pricing.remember(cut)
        pricing.raise_bound(asked, 0, Deadline())
        price, flow = asked.tightest(0)
        if flow.value - price * most >= enough:
            room = room_for(weight, price, most)
            return contract(graph, core.edges, asked.weights, asked.cost, price, flow, room)
        cuts = list(pricing.recent)  # These broke the promise.
    return replace(core, graph=graph)


def _most_promising(
    core: Core, cuts: list[Ints], limit: float, weight: float
) -> tuple[float, tuple[int, float]]:
    """The best bound that `cuts` leave possible, and the count and the blend that may give it."""
    arcs, ends = np.concatenate(cuts), np.cumsum([len(cut) for cut in cuts], dtype=np.int64)
    weights, true, places = core.weights.at(arcs), core.graph.cost[arcs], np.arange(len(arcs))
    best = -np.inf, (0, 0.0)
    for count in range(1, min(int(limit / core.graph.least_cost), _MOST_SHARES) + 1):
        for blend in _BLENDS:
            (cost, most), least = _coarse(true, limit, count, blend), limit / (4 * count + 4)
            _, bound = knapsack.best_price(
                *weights, cost, places, ends, most, weight, least, _HALVINGS
            )
            best = max(best, (bound, (count, blend)))
    return best


def _coarse(cost: Floats, limit: float, count: int, blend: float) -> tuple[Floats, float]:
    """Costs rounded down to shares of which `count` fit `limit`, and the limit for those costs."""
    share = limit / (count + 1) * (1 + SOLVED)
    coarse = np.floor(cost / share) * share
    if blend < 1:
        coarse = blend * coarse + (1 - blend) * cost
    return coarse, (blend * count * share + (1 - blend) * limit) * (1 + SOLVED)
