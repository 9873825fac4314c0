"""A sweep's tasks on several threads, on local processes, or on a Dask cluster."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from frontier.engine.sweep import tasks as sweep_tasks
from frontier.engine.sweep.tasks import Task
from frontier.engine.sweep.warm import ready
from frontier.model.clock import Deadline
from frontier.model.errors import FrontierError
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.workers.calls import Call, Report, Runner, Shared, Stopped
from frontier.workers.cluster import Cluster
from frontier.workers.pool import Pool

# Tasks are told their time limit; one that overruns it by this many seconds is stopped.
_OVERRUN = 0.5
_pool = Pool(ready)

_Solve = Callable[[Any, float | None, Report, threading.Event], Any]


def solve_all(
    network: Network,
    tasks: Sequence[Any],
    *,
    workers: int,
    scheduler: str | None,
    seconds: float | None,
    call: Callable[[Shared, Any, float | None], Call] | None = None,
) -> Iterator[Any]:
    """Solve `tasks` on the `scheduler`'s workers, or else on `workers` local processes.

    Yields each task's points as it ends. The tasks share the `seconds`. The local processes stay
    warm for the next call. Closing the iterator stops the work. Tasks of another kind than a
    sweep's bring their own `call`, in place of `task_call`.
    """
    deadline = Deadline(seconds)
    with _runner(min(workers, len(tasks)), scheduler) as runner:
        shared, most = share(network), len(tasks) if scheduler else workers

        def solve(task: Task, left: float | None, report: Report, stop: threading.Event) -> Any:
            return runner.run((call or task_call)(shared, task, left), report, stop)

        # A cluster may grow during the sweep.
        yield from _Feeders(solve, lambda: min(most, runner.size), tasks, deadline).run()


def solve_on_threads(
    network: Network, tasks: Sequence[Task], *, workers: int, seconds: float | None
) -> Iterator[tuple[Point, ...]]:
    """As `solve_all`, for compiled searches: they need no process, and end before one starts."""

    def solve(task: Task, left: float | None, report: Report, stop: threading.Event) -> Any:
        def heed(points: tuple[Point, ...]) -> None:
            report(points)
            if stop.is_set():
                raise Stopped

        return sweep_tasks.solve(network, task, left, heed)

    return _Feeders(solve, lambda: workers, tasks, Deadline(seconds)).run()


def share(network: Network) -> Shared:
    """Pack `network` for workers."""
    return Shared.of(network.digest, network)


def time_share(seconds: float, tasks: int, workers: int) -> float:
    """What one of the remaining `tasks` may use of the remaining `seconds`."""
    return max(seconds, 0.0) * min(workers / tasks, 1.0)


def task_call(network: Shared, task: Task, seconds: float | None) -> Call:
    """The call that solves `task` in a worker, reporting points as they improve."""
    return Call(_solve, (sweep_tasks.SOLVER_VERSION, task, seconds), network, reports=True)


def _solve(
    network: Network, version: int, task: Task, seconds: float | None, report: Report
) -> tuple[Point, ...]:
    if version != sweep_tasks.SOLVER_VERSION:
        raise FrontierError("A worker runs another version of flow-frontier; install the same one.")
    return sweep_tasks.solve(network, task, seconds, report)


@contextmanager
def _runner(workers: int, scheduler: str | None) -> Iterator[Runner]:
    if scheduler is None:
        _pool.grow(workers)
        yield _pool
    else:
        with closing(Cluster(scheduler, ready)) as cluster:
            cluster.connect()
            yield cluster


class _Feeders:
    """Threads that each feed one worker, so that no worker waits for the reader of the results."""

    def __init__(
        self, solve: _Solve, width: Callable[[], int], tasks: Sequence[Task], deadline: Deadline
    ) -> None:
        self._solve, self._width, self._deadline = solve, width, deadline
        self._overrun = Deadline(None if deadline.seconds is None else deadline.seconds + _OVERRUN)
        self._tasks = deque(tasks)
        self._news: queue.SimpleQueue[tuple[Point, ...] | Exception | None] = queue.SimpleQueue()
        self._stop = threading.Event()

    def run(self) -> Iterator[tuple[Point, ...]]:
        started = ended = 0
        try:
            while ended < started or (self._tasks and not started):
                while started < self._width() and self._tasks:
                    threading.Thread(target=self._feed, daemon=True).start()
                    started += 1
                if self._overrun.passed:
                    self._stop.set()
                try:
                    item = self._news.get(timeout=0.1)
                except queue.Empty:
                    continue
                if isinstance(item, Exception):
                    raise item
                if item is None:
                    ended += 1
                else:
                    yield item
        finally:
            self._stop.set()

    def _feed(self) -> None:
        reported: deque[tuple[Point, ...]] = deque(maxlen=1)
        try:
            while (task := self._next()) is not None and (seconds := self._seconds()) != 0:
                self._news.put(self._solve(task, seconds, reported.append, self._stop))
                reported.clear()
        except Stopped:
            # Only now: a plan met on the way could otherwise win a tie in some runs only.
            if reported:
                self._news.put(reported.pop())
        except Exception as error:
            self._news.put(error)
        finally:
            self._news.put(None)

    def _seconds(self) -> float | None:
        left = self._deadline.seconds
        return None if left is None else time_share(left, len(self._tasks) + 1, self._width())

    def _next(self) -> Task | None:
        try:
            return None if self._stop.is_set() else self._tasks.popleft()
        except IndexError:
            return None
