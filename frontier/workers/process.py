"""One worker process, seen from its parent."""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, cast

import psutil

from frontier.workers import wire
from frontier.workers.calls import Call, Report, Stopped, WorkerError, pack

# Seconds that a stopped call has to end by itself, which keeps the worker warm.
GRACE = 0.7
_POLL = 0.05
_THREAD_LIMITS = ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR")


class Process:
    """A child that runs `prepare` and then one call at a time. Once dead, it stays dead."""

    def __init__(self, prepare: Callable[[], None]) -> None:
        environment = os.environ | {f"{name}_NUM_THREADS": "1" for name in _THREAD_LIMITS}
        environment["VECLIB_MAXIMUM_THREADS"] = "1"
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", "frontier.workers.child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # Solvers' own chatter may quote a network.
            env=environment,
        )
        # In a Windows environment the child is a launcher, and the worker is a child of that.
        self._worker: psutil.Process | None = None
        self._pipe = cast(IO[bytes], self._child.stdin)
        self._inbox: queue.SimpleQueue[wire.Message] = queue.SimpleQueue()
        self._started = threading.Event()
        self._compiling = False
        self._compiler_bytes = 0  # What the process has grown by while it compiled.
        self.shared: dict[str, None] = {}
        self.prepared = False
        self._send_call(Call(prepare))
        threading.Thread(target=self._listen, daemon=True, name="worker-reader").start()

    @property
    def starting(self) -> bool:
        """Whether `prepare` is still running."""
        return not self._started.is_set()

    @property
    def alive(self) -> bool:
        """Whether the process exists."""
        return self._child.poll() is None

    def memory(self) -> int:
        """Resident bytes, apart from the compiler's. Unknown, and so 0, while that is at work."""
        return 0 if self._compiling else self._resident() - self._compiler_bytes

    def _resident(self) -> int:
        try:
            return int(self._worker.memory_info().rss) if self._worker else 0
        except psutil.Error:
            return 0

    def kill(self) -> None:
        """End the process now."""
        if self._worker and self._worker.pid != self._child.pid:
            with suppress(psutil.Error):
                self._worker.kill()
        self._child.kill()
        self._child.wait()
        with suppress(OSError):
            self._pipe.close()

    def run(self, call: Call, report: Report, stop: threading.Event, memory: int | None) -> Any:
        """Wait for the call's result, killing the process if it outgrows `memory` bytes."""
        while not self._started.wait(_POLL):
            if stop.is_set():
                raise Stopped
        if self.prepared:  # Otherwise the inbox already says what went wrong.
            self._send_call(call)
        try:
            kind, body = self._follow(call, report, stop, memory)
        except BaseException:
            self.kill()  # It is in the middle of a call, so it can take no other.
            raise
        if kind == "result":
            return pickle.loads(body)
        if kind == "stopped":
            raise Stopped
        if kind == "error":
            raise body
        self.kill()
        raise WorkerError(
            f"A solver process died unexpectedly (exit status {self._child.returncode}); "
            "the machine may have run out of memory.",
            f"worker died with status {self._child.returncode}",
        )

    def _follow(
        self, call: Call, report: Report, stop: threading.Event, memory: int | None
    ) -> wire.Message:
        give_up, next_check = None, time.monotonic() + _POLL
        while True:
            with suppress(queue.Empty):
                kind, body = self._inbox.get(timeout=_POLL)
                if kind != "report":
                    return kind, body
                report(pickle.loads(body))
            now = time.monotonic()
            if give_up is None and stop.is_set():
                give_up = now + GRACE
                self._send("stop")
            (call.compiling.set if self._compiling else call.compiling.clear)()
            if give_up is not None and self._compiling:
                give_up = now + GRACE  # A new worker would have to compile the same code again.
            if give_up is not None and now > give_up:
                raise Stopped
            if memory is not None and now > next_check:
                next_check = now + _POLL
                if self.memory() > memory:
                    raise WorkerError(
                        f"The work needed more than its limit of {memory >> 20:,} MB of memory. "
                        "Try a smaller file or fewer budgets, or have FRONTIER_MEMORY_MB raised.",
                        "memory limit",
                    )

    def _send_call(self, call: Call) -> None:
        packed = pack((call.function, call.args))
        key = data = None
        if call.shared is not None:
            key = call.shared.key
            data = None if key in self.shared else call.shared.data
            wire.remember(self.shared, key, None)
        self._send("call", (call.urgent_seconds, (packed, call.reports, key, data)))

    def _send(self, kind: str, body: Any = None) -> None:
        with suppress(OSError, ValueError):  # The reader reports the death.
            wire.send(self._pipe, kind, body)

    def _note_compiling(self, starts: bool) -> None:
        # In this order, `memory` never reads a sum that is half made.
        self._compiling = True
        self._compiler_bytes += -self._resident() if starts else self._resident()
        self._compiling = starts

    def _listen(self) -> None:
        try:
            with cast(IO[bytes], self._child.stdout) as pipe:
                for message in wire.receive(pipe):
                    if message[0] == "pid":
                        with suppress(psutil.Error):
                            self._worker = psutil.Process(message[1])
                        continue
                    if message[0] == "compiling":
                        self._note_compiling(message[1])
                        continue
                    if self.starting and message[0] == "result":
                        self.prepared = True
                        self._started.set()
                        continue
                    self._inbox.put(message)
                    if self.starting:
                        break
        finally:
            self.kill()
            self._inbox.put(("died", None))
            self._started.set()
