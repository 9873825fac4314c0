"""A contracted graph, with what its own maximum flow says about each arc."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frontier.engine.mincut.general import contraction
from frontier.engine.mincut.general.residual import Edges, Flow, min_cut
from frontier.engine.mincut.graph import CutGraph
from frontier.engine.mincut.solver import Weights
from frontier.model.arrays import Bools, Floats

_LARGE = 500  # Nodes. Above this, a closer look for nodes to merge pays.


@dataclass(frozen=True)
class Core:
    """The part of a graph that holds every plan with ``weight + price·cost <= room``.

    The `origin` of its `graph` numbers the arcs of the whole. `weights` follow its own arcs, and
    `flow` is its maximum flow at `price`.
    """

    graph: CutGraph
    edges: Edges
    weights: Weights
    price: float
    flow: Flow
    room: float

    @property
    def slack(self) -> float:
        """How far above the minimum cut a plan may lie."""
        return self.room - self.flow.value

    @cached_property
    def may_keep(self) -> Bools:
        """(arcs,) Whether such a plan may keep the arc on its cut."""
        return self._fits(self.weights.kept)

    @cached_property
    def may_hit(self) -> Bools:
        """(arcs,) Whether such a plan may attack the arc."""
        return self._fits(self.weights.hit + self.price * self.graph.cost)

    @property
    def one_way(self) -> Bools:
        """(arcs,) True where the arc cannot enter the source side of such a plan."""
        return self.flow.spare[self.edges.mate[self.edges.half]] * self.flow.unit > self.slack

    def side_at(self, price: float) -> Bools:
        """(nodes,) The source side of the minimum cut at another price."""
        capacity = self.weights.capacity(price, self.graph.cost)
        return min_cut(self.edges, capacity, capacity[self.flow.arcs].sum(), self.flow).side

    def _fits(self, choice: Floats) -> Bools:
        spare = self.flow.spare[self.edges.half] * self.flow.unit
        capacity = self.weights.capacity(self.price, self.graph.cost)
        return np.isfinite(choice) & (choice + spare <= self.slack + capacity)


def contract(
    graph: CutGraph, edges: Edges, weights: Weights, cost: Floats, price: float, flow: Flow,
    room: float,
) -> Core | None:  # fmt: skip
    """The core of `graph` for `room`, given its maximum `flow` at `price`; None if it is empty."""
    if not room >= flow.value:
        return None
    whole = replace(graph, cost=cost, origin=np.arange(len(cost)))
    small = whole.quotient(contraction.groups(edges, flow, room - flow.value))
    return _tightened(_core(small, weights.at(small.origin), price, flow.value, room))


def _tightened(core: Core | None) -> Core | None:
    """Go on merging the nodes of a large core, by the dearer rule."""
    size = np.inf
    while core and _LARGE < core.graph.size < contraction.WORTH_REPEATING * size:
        size = core.graph.size
        group = contraction.groups_by_paths(core.edges, core.flow, core.slack)
        small = replace(core.graph, origin=np.arange(len(core.graph.tail))).quotient(group)
        weights = core.weights.at(small.origin)
        small = replace(small, origin=core.graph.origin[small.origin])
        core = _core(small, weights, core.price, core.flow.value, core.room)
    return core


def _core(
    small: CutGraph, weights: Weights, price: float, ceiling: float, room: float
) -> Core | None:
    edges = Edges.of(small.size, small.tail, small.head)
    flow = min_cut(edges, weights.capacity(price, small.cost), ceiling)
    return Core(small, edges, weights, price, flow, room) if room >= flow.value else None
