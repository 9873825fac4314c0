"""The paper's Algorithm 1: a binary search for a local minimum of f(t), over any feasible set.

f(t) is the least ``mean + Ω·variance / (2t) + Ω·t / 2``. It is never below the least
``mean + Ω·sd``, and equals its own solution's at each local minimum.
"""

import math
from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple, TypeVar

from frontier.engine.meanrisk.envelope import Candidate

T = TypeVar("T")

STOPPING_GAP = 0.01
_MOST_ITERATIONS = 60  # By then the interval is narrower than floating point can tell.


class Step(NamedTuple, Generic[T]):
    """One iteration: the `t` tried, the subproblem's solution, and f(t)."""

    t: float
    candidate: Candidate[T]
    value: float


def bisect(
    solve: Callable[[float], Candidate[T] | None], omega: float, first: Candidate[T]
) -> Iterator[Step[T]]:
    """Halve an interval of t until f(t) is within 1 % of its solution's ``mean + omega * sd``.

    `first` is the solution of least mean. `solve` minimises ``mean + slope * variance``, and ends
    the search by returning None. The answer is the best of `first` and the steps' solutions: no
    more than a heuristic one.
    """
    low, high = 0.0, math.sqrt(first.variance)
    if not omega * high:  # Then no solution is better than `first`.
        return
    for _ in range(_MOST_ITERATIONS):
        t = (low + high) / 2
        slope = omega / (2 * t)
        found = solve(slope)
        if found is None:
            return
        step = Step(t, found, found.mean + slope * found.variance + omega * t / 2)
        yield step
        # The rule also covers a derivative of zero, where the two are equal. With a value of zero
        # it could never be met.
        value = found.value(omega)
        if step.value - value <= STOPPING_GAP * abs(step.value) or not value:
            return
        low, high = (t, high) if found.variance > t * t else (low, t)
