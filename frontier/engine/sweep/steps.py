"""Every step of the frontier: the plans that nothing as cheap can match.

The search is an ordinary sweep whose budgets, called *probes*, grow from round to round. The plans
found so far form a staircase. A probe just below a step's cost either finds a plan that belongs
between that step and the one before, or proves that there is none. Each round probes below every
step at once, so the probes share their solves. The search ends when no step lacks that probe.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from frontier.engine.meanrisk.polygon import TIE
from frontier.engine.prepare import costs
from frontier.engine.prepare.problem import Problem, prepare
from frontier.engine.sweep.merge import merge
from frontier.engine.sweep.tasks import settled
from frontier.engine.verify.recheck import judged
from frontier.model import budgets
from frontier.model.network import Network
from frontier.model.results import Frontier, Point, Status
from frontier.model.settings import Settings

# Costs closer than this share of their size count as equal.
_SAME_COST = 1e-12
# The search goes on to this many times the steps that it may list, so that it can thin them evenly.
_OVERSHOOT = 3
# Costs of up to this many units in all are probed at every unit in the first round.
_FEW_UNITS = 200
# Otherwise a few probes start the search, or enough to draw a curve if they may be all there is.
_FIRST_PROBES, _ROUND_BUDGETS = 10, 50
# Where steps lie close, one extra probe goes into each stretch of this many, up to a limit.
_STEPS_A_PROBE, _MOST_EXTRA_PROBES = 4, 8
# Steps stay quick while their number times the graph's arcs is at most this, within these limits.
_QUICK_WORK, _QUICK_STEPS = 150_000, (20, 200)
_CORRELATED_WORK = 10


class _Step(NamedTuple):
    """A `plan`, the highest probe that it serves best, and the last budget below `next_cost`."""

    plan: Point
    reach: float
    end: float
    next_cost: float


def just_below(cost: float) -> float:
    """A budget that affords every cheaper plan, and none of this cost."""
    return cost * (1 - _SAME_COST)


def first_probes(problem: Problem, settings: Settings, full_budget: float) -> tuple[float, ...]:
    """Round budgets from the cost of the forced parts to `full_budget`, both included."""
    low, unit = problem.forced_cost, problem.unit
    if unit and (count := round((full_budget - low) / unit)) <= _FEW_UNITS:
        return tuple(sorted({full_budget, *(problem.amount(units) for units in range(count))}))
    most = _FIRST_PROBES if settings.budgets == budgets.STEPS else _ROUND_BUDGETS
    return budgets.round_budgets(low, full_budget, most)


def evidence(frontier: Frontier) -> tuple[Point, ...]:
    """A frontier's points, each at the highest budget for which its bound is known to hold."""
    if not frontier.stepped:
        return frontier.points
    points = []
    for curve in _curves(frontier):
        ends = [*(just_below(point.budget) for point in curve[1:]), math.inf]
        points += [replace(point, budget=end) for point, end in zip(curve, ends, strict=True)]
    return tuple(points)


