"""Simulation, against exact arithmetic and known distributions."""

import itertools
import math
import tracemalloc
from fractions import Fraction
from statistics import NormalDist

import networkx as nx
import numpy as np
import pytest

from frontier.engine.simulation import Simulation, simulate, simulate_plans
from frontier.engine.simulation.quantiles import clearly_lower
from frontier.engine.simulation.sampler import Sampler
from frontier.model.errors import InputError
from frontier.model.grids import grid
from frontier.model.network import Network


def parallel(mean, sd, **more):
    return Network(tail=["s"] * len(mean), head=["t"] * len(mean), mean=mean, sd=sd, **more)


def least_cut(network, capacity, removed):
    """The maximum flow, as the least of all cuts in exact arithmetic."""
    ends = {*network.sources, *network.sinks}
    closed = set(network.zones) - ends
    free = [node for node in network.nodes if node not in ends]
    best = math.inf
    for sides in itertools.product((False, True), repeat=len(free)):
        inside = {*network.sources, *itertools.compress(free, sides)}
        crossing = [
            capacity[arc]
            for arc, (tail, head) in enumerate(zip(network.tail, network.head, strict=True))
            if arc not in removed
            and not {tail, head} & closed
            and (tail in inside) != (head in inside)
            and (tail in inside or not network.directed[arc])
        ]
        if math.inf not in crossing:
            best = min(best, sum(map(Fraction, crossing)))
    return float(best)


