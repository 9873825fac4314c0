"""Compile the simulation's inner loops, or load them from the cache."""

import numpy as np

from frontier.engine.simulation.draws import Purpose
from frontier.engine.simulation.sampler import Sampler
from frontier.model.network import Network


def warm() -> None:
    """Reach every compiled function of the simulation and the search."""
    nothing, first = np.zeros(0, np.int64), np.zeros(1, np.int64)
    sampler = Sampler(Network(tail=["s"], head=["t"], mean=1), nothing, nothing, 0, "normal")
    flows, plans = (
        sampler.solver(*next(sampler.blocks(1, Purpose.REPORT))),
        sampler.flags([nothing]),
    )
    flows.solve(plans)
    flows.bounds(plans[0], first)
    flows.at_stake(first, np.ones(1))
