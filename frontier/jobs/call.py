"""Any other heavy function as a job."""

import hashlib
import io
import pickle
from collections.abc import Callable
from typing import Any

from frontier.jobs.job import Job, Step
from frontier.model.network import Network
from frontier.workers.calls import Call, Report, pack


class CallJob(Job):
    """Its `value` is ``function(*args)``, kept in memory only: the store holds no pickles."""

    kind = "call"

    def __init__(
        self, key: str, function: Callable[..., Any], args: tuple[Any, ...], time_limit: float
    ) -> None:
        super().__init__(key, time_limit)
        self._value: Any = None
        self.steps.append(Step(lambda: Call(function, args), self._finish))

    @property
    def value(self) -> Any:
        """The function's result, once the job is done."""
        return self._value

    def _finish(self, value: Any) -> None:
        self._value, self.weight = value, len(pack(value))


class ReportingJob(CallJob):
    """Runs ``function(*args, report)``, which calls ``report(share, value)`` as it goes.

    `share` is how much of the work is done, from 0 to 1, and `value` is the result so far, or None
    for no news. A job that is cancelled ends at its next report.
    """

    def __init__(
        self, key: str, function: Callable[..., Any], args: tuple[Any, ...], time_limit: float
    ) -> None:
        super().__init__(key, function, args, time_limit)
        call = Call(_reporting, (function, args), reports=True)
        self.steps[0] = Step(lambda: call, self._finish, self._hear)

    def _hear(self, news: tuple[float, Any]) -> None:
        self.share, value = news
        if value is not None:
            self._value = value


def _reporting(function: Callable[..., Any], args: tuple[Any, ...], send: Report) -> Any:
    return function(*args, lambda share, value=None: send((share, value)))


def key_of(function: Callable[..., Any], args: tuple[Any, ...]) -> str:
    """A hash that is the same for the same function with equal arguments."""
    stream = io.BytesIO()
    pickler = _ContentPickler(stream, protocol=4)
    pickler.fast = True  # Otherwise the bytes would tell which equal objects are the same one.
    pickler.dump((function, args))
    return hashlib.sha256(stream.getbuffer()).hexdigest()


class _ContentPickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # A network's own pickle would vary with the properties that it has cached so far.
        return (Network, (value.digest,)) if isinstance(value, Network) else NotImplemented
