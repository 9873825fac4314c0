"""Each tool's way of saying which way an arc runs, and whether it runs at all."""

import random
from collections import Counter
from math import inf, isnan

import networkx as nx
import pytest

import frontier
from frontier import InputError, evaluate
from tests.formats.samples import arcs, says


def capacities(work):
    """What can flow from each node to each other, summed over parallel arcs."""
    network, found = getattr(work, "network", work), Counter()
    columns = (network.tail, network.head, network.mean, network.directed, network.reverse_mean)
    for tail, head, mean, directed, back in zip(*columns, strict=True):
        found[tail, head] += mean
        found[head, tail] += 0 if directed else mean if isnan(back) else back
    return +found


# s and a are joined forwards, a and t backwards, and s and t both ways.
MEANT = {("s", "a"): 10, ("a", "t"): 8, ("s", "t"): 3, ("t", "s"): 3}


def three_roads(header, *codes):
    rows = zip(("s,a,10", "t,a,8", "s,t,3"), codes, strict=True)
    return f"from,to,capacity,{header}\n" + "".join(f"{row},{code}\n" for row, code in rows)


@pytest.mark.parametrize(
    "columns",
    [
        ("oneway", "yes", "-1", "no"),
        ("oneway", "true", "reverse", "0"),
        ("One way?", "F", "T", "B"),
        ("ONEWAY", "FT", "TF", "B"),
        ("DIR_TRAVEL", "F", "T", "B"),
        ("direction", "1", "-1", "0"),
        ("Dir", "1.0", "-1.0", "0.0"),
        ("Direction", "Forward", "Backward", "Both ways"),
        ("direction", "->", "<-", "<->"),
        ("direction", "FT", "TF", ""),
        ("osm_id,oneway", "1,yes", "2,-1", "3,"),
        ("osm_id,fclass,oneway", "1,primary,F", "2,primary,T", "3,primary,B"),
        ("osm_id,junction,oneway", "1,roundabout,", "2,,-1", "3,,reversible"),
        ("osm_id,other_tags", '1,"""oneway""=>""yes"""', '2,"""oneway""=>""-1"""', "3,"),
    ],
    ids=str,
)
def test_codes_of_direction(opened, columns):
    scenario = opened(three_roads(*columns))
    assert capacities(scenario) == MEANT
    assert scenario.network.ids == ("s->a", "t->a", "s->t")
    assert says(scenario.assumptions[:1], "2 arcs are one-way, 1 two-way and 0 left out")
    assert scenario.warnings == ()


def test_gephis_type_is_told_by_its_values(opened):
    text = "Source,Target,Type,Capacity\ns,a,Directed,5\nt,a,Undirected,4\n"
    assert arcs(opened(text), "directed") == [("s", "a", 5, True), ("t", "a", 4, False)]
    assert opened(text.replace("Directed", "Rail")).network.directed.all()


def test_f_and_t_alone_are_false_and_true_with_a_warning(opened):
    text = three_roads("oneway", "F", "T", "F")
    assert opened(text).network.directed.tolist() == [False, True, False]
    assert says(opened(text).warnings, "F and T", "--column direction=oneway")
    chosen = opened(text, columns={"direction": "oneway"})
    assert (capacities(chosen), chosen.warnings) == (Counter(MEANT) - Counter([("t", "s")] * 3), ())


def test_a_blank_oneway_is_warned_of_until_the_user_says(opened):
    text = three_roads("oneway", "yes", "-1", "")
    assert capacities(opened(text)) == MEANT
    assert says(opened(text).warnings, "'oneway' is blank", "--blank directed=1")
    told = opened(text, blank={"directed": 1})
    assert (told.network.directed.all(), told.warnings) == (True, ())


def test_n_among_letters_is_closed(opened):
    scenario = opened(three_roads("oneway", "FT", "TF", "N"))
    assert capacities(scenario) == {("s", "a"): 10, ("a", "t"): 8}
    assert says(scenario.assumptions, "1 left out", "neither direction")


def test_no_direction_is_one_way_and_says_so(opened):
    roads = opened("from,to,capacity\ns,t,2\n")
    assert says(roads.assumptions, "gives no direction", "directed=false")
    assert roads.warnings == ()
    for header in ("from_bus,to_bus,capacity,km", "from,to,capacity,Diameter (mm)"):
        text = f"{header}\ns,t,2,7\n"
        assert says(opened(text).warnings, "lines or pipes", "directed=false")
        assert opened(text, columns={"directed": True}).warnings == ()


