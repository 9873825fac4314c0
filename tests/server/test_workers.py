import subprocess
import sys
import threading
from contextlib import closing

import psutil
import pytest

from benchmarks.load.server import wait_for
from frontier.model.errors import InputError
from frontier.workers import wire
from frontier.workers.calls import Call, Shared, Stopped, WorkerError
from frontier.workers.pool import Pool
from tests.server import chores


@pytest.fixture(scope="module")
def pool():
    with closing(Pool(chores.ready, memory=300 << 20)) as pool:
        pool.grow(1)
        yield pool


def run(pool, function, *args, shared=None):
    return pool.run(Call(function, args, shared), print, threading.Event())


def stop_at_first_report(pool, function, *args):
    stop, heard = threading.Event(), []
    with pytest.raises(Stopped):
        pool.run(Call(function, args, reports=True), lambda v: (heard.append(v), stop.set()), stop)
    return heard[0]


def test_a_worker_stays_warm_and_runs_no_script_of_the_caller(pool):
    assert run(pool, chores.pid) == run(pool, chores.pid)
    assert run(pool, chores.about) == ("frontier.workers.child", "1")


def test_stray_output_does_not_corrupt_the_answer(pool):
    assert run(pool, chores.chatter) == "answer"


def test_a_shared_value_is_sent_once(pool):
    first = run(pool, chores.identity_of, shared=Shared.of("once", [1, 2]))
    assert run(pool, chores.identity_of, shared=Shared("once", b"never read")) == first


def test_shared_values_that_were_dropped_are_sent_again(pool):
    for number in [*range(wire.SHARED_KEPT + 2), 0, 3, 1, 2, 0]:
        assert run(pool, chores.identity_of, shared=Shared.of(str(number), number))[1] == number


def test_errors_keep_their_worker_and_keep_data_out_of_the_event(pool):
    before = run(pool, chores.pid)
    with pytest.raises(InputError, match="'secret' is wrong"):
        run(pool, chores.refuse)
    with pytest.raises(WorkerError, match="KeyError") as caught:
        run(pool, chores.crash)
    assert "chores.py" in caught.value.event
    assert "secret" not in caught.value.event
    assert run(pool, chores.pid) == before


def test_a_call_that_reports_stops_without_losing_its_worker(pool, tmp_path):
    assert stop_at_first_report(pool, chores.until, tmp_path / "never") == run(pool, chores.pid)


def test_a_call_that_does_not_listen_is_killed(pool):
    victim = stop_at_first_report(pool, chores.deaf)
    assert chores.gone(victim)
    assert run(pool, chores.pid) != victim


def test_a_death_is_explained_and_the_worker_replaced(pool):
    with pytest.raises(WorkerError, match=r"died unexpectedly \(exit status 3\)"):
        run(pool, chores.die)
    assert run(pool, chores.chatter) == "answer"


def test_a_worker_that_died_while_idle_fails_no_call(pool):
    victim = psutil.Process(run(pool, chores.pid))
    victim.kill()
    wait_for(lambda: not victim.is_running())
    assert run(pool, chores.pid) != victim.pid


def test_the_memory_limit_ends_the_call(pool):
    with pytest.raises(WorkerError, match="limit of 300 MB"):
        run(pool, chores.hoard, 400)
    assert run(pool, chores.chatter) == "answer"


def test_the_memory_limit_watches_the_worker_behind_a_launcher(tmp_path, monkeypatch):
    # A stand-in for a Windows environment, whose python.exe starts the real one as its child.
    (launcher := tmp_path / "python").write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(launcher))
    with closing(Pool(chores.ready, memory=100 << 20)) as pool:
        pool.grow(1)
        worker = run(pool, chores.pid)
        with pytest.raises(WorkerError, match="limit of 100 MB"):
            run(pool, chores.hoard, 150)
        wait_for(lambda: chores.gone(worker), 10)


def test_a_worker_that_cannot_start_says_why_every_time():
    with closing(Pool(chores.broken)) as pool:
        pool.grow(1)
        for _ in range(2):
            with pytest.raises(WorkerError, match="no solver here"):
                run(pool, chores.pid)


def test_workers_end_when_their_parent_is_killed():
    script = """
import threading
from frontier.workers.calls import Call
from frontier.workers.pool import Pool
from tests.server import chores
pool = Pool(chores.ready)
pool.grow(1)
pool.run(Call(chores.deaf, reports=True), lambda pid: print(pid, flush=True), threading.Event())
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=chores.ROOT, stdout=subprocess.PIPE
    ) as parent:
        worker = int(parent.stdout.readline())
        parent.kill()
    assert wait_for(lambda: chores.gone(worker), 20)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has a priority for each thread.")
def test_a_long_call_gives_way_but_the_next_does_not(pool):
    usual = run(pool, chores.niceness)
    assert pool.run(Call(chores.niceness, (5,), urgent_seconds=0), print, threading.Event()) >= 5
    assert run(pool, chores.niceness) == usual
