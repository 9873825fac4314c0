"""Draw capacities, find each draw's maximum flow and summarise the flows."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from numbers import Integral

import numpy as np
from scipy.special import bdtr

from frontier.engine.simulation.flows import MaxFlows
from frontier.model.arrays import Floats, Ints
from frontier.model.errors import InputError
from frontier.model.grids import seeded
from frontier.model.network import Network

DISTRIBUTIONS = ("normal", "lognormal")
MOST_SAMPLES = 10_000_000
# Capacities held at once, whatever the number of samples. Arrays this small stay in the cache.
_BLOCK = 30_000
# The chance that a quantile lies beyond one end of its interval.
_TAIL = 0.025


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Simulation:
    """The maximum flow of each sample, in the order drawn.

    `clipped` is the share of draws that fell below zero and were raised to it, among the
    uncertain arcs that can still carry flow.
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
        # Rounding keeps 0.55 * 100, which is 55.00000000000001, from counting as 56 samples.
        rank = max(1, math.ceil(round(confidence * len(self.flows), 7)))
        return float(np.partition(self.flows, rank - 1)[rank - 1])

    def interval(self, confidence: float) -> tuple[float, float]:
        """A range that holds the true quantile at least 95 times in 100, whatever the distribution.

        An end is 0 or ``inf`` where there are too few samples to place it.
        """
        _check_confidence(confidence)
        count = len(self.flows)
        # The number of samples below the true quantile is binomial.
        at_most = bdtr(np.arange(count + 1), count, confidence)
        low, high = np.searchsorted(at_most, [_TAIL, 1 - _TAIL])
        ranked = np.concatenate([[0.0], np.sort(self.flows), [math.inf]])
        return float(ranked[low]), float(ranked[high + 1])


def simulate(
    network: Network,
    interdict: Iterable[str] = (),
    *,
    samples: int = 2000,
    seed: int = 0,
    distribution: str = "normal",
) -> Simulation:
    """Remove the arcs named in `interdict`, and find the maximum flow of random capacities.

    One seed gives every plan the same capacities, so that plans compare fairly, and more samples
    extend fewer.

    Parameters
    ----------
    distribution
        ``"normal"`` draws jointly normal capacities and raises negative ones to zero.
        ``"lognormal"`` draws positive capacities with the same means and variances. Correlation
        then acts on their logarithms, which leaves it weaker between the capacities themselves.
    """
    network.require_terminals()
    if distribution not in DISTRIBUTIONS:
        known = " or ".join(DISTRIBUTIONS)
        raise InputError(f"Distribution {distribution!r} is unknown; use {known}.")
    if not isinstance(samples, Integral) or not 1 <= samples <= MOST_SAMPLES:
        raise InputError(f"Samples is {samples}; use a whole number from 1 to {MOST_SAMPLES:,}.")
    random = seeded(seed)
    removed = network.arc_indices([interdict] if isinstance(interdict, str) else interdict)
    if len(protected := removed[np.isinf(network.cost[removed])]):
        raise InputError(
            f"Arc {network.ids[protected[0]]!r} is protected, so no plan can remove it. "
            "Leave it out, or give it a finite cost."
        )
    solver = MaxFlows(network, removed)
    flows, negative = [], 0
    for block in _draw(network, solver.arcs, samples, random, distribution):
        negative += int(np.count_nonzero(block < 0))
        flows.append(solver.solve(np.maximum(block, 0.0, out=block)))
    draws = samples * int(np.count_nonzero(network.total_sd[solver.arcs]))
    every = np.concatenate(flows)
    every.setflags(write=False)
    clipped = negative / draws if draws else 0.0
    return Simulation(flows=every, clipped=clipped, seed=seed, distribution=distribution)


def _draw(
    network: Network, arcs: Ints, samples: int, random: np.random.Generator, distribution: str
) -> Iterator[Floats]:
    """Yield blocks of capacities: one row a sample and one column for each of `arcs`."""
    mean, sd, loadings = network.mean[arcs], network.sd[arcs], network.loadings[arcs]
    centre = mean
    if lognormal := distribution == "lognormal":
        spread, total = _log_spread(network, arcs), network.total_sd[arcs]
        stretch = spread / np.where(total > 0, total, 1)
        centre, sd, loadings = -(spread**2) / 2, sd * stretch, loadings * stretch[:, None]
    # Every arc draws, removed or not, so that a sample does not depend on the plan.
    width = len(network.ids) + len(network.factors)
    rows = max(1, _BLOCK // max(1, width))
    for first in range(0, samples, rows):
        unit = random.standard_normal((min(rows, samples - first), width))
        drawn = unit.take(arcs, axis=1)
        drawn *= sd
        drawn += centre
        if network.factors:
            drawn += unit[:, len(network.ids) :] @ loadings.T
        yield mean * np.exp(drawn, out=drawn) if lognormal else drawn


def _log_spread(network: Network, arcs: Ints) -> Floats:
    """The sd of each lognormal capacity's logarithm."""
    mean, sd = network.mean[arcs], network.total_sd[arcs]
    if len(impossible := arcs[(mean == 0) & (sd > 0)]):
        raise InputError(
            f"Arc {network.ids[impossible[0]]!r} has a mean of 0 but varies, which a capacity that "
            "is never negative cannot do. Use the normal distribution, or correct its mean or sd."
        )
    with np.errstate(divide="ignore"):
        log_ratio = np.log(sd / np.where(mean > 0, mean, 1))
    return np.sqrt(np.logaddexp(0, 2 * log_ratio))


def _check_confidence(confidence: float) -> None:
    if not 0 <= confidence <= 1:
        raise InputError(f"Confidence is {confidence:g}; use a fraction from 0 to 1, such as 0.95.")
