"""The defender's search against trying every defence."""

import csv
import math
from itertools import count
from pathlib import Path

import numpy as np
import pytest

from frontier import InputError, Status, defend, grid, read, sweep
from frontier.engine.defence import game
from frontier.model import clock
from tests import oracles
from tests.defence.every_defence import Table, contest, exact

CASES = Path(__file__).parents[3] / "shared" / "cases"
KINDS = {
    "plain": {},
    "money": {"money": True},
    "nodes": {"nodes": True},
    "failing": {"failing": True},
    "correlated": {"factors": "positive"},
    "hedged": {"factors": "mixed"},
    "all": {"money": True, "nodes": True, "failing": True, "factors": "mixed"},
}


def parts(arcs, nodes):
    return {("arc", arc) for arc in arcs} | {("node", node) for node in nodes}


def close(value):
    return pytest.approx(value, rel=1e-6, abs=1e-12)


def check_bounds(table, point, defences):
    """What holds however early the search stopped. Returns the optimum."""
    defence = parts(point.protected, point.protected_nodes)
    attack = parts(point.interdicted, point.interdicted_nodes)
    best = max(value for cost, value in defences if cost <= point.defence_budget)
    assert exact(table.price[part] for part in defence) == point.defence_spent
    assert point.defence_spent <= point.defence_budget
    assert exact(table.cost[part] for part in attack) <= point.budget
    assert attack.isdisjoint(defence) and attack | defence <= set(table.open)
    value = table.value(defence)
    assert point.lower_bound * (1 - 1e-9) <= value <= point.flow_at_risk * (1 + 1e-9)
    assert max(best, point.flow_at_risk) <= point.upper_bound * (1 + 1e-9)
    if point.status is not Status.BOUNDED:
        assert point.flow_at_risk == close(best) == point.upper_bound
    if point.reply.status is not Status.BOUNDED:
        assert all(table.value(defence - {part}) < value for part in defence)
    return best


def check_proven(table, points):
    defences = table.defences(points[-1].defence_budget)
    for point in points:
        best = check_bounds(table, point, defences)
        assert point.status is (Status.UNLIMITED if best == math.inf else Status.OPTIMAL)
        assert point.defence_spent == min(c for c, value in defences if value >= best * (1 - 1e-9))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", KINDS)
def test_each_defence_is_the_cheapest_of_the_best(kind, seed):
    network, omega, budget = contest(seed, **KINDS[kind]), (1.645, 0.0, 3.0)[seed % 3], 2 + seed % 3
    found = defend(network, budgets=budget, omega=omega, defence_budgets=[0, 1, 2.5, 4])
    check_proven(Table(network, budget, omega), found.points)


@pytest.mark.parametrize("seed", range(6))
def test_parts_that_are_protected_or_lost_already(seed):
    network = contest(seed, nodes=True)
    first, second = network.ids[seed], network.ids[seed + 3]
    rules = {"forbid": first, "forbid_nodes": "a", "lost": second}
    found = defend(network, budgets=[2, 4], omega=[0, 2], defence_budgets="0:3", **rules)
    for budget, omega in ((2, 0), (2, 2), (4, 0), (4, 2)):
        table = Table(network, budget, omega, parts([first], ["a"]), parts([second], []))
        check_proven(table, found.curve(budget=budget, omega=omega))


@pytest.mark.parametrize("seed", range(4))
def test_costs_with_no_common_unit(seed):
    network, random = contest(seed), np.random.default_rng(seed)
    network = network.replace(cost=random.uniform(0.5, 2, 11), defence_cost=random.random(11) + 0.5)
    found = defend(network, budgets=3, omega=1, defence_budgets="0:4")
    check_proven(Table(network, 3, 1), found.points)


