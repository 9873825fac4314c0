"""Drawing, editing and generating networks on the Network page."""

import csv
import io
import re
from itertools import combinations, pairwise
from math import hypot, inf
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest
from playwright.sync_api import expect

from frontier.model import correlation
from frontier.model.grids import grid
from frontier.model.network import Network
from tests.browser.sheet import Sheet, download

PLACES = {"n1": (100, 240), "n2": (350, 100), "n3": (350, 380), "n4": (600, 240)}
# Tail, head, mean, sd and cost, by the ids that the sheet gives out.
ARCS = {
    "a1": ("n1", "n2", 9, 1, 1),
    "a2": ("n1", "n3", 7, 4, 1),
    "a3": ("n2", "n3", 3, 1, 2),
    "a4": ("n2", "n4", 8, 2, 2),
    "a5": ("n3", "n4", 12, 1, 3),
}


@pytest.fixture
def sheet(page, server):
    return Sheet(page, server)


def middle(arc):
    return np.mean([PLACES[end] for end in ARCS[arc][:2]], axis=0).tolist()


def enumerated(budget, protected):
    """The least flow-at-risk at 95 % and its plan, over every plan and every cut."""
    omega, outcomes = NormalDist().inv_cdf(0.95), []
    removable = [arc for arc in ARCS if arc not in protected]
    for plan in (p for size in range(len(ARCS)) for p in combinations(removable, size)):
        if sum(ARCS[arc][4] for arc in plan) <= budget:
            for side in ({"n1"}, {"n1", "n2"}, {"n1", "n3"}, {"n1", "n2", "n3"}):
                left = [values for arc, values in ARCS.items() if arc not in plan]
                cut = [values for values in left if values[0] in side and values[1] not in side]
                risk = sum(v[2] for v in cut) + omega * hypot(*(v[3] for v in cut))
                outcomes.append((risk, plan))
    return min(outcomes)


def solve_and_check(page, protected):
    """Solve, hold every budget to enumeration, and return the plan for a budget of 1."""
    page.get_by_role("button", name="Solve").click()
    value, plan = enumerated(1, protected)
    shown = np.ceil(value * 10) / 10
    expect(
        page.get_by_role("heading", name=re.compile(r"^Closing arc a\d at a cost of 1 "))
    ).to_be_visible()
    expect(page.get_by_text("Proven best").first).to_be_visible()
    headline = page.get_by_role("heading", name="Closing").inner_text()
    assert value <= float(re.search(r"below ([\d.]+), with 95", headline)[1]) <= shown
    expect(page.locator(".sheet.view .surface")).to_have_attribute(
        "aria-label", re.compile("1 removed")
    )
    rows = csv.DictReader(io.StringIO(download(page, "Frontier (CSV)").decode("utf-8-sig")))
    curve = {float(row["budget"]): row for row in rows if float(row["confidence"]) == 0.95}
    assert len(curve) >= 3
    for budget, row in curve.items():
        assert float(row["flow_at_risk"]) == pytest.approx(enumerated(budget, protected)[0])
    assert curve[1]["interdicted"] == plan[0]
    return plan[0]


def test_draw_solve_protect_and_take_the_report(sheet, page):
    sheet.start_empty()
    expect(page.get_by_role("button", name="Solve")).to_be_disabled()
    sheet.click("Node", *PLACES.values())
    for tail, head, mean, sd, cost in ARCS.values():
        sheet.drag("Arc", PLACES[tail], PLACES[head])
        sheet.type(Capacity=mean, Spread=sd, Cost=cost)
    sheet.click("Source", PLACES["n1"])
    sheet.click("Sink", PLACES["n4"])
    first = solve_and_check(page, protected=())

    page.get_by_role("link", name="Network", exact=True).click()
    sheet.expect_size("4 nodes, 5 arcs")
    sheet.click("Select", middle(first))
    sheet.root.get_by_label("Removable").first.uncheck()
    second = solve_and_check(page, protected=(first,))
    assert second != first

    report = download(page, "Report (HTML)").decode()
    assert page.get_by_role("heading", name="Closing").inner_text().strip() in report
    assert f">{second}<" in report


