"""Combining what is known about a frontier's points."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import accumulate

from frontier.engine.meanrisk.polygon import TIE
from frontier.engine.prepare.costs import FITS
from frontier.engine.verify.recheck import judged
from frontier.model.results import Frontier, Point


def merge(frontier: Frontier, points: Iterable[Point]) -> Frontier:
    """Give each point the best plan and the highest bound that it or any of `points` implies.

    A plan serves every budget that covers it, and a bound holds for every smaller budget. So
    `points` may lie at any budgets, but must come from the same network, method and rules.
    """
    curves: dict[float, list[Point]] = defaultdict(list)
    news: dict[float, list[Point]] = defaultdict(list)
    for point in frontier:
        curves[point.omega].append(point)
    for point in points:
        news[point.omega].append(point)
    merged = (_merge_curve(curve, news[omega]) for omega, curve in curves.items())
    return replace(frontier, points=tuple(point for curve in merged for point in curve))


def _merge_curve(curve: list[Point], news: list[Point]) -> list[Point]:
    if not news:
        return curve
    by_budget = sorted(curve + news, key=lambda point: point.budget)
    budgets = [point.budget for point in by_budget]
    bounds = list(accumulate((point.lower_bound for point in reversed(by_budget)), max))[::-1]
    runs = {point.budget: point for point in by_budget if point.iterations is not None}
    # Ties go to the cheaper plan and then to the ids, never to the order of arrival.
    waiting = sorted(by_budget, key=lambda point: (point.spent, point.plan_key))[::-1]
    best, merged = waiting.pop(), []
    for old in curve:
        while waiting and waiting[-1].spent <= old.budget * FITS**2:
            other = waiting.pop()
            if other.flow_at_risk < best.flow_at_risk * (1 - TIE):
                best = other
        bound = bounds[bisect_left(budgets, old.budget)]
        if best is old and bound == old.lower_bound and old.budget not in runs:
            merged.append(old)
            continue
        point = judged(best, old.budget, bound)
        run = runs.get(old.budget)
        if run or point.iterations is not None or point.confidence != old.confidence:
            point = replace(
                point, confidence=old.confidence, iterations=run.iterations if run else None
            )
        merged.append(replace(point, status=run.status) if run and point.gap else point)
    return merged
