"""Improving a set of points by the exact method."""

from collections.abc import Callable, Sequence

import numpy as np

from frontier.engine.meanrisk.envelope import cheapest_best
from frontier.engine.methods import tie_break
from frontier.engine.methods.exact.correlated import CorrelatedSearch
from frontier.engine.methods.exact.independent import IndependentSearch
from frontier.engine.methods.exact.planar import PlanarSearch
from frontier.engine.prepare.problem import Plan, Problem
from frontier.engine.verify import recheck
from frontier.model.clock import Deadline
from frontier.model.results import PROOF_GAP, Point
from frontier.model.risk import RiskLevel

Report = Callable[[tuple[Point, ...]], None]
# The best plan and the lower bound, for each row of the limits and each Ω.
_Results = dict[tuple[int, float], tuple[Plan, float]]
_REPORT_SECONDS = 0.3
_SKETCH_GAP = 0.04


def improve(
    problem: Problem,
    points: Sequence[Point],
    gap: float,
    deadline: Deadline,
    report: Report | None = None,
) -> tuple[Point, ...]:
    """Search until each of `points`, none of them unlimited, is within `gap` or time is up."""
    batch = _Batch(problem, points)
    search = batch.search(deadline)
    pause = Deadline(_REPORT_SECONDS)
    for _ in () if deadline.passed else search.run(batch.omegas, gap):
        if deadline.passed:
            break
        if report and pause.passed:
            report(batch.points(batch.results(search.result)))
            pause = Deadline(_REPORT_SECONDS)

    found = batch.results(search.result)
    # The planar labels pick the cheapest of tied plans themselves.
    if not isinstance(search, PlanarSearch):
        batch.trim(found, deadline)
    return batch.points(found)


def sketch(problem: Problem, points: Sequence[Point], deadline: Deadline) -> tuple[Point, ...]:
    """A first plan and bound for each of `points`, none of them unlimited, all improved together.

    A few minimum cuts come first. Then up to half of the time left goes to the widest gaps.
    """
    batch = _Batch(problem, points)
    quick = IndependentSearch(problem, batch.limits, batch.plans, deadline)
    quick.sketch(batch.omegas)
    first = batch.points(batch.results(quick.result))
    if not (wide := [point for point in first if point.gap > _SKETCH_GAP]):
        return first
    batch, deadline = _Batch(problem, wide), deadline.share(2)
    search = batch.search(deadline)
    for _ in () if deadline.passed else search.run(batch.omegas, _SKETCH_GAP):
        if deadline.passed:
            break
    return first + batch.points(batch.results(search.result))


class _Batch:
    """Points arranged as a search wants them: one row for each distinct limit."""

    def __init__(self, problem: Problem, points: Sequence[Point]) -> None:
        self._problem, self._points = problem, points
        limit = {budget: problem.limit(budget) for budget in {point.budget for point in points}}
        self.limits, rows = np.unique([limit[p.budget] for p in points], return_inverse=True)
        self._rows: list[int] = rows.tolist()
        self.omegas = sorted({point.omega for point in points})
        self.plans: list[list[Plan]] = [[] for _ in self.limits]
        made: dict[tuple[tuple[str, ...], ...], Plan] = {}
        for point, row in zip(points, self._rows, strict=True):
            if (key := point.plan_key) not in made:
                made[key] = recheck.plan_of(problem, point)
            if not any(plan is made[key] for plan in self.plans[row]):
                self.plans[row].append(made[key])
        self._floors: dict[tuple[int, float], float] = {}
        for point, row in zip(points, self._rows, strict=True):
            cell = row, point.omega
            self._floors[cell] = max(self._floors.get(cell, 0.0), point.lower_bound)

    def search(self, deadline: Deadline) -> CorrelatedSearch | PlanarSearch | IndependentSearch:
        """The search that suits the problem."""
        problem = self._problem
        if problem.correlated:
            return CorrelatedSearch(problem, self.limits, self.plans, deadline, self._floors)
        kind = PlanarSearch if problem.planar else IndependentSearch
        return kind(problem, self.limits, self.plans, deadline)

    def results(self, result: Callable[[int, float], tuple[Plan, float]]) -> _Results:
        """What a search's `result` says of each row and Ω that has a point."""
        return {cell: result(*cell) for cell in self._floors}

    def trim(self, found: _Results, deadline: Deadline) -> None:
        """Drop needless removals from the plans in `found`, unless a bound shows there are none."""
        trimmed: dict[tuple[bytes, float], Plan] = {}
        for (row, omega), (plan, bound) in found.items():
            # A needless removal would leave a plan that is as good, and fits this limit.
            less = int(np.searchsorted(self.limits, plan.cost - self._problem.graph.least_cost))
            floor = found.get((less, omega), (plan, 0.0))[1]
            if deadline.passed or floor > plan.value(omega) * (1 + PROOF_GAP):
                continue
            if (key := (plan.solution.hit.tobytes(), omega)) not in trimmed:
                trimmed[key] = tie_break.trimmed(self._problem, plan, omega)
            found[row, omega] = cheapest_best([plan, trimmed[key]], omega), bound

    def points(self, found: _Results) -> tuple[Point, ...]:
        """The points, each with what `found` says of its row and Ω."""
        claims = []
        for old, row in zip(self._points, self._rows, strict=True):
            plan, bound = found[row, old.omega]
            level = RiskLevel(old.omega, old.confidence)
            claims.append(recheck.Claim(plan, level, old.budget, max(bound, old.lower_bound)))
        return tuple(recheck.points(self._problem, claims))
