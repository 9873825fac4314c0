"""A defence frontier as games, one for each risk level and budget, that any process can solve."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from frontier.engine.defence.attacker import Attack, Attacker
from frontier.engine.defence.game import Game
from frontier.engine.defence.warm import warm
from frontier.engine.sweep.tasks import SOLVER_VERSION
from frontier.model.clock import Deadline
from frontier.model.defence import DefenceFrontier, DefencePoint, DefenceSettings
from frontier.model.errors import FrontierError
from frontier.model.network import Network
from frontier.model.results import Status
from frontier.model.risk import RiskLevel
from frontier.workers.calls import Call, Shared

# Raise the first number whenever a change can alter a result: stored results are keyed by this.
VERSION = 1 * 1000 + SOLVER_VERSION
_REPORT_SECONDS = 0.5


@dataclass(frozen=True, slots=True)
class Record:
    """What is known of one game: its points, and the attacks from which a search can go on.

    `clues` are other points of the game, the first of which protects nothing. No defence at all
    leaves more than `most`. The attacks number their lanes for a network of so many `parts`.
    """

    points: tuple[DefencePoint, ...]
    clues: tuple[DefencePoint, ...]
    most: float
    attacks: tuple[Attack, ...] = ()
    parts: int = 0

    @property
    def game(self) -> tuple[float, float]:
        """Ω and the attacker's budget."""
        return self.points[0].omega, self.points[0].budget


@dataclass(frozen=True, slots=True)
class Task:
    """One game, to be played on from its `record`."""

    record: Record
    settings: DefenceSettings


def settled(point: DefencePoint, settings: DefenceSettings) -> bool:
    """Whether `point` is as good as `settings` ask for."""
    close = 0 < point.gap <= settings.gap and point.lower_bound >= (settings.target or 0)
    return point.status is not Status.BOUNDED or close


def split(records: Iterable[Record], settings: DefenceSettings) -> list[Task]:
    """A task for each game with an unsettled point."""
    return [Task(r, settings) for r in records if not all(settled(p, settings) for p in r.points)]


def informed(record: Record, others: Iterable[Record]) -> Record:
    """`record`, with what `others` know of its game. They may be for other defence budgets."""
    for other in others:
        if other.game == record.game:
            attacks = other.attacks if record.parts in (0, other.parts) else ()
            record = replace(
                record,
                clues=tuple(dict.fromkeys((*record.clues, other.clues[0], *other.points))),
                attacks=tuple(dict.fromkeys(record.attacks + attacks)),
                parts=record.parts or other.parts,
            )
    return record


def joined(frontier: DefenceFrontier, records: Iterable[Record]) -> DefenceFrontier:
    """`frontier` with the points of `records`, one for each of its games."""
    games = sorted(records, key=lambda record: record.game)
    return replace(frontier, points=tuple(point for game in games for point in game.points))


def solve(
    network: Network,
    task: Task,
    seconds: float | None = None,
    report: Callable[[Record], None] | None = None,
) -> Record:
    """Play a game until its points are settled or `seconds` have passed.

    `report` gets the record so far about twice a second.
    """
    warm()
    play, pause = _Play(network, task, Deadline(seconds)), Deadline(_REPORT_SECONDS)
    for _ in () if play.deadline.passed else play.steps():
        if play.deadline.passed:
            break
        if report and pause.passed:
            report(play.record())
            pause = Deadline(_REPORT_SECONDS)
    return play.record()


def call(network: Shared, task: Task, seconds: float | None) -> Call:
    """The call that solves `task` in a worker, reporting its record as it improves."""
    return Call(_solve, (VERSION, task, seconds), network, reports=True)


def _solve(
    network: Network, version: int, task: Task, seconds: float | None, report: Callable[..., None]
) -> Record:
    if version != VERSION:
        raise FrontierError("A worker runs another version of flow-frontier; install the same one.")
    return solve(network, task, seconds, report)


class _Play:
    """A task's game, and what the task asks of it."""

    def __init__(self, network: Network, task: Task, deadline: Deadline) -> None:
        self.deadline, self._settings, self._before = deadline, task.settings, task.record
        first = task.record.points[0]
        level = RiskLevel(first.omega, first.confidence)
        self._attacker = attacker = Attacker(network, task.settings.attack, level, first.budget)
        if task.record.parts == attacker.problem.lanes.parts:
            attacker.learn(task.record.attacks)
        known = task.record.clues + task.record.points
        self._game = Game(attacker, known, task.record.most, deadline)
        self._seeking = task.settings.target is not None

    def steps(self) -> Iterator[None]:
        if self._settings.target is not None:
            self._seeking = not (yield from self._game.reach(self._settings.target))
        yield from self._game.solve(self._budgets(), self._settings.gap)

    def record(self) -> Record:
        points = tuple(map(self._game.point, self._budgets()))
        most = self._before.most
        if self._seeking:  # The budget is not yet known, so it cannot cap the bound.
            points = (replace(points[0], upper_bound=most, status=Status.BOUNDED),)
        attacker = self._attacker
        clues = (self._game.point(0.0, bare=True), *self._before.clues[1:])
        return Record(points, clues, most, tuple(attacker.attacks), attacker.problem.lanes.parts)

    def _budgets(self) -> list[float]:
        if self._settings.target is not None:
            return [self._game.budget_for(self._settings.target)]
        return [point.defence_budget for point in self._before.points]
