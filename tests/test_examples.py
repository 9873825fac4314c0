"""Each example's notes must be true of its numbers."""

from statistics import NormalDist

import pytest

from frontier.editing import review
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
