"""The queue with real workers, and jobs that run until the test opens their gate."""

import logging
import time
from contextlib import closing

import pytest

from benchmarks.load.server import wait_for
from frontier.jobs import job as job_module
from frontier.jobs import queue as queue_module
from frontier.jobs.call import CallJob, ReportingJob, key_of
from frontier.jobs.job import Job, Outcome, Step, Viewer
from frontier.jobs.queue import Busy, Queue
from frontier.model.grids import grid
from frontier.workers import process
from frontier.workers.calls import Call
from frontier.workers.pool import Pool
from tests.server import chores, compiling

ANN, BOB, EVE = (Viewer(user, "page") for user in ("ann", "bob", "eve"))


class Gated(Job):
    def __init__(self, gate, steps=1, time_limit=600):
        super().__init__(gate.name, time_limit)
        self.gate, self.workers, self.finished = gate, set(), []
        call = Call(chores.until, (gate,), reports=True)
        self.steps.extend([Step(lambda: call, self.finished.append, self.workers.add)] * steps)


@pytest.fixture
def queue(monkeypatch):
    monkeypatch.setattr(job_module, "LIGHT_SECONDS", 0.3)
    with closing(Queue(Pool(chores.ready), None, workers=2, limit=4)) as queue:
        yield queue


@pytest.fixture
def submit(queue, tmp_path):
    def submit(name, viewer, **options):
        return queue.watch(name, lambda _: Gated(tmp_path / name, **options), viewer)

    return submit


def call(queue, function, viewer=EVE):
    job = queue.watch(
        function.__name__, lambda _: CallJob(function.__name__, function, (), 60), viewer
    )
    assert job.ended.wait(60)
    return job


def test_identical_requests_share_a_job_which_one_user_cannot_cancel_for_another(queue, submit):
    job = submit("a", ANN)
    assert submit("a", BOB) is job
    queue.cancel("a", "ann")
    assert submit("a", ANN) is job
    assert (job.outcome, job.cancelled_by, job.user) == (None, {"ann"}, "bob")
    job.gate.touch()
    assert job.ended.wait(60)
    assert (job.outcome, len(job.finished)) == (Outcome.DONE, 1)


def test_a_cancelled_job_stays_stopped_until_it_is_resumed(queue, submit):
    job = submit("a", ANN)
    wait_for(lambda: job.workers)
    queue.cancel("a", "ann")
    wait_for(lambda: not queue.running(job))
    assert submit("a", Viewer("ann", "reloaded page")) is job
    assert job.outcome is Outcome.CANCELLED
    queue.resume("a", "ann")
    again = submit("a", ANN)
    assert again is not job
    assert wait_for(lambda: again.workers)


def test_a_changed_request_stops_the_earlier_job_unless_it_is_wanted(submit):
    first, shared = submit("a", ANN), submit("b", BOB)
    submit("b", ANN)
    submit("c", ANN)
    assert (first.outcome, shared.outcome) == (Outcome.CANCELLED, None)
    assert submit("a", ANN).outcome is None


def test_heavy_jobs_leave_room_for_a_quick_one(queue, submit):
    jobs = submit("a", ANN, steps=5), submit("b", BOB, steps=5)
    wait_for(lambda: all(job.heavy for job in jobs))
    assert call(queue, chores.chatter).value == "answer"
    assert [job.outcome for job in jobs] == [None, None]


def test_a_job_of_a_few_seconds_borrows_the_spare_worker_and_is_not_interrupted(submit, caplog):
    caplog.set_level(logging.INFO, "frontier.jobs")
    jobs = [submit(viewer.user, viewer) for viewer in (ANN, BOB, EVE)]
    wait_for(lambda: all(job.seconds > 1 for job in jobs))
    assert "interrupted" not in caplog.text


def test_a_user_who_holds_every_worker_must_share(queue, submit, monkeypatch):
    monkeypatch.setattr(job_module, "FIRST_TURN", 0.3)
    first = submit("a", ANN, steps=5)
    first.turn = 1e9
    wait_for(lambda: first.long and len(first.workers) == 2)
    second = submit("b", BOB, steps=5)
    wait_for(lambda: second.seconds > 1.5)
    assert queue.running(first)
    first.gate.touch()
    assert first.ended.wait(60)
    assert len(first.finished) == 5  # The interrupted step ran again.


