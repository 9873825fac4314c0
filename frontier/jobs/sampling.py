"""The simulation of a proven frontier, and the search that may follow, as a job."""

import threading

from frontier.engine.sweep import parallel
from frontier.engine.sweep.sampling import run, tasks
from frontier.engine.sweep.sampling.assemble import Sampled, assemble
from frontier.engine.sweep.sampling.tasks import Result, Task
from frontier.jobs.config import Config
from frontier.jobs.job import Job, Outcome, Step
from frontier.model.network import Network
from frontier.model.results import Frontier
from frontier.model.settings import Settings
from frontier.workers.calls import Call, Shared, pack

# A search takes about this many times as long as a simulation.
_SEARCH_WEIGHT = 5


class SamplingJob(Job):
    """Its `value` is a `Sampled`, kept in memory only: the store holds proven results alone."""

    kind = "sampling"

    def __init__(
        self,
        key: str,
        network: Network,
        proven: Frontier,
        settings: Settings,
        *,
        config: Config,
        before: Job | None,
    ) -> None:
        super().__init__(key, config.time_limit)
        self._proven, self._settings, self._workers = proven, settings, config.workers
        self._lock = threading.Lock()
        self._network: Shared | None = parallel.share(network)
        self._tasks = tasks.split(network, proven, settings)
        self._results: dict[int, Result] = {}
        if isinstance(before, SamplingJob):
            self._results = dict(before._results)
        self._shares = {number: 1.0 for number, result in self._results.items() if result.whole}
        self._value: Sampled | None = None
        self.steps.extend(self._step(t) for t in self._tasks if t.number not in self._shares)
        if not self.steps:
            self.outcome = Outcome.DONE

    @property
    def value(self) -> Sampled | None:
        """The frontier as far as it is simulated and searched; None until some plan is."""
        with self._lock:
            if self._value is None and any(r.judged is None for r in self._results.values()):
                self._value = assemble(self._proven, self._settings, self._results.values())
            return self._value

    def conclusion(self) -> Outcome:
        """Out of time if the server's limit, and not the user's own, cut a task short."""
        whole = all(result.whole for result in self._results.values())
        return Outcome.DONE if whole or self._settings.time_limit else Outcome.OUT_OF_TIME

    def close(self) -> None:
        """Let go of the network."""
        self._network = None

    def _step(self, task: Task) -> Step:
        def call() -> Call:
            assert self._network is not None
            seconds, limit = self.time_limit - self.seconds, self._settings.time_limit
            if task.effort and limit is not None:
                left = min(seconds, limit - self.seconds)
                seconds = parallel.time_share(left, len(self.steps) + 1, self._workers)
            return run.call(self._network, task, max(seconds, 0.0))

        def hear(share: float) -> None:
            weights = [_SEARCH_WEIGHT if each.effort else 1 for each in self._tasks]
            with self._lock:
                self._shares[task.number] = share
                done = sum(weights[number] * part for number, part in self._shares.items())
            self.share = done / sum(weights)

        def finish(result: Result) -> None:
            with self._lock:
                self._results[task.number], self._value = result, None
                self.weight += 2 * len(pack(result))
            hear(1.0)

        return Step(call, finish, hear, portable=True)
