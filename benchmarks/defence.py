"""Whole defence frontiers, counted in single-point sweeps of the release.

The networks are the shared cases, if they lie beside the project. Otherwise seeded grids stand in,
and the road network is left out.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import frontier
from benchmarks import release

_CASES = Path(__file__).parents[2] / "shared" / "cases"
_RELEASE_SECONDS, _LEAST_ROUNDS = 1.0, 5


class Trial(NamedTuple):
    """Defences up to `most` against `budget`, within `gap`, in the time of so many `sweeps`."""

    case: str
    budget: int
    most: int
    gap: float
    sweeps: int


TRIALS = (
    Trial("grid20", 10, 8, 0.0, 1000),
    Trial("grid30", 15, 10, 0.01, 5000),
    Trial("philadelphia", 20, 5, 0.01, 500),
)


def network_of(case: str) -> "frontier.Network | None":
    """The case's network, by public names only, since the release loads it too."""
    if (path := _CASES / f"{case}.csv").is_file():
        return frontier.read(path).network
    size = case.removeprefix("grid")
    return frontier.grid(int(size), int(size), seed=1) if size.isdigit() else None


def sweep_seconds(trial: Trial) -> float:
    """The median CPU time of one single-point sweep, after the first has prepared the network."""
    network, times = network_of(trial.case), list[float]()
    assert network is not None
    frontier.sweep(network, budgets=trial.budget)
    while len(times) < _LEAST_ROUNDS or sum(times) < _RELEASE_SECONDS:
        start = time.process_time()
        frontier.sweep(network, budgets=trial.budget)
        times.append(time.process_time() - start)
    return statistics.median(times)


def main() -> int:
    """Print each ratio, and fail if one misses its target or its gap."""
    missed = False
    for number, trial in enumerate(TRIALS):
        if (network := network_of(trial.case)) is None:
            print(f"{trial.case}: left out, as {_CASES} does not hold it")
            continue
        command = [sys.executable, "-P", "-m", "benchmarks.defence", str(number)]
        unit = float(subprocess.check_output(command, env=release.environment()))
        frontier.defend(network, budgets=trial.budget, defence_budgets=0)  # Loads compiled code.
        start = time.process_time()
        found = frontier.defend(
            network, budgets=trial.budget, defence_budgets=range(trial.most + 1), gap=trial.gap
        )
        seconds, gap = time.process_time() - start, max(point.gap for point in found)
        met = seconds / unit <= trial.sweeps and (gap <= trial.gap or found.proven)
        missed |= not met
        print(
            f"{trial.case}, against {trial.budget}, defences 0 to {trial.most}: {seconds:.2f} s, "
            f"{'proven' if found.proven else f'within {gap:.2%}'}; {seconds / unit:,.0f} sweeps of "
            f"{1000 * unit:.1f} ms (target {trial.sweeps:,}): {'met' if met else 'MISSED'}"
        )
    return int(missed)


if __name__ == "__main__":
    if len(sys.argv) > 1:  # In the release's process.
        print(sweep_seconds(TRIALS[int(sys.argv[1])]))
    else:
        sys.exit(main())
