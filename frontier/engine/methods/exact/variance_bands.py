"""Linear lower bounds on a correlated cut's mean + Ω·sd.

A cut's sd is the length of the vector (y, τ): y sums its loadings, and τ² its own variances V.
Within a band of τ, the chord of the square root gives ``τ >= α + βV``. And a vector is no shorter
than its product with any direction of length up to 1. So each band and direction make a *plane*:
weights on the arcs, and an offset, that never exceed the objective of a cut in that band.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from frontier.engine.mincut.graph import Cut
from frontier.engine.mincut.solver import Weights
from frontier.engine.prepare.problem import Plan, Problem
from frontier.model.arrays import Floats


@dataclass(order=True, slots=True)
class Band:
    """The cuts with τ from `low` to `high`, none of which is better than `bound`."""

    bound: float
    low: float = field(compare=False)
    high: float = field(compare=False)
    # Directions that have served, the one with the best bound first.
    directions: list[Floats] = field(compare=False, default_factory=list)
    ascent_bound: float = field(compare=False, default=-np.inf)
    stalls: int = field(compare=False, default=0)
    # How many moves an enumeration makes for each new direction that it takes from its cuts.
    patience: int = field(compare=False, default=300_000)
    # Known cuts that the MIP returned again, though no plane or split could be added for them.
    excluded: list[Cut] = field(compare=False, default_factory=list)
    stuck: bool = field(compare=False, default=False)

    @property
    def chord(self) -> tuple[float, float]:
        """α and β."""
        total = self.low + self.high
        return (self.low * self.high / total, 1 / total) if total else (0.0, 0.0)

    def split(self, at: float) -> list["Band"]:
        """The two bands that meet at τ = `at`."""
        return [
            Band(self.bound, low, high, self.directions.copy())
            for low, high in ((self.low, at), (at, self.high))
        ]

    def planes(self, problem: Problem, omega: float, directions: Floats) -> tuple[Weights, Floats]:
        """Weights of shape (planes, arcs), and offsets, for `directions` (planes, factors + 1)."""
        alpha, beta = self.chord
        shared, own = omega * directions[:, :-1], omega * directions[:, -1:]
        kept = problem.mean + shared @ problem.loadings.T + own * beta * problem.variance
        hit = np.zeros(kept.shape)
        if problem.fallible:
            hit += problem.hit_mean + shared @ problem.hit_loadings.T
            hit += own * beta * problem.hit_variance
        return Weights(kept, hit), own[:, 0] * alpha


class Pool:
    """The plans found so far, with the parts of their risk."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.plans: list[Plan] = []
        self._seen: dict[bytes, int] = {}
        # A row holds a plan's cost, mean, y and V.
        self._rows = np.empty((16, problem.loadings.shape[1] + 3))

    @cached_property
    def moments(self) -> Floats:
        """(2·arcs, 2 + factors) The mean, own variance and loadings of each arc: kept, then hit."""
        problem = self._problem
        kept = np.column_stack([problem.mean, problem.variance, problem.loadings])
        hit = np.column_stack([problem.hit_mean, problem.hit_variance, problem.hit_loadings])
        return np.stack([kept, hit], axis=1).reshape(-1, kept.shape[1])

    def add(self, plan: Plan) -> int:
        """Keep a plan, and return its number."""
        shared, own = self._problem.risk_parts(plan)
        row = np.concatenate([[plan.cost, plan.mean], shared, [own]])
        number = self._seen.setdefault(row.tobytes(), len(self.plans))
        if number == len(self.plans):
            if number == len(self._rows):
                self._rows = np.concatenate([self._rows, self._rows])
            self._rows[number] = row
            self.plans.append(plan)
        return number

    def add_cut(self, cut: Cut) -> int:
        """Keep the plan for a cut of the graph, and return its number."""
        return self.add(self._problem.plan(cut))

    def within(self, limit: float) -> tuple[np.ndarray, Floats, Floats]:
        """The numbers of the plans that `limit` affords, their means, and their vectors (y, τ)."""
        numbers = np.flatnonzero(self._rows[: len(self.plans), 0] <= limit)
        return numbers, self._rows[numbers, 1], self.risks(numbers)

    def risks(self, numbers: np.ndarray) -> Floats:
        """The vectors (y, τ) of some plans."""
        risks = self._rows[numbers, 2:]
        risks[:, -1] = np.sqrt(risks[:, -1])
        return risks


def under_chord(risks: Floats, band: Band) -> Floats:
    """Vectors (y, τ) with τ replaced by the band's chord."""
    alpha, beta = band.chord
    return np.column_stack([risks[:, :-1], alpha + beta * risks[:, -1] ** 2])


def unit(vectors: Floats) -> Floats:
    """Each vector scaled to length 1; a zero vector stays as it is."""
    length = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.where(length > 0, length, 1.0)
