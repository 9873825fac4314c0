"""The one set of workers and stores that all of a server's sessions use."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from frontier.engine.sweep.tasks import SOLVER_VERSION
from frontier.engine.sweep.warm import warm_grids
from frontier.jobs import defence, events
from frontier.jobs.call import CallJob, ReportingJob, key_of
from frontier.jobs.config import Config
from frontier.jobs.defence import DefenceJob
from frontier.jobs.job import Job, Viewer
from frontier.jobs.queue import Queue
from frontier.jobs.sampling import SamplingJob
from frontier.jobs.storage.drafts import Drafts
from frontier.jobs.storage.saved import Saved
from frontier.jobs.storage.store import Key, Store
from frontier.jobs.sweep import SweepJob
from frontier.model.defence import DefenceSettings
from frontier.model.network import Network
from frontier.model.results import Frontier
from frontier.model.settings import Settings
from frontier.workers.cluster import Cluster
from frontier.workers.pool import Pool

# Gives a viewer its job. Large arguments are hashed once, however often the viewer asks.
Request = Callable[[Viewer], Job]

_starting = threading.Lock()
_running: list["Service"] = []


class Service:
    """Starts its workers at once."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.saved = Saved(config.data)
        self.drafts = Drafts(config.data)
        self.results = Store(config.data, config.cache_size)
        address = config.scheduler
        self.queue = Queue(
            Pool(warm_grids, memory=config.memory),
            Cluster(address, warm_grids, memory=config.memory) if address else None,
            workers=config.workers,
            limit=config.queue_limit,
        )

    def sweep(self, network: Network, settings: Settings, viewer: Viewer) -> Job:
        """The job whose value is this frontier. Asking again shows that the viewer still waits."""
        settings = settings.unsampled
        key = Key.of(network, settings, SOLVER_VERSION)

        def make(before: Job | None) -> Job:
            return SweepJob(
                key, network, settings, results=self.results, config=self.config, before=before
            )

        return self.queue.watch(key.exact, make, viewer)

    def defence(self, network: Network, settings: DefenceSettings, viewer: Viewer) -> Job:
        """As `sweep`, for a defence frontier."""
        key, results, config = defence.key_of(network, settings), self.results, self.config

        def make(before: Job | None) -> Job:
            return DefenceJob(key, network, settings, results=results, config=config, before=before)

        return self.queue.watch(key.exact, make, viewer)

    def sampling(self, network: Network, proven: Frontier, settings: Settings) -> Request:
        """The request for the job that simulates `proven` and, if `settings` say so, searches."""
        key = key_of(SamplingJob, (network.fingerprint, proven, settings))

        def make(before: Job | None) -> Job:
            return SamplingJob(key, network, proven, settings, config=self.config, before=before)

        return partial(self.queue.watch, key, make)

    def call(self, function: Callable[..., Any], args: tuple[Any, ...]) -> Request:
        """The request for the job whose value is ``function(*args)``."""
        key, limit = key_of(function, args), self.config.time_limit
        return partial(self.queue.watch, key, lambda _: CallJob(key, function, args, limit))

    def reporting(self, function: Callable[..., Any], args: tuple[Any, ...]) -> Request:
        """The request for the job of a function that reports as it goes; see `ReportingJob`."""
        key, limit = key_of(function, args), self.config.time_limit
        return partial(self.queue.watch, key, lambda _: ReportingJob(key, function, args, limit))


def shared() -> Service:
    """This process's service, started from the environment at first use."""
    with _starting:
        if not _running:
            events.to_standard_error()
            _running.append(Service(Config.read()))
        return _running[0]
