"""Simulating given plans."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from frontier.engine.prepare.rules import Names, Rules
from frontier.engine.simulation.draws import Purpose
from frontier.engine.simulation.quantiles import interval, quantile
from frontier.engine.simulation.sampler import Sampler
from frontier.model.arrays import Floats, Ints
from frontier.model.errors import InputError
from frontier.model.fields import frozen
from frontier.model.lanes import Lanes
from frontier.model.network import Network
from frontier.model.settings import DEFAULT_SAMPLES, check_sampling


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Simulation:
    """The maximum flow of each sample, in the order drawn.

    `clipped` is the share of draws that fell below zero and were raised to it, among the
    uncertain arcs and nodes that can still carry flow.
    """

    flows: Floats
    clipped: float
    seed: int
    distribution: str

    def __repr__(self) -> str:
        return f"<Simulation of {len(self.flows):,} {self.distribution} samples>"

    def quantile(self, confidence: float) -> float:
        """The least simulated flow that a share `confidence` of the samples stay at or below."""
        _check_confidence(confidence)
        return quantile(self.flows, confidence)

    def interval(self, confidence: float) -> tuple[float, float]:
        """A range that holds the true quantile at least 95 times in 100, whatever the distribution.

        An end is 0 or ``inf`` where there are too few samples to place it.
        """
        _check_confidence(confidence)
        return interval(self.flows, confidence)


def simulate(
    network: Network,
    interdict: Iterable[str] = (),
    *,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    distribution: str = "normal",
    interdict_nodes: Iterable[str] = (),
    lost: Iterable[str] = (),
    lost_nodes: Iterable[str] = (),
) -> Simulation:
    """Attack the arcs `interdict` and the `interdict_nodes`, and find each sample's maximum flow.

    One seed gives every plan the same capacities and the same outcome of each attack, so that
    plans compare fairly, and more samples extend fewer.

    Parameters
    ----------
    distribution
        ``"normal"`` draws jointly normal capacities and raises negative ones to zero.
        ``"lognormal"`` draws positive capacities with the same means and variances. Correlation
        then acts on their logarithms, which leaves it weaker between the capacities themselves.
    lost, lost_nodes
        Arcs and nodes that are gone in every sample, even if they are protected.
    """
    plans = [(interdict, interdict_nodes)]
    options = {"lost": lost, "lost_nodes": lost_nodes}
    return simulate_plans(
        network, plans, samples=samples, seed=seed, distribution=distribution, **options
    )[0]


def simulate_plans(
    network: Network,
    plans: Iterable[tuple[Iterable[str], Iterable[str]]],
    *,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    distribution: str = "normal",
    lost: Iterable[str] = (),
    lost_nodes: Iterable[str] = (),
) -> list[Simulation]:
    """`simulate` for several plans, each given as its arc ids and its node names.

    This is many times quicker than one by one, as a sample's flow under one plan is the start for
    the next.
    """
    network.require_terminals()
    check_sampling(samples, seed, distribution)
    lanes = Lanes(network)
    gone = Rules(lost=_names(lost, lost_nodes)).numbered(network, lanes)[2]
    attacks = [Rules(forced=_names(*plan)).numbered(network, lanes)[0] for plan in plans]
    if not attacks:
        return []
    sampler = Sampler.for_plans(network, attacks, gone, seed, distribution)
    flows, negative = sampler.flows(attacks, samples, Purpose.REPORT)

    def clipped(attack: Ints) -> float:
        links = sampler.open_links(attack[lanes.success[attack] == 1])
        links = links[sampler.draws.uncertain[links]]
        once = links[np.unique(sampler.lane[links], return_index=True)[1]]
        return int(negative[once].sum()) / (samples * len(once)) if len(once) else 0.0

    return [
        Simulation(flows=frozen(row), clipped=clipped(attack), seed=seed, distribution=distribution)
        for attack, row in zip(attacks, flows, strict=True)
    ]


def _names(arcs: Iterable[str], nodes: Iterable[str]) -> Names:
    """One string is one name."""
    first, second = ((names,) if isinstance(names, str) else names for names in (arcs, nodes))
    return tuple(first), tuple(second)


def _check_confidence(confidence: float) -> None:
    if not 0 <= confidence <= 1:
        raise InputError(f"Confidence is {confidence:g}; use a fraction from 0 to 1, such as 0.95.")
