"""Compiling ahead of need. A sweep otherwise compiles just the loops that it uses, when it does.

``python -m frontier.engine.sweep.warm`` compiles them all, and with ``--grids`` the usual ones.
"""

import sys
from itertools import combinations

import numpy as np

from frontier.engine.compiled import wake
from frontier.engine.mincut.general import contraction
from frontier.engine.mincut.general.residual import Edges, min_cut
from frontier.engine.prepare.problem import forget
from frontier.engine.sweep import tasks
from frontier.engine.sweep.first_plans import first_frontier
from frontier.model.clock import Deadline
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.settings import Settings


def ready() -> None:
    """Start a worker, which has imported the solvers in order to call this."""
    wake()


def warm_grids() -> None:
    """Compile, or load, the loops for planar networks with small whole costs."""
    _solve(grid(6, 6, seed=1))


def warm() -> None:
    """Solve small networks that between them reach every compiled function of the solvers."""
    warm_grids()
    network = grid(6, 6, seed=1)
    shocks = 2 * np.eye(4)[network.tail_index % 4] * network.sd[:, None]
    money = network.replace(cost=network.cost + np.sqrt(network.sd))
    # Among the arcs of a complete graph some always cross, so it needs the general solver.
    tail, head = zip(*combinations("sabcdeft", 2), strict=True)
    mean, sd, cost = np.random.default_rng(1).uniform(1, 4, (3, len(tail)))
    crossed = Network(tail=tail, head=head, mean=mean, sd=sd, cost=cost)
    for each in (money, crossed, network.replace(loadings=shocks), money.replace(loadings=shocks)):
        _solve(each)
    path = Edges.of(3, np.array([0, 2]), np.array([2, 1]))
    contraction.groups_by_paths(path, min_cut(path, np.ones(2)), 0.0)  # Only large cores need it.


def _solve(network: Network) -> None:
    # A time limit brings in the sketch, but must not run out while the code compiles.
    first = first_frontier(network, Settings(budgets="0:8", time_limit=1e6), Deadline())
    for task in tasks.split(network, first):
        tasks.solve(network, task)
    forget()


if __name__ == "__main__":
    if "--grids" in sys.argv:
        warm_grids()
    else:
        from frontier.engine.simulation import warm as simulation

        warm()
        simulation.warm()
