"""Other plans to hold the chosen one against. These solve, so pages run them in workers."""

from dataclasses import dataclass, replace

from frontier.engine.sweep.run import run
from frontier.engine.sweep.scoring import evaluate
from frontier.engine.sweep.target import cheapest_plan
from frontier.model.correlation import independent
from frontier.model.methods import DEFAULT_METHOD
from frontier.model.network import Network
from frontier.model.results import Frontier, Point
from frontier.model.risk import RiskLevel
from frontier.model.settings import Settings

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


def score(network: Network, settings: Settings, plan: tuple[str, ...]) -> Point:
    """The flow-at-risk of `plan` at the one level of `settings`."""
    return evaluate(
        network,
        plan,
        confidence=settings.confidence[0] if settings.confidence else None,
        omega=settings.omega[0] if settings.omega else None,
        risk_model=settings.risk_model,
        time_limit=_seconds(settings),
    )


def ignoring_uncertainty(network: Network, settings: Settings, known: Point | None) -> Rival:
    """Plan on mean capacities for the one point of `settings`, unless that plan is `known`."""
    promised = known or _solve(network, replace(settings, confidence=(), omega=(0.0,)))
    return Rival(promised, score(network, settings, promised.interdicted))


def ignoring_correlation(network: Network, settings: Settings) -> Rival:
    """Plan for the one point of `settings` as if each arc varied as much, but on its own."""
    promised = _solve(independent(network), settings)
    return Rival(promised, score(network, settings, promised.interdicted))


def for_target(
    network: Network, settings: Settings, target: float, known: Frontier | None
) -> tuple[Point, Point]:
    """The cheapest plan that meets `target`, or else the lowest; and the score of no spending."""
    timed = replace(settings, time_limit=_seconds(settings))
    return cheapest_plan(network, timed, target, known), score(network, settings, settings.force)


def _solve(network: Network, settings: Settings) -> Point:
    plain = replace(
        settings, method=DEFAULT_METHOD, subproblem="auto", time_limit=_seconds(settings)
    )
    return run(network, plain).points[0]


def _seconds(settings: Settings) -> float:
    return _SECONDS if settings.time_limit is None else settings.time_limit
