"""The formats of transport models, graph libraries and GIS; nodes; correlation from files."""

import json

import numpy as np
import pytest

from frontier import InputError, evaluate
from tests.formats.samples import DIMACS, GEOJSON, GML, GRAPHML, TNTP, arcs, says, xlsx


def flow(scenario):
    return evaluate(scenario.network, omega=0).flow_at_risk


def test_tntp_zones_carry_no_through_traffic(opened):
    scenario = opened(TNTP, "net.txt", sources=1, sinks="2")
    assert scenario.network.nodes == ("1", "2", "3", "4", "5", "6")
    assert scenario.network.zones == ("1", "2", "3")
    assert flow(scenario) == 2
    assert flow(opened(TNTP.replace("NODE> 4", "NODE> 1"), sources="1", sinks="2")) == 8


def test_dimacs_names_its_own_source_and_sink(opened):
    scenario = opened(DIMACS, "problem")
    assert (scenario.network.sinks, len(scenario.network.nodes), flow(scenario)) == (("2",), 5, 5)


@pytest.mark.parametrize("text", [TNTP, DIMACS])
def test_a_file_cut_short_between_lines_is_noticed(opened, text):
    assert says(opened(text[: text.rindex("\n", 0, -1)]).warnings, "announces", "cut short")


def test_graphml_with_osmnx_strings_repeated_ids_and_mixed_directions(opened):
    scenario = opened(GRAPHML, "g.graphml", columns={"mean": "lanes*100"})
    assert arcs(scenario, "directed") == [
        ("s", "t", 200, True),
        ("s", "t", 300, True),
        ("t", "s", 100, False),
    ]
    assert flow(scenario) == 600
    assert scenario.network.nodes == ("s", "t", "alone")
    assert scenario.network.coordinates[:2].tolist() == [[0, 1], [5, 2]]
    assert says(scenario.assumptions, "['4', '3']", "least")


def test_graphml_coordinates_are_degrees_if_its_crs_says_so(opened):
    key = '<key id="c" for="graph" attr.name="crs"/><graph><data key="c">epsg:4326</data>'
    stated = GRAPHML.replace('<graph edgedefault="directed">', key)
    found = [opened(text, columns={"mean": 1}).network.geographic for text in (GRAPHML, stated)]
    assert found == [False, True]


def test_graphml_in_its_declared_encoding(opened):
    text = GRAPHML.replace("utf-8", "iso-8859-2").replace("alone", "Łeba")
    assert opened(text.encode("iso-8859-2"), columns={"mean": 1}).network.nodes[2] == "Łeba"


def test_gml_nodes_go_by_label_and_answer_to_their_ids(opened):
    scenario = opened(GML, "g.gml", sources="1", sinks="Cáceres")
    assert scenario.network.sources == ("A & B",)
    assert scenario.network.geographic
    assert flow(scenario) == 1e10 + 0.5


def test_repeated_labels_never_merge_nodes(opened):
    assert opened(GML.replace("A &amp; B", "Cáceres")).network.nodes == ("0", "1")


def test_geojson_lines_meet_at_shared_end_points(opened):
    scenario = opened(GEOJSON, "roads.geojson", sinks="east:1")
    assert arcs(scenario) == [("s", "n1", 5), ("n1", "n2", 3)]
    assert scenario.network.coordinates.tolist() == [[4, 51], [4.5, 51.5], [6, 52]]
    assert scenario.network.geographic
    assert flow(scenario) == 3
    assert says(opened(GEOJSON.replace("4.5, 51.5, 12", "4.50000001, 51.5")).warnings, "snap")


@pytest.mark.parametrize("columns", [{}, {"tail": "P", "head": "Q"}])
def test_geojson_ends_from_properties_even_if_a_line_is_drawn_backwards(opened, columns):
    places = {1: [10, 10], 2: [20, 10], 3: [20, 20]}
    features = [
        {
            "properties": {
                columns.get("tail", "from"): tail,
                columns.get("head", "to"): head,
                "capacity": 2,
            },
            "geometry": {"type": "LineString", "coordinates": [places[a], places[b]]},
        }
        for tail, head, a, b in [(1, 2, 2, 1), (2, 3, 2, 3), (3, 1, 3, 1)]
    ]
    crs = {"type": "name", "properties": {"name": "site grid"}}
    scenario = opened(json.dumps({"crs": crs, "features": features}), columns=columns)
    network = scenario.network
    assert not says(scenario.assumptions, "end point")
    assert dict(zip(map(int, network.nodes), network.coordinates.tolist(), strict=True)) == places
    assert not network.geographic


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TNTP.replace("\t8\t1;", "\t8"), "line 11 has 3 values"),
        (DIMACS.replace("a 3 2 3", "a 3 2"), "line 6"),
        (DIMACS.replace("p max", "p min"), "line 2.*max-flow"),
        (GRAPHML[:-30], "damaged or cut short"),
        (GRAPHML.replace("<graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml'), "entities"),
        (GRAPHML.replace('<node id="alone"/>', "<hyperedge/>"), "hyperedge"),
        ("<?xml version='1.0'?><svg/>", "not GraphML"),
        (GML[:-1], "never closed"),
        (GML.replace("target 1 capacity 0.5", "capacity 1"), "line 7, column 'head' is blank"),
        (GEOJSON[:-9], "damaged or cut short"),
        (GEOJSON.replace("[[5, 51], [6", "[[5, 50], [6"), "feature 3 is not one unbroken line"),
        (GEOJSON.replace("[4, 51]}", '"here"}'), "feature 1"),
        ('{"a": 1}', "neither GeoJSON nor a scenario"),
    ],
)
def test_damaged_files_are_refused_with_the_place(opened, text, message):
    with pytest.raises(InputError, match=message):
        opened(text)


