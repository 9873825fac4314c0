"""A first frontier: the budgets, the two 100 % scales, and a valid plan for every point."""

import math

import numpy as np

from frontier.engine.methods import tie_break
from frontier.engine.methods.exact import improve as exact
from frontier.engine.methods.table import METHODS
from frontier.engine.mincut.graph import Cut
from frontier.engine.mincut.solver import CutSolver
from frontier.engine.prepare.costs import FITS
from frontier.engine.prepare.problem import Plan, Problem, prepare
from frontier.engine.sweep.merge import merge
from frontier.engine.sweep.steps import first_probes
from frontier.engine.verify import recheck
from frontier.engine.verify.recheck import Claim
from frontier.model import budgets
from frontier.model.arrays import Bools
from frontier.model.clock import Deadline
from frontier.model.errors import InputError
from frontier.model.lanes import labelled
from frontier.model.network import Network
from frontier.model.results import Frontier, Point, Status
from frontier.model.risk import RiskLevel
from frontier.model.settings import Settings


def first_frontier(network: Network, settings: Settings, deadline: Deadline) -> Frontier:
    """The frontier that a sweep's tasks set out from, with a valid plan for every point."""
    frontier = _outline(network, settings, deadline.share(2))
    return frontier if settings.time_limit is None else sketched(network, frontier, deadline)


def sketched(network: Network, frontier: Frontier, deadline: Deadline) -> Frontier:
    """`frontier`, improved by a moment of its method's work."""
    points = [point for point in frontier if point.status is Status.BOUNDED]
    if not points or deadline.passed:
        return frontier
    method, problem = METHODS[frontier.settings.method], prepare(network, frontier.settings)
    return merge(frontier, method.sketch(problem, points, deadline))


def _outline(network: Network, settings: Settings, deadline: Deadline) -> Frontier:
    """A frontier made of just three plans: doing nothing, ending unlimited flow, and doing all."""
    if settings.risk_model == "bounded" and network.correlated:
        raise InputError(
            "The bounded risk model holds only for independent capacities, and this network's are "
            "correlated. Use the normal or the robust model."
        )
    problem = prepare(network, settings)
    METHODS[settings.method].check(problem, settings)
    solver = problem.solver(0)
    base_flow, idle = _untouched(problem, solver)
    limited = idle if base_flow < math.inf else _clearing(problem, solver, np.isinf(problem.mean))
    notices = []
    if not len(problem.graph.pruned().tail if problem.hedged else problem.graph.tail):
        after = " once the lost or forced parts are gone" if len(problem.gone) else ""
        notices.append(f"No path leads from a source to a sink{after}, so there is no flow.")
    if len(problem.forced):
        unforced = Settings(omega=(0.0,), lost=settings.lost, lost_nodes=settings.lost_nodes)
        whole = prepare(network, unforced)
        base_flow = _untouched(whole, whole.solver(0))[0]

    levels = settings.levels
    claims = _floors(problem, solver, limited, levels, deadline) if limited else []
    known = recheck.points(
        problem, claims + [Claim(p, level) for p in (idle, limited or idle) for level in levels]
    )
    floors = known[: len(claims)]
    full = max((floor.spent for floor in floors), default=problem.forced_cost)
    wanted = _budgets(problem, settings, full, notices)
    if settings.budgets in budgets.WORDS:
        # A search for steps also needs the budget that ends unlimited flow, and one beyond all.
        ending_unlimited = known[-1].spent
        wanted = sorted({*wanted, ending_unlimited, math.inf})
    points: list[Point] = []
    for number in range(len(levels)):
        ranked = sorted(known[number :: len(levels)], key=lambda p: (p.flow_at_risk, p.spent))
        for budget in wanted:
            plan = next(point for point in ranked if point.spent <= budget * FITS**2)
            bound = floors[number].lower_bound if plan.mean < math.inf else math.inf
            points.append(recheck.judged(plan, budget, bound))
    if any(point.status is Status.UNLIMITED for point in points):
        notices.append(_unlimited_notice(problem, limited))
    name = "planar" if problem.planar else "general"
    frontier = Frontier(
        points=tuple(points),
        settings=settings,
        full_budget=full,
        base_flow=base_flow,
        solver=settings.method if settings.method_facts.from_paper else name,
        notices=tuple(notices),
    )
    return labelled(frontier, network)


def _untouched(problem: Problem, solver: CutSolver) -> tuple[float, Plan]:
    """The flow at mean capacities with nothing removed, and the plan that shows it."""
    value, arcs = solver.min_cut(problem.mean)
    plan = problem.plan(Cut(arcs[:0], arcs) if value < math.inf else problem.graph.around_source())
    return plan.mean, plan


def _clearing(problem: Problem, solver: CutSolver, doomed: Bools) -> Plan | None:
    """The cheapest plan whose cut keeps nothing of any `doomed` arc, if there is one."""
    cost = np.where(problem.hit_mean + problem.hit_variance > 0, np.inf, problem.graph.cost)
    price, arcs = solver.min_cut(np.where(doomed, cost, 0.0))
    return problem.plan(Cut(arcs[doomed[arcs]], arcs[~doomed[arcs]])) if price < np.inf else None


def _floors(
    problem: Problem,
    solver: CutSolver,
    limited: Plan,
    levels: tuple[RiskLevel, ...],
    deadline: Deadline,
) -> list[Claim]:
    """At each level, the cheapest plan of the lowest flow that any budget can buy."""
    # At Ω = 0, an arc of mean 0 carries nothing.
    risks = {level.omega > 0 for level in levels}
    stops = {risky: _clearing(problem, solver, (problem.mean > 0) | risky) for risky in risks}
    claims = [Claim(stop, level) for level in levels if (stop := stops[level.omega > 0])]
    if len(claims) == len(levels):
        return claims
    firsts = recheck.points(problem, [Claim(limited, level) for level in levels])
    claims = []
    for level, found in zip(levels, exact.improve(problem, firsts, 0, deadline), strict=True):
        plan = tie_break.cheapest_floor(problem, recheck.plan_of(problem, found), level.omega)
        claims.append(Claim(plan, level, bound=found.lower_bound))
    return claims


def _budgets(problem: Problem, settings: Settings, full: float, notices: list[str]) -> list[float]:
    searched = settings.budgets in budgets.WORDS
    asked = (
        first_probes(problem, settings, full)
        if searched
        else budgets.expand(settings.budgets, full)
    )
    wanted = [budget for budget in asked if budget * FITS >= problem.forced_cost]
    forced = "The forced arcs" + (" and nodes" if settings.force_nodes else "")
    if not wanted:
        raise InputError(
            f"{forced} cost {problem.forced_cost:g}, more than the largest budget "
            f"({asked[-1]:g}). Raise the budgets, or force fewer."
        )
    if len(wanted) < len(asked):
        notices.append(f"{forced} cost {problem.forced_cost:g}, so smaller budgets are left out.")
    if (count := len(wanted) * len(settings.levels)) > budgets.MOST_POINTS:
        raise InputError(
            f"The sweep has {count:,} points, over the limit of {budgets.MOST_POINTS:,}. "
            "Use fewer budgets or fewer risk levels."
        )
    return wanted


def _unlimited_notice(problem: Problem, limited: Plan | None) -> str:
    if limited is None:
        unsure = ", or whose attack may fail," if (problem.lanes.success < 1).any() else ""
        return (
            f"Unlimited arcs that may not be removed{unsure} form a route, so no budget limits "
            "the flow."
        )
    least = problem.spent(limited.solution.hit)
    return f"With a budget below {least:g}, unlimited arcs still join a source to a sink."