def test_no_fast_click_is_lost_and_each_is_one_undo_step(sheet, page):
    sheet.start_empty()
    row = [(40 + 50 * number, 100 + 150 * (number % 2)) for number in range(12)]
    sheet.click("Node", *row)
    sheet.click("Arc", *(place for pair in pairwise(row) for place in pair))
    sheet.click("Source", *row[:6])
    for keys in ["Control+z"] * 5 + ["Control+Shift+z"] * 2:
        page.keyboard.press(keys)
    network = sheet.network()
    assert network.nodes == tuple(f"n{number}" for number in range(1, 13))
    assert (network.tail, network.head) == (network.nodes[:-1], network.nodes[1:])
    assert network.sources == network.nodes[:3]
    expect(page.get_by_test_id("stMultiSelect").first).to_contain_text(re.compile("n1.*n2.*n3"))


def test_every_mouse_edit_reaches_the_server(sheet, page):
    sheet.start_empty()
    sheet.click("Node", PLACES["n1"])
    for tail, head, *_ in ARCS.values():  # A drag into space adds the node too.
        sheet.drag("Arc", PLACES[tail], PLACES[head])
    sheet.drag("Area", (150, 20), (300, 440))
    sheet.type(Capacity="unlimited", Cost=2.5)
    sheet.type(Spread="1.500")
    sheet.says("Spread was not changed. '1.500' may mean 1.5 or 1500")
    expect(sheet.field("Spread")).to_have_attribute("aria-invalid", "true")
    sheet.click("Select", middle("a3"))
    sheet.button("Reverse").click()
    sheet.click("Select", middle("a4"))
    sheet.root.get_by_label("One-way").uncheck()
    sheet.click("Erase", middle("a5"))
    sheet.drag("Select", PLACES["n4"], (650, 140))
    sheet.click("Select", PLACES["n1"])
    sheet.type(Name="<b>*gate*</b>")
    sheet.drag("Sink", (300, 20), (400, 440))
    page.mouse.move(*sheet.at(PLACES["n1"]))
    expect(sheet.root.get_by_role("tooltip")).to_contain_text("<b>*gate*</b>")

    network = sheet.network()
    assert network.tail == ("<b>*gate*</b>", "<b>*gate*</b>", "n3", "n2")
    assert (network.mean.tolist(), set(network.sd)) == ([inf, inf, 10, 10], {2})
    assert network.cost.tolist() == [2.5, 2.5, 1, 1]
    assert (network.directed.tolist(), network.sinks) == ([True, True, True, False], ("n2", "n3"))
    assert network.coordinates[3] - network.coordinates[0] == pytest.approx([5.5, 1], abs=0.02)
    sheet.click("Select", PLACES["n2"])
    page.keyboard.press("Delete")
    assert sheet.network().ids == ("a2",)

    sheet.click("Select", PLACES["n1"])
    sheet.type(Name="ga\x01te")
    sheet.settle()
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    expect(page.get_by_text(r"'ga\x01te' holds a character that GraphML cannot")).to_be_visible()
    expect(page.get_by_role("button", name="GraphML")).to_be_disabled()


def test_names_units_and_numbers_are_taken_as_they_are_typed(sheet, page):
    sheet.start_empty()
    page.get_by_role("button", name="Edit the name, units and notes").click()
    page.get_by_role("textbox", name="Unit of flow").fill("trucks/day")
    page.get_by_role("textbox", name="Unit of cost").fill("$")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("dialog")).to_be_hidden()
    sheet.click("Node", PLACES["n1"])
    page.keyboard.type("East depot")  # Most of these letters are shortcuts elsewhere.
    sheet.drag("Arc", PLACES["n1"], PLACES["n2"])
    page.keyboard.type("Base\n")
    sheet.type(Name="Coast road", Capacity="1,500", Cost="$5k")
    expect(sheet.field("Spread")).to_have_value("300")
    expect(sheet.field("Cost")).to_have_value("5,000")
    expect(sheet.field("Success")).to_be_hidden()
    sheet.button("More").click()
    sheet.type(**{"Success": "75 %", "Capacity back": "10 000", "Cost to protect": "2.5"})
    sheet.click("Select", PLACES["n2"])
    sheet.type(Capacity="900", Cost="40")
    sheet.settle()
    page.mouse.move(*sheet.at(middle("a1")))
    card = "Coast roadEast depot ↔ BaseCapacity: 1,500 ± 300 trucks/dayCost: $5,000"
    expect(sheet.root.get_by_role("tooltip")).to_contain_text(card)

    scenario = sheet.scenario()
    assert (scenario.flow_unit, scenario.cost_unit) == ("trucks/day", "$")
    arc = {"ids": ["a1"], "tail": ["East depot"], "head": ["Base"], "names": ["Coast road"]}
    arc |= {"mean": 1500, "sd": 300, "cost": 5000, "success": 0.75, "reverse_mean": 10_000}
    expected = Network(**arc, defence_cost=2.5, node_mean=[inf, 900], node_cost=[inf, 40])
    assert scenario.network.replace(coordinates=None) == expected


