"""Graphs and matrices as other tools write them, and the formats that are only named."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from frontier import InputError, evaluate, read
from frontier.formats import catalogue
from tests.formats.samples import TNTP, arcs, says, xlsx, zipped

WRITTEN = Path(__file__).with_name("written")


def flow(scenario):
    return evaluate(scenario.network, omega=0).flow_at_risk


@pytest.mark.parametrize(
    ("name", "source", "sink"),
    [
        ("geopandas_shp.zip", "Köln", "t"),
        ("geopandas.kml", "Köln", "t"),
        ("geopandas.csv", "Köln", "t"),
        ("osmnx.graphml", "1", "4"),
        ("osmnx_gpkg.zip", "1", "4"),
    ],
)
def test_maps_from_the_real_tools_have_their_flow_places_and_bends(name, source, sink):
    scenario = read(WRITTEN / name, sources=source, sinks=sink)
    network = scenario.network
    assert (flow(scenario), network.geographic, scenario.warnings) == (7.5, True, ())
    assert network.coordinates[network.nodes.index(sink)] == pytest.approx([7.1, 50.93])
    first = network.mean.tolist().index(6)
    assert np.array(network.bends[first]) == pytest.approx(np.array([[7.0, 50.945]]))


@pytest.mark.parametrize(
    ("name", "ids"), [("igraph.graphml", ("n0", "n3")), ("igraph.gml", ("0", "3"))]
)
def test_igraph_nodes_go_by_name_and_their_ids_keep_working(name, ids):
    scenario = read(WRITTEN / name, sources="Köln", sinks="t")
    network = scenario.network
    assert (flow(scenario), network.nodes) == (7.5, ("Köln", "a", "b", "t"))
    assert read(WRITTEN / name, sources=ids[0], sinks=ids[1]).network == network
    assert (network.ids[0].split("->")[0], network.labels[0]) == (ids[0], "Köln → a")


def test_names_that_igraph_took_from_networkx(opened):
    text = (WRITTEN / "igraph.graphml").read_text(encoding="utf-8")
    text = text.replace('attr.name="name"', 'attr.name="_nx_name"')
    assert "_nx_name" in text
    assert flow(opened(text, sources="Köln")) == 7.5


def test_xlsxwriter_formulas_count_only_if_their_values_were_saved():
    assert flow(read(WRITTEN / "xlsxwriter.xlsx", sources="Köln")) == 7.5
    with pytest.raises(InputError, match="row 3, column 'capacity' is a formula that was never"):
        read(WRITTEN / "xlsxwriter_uncalculated.xlsx")
    by_lanes = {"mean": "lanes*0.5"}
    assert (
        flow(read(WRITTEN / "xlsxwriter_uncalculated.xlsx", sources="Köln", columns=by_lanes))
        == 7.5
    )


def _json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def _matrix(graph):
    return nx.to_pandas_adjacency(graph, weight="capacity")


WRITERS = {
    "links.json": _json(lambda graph: nx.node_link_data(graph, edges="links")),
    "edges.json": _json(lambda graph: nx.node_link_data(graph, edges="edges")),
    "adjacency.json": _json(nx.adjacency_data),
    "a.cyjs": _json(nx.cytoscape_data),
    "a.gml": nx.write_gml,
    "list.txt": nx.write_edgelist,
    "list.csv": lambda graph, path: nx.write_edgelist(graph, path, delimiter=","),
    "a.edgelist": lambda graph, path: nx.write_edgelist(graph, path, data=["capacity"]),
    "matrix.csv": lambda graph, path: _matrix(graph).to_csv(path),
    "matrix.txt": lambda graph, path: _matrix(graph).to_csv(path, sep=";", decimal=","),
    "matrix of R.csv": lambda graph, path: _matrix(graph).to_csv(path, index_label=False),
    "matrix.xlsx": lambda graph, path: _matrix(graph).to_excel(path, startrow=2, startcol=1),
}


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("name", WRITERS)
def test_networkx_files_give_the_flow_of_their_graph(tmp_path, name, directed):
    graph = nx.gnm_random_graph(8, 20, seed=4, directed=directed)
    for number, (tail, head) in enumerate(graph.edges):
        graph[tail][head]["capacity"] = 1.5 + number * 7 % 11
    WRITERS[name](graph, path := tmp_path / name)
    scenario = read(path, sources=0, sinks=7)
    if "list" in name:
        assert says(scenario.warnings, "does not say whether its graph is directed")
        scenario = read(path, sources=0, sinks=7, columns={"directed": str(directed)})
    assert flow(scenario) == nx.maximum_flow_value(graph, 0, 7) > 0
    assert len(scenario.network.ids) == 20


def test_an_edge_list_is_never_run_and_keeps_odd_names_and_values(opened):
    text = "(0, 1) (0, 2) {'name': \"O'Neil, 'a': 1\", 'capacity': np.float64(2.5), 'x': exit()}\n"
    scenario = opened(text)
    assert arcs(scenario) == [("(0, 1)", "(0, 2)", 2.5)]
    assert scenario.network.names == ("O'Neil, 'a': 1",)
    with pytest.raises(InputError, match=r"line 1.*names have spaces"):
        opened("New York Boston {'capacity': 1}\n")


def test_the_first_line_of_a_bare_edge_list_is_an_arc(opened):
    assert arcs(opened("s a\na t\n", "g.edgelist", columns={"mean": 2})) == [
        ("s", "a", 2),
        ("a", "t", 2),
    ]


def test_links_that_count_the_nodes_as_d3_does(opened):
    content = {
        "nodes": [{"name": "s"}, {"name": "t"}],
        "links": [{"source": 0, "target": 1, "capacity": 3}],
    }
    assert arcs(opened(json.dumps(content))) == [("s", "t", 3)]
    content["nodes"] = [{"id": "s"}, {"id": "t"}]
    assert arcs(opened(json.dumps(content))) == [("s", "t", 3)]


def graphml(keys, body):
    declared = "".join(f'<key id="{key}" for="all" attr.name="{key}"/>' for key in keys)
    return f'<graphml xmlns:y="y">{declared}<graph edgedefault="directed">{body}</graph></graphml>'


def named(pairs, *keys):
    nodes = "".join(
        f'<node id="{node}">'
        + "".join(f'<data key="{key}">{name}</data>' for key in keys)
        + "</node>"
        for node, name in pairs
    )
    edge = (
        f'<edge source="{pairs[0][0]}" target="{pairs[1][0]}"><data key="capacity">4</data></edge>'
    )
    return graphml([*keys, "capacity"], nodes + edge)


def test_cytoscape_names_and_ids_that_people_chose(opened):
    assert arcs(opened(named([(62, "s"), (75, "t")], "shared name", "name"))) == [("s", "t", 4)]
    chosen = opened(
        named([("AMS", "Amsterdam"), ("RTM", "Rotterdam")], "name"), sources="Amsterdam"
    )
    assert (chosen.network.nodes, chosen.network.sources) == (("AMS", "RTM"), ("AMS",))


def test_a_name_that_is_another_nodes_id_is_told(opened):
    scenario = opened(named([(0, 1), (1, 0)], "name"), sources="1", sinks="0")
    assert flow(scenario) == 4
    assert says(scenario.warnings, "'1' is the name", "another node's id")


@pytest.mark.parametrize(
    ("source", "target", "arc"),
    [
        ("none", "standard", ("s", "t", 4, True)),
        ("none", "none", ("s", "t", 4, False)),
        ("delta", "standard", ("s", "t", 4, False)),
        ("standard", "none", ("t", "s", 4, True)),
    ],
)
def test_yed_labels_and_arrowheads(opened, source, target, arc):
    label = "<y:NodeLabel>{}<y:LabelModel><y:Smart/></y:LabelModel>\n</y:NodeLabel><y:NodeLabel/>"
    nodes = "".join(
        f'<node id="n{n}"><data key="d">{label.format(name)}</data></node>'
        for n, name in enumerate("st")
    )
    drawn = f'<y:Arrows source="{source}" target="{target}"/><y:EdgeLabel>4<y:Model/></y:EdgeLabel>'
    edge = f'<edge source="n0" target="n1"><data key="d">{drawn}</data></edge>'
    assert arcs(opened(graphml("d", nodes + edge)), "directed") == [arc]
    heads = "".join(
        f'{k}Arrow "{v}" ' for k, v in (("source", source), ("target", target)) if v != "none"
    )
    gml = f"""Creator "yFiles"\ngraph [ directed 1 node [ id 0 label "s" ] node [ id 1 label "t" ]
        edge [ source 0 target 1 label "4" graphics [ fill "#000000" {heads}] ] ]"""
    assert arcs(opened(gml), "directed") == [arc]


def test_lines_are_dropped_if_the_nodes_are_read_in_other_coordinates():
    network = read(WRITTEN / "osmnx.graphml", columns={"x": "x", "y": "y"}).network
    assert (network.geographic, network.has("bends")) == (False, False)


def test_a_repeated_gml_key_is_a_list(opened):
    graph = nx.MultiDiGraph([("s", "t", {"lanes": ["1", "4"]}), ("s", "t", {"lanes": [3]})])
    nx.set_node_attributes(graph, {"s": (0.0, 1.0), "t": (2.0, 3.0)}, "pos")
    scenario = opened("\n".join(nx.generate_gml(graph)), columns={"mean": "lanes"})
    assert arcs(scenario) == [("s", "t", 1), ("s", "t", 3)]
    assert scenario.network.coordinates.tolist() == [[0, 1], [2, 3]]


def test_an_empty_tntp_field_moves_no_other(opened):
    text = "<END OF METADATA>\n\t1\t2\t{}\t3\t\t0.15\t4\t75\t0\t1\t;\n"
    text += "\t2\t3\t9\t3\t{}\t0.15\t4\t60\t0\t1\t;\n"
    for time in ("1", ""):
        assert arcs(opened(text.format(5, time), columns={"mean": "speed"})) == [
            ("1", "2", 75),
            ("2", "3", 60),
        ]
    with pytest.raises(InputError, match="line 2, column 'capacity' is blank"):
        opened(text.format("", 1))
    assert arcs(opened(TNTP.replace("\t9.5", "\t\t9.5"))) == arcs(opened(TNTP))


def test_what_is_and_is_not_a_matrix(opened):
    assert arcs(opened("1 2 3\n2 3 5\n3 1 4\n")) == [("1", "2", 3), ("2", "3", 5), ("3", "1", 4)]
    assert says(opened("0,9,0\n0,0,4\n0,0,0\n").warnings, "If it is an adjacency matrix")
    bare = opened("0,9,0,0\n0,0,4,0\n0,0,0,1\n0,0,0,0\n")
    assert arcs(bare)[0] == ("1", "2", 9)
    assert says(bare.warnings, "numbered 1 to 4")
    shuffled = opened(
        "Trucks a day\nfrom\\to,t,a,s,Total\ns,-,9,5,14\na,4,,,4\nt,,,,0\nTotal,4,9,5,18\n"
    )
    assert arcs(shuffled) == [("s", "a", 9), ("a", "t", 4)]
    untidy = opened("T,A,S,,Remarks\n-,-,-,,\n0,9,0,s,seen\n4,0,0,a,seen\n0,0,0,t,\n")
    assert arcs(untidy) == arcs(shuffled)
    assert arcs(opened("t,a,s\n０,9,0,s\n4,0,0,a\n0,0,0,t\n")) == arcs(shuffled)
    assert says(opened(",s,a,t\ns,0\na,9,0\nt,0,4,0\n").warnings, "one triangle")
    with pytest.raises(InputError, match=r"line 3 under 't'.*'x' is not a number"):
        opened(",s,a,t\ns,0,9,0\na,0,0,x\nt,0,0,0\n")


@pytest.mark.parametrize(
    ("name", "content", "called"),
    [
        ("case.txt", "function mpc = case9\n%% a, b, c\nmpc.bus = [\n 1 3 0;\n];\n", "MATPOWER"),
        ("net.inp", "[TITLE]\nA, B\n\n[PIPES]\n;ID Node1 Node2\n1 2 3\n", "EPANET"),
        ("n.xml", '<?xml version="1.0"?><!DOCTYPE network SYSTEM "n.dtd"><network/>', "MATSim"),
        ("g.xml", '<?xml version="1.0"?>\n<gexf><graph/></gexf>', "GEXF"),
        ("g.net", '*Vertices 2\n1 "a"\n2 "b c"\n*Arcs\n1 2 3\n', "Pajek"),
        ("old.xlsx", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(50), r"\.xls workbook"),
        ("map.osm.pbf", b"\0\0\0\x0d\n\tOSMHeader\x18", "OpenStreetMap PBF"),
        ("book.ods", zipped({"META-INF/manifest.xml": "", "content.xml": ""}), "OpenDocument"),
        ("case.m", "% a case, with commas\nx = [1 2 3\n4 5 6 7];\n", "MATPOWER"),
        ("case.zip", zipped({"case.m": "function mpc = a\n"}), "MATPOWER"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 12 else "",
)
def test_a_format_that_is_not_read_is_named_with_a_way_to_convert_it(opened, name, content, called):
    with pytest.raises(InputError, match=rf"{called}.*is not read\. \w+") as refusal:
        opened(content, name)
    assert "quote" not in str(refusal.value)


def test_a_table_is_read_under_any_name_and_other_files_get_the_list_of_formats(opened):
    for name in ("a.xls", "a.net", "a.m", "a.json"):
        assert arcs(opened("from\tto\tcapacity\ns\tt\t2\n", name)) == [("s", "t", 2)]
    assert arcs(opened(xlsx(A=[["from", "to", "capacity"], ["s", "t", 2]]), "a.zip")) == [
        ("s", "t", 2)
    ]
    with pytest.raises(InputError) as refusal:
        opened(b"\x7fELF\0\0\1")
    assert all(entry.name in str(refusal.value) for entry in catalogue.FORMATS if entry.parse)
