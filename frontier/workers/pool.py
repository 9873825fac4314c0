"""Warm worker processes on this machine."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from frontier.workers.calls import Call, Report, Stopped
from frontier.workers.process import Process


class Pool:
    """Processes that each run `prepare` once, and are replaced when they die.

    A process may hold `memory` bytes. All of them end when this process does, however it ends.
    """

    def __init__(self, prepare: Callable[[], None], *, memory: int | None = None) -> None:
        self._prepare, self._memory = prepare, memory
        self._idle: list[Process] = []
        self._busy: set[Process] = set()
        self._changed = threading.Condition()

    @property
    def size(self) -> int:
        """How many calls can run at once."""
        with self._changed:
            return len(self._idle) + len(self._busy)

    @property
    def started(self) -> int:
        """How many processes are past their start, so that a call would not wait for it."""
        with self._changed:
            return sum(not process.starting for process in (*self._idle, *self._busy))

    def grow(self, size: int) -> None:
        """Start processes until there are `size`, without waiting for them."""
        with self._changed:
            self._idle += [Process(self._prepare) for _ in range(size - self.size)]
            self._changed.notify_all()

    def close(self) -> None:
        """End every process."""
        with self._changed:
            for process in (*self._idle, *self._busy):
                process.kill()
            self._idle.clear()
            self._busy.clear()

    def run(self, call: Call, report: Report, stop: threading.Event) -> Any:
        """Wait for a free process and for the call's result."""
        process = self._take(call, stop)
        try:
            return process.run(call, report, stop, self._memory)
        finally:
            self._give_back(process)

    def _take(self, call: Call, stop: threading.Event) -> Process:
        key = call.shared.key if call.shared else None
        with self._changed:
            while not self._idle and not stop.is_set():
                self._changed.wait(0.05)
            if stop.is_set():
                raise Stopped
            # A process that has seen the shared value has also cached its work on it.
            process = max(self._idle, key=lambda p: (not p.starting, p.alive, key in p.shared))
            fit = process if process.alive else Process(self._prepare)
            self._idle.remove(process)
            self._busy.add(fit)
            return fit

    def _give_back(self, process: Process) -> None:
        # What one call leaves in memory must not use up the next call's allowance.
        if self._memory is not None and process.memory() > 0.6 * self._memory:
            process.kill()
        with self._changed:
            if process in self._busy:
                # One that never got ready is tried again by the next call, not in a loop.
                self._busy.remove(process)
                if process.prepared and not process.alive:
                    with suppress(OSError):  # If no process can start now, the next call says so.
                        process = Process(self._prepare)
                self._idle.append(process)
                self._changed.notify()