def test_a_junction_made_removable_is_in_the_plan_until_its_attack_may_fail(sheet, page):
    """s → hub → t, twice over. The hub stops all 20; either arc stops 10, for the same cost."""
    places = {"s": (80, 240), "hub": (350, 240), "t": (620, 240)}
    sheet.start_empty()
    for name, place in places.items():
        sheet.click("Node", place)
        page.keyboard.type(f"{name}\n")
    for tail, head in [("s", "hub"), ("hub", "t")] * 2:
        sheet.drag("Arc", places[tail], places[head])
    sheet.click("Source", places["s"])
    sheet.click("Sink", places["t"])
    sheet.settle()
    page.get_by_role("button", name="Removable junctions").click()
    page.get_by_role("button", name="Make every junction removable").click()
    expect(sheet.button("Undo")).to_have_attribute("title", "Undo: Make every junction removable")

    def expect_plan(words):
        page.get_by_role("button", name="Solve").click()
        budget = page.get_by_role("textbox", name="Or type it")
        budget.fill("1")
        budget.press("Enter")
        picture = page.locator(".sheet.view")
        toggle = picture.get_by_role("button", name="List the plan")
        if toggle.get_attribute("aria-expanded") == "false":
            toggle.click()
        expect(picture.get_by_role("list", name="The plan's")).to_have_text(words)
        return picture

    picture = expect_plan("1 hub (node)")
    expect(picture.get_by_text("Removed node")).to_be_visible()
    expect(page.get_by_role("heading", name=re.compile("^Closing hub "))).to_be_visible()

    page.get_by_role("link", name="Network", exact=True).click()
    sheet.find("hub")
    sheet.button("More").click()
    sheet.type(Success="40 %")
    sheet.settle()
    picture = expect_plan(re.compile(r"^1 a\d$"))
    expect(picture.get_by_text("Removed node")).to_be_hidden()


def test_the_table_and_the_sheet_stay_in_step_by_keyboard(sheet, page):
    sheet.open_example("Two routes")
    sheet.tab("Arcs")
    sheet.find("erratic")
    sheet.type(Capacity=4)
    expect(page.get_by_test_id("glide-cell-4-1")).to_have_text("4")
    sheet.settle()

    def move(*keys, to):
        for key in keys:
            page.keyboard.press(key, delay=50)
        expect(page.get_by_test_id(f"glide-cell-{to}")).to_have_attribute("aria-selected", "true")

    def enter(text):
        page.keyboard.press("Enter")
        editor = page.get_by_test_id("portal").get_by_role("textbox")
        editor.fill(text)
        editor.press("Enter")
        expect(editor).to_be_hidden()

    page.get_by_test_id("data-grid-canvas").focus()
    move(to="1-0")
    move(*["ArrowRight"] * 5, to="6-0")
    enter("cheap")
    expect(page.get_by_text("Arc 'steady', Cost: 'cheap' is not a number")).to_be_visible()
    move("ArrowUp", to="6-0")
    enter("protected")
    move(to="6-1")
    enter("7")
    expect(sheet.field("Cost")).to_have_value("7")
    network = sheet.network()
    assert (network.mean.tolist(), network.cost.tolist()) == ([1, 4], [inf, 7])
    sheet.button("Undo").click()
    expect(page.get_by_test_id("glide-cell-6-1")).to_have_text("1")


