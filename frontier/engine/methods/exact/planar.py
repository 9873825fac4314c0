"""The exact search for independent capacities on a planar network."""

from collections.abc import Iterator, Sequence

import numpy as np

from frontier.engine.meanrisk.envelope import Candidate, cheapest_best, table
from frontier.engine.meanrisk.search import aim
from frontier.engine.methods.exact.independent import IndependentSearch
from frontier.engine.mincut.graph import Cut
from frontier.engine.mincut.planar.search import PAUSED, TOO_LARGE, Polygons, advance
from frontier.engine.mincut.planar.solver import PlanarSolver
from frontier.engine.mincut.solver import Weights
from frontier.engine.prepare.problem import Plan, Problem
from frontier.model.arrays import Floats
from frontier.model.clock import Deadline

# The compiled search pauses for the clock after this many steps, and sooner on large networks.
_MOST_STEPS = 100
_LABELS_A_PAUSE, _MOST_AMOUNTS = 100_000_000, 20_000


class PlanarSearch:
    """Runs the compiled search, and keeps the plans that it finds."""

    def __init__(
        self, problem: Problem, limits: Floats, plans: Sequence[Sequence[Plan]], deadline: Deadline
    ) -> None:
        """Start each limit from its `plans`, of which there is at least one, of finite value."""
        self._problem, self._limits, self._deadline = problem, limits, deadline
        self._plans = [dict(enumerate(known)) for known in plans]
        self._levels: dict[float, int] = {}
        self._polygons: Polygons | None = None
        self._rest: IndependentSearch | None = None

    def run(self, omegas: Sequence[float], gap: float) -> Iterator[None]:
        """Search until every limit is within `gap` at every Ω, yielding now and then."""
        problem, limits = self._problem, self._limits
        solver = problem.solver(limits[-1])
        assert isinstance(solver, PlanarSolver)
        solver.weigh(
            Weights(problem.mean, problem.hit_mean), Weights(problem.variance, problem.hit_variance)
        )
        levels = np.array(omegas, dtype=float)
        amounts = min(limits[-1] / problem.graph.least_cost, _MOST_AMOUNTS)
        labels = len(solver.dual.start) * int(amounts + 100)  # A shortest path counts as 100.
        steps = min(1 + _LABELS_A_PAUSE // labels, _MOST_STEPS)
        self._levels = {omega: level for level, omega in enumerate(omegas)}
        ending = PAUSED
        while ending == PAUSED or (ending == TOO_LARGE and solver.enlarge()):
            self._polygons = _widened(self._polygons or self._first_polygons(), steps)
            ending, news = advance(solver.space, limits, levels, aim(gap), self._polygons, steps)
            for row, at, codes in news:
                mean, variance, cost = self._polygons.plans[row, at].tolist()
                cut = Cut.decoded(codes, problem.graph.origin)
                self._plans[row][at] = Candidate(mean, variance, cut, cost)
            yield
        if ending == TOO_LARGE:  # The slower search can hand a subproblem to the general solver.
            known = [list(plans.values()) for plans in self._plans]
            self._rest = IndependentSearch(problem, limits, known, self._deadline)
            yield from self._rest.run(omegas, gap)

    def result(self, row: int, omega: float) -> tuple[Plan, float]:
        """The best plan known at one limit, and a lower bound."""
        if self._polygons is None:
            return cheapest_best(list(self._plans[row].values()), omega), 0.0
        cell = row, self._levels[omega]
        plan, bound = self._plans[row][self._polygons.winners[cell]], self._polygons.bounds[cell]
        if self._rest:
            plan, other = self._rest.result(row, omega)
            bound = max(bound, other)
        return plan, float(bound)

    def _first_polygons(self) -> Polygons:
        counts = np.array([len(known) for known in self._plans], dtype=np.int64)
        plans, cells = np.empty((len(counts), counts.max(), 3)), (len(counts), len(self._levels))
        for row, known in enumerate(self._plans):
            plans[row, : len(known)] = table(list(known.values()))
        sides = np.zeros((len(counts), 1, 3))  # No mean is below 0, which nothing has yet tried.
        winners = np.empty(cells, np.int64)
        return Polygons(plans, counts, sides, np.ones_like(counts), winners, np.empty(cells))


def _widened(polygons: Polygons, steps: int) -> Polygons:
    def spare(array: Floats, used: int) -> Floats:
        return np.concatenate([array[:, :used], np.empty((len(array), steps, 3))], axis=1)

    return polygons._replace(
        plans=spare(polygons.plans, polygons.plan_counts.max()),
        sides=spare(polygons.sides, polygons.side_counts.max()),
    )
