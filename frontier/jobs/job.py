"""A piece of work as the queue sees it: steps to run, and how it ended."""

import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from frontier.model.errors import InputError
from frontier.workers.calls import Call, Report

# A job is heavy once it has run for this many seconds.
LIGHT_SECONDS = 2.0
# How long a heavy job's step may first keep a worker for which another user waits.
FIRST_TURN = 10.0


class Outcome(StrEnum):
    """How a job ended."""

    DONE = "done"
    CANCELLED = "cancelled"
    OUT_OF_TIME = "out-of-time"
    INVALID = "invalid"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Viewer:
    """One `place` on one of a `user`'s pages. It wants one job at a time."""

    user: str
    place: str


@dataclass(frozen=True, slots=True)
class Step:
    """One call of a job. It may be interrupted and run again; a `portable` one, on a cluster."""

    call: Callable[[], Call]
    finish: Report
    report: Report = lambda _: None
    portable: bool = False


class Job:
    """Subclasses give `steps`, `value` and `weight`; the queue keeps the rest, under its lock."""

    kind = "job"

    def __init__(self, key: str, time_limit: float) -> None:
        self.key = key
        self.time_limit = time_limit
        self.steps: deque[Step] = deque()
        self.weight = 0  # Roughly the bytes that `value` holds.
        self.outcome: Outcome | None = None
        self.message = ""
        self.error: InputError | None = None  # What made the job invalid.
        self.share = 0.0  # How much of the work is done, if the job can tell.
        self.ended = threading.Event()
        self.created = time.monotonic()
        self.seconds = 0.0  # Time during which at least one step ran, and none compiled.
        self.compiled = False  # Whether a step has spent some of its time on compiling.
        self.turn = FIRST_TURN
        self.served = 0.0  # When a step last began or ended.
        self.viewers: dict[Viewer, float] = {}  # With when each last looked.
        self.cancelled_by: set[str] = set()
        self.user = ""  # Whose share of the workers the job uses.

    @property
    def value(self) -> Any:
        """The result so far, if any."""
        return None

    @property
    def light_seconds(self) -> float:
        """How much longer the job may run and still count as a quick one."""
        return max(LIGHT_SECONDS - self.seconds, 0.0)

    @property
    def heavy(self) -> bool:
        """Whether the job has shown that it is not a quick one."""
        return self.seconds > LIGHT_SECONDS

    @property
    def long(self) -> bool:
        """Whether the job has run too long to borrow the worker that is kept for quick ones."""
        return self.seconds > FIRST_TURN

    def conclusion(self) -> Outcome:
        """How the job ends when it has no steps left."""
        return Outcome.DONE

    def close(self) -> None:
        """Called once, after the job has ended and its last step has returned."""
