"""Sweeps on local processes, and on a real Dask scheduler with two workers on loopback."""

import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil
import pytest

from benchmarks.load.server import free_port, listening, wait_for
from frontier.engine.defence.run import defend
from frontier.engine.sweep import parallel, tasks
from frontier.engine.sweep.first_plans import first_frontier
from frontier.engine.sweep.merge import merge
from frontier.engine.sweep.run import run, sweep
from frontier.jobs import job as job_module
from frontier.jobs.config import Config
from frontier.jobs.job import Outcome, Viewer
from frontier.jobs.service import Service
from frontier.model.clock import Deadline
from frontier.model.errors import FrontierError, InputError
from frontier.model.grids import grid
from frontier.model.settings import Settings
from frontier.workers import cluster as cluster_module
from frontier.workers.calls import Call, Shared, Stopped, WorkerError
from frontier.workers.cluster import Cluster
from tests.server import chores
from tests.server.chores import gone

NETWORK = grid(12, 12, seed=3)
SETTINGS = Settings(confidence=(0.9, 0.95))
BISECTION = Settings(method="bisection", budgets="0:11")  # One task a point.


class Dask:
    def __init__(self, folder):
        self.folder, self.port, self.processes = folder, free_port(), []
        self.address = f"tcp://127.0.0.1:{self.port}"
        self.scheduler = self.start("scheduler", f"--port={self.port}")
        self.workers = []

    def start(self, *words):
        local = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
        with (self.folder / "dask.log").open("a") as log:
            command = [sys.executable, "-m", "dask", *words, *local]
            self.processes.append(subprocess.Popen(command, cwd=chores.ROOT, stderr=log))
        return self.processes[-1]

    def staff(self, count):
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        while len(self.workers) < count:
            self.workers.append(self.start("worker", self.address, "--nthreads=1", "--no-nanny"))
        wait_for(lambda: listening(self.port))
        with closing(Cluster(self.address, chores.ready)) as cluster:
            wait_for(lambda: cluster.connect() or cluster.size == max(count, 1))
        return self.address

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    with closing(Dask(tmp_path_factory.mktemp("dask"))) as dask:
        yield dask


@pytest.fixture
def cluster(dask):
    with closing(Cluster(dask.staff(2), chores.ready)) as cluster:
        yield cluster


def test_local_workers_give_the_same_frontier_and_stay_warm():
    assert run(NETWORK, BISECTION, workers=2) == run(NETWORK, BISECTION)
    children = set(psutil.Process().children())
    assert run(NETWORK, BISECTION, workers=2).solver == "bisection"
    assert set(psutil.Process().children()) <= children


def test_planar_sweeps_share_the_work_among_threads(monkeypatch):
    wide, threads, solve = grid(30, 60, seed=1), set(), tasks.solve
    alone = run(wide, SETTINGS)
    meeting = threading.Barrier(2, timeout=30)

    def watched(*arguments):
        if threading.get_ident() not in threads:
            threads.add(threading.get_ident())
            meeting.wait()
        return solve(*arguments)

    monkeypatch.setattr(tasks, "solve", watched)
    assert run(wide, SETTINGS, workers=2) == alone
    assert len(threads) == 2


def test_no_time_means_no_tasks():
    todo = tasks.split(NETWORK, first_frontier(NETWORK, BISECTION, Deadline()))
    assert list(parallel.solve_all(NETWORK, todo, workers=2, scheduler=None, seconds=0)) == []


def test_tasks_share_the_time():
    assert [parallel.time_share(12, count, 2) for count in (1, 2, 8)] == [12, 12, 3]
    assert parallel.time_share(-1, 3, 2) == 0


def test_the_cluster_gives_the_local_frontier(dask):
    assert run(NETWORK, SETTINGS, scheduler=dask.staff(2)) == run(NETWORK, SETTINGS)


def test_the_cluster_and_local_processes_find_the_same_defences(dask):
    question = {"budgets": [3, 5], "defence_budgets": "0:3"}
    alone = defend(NETWORK, **question)
    assert alone.proven and alone.points[-1].protected
    assert defend(NETWORK, **question, scheduler=dask.staff(2)) == alone
    assert defend(NETWORK, **question, workers=2) == alone


def test_the_cluster_and_local_processes_search_alike(dask):
    network = grid(5, 9, seed=3).replace(success=0.8)
    question = {"budgets": "0:17", "objective": "simulated", "samples": 400}  # Two searches.
    alone = sweep(network, **question)
    assert [p.interdicted for p in alone] != [p.interdicted for p in sweep(network, budgets="0:17")]
    assert sweep(network, **question, scheduler=dask.staff(2)) == alone
    assert sweep(network, **question, workers=2) == alone


