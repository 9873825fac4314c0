"""The HTML report is complete, self-contained, and keeps users' text as text."""

import itertools
import math
import re
from html.parser import HTMLParser

import pytest

from frontier.engine.simulation import simulate
from frontier.engine.sweep.run import run
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.plots import arcs
from frontier.report import picture
from frontier.report.page import Findings, report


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
    scenario = Scenario(
        network, settings, f"name{odd}", f"story{odd}", (f"assumed{odd}",), (f"warned{odd}",)
    )
    frontier = run(network, settings)
    point = frontier.at(1)
    findings = Findings({"Rival": "It does worse."}, simulate(network, point.interdicted))
    page = Parsed(report(scenario, frontier, point, findings))
    for word in ("hit", "kept", "cause", "name", "story", "assumed", "warned"):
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


@pytest.mark.parametrize(("length", "named"), [(100, 6), (0.1, 3)])
def test_the_picture_names_the_removed_arcs_that_it_has_room_for(length, named):
    ids = [f"road {number}" for number in range(7)]
    network = Network(
        ids=ids,
        tail=["s"] * 7,
        head=["t"] * 7,
        mean=range(1, 8),
        nodes=["s", "t", "left", "right"],
        coordinates=[(50 - length / 2, 0), (50 + length / 2, 0), (0, 30), (100, -30)],
    )
    frontier = run(network, Settings(budgets="6"))
    names = picture.plan(network, frontier.at(6)).arc_names
    assert {text for _, _, text in names} <= set(ids[1:])
    assert len(names) == named
    for (x, y, _), (other_x, other_y, _) in itertools.combinations(names, 2):
        assert abs(x - other_x) > 40 or abs(y - other_y) > 12
    html = report(Scenario(network), frontier, frontier.at(6), Findings())
    assert html.count('class="name removed"') == named
    assert (f"room to name {named} of the 6 removed arcs" in html) == (named < 6)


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
        ({"mean": 0}, None, "No flow gets through"),
        ({"tail": ["t"], "head": ["s"]}, None, "No flow gets through"),
        ({"mean": 1e90, "sd": 1e89, "cost": 1e-9}, "0", "1.17e+90"),
        ({}, "5", "The one point is proven"),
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
