"""Names, units, chances, the nodes' own values, and the questions that a table raises."""

import pickle
from math import inf

import pandas as pd
import pytest

import frontier
from frontier import InputError
from frontier.cli import main
from frontier.formats.common.notes import Question, remedies
from tests.formats.samples import arcs, says

HEAD = "tail,head,mean"
SHEET = """Road,From town,To town,Capacity (trucks/day),Closure cost ($),Two-way?
High Pass,s,Mill,"4,200","$8,250.75",Yes
High Pass,Mill,t,900,$310.00,No
"""


def test_a_planners_sheet_needs_no_mapping(opened):
    scenario = opened(SHEET)
    network = scenario.network
    assert arcs(scenario, "cost", "directed") == [
        ("s", "Mill", 4200, 8250.75, False),
        ("Mill", "t", 900, 310, True),
    ]
    assert (network.ids, network.names) == (("s->Mill", "Mill->t"), ("High Pass",) * 2)
    assert (scenario.flow_unit, scenario.cost_unit, scenario.warnings) == ("trucks/day", "$", ())


@pytest.mark.parametrize(
    ("text", "options", "units"),
    [
        ("from,to,capacity,cost\ns,t,2 Gbps,5 €\n", {}, ("Gbps", "€")),
        ("from,to,capacity,cost\n,,veh/h,(EUR)\ns,t,2,5\n", {}, ("veh/h", "EUR")),
        ("from,to,capacity（m³/s）\ns,t,2\n", {}, ("m³/s", "")),
        ("from,to,capacity_mw,Cost £\ns,t,2,5\n", {}, ("MW", "£")),
        ("from,to,Capacity (2024),Cost [crews]\ns,t,2,5\n", {}, ("", "crews")),
        ("from,to,cap (t),cost ($)\ns,t,2,5\n", {"columns": {"mean": "cap (t)*9"}}, ("", "$")),
    ],
)
def test_units(opened, text, options, units):
    scenario = opened(text, **options)
    assert (scenario.flow_unit, scenario.cost_unit) == units


@pytest.mark.parametrize(
    "ends",
    [
        "start_node_name,end_node_name",
        "srcNodeId,dstNodeId",
        "Origin airport,Destination airport",
        "warehouse_from,warehouse_to",
    ],
)
def test_ends_that_share_a_word(opened, ends):
    text = f"start_date,end_date,{ends},capacity\n2020,2021,s,t,4\n"
    assert arcs(opened(text)) == [("s", "t", 4)]


def test_osm_names_are_unpacked_or_taken_from_the_road_number(opened):
    text = "u,v,osmid,name,ref,capacity\ns,t,1,\"['B St', 'A St']\",,1\ns,t,2,nan,M7,1\n"
    assert opened(text).network.names == ("A St / B St", "M7")


def test_one_id_spelt_two_ways_is_one_node(opened, put):
    text = "from,to,capacity\n1,1e+05,9\n100000,2e+05,4\n"
    nodes = put("node,node_cost\n1e+05,3\n200000,4\n", "nodes.csv")
    network = opened(text, sources="1e+05", sinks=200000, nodes=nodes).network
    assert (network.nodes, network.ids[0]) == (("1", "100000", "2e+05"), "1->1e+05")
    assert (network.sources, network.sinks) == (("100000",), ("2e+05",))
    assert network.node_cost.tolist() == [inf, 3, 4]
    assert opened("from,to,capacity\n1,2.0,9\n2,3.0,4\n").network.head == ("2", "3.0")
    assert says(opened(f"{HEAD}\ns,1.23457E+11,1\n").warnings, "rounded")


@pytest.mark.parametrize(
    "cell",
    ["2;3", "3 | 2", "[3, 2]", "[3,2]", "['3' '2']", "('3', '2')", "{2,3}", "c(3, 2)", "(2:3,2)",
     "['4', '3;2']", "[nan, '2']", "[np.int64(2), np.int64(3)]", "3, 2", "0x1p+1", "0X1.0P1"],
)  # fmt: skip
def test_lists_and_hexadecimal_numbers(opened, cell):
    assert arcs(opened(f'{HEAD}\ns,t,"{cell}"\ns,t,7.5\n')) == [("s", "t", 2), ("s", "t", 7.5)]


@pytest.mark.parametrize("cell", ["2;x", "1, 000", "2/3", "0x1p+999"])
def test_what_only_looks_like_a_list_is_refused(opened, cell):
    with pytest.raises(InputError, match="not a number"):
        opened(f'{HEAD}\ns,t,"{cell}"\n')


def test_chances_and_costs_of_defence(opened):
    text = f"{HEAD},Chance of success,defense_cost\ns,t,1,75%,inf\ns,t,2,,\n"
    network = opened(text).network
    assert (network.success.tolist(), network.defence_cost.tolist()) == ([0.75, 1], [inf, 1])
    assert opened(text, blank={"success": 0.5}).network.success.tolist() == [0.75, 0.5]
    assert opened(text, columns={"success": 0.9}).network.success.tolist() == [0.9, 0.9]
    semicolons = "tail;head;mean;defence_cost\ns;t;1,5;2.000\n"
    assert opened(semicolons).network.defence_cost.tolist() == [2000]


