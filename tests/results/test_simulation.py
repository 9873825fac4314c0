"""Simulation, against exact arithmetic and known distributions."""

import itertools
import math
import tracemalloc
from fractions import Fraction
from statistics import NormalDist

import numpy as np
import pytest

from frontier.engine.simulation import Simulation, simulate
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
    ],
)
def test_bad_input_is_explained(options, message):
    network = parallel([0, 1], [1, 1], ids=["idle", "safe"], cost=[1, math.inf])
    with pytest.raises(InputError, match=message):
        simulate(network, **options)
