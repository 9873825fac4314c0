"""Functions for workers to run, and ways to wait for them."""

import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.load.server import wait_for
from frontier.model.errors import InputError

ROOT = Path(__file__).parents[2]


def ready():
    pass


def broken():
    raise ImportError("no solver here")


def pid():
    return os.getpid()


def about():
    return sys.modules["__main__"].__spec__.name, os.environ["OPENBLAS_NUM_THREADS"]


def niceness(wanted=None):
    def own():
        return os.getpriority(os.PRIO_PROCESS, threading.get_native_id())

    wait_for(lambda: wanted is None or own() >= wanted, 20)
    return own()


def identity_of(value):
    return id(value), value


def chatter():
    os.write(1, b"a solver's stray line\n")
    return "answer"


def refuse():
    raise InputError("Arc 'secret' is wrong.")


def crash():
    raise KeyError("secret")


def die():
    os._exit(3)


def hoard(megabytes):
    held = b"x" * (megabytes << 20)
    time.sleep(60)
    return len(held)


def deaf(report):
    with suppress(BaseException):
        report(os.getpid())
    time.sleep(60)


def until(gate, report):
    """Report the process id until the file `gate` exists."""
    while not Path(gate).exists():
        report(os.getpid())
        time.sleep(0.02)
    return os.getpid()


def halfway(gate, report):
    report(0.5, "first half")
    while not Path(gate).exists():
        report(0.6)
        time.sleep(0.02)
    return "all"


def gone(process_id):
    try:
        return psutil.Process(process_id).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
