"""The Frontier, Plan and Simulate pages, as a planner uses them."""

import io
import json
import math
import re
from dataclasses import replace

import openpyxl
import pandas as pd
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

from frontier.formats import scenario_file
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.ui.examples import EXAMPLES

# Three roads side by side. At Ω = 2 the best single removal is "wild"; on averages it is "wide".
ROADS = Network(
    ids=["wide", "wild", "lane"],
    tail=["s"] * 3,
    head=["t"] * 3,
    mean=[10, 8, 3],
    sd=[0, 4, 0],
    coordinates=[(10, 50), (11, 50)],
    geographic=True,
)
SCENARIO = Scenario(ROADS, Settings(omega=(0.0, 2.0)), "Roads")


def visit(page, title):
    page.get_by_test_id("stTopNavLink").filter(has_text=title).click()


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def idle(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def says(page, words):
    expect(page.get_by_test_id("stMain")).to_contain_text(words)
    idle(page)


def enter(page, role, label, text):
    field = page.get_by_role(role, name=label)
    field.fill(text)
    field.press("Enter")


def choose(page, label, option):
    page.get_by_role("combobox", name=label).fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    page.keyboard.press("Escape")


def load(page, server, scenario, button="Show the frontier"):
    page.goto(f"{server}/open_file")
    file = {"name": "a.json", "mimeType": "text/plain", "buffer": scenario_file.dumps(scenario)}
    page.locator("input[type=file]").first.set_input_files(file)
    press(page, button)


def saved(page, name):
    with page.expect_download() as download:
        press(page, name)
    return download.value.path().read_bytes()


def test_the_home_page_opens_solved_above_the_fold_and_follows_a_click(page, server):
    page.goto(f"{server}/overview")
    says(page, re.compile(r"Closing \d+ arcs .* keeps the flow at or below .* 95 %"))
    says(page, "Proven best")
    says(page, "This is an example")
    assert page.get_by_text("Page not found").count() == 0
    expect(page).to_have_url(f"{server}/")
    for part in (page.locator(".js-plotly-plot"), page.locator("canvas").first):
        expect(part).to_be_in_viewport(ratio=1)
    says(page, "The simulated flow stays")  # It comes last, so the chart is at rest.
    names = ["Mean", "90 %", "95 %", "97.5 %", re.compile("^Simulated flow")]
    expect(page.locator(".legendtext")).to_contain_text(names)
    page.locator(".scatterlayer .trace").nth(3).locator(".point").nth(2).click(force=True)
    says(page, re.compile(r"No plan within a budget of 2\D* has a lower flow-at-risk"))
    says(page, "with 97.5 % confidence")
    page.get_by_role("slider").press("ArrowRight")
    says(page, "within a budget of 3 ")
    page.get_by_text("Percentages").click()
    says(page, "% of untouched flow")
    assert saved(page, "Download plot").startswith(b"\x89PNG")


def test_a_download_asked_for_while_the_page_redraws_still_comes(page, server):
    """The click's message is held back, as a slow line would, until the page has been redrawn."""
    held, sending = [], []

    def relay(browser_side):
        server_side = browser_side.connect_to_server()
        sending.append(server_side.send)

        def forward(message):
            if BackMsg.FromString(message).backend_operation_request.HasField("deferred_file"):
                held.append(message)
            else:
                server_side.send(message)

        browser_side.on_message(forward)

    page.route_web_socket("**/_stcore/stream", relay)
    load(page, server, SCENARIO)
    says(page, "The simulated flow stays")
    press(page, "Download")
    with page.expect_download() as download:
        press(page, "Plan (CSV)")
        enter(page, "textbox", "Or type it", "2")
        says(page, "within a budget of 2 ")
        sending[-1](*held)
    assert b"wild" in download.value.path().read_bytes()


def test_settings_and_choice_survive_pages_and_follow_a_new_scenario(page, server):
    load(page, server, SCENARIO)
    says(page, "Closing wild at a cost of 1 keeps the flow at or below 13, with 97.7 % confidence.")
    press(page, "Settings")
    enter(page, "textbox", "Budgets", "0:x")
    says(page, "'x' is not a number")
    settings = page.get_by_test_id("stPopoverBody")
    expect(settings.get_by_role("alert")).to_contain_text("'x'")
    enter(page, "textbox", "Budgets", "1,500")
    says(page, "Write 1500 for one, or 1, 500 for a list")
    enter(page, "textbox", "Budgets", "0:19999")
    says(page, "The sweep has 40,000 points")
    error = page.get_by_role("alert").filter(has_text="40,000").bounding_box()
    assert error["x"] + error["width"] < settings.bounding_box()["x"]
    enter(page, "textbox", "Budgets", "2")
    says(page, "Closing wide and wild at a cost of 2 keeps the flow at or below 3,")
    expect(page.get_by_role("slider")).to_have_count(0)
    page.keyboard.press("Escape")
    visit(page, "Plan")
    says(page, "Ignoring uncertainty")
    page.get_by_role("tab", name="Where to act first").click()
    says(page, "In at least 80 % of the plans: wide, wild.")
    press(page, "Settings")
    expect(page.get_by_role("textbox", name="Budgets")).to_have_value("2")
    page.keyboard.press("Escape")
    press(page, "Change network")
    press(page, "Relief roads")
    says(page, "You are the defender")
    page.keyboard.press("Escape")
    press(page, "Settings")
    expect(page.get_by_role("textbox", name="Budgets")).to_have_value("")
    expect(page.get_by_role("textbox", name="Confidence levels")).to_have_value("90, 95, 97.5")


def test_targets_typed_budgets_what_if_and_an_own_plan(page, server):
    load(page, server, replace(SCENARIO, network=ROADS.replace(cost=[1, 1, math.inf])))
    says(page, "at or below 13,")
    page.get_by_text("A target", exact=True).click()
    enter(page, "textbox", "Hold the flow", "12")
    says(page, "The least budget that holds the flow to 12 is 2.")
    enter(page, "textbox", "Hold the flow", "2")
    says(page, "The reachable range runs from 29, for 0, down to 3, for 2.")
    page.get_by_text("A budget", exact=True).click()
    enter(page, "textbox", "Or type it", "1.5")
    says(page, "No plan within a budget of 1.5 has a lower")
    press(page, "Pin to compare")
    says(page, "Pinned: Roads")

    visit(page, "Plan")
    says(page, "would promise 11. In fact it holds the flow to 19,")
    page.get_by_role("tab", name="Score your own plan").click()
    choose(page, "What you would remove", "wide")
    says(page, "yours holds the flow to 19, with 97.7 % confidence, which is 46.2 % higher than 13")
    page.get_by_role("tab", name="What if").click()
    choose(page, "Never remove", "wild")
    says(page, "Without the what-if, the plan for this budget holds the flow to 13,")
    page.locator(".surface").click()  # The middle one of three parallel arcs is straight.
    says(page, "Selected: wild.")
    page.get_by_role("button", name="Always remove", exact=True).click()
    says(page, "Always removed: wild.")
    choose(page, "Never remove", "wild")
    says(page, "Never removed: wild.")

    visit(page, "Frontier")
    says(page, "is 13, against 19 now")
    says(page, "Under the what-if rules, no plan within a budget of 1.5 has a lower")
    press(page, "Clear what-if")
    says(page, "keeps the flow at or below 13,")
    press(page, "Change network")
    press(page, "Two routes")
    says(page, "Pin to compare")
    expect(page.get_by_text("Pinned")).to_have_count(0)


def test_the_simulated_flow_comes_unasked_and_can_be_planned_for(page, server):
    load(page, server, next(make() for make in EXAMPLES if make().name == "Five fords"))
    says(page, "ford for 1 patrol")
    says(page, "The simulated flow stays at or below 51.")
    says(page, "Proven best for flow-at-risk")
    page.get_by_role("radio", name="Simulated flow").click()
    says(page, "Closing Stone bridge")
    says(page, "Best found for simulated flow")
    says(page, "The plan for flow-at-risk has a simulated flow of 51.")
    page.get_by_role("radio", name="A target").click()
    enter(page, "textbox", "Hold the simulated flow", "90")
    says(page, "With nothing removed, the simulated flow stays")
    page.get_by_role("radio", name="Flow-at-risk").click()
    says(page, "The least budget that holds the flow to 90 loads a week is 1 patrol")
    says(page, "The simulated flow stays at or below 51.")


def test_a_correlated_plan_is_explained_simulated_and_taken_away(page, server):
    network = ROADS.replace(mean=[13, 10, 10], sd=0, loadings=[[0], [3], [3]], factors=["rain"])
    odd = "![x](x.png) *as typed*"
    load(page, server, Scenario(network, SCENARIO.settings, odd, "A tale.", ("A guess.",), (odd,)))
    says(page, "at or below 29,")
    for words in (odd, "A tale.", "A guess.", "1 warning below", "1 note below"):
        says(page, words)
    visit(page, "Plan")
    says(page, "would promise 28.5. In fact it holds the flow to 32,")
    visit(page, "Simulate")
    says(page, "agree to within sampling error")
    says(page, "The simulated flow stays at or below")
    press(page, "Simulation options")
    page.get_by_text("Never negative").click()
    says(page, "Capacities are lognormal")
    page.keyboard.press("Escape")

    press(page, "Download")
    report = saved(page, "Report (HTML)").decode()
    for words in (odd, "A guess.", "Ignoring shared causes", "rain", "Capacities are lognormal"):
        assert words in report
    table = pd.read_csv(io.BytesIO(saved(page, "Frontier (CSV)")))
    assert table["flow_at_risk"].tolist() == [33, 20, 10, 0, 45, 29, 13, 0]
    assert b"wide" in saved(page, "Plan (CSV)")
    assert openpyxl.load_workbook(io.BytesIO(saved(page, "Workbook (Excel)"))).sheetnames
    assert json.loads(saved(page, "Plan (GeoJSON)"))["features"]


def test_unlimited_flow_and_a_missing_sink_say_what_to_do(page, server):
    load(page, server, replace(SCENARIO, network=ROADS.replace(mean=math.inf, cost=math.inf)))
    says(page, "There is no curve to draw")
    visit(page, "Plan")
    says(page, "no plan to break down")
    visit(page, "Simulate")
    says(page, "no outcomes to draw")
    load(page, server, replace(SCENARIO, network=ROADS.replace(sinks=())), "Edit the network")
    page.wait_for_url(re.compile("/network"))
    visit(page, "Frontier")
    says(page, "The network needs a sink")
    press(page, "Two routes")
    says(page, "at or below 1, with 95 % confidence")


def test_a_typed_budget_rises_to_pay_for_a_forced_arc_and_outlasts_renaming(page, server):
    load(page, server, replace(SCENARIO, network=ROADS.replace(cost=[5, 1, 1])))
    says(page, "Proven best")
    enter(page, "textbox", "Or type it", "1.5")
    says(page, "No plan within a budget of 1.5 has a lower")
    visit(page, "Plan")
    page.get_by_role("tab", name="What if").click()
    choose(page, "Always remove", "wide")
    says(page, "no plan within a budget of 5 has a lower")
    enter(page, "textbox", "Or type it", "6.5")
    says(page, "within a budget of 6.5 ")
    visit(page, "Saved")
    page.get_by_role("textbox", name="Name").fill("Roads again")
    page.get_by_role("button", name=re.compile(r"(^|\s)Save$")).click()
    says(page, "Saved as Roads again")
    visit(page, "Frontier")
    says(page, "within a budget of 6.5 ")


def test_a_planners_words_a_lost_node_and_a_phone(page, server):
    network = Network(
        tail=["Port", "Depot", "Port", "Port"],
        head=["Depot", "Town", "Town", "Town"],
        names=["Quay road", "High street", "Ridge *road*", "Ferry"],
        mean=[2000, 2000, 1500, 400],
        sd=[0, 0, 300, 100],
        cost=[math.inf, math.inf, 1200.2, 9000],
        sources=["Port"],
        sinks=["Town"],
    )
    load(page, server, Scenario(network, name="Aid", flow_unit="trucks/day", cost_unit="$"))
    says(page, "Proven best")
    enter(page, "textbox", "Or type it", "1.500")
    says(page, "may mean 1.5 or 1500")
    enter(page, "textbox", "Or type it", "$1.5k")
    says(page, "Closing Ridge *road* for $1,200.20 keeps the flow at or below 2,565 trucks/day, ")
    expect(page.get_by_role("textbox", name="Or type it")).to_have_value("1,500")
    says(page, "Flow (trucks/day)")
    visit(page, "Plan")
    says(page, "That leaves $299.80 unspent.")
    page.get_by_role("tab", name="What if").click()
    choose(page, "What if this is lost?", "Depot (node)")
    says(page, "for $1,200.20 keeps the flow at or below 565 trucks/day")
    says(page, "takes the flow-at-risk from 4,421 trucks/day to 2,421 trucks/day")
    page.set_viewport_size({"width": 390, "height": 800})
    main = page.get_by_test_id("stMain")
    expect(main).to_have_js_property("scrollWidth", 390)
