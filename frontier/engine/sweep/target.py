"""The least budget that holds the flow to a target."""

import math
from collections.abc import Iterable
from dataclasses import replace

from frontier.engine.meanrisk.polygon import TIE
from frontier.engine.prepare.problem import prepare
from frontier.engine.sweep.run import answer, as_ids, as_numbers, check_arguments, run
from frontier.engine.sweep.steps import evidence, just_below
from frontier.model.budgets import AUTO
from frontier.model.clock import Deadline
from frontier.model.errors import InputError
from frontier.model.methods import DEFAULT_METHOD
from frontier.model.network import Network
from frontier.model.results import Frontier, Point, Status
from frontier.model.settings import Settings

# Above any sum of costs. Unlike 100 %, this does not rest on a search that may have been cut short.
_ANY_BUDGET = "1e150"
# Where attacks may fail, further lines of attack lower the simulated flow past 100 %.
_BEYOND_FULL = "120%:400%:20%"


def least_budget(
    network: Network,
    target: float,
    *,
    confidence: float | None = None,
    omega: float | None = None,
    risk_model: str = "normal",
    time_limit: float | None = None,
    force: Iterable[str] = (),
    forbid: Iterable[str] = (),
    force_nodes: Iterable[str] = (),
    forbid_nodes: Iterable[str] = (),
    lost: Iterable[str] = (),
    lost_nodes: Iterable[str] = (),
    objective: str = "flow-at-risk",
    samples: int | None = None,
    seed: int = 0,
    distribution: str = "normal",
) -> Point:
    """The cheapest plan whose flow-at-risk is at most `target`.

    The level is `confidence` or `omega`, by default 95 %, and the other options are as for `sweep`.
    The point's budget is what the plan costs, and it is ``Status.OPTIMAL`` only if no smaller
    budget can do. A target that no plan meets is an `InputError`, which names the lowest flow.

    With ``objective="simulated"``, the target is on the simulated quantile. The plan is then the
    cheapest that the search finds, and is never ``Status.OPTIMAL``.
    """
    if confidence is not None and omega is not None:
        raise InputError("Both confidence and omega are given; give only one.")
    check_arguments(network, 1)
    settings = Settings(
        confidence=() if confidence is None else as_numbers("confidence", [confidence]),
        omega=() if omega is None else as_numbers("omega", [omega]),
        risk_model=risk_model,
        time_limit=time_limit,
        force=as_ids(force),
        forbid=as_ids(forbid),
        force_nodes=as_ids(force_nodes),
        forbid_nodes=as_ids(forbid_nodes),
        lost=as_ids(lost),
        lost_nodes=as_ids(lost_nodes),
        objective=objective,
        samples=samples,
        seed=seed,
        distribution=distribution,
    )
    (target,) = as_numbers("target", [target])
    if settings.samples or settings.searching:
        (point,) = cheapest_plans(network, settings, target)
    else:
        point = cheapest_plan(network, settings, target)
    if not point.meets(target, simulated=settings.searching):
        raise InputError(f"{_missed(point, target, settings)} Raise the target.")
    return point


def cheapest_plans(network: Network, settings: Settings, target: float) -> Frontier:
    """`cheapest_plan` at each level of `settings`, with a notice for each that misses `target`."""
    _check(target)
    if settings.searching:
        found = _searched(network, settings, target)
    else:
        deadline = Deadline(settings.time_limit)
        found = _proven(network, settings, target, deadline.share(2 if settings.samples else 1))
        if settings.samples:
            from frontier.engine.sweep.sampling.run import add_simulation

            found = add_simulation(network, found, settings, seconds=deadline.seconds).best
    missed = (
        f"At Ω = {point.omega:.4g}: {_missed(point, target, settings)} Its row shows that."
        for point in found
        if not point.meets(target, simulated=settings.searching)
    )
    return replace(found, notices=(*found.notices, *missed), target=target)


def _proven(network: Network, settings: Settings, target: float, deadline: Deadline) -> Frontier:
    levels = settings.levels
    exact = replace(settings, budgets=_ANY_BUDGET, method=DEFAULT_METHOD, gap=0.0)
    lowest = run(network, replace(exact, time_limit=deadline.share(len(levels) + 1).seconds))
    points = []
    for done, level in enumerate(levels):
        seconds = deadline.share(len(levels) - done).seconds
        alone = replace(settings, confidence=(), omega=(level.omega,), time_limit=seconds)
        point = replace(cheapest_plan(network, alone, target, lowest), confidence=level.confidence)
        points.append(point)
    return replace(lowest, points=tuple(points))


