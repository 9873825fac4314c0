"""Sweeps through the service, with real workers and a real store."""

from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from benchmarks.load.server import wait_for
from frontier.engine.methods.exact import improve as exact
from frontier.engine.sweep import parallel
from frontier.engine.sweep.run import answer, run
from frontier.engine.sweep.tasks import SOLVER_VERSION, settled
from frontier.jobs import sweep
from frontier.jobs.config import Config
from frontier.jobs.job import Outcome, Viewer
from frontier.jobs.service import Service
from frontier.jobs.storage.store import Key, Store
from frontier.model.errors import InputError
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.results import Frontier
from frontier.model.settings import Settings

ANN = Viewer("ann", "page")
# Far more tasks than any test waits for.
LONG = Settings(method="bisection", omega=tuple(n / 100 for n in range(1, 100)))


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    folder = str(tmp_path_factory.mktemp("data"))
    service = Service(Config.read({"FRONTIER_DATA": folder, "FRONTIER_WORKERS": "1"}))
    with closing(service.queue):
        yield service


@pytest.fixture
def solved(monkeypatch):
    """The points that were sent to workers."""
    points, task_call = [], parallel.task_call

    def spy(network, task, seconds):
        points.extend(task.points)
        return task_call(network, task, seconds)

    monkeypatch.setattr(parallel, "task_call", spy)
    return points


def stored(service, network, settings):
    key = Key.of(network, settings, SOLVER_VERSION)
    return Store(service.config.data, 1 << 30).get(key, Frontier)


def finish(service, network, settings):
    job = service.sweep(network, settings, ANN)
    assert job.ended.wait(120)
    return job


def done(frontier):
    return {(p.omega, p.budget) for p in frontier or () if settled(p, frontier.settings)}


def test_a_job_gives_the_librarys_plans_and_outlives_a_restart(service, monkeypatch, solved):
    network, settings = grid(14, 14, seed=1), Settings(omega=(0.0,), confidence=(0.9, 0.975))
    job = finish(service, network, settings)
    assert job.outcome is Outcome.DONE
    assert job.value.proven
    assert job.value == run(network, settings)
    wait_for(lambda: stored(service, network, settings))
    monkeypatch.setattr(service.queue, "_ended", {})
    again = service.sweep(network, settings, ANN)
    assert again is not job
    assert (again.outcome, again.value) == (Outcome.DONE, job.value)


@pytest.mark.parametrize("seconds", [None, 600])
def test_a_job_sketches_once_and_ends_as_the_library_does(service, monkeypatch, seconds):
    network, settings = grid(6, 6, seed=seconds or 0), Settings(time_limit=seconds)
    assert finish(service, network, settings).value == run(network, settings)
    calls, sketch = [], exact.sketch
    monkeypatch.setattr(exact, "sketch", lambda *args: calls.append(args) or sketch(*args))
    sweep._plan(network, settings, (), [])
    assert len(calls) == 1


def test_widening_the_budgets_solves_only_what_is_new(service, solved):
    network, narrow = grid(14, 14, seed=2), Settings(budgets="0:10")
    finish(service, network, narrow)
    wait_for(lambda: stored(service, network, narrow))
    assert solved
    solved.clear()
    assert finish(service, network, Settings(budgets="0:20")).value.proven
    assert min(point.budget for point in solved) > 10


def test_cancel_keeps_what_was_found_and_continue_goes_on_from_there(service, solved):
    network = grid(20, 20, seed=3)
    job = service.sweep(network, LONG, ANN)
    wait_for(lambda: len(solved) > 5)
    service.queue.cancel(job.key, "ann")
    entry = wait_for(lambda: not service.queue.running(job) and stored(service, network, LONG))
    assert not entry.finished
    kept = done(job.value)
    assert {(point.omega, point.budget) for point in solved[:5]} <= kept
    solved.clear()
    service.queue.resume(job.key, "ann")
    assert done(service.sweep(network, LONG, ANN).value) >= kept
    wait_for(lambda: len(solved) > 5)
    service.queue.cancel(job.key, "ann")
    assert not kept & {(point.omega, point.budget) for point in solved}


def in_cents(network):
    return network.replace(cost=network.cost * 100 + np.arange(len(network.ids)) % 7 / 100)


@pytest.mark.parametrize("budgets", ["steps", "auto"])
def test_a_job_finds_the_librarys_steps_and_the_store_serves_other_budgets(
    service, solved, budgets
):
    network = in_cents(grid(6, 6, seed=len(budgets)))
    settings = Settings(omega=(0.0, 2.0), budgets=budgets)
    steps = finish(service, network, settings).value
    assert steps.stepped
    assert steps.proven
    assert steps == run(network, settings)
    assert wait_for(lambda: stored(service, network, settings)).result == steps
    solved.clear()
    assert finish(service, network, replace(settings, budgets="0:900:77")).value.proven
    assert not solved


