"""The Method page."""

from playwright.sync_api import expect

from frontier.model.correlation import together
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from tests.browser.test_results import load, press, says, visit

# Three arcs in a row, so three cuts: at Ω = 1 they are worth 10, 9 and 8.
CHAIN = Network(
    tail=["s", "a", "b"], head=["a", "b", "t"], mean=[0, 4, 7.5], sd=[10, 5, 0.5], cost=5
)


def show(page, server, network, omega):
    load(page, server, Scenario(network, Settings(omega=(omega,), budgets="0"), "Chain"))
    says(page, "Proven best")
    visit(page, "Method")


def test_the_page_shows_a_local_minimum_the_proof_and_each_method(page, server):
    show(page, server, CHAIN, 1.0)
    says(page, "it took 1 step and found a plan of 9 (12.5 % above the best)")
    says(page, "proves that the plan of 8 is best.")
    expect(page.locator(".legendtext")).to_contain_text(["Bisection step", "Lower bound", "f(t)"])
    press(page, "Run the methods")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    rows = page.get_by_test_id("stDataFrame").locator("tbody tr")
    proven = "Proven best"
    expect(rows).to_contain_text([proven, "Not proven", proven, proven, "Bound only"])


def test_the_page_proves_correlated_networks_and_explains_an_empty_search(page, server):
    pair = Network(tail=["s", "s"], head=["t", "t"], ids=["a", "b"], mean=5, sd=3)
    show(page, server, together(pair, ["a", "b"], 1.0, "storm"), 1.0)
    says(page, "proves that the plan of 16 is best.")
    show(page, server, pair, 0.0)
    says(page, "At mean capacities, one step is enough")
    show(page, server, pair.replace(success=0.5), 1.0)
    says(page, "the paper's methods assume that every attack works")
    # The way back along the arc is worth 2 + 1, and the node 4.
    depot = Network(
        tail=["s", "t"], head=["n", "n"], mean=[9, 6], sd=3, reverse_mean=[9, 2],
        node_mean=[9, 9, 4], nodes=["s", "t", "n"],
    )  # fmt: skip
    show(page, server, depot, 1.0)
    says(page, "proves that the plan of 3 is best.")
