"""Drawn lines: where they meet, joining and snapping, and the pieces that they fall into."""

import json

import networkx as nx
import numpy as np
import pytest

from frontier import InputError, evaluate
from frontier.formats.interpret import pieces
from tests.formats.samples import arcs, says

METRE = 1 / 111_195  # In degrees, on the equator.


def feature(geometry, **properties):
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def line(capacity, *points, **more):
    return feature({"type": "LineString", "coordinates": points}, capacity=capacity, **more)


def parts(capacity, *lines):
    return feature({"type": "MultiLineString", "coordinates": lines}, capacity=capacity)


def point(name, *place, **more):
    return feature({"type": "Point", "coordinates": place}, name=name, **more)


@pytest.fixture
def drawn(opened):
    return lambda *features, **options: opened(json.dumps({"features": features}), **options)


def flow(scenario):
    return evaluate(scenario.network, omega=0).flow_at_risk


ENDS = point("s", 0, 0), point("t", 0.01, 0.01)


def test_a_line_that_ends_on_an_inner_vertex_is_joined_on_request(drawn):
    main = line(10, (0, 0), (0.004, 0.001), (0.01, 0), (0.02, 0), id="A1", cost=3)
    features = *ENDS, main, line(7, (0.01, 0), (0.01, 0.01), id="B", cost=1)
    assert says(drawn(*features).warnings, "(0.01, 0)", "inner vertex", "(--join)")
    joined = drawn(*features, join=True)
    assert arcs(joined, "cost") == [("s", "n1", 10, 3), ("n1", "n2", 10, 3), ("n1", "t", 7, 1)]
    assert joined.network.ids == ("A1/1", "A1/2", "B")
    assert joined.network.bends == (((0.004, 0.001),), (), ())
    assert says(joined.assumptions, "joined at 1 place, (0.01, 0)", "1 line split into 2 arcs")
    assert not joined.warnings


@pytest.mark.parametrize(("gap", "options"), [(0, {}), (2.5, {"snap": 3})])
def test_a_line_that_ends_between_two_vertices(drawn, gap, options):
    features = *ENDS, line(10, (0, 0), (0.02, 0)), line(7, (0.01, gap * METRE), (0.01, 0.01))
    assert says(drawn(*features).warnings, "between its vertices", "--snap 3" * bool(gap))
    assert flow(drawn(*features, join=True)) == (0 if gap else 7)
    assert flow(drawn(*features, join=True, **options)) == 7


def test_crossings_are_joined_only_if_asked_for_by_name(drawn):
    across = line(7, (0.01, -0.01), (0.01, 0), (0.01, 0.01))
    along = [(0, 0), (0.005, 0), (0.01, 0), (0.02, 0)]
    features = *ENDS, line(4, *along), line(2, *along), across
    assert flow(apart := drawn(*features, join=True)) == 0
    assert says(apart.warnings, "1 place", "--join-crossings")
    joined = drawn(*features, join_crossings=True)
    assert (flow(joined), len(joined.network.ids)) == (6, 6)


def test_snapping_is_in_metres_and_reported(drawn):
    north = 60  # Where a degree of longitude is half as long.
    features = line(5, (0, north), (0.01, north)), line(3, (0.01 + 8 * METRE, north), (0.02, north))
    options = {"sources": "west:1", "sinks": "east:1"}
    assert says(drawn(*features, **options).warnings, "4 m away", "--snap 5")
    assert flow(drawn(*features, snap=3.9, **options)) == 0
    assert flow(snapped := drawn(*features, snap=4.1, **options)) == 3
    assert says(snapped.assumptions, "within 4.1 m", "1 place", "at most 4 m")


def test_snapping_keeps_short_lines_and_named_points_apart(drawn):
    x = [0, 0.01, 0.01 + METRE, 0.02]
    lines = [line(size, (x[n], 0), (x[n + 1], 0)) for n, size in enumerate((9, 1, 9))]
    marks = point("s", 0, METRE), point("t", 0.02, 2 * METRE)
    assert says(drawn(*lines, *marks).warnings, "No line ends at the point 's', 't'")
    assert arcs(drawn(*lines, *marks, snap=5)) == [("s", "n1", 9), ("n1", "n2", 1), ("n2", "t", 9)]
    assert len(drawn(*lines, *marks, snap=1e7).network.sinks) == 1


def test_ends_at_different_heights(drawn):
    def features(height):
        return *ENDS, line(5, (0, 0, 0), (0.01, 0, 0)), line(3, (0.01, 0, height), (0.01, 0.01, 0))

    assert flow(level := drawn(*features(0.2))) == 3
    assert says(level.assumptions, "heights differ")
    assert flow(above := drawn(*features(6))) == 0
    assert says(above.warnings, "heights up to 6 apart", "--snap 7")
    assert flow(drawn(*features(6), snap=7)) == 3
    assert flow(drawn(*features(6), snap=2, join=True)) == 0
    first, second = (
        line(5, (0, 0), (0.01, 0), F_ZLEV=0, T_ZLEV=0),
        line(3, (0.01, 0), (0.01, 0.01), F_ZLEV=1, T_ZLEV=0),
    )
    assert flow(drawn(*ENDS, first, second)) == 0