@pytest.mark.parametrize("name", ["a.json", "a.graphml"])
def test_an_empty_file_is_called_empty_whatever_its_name(opened, name):
    with pytest.raises(InputError, match=f"{name} is empty"):
        opened("\n", name)


@pytest.mark.parametrize(
    ("name", "content", "geographic"),
    [
        ("n.tntp", "Node\tX\tY\t;\n1\t-96.75\t43.5\t;\n2\t-96.5\t43.25\t;\n", True),
        ("n.tntp", "1 0.975 1.85\n2 1.155 1.93\n", False),
        ("n.csv", "name,node_id,x_coord,y_coord\nA,1,322754,4698346\nB,2,322992,4698276\n", False),
        ("n.csv", "Latitude;Longitude;ID\n1,5;0,5;1\n1,75;2,5;2\n", True),
        ("n.xlsx", xlsx(Places=[["node", "lon", "lat"], [1, 3.5, 4], [2, 5, 6]]), True),
        ("n.csv", "node,lon,lat\n,deg,deg\n1,3,60\n2,4,60\nTotal,7,120\n", True),
    ],
    ids=["degrees", "near one", "metres", "semicolons", "workbook", "margins"],
)
def test_coordinates_from_a_second_file(opened, put, name, content, geographic):
    scenario = opened(TNTP, nodes=put(content, name), sources="west:1", sinks="east:1")
    network = scenario.network
    assert (network.sources, network.sinks, network.geographic) == (("1",), ("2",), geographic)
    assert says(scenario.assumptions, "No coordinates", "4 nodes")


def test_a_node_file_can_name_many_sources_and_sinks(opened, put):
    roles = put("node,role\n1,Source\n3,source\n2,sink\n", "roles.csv")
    network = opened(TNTP, nodes=roles).network
    assert (network.sources, network.sinks) == (("1", "3"), ("2",))


def test_a_node_file_of_another_network_is_refused(opened, put):
    with pytest.raises(InputError, match=r"No node of n\.csv, such as '001'"):
        opened(TNTP, nodes=put("node,x,y\n001,1,2\n", "n.csv"))


TWO = "id,tail,head,mean\n1,s,t,10\n2,s,t,20\n"


def covariance(network):
    return np.diag(network.sd**2) + network.loadings @ network.loadings.T


@pytest.mark.parametrize(
    "matrix",
    [
        ",1,2\n1,4,-3\n2,-3,9\n",
        "Covariances of May\nid;1;2\n2;-3,0;9\n1;4;-3\n",
        "1,2\n1,4,-3\n2,-3,9\n",
        "id,1,2\n1,4,\n2,-3,9\n",
        xlsx(Q=[[None, 1, 2], [1, 4, -3], [2, -3, 9]]),
    ],
    ids=["pandas", "title", "no corner", "triangle", "workbook"],
)
def test_a_covariance_matrix(opened, put, matrix):
    scenario = opened(TWO, covariance=put(matrix, "q.csv"))
    assert covariance(scenario.network) == pytest.approx(np.array([[4, -3], [-3, 9]]), abs=1e-4)
    assert not says(scenario.assumptions, "No spread")


def test_an_untidy_covariance_matrix(opened, put):
    matrix = put("U,V,id,Remarks\n4,(3),u,checked\n(3),9,v,\n1,6,Total,\n", "q.csv")
    network = opened("id,tail,head,mean\nu,s,t,10\nv,s,t,20\n", covariance=matrix).network
    assert covariance(network) == pytest.approx(np.array([[4, -3], [-3, 9]]), abs=1e-4)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ("id,1,2\n1,4,3\n2,-3,9\n", "symmetric"),
        ("id,1,2\n1,4,7\n2,7,9\n", "semidefinite"),
        ("id,1,3\n1,4,0\n3,0,9\n", "labels do not match"),
        ("id,1,2\n1,4,\n2,,9\n", "line 2, column '2' is blank"),
        ("id,1,2\n1,4,x\n2,0,9\n", "line 2, column '2'"),
    ],
)
def test_a_bad_covariance_matrix_is_refused_with_the_cause(opened, put, matrix, message):
    with pytest.raises(InputError, match=rf"q\.csv.*{message}"):
        opened(TWO, covariance=put(matrix, "q.csv"))


def test_an_sd_column_that_contradicts_the_matrix_can_be_left_out(opened, put):
    text, matrix = "id,tail,head,mean,sd\nu,s,t,10,5\n", put("id,u\nu,4\n", "q.csv")
    with pytest.raises(InputError, match=r"'u' has sd 5.*--column sd="):
        opened(text, covariance=matrix)
    assert opened(text, covariance=matrix, columns={"sd": None}).network.sd.tolist() == [2]


def test_exposures_from_a_file_or_from_columns_with_a_factor_covariance(opened, put):
    exposures, factors = np.array([[1, 2], [0, -1]]), np.array([[4, 1], [1, 2]])
    given = put(",wind,rain\nwind,2,1\nrain,1,4\n", "f.csv")
    apart = opened(
        TWO, exposures=put("id,rain,wind\n2,,-1\n1,1,2\n", "e.csv"), factor_covariance=given
    )
    inline = "tail,head,mean,factor_rain,Factor wind\ns,t,10,1,2\ns,t,20,0,-1\n"
    for scenario in (apart, opened(inline, factor_covariance=given)):
        assert covariance(scenario.network) == pytest.approx(exposures @ factors @ exposures.T)