def test_two_way_rows_that_are_stored_twice_are_warned_of(opened):
    scenario = opened("from,to,capacity,oneway\ns,t,2,no\nt,s,2,no\n")
    assert says(scenario.warnings, "counts twice", "directed=true")
    sides = opened("from,to,capacity,direction\ns,t,2,0\nt,s,3,1\n")
    assert says(sides.warnings, "0 is read as two-way", "directed=true")


GMNS = "link_id,from_node_,to_node_id,dir_flag,capacity,lanes\n1,s,a,-1,9,2\n2,t,a,0,5,3\n"


def test_gmns_flag_tells_how_a_line_was_drawn(opened):
    scenario = opened(GMNS)
    assert capacities(scenario) == {("s", "a"): 18, ("t", "a"): 15, ("a", "t"): 15}
    assert says(scenario.warnings, "'dir_flag' of 0")
    assert says(scenario.warnings, "'dir_flag' of -1", "direction=dir_flag")
    assert capacities(opened(GMNS + "3,a,t,0,1,1\n"))["a", "t"] == 1
    assert ("a", "s") in capacities(opened(GMNS, columns={"direction": "dir_flag"}))


def pgrouting(there, back):
    return f"{there or -1},{back or -1}"


def aequilibrae(there, back):
    return f"{bool(there) - bool(back)},{there or ''},{back or ''}"


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("source,target,capacity,reverse_capacity", pgrouting),
        ("source,target,capacity,reverse_ca", "{},{}".format),
        ("a_node,b_node,direction,capacity_ab,capacity_ba", aequilibrae),
        ("a_node,b_node,direction,capacity_a,capacity_b", aequilibrae),
        ("a,b,Dir,ABCAPACITY,BACAPACITY", aequilibrae),
    ],
)
def test_a_capacity_for_each_direction_is_one_arc(opened, header, cells):
    draw = random.Random(1)
    values = [(0, 4), (4, 0), (4, 4), (4, 7)]
    roads = [(*draw.sample("abcde", 2), *draw.choice(values)) for _ in range(30)]
    meant = Counter()
    for tail, head, there, back in roads:
        meant.update({(tail, head): there, (head, tail): back})
    rows = "".join(f"\n{tail},{head},{cells(there, back)}" for tail, head, there, back in roads)
    network = opened(header + rows, cv=0.5).network
    assert (capacities(network), len(network.ids)) == (+meant, len(roads))
    assert (network.sd == network.mean / 2).all()


def test_the_way_back_follows_the_users_rule_and_has_its_own_sd(opened):
    text = "a,b,direction,lanes_ab,lanes_ba,sd_ab,sd_ba\ns,t,0,3,1,5,6\ns,t,-1,,2,0,7\n"
    scenario = opened(text, columns={"mean": "lanes_ab*100"})
    assert arcs(scenario, "sd") == [("s", "t", 300, 5), ("t", "s", 200, 7)]
    assert (scenario.network.reverse_mean[0], scenario.network.reverse_sd[0]) == (100, 6)


def test_pgroutings_costs_close_directions(opened):
    text = "source,target,capacity,cost,reverse_cost\ns,a,10,2,-1\nt,a,8,-1,3\ns,t,3,4,4\n"
    scenario = opened(text + "s,t,9,-1,-1\n")
    assert (capacities(scenario), scenario.network.cost.tolist()) == (MEANT, [2, 3, 4])
    assert says(scenario.warnings, "costs of travel")


def test_unequal_opposite_arcs_merge_into_one_thing_to_attack(opened):
    text = "name,tail,head,mean,sd\nUp,s,t,9,1\nDown,t,s,2,0.5\n"
    scenario = opened(text, two_way=True)
    network = scenario.network
    assert (network.ids, network.names) == (("Up",), ("Up / Down",))
    assert says(scenario.assumptions[:1], "0 arcs are one-way, 1 two-way", "merged")
    back = network.replace(sources=["t"], sinks=["s"])
    assert [evaluate(n, omega=2).flow_at_risk for n in (network, back)] == [11, 3]
    assert evaluate(back, ["Up"]).flow_at_risk == 0


def streets():
    """Invented streets as OSMnx holds them: a two-way one has an edge for each direction."""
    graph, draw = nx.MultiDiGraph(), random.Random(2)
    graph.add_nodes_from("abcdef")
    for osmid in range(20):
        tail, head = draw.sample("abcdef", 2)
        street = {"osmid": osmid, "oneway": osmid % 2 == 0, "length": 50.0 + osmid}
        street["capacity"] = osmid + 1
        graph.add_edge(tail, head, reversed=False, **street)
        if not street["oneway"]:
            graph.add_edge(head, tail, reversed=True, **street)
    return graph


