"""The linear subproblem as the paper solves it: Wood's model, whole, on a MIP solver."""

from collections.abc import Callable

import numpy as np

from frontier.engine.methods.paper import mip
from frontier.engine.methods.paper.model import Model, Objective
from frontier.model.arrays import Floats, Ints
from frontier.model.network import Network

# From each arc's weight, the budget and the seconds to the arcs hit, the arcs kept and a bound.
Linear = Callable[[Floats, float, float | None], tuple[Ints, Ints, float]]


class PlainCuts:
    """Solves what `LinearCuts` solves, with no use of planarity, bounds or contraction."""

    def __init__(self, network: Network) -> None:
        self._network = network

    def solve(
        self, weights: Floats, budget: float, seconds: float | None = None
    ) -> tuple[Ints, Ints, float]:
        """Return the arcs hit, the arcs kept in the lightest cut, and a bound on its weight."""
        objective = Objective.plain(np.where(np.isinf(self._network.mean), np.inf, weights))
        found = mip.search(self._network, objective, budget, seconds=seconds)
        plan = found.plan
        if plan is None:  # The cut around the sources always exists.
            model = Model(self._network, objective, budget)
            plan = model.plan(model.lower)
        return plan.hit, plan.kept, found.bound
