"""What a sweep asks of a method, and the table of methods.

To add one, write a class that follows `Method`, enter it in `METHODS`, and give it its facts in
`frontier.model.methods`.
"""

from collections.abc import Sequence
from typing import Protocol

from frontier.engine.methods.exact import improve as exact
from frontier.engine.methods.exact.improve import Report
from frontier.engine.prepare.problem import Problem
from frontier.model.clock import Deadline
from frontier.model.errors import InputError
from frontier.model.results import Point
from frontier.model.settings import Settings


class Method(Protocol):
    """A way to improve points. Every point that it returns has passed the recheck."""

    shares_solves: bool
    """Whether points at neighbouring budgets are quicker together than one at a time."""

    def check(self, problem: Problem, settings: Settings) -> None:
        """Raise an `InputError` that says why, if the method cannot take this problem."""

    def sketch(
        self, problem: Problem, points: Sequence[Point], deadline: Deadline
    ) -> tuple[Point, ...]:
        """Better plans and bounds for any of `points` that a moment's work gives."""

    def improve(
        self, problem: Problem, points: Sequence[Point], settings: Settings, deadline: Deadline,
        report: Report | None,
    ) -> tuple[Point, ...]:  # fmt: skip
        """Each of `points`, as good as `settings` ask or time allows. `report` hears progress."""


class _Exact:
    """Our own method, which takes every problem."""

    shares_solves = True

    def check(self, problem: Problem, settings: Settings) -> None:
        pass

    def sketch(
        self, problem: Problem, points: Sequence[Point], deadline: Deadline
    ) -> tuple[Point, ...]:
        return exact.sketch(problem, points, deadline)

    def improve(
        self, problem: Problem, points: Sequence[Point], settings: Settings, deadline: Deadline,
        report: Report | None,
    ) -> tuple[Point, ...]:  # fmt: skip
        return exact.improve(problem, points, settings.gap, deadline, report)


class _FromPaper:
    """One of the paper's methods. Their solvers are slow to import, so they load on first use."""

    shares_solves = False

    def check(self, problem: Problem, settings: Settings) -> None:
        from frontier.engine.methods.paper.run import check

        if problem.fallible:
            raise InputError(
                f"The paper's {settings.method} assumes that every attack works, and some here may "
                "fail. Use the exact method, or set every chance of success to 1."
            )
        check(problem.network, settings.method, settings.subproblem)

    def sketch(
        self, problem: Problem, points: Sequence[Point], deadline: Deadline
    ) -> tuple[Point, ...]:
        return ()  # They are here to be compared, so they get no help from ours.

    def improve(
        self, problem: Problem, points: Sequence[Point], settings: Settings, deadline: Deadline,
        report: Report | None,
    ) -> tuple[Point, ...]:  # fmt: skip
        from frontier.engine.methods.paper.improve import improve

        return tuple(improve(problem, point, settings, deadline) for point in points)


METHODS: dict[str, Method] = {
    "exact": _Exact(),
    "bisection": _FromPaper(),
    "branch-and-bound": _FromPaper(),
    "branch-and-cut": _FromPaper(),
}
