"""What is asked of a worker, and how the asking can end."""

import pickle
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from frontier.model.errors import FrontierError

Report = Callable[[Any], None]


@dataclass(frozen=True, slots=True)
class Shared:
    """A large value that travels to each worker only once. Equal keys mean equal values."""

    key: str
    data: bytes

    @classmethod
    def of(cls, key: str, value: Any) -> "Shared":
        """Pack `value`."""
        return cls(key, pack(value))


@dataclass(frozen=True, slots=True)
class Call:
    """``function(shared, *args, report)``, without `shared` or `report` where there is none.

    The function must be importable by name. With `reports`, its last argument is a function that
    sends a value back at once, and at which a stopped call ends without losing its worker.
    After `urgent_seconds`, the call leaves the processor to other work first, on Linux.
    A local worker keeps `compiling` set while it compiles code for the call.
    """

    function: Callable[..., Any]
    args: tuple[Any, ...] = ()
    shared: Shared | None = None
    reports: bool = False
    urgent_seconds: float | None = None
    compiling: threading.Event = field(default_factory=threading.Event, compare=False)


class Runner(Protocol):
    """Somewhere to run calls, from as many threads at once as it has `size`."""

    @property
    def size(self) -> int:
        """How many calls can run at once."""

    def run(self, call: Call, report: Report, stop: threading.Event) -> Any:
        """Wait for the call's result. Raises `Stopped` soon after `stop` is set."""


class Stopped(BaseException):
    """A call ended early on request. Not an `Exception`, so that no solver swallows it."""


class WorkerError(FrontierError):
    """A call failed through no fault of its input.

    `event` says how, for logs: unlike the message, it never quotes a user's data.
    """

    def __init__(self, message: str, event: str = "") -> None:
        super().__init__(message)
        self.event = event


def pack(value: Any) -> bytes:
    """Pickle `value` for one of our own processes."""
    # Protocol 5 keeps arrays read-only; Numba would compile again for writable ones.
    return pickle.dumps(value, protocol=5)
