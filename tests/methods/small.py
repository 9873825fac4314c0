"""Small, awkward networks, and every plan and cut that they have."""

import itertools
import math

import numpy as np

from frontier.model.network import Network


def awkward(seed, *, factors=0, scale=1.0, spread=0):
    """Parallel, looping, undirected, protected, free, unlimited and empty arcs, and a zone.

    Capacities differ by up to `spread` powers of ten.
    """
    random = np.random.default_rng(seed)
    nodes, count = ["s", "r", "a", "b", "z", "u", "t"], 11
    tail = random.choice(nodes, count, p=[0.3, 0.15, 0.2, 0.2, 0.05, 0.05, 0.05])
    head = random.choice(nodes, count, p=[0.05, 0.05, 0.2, 0.2, 0.05, 0.15, 0.3])
    size = scale * 10.0 ** random.integers(0, spread + 1, count)
    mean = random.choice([0, 1, 2.5, 4, 7, 9, math.inf], count) * size
    loadings = random.integers(-4, 5, (count, factors)) * (random.random((count, factors)) < 0.7)
    network = Network(
        tail=tail,
        head=head,
        nodes=nodes,
        mean=mean,
        sd=random.choice([0, 0.5, 2, 6], count) * size,
        cost=random.choice([0, 0.1, 0.2, 0.35, 0.5, math.inf], count) * 1e3 ** (seed % 3),
        directed=random.random(count) < 0.7,
        loadings=(np.abs(loadings) if seed % 4 == 3 else loadings) * size[:, None],
        sources=["s", "r"],
        sinks=["t", "u"][: 1 + seed % 2],
        zones=["z", "s"],
    )
    return network, float(random.choice([0, 0.3, 0.55]) * 1e3 ** (seed % 3))


def every_plan(network, budget):
    """Each affordable (arcs hit, arcs kept) of each cut."""
    inner = [n for n in network.nodes if n not in network.sources + network.sinks]
    closed = set(inner) & set(network.zones)
    plans = set()
    for chosen in subsets(inner):
        inside = {*network.sources, *chosen}
        cut = [
            arc
            for arc, (tail, head) in enumerate(zip(network.tail, network.head, strict=True))
            if (tail in inside) != (head in inside)
            and (tail in inside or not network.directed[arc])
            and not {tail, head} & closed
        ]
        plans |= {
            (hit, tuple(arc for arc in cut if arc not in hit))
            for hit in subsets(cut)
            if sum(network.cost[arc] for arc in hit) <= budget * (1 + 1e-13)
        }
    return plans


def subsets(items):
    return (c for size in range(len(items) + 1) for c in itertools.combinations(items, size))


def moments(network, kept):
    """The mean and the variance of some arcs' total, from the dense covariance matrix."""
    kept = list(kept)
    covariance = np.diag(network.sd**2) + network.loadings @ network.loadings.T
    return network.mean[kept].sum(), max(covariance[np.ix_(kept, kept)].sum(), 0)


def at_risk(network, kept, omega):
    mean, variance = moments(network, kept)
    return mean + omega * math.sqrt(variance)
