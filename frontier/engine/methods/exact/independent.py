"""The exact search for independent capacities, with every solve shared."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from frontier.engine.meanrisk.envelope import Envelope, cheapest_best
from frontier.engine.meanrisk.search import Finding, absorb, search
from frontier.engine.mincut.graph import Cut
from frontier.engine.mincut.solver import Effort
from frontier.engine.prepare.problem import Plan, Problem
from frontier.model.arrays import Floats
from frontier.model.clock import Deadline


class IndependentSearch:
    """One envelope for each limit, fed by one subproblem solver.

    On a correlated problem the bounds still hold, since shared factors only add variance.
    """

    def __init__(
        self, problem: Problem, limits: Floats, plans: Sequence[Sequence[Plan]], deadline: Deadline
    ) -> None:
        """Start each limit from its `plans`, of which there is at least one, of finite value."""
        self._problem, self._limits, self._deadline = problem, limits, deadline
        self._solver = problem.solver(limits.max())
        self._envelopes = [Envelope(known[0]) for known in plans]
        for envelope, known in zip(self._envelopes, plans, strict=True):
            for plan in known[1:]:
                envelope.offer(plan)

    def run(self, omegas: Sequence[float], gap: float) -> Iterator[None]:
        """Search until every limit is within `gap` at every Ω, yielding after each solve."""

        def solve(slope: float, rows: list[int], exact: bool) -> list[Finding[Cut]]:
            return self._solve(slope, rows, Effort.PROVE if exact else Effort.BOUND)

        return search(self._envelopes, omegas, solve, gap)

    def sketch(self, omegas: Sequence[float]) -> None:
        """Give every limit a fair plan and bound from a few minimum cuts."""
        rows = list(range(len(self._limits)))

        def solve(slope: float) -> None:
            for row, finding in enumerate(self._solve(slope, rows, Effort.SKETCH)):
                absorb(self._envelopes[row], slope, finding)

        solve(0.0)
        sds = [math.sqrt(envelope.best(0.0).variance) for envelope in self._envelopes]
        if omegas[-1] and any(sds):
            gentlest = min(omega for omega in omegas if omega) / (2 * max(sds))
            steepest = 1.5 * omegas[-1] / float(np.median([sd for sd in sds if sd]))
            for slope in np.geomspace(gentlest, steepest, 4).tolist():
                solve(slope)

    def result(self, row: int, omega: float) -> tuple[Plan, float]:
        """The best plan known at one limit, and a lower bound."""
        envelope = self._envelopes[row]
        return cheapest_best(envelope.candidates, omega), envelope.lower_bound(omega)

    def _solve(self, slope: float, rows: list[int], effort: Effort) -> list[Finding[Cut]]:
        problem = self._problem
        cutoffs = np.array([self._envelopes[row].ceiling(slope) for row in rows])
        weights = problem.weights(slope)
        answers = self._solver.solve(weights, self._limits[rows], cutoffs, effort, self._deadline)
        # A proof that was tried and failed, short of the deadline, would only fail again.
        tried = effort is Effort.PROVE
        return [
            Finding(bound, None if cut is None else problem.plan(cut), final or tried)
            for bound, cut, final in zip(
                answers.bounds.tolist(), answers.cuts, answers.final.tolist(), strict=True
            )
        ]
