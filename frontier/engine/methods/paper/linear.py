"""The linear subproblem on a network's own arcs, for the paper's methods."""

import math

import numpy as np

from frontier.engine.mincut.solver import Effort, Weights
from frontier.engine.prepare.problem import prepare
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline
from frontier.model.network import Network
from frontier.model.settings import Settings


class LinearCuts:
    """Minimises a cut's weight within a budget, by the same solvers as the exact method."""

    def __init__(self, network: Network, omega_max: float) -> None:
        self._problem = prepare(network, Settings(omega=(omega_max,)))

    def solve(
        self, weights: Floats, budget: float, seconds: float | None = None
    ) -> tuple[Ints, Ints, float]:
        """For (arcs,) `weights`: the arcs removed, those kept, and a bound on the weight kept.

        The network must have arcs alone, as `arcs_only` gives it, so that its lanes are its arcs.
        """
        problem = self._problem
        graph, limit = problem.graph, problem.limit(budget)
        weight = weights[graph.origin]
        solver = problem.solver(limit)
        first = solver.clearing(np.isinf(weight))
        if first is None or graph.cost[first.hit].sum() > limit:
            return *graph.around_source().renumbered(graph.origin), math.inf
        cutoff = np.array([weight[first.kept].sum()])
        answers = solver.solve(
            Weights.certain(weight), np.array([limit]), cutoff, Effort.PROVE, Deadline(seconds)
        )
        return *(answers.cuts[0] or first).renumbered(graph.origin), float(answers.bounds[0])
