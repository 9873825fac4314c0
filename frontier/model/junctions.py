"""Junctions: the nodes that flow only passes through."""

import numpy as np

from frontier.model.arrays import Bools
from frontier.model.network import Network


def junctions(network: Network) -> Bools:
    """True for each node that is no source, sink or zone."""
    found = np.ones(len(network.nodes), dtype=bool)
    found[network.node_indices(network.sources + network.sinks + network.zones)] = False
    return found


def make_removable(network: Network, cost: float) -> Network:
    """A copy in which each junction that could not be removed has this `cost`."""
    fixed = junctions(network) & np.isinf(network.node_cost)
    return network.replace(node_cost=np.where(fixed, cost, network.node_cost))
