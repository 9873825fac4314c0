"""Planners' kinds of network: our default sweep against the release's, and against a plain MIP."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import frontier
from benchmarks.speed import networks
from benchmarks.speed.contenders import check, plain_mip
from benchmarks.speed.process import Result, ask
from benchmarks.speed.tables import Target, median_ratio, percent, seconds_of, short, show

_RELEASE_SECONDS = 120
_SOON_SECONDS, _SOON_GAP = 5, 5  # Every plan is within so many per cent of its bound by then.
_TURNS = 7


class Trial(NamedTuple):
    """A family and its size, how many times faster than the release we should be, and a budget.

    `file` names the arc table that stands for the family in a folder of cases.
    """

    family: str
    size: int
    faster: float
    file: str = ""
    budgets: str | None = None


TRIALS = (
    Trial("grid", 30, 1),
    Trial("grid", 60, 1),
    Trial("money", 30, 30),
    Trial("roads", 60, 10, "royset_roads"),
    Trial("city", 112, 10, "philadelphia"),
    Trial("junctions", 60, 10),
    Trial("regional", 60, 10),
    Trial("cover", 30, 1, budgets="192"),
)


def against_release(folder: Path, seed: int, seconds: float, cases: Path | None) -> list[Target]:
    """Print a row for each trial. Invented networks go into `folder`, unless there are `cases`."""
    targets: list[Target] = []

    def row(trial: Trial) -> list[str]:
        name = f"{trial.family}{trial.size}"
        path = cases / f"{trial.file or name}.csv" if cases else folder / f"{name}.csv"
        if not cases:
            frontier.write(getattr(networks, trial.family)(trial.size, seed), path)
        runs = _runs(trial, path, seconds)
        targets.extend(_targets(trial, path, runs))
        ours, mip = runs["ours"], runs["mip"]
        times = [seconds_of(runs[who]) for who in ("ours", "release", "mip")]
        proven = [f"{runs[who]['proven']} of {len(ours['points'])}" for who in ("ours", "release")]
        return [path.stem, times[0], proven[0], times[1], proven[1], times[2], percent(mip["gap"])]

    head = ["network", "ours (s)", "proven", "release (s)", "proven", "plain MIP, one point (s)"]
    show([*head, "its gap"], map(row, TRIALS))
    return targets


def _runs(trial: Trial, path: Path, seconds: float) -> dict[str, Result]:
    ours = ask("sweeps.sweep", path, budgets=trial.budgets)
    # A release that is stopped must have had the time to show that the target is met.
    limit = max(_RELEASE_SECONDS, 1.2 * trial.faster * ours["seconds"])
    limited = {"time_limit": limit} if trial.faster > 1 else {}
    release = ask("sweeps.sweep", path, version="release", budgets=trial.budgets, **limited)
    release["stopped"] = release["proven"] < len(release["points"])
    for theirs, point in zip(release["points"], ours["points"], strict=True):
        check(theirs, point, f"{path}: the release")
    point = ours["points"][len(ours["points"]) // 2]
    if trial.family == "regional":  # No one linear MIP has the optimum of correlated arcs.
        mip = ask("contenders.bisection", path, budget=point["budget"], seconds=seconds)
        check(mip, point, f"{path}: the bisection")
    else:
        mip = plain_mip(path, point, seconds, "scip")
    return {"ours": ours, "release": release, "mip": mip}


def _targets(trial: Trial, path: Path, runs: dict[str, Result]) -> Iterator[Target]:
    name, ours, release = path.stem, runs["ours"], runs["release"]
    pairs = [(release["seconds"], ours["seconds"])]
    if release["seconds"] < 1:
        pairs += [
            (_seconds(path, version="release"), _seconds(path)) for _ in range(_TURNS - 1)
        ]  # fmt: skip
    faster = median_ratio(pairs) if ours["proven"] == len(ours["points"]) else math.nan
    yield Target(f"{name}: release ÷ ours", faster, trial.faster)
    limit = min(release["seconds"] / 10, _SOON_SECONDS)
    soon = ask("sweeps.sweep", path, budgets=trial.budgets, time_limit=limit)
    for early, point in zip(soon["points"], ours["points"], strict=True):
        check(early, point, f"{path}: our sweep of {limit} s")
    what = f"{name}: widest gap in % with {short(limit)} s (took {short(soon['seconds'])})"
    yield Target(what, round(100 * soon["gap"], 3), most=_SOON_GAP)
    if trial.family == "city":
        yield Target(f"{name}: peak MB", ours["megabytes"], most=1000)
        flows = ours["seconds"] / ask("contenders.max_flow", path)["seconds"]
        yield Target(f"{name}: ours ÷ one maximum flow", flows, most=2000)


def richer_models(folder: Path, seed: int) -> Iterator[Target]:
    """How many times slower a 60 × 60 grid gets with removable nodes, or attacks that may fail."""
    one_way, two_way = networks.grid(60, seed), networks.two_way(60, seed)
    for what, plain, richer, most in (
        ("removable nodes", one_way, networks.removable(one_way, seed), 5),
        ("removable nodes, two-way", two_way, networks.removable(two_way, seed), 5),
        ("attacks that work three times in four", one_way, one_way.replace(success=0.75), 3),
    ):
        paths = folder / "richer.json", folder / "plain.json"
        for network, path in zip((richer, plain), paths, strict=True):
            frontier.write(network, path)
        pairs = [[_seconds(path) for path in paths] for _ in range(_TURNS)]
        yield Target(f"grid60: with {what} ÷ without", median_ratio(pairs), most=most)


def _seconds(path: Path, **options: str) -> float:
    return float(ask("sweeps.sweep", path, **options)["seconds"])
