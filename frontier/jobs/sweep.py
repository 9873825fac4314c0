"""A sweep as a job: a quick first frontier, then the tasks that prove it."""

import math
import threading
import time
from functools import partial
from itertools import chain
from typing import NamedTuple

from frontier.engine.sweep import parallel, tasks
from frontier.engine.sweep.first_plans import first_frontier, sketched
from frontier.engine.sweep.merge import merge
from frontier.engine.sweep.steps import Listing, evidence
from frontier.jobs.config import Config
from frontier.jobs.job import Job, Outcome, Step
from frontier.jobs.storage import store
from frontier.jobs.storage.store import Entry, Key, Store
from frontier.model.clock import Deadline
from frontier.model.network import Network
from frontier.model.results import Frontier, Point
from frontier.model.settings import Settings
from frontier.workers.calls import Call, Shared

# A killed server loses at most this many seconds of what its workers have reported.
CHECKPOINT_SECONDS = 3.0
# A task that used this much of its time was ended by the clock.
_NEARLY = 0.5
_SKETCH_SECONDS = 4.0
_SKETCH = -1  # Stands for a task's number.
_BYTES_A_POINT, _BYTES_AN_ARC = 400, 64


class _Round(NamedTuple):
    """The `frontier` that the tasks `todo` set out from, and a `sketch` to show meanwhile."""

    frontier: Frontier
    sketch: Frontier
    todo: list[tasks.Task]
    listing: Listing