def _searched(network: Network, settings: Settings, target: float) -> Frontier:
    """At each level, the cheapest plan of a searched frontier that meets `target`."""
    deadline, seen = Deadline(settings.time_limit), list[Point]()
    for budgets in (AUTO, _BEYOND_FULL):
        seconds = deadline.share(2 if budgets == AUTO and network.may_fail else 1).seconds
        found = answer(network, replace(settings, budgets=budgets, time_limit=seconds))
        seen += found.points
        curves = ([p for p in seen if p.omega == level.omega] for level in settings.levels)
        points = tuple(cheapest_simulated(curve, target) for curve in curves)
        if not network.may_fail or all(point.meets(target, simulated=True) for point in points):
            break
    return replace(found, points=points, stepped=False)


def cheapest_simulated(points: Iterable[Point], target: float) -> Point:
    """The cheapest of `points` whose simulated quantile meets `target`, or else the lowest."""

    def merit(point: Point) -> tuple[float, float, float]:
        flow = math.inf if point.simulated_quantile is None else point.simulated_quantile
        return 0.0 if point.meets(target, simulated=True) else flow, point.spent, flow

    best = min(points, key=merit)
    return replace(best, budget=best.spent)


def cheapest_plan(
    network: Network, settings: Settings, target: float, known: Frontier | None = None
) -> Point:
    """The cheapest plan whose flow-at-risk is at most `target`; if none is, the lowest plan.

    `settings` name one risk level, and `known` is any frontier that shares them. The answer's
    budget is what it spends, and it is ``Status.OPTIMAL`` only if no smaller budget can do.
    """
    _check(target)
    (level,) = settings.levels
    deadline, problem = Deadline(settings.time_limit), prepare(network, settings)

    def solve(budget: str) -> Point:
        exact = replace(settings, budgets=budget, method=DEFAULT_METHOD, gap=0.0)
        return run(network, replace(exact, time_limit=deadline.share(2).seconds)).points[0]

    def too_little(point: Point) -> bool:
        proof = point.lower_bound > target * (1 + TIE) or point.status is Status.OPTIMAL
        return proof and not point.meets(target)

    seen = [point for point in (evidence(known) if known else ()) if point.omega == level.omega]
    enough = [point for point in seen if point.meets(target)]
    best = min(enough, key=lambda point: point.spent) if enough else solve(_ANY_BUDGET)
    if not best.meets(target):
        return replace(best, budget=best.spent)

    low = max((point.budget for point in seen if too_little(point)), default=-math.inf)
    proven = halve = True
    # Halving narrows the range fast, and asking for a little less than the best plan ends it.
    while best.spent > problem.forced_cost and (less := just_below(best.spent)) > low:
        less = max(less, problem.forced_cost)
        if low >= 0 and problem.limit(less) <= problem.limit(low):
            break
        if deadline.passed:
            proven = False
            break
        budget = (max(low, problem.forced_cost) + less) / 2 if halve else less
        point, halve = solve(repr(budget)), not halve
        if point.meets(target):
            best = point
        else:
            low, proven = budget, proven and too_little(point)
    if best.status is not Status.OPTIMAL and not deadline.passed:
        best = min(solve(repr(best.spent)), best, key=lambda point: point.flow_at_risk)
    return replace(best, budget=best.spent, status=best.status if proven else Status.BOUNDED)


def _check(target: float) -> None:
    if not 0 <= target < math.inf:
        raise InputError(f"The target is {target:g}; use a finite flow >= 0.")


def _missed(lowest: Point, target: float, settings: Settings) -> str:
    if settings.searching:
        return (
            f"No plan was found that holds the simulated flow to {target:g}. The lowest is "
            f"{lowest.simulated_quantile:.6g}, at a cost of {lowest.spent:.12g}."
        )
    if lowest.status is Status.UNLIMITED:
        return f"No budget holds the flow-at-risk to {target:g}, as no plan limits the flow."
    how = "No budget holds" if lowest.status is Status.OPTIMAL else "No plan found in time holds"
    return (
        f"{how} the flow-at-risk to {target:g}. The lowest is {lowest.flow_at_risk:.10g}, "
        f"at a cost of {lowest.spent:.12g}."
    )
