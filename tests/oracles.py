"""Answers by brute force, sharing no code with the solvers."""

import math
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from frontier import Network


class Item(NamedTuple):
    """A capacity that a cut counts. `part` is ("arc", id) or ("node", name)."""

    part: tuple
    mean: float
    sd: float
    loadings: tuple
    cost: float
    success: float


def arc_item(network, arc, backwards=False):
    mean, sd, share = network.mean[arc], network.sd[arc], 1.0
    if backwards and not math.isnan(back := network.reverse_mean[arc]):
        if back != mean:
            share = back / mean if 0 < mean < math.inf and back < math.inf else 0.0
        mean, sd = back, network.reverse_sd[arc]
        sd = share * network.sd[arc] if math.isnan(sd) else sd
    loadings = tuple(share * network.loadings[arc])
    part = ("arc", network.ids[arc])
    return Item(part, mean, sd, loadings, network.cost[arc], network.success[arc])


def node_item(network, name):
    at = network.nodes.index(name)
    values = (network.node_mean[at], network.node_sd[at], (0.0,) * len(network.factors))
    return Item(("node", name), *values, network.node_cost[at], network.node_success[at])


def named(arcs=(), nodes=()):
    return {*(("arc", name) for name in arcs), *(("node", name) for name in nodes)}


def steps(network, gone=frozenset()):
    """(start, end, item) for each direction in which an arc can be used."""
    no_start = set(network.zones) - set(network.sources)
    no_end = set(network.zones) - set(network.sinks)
    for arc, ends in enumerate(zip(network.tail, network.head, strict=True)):
        if not named([network.ids[arc]], ends) & gone:
            for backwards in [False] if network.directed[arc] else [False, True]:
                start, end = ends[::-1] if backwards else ends
                if start not in no_start and end not in no_end:
                    yield start, end, arc_item(network, arc, backwards)


def places(network, name):
    """Where a node can lie (with the sources, with the sinks, in the cut), and what it counts."""
    item, home = node_item(network, name), None
    if name in network.sources + network.sinks:
        home, away = ("near", "far") if name in network.sources else ("far", "near")
    options = [(home, None)] if home else [("near", None), ("far", None)]
    if home and item.mean < math.inf:  # On the wrong side, its supply or demand crosses.
        options.append((away, item))
        item = item._replace(mean=math.inf, sd=0.0)
    if item.mean < math.inf or item.cost < math.inf:
        options.append(("cut", item))
    return options


def cuts(network, gone=frozenset()):
    """The items that cross each possible way to part the sources from the sinks."""
    nodes = [name for name in network.nodes if ("node", name) not in gone]
    ways, found = list(steps(network, gone)), set()
    for chosen in product(*(places(network, name) for name in nodes)):
        side = {name: place for name, (place, _) in zip(nodes, chosen, strict=True)}
        arcs = (item for start, end, item in ways if (side[start], side[end]) == ("near", "far"))
        found.add(frozenset([*arcs, *(item for _, item in chosen if item)]))
    return found


def moments(items, attacked=frozenset()):
    """The mean and sd of the total of X·B, where B is 0 if an attack works and 1 otherwise."""
    left = [(item, 1 - item.success * (item.part in attacked)) for item in items]
    left = [(item, q) for item, q in left if q]
    variance = math.fsum(q * item.sd**2 for item, q in left)
    for column in zip(*([q * x for x in item.loadings] for item, q in left), strict=True):
        variance += math.fsum(column) ** 2
    for item, q in left:
        if q < 1 and item.mean < math.inf:
            variance += q * (1 - q) * (item.mean**2 + sum(x * x for x in item.loadings))
    return math.fsum(q * item.mean for item, q in left), math.sqrt(variance)


def part_items(network, parts):
    return [
        arc_item(network, network.ids.index(name)) if kind == "arc" else node_item(network, name)
        for kind, name in parts
    ]


def price(items):
    return float(sum(Fraction(repr(float(item.cost))) for item in items))


def destroyed(network, parts):
    return {item.part for item in part_items(network, parts) if item.success == 1}


