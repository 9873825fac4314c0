"""One planner at a browser."""

from playwright.sync_api import Browser, expect

from benchmarks.load.server import wait_for

_HEADLINE = ".st-key-results-answer"
# Timed inside the page: from a key press until the answer has changed and the page has settled.
_STOPWATCH = f"""
window.watch = {{seconds: null, progress: 0, errors: 0}};
let pressed = null, before = null;
const headline = () => document.querySelector("{_HEADLINE}")?.textContent;
addEventListener("keydown", () => {{
  [pressed, before, watch.seconds, watch.progress] = [performance.now(), headline(), null, 0];
}}, true);
new MutationObserver(() => {{
  if (document.querySelector("[data-testid=stException]")) watch.errors = 1;
  if (pressed === null) return;
  const solving = document.querySelector("[class*=st-key-cancel-]");
  if (solving) watch.progress = 1;
  const state = document.querySelector("[data-testid=stApp]").dataset.testScriptState;
  if (!solving && state === "notRunning" && headline() !== before) {{
    [watch.seconds, pressed] = [(performance.now() - pressed) / 1000, null];
  }}
}}).observe(document, {{subtree: true, childList: true, characterData: true, attributes: true}});
"""


class Session:
    """A visitor with cookies of their own, who starts at `address`."""

    def __init__(self, browser: Browser, address: str) -> None:
        self._context = browser.new_context(viewport={"width": 1366, "height": 768})
        self._context.set_default_timeout(120_000)
        self._context.add_init_script(_STOPWATCH)
        self.page = self._context.new_page()
        self._script_errors: list[str] = []
        self.page.on("pageerror", lambda error: self._script_errors.append(str(error)))
        self._moves = 0
        self.open(address)

    def open(self, address: str) -> None:
        """Go to `address`, and wait for a frontier."""
        self.page.goto(address)
        self.page.locator(".js-plotly-plot").first.wait_for()

    def close(self) -> None:
        """Leave."""
        self._context.close()

    def move_budget(self) -> None:
        """Move the budget slider a step, to and fro by turns: a view that needs no solving."""
        self._moves += 1
        slider = self.page.get_by_role("slider").first
        slider.press("ArrowLeft" if self._moves % 2 else "ArrowRight")

    def change_confidence(self, percent: float) -> None:
        """Ask for a new confidence level, which needs a new sweep."""
        field = self.page.get_by_role("textbox", name="Confidence levels")
        if not field.is_visible():
            self.page.get_by_role("button", name="Settings").click()
        field.fill(f"{percent:g}")
        field.press("Enter")

    def seconds(self) -> float:
        """Wait until the page shows the answer to the last key press, and say how long it took."""
        return float(wait_for(lambda: self.page.evaluate("watch.seconds")))

    def saw_progress(self) -> bool:
        """Whether progress widgets appeared since the last key press."""
        return bool(self.page.evaluate("watch.progress"))

    def await_proof(self) -> None:
        """Wait until the whole frontier is solved."""
        self.page.get_by_text("Proven best").wait_for()
        expect(self.page.get_by_role("button", name="Cancel")).to_have_count(0, timeout=120_000)

    def solving(self) -> bool:
        """Whether the page shows a sweep in progress."""
        return self.page.get_by_role("button", name="Cancel").count() > 0

    def errors(self) -> int:
        """Script errors, exceptions and error messages on this page."""
        shown = self.page.get_by_test_id("stAlertContentError").count()
        return len(self._script_errors) + int(self.page.evaluate("watch.errors")) + shown
