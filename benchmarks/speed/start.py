"""The wait for a command's first answer, with the solvers compiled and without."""

import os
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import frontier
from benchmarks.speed import networks
from benchmarks.speed.process import run
from benchmarks.speed.tables import Target, median_ratio, short

_VERSIONS = ("ours", "release")
_WARM_TURNS = 9


def targets(folder: Path, seed: int) -> Iterator[Target]:
    """Whole commands in turns with the release's, on networks that take no time to solve."""
    for family, size in (("grid", 30), ("money", 10), ("crossed", 10), ("regional", 10)):
        name = f"{family}{size}"
        frontier.write(getattr(networks, family)(size, seed), path := folder / f"{name}.csv")
        with tempfile.TemporaryDirectory() as cache:
            cold = _pair(path, cache)
            warm = [_pair(path, cache) for _ in range(_WARM_TURNS if family == "grid" else 0)]
        yield Target(f"{name}: first command {_times(cold)}", median_ratio([cold]), most=1)
        if warm:
            usual = [statistics.median(times) for times in zip(*warm, strict=True)]
            yield Target(f"{name}: later command {_times(usual)}", median_ratio(warm), most=0.6)


def _pair(path: Path, cache: str) -> list[float]:
    command = ["frontier", "sweep", str(path), "-o", os.devnull]
    return [run(command, version, NUMBA_CACHE_DIR=cache)[1]["command"] for version in _VERSIONS]


def _times(pair: list[float]) -> str:
    return f"({short(pair[0])} s) ÷ the release's ({short(pair[1])} s)"