def outcomes(network, force=(), forbid=(), force_nodes=(), forbid_nodes=(), lost=(), lost_nodes=()):
    """(cost, mean, sd) of every way to attack the arcs and nodes of every cut."""
    forced, barred = (
        named(force, force_nodes),
        named([*force, *forbid], [*force_nodes, *forbid_nodes]),
    )
    paid, found = part_items(network, forced), set()
    for cut in cuts(network, named(lost, lost_nodes) | destroyed(network, forced)):
        open_ = [item for item in cut if item.cost < math.inf and item.part not in barred]
        for size in range(len(open_) + 1):
            for hit in combinations(open_, size):
                attacked = forced | {item.part for item in hit}
                found.add((price([*hit, *paid]), *moments(cut, attacked)))
    return sorted(found)


def optimum(known, omega, budget):
    """The least flow-at-risk among `outcomes` within the budget."""
    return min(mean + omega * sd for cost, mean, sd in known if cost <= budget * (1 + 1e-12))


def efficient(known, omega):
    """(cost, flow-at-risk) of the `outcomes` that nothing as cheap can match."""
    found = []
    for cost, value in sorted((cost, mean + omega * sd) for cost, mean, sd in known):
        if not found or value < found[-1][1] * (1 - 1e-10):
            found.append((cost, value))
    return found


def plan_value(network, removed, omega, nodes=(), lost=(), lost_nodes=()):
    """The flow-at-risk that is left after attacks on these arcs and nodes."""
    attacked = named(removed, nodes)
    gone = named(lost, lost_nodes) | destroyed(network, attacked)
    left = (moments(cut, attacked) for cut in cuts(network, gone))
    return min(mean + omega * sd for mean, sd in left)


def check_point(network, point, lost=(), lost_nodes=()):
    """Assert that a point's plan fits its budget, cuts the network, and gives its numbers."""
    attacked = named(point.interdicted, point.interdicted_nodes)
    listed, gone = named(point.cut, point.cut_nodes), destroyed(network, attacked)
    assert not listed & gone
    assert len(listed) == len(point.cut) + len(point.cut_nodes)
    assert set(point.cut_reversed) <= set(point.cut)
    assert math.isclose(price(part_items(network, attacked)), point.spent, rel_tol=1e-12)
    assert point.spent <= point.budget * (1 + 1e-12)
    assert 0 <= point.lower_bound <= point.flow_at_risk
    if point.mean == math.inf and point.cut_nodes:
        return  # A source or a sink may then stand for the unlimited way through it.
    crossing = [node_item(network, name) for name in point.cut_nodes]
    crossing += [
        arc_item(network, network.ids.index(a), a in point.cut_reversed) for a in point.cut
    ]
    assert np.allclose(moments(crossing, attacked), (point.mean, point.sd), rtol=1e-9, atol=1e-14)
    gone |= named(lost, lost_nodes)
    blocked = set(point.cut_nodes) - set(network.sources + network.sinks)
    onward = {node: [] for node in network.nodes}
    for start, end, item in steps(network, gone):
        if item not in crossing and (item.mean or item.sd or any(item.loadings)):
            onward[start] += [] if end in blocked else [end]
    starts, ends = (
        {name for name in names if ("node", name) not in gone | listed}
        for names in (network.sources, network.sinks)
    )
    seen, stack = set(starts), list(starts)
    while stack:
        fresh = set(onward[stack.pop()]) - seen
        seen |= fresh
        stack += fresh
    assert not seen & ends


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


def with_parts(network, seed, *, nodes=False, unequal=False, failing=False):
    """`network` with random node capacities and costs, unequal directions or chances of success."""
    random, changes = np.random.default_rng([seed, 1]), {}
    arcs, count = len(network.ids), len(network.nodes)

    def some(choices, size):
        return random.choice(np.array(choices, dtype=float), size)

    if nodes:
        costs = network.cost[np.isfinite(network.cost)]
        changes["node_mean"] = some([np.inf] * 4 + [0, 2, 3.5, 6, 9, 14], count)
        changes["node_sd"] = some([0, 0, 1, 2.5], count)
        changes["node_cost"] = np.where(random.random(count) < 0.6, some(costs, count), np.inf)
    if unequal:
        back = some([np.nan] * 6 + [0, 0.7, 3, 5, 12, np.inf], arcs)
        spread = np.where(np.isnan(back), np.nan, some([np.nan, np.nan, 0, 2], arcs))
        changes |= {"reverse_mean": back, "reverse_sd": spread}
    if failing:
        changes["success"] = some([1, 1, 0.9, 0.75, 0.5, 0.1], arcs)
        changes["node_success"] = some([1, 1, 0.8, 0.4], count)
    return network.replace(**changes)
