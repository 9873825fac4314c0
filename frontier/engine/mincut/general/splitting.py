"""Splitting a core in two, so that neither half holds the mixture of plans behind its bound.

At the best price the bound mixes a plan that spends too much with one that spends too little.
They differ in the side of some nodes, or in whether they attack some arc.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frontier.engine.mincut.general import coarse_costs
from frontier.engine.mincut.general.core import Core
from frontier.engine.mincut.graph import SINK, SOURCE, CutGraph
from frontier.engine.mincut.solver import Weights
from frontier.model.arrays import Bools, Ints

# Minimum cuts at prices this far to either side show the two plans. The search for the price
# stops short of the best one, so the nearest may show only one.
_NUDGES = (1.03, 1.25, 2.0)
_WORTH_KEEPING = 0.8


class Half(NamedTuple):
    """A `graph` whose `origin` numbers the core's arcs, its `weights`, and some good `cuts`."""

    graph: CutGraph
    weights: Weights
    cuts: list[Ints]


def halves(core: Core, limit: float, weight: float) -> list[Half]:
    """Up to two smaller subproblems that hold the core's plans within `limit` and `weight`."""
    for nudge in _NUDGES:
        sides = [core.flow.side, *(core.side_at(core.price * by) for by in (nudge, 1 / nudge))]
        arc, torn = _divisive_arc(core, sides, nudge), sides[1] != sides[2]
        if arc is not None or torn.any():
            break
    graph = replace(core.graph, origin=np.arange(len(core.graph.tail)))
    cuts = [graph.leaving(side) for side in sides]
    if (small := coarse_costs.shrunk(core, cuts, limit, weight)) is None:
        return []
    if small.graph.size <= _WORTH_KEEPING * graph.size:
        arcs = small.graph.origin
        part = replace(small.graph, cost=graph.cost[arcs])
        return [Half(part, core.weights.at(arcs), [small.flow.arcs])]
    if arc is None:
        node = _divisive_node(core, torn)
        return [_tied(graph, core.weights, node, end, sides) for end in (SOURCE, SINK)]
    cost, kept = graph.cost.copy(), core.weights.kept.copy()
    cost[arc] = kept[arc] = np.inf
    return [
        Half(replace(graph, cost=cost), core.weights, cuts),
        Half(graph, Weights(kept, core.weights.hit), cuts),
    ]


def _divisive_arc(core: Core, sides: list[Bools], nudge: float) -> int | None:
    """The dearest arc on both cuts that only one plan attacks, if that accounts for the slack."""
    arcs = np.intersect1d(core.graph.leaving(sides[1]), core.graph.leaving(sides[2]))
    (kept, hit), fee = core.weights.at(arcs), core.price * core.graph.cost[arcs]
    torn = (hit + fee / nudge <= kept) & (kept <= hit + fee * nudge) & (fee > core.slack)
    torn &= np.isfinite(kept)
    return int(arcs[np.argmax(np.where(torn, fee, 0))]) if torn.any() else None


def _divisive_node(core: Core, torn: Bools) -> int:
    """The node with most neighbours, of those that are `torn` between two cuts if there are any."""
    degree = np.diff(core.edges.start).astype(np.int64)
    degree[[SOURCE, SINK]] = -1
    return int(np.argmax(degree + torn * len(degree)))


def _tied(graph: CutGraph, weights: Weights, node: int, end: int, sides: list[Bools]) -> Half:
    """The half in which `node` lies with the source or the sink."""
    group = np.arange(graph.size)
    group[node] = end
    small = graph.quotient(group)
    cuts = [np.searchsorted(small.origin, graph.leaving(side[group])) for side in sides]
    return Half(small, weights.at(small.origin), cuts)
