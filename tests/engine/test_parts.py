"""Nodes, unequal directions, lost parts and attacks that may fail, against brute force."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from frontier import InputError, Network, Settings, Status, evaluate, grid, sweep
from frontier.engine.methods.table import METHODS
from frontier.engine.prepare.problem import prepare
from frontier.engine.verify import recheck
from frontier.model.links import connected
from frontier.model.methods import FACTS
from frontier.model.risk import RiskLevel
from tests import oracles

INF = math.inf
KINDS = {
    "nodes": {"nodes": True},
    "unequal": {"unequal": True},
    "failing": {"failing": True},
    "all": {"nodes": True, "unequal": True, "failing": True},
}


def tangle(seed, kind, **options):
    return oracles.with_parts(oracles.tangle(seed, **options), seed, **KINDS[kind])


def check(network, frontier, **rules):
    known = oracles.outcomes(network, **rules)
    for point in frontier:
        best = oracles.optimum(known, point.omega, point.budget)
        oracles.check_point(network, point, rules.get("lost", ()), rules.get("lost_nodes", ()))
        assert point.status is (Status.UNLIMITED if best == INF else Status.OPTIMAL)
        assert point.flow_at_risk == pytest.approx(best, rel=1e-6, abs=1e-12)
        assert point.lower_bound <= best * (1 + 1e-8)
    return known


def some_rules(network, seed):
    """One arc or node for each of some rules."""
    random = np.random.default_rng([seed, 2])
    arcs, nodes = random.permutation(len(network.ids)), random.permutation(len(network.nodes))
    rules = {
        "force": [network.ids[a] for a in arcs[:1] if network.cost[a] < INF],
        "forbid": [network.ids[arcs[1]]],
        "lost": [network.ids[arcs[2]]],
        "force_nodes": [network.nodes[v] for v in nodes[:1] if network.node_cost[v] < INF],
        "forbid_nodes": [network.nodes[nodes[1]]],
        "lost_nodes": [network.nodes[nodes[2]]],
    }
    return {rule: names for rule, names in rules.items() if random.random() < 0.5}


@pytest.mark.parametrize("seed", range(14))
@pytest.mark.parametrize("kind", KINDS)
def test_independent_capacities(kind, seed):
    costs, budgets = ("money", "0:9000:1500") if seed % 3 == 1 else ("whole", "0:6")
    network = tangle(seed, kind, costs=costs)
    frontier = sweep(network, omega=(0, 0.4, 1.645, 6), budgets=f"{budgets},100%")
    known = check(network, frontier)
    cheapest = [oracles.efficient(known, level.omega)[-1][0] for level in frontier.levels]
    assert frontier.full_budget == max(cheapest)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("factors", ["positive", "mixed"])
def test_correlated_capacities(factors, kind, seed):
    network = tangle(seed, kind, factors=factors)
    check(network, sweep(network, omega=(0, 0.8, 3), budgets=[0, 1, 3]))


@pytest.mark.parametrize("seed", range(30))
def test_rules(seed):
    network = tangle(seed, "all", factors=[None, None, "mixed"][seed % 3])
    rules = some_rules(network, seed)
    frontier = sweep(network, omega=(0, 2), budgets="0:7", **rules)
    check(network, frontier, **rules)
    for point in frontier:
        assert set(rules.get("force", ())) <= set(point.interdicted)
        assert set(rules.get("force_nodes", ())) <= set(point.interdicted_nodes)


@pytest.mark.parametrize("seed", range(30))
def test_scoring_a_plan_whose_attacks_lie_on_any_cuts(seed):
    network = tangle(seed, "all", factors=[None, "mixed"][seed % 2])
    arcs = [a for a, cost in zip(network.ids, network.cost, strict=True) if cost < INF][:3]
    nodes = [v for v, cost in zip(network.nodes, network.node_cost, strict=True) if cost < INF][2:3]
    lost = {rule: names for rule, names in some_rules(network, seed).items() if "lost" in rule}
    point = evaluate(network, arcs, interdict_nodes=nodes, omega=1.3, **lost)
    assert point.flow_at_risk == pytest.approx(
        oracles.plan_value(network, arcs, 1.3, nodes, **lost)
    )
    assert (point.interdicted, point.interdicted_nodes) == (tuple(arcs), tuple(nodes))
    oracles.check_point(network, point, **lost)


@pytest.mark.parametrize("seed", [2])
@pytest.mark.parametrize("directed", [True, False])
def test_grids_with_removable_nodes_and_failing_attacks(seed, directed):
    network = oracles.with_parts(grid(4, 2, seed=seed), seed, nodes=True, failing=True)
    inner = np.array([name[0] in "12" for name in network.nodes])
    network = network.replace(
        directed=directed,
        node_mean=np.where(inner, network.node_mean + 3, INF),
        node_cost=np.where(inner, network.node_cost, INF),
    )
    check(network, sweep(network, omega=(0, 1.645), budgets="0:5"))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("method", ["bisection", "branch-and-cut"])
def test_the_papers_methods_take_nodes_unequal_directions_and_rules(method, seed):
    network = oracles.tangle(seed, factors=[None, "mixed"][seed % 2])
    network = oracles.with_parts(network, seed, nodes=True, unequal=True)
    rules, omega = some_rules(network, seed), 1.5 * FACTS[method].proves
    known = oracles.outcomes(network, **rules)
    for point in sweep(network, omega=omega, budgets=[known[0][0] + 1], method=method, **rules):
        oracles.check_point(network, point, rules.get("lost", ()), rules.get("lost_nodes", ()))
        assert point.flow_at_risk == pytest.approx(oracles.optimum(known, omega, point.budget))


def test_every_method_has_its_facts_and_the_papers_refuse_failing_attacks():
    assert list(METHODS) == list(FACTS)
    network = Network(tail="s", head="t", mean=4, success=0.5)
    for name, facts in FACTS.items():
        if facts.from_paper:
            with pytest.raises(InputError, match=f"{name} assumes that every attack works"):
                sweep(network, method=name)
        else:
            assert sweep(network, method=name, omega=0).at(1).flow_at_risk == 2


def test_failing_attacks_have_the_moments_of_their_outcomes():
    """Given which attacks work, the total is a plain sum. Those cases give its moments."""
    mean, sd, success = np.array([5, 8, 3.0]), np.array([1, 0, 2.0]), np.array([0.9, 0.5, 0.2])
    loadings = np.array([[1, -2], [2, 0.5], [-1, 1]])
    network = Network(
        tail=["s"] * 3, head=["t"] * 3, mean=mean, sd=sd, loadings=loadings, success=success
    )
    first = second = 0
    for left in map(np.array, product([0, 1], repeat=3)):
        chance = np.where(left, 1 - success, success).prod()
        first += chance * (left @ mean)
        second += chance * ((left @ mean) ** 2 + left @ sd**2 + ((left @ loadings) ** 2).sum())
    point = evaluate(network, network.ids)
    assert (point.mean, point.sd**2) == pytest.approx((first, second - first**2))
    assert point.cut == point.interdicted == network.ids


def test_an_attack_that_adds_more_risk_than_it_takes_flow_is_left_out():
    network = Network(tail="s", head="t", mean=10, success=0.5)  # Attacked: 5 + 5 Ω.
    frontier = sweep(network, omega=(0.5, 2), budgets=[1])
    assert [(p.flow_at_risk, p.interdicted) for p in frontier] == [(7.5, ("s->t",)), (10, ())]


def test_an_unlimited_arc_whose_attack_may_fail_is_never_cut():
    frontier = sweep(Network(tail="s", head="t", mean=INF, success=0.99), budgets=[5])
    assert frontier.points[0].status is Status.UNLIMITED
    assert "may fail" in frontier.notices[0]


@pytest.mark.parametrize(("zones", "flow"), [((), 12), (("q",), 7)])
def test_a_supply_does_not_limit_the_flow_that_passes_through(zones, flow):
    network = Network(
        tail=["p", "q"], head=["q", "t"], mean=20, cost=INF, sources=["p", "q"], zones=zones,
        node_mean=[5, 7, INF], node_cost=[INF, 1, INF],
    )  # fmt: skip
    idle, attack = sweep(network, omega=0)
    assert (idle.flow_at_risk, attack.flow_at_risk, attack.interdicted_nodes) == (flow, 0, ("q",))


def test_a_lost_node_is_as_good_as_erased_and_costs_nothing():
    network = grid(4, 4, seed=2)
    kept = np.array(
        [not {"1_1"} & {*ends} for ends in zip(network.tail, network.head, strict=True)]
    )
    lost, erased = sweep(network, lost_nodes="1_1"), sweep(network.with_arcs(kept))
    assert lost.to_frame().equals(erased.to_frame())
    assert lost.base_flow < sweep(network).base_flow


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ({"lost_nodes": "1-1"}, "No node is named '1-1'"),
        ({"lost": "a999"}, "No arc has the id"),
        ({"force_nodes": "1_1"}, "Node '1_1' has no cost of removal"),
        ({"force_nodes": "1_1", "forbid_nodes": "1_1"}, "both forced and forbidden"),
    ],
)
def test_faulty_rules_are_named(rule, message):
    with pytest.raises(InputError, match=message):
        sweep(grid(3, 3), **rule)


def test_the_table_has_names_and_nodes_only_if_the_network_has():
    plain = Network(tail=["s", "a"], head=["a", "t"], mean=[3, 4], cost=[1, 5])
    released = list(sweep(plain).to_frame())
    assert released[-1] == "flow_percent"
    table = sweep(plain.replace(names=["A;1", ""], node_cost=[INF, 9, INF])).to_frame()
    assert list(table) == [*released, "interdicted_names", "interdicted_nodes", "cut_nodes"]
    assert list(table["interdicted_names"]) == ["", "A\\;1"]
    assert list(sweep(plain.replace(names=["B", ""])).to_frame()["interdicted_names"]) == ["", "B"]


@pytest.mark.parametrize("seed", range(30))
def test_connected_means_that_no_cut_is_empty(seed):
    network = tangle(seed, "all")
    assert connected(network) == (oracles.plan_value(network, (), 1.0) > 0)


@pytest.mark.parametrize("field", ["cut_nodes", "cut_reversed"])
def test_the_recheck_refuses_a_cut_without_its_node_or_its_direction(field):
    network = Network(
        tail=["s", "a", "t"], head=["a", "t", "s"], mean=9, reverse_mean=[math.nan, math.nan, 2],
        node_mean=[INF, 3, INF],
    )  # fmt: skip
    (point,) = sweep(network, omega=1, budgets=[0])
    assert (point.mean, point.cut_nodes, point.cut_reversed) == (5, ("a",), ("t->s",))
    problem = prepare(network, Settings(omega=(1.0,)))
    faulty = recheck.plan_of(problem, replace(point, **{field: ()}))
    with pytest.raises(RuntimeError, match="does not separate"):
        recheck.points(problem, [recheck.Claim(faulty, RiskLevel.from_omega(1.0))])
