"""Two versions side by side: at one budget, with what changed."""

import math
from dataclasses import replace

import pytest

from frontier import Network, Scenario, Settings, sweep
from frontier.analysis import changes, comparison
from frontier.model.fields import FIELDS, Kind

ROADS = Network(
    ids=["1", "2", "3"],
    names=["High Road", "Low Road", "Ferry"],
    tail=["s", "s", "s"],
    head=["t", "t", "t"],
    mean=[900, 500, 200],
    cost=[10_000, 4_000.5, 3_000],
)
THEN = Scenario(ROADS, name="Roads", flow_unit="trucks/day", cost_unit="$")


def compared(now, budget, then=THEN):
    point = sweep(now.network, budgets=budget, confidence=now.settings.confidence).points[0]
    return comparison.solved(replace(now, pinned=then), point)


def told(then, now):
    return changes.between(then, now, changes.counterparts(then.network, now.network))


def test_both_versions_get_the_chosen_budget_even_if_no_sweep_has_it():
    found = compared(replace(THEN, network=ROADS.replace(cost=[12_000, 4_000.5, 3_000])), 10_001)
    assert found.sentence == (
        "Pinned: Roads. For a budget of $10,001 its flow is 700 trucks/day, against 900 "
        "trucks/day now."
    )
    assert found.names == ("Pinned", "Now")
    assert ("Cost", "$10,000", "$7,000.50") in found.rows
    assert found.changes == ("Cost of High Road: $10,000 → $12,000.",)
    assert found.plan == ("Now removed: Low Road, Ferry.", "No longer removed: High Road.")


def test_versions_at_other_confidences_say_so():
    then = replace(THEN, network=ROADS.replace(sd=[0, 0, 50]))
    found = compared(replace(then, settings=Settings(confidence=(0.99,))), 10_000, then)
    assert "783 trucks/day with 95 % confidence, against 817 trucks/day with 99 %" in found.sentence
    assert found.plan == ("The plan is the same.",)


def test_a_version_that_plans_for_the_simulated_flow_is_quoted_by_it():
    now = replace(THEN, network=ROADS.replace(sd=[0, 0, 50]))
    then = replace(now, settings=Settings(objective="simulated", samples=200, budgets="10000"))
    found = compared(now, 10_000, then)
    flow = {label: was for label, was, _ in found.rows}["Simulated flow"]
    assert int(flow.split()[0]) == pytest.approx(782, abs=25)
    assert f"its simulated flow is {flow}, against a flow-at-risk of 783 " in found.sentence


def test_a_pinned_version_that_has_no_plan_says_why():
    found = compared(THEN, 5_000, replace(THEN, settings=Settings(force=("1",))))
    assert "It has no plan for a budget of $5,000." in found.sentence
    assert (found.rows, found.changes) == ((), ("Always removed: High Road → nothing.",))


@pytest.mark.parametrize("field", FIELDS.values(), ids=FIELDS)
def test_a_change_of_any_field_is_told(field):
    start = ROADS.replace(reverse_mean=[math.nan, math.nan, 1], node_mean=[5000, math.inf])
    values = list(getattr(start, field.attribute))
    own = {Kind.CHANCE: 0.25, Kind.FLAG: False, Kind.TEXT: "Pass", Kind.LINE: ((1, 2),)}
    values[2 * (field.attribute == "reverse_sd")] = own.get(field.kind, 77)
    now = Scenario(start.replace(**{field.attribute: values}))
    assert any(line.startswith(f"{field.label} ") for line in told(Scenario(start), now))


def test_arcs_are_followed_through_new_row_numbers_and_renamed_nodes():
    then = Network(ids=["1", "2"], tail=["s", "a"], head=["a", "t"], mean=[5, 6])
    shifted = Network(
        ids=["1", "2", "3"], tail=["s", "s", "a"], head=["t", "a", "t"], mean=[1, 5, 7]
    )
    assert told(Scenario(then), Scenario(shifted)) == ("Added: 1.", "Capacity of 3: 6 → 7.")
    renamed = then.replace(tail=["s", "b"], head=["b", "t"], nodes=["s", "b", "t"])
    assert told(Scenario(then), Scenario(renamed))[-1] == "Other ends: 1, 2."


def test_many_changes_are_summed_up_and_the_question_is_compared_too():
    then = Scenario(Network(tail=["s"] * 9, head=["t"] * 9, ids=list("abcdefghi"), mean=1))
    now = Scenario(then.network.replace(mean=2), Settings(risk_model="robust"), cost_unit="€")
    assert told(then, now) == (
        "Capacity changed on 9 arcs: a, b, c, d and 5 more.",
        "Risk model: normal → robust.",
        "Unit of cost: none → €. Nothing is converted.",
    )
