"""The exact search for correlated capacities."""

from collections.abc import Iterator, Mapping, Sequence

from frontier.engine.meanrisk.search import aim
from frontier.engine.methods.exact.branching import Branching
from frontier.engine.methods.exact.independent import IndependentSearch
from frontier.engine.methods.exact.variance_bands import Pool
from frontier.engine.prepare.problem import Plan, Problem
from frontier.model.arrays import Floats
from frontier.model.clock import Deadline

# Every point reaches each of these gaps before any goes on, so that stopping early is even.
_STAGES = (0.3, 0.1, 0.04)


class CorrelatedSearch:
    """One branching search for each limit and Ω, all sharing their plans."""

    def __init__(
        self, problem: Problem, limits: Floats, plans: Sequence[Sequence[Plan]],
        deadline: Deadline, floors: Mapping[tuple[int, float], float],
    ) -> None:  # fmt: skip
        """Start each limit from its `plans`, of which there is at least one, of finite value.

        `floors` has the lower bound known for each row of `limits` and Ω that is asked for.
        """
        self._floors = floors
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
            for row, omega in self._floors:
                if omega:
                    search = self._searches[row, omega] = self._search(row, omega)
                    yield from search.run(stage)

    def result(self, row: int, omega: float) -> tuple[Plan, float]:
        """The best plan known at one limit, and a lower bound."""
        return self._search(row, omega).result() if omega else self._without_risk.result(row, 0.0)

    def _search(self, row: int, omega: float) -> Branching:
        """The search that has begun, or a new one. Only `run` keeps it, so a report has no say."""
        return self._searches.get((row, omega)) or Branching(
            self._problem, self._solver, self._pool, omega, self._limits[row],
            self._floors[row, omega], self._deadline,
        )  # fmt: skip
