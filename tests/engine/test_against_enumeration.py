"""Both solvers, on every kind of arc, against brute force."""

import math
from dataclasses import replace

import numpy as np
import pytest

from frontier import Settings, Status, evaluate, grid, sweep
from frontier.engine.mincut import choice
from frontier.engine.mincut.general import elimination
from frontier.engine.mincut.general import solver as general
from frontier.engine.prepare import problem
from frontier.engine.sweep.first_plans import first_frontier
from frontier.engine.sweep.target import cheapest_plan
from frontier.model.clock import Deadline
from tests import oracles

OMEGAS = (0.0, 0.4, 1.645, 6.0)
BUDGETS = {"whole": "0:7", "money": "0:9000:1500", "real": "0:6:0.75"}
SEEDS = range(40)
TWINS = [*range(45, 60), 222, 251]  # Among them, several that a careless search gets wrong.


@pytest.fixture
def general_only(monkeypatch):
    monkeypatch.setattr(choice, "dual_of", lambda graph: None)
    problem.forget()
    yield
    problem.forget()


def check(network, frontier, **rules):
    known = oracles.outcomes(network, **rules)
    for point in frontier:
        best = oracles.optimum(known, point.omega, point.budget)
        oracles.check_point(network, point)
        assert point.status is (Status.UNLIMITED if best == math.inf else Status.OPTIMAL)
        assert point.flow_at_risk == pytest.approx(best, rel=1e-6, abs=1e-14)
        assert point.lower_bound <= best * (1 + 1e-8)
    return known


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("costs", BUDGETS)
def test_independent_arcs(seed, costs):
    network = oracles.tangle(seed, costs=costs)
    check(network, sweep(network, omega=OMEGAS, budgets=BUDGETS[costs]))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("closing", ["elimination", "splitting", "mip"])
def test_general_solver(seed, closing, general_only, monkeypatch):
    if closing != "elimination":
        monkeypatch.setattr(elimination, "_WIDEST", 0)
    if closing == "mip":
        monkeypatch.setattr(general, "_MOST_SPLITS", 0)
    costs = list(BUDGETS)[seed % 3]
    network = oracles.tangle(seed, costs=costs, wild=seed % 5 == 4)
    frontier = sweep(network, omega=OMEGAS, budgets=BUDGETS[costs])
    assert frontier.solver == "general"
    check(network, frontier)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("costs", ["whole", "real"])
def test_capacities_of_wildly_different_scales(seed, costs):
    network = oracles.tangle(seed, costs=costs, wild=True)
    check(network, sweep(network, omega=OMEGAS, budgets=BUDGETS[costs]))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("factors", ["positive", "mixed"])
def test_correlated_arcs(seed, factors):
    costs = "whole" if seed % 4 else "real"
    network = oracles.tangle(seed, costs=costs, factors=factors)
    check(network, sweep(network, omega=(0, 0.8, 3), budgets=[0, 1, 2, 4]))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("correlated", [False, True])
def test_grids(seed, correlated):
    network = grid(4, 4, seed=seed)
    if correlated:
        loadings = np.random.default_rng(seed).uniform(0, 2, (len(network.ids), 3)) ** 3
        network = network.replace(loadings=loadings)
    # The first and last columns always lie with the source and the sink.
    inner = [name for name in network.nodes if name.startswith("0_")]
    outer = [name for name in network.nodes if name.startswith("3_")]
    network = network.replace(sources=["s", *inner], sinks=["t", *outer])
    frontier = sweep(network, omega=OMEGAS)
    assert frontier.solver == "planar"
    check(network, frontier)


@pytest.mark.parametrize("seed", SEEDS)
def test_full_budget_is_the_least_cost_of_the_lowest_flow(seed):
    network = oracles.tangle(seed, costs="money")
    known = oracles.outcomes(network)
    lowest = oracles.optimum(known, 1.5, math.inf)
    least = min(cost for cost, mean, sd in known if mean + 1.5 * sd <= lowest * (1 + 1e-12))
    assert sweep(network, omega=1.5, budgets=[0]).full_budget == least


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("costs", ["whole", "real"])
def test_every_removal_helps(seed, costs):
    network = oracles.tangle(2 * seed, costs=costs)
    for point in sweep(network, omega=(0, 1.645), budgets=[3]):
        for spared in point.interdicted:
            if network.cost[network.ids.index(spared)] and point.flow_at_risk < math.inf:
                fewer = set(point.interdicted) - {spared}
                assert oracles.plan_value(network, fewer, point.omega) > point.flow_at_risk


