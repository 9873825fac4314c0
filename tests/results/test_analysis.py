"""Breakdowns, rival plans and sentences, on networks small enough to work out on paper."""

import math
from dataclasses import replace

import pytest

from frontier.analysis import breakdown, rivals, wording
from frontier.analysis import simulation_wording as simulated
from frontier.engine.simulation import simulate
from frontier.engine.sweep.run import run
from frontier.model.network import Network
from frontier.model.results import Status
from frontier.model.settings import Settings
from frontier.plots import curves


def parallel(mean, sd, **more):
    count = len(mean)
    return Network(
        ids=list("abcdef"[:count]),
        tail=["s"] * count,
        head=["t"] * count,
        mean=mean,
        sd=sd,
        **more,
    )


def solved(network, budget, **levels):
    settings = Settings(budgets=str(budget), **levels)
    return settings, run(network, settings).points[0]


TWO_ARCS = parallel([1, 0.9], [0, 0.5])


def test_headlines():
    frontier = run(TWO_ARCS, Settings(omega=(0.0,), confidence=(0.95,)))
    assert [wording.headline(point) for point in frontier.curve(confidence=0.95)] == [
        "With no arc removed, the flow stays at or below 2.73 with 95 % confidence.",  # 2.7224
        "Spending 1 on this arc keeps the flow at or below 1 with 95 % confidence.",
        "Spending 2 on these 2 arcs stops all flow.",
    ]
    assert wording.headline(frontier.at(1, omega=0)).endswith("0.9 at mean capacities.")
    _, unlimited = solved(parallel([math.inf], [0]), 0)
    assert wording.headline(unlimited) == "No plan within a budget of 0 can limit the flow."


@pytest.mark.parametrize("status", [Status.BOUNDED, Status.HEURISTIC])
def test_an_unproven_point_is_never_called_best_and_shows_its_band(status):
    frontier = run(TWO_ARCS, Settings())
    point = replace(frontier.at(1), status=status, lower_bound=0.7999)
    frontier = replace(frontier, points=(frontier.at(0), point, frontier.at(2)))
    figure = curves.chart(frontier, point)
    band, line, _ = figure.data
    texts = (wording.headline(point), wording.proof(point), wording.frontier_proof(frontier))
    said = " ".join((*texts, line.hovertext[1])).lower()
    assert "best" not in said
    assert "optimal" not in said
    assert "none goes below 0.799" in said
    assert set(zip(band.x, band.y, strict=True)) >= {(1, 0.7999), (2, 0.7999), (1, 1), (2, 1)}
    assert line.line.shape == "hv"


def test_percentages_need_a_finite_whole():
    frontier = run(TWO_ARCS, Settings(omega=(0.0,)))
    line = curves.chart(frontier, scale=curves.Scale.percentages(frontier)).data[0]
    assert line.x == (0, 50, 100)
    assert line.y == pytest.approx((100, 90 / 1.9, 0))
    assert curves.Scale.percentages(run(parallel([math.inf], [0]), Settings())) is None


def test_risk_shares_add_up_and_a_hedge_is_negative():
    network = parallel([10, 10, 10], [0, 0, 4], loadings=[[5], [-2], [0]], factors=["tide"])
    _, point = solved(network, 0, omega=(2.0,))
    table = breakdown.remaining(network, point).set_index("Arc")
    assert table["Risk"].to_dict() == pytest.approx({"a": 6, "b": -2.4, "c": 6.4})
    assert table["From correlation"].to_dict() == pytest.approx({"a": -4, "b": -4, "c": 0})
    assert table["Total"].sum() == pytest.approx(point.flow_at_risk)
    assert "tide, makes up 36 %" in wording.composition(network, point)


def test_usage_ranks_arcs_by_how_many_plans_remove_them():
    network = parallel([5, 9, 2], 0)
    usage = breakdown.usage(network, run(network, Settings()).curve(), rows=2)
    assert usage.table["Arc"].tolist() == ["b", "a", "c"]
    assert usage.table["In plans"].tolist() == pytest.approx([1, 2 / 3, 1 / 3])
    assert usage.table["First at"].tolist() == [1, 2, 3]
    assert usage.used.tolist() == [[True, True, True], [False, True, True]]


def test_ignoring_uncertainty_removes_the_wrong_arc():
    settings, point = solved(TWO_ARCS, 1, omega=(2.0,))
    rival = rivals.ignoring_uncertainty(TWO_ARCS, settings, None)
    assert rival.actual.interdicted == ("a",)
    assert (rival.promised.flow_at_risk, rival.actual.flow_at_risk) == pytest.approx((0.9, 1.9))
    assert "0.9 (90 %) worse" in wording.rival("on means", rival, point)


def test_ignoring_correlation_leaves_the_arcs_that_swell_together():
    network = parallel([10, 10, 13], 0, loadings=[[3], [3], [0]])
    settings, point = solved(network, 1, omega=(2.0,))
    rival = rivals.ignoring_correlation(network, settings)
    assert point.flow_at_risk == pytest.approx(29)
    assert rival.actual.interdicted == ("c",)
    assert rival.promised.flow_at_risk == pytest.approx(20 + 2 * math.sqrt(18))
    assert rival.actual.flow_at_risk == pytest.approx(32)


def test_a_target_gets_its_least_budget_or_the_reachable_range():
    network = parallel([5, 9, 2], 0, cost=[1.5, 4, math.inf])
    for target, sentence in (
        (8, "4 is the least budget that holds the flow to 8."),
        (1, "The reachable range runs from 16, for 0, down to 2, for 5.5."),
    ):
        point, untouched = rivals.for_target(network, Settings(confidence=(0.9,)), target, None)
        assert wording.target_outcome(point, target, untouched).endswith(sentence)


def test_the_simulation_is_explained_whichever_side_it_falls():
    chain = Network(tail=list("sabc"), head=list("abct"), mean=20, sd=4)
    for network, words in (
        (chain, "is lower because"),
        (parallel([20], [0]), "agree"),
        (parallel([1] * 6, [10] * 6), "raising negative capacities to zero"),
    ):
        _, point = solved(network, 0)
        assert words in simulated.explanation(simulate(network), point)


def test_ticks_follow_all_that_is_drawn():
    figure = curves.chart(run(TWO_ARCS, Settings()))
    assert figure.layout.xaxis.tickvals == (0, 1, 2)
    dear = run(TWO_ARCS.replace(cost=1e6), Settings(budgets="0,1000000"))
    curves.add_comparison(figure, dear.points, "Pinned")
    assert figure.layout.xaxis.tickvals is None
