"""Every step of the frontier, and the least budget for a target, against brute force."""

import csv
import io
import math
from itertools import pairwise

import numpy as np
import pytest

from frontier import InputError, Network, Settings, Status, grid, least_budget, sweep, write
from frontier.cli.main import main
from frontier.engine.sweep.steps import Listing
from frontier.engine.sweep.target import cheapest_plan
from frontier.model import budgets
from tests import oracles

COSTS = ["whole", "money", "real"]


def parallel_arcs(count):
    """Removing arc k costs 2**k and saves as much, so each of the 2**count plans is a step."""
    amounts = 2.0 ** np.arange(count)
    return Network(tail=["s"] * count, head=["t"] * count, mean=amounts, cost=amounts)


def check(network, frontier, **rules):
    known = oracles.outcomes(network, **rules)
    assert frontier.stepped
    assert frontier.proven
    for level in frontier.levels:
        curve, steps = frontier.curve(omega=level.omega), oracles.efficient(known, level.omega)
        np.testing.assert_allclose([(p.budget, p.flow_at_risk) for p in curve], steps, rtol=1e-9)
        for point in curve:
            assert point.budget == point.spent
            oracles.check_point(network, point)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("costs", COSTS)
def test_steps_are_the_efficient_plans(costs, seed):
    network = oracles.tangle(seed, costs=costs, factors="mixed" if seed % 5 == 3 else None)
    some = seed % 2 == 1
    network = oracles.with_parts(network, seed, nodes=some, unequal=some, failing=seed % 4 == 3)
    paid = [name for name, cost in zip(network.ids, network.cost, strict=True) if cost < math.inf]
    force = paid[: seed % 3 == 2]
    check(network, sweep(network, omega=(0, 0.7, 3), budgets="steps", force=force), force=force)


@pytest.mark.parametrize("seed", range(6))
def test_ties_free_arcs_and_costs_a_cent_apart(seed):
    random = np.random.default_rng(seed)
    network = Network(
        tail=["s"] * 5 + ["a"] * 5,
        head=["a"] * 5 + ["t"] * 5,
        mean=random.choice([1, 1, 2], 10),
        sd=random.choice([0, 1], 10),
        cost=random.choice([0, 1000, 1000, 1000.01, 2000.01, 2000], 10),
    )
    check(network, sweep(network, omega=(0, 1.5), budgets="steps"))


def test_the_step_that_ends_unlimited_flow_is_found_between_round_budgets():
    network = Network(tail=["s"] * 2, head=["t"] * 2, mean=[math.inf, 1], cost=[1000.37, 0.01])
    frontier = sweep(network, budgets="steps")
    check(network, frontier)
    assert frontier.budgets == (0, 1000.37, 1000.38)


def test_any_budget_has_its_point():
    network = oracles.tangle(4, costs="money")
    known, frontier = oracles.outcomes(network), sweep(network, omega=(0, 3), budgets="steps")
    assert len(frontier.budgets) > 2
    for budget in (*frontier.budgets, 1234.5, 1e9):
        for omega in (0, 3):
            point = frontier.at(budget, omega=omega)
            assert (point.budget, point.status) == (budget, Status.OPTIMAL)
            assert point.flow_at_risk == pytest.approx(oracles.optimum(known, omega, budget))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("option", [{"gap": 0.3}, {"time_limit": 0}])
def test_unfinished_steps_claim_only_what_holds_up_to_the_next(option, seed):
    network, shown = oracles.tangle(seed, costs="money"), []
    known = oracles.outcomes(network)
    last = sweep(network, omega=1.5, budgets="steps", progress=shown.append, **option)
    for frontier in (*shown, last):
        ends = [*(point.budget - 0.005 for point in frontier.points[1:]), math.inf]
        for point, end in zip(frontier, ends, strict=True):
            assert point.lower_bound <= oracles.optimum(known, 1.5, end) * (1 + 1e-8)
        assert frontier.proven != any("others may lie between" in n for n in frontier.notices)
    assert max(point.gap for point in last) <= option.get("gap", 1)