def undirected(graph):
    """As OSMnx's ``to_undirected``: each street once, with its true ends as attributes."""
    once = nx.MultiGraph()
    once.add_nodes_from(graph)
    for tail, head, street in graph.edges(data=True):
        if street["oneway"] or street["reversed"]:
            once.add_edge(tail, head, **street, **{"from": tail, "to": head})
    return once


@pytest.mark.parametrize("form", [lambda g: g, undirected, lambda g: undirected(g).to_directed()])
def test_osmnx_exports_give_the_graph_that_they_were_written_from(tmp_path, form):
    meant = Counter()
    for tail, head, capacity in streets().edges(data="capacity"):
        meant[tail, head] += capacity
    graph = form(streets())
    nx.write_graphml(graph, tmp_path / "streets.graphml")
    assert capacities(frontier.read(tmp_path / "streets.graphml")) == meant
    assert capacities(frontier.from_networkx(graph)) == meant
    assert capacities(frontier.from_frame(nx.to_pandas_edgelist(graph, "u", "v"))) == meant


def test_an_undirected_graph_that_lost_its_one_way_streets_is_warned_of(caplog):
    graph = nx.Graph([("t", "s", {"osmid": 1, "oneway": True, "capacity": 2})])
    assert not frontier.from_networkx(graph).directed.any()
    assert "does not say which way" in caplog.text


def test_osmnx_has_already_turned_a_street_tagged_minus_one(opened):
    text = "u,v,osmid,oneway,reversed,capacity\ns,t,1,-1,True,2\n"
    assert capacities(opened(text)) == {("s", "t"): 2}


def test_lanes_that_count_both_directions(opened):
    text = "u,v,osmid,oneway,lanes,lanes:forward\ns,a,1,no,4,\na,b,2,yes,2,\nb,t,3,no,3,2\n"
    whole = opened(text, columns={"mean": "lanes*10"})
    assert capacities(whole)["s", "a"] == 40
    other = opened(text.replace("forward", "backward"), columns={"mean": "lanes*10"})
    assert other.network == whole.network
    assert says(whole.warnings, "both directions", "mean=lanes_each_way*10")
    shared = opened(
        text + "s,t,4,no,,\n", columns={"mean": "lanes_each_way*10"}, blank={"lanes": 1}
    )
    assert {"".join(ends): value for ends, value in capacities(shared).items()} == {
        "sa": 20, "as": 20, "ab": 20, "bt": 20, "tb": 10, "st": 10, "ts": 10,
    }  # fmt: skip
    assert shared.warnings == ()


@pytest.mark.parametrize(
    "columns",
    [
        ("in_service", "True", "1", "False"),
        ("Status", "Open", "Active", "Under construction"),
        ("Closed?", "", "no", "yes"),
        ("BR_STATUS", "1", "1", "0"),
    ],
    ids=str,
)
def test_an_arc_out_of_service_is_left_out_and_counted(opened, columns):
    text = three_roads(*columns).replace("s,t,3", "s,t,")
    scenario = opened(text)
    assert scenario.network.ids == ("s->a", "t->a")
    assert says(scenario.assumptions[:1], "1 left out", f"By {columns[0]!r}, out of service")
    with pytest.raises(InputError, match="blank"):
        opened(text, columns={"in_service": None})


@pytest.mark.parametrize(
    "text",
    [
        three_roads("status", "1", "2", "0"),
        three_roads("status", "0", "0", "0"),
        three_roads("status", "open", "closed", "open").replace("from,to", "fbus,tbus"),
    ],
)
def test_a_state_that_is_in_doubt_leaves_nothing_out(opened, text):
    scenario = opened(text)
    assert len(scenario.network.ids) == 3
    assert says(scenario.warnings, "'status' is not used")


def test_a_rating_of_zero(opened):
    text = "fbus,tbus,RATE_A\ns,a,0\na,t,5\n"
    assert opened(text).network.mean.tolist() == [inf, 5]
    other = {"content": text.replace("RATE_A", "Rating"), "columns": {"mean": "Rating"}}
    assert opened(**other).network.mean.tolist() == [0, 5]
    assert says(opened(**other).warnings, "'Rating'", "--unlimited 0")
    lifted = opened(**other, unlimited=0)
    assert lifted.network.mean.tolist() == [inf, 5]
    assert not says(lifted.warnings, "--unlimited")
