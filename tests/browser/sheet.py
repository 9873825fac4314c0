"""The Network page, as a user works it."""

from pathlib import Path

from playwright.sync_api import expect

from frontier.formats import scenario_file


class Sheet:
    """Positions are pixels from the drawing surface's top left corner."""

    def __init__(self, page, server, size="227 nodes, 450 arcs"):
        self.page = page
        self.errors = []
        page.on("pageerror", lambda error: self.errors.append(error))
        page.goto(f"{server}/network")
        self.root = page.locator(".sheet.edit")
        self.surface = self.root.locator(".surface")
        self.expect_size(size)

    def start_from(self, way):
        self.page.get_by_role("button", name="Start from").click()
        self.page.get_by_role("menuitem", name=way).click()
        return self.page.get_by_role("dialog")

    def start_empty(self):
        self.start_from("An empty sheet")
        self.expect_size("0 nodes, 0 arcs")

    def open_example(self, name):
        self.start_from("An example").get_by_role("button", name=name).click()
        expect(self.page.get_by_role("heading", name=name)).to_be_visible()
        expect(self.page.get_by_role("dialog")).to_be_hidden()
        expect(self.button("Undo")).to_have_attribute("title", f"Undo: Open {name}")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def at(self, place):
        box = self.surface.bounding_box()
        return box["x"] + place[0], box["y"] + place[1]

    def click(self, tool, *places):
        self.button(tool).click()
        for point in [self.at(place) for place in places]:
            self.page.mouse.click(*point)

    def drag(self, tool, start, end):
        self.button(tool).click()
        self.page.mouse.move(*self.at(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.at(end), steps=3)
        self.page.mouse.up()

    def field(self, label):
        return self.root.get_by_role("group").get_by_role("textbox", name=label, exact=True)

    def says(self, words):
        expect(self.root.locator(".notice")).to_contain_text(words)

    def type(self, **fields):
        for label, value in fields.items():
            field = self.field(label)
            field.fill(str(value))
            field.press("Enter")

    def find(self, names):
        box = self.root.get_by_role("searchbox")
        box.fill(names)
        box.press("Enter")

    def expect_size(self, words):
        expect(self.surface).to_have_attribute("aria-label", f"Network: {words}")

    def settle(self):
        expect(self.root).to_have_attribute("aria-busy", "false")
        app = self.page.get_by_test_id("stApp")
        expect(app).to_have_attribute("data-test-script-state", "notRunning")

    def network(self):
        return self.scenario().network

    def scenario(self):
        """The server's scenario, by way of the scenario file."""
        self.settle()
        assert self.errors == []
        return scenario_file.loads(download(self.page, "Scenario file"), "download")


def download(page, label):
    """The content of a file from a page's Download menu."""
    menu = page.get_by_test_id("stPopoverButton").filter(has_text="Download")
    menu.click()
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    menu.click()
    expect(page.get_by_role("button", name=label)).to_be_hidden()
    return Path(started.value.path()).read_bytes()
