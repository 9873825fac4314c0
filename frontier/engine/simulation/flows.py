"""Maximum flows of one network under many sets of real-valued capacities.

OR-Tools works in 64-bit integers. Each sample is therefore capped at an upper bound on its flow,
which changes no maximum flow, and scaled so that the bound nearly fills the integers. A flow far
below its bound gives a tighter bound and is solved again, so precision follows the flow itself
and not the largest capacity.
"""

import math

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.errors import FrontierError
from frontier.model.network import Network

_SOURCE, _SINK = 0, 1
# A flow this many bits below its bound is solved again on a finer scale.
_SLACK_BITS = 12
# The largest power of two that floating point holds.
_LARGEST_SHIFT = 1023


class MaxFlows:
    """The network without its `removed` arcs, ready to solve.

    `arcs` lists the positions of the limited arcs that lie between a source and a sink.
    """

    def __init__(self, network: Network, removed: Ints) -> None:
        self._nodes = len(network.nodes) + 2
        arc, self._tail, self._head = self._links(network, removed)
        limited = np.isfinite(network.mean[arc])
        self._unlimited = self._reached(self._tail[~limited], self._head[~limited], _SOURCE)[_SINK]
        self.arcs: Ints = np.unique(arc[limited])
        # Unlimited links read an extra column, past the last arc's.
        self._column = np.where(limited, np.searchsorted(self.arcs, arc), len(self.arcs))
        # All the capacities together must fit in 63 bits.
        self._bits = 62 - len(arc).bit_length()
        self._solver = SimpleMaxFlow()
        self._handles = self._solver.add_arcs_with_capacity(
            self._tail.astype(np.int32), self._head.astype(np.int32), np.zeros_like(arc)
        )
        self._cut = np.arange(len(self.arcs))
        if len(self.arcs) and not self._unlimited:
            self._cut = self._weak_cut(network.mean[self.arcs] + network.total_sd[self.arcs])

    def solve(self, capacities: Floats) -> Floats:
        """The maximum flow for each row of `capacities`, whose columns follow `arcs`."""
        if self._unlimited:
            return np.full(len(capacities), math.inf)
        bounds = capacities[:, self._cut].sum(axis=1)
        links = self._by_link(capacities)
        scaled, shifts = self._scale(links, bounds)
        flows = np.zeros(len(capacities))
        for row in np.flatnonzero(bounds):
            flows[row] = self._refine(links[row], scaled[row], int(shifts[row]))
        return flows

    def _refine(self, links: Floats, scaled: Ints, shift: int) -> float:
        while True:
            self._solver.set_arcs_capacity(self._handles, scaled)
            status = self._solver.solve(_SOURCE, _SINK)
            if status != SimpleMaxFlow.OPTIMAL:
                raise FrontierError(f"The maximum-flow solver failed with {status.name}.")
            flow = self._solver.optimal_flow()
            precise = flow >> (self._bits - _SLACK_BITS)
            # No flow is exact too, unless rounding closed a link.
            if precise or (not flow and np.count_nonzero(scaled) == np.count_nonzero(links)):
                return math.ldexp(flow, -shift)
            # Rounding down took less than one unit from each link of the minimum cut.
            bound = math.ldexp(flow + len(links), -shift)
            rows, shifts = self._scale(links[None], np.array([bound]))
            if shifts[0] <= shift:
                return math.ldexp(flow, -shift)
            scaled, shift = rows[0], int(shifts[0])

    def _scale(self, links: Floats, bounds: Floats) -> tuple[Ints, Ints]:
        """Cap each row at twice its bound, and shift it by a power of two, which loses nothing."""
        caps = 2 * bounds[:, None]
        shifts = np.minimum(self._bits - np.frexp(caps)[1], _LARGEST_SHIFT)
        scaled = np.minimum(links, caps)
        scaled *= np.ldexp(1.0, shifts)
        return scaled.astype(np.int64), shifts[:, 0]

    def _by_link(self, capacities: Floats) -> Floats:
        padded = np.column_stack([capacities, np.full(len(capacities), math.inf)])
        return padded.take(self._column, axis=1)

    def _weak_cut(self, typical: Floats) -> Ints:
        """The columns of a minimum cut at `typical` capacities, which bounds every sample."""
        if not typical.any():
            return self._cut
        self.solve(typical[None])
        inside = np.zeros(self._nodes, dtype=bool)
        inside[self._solver.get_source_side_min_cut()] = True
        return self._column[inside[self._tail] & ~inside[self._head]]

    def _links(self, network: Network, removed: Ints) -> tuple[Ints, Ints, Ints]:
        """The arc, tail and head of each usable direction, with the sources and sinks merged."""
        number = np.arange(2, self._nodes)
        number[network.node_indices(network.sources)] = _SOURCE
        number[network.node_indices(network.sinks)] = _SINK
        present = network.passable.copy()
        present[removed] = False
        forward, back = np.flatnonzero(present), np.flatnonzero(present & ~network.directed)
        arc = np.concatenate([forward, back])
        tail = number[np.concatenate([network.tail_index[forward], network.head_index[back]])]
        head = number[np.concatenate([network.head_index[forward], network.tail_index[back]])]
        useful = (tail != head) & (tail != _SINK) & (head != _SOURCE)
        arc, tail, head = arc[useful], tail[useful], head[useful]
        useful = self._reached(tail, head, _SOURCE)[tail] & self._reached(head, tail, _SINK)[head]
        return arc[useful], tail[useful], head[useful]

    def _reached(self, tail: Ints, head: Ints, start: int) -> Bools:
        graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(self._nodes, self._nodes))
        reached = np.zeros(self._nodes, dtype=bool)
        reached[breadth_first_order(graph, start, return_predecessors=False)] = True
        return reached
