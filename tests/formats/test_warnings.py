"""What would give a plausible wrong answer is read as written, with a warning."""

from math import inf

import pytest

from frontier import evaluate
from frontier.formats import scenario_file
from tests.formats.samples import arcs, says

HEAD = "tail,head,mean"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEAD}\ns,a,999999\na,t,5\n", ("999999", "--unlimited 999999")),
        (f"{HEAD}\ns,a,1\na,b,1\nb,t,1\n", ("Every capacity is 1",)),
        (f"{HEAD}\ns,a,2\nt,a,5\n", ("No path leads from 's' to 't'",)),
        (f"{HEAD}\ns,a,0\na,t,5\n", ("No path",)),
        (f"{HEAD},FlowStdErr\ns,t,2,1\n", ("'FlowStdErr' looks like the spread",)),
        (f"{HEAD},repair_cost\ns,t,2,1\n", ("'repair_cost' looks like the cost",)),
        (f"{HEAD},capacity\ns,t,2,1\n", ("'capacity' looks like the capacity",)),
        (f"{HEAD},directed,two_way\ns,t,2,yes,yes\n", ("'two_way'", "undirected=two_way")),
        (f"{HEAD},removable,hardened\ns,t,2,yes,yes\n", ("'hardened'", "protected=hardened")),
        (f"{HEAD} (Gbps),sd (Mbps)\ns,t,2,1\n", ("'Gbps'", "'Mbps'")),
        (f"{HEAD}\ns,t,2\nt,s,2\n", ("1 pair of opposite arcs", "--two-way")),
        (f"{HEAD},cost\ns,t,2,1\nt,s,2,3\n", ("1 pair of opposite arcs", "cannot be merged")),
        (f"{HEAD}\ns,t,2\ns,Depot,2\ndepot,t,3\n", ("'Depot' and 'depot'",)),
        (f"{HEAD}\ns,t,2\ns,Depot,2\nDepot.,t,3\n", ("'Depot' and 'Depot.'",)),
        (f"{HEAD}\n1,NA,2\nNA,2,3\n", ("'NA' is read as a node",)),
        (f"id,{HEAD}\na,1,2,4\nb,2,3,5\nTotal,3,5,9\n", ("line 4 says 'Total'",)),
        (f'{HEAD}\ns,t,2\n"s,a,2\n"a,t,3\n', ("stray double quote",)),
    ],
)
def test_each_trap_gets_one_warning(opened, text, words):
    warnings = opened(text).warnings
    assert len(warnings) == 1
    assert says(warnings, *words)


def test_an_edges_direction_attribute_is_not_passed_over_silently(opened):
    text = """graph [ directed 1 node [ id "s" ] node [ id "t" ]
        edge [ source "s" target "t" capacity 2 oneway 0 ] ]"""
    assert says(opened(text).warnings, "'oneway' is not used", "directed=oneway")
    chosen = opened(text, columns={"directed": "oneway"})
    assert (chosen.network.directed.tolist(), chosen.warnings) == ([False], ())
    assert opened(text.replace("oneway", "osmid 7 oneway")).warnings == ()


def test_a_node_file_that_misspells_a_source_or_a_role_is_reported(opened, put):
    nodes = put("node,role\nPort,source\nAirfeld,source\nMill,sorce\nt,sink\n", "n.csv")
    scenario = opened(f"{HEAD}\nPort,t,2\nAirfield,t,3\nMill,t,4\n", nodes=nodes)
    assert evaluate(scenario.network).flow_at_risk == 2
    assert says(scenario.warnings, "No arc touches", "'Airfeld'")
    assert says(scenario.assumptions, "'role'", "'sorce'")


def test_an_unused_share_of_the_mean_is_reported(opened):
    text = f"{HEAD},sd\ns,t,10,1\n"
    assert says(opened(text, cv=0.3).warnings, "not used", "--column sd=")
    assert arcs(opened(text, cv=0.3, columns={"sd": None}), "sd") == [("s", "t", 10, 3)]


def test_placeholders_become_unlimited_only_on_request(opened):
    text = f"{HEAD}\ns,a,999999\na,t,5\n"
    assert arcs(opened(text))[0] == ("s", "a", 999999)
    scenario = opened(text, unlimited=999999, cv=0.2)
    assert arcs(scenario, "sd") == [("s", "a", inf, 0), ("a", "t", 5, 1)]
    assert scenario.warnings == ()


def test_merging_two_way_roads_joins_pairs_of_one_cost_and_reports_the_rest(opened):
    text = f"{HEAD},cost\na,s,4,1\ns,a,4,1\ns,a,4,1\na,t,9,1\nt,a,2,2\n"
    scenario = opened(text, two_way=True)
    assert arcs(scenario, "directed") == [
        ("a", "s", 4, False),
        ("s", "a", 4, True),
        ("a", "t", 9, True),
        ("t", "a", 2, True),
    ]
    assert says(scenario.assumptions, "1 pair", "merged")
    assert says(scenario.warnings, "'a->t' and 't->a'", "not merged")
    assert evaluate(scenario.network).flow_at_risk == evaluate(opened(text).network).flow_at_risk
    closed = evaluate(scenario.network, ["a->s"])
    assert (closed.spent, closed.flow_at_risk) == (1, 4)


@pytest.mark.parametrize(
    ("repair", "gone"),
    [({"unlimited": 999999}, 0), ({"two_way": True}, 1), ({"sinks": "a"}, 2)],
)
def test_a_saved_warning_goes_when_an_option_mends_its_cause(opened, repair, gone):
    saved = opened(f"{HEAD}\ns,a,999999\na,b,5\nb,a,5\nt,b,3\n")
    left = list(saved.warnings)
    del left[gone]
    assert len(left) == 2
    assert list(opened(scenario_file.dumps(saved), "a.json", **repair).warnings) == left
