"""From a solver's plan to a point, recomputed from the network alone."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from frontier.engine.mincut.graph import Cut
from frontier.engine.prepare.costs import FITS
from frontier.engine.prepare.problem import Plan, Problem
from frontier.engine.verify.separation import needed
from frontier.model.results import PROOF_GAP, Point, Status, relative_gap
from frontier.model.risk import RiskLevel


class Claim(NamedTuple):
    """What a solver says: `plan` fits `budget`, and at `level` nothing there is below `bound`."""

    plan: Plan
    level: RiskLevel
    budget: float = math.inf
    bound: float = 0.0


def points(problem: Problem, claims: Sequence[Claim]) -> list[Point]:
    """Check that each plan fits its budget and cuts the network, and measure what it leaves."""
    network = problem.network
    keys = [(id(claim.plan), claim.level.omega > 0) for claim in claims]
    cuts = {key: claim.plan.solution for key, claim in zip(keys, claims, strict=True)}
    checked = needed(problem, list(cuts.values()), [risky for _, risky in cuts])
    measured = {}
    for key, (hit, kept) in zip(cuts, checked, strict=True):
        removed = np.union1d(hit, problem.forced) if len(problem.forced) else hit
        names = network.arc_ids(removed), network.arc_ids(kept)
        measured[key] = problem.spent(hit), *network.moments(kept), *names
    made = []
    for key, (_, level, budget, bound) in zip(keys, claims, strict=True):
        spent, mean, sd, interdicted, cut = measured[key]
        if spent > budget * FITS**2:
            raise RuntimeError(f"A solver's plan costs {spent}, over its budget of {budget}.")
        bound, status = _verdict(mean + level.omega * sd, bound)
        made.append(
            Point(
                omega=level.omega, confidence=level.confidence, budget=budget, spent=spent,
                mean=mean, sd=sd, lower_bound=bound, status=status, interdicted=interdicted,
                cut=cut,
            )
        )  # fmt: skip
    return made


def judged(plan: Point, budget: float, bound: float) -> Point:
    """The point that a plan makes at `budget`, with the status that `bound` earns it."""
    bound, status = _verdict(plan.flow_at_risk, bound)
    if (budget, bound, status) == (plan.budget, plan.lower_bound, plan.status):
        return plan
    return Point(  # Quicker than dataclasses.replace, and a sweep makes hundreds.
        omega=plan.omega, confidence=plan.confidence, budget=budget, spent=plan.spent,
        mean=plan.mean, sd=plan.sd, lower_bound=bound, status=status,
        interdicted=plan.interdicted, cut=plan.cut, iterations=plan.iterations,
    )  # fmt: skip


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
