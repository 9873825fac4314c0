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
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.plots import curves, names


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


def said(network, budget, flow_unit="", cost_unit="", **settings):
    settings, point = solved(network, budget, **settings)
    scenario = Scenario(network, settings, flow_unit=flow_unit, cost_unit=cost_unit)
    return wording.headline(scenario, point)


def test_headlines():
    assert [said(TWO_ARCS, budget) for budget in range(3)] == [
        "With nothing removed, the flow stays at or below 2.73, with 95 % confidence.",  # 2.7224
        "Closing arc b at a cost of 1 keeps the flow at or below 1, with 95 % confidence.",
        "Closing arc a and arc b at a cost of 2 stops all flow.",
    ]
    assert said(TWO_ARCS, 1, omega=(0.0,)).endswith("0.9, at mean capacities.")
    assert said(parallel([math.inf], [0]), 0) == "No plan within a budget of 0 can limit the flow."


def test_the_headline_has_names_units_and_cents():
    roads = parallel(
        [1900, 400, 650],
        [380, 80, 130],
        cost=[18640.35, 6330.85, 7499.95],
        names=["I-70", "CO-13", ""],
    )
    assert said(roads, 25000, "trucks/day", "$") == (
        "Closing I-70 and CO-13 for $24,971.20 keeps the flow at or below 864 trucks/day, "
        "with 95 % confidence."
    )


def test_names_that_repeat_are_said_once_and_listed_apart():
    streets = parallel([1] * 5, 0, names=["Broadway", "Broadway", "Canal Street", "", ""])
    assert said(streets, 5).startswith("Closing Broadway (2 arcs), Canal Street and 2 more arcs at")
    streets = streets.replace(
        tail=list("ssssu"), names=["Broadway"] * 2 + ["Mott", "Pell", "Pell"], nodes=None
    )
    assert list(names.each(streets, names.parts(streets.ids, ["u"])).values()) == [
        "Broadway (a)", "Broadway (b)", "Mott", "Pell (s to t)", "Pell (u to t)", "u (node)",
    ]  # fmt: skip


def test_a_street_between_serial_numbers_is_told_by_its_side_streets():
    streets = Network(
        tail=["42421801", "42421802", "42421802", "42421803"],
        head=["42421802", "42421803", "42421809", "42421808"],
        names=["Broadway", "Broadway", "Wall Street", "Pine Street"],
        mean=1,
    )
    part = names.Part("arc", streets.ids[1])
    assert names.name(streets, part) == "Broadway (Wall Street to Pine Street)"


def test_a_network_with_no_uncertainty_claims_no_confidence():
    network = parallel([5, 9], 0)
    assert said(network, 1) == "Closing arc b at a cost of 1 keeps the flow at or below 5."
    frontier = run(network, Settings(confidence=(0.9, 0.95)))
    figure = curves.chart(frontier, frontier.at(1, confidence=0.95), scenario=Scenario(network))
    assert [trace.name for trace in figure.data] == ["Flow", "Chosen plan"]
    assert "%" not in " ".join(figure.data[0].hovertext)


def test_an_attack_that_may_fail_says_what_the_confidence_rests_on():
    network = parallel([10, 1], 0, success=[0.9, 1], cost=[1, math.inf], names=["Bridge", ""])
    settings, point = solved(network, 1)
    scenario = Scenario(network, settings)
    assert wording.headline(scenario, point) == (  # 2 + 1.645 × 3
        "Attacking Bridge at a cost of 1 keeps the flow at or below 6.94, "
        "with about 95 % confidence."
    )
    assert "only the robust risk model guarantees" in wording.caveat(scenario, point)
    row = breakdown.bottleneck(scenario, point).table.iloc[0]
    assert row.tolist() == ["Bridge, if its attack fails", "s", "t", 1, 3, 4.94, 5.94]
    rival = rivals.ignoring_failure(network, settings)
    assert (rival.promised.flow_at_risk, rival.actual.flow_at_risk) == (1, point.flow_at_risk)


def test_nodes_and_the_way_back_are_shown_as_themselves():
    network = Network(
        tail=["s", "Depot", "t", "s", "Port"],
        head=["Depot", "t", "s", "Port", "t"],
        mean=[50, 50, 9, 50, 50],
        reverse_mean=[math.nan, math.nan, 4, math.nan, math.nan],
        cost=math.inf,
        nodes=["s", "Depot", "Port", "t"],
        node_mean=[math.inf, math.inf, 7, math.inf],
        node_cost=[math.inf, 2, math.inf, math.inf],
    )
    settings, point = solved(network, 2)
    scenario = Scenario(network, settings)
    assert said(network, 2) == "Closing Depot at a cost of 2 keeps the flow at or below 11."
    assert breakdown.removed(scenario, point)["Name"].tolist() == ["Depot (node)"]
    assert breakdown.bottleneck(scenario, point).table.to_numpy().tolist() == [
        ["Port (node)", "", "", 7],
        ["t->s", "s", "t", 4],
    ]
    lost = replace(settings, lost_nodes=("Port",))
    assert rivals.score(network, lost, names.removed(point)).flow_at_risk == 4


