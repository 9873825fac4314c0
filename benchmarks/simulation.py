"""The simulation's and the search's targets: ``python -m benchmarks.simulation``.

Times are CPU times, as ratios within this run. Quantiles are read from samples of another seed
than the search had. The published figures need ``../shared/cases/grid20.csv``; without it, a
generated grid's searched plans are only held against its proven ones.
"""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

import frontier
from frontier import Frontier, Network, Settings
from frontier.engine.simulation import simulate_plans
from frontier.engine.simulation.warm import warm
from frontier.engine.sweep.sampling.run import add_simulation

SAMPLES, FRESH_SAMPLES, FRESH_SEED = 2000, 4000, 99
ROUNDS = 3
GRID20 = Path(__file__).parents[2] / "shared" / "cases" / "grid20.csv"
# At most: one plan against cold flows, a frontier against cold flows for each of its plans, the
# search against that simulation, and a searched quantile against the figure that it must match.
ONE_PLAN, FRONTIER, SEARCH, QUALITY = 1.5, 1 / 3, 20, 1.03


class Case(NamedTuple):
    """`published` gives, by budget, the 95 % quantile that a prototype's search had on grid20."""

    name: str
    network: Network
    distribution: str
    published: dict[int, float]


def cases(grid: Network) -> Iterator[Case]:
    """Four kinds of uncertainty on one `grid`."""
    narrow = grid.replace(sd=np.where(np.isfinite(grid.mean), 0.3 * grid.mean, 0))
    yield Case("normal", grid, "normal", {0: 24.9, 6: 17.4, 12: 12.1})
    yield Case("lognormal", grid, "lognormal", {3: 18.1, 6: 15.1, 12: 9.7})
    yield Case("sd 30 %", narrow, "normal", {3: 30.7, 6: 23.6, 12: 11.7})
    failing = narrow.replace(success=0.75)
    yield Case(
        "sd 30 %, a quarter of attacks fail", failing, "normal", {12: 29, 20: 23.6, 30: 18.5}
    )


def cold_calls(case: Case) -> Callable[[], None]:
    """OR-Tools' calls alone: the graph is built and the integers are drawn beforehand."""
    network = case.network
    unit = np.random.default_rng(0).standard_normal((SAMPLES, len(network.ids)))
    drawn = network.mean + network.total_sd * unit
    if case.distribution == "lognormal":  # With no arc at zero, the flows themselves take longer.
        variance = np.log1p((network.total_sd / network.mean) ** 2)
        drawn = network.mean * np.exp(np.sqrt(variance) * unit - variance / 2)
    capacities = (np.clip(drawn, 0, 1e6) * 1e6).astype(np.int64)
    solver = SimpleMaxFlow()
    arcs = solver.add_arcs_with_capacity(network.tail_index, network.head_index, capacities[0])
    source, sink = network.node_indices(["s", "t"]).tolist()

    def calls() -> None:
        for row in capacities:
            solver.set_arcs_capacity(arcs, row)
            solver.solve(source, sink)

    return calls


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """The CPU time of one run, and its result."""
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def fresh(case: Case, plans: Frontier) -> list[float]:
    """The quantiles of the plans at the case's budgets, on samples that did not choose them."""
    chosen = [(plans.at(budget).interdicted, ()) for budget in case.published]
    simulations = simulate_plans(
        case.network, chosen, samples=FRESH_SAMPLES, seed=FRESH_SEED, distribution=case.distribution
    )
    return [simulation.quantile(0.95) for simulation in simulations]


def measure(case: Case, *, published: bool) -> bool:
    """Print one case's figures, and return whether they meet the targets."""
    network, met = case.network, []
    proven = frontier.sweep(network, budgets="0:30" if network.may_fail else None)
    searching = Settings(samples=SAMPLES, distribution=case.distribution, objective="simulated")
    plain = Settings(samples=SAMPLES, distribution=case.distribution)
    works: tuple[Callable[[], Any], ...] = (
        cold_calls(case),
        partial(frontier.simulate, network, samples=SAMPLES, distribution=case.distribution),
        partial(add_simulation, network, proven, plain),
        partial(add_simulation, network, proven, searching),
    )
    # Taking turns gives both sides of a ratio the same load on the machine.
    rounds = [[timed(work) for work in works] for _ in range(ROUNDS)]
    cold, one, whole, seconds = np.median([[spent for spent, _ in row] for row in rounds], axis=0)
    sampled = rounds[0][-1][1]
    plans = len({point.interdicted for point in proven})

    def line(text: str, ratio: float, target: float) -> None:
        met.append(ratio <= target)
        print(f"  {text:<62}{ratio:6.2f} (at most {target:.3g}){'' if met[-1] else '  MISSED'}")

    print(case.name)
    line(f"one plan, {one:.2f} s, against cold flows", one / cold, ONE_PLAN)
    line(f"{plans} plans, {whole:.2f} s, against cold flows", whole / (cold * plans), FRONTIER)
    line(f"the search, {seconds:.1f} s, against that", seconds / whole, SEARCH)
    rows = zip(case.published.items(), fresh(case, proven), fresh(case, sampled.best), strict=True)
    for (budget, figure), before, after in rows:
        rival = f"published {figure}" if published else "the proven plan"
        text = f"budget {budget}: {before:.1f} becomes {after:.1f}, against {rival}"
        line(text, after / (figure if published else before), QUALITY)
    return all(met)


def main() -> int:
    """Print each ratio, and fail if one misses its target."""
    warm()
    grids = {"A generated 20 × 20 grid": (frontier.grid(20, 20, seed=1), False)}
    if GRID20.exists():
        grids["grid20"] = frontier.read(GRID20).network, True
    met = []
    for name, (grid, published) in grids.items():
        print(f"\n{name}, {SAMPLES:,} samples")
        met += [measure(case, published=published) for case in cases(grid)]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