def test_lines_cut_at_the_date_line(drawn):
    ends = point("s", 179, 5), point("t", -179, 6)
    west, east = [(179, 5), (180, 5.5)], [(-180, 5.5), (-179, 6)]
    assert arcs(drawn(*ends, parts(4, west, east))) == [("s", "t", 4)]
    assert flow(drawn(*ends, line(4, *west), line(3, *east))) == 3


def test_a_line_across_the_date_line_does_not_run_round_the_earth(drawn):
    ends = point("s", 179, 5), point("t", -179.5, 6)
    across, spur = line(4, (179, 5), (-179, 5)), line(3, (-179.5, 5), (-179.5, 6))
    assert flow(drawn(*ends, across, spur, join=True)) == 3
    far = [line(1, (x, 5), (x, 6)) for x in range(-178, 179)]
    assert len(drawn(*ends, across, *far, join=True).network.ids) == 1 + len(far)
    west, east = line(4, (179, 5), (179.99999, 5)), line(3, (-179.99999, 5), (-179.5, 6))
    assert flow(drawn(*ends, west, east, snap=3)) == 3


def test_parts_in_any_order_collections_and_parts_that_do_not_meet(drawn):
    a, b, c = [(0, 0), (0.005, 0)], [(0.005, 0), (0.01, 0)], [(0.01, 0), (0.01, 0.01)]
    scenario = drawn(*ENDS, parts(4, b, c[::-1], a))
    assert (arcs(scenario), scenario.network.bends) == ([("s", "t", 4)], (((0.005, 0), (0.01, 0)),))
    inner = {"type": "GeometryCollection", "geometries": [parts(0, a, b)["geometry"]]}
    members = [ENDS[0]["geometry"], inner, line(0, *c)["geometry"]]
    assert (
        flow(
            drawn(*ENDS, feature({"type": "GeometryCollection", "geometries": members}, capacity=2))
        )
        == 2
    )
    with pytest.raises(InputError, match=r"feature 3 is not one unbroken line.*--join"):
        drawn(*ENDS, parts(4, a, c))
    assert flow(drawn(*ENDS, parts(4, a, c), line(3, *b), join=True)) == 3


def test_features_without_geometry(drawn):
    whole = line(5, (0, 0), (0.01, 0.01))
    scenario = drawn(*ENDS, whole, feature(None, capacity=9))
    assert says(scenario.warnings, "1 feature with no geometry", "feature 4")
    assert says(scenario.assumptions, "0 two-way and 1 left out")
    ends = {"from": "s", "to": "t"}
    named = drawn(
        line(5, (0, 0), (1, 1), **ends), feature(None, capacity=9, **ends), feature(None, name="q")
    )
    assert (flow(named), named.warnings) == (14, ())


def test_columns_outrank_the_lines_unless_they_are_left_out(drawn):
    features = *ENDS, line(5, (0, 0), (0.01, 0.01), **{"from": "Elm St", "to": "Oak St"})
    assert says(drawn(*features, join=True).warnings, "Nothing", "joined or snapped")
    assert arcs(drawn(*features, columns={"tail": None, "head": None})) == [("s", "t", 5)]


def test_points_carry_the_nodes_values_from_the_file_or_from_a_second(drawn, put):
    lines = line(5, (0, 0), (1, 0)), line(5, (1, 0), (2, 0))
    marks = point("s", 0, 0), point("pump", 1, 0, node_mean=2), point("t", 2, 0)
    assert flow(drawn(*lines, *marks)) == 2
    assert flow(drawn(*lines, nodes=put(json.dumps({"features": marks}), "n.geojson"))) == 2
    assert flow(drawn(*lines, nodes=put("node,role\nn1,source\nn3,sink\n", "n.csv"))) == 5


def test_pieces_are_told_if_they_matter(drawn, opened):
    chain = [line(1, (n / 100, 0), ((n + 1) / 100, 0)) for n in range(30)]
    stray = [line(1, (n / 100, 1), ((n + 1) / 100, 1)) for n in range(5)]
    ends = {"sources": "n1", "sinks": "n9"}
    assert not says(drawn(*chain, stray[0], **ends).warnings, "pieces")
    assert says(drawn(*chain, *stray, **ends).warnings, "2 pieces", "5 of its 35 arcs")
    table = "from,to,capacity\ns,t,1\nport,quay,2\n"
    assert not opened(table).warnings
    assert says(opened(table, sources=["s", "port"]).warnings, "2 pieces", "'port'")


@pytest.mark.parametrize("seed", range(5))
def test_pieces_agree_with_networkx(seed):
    graph = nx.gnm_random_graph(200, 150, seed=seed)
    found = pieces._pieces(200, *np.array(graph.edges).T)
    assert all((found[list(part)] == min(part)).all() for part in nx.connected_components(graph))
