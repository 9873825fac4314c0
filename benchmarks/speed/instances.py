"""The seeded networks of the speed benchmark."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import frontier
from frontier import Network
from frontier.model import correlation

SEED = 1
THREE_LEVELS = (0.9, 0.95, 0.975)


class Instance(NamedTuple):
    """A network and the sweep that we run on it. The other contenders solve just one point."""

    family: str
    size: int
    make: Callable[[], Network]
    confidence: tuple[float, ...] = (0.95,)
    budgets: str | None = None

    @property
    def name(self) -> str:
        """Such as ``grid30``."""
        return f"{self.family}{self.size}"

    @property
    def sweep(self) -> dict[str, Any]:
        """The options of our sweep."""
        return {"confidence": self.confidence, "budgets": self.budgets}

    @property
    def budget(self) -> int:
        """The paper's budget for one point: half the number of rows."""
        return math.ceil(self.size / 2)


def grid(size: int, cost: tuple[float, float] = (1, 3)) -> Network:
    """The paper's grid."""
    return frontier.grid(size, size, seed=SEED, cost=cost)


def crossed(size: int) -> Network:
    """A grid in which one node in ten also has an arc that jumps a column, so it is not planar."""
    base, random, count = grid(size), np.random.default_rng(SEED), size * size // 10
    column, row = random.integers(size - 2, size=count), random.integers(size, size=count)
    other = np.clip(row + random.integers(-4, 5, count), 0, size - 1)
    return Network(
        tail=[*base.tail, *(f"{x}_{y}" for x, y in zip(column, row, strict=True))],
        head=[*base.head, *(f"{x + 2}_{y}" for x, y in zip(column, other, strict=True))],
        mean=np.append(base.mean, random.integers(1, 11, count)),
        sd=np.append(base.sd, random.integers(1, 11, count)),
        cost=np.append(base.cost, random.integers(1, 4, count)),
    )


def regional(size: int) -> Network:
    """A grid with eight regional shocks."""
    return correlation.regional_shocks(grid(size), seed=SEED)


def factors(size: int) -> Network:
    """A grid with the paper's factor model."""
    return correlation.paper_factors(grid(size), size, size, seed=SEED)


def philadelphia(folder: Path) -> Network:
    """Philadelphia's roads, from the westernmost fifth of its 1,525 zones to the easternmost."""
    return frontier.read(
        folder / "Philadelphia_net.tntp",
        nodes=folder / "Philadelphia_node.tntp",
        sources=["west:305"],
        sinks=["east:305"],
        cv=0.3,
    ).network


INSTANCES = (
    *(Instance("grid", n, partial(grid, n), THREE_LEVELS) for n in (10, 20, 30, 60, 100, 200)),
    *(Instance("crossed", n, partial(crossed, n), budgets="0%:100%:5%") for n in (10, 30, 60, 200)),
    *(Instance("regional", n, partial(regional, n)) for n in (10, 20, 30)),
    *(Instance("factors", n, partial(factors, n), budgets="0%:100%:5%") for n in (100, 200)),
)
