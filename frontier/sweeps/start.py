"""A first frontier: the budgets, the two 100 % scales, and a valid plan for every point."""

import math

import numpy as np

from frontier import budgets
from frontier.arrays import Bools, Floats
from frontier.clock import Deadline
from frontier.cuts.graph import Cut
from frontier.cuts.solver import CutSolver
from frontier.errors import InputError
from frontier.network import Network
from frontier.results import Frontier, Point, Status
from frontier.risk import RiskLevel
from frontier.settings import Settings
from frontier.sweeps import exact, recheck, thrift
from frontier.sweeps.costs import FITS
from frontier.sweeps.merge import merge
from frontier.sweeps.problem import Plan, Problem, prepare


def start(network: Network, settings: Settings, deadline: Deadline) -> Frontier:
    """The frontier that a sweep's tasks set out from, with a valid plan for every point."""
    frontier = _outline(network, settings, deadline.share(2))
    return frontier if settings.time_limit is None else sketched(network, frontier, deadline)


def sketched(network: Network, frontier: Frontier, deadline: Deadline) -> Frontier:
    """`frontier`, improved by a few minimum cuts. The paper's methods get no such help."""
    points = [point for point in frontier if point.status is Status.BOUNDED]
    if not points or frontier.settings.method != "exact" or deadline.passed:
        return frontier
    return merge(frontier, exact.sketch(prepare(network, frontier.settings), points, deadline))


def _outline(network: Network, settings: Settings, deadline: Deadline) -> Frontier:
    """A frontier made of just three plans: doing nothing, ending unlimited flow, and doing all."""
    if settings.risk_model == "bounded" and network.correlated:
        raise InputError(
            "The bounded risk model holds only for independent capacities, and this network's are "
            "correlated. Use the normal or the robust model."
        )
    if settings.method != "exact":
        from frontier.methods.run import check  # Its solvers take a while to import.

        check(network, settings.method, settings.subproblem)
    problem = prepare(network, settings)
    solver = problem.solver(0)
    unlimited = np.isinf(problem.mean)
    base_flow, idle = _lightest(problem, solver, problem.mean)
    limited = _lightest(problem, solver, np.where(unlimited, problem.graph.cost, 0), unlimited)[1]
    notices = []
    if not len(problem.graph.pruned().tail if problem.hedged else problem.graph.tail):
        after = " once the forced arcs are removed" if settings.force else ""
        notices.append(f"No path leads from a source to a sink{after}, so there is no flow.")
    if settings.force:
        whole = prepare(network, Settings(omega=(0.0,)))
        base_flow = whole.solver(0).min_cut(whole.mean).value

    levels = settings.levels
    floors = _floors(problem, solver, limited, levels, deadline) if limited else {}
    full = max((floor.spent for floor in floors.values()), default=problem.forced_cost)
    wanted = _budgets(problem, settings, full, notices)
    points: list[Point] = []
    for level in levels:
        floor = floors.get(level)
        known = [floor] if floor else []
        known += [recheck.point(problem, p, level, math.inf, 0) for p in (idle, limited) if p]
        known = known or [recheck.point(problem, _around_source(problem), level, math.inf, 0)]
        known.sort(key=lambda point: (point.flow_at_risk, point.spent))
        for budget in wanted:
            plan = next((p for p in known if p.spent <= budget * FITS**2), None)
            plan = plan or recheck.point(problem, _around_source(problem), level, budget, 0)
            bound = floor.lower_bound if floor and plan.mean < math.inf else math.inf
            points.append(recheck.judged(plan, budget, bound))
    if any(point.status is Status.UNLIMITED for point in points):
        notices.append(_unlimited_notice(problem, limited))
    name = problem.solver(problem.limit(min(wanted[-1], full))).name
    return Frontier(
        points=tuple(points),
        settings=settings,
        full_budget=full,
        base_flow=float(base_flow),
        solver=name if settings.method == "exact" else settings.method,
        notices=tuple(notices),
    )


def _lightest(
    problem: Problem, solver: CutSolver, capacity: Floats, remove: Bools | None = None
) -> tuple[float, Plan | None]:
    """The minimum cut under `capacity`, if finite, as a plan that removes its `remove` arcs."""
    value, arcs, *_ = solver.min_cut(capacity)
    if value == math.inf:
        return value, None
    hit = np.zeros(len(arcs), dtype=bool) if remove is None else remove[arcs]
    plan = problem.plan(Cut(arcs[hit], arcs[~hit]))
    return plan.mean if remove is None else value, plan


def _around_source(problem: Problem) -> Plan:
    arcs = problem.graph.leaving(np.arange(problem.graph.size) == 0)
    return problem.plan(Cut(arcs[:0], arcs))


def _floors(
    problem: Problem,
    solver: CutSolver,
    limited: Plan,
    levels: tuple[RiskLevel, ...],
    deadline: Deadline,
) -> dict[RiskLevel, Point]:
    """At each level, the cheapest plan of the lowest flow that any budget can buy."""
    cost = problem.graph.cost
    if stop := _lightest(problem, solver, cost, np.isfinite(cost))[1]:
        return {level: recheck.point(problem, stop, level, math.inf, 0) for level in levels}
    firsts = [recheck.point(problem, limited, level, math.inf, 0) for level in levels]
    floors = {}
    for level, found in zip(levels, exact.improve(problem, firsts, 0, deadline), strict=True):
        plan = thrift.cheapest_floor(problem, recheck.plan_of(problem, found), level.omega)
        floors[level] = recheck.point(problem, plan, level, math.inf, found.lower_bound)
    return floors


def _budgets(problem: Problem, settings: Settings, full: float, notices: list[str]) -> list[float]:
    asked = budgets.expand(settings.budgets, full)
    wanted = [budget for budget in asked if budget * FITS >= problem.forced_cost]
    if not wanted:
        raise InputError(
            f"The forced arcs cost {problem.forced_cost:g}, more than the largest budget "
            f"({asked[-1]:g}). Raise the budgets, or force fewer arcs."
        )
    if len(wanted) < len(asked):
        notices.append(
            f"The forced arcs cost {problem.forced_cost:g}, so smaller budgets are left out."
        )
    if (count := len(wanted) * len(settings.levels)) > budgets.MOST_POINTS:
        raise InputError(
            f"The sweep has {count:,} points, over the limit of {budgets.MOST_POINTS:,}. "
            "Use fewer budgets or fewer risk levels."
        )
    return wanted


def _unlimited_notice(problem: Problem, limited: Plan | None) -> str:
    if limited is None:
        return "Unlimited arcs that may not be removed form a route, so no budget limits the flow."
    least = problem.spent(limited.solution.hit)
    return f"With a budget below {least:g}, unlimited arcs still join a source to a sink."
