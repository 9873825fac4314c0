"""A single maximum flow on real capacities, through OR-Tools' integer solver.

Unlike `residual`, this needs no compiling and gives the flow on each arc, so it suits one-off uses.
"""

import math
from typing import NamedTuple

import numpy as np

from frontier.engine.mincut.graph import SINK, SOURCE, CutGraph
from frontier.model.arrays import Bools, Floats

_PRECISION = 1e-10


class Flow(NamedTuple):
    """A feasible flow, so `value` never exceeds the true maximum, and a minimum cut's side."""

    value: float
    on_arcs: Floats
    side: Bools


def max_flow(graph: CutGraph, capacity: Floats, ceiling: float = math.inf) -> Flow:
    """A maximum flow, of value ``inf`` if unlimited arcs join the source to the sink.

    `ceiling`, the capacity of any cut, saves a pass when it is known.
    """
    if not 0 < ceiling < math.inf:
        ceiling = float(capacity[np.isfinite(capacity)].sum()) or 1.0
    while True:
        flow = _rounded_down(graph, np.minimum(capacity, 2 * ceiling), 2 * ceiling)
        across = float(capacity[graph.leaving(flow.side)].sum())
        if across == math.inf:
            return flow._replace(value=math.inf)
        if across - flow.value <= _PRECISION * across or across > ceiling / 4:
            return flow
        ceiling = across  # Far larger arcs took the digits that the cut needed.


def _rounded_down(graph: CutGraph, capacity: Floats, largest: float) -> Flow:
    from ortools.graph.python.max_flow import SimpleMaxFlow  # Most sweeps never need it.

    # A power of two keeps whole numbers exact, and this one keeps every sum below 2**62.
    bits = min(52, 62 - (len(capacity) + 1).bit_length()) - math.frexp(largest)[1]
    solver = SimpleMaxFlow()
    arcs = solver.add_arcs_with_capacity(
        graph.tail.astype(np.int32),
        graph.head.astype(np.int32),
        np.ldexp(capacity, bits).astype(np.int64),
    )
    solver.add_arc_with_capacity(SOURCE, SINK, 0)  # The solver must know both nodes.
    if (status := solver.solve(SOURCE, SINK)) != solver.OPTIMAL:
        raise RuntimeError(f"The maximum flow ended with {status}.")
    side = np.zeros(graph.size, dtype=bool)
    side[solver.get_source_side_min_cut()] = True
    on_arcs = np.ldexp(solver.flows(arcs).astype(np.float64), -bits)
    return Flow(math.ldexp(solver.optimal_flow(), -bits), on_arcs, side)
