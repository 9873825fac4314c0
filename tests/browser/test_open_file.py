"""From an upload to a frontier, in a real browser."""

import csv
import io
import re
from contextlib import suppress
from pathlib import Path

import pytest
from playwright.sync_api import TimeoutError as Late
from playwright.sync_api import expect

from frontier import read, sweep
from frontier.formats import scenario_file
from tests.browser.sheet import download
from tests.formats.samples import shapefile, xlsx

SHARED = Path(__file__).parents[3] / "shared"
public = pytest.mark.skipif(not SHARED.is_dir(), reason="the public network files are not here")
CLEAN = "id,tail,head,mean,sd,cost\nroad,s,t,10,1,1\nrail,s,t,8,4,1\nferry,s,t,3,0.5,1\n"


class Opening:
    """The page that opens a file, as a user works it."""

    def __init__(self, page, server):
        self.page = page
        page.goto(f"{server}/open_file")
        self.says("Download this table")

    def says(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def settle(self):
        app = self.page.get_by_test_id("stApp")
        expect(app).to_have_attribute("data-test-script-state", "notRunning")

    def upload(self, content, name="arcs.csv", label="Network file"):
        if not isinstance(content, Path):
            data = content.encode() if isinstance(content, str) else content
            content = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        box = self.page.get_by_test_id("stFileUploader").filter(has_text=label)
        box.locator("input").set_input_files(content)

    def drop(self, files):
        """Several files at once, by name."""
        box = self.page.get_by_test_id("stFileUploader").first
        box.locator("input").set_input_files(
            [
                {"name": name, "mimeType": "text/plain", "buffer": data}
                for name, data in files.items()
            ]
        )

    def unfold(self, title):
        self.page.locator("summary").filter(has_text=title).click()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=re.compile(f"^{label}")).first
        for patience in (3000, 3000, None):  # A fold that is still opening scrolls the page.
            self.settle()
            box.hover()  # Scrolling closes an open list, so it must be over first.
            box.fill("")
            box.fill(option)
            with suppress(*[Late] if patience else []):
                self.page.get_by_role("option", name=option, exact=True).click(timeout=patience)
                return

    def enter(self, label, value):
        self.settle()
        field = self.page.get_by_role("textbox", name=label).first
        field.fill(str(value))
        field.press("Enter")

    def press(self, name):
        self.page.get_by_role("button", name=name).click()

    def solve(self):
        self.press("Show the frontier")
        expect(self.page.locator(".scatterlayer .trace").first).to_be_attached()

    def scenario(self):
        """What the page makes of the file, by way of the Network page's download."""
        self.settle()
        self.press("Edit the network")
        expect(self.page.locator(".sheet.edit")).to_be_visible()
        self.settle()
        return scenario_file.loads(download(self.page, "Scenario file"))


@pytest.fixture
def opening(page, server):
    return Opening(page, server)


@pytest.mark.parametrize("case", ["invented", pytest.param("chicago", marks=public)])
def test_upload_see_the_frontier_click_a_point_and_download(opening, page, tmp_path, case):
    path = SHARED / "cases" / "chicago.csv"
    if case == "invented":
        (path := tmp_path / "invented.csv").write_text(CLEAN)
    opening.upload(path)
    expect(page.get_by_role("button", name="Show the frontier")).to_be_in_viewport()
    opening.solve()
    opening.says("Proven best")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    opening.says("The simulated flow stays")
    # A click on a chart that is being replaced is lost.
    expect(page.get_by_text("Simulating the plans")).to_have_count(0)
    opening.settle()
    page.locator(".scatterlayer .trace").nth(3).locator(".point").nth(2).click(force=True)
    opening.says("with 97.5 % confidence")
    opening.says("within a budget of 2 ")
    expect(page.locator(".sheet").get_by_text("Removed")).to_be_visible()
    opening.settle()

    best = sweep(read(path).network, confidence=[0.975], budgets=[2]).at(2)
    points, plan = (
        list(csv.DictReader(io.StringIO(download(page, label).decode())))
        for label in ("Frontier (CSV)", "Plan (CSV)")
    )
    [row] = [row for row in points if (row["confidence"], row["budget"]) == ("0.975", "2")]
    assert float(row["flow_at_risk"]) == pytest.approx(best.flow_at_risk)
    assert ";".join(arc["id"] for arc in plan if arc["role"] == "interdicted") == row["interdicted"]


