"""Exports lose nothing, scenario files last, and names stay text."""

import csv
import io
import json
import os
from pathlib import Path

import networkx as nx
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import frontier
from frontier import InputError, Network, Scenario, Settings, read, write
from frontier.engine.sweep.run import run
from frontier.formats import scenario_file
from frontier.formats.common.options import File, Options
from frontier.formats.detection import parse
from frontier.formats.export import exports
from frontier.formats.reading import interpret
from frontier.model.fields import FIELDS
from tests.formats.samples import AWKWARD, awkward

VERSION_1 = Path(__file__).with_name("scenario_v1.json")


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode(), newline="")))


def test_the_awkward_network_has_every_field():
    assert all(map(awkward().has, FIELDS))


@pytest.mark.parametrize("suffix", [".csv", ".graphml", ".json"])
def test_a_network_survives_export_and_import(tmp_path, suffix):
    write(awkward(), path := tmp_path / f"network{suffix}")
    assert read(path).network == awkward()


def test_a_network_survives_pandas_and_networkx():
    assert frontier.from_frame(frontier.to_frame(awkward())) == awkward()
    assert frontier.from_networkx(frontier.to_networkx(awkward())) == awkward()


@settings(max_examples=150, derandomize=True, deadline=None)
@given(some.lists(some.text("'\" =-+@#;,\t\n\r7.aé", min_size=1), min_size=2, unique=True))
def test_any_names_survive_a_csv(names):
    network = Network(ids=names[1:], tail=names[:-1], head=names[1:], mean=2, names=names[1:])
    parsed = parse(File("a.csv", exports.arcs_csv(network)))
    assert interpret(parsed, "a.csv", Options()).network == network


def test_networkx_reads_our_graphml_and_we_read_its(tmp_path):
    write(awkward().replace(directed=True), path := tmp_path / "ours.graphml")
    graph = nx.read_graphml(path)
    assert [mean for *_, mean in graph.edges(data="mean")] == awkward().mean.tolist()
    theirs = nx.MultiGraph([("s", "t", {"capacity": 2.5}), ("s", "t", {"capacity": 4.0})])
    nx.write_graphml(theirs, tmp_path / "theirs.graphml")
    nx.write_gml(theirs, tmp_path / "theirs.gml")
    for name in ("theirs.graphml", "theirs.gml"):
        assert frontier.evaluate(read(tmp_path / name).network).flow_at_risk == 6.5


def test_graphml_refuses_a_name_that_xml_cannot_hold(tmp_path):
    with pytest.raises(InputError, match=r"'a\\x01b' holds a character"):
        write(Network(tail=["a\x01b"], head=["t"], mean=1), tmp_path / "a.graphml")
    assert not list(tmp_path.iterdir())


def test_callers_own_frames_and_graphs(caplog):
    frame = pd.DataFrame({"From": [1, 2], "To": [2.0, 3.0], "Capacity": [4, None]}, index=[10, 11])
    with pytest.raises(InputError, match="row 11, column 'Capacity' is blank"):
        frontier.from_frame(frame)
    network = frontier.from_frame(frame.fillna(3).set_index("From"), sources=1, sinks=[3], cv=0.5)
    assert (network.nodes, network.sd.tolist()) == (("1", "2", "3"), [2, 1.5])
    assert "No cost is given" in caplog.text
    graph = nx.grid_2d_graph(2, 2)
    network = frontier.from_networkx(graph, sources=(0, 0), sinks=[(1, 1)], columns={"mean": 3})
    assert frontier.evaluate(network).flow_at_risk == 6
    with pytest.raises(InputError, match="both written '1'"):
        frontier.from_networkx(nx.DiGraph([(1, "1")]))


def test_what_a_format_cannot_hold_is_reported(tmp_path, caplog):
    network = Network(tail=["s"], head=["t"], mean=1, nodes=["s", "t", "lone"])
    write(Scenario(network, Settings(budgets="0:3")), tmp_path / "a.csv")
    assert "'lone'" in caplog.text
    assert "settings" in caplog.text
    (tmp_path / "nodes.csv").write_bytes(exports.nodes_csv(network))
    assert read(tmp_path / "a.csv", nodes=tmp_path / "nodes.csv").network == network


@pytest.fixture(scope="module")
def solved():
    count = len(AWKWARD)
    network = Network(
        ids=AWKWARD,
        tail=["=s"] * count,
        head=["t"] * count,
        mean=range(count, 0, -1),
        sd=1 / 3,
        sources=["=s"],
        coordinates=[(4.5, 51), (5, 52.5)],
        geographic=True,
    )
    scenario = Scenario(network, Settings(budgets="0:4"), "=name", assumptions=("=2+2",))
    return scenario, run(network, scenario.settings)


