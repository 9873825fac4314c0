"""The exact search for correlated capacities."""

from collections.abc import Iterator, Sequence

from frontier.engine.meanrisk.search import aim
from frontier.engine.methods.exact.branching import Branching
from frontier.engine.methods.exact.independent import IndependentSearch
from frontier.engine.methods.exact.variance_bands import Pool
from frontier.engine.prepare.problem import Plan, Problem
from frontier.model.arrays import Floats
from frontier.model.clock import Deadline

# Every point reaches each of these gaps before any goes on, so that stopping early is even.
_STAGES = (0.03, 0.01, 0.002)


class CorrelatedSearch:
    """One branching search for each limit and Ω, all sharing their plans."""

    def __init__(
        self, problem: Problem, limits: Floats, plans: Sequence[Sequence[Plan]], deadline: Deadline
    ) -> None:
        """Start each limit from its `plans`, of which there is at least one, of finite value."""
        self._problem, self._limits, self._deadline = problem, limits, deadline
        self._solver = problem.solver(limits.max())
        self._pool = Pool(problem)
        for known in plans:
            for plan in known:
                self._pool.add(plan)
        self._without_risk = IndependentSearch(problem, limits, plans, deadline)
        self._searches: dict[tuple[int, float], Branching] = {}

    def run(self, omegas: Sequence[float], gap: float) -> Iterator[None]:
        """Search until every limit is within `gap` at every Ω, yielding after each step."""
        if not omegas[0]:
            yield from self._without_risk.run([0.0], gap)
        gap = aim(gap)
        for stage in (*(stage for stage in _STAGES if stage > gap), gap):
            for omega in filter(None, omegas):
                for row in range(len(self._limits)):
                    yield from self._search(row, omega).run(stage)

    def result(self, row: int, omega: float) -> tuple[Plan, float]:
        """The best plan known at one limit, and a lower bound."""
        return self._search(row, omega).result() if omega else self._without_risk.result(row, 0.0)

    def _search(self, row: int, omega: float) -> Branching:
        if (row, omega) not in self._searches:
            self._searches[row, omega] = Branching(
                self._problem, self._solver, self._pool, omega, self._limits[row], self._deadline
            )
        return self._searches[row, omega]
