"""What a defender asks beside the best defence: the flow to count on, and other attackers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from frontier.analysis import rivals
from frontier.engine.prepare import costs
from frontier.engine.simulation import simulate_plans
from frontier.engine.sweep.first_plans import first_frontier
from frontier.engine.sweep.run import run
from frontier.model.clock import Deadline
from frontier.model.defence import DefencePoint, DefenceSettings
from frontier.model.lanes import Lanes, part_names, part_numbers
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.model.risk import RiskLevel
from frontier.model.scenario import Scenario
from frontier.model.settings import DEFAULT_CONFIDENCE, DEFAULT_SAMPLES, Settings
from frontier.plots import names
from frontier.plots.defence import Floor, protected
from frontier.plots.names import Part

_SECONDS = 20.0
# Other attackers have these multiples of the budget, or else each whole budget up to so many.
_MULTIPLES, _MOST_WHOLE = [eighths / 8 for eighths in range(17)], 24

Report = Callable[[float], None]


@dataclass(frozen=True, slots=True)
class Margin:
    """The attacker's best plans at budgets around the assumed one, with and without a defence."""

    defended: tuple[Point, ...]
    bare: tuple[Point, ...]


def attack_settings(settings: Settings, level: RiskLevel, budget: float) -> Settings:
    """One attacker, under those of a scenario's `settings` that a defence follows."""
    return DefenceSettings.of(rivals.one_level(settings, level), budgets=repr(budget)).attack


def against(attack: Settings, defence: Sequence[Part]) -> Settings:
    """The attacker's question once `defence` is protected."""
    already = names.parts(attack.forbid, attack.forbid_nodes)
    arcs, nodes = names.split((*already, *sorted(defence)))
    return replace(attack, forbid=arcs, forbid_nodes=nodes)


def protectable(network: Network, attack: Settings) -> tuple[Part, ...]:
    """The parts that the attacker may remove and the defender may protect."""
    ruled = part_numbers(
        network, attack.forbid + attack.lost, attack.forbid_nodes + attack.lost_nodes
    )
    chosen = np.isfinite(prices(network) + np.concatenate([network.cost, network.node_cost]))
    chosen[ruled] = False
    return names.parts(*part_names(network, np.flatnonzero(chosen)))


def prices(network: Network) -> np.ndarray:
    """What each part costs to protect."""
    return np.concatenate([network.defence_cost, network.node_defence_cost])


def price(network: Network, defence: Sequence[Part]) -> float:
    """What a defence costs."""
    return costs.total(prices(network)[part_numbers(network, *names.split(defence))])


def table(scenario: Scenario, point: DefencePoint, *, priced: bool) -> pd.DataFrame:
    """What a defence protects, numbered as on the map."""
    network, defence = scenario.network, protected(point)
    numbers = part_numbers(network, point.protected, point.protected_nodes)
    blank = [""] * len(point.protected_nodes)
    arcs = numbers[: len(point.protected)].tolist()
    columns = {
        "No.": [f"P{number}" for number in range(1, len(defence) + 1)],
        "Name": list(names.each(network, defence).values()),
        "From": [network.tail[arc] for arc in arcs] + blank,
        "To": [network.head[arc] for arc in arcs] + blank,
        "Capacity": Lanes(network).mean[numbers],
    }
    return pd.DataFrame(columns | ({"Cost": prices(network)[numbers]} if priced else {}))


def usual_attack_budget(network: Network, settings: Settings) -> float:
    """A round budget to assume at first: about a third of what buys the lowest flow."""
    free = replace(settings, budgets="0")
    third = first_frontier(network, free, Deadline(_SECONDS)).full_budget / 3
    paid = _attack_costs(network)
    rounded = max(float(f"{third:.2g}"), float(paid.min())) if len(paid) else 0.0
    return float(round(rounded)) if (paid == np.floor(paid)).all() else rounded


def floors(
    network: Network, settings: Settings, replies: Sequence[Point], report: Report | None = None
) -> tuple[Floor, ...]:
    """The flow to count on under each reply: what simulated outcomes reach at its confidence.

    `settings` give the lost parts and how to sample. Every reply must leave a limited flow.
    """
    plans = list(dict.fromkeys((reply.interdicted, reply.interdicted_nodes) for reply in replies))
    samples = settings.samples or DEFAULT_SAMPLES
    runs = simulate_plans(
        network, plans, samples=samples, seed=settings.seed, distribution=settings.distribution,
        lost=settings.lost, lost_nodes=settings.lost_nodes,
    )  # fmt: skip
    made = []
    for reply in replies:
        flows = runs[plans.index((reply.interdicted, reply.interdicted_nodes))]
        share = reply.confidence if reply.omega else DEFAULT_CONFIDENCE
        made.append(Floor(flows.quantile(1 - share), *flows.interval(1 - share), share, samples))
    return tuple(made)


def margin(
    network: Network, attack: Settings, defence: Sequence[Part], report: Report | None = None
) -> Margin:
    """How `defence` holds against attackers with less and more than the budget of `attack`."""
    budgets = _budgets_around(network, float(attack.budgets or 0))
    wider = replace(attack, budgets=",".join(map(repr, budgets)), time_limit=_SECONDS)
    defended = run(network, against(wider, defence)).points
    if report:
        report(0.5)
    return Margin(defended, run(network, wider).points if defence else defended)


def _budgets_around(network: Network, budget: float) -> list[float]:
    paid = _attack_costs(network)
    unit = budget or float(paid.min() if len(paid) else 1)
    others = [float(f"{unit * times:.12g}") for times in _MULTIPLES]
    if (paid == np.floor(paid)).all():
        most = math.ceil(2 * unit)
        others = list(map(float, range(most + 1) if most <= _MOST_WHOLE else map(round, others)))
    return sorted({budget, *others})


def _attack_costs(network: Network) -> np.ndarray:
    every = np.concatenate([network.cost, network.node_cost])
    return every[np.isfinite(every) & (every > 0)]
