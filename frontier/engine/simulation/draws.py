"""Random capacities, and random outcomes of attacks."""

from collections.abc import Iterator
from enum import IntEnum

import numpy as np

from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.errors import InputError
from frontier.model.lanes import Lanes
from frontier.model.network import Network

# Capacities held at once, whatever the number of samples. Arrays this small stay in the cache.
_BLOCK = 30_000


class Purpose(IntEnum):
    """What samples are for. One seed gives each purpose samples of its own."""

    REPORT = 0
    """The figures that users see."""
    SEARCH = 1
    """Looking for better plans."""
    JUDGE = 2
    """Deciding whether a plan that was found is really better."""


class Draws:
    """Samples of some `lanes` of a network. A lane may be listed twice.

    Every arc and node draws, whether listed or not, so a sample does not depend on the plan. The
    two directions of an arc share one draw, and all lanes of a part share one attack.
    """

    def __init__(self, network: Network, lanes: Ints, distribution: str) -> None:
        values = Lanes(network)
        self._network, self._part = network, lanes % values.parts
        self._mean, self._success = values.mean[lanes], values.success[lanes]
        limited = np.isfinite(self._mean)
        sd, loadings = values.sd[lanes] * limited, values.loadings(lanes) * limited[:, None]
        total = np.sqrt(sd**2 + (loadings**2).sum(axis=1))
        self.uncertain: Bools = total > 0
        self._centre, self._lognormal = self._mean, distribution == "lognormal"
        if self._lognormal:
            spread = self._log_spread(total)
            stretch = spread / np.where(self.uncertain, total, 1)
            self._centre, sd, loadings = -(spread**2) / 2, sd * stretch, loadings * stretch[:, None]
        self._sd, self._loadings = sd, loadings

    def blocks(self, samples: int, seed: int, purpose: Purpose) -> Iterator[tuple[Floats, Bools]]:
        """Yield capacities, which may be negative, and whether attacks work; one row a sample."""
        network, part = self._network, self._part
        arcs, nodes = len(network.ids), len(network.nodes)
        # Each has a stream of its own, so that adding one leaves the others' samples as they were.
        keys = [(purpose, stream) if purpose or stream else () for stream in range(4)]
        for_arcs, for_nodes, on_arcs, on_nodes = (
            np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key)) for key in keys
        )
        width = arcs + len(network.factors)
        at_nodes = np.flatnonzero((part >= arcs) & self.uncertain)
        column, fallible = np.where(part < arcs, part, 0), bool((self._success < 1).any())
        step = max(1, _BLOCK // max(1, width))
        for first in range(0, samples, step):
            rows = min(step, samples - first)
            unit = for_arcs.standard_normal((rows, width))
            drawn = unit.take(column, axis=1)
            if len(at_nodes):
                noise = for_nodes.standard_normal((rows, nodes))
                drawn[:, at_nodes] = noise[:, part[at_nodes] - arcs]
            drawn *= self._sd
            drawn += self._centre
            if network.factors:
                drawn += unit[:, arcs:] @ self._loadings.T
            works = np.ones(drawn.shape, dtype=bool)
            if fallible:
                luck = np.hstack([on_arcs.random((rows, arcs)), on_nodes.random((rows, nodes))])
                works = luck.take(part, axis=1) < self._success
            yield (self._mean * np.exp(drawn, out=drawn) if self._lognormal else drawn), works

    def _log_spread(self, sd: Floats) -> Floats:
        """The sd of each lognormal capacity's logarithm."""
        network, mean = self._network, self._mean
        for part in np.unique(self._part[(mean == 0) & (sd > 0)]):
            kind = "Arc" if part < len(network.ids) else "Node"
            raise InputError(
                f"{kind} {(network.ids + network.nodes)[part]!r} has a mean of 0 but varies, which "
                "a capacity that is never negative cannot do. Use the normal distribution, or "
                "correct its mean or sd."
            )
        with np.errstate(divide="ignore"):
            log_ratio = np.log(sd / np.where(mean > 0, mean, 1))
        return np.sqrt(np.logaddexp(0, 2 * log_ratio))
