"""Improving a point by one of the paper's own methods."""

from dataclasses import replace

import numpy as np

from frontier.engine.methods import tie_break
from frontier.engine.methods.paper.linear import LinearCuts
from frontier.engine.methods.paper.run import solve
from frontier.engine.mincut.graph import Cut
from frontier.engine.prepare.arcs_only import arcs_only
from frontier.engine.prepare.problem import Problem
from frontier.engine.verify import recheck
from frontier.model.clock import Deadline
from frontier.model.results import Point, Status
from frontier.model.risk import RiskLevel
from frontier.model.settings import Settings


def improve(problem: Problem, point: Point, settings: Settings, deadline: Deadline) -> Point:
    """Run the method that `settings` name at one point, and recheck its plan."""
    if deadline.passed:
        return point
    network, lane = arcs_only(problem)
    run = solve(
        network,
        point.omega,
        problem.left_over(point.budget),
        method=settings.method,
        subproblem=settings.subproblem,
        gap=settings.gap,
        seconds=deadline.seconds,
        linear=LinearCuts(network, point.omega).solve,
    )
    bound = max(run.bound, point.lower_bound)
    if run.hit is None or run.kept is None:
        return recheck.judged(point, point.budget, bound)
    # The method may list arcs that the problem has set aside as unable to matter.
    hit, kept = Cut(run.hit, run.kept).renumbered(lane)
    matters = np.isin(hit, problem.graph.origin)
    if not problem.hedged:
        kept = np.concatenate([kept, hit[~matters]])
    hit, kept = hit[matters], np.setdiff1d(kept, problem.gone)
    plan = tie_break.trimmed(problem, problem.network_plan(Cut(hit, kept)), point.omega)
    level = RiskLevel(point.omega, point.confidence)
    (found,) = recheck.points(problem, [recheck.Claim(plan, level, point.budget, bound)])
    if not settings.method_facts.proves:
        return replace(found, status=Status.HEURISTIC, iterations=run.iterations)
    return found
