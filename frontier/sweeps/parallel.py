"""A sweep's tasks on several local processes, or on a Dask cluster."""

import queue
import threading
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

from frontier.errors import FrontierError, InputError
from frontier.network import Network
from frontier.results import Point
from frontier.sweeps import tasks as sweep_tasks
from frontier.sweeps.tasks import Task
from frontier.sweeps.warm import warm
from frontier.workers.calls import Call, Report, Runner, Shared, Stopped
from frontier.workers.cluster import Cluster
from frontier.workers.pool import Pool

# Tasks are told their time limit; one that overruns it by this many seconds is stopped.
_OVERRUN = 0.5
_pool = Pool(warm)


def solve_all(
    network: Network,
    tasks: Sequence[Task],
    *,
    workers: int,
    scheduler: str | None,
    seconds: float | None,
) -> Iterator[tuple[Point, ...]]:
    """Solve `tasks` on the `scheduler`'s workers, or else on `workers` local processes.

    Yields each task's points as it ends. The tasks share the `seconds`. The local processes stay
    warm for the next call. Closing the iterator stops the work.
    """
    if workers < 1:
        raise InputError(f"Workers is {workers}; use a whole number >= 1.")
    deadline = None if seconds is None else time.monotonic() + seconds
    with _runner(min(workers, len(tasks)), scheduler) as runner:
        most = len(tasks) if scheduler else workers
        yield from _Batch(runner, most, share(network), tasks, deadline).run()


def share(network: Network) -> Shared:
    """Pack `network` for workers."""
    # The fingerprint leaves out the order of the nodes, on which positions in a task may rest.
    return Shared.of(f"{network.fingerprint}-{hash(network.nodes)}", network)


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
        with closing(Cluster(scheduler, warm)) as cluster:
            cluster.connect()
            yield cluster


class _Batch:
    """Threads that each feed one worker, so that no worker waits for the reader of the results."""

    def __init__(
        self,
        runner: Runner,
        most: int,
        network: Shared,
        tasks: Sequence[Task],
        deadline: float | None,
    ) -> None:
        self._most = most
        self._runner, self._network, self._deadline = runner, network, deadline
        self._tasks = deque(tasks)
        self._news: queue.SimpleQueue[tuple[Point, ...] | Exception | None] = queue.SimpleQueue()
        self._stop = threading.Event()

    @property
    def _width(self) -> int:
        return min(self._most, self._runner.size)  # A cluster may grow during the sweep.

    def run(self) -> Iterator[tuple[Point, ...]]:
        started = ended = 0
        try:
            while ended < started or (self._tasks and not started):
                while started < self._width and self._tasks:
                    threading.Thread(target=self._feed, daemon=True).start()
                    started += 1
                if self._deadline is not None and time.monotonic() > self._deadline + _OVERRUN:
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
                call = task_call(self._network, task, seconds)
                self._news.put(self._runner.run(call, reported.append, self._stop))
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
        if self._deadline is None:
            return None
        return time_share(self._deadline - time.monotonic(), len(self._tasks) + 1, self._width)

    def _next(self) -> Task | None:
        try:
            return None if self._stop.is_set() else self._tasks.popleft()
        except IndexError:
            return None
