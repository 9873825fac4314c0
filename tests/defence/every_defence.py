"""The game by brute force: every cut, attack and defence. It shares no code with the solvers."""

import math
from fractions import Fraction
from itertools import combinations, product

import numpy as np

from frontier import Network


def exact(amounts):
    return float(sum(Fraction(repr(float(amount))) for amount in amounts))


def subsets(parts, cost, budget):
    """Every set of `parts` that `budget` affords."""
    parts = [part for part in parts if cost[part] <= budget]
    for size in range(len(parts) + 1):
        within = [s for s in combinations(parts, size) if exact(cost[p] for p in s) <= budget]
        if not within:
            return
        yield from within


class Table:
    """Parts are ("arc", id) and ("node", name). A cut lists (part, mean, sd, loadings)."""

    def __init__(self, network, budget, omega, forbid=(), lost=()):
        parts = [("arc", arc) for arc in network.ids] + [("node", n) for n in network.nodes]

        def by_part(field):
            values = [*getattr(network, field), *getattr(network, f"node_{field}")]
            return dict(zip(parts, values, strict=True))

        self.cost, self.price, success = map(by_part, ("cost", "defence_cost", "success"))
        self.open = [p for p in parts if self.cost[p] < math.inf and p not in (*forbid, *lost)]
        self.attacks = {}
        for cut in cuts(network, lost):
            exposed = [row[0] for row in cut if row[0] in self.open]
            for hit in map(frozenset, subsets(exposed, self.cost, budget)):
                chances = [1 - success[row[0]] if row[0] in hit else 1 for row in cut]
                value = flow_at_risk(cut, chances, omega)
                self.attacks[hit] = min(value, self.attacks.get(hit, math.inf))
        self._ranked = sorted(self.attacks.items(), key=lambda item: item[1])

    def value(self, defence):
        """What the attacker's best reply leaves."""
        return next(value for hit, value in self._ranked if hit.isdisjoint(defence))

    def defences(self, budget):
        """The cost and the value of every defence within `budget`."""
        return [
            (exact(self.price[part] for part in defence), self.value(defence))
            for defence in subsets(self.open, self.price, budget)
        ]


def cuts(network, lost):
    """A junction lies on the source's side (0), in the cut (1), or on the sink's side (2)."""
    free = [node for node in network.nodes if node not in network.sources + network.sinks]
    none, found = np.zeros(len(network.factors)), {}
    for places in product(range(3), repeat=len(free)):
        place = dict(zip(free, places, strict=True))
        place |= dict.fromkeys(network.sources, 0) | dict.fromkeys(network.sinks, 2)
        cut = [
            (("node", node), network.node_mean[at], network.node_sd[at], none)
            for at, node in enumerate(network.nodes)
            if place[node] == 1
        ]
        for at, arc in enumerate(network.ids):
            ends = place[network.tail[at]], place[network.head[at]]
            if ends == (0, 2) or (ends == (2, 0) and not network.directed[at]):
                cut.append((("arc", arc), network.mean[at], network.sd[at], network.loadings[at]))
        cut = [row for row in cut if row[0] not in lost]
        found[tuple(row[0] for row in cut)] = cut
    return found.values()


def flow_at_risk(cut, chances, omega):
    mean, variance, shared = 0.0, 0.0, 0.0
    for (_, mu, sd, loadings), q in zip(cut, chances, strict=True):
        if q and mu == math.inf:
            return math.inf
        if q:
            mean, shared = mean + q * mu, shared + q * loadings
            variance += q * sd**2 + q * (1 - q) * (mu**2 + loadings @ loadings)
    return mean + omega * math.sqrt(variance + np.sum(np.square(shared)))


def contest(seed, *, money=False, nodes=False, failing=False, factors=None):
    """A small network with two-way, unlimited, free, protected and unprotectable parts."""
    random = np.random.default_rng(seed)
    names = ["s", "a", "b", "c", "t"]
    tail = [0, 0, 0, 1, 2, 3, *random.integers(0, 4, 5)]
    head = [1, 2, 3, 4, 4, 4, *random.integers(1, 5, 5)]

    def sometimes(values, share, value):
        return np.where(random.random(len(values)) < share, value, values)

    def costs(count):
        amounts = np.round(random.uniform(0.6, 2.4, count), 2 if money else 0)
        return sometimes(sometimes(amounts, 0.04, 0), 0.1, np.inf)

    def chances(count):
        return sometimes(np.ones(count), 0.5 * failing, np.round(random.uniform(0.4, 0.95), 2))

    count, inner = len(tail), np.array([False, nodes, nodes, nodes, False])
    limited = inner & (random.random(5) < 0.5)
    low = {"positive": 0, "mixed": -2}.get(factors)
    return Network(
        tail=[names[k] for k in tail],
        head=[names[k] for k in head],
        nodes=names,
        mean=sometimes(np.round(random.uniform(1, 10, count), seed % 2), 0.08, np.inf),
        sd=sometimes(np.round(random.uniform(0.5, 4, count), 1), 0.3 if seed % 5 else 1, 0),
        directed=random.random(count) < 0.7,
        loadings=None if low is None else np.round(random.uniform(low, 2, (count, 2)), 1),
        cost=costs(count),
        success=chances(count),
        defence_cost=costs(count),
        node_mean=np.where(limited, random.integers(6, 20, 5), np.inf),
        node_sd=np.where(limited, random.integers(0, 4, 5), 0),
        node_cost=np.where(inner, costs(5), np.inf),
        node_success=chances(5),
        node_defence_cost=costs(5),
    )
