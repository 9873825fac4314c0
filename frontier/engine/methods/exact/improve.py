"""Improving a set of points by the exact method."""

from collections.abc import Callable, Sequence

import numpy as np

from frontier.engine.methods import tie_break
from frontier.engine.methods.exact.correlated import CorrelatedSearch
from frontier.engine.methods.exact.independent import IndependentSearch
from frontier.engine.methods.exact.planar import PlanarSearch
from frontier.engine.prepare.problem import Plan, Problem
from frontier.engine.verify import recheck
from frontier.model.clock import Deadline
from frontier.model.results import Point
from frontier.model.risk import RiskLevel

Report = Callable[[tuple[Point, ...]], None]
_REPORT_SECONDS = 0.3


def improve(
    problem: Problem,
    points: Sequence[Point],
    gap: float,
    deadline: Deadline,
    report: Report | None = None,
) -> tuple[Point, ...]:
    """Search until each of `points`, none of them unlimited, is within `gap` or time is up."""
    batch = _Batch(problem, points)
    planar = problem.planar and not problem.correlated
    kind = CorrelatedSearch if problem.correlated else PlanarSearch if planar else IndependentSearch
    search = kind(problem, batch.limits, batch.plans, deadline)
    pause = Deadline(_REPORT_SECONDS)
    for _ in () if deadline.passed else search.run(batch.omegas, gap):
        if deadline.passed:
            break
        if report and pause.passed:
            report(batch.points(search.result))
            pause = Deadline(_REPORT_SECONDS)

    def thrifty(row: int, omega: float) -> tuple[Plan, float]:
        plan, bound = search.result(row, omega)
        return plan if deadline.passed else tie_break.trimmed(problem, plan, omega), bound

    # The planar labels pick the cheapest of tied plans themselves.
    return batch.points(search.result if planar else thrifty)


def sketch(problem: Problem, points: Sequence[Point], deadline: Deadline) -> tuple[Point, ...]:
    """A quick first plan and bound for each of `points`, none of them unlimited."""
    batch = _Batch(problem, points)
    search = IndependentSearch(problem, batch.limits, batch.plans, deadline)
    search.sketch(batch.omegas)
    return batch.points(search.result)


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

    def points(self, result: Callable[[int, float], tuple[Plan, float]]) -> tuple[Point, ...]:
        """The points, each with what `result` says of its row and Ω."""
        found: dict[tuple[int, float], tuple[Plan, float]] = {}
        claims = []
        for old, row in zip(self._points, self._rows, strict=True):
            if (row, old.omega) not in found:
                found[row, old.omega] = result(row, old.omega)
            plan, bound = found[row, old.omega]
            level = RiskLevel(old.omega, old.confidence)
            claims.append(recheck.Claim(plan, level, old.budget, max(bound, old.lower_bound)))
        return tuple(recheck.points(self._problem, claims))