@pytest.mark.parametrize(
    ("column", "role", "cell"),
    [
        ("success", "success", "0"),
        ("success", "success", "75"),
        ("success", "success", "yes"),
        ("defence_cost", "defence_cost", "-1"),
        ("reverse_mean", "reverse_mean", "-1"),
        ("reverse_capacity", "reverse_mean", "high"),
        ("Closure cost", "cost", "high"),
        ("Spread", "sd", "wide"),
        ("bends", "bends", "3"),
    ],
)
def test_a_new_column_that_does_not_fit_is_ignored_unless_chosen(opened, column, role, cell):
    text = f"{HEAD},{column}\ns,t,4,{cell}\n"
    scenario = opened(text)
    assert scenario.network == opened(f"{HEAD}\ns,t,4\n").network
    [warning] = scenario.warnings
    assert says([warning], f"{column!r} is not used", "line 2")
    with pytest.raises(InputError, match="line 2"):
        opened(text, columns={role: column})


@pytest.mark.parametrize(
    "column", ["peak_capacity", "cap_back_am", "reliability", "outage", "parallel", "min_flow"]
)
def test_a_column_that_could_change_the_flow_is_never_passed_over(opened, column):
    assert says(opened(f"{HEAD},{column}\ns,t,4,2\n").warnings, repr(column), "not used")


CHAIN = f"{HEAD}\ns,a,9\na,b,8\nb,t,7\n"


def test_a_node_table_needs_no_coordinates(opened, put):
    nodes = put("node,node_mean,node_sd,node_cost,node_success\nb,5,1,2,0.5\na,,,3,\n", "n.csv")
    network = opened(CHAIN, nodes=nodes).network
    assert network.node_mean.tolist() == [inf, inf, 5, inf]
    assert network.node_cost.tolist() == [inf, 3, 2, inf]
    assert (network.node_success.tolist(), network.coordinates) == ([1, 1, 0.5, 1], None)
    assert frontier.evaluate(network, omega=1).flow_at_risk == 6


def test_a_mark_in_degrees_is_the_decimal_mark(opened, put):
    for mark in ".,":
        nodes = put("node;lon;lat\ns;-104.990;39.739\n".replace(".", mark), "n.csv")
        assert opened(CHAIN, nodes=nodes).network.coordinates[0].tolist() == [-104.99, 39.739]


def test_an_error_cell_in_a_column_that_was_only_guessed_refuses_nothing(opened):
    text = f"{HEAD},success\ns,t,4,#REF!\n"
    assert says(opened(text).warnings, "'success' is not used")
    with pytest.raises(InputError, match="#REF!"):
        opened(text, columns={"success": "success"})


def test_a_plain_capacity_in_a_node_table_is_only_offered(opened, put):
    nodes = put("node,capacity,cost\na,5,2\n", "n.csv")
    scenario = opened(CHAIN, nodes=nodes)
    assert scenario.network == opened(CHAIN).network
    assert says(scenario.warnings, "--column node_mean=capacity")
    assert says(scenario.warnings, "--column node_cost=cost")
    chosen = opened(CHAIN, nodes=nodes, columns={"node_mean": "capacity*2", "node_cost": None})
    assert (chosen.network.node_mean[1], chosen.warnings) == (10, ())


@pytest.mark.parametrize(
    ("rows", "words"),
    [("a,high\n", "does not fit"), ("a,1\na,2\n", "a second"), ("a,1\nc,2\n", "No arc touches")],
)
def test_doubtful_node_values_are_warned_of(opened, put, rows, words):
    assert says(opened(CHAIN, nodes=put(f"node,node_cost\n{rows}", "n.csv")).warnings, words)


def test_one_option_makes_every_junction_removable(opened, put, capsys):
    nodes = put("node,node_cost\na,5\n", "n.csv")
    assert opened(CHAIN, node_cost=2, nodes=nodes).network.node_cost.tolist() == [inf, 5, 2, inf]
    assert opened(CHAIN, node_cost=2, sinks="b").network.node_cost.tolist() == [inf, 2, inf, 2]
    frame = pd.read_csv(put(CHAIN))
    assert frontier.from_frame(frame, node_cost=0).node_cost.tolist() == [inf, 0, 0, inf]
    with pytest.raises(InputError, match="junction is -1"):
        opened(CHAIN, node_cost=-1)
    assert main.main(["sweep", str(put(CHAIN)), "--node-cost", "0.5", "--budgets", "0.5"]) == 0
    assert "interdicted_nodes" in capsys.readouterr().out


def test_everything_that_a_file_lacks_is_asked_at_once(opened):
    with pytest.raises(Question) as caught:
        opened("here,there,speed,sd,cost\ns,t,5,,\ns,t,5,1,1\n")
    questions = pickle.loads(pickle.dumps(caught.value)).all
    assert [(question.option, question.subject) for question in questions] == [
        ("column", "tail"), ("column", "head"), ("column", "mean"), ("blank", "sd"),
        ("blank", "cost"),
    ]  # fmt: skip
    assert str(caught.value).splitlines() == [str(question) for question in questions]


def test_the_remedy_of_a_warning_can_be_applied(opened):
    text = f"{HEAD},Owner's price (k$)\ns,t,4,2\n"
    [warning] = opened(text).warnings
    [(option, role, column)] = remedies(warning)
    assert (option, opened(text, columns={role: column}).network.cost.tolist()) == ("column", [2])
