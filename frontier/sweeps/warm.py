"""Compile, or load from the cache, every inner loop: ``python -m frontier.sweeps.warm``."""

import numpy as np

from frontier.grids import grid
from frontier.sweeps.problem import forget
from frontier.sweeps.run import sweep


def warm() -> None:
    """Solve small networks that between them reach every compiled function."""
    network = grid(6, 6, seed=1)
    sweep(network)
    sweep(network.replace(cost=network.cost + np.sqrt(network.sd)), budgets=[5])
    sweep(network.replace(loadings=2 * np.eye(4)[network.tail_index % 4] * network.sd[:, None]))
    forget()


if __name__ == "__main__":
    warm()
