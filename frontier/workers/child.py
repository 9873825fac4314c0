"""The inside of a worker. It starts with ``python -m``, so no caller's script runs again."""

import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from frontier.model.errors import FrontierError
from frontier.workers import wire
from frontier.workers.calls import Stopped, WorkerError, pack

_NICENESS = 10


class _Child:
    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._calls: queue.SimpleQueue[tuple[Any, threading.Event]] = queue.SimpleQueue()
        self._shared: dict[str, Any] = {}
        self._sending = threading.Lock()
        self._watching = False

    def serve(self) -> None:
        self._send("pid", os.getpid())
        threading.Thread(target=self._listen, daemon=True).start()
        while True:
            (urgent_seconds, body), stop = self._calls.get()
            if urgent_seconds is None or sys.platform != "linux":
                self._reply(body, stop)
                continue
            # A lowered priority cannot be raised again, but on Linux it ends with its thread.
            thread = threading.Thread(target=self._reply, args=(body, stop))
            thread.start()
            thread.join(urgent_seconds)
            if thread.is_alive() and thread.native_id:
                with suppress(OSError):
                    os.setpriority(os.PRIO_PROCESS, thread.native_id, _NICENESS)
            thread.join()

    def _reply(self, body: Any, stop: threading.Event) -> None:
        try:
            self._send(*self._answer(body, stop))
        except BaseException:
            os._exit(1)  # The parent notices a death, but would wait for ever for an answer.

    def _listen(self) -> None:
        stop = threading.Event()
        try:
            for kind, body in wire.receive(self._incoming):
                if kind == "stop":
                    stop.set()
                else:
                    stop = threading.Event()
                    self._calls.put((body, stop))
        finally:
            os._exit(0)  # The parent has gone, perhaps killed; do not solve on for nobody.

    def _send(self, kind: str, body: Any) -> None:
        with self._sending:
            wire.send(self._outgoing, kind, body)

    def _answer(self, body: Any, stop: threading.Event) -> wire.Message:
        def report(value: Any) -> None:
            self._send("report", pack(value))
            if stop.is_set():
                raise Stopped

        packed, reports, key, data = body
        try:
            first = () if key is None else (self._recall(key, data),)
            function, args = pickle.loads(packed)
            self._watch_compiler()
            return "result", pack(function(*first, *args, *([report] if reports else [])))
        except Stopped:
            return "stopped", None
        except FrontierError as error:
            return "error", error
        except Exception as error:
            return "error", _explained(error)

    def _watch_compiler(self) -> None:
        """Once a call has imported Numba, tell the parent whenever compiling starts or ends."""
        if self._watching or "numba" not in sys.modules:
            return
        from numba.core import event

        send = self._send
        nested: list[Any] = []

        class Listener(event.Listener):  # type: ignore[misc]
            def on_start(self, started: Any) -> None:
                if not nested:
                    send("compiling", True)
                nested.append(started)

            def on_end(self, _: Any) -> None:
                nested.pop()
                if not nested:
                    send("compiling", False)

        event.register("numba:compile", Listener())
        self._watching = True

    def _recall(self, key: str, data: bytes | None) -> Any:
        value = self._shared[key] if data is None else pickle.loads(data)
        wire.remember(self._shared, key, value)
        return value


def _explained(error: Exception) -> WorkerError:
    name = type(error).__name__
    frames = traceback.extract_tb(error.__traceback__)
    event = f"{name} at " + " > ".join(f"{Path(f.filename).name}:{f.lineno}" for f in frames)
    if isinstance(error, MemoryError):
        return WorkerError(
            "The work ran out of memory. Try a smaller file, or fewer budgets.", event
        )
    return WorkerError(f"The solver failed unexpectedly ({name}: {error}).", event)


def main() -> None:
    """Answer calls on standard input and output until the parent goes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # The MIP solvers print stray lines, which would corrupt the messages.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    _Child(incoming, outgoing).serve()


if __name__ == "__main__":
    main()
