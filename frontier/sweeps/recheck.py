"""From a solver's plan to a point, recomputed from the network alone."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from frontier.arrays import Bools, Ints
from frontier.cuts.compiled import compiled
from frontier.cuts.graph import Cut, grouped
from frontier.network import Network
from frontier.results import PROOF_GAP, Point, Status, relative_gap
from frontier.risk import RiskLevel
from frontier.sweeps.costs import FITS
from frontier.sweeps.problem import Plan, Problem


def point(problem: Problem, plan: Plan, level: RiskLevel, budget: float, bound: float) -> Point:
    """Check that a plan fits the budget and cuts the network, and measure what it leaves."""
    network = problem.network
    hit, kept = _crossing(problem, plan.solution)
    # Removing an arc that carries nothing at this level would spend in vain.
    idle = (network.mean[hit] == 0) & (not level.omega or network.total_sd[hit] == 0)
    hit, kept = hit[~idle], np.sort(np.concatenate([kept, hit[idle]]))
    spent = problem.spent(hit)
    if spent > budget * FITS**2:
        raise RuntimeError(f"A solver's plan costs {spent}, over its budget of {budget}.")
    mean, sd = network.moments(kept)
    bound, status = _verdict(mean + level.omega * sd, bound)
    name = network.ids.__getitem__
    return Point(
        omega=level.omega,
        confidence=level.confidence,
        budget=budget,
        spent=spent,
        mean=mean,
        sd=sd,
        lower_bound=bound,
        status=status,
        interdicted=tuple(map(name, np.sort(np.concatenate([hit, problem.forced])).tolist())),
        cut=tuple(map(name, kept.tolist())),
    )


def judged(plan: Point, budget: float, bound: float) -> Point:
    """The point that a plan makes at `budget`, with the status that `bound` earns it."""
    bound, status = _verdict(plan.flow_at_risk, bound)
    if (budget, bound, status) == (plan.budget, plan.lower_bound, plan.status):
        return plan
    return replace(plan, budget=budget, lower_bound=bound, status=status)


def _verdict(value: float, bound: float) -> tuple[float, Status]:
    if bound > value * (1 + PROOF_GAP):
        raise RuntimeError(f"A solver's lower bound {bound} exceeds a plan's value {value}.")
    if bound == math.inf:
        return bound, Status.UNLIMITED
    proven = relative_gap(value, bound) <= PROOF_GAP
    return float(min(max(bound, 0), value)), Status.OPTIMAL if proven else Status.BOUNDED


def plan_of(problem: Problem, known: Point) -> Plan:
    """The plan behind a point."""
    network = problem.network
    hit = network.arc_indices(known.interdicted)
    hit = hit[~np.isin(hit, problem.forced)] if len(problem.forced) else hit
    return problem.network_plan(Cut(hit, network.arc_indices(known.cut)))


def _crossing(problem: Problem, cut: Cut) -> Cut:
    """The arcs of `cut` that separation needs, with the empty arcs that cross beside them."""
    network = problem.network
    forward, backward, sources, sinks = _adjacency(network)
    blocked = problem.empty.copy()
    blocked[cut.hit] = blocked[cut.kept] = True
    closed = blocked | ~network.passable
    closed[problem.forced] = True
    near = _reach(*forward, closed, sources, np.zeros(len(network.nodes), dtype=bool))
    if near[sinks].any():
        raise RuntimeError("A solver's cut does not separate the sources from the sinks.")
    if problem.hedged:  # An arc that separation does not need may still lower the risk.
        blocked = problem.empty.copy()
        blocked[cut.kept] = False
    blocked[problem.forced] = False
    arcs = np.flatnonzero(blocked & network.passable)
    far = _reach(*backward, closed, sinks, near)
    tail, head = network.tail_index[arcs], network.head_index[arcs]
    if problem.hedged:
        arcs = arcs[
            (near[tail] & ~near[head]) | (near[head] & ~near[tail] & ~network.directed[arcs])
        ]
        return Cut(cut.hit, np.concatenate([cut.kept, arcs]))
    arcs = arcs[(near[tail] & far[head]) | (near[head] & far[tail] & ~network.directed[arcs])]
    blocked[cut.hit] = False
    return Cut(arcs[~blocked[arcs]], arcs[blocked[arcs]])


_Steps = tuple[Ints, Ints, Ints]


@lru_cache(maxsize=3)
def _adjacency(network: Network) -> tuple[_Steps, _Steps, Ints, Ints]:
    both = np.flatnonzero(~network.directed)
    arc = np.concatenate([np.arange(len(network.ids)), both])
    tail = np.concatenate([network.tail_index, network.head_index[both]])
    head = np.concatenate([network.head_index, network.tail_index[both]])

    def steps(origin: Ints, target: Ints) -> _Steps:
        start, order = grouped(origin, len(network.nodes))
        return start, target[order], arc[order]

    sources, sinks = network.node_indices(network.sources), network.node_indices(network.sinks)
    return steps(tail, head), steps(head, tail), sources, sinks


@compiled
def _reach(start: Ints, target: Ints, arc: Ints, closed: Bools, roots: Ints, avoid: Bools) -> Bools:
    seen, stack, size = np.zeros(len(avoid), dtype=np.bool_), np.full(len(avoid), 0), 0
    for root in roots:
        seen[root], stack[size] = True, root
        size += 1
    while size:
        size -= 1
        node = stack[size]
        for step in range(start[node], start[node + 1]):
            other = target[step]
            if not (seen[other] or closed[arc[step]] or avoid[other]):
                seen[other], stack[size] = True, other
                size += 1
    return seen
