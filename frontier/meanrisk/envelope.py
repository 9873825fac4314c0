"""What the linear subproblems solved so far prove about the least mean + Ω·sd.

Let φ(λ) be the least ``mean + λ·variance`` over the feasible set. A lower bound on φ at one slope
confines every solution to a half-plane of the (variance, mean) plane, so the bounds together
confine them to a polygon. ``mean + Ω·√variance`` is concave, so it is least at a corner of that
polygon: the lowest corner is a lower bound, whatever Ω is.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")

# Values this close, relatively, are the same but for rounding.
TIE = 1e-12
# How far a request may move towards the ends of its interval in order to share a solve.
_LEEWAY = 0.6


class Candidate(NamedTuple, Generic[T]):
    """A feasible solution with its mean and variance. The lower `cost` wins a tie."""

    mean: float
    variance: float
    solution: T
    cost: float = 0.0

    def value(self, omega: float) -> float:
        """``mean + omega * sd``."""
        return self.mean + omega * math.sqrt(self.variance)


class Request(NamedTuple):
    """A slope worth solving. Any slope from `low` to `high` would help too."""

    gap: float
    slope: float
    low: float
    high: float
    exact: bool


class _Corner(NamedTuple):
    mean: float
    sd: float
    left: float
    right: float


class Envelope(Generic[T]):
    """The solutions found, and the bounds on φ proven, for one feasible set."""

    def __init__(self, first: Candidate[T], floor: float = 0.0) -> None:
        """Start from one solution and from `floor`, a lower bound on every solution's mean."""
        self.candidates = [first]
        self._bounds = {0.0: floor}
        self._corners = _corners(self._bounds)
        self._solved: dict[float, bool] = {}  # For each slope tried: was it solved exactly?

    def offer(self, candidate: Candidate[T]) -> None:
        """Remember a solution, unless a known one is the same and no dearer."""
        for position, known in enumerate(self.candidates):
            if known.mean == candidate.mean and known.variance == candidate.variance:
                if candidate.cost < known.cost:
                    self.candidates[position] = candidate
                return
        self.candidates.append(candidate)

    def record(self, slope: float, bound: float, *, exact: bool) -> None:
        """Note that φ(slope) >= `bound`; `exact` says that asking again would not raise it."""
        self._bounds[slope] = max(bound, self._bounds.get(slope, -math.inf))
        self._corners = _corners(self._bounds)
        tight = bound >= self.ceiling(slope) - 1e-9 * abs(bound)
        self._solved[slope] = exact or tight or self._solved.get(slope, False)

    def ceiling(self, slope: float) -> float:
        """The least ``mean + slope * variance`` of a known solution."""
        return min([mean + slope * variance for mean, variance, _, _ in self.candidates])

    def best(self, omega: float) -> Candidate[T]:
        """The known solution of least ``mean + omega * sd``."""
        return cheapest_best(self.candidates, omega)

    def lower_bound(self, omega: float) -> float:
        """No solution has a smaller ``mean + omega * sd``."""
        return min(corner.mean + omega * corner.sd for corner in self._corners)

    def requests(self, omegas: Sequence[float], gap: float) -> list[Request]:
        """The solves that would raise each corner which is over `gap` below a best solution."""
        corners = self._corners
        points = [(mean, math.sqrt(variance)) for mean, variance, _, _ in self.candidates]
        worst: dict[_Corner, tuple[float, float]] = {}
        for omega in omegas:
            best = min([mean + omega * sd for mean, sd in points])
            scale = abs(best) or 1.0
            for corner in corners if omega else corners[:1]:
                shortfall = (best - corner.mean - omega * corner.sd) / scale
                if shortfall > gap and shortfall > worst.get(corner, (0.0,))[0]:
                    worst[corner] = shortfall, best if omega else math.nan
        found = (self._raise(corner, *need, gap) for corner, need in worst.items())
        return [request for request in found if request]

    def _raise(self, corner: _Corner, shortfall: float, best: float, gap: float) -> Request | None:
        if math.isnan(best):  # Ω is 0, and only φ(0) matters.
            return self._again(0.0, shortfall)
        if corner.right == math.inf:
            return self._steeper(shortfall, best - gap * abs(best) / 2)
        left, right = corner.left, corner.right
        first, last = self._least_at(left), self._least_at(right)
        # How much an exact solve could add at each end, and how much a new slope could between.
        slack, end = max(self._slack(left, first), self._slack(right, last))
        if first.variance > last.variance:
            slope = (last.mean - first.mean) / (first.variance - last.variance)
            before, after = slope - left, right - slope
            rise = (first.variance - last.variance) * before * after / (right - left)
            if before > 0 and after > 0 and rise > slack and not self._solved.get(slope):
                if slope in self._solved:
                    return self._again(slope, shortfall)
                return Request(
                    shortfall, slope, slope - _LEEWAY * before, slope + _LEEWAY * after, False
                )
        return self._again(end, shortfall) if slack > 0 else None

    def _steeper(self, shortfall: float, target: float) -> Request | None:
        """Ask for a slope at which φ reaches `target`, so that no steeper one can matter."""
        for slope, exact in self._solved.items():
            if self.ceiling(slope) >= target:
                return None if exact else self._again(slope, shortfall)
        needed = [(target - c.mean) / c.variance for c in self.candidates if c.variance]
        slope = max([0.0, *needed])
        return Request(shortfall, 1.3 * slope, 1.1 * slope, 3 * slope, False)

    def _again(self, slope: float, shortfall: float) -> Request | None:
        if self._solved.get(slope):
            return None
        return Request(shortfall, slope, slope, slope, exact=slope in self._solved)

    def _slack(self, slope: float, least: Candidate[T]) -> tuple[float, float]:
        above = least.mean + slope * least.variance - self._bounds[slope]
        return 0.0 if self._solved.get(slope) else above, slope

    def _least_at(self, slope: float) -> Candidate[T]:
        values = [mean + slope * variance for mean, variance, _, _ in self.candidates]
        return self.candidates[values.index(min(values))]


def _corners(bounds: dict[float, float]) -> list[_Corner]:
    # φ is concave and never falls, so only the rising part of the bounds' upper hull counts.
    points = sorted(bounds.items())
    hull, variances = points[:1], [math.inf]
    for slope, bound in points[1:]:
        if bound > hull[-1][1]:
            while (rise := (bound - hull[-1][1]) / (slope - hull[-1][0])) >= variances[-1]:
                del hull[-1], variances[-1]
            hull.append((slope, bound))
            variances.append(rise)
    corners = [
        _Corner(low - variance * left, math.sqrt(variance), left, right)
        for ((left, low), (right, _)), variance in zip(pairwise(hull), variances[1:], strict=True)
    ]
    return [*corners, _Corner(hull[-1][1], 0.0, hull[-1][0], math.inf)]


def cheapest_best(candidates: Sequence[Candidate[T]], omega: float) -> Candidate[T]:
    """The candidate of least ``mean + omega * sd``; among tied ones, the first of least cost."""
    values = [candidate.value(omega) for candidate in candidates]
    tied = min(values) + TIE * abs(min(values))
    best = (candidate for candidate, v in zip(candidates, values, strict=True) if v <= tied)
    return min(best, key=lambda candidate: candidate.cost)