def test_a_generated_grid_is_the_librarys_and_can_be_undone(sheet, page):
    form = sheet.start_from("A random grid")
    form.get_by_text("Ranges of capacity and cost").click()
    for label, value in {"Columns": 6, "Rows": 4, "Seed": 9, "Cost to remove from": 5}.items():
        form.get_by_role("textbox", name=label).fill(str(value))
    form.get_by_role("combobox").click()
    page.get_by_role("option", name="Regional shocks").click()
    expect(form.get_by_role("textbox", name="Shocks")).to_be_visible()
    form.get_by_role("button", name="Generate").click()
    expect(form.get_by_text("The range of cost is 5 to 3")).to_be_visible()
    form.get_by_role("textbox", name="Cost to remove to").fill("8")
    form.get_by_role("button", name="Generate").click()
    sheet.expect_size("26 nodes, 46 arcs")
    assert sheet.network() == correlation.regional_shocks(grid(6, 4, seed=9, cost=(5, 8)), seed=9)
    sheet.button("Undo").click()
    sheet.expect_size("227 nodes, 450 arcs")


def test_terminals_and_shared_causes_are_chosen_by_name(sheet, page):
    sheet.open_example("Relief roads")
    page.get_by_role("combobox", name="Sinks").fill("Ferry")
    page.get_by_role("option", name="Ferry").click()
    page.keyboard.press("Escape")
    expect(sheet.button("Undo")).to_have_attribute("title", "Undo: Choose the sinks")
    before = sheet.network()
    assert before.sinks == ("Town", "Ferry")

    sheet.find("River road, Towpath, Old bridge")
    sheet.button("Shared cause").click()
    page.get_by_role("textbox", name="Shared cause").fill("*Flood*")
    page.get_by_role("button", name="Add the shared cause").click()
    expect(page.get_by_text("*Flood*: 3 arcs, strength 0.7")).to_be_visible()
    members = ["River road", "Towpath", "Old bridge"]
    assert sheet.network() == correlation.together(before, members, 0.7, "*Flood*")
    page.get_by_role("button", name="Delete this cause").click()
    expect(page.get_by_text("There are no shared causes")).to_be_visible()
    assert sheet.network().sd == pytest.approx(before.sd)


def test_a_new_plan_keeps_the_zoom_and_saves_as_an_image(page, server):
    page.goto(server)
    picture = page.locator(".sheet.view")
    expect(picture.get_by_text("Remaining bottleneck")).to_be_visible()
    picture.get_by_role("button", name="Zoom in").click()
    expect(picture.get_by_label("Zoom", exact=True)).to_have_text("150%")
    page.get_by_role("textbox", name="Or type it").fill("0")
    page.keyboard.press("Enter")
    expect(picture.locator(".surface")).to_have_attribute("aria-label", re.compile("; 0 removed"))
    expect(picture.get_by_label("Zoom", exact=True)).to_have_text("150%")
    with page.expect_download() as started:
        picture.get_by_role("button", name="Save as image").click()
    assert Path(started.value.path()).read_bytes().startswith(b"\x89PNG")


def test_a_large_network_that_the_browser_lacks_is_asked_for(sheet, page):
    form = sheet.start_from("A blank grid")
    for side in ("Columns", "Rows"):
        form.get_by_role("textbox", name=side).fill("40")
    form.get_by_role("button", name="Create").click()
    sheet.expect_size("1,602 nodes, 3,200 arcs")
    page.get_by_role("link", name="Saved").click()
    expect(sheet.root).to_be_hidden()
    page.evaluate("Object.values(window[Symbol.for('flow-frontier.canvas')]).map(m => m.clear())")
    page.get_by_role("link", name="Network", exact=True).click()
    sheet.expect_size("1,602 nodes, 3,200 arcs")


def test_an_edit_whose_message_is_lost_is_sent_again(page, server):
    lost = []

    def relay(browser_side):
        server_side = browser_side.connect_to_server()

        def forward(message):
            if b"add_node" in message and not lost:
                lost.append(message)
            else:
                server_side.send(message)

        browser_side.on_message(forward)

    page.route_web_socket("**/_stcore/stream", relay)
    sheet = Sheet(page, server)
    sheet.click("Node", (30, 30))
    assert sheet.network().nodes[-1] == "n1"
    assert lost


def test_an_edited_network_that_an_example_replaced_outlasts_a_reload(page, server):
    sheet = Sheet(page, server)
    sheet.find("a1")
    sheet.type(Capacity=77)
    sheet.settle()
    sheet.open_example("Two routes")
    page.goto(f"{server}/saved")
    page.get_by_text("Your other unsaved work (1)").click()
    page.get_by_role("button", name="Restore").click()
    expect(page.get_by_text("Proven best").first).to_be_visible()
    assert Sheet(page, server).network().mean[0] == 77
