"""How quickly the canvas draws, pans and edits a grid of 20,000 arcs, against the release.

The last two rows are for the same grid on a map, with a name and four bends for each arc. The
release has no map, and draws the plain grid there. Run ``python -m benchmarks.redraw``.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import cycle
from pathlib import Path
from statistics import median

import numpy as np
from playwright.sync_api import Page, ViewportSize, expect, sync_playwright

from benchmarks import release
from benchmarks.load.server import free_port, listening, wait_for
from benchmarks.speed.tables import Target, median_ratio, show
from frontier.formats import scenario_file
from frontier.model.grids import grid
from frontier.model.scenario import Scenario
from run import chromium

Action = Callable[[], object]

# Of the release's time. A tenth allows for the noise of timing a browser.
_MOST = 1.1
_PATIENCE = 300_000  # Milliseconds.
_WINDOW = ViewportSize(width=1366, height=768)
_REPEATS = 9
_PAN_FRAMES = 20
_TO_AND_FRO = ["ArrowLeft", "ArrowRight"] * (_PAN_FRAMES // 2)
_SIZE = "Network: 10,002 nodes, 20,000 arcs"
# Reading a pixel back makes the browser finish drawing.
_KEY_EACH_FRAME = """async (surface, keys) => {
  for (const key of keys) {
    surface.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    await new Promise((done) => requestAnimationFrame(done));
  }
  surface.previousSibling.getContext("2d").getImageData(0, 0, 1, 1);
}"""
# Polling would count the wait for the server as the page's own work.
_UNTIL = """([element, name, unwanted]) => new Promise((done) => {
  const check = () => element.getAttribute(name) !== unwanted && done(observer.disconnect());
  const observer = new MutationObserver(check);
  observer.observe(element, { attributeFilter: [name] });
  check();
}).then(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))))"""


def main() -> int:
    """Print each action's time beside the release's. Fail if the canvas is less fluid."""
    expect.set_options(timeout=_PATIENCE)
    targets = []
    with _dashboards() as addresses, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        ours, theirs = pages = [browser.new_page(viewport=_WINDOW) for _ in addresses]
        for page, address in zip(pages, addresses, strict=True):
            page.set_default_timeout(_PATIENCE)
            page.goto(f"{address}/network")

        def compare(name: str, mine: Action, released: Action) -> list[str]:
            pairs = [(_time(ours, mine), _time(theirs, released)) for _ in range(_REPEATS)]
            targets.append(target := Target(name, median_ratio(pairs), most=_MOST))
            times = (f"{1000 * median(side):.0f} ms" for side in zip(*pairs, strict=True))
            return [name, *times, *target.row[1:]]

        def rows() -> Iterator[list[str]]:
            for mine, released in zip(_actions(ours), _actions(theirs), strict=True):
                yield compare(*mine, released[1])
            theirs.get_by_role("link", name="Network", exact=True).click()
            plain = _looking(theirs, ".sheet.edit")
            for mine, released in zip(_on_a_map(ours, addresses[0]), plain, strict=True):
                yield compare(f"{mine[0]}, on a map", mine[1], released[1])

        show(["action", "time", "the release", "ratio", "target", "met"], rows())
    return int(not all(target.met for target in targets))


@contextmanager
def _dashboards() -> Iterator[list[str]]:
    """The addresses of this checkout's dashboard and the release's, which run meanwhile."""
    with tempfile.TemporaryDirectory() as name, ExitStack() as running:
        old, addresses = Path(name, "release"), []
        shutil.copytree(release.folder() / "frontier", old / "frontier")
        release.extract(old, "app.py", "pages", "assets", ".streamlit")
        for number, root in enumerate((Path(__file__).parents[1], old)):
            port, data = free_port(), Path(name, f"data {number}")
            command = [sys.executable, "-m", "frontier", "app", f"--port={port}"]
            paths = os.pathsep.join([str(root), *filter(None, [os.environ.get("PYTHONPATH")])])
            variables = os.environ | {"FRONTIER_DATA": str(data), "PYTHONPATH": paths}
            log = running.enter_context(Path(name, f"log {number}").open("w"))
            server = subprocess.Popen(command, cwd=root, env=variables, stdout=log, stderr=log)
            running.enter_context(server)
            running.callback(server.terminate)
            wait_for(partial(listening, port))
            addresses.append(f"http://127.0.0.1:{port}")
        yield addresses


def _time(page: Page, action: Action) -> float:
    """Seconds on the page's own thread, which other work hardly disturbs."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def clock() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return float(next(m["value"] for m in metrics if m["name"] == "TaskDuration"))

    page.wait_for_timeout(500)
    before = clock()
    action()
    seconds = clock() - before
    session.detach()
    return seconds