def test_any_budget_gets_the_plan_that_the_frontier_proves_for_it():
    network = parallel([5, 9, 2], 0, cost=[1.5, 4, 3])
    frontier = run(network, Settings(budgets="0,2,5,9"))
    for budget in (0, 1, 1.5, 1.9, 3, 4, 4.5, 6, 8.5, 20):
        point = rivals.afforded(frontier, frontier.levels[0], budget)
        assert (point is None) == (budget in (1, 3, 6, 20))
        if point:
            assert (point.budget, point.mean) == (budget, solved(network, budget)[1].mean)


@pytest.mark.parametrize("status", [Status.BOUNDED, Status.HEURISTIC])
def test_an_unproven_point_is_never_called_best_and_shows_its_band(status):
    frontier = run(TWO_ARCS, Settings())
    point = replace(frontier.at(1), status=status, lower_bound=0.7999)
    frontier = replace(frontier, points=(frontier.at(0), point, frontier.at(2)))
    figure = curves.chart(frontier, point)
    band, line, _ = figure.data
    texts = [say(Scenario(TWO_ARCS), point) for say in (wording.headline, wording.proof)]
    text = " ".join((*texts, wording.frontier_proof(frontier), line.hovertext[1])).lower()
    assert "best" not in text
    assert "optimal" not in text
    assert "none goes below 0.799" in text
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
    table = breakdown.bottleneck(Scenario(network), point).table.set_index("Name")
    assert table["Allowance"].to_dict() == pytest.approx({"a": 6, "b": -2.4, "c": 6.4})
    assert table["From shared causes"].to_dict() == pytest.approx({"a": -4, "b": -4, "c": 0})
    assert table["Total"].sum() == pytest.approx(point.flow_at_risk)
    assert "tide, makes up 36 %" in wording.composition(Scenario(network), point)


def test_usage_ranks_arcs_by_how_many_plans_remove_them():
    network = parallel([5, 9, 2], 0)
    usage = breakdown.usage(network, run(network, Settings()).curve(), rows=2)
    assert usage.table["Name"].tolist() == ["b", "a", "c"]
    assert usage.table["In plans"].tolist() == pytest.approx([1, 2 / 3, 1 / 3])
    assert usage.table["First at"].tolist() == [1, 2, 3]
    assert usage.used.tolist() == [[True, True, True], [False, True, True]]


def test_ignoring_uncertainty_removes_the_wrong_arc():
    settings, point = solved(TWO_ARCS, 1, omega=(2.0,))
    rival = rivals.ignoring_uncertainty(TWO_ARCS, settings, None)
    assert rival.actual.interdicted == ("a",)
    assert (rival.promised.flow_at_risk, rival.actual.flow_at_risk) == pytest.approx((0.9, 1.9))
    assert "90 % higher than 1." in wording.rival(Scenario(TWO_ARCS), "on means", rival, point)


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
        (8, "The least budget that holds the flow to 8 is 4."),
        (1, "The reachable range runs from 16, for 0, down to 2, for 5.5."),
    ):
        point, untouched = rivals.for_target(network, Settings(confidence=(0.9,)), target, None)
        assert wording.target_outcome(Scenario(network), point, target, untouched).endswith(
            sentence
        )


def test_the_simulation_is_explained_whichever_side_it_falls():
    chain = Network(tail=list("sabc"), head=list("abct"), mean=20, sd=4)
    for network, words in (
        (chain, "is lower because"),
        (parallel([20], [0]), "agree"),
        (parallel([1] * 6, [10] * 6), "raising negative capacities to zero"),
    ):
        _, point = solved(network, 0)
        assert words in simulated.explanation(simulate(network), point, may_fail=False)


@pytest.mark.parametrize(
    ("flow", "low", "words"),
    [(9, 8, "as a guarantee"), (10.1, 9.9, "only by sampling error"), (12, 11, "is too low")],
)
def test_the_advice_explains_a_simulated_flow_above_the_flow_at_risk(flow, low, words):
    network = parallel([8], [1])
    settings, point = solved(network, 0, omega=(2.0,))
    point = replace(point, simulated_quantile=flow, simulated_low=low, simulated_high=flow + 1)
    assert words in simulated.advice(Scenario(network, settings), point)


def test_a_long_frontier_marks_only_the_chosen_curve():
    frontier = run(TWO_ARCS, Settings(omega=(0.0, 2.0), budgets="0:2:0.02"))
    figure = curves.chart(frontier, frontier.at(1, omega=2.0))
    assert [trace.mode for trace in figure.data[:2]] == ["lines", "lines+markers"]


def test_ticks_follow_all_that_is_drawn():
    figure = curves.chart(run(TWO_ARCS, Settings()))
    assert figure.layout.xaxis.tickvals == (0, 1, 2)
    dear = run(TWO_ARCS.replace(cost=1e6), Settings(budgets="0,1000000"))
    curves.add_comparison(figure, dear.points, "Pinned")
    assert figure.layout.xaxis.tickvals is None
