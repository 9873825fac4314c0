"""The speed benchmark's invented networks, each drawn from a seed."""

import itertools

import numpy as np

import frontier
from frontier import Network
from frontier.model import correlation

_OPEN = np.inf  # An unlimited capacity, or the cost of what cannot be removed.
Arc = tuple[str, str, float, float, float]  # Tail, head, mean, sd and cost.


def grid(size: int, seed: int, cost: tuple[float, float] = (1, 3)) -> Network:
    """The paper's grid."""
    return frontier.grid(size, size, seed=seed, cost=cost)


def money(size: int, seed: int) -> Network:
    """A grid whose arcs cost from 900.00 to 3,100.00."""
    base = grid(size, seed, (90_000, 310_000))
    return base.replace(cost=base.cost / 100)


def crossed(size: int, seed: int) -> Network:
    """A grid in which one node in ten also has an arc that jumps a column, so it is not planar."""
    base, random, count = grid(size, seed), np.random.default_rng(seed), size * size // 10
    column, row = random.integers(size - 2, size=count), random.integers(size, size=count)
    other = np.clip(row + random.integers(-4, 5, count), 0, size - 1)
    return Network(
        tail=[*base.tail, *(f"{x}_{y}" for x, y in zip(column, row, strict=True))],
        head=[*base.head, *(f"{x + 2}_{y}" for x, y in zip(column, other, strict=True))],
        mean=np.append(base.mean, random.integers(1, 11, count)),
        sd=np.append(base.sd, random.integers(1, 11, count)),
        cost=np.append(base.cost, random.integers(1, 4, count)),
    )


def regional(size: int, seed: int) -> Network:
    """A grid with eight regional shocks."""
    return correlation.regional_shocks(grid(size, seed), seed=seed)


def factors(size: int, seed: int) -> Network:
    """A grid with the paper's factor model."""
    return correlation.paper_factors(grid(size, seed), size, size, seed=seed)


def two_way(size: int, seed: int) -> Network:
    """A grid whose inner arcs carry flow both ways."""
    base = grid(size, seed)
    return base.replace(directed=np.isinf(base.mean))


def removable(network: Network, seed: int) -> Network:
    """The same network, where removing any node but a terminal costs 1 to 4."""
    cost = np.random.default_rng(seed).integers(1, 5, len(network.nodes)).astype(float)
    cost[network.node_indices(network.sources + network.sinks)] = _OPEN
    return network.replace(node_cost=cost)


def junctions(size: int, seed: int) -> Network:
    """A two-way grid with removable nodes, in arcs alone: each node is split in two."""
    base = removable(two_way(size, seed), seed)
    costs = zip(base.nodes, base.node_cost, strict=True)
    split = {node: cost for node, cost in costs if cost < _OPEN}
    arcs: list[Arc] = [(node, f"{node}'", _OPEN, 0, cost) for node, cost in split.items()]
    for index, ends in enumerate(zip(base.tail, base.head, strict=True)):
        values = base.mean[index], base.sd[index], base.cost[index]
        for tail, head in [ends] if base.directed[index] else [ends, ends[::-1]]:
            arcs.append((tail + "'" * (tail in split), head, *values))
    return _network(arcs)


def roads(size: int, seed: int) -> Network:
    """Country roads: nearly equal capacities, costs from 1 to 49, and 15 towns at each end."""
    return _streets(size, seed, (9, 10, 11), highway=40, dearest=49, towns=15)


def city(size: int, seed: int) -> Network:
    """City streets: a few classes of capacity, costs from 1 to 10, and 300 zones at each end."""
    classes = (1125, 3120, 6240, 6240, 9360, 12480)
    return _streets(size, seed, classes, highway=28800, dearest=10, towns=300)


def _streets(
    size: int, seed: int, classes: tuple[int, ...], *, highway: int, dearest: int, towns: int
) -> Network:
    """A lattice that lacks three streets in ten, under highways that pass over them.

    Each road is two opposite arcs with an sd of 30 %. Flow goes from the western fifth to the
    eastern.
    """
    random, span = np.random.default_rng(seed), range(size)
    roads = [
        ((x, y), (x + east, y + north), random.choice(classes))
        for x, y, (east, north) in itertools.product(span, span, ((1, 0), (0, 1)))
        if max(x + east, y + north) < size and random.random() < 0.7
    ]
    for number, middle in enumerate(random.integers(2, size - 2, size // 8)):
        exits = [(along, int(middle + random.integers(-2, 3))) for along in span[::4]]
        exits = [(y, x) for x, y in exits] if number % 2 else exits
        roads += [(here, there, highway) for here, there in itertools.pairwise(exits)]
    arcs: list[Arc] = [
        (f"{a[0]}_{a[1]}", f"{b[0]}_{b[1]}", mean, 3 * mean / 10, int(random.integers(dearest)) + 1)
        for here, there, mean in roads
        for a, b in ((here, there), (there, here))
    ]
    for x, y in random.integers((size // 5, size), size=(towns, 2)):
        arcs.append(("s", f"{x}_{y}", _OPEN, 0, _OPEN))
    for x, y in random.integers((size // 5, size), size=(towns, 2)):
        arcs.append((f"{size - 1 - x}_{y}", "t", _OPEN, 0, _OPEN))
    return _network(arcs)


def cover(size: int, seed: int) -> Network:
    """Wood's reduction from the clique problem, on a random graph with half of all edges.

    Only an edge's own arc can be removed. The flow is the number of vertices that keep an edge.
    """
    pairs = list(itertools.combinations(range(size), 2))
    arcs: list[Arc] = [(f"v{vertex}", "t", 1, 0, _OPEN) for vertex in range(size)]
    for edge in np.random.default_rng(seed).permutation(len(pairs))[: len(pairs) // 2]:
        arcs += [("s", f"a{edge}", 2, 0, _OPEN), (f"a{edge}", f"b{edge}", 2, 0, 1)]
        arcs += [(f"b{edge}", f"v{vertex}", 2, 0, _OPEN) for vertex in pairs[edge]]
    return _network(arcs)


def _network(arcs: list[Arc]) -> Network:
    tail, head, mean, sd, cost = zip(*arcs, strict=True)
    return Network(tail=tail, head=head, mean=mean, sd=sd, cost=cost)
