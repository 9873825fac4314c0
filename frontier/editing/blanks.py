"""Networks to draw on."""

import numpy as np

from frontier.model.grids import grid
from frontier.model.network import Network


def empty() -> Network:
    """A network with no nodes."""
    return Network(tail=(), head=(), mean=(), coordinates=np.zeros((0, 2)))


def blank_grid(columns: int, rows: int, *, mean: float, sd: float, cost: float) -> Network:
    """A grid with nothing random in it: every inner arc is alike, and two-way within a column."""
    network = grid(columns, rows, mean=(mean, mean), sd=(sd, sd), cost=(cost, cost))
    x = np.asarray(network.coordinates)[:, 0]
    return network.replace(directed=x[network.tail_index] != x[network.head_index])
