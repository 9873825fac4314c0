"""Time limits."""

import math
import time


class Deadline:
    """A moment some seconds from now, or never."""

    def __init__(self, seconds: float | None = None) -> None:
        self._end = math.inf if seconds is None else time.monotonic() + seconds

    @property
    def passed(self) -> bool:
        """Whether the time is up."""
        return time.monotonic() >= self._end

    @property
    def seconds(self) -> float | None:
        """The time left; None if there is no limit."""
        return None if self._end == math.inf else max(0.0, self._end - time.monotonic())

    def share(self, parts: int) -> "Deadline":
        """The end of the first of `parts` equal shares of the time left."""
        left = self.seconds
        return self if left is None else Deadline(left / parts)
