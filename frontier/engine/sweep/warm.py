"""Compile, or load from the cache, every inner loop: ``python -m frontier.engine.sweep.warm``."""

import numpy as np

from frontier.engine.prepare.problem import forget
from frontier.engine.sweep import tasks
from frontier.engine.sweep.first_plans import first_frontier
from frontier.model.clock import Deadline
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.settings import Settings


def warm() -> None:
    """Solve small networks that between them reach every compiled function of the solvers."""
    network = grid(6, 6, seed=1)
    _solve(network)
    _solve(network.replace(cost=network.cost + np.sqrt(network.sd)), budgets="5")
    _solve(network.replace(loadings=2 * np.eye(4)[network.tail_index % 4] * network.sd[:, None]))
    forget()


def _solve(network: Network, budgets: str | None = None) -> None:
    for task in tasks.split(
        network, first_frontier(network, Settings(budgets=budgets), Deadline())
    ):
        tasks.solve(network, task)


if __name__ == "__main__":
    from frontier.engine.simulation import warm as simulation

    warm()
    simulation.warm()  # Workers leave this until they first simulate.
