"""Simulating a frontier, and the search for the lowest simulated flow."""

import itertools
import math
import subprocess
import sys
from dataclasses import asdict, replace

import numpy as np
import pytest

from frontier import (
    InputError,
    Network,
    Settings,
    Status,
    evaluate,
    grid,
    least_budget,
    simulate,
    sweep,
)
from frontier.engine.methods.sampled.listing import full_plans
from frontier.engine.methods.sampled.practice import Measure, Practice
from frontier.engine.methods.sampled.search import Search
from frontier.engine.simulation.draws import Purpose
from frontier.engine.simulation.sampler import Sampler

NONE = np.zeros(0, np.int64)
# Two routes of three stretches each, and a junction on the first. One attack on a route fails one
# time in ten, and two attacks one time in a hundred, which no single cut can show.
LINES = Network(
    ids=["a1", "a2", "a3", "b1", "b2", "b3"],
    tail=["s", "p", "q", "s", "u", "v"],
    head=["p", "q", "t", "u", "v", "t"],
    mean=[50, 52, 54, 10, 11, 12],
    sd=1,
    success=0.9,
    nodes=["s", "p", "q", "u", "v", "t"],
    node_cost=[math.inf, 1, *[math.inf] * 4],
    node_success=0.9,
)
SEARCH = {"objective": "simulated", "samples": 500, "seed": 3}


def plan(point):
    return {*point.interdicted, *point.interdicted_nodes}


def figures(point):
    return point.simulated_quantile, point.simulated_low, point.simulated_high


def simulated(network, point, **options):
    found = simulate(network, point.interdicted, interdict_nodes=point.interdicted_nodes, **options)
    return found.quantile(point.simulated_share), *found.interval(point.simulated_share)


def tiny(seed):
    random, arcs = np.random.default_rng(seed), 11
    inner = list("abc")
    return Network(
        tail=["s"] * 3 + inner + random.choice(inner, arcs - 6).tolist(),
        head=inner + ["t"] * 3 + random.choice([*inner, "t"], arcs - 6).tolist(),
        mean=random.integers(2, 10, arcs),
        sd=random.integers(0, 5, arcs),
        cost=random.integers(1, 4, arcs),
        directed=random.random(arcs) < 0.7,
        success=random.choice([0.7, 0.9, 1], arcs),
        loadings=random.integers(-2, 3, (arcs, seed % 2)),
    )


def flows_by_cuts(sampler, capacity, works, parts):
    """Each sample's least cut, over every source side."""
    graph = sampler.graph
    sides = np.array([(1, 0, *rest) for rest in itertools.product((0, 1), repeat=graph.size - 2)])
    crossing = sides[:, graph.tail] > sides[:, graph.head]
    kept = np.maximum(capacity, 0) * ~(np.isin(sampler.part, list(parts)) & works)
    return (kept @ crossing.T).min(axis=1)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_matches_enumeration_over_the_same_samples(seed):
    network, count, money = tiny(seed), 300, 2 + seed % 5
    share, arcs = (0.95, 0.9, 0.5)[seed % 3], np.arange(len(network.ids))
    sampler = Sampler(network, NONE, arcs, seed, "normal")
    drawn = next(sampler.blocks(count, Purpose.SEARCH))
    cost = np.append(network.cost, [math.inf] * len(network.nodes))
    every = [
        frozenset(parts)
        for size in range(money + 1)
        for parts in itertools.combinations(arcs.tolist(), size)
        if cost[list(parts)].sum() <= money
    ]
    falling = {parts: np.sort(flows_by_cuts(sampler, *drawn, parts))[::-1] for parts in every}
    quantile = {parts: flows[count - round(share * count)] for parts, flows in falling.items()}
    weights = Measure.smooth(np.arange(count), share).weights
    score = {parts: flows[: len(weights)] @ weights for parts, flows in falling.items()}

    random = np.random.default_rng(0)
    search = Search(Practice(sampler, NONE, count), cost, share, random, lambda: True)
    found = search.best(money, frozenset(), [], math.inf)
    assert quantile[found] == pytest.approx(min(quantile.values()))
    # The local search, which larger networks get, reaches the lowest of its own score.
    found = search.descend(money, frozenset(), [], math.inf)
    assert score[found] == pytest.approx(min(score.values()))
    assert score[search.lean(found)] == pytest.approx(score[found])
    full = {p for p in every if not any(p | {arc} in score for arc in set(arcs) - p)}
    assert sorted(map(sorted, full_plans(cost, money, 1000))) == sorted(map(sorted, full))


def test_samples_add_figures_and_change_nothing_else():
    network, options = grid(6, 6, seed=2), {"samples": 300, "seed": 5, "distribution": "lognormal"}
    question = {"omega": (0, 1.5), "lost": ["a3"]}
    plain, frontier = sweep(network, **question), sweep(network, **question, **options)
    blank = dict.fromkeys(("simulated_quantile", "simulated_low", "simulated_high"))
    assert tuple(replace(point, **blank) for point in frontier) == plain.points
    assert list(frontier.to_frame()) == [*plain.to_frame(), *blank]
    for point in frontier.points[::3]:
        assert figures(point) == pytest.approx(simulated(network, point, lost="a3", **options))
    assert sweep(network, **asdict(frontier.settings)) == frontier


