"""A problem as a network of arcs alone, for the paper's methods, which know nothing else."""

from typing import NamedTuple

import numpy as np

from frontier.engine.prepare.problem import Problem
from frontier.model.arrays import Ints
from frontier.model.links import SINK, SOURCE
from frontier.model.network import Network


class ArcsOnly(NamedTuple):
    """A `network` that needs no rules, in which arc a stands for the problem's ``lane[a]``."""

    network: Network
    lane: Ints


def arcs_only(problem: Problem) -> ArcsOnly:
    """The problem's network under its rules. What a failing attack leaves is not part of it.

    Where the network has only arcs, they keep their numbers, so the paper's methods meet the
    model as the paper states it. Otherwise each arc of the solvers' graph becomes an arc.
    """
    network, lanes, graph = problem.network, problem.lanes, problem.graph
    ruled = np.concatenate([problem.forced, problem.forbidden, problem.gone])
    has_more = any(map(network.has, ("node_mean", "node_cost", "reverse_mean")))
    if has_more or (ruled >= lanes.arcs).any() or (lanes.success[problem.forced] < 1).any():
        names = [str(vertex) for vertex in range(graph.size)]
        flat = Network(
            tail=[names[vertex] for vertex in graph.tail],
            head=[names[vertex] for vertex in graph.head],
            mean=problem.mean,
            sd=np.sqrt(problem.variance),
            cost=np.where(np.isinf(graph.cost), np.inf, lanes.cost[graph.origin]),
            loadings=problem.loadings,
            nodes=names,
            sources=[names[SOURCE]],
            sinks=[names[SINK]],
        )
        return ArcsOnly(flat, graph.origin)
    if len(ruled):
        values = {name: getattr(network, name).copy() for name in ("mean", "sd", "loadings")}
        for array in values.values():
            array[problem.gone] = 0
        cost = network.cost.copy()
        cost[ruled] = np.inf
        network = network.replace(**values, cost=cost)
    return ArcsOnly(network, np.arange(lanes.arcs))