def _looking(page: Page, sheet: str) -> Iterator[tuple[str, Action]]:
    expect(page.locator(f"{sheet} .surface")).to_have_attribute("aria-label", _SIZE)
    surface = page.locator(f"{sheet} .surface").element_handle()
    yield "Redrawing every arc", lambda: surface.evaluate(_KEY_EACH_FRAME, ["f"])
    yield f"{_PAN_FRAMES} frames of panning", lambda: surface.evaluate(_KEY_EACH_FRAME, _TO_AND_FRO)


def _actions(page: Page) -> Iterator[tuple[str, Action]]:
    page.get_by_role("button", name="Start from").click()
    page.get_by_role("menuitem", name="A random grid").click()
    for side in ("Columns", "Rows"):
        field = page.get_by_role("textbox", name=side)
        field.or_(page.get_by_role("spinbutton", name=side)).fill("100")  # The release's kind.
    page.get_by_role("button", name="Generate").click()
    yield from _looking(page, ".sheet.edit")
    surface, sheet = (page.locator(part).element_handle() for part in (".surface", ".sheet"))

    def reverse() -> None:
        surface.press("r")
        page.evaluate(_UNTIL, [sheet, "aria-busy", "true"])

    page.get_by_role("searchbox").fill("a5050")
    page.keyboard.press("Enter")
    yield "An edit, until it is confirmed", reverse

    page.get_by_role("button", name="Solve").click()
    plan = page.locator(".sheet.view .surface")
    expect(plan).to_have_attribute("aria-label", re.compile("removed"))
    # A running sweep would compete for the processor.
    expect(page.get_by_role("button", name="Cancel")).to_have_count(0)
    slider, picture = page.get_by_role("slider", name="Budget"), plan.element_handle()
    keys = cycle(("Home", "End"))

    def new_budget() -> None:
        before = picture.get_attribute("aria-label")
        slider.press(next(keys))
        page.evaluate(_UNTIL, [picture, "aria-label", before])

    yield "A new budget, until it is drawn", new_budget


def _on_a_map(page: Page, address: str) -> Iterator[tuple[str, Action]]:
    network = grid(100, 100)
    places = np.asarray(network.coordinates)
    places = (2, 44) + 10 * (places - places.min(axis=0)) / np.ptp(places, axis=0)
    tails, heads = places[network.tail_index, None], places[network.head_index, None]
    bends = tails + np.linspace(0.2, 0.8, 4)[:, None] * (heads - tails)
    bends += np.random.default_rng(0).normal(0, 0.015, bends.shape)
    names = [f"Road {arc // 10}" for arc in range(len(bends))]
    roads = network.replace(coordinates=places, geographic=True, bends=bends.round(5), names=names)
    page.goto(f"{address}/open_file")
    content = scenario_file.dumps(Scenario(roads))
    page.locator("input[type=file]").first.set_input_files(
        {"name": "roads.json", "mimeType": "application/json", "buffer": content}
    )
    expect(page.get_by_text("Natural Earth")).to_be_visible()
    yield from _looking(page, ".sheet")


if __name__ == "__main__":
    sys.exit(main())
