"""The frontier that the results of the tasks make."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from frontier.engine.simulation.quantiles import clearly_lower, quantile
from frontier.engine.sweep.sampling.tasks import Judged, Result, in_place_of
from frontier.model.arrays import Floats
from frontier.model.results import Frontier, Point, Status
from frontier.model.settings import DEFAULT_SAMPLES, Settings


class Sampled(NamedTuple):
    """The `proven` plans with their simulated figures, and the `best` plans for the objective.

    Without a search, the two are the same.
    """

    proven: Frontier
    best: Frontier


def assemble(proven: Frontier, settings: Settings, results: Collection[Result]) -> Sampled:
    """What the `results` so far make of `proven`."""
    simulations = [result for result in results if result.judged is None]
    plain = _frontier(proven, replace(settings, objective="flow-at-risk"), simulations)
    return Sampled(plain, _frontier(proven, settings, results) if settings.searching else plain)


def _frontier(proven: Frontier, settings: Settings, results: Collection[Result]) -> Frontier:
    points = {(point.omega, point.budget): point for point in proven}
    judged: dict[tuple[float, float], Judged] = {}
    replaced: set[tuple[float, float]] = set()
    for result in sorted(results, key=lambda result: result.number):  # Searches come last.
        found = {(point.omega, point.budget): point for point in result.points}
        points |= found
        if result.judged is not None:
            judged |= result.judged
            replaced.update(found)
    made = tuple(points.values())
    if settings.searching:
        made = tuple(map(_unproven, _carried(made, judged, replaced)))
    notices = (*proven.notices, *_shortfalls(settings, results))
    return replace(proven, points=made, settings=settings, notices=notices)


def _carried(
    points: tuple[Point, ...],
    judged: dict[tuple[float, float], Judged],
    replaced: set[tuple[float, float]],
) -> Iterator[Point]:
    """Let a plan that was found for one budget serve larger ones, where it is the better."""
    best: tuple[Point, Floats] | None = None
    for point in points:
        key, share = (point.omega, point.budget), point.simulated_share
        if key in judged:
            flows, proven_flows = judged[key]
            if (
                best is not None
                and best[0].omega == point.omega
                and quantile(best[1], share) < quantile(flows, share)
                and clearly_lower(best[1], proven_flows, share)
            ):
                point = in_place_of(point, best[0])
            elif key in replaced:
                best = point, flows
        yield point


def _unproven(point: Point) -> Point:
    """A proof about the flow-at-risk says nothing of which plan has the lowest simulated flow."""
    return point if point.status is Status.UNLIMITED else replace(point, status=Status.HEURISTIC)


def _shortfalls(settings: Settings, results: Collection[Result]) -> Iterator[str]:
    wanted = settings.samples or DEFAULT_SAMPLES
    if (drawn := min((result.samples for result in results), default=wanted)) < wanted:
        yield (
            f"The time limit left some plans with only {drawn:,} of the {wanted:,} samples. Their "
            "intervals are wider for it."
        )
    if any(result.judged is not None and not result.whole for result in results):
        yield "The time limit may have cut the search short, so more time may find better plans."