@public
def test_philadelphia_from_upload_to_frontier(opening, page):
    opening.upload(SHARED / "data" / "tntp" / "Philadelphia_net.tntp")
    opening.says("13,389 nodes and 40,003 arcs")
    opening.upload(SHARED / "data" / "tntp" / "Philadelphia_node.tntp")
    opening.says("Nodes: Philadelphia_node.tntp")
    opening.choose("Uncertainty", "A share of the capacity")
    opening.says("is 20 % of its capacity")
    opening.press("Pick many")
    opening.press("Use these sides")
    opening.says("20 sources, 20 sinks")
    opening.solve()
    opening.says(re.compile(r"keeps the flow at or below [\d,]+"))
    opening.says("are zones")


def test_mapping_rules_and_repairs_reach_the_scenario_and_outlast_the_page(opening, page):
    hostile = "![a](http://127.0.0.1:9/b) <b>x</b>"
    rows = ["A;B;2;1", "B;A;2;1", "B;C;;4", "C;D;1,5;1"]
    opening.upload(f"P;Q;lanes;{hostile} cost;sd;var\n" + "".join(f"{row};1;9\n" for row in rows))
    for question in ("where does each arc start", "where does it end", "how much can each arc"):
        opening.says(question)
    for label, column in (("From", "P"), ("To", "Q"), ("Capacity", "lanes")):
        opening.choose(label, column)
    opening.says("line 4, column 'lanes' is blank")
    opening.enter("Multiplied by", 1800)
    opening.choose("Where lanes is blank", "1")
    opening.choose("Uncertainty", "var")
    opening.says(f"{hostile} cost' looks like the cost")
    expect(page.get_by_test_id("stMain").locator("img, b")).to_have_count(0)
    expect(page.get_by_role("button", name="Show the frontier")).to_be_disabled()
    opening.press("Merge them")
    opening.says("4 nodes and 3 arcs")
    opening.choose("Sources", "A")
    opening.says("1 source, 0 sinks")
    page.keyboard.press("Escape")
    opening.press("Pick many")
    page.get_by_role("textbox", name="Paste names").fill("C, D")
    opening.press("Add these sinks")
    opening.says("1 source, 2 sinks")
    page.keyboard.press("Escape")

    scenario = opening.scenario()
    network = scenario.network
    assert network.mean.tolist() == [3600, 1800, 2700]
    assert network.sd.tolist() == [3, 3, 3]
    assert network.directed.tolist() == [False, True, True]
    assert (network.sources, network.sinks) == (("A",), ("C", "D"))
    assert "Each arc's capacity is 'lanes' × 1800." in scenario.assumptions

    page.get_by_role("link", name="Open a file").first.click()
    opening.says("Using arcs.csv")
    opening.says("4 nodes and 3 arcs: 1 source, 2 sinks")
    page.get_by_role("button", name="Remove", exact=True).click()
    opening.says("Download this table")


def test_a_workbook_with_a_covariance_matrix_and_terminals_from_the_canvas(opening, page):
    sheets = {
        name: [["id", "from", "to", "capacity"], ["u", "W", "E", mean], ["v", "E", "W", 5]]
        for name, mean in (("Arcs", 10), ("Winter", 7))
    }
    opening.upload(xlsx(**sheets, Nodes=[["node", "x", "y"], ["W", 0, 0], ["E", 9, 0]]), "a.xlsx")
    opening.choose("Sheet", "Winter")
    opening.unfold("Correlated capacities")
    opening.upload("id,u,v\nu,4,9\nv,9,1\n", "q.csv", "Covariance matrix")
    opening.says("semidefinite")
    opening.upload("id,u,v\nu,4,1\nv,1,1\n", "q.csv", "Covariance matrix")
    opening.says("come from q.csv")
    for role, start, said in (("sources", 0.01, "1 source, 0"), ("sinks", 0.55, "1 source, 1")):
        opening.settle()
        surface = page.locator(".sheet .surface")
        surface.scroll_into_view_if_needed()
        box = surface.bounding_box()
        page.keyboard.down("Shift")
        page.mouse.move(box["x"] + start * box["width"], box["y"] + 0.2 * box["height"])
        page.mouse.down()
        page.mouse.move(box["x"] + (start + 0.44) * box["width"], box["y"] + 0.8 * box["height"])
        page.mouse.up()
        page.keyboard.up("Shift")
        opening.says("1 node selected")
        opening.press(f"Add to {role}")
        opening.says(said)
    network = opening.scenario().network
    assert (network.sources, network.sinks, network.mean.tolist()) == (("W",), ("E",), [7, 5])
    assert network.moments([0, 1])[1] ** 2 == pytest.approx(7, rel=1e-4)


