"""The paper's networks: our whole frontier against one point by other means."""

import math
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import frontier
from benchmarks.speed import networks
from benchmarks.speed.contenders import check, plain_mip
from benchmarks.speed.process import Result, ask, run
from benchmarks.speed.tables import Target, median_ratio, percent, seconds_of, short, show
from frontier.model.results import PROOF_GAP

ENGINES = ("scip", "highs")  # Of the plain linear MIP.
RIVALS = ("conic", "bisection", *ENGINES)
# The conic model gets four times as long where a target rests on it.
_LONG_CONIC = ("grid30", "regional20")
Results = dict[str, dict[str, Result]]  # By instance, then by contender.


class Instance(NamedTuple):
    """A network and the sweep that we run on it. The other contenders solve just one point."""

    family: str
    size: int
    confidence: tuple[float, ...] = (0.95,)
    budgets: str | None = None

    @property
    def name(self) -> str:
        """Such as ``grid30``."""
        return f"{self.family}{self.size}"

    @property
    def sweep(self) -> dict[str, Any]:
        """The options of our sweep."""
        return {"confidence": self.confidence, "budgets": self.budgets}

    @property
    def budget(self) -> int:
        """The paper's budget for one point: half the number of rows."""
        return math.ceil(self.size / 2)


INSTANCES = (
    *(Instance("grid", n, (0.9, 0.95, 0.975)) for n in (10, 20, 30, 60, 100, 200)),
    *(Instance("crossed", n, budgets="0%:100%:5%") for n in (10, 30, 60, 200)),
    *(Instance("regional", n) for n in (10, 20, 30)),
    *(Instance("factors", n, budgets="0%:100%:5%") for n in (100, 200)),
)


def measure(folder: Path, seed: int, seconds: float) -> Results:
    """Write every instance into `folder`, run the contenders on it, and print the tables."""
    found: Results = {}
    rivals = {instance.family: set(RIVALS) for instance in INSTANCES}

    def ours(instance: Instance) -> list[str]:
        network = getattr(networks, instance.family)(instance.size, seed)
        frontier.write(network, path := folder / f"{instance.name}.csv")
        runs = found[instance.name] = _runs(instance, path, seconds, rivals[instance.family])
        # A rival that ran out of time sits out the family's larger sizes.
        rivals[instance.family] -= {who for who, each in runs.items() if each.get("stopped")}
        sweep, point = runs["ours"], runs["point"]
        return [instance.name, str(len(sweep["points"])), *_costs(sweep), short(point["seconds"])]

    costs = ["solve (s)", "command (s)", "peak MB", "gap"]
    show(["network", "points", *costs, "one point (s)"], map(ours, INSTANCES))
    rows = [
        [name, f"linear, {who}" if who in ENGINES else who, *_costs(one), percent(one["excess"])]
        for name, runs in found.items()
        for who in RIVALS
        if (one := runs.get(who))
    ]
    show(["network", "contender", *costs, "above optimum"], rows)
    return found


def _runs(instance: Instance, path: Path, seconds: float, rivals: set[str]) -> dict[str, Result]:
    """Our whole sweep, and one point by us and by each of `rivals`."""
    command = ["frontier", "sweep", str(path), "-o", os.devnull]
    command += ["--confidence", ",".join(map(str, instance.confidence))]
    command += ["--budgets", instance.budgets] if instance.budgets else []
    found = {
        "ours": ask("sweeps.sweep", path, **instance.sweep) | run(command)[1],
        "point": ask("sweeps.sweep", path, budgets=[instance.budget]),
    }
    (point,) = found["point"]["points"]
    for who in ("conic", "bisection"):
        long = who == "conic" and instance.name in _LONG_CONIC
        if long or who in rivals:
            asked = {"budget": instance.budget, "seconds": 4 * seconds if long else seconds}
            found[who] = check(ask(f"contenders.{who}", path, **asked), point, f"{path}: {who}")
    for engine in ENGINES if instance.family in ("grid", "crossed") else ():
        # On the largest networks HiGHS overruns its time limit by minutes.
        if engine in rivals and (engine == "scip" or instance.size <= 100):
            found[engine] = plain_mip(path, point, seconds, engine)
    return found


def _costs(one: Result) -> list[str]:
    return [seconds_of(one), short(one["command"]), short(one["megabytes"]), percent(one["gap"])]


def targets(found: Results, folder: Path, seed: int) -> Iterator[Target]:
    """The targets, with the further runs that some need. `folder` is as `measure` left it."""

    def seconds(name: str, who: str) -> float:
        choices = ENGINES if who == "linear" else (who,)
        return min(one["seconds"] for each, one in found[name].items() if each in choices)

    def ratio(slow: str, fast: str) -> float:
        return seconds(*slow.split()) / seconds(*fast.split())

    unproven = sum(each["ours"]["gap"] > PROOF_GAP for each in found.values())
    yield Target("Sweeps with an unproven point", unproven, most=0)
    for what, slow, fast, least in (
        ("conic model's point ÷ our frontier", "grid30 conic", "grid30 ours", 1000),
        ("faster linear MIP ÷ our frontier", "grid30 linear", "grid30 ours", 1),
        ("faster linear MIP ÷ our 21 points", "crossed60 linear", "crossed60 ours", 0.5),
        ("conic model's point ÷ our point", "regional20 conic", "regional20 point", 20),
        ("conic model's regional20 point ÷ our frontier", "regional20 conic", "regional30 ours", 1),
    ):
        yield Target(f"{fast.split()[0]}: {what}", ratio(slow, fast), least)
    yield Target("grid100 ÷ grid60", ratio("grid100 ours", "grid60 ours"), most=6)
    for name, most in (("grid100", 500), ("factors100", 2000)):
        yield Target(f"{name}: peak MB", found[name]["ours"]["megabytes"], most=most)
    yield from _in_turns(found, folder)
    runs = []
    for cost in ((1, 3), (25, 75)):
        frontier.write(networks.grid(100, seed, cost), folder / "costs.csv")
        runs.append(ask("sweeps.sweep", folder / "costs.csv", budgets="0%:100%:2.5%"))
    slower = runs[1]["seconds"] / runs[0]["seconds"]
    yield Target("grid100, 41 budgets: costs of 25–75 ÷ costs of 1–3", slower, most=25)
    yield Target("grid100, costs of 25–75: peak MB", runs[1]["megabytes"], most=1000)


def _in_turns(found: Results, folder: Path) -> Iterator[Target]:
    sweeps = {instance.name: instance.sweep for instance in INSTANCES}
    path, (point,) = folder / "grid60.csv", found["grid60"]["point"]["points"]
    duels = [
        (
            min(plain_mip(path, point, 30, engine)["seconds"] for engine in ENGINES),
            ask("sweeps.sweep", path, **sweeps["grid60"])["seconds"],
        )
        for _ in range(5)
    ]
    yield Target("grid60: faster linear MIP ÷ our frontier", median_ratio(duels), 30)
    for name in ("grid100", "crossed60"):
        pairs = ask("sweeps.cores", folder / f"{name}.csv", **sweeps[name])["pairs"]
        yield Target(f"{name}: one core ÷ two warm workers", median_ratio(pairs), 1.6)