def test_a_second_line_of_attack_replaces_the_proven_plan_and_is_not_called_proven():
    proven, found = (sweep(LINES, budgets="0:4", **more) for more in ({"samples": 500}, SEARCH))
    assert {point.status for point in found} == {Status.HEURISTIC}
    assert len(plan(found.at(2)) & {"a1", "a2", "a3", "p"}) == 2
    assert found.at(2).simulated_quantile < 12 < 40 < proven.at(2).simulated_quantile
    assert found.at(4).simulated_quantile == 0
    for point, before in zip(found, proven, strict=True):
        own = evaluate(LINES, point.interdicted, interdict_nodes=point.interdicted_nodes)
        assert (point.spent, point.flow_at_risk) == pytest.approx((own.spent, own.flow_at_risk))
        assert point.spent <= point.budget
        assert point.lower_bound == pytest.approx(before.lower_bound)
        # The figures are those of the seed's own samples, which neither search nor judge.
        assert figures(point) == pytest.approx(simulated(LINES, point, samples=500, seed=3))


def test_searching_judging_and_reporting_use_different_samples():
    sampler = Sampler(LINES, NONE, np.arange(6), 3, "normal")
    drawn = [next(sampler.blocks(50, purpose)) for purpose in Purpose]
    for (capacity, works), (other, others_work) in itertools.combinations(drawn, 2):
        assert not np.isin(capacity, other).any()
        assert not np.array_equal(works, others_work)


def test_a_plan_that_is_only_as_good_does_not_replace_the_proven_one():
    alike = Network(tail=["s"] * 8, head=["t"] * 8, mean=10, sd=3)
    proven = plan(sweep(alike, budgets=3).points[0])
    found = [sweep(alike, budgets=3, **SEARCH | {"seed": seed}).points[0] for seed in range(8)]
    assert sum(plan(point) != proven for point in found) <= 1


def test_the_search_obeys_the_what_if_rules():
    rules = {"force": ["b3"], "forbid": ["a1", "a2"], "lost_nodes": ["u"]}
    (point,) = sweep(LINES, budgets=3, **rules, **SEARCH)
    assert (plan(point), point.simulated_quantile) == ({"b3", "a3", "p"}, 0)
    (point,) = sweep(LINES, budgets=3, forbid_nodes="p", **rules, **SEARCH)
    assert plan(point) == {"b3", "a3"}


def test_the_search_of_a_grid_gains_on_fresh_samples_and_repeats():
    network = grid(10, 10, seed=1)
    proven, found = sweep(network, budgets="3:5"), sweep(network, budgets="3:5", **SEARCH)
    fresh = [[simulated(network, p, samples=4000, seed=9)[0] for p in f] for f in (found, proven)]
    ratios = np.divide(*fresh)
    assert ratios.max() <= 1.02
    assert ratios.min() < 0.95
    assert sweep(network, budgets="3:5", **SEARCH) == found


def test_with_no_time_every_point_still_has_a_plan_and_its_figures():
    frontier = sweep(grid(10, 10, seed=1), objective="simulated", samples=50_000, time_limit=0)
    assert all(p.simulated_low <= p.simulated_quantile <= p.simulated_high for p in frontier)
    assert not any(point.status is Status.OPTIMAL for point in frontier)
    notices = " ".join(frontier.notices)
    assert "of the 50,000 samples" in notices
    assert "before every budget was searched" in notices


def test_a_target_on_the_simulated_flow_may_need_more_than_the_full_budget():
    point = least_budget(LINES, 1, **SEARCH)
    assert (point.budget, point.simulated_quantile, point.status) == (4, 0, Status.HEURISTIC)
    assert least_budget(LINES, 15, **SEARCH).budget == 2
    with pytest.raises(InputError, match="No plan was found that holds the simulated flow to 1"):
        least_budget(LINES, 1, forbid=["b1", "b2", "b3"], **SEARCH)
    on_risk = least_budget(LINES, 45, samples=500)
    assert on_risk.status is Status.OPTIMAL
    assert figures(on_risk) == pytest.approx(simulated(LINES, on_risk, samples=500))


def test_unlimited_and_certain_networks_can_be_searched():
    wide = Network(tail=["s"] * 2, head=["t"] * 2, mean=[math.inf, 3], cost=[2, 1], sd=[0, 1])
    frontier = sweep(wide, **SEARCH)
    assert [p.status for p in frontier] == [Status.UNLIMITED] * 2 + [Status.HEURISTIC] * 2
    assert [p.simulated_quantile for p in frontier][1::2] == [math.inf, 0]
    (point,) = sweep(wide.replace(success=[0.99, 1]), budgets=3, **SEARCH)
    assert (point.flow_at_risk, point.simulated_quantile) == (math.inf, 0)
    assert figures(sweep(wide.replace(sd=0), **SEARCH).at(2)) == (3, 3, 3)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"objective": "real"}, "use flow-at-risk, simulated"), ({"samples": 0}, "Samples is 0")],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(InputError, match=message):
        Settings(**options)


def test_a_plain_sweep_does_not_load_the_simulation():
    code = (
        "import sys, frontier; frontier.sweep(frontier.grid(3, 3)); "
        "print([name for name in sys.modules if 'simulation' in name or 'sampl' in name])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "frontier" not in done.stdout