def test_the_frontier_csv_keeps_every_digit_and_runs_no_formula(solved):
    _, result = solved
    table = rows(exports.frontier_csv(result))
    assert [float(row["flow_at_risk"]) for row in table] == [p.flow_at_risk for p in result]
    assert table[4]["interdicted"] == r"'=1+1;<b>x</b>;![a](b);a\;b"


def test_a_plan_as_csv_and_as_geojson(solved):
    scenario, result = solved
    point = result.at(1)
    table = rows(exports.plan_csv(scenario.network, point))
    assert [(row["id"], row["role"]) for row in table[:2]] == [
        ("'=1+1", "interdicted"),
        ("<b>x</b>", "cut"),
    ]
    assert sum(float(row["mean"]) for row in table[1:]) == point.mean
    feature = json.loads(exports.plan_geojson(scenario.network, point))["features"][0]
    assert feature["properties"]["id"] == "=1+1"
    assert feature["geometry"]["coordinates"] == [[4.5, 51], [5, 52.5]]
    with pytest.raises(InputError, match="longitudes"):
        exports.plan_geojson(scenario.network.replace(geographic=False), point)


def test_the_workbook_holds_the_results_and_opens_as_the_network(solved, opened):
    scenario, result = solved
    data = exports.workbook(scenario, result)
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert book.sheetnames == ["About", "Frontier", "Plans", "Arcs", "Nodes"]
    assert not [c for sheet in book for row in sheet for c in row if c.data_type == "f"]
    assert ("Assumption", "=2+2") in book["About"].values
    assert [c.value for c in book["Frontier"]["E"][1:]] == [p.flow_at_risk for p in result]
    assert book["Plans"].max_row == 1 + sum(len(point.interdicted) for point in result)
    assert opened(data, "results.xlsx").network == scenario.network


def test_a_workbook_keeps_all_of_a_network(solved, opened):
    network = awkward().replace(ids=[f"a\x01{name}_x0041_" for name in AWKWARD])
    result = run(network, Settings(budgets="0"))
    assert opened(exports.workbook(Scenario(network), result), "a.xlsx").network == network


def test_a_scenario_survives_whole():
    chosen = Settings(
        confidence=(0.9,), omega=(0.0,), risk_model="robust", budgets="0%:50%:10%", gap=0.01,
        time_limit=5.0, force=("7",), forbid=("NA",),
    )  # fmt: skip
    scenario = Scenario(awkward(), chosen, "Zoë's", "Two\nlines", ("assumed",), ("warned",))
    assert scenario_file.loads(scenario_file.dumps(scenario)) == scenario


def test_a_version_1_file_gives_the_results_it_always_did():
    scenario = read(VERSION_1)
    assert (scenario.name, scenario.network.factors) == ("Two crossings", ("River level",))
    assert scenario.network.geographic
    values = [point.flow_at_risk for point in run(scenario.network, scenario.settings)]
    # Both crossings: 30 + 2·√(3² + 4² + (2 − 2)²). The ford alone: 10 + 2·√(4² + 2²).
    assert values == pytest.approx([40, 10 + 2 * 20**0.5, 0])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3', "newer Flow Frontier"),
        ('"version": 1', '"version": 0', "version should be 1"),
        ('"sinks": ["Town"],', "", "sinks is missing"),
        ('"budgets"', '"budget"', "'settings.budget' is no known key. Did you mean 'budgets'"),
        ('["inf", 20', "[null, 20", r"arcs.mean\[0\]"),
        ('["inf", 20', '["inf", -20', "'bridge': mean is -20"),
        ('["inf", 20', "[20", "mean has 2 values"),
        ('"arcs": [1, 2]', '"arcs": [1, 3]', r"factors\[0\]"),
        ('"x": [4.25,', '"x": [', "one entry a node"),
        ("]\n}", "", "cut short"),
    ],
)
def test_a_newer_or_damaged_scenario_gets_a_clear_message(opened, old, new, message):
    text = VERSION_1.read_text(encoding="utf-8")
    assert old in text
    with pytest.raises(InputError, match=f"work.json.*{message}"):
        opened(text.replace(old, new), "work.json")


def test_options_change_a_scenario_or_are_refused():
    assert read(VERSION_1, sources="Bank").network.sources == ("Bank",)
    with pytest.raises(InputError, match="cv does not apply"):
        read(VERSION_1, cv=0.3)


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    (path := tmp_path / "work.json").write_text("old")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write(awkward(), path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("work.json", "old")]
