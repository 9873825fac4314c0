"""Simulation and search as tasks that any process can solve."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from frontier.engine.methods.sampled.improve import FEWEST_SAMPLES, Effort, Starts, improve
from frontier.engine.prepare import costs
from frontier.engine.simulation.draws import Purpose
from frontier.engine.simulation.quantiles import interval, quantile
from frontier.engine.simulation.sampler import Sampler
from frontier.engine.sweep import tasks as proving
from frontier.engine.sweep.first_plans import first_frontier, sketched
from frontier.engine.sweep.merge import merge
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline
from frontier.model.lanes import Lanes, part_names, part_numbers
from frontier.model.methods import DEFAULT_METHOD
from frontier.model.network import Network
from frontier.model.results import Frontier, Point, Status
from frontier.model.settings import DEFAULT_SAMPLES, Settings

# Plans a simulation task. Each task solves every sample cold once, which costs about ten plans.
_WIDTH, _LARGE_WIDTH, _LARGE_NETWORK = 64, 21, 3000
_COLD = 10
_MOST_FLOWS_HELD = 20_000_000
# Budgets a search task, and the most tasks; a longer frontier has wider ones.
_SEARCH_WIDTH, _MOST_SEARCHES = 16, 32
# The search solves this many flows for each one that simulating the frontier does. A short
# frontier gets the effort of `_USUAL_PLANS`, and so more for each point.
_WORK, _USUAL_PLANS = 2.7, 20
_FEWEST_JUDGES, _MOST_JUDGES = 400, 16_000
_REPORT_SECONDS = 0.1

Report = Callable[[float], None]


@dataclass(frozen=True, slots=True)
class Task:
    """Proven `points` to simulate or, with an `effort`, to search from; see `improve`."""

    number: int
    points: tuple[Point, ...]
    settings: Settings
    effort: Effort | None = None
    around: tuple[Point, ...] = ()


class Judged(NamedTuple):
    """The flows on the judging samples: of the plan that a search kept, and of the proven one."""

    flows: Floats
    proven_flows: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Result:
    """What a task found: `points` with their simulated figures, from this many `samples`.

    A search gives only the points whose plans it replaces, and has `judged` them all, by Ω and
    budget. A result is `whole` unless time cut it short.
    """

    number: int
    points: tuple[Point, ...]
    samples: int
    whole: bool
    judged: dict[tuple[float, float], Judged] | None = None


def split(network: Network, proven: Frontier, settings: Settings) -> list[Task]:
    """The simulations, and then any searches. They are the same however many workers there are."""
    samples = settings.samples or DEFAULT_SAMPLES
    by_plan: dict[object, list[Point]] = {}
    for point in sorted(proven, key=lambda point: point.spent):
        by_plan.setdefault((point.interdicted, point.interdicted_nodes), []).append(point)
    width = _LARGE_WIDTH if len(network.ids) > _LARGE_NETWORK else _WIDTH
    groups = _batches(list(by_plan.values()), max(1, min(width, _MOST_FLOWS_HELD // samples)))
    made = [Task(number, points, settings) for number, points in enumerate(groups)]
    if not (settings.searching and network.uncertain):  # With no chance, the proof is the answer.
        return made

    by_budget: dict[float, list[Point]] = {}
    for point in sorted(proven, key=lambda point: point.budget):
        if point.status is not Status.UNLIMITED or network.may_fail:
            by_budget.setdefault(point.budget, []).append(point)
    columns = list(by_budget.values())
    groups = _batches(columns, max(_SEARCH_WIDTH, -(-len(columns) // _MOST_SEARCHES)))
    # With few budgets there is time for a surer verdict.
    judges = (4 if 2 * len(columns) <= _SEARCH_WIDTH else 2) * samples
    judges = min(max(judges, _FEWEST_JUDGES), _MOST_JUDGES)
    flows = min(max(samples, _FEWEST_JUDGES), _MOST_JUDGES) * (
        max(len(by_plan), _USUAL_PLANS) + _COLD
    )
    effort = Effort(int(_WORK * flows / max(1, sum(map(len, columns)))) + 1, judges)
    for points in groups:
        first = max(0, proven.budgets.index(min(point.budget for point in points)) - _SEARCH_WIDTH)
        near = set(proven.budgets[first : first + len(points) + 2 * _SEARCH_WIDTH])
        near.update(point.budget for point in points)
        around = tuple(point for point in proven if point.budget in near)
        made.append(Task(len(made), points, settings, effort, around))
    return made


def _batches(items: list[list[Point]], width: int) -> list[tuple[Point, ...]]:
    """Even runs of at most `width` neighbouring `items`, each as its points in frontier order."""
    count = -(-len(items) // width)
    runs = (items[len(items) * k // count : len(items) * (k + 1) // count] for k in range(count))
    return [
        tuple(sorted((p for item in run for p in item), key=lambda p: (p.omega, p.budget)))
        for run in runs
    ]


def solve(
    network: Network, task: Task, seconds: float | None = None, report: Report | None = None
) -> Result:
    """Do a task within about `seconds`. `report` hears the share done, a few times a second."""
    deadline, settings, reported = Deadline(seconds), task.settings, time.monotonic()
    samples = settings.samples or DEFAULT_SAMPLES

    def tick(share: float) -> None:
        nonlocal reported
        if report and time.monotonic() > reported + _REPORT_SECONDS:
            report(share)
            reported = time.monotonic()

    if task.effort is None:
        points, drawn = _simulated(network, settings, task.points, deadline, tick)
        return Result(task.number, points, drawn, whole=drawn == samples)

    searching = deadline.share(2)
    starts = Starts(task.around, _simpler_plans(network, task, deadline.share(10)))
    verdicts = improve(
        network, settings, task.points, starts, task.effort, deadline, lambda s: tick(0.8 * s)
    )
    whole, pairs = not searching.passed, list(zip(task.points, verdicts, strict=True))
    better = [(point, verdict.parts) for point, verdict in pairs if verdict.parts is not None]
    measured = []
    for done, (point, parts) in enumerate(better):
        tick(0.8 + 0.1 * done / len(better))
        left = deadline.share(2 * (len(better) - done))
        measured.append(_measured(network, settings, point, parts, left))
    points, drawn = _simulated(network, settings, measured, deadline, lambda s: tick(0.9 + s / 10))
    judged = {(p.omega, p.budget): Judged(v.flows, v.proven_flows) for p, v in pairs}
    return Result(task.number, points, drawn, whole, judged)


def _simpler_plans(network: Network, task: Task, deadline: Deadline) -> tuple[Point, ...]:
    """Quick plans for the task's budgets, on mean capacities and as if every attack worked."""
    sure = network.replace(success=None, node_success=None, loadings=None)
    budgets = ",".join(dict.fromkeys(repr(point.budget) for point in task.points))
    question = replace(
        task.settings.unsampled, confidence=(), omega=(0.0,), budgets=budgets,
        method=DEFAULT_METHOD, time_limit=None,
    )  # fmt: skip
    return sketched(sure, first_frontier(sure, question, deadline), deadline).points


