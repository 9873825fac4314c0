"""How quickly the canvas draws, pans and edits a 100 x 100 grid, which has 20,000 arcs.

The last two rows are for the same grid on a map, with a name and four bends for each arc.

Start a dashboard, then run ``python -m benchmarks.redraw http://127.0.0.1:8501``.
"""

import argparse
import re
import time
from collections.abc import Callable, Iterator
from itertools import chain, cycle
from statistics import median

import numpy as np
from playwright.sync_api import Page, expect, sync_playwright

from frontier.formats import scenario_file
from frontier.model.grids import grid
from frontier.model.scenario import Scenario
from run import chromium

_REPEATS = 7
_PAN_FRAMES = 20
_TO_AND_FRO = ["ArrowLeft", "ArrowRight"] * (_PAN_FRAMES // 2)
_SIZE = "Network: 10,002 nodes, 20,000 arcs"
# Reading a pixel back makes the browser finish drawing.
_BARE_LINES = """() => {
  const canvas = Object.assign(document.createElement("canvas"), { width: 750, height: 490 });
  const pen = canvas.getContext("2d");
  for (let i = 0; i < 20000; i++) {
    const [x, y] = [(i % 100) * 4.5, Math.floor(i / 200) * 4.5];
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(x + 4.5, y);
    pen.stroke();
  }
  pen.getImageData(0, 0, 1, 1);
}"""
_KEY_EACH_FRAME = """async (surface, keys) => {
  for (const key of keys) {
    surface.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    await new Promise((done) => requestAnimationFrame(done));
  }
  surface.previousSibling.getContext("2d").getImageData(0, 0, 1, 1);
}"""


def main() -> None:
    """Print each action's median times, and its ratio to stroking 20,000 bare lines."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("address", help="a running dashboard")
    address = parser.parse_args().address
    expect.set_options(timeout=120_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        page.goto(f"{address}/network")
        print(f"{'':<34}{'page CPU':>10}{'ratio':>7}{'elapsed':>11}")
        bare = 0.0
        for name, action in chain(_actions(page), _on_a_map(page, address)):
            cpu, elapsed = _time(page, action)
            bare = bare or cpu
            print(f"{name:<34}{1000 * cpu:7.0f} ms{cpu / bare:7.1f}{1000 * elapsed:8.0f} ms")


def _time(page: Page, action: Callable[[], object]) -> tuple[float, float]:
    """Seconds on the page's own thread, which other work hardly disturbs, and on the clock."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def clocks() -> tuple[float, float]:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(m["value"] for m in metrics if m["name"] == "TaskDuration"), time.perf_counter()

    cpu, elapsed = [], []
    for _ in range(_REPEATS):
        page.wait_for_timeout(500)
        before = clocks()
        action()
        after = clocks()
        cpu.append(after[0] - before[0])
        elapsed.append(after[1] - before[1])
    session.detach()
    return median(cpu), median(elapsed)


def _actions(page: Page) -> Iterator[tuple[str, Callable[[], object]]]:
    page.get_by_role("button", name="Start from").click()
    page.get_by_role("menuitem", name="A random grid").click()
    for side in ("Columns", "Rows"):
        page.get_by_role("textbox", name=side).fill("100")
    page.get_by_role("button", name="Generate").click()
    expect(page.locator(".surface")).to_have_attribute("aria-label", _SIZE)
    surface, sheet = (page.locator(part).element_handle() for part in (".surface", ".sheet"))
    yield "20,000 bare lines", lambda: page.evaluate(_BARE_LINES)
    yield "Redrawing every arc", lambda: surface.evaluate(_KEY_EACH_FRAME, ["f"])
    yield f"{_PAN_FRAMES} frames of panning", lambda: surface.evaluate(_KEY_EACH_FRAME, _TO_AND_FRO)

    def reverse() -> None:
        surface.press("r")
        page.wait_for_function("sheet => sheet.ariaBusy === 'false'", arg=sheet)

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
        changed = "([picture, before]) => picture.ariaLabel !== before"
        page.wait_for_function(changed, arg=[picture, before])

    yield "A new budget, until it is drawn", new_budget


def _on_a_map(page: Page, address: str) -> Iterator[tuple[str, Callable[[], object]]]:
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
    expect(page.locator(".surface")).to_have_attribute("aria-label", _SIZE)
    expect(page.get_by_text("Natural Earth")).to_be_visible()
    surface = page.locator(".surface").element_handle()
    yield "Redrawing on a map", lambda: surface.evaluate(_KEY_EACH_FRAME, ["f"])
    yield "Panning on a map", lambda: surface.evaluate(_KEY_EACH_FRAME, _TO_AND_FRO)


if __name__ == "__main__":
    main()
