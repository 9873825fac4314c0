"""The paper's grid networks."""

import numpy as np

from frontier.model.errors import InputError
from frontier.model.network import Network

MOST_GRID_NODES = 500_000


def grid(
    columns: int,
    rows: int,
    *,
    seed: int = 0,
    mean: tuple[float, float] = (1, 10),
    sd: tuple[float, float] = (1, 10),
    cost: tuple[float, float] = (1, 3),
) -> Network:
    """Generate a grid whose first column the source feeds and whose last column feeds the sink.

    Arcs between columns point to the sink, and arcs within a column point up or down at random.
    The arcs at the source and the sink are unlimited and protected. `mean`, `sd` and `cost` are
    drawn uniformly from their ranges, both ends included: whole numbers if both ends are whole.
    """
    if columns < 2 or rows < 1 or columns * rows > MOST_GRID_NODES:
        raise InputError(
            f"The grid is {columns} x {rows}; use at least 2 columns and 1 row, "
            f"and at most {MOST_GRID_NODES:,} nodes."
        )
    random = seeded(seed)
    node = np.arange(columns * rows).reshape(columns, rows)
    upper, lower = node[:, :-1].ravel(), node[:, 1:].ravel()
    down = random.random(len(upper)) < 0.5
    source, sink = node.size, node.size + 1
    tail = [node[:-1].ravel(), np.where(down, upper, lower), np.full(rows, source), node[-1]]
    head = [node[1:].ravel(), np.where(down, lower, upper), node[0], np.full(rows, sink)]
    inner = len(tail[0]) + len(tail[1])

    def draw(what: str, span: tuple[float, float], at_terminals: float) -> np.ndarray:
        low, high = span
        if not 0 <= low <= high <= 1e15:
            raise InputError(
                f"The range of {what} is {low:g} to {high:g}; "
                "use numbers from 0 to 1e15, the smaller first."
            )
        whole = low == int(low) and high == int(high)
        drawn = (
            random.integers(int(low), int(high), inner, endpoint=True)
            if whole
            else random.uniform(low, high, inner)
        )
        return np.concatenate([drawn, np.full(2 * rows, at_terminals)])

    places = [(column, row) for column in range(columns) for row in range(rows)]
    names = [*(f"{column}_{row}" for column, row in places), "s", "t"]
    margin, middle = max(1.0, rows / 8), (rows - 1) / 2
    return Network(
        tail=[names[number] for number in np.concatenate(tail)],
        head=[names[number] for number in np.concatenate(head)],
        ids=[f"a{number + 1}" for number in range(inner + 2 * rows)],
        mean=draw("mean", mean, np.inf),
        sd=draw("sd", sd, 0.0),
        cost=draw("cost", cost, np.inf),
        nodes=names,
        coordinates=[*places, (-margin, middle), (columns - 1 + margin, middle)],
    )


def seeded(seed: int) -> np.random.Generator:
    """A random generator for a seed that a user gave."""
    if seed < 0:
        raise InputError(f"The seed is {seed}; use a whole number >= 0.")
    return np.random.default_rng(seed)
