"""The paper's successive linear subproblems, searched until the optimum is proven."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from frontier.engine.meanrisk.envelope import Candidate, Envelope
from frontier.engine.meanrisk.polygon import EXACTLY, agree
from frontier.model.clock import Deadline
from frontier.model.errors import InputError
from frontier.model.results import PROOF_GAP, Status, relative_gap
from frontier.model.settings import Settings

T = TypeVar("T")


def aim(gap: float) -> float:
    """A gap a little below the promised one, so that rounding in a recheck cannot undo it."""
    return max(gap * (1 - 1e-6), PROOF_GAP / 10)


class Finding(NamedTuple, Generic[T]):
    """A lower bound on one subproblem, a solution if one was found, and whether this is final."""

    bound: float
    candidate: Candidate[T] | None
    exact: bool


# Given a slope, the numbers of some feasible sets and whether bounds alone will not do, this
# minimises mean + slope·variance over each of those sets.
Subproblems = Callable[[float, list[int], bool], list[Finding[T]]]


def search(
    envelopes: Sequence[Envelope[T]], omegas: Sequence[float], solve: Subproblems[T], gap: float
) -> Iterator[None]:
    """Tighten every envelope until each Ω is within `gap`, yielding after each solve.

    The widest gap picks the slope. Every feasible set that can use that slope shares the solve,
    and φ does not depend on Ω, so every Ω shares it too.
    """
    gap, levels = aim(gap), np.array(omegas, dtype=float)
    wishes = [envelope.requests(levels, gap, number) for number, envelope in enumerate(envelopes)]
    while len(requests := np.concatenate(wishes)):
        slope, effort, helped = agree(requests, len(envelopes))
        members = np.flatnonzero(helped).tolist()
        findings = solve(slope, members, effort == EXACTLY)
        for number, finding in zip(members, findings, strict=True):
            absorb(envelopes[number], slope, finding)
            wishes[number] = envelopes[number].requests(levels, gap, number)
        yield


def absorb(envelope: Envelope[T], slope: float, finding: Finding[T]) -> None:
    """Add the finding of one solve to an envelope."""
    if finding.candidate is not None:
        envelope.offer(finding.candidate)
    envelope.record(slope, finding.bound, exact=finding.exact)


@dataclass(frozen=True, slots=True)
class Minimum(Generic[T]):
    """The best solution that `minimize` found, and how far it is proven.

    `steps` holds each slope that was solved, in order, with the least ``mean + slope * variance``.
    """

    solution: T
    mean: float
    sd: float
    value: float
    lower_bound: float
    status: Status
    steps: tuple[tuple[float, float], ...]


def minimize(
    solve: Callable[[float], Candidate[T]],
    omega: float,
    *,
    gap: float = 0.0,
    time_limit: float | None = None,
) -> Minimum[T]:
    """Minimise ``mean + omega * sd`` over whatever `solve` can optimise.

    Parameters
    ----------
    solve
        Given a slope >= 0, returns the `Candidate` of least ``mean + slope * variance``. The
        proof rests on its answers being optimal. Means may be negative.
    gap
        Stop once the lower bound is within this fraction of the best value.
    time_limit
        Seconds, checked between calls of `solve`. If they run out, the result holds the best
        solution so far, a valid lower bound and ``Status.BOUNDED``.
    """
    Settings(omega=(omega,), gap=gap, time_limit=time_limit)  # Checks the options.
    deadline = Deadline(time_limit)
    steps: list[tuple[float, float]] = []

    def ask(slope: float) -> Candidate[T]:
        found = Candidate(*solve(slope))
        if not (math.isfinite(found.mean) and 0 <= found.variance < math.inf):
            raise InputError(
                f"solve({slope:g}) gave mean {found.mean} and variance {found.variance}; "
                "return finite numbers, the variance >= 0."
            )
        steps.append((slope, found.mean + slope * found.variance))
        return found

    def subproblem(slope: float, _sets: list[int], _exact: bool) -> list[Finding[T]]:
        found = ask(slope)
        return [Finding(steps[-1][1], found, True)]

    first = ask(0.0)
    envelope = Envelope(first, floor=first.mean)
    envelope.record(0.0, first.mean, exact=True)
    for _ in () if deadline.passed else search([envelope], [omega], subproblem, gap):
        if deadline.passed:
            break
    for slope, least in steps:
        if envelope.ceiling(slope) < least - PROOF_GAP * abs(least):
            raise InputError(
                f"solve({slope:g}) was not optimal: a solution that it gave for another slope is "
                "better there. Make it solve to optimality, with no gap or time limit."
            )
    best = envelope.best(omega)
    value = best.value(omega)
    bound = min(value, envelope.lower_bound(omega))
    status = Status.OPTIMAL if relative_gap(value, bound) <= PROOF_GAP else Status.BOUNDED
    sd = math.sqrt(best.variance)
    return Minimum(best.solution, best.mean, sd, value, bound, status, tuple(steps))
