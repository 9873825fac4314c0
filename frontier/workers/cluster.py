"""Calls on a Dask Distributed cluster, which places them and repeats those of a lost worker.

Dask cannot interrupt a running function, so each of its threads hands the call to one of our own
processes on that machine. Stopping, memory limits and crashes then work as they do locally.
"""

import logging
import pickle
import threading
import time
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import cache
from typing import Any

from frontier.model.errors import FrontierError, InputError
from frontier.workers.calls import Call, Report, Shared, Stopped, WorkerError, pack
from frontier.workers.pool import Pool
from frontier.workers.wire import remember

CONNECT_SECONDS = 5
# How long to wait for a first worker, or for the last one to come back.
WORKER_SECONDS = 30
_POLL = 0.1
_making_pool = threading.Lock()


class Cluster:
    """The scheduler at `address`. Connects at the first call, and again after losing it."""

    def __init__(
        self, address: str, prepare: Callable[[], None], *, memory: int | None = None
    ) -> None:
        self._address, self._prepare, self._memory = address, prepare, memory
        self._client: Any = None
        self._topic = f"frontier-{uuid.uuid4().hex}"
        self._shared: dict[str, Any] = {}
        self._listeners: dict[str, list[bytes]] = {}
        self._threads = 0
        self._lock = threading.Lock()

    @property
    def size(self) -> int:
        """The workers' threads when last counted; 1 before that, so that a call can find out."""
        return max(self._threads, 1)

    def connect(self) -> None:
        """Reach the scheduler and count its workers, or raise a `FrontierError`."""
        with self._lock:
            if self._client is not None and self._client.status != "running":
                self.close()
            if self._client is None:
                self._client = _client(self._address)
                self._client.subscribe_topic(self._topic, self._hear)
            self._count(self._client)

    def close(self) -> None:
        """Leave the scheduler, which stops our calls and nobody else's."""
        client, self._client = self._client, None
        self._shared.clear()
        if client is not None:
            with suppress(OSError):
                client.close(timeout=CONNECT_SECONDS)

    def run(self, call: Call, report: Report, stop: threading.Event) -> Any:
        """Wait for the call's result."""
        self.connect()
        from distributed import KilledWorker

        name = f"frontier-{uuid.uuid4().hex}"
        self._listeners[name] = []
        future = None
        try:
            future = self._submit(call, name)
            self._follow(future, report, stop)
            kind, body = pickle.loads(future.result())
        except KilledWorker:
            raise WorkerError(
                "One task brought down several cluster workers in turn; they may need more memory.",
                "cluster workers died",
            ) from None
        except (OSError, CancelledError):
            raise self._lost() from None
        except FrontierError:
            raise
        except Exception as error:
            raise WorkerError(
                f"The cluster at {self._address} could not run the task "
                f"({type(error).__name__}: {error}). Install the same versions of flow-frontier "
                "and Python on the scheduler and on every worker.",
                f"cluster {type(error).__name__}",
            ) from None
        finally:
            del self._listeners[name]
            if future is not None:
                future.release()
        if kind == "error":
            raise body
        return body

    def _submit(self, call: Call, name: str) -> Any:
        with self._lock:
            client, key, data = self._client, None, None
            if client is None:
                raise self._lost()
            if call.shared is not None:
                key = call.shared.key
                # Unlike scattered data, a task's result is made again if its worker is lost.
                data = self._shared.get(key) or client.submit(
                    bytes, call.shared.data, key=f"shared-{key}"
                )
                remember(self._shared, key, data)
        order = pack((call.function, call.args, call.reports, self._prepare, self._memory))
        return client.submit(_on_worker, order, key, data, self._topic, name, key=name)

    def _follow(self, future: Any, report: Report, stop: threading.Event) -> None:
        heard, done = self._listeners[future.key], threading.Event()
        future.add_done_callback(lambda _: done.set())
        counted = staffed = time.monotonic()
        while not done.wait(_POLL):
            while heard:
                report(pickle.loads(heard.pop(0)))
            if stop.is_set():
                raise Stopped
            if future.client.status != "running":
                raise self._lost()
            if (now := time.monotonic()) > counted + 1:
                counted, staffed = now, now if self._count(future.client) else staffed
            if now > staffed + WORKER_SECONDS:
                raise WorkerError(
                    f"The Dask scheduler at {self._address} has had no workers for "
                    f"{WORKER_SECONDS} seconds. Start some with `dask worker {self._address}`.",
                    "cluster has no workers",
                )

    def _count(self, client: Any) -> int:
        try:
            self._threads = sum(client.nthreads(callback_timeout=CONNECT_SECONDS).values())
        except OSError:
            raise self._lost() from None
        return self._threads

    def _hear(self, event: tuple[float, Any]) -> None:
        name, data = event[1]
        self._listeners.get(name, []).append(data)

    def _lost(self) -> WorkerError:
        return WorkerError(
            f"The connection to the Dask scheduler at {self._address} was lost. "
            "Start the scheduler again, then repeat the sweep.",
            "scheduler lost",
        )


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "A scheduler needs the 'cluster' extra; add it: pip install '.[cluster]' in a clone"
        ) from None
    # Dask logs tracebacks for the failures that we explain in a sentence.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except ValueError:
        raise InputError(
            f"The scheduler address {address!r} is not valid; write it as tcp://HOST:PORT."
        ) from None
    except (OSError, RuntimeError):
        raise WorkerError(
            f"No Dask scheduler answers at {address}. Check the address, start one there with "
            "`dask scheduler`, or solve without a scheduler.",
            "scheduler unreachable",
        ) from None


@cache
def _pool(prepare: Callable[[], None], memory: int | None) -> Pool:
    return Pool(prepare, memory=memory)


def _on_worker(order: bytes, key: str | None, data: bytes, topic: str, name: str) -> bytes:
    from distributed import get_worker

    function, args, reports, prepare, memory = pickle.loads(order)
    call = Call(function, args, None if key is None else Shared(key, data), reports)
    worker, stop = get_worker(), threading.Event()
    with _making_pool:
        pool = _pool(prepare, memory)
    pool.grow(worker.state.nthreads)

    def watch() -> None:
        # Dask marks a running task that nobody wants any more, also when its client is killed.
        while not stop.wait(_POLL):
            task = worker.state.tasks.get(name)
            if task is None or task.state == "cancelled":
                stop.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        return pack(
            ("result", pool.run(call, lambda v: worker.log_event(topic, (name, pack(v))), stop))
        )
    except FrontierError as error:  # Returned, since Dask would log it and it may quote a network.
        return pack(("error", error))
    except Stopped:
        return pack(("error", WorkerError("The cluster dropped the task.", "task dropped")))
    finally:
        stop.set()