def test_a_search_for_steps_goes_on_where_it_was_cancelled(service, solved, monkeypatch):
    network, settings = in_cents(grid(8, 8, seed=1)), Settings(budgets="steps")
    refine, rounds = sweep.SweepJob._refine_call, []

    def cancel_in_the_second_round(job):
        rounds.append(len(solved))
        if len(rounds) == 2:
            service.queue.cancel(job.key, "ann")
        return refine(job)

    monkeypatch.setattr(sweep.SweepJob, "_refine_call", cancel_in_the_second_round)
    job = finish(service, network, settings)
    assert (job.outcome, job.value.proven) == (Outcome.CANCELLED, False)
    wait_for(lambda: stored(service, network, settings))
    before = {point.budget for point in solved[: rounds[1]]}
    solved.clear()
    service.queue.resume(job.key, "ann")
    steps = finish(service, network, settings).value
    assert steps.proven
    assert steps.budgets == run(network, settings).budgets
    assert solved
    assert not before & {point.budget for point in solved}


def test_a_renamed_arc_never_gets_its_old_name_from_the_store(service):
    for name in ("Old bridge", "New bridge"):
        network = Network(tail="s", head="t", mean=1, names=[name])
        assert finish(service, network, Settings()).value.rows()[1]["interdicted_names"] == name
        wait_for(partial(stored, service, network, Settings()))


def test_a_running_job_leaves_checkpoints(service, monkeypatch):
    monkeypatch.setattr(sweep, "CHECKPOINT_SECONDS", 0.2)
    network = grid(20, 20, seed=4)
    job = service.sweep(network, LONG, ANN)
    entry = wait_for(lambda: stored(service, network, LONG))
    assert (job.outcome, entry.finished) == (None, False)
    service.queue.cancel(job.key, "ann")


@pytest.mark.parametrize("seconds", [0, 0.3])
def test_a_time_limit_leaves_valid_plans_and_bounds(service, seconds):
    network = grid(30, 30, seed=5)
    job = finish(service, network, replace(LONG, time_limit=seconds))
    assert job.outcome is Outcome.OUT_OF_TIME
    assert all(p.spent <= p.budget and p.lower_bound <= p.flow_at_risk for p in job.value)


def test_bad_input_is_reported_as_such(service):
    job = finish(service, grid(4, 4), Settings(force=("nowhere",)))
    assert job.outcome is Outcome.INVALID
    assert "nowhere" in job.message


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("FRONTIER_WORKERS", "0"),
        ("FRONTIER_TIME_LIMIT", "soon"),
        ("FRONTIER_MEMORY_MB", "4"),
        ("FRONTIER_CACHE_MB", "1.5"),
        ("FRONTIER_SIGN_IN", "true"),
        ("FRONTIER_SIGN_IN", "header:"),
        ("FRONTIER_OIDC_CLIENT_ID", "alone"),
    ],
)
def test_a_bad_setting_is_refused(name, value):
    with pytest.raises(InputError, match=name[:13]):
        Config.read({name: value})


def test_a_search_can_be_cancelled_and_continued_and_stays_out_of_the_store(service):
    network = grid(5, 9, seed=4).replace(success=0.8)
    settings = Settings(budgets="0:17", objective="simulated", samples=400)
    proven = finish(service, network, settings).value
    assert proven == run(network, settings) and proven.proven
    request = service.sampling(network, proven, settings)
    job = request(ANN)
    wait_for(lambda: job.value is not None)
    service.queue.cancel(job.key, ANN.user)
    assert job.outcome is Outcome.CANCELLED and 0 < job.share < 1
    assert None not in [point.simulated_quantile for point in job.value.best]

    service.queue.resume(job.key, ANN.user)
    job = request(ANN)
    assert job.ended.wait(120)
    assert (job.outcome, job.value.best) == (Outcome.DONE, answer(network, settings))
    assert [p.interdicted for p in job.value.best] != [p.interdicted for p in proven]
    assert [p.plan_key for p in job.value.proven] == [p.plan_key for p in proven]
    assert stored(service, network, settings) is None
    assert stored(service, network, settings.unsampled).result == proven


def test_continue_doubles_the_time_until_a_long_proof_fits(service, monkeypatch):
    network, settings = grid(20, 20, seed=6), Settings(budgets="7", time_limit=0.1)
    task_call, outcomes = parallel.task_call, []

    def all_or_nothing(network, task, seconds):
        return task_call(network, task, 60 if seconds > 0.3 else 0)

    monkeypatch.setattr(parallel, "task_call", all_or_nothing)
    monkeypatch.setattr(sweep, "_NEARLY", 0)
    while len(outcomes) < 8 and Outcome.DONE not in outcomes:
        job = finish(service, network, settings)
        outcomes.append(job.outcome)
        wait_for(lambda job=job: job._network is None)
        service.queue.resume(job.key, "ann")
    assert outcomes[:2] == [Outcome.OUT_OF_TIME] * 2
    assert job.value.proven


def test_a_task_whose_time_went_on_compiling_is_run_again(service, monkeypatch):
    task_call, calls = parallel.task_call, []

    def compiling_at_first(network, task, seconds):
        calls.append(task)
        if len(calls) > 1:
            return task_call(network, task, seconds)
        job = service.sweep(*question, ANN)
        job.compiled, job.seconds = True, 0.6 * job.time_limit
        return task_call(network, task, 0)

    question = grid(20, 20, seed=7), Settings(budgets="7")
    monkeypatch.setattr(parallel, "task_call", compiling_at_first)
    monkeypatch.setattr(sweep, "_NEARLY", 0)
    job = finish(service, *question)
    assert (job.outcome, job.value.proven, len(calls)) == (Outcome.DONE, True, 2)
