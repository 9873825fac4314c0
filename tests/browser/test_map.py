"""A geographic network on its map, with and without an administrator's tiles."""

import base64
import re
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from playwright.sync_api import expect

from benchmarks.load.server import wait_for
from frontier.jobs.storage.saved import Saved
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.view import SavedView
from tests.browser.conftest import serve
from tests.browser.sheet import Sheet
from tests.browser.test_results import load

# Invented roads round the south of Lake Michigan. The one to close is far shorter than a pixel.
ROADS = Scenario(
    Network(
        tail=["s", "gate", "t"],
        head=["gate", "t", "gate"],
        names=["Gate <b>lane</b>", "Shore road", "Shore road"],
        mean=[5, 9, 9],
        cost=[1, 7, 7],
        coordinates=[(-88, 43), (-88, 42.999), (-85.9, 43)],
        bends=[(), [(-87.8, 41.5), (-86.6, 41.5)], [(-86.6, 41.5), (-87.8, 41.5)]],
        geographic=True,
    ),
    name="Shore",
    flow_unit="trucks/day",
    view=SavedView(budget=1),
)
WATER, REMOVED = [0xDC, 0xEA, 0xF4], [0xD5, 0x5E, 0x00]
PIXELS = """(canvas, [red, green, blue]) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let i = 0; i < data.length; i += 4)
    count += data[i] === red && data[i + 1] === green && data[i + 2] === blue;
  return count;
}"""


def expect_colour(canvas, colour, least):
    wait = f"([canvas, colour]) => ({PIXELS})(canvas, colour) >= {least}"
    canvas.page.wait_for_function(wait, arg=[canvas.element_handle(), colour], polling=100)


def test_the_map_needs_no_network_and_never_hides_the_plan_even_on_a_phone(browser, server):
    with browser.new_context(viewport={"width": 390, "height": 800}, has_touch=True) as phone:
        phone.set_default_timeout(60_000)
        page, asked = phone.new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        load(page, server, ROADS)
        sheet = page.locator(".sheet.view")
        expect(sheet.locator(".surface")).to_have_attribute("aria-label", re.compile("1 removed"))
        expect_colour(sheet.locator(".backdrop"), WATER, 5000)
        expect_colour(sheet.locator(".backdrop ~ canvas").first, REMOVED, 30)
        expect(sheet.get_by_label("Scale")).to_have_text("50 km")
        expect(sheet.get_by_text("Natural Earth")).to_be_visible()

        sheet.get_by_role("button", name="List the plan").tap()
        sheet.get_by_role("button", name="1 Gate <b>lane</b>").tap()
        expect(sheet.get_by_role("tooltip")).to_contain_text("s → gateCapacity: 5 trucks/day")
        expect(sheet.get_by_label("Scale")).to_have_text("100 m")
        expect(sheet.get_by_label("The region")).to_be_visible()

        sheet.get_by_role("button", name="Fit to view").tap()
        expect(sheet.get_by_label("Zoom", exact=True)).to_have_text("100%")
        box, screen = sheet.locator(".surface").bounding_box(), phone.new_cdp_session(page)
        for kind, gaps in (("Start", (30, -30)), ("Move", (60, -60)), ("End", ())):
            fingers = [{"x": 190 + gap, "y": box["y"] + 100} for gap in gaps]
            screen.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers}
            )
        expect(sheet.get_by_label("Zoom", exact=True)).to_have_text("200%")
        sheet.get_by_role("button", name="Zoom to the plan").tap()
        expect(sheet.get_by_label("Scale")).to_have_text("100 m")
    assert [url for url in asked if not url.startswith((server, "data:", "blob:"))] == []
    assert sum("outlines.json" in url for url in asked) == 1


class TileServer(BaseHTTPRequestHandler):
    # One red pixel.
    TILE = base64.b64decode(
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGP4z8AAAAMBAQDJ/pLvAAAAAElFTkSuQmCC"
    )

    def do_GET(self):
        self.server.asked.append((self.path, self.headers["Referer"]))
        self.send_response(200 if self.server.working else 500)
        self.end_headers()
        self.wfile.write(self.TILE if self.server.working else b"")

    def log_message(self, *_):
        pass


@pytest.fixture
def tiles():
    with ThreadingHTTPServer(("127.0.0.1", 0), TileServer) as server:
        server.asked, server.working = [], True
        Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_tiles_show_with_their_credit_and_a_failing_server_harms_nothing(page, tiles, tmp_path):
    link = Saved(tmp_path).save(ROADS, author="", seen=None).id
    settings = {
        "FRONTIER_TILE_URL": f"http://127.0.0.1:{tiles.server_port}/{{z}}/{{x}}/{{y}}.png",
        "FRONTIER_TILE_ATTRIBUTION": "© <i>Our</i> maps",
        "FRONTIER_WORKERS": "1",
    }
    with serve(tmp_path, **settings) as server:
        page.goto(f"{server}/saved?scenario={link}")
        expect(page.get_by_text("3 nodes, 3 arcs").first).to_be_visible()
        page.wait_for_url(lambda url: "saved" not in url)
        sheet = Sheet(page, server, size="3 nodes, 3 arcs")
        credit = sheet.root.locator(".credit")
        expect(credit).to_have_text("© <i>Our</i> maps")  # Tiles cover all of the outlines.
        wait_for(lambda: ("/8/66/94.png", f"{server}/") in tiles.asked)
        with page.expect_download() as picture:
            sheet.button("Save as image").click()
        assert picture.value.path().read_bytes().startswith(b"\x89PNG")

        tiles.working = False
        with page.expect_response(lambda response: response.status == 500):
            sheet = Sheet(page, server, size="3 nodes, 3 arcs")
        expect(credit).to_contain_text("Natural Earth")
        expect_colour(sheet.root.locator(".backdrop"), WATER, 5000)
        sheet.find("Shore road")
        sheet.type(Capacity=12)
        assert sheet.network().mean.tolist() == [5, 12, 12]
