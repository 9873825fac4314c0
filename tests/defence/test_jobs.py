"""Defences through the service, with real workers and a real store."""

from contextlib import closing
from dataclasses import replace

import pytest

from benchmarks.load.server import wait_for
from frontier.engine.defence import tasks
from frontier.engine.defence.run import run
from frontier.jobs.config import Config
from frontier.jobs.defence import DefenceJob, Played, key_of
from frontier.jobs.job import Outcome, Viewer
from frontier.jobs.service import Service
from frontier.model.defence import DefenceSettings
from frontier.model.grids import grid

ANN = Viewer("ann", "page")
NETWORK = grid(20, 20, seed=1)
# Far more than any test waits for.
LONG = DefenceSettings(budgets="10", defence_budgets="0:40:4")


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    folder = str(tmp_path_factory.mktemp("data"))
    service = Service(Config.read({"FRONTIER_DATA": folder, "FRONTIER_WORKERS": "1"}))
    with closing(service.queue):
        yield service


@pytest.fixture
def sent(monkeypatch):
    """The records from which workers set out."""
    records, call = [], tasks.call

    def spy(network, task, seconds):
        records.append(task.record)
        return call(network, task, seconds)

    monkeypatch.setattr(tasks, "call", spy)
    return records


def finish(service, network, settings):
    job = service.defence(network, settings, ANN)
    assert job.ended.wait(180)
    wait_for(lambda: service.results.get(key_of(network, settings), Played))
    return job


def test_a_job_is_stored_and_informs_the_next_question(service, sent):
    network, settings = grid(8, 8, seed=2), DefenceSettings(budgets="3,4", defence_budgets="0:3")
    job = finish(service, network, settings)
    assert job.outcome is Outcome.DONE and job.value == run(network, settings)
    options = {"results": service.results, "config": service.config, "before": None}
    again = DefenceJob(key_of(network, settings), network, settings, **options)
    assert (again.outcome, again.value) == (Outcome.DONE, job.value)

    wanted = job.value.at(2, budget=4)
    asked = DefenceSettings(budgets="4", target=wanted.flow_at_risk)
    (least,) = finish(service, network, asked).value
    assert (least.defence_spent, least.status) == (wanted.defence_spent, "optimal")
    assert wanted in sent[-1].clues and sent[-1].attacks


def test_cancel_keeps_what_was_found_and_continue_goes_on_from_it(service, sent):
    job = service.defence(NETWORK, LONG, ANN)
    wait_for(lambda: job.value is not None and job.value.points[-1].protected)
    service.queue.cancel(job.key, ANN.user)
    wait_for(lambda: not service.queue.running(job))
    assert service.defence(NETWORK, LONG, ANN).outcome is Outcome.CANCELLED
    kept = job.value

    service.queue.resume(job.key, ANN.user)
    later = service.defence(NETWORK, LONG, ANN)
    wait_for(lambda: len(sent) > 1 and later.value != kept)
    service.queue.cancel(job.key, ANN.user)
    assert sent[-1].points == kept.points and sent[-1].attacks
    for old, new in zip(kept, later.value, strict=True):
        assert old.lower_bound <= new.flow_at_risk <= new.upper_bound <= old.upper_bound


def test_a_time_limit_ends_the_job_with_every_point(service):
    job = finish(service, NETWORK, replace(LONG, time_limit=0.3))
    assert job.outcome is Outcome.OUT_OF_TIME and len(job.value) == 11 and not job.value.proven


def test_a_target_out_of_reach_is_the_askers_fault(service):
    job = service.defence(NETWORK, DefenceSettings(budgets="10", target=1e6), ANN)
    assert job.ended.wait(120) and job.outcome is Outcome.INVALID
    assert "Use a lower target" in job.message
