"""The speed and memory targets, each a ratio within one run."""

import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import frontier
from benchmarks.speed import instances
from benchmarks.speed.contenders import OMEGA, Result
from benchmarks.speed.measure import ENGINES, contend
from frontier.model.results import PROOF_GAP

Results = dict[str, dict[str, Result]]


class Target(NamedTuple):
    """A measured figure, and the least or the most that it should be."""

    what: str
    figure: float
    least: float = 0
    most: float = float("inf")

    @property
    def met(self) -> bool:
        """Whether the figure is within its limit."""
        return self.least <= self.figure <= self.most


def against_rivals(found: Results) -> Iterator[Target]:
    """The targets that the main table's runs decide."""

    def seconds(name: str, who: str) -> float:
        choices = ENGINES if who == "linear" else (who,)
        return min(run["seconds"] for each, run in found[name].items() if each in choices)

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


def on_their_own(folder: Path, tntp: Path | None) -> Iterator[Target]:
    """The targets that need runs of their own. `folder` holds the instances' files."""
    named = {instance.name: instance for instance in instances.INSTANCES}
    ratio = _median_ratio(_duel(named["grid60"], folder))
    yield Target("grid60: faster linear MIP ÷ our frontier", ratio, 30)
    for name in ("grid100", "crossed60"):
        pairs = contend("cores", folder / f"{name}.csv", **named[name].sweep)["pairs"]
        yield Target(f"{name}: one core ÷ two warm workers", _median_ratio(pairs), 1.6)
    runs = []
    for cost in ((1, 3), (25, 75)):
        frontier.write(instances.grid(100, cost), folder / "costs.csv")
        runs.append(contend("ours", folder / "costs.csv", budgets="0%:100%:2.5%"))
    slower = runs[1]["seconds"] / runs[0]["seconds"]
    yield Target("grid100, 41 budgets: costs of 25–75 ÷ costs of 1–3", slower, most=25)
    yield Target("grid100, costs of 25–75: peak MB", runs[1]["megabytes"], most=1000)
    if tntp:
        frontier.write(instances.philadelphia(tntp), path := folder / "philadelphia.json")
        sweep, flow = contend("ours", path), contend("max_flows", path)
        flows = sweep["seconds"] / flow["seconds"] if sweep["gap"] <= PROOF_GAP else float("inf")
        what = f"Philadelphia: {sweep['points']} points ({sweep['seconds']:.1f} s) ÷ one max flow"
        yield Target(what, flows, most=2000)


def _duel(instance: instances.Instance, folder: Path) -> list[list[float]]:
    """The faster linear MIP's seconds and ours, several times in turns."""
    path = folder / f"{instance.name}.csv"
    slope = OMEGA / (2 * contend("ours", path, budgets=[instance.budget])["sd"])
    asked = {"budget": instance.budget, "seconds": 30, "slope": slope}
    return [
        [
            min(contend("linear", path, **asked, engine=engine)["seconds"] for engine in ENGINES),
            contend("ours", path, **instance.sweep)["seconds"],
        ]
        for _ in range(5)
    ]


def _median_ratio(pairs: list[list[float]]) -> float:
    """Near its target, a ratio is taken in turns: a shared machine's speed drifts."""
    return statistics.median(slow / fast for slow, fast in pairs)