def test_the_cluster_and_local_processes_find_the_same_steps(dask):
    small = grid(3, 4, seed=3)
    # With a factor, the tasks go to processes and not to threads.
    network = small.replace(cost=small.cost * 100 + small.sd / 100, loadings=small.sd[:, None] / 4)
    settings = Settings(omega=(1.0,), budgets="steps")
    alone = run(network, settings)
    assert len(alone) > 4
    assert run(network, settings, scheduler=dask.staff(2)) == alone
    assert run(network, settings, workers=2) == alone


def test_the_cluster_gives_the_local_frontier_when_a_worker_is_killed_midway(dask):
    first = first_frontier(NETWORK, BISECTION, Deadline())
    todo = tasks.split(NETWORK, first)
    # The surplus of tasks keeps both workers busy when the first answer comes.
    batches = parallel.solve_all(
        NETWORK, todo * 8, workers=1, scheduler=dask.staff(2), seconds=None
    )
    found = [next(batches)]
    dask.workers[0].kill()
    dask.workers[0].wait()
    found += batches
    assert len(found) == 8 * len(todo)
    assert merge(first, sum(found, ())) == run(NETWORK, BISECTION)


def test_a_call_whose_worker_is_killed_runs_again_with_its_shared_value(dask, cluster, tmp_path):
    heard, gate = [], tmp_path / "gate"
    call = Call(chores.until, (), Shared.of("gate", gate), reports=True)
    with ThreadPoolExecutor() as threads:
        result = threads.submit(cluster.run, call, heard.append, threading.Event())
        try:
            first = wait_for(lambda: heard)[0]
            (host,) = (w for w in dask.workers if w.pid == psutil.Process(first).ppid())
            host.kill()
            host.wait()
            wait_for(lambda: heard[-1] != first)
        finally:
            gate.touch()
        assert result.result() == heard[-1]
    assert wait_for(lambda: gone(first))


def test_stopping_a_call_ends_the_work_on_the_cluster(cluster):
    heard, stop = [], threading.Event()
    with pytest.raises(Stopped):
        cluster.run(Call(chores.deaf, reports=True), lambda v: (heard.append(v), stop.set()), stop)
    assert wait_for(lambda: gone(heard[0]), 30)


def test_bad_input_comes_back_as_such_and_stays_out_of_the_logs(dask, cluster):
    with pytest.raises(InputError, match="secret"):
        cluster.run(Call(chores.refuse), print, threading.Event())
    assert "secret" not in (dask.folder / "dask.log").read_text()


def test_the_dashboard_sends_heavy_sweeps_to_the_cluster(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(job_module, "LIGHT_SECONDS", 0)
    sent, remote = [], Cluster.run
    monkeypatch.setattr(Cluster, "run", lambda *args: sent.append(1) or remote(*args))
    variables = {"DATA": str(tmp_path), "WORKERS": "1", "SCHEDULER": dask.staff(2)}
    service = Service(Config.read({f"FRONTIER_{k}": v for k, v in variables.items()}))
    with closing(service.queue):
        job = service.sweep(NETWORK, BISECTION, Viewer("ann", "page"))
        assert job.ended.wait(120)
    assert (job.outcome, job.value) == (Outcome.DONE, run(NETWORK, BISECTION))
    assert len(sent) >= 10


def test_a_scheduler_that_is_unreachable_is_explained(monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.3)
    # A socket that is bound but does not listen refuses every connection.
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(FrontierError, match=f"No Dask scheduler answers at {address}"):
            run(NETWORK, SETTINGS, scheduler=address)
    with pytest.raises(InputError, match="tcp://HOST:PORT"):
        run(NETWORK, SETTINGS, scheduler="nonsense://127.0.0.1:1")


def test_a_scheduler_without_workers_or_one_that_dies_is_explained(tmp_path, monkeypatch):
    with closing(Dask(tmp_path)) as dask, closing(Cluster(dask.staff(0), chores.ready)) as cluster:
        with monkeypatch.context() as patch, pytest.raises(WorkerError, match="no workers"):
            patch.setattr(cluster_module, "WORKER_SECONDS", 0.2)
            cluster.run(Call(chores.pid), print, threading.Event())
        threading.Timer(0.3, dask.scheduler.kill).start()
        with pytest.raises(WorkerError, match=r"was lost|No Dask scheduler"):
            cluster.run(Call(chores.pid), print, threading.Event())