@pytest.mark.parametrize("seed", range(120))
def test_flows_equal_the_least_cut_at_any_scale(seed):
    random = np.random.default_rng(seed)
    nodes, arcs = list("abcdefg"), int(random.integers(4, 22))
    sizes = [[0, 1, 2.9], [0.4, 1e10, 0.7], [1e-90, 1e-9, 1, 1e90]][seed % 3]
    network = Network(
        nodes=nodes,
        tail=random.choice(nodes, arcs).tolist(),
        head=random.choice(nodes, arcs).tolist(),
        mean=random.choice([*sizes, math.inf], arcs),
        directed=random.random(arcs) < 0.6,
        sources=nodes[: 1 + seed % 2],
        sinks=nodes[-1 - seed // 2 % 2 :],
        zones=random.choice(nodes, seed % 4 // 2 * 2).tolist(),
    )
    sampler = Sampler(network, np.zeros(0, int), np.arange(arcs), 0, "normal")
    drawn = random.choice(sizes, (3, arcs)) * random.uniform(0.5, 2, (3, arcs))
    drawn[:, np.isinf(network.mean)] = math.inf
    capacity = drawn.take(sampler.part, axis=1)
    solver = sampler.solver(capacity, np.ones(capacity.shape, bool))
    plans = [random.choice(arcs, size) for size in (seed % 3, 5, 1, 3)]
    for plan, flows in zip(plans, solver.solve(sampler.flags(plans)), strict=True):
        expected = [least_cut(network, row.tolist(), set(plan)) for row in drawn]
        assert flows == pytest.approx(expected, rel=1e-10, abs=0)


def test_a_small_bottleneck_survives_beside_a_huge_arc():
    network = Network(tail=["s", "a"], head=["a", "t"], mean=[1e10, 0.4], sd=[1e9, 0])
    assert simulate(network, samples=20).flows == pytest.approx([0.4] * 20, rel=1e-12)


def test_no_route_and_an_unlimited_route():
    network = parallel([math.inf, 2], [0, 1], ids=["wide", "narrow"])
    assert simulate(network, samples=5).quantile(0.5) == math.inf
    closed = simulate(network, ["wide", "narrow"], samples=5)
    assert closed.flows.tolist() == [0] * 5
    assert closed.clipped == 0


@pytest.mark.parametrize("sign", [1, -1])
def test_factors_move_arcs_together_or_apart(sign):
    network = parallel([100, 100], [3, 4], loadings=[[6], [sign * 6]])
    flows = simulate(network, samples=8000).flows
    assert flows.mean() == pytest.approx(200, abs=0.5)
    assert flows.std() == pytest.approx(13 if sign > 0 else 5, rel=0.03)


def test_an_undirected_arc_has_one_capacity():
    network = Network(tail=["t"], head=["s"], mean=50, sd=5, directed=False)
    assert simulate(network, samples=4000).flows.std() == pytest.approx(5, rel=0.04)


def test_negative_draws_are_clipped_and_counted_among_uncertain_arcs():
    simulation = simulate(parallel([1, 5], [2, 0]), samples=8000)
    assert simulation.flows.min() == 5
    assert simulation.clipped == np.mean(simulation.flows == 5)
    assert simulation.clipped == pytest.approx(NormalDist().cdf(-0.5), abs=0.015)


def test_lognormal_keeps_the_mean_and_the_total_variance():
    network = parallel([10], [3], loadings=[[4]])
    simulation = simulate(network, samples=30_000, distribution="lognormal")
    assert simulation.flows.min() > 0
    assert simulation.clipped == 0
    assert simulation.flows.mean() == pytest.approx(10, rel=0.01)
    assert simulation.flows.std() == pytest.approx(5, rel=0.03)


def test_a_seed_repeats_extends_and_is_shared_between_plans():
    network = grid(12, 12, seed=2)
    flows = simulate(network, samples=1000, seed=4).flows
    assert np.array_equal(simulate(network, samples=30, seed=4).flows, flows[:30])
    assert not np.array_equal(simulate(network, samples=30, seed=5).flows, flows[:30])
    attacked = simulate(network, network.ids[:6], samples=1000, seed=4).flows
    assert (attacked <= flows * (1 + 1e-9)).all()
    assert (attacked < flows * 0.99).any()


def test_the_arcs_samples_are_the_released_ones_whatever_else_is_drawn():
    network = parallel([10, 4], [3, 2], loadings=[[1], [-2]], ids=["a", "b"])
    unit = np.random.default_rng(7).standard_normal((50, 3))
    drawn = np.maximum([10, 4] + unit[:, :2] * [3, 2] + unit[:, 2:] * [1, -2], 0)
    richer = network.replace(success=0.5, node_mean=[1e6, math.inf], node_sd=[1, 0])
    for each in (network, richer):
        assert simulate(each, samples=50, seed=7).flows == pytest.approx(drawn.sum(axis=1))


def test_failing_attacks_have_the_mean_and_variance_of_the_formulas():
    mean, sd = np.array([60.0, 80, 50, 70]), np.array([5.0, 3, 4, 6])
    loadings = np.array([[6.0, 0], [-4, 5], [3, 3], [0, -7]])
    # Three arcs, the second used from head to tail, and a junction on an unlimited route.
    network = Network(
        ids=["one", "back", "left", "in", "out"],
        tail=["s", "t", "s", "s", "j"],
        head=["t", "s", "t", "j", "t"],
        mean=[60, 40, 50, math.inf, math.inf],
        sd=[5, 1.5, 4, 0, 0],
        reverse_mean=[math.nan, 80, math.nan, math.nan, math.nan],
        loadings=[[6, 0], [-2, 2.5], [3, 3], [0, 0], [0, 0]],
        success=[0.75, 0.4, 0.1, 1, 1],
        nodes=["s", "t", "j"],
        node_mean=[math.inf, math.inf, 70],
        node_sd=[0, 0, 6],
        node_cost=[math.inf, math.inf, 1],
        node_success=[1, 1, 0.9],
    )
    loadings[3], q = 0, np.array([0.25, 0.6, 1, 0.1])
    own = q * sd**2 + q * (1 - q) * (mean**2 + (loadings**2).sum(axis=1))
    flows = simulate(network, ["one", "back"], interdict_nodes="j", samples=100_000).flows
    assert flows.mean() == pytest.approx(q @ mean, rel=0.005)
    assert flows.var() == pytest.approx(own.sum() + ((q @ loadings) ** 2).sum(), rel=0.02)


def test_every_plan_meets_the_same_outcome_of_each_attack():
    network = parallel([1, 2, 4], 0, ids=list("abc"), success=[0.5, 0.3, 1])
    a, b, both = (simulate(network, list(plan), samples=40_000).flows for plan in ("a", "b", "ab"))
    assert np.array_equal(both, a + b - 7)
    assert np.mean(both == 4) == pytest.approx(0.15, abs=0.01)
    assert np.array_equal(simulate(network, ["a", "b"], samples=9).flows, both[:9])
    assert set(simulate(network, lost=["a"], samples=50).flows) == {6}


def test_a_failed_attack_on_an_unlimited_arc_leaves_the_flow_unlimited():
    network = parallel([math.inf, 2], 0, ids=["wide", "narrow"], success=[0.99, 1])
    simulation = simulate(network, "wide", samples=3000)
    assert (simulation.quantile(0.95), simulation.quantile(1)) == (2, math.inf)


def networkx_flow(network, gone):
    """The flow at mean capacities, on a graph with every node split in two."""
    graph = nx.DiGraph()
    graph.add_nodes_from(["start", "end"])

    def add(first, second, capacity):
        middle = object()  # NetworkX has no parallel arcs.
        graph.add_edge(first, middle, **({"capacity": capacity} if capacity < math.inf else {}))
        graph.add_edge(middle, second)

    ends = {*network.sources, *network.sinks}
    for node, capacity in zip(network.nodes, network.node_mean, strict=True):
        if node not in gone and (node in ends or node not in network.zones):
            add((node, "in"), (node, "out"), math.inf if node in ends else capacity)
            if node in network.sources:
                add("start", (node, "in"), capacity)
            if node in network.sinks:
                add((node, "out"), "end", capacity)
    for arc, (tail, head) in enumerate(zip(network.tail, network.head, strict=True)):
        if network.ids[arc] not in gone:
            add((tail, "out"), (head, "in"), network.mean[arc])
            back = network.reverse_mean[arc]
            if not network.directed[arc]:
                add((head, "out"), (tail, "in"), network.mean[arc] if np.isnan(back) else back)
    return nx.maximum_flow_value(graph, "start", "end")


@pytest.mark.parametrize("seed", range(40))
def test_nodes_losses_and_unequal_directions_agree_with_networkx(seed):
    random, nodes, arcs = np.random.default_rng(seed), list("abcdefgh"), 20
    network = Network(
        nodes=nodes,
        ids=[f"a{arc}" for arc in range(arcs)],
        tail=random.choice(nodes, arcs).tolist(),
        head=random.choice(nodes, arcs).tolist(),
        mean=random.integers(0, 9, arcs),
        directed=random.random(arcs) < 0.6,
        reverse_mean=random.choice([math.nan, math.nan, 1, 12], arcs),
        sources=nodes[: 1 + seed % 2],
        sinks=nodes[-1 - seed // 2 % 2 :],
        zones=nodes[3 : 3 + seed % 3 // 2],
        node_mean=random.choice([math.inf, 3, 7, 15], len(nodes)),
        node_cost=1,
    )
    lost = {"lost": ["a0"], "lost_nodes": nodes[4 : 4 + seed % 2]}
    plans = [
        (random.choice(network.ids, 3).tolist(), random.choice(nodes, size).tolist())
        for size in (0, 1, 0, 2, 1)
    ]
    for plan, found in zip(plans, simulate_plans(network, plans, samples=2, **lost), strict=True):
        expected = networkx_flow(network, {*plan[0], *plan[1], "a0", *lost["lost_nodes"]})
        assert found.flows.tolist() == [expected] * 2


def test_a_flow_kept_from_plan_to_plan_equals_one_from_nothing():
    network = grid(8, 8, seed=3).replace(success=0.8)
    random = np.random.default_rng(0)
    plans = [(random.choice(network.ids[:100], size).tolist(), ()) for size in range(0, 40, 3)]
    for (arcs, _), together in zip(plans, simulate_plans(network, plans, samples=100), strict=True):
        alone = simulate(network, arcs, samples=100)
        assert together.flows == pytest.approx(alone.flows, rel=1e-10)
        assert together.clipped == alone.clipped


def test_only_a_real_difference_between_quantiles_is_a_clear_one():
    random = np.random.default_rng(0)
    pairs = [random.normal(10, 2, (2, 1000)) for _ in range(200)]
    assert np.mean([clearly_lower(first, second, 0.95) for first, second in pairs]) <= 0.05
    assert all(clearly_lower(first - 1.2, second, 0.95) for first, second in pairs)
    flows = pairs[0][0]
    assert clearly_lower(flows - 0.01, flows, 0.95)  # The same samples show even a small gain.
    assert not clearly_lower(flows, flows, 0.95)


def summary(flows):
    return Simulation(flows=np.asarray(flows, float), clipped=0, seed=0, distribution="normal")


def test_quantile_and_interval_are_order_statistics():
    ranks = summary(range(100, 0, -1))
    assert [ranks.quantile(c) for c in (0, 0.55, 0.95, 0.951, 1)] == [1, 55, 95, 96, 100]
    assert ranks.interval(0.5) == (40, 61)  # The sign test's tabulated ranks.
    assert ranks.interval(0.99)[1] == math.inf
    assert ranks.interval(0.01)[0] == 0


def test_the_interval_covers_the_true_quantile():
    random = np.random.default_rng(0)
    intervals = [summary(random.random(300)).interval(0.95) for _ in range(400)]
    assert 0.93 <= np.mean([low <= 0.95 <= high for low, high in intervals]) < 1


def test_memory_does_not_grow_with_samples_or_with_arcs_squared():
    arcs = 5000
    network = parallel([10] * arcs, 1, loadings=np.ones((arcs, 3)))
    tracemalloc.start()
    simulate(network, samples=1000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * arcs * 1000


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": 0}, "Samples is 0"),
        ({"samples": 2.5}, "whole number"),
        ({"seed": -1}, "seed is -1"),
        ({"distribution": "flat"}, "normal or lognormal"),
        ({"distribution": "lognormal"}, "'idle' has a mean of 0"),
        ({"interdict": ["idel"]}, "Did you mean 'idle'"),
        ({"interdict": "safe"}, "'safe' is protected"),
        ({"interdict_nodes": "s"}, "'s' has no cost"),
        ({"lost_nodes": ["x"]}, "No node is named 'x'"),
    ],
)
def test_bad_input_is_explained(options, message):
    network = parallel([0, 1], [1, 1], ids=["idle", "safe"], cost=[1, math.inf])
    with pytest.raises(InputError, match=message):
        simulate(network, **options)