def test_more_heavy_users_than_workers_take_turns(submit, monkeypatch):
    monkeypatch.setattr(job_module, "FIRST_TURN", 0.3)
    jobs = [submit(viewer.user, viewer) for viewer in (ANN, BOB, EVE)]
    wait_for(lambda: all(job.seconds > 1.5 for job in jobs))
    assert max(job.turn for job in jobs) > 0.3


def test_the_queue_is_bounded_and_drops_only_jobs_that_nobody_watches(submit, monkeypatch):
    jobs = [submit(f"job{n}", Viewer(f"user{n}", "page")) for n in range(4)]
    with pytest.raises(Busy, match="queue is full"):
        submit("more", ANN)
    monkeypatch.setattr(queue_module, "_ABANDONED", 0)
    assert submit("more", ANN).outcome is None
    assert [job.outcome for job in jobs] == [Outcome.CANCELLED, None, None, None]


def test_one_user_cannot_fill_the_queue(submit, monkeypatch):
    monkeypatch.setattr(queue_module, "JOBS_PER_USER", 2)
    for place in "ab":
        submit(place, Viewer("ann", place))
    with pytest.raises(Busy, match="already have 2"):
        submit("c", ANN)
    assert submit("c", BOB).outcome is None


def test_the_time_limit_stops_a_job_that_overruns(queue, submit):
    job = submit("a", ANN, time_limit=0.1)
    assert job.ended.wait(60)
    assert job.outcome is Outcome.OUT_OF_TIME
    assert wait_for(lambda: not queue.running(job))


def test_failures_harm_nobody_else_and_log_no_data(queue, submit, caplog):
    caplog.set_level(logging.INFO, "frontier.jobs")
    other = submit("a", ANN)
    died, invalid, crashed = (call(queue, f) for f in (chores.die, chores.refuse, chores.crash))
    assert (died.outcome, invalid.outcome) == (Outcome.FAILED, Outcome.INVALID)
    assert "died unexpectedly" in died.message
    assert "secret" in invalid.message
    assert "secret" in crashed.message
    other.gate.touch()
    assert other.ended.wait(60)
    assert other.outcome is Outcome.DONE
    assert "event=failed job=die" in caplog.text
    assert "secret" not in caplog.text


def test_ended_jobs_are_remembered_within_a_bound(queue, monkeypatch):
    monkeypatch.setattr(queue_module, "_ENDED_JOBS", 2)
    first = call(queue, chores.pid)
    assert call(queue, chores.pid) is first
    call(queue, chores.chatter)
    call(queue, chores.about)
    assert call(queue, chores.pid) is not first


def test_a_reporting_call_shows_its_last_value_until_it_ends(queue, tmp_path):
    gate = tmp_path / "gate"
    job = queue.watch("a", lambda _: ReportingJob("a", chores.halfway, (gate,), 60), ANN)
    wait_for(lambda: job.share == 0.6)
    assert (job.value, job.outcome) == ("first half", None)
    gate.touch()
    assert job.ended.wait(60)
    assert (job.value, job.outcome) == ("all", Outcome.DONE)


def test_a_call_is_keyed_by_content():
    network, twin = grid(4, 4), grid(4, 4)
    assert len(network.total_sd)  # A cached property must not count.
    name = "a" * 20
    assert key_of(max, (network, name, name)) == key_of(max, (twin, name, "".join(name)))
    moved = network.replace(coordinates=network.coordinates + 1)
    calls = [(max, (n,)) for n in (network, moved, grid(4, 4, seed=1))] + [(min, (network,))]
    assert len({key_of(*call) for call in calls}) == 4


def test_compiling_costs_a_job_no_time_no_memory_and_no_worker(tmp_path, monkeypatch):
    monkeypatch.setattr(process, "GRACE", 0.5)
    gate, pool = tmp_path / "gate", Pool(chores.ready, memory=300 << 20)
    with closing(Queue(pool, None, workers=1, limit=4)) as queue:
        job = CallJob("cold", compiling.compile_until, (gate, 300), 60)
        queue.watch("cold", lambda _: job, ANN)
        wait_for(lambda: queue.compiling(job))
        (worker,), seconds = pool._busy, job.seconds
        queue.cancel("cold", "ann")
        time.sleep(1)
        assert worker.alive
        gate.touch()
        wait_for(lambda: not queue.running(job))
        assert job.compiled and job.seconds < seconds + 1
        assert job.value is not None and worker.alive
