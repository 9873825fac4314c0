"""Answers by brute force, sharing no code with the solvers."""

import math
from fractions import Fraction
from itertools import combinations, product

import numpy as np

from frontier import Network


def usable_arcs(network):
    closed = set(network.zones) - set(network.sources) - set(network.sinks)
    ends = enumerate(zip(network.tail, network.head, strict=True))
    return [(arc, tail, head) for arc, (tail, head) in ends if not {tail, head} & closed]


def cuts(network):
    """The set of arcs that leaves each possible source side."""
    free = [node for node in network.nodes if node not in network.sources + network.sinks]
    arcs, found = usable_arcs(network), set()
    for inside in product([False, True], repeat=len(free)):
        side = {*network.sources, *(n for n, yes in zip(free, inside, strict=True) if yes)}
        found.add(
            frozenset(
                arc
                for arc, tail, head in arcs
                if (tail in side) != (head in side) and (tail in side or not network.directed[arc])
            )
        )
    return found


def moments(network, arcs):
    variance = math.fsum(network.sd[arc] ** 2 for arc in arcs)
    variance += sum(math.fsum(column[arc] for arc in arcs) ** 2 for column in network.loadings.T)
    return math.fsum(network.mean[arc] for arc in arcs), math.sqrt(variance)


def price(network, arcs):
    return float(sum(Fraction(repr(float(network.cost[arc]))) for arc in arcs))


def outcomes(network, force=(), forbid=()):
    """(cost, mean, sd) of every way to remove arcs from every cut."""
    forced = {network.ids.index(name) for name in force}
    found = []
    for cut in {cut - forced for cut in cuts(network)}:
        open_ = [a for a in cut if network.cost[a] < math.inf and network.ids[a] not in forbid]
        for size in range(len(open_) + 1):
            for hit in combinations(open_, size):
                found.append((price(network, {*hit, *forced}), *moments(network, cut - set(hit))))
    return found


def optimum(known, omega, budget):
    """The least flow-at-risk among `outcomes` within the budget."""
    return min(mean + omega * sd for cost, mean, sd in known if cost <= budget * (1 + 1e-12))


def plan_value(network, removed, omega):
    """The flow-at-risk that is left after removing the arcs with these ids."""
    gone = {network.ids.index(name) for name in removed}
    return min(
        mean + omega * sd for mean, sd in (moments(network, c - gone) for c in cuts(network))
    )


def check_point(network, point):
    """Assert that a point's plan fits its budget, cuts the network, and gives its numbers."""
    number = {name: arc for arc, name in enumerate(network.ids)}
    hit, kept = ({number[name] for name in ids} for ids in (point.interdicted, point.cut))
    assert not hit & kept
    assert math.isclose(price(network, hit), point.spent, rel_tol=1e-12)
    assert point.spent <= point.budget * (1 + 1e-12)
    assert np.allclose(moments(network, kept), (point.mean, point.sd), rtol=1e-9, atol=1e-14)
    assert 0 <= point.lower_bound <= point.flow_at_risk
    onward = {node: [] for node in network.nodes}
    for arc, tail, head in usable_arcs(network):
        if arc not in hit and arc not in kept:
            onward[tail].append(head)
            if not network.directed[arc]:
                onward[head].append(tail)
    seen, stack = set(network.sources), list(network.sources)
    while stack:
        fresh = set(onward[stack.pop()]) - seen
        seen |= fresh
        stack += fresh
    assert not seen & set(network.sinks)


def tangle(seed, *, costs="whole", factors=None, wild=False):
    """A small network with parallel, undirected, protected, unlimited, empty and looping arcs."""
    random = np.random.default_rng(seed)
    size, count = int(random.integers(3, 8)), int(random.integers(5, 15))
    nodes = ["s", "t", *(f"n{k}" for k in range(size - 2))]
    tail, head = random.integers(size, size=(2, count))
    tail[:2], head[2:4] = 0, 1

    def sometimes(values, share, value):
        return np.where(random.random(count) < share, value, values)

    def amounts():
        scale = 10.0 ** random.integers(-4, 11, count) if wild else 1
        return np.round(random.uniform(0.5, 10, count), seed % 2) * scale

    cost = {
        "whole": random.integers(1, 4, count),
        "money": np.round(random.uniform(900, 3100, count), 2),
        "real": random.uniform(0.1, 3, count),
    }[costs]
    loadings = None
    if factors:
        loadings = np.round(random.uniform(-3 if factors == "mixed" else 0, 3, (count, 2)), 1)
        loadings[random.random(count) < 0.2] = 0
    return Network(
        tail=[nodes[k] for k in tail],
        head=[nodes[k] for k in head],
        mean=sometimes(sometimes(amounts(), 0.1, 0), 0.07, np.inf),
        sd=sometimes(amounts(), 1 if seed % 11 == 0 else 0.3, 0),
        cost=sometimes(sometimes(cost, 0.05, 0), 0.15, np.inf),
        directed=random.random(count) < 0.7,
        loadings=loadings,
        nodes=nodes,
        sources=["s", "n0"] if size > 5 and seed % 3 == 0 else ["s"],
        sinks=["t", "n1"] if size > 5 and seed % 4 == 0 else ["t"],
        zones=["n2", "s"] if size > 5 and seed % 5 == 0 else [],
    )
