"""The paper's instances, and one method's run on one of them."""

import itertools
import math
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from frontier.engine.methods.paper.linear import LinearCuts
from frontier.engine.methods.paper.plain import PlainCuts
from frontier.engine.methods.paper.relaxation import relaxation_bound
from frontier.engine.methods.paper.run import Run, solve
from frontier.engine.prepare.problem import forget
from frontier.engine.sweep.run import sweep
from frontier.model.correlation import paper_factors
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.risk import RiskLevel

SEARCHES = ("branch-and-bound", "branch-and-cut")
COMPARED = ("size", "budget", "cost")
# From this size on, the plain MIP takes minutes, and the bisection uses our linear solver.
_LARGE = 40


@dataclass(frozen=True, slots=True)
class Cell:
    """One row of a table: a square grid with costs from r to 3r, and a budget of 2r·size/η."""

    size: int = 20
    confidence: float = 0.95
    eta: int = 4
    r: int = 1

    @property
    def budget(self) -> float:
        """The mean cost times the number of rows, over η."""
        return 2 * self.r * self.size / self.eta


TABLES = {
    "size": [Cell(size, level) for size in (10, 20, 30) for level in (0.9, 0.95, 0.975)],
    "budget": [Cell(eta=eta) for eta in (2, 4, 6, 8, 10)],
    "cost": [Cell(r=r) for r in (5, 10, 15, 20, 25)],
    "large": [Cell(size) for size in (20, 40, 60, 80, 100)],
}


def searched_rows(table: str, size: int) -> list[Cell]:
    """A table's rows for the searches, whose budget and cost tables use grids of `size`."""
    return [cell if table == "size" else replace(cell, size=size) for cell in TABLES[table]]


@dataclass(frozen=True, slots=True)
class Trial:
    """One method on one instance. `cap` limits a search's processor seconds."""

    cell: Cell
    correlated: bool
    seed: int
    method: str
    cap: float | None = None

    @property
    def key(self) -> dict[str, Any]:
        """The columns that name the trial in a record."""
        fields = asdict(self)
        return fields.pop("cell") | fields

    def network(self) -> Network:
        """The instance."""
        size, r = self.cell.size, self.cell.r
        network = grid(size, size, seed=self.seed, cost=(r, 3 * r))
        return paper_factors(network, size, size, seed=self.seed) if self.correlated else network


def schedule(instances: int, searched: int, size: int, cap: float) -> Iterator[Trial]:
    """The tables' trials, seed by seed. A trial that is in several tables comes up again."""

    def trials(cells: Iterable[Cell], seed: int, methods: Sequence[str]) -> Iterator[Trial]:
        kinds = (False,) if "relaxation" in methods else (False, True)
        for cell, correlated, method in itertools.product(cells, kinds, ("exact", *methods)):
            yield Trial(cell, correlated, seed, method, cap if method in SEARCHES else None)

    for seed in range(1, instances + 1):
        for table in COMPARED:
            yield from trials(TABLES[table], seed, ["bisection"])
            if seed <= searched:
                yield from trials(searched_rows(table, size), seed, SEARCHES)
        if seed <= searched:
            yield from trials(TABLES["large"], seed, ["bisection", "relaxation"])


def profile(cap: float) -> list[Trial]:
    """The trials of the incumbent-over-time figure."""
    quick = [Trial(Cell(30), False, 1, method) for method in ("exact", "bisection")]
    return quick + [Trial(Cell(30), False, 1, method, cap) for method in SEARCHES]


def measure(trial: Trial) -> dict[str, Any]:
    """Run `trial` from cold, and return its record."""
    network, budget = trial.network(), trial.cell.budget
    omega = RiskLevel.from_confidence(trial.cell.confidence).omega
    forget()
    start = time.process_time()
    if trial.method == "exact":
        point = sweep(network, omega=omega, budgets=budget).points[0]
        seconds, value = time.process_time() - start, point.flow_at_risk
        run = Run(
            value=value, bound=point.lower_bound, seconds=seconds, incumbents=((seconds, value),)
        )
    elif trial.method == "relaxation":
        bound = relaxation_bound(network, omega, budget) or math.nan
        run = Run(bound=bound, seconds=time.process_time() - start)
    else:
        cuts = LinearCuts(network, omega) if trial.cell.size >= _LARGE else PlainCuts(network)
        work = trial.cap or math.inf
        run = solve(network, omega, budget, method=trial.method, linear=cuts.solve, work=work)
    return trial.key | {k: v for k, v in asdict(run).items() if k not in ("hit", "kept")}
