"""Timed sweeps. Beside `WARM`, this uses public names only, so it runs on the release too."""

import itertools
import statistics
import time
from importlib import import_module
from typing import Any

import frontier
from benchmarks.speed.process import Result, serve
from frontier import Frontier, Network

WARM = {"ours": "frontier.engine.sweep.warm", "release": "frontier.sweeps.warm"}
_MOST_SWEEPS = 15
_runs = itertools.count()


def sweep(network: Network, version: str = "ours", **options: Any) -> Result:
    """A whole sweep from nothing, in a warm process: the median of several, if they are short."""
    import_module(WARM[version]).warm()
    times: list[float] = []
    while len(times) < _MOST_SWEEPS and sum(times) < 8:
        seconds, result = _timed(network, options)
        times.append(seconds)
    return {
        "seconds": statistics.median(times),
        "gap": max(point.gap for point in result),
        "points": [
            {"budget": p.budget, "value": p.flow_at_risk, "bound": p.lower_bound, "sd": p.sd}
            for p in result
        ],
        "proven": sum(point.status is frontier.Status.OPTIMAL for point in result),
    }


def cores(network: Network, **options: Any) -> Result:
    """A sweep's seconds on one worker and on two, in turns, so that both meet the same noise."""
    import_module(WARM["ours"]).warm()
    both = [options | {"workers": workers} for workers in (1, 2)]
    _timed(network, both[1])  # Starts the workers.
    pairs: list[list[float]] = []
    while len(pairs) < 3 * _MOST_SWEEPS and sum(map(sum, pairs)) < 30:
        pairs.append([_timed(network, each)[0] for each in both])
    return {"pairs": pairs}


def _timed(network: Network, options: dict[str, Any]) -> tuple[float, Frontier]:
    # A new name for one arc leaves no process with anything prepared.
    fresh = network.replace(ids=(f"run {next(_runs)}", *network.ids[1:]))
    began = time.perf_counter()
    result = frontier.sweep(fresh, **options)
    return time.perf_counter() - began, result


if __name__ == "__main__":
    serve(sweep, cores)
