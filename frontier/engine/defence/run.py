"""Solving a whole defence frontier."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from frontier.engine.defence import tasks
from frontier.engine.defence.first_defences import start
from frontier.engine.defence.tasks import Record, Task
from frontier.engine.defence.warm import warm
from frontier.engine.sweep.run import as_ids, as_numbers, check_arguments
from frontier.model.clock import Deadline
from frontier.model.defence import DefenceFrontier, DefenceSettings
from frontier.model.errors import InputError
from frontier.model.network import Network

Progress = Callable[[DefenceFrontier], None]


def defend(
    network: Network,
    *,
    budgets: str | float | Iterable[float],
    defence_budgets: str | float | Iterable[float] | None = None,
    target: float | None = None,
    confidence: float | Iterable[float] = (),
    omega: float | Iterable[float] = (),
    risk_model: str = "normal",
    gap: float = 0.0,
    time_limit: float | None = None,
    forbid: Iterable[str] = (),
    forbid_nodes: Iterable[str] = (),
    lost: Iterable[str] = (),
    lost_nodes: Iterable[str] = (),
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> DefenceFrontier:
    """Protect arcs and nodes so that the attacker's best reply leaves the highest flow-at-risk.

    Each arc or node costs its `defence_cost` or `node_defence_cost` to protect, and can then not
    be attacked. The attacker sees the defence, and then plans as `sweep` does.

    Parameters
    ----------
    budgets
        The attacker's budgets: numbers, or text such as ``"10"`` or ``"5:15:5"``.
    defence_budgets
        The defender's, in the same forms; 100 % protects everything. The default runs from
        nothing to about five parts' worth.
    target
        Instead of `defence_budgets`: find the cheapest defence that keeps this flow-at-risk.
    confidence, omega, risk_model
        The risk levels, as for `sweep`. The default is 95 %.
    gap
        Stop at each point once its defence is within this fraction of its upper bound.
    time_limit
        Seconds for the whole search. If they run out, every point still has a defence, a reply
        and valid bounds. Only a proven point is ``Status.OPTIMAL``.
    forbid, forbid_nodes
        Arc ids and node names that are protected already, at no cost.
    lost, lost_nodes
        Those that are gone before any defence or attack.
    workers, scheduler
        The number of local cores to use, or the address of a Dask scheduler.
    progress
        Called with the frontier so far as it improves.
    """
    if target is not None and len(targets := as_numbers("target", target)) != 1:
        raise InputError(f"target is {target!r}; use one number.")
    settings = DefenceSettings(
        budgets=_as_text("budgets", budgets),
        defence_budgets=_as_text("defence_budgets", defence_budgets),
        target=None if target is None else targets[0],
        confidence=as_numbers("confidence", confidence),
        omega=as_numbers("omega", omega),
        risk_model=risk_model,
        gap=gap,
        time_limit=time_limit,
        forbid=as_ids(forbid),
        forbid_nodes=as_ids(forbid_nodes),
        lost=as_ids(lost),
        lost_nodes=as_ids(lost_nodes),
    )
    return run(network, settings, workers=workers, scheduler=scheduler, progress=progress)


def run(
    network: Network,
    settings: DefenceSettings,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> DefenceFrontier:
    """`defend`, with its options as `DefenceSettings`."""
    check_arguments(network, workers)
    warm()
    deadline = Deadline(settings.time_limit)
    frontier, first = start(network, settings)
    records = {record.game: record for record in first}

    def hear(record: Record) -> None:
        records[record.game] = record
        if progress:
            progress(tasks.joined(frontier, records.values()))

    def here(waiting: list[Task]) -> Iterator[Record]:
        for done, task in enumerate(waiting):
            if not deadline.passed:
                seconds = deadline.share(len(waiting) - done).seconds
                yield tasks.solve(network, task, seconds, hear if progress else None)

    if progress:
        progress(frontier)
    waiting = tasks.split(first, settings)
    while waiting and not deadline.passed:
        results = here(waiting)
        if scheduler or (workers > 1 and len(waiting) > 1):
            from frontier.engine.sweep import parallel  # Most searches never need its imports.

            results = parallel.solve_all(
                network, waiting, workers=workers, scheduler=scheduler, seconds=deadline.seconds,
                call=tasks.call,
            )  # fmt: skip
        for record in results:
            hear(record)
        # Time that quick games left over goes to those that ran out of their share.
        before, waiting = waiting, tasks.split(records.values(), settings)
        if deadline.seconds is None or waiting == before:
            break
    return tasks.joined(frontier, records.values())


def _as_text(what: str, budgets: str | float | Iterable[float] | None) -> Any:
    if budgets is None or isinstance(budgets, str):
        return budgets
    if not (amounts := as_numbers(what, budgets)):
        raise InputError(f"{what} is empty; give at least one number.")
    return ",".join(map(repr, amounts))
