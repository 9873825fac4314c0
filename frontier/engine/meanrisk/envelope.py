"""Solutions of any kind, kept together with the polygon that bounds them."""

import math
from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from frontier.engine.meanrisk import polygon
from frontier.model.arrays import Floats

T = TypeVar("T")


class Candidate(NamedTuple, Generic[T]):
    """A feasible solution with its mean and variance. The lower `cost` wins a tie."""

    mean: float
    variance: float
    solution: T
    cost: float = 0.0

    def value(self, omega: float) -> float:
        """``mean + omega * sd``."""
        return self.mean + omega * math.sqrt(self.variance)


class Envelope(Generic[T]):
    """The solutions found, and the bounds on φ proven, for one feasible set."""

    def __init__(self, first: Candidate[T], floor: float = 0.0) -> None:
        """Start from one solution and from `floor`, a lower bound on every solution's mean."""
        self.candidates = [first]
        self._plans = table(self.candidates)
        self._sides = np.array([[0.0, floor, polygon.NEVER]])

    def offer(self, candidate: Candidate[T]) -> None:
        """Remember a solution, unless a known one is the same and no dearer."""
        row = polygon.place(self._plans, *table([candidate])[0])
        if row >= 0:
            self.candidates[row : row + 1] = [candidate]
            self._plans = table(self.candidates)

    def record(self, slope: float, bound: float, *, exact: bool) -> None:
        """Note that φ(slope) >= `bound`; `exact` says that asking again would not raise it."""
        sides = np.concatenate([self._sides, self._sides[:1]])
        tried = polygon.EXACTLY if exact else polygon.LOOSELY
        count = polygon.record(sides, len(sides) - 1, self._plans, slope, float(bound), tried)
        self._sides = sides[:count]

    def ceiling(self, slope: float) -> float:
        """The least ``mean + slope * variance`` of a known solution."""
        return polygon.ceiling(self._plans, slope)

    def best(self, omega: float) -> Candidate[T]:
        """The known solution of least ``mean + omega * sd``."""
        return cheapest_best(self.candidates, omega)

    def lower_bound(self, omega: float) -> float:
        """No solution has a smaller ``mean + omega * sd``."""
        return polygon.lower_bound(self._sides, float(omega))

    def requests(self, omegas: Floats, gap: float, number: int) -> Floats:
        """The solves that this set, known by `number`, wants in order to come within `gap`."""
        requests = np.empty((len(self._sides), polygon.REQUEST_COLUMNS))
        return requests[: polygon.request(self._plans, self._sides, omegas, gap, number, requests)]


def table(candidates: Sequence[Candidate[T]]) -> Floats:
    """Candidates as the polygon's `plans`."""
    return np.array([(each.mean, each.variance, each.cost) for each in candidates], dtype=float)


def cheapest_best(candidates: Sequence[Candidate[T]], omega: float) -> Candidate[T]:
    """The candidate of least ``mean + omega * sd``; among tied ones, the first of least cost."""
    return candidates[polygon.best(table(candidates), omega)]