def small_grid(seed, **draws):
    """Four columns of three nodes, with each named value drawn from a few choices."""
    network, random = grid(4, 3, seed=seed), np.random.default_rng(seed)
    inner = np.isfinite(network.mean)
    ends = {side: [f"{x}_{y}" for y in range(3)] for side, x in (("sources", 0), ("sinks", 3))}
    values = {
        name: np.where(inner, random.choice(choices, len(inner)), getattr(network, name))
        for name, choices in draws.items()
    }
    return network.replace(sources=["s", *ends["sources"]], sinks=["t", *ends["sinks"]], **values)


@pytest.mark.parametrize("seed", TWINS)
def test_of_plans_that_leave_the_same_flow_the_planar_search_takes_the_cheapest(seed):
    network = small_grid(seed, mean=[1, 1, 2], sd=[0, 0, 1], cost=[1, 2, 4, 8])
    known = np.array(oracles.outcomes(network))
    for budget in range(2, 13):
        (point,) = sweep(network, omega=1.5, budgets=[budget])
        twins = np.isclose(known[:, 1:], (point.mean, point.sd)).all(axis=1)
        assert point.spent == known[twins, 0].min(), budget


@pytest.mark.parametrize("seed", range(10, 20))
def test_the_planar_search_on_the_smallest_and_largest_amounts(seed):
    amounts = [0, 1e-100, 3e-100, 1e-30, 1, 2, 1e30, 1e100]
    network = small_grid(seed, mean=amounts, sd=amounts, cost=[1, 2, 3, math.inf])
    frontier = sweep(network, omega=(0, 1.5, 1e6), budgets="0:6")
    known = check(network, frontier)
    for point in frontier:  # Without the absolute tolerance of `check`.
        assert point.flow_at_risk <= oracles.optimum(known, point.omega, point.budget) * (1 + 1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_forced_and_forbidden_arcs(seed):
    network = oracles.tangle(seed)
    open_ = [name for name, cost in zip(network.ids, network.cost, strict=True) if cost < math.inf]
    rules = {"force": open_[:1], "forbid": open_[1:3]}
    frontier = sweep(network, omega=(0, 2), budgets="0:7", **rules)
    check(network, frontier, **rules)
    assert all(open_[0] in point.interdicted for point in frontier)


@pytest.mark.parametrize("seed", SEEDS)
def test_scoring_a_given_plan(seed):
    network = oracles.tangle(seed, factors=[None, "mixed"][seed % 2])
    plan = [name for name, cost in zip(network.ids, network.cost, strict=True) if cost < 2][:2]
    point = evaluate(network, plan, omega=1.3)
    assert point.flow_at_risk == pytest.approx(oracles.plan_value(network, plan, 1.3), rel=1e-6)
    assert set(point.interdicted) == set(plan)


@pytest.mark.parametrize("seed", SEEDS)
def test_least_budget_for_a_target(seed):
    network = oracles.tangle(seed, costs=list(BUDGETS)[seed % 3])
    settings, known = Settings(omega=(1.5,)), oracles.outcomes(network)
    coarse = sweep(network, omega=1.5, budgets="0%:100%:50%") if seed % 2 else None
    for target in (0, 7.77, 21.3):
        point = cheapest_plan(network, settings, target, coarse)
        if enough := [cost for cost, mean, sd in known if mean + 1.5 * sd <= target]:
            assert point.budget == pytest.approx(min(enough), rel=1e-12)
            assert point.flow_at_risk <= target
            assert point.status is Status.OPTIMAL
        else:
            assert point.flow_at_risk == pytest.approx(oracles.optimum(known, 1.5, math.inf))


@pytest.mark.parametrize("seed", SEEDS)
def test_unfinished_frontiers_are_valid(seed):
    network = oracles.tangle(seed, factors=[None, "positive", "mixed"][seed % 3])
    known, settings = oracles.outcomes(network), Settings(omega=OMEGAS, budgets="0:5")
    for frontier in (
        first_frontier(network, settings, Deadline(0)),
        first_frontier(network, replace(settings, time_limit=60), Deadline()),
        sweep(network, omega=OMEGAS, budgets="0:5", gap=0.2),
    ):
        assert len(frontier) == 24
        for point in frontier:
            best = oracles.optimum(known, point.omega, point.budget)
            oracles.check_point(network, point)
            assert point.lower_bound <= best * (1 + 1e-8)
            assert point.status is not Status.OPTIMAL or point.flow_at_risk <= best * (1 + 1e-6)
    assert max(point.gap for point in frontier) <= 0.2
