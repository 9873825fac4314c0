"""Simulating 2,000 samples of a 20 × 20 grid, against 2,000 bare OR-Tools max-flow calls."""

import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from frontier.correlation import regional_shocks
from frontier.grids import grid
from frontier.network import Network
from frontier.simulation import simulate

SAMPLES = 2000
TARGET = 1.5


def bare_seconds(network: Network) -> float:
    """The solver's calls alone: the graph is built and the integers are drawn beforehand."""
    random = np.random.default_rng(0)
    drawn = random.normal(network.mean, network.total_sd, (SAMPLES, len(network.ids)))
    capacities = (np.clip(drawn, 0, 1e6) * 1e6).astype(np.int64)
    solver = SimpleMaxFlow()
    arcs = solver.add_arcs_with_capacity(network.tail_index, network.head_index, capacities[0])
    source, sink = network.node_indices(["s", "t"]).tolist()

    def calls() -> None:
        for row in capacities:
            solver.set_arcs_capacity(arcs, row)
            solver.solve(source, sink)

    return seconds(calls)


def seconds(work: Callable[[], object]) -> float:
    """The least CPU time of five runs."""
    times = []
    for _ in range(5):
        start = time.thread_time()
        work()
        times.append(time.thread_time() - start)
    return min(times)


def main() -> int:
    """Print each ratio, and fail if one misses the target."""
    plain = grid(20, 20, seed=1)
    bare = bare_seconds(plain)
    print(f"{'bare max-flow calls':<24}{bare:6.3f} s")
    ratios = []
    for name, network, distribution in (
        ("normal", plain, "normal"),
        ("lognormal", plain, "lognormal"),
        ("normal, regional shocks", regional_shocks(plain, seed=1), "normal"),
    ):
        taken = seconds(partial(simulate, network, samples=SAMPLES, distribution=distribution))
        ratios.append(taken / bare)
        print(f"{name:<24}{taken:6.3f} s  {ratios[-1]:.2f} × bare (target: {TARGET} or less)")
    return int(max(ratios) > TARGET)


if __name__ == "__main__":
    sys.exit(main())