def test_files_dropped_together_are_sorted_and_lines_are_joined_on_request(opening, page):
    lines = [([(0, 0), (1, 0), (2, 0)], 10, 0.5), ([(1, 0), (1, 1)], 7, 1)]
    opening.drop(shapefile("roads", lines, ["capacity", "odds"]))
    opening.says("Shapefile with 4 nodes and 2 arcs")
    opening.says("2 arcs are one-way, 0 two-way and 0 left out")
    opening.upload("name,x,y,role,toll\nPort,0,0,source,\nTown,1,1,sink,4\n", "towns.csv")
    opening.says("Nodes: towns.csv")
    opening.says("4 nodes and 2 arcs: 1 source, 1 sink")
    opening.press("Join them")
    opening.says("4 nodes and 3 arcs")
    opening.choose("Direction", "All two-way")
    opening.says("0 arcs are one-way, 3 two-way")
    opening.unfold("More columns")
    opening.choose("Add a column of the arcs", "Chance of success")
    opening.choose("Chance of success", "odds")
    opening.enter("Unit of flow", "trucks")
    opening.unfold("Nodes")
    page.get_by_text("Every junction can be removed", exact=True).click()
    opening.enter("Cost of a junction", "1,500")
    opening.says("2 nodes at a cost of")

    scenario = opening.scenario()
    network = scenario.network
    assert (network.tail, network.head) == (("Port", "n1", "n1"), ("n1", "n2", "Town"))
    assert (network.success.tolist(), scenario.flow_unit) == ([0.5, 0.5, 1], "trucks")
    assert network.node_cost[network.nodes.index("n1")] == 1500


def test_warnings_are_answered_beside_them_and_an_answer_goes_with_its_column(opening):
    rows = "s,t,no,4,7,\ns,t,yes,,8,3\n"
    opening.upload(f"from,to,oneway,lanes,width,closure cost\n{rows}")
    opening.choose("Capacity", "lanes")
    opening.choose("Where lanes is blank", "1")
    opening.says("'closure cost' is not used")
    opening.choose("Where cost is blank", "1")
    opening.says("Where the cost is blank")
    opening.choose("Capacity", "width")
    opening.says("value in column 'width'")
    opening.choose("Capacity", "lanes")
    opening.press("Share them out")
    opening.says("half of 'lanes'")
    network = opening.scenario().network
    assert (network.mean.tolist(), network.cost.tolist()) == ([2, 1], [1, 3])


def test_a_doubt_is_settled_on_the_page_and_a_saved_scenario_keeps_its_settings(opening):
    opening.upload("tail;head;mean\ns;t;1.234\n")
    opening.says("may mean 1.234 or 1234")
    expect(opening.page.get_by_role("combobox", name="Decimal mark").first).to_be_in_viewport()
    opening.choose("Decimal mark", "Comma: 1.234,5")
    opening.says("2 nodes and 1 arc")
    saved = Path(__file__).parents[1] / "formats" / "scenario_v1.json"
    opening.upload(saved)
    opening.says("Scenario with 3 nodes and 3 arcs")
    assert opening.scenario() == read(saved)


def test_names_that_look_like_markup_stay_text_on_every_page(opening, page):
    names = ["=1+1", "<b>x</b>", "![a](b)", "a;b", "http://a.invalid :streamlit: s -> t"]
    rows = [f"{name},s,t,{10 + size},{size},1\n" for size, name in enumerate(names)]
    markup = page.get_by_test_id("stMain").locator("img, b:text-is('x'), a[href*='a.invalid']")
    opening.upload("id,tail,head,mean,sd,cost\n" + "".join(rows), name="<b>x<b> www.a.invalid.csv")
    opening.solve()
    for title, sign in (
        ("Frontier", "<b>x<b> www.a.invalid"),
        ("Plan", "What to remove"),
        ("Network", "Undo"),
    ):
        page.get_by_test_id("stTopNavLink").filter(has_text=title).click()
        expect(page.get_by_text(sign).or_(page.get_by_label(sign)).first).to_be_visible()
        opening.settle()
        expect(markup).to_have_count(0)
    page.get_by_test_id("stTopNavLink").filter(has_text="Frontier").click()
    opening.says("Proven best")
    opening.settle()
    page.set_content(download(page, "Report (HTML)").decode())
    expect(page.locator("img, b:text-is('x'), a[href*='a.invalid']")).to_have_count(0)
    for name in names:
        opening.says(name)
