"""The HTML report is complete, self-contained, and keeps users' text as text."""

import itertools
import math
import re
from dataclasses import replace
from decimal import Decimal
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest

from frontier import InputError, read, write, write_report
from frontier.cli.main import main
from frontier.engine.simulation import simulate
from frontier.engine.sweep.run import run
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.model.view import SavedView
from frontier.plots import arcs
from frontier.report import picture
from frontier.report.page import Findings, report
from frontier.report.statements import statements


class Parsed(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.attributes, self.text = set(), {}, ""
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        for name, value in attributes:
            self.attributes.setdefault(name, []).append(value)

    def handle_data(self, data):
        self.text += data


def test_everything_is_there_and_markup_stays_text():
    odd = '<img src="x.png">{{ 7*7 }}'
    network = Network(
        ids=[f"hit{odd}", f"kept{odd}"],
        tail=[odd, odd],
        head=["t", "t"],
        sources=[odd],
        mean=[9, 4],
        loadings=[[1], [2]],
        factors=[f"cause{odd}"],
    )
    settings = Settings(force=(f"hit{odd}",), budgets="0:2")
    texts = (f"name{odd}", f"story{odd}", (f"assumed{odd}",), (f"warned{odd}",))
    scenario = Scenario(network, settings, *texts, flow_unit=f"flow{odd}", cost_unit=f"cost{odd}")
    frontier = run(network, settings)
    point = frontier.at(1)
    findings = Findings({"Rival": "It does worse."}, simulate(network, point.interdicted))
    page = Parsed(report(scenario, frontier, point, findings))
    for word in ("hit", "kept", "cause", "name", "story", "assumed", "warned", "flow", "cost"):
        assert word + odd in page.text
    assert frontier.notices
    for words in (*frontier.notices, "at or below 7.29", "Proven best", "It does worse.", "2,000"):
        assert words in page.text
    assert not page.tags & {"img", "script", "link", "iframe", "a"}
    assert not page.attributes.keys() & {"src", "href"}
    assert not re.search(r"url\(|@import", page.text)


@pytest.mark.parametrize(
    ("method", "row"), [("exact", "exact, with the planar solver"), ("bisection", "bisection")]
)
def test_only_the_exact_method_names_a_solver(method, row):
    network = Network(tail=["s"], head=["t"], mean=3)
    frontier = run(network, Settings(method=method))
    html = report(Scenario(network), frontier, frontier.at(1), Findings())
    assert f"Method</th><td>{row}</td>" in html


@pytest.mark.parametrize(("arcs", "length"), [(6, 100), (6, 0.1), (40, 0.1)])
def test_the_map_numbers_every_removed_arc_clear_of_the_others(arcs, length):
    network = Network(
        names=[f"Road {number}" for number in range(arcs)],
        tail=["s"] * arcs,
        head=["t"] * arcs,
        mean=1,
        nodes=["s", "t", "left", "right"],
        coordinates=[(50 - length / 2, 0), (50 + length / 2, 0), (0, 30), (100, -30)],
    )
    point = run(network, Settings(budgets="100%")).points[0]
    (panel,) = picture.plan(network, point, Settings()).panels
    texts = [text for text in panel.texts if text.role == "removed"]
    assert [text.words for text in texts] == [
        f"{at + 1} · Road {at}" if arcs == 6 else str(at + 1) for at in range(arcs)
    ]
    for one, other in itertools.combinations(texts, 2):
        wide = 3.3 * (len(one.words) + len(other.words))
        assert abs(one.x - other.x) > wide or abs(one.y - other.y) > 12


def test_names_on_the_map_keep_off_the_arcs_and_include_the_bottleneck():
    network = Network(
        names=["Low road", "Bridge", "High road"],
        tail=["s", "Mill", "Ford"],
        head=["Mill", "Ford", "t"],
        mean=[9, 2, 9],
        nodes=["s", "Mill", "Ford", "t"],
        coordinates=[(0, 0), (1, 0), (2, 0), (3, 0)],
    )
    point = run(network, Settings(budgets="0")).points[0]
    (panel,) = picture.plan(network, point, Settings()).panels
    rises = {text.words: abs(text.y - panel.height / 2) for text in panel.texts}
    assert rises.keys() == {"s", "Mill", "Ford", "t", "Bridge", "Low road", "High road"}
    assert min(rises[name] for name in ("Mill", "Ford", "Bridge")) > 10


def test_a_street_corner_goes_by_its_streets_and_not_its_serial_number():
    network = Network(
        names=["Elm Street", "Broadway", "Broadway", "Oak Street"],
        tail=["4000001", "4000002", "4000003", "4000004"],
        head=["4000002", "4000003", "4000004", "4000005"],
        mean=1,
        sources=["4000002"],
        sinks=["4000004"],
    )
    frontier = run(network, Settings())
    html = report(Scenario(network), frontier, frontier.points[-1], Findings())
    assert "Flow from Elm Street at Broadway to Broadway at Oak Street" in html


def test_a_small_plan_on_a_large_map_gets_a_close_up_and_a_scale():
    network = grid(20, 20, seed=1)
    network = network.replace(coordinates=network.coordinates / 10 + (5, 50), geographic=True)
    point = run(network, Settings(budgets="1")).points[0]
    whole, close = picture.plan(network, point, Settings()).panels
    assert whole.window
    assert whole.outlines["land"]
    assert close.scale_bar.label.endswith(" km")
    assert [text.words for text in close.texts if text.role == "removed"] == ["1"]


def table_under(title, html):
    section = html.partition(f"<h2>{title}</h2>")[2].partition("</table>")[0]
    rows = re.findall(r"<tr.*?</tr>", section, re.DOTALL)
    return pd.DataFrame(
        [re.findall(r"<td.*?>(.*?)</td>", row) for row in rows[1:]],
        columns=re.findall(r"<th.*?>(.*?)</th>", rows[0]),
    )


@pytest.mark.parametrize("seed", range(8))
def test_totals_add_up_as_printed_and_each_plan_is_listed_once(seed):
    random, scale = np.random.default_rng(seed), 10.0 ** (seed % 5 - 1)
    network = Network(
        tail=["s"] * 7,
        head=["t"] * 7,
        mean=random.uniform(1, 9, 7) * scale,
        sd=random.uniform(0, 3, 7) * scale,
        loadings=random.normal(size=(7, 1)) * scale * (seed % 2),
        cost=random.uniform(1000, 2000, 7).round(1),
    )
    frontier = run(network, Settings(budgets="0:5000:250"))
    point = frontier.at(5000)
    html = report(Scenario(network, cost_unit="$"), frontier, point, Findings())

    def numbers(cells):
        return [Decimal(cell.replace(",", "")) for cell in cells]

    costs = table_under("What to remove", html)["Cost ($)"]
    assert all(re.fullmatch(r"[\d,]+\.\d\d", cell) for cell in costs)
    assert sum(numbers(costs)[:-1]) == numbers(costs)[-1] == round(Decimal(point.spent), 2)
    table = table_under("The bottleneck that remains", html)
    capacity, allowance, total = (numbers(table[c]) for c in ("Capacity", "Allowance", "Total"))
    for column in (capacity, allowance, total):
        assert sum(column[:-1]) == column[-1]
    assert [a + b for a, b in zip(capacity, allowance, strict=True)] == total
    assert f"at or below {total[-1].normalize():,f}, with" in html
    plans = table_under("Every plan on the frontier", html)["Removes"]
    assert len(plans) == plans.nunique() == len({p.interdicted for p in frontier}) < len(frontier)


@pytest.mark.parametrize(
    ("message", "fact"),
    [
        (
            "Column 'Why? Use; if' is not used. If it is the cost, choose it (--column 'cost=x').",
            "Column 'Why? Use; if' is not used.",
        ),
        (
            "It holds 3 arcs. It may have been cut short; compare it with the original.",
            "It holds 3 arcs. It may have been cut short.",
        ),
        ("Each arc's sd is 20 % of its mean.", "Each arc's sd is 20 % of its mean."),
        ("Before your edits: No path.", "Before the network was edited: No path."),
        ("No node is 'Dpot'. Did you mean 'Depot'?", "No node is 'Dpot'."),
    ],
)
def test_the_report_keeps_facts_and_drops_what_is_meant_for_the_uploader(message, fact):
    assert statements([message]) == [fact]


def test_a_report_of_a_certain_network_claims_no_confidence():
    network = Network(tail=["s", "s"], head=["t", "t"], mean=[3, 4])
    frontier = run(network, Settings())
    text = Parsed(report(Scenario(network), frontier, frontier.at(1), Findings())).text
    assert not re.search("confidence|flow-at-risk|95 %|Ω", text, re.IGNORECASE)


def test_chart_labels_stay_text():
    network = Network(tail=["s"], head=["t"], mean=1)
    figure = arcs.contributions(["<b>x</b>"], network.mean, network.sd)
    assert figure.layout.yaxis.ticktext == ("&lt;b&gt;x&lt;/b&gt;",)
    assert figure.data[0].hovertext[0].startswith("&lt;b&gt;")


@pytest.mark.parametrize(
    ("changes", "budgets", "words"),
    [
        ({"mean": math.inf, "cost": math.inf}, None, "can limit the flow"),
        ({"mean": math.inf}, None, "the chart has no point there"),
        ({"mean": 0}, None, "no flow gets through"),
        ({"tail": ["t"], "head": ["s"]}, None, "no flow gets through"),
        ({"mean": 1e90, "sd": 1e89, "cost": 1e-9}, "0", "1.17e+90"),
        ({}, "5", "Each is proven best"),
    ],
)
def test_odd_frontiers_make_sound_reports(changes, budgets, words):
    network = Network(**({"tail": ["s"], "head": ["t"], "mean": 3} | changes))
    frontier = run(network, Settings(budgets=budgets))
    point = frontier.points[0]
    findings = Findings(simulation=simulate(network) if point.flow_at_risk < math.inf else None)
    html = report(Scenario(network), frontier, point, findings)
    assert words in Parsed(html).text
    assert not re.search(r"nan\b|inf\b", html, re.IGNORECASE)


def test_the_command_and_the_library_write_the_report(tmp_path, capsys):
    sheet, page = tmp_path / "roads.csv", tmp_path / "report.html"
    sheet.write_text(
        "Road,From,To,Capacity (trucks/day),Cost ($),Two-way?\n"
        "Pass,s,t,900,1200.5,yes\nFerry,s,t,400,800,no\nTunnel,s,t,300,5000,yes\n"
    )
    assert main(["report", str(sheet), "--budget", "$1,500", "-o", str(page)]) == 0
    sentence = "Closing Pass for $1,200.50 keeps the flow at or below 700 trucks/day."
    assert sentence in capsys.readouterr().err
    for words in (sentence, "budget of $1,500", "1 one-way, 2 two-way, 0 left out"):
        assert words in page.read_text()
    assert not re.search(r"--[a-z]", Parsed(page.read_text()).text)

    assert write_report(read(sheet), page, target=300).spent == 2000.5
    assert "The least budget that holds the flow to 300 trucks/day is $2,000.50" in page.read_text()
    before = replace(read(sheet), network=read(sheet).network.replace(mean=[1000, 400, 300]))
    write(replace(read(sheet), view=SavedView(budget=900), pinned=before), tmp_path / "saved.json")
    assert main(["report", str(tmp_path / "saved.json"), "-o", str(page)]) == 0
    assert "Closing Ferry for $800" in page.read_text()
    compared = table_under("Compared with the pinned version", page.read_text())
    assert ["1,300 trucks/day", "1,200 trucks/day"] in compared.to_numpy()[:, 1:].tolist()
    with pytest.raises(InputError, match="only one"):
        write_report(read(sheet), page, budget=1, target=1)
    assert main(["report", str(sheet), "--budget", "1.500"]) == 2
