"""The bounded queue that all users' jobs share."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from frontier.jobs import events, fairness
from frontier.jobs.fairness import Turn
from frontier.jobs.job import Job, Outcome, Viewer
from frontier.model.errors import FrontierError, InputError
from frontier.workers.calls import Runner, Stopped, WorkerError
from frontier.workers.cluster import Cluster
from frontier.workers.pool import Pool

JOBS_PER_USER = 8
# A viewer that has not looked for this many seconds has closed or reloaded its page.
_ABSENT = 5.0
# Losing one's place in a full queue takes longer: a tab in the background looks once a minute.
_ABANDONED = 90.0
# Ended jobs stay in memory, within these limits, so that a view needs no disk.
_ENDED_JOBS, _ENDED_BYTES = 100, 256 << 20
# Steps are told the time limit; one that overruns it by this many seconds is stopped.
_OVERRUN = 1.0
_TICK = 0.1


class Busy(FrontierError):
    """The queue has no room for another job just now."""


class Queue:
    """Runs up to `limit` jobs on `workers` processes of `pool`, and one spare for quick jobs.

    With a `cluster`, the portable steps of heavy jobs run there instead.
    """

    def __init__(self, pool: Pool, cluster: Cluster | None, *, workers: int, limit: int) -> None:
        self._pool, self._cluster, self._workers, self._limit = pool, cluster, workers, limit
        self._active: dict[str, Job] = {}
        self._ended: dict[str, Job] = {}
        self._turns: dict[Turn, Runner] = {}
        self._served: dict[str, float] = {}
        self._changed = threading.Condition()
        self._closed = False
        self._clock = time.monotonic()
        self.warm = False
        # One process goes first: without a cache of compiled code, all would compile the same.
        pool.grow(1)
        threading.Thread(target=self._loop, daemon=True, name="job-queue").start()

    def watch(self, key: str, make: Callable[[Job | None], Job], viewer: Viewer) -> Job:
        """The job named `key`. If there is none to show, `make` builds it from the one before.

        The viewer's earlier job stops, unless someone else wants it. Raises `Busy`.
        """
        with self._changed:
            self._withdraw(viewer, key)
            job = self._find(key)
            stale = job and job.outcome is Outcome.CANCELLED and viewer.user not in job.cancelled_by
            if job and not stale:
                return self._attach(job, viewer)
        return self._add(make(job), job, viewer)

    def cancel(self, key: str, user: str) -> None:
        """Stop the job for `user`. It runs on only if another user is waiting for it."""
        with self._changed:
            if job := self._active.get(key):
                job.cancelled_by.add(user)
                self._leave(job, [viewer for viewer in job.viewers if viewer.user == user])

    def resume(self, key: str, user: str) -> None:
        """Let the next `watch` go on with a job that was cancelled, ran out of time or failed."""
        with self._changed:
            if job := self._find(key):
                job.cancelled_by.discard(user)
                if job.outcome in (Outcome.OUT_OF_TIME, Outcome.FAILED):
                    job.outcome = Outcome.CANCELLED

    def running(self, job: Job) -> bool:
        """Whether the job holds a worker."""
        with self._changed:
            return any(turn.job is job for turn in self._turns)

    def compiling(self, job: Job) -> bool:
        """Whether the job waits for code to be compiled, which does not count as its time."""
        with self._changed:
            return any(turn.job is job and turn.compiling.is_set() for turn in self._turns)

    def close(self) -> None:
        """Stop every job and every worker."""
        with self._changed:
            self._closed = True
            for job in list(self._active.values()):
                self._end(job, Outcome.CANCELLED)
        self._pool.close()
        if self._cluster:
            self._cluster.close()

    def _find(self, key: str) -> Job | None:
        if key in self._ended:
            self._ended[key] = self._ended.pop(key)
        return self._active.get(key) or self._ended.get(key)

    def _attach(self, job: Job, viewer: Viewer) -> Job:
        if job.outcome is None and viewer.user not in job.cancelled_by:
            job.viewers[viewer] = time.monotonic()
        return job

    def _add(self, job: Job, before: Job | None, viewer: Viewer) -> Job:
        with self._changed:
            if (other := self._find(job.key)) and other is not before:
                return self._attach(other, viewer)  # An identical request was quicker.
            if job.outcome is not None:
                self._keep(job)
                return job
            self._make_room(viewer.user)
            job.user = viewer.user
            job.cancelled_by = set(before.cancelled_by) if before else set()
            self._ended.pop(job.key, None)
            self._active[job.key] = self._attach(job, viewer)
            _record("queued", job, jobs=len(self._active))
            self._changed.notify()
            return job

    def _make_room(self, user: str) -> None:
        own = [job for job in self._active.values() if job.user == user]
        if len(own) >= JOBS_PER_USER:
            rivals, why = own, f"You already have {len(own)} jobs running"
        elif len(self._active) >= self._limit:
            rivals, why = list(self._active.values()), "The server's queue is full"
        else:
            return
        oldest = min(rivals, key=lambda job: max(job.viewers.values()))
        if time.monotonic() - max(oldest.viewers.values()) < _ABANDONED:
            raise Busy(f"{why}. This one starts as soon as there is room.")
        self._end(oldest, Outcome.CANCELLED)  # It goes on from here when it is next looked at.

    def _withdraw(self, viewer: Viewer, wanted: str) -> None:
        long_ago = time.monotonic() - _ABSENT
        for job in [j for j in self._active.values() if j.key != wanted and viewer in j.viewers]:
            gone = [v for v, t in job.viewers.items() if v.user == viewer.user and t < long_ago]
            self._leave(job, [viewer, *gone])

    def _leave(self, job: Job, viewers: list[Viewer]) -> None:
        for viewer in viewers:
            job.viewers.pop(viewer, None)
        if job.viewers:
            job.user = next(iter(job.viewers)).user
        else:
            self._end(job, Outcome.CANCELLED)

    def _end(self, job: Job, outcome: Outcome, message: str = "", **facts: str) -> None:
        if job.outcome is not None:
            return
        job.outcome, job.message = outcome, message
        job.viewers.clear()
        del self._active[job.key]
        self._keep(job)
        _record(outcome, job, seconds=round(job.seconds, 2), **facts)
        turns = [turn for turn in self._turns if turn.job is job]
        for turn in turns:
            turn.stop.set()
        if not turns:
            self._retire(job)

    def _retire(self, job: Job) -> None:
        job.steps.clear()
        threading.Thread(target=job.close, name="job-close").start()

    def _keep(self, job: Job) -> None:
        job.ended.set()
        self._ended[job.key] = job
        while len(self._ended) > 1 and (
            len(self._ended) > _ENDED_JOBS
            or sum(ended.weight for ended in self._ended.values()) > _ENDED_BYTES
        ):
            del self._ended[next(iter(self._ended))]

    def _loop(self) -> None:
        with self._changed:
            while not self._closed:
                self._keep_time()
                if not self.warm and self._pool.started:
                    self.warm = True
                    events.record("workers-ready", workers=self._workers + 1)
                if self.warm:
                    with suppress(OSError):  # Go on with fewer, and try again at the next event.
                        self._pool.grow(self._workers + 1)
                self._share(self._pool, self._pool.started, self._workers)
                if self._cluster:
                    self._share(self._cluster, self._cluster.size, self._cluster.size)
                self._changed.wait(_TICK if self._active or not self.warm else None)

    def _keep_time(self) -> None:
        now = time.monotonic()
        for job in {turn.job for turn in self._turns}:
            if self.compiling(job):
                job.compiled = True
            else:
                job.seconds += now - self._clock
            if job.seconds > job.time_limit + _OVERRUN:
                self._end(job, Outcome.OUT_OF_TIME)
        self._clock = now

    def _share(self, runner: Runner, ready: int, width: int) -> None:
        while True:
            turns = [turn for turn, where in self._turns.items() if where is runner]
            waiting = [j for j in self._active.values() if j.steps and self._runner(j) is runner]
            job = fairness.next_job(waiting, turns, self._served, width)
            if job is None or len(turns) >= ready:
                break
            self._begin(job, runner)
        now = time.monotonic()
        if turn := fairness.turn_to_end(waiting, turns, runner.size, width, now):
            if now - turn.began > turn.job.turn:
                turn.job.turn *= 2  # So that a step of any length ends in some turn.
            _record("interrupted", turn.job)
            turn.stop.set()

    def _runner(self, job: Job) -> Runner:
        remote = job.heavy and job.steps[0].portable
        return self._cluster if self._cluster and remote else self._pool

    def _begin(self, job: Job, runner: Runner) -> None:
        if not job.served:
            _record("started", job, waited=round(time.monotonic() - job.created, 2))
        turn = Turn(job, job.steps.popleft())
        self._turns[turn] = runner
        users = {active.user for active in self._active.values()}
        self._served = {u: t for u, t in self._served.items() if u in users}
        self._served[job.user] = job.served = turn.began
        threading.Thread(target=self._take, args=(turn, runner), daemon=True).start()

    def _take(self, turn: Turn, runner: Runner) -> None:
        job, step = turn.job, turn.step
        failure: BaseException | None = None
        try:
            # Pages and quick jobs get the processor before heavy jobs do.
            call = replace(step.call(), urgent_seconds=job.light_seconds, compiling=turn.compiling)
            step.finish(runner.run(call, step.report, turn.stop))
        except (Exception, Stopped) as error:
            failure = error
        with self._changed:
            self._keep_time()
            del self._turns[turn]
            self._served[job.user] = job.served = time.monotonic()
            if job.outcome is not None:
                if not self.running(job):
                    self._retire(job)
            elif isinstance(failure, Stopped):
                job.steps.append(step)
            elif failure is not None:
                self._fail(job, failure)
            elif not job.steps and not self.running(job):
                self._end(job, job.conclusion())
            self._changed.notify()

    def _fail(self, job: Job, error: BaseException) -> None:
        name = type(error).__name__
        known = isinstance(error, FrontierError)
        job.error = error if isinstance(error, InputError) else None
        self._end(
            job,
            Outcome.INVALID if job.error else Outcome.FAILED,
            str(error) if known else f"The job failed unexpectedly ({name}: {error}).",
            reason=error.event if isinstance(error, WorkerError) else name,
        )


def _record(event: str, job: Job, **facts: str | float) -> None:
    events.record(event, job=job.key[:12], kind=job.kind, user=job.user[:8], **facts)
