"""A sweep as tasks that any process can solve."""

import math
from dataclasses import dataclass
from itertools import groupby, pairwise

from frontier.engine.methods.exact.improve import Report
from frontier.engine.methods.table import METHODS
from frontier.engine.prepare.problem import prepare
from frontier.model.clock import Deadline
from frontier.model.network import Network
from frontier.model.results import Frontier, Point, Status
from frontier.model.settings import Settings

# Raise this whenever a change can alter a result: stored results are keyed by it.
SOLVER_VERSION = 3
# Budgets a task: wide enough to share solves, narrow enough to keep several workers busy.
_GENERAL_WIDTH = 6
_PLANAR_WIDTHS = {3000: 64, 10_000: 36, math.inf: 15}  # By the most arcs.
# Compiled tasks take much the same time, so later ones are narrower and workers end together.
_TAPER = 1.3


@dataclass(frozen=True, slots=True)
class Task:
    """Unsettled points at neighbouring budgets, which can share their solves."""

    points: tuple[Point, ...]
    settings: Settings


def settled(point: Point, settings: Settings) -> bool:
    """Whether `point` is as good as `settings` ask for."""
    return point.status is not Status.BOUNDED or point.gap <= settings.gap


def compiled(network: Network, frontier: Frontier) -> bool:
    """Whether the frontier's tasks run the compiled search, which leaves Python's lock free."""
    return frontier.solver == "planar" and not network.correlated


def split(network: Network, frontier: Frontier) -> list[Task]:
    """Tasks for the unsettled points. They are the same however many workers will solve them."""
    settings = frontier.settings
    points = sorted((p for p in frontier if not settled(p, settings)), key=lambda p: p.budget)
    columns = [tuple(column) for _, column in groupby(points, key=lambda point: point.budget)]
    if not METHODS[settings.method].shares_solves:
        return [Task((point,), settings) for point in points]
    width, taper = _GENERAL_WIDTH, 1.0
    if compiled(network, frontier):
        width = next(wide for most, wide in _PLANAR_WIDTHS.items() if len(network.ids) <= most)
        taper = _TAPER
    count = -(-len(columns) // width)
    ends = [len(columns) - int(len(columns) * (k / count) ** taper) for k in range(count, 0, -1)]
    return [Task(sum(columns[a:b], ()), settings) for a, b in pairwise([*ends, len(columns)])]


def solve(
    network: Network, task: Task, seconds: float | None = None, report: Report | None = None
) -> tuple[Point, ...]:
    """Improve a task's points until they are settled or `seconds` have passed.

    `report` gets the points so far a few times a second.
    """
    deadline, settings = Deadline(seconds), task.settings
    problem = prepare(network, settings)
    return METHODS[settings.method].improve(problem, task.points, settings, deadline, report)
