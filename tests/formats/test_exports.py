"""What exports say of names, units, nodes and directions, and that no cell becomes a formula."""

import csv
import io
import json
import re
from dataclasses import replace
from math import inf, nan
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import frontier
from frontier import Network, Scenario, Settings, read, write
from frontier.engine.sweep.run import run
from frontier.formats.common.guarding import guard, unguard
from frontier.formats.export import exports
from tests.formats.samples import awkward


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode(), newline="")))


@pytest.fixture(scope="module")
def solved():
    """A budget of 2 removes the depot and attacks the ford, which may survive."""
    network = Network(
        ids=["in", "out", "ford"],
        names=["", "", "Old Ford"],
        tail=["s", "depot", "t"],
        head=["depot", "t", "s"],
        mean=[9, 9, 1],
        reverse_mean=[nan, nan, 8],
        cost=[inf, inf, 1],
        success=[1, 1, 0.75],
        bends=[(), (), [(5.5, 50), (4.5, 50)]],
        node_cost=[inf, 1, inf],
        coordinates=[(4, 51), (5, 52), (6, 51)],
        geographic=True,
    )
    chosen = Settings(budgets="0,2", omega=(0.0,))
    return Scenario(network, chosen, flow_unit="t (net)", cost_unit="=$"), run(network, chosen)


def test_a_plan_shows_names_units_nodes_and_chances(solved):
    scenario, result = solved
    table = rows(exports.plan_csv(scenario.network, result.at(2), scenario))
    shown = ("id", "name", "kind", "role", "tail", "success", "direction_cut", "flow_unit")
    assert [tuple(row[name] for name in shown) for row in table] == [
        ("ford", "Old Ford", "arc", "interdicted", "t", "0.75", "", "t (net)"),
        ("depot", "depot", "node", "interdicted", "", "1", "", "t (net)"),
        ("ford", "Old Ford", "arc", "cut", "t", "0.75", "reverse", "t (net)"),
    ]
    features = json.loads(exports.plan_geojson(scenario.network, result.at(2)))["features"]
    assert [feature["geometry"] for feature in features[:2]] == [
        {"type": "LineString", "coordinates": [[6, 51], [5.5, 50], [4.5, 50], [4, 51]]},
        {"type": "Point", "coordinates": [5, 52]},
    ]


def test_a_line_is_cut_at_180_degrees():
    spots = [(179, 10), (-177, 14)]
    network = Network(tail=["s"], head=["t"], mean=1, coordinates=spots, geographic=True)
    [feature] = json.loads(exports.plan_geojson(network, frontier.evaluate(network)))["features"]
    assert feature["geometry"]["coordinates"] == [[[179, 10], [180, 11]], [[-180, 11], [-177, 14]]]


def test_a_plain_network_has_only_the_plain_columns():
    network = Network(tail=["s"], head=["t"], mean=1)
    assert exports.arcs_csv(Scenario(network)) == b"id,tail,head,mean,sd,cost\ns->t,s,t,1,0,1\n"
    assert ",".join(rows(exports.plan_csv(network, frontier.evaluate(network)))[0]) == (
        "id,tail,head,role,mean,sd,cost,directed,budget,spent,omega,confidence,flow_at_risk"
    )


def test_the_workbook_shows_the_same_and_keeps_the_units(solved, opened):
    scenario, result = solved
    data = exports.workbook(scenario, result)
    book = openpyxl.load_workbook(io.BytesIO(data))
    titles, *plans = book["Plans"].values
    plans = [dict(zip(titles, row, strict=True)) for row in plans]
    assert [(row["name"], row["kind"], row["success"]) for row in plans] == [
        ("Old Ford", "arc", 0.75),
        ("depot", "node", 1),
    ]
    assert {"Old Ford", "depot"} <= {cell.value for cell in book["Frontier"][3]}
    again = opened(data, "results.xlsx")
    assert (again.network, again.flow_unit, again.cost_unit) == (scenario.network, "t (net)", "=$")


@pytest.mark.parametrize("suffix", [".csv", ".graphml", ".json"])
def test_units_survive_a_file(solved, tmp_path, suffix):
    write(solved[0], path := tmp_path / f"roads{suffix}")
    again = read(path)
    assert (again.flow_unit, again.cost_unit, again.warnings) == ("t (net)", "=$", ())


def test_graphml_gives_each_edges_direction_in_the_standard_attribute():
    edges = ElementTree.fromstring(exports.graphml(awkward())).iterfind(".//{*}edge")
    assert [json.loads(edge.get("directed")) for edge in edges] == awkward().directed.tolist()


def test_an_undirected_graph_keeps_which_way_is_back():
    network = Network(
        tail=["t"], head=["s"], nodes=["s", "t"], mean=1, reverse_mean=8, bends=[[(0, 1), (2, 3)]]
    )
    assert frontier.from_networkx(frontier.to_networkx(network)) == network


def formulas(data):
    """The cells that a spreadsheet would run, whichever separator it splits on."""
    text = data.decode()
    readers = (csv.reader(io.StringIO(text, newline=""), delimiter=mark) for mark in ",;\t")
    cells = [cell for reader in readers for row in reader for cell in row]
    return [cell for cell in cells if re.match(r'[" ]*(=|[-+@]\D)', cell)]


def test_no_joined_cell_becomes_a_formula():
    texts = ["a", "=1+1", "b;@SUM(1)", "c\t-x", "d\n+x", 'e;"=1"']
    network = Network(
        ids=texts, names=texts[::-1], tail=["s"] * 6, head=texts, mean=1, sinks=texts, node_cost=9
    )
    result = frontier.sweep(network, budgets="0,6")
    result = replace(result, points=[replace(p, cut_nodes=tuple(texts)) for p in result])
    assert rows(exports.frontier_csv(result))[1]["interdicted"].startswith("a;'=1+1;")
    for data in (
        exports.frontier_csv(result, network),
        exports.plan_csv(network, result.points[1]),
        exports.arcs_csv(Scenario(network, flow_unit="x;=1")),
        exports.nodes_csv(network),
    ):
        assert formulas(data) == []


@pytest.mark.parametrize("cell", ["a;b", "s->a;a->t#2", "1;-5;+2.5", "it's;'tis", "a=b;c-d"])
def test_ordinary_ids_stay_as_they_are(cell):
    assert guard(cell) == unguard(cell) == cell


@settings(max_examples=400, derandomize=True, deadline=None)
@given(some.text("'\" =-;\t\n1a", max_size=7))
def test_guarding_can_always_be_undone(text):
    assert unguard(guard(text)) == text
