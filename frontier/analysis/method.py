"""What the Method page shows: the function f(t), and each method's run on one question."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from frontier.engine.meanrisk.bisection import bisect
from frontier.engine.meanrisk.envelope import Candidate, Envelope, cheapest_best
from frontier.engine.meanrisk.search import Finding, absorb, search
from frontier.engine.methods.paper.linear import LinearCuts
from frontier.engine.methods.paper.relaxation import relaxation_bound
from frontier.engine.methods.paper.run import Run, Subproblems, solve
from frontier.engine.mincut.graph import Cut
from frontier.engine.prepare.arcs_only import arcs_only
from frontier.engine.prepare.problem import prepare
from frontier.engine.sweep.run import run
from frontier.model.clock import Deadline
from frontier.model.methods import DEFAULT_METHOD, FACTS
from frontier.model.network import Network
from frontier.model.results import PROOF_GAP, Frontier, relative_gap
from frontier.model.settings import Settings
from frontier.plots.method import RELAXATION, Landscape

_MOST_DRAWING_SOLVES = 30


def question(settings: Settings, omega: float, budget: float) -> Settings:
    """One point's question, with only the settings that change its answer."""
    return replace(
        settings.unsampled, confidence=(), omega=(omega,), risk_model="normal",
        budgets=repr(float(budget)), method=DEFAULT_METHOD, subproblem="auto", gap=0.0,
        time_limit=None,
    )  # fmt: skip


def fallible(network: Network, asked: Settings) -> bool:
    """Whether an attack that a plan might choose can fail, which the paper's methods rule out."""
    return prepare(network, asked).fallible


def trial(network: Network, asked: Settings, method: str, seconds: float | None) -> Run:
    """Answer a `question` by one of the methods, or bound it by the ``relaxation``."""
    if method != RELAXATION and not FACTS[method].from_paper:
        return _exact(network, asked, seconds)
    ruled, omega, budget = _posed(network, asked)
    linear = LinearCuts(ruled, omega).solve
    if method != RELAXATION:
        return solve(ruled, omega, budget, method=method, seconds=seconds, linear=linear)
    start, deadline = time.process_time(), Deadline(seconds)
    known, _ = Subproblems(ruled, budget, linear).linear(0.0, deadline)
    ceiling = known.value(omega) if known else math.inf
    bound = relaxation_bound(ruled, omega, budget, seconds=deadline.seconds, ceiling=ceiling)
    return Run(bound=bound or 0.0, seconds=time.process_time() - start, timed_out=bound is None)


def landscape(network: Network, asked: Settings, seconds: float) -> Landscape | None:
    """Run the bisection, go on to a proof, and then trace f(t), for as long as `seconds` last.

    Returns None if there is nothing to search: Ω is 0, or the plan of least mean leaves a flow
    that is certain or unlimited.
    """
    ruled, omega, budget = _posed(network, asked)
    subproblems = Subproblems(ruled, budget, LinearCuts(ruled, omega).solve)
    deadline = Deadline(seconds)
    first, floor = subproblems.linear(0.0, deadline)
    if first is None or not omega * first.variance:
        return None
    probe = _Probe(subproblems, first, floor, deadline)
    steps = list(bisect(probe.ask, omega, first))
    for _ in search([probe.envelope], [omega], lambda slope, *_: [probe.solve(slope)], 0.0):
        if deadline.passed:
            break
    proof, lower_bound = tuple(sorted(probe.bounds.items())), probe.envelope.lower_bound(omega)
    best_sd = math.sqrt(probe.envelope.best(omega).variance)
    widest = math.sqrt(first.variance)
    left = 0.5 * min(best_sd or widest, widest / 2, *(step.t for step in steps))
    traced = probe.trace(omega / (2 * left))
    return Landscape(
        omega=omega,
        span=(left, 1.2 * max(widest, best_sd)),
        plans=tuple((plan.mean, plan.variance) for plan in probe.envelope.candidates),
        steps=tuple((step.t, step.candidate.mean, step.candidate.variance) for step in steps),
        bisection=cheapest_best([first, *(step.candidate for step in steps)], omega).value(omega),
        proof=proof,
        lower_bound=lower_bound,
        exact=traced and probe.exact,
    )


class _Probe:
    """Solves subproblems while time lasts, and keeps what they show."""

    def __init__(
        self, subproblems: Subproblems, first: Candidate[Cut], floor: float, deadline: Deadline
    ) -> None:
        self._subproblems, self._deadline = subproblems, deadline
        self.envelope = Envelope(first, floor)
        self.envelope.record(0.0, floor, exact=True)
        self.bounds = {0.0: floor}
        self.exact = True

    def solve(self, slope: float) -> Finding[Cut]:
        found, bound = self._subproblems.linear(slope, self._deadline)
        absorb(self.envelope, slope, Finding(bound, found, True))
        # After one quadratic programme has run out of time, the rest would too.
        if self.exact and self._subproblems.network.correlated and not self._met(slope, bound):
            found, stronger = self._subproblems.quadratic(slope, self._deadline.share(2))
            bound = max(bound, stronger)
            absorb(self.envelope, slope, Finding(bound, found, True))
        self.exact &= self._met(slope, bound)
        self.bounds[slope] = bound
        return Finding(bound, found, True)

    def ask(self, slope: float) -> Candidate[Cut] | None:
        if self._deadline.passed:
            self.exact = False
            return None
        self.solve(slope)
        return self._least(slope)

    def trace(self, steepest: float) -> bool:
        """Look for the plans that shape f up to the slope `steepest`. True if all are found."""
        for _ in range(_MOST_DRAWING_SOLVES):
            slope = next(self._unexplored(steepest), None)
            if slope is None or self.ask(slope) is None:
                return slope is None
        return False

    def _unexplored(self, steepest: float) -> Iterator[float]:
        if steepest > max(self.bounds):
            yield steepest
        # Between two solved slopes, an unknown plan would show most where theirs cross.
        for low, high in pairwise(sorted(self.bounds)):
            wild, calm = self._least(low), self._least(high)
            if low < steepest and wild.variance > calm.variance:
                crossing = (calm.mean - wild.mean) / (wild.variance - calm.variance)
                if low * (1 + 1e-9) < crossing < high * (1 - 1e-9):
                    yield crossing

    def _least(self, slope: float) -> Candidate[Cut]:
        return min(self.envelope.candidates, key=lambda plan: plan.mean + slope * plan.variance)

    def _met(self, slope: float, bound: float) -> bool:
        return relative_gap(self.envelope.ceiling(slope), bound) <= PROOF_GAP


def _posed(network: Network, asked: Settings) -> tuple[Network, float, float]:
    """The network under the question's what-if rules, its Ω, and the budget that they leave."""
    problem = prepare(network, asked)
    return arcs_only(problem).network, asked.omega[0], problem.left_over(float(asked.budgets or 0))


def _exact(network: Network, asked: Settings, seconds: float | None) -> Run:
    start = time.process_time()
    incumbents: list[tuple[float, float]] = []

    def note(frontier: Frontier) -> None:
        value = frontier.points[0].flow_at_risk
        if value < (incumbents[-1][1] if incumbents else math.inf):
            incumbents.append((time.process_time() - start, value))

    frontier = run(network, replace(asked, time_limit=seconds), progress=note)
    note(frontier)
    return Run(
        value=frontier.points[0].flow_at_risk,
        bound=frontier.points[0].lower_bound,
        seconds=time.process_time() - start,
        timed_out=not frontier.proven,
        incumbents=tuple(incumbents),
    )
