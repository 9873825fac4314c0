"""How quickly the canvas draws and edits a 100 x 100 grid, which has 20,000 arcs.

Start a dashboard, then run ``python -m benchmarks.redraw http://127.0.0.1:8501``.
"""

import argparse
import re
import shutil
import time
from collections.abc import Callable
from itertools import cycle
from statistics import median

from playwright.sync_api import Page, expect, sync_playwright

_REPEATS = 9
# Each yields milliseconds. Reading a pixel back makes the browser finish drawing.
_BARE_LINES = """() => {
  const canvas = Object.assign(document.createElement("canvas"), { width: 750, height: 490 });
  const pen = canvas.getContext("2d");
  const start = performance.now();
  for (let i = 0; i < 20000; i++) {
    const [x, y] = [(i % 100) * 4.5, Math.floor(i / 200) * 4.5];
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(x + 4.5, y);
    pen.stroke();
  }
  pen.getImageData(0, 0, 1, 1);
  return performance.now() - start;
}"""
_KEY_FRAME = """async (surface, key) => {
  await new Promise((done) => setTimeout(done, 400));
  const frame = () => new Promise((done) => requestAnimationFrame(done));
  let start;
  frame().then(() => (start = performance.now()));
  surface.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  await frame();
  surface.previousSibling.getContext("2d").getImageData(0, 0, 1, 1);
  return performance.now() - start;
}"""


def main() -> None:
    """Print each time, and its ratio to stroking 20,000 bare lines in the same browser."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("address", help="a running dashboard")
    address = parser.parse_args().address
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        times = _measure(page, address)
    for name, milliseconds in times.items():
        print(f"{name:<34}{milliseconds:7.0f} ms{milliseconds / times['20,000 bare lines']:7.1f} x")


def _measure(page: Page, address: str) -> dict[str, float]:
    expect.set_options(timeout=120_000)
    page.set_default_timeout(120_000)
    page.goto(f"{address}/network")
    page.get_by_role("button", name="Start from").click()
    page.get_by_role("menuitem", name="A random grid").click()
    for side in ("Columns", "Rows"):
        page.get_by_role("spinbutton", name=side).fill("100")
    page.get_by_role("button", name="Generate").click()
    surface = page.locator(".surface")
    expect(surface).to_have_attribute("aria-label", "Network: 10,002 nodes, 20,000 arcs")
    times = {
        "20,000 bare lines": _typical(lambda: page.evaluate(_BARE_LINES)),
        "Redrawing every arc": _typical(lambda: surface.evaluate(_KEY_FRAME, "f")),
        "One frame of panning": _typical(lambda: surface.evaluate(_KEY_FRAME, "ArrowLeft")),
    }
    page.get_by_role("searchbox").fill("a5000")
    page.keyboard.press("Enter")

    def reverse() -> float:
        start = time.perf_counter()
        surface.press("r")
        page.wait_for_function("sheet => sheet.ariaBusy === 'false'", arg=sheet)
        return 1000 * (time.perf_counter() - start)

    sheet = page.locator(".sheet").element_handle()
    times["An edit, confirmed by the server"] = _typical(reverse)
    return times | {"A new budget, until it is drawn": _new_budget(page)}


def _new_budget(page: Page) -> float:
    page.get_by_role("button", name="Solve").click()
    picture = page.locator(".sheet.view .surface")
    expect(picture).to_have_attribute("aria-label", re.compile("removed"))
    # The sweep's first plans are enough, and a running one would compete for the processor.
    cancel = page.get_by_role("button", name="Cancel")
    if cancel.count():
        cancel.click()
        expect(page.get_by_role("button", name="Continue")).to_be_visible()
    slider, keys = page.get_by_role("slider", name="Budget"), cycle(("Home", "End"))

    def move() -> float:
        before, start = picture.get_attribute("aria-label"), time.perf_counter()
        slider.press(next(keys))
        changed = "([picture, before]) => picture.ariaLabel !== before"
        page.wait_for_function(changed, arg=[picture.element_handle(), before])
        return 1000 * (time.perf_counter() - start)

    return _typical(move)


def _typical(measure: Callable[[], float]) -> float:
    return median(measure() for _ in range(_REPEATS))


if __name__ == "__main__":
    main()
