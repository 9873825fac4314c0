"""Each example's notes must be true of its numbers."""

from math import inf
from statistics import NormalDist

import pytest

from frontier.editing import review
from frontier.engine.defence.run import defend
from frontier.engine.sweep.run import run, sweep
from frontier.engine.sweep.scoring import evaluate
from frontier.model import correlation
from frontier.ui.examples import EXAMPLES

BY_NAME = {example().name: example() for example in EXAMPLES}


@pytest.mark.parametrize("name", BY_NAME)
def test_an_example_is_proven_and_says_that_it_is_invented(name):
    scenario = BY_NAME[name]
    assert "invented" in scenario.description
    assert review.next_step(scenario.network) is None
    assert run(scenario.network, scenario.settings).proven


def test_two_routes_averages_and_caution_disagree():
    network = BY_NAME["Two routes"].network
    frontier = sweep(network, omega=(0, 1.645), budgets="1")
    assert [point.interdicted for point in frontier] == [("steady",), ("erratic",)]
    assert round(1 - NormalDist(network.mean[1], network.sd[1]).cdf(1), 1) == 0.4


def test_river_delta_punishes_ignoring_the_correlation():
    network = BY_NAME["River delta"].network
    naive = sweep(correlation.independent(network), confidence=(0.95,))
    best = sweep(network, confidence=(0.95,), budgets=naive.budgets)
    losses = [
        evaluate(network, plan.interdicted, confidence=0.95).flow_at_risk - point.flow_at_risk
        for plan, point in zip(naive, best, strict=True)
    ]
    assert max(losses) > 2


def test_relief_roads_punishes_guarding_the_saboteurs_first_plan():
    scenario = BY_NAME["Relief roads"]
    network, asked = scenario.network, scenario.view.defence
    bare, best = defend(network, budgets=asked.attack_budget, defence_budgets=[0, asked.budget])
    assert network.defence_cost[network.arc_indices(bare.interdicted)].tolist() == [2, 3, 3]
    (moved,) = sweep(network, budgets=9, forbid=bare.interdicted)
    assert "Highway" in moved.interdicted and moved.flow_at_risk < 1.01 * bare.flow_at_risk
    assert best.defence_spent == 7 and 1.8 < best.flow_at_risk / bare.flow_at_risk < 2


def test_timber_yards_rewards_shutting_a_junction():
    network = BY_NAME["Timber yards"].network
    (best,), (tracks,) = (sweep(n, budgets=5) for n in (network, network.replace(node_cost=inf)))
    assert (best.interdicted, best.interdicted_nodes) == ((), ("Sawmill",))
    assert round(best.flow_at_risk / tracks.flow_at_risk, 1) == 0.5


def test_night_raids_punishes_counting_on_every_attack():
    network = BY_NAME["Night raids"].network
    (best,), (naive,) = (sweep(n, budgets=6) for n in (network, network.replace(success=1)))
    assert naive.interdicted == ("Speedboats", "Vans", "Light aircraft") and not naive.flow_at_risk
    assert best.interdicted == ("Vans", "Dock gate")
    assert evaluate(network, naive.interdicted).flow_at_risk > 2 * best.flow_at_risk


def test_five_fords_rewards_planning_for_the_simulated_flow():
    network = BY_NAME["Five fords"].network
    (proven,) = sweep(network, budgets=1, samples=2000)
    (found,) = sweep(network, budgets=1, objective="simulated")
    assert proven.interdicted[0].endswith("ford") and found.interdicted == ("Stone bridge",)
    assert 0.65 < found.simulated_quantile / proven.simulated_quantile < 0.75