def _simulated(
    network: Network, settings: Settings, points: Sequence[Point], deadline: Deadline, tick: Report
) -> tuple[tuple[Point, ...], int]:
    """`points` with their simulated figures, and the number of samples that time allowed."""
    samples = settings.samples or DEFAULT_SAMPLES
    if not points:
        return (), samples
    names = dict.fromkeys((point.interdicted, point.interdicted_nodes) for point in points)
    plans = [np.unique(part_numbers(network, *plan)) for plan in names]
    lost = part_numbers(network, settings.lost, settings.lost_nodes)
    sampler = Sampler.for_plans(network, plans, lost, settings.seed, settings.distribution)

    def watch(done: int) -> bool:
        tick(done / samples)
        return done < FEWEST_SAMPLES or not deadline.passed

    matrix, _ = sampler.flows(plans, samples, Purpose.REPORT, watch)
    rows, made = dict(zip(names, matrix, strict=True)), []
    for point in points:
        flows, share = rows[point.interdicted, point.interdicted_nodes], point.simulated_share
        value, (low, high) = quantile(flows, share), interval(flows, share)
        made.append(
            replace(point, simulated_quantile=value, simulated_low=low, simulated_high=high)
        )
    return tuple(made), matrix.shape[1]


def _measured(
    network: Network, settings: Settings, proven: Point, parts: Ints, deadline: Deadline
) -> Point:
    """The point that the plan `parts` makes in place of `proven`, with its own flow-at-risk."""
    lanes, (arcs, nodes) = Lanes(network), part_names(network, parts)
    cost = np.full(lanes.parts, np.inf)
    cost[parts] = lanes.cost[parts]
    fixed = network.replace(cost=cost[: lanes.arcs], node_cost=cost[lanes.arcs :])
    question = Settings(
        omega=(proven.omega,), budgets=repr(costs.total(cost[parts])), gap=settings.gap,
        time_limit=deadline.seconds, force=arcs, force_nodes=nodes, lost=settings.lost,
        lost_nodes=settings.lost_nodes,
    )  # fmt: skip
    frontier = first_frontier(fixed, question, deadline)
    for task in proving.split(fixed, frontier):
        frontier = merge(frontier, proving.solve(fixed, task, deadline.seconds))
    return in_place_of(proven, frontier.points[0])


def in_place_of(proven: Point, found: Point) -> Point:
    """`found` at the level and budget of `proven`, whose bound on the flow-at-risk still holds."""
    return replace(
        found, confidence=proven.confidence, budget=proven.budget, status=Status.HEURISTIC,
        lower_bound=min(proven.lower_bound, found.flow_at_risk), iterations=proven.iterations,
    )  # fmt: skip
