"""Running a whole sweep."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from numbers import Real
from typing import Any

from frontier.engine.compiled import wake
from frontier.engine.sweep import tasks
from frontier.engine.sweep.first_plans import first_frontier
from frontier.engine.sweep.merge import merge
from frontier.engine.sweep.steps import Listing
from frontier.model.clock import Deadline
from frontier.model.errors import InputError
from frontier.model.methods import DEFAULT_METHOD
from frontier.model.network import Network
from frontier.model.results import Frontier, Point
from frontier.model.settings import Settings

Progress = Callable[[Frontier], None]


def sweep(
    network: Network,
    *,
    confidence: float | Iterable[float] = (),
    omega: float | Iterable[float] = (),
    risk_model: str = "normal",
    budgets: str | float | Iterable[float] | None = None,
    method: str = DEFAULT_METHOD,
    subproblem: str = "auto",
    gap: float = 0.0,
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
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Frontier:
    """For each budget and risk level, remove arcs and nodes so that the flow-at-risk is least.

    Parameters
    ----------
    confidence, omega
        The risk levels, as fractions such as 0.95, as weights Ω, or both. The default is 95 %.
    risk_model
        How confidence and Ω correspond: ``normal``, ``robust`` or ``bounded``.
    budgets
        Numbers, or text such as ``"0:20"`` or ``"0%:100%:5%"``. The default is every whole budget
        up to 100 %, or 41 even steps if those would be over 200. ``"steps"`` finds every
        efficient plan, each at its own cost. ``"auto"`` does so where they are few enough to stay
        quick, and takes round budgets otherwise.
    method, subproblem
        ``exact``, or the paper's ``bisection``, ``branch-and-bound`` or ``branch-and-cut``; and
        whether the bisection's subproblems are ``linear`` or ``quadratic``.
    gap
        Stop at each point once its bound is within this fraction of its plan.
    time_limit
        Seconds for the whole sweep. If they run out, every point still has a valid plan and lower
        bound. Only a proven plan is ``Status.OPTIMAL``.
    force, forbid
        Ids of arcs that every plan removes, out of its budget, and that no plan removes.
    force_nodes, forbid_nodes
        The same for nodes, by name.
    lost, lost_nodes
        Arcs and nodes that are gone before any attack, at no cost, even if they are protected.
    samples, seed, distribution
        With `samples`, every plan is also simulated as by `simulate`, and its point gets the
        simulated quantile with a 95 % interval.
    objective
        ``simulated`` goes on from the proven plans to search for ones with a lower simulated
        quantile, on 2,000 `samples` by default. No point is then ``Status.OPTIMAL``.
    workers, scheduler
        The number of local cores to use, or the address of a Dask scheduler.
    progress
        Called with the frontier so far whenever it improves.
    """
    if budgets is not None and not isinstance(budgets, str):
        budgets = ",".join(map(repr, as_numbers("budgets", budgets)))
    settings = Settings(
        confidence=as_numbers("confidence", confidence),
        omega=as_numbers("omega", omega),
        risk_model=risk_model,
        budgets=budgets,
        method=method,
        subproblem=subproblem,
        gap=gap,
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
    return answer(network, settings, workers=workers, scheduler=scheduler, progress=progress)


def answer(
    network: Network,
    settings: Settings,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Frontier:
    """`sweep`, with its options as `Settings`."""
    where: dict[str, Any] = {"workers": workers, "scheduler": scheduler, "progress": progress}
    if not (settings.samples or settings.searching):
        return replace(run(network, settings, **where), settings=settings)
    # Only now, so that a plain sweep neither imports nor compiles any of it.
    from frontier.engine.simulation.warm import warm
    from frontier.engine.sweep.sampling.run import add_simulation

    warm()
    deadline = Deadline(settings.time_limit)
    proven = run(network, replace(settings, time_limit=deadline.share(2).seconds), **where)
    return add_simulation(network, proven, settings, seconds=deadline.seconds, **where).best


def run(
    network: Network,
    settings: Settings,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Frontier:
    """A sweep's first stage: the plans of least flow-at-risk, whatever the objective."""
    check_arguments(network, workers)
    settings = settings.unsampled
    wake()  # A short time limit would otherwise go on this alone.
    deadline = Deadline(settings.time_limit)
    frontier = first_frontier(network, settings, deadline)
    listing = Listing.of(network, frontier)
    report = progress and (lambda working: progress(listing.shown(working)))
    if report:
        report(frontier)
    while not deadline.passed:
        before, solved = frontier, _round(network, frontier, workers, scheduler, deadline, report)
        frontier = listing.refined(solved)
        # Time that quick tasks left over goes to those that ran out of their share.
        if frontier is solved and (deadline.seconds is None or solved == before):
            break
    return listing.shown(frontier)


def _round(
    network: Network,
    frontier: Frontier,
    workers: int,
    scheduler: str | None,
    deadline: Deadline,
    progress: Progress | None,
) -> Frontier:
    """Give each unsettled task one turn."""
    waiting = tasks.split(network, frontier)
    found: list[Point] = []

    def report(partial: tuple[Point, ...] = ()) -> None:
        if progress:
            progress(merge(frontier, [*found, *partial]))

    def here() -> Iterator[tuple[Point, ...]]:
        for done, task in enumerate(waiting):
            if not deadline.passed:
                seconds = deadline.share(len(waiting) - done).seconds
                yield tasks.solve(network, task, seconds, report if progress else None)

    results = here()
    if scheduler or (workers > 1 and len(waiting) > 1):
        from frontier.engine.sweep import parallel  # Most sweeps never need its imports.

        left = deadline.seconds
        if not scheduler and tasks.compiled(network, frontier):
            results = parallel.solve_on_threads(network, waiting, workers=workers, seconds=left)
        else:
            results = parallel.solve_all(
                network, waiting, workers=workers, scheduler=scheduler, seconds=left
            )
    for points in results:
        found += points
        report()
    return merge(frontier, found)


def check_arguments(network: Network, workers: int) -> None:
    """Refuse what is no network, or no number of workers."""
    if not isinstance(network, Network):
        raise InputError(
            f"The network is a {type(network).__name__}. Make a Network of it with frontier.read, "
            "frontier.from_frame or frontier.from_networkx."
        )
    if workers < 1:
        raise InputError(f"Workers is {workers}; use 1 or more.")


def as_ids(ids: Iterable[str]) -> tuple[str, ...]:
    """Arc ids or node names as a tuple without repeats; one string is one id."""
    return (ids,) if isinstance(ids, str) else tuple(dict.fromkeys(ids))


def as_numbers(what: str, values: float | Iterable[float]) -> tuple[float, ...]:
    """One number or several as a tuple. `what` names them in the error."""
    try:
        many = [values] if isinstance(values, Real | float | int | str) else values
        return tuple(map(float, many))
    except (TypeError, ValueError):
        raise InputError(f"{what} is {values!r}; use a number or a list of numbers.") from None