@pytest.mark.parametrize("seed", range(10))
def test_the_least_defence_that_keeps_a_target(seed):
    network = contest(seed, money=True, nodes=seed % 2 == 1, failing=seed % 3 == 0)
    table = Table(network, 4, 1.0)
    defences = table.defences(4.5)
    values = sorted({value for _, value in defences if value < math.inf}) or [5.0]
    for target in (values[len(values) // 2], values[-1] * 0.99):
        (point,) = defend(network, budgets=4, omega=1, target=target)
        assert point.defence_budget == min(c for c, v in defences if v >= target * (1 - 1e-9))
        check_proven(table, [point])
    most = table.value({part for part in table.open if table.price[part] < math.inf})
    if most < math.inf:
        with pytest.raises(InputError, match="no defence keeps"):
            defend(network, budgets=4, omega=1, target=most + 1)


@pytest.mark.parametrize("kind", ["plain", "correlated", "all"])
def test_bounds_are_honest_wherever_the_clock_or_the_gap_stops_the_search(kind, monkeypatch):
    network = contest(1, **KINDS[kind])
    table = Table(network, 4, 1.645)
    defences, ticks, statuses = table.defences(4), count(), set()
    # Each look at the clock takes a tick, so the same limits stop at the same steps everywhere.
    monkeypatch.setattr(clock, "time", type("Clock", (), {"monotonic": lambda: next(ticks) / 10}))
    for limit, gap in [*((seconds, 0) for seconds in (0, 2, 4, 7, 11, 16, 25, 40)), (None, 0.2)]:
        options = {"time_limit": limit, "gap": gap}
        for point in defend(network, budgets=4, omega=1.645, defence_budgets="0:4", **options):
            check_bounds(table, point, defences)
            assert point.gap <= (gap or 1)
            statuses.add((point.status, bool(point.protected or point.protected_nodes)))
    assert statuses >= {(Status.BOUNDED, False), (Status.BOUNDED, True)}


def by_branching(network, budget, most):
    """The best values for 0 to `most` parts: any better defence protects a part of the reply."""
    best, level = [], {frozenset()}
    for _ in range(most + 1):
        replies = {}
        for defence in level:
            arcs, nodes = (sorted(n for k, n in defence if k == kind) for kind in ("arc", "node"))
            (replies[defence],) = sweep(network, budgets=budget, forbid=arcs, forbid_nodes=nodes)
        best.append(max([*best, *(reply.flow_at_risk for reply in replies.values())]))
        level = {
            defence | {part}
            for defence, reply in replies.items()
            for part in parts(reply.interdicted, reply.interdicted_nodes)
        }
    return best


def test_a_deep_tree_that_starts_anew_often(monkeypatch):
    monkeypatch.setattr(game, "_FIRST_WORK", 200)
    monkeypatch.setattr(game, "_WORK_A_PAUSE", 50)
    network = grid(7, 7, seed=4)
    found = defend(network, budgets=4, defence_budgets="0:4")
    assert found.proven
    assert [point.flow_at_risk for point in found] == close(by_branching(network, 4, 4))


@pytest.mark.parametrize("seed", range(45))
def test_unequal_directions_zones_and_removable_terminals(seed):
    network = oracles.tangle(seed, wild=seed % 4 == 0, factors="mixed" if seed % 3 == 1 else None)
    random, arcs, nodes = np.random.default_rng(seed), len(network.ids), len(network.nodes)
    network = network.replace(
        reverse_mean=np.where(random.random(arcs) < 0.3, random.integers(1, 9, arcs), np.nan),
        node_cost=np.where(random.random(nodes) < 0.5, 2, np.inf),
        node_mean=np.where(random.random(nodes) < 0.4, 12, np.inf),
        success=np.where(random.random(arcs) < 0.3, 0.7, 1),
    )
    found = defend(network, budgets=3, defence_budgets="0:3")
    assert found.proven
    assert [point.flow_at_risk for point in found] == close(by_branching(network, 3, 3))


@pytest.mark.skipif(not CASES.is_dir(), reason="The shared cases are not beside the project.")
@pytest.mark.parametrize("case", ["harris_ross", "grid10", "grid20", "grid30", "chicago"])
def test_known_defences(case):
    with (CASES / "expected_defence.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["case"] == case]
    found = defend(
        read(CASES / f"{case}.csv").network,
        budgets=rows[0]["budget"],
        confidence=float(rows[0]["confidence"]),
        defence_budgets=[float(row["defence_budget"]) for row in rows],
    )
    assert found.proven
    assert [p.flow_at_risk for p in found] == close([float(row["flow_at_risk"]) for row in rows])
