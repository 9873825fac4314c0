"""From a file's text through the sweep to a known answer."""

from pathlib import Path

import pytest

from frontier import InputError, evaluate, read, sweep
from tests.formats.samples import says

DATA = Path(__file__).parents[3] / "shared" / "data"
public = pytest.mark.skipif(not DATA.is_dir(), reason="the public network files are not here")


def table(text):
    return "tail,head,mean\n" + text.replace(">", ",").replace(" ", ",").replace(";,", "\n")


@pytest.mark.parametrize(
    ("text", "options", "values"),
    [
        ("c>t 1.1; s>a 1.7; c>b 1.5; s>c 2.9; b>a 1.1; b>t 1.7; a>b 0.6", {}, [2.8]),
        ("s>t 5; s>t 3; s>t 2", {}, [10, 5]),
        ("s>a 1e10; a>t 3e9", {}, [3e9]),
        ("s>t 0.4", {}, [0.4]),
        ("s>a 1e10; a>t 3e9; s>t 0.4", {}, [3e9 + 0.4, 0.4]),
        ("p>m 4; q>m 5; m>x 3; m>y 7", {"sources": ["p", "q"], "sinks": ["x", "y"]}, [9, 3]),
        ("s>a 6; t>a 4", {"columns": {"directed": "false"}}, [4, 0]),
        ("s>t 3; s>a 0; a>t 5", {}, [3, 0, 0, 0]),
    ],
)
def test_small_inputs_that_trip_other_tools(opened, text, options, values):
    network = opened(table(text), **options).network
    points = sweep(network, confidence=[0.95], budgets=range(len(values))).points
    assert [point.flow_at_risk for point in points] == pytest.approx(values, rel=1e-13)
    for point in points:
        cut = network.mean[network.arc_indices(point.cut)].sum()
        assert cut == pytest.approx(point.flow_at_risk, rel=1e-13)
        assert network.mean[network.arc_indices(point.interdicted)].all()
        assert point.status == "optimal"


def test_one_removal_closes_an_undirected_arc_both_ways(opened):
    text = "tail,head,mean,directed\ns,a,6,false\nt,a,4,false\n"
    for source, sink in ("st", "ts"):
        network = opened(text, sources=source, sinks=sink).network
        assert [evaluate(network, plan).flow_at_risk for plan in ([], ["t->a"])] == [4, 0]


SPEED = {"columns": {"mean": "LinkSpeedRaw"}}
COUNTS = [
    ("tntp/SiouxFalls_net.tntp", "tntp/SiouxFalls_node.tntp", {}, (24, 76, 0, True)),
    ("tntp/Anaheim_net.tntp", "tntp/anaheim_nodes.geojson", {}, (416, 914, 38, True)),
    ("tntp/anaheim.geojson", None, {}, (416, 914, 0, True)),
    ("tntp/ChicagoSketch_net.tntp", "tntp/ChicagoSketch_node.tntp", {}, (933, 2950, 0, False)),
    ("tntp/Winnipeg_net.tntp", None, {}, (1052, 2836, 147, False)),
    (
        "tntp/friedrichshain-center_net.tntp",
        "tntp/friedrichshain-center_node.tntp",
        {},
        (224, 523, 23, False),
    ),
    ("tntp/Philadelphia_net.tntp", "tntp/Philadelphia_node.tntp", {}, (13389, 40003, 1525, False)),
    ("gml/Rediris.gml", None, SPEED, (19, 32, 0, True)),
    ("graphml/Geant2012.graphml", None, SPEED | {"blank": {"mean": 1e9}}, (40, 61, 0, True)),
    (
        "graphml/nyc_graph.graphml",
        None,
        {"columns": {"mean": "lanes*1800"}, "blank": {"lanes": 1}},
        (46, 73, 0, True),
    ),
    (
        "gmns_arlington/link.csv",
        "gmns_arlington/node.csv",
        {"blank": {"capacity": 0, "lanes": 1}},
        (20, 27, 0, False),
    ),
]


@public
@pytest.mark.parametrize(("name", "nodes", "options", "counts"), COUNTS, ids=[c[0] for c in COUNTS])
def test_public_files_open_with_the_right_counts(name, nodes, options, counts):
    network = read(DATA / name, nodes=nodes and DATA / nodes, **options).network
    assert (len(network.nodes), len(network.ids), len(network.zones), network.geographic) == counts


@public
@pytest.mark.parametrize(
    ("name", "options", "lack"),
    [
        ("gml/Rediris.gml", {}, "no column for the mean.*'LinkSpeedRaw'"),
        ("graphml/Geant2012.graphml", SPEED, "'LinkSpeedRaw' is blank, as are 21 more of its 61"),
        ("graphml/nyc_graph.graphml", {"columns": {"mean": "lanes*9"}}, "as are 27 more"),
        ("gmns_arlington/link.csv", {}, "'capacity' is blank"),
        ("gmns_arlington/node.csv", {}, "--nodes"),
        ("tntp/Philadelphia_node.tntp", {}, "--nodes"),
        ("tntp/SiouxFalls_node.tntp", {}, "--nodes"),
        ("tntp/anaheim_nodes.geojson", {}, "--nodes"),
    ],
)
def test_public_files_ask_for_what_they_lack(name, options, lack):
    with pytest.raises(InputError, match=lack):
        read(DATA / name, **options)


@public
@pytest.mark.parametrize(
    ("name", "options", "values"),
    [
        ("dimacs/boost_max_flow.max", {}, [13]),
        ("dimacs/ak-4102.max", {}, [8207]),
        (
            "interdiction/pyomo_sample_arcs_data.csv",
            {"sources": "Start", "sinks": "End"},
            [80, 10, 0],
        ),
    ],
)
def test_public_files_give_their_published_answers(name, options, values):
    network = read(DATA / name, **options).network
    frontier = sweep(network, omega=[0], budgets=range(len(values)))
    assert [point.flow_at_risk for point in frontier] == values


@public
def test_public_placeholders_are_warned_of():
    assert says(read(DATA / "tntp/Winnipeg_net.tntp").warnings, "Every capacity is 1")
    assert says(read(DATA / "tntp/friedrichshain-center_net.tntp").warnings, "999999 (184 arcs)")