class SweepJob(Job):
    """One frontier. The job is done at birth if the store has all of it."""

    kind = "sweep"

    def __init__(
        self,
        key: Key,
        network: Network,
        settings: Settings,
        *,
        results: Store,
        config: Config,
        before: Job | None,
    ) -> None:
        # Between runs only plans and bounds are kept. So after a run that ran out of time and
        # settled no point, the next gets twice as long, and a long proof is finished in the end.
        self._stretch: int = 1
        if isinstance(before, SweepJob):
            self._stretch = before._stretch * (2 if before._stalled else 1)
        self._stalled: bool = False
        super().__init__(key.exact, config.time_limit * self._stretch)
        self._key, self._settings, self._results = key, settings, results
        self._workers = config.workers
        self._lock = threading.RLock()
        self._network: Shared | None = None
        self._base: Frontier | None = None
        self._shown: Frontier | None = None
        self._listing = Listing()
        # Each task's latest points replace its earlier ones, so timing cannot decide a tie.
        self._found: dict[int, tuple[Point, ...]] = {}
        # What an unfinished search for steps knows beyond the steps that it shows.
        self._probes: tuple[Point, ...] = ()
        self._unsolved = 0
        self._cut_short = False
        self._saved = time.monotonic()
        entry = results.get(key, Frontier)
        if entry and entry.finished:
            self._rebase(entry.result)
            self.outcome = Outcome.DONE
            return
        if earlier := (before and before.value) or (entry and entry.result):
            self._rebase(earlier)
        if isinstance(before, SweepJob):
            self._probes = before._probes
        self._settled_before = self._settled()
        self._network = parallel.share(network)
        self.steps.append(Step(self._plan_call, self._planned))

    @property
    def value(self) -> Frontier | None:
        """The frontier so far. It is merged when looked at, not at each of many reports."""
        with self._lock:
            if self._shown is None and self._base is not None:
                self._shown = self._listing.shown(self._working())
            return self._shown

    def _settled(self) -> int:
        return sum(tasks.settled(point, self._settings) for point in self.value or ())

    def _working(self) -> Frontier:
        with self._lock:
            assert self._base is not None
            return merge(self._base, chain.from_iterable(self._found.values()))

    def conclusion(self) -> Outcome:
        """Out of time if the clock, and not the solver, left points unsettled."""
        return Outcome.OUT_OF_TIME if self._cut_short else Outcome.DONE

    def close(self) -> None:
        """Store what was found, and let go of all else."""
        with self._lock:
            self._network = None
            late = self.outcome is Outcome.OUT_OF_TIME
            self._stalled = late and self._settled() <= self._settled_before
            if (frontier := self.value) is not None:
                if self._listing.most:
                    self._probes = () if self.outcome is Outcome.DONE else self._working().points
                self._rebase(frontier)
                self._results.put(self._key, Entry(frontier, self.outcome is Outcome.DONE))

    def _rebase(self, frontier: Frontier, listing: Listing | None = None) -> None:
        arcs = sum(len(point.interdicted) + len(point.cut) for point in (*frontier, *self._probes))
        with self._lock:
            self._base, self._listing = frontier, listing or Listing()
            self._found, self._shown = {}, None
            self.weight = _BYTES_A_POINT * len(frontier) + _BYTES_AN_ARC * arcs

    def _plan_call(self) -> Call:
        known = self._probes
        if self._base is not None:
            known += evidence(self._working())
        relatives = self._results.relatives(self._key)
        return Call(_plan, (self._settings, known, relatives), self._network)

    def _refine_call(self) -> Call:
        return Call(_refine, (self._working(), self._listing), self._network)

    def _planned(self, planned: _Round) -> None:
        frontier, sketch, todo, listing = planned
        with self._lock:
            self._rebase(frontier, listing)
            self._found[_SKETCH] = () if sketch is frontier else sketch.points
        self._unsolved, self._cut_short, self.compiled = len(todo), False, False
        # The user's limit counts from here on: however short it is, there is a first frontier.
        if self._settings.time_limit is not None:
            self.time_limit = min(
                self.time_limit, self.seconds + self._settings.time_limit * self._stretch
            )
        self.steps.extend([self._step(number, task) for number, task in enumerate(todo)])

    def _step(self, number: int, task: tasks.Task) -> Step:
        ends = math.inf

        def call() -> Call:
            nonlocal ends
            assert self._network is not None
            # A user's limit is shared out, for an even band. The server's is not: Continue then
            # goes on where the proofs end.
            rivals = 1 if self._settings.time_limit is None else len(self.steps) + 1
            seconds = parallel.time_share(self.time_limit - self.seconds, rivals, self._workers)
            ends = time.monotonic() + _NEARLY * seconds
            return parallel.task_call(self._network, task, seconds)

        def finish(points: tuple[Point, ...]) -> None:
            self._hear(number, points)
            self._solved(points, late=time.monotonic() >= ends)

        return Step(call, finish, partial(self._hear, number), portable=True)

    def _hear(self, number: int, points: tuple[Point, ...]) -> None:
        with self._lock:
            self._found[number], self._shown = points, None
            due = time.monotonic() > self._saved + CHECKPOINT_SECONDS
            if due and (frontier := self.value) is not None:
                self._results.put(self._key, Entry(frontier, finished=False))
                self._saved = time.monotonic()

    def _solved(self, points: tuple[Point, ...], *, late: bool) -> None:
        with self._lock:
            self._unsolved -= 1
            self._cut_short |= late and not all(tasks.settled(p, self._settings) for p in points)
            if not (self._unsolved or self._cut_short):
                # The sketch only stood in. Without it, ties fall as they do on the command line.
                self._found[_SKETCH], self._shown = (), None
                if self._listing.most:
                    self.steps.append(Step(self._refine_call, self._planned))
            # Time that quick tasks left over, or that went on compiling, goes to those that ran
            # out of their share.
            time_left = self.compiled or self.seconds < self.time_limit / 2
            if not self._unsolved and self._cut_short and time_left:
                self.steps.append(Step(self._plan_call, self._planned))


def _plan(
    network: Network,
    settings: Settings,
    known: tuple[Point, ...],
    relatives: list[tuple[str, bytes]],
) -> _Round:
    """The first round, which knows what this job and its `relatives` in the store have found."""
    entries = (store.decode(key, data, Frontier) for key, data in relatives)
    stored = (point for entry in entries if entry for point in evidence(entry.result))
    frontier = first_frontier(network, settings, Deadline(settings.time_limit))
    listing = Listing.of(network, frontier)
    frontier = listing.knowing(frontier, dict.fromkeys([*known, *stored]))
    if not (todo := tasks.split(network, frontier)):
        return _refine(network, frontier, listing)
    # Under a time limit, the first frontier is sketched already.
    sketch = (
        sketched(network, frontier, Deadline(_SKETCH_SECONDS))
        if settings.time_limit is None
        else frontier
    )
    return _Round(frontier, sketch, todo, listing)


def _refine(network: Network, frontier: Frontier, listing: Listing) -> _Round:
    """The next round of a search for steps. It has no tasks if the search has ended."""
    refined = listing.refined(frontier)
    todo = [] if refined is frontier else tasks.split(network, refined)
    return _Round(refined, refined, todo, listing)
