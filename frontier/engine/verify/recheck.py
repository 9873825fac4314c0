"""From a solver's plan to a point, recomputed from the network alone."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from frontier.engine.mincut.graph import Cut
from frontier.engine.prepare.costs import FITS
from frontier.engine.prepare.problem import Plan, Problem
from frontier.engine.verify.separation import needed
from frontier.model.arrays import Ints
from frontier.model.lanes import part_names, part_numbers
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
    keys = [(id(claim.plan), claim.level.omega > 0) for claim in claims]
    cuts = {key: claim.plan.solution for key, claim in zip(keys, claims, strict=True)}
    checked = needed(problem, list(cuts.values()), [risky for _, risky in cuts])
    measured = {key: _measured(problem, cut) for key, cut in zip(cuts, checked, strict=True)}
    made = []
    for key, (_, level, budget, bound) in zip(keys, claims, strict=True):
        facts = measured[key]
        if facts["spent"] > budget * FITS**2:
            raise RuntimeError(f"A solver's plan costs {facts['spent']}, over its budget {budget}.")
        bound, status = _verdict(facts["mean"] + level.omega * facts["sd"], bound)
        made.append(
            Point(
                omega=level.omega, confidence=level.confidence, budget=budget, lower_bound=bound,
                status=status, **facts,
            )
        )  # fmt: skip
    return made


def _measured(problem: Problem, cut: Cut) -> dict[str, Any]:
    """The fields of a point that follow from its cut alone."""
    network, lanes = problem.network, problem.lanes
    attacked, crossing = cut.hit % lanes.parts, cut.kept
    if len(problem.forced):
        attacked = np.union1d(attacked, problem.forced)
    if problem.fallible:  # Flow still crosses where an attack fails.
        crossing = np.concatenate([crossing, cut.hit[lanes.success[cut.hit] < 1]])
        crossing = crossing[np.argsort(crossing % lanes.parts)]
    mean, sd = _moments(problem, crossing, attacked)
    facts: dict[str, Any] = {"spent": problem.spent(cut.hit), "mean": mean, "sd": sd}
    facts["interdicted"], facts["interdicted_nodes"] = part_names(network, attacked)
    facts["cut"], facts["cut_nodes"] = part_names(network, crossing % lanes.parts)
    if len(second := crossing[crossing >= lanes.parts]):
        facts["cut_reversed"] = part_names(network, second - lanes.parts)[0]
    return facts


def _moments(problem: Problem, crossing: Ints, attacked: Ints) -> tuple[float, float]:
    """The mean and sd of what the lanes `crossing` carry after attacks on the parts `attacked`."""
    lanes = problem.lanes
    mean, noise = lanes.mean[crossing], lanes.sd[crossing]
    if not (problem.fallible or len(problem.forced) or problem.network.factors):
        return math.fsum(mean.tolist()), math.hypot(*noise.tolist())
    loadings = lanes.loadings(crossing)
    if len(hit := np.flatnonzero(np.isin(crossing % lanes.parts, attacked))):
        success = lanes.success[crossing[hit]]
        failure, finite = 1 - success, np.where(mean[hit] < math.inf, mean[hit], 0)
        whole = finite**2 + (loadings[hit] ** 2).sum(axis=1)
        noise[hit] = np.sqrt(failure * (noise[hit] ** 2 + success * whole))
        mean[hit] *= failure
        loadings[hit] *= failure[:, None]
    return math.fsum(mean.tolist()), math.hypot(*noise.tolist(), *loadings.sum(axis=0).tolist())


def judged(plan: Point, budget: float, bound: float) -> Point:
    """The point that a plan makes at `budget`, with the status that `bound` earns it."""
    bound, status = _verdict(plan.flow_at_risk, bound)
    if (budget, bound, status) == (plan.budget, plan.lower_bound, plan.status):
        return plan
    return Point(  # Quicker than dataclasses.replace, and a sweep makes hundreds.
        omega=plan.omega, confidence=plan.confidence, budget=budget, spent=plan.spent,
        mean=plan.mean, sd=plan.sd, lower_bound=bound, status=status,
        interdicted=plan.interdicted, cut=plan.cut, iterations=plan.iterations,
        interdicted_nodes=plan.interdicted_nodes, cut_nodes=plan.cut_nodes,
        cut_reversed=plan.cut_reversed,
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
    network, lanes = problem.network, problem.lanes
    hit = part_numbers(network, known.interdicted, known.interdicted_nodes)
    kept = part_numbers(network, known.cut, known.cut_nodes)
    if len(problem.forced):
        hit = hit[~np.isin(hit, problem.forced)]
    if problem.fallible:
        kept = kept[~np.isin(kept, hit)]
    if known.cut_reversed:
        back = network.arc_indices(known.cut_reversed)
        hit, kept = (parts + lanes.parts * np.isin(parts, back) for parts in (hit, kept))
    return problem.network_plan(Cut(hit, kept))
