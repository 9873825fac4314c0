"""The samples on which the search compares plans."""

import math
from typing import NamedTuple

import numpy as np

from frontier.engine.simulation.draws import Purpose
from frontier.engine.simulation.quantiles import rank
from frontier.engine.simulation.sampler import Sampler
from frontier.model.arrays import Floats, Ints

# The parts that a plan attacks beside the forced ones.
Plan = frozenset[int]

# The fewest samples that a smooth score counts.
_SHORTEST_TAIL = 24
# What scoring a plan costs beside its flows, counted in flows.
_OVERHEAD = 25


class Tail(NamedTuple):
    """The samples in which a plan lets most through, from the highest flow down."""

    rows: Ints
    flows: Floats


class Measure(NamedTuple):
    """A score: the highest flows among the samples `rows`, each times one of `weights`."""

    rows: Ints
    weights: Floats

    @classmethod
    def quantile(cls, rows: Ints, share: float) -> "Measure":
        """The quantile itself."""
        return cls(rows, np.append(np.zeros(len(rows) - rank(len(rows), share)), 1.0))

    @classmethod
    def smooth(cls, rows: Ints, share: float) -> "Measure":
        """An average of the flows around the quantile, which follows it with less noise."""
        above = len(rows) - rank(len(rows), share)
        below = max(2 * min(above, len(rows) // 10), _SHORTEST_TAIL - above, 1)
        places = np.arange(min(above + below, len(rows)))
        weights = np.interp(places, [-1, above, above + below], [0, 1, 0])
        return cls(rows, weights / weights.sum())


class Practice:
    """Scores plans on `count` samples, solving only those that can be among a plan's worst.

    `work` counts the effort so far, in flows solved.
    """

    def __init__(self, sampler: Sampler, forced: Ints, count: int) -> None:
        self._sampler, self._forced = sampler, sampler.flags([forced])[0]
        capacity, works = map(
            np.concatenate, zip(*sampler.blocks(count, Purpose.SEARCH), strict=True)
        )
        self._flows = sampler.solver(capacity, works)
        self._flows.solve(self._forced[None])
        # Stands for an unlimited flow, so that a plan gains by making one rarer.
        self._unlimited = 2 * float(capacity.sum(axis=1, where=capacity < math.inf).max()) + 1
        self.count, self.work = count, 0

    def score(
        self, plan: Plan, measure: Measure, bar: float = math.inf
    ) -> tuple[float, Tail | None]:
        """The weighted sum of the plan's highest flows, and the samples that have them.

        As soon as the score is known to reach `bar`, returns a lower bound and no samples.
        """
        flags = self._sampler.flags([np.fromiter(plan, np.int64, len(plan))]) | self._forced
        bounds = np.minimum(self._flows.bounds(flags[0], measure.rows), self._unlimited)
        order, size = np.argsort(-bounds, kind="stable"), len(measure.weights)
        rows, bounds = measure.rows[order], bounds[order]
        flows, done, batch = np.zeros(len(rows)), 0, size
        self.work += _OVERHEAD
        while True:
            solved = self._flows.solve(flags, rows[done : done + batch])[0]
            flows[done : done + len(solved)] = np.minimum(solved, self._unlimited)
            done, batch = done + len(solved), size // 2 + 1
            self.work += len(solved)
            highest = np.argsort(-flows[:done], kind="stable")[:size]
            score = float(flows[highest] @ measure.weights)
            if score >= bar:
                return score, None
            if done == len(rows) or bounds[done] <= flows[highest[-1]]:
                return score, Tail(rows[highest], flows[highest])

    def stakes(self, tail: Tail) -> Floats:
        """(2, parts) The least and the most that attacking each part takes from the `tail`.

        This holds for the plan that was scored last. For a part of that plan, the first row is the
        most that leaving it out would add.
        """
        part, parts = self._sampler.part, self._sampler.parts
        by_link = self._flows.at_stake(tail.rows, tail.flows)
        return np.array([np.bincount(part, stakes, parts) for stakes in by_link])
