"""Other plans to hold the chosen one against. These solve, so pages run them in workers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from frontier.engine.sweep.run import run
from frontier.engine.sweep.scoring import evaluate
from frontier.engine.sweep.target import cheapest_plan
from frontier.model.correlation import independent
from frontier.model.methods import DEFAULT_METHOD
from frontier.model.network import Network
from frontier.model.results import Frontier, Point, Status
from frontier.model.risk import RiskLevel
from frontier.model.settings import Settings
from frontier.plots import names

# A comparison is a side question, so it never holds a page for long. Its status says if it stopped.
_SECONDS = 20.0


@dataclass(frozen=True, slots=True)
class Rival:
    """A plan made on a simpler view: what that view `promised`, and its `actual` score."""

    promised: Point
    actual: Point


def one_level(settings: Settings, level: RiskLevel) -> Settings:
    """`settings` with `level` as its only level, named the way that it was."""
    if level.confidence in settings.confidence or level.omega not in settings.omega:
        return replace(settings, confidence=(level.confidence,), omega=())
    return replace(settings, confidence=(), omega=(level.omega,))


def one_point(settings: Settings, point: Point) -> Settings:
    """`settings` narrowed to the level and the budget of `point`."""
    level = RiskLevel(point.omega, point.confidence)
    return replace(one_level(settings, level), budgets=repr(point.budget))


def first_shown(curve: Sequence[Point]) -> Point:
    """The plan to show before any is chosen: one a third of the way along the budgets."""
    points = [point for point in curve if math.isfinite(point.flow_at_risk)] or curve
    later = points[len(points) // 3 :]
    return next((point for point in later if names.removed(point)), later[0])


def afforded(frontier: Frontier, level: RiskLevel, budget: float) -> Point | None:
    """The point for any `budget`, if `frontier` holds it or proves it; else it needs solving."""
    curve = frontier.curve(omega=level.omega)
    if frontier.stepped and curve[0].budget <= budget:
        return frontier.at(budget, omega=level.omega)
    # No plan within a budget beats the best within a larger one, which may itself cost less.
    larger = next((point for point in curve if point.budget >= budget), None)
    if larger and larger.budget == budget:
        return larger
    if larger and larger.status is Status.OPTIMAL and larger.spent <= budget:
        return replace(larger, budget=budget)
    return None


def unruled(settings: Settings) -> Settings:
    """`settings` with nothing always or never removed. What is lost stays lost."""
    return replace(settings, force=(), forbid=(), force_nodes=(), forbid_nodes=())


def score(network: Network, settings: Settings, plan: tuple[names.Part, ...]) -> Point:
    """The flow-at-risk of `plan` at the one level of `settings`, without what they call lost."""
    arcs, nodes = names.split(plan)
    return evaluate(
        network,
        arcs,
        interdict_nodes=nodes,
        lost=settings.lost,
        lost_nodes=settings.lost_nodes,
        confidence=settings.confidence[0] if settings.confidence else None,
        omega=settings.omega[0] if settings.omega else None,
        risk_model=settings.risk_model,
        time_limit=_seconds(settings),
    )


def ignoring_uncertainty(network: Network, settings: Settings, known: Point | None) -> Rival:
    """Plan on averages for the one point of `settings`, unless that plan is `known`."""
    promised = known or _solve(network, replace(settings, confidence=(), omega=(0.0,)))
    return Rival(promised, score(network, settings, names.removed(promised)))


def ignoring_failure(network: Network, settings: Settings) -> Rival:
    """Plan for the one point of `settings` as if every attack worked."""
    promised = _solve(network.replace(success=None, node_success=None), settings)
    return Rival(promised, score(network, settings, names.removed(promised)))


def ignoring_correlation(network: Network, settings: Settings) -> Rival:
    """Plan for the one point of `settings` as if each arc varied as much, but on its own."""
    promised = _solve(independent(network), settings)
    return Rival(promised, score(network, settings, names.removed(promised)))


def for_target(
    network: Network, settings: Settings, target: float, known: Frontier | None
) -> tuple[Point, Point]:
    """The cheapest plan that meets `target`, or else the lowest; and the score of no spending."""
    timed = replace(settings, time_limit=_seconds(settings))
    forced = names.parts(settings.force, settings.force_nodes)
    return cheapest_plan(network, timed, target, known), score(network, settings, forced)


def _solve(network: Network, settings: Settings) -> Point:
    plain = replace(
        settings, method=DEFAULT_METHOD, subproblem="auto", time_limit=_seconds(settings)
    )
    return run(network, plain).points[0]


def _seconds(settings: Settings) -> float:
    return _SECONDS if settings.time_limit is None else settings.time_limit
