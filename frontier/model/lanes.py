"""One numbering for everything in a network that has a capacity or can be attacked.

A *part* is an arc or a node: one thing to attack, lose or protect. With m arcs and n nodes, arc
a is part a, and node v is part m + v.

A *lane* is one capacity of a part. Lane p is the capacity of part p. Lane m + n + p is its second
one, where it has one: the way back along an arc whose directions differ, or the unlimited way
through a source or sink whose own capacity is a supply or a demand. (Nothing here concerns a
road's traffic lanes.)
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.errors import InputError, suggestion
from frontier.model.network import Network
from frontier.model.results import Frontier


def part_numbers(network: Network, arcs: Iterable[str] = (), nodes: Iterable[str] = ()) -> Ints:
    """The parts with these arc ids and node names. An unknown one is an `InputError`."""
    try:
        places = network.node_indices(nodes)
    except KeyError as error:
        name = str(error.args[0])
        hint = suggestion(name, network.nodes) or " Use a name from the tail or head column."
        raise InputError(f"No node is named {name!r}.{hint}") from None
    return np.concatenate([network.arc_indices(arcs), len(network.ids) + places])


def part_names(network: Network, parts: Ints) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The arc ids and the node names of `parts`."""
    arcs, numbers = len(network.ids), parts.tolist()
    if max(numbers, default=0) < arcs:
        return network.arc_ids(parts), ()
    nodes = tuple(network.nodes[part - arcs] for part in numbers if part >= arcs)
    return network.arc_ids(parts[parts < arcs]), nodes


def labelled(frontier: Frontier, network: Network) -> Frontier:
    """`frontier` with what its table needs of `network`: the arcs' names, and if nodes count."""
    names = zip(network.ids, network.names, strict=True) if any(network.names) else ()
    return replace(
        frontier,
        arc_names={arc: name for arc, name in names if name},
        has_nodes=bool(min(network.node_mean.min(), network.node_cost.min()) < math.inf),
    )


class Lanes:
    """A network's values by lane.

    Attributes
    ----------
    arcs, parts
        m and m + n. Lane k belongs to part ``k % parts``.
    mean, sd
        (2 * parts,) Each lane's mean capacity, and the standard deviation of its own noise.
    cost, success
        (2 * parts,) The cost of attacking each lane's part, and the chance that it works.
    scale
        (2 * parts,) What the loadings of the lane's arc are multiplied by; 0 for a node.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self.arcs, nodes = len(network.ids), len(network.nodes)
        self.parts = self.arcs + nodes
        back = np.where(np.isnan(network.reverse_mean), network.mean, network.reverse_mean)
        # The way back keeps the spread's share of the mean. A mean of 0 or inf has no share.
        share = (back == network.mean).astype(float)
        np.divide(
            back, network.mean, out=share,
            where=(network.mean > 0) & np.isfinite(network.mean) & np.isfinite(back),
        )  # fmt: skip
        back_sd = np.where(np.isnan(network.reverse_sd), share * network.sd, network.reverse_sd)
        zeros = np.zeros(nodes)
        self.mean: Floats = np.concatenate([network.mean, network.node_mean, back, zeros + np.inf])
        self.sd: Floats = np.concatenate([network.sd, network.node_sd, back_sd, zeros])
        self.scale: Floats = np.concatenate([np.ones(self.arcs), zeros, share, zeros])
        self.cost: Floats = np.concatenate([network.cost, network.node_cost] * 2)
        self.success: Floats = np.concatenate([network.success, network.node_success] * 2)

    @cached_property
    def empty(self) -> Bools:
        """(2 * parts,) True for the lanes that never carry anything."""
        empty = (self.mean == 0) & (self.sd == 0)
        if self._network.factors and empty.any():
            empty[empty] = ~self.loadings(np.flatnonzero(empty)).any(axis=1)
        return empty

    def loadings(self, lanes: Ints) -> Floats:
        """(len(lanes), factors) The loadings of some lanes, as a new array."""
        matrix = self._network.loadings
        if lanes.max(initial=-1) < self.arcs:
            return matrix[lanes]
        rows, loaded = np.zeros((len(lanes), matrix.shape[1])), self.scale[lanes] > 0
        rows[loaded] = matrix[lanes[loaded] % self.parts] * self.scale[lanes[loaded], None]
        return rows

    def carried(self, lanes: Ints, attacked: Bools | bool) -> tuple[Floats, Floats, Floats]:
        """The mean, own variance and loadings of each of `lanes`, where some are `attacked`.

        An attacked lane carries its capacity with the chance q that the attack fails. It then has
        mean q·μ, loadings q·L, and own variance q·sd² + q(1 − q)(μ² + |L|²).
        """
        mean, variance, loadings = self.mean[lanes], self.sd[lanes] ** 2, self.loadings(lanes)
        if np.any(attacked):
            failure = 1 - self.success[lanes] * attacked
            size = np.where(mean < math.inf, mean, 0) ** 2 + (loadings**2).sum(axis=1)
            variance = failure * variance + failure * (1 - failure) * size
            mean = failure * np.where(failure > 0, mean, 0)
            loadings *= failure[:, None]
        return mean, variance, loadings