@pytest.mark.parametrize("method", ["bisection", "branch-and-cut"])
def test_the_papers_methods_find_steps_too(method):
    frontier = sweep(parallel_arcs(2), omega=0, budgets="steps", method=method)
    assert [(p.budget, p.flow_at_risk) for p in frontier] == [(0, 3), (1, 2), (2, 1), (3, 0)]


@pytest.mark.parametrize(("most", "count"), [(100, "has 256"), (20, "has at least")])
def test_too_many_steps_are_thinned_evenly(most, count, monkeypatch):
    monkeypatch.setattr(budgets, "MOST_STEPS", most)
    frontier = sweep(parallel_arcs(8), omega=0, budgets="steps")
    assert 0.8 * most < len(frontier) <= most
    assert all(p.flow_at_risk == 255 - p.budget == 255 - p.spent for p in frontier)
    assert frontier.budgets[:: len(frontier) - 1] == (0, 255)
    assert max(b - a for a, b in pairwise(frontier.budgets)) <= 1.5 * 255 / most + 1
    assert (frontier.proven, frontier.stepped) == (True, False)
    assert count in frontier.notices[0]
    between = min(set(range(255)) - set(frontier.budgets))
    assert frontier.at(between).lower_bound <= 255 - between < frontier.at(between).flow_at_risk


def test_close_steps_are_found_many_to_a_round(monkeypatch):
    rounds, refined = [], Listing.refined
    monkeypatch.setattr(Listing, "refined", lambda *args: rounds.append(1) or refined(*args))
    assert sweep(parallel_arcs(9), omega=0, budgets="steps").budgets == tuple(range(512))
    assert len(rounds) < 15


def test_auto_takes_steps_if_they_are_few_and_else_round_budgets():
    few = oracles.tangle(4, costs="money")
    check(few, sweep(few, budgets="auto"))
    many = sweep(parallel_arcs(10), omega=0, budgets="auto")
    assert many.budgets == (*range(0, 1023, 50), 1023)
    assert (many.proven, many.stepped) == (True, False)


def test_several_cores_find_the_same_steps():
    network = grid(6, 6, seed=1)
    network = network.replace(cost=network.cost * 100 + np.arange(len(network.ids)) % 7)
    alone = sweep(network, omega=(0, 2), budgets="steps")
    assert len(alone) > 20
    assert sweep(network, omega=(0, 2), budgets="steps", workers=2) == alone


@pytest.mark.parametrize("seed", range(12))
def test_the_least_budget_is_the_cost_of_the_first_step_that_meets_the_target(seed):
    network = oracles.tangle(seed, costs=COSTS[seed % 3])
    network = oracles.with_parts(network, seed, nodes=True, failing=seed % 2 == 1)
    steps = [step for step in oracles.efficient(oracles.outcomes(network), 2) if step[1] < math.inf]
    known = sweep(network, omega=2, budgets="steps")
    for cost, value in steps[::2]:
        asked = least_budget(network, value + 1e-9, omega=2)
        read_off = cheapest_plan(network, Settings(omega=(2.0,)), value + 1e-9, known)
        for point in (asked, read_off):
            assert (point.budget, point.status) == (pytest.approx(cost), Status.OPTIMAL)


def test_a_target_out_of_reach_names_the_lowest_flow(tmp_path, capsys):
    network = Network(tail=["s"] * 2, head=["t"] * 2, mean=[4, 5], sd=[1, 0], cost=[math.inf, 2.5])
    with pytest.raises(InputError, match=r"No budget holds .* lowest is 6, at a cost of 2\.5"):
        least_budget(network, 5, omega=2)
    write(network, path := tmp_path / "arcs.csv")
    assert main(["sweep", str(path), "--target", "5", "--omega", "0,2"]) == 0
    output = capsys.readouterr()
    rows = [(r["budget"], r["target_met"]) for r in csv.DictReader(io.StringIO(output.out))]
    assert rows == [("2.5", "true"), ("2.5", "false")]
    assert "No budget holds" in output.err
    assert main(["sweep", str(path), "--target", "5", "--budgets", "1"]) == 2
