"""A network made ready for simulating some plans."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from frontier.engine.mincut.general.residual import Edges
from frontier.engine.mincut.graph import CutGraph
from frontier.engine.simulation.draws import Draws, Purpose
from frontier.engine.simulation.flows import Flows
from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.lanes import Lanes
from frontier.model.links import links
from frontier.model.network import Network

# Told how many samples are done; returns whether to go on.
Watcher = Callable[[int], bool]


class Sampler:
    """The links of `network` that can carry flow, without the parts `gone`, and their samples.

    Parts are numbered as in `frontier.model.lanes`. Plans may attack the parts `attackable`.

    Attributes
    ----------
    parts, part, lane
        The number of parts, and each link's part and lane.
    """

    def __init__(
        self, network: Network, gone: Ints, attackable: Ints, seed: int, distribution: str
    ) -> None:
        network.require_terminals()
        self._seed, self.parts = seed, len(network.ids) + len(network.nodes)
        marked = np.zeros(self.parts, dtype=bool)
        marked[attackable] = True
        every = links(network, gone, marked[len(network.ids) :])
        count = len(every.tail)
        self.graph = CutGraph(
            every.size, every.tail, every.head, np.zeros(count), np.arange(count)
        ).pruned()
        self.part, self.lane = every.part[self.graph.origin], every.lane[self.graph.origin]
        self._edges = Edges.of(self.graph.size, self.graph.tail, self.graph.head)
        self.draws = Draws(network, self.lane, distribution)

    @classmethod
    def for_plans(
        cls, network: Network, plans: Sequence[Ints], lost: Ints, seed: int, distribution: str
    ) -> "Sampler":
        """The smallest sampler that serves `plans`: it lacks what they all surely remove."""
        attacked, counts = np.unique(np.concatenate([lost[:0], *plans]), return_counts=True)
        always = (counts == len(plans)) & (Lanes(network).success[attacked] == 1)
        return cls(network, np.union1d(lost, attacked[always]), attacked, seed, distribution)

    def flags(self, plans: Iterable[Ints]) -> Bools:
        """(plans, links) Which links each plan attacks."""
        plans = list(plans)
        marked = np.zeros((len(plans), self.parts), dtype=bool)
        for row, plan in zip(marked, plans, strict=True):
            row[plan] = True
        return marked.take(self.part, axis=1)

    def open_links(self, removed: Ints) -> Ints:
        """The links that can still carry flow without the parts `removed`."""
        graph, kept = self.graph, np.flatnonzero(~self.flags([removed])[0])
        rest = CutGraph(graph.size, graph.tail[kept], graph.head[kept], graph.cost[kept], kept)
        return rest.pruned().origin

    def blocks(self, samples: int, purpose: Purpose) -> Iterator[tuple[Floats, Bools]]:
        """The samples, a few at a time, with negative capacities as they were drawn."""
        return self.draws.blocks(samples, self._seed, purpose)

    def solver(self, capacity: Floats, works: Bools) -> Flows:
        """The solver for some samples. Negative capacities are raised to zero, in place."""
        return Flows(self.graph, self._edges, np.maximum(capacity, 0.0, out=capacity), works)

    def flows(
        self, plans: Sequence[Ints], samples: int, purpose: Purpose, watch: Watcher | None = None
    ) -> tuple[Floats, Ints]:
        """(plans, samples) The maximum flows, and for each link how often it was drawn negative.

        There are fewer samples if `watch` ends the simulation early.
        """
        flags = self.flags(plans)
        order = _tour(flags)
        flags, flows = flags[order], np.empty((len(plans), samples))
        done, negative = 0, np.zeros(len(self.part), np.int64)
        for capacity, works in self.blocks(samples, purpose):
            negative += (capacity < 0).sum(axis=0)
            flows[order, done : done + len(capacity)] = self.solver(capacity, works).solve(flags)
            done += len(capacity)
            if watch and not watch(done):
                break
        return flows[:, :done], negative


def _tour(flags: Bools) -> Ints:
    """An order of the plans in which each differs little from the one before, largest first."""
    used = flags[:, flags.any(axis=0)]
    left, order = np.arange(len(flags)), []
    distance = -used.sum(axis=1)
    while len(left):
        order.append(left[distance.argmin()])
        left = left[left != order[-1]]
        distance = (used[left] != used[order[-1]]).sum(axis=1)
    return np.array(order, dtype=np.int64)