@dataclass(frozen=True, slots=True)
class Listing:
    """How a sweep's working frontier grows, and what of it the user gets.

    Attributes
    ----------
    most
        The most steps to list for one level; 0 if the budgets are fixed, and there is no search.
    fallback
        The round budgets to list unless every step is found. If empty, steps are thinned instead.
    unit
        The least difference between the costs of two plans, if the costs have a common unit.
    """

    most: int = 0
    fallback: tuple[float, ...] = ()
    unit: Fraction | None = None

    @classmethod
    def of(cls, network: Network, frontier: Frontier) -> "Listing":
        """The listing that the first frontier's settings ask for."""
        settings = frontier.settings
        if settings.budgets not in budgets.WORDS:
            return cls()
        levels = len(settings.levels)
        most = max(2, min(budgets.MOST_STEPS, budgets.MOST_POINTS // levels))
        problem = prepare(network, settings)
        if settings.budgets == budgets.STEPS:
            return cls(most, (), problem.unit)
        fallback = first_probes(problem, settings, frontier.full_budget)
        if problem.unit and problem.limit(frontier.full_budget) <= _FEW_UNITS:
            return cls(most, fallback, problem.unit)  # The first round finds every step.
        work = len(problem.mean) * levels * (_CORRELATED_WORK if problem.correlated else 1)
        fewest, ample = _QUICK_STEPS
        quick = fewest if settings.method_facts.from_paper else _QUICK_WORK // max(work, 1)
        return cls(min(max(quick, fewest), ample, most), fallback, problem.unit)

    def knowing(self, frontier: Frontier, points: Iterable[Point]) -> Frontier:
        """`frontier` with what earlier sweeps found. A search makes probes of useful `points`."""
        points = tuple(points)
        if not self.most:
            return merge(frontier, points)
        ends = {(point.omega, _before(point.spent, self.unit)) for point in points}
        probes = defaultdict(set)
        for point in points:
            if settled(point, frontier.settings) or (point.omega, point.budget) in ends:
                probes[point.omega].add(point.budget)
        added = [
            _probe(steps, budget)
            for steps in (_staircase(curve, self.unit) for curve in _curves(frontier))
            for budget in probes[steps[0].plan.omega]
            if budget >= steps[0].plan.spent
        ]
        return merge(_with_probes(frontier, added), points)

    def refined(self, frontier: Frontier) -> Frontier:
        """`frontier` with the next round's probes; the same object if there is none to add."""
        if not self.most:
            return frontier
        if self.fallback and not all(settled(point, frontier.settings) for point in frontier):
            return frontier  # The round budgets come first, as they are what is shown meanwhile.
        added = []
        for curve in _curves(frontier):
            steps = _staircase(curve, self.unit)
            if self.fallback and len(steps) > self.most:
                return frontier
            added += [_probe(steps, at) for at in self._wanted(curve, steps, frontier.settings)]
        return _with_probes(frontier, added) if added else frontier

    def _wanted(self, curve: list[Point], steps: list[_Step], settings: Settings) -> list[float]:
        """The budgets to probe next at one level."""
        at, unsure = [point.budget for point in curve], []
        for number, step in enumerate(steps):
            above = curve[bisect_left(at, step.end)]
            probed = above.budget <= just_below(step.next_cost)
            if not (probed or settled(_row(step, above), settings)):
                unsure.append(number)
        if len(steps) <= _OVERSHOOT * self.most:
            return [budget for n in unsure for budget in _probes_between(steps[n], steps[n + 1])]
        # There are steps enough. It remains to find the last one in each stretch of cost, and to
        # show that nothing cheaper matches it.
        kept, stretch = _thinned(steps, self.most)
        wanted, low = [steps[n].end for n in set(unsure) & {n - 1 for n in kept}], at[0]
        for step in (steps[n] for n in unsure if steps[n].next_cost < math.inf):
            first, last = (int((b - low) / stretch) for b in (step.reach, step.next_cost))
            ends = range(first + 1, last + 1, 1 + (last - first) // _MOST_EXTRA_PROBES)
            wanted += [b for end in ends if (b := min(low + end * stretch, step.end)) > step.reach]
        return wanted

    def shown(self, frontier: Frontier) -> Frontier:
        """What the user gets of the working `frontier`."""
        if not self.most:
            return frontier
        settings, curves = frontier.settings, _curves(frontier)
        staircases = [_staircase(curve, self.unit) for curve in curves]
        found = max(map(len, staircases))
        rows = [_rows(*pair) for pair in zip(curves, staircases, strict=True)]
        whole = all(settled(row, settings) for level in rows for row in level)
        if self.fallback and (found > self.most or not whole):
            listed = set(self.fallback)
            points = tuple(point for point in frontier if point.budget in listed)
            return replace(frontier, points=points)
        notices = []
        if found > self.most:
            rows = [
                _thinned_rows(*pair, self.most) for pair in zip(curves, staircases, strict=True)
            ]
            complete = all(settled(point, settings) for point in frontier)
            notices.append(_thinned_notice(found, self.most, whole, complete))
        elif not all(row.status in (Status.OPTIMAL, Status.UNLIMITED) for r in rows for row in r):
            notices.append(
                "These are the steps found, and others may lie between. Each step's lower bound "
                "holds for every budget below the next step's."
            )
        return replace(
            frontier,
            points=tuple(row for level in rows for row in level),
            full_budget=max(frontier.full_budget, *(level[-1].budget for level in rows)),
            stepped=found <= self.most,
            notices=(*frontier.notices, *notices),
        )


def _curves(frontier: Frontier) -> list[list[Point]]:
    curves = defaultdict(list)
    for point in frontier:
        curves[point.omega].append(point)
    return list(curves.values())


def _before(cost: float, unit: Fraction | None) -> float:
    """The least budget that affords every plan cheaper than `cost`."""
    below = just_below(cost)
    return min(float(costs.exact(cost) - unit), below) if unit and cost < math.inf else below


def _staircase(curve: Sequence[Point], unit: Fraction | None) -> list[_Step]:
    """The plans of one level's probes that no other matches as cheaply, by rising cost."""
    plans: list[Point] = []
    for point in sorted(curve, key=lambda point: (point.spent, point.flow_at_risk)):
        if not plans or point.flow_at_risk < plans[-1].flow_at_risk * (1 - TIE):
            while plans and just_below(point.spent) < plans[-1].spent:
                plans.pop()
            plans.append(point)
    at, steps = [point.budget for point in curve], []
    for plan, next_cost in zip(plans, [*(plan.spent for plan in plans[1:]), math.inf], strict=True):
        end = max(plan.spent, _before(next_cost, unit))
        steps.append(_Step(plan, max(plan.spent, at[bisect_right(at, end) - 1]), end, next_cost))
    return steps


def _probes_between(lower: _Step, upper: _Step) -> list[float]:
    """The probe just below `upper`, and more if its width suggests many unknown steps."""
    unknown, width = lower.end - lower.reach, upper.next_cost - upper.plan.spent
    extra = min(int(unknown / (_STEPS_A_PROBE * width)), _MOST_EXTRA_PROBES)
    return [lower.end, *(lower.reach + unknown * (k + 1) / (extra + 1) for k in range(extra))]


def _probe(steps: Sequence[_Step], budget: float) -> Point:
    """A new probe, with the best plan that `budget` affords and no bound yet."""
    plan = steps[bisect_right(steps, budget, key=lambda step: step.plan.spent) - 1].plan
    # The cheapest plan that limits the flow is among the first probes, so none lies before it.
    bound = math.inf if plan.status is Status.UNLIMITED else 0.0
    return judged(replace(plan, iterations=None), budget, bound)


def _with_probes(frontier: Frontier, probes: Sequence[Point]) -> Frontier:
    points = {(point.omega, point.budget): point for point in (*probes, *frontier)}
    wider = replace(frontier, points=tuple(points[key] for key in sorted(points)))
    return merge(wider, probes)


def _row(step: _Step, probe: Point) -> Point:
    """A step at its own cost, with the bound of a `probe` at that budget or a higher one."""
    unlimited = step.plan.status is Status.UNLIMITED
    row = judged(step.plan, step.plan.spent, math.inf if unlimited else probe.lower_bound)
    if probe.status is Status.HEURISTIC and probe.budget <= just_below(step.next_cost) and row.gap:
        return replace(row, status=Status.HEURISTIC, iterations=probe.iterations)
    return row


def _rows(curve: list[Point], steps: list[_Step]) -> list[Point]:
    """Each step with a bound that holds all the way to the next."""
    at = [point.budget for point in curve]
    return [_row(step, curve[bisect_left(at, step.end)]) for step in steps]


def _thinned_rows(curve: list[Point], steps: list[_Step], most: int) -> list[Point]:
    """Some of the steps, each with a bound for its own cost."""
    at = [point.budget for point in curve]
    kept = (steps[number] for number in _thinned(steps, most)[0])
    return [_row(step, curve[bisect_left(at, step.plan.spent)]) for step in kept]


def _thinned(steps: list[_Step], most: int) -> tuple[list[int], float]:
    """The numbers of at most `most` steps: the first, and the last in each equal stretch of cost.

    Also returns the stretch. It is as short as can be, so a step that stands alone is kept.
    """
    if len(steps) <= most:
        return list(range(len(steps))), 0.0
    extra = [step.plan.spent - steps[0].plan.spent for step in steps]
    kept, stretch = [0, len(steps) - 1], extra[-1]
    count = most - 1.0
    while True:
        last = {math.ceil(cost / extra[-1] * count): n for n, cost in enumerate(extra)}
        if len(last) > most:
            return kept, stretch
        kept, stretch, count = list(last.values()), extra[-1] / count, count * 1.1


def _thinned_notice(found: int, most: int, whole: bool, complete: bool) -> str:
    text = (
        f"The frontier has {'' if whole else 'at least '}{found:,} steps, and the limit is "
        f"{most:,} for each risk level. Those listed are spread evenly over the costs, and others "
        "lie between."
    )
    return text if complete else f"{text} The search stopped before it had checked them all."
