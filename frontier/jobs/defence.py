"""A defence frontier as a job: first replies, then one step for each game."""

import math
import threading
import time
from dataclasses import dataclass
from functools import partial

from frontier.engine.defence import tasks
from frontier.engine.defence.first_defences import start
from frontier.engine.defence.tasks import Record
from frontier.engine.defence.warm import warm
from frontier.engine.sweep import parallel
from frontier.jobs.config import Config
from frontier.jobs.job import Job, Outcome, Step
from frontier.jobs.storage import store
from frontier.jobs.storage.store import Entry, Key, Store
from frontier.jobs.sweep import CHECKPOINT_SECONDS
from frontier.model.defence import DefenceFrontier, DefenceSettings
from frontier.model.network import Network
from frontier.workers.calls import Call, Shared

# These only say which points are wanted. A defence, an attack or a bound holds whatever they are.
_WHICH_POINTS = ("confidence", "omega", "budgets", "defence_budgets", "target", "gap", "time_limit")
_BYTES_A_POINT, _BYTES_A_LANE = 4000, 40


@dataclass(frozen=True, slots=True)
class Played:
    """What is stored: the `first` frontier, and the records that have improved on it since."""

    first: DefenceFrontier
    records: tuple[Record, ...]


def key_of(network: Network, settings: DefenceSettings) -> Key:
    """What the job and its stored result go by."""
    return Key.of(network, settings, tasks.VERSION, alike=_WHICH_POINTS)


class DefenceJob(Job):
    """One defence frontier. The job is done at birth if the store has all of it."""

    kind = "defence"

    def __init__(
        self,
        key: Key,
        network: Network,
        settings: DefenceSettings,
        *,
        results: Store,
        config: Config,
        before: Job | None,
    ) -> None:
        super().__init__(key.exact, config.time_limit)
        self._key, self._settings, self._results = key, settings, results
        self._workers = config.workers
        self._lock = threading.RLock()
        self._first: DefenceFrontier | None = None
        self._records: dict[tuple[float, float], Record] = {}
        self._network: Shared | None = None
        self._cut_short, self._saved = False, time.monotonic()
        entry = results.get(key, Played)
        earlier = before.played if isinstance(before, DefenceJob) else None
        if entry and (entry.finished or earlier is None):
            earlier = entry.result
        if earlier:
            self._keep(earlier)
        if entry and entry.finished:
            self.outcome = Outcome.DONE
            return
        self._network = parallel.share(network)
        self.steps.append(Step(self._plan_call, self._planned))

    @property
    def played(self) -> Played | None:
        """All that is known so far."""
        with self._lock:
            first, records = self._first, tuple(self._records.values())
        return None if first is None else Played(first, records)

    @property
    def value(self) -> DefenceFrontier | None:
        """The frontier so far."""
        played = self.played
        return None if played is None else tasks.joined(played.first, played.records)

    def conclusion(self) -> Outcome:
        """Out of time if the clock, and not the solver, left points unsettled."""
        return Outcome.OUT_OF_TIME if self._cut_short else Outcome.DONE

    def close(self) -> None:
        """Store what was found."""
        self._network = None
        if played := self.played:
            self._results.put(self._key, Entry(played, self.outcome is Outcome.DONE))

    def _keep(self, played: Played) -> None:
        with self._lock:
            self._first, self._records = played.first, {r.game: r for r in played.records}
            self._weigh()

    def _weigh(self) -> None:
        attacks = (attack for record in self._records.values() for attack in record.attacks)
        lanes = sum(len(hit) + len(kept) for hit, kept in attacks)
        self.weight = _BYTES_A_POINT * len(self._first or ()) + _BYTES_A_LANE * lanes

    def _plan_call(self) -> Call:
        relatives = self._results.relatives(self._key)
        return Call(_plan, (self._settings, self.played, relatives), self._network)

    def _planned(self, played: Played) -> None:
        self._keep(played)
        # The user's limit counts from here on: however short it is, there is a first frontier.
        if self._settings.time_limit is not None:
            self.time_limit = min(self.time_limit, self.seconds + self._settings.time_limit)
        waiting = tasks.split(played.records, self._settings)
        self.steps.extend([self._step(task.record.game) for task in waiting])

    def _step(self, game: tuple[float, float]) -> Step:
        ends = math.inf

        def call() -> Call:
            nonlocal ends
            assert self._network is not None
            left, rivals = self.time_limit - self.seconds, len(self.steps) + 1
            seconds = parallel.time_share(left, rivals, self._workers)
            ends = time.monotonic() + seconds
            # A step that was interrupted goes on from its last report.
            task = tasks.Task(self._records[game], self._settings)
            return tasks.call(self._network, task, seconds)

        def finish(record: Record) -> None:
            self._hear(record)
            if time.monotonic() >= ends and tasks.split([record], self._settings):
                self._cut_short = True

        return Step(call, finish, self._hear, portable=True)

    def _hear(self, record: Record) -> None:
        with self._lock:
            self._records[record.game] = record
            self._weigh()
            if time.monotonic() > self._saved + CHECKPOINT_SECONDS:
                self._results.put(self._key, Entry(self.played, finished=False))
                self._saved = time.monotonic()


def _plan(
    network: Network,
    settings: DefenceSettings,
    known: Played | None,
    relatives: list[tuple[str, bytes]],
) -> Played:
    """The records that the games set out from, with what earlier questions have found."""
    warm()  # So that the games load the compiled search, and their time goes on solving.
    first, records = (known.first, list(known.records)) if known else start(network, settings)
    entries = (store.decode(key, data, Played) for key, data in relatives)
    others = [record for entry in entries if entry for record in entry.result.records]
    return Played(first, tuple(map(partial(tasks.informed, others=others), records)))
