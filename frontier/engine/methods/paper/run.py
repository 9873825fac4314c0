"""Runs one of the paper's methods for one budget and one risk level."""

import math
import time
from dataclasses import dataclass

from frontier.engine.meanrisk.bisection import bisect
from frontier.engine.meanrisk.envelope import Candidate
from frontier.engine.methods.paper import mip
from frontier.engine.methods.paper.model import Objective
from frontier.engine.methods.paper.plain import Linear
from frontier.engine.mincut.graph import Cut
from frontier.model.arrays import Ints
from frontier.model.clock import Deadline
from frontier.model.errors import InputError
from frontier.model.methods import FACTS
from frontier.model.network import Network


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """What a method found, and what it took. Statistics that a method lacks are None.

    `hit` and `kept` are None if time ran out before any plan, or if every cut is unlimited; then
    `bound` is infinite. `incumbents` holds (seconds, value) for each improvement. Times are
    processor time, which other work on the machine does not stretch.
    """

    hit: Ints | None = None
    kept: Ints | None = None
    value: float = math.inf
    bound: float
    seconds: float
    timed_out: bool = False
    incumbents: tuple[tuple[float, float], ...] = ()
    iterations: int | None = None
    root_bound: float | None = None
    nodes: int | None = None
    cuts: int | None = None


def check(network: Network, method: str, subproblem: str) -> None:
    """Raise an `InputError` if `method` cannot use such subproblems on `network`."""
    if FACTS[method].bisects and subproblem == "linear" and network.correlated:
        raise InputError(
            "The bisection's subproblem is linear only for independent arcs, and these are "
            "correlated. Set the subproblem to quadratic or auto."
        )


def solve(
    network: Network,
    omega: float,
    budget: float,
    *,
    method: str,
    subproblem: str = "auto",
    gap: float = 0.0,
    seconds: float | None = None,
    linear: Linear,
    work: float = math.inf,
) -> Run:
    """Seek the least ``mean + omega * sd`` by ``bisection``, or by a search of the conic model.

    `linear` solves the bisection's linear subproblems. `gap` ends ``branch-and-bound`` and
    ``branch-and-cut`` early; the bisection has the paper's own rule. When `seconds` run out, the
    result holds the best plan so far, if any, and a valid bound. Without `seconds`, `work`
    limits a search's processor time likewise.
    """
    check(network, method, subproblem)
    network.require_terminals()
    start, deadline = time.process_time(), Deadline(seconds)
    if FACTS[method].bisects:
        quadratic = subproblem == "quadratic" or network.correlated
        return _bisection(Subproblems(network, budget, linear), omega, quadratic, deadline)
    found = mip.search(
        network,
        Objective.conic(network, omega),
        budget,
        seconds=seconds,
        gap=gap,
        separate=FACTS[method].separates,
        watch=True,
        work=work,
    )
    return Run(
        hit=found.plan.hit if found.plan else None,
        kept=found.plan.kept if found.plan else None,
        value=found.value,
        bound=found.bound,
        seconds=time.process_time() - start,
        timed_out=found.timed_out,
        incumbents=tuple(found.incumbents),
        root_bound=found.root_bound,
        nodes=found.nodes,
        cuts=found.cuts,
    )


@dataclass(frozen=True, slots=True)
class Subproblems:
    """Two ways to minimise ``mean + slope * variance``. Each gives a plan, if any, and a bound."""

    network: Network
    budget: float
    solve_linear: Linear

    def linear(self, slope: float, deadline: Deadline) -> tuple[Candidate[Cut] | None, float]:
        """Count only the arcs' own noise: exact for independent arcs, and a bound for others."""
        weights = self.network.mean + slope * self.network.sd**2
        hit, kept, bound = self.solve_linear(weights, self.budget, deadline.seconds)
        return None if bound == math.inf else self._candidate(Cut(hit, kept)), bound

    def quadratic(self, slope: float, deadline: Deadline) -> tuple[Candidate[Cut] | None, float]:
        """Solve the mixed-integer quadratic programme."""
        objective = Objective.quadratic(self.network, slope)
        found = mip.search(self.network, objective, self.budget, seconds=deadline.seconds)
        return self._candidate(found.plan) if found.plan else None, found.bound

    def _candidate(self, plan: Cut) -> Candidate[Cut] | None:
        mean, sd = self.network.moments(plan.kept)
        return Candidate(mean, sd * sd, plan) if mean < math.inf else None


def _bisection(subproblems: Subproblems, omega: float, quadratic: bool, deadline: Deadline) -> Run:
    start = time.process_time()
    best, bound = subproblems.linear(0.0, deadline)
    if best is None:
        seconds = time.process_time() - start
        return Run(bound=bound, seconds=seconds, timed_out=deadline.passed, iterations=0)
    incumbents, iterations = [(time.process_time() - start, best.value(omega))], 0
    solver = subproblems.quadratic if quadratic else subproblems.linear
    for step in bisect(
        lambda slope: None if deadline.passed else solver(slope, deadline)[0], omega, best
    ):
        iterations += 1
        if step.candidate.value(omega) < best.value(omega):
            best = step.candidate
            incumbents.append((time.process_time() - start, best.value(omega)))
    return Run(
        hit=best.solution.hit,
        kept=best.solution.kept,
        value=best.value(omega),
        bound=bound,
        seconds=time.process_time() - start,
        timed_out=deadline.passed,
        incumbents=tuple(incumbents),
        iterations=iterations,
    )
