"""Running the simulation and the search of a whole frontier."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from frontier.engine.sweep.sampling import tasks
from frontier.engine.sweep.sampling.assemble import Sampled, assemble
from frontier.engine.sweep.sampling.tasks import Result, Task
from frontier.engine.sweep.tasks import SOLVER_VERSION
from frontier.model.clock import Deadline
from frontier.model.errors import FrontierError
from frontier.model.network import Network
from frontier.model.results import Frontier
from frontier.model.settings import Settings
from frontier.workers.calls import Call, Shared


def add_simulation(
    network: Network,
    proven: Frontier,
    settings: Settings,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    seconds: float | None = None,
    progress: Callable[[Frontier], None] | None = None,
) -> Sampled:
    """`proven` with each plan's simulated figures, and with better plans if `settings` search.

    However few the `seconds`, every plan is simulated on some samples.
    """
    deadline, todo = Deadline(seconds), tasks.split(network, proven, settings)
    results: dict[int, Result] = {}

    def here(waiting: list[Task], end: Deadline) -> Iterator[Result]:
        for done, task in enumerate(waiting):
            if not (task.effort and end.passed):
                yield tasks.solve(network, task, end.share(len(waiting) - done).seconds)

    def solved(waiting: list[Task], end: Deadline) -> Iterator[Result]:
        if waiting and not end.passed and (scheduler or min(workers, len(waiting)) > 1):
            from frontier.engine.sweep import parallel  # Most sweeps never need its imports.

            options: dict[str, Any] = {"workers": workers, "scheduler": scheduler}
            news = parallel.solve_all(network, waiting, seconds=end.seconds, call=call, **options)
            yield from (result for result in news if isinstance(result, Result))
        yield from here([task for task in waiting if task.number not in results], end)

    simulations, searches = ([t for t in todo if bool(t.effort) is kind] for kind in (False, True))
    for waiting, end in ((simulations, deadline.share(3 if searches else 1)), (searches, deadline)):
        for result in solved(waiting, end):
            results[result.number] = result
            if progress:
                progress(assemble(proven, settings, results.values()).best)
    sampled = assemble(proven, settings, results.values())
    if len(results) < len(todo):
        notice = "The time ran out before every budget was searched. Those keep the proven plan."
        best = replace(sampled.best, notices=(*sampled.best.notices, notice))
        return Sampled(sampled.proven, best)
    return sampled


def call(network: Shared, task: Task, seconds: float | None) -> Call:
    """The call that solves `task` in a worker, reporting the share that is done."""
    return Call(_solve, (SOLVER_VERSION, task, seconds), network, reports=True)


def _solve(
    network: Network, version: int, task: Task, seconds: float | None, report: tasks.Report
) -> Result:
    if version != SOLVER_VERSION:
        raise FrontierError("A worker runs another version of flow-frontier; install the same one.")
    return tasks.solve(network, task, seconds, report)
