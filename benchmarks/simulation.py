"""Simulating 2,000 samples of a 20 × 20 grid, against 2,000 bare OR-Tools max-flow calls."""

import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from frontier.engine.simulation import simulate
from frontier.model.correlation import regional_shocks
from frontier.model.grids import grid
from frontier.model.network import Network

SAMPLES = 2000
ROUNDS = 9
TARGET = 1.5


def bare_calls(network: Network, distribution: str) -> Callable[[], None]:
    """The solver's calls alone: the graph is built and the integers are drawn beforehand."""
    random = np.random.default_rng(0)
    unit = random.standard_normal((SAMPLES, len(network.ids)))
    drawn = network.mean + network.total_sd * unit
    if distribution == "lognormal":  # With no arc at zero, the flows themselves take longer.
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


def seconds(work: Callable[[], object]) -> float:
    """The CPU time of one run."""
    start = time.thread_time()
    work()
    return time.thread_time() - start


def main() -> int:
    """Print each ratio, and fail if one misses the target."""
    plain = grid(20, 20, seed=1)
    ratios = []
    for name, network, distribution in (
        ("normal", plain, "normal"),
        ("lognormal", plain, "lognormal"),
        ("normal, regional shocks", regional_shocks(plain, seed=1), "normal"),
    ):
        work = partial(simulate, network, samples=SAMPLES, distribution=distribution)
        bare = bare_calls(network, distribution)
        # Taking turns gives both sides of a ratio the same load on the machine.
        pairs = np.array([(seconds(work), seconds(bare)) for _ in range(ROUNDS)])
        ratios.append(float(np.median(pairs[:, 0] / pairs[:, 1])))
        taken = np.median(pairs[:, 0])
        print(f"{name:<24}{taken:6.3f} s  {ratios[-1]:.2f} × bare (target: {TARGET} or less)")
    return int(max(ratios) > TARGET)


if __name__ == "__main__":
    sys.exit(main())
