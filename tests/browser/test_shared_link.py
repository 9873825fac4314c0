"""From a planner's own sheet to a link that shows a colleague the very same answer."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.test_open_file import SHARED, Opening, public
from tests.browser.test_results import enter, idle, press, saved, says, visit

# Invented figures. Two routes lead from Port Ash to Highgate, and a lane joins them.
SHEET = """\
Road,From town,To town,Capacity (trucks/day),Closure cost ($),Two-way?,From lat,From lon,To lat,To lon
A1 Coast Road,Port Ash,Saltby,"3,000","$40,500.00",Yes,44.10,-121.90,44.50,-121.30
A1 Gorge Bridge,Saltby,Highgate,"1,800","$17,640.35",Yes,44.50,-121.30,44.20,-120.40
B7 Marsh Way,Port Ash,Fenwick,"1,100","$21,000.10",Yes,44.10,-121.90,43.70,-121.20
B7 Pine Pass,Fenwick,Highgate,600,"$12,330.90",Yes,43.70,-121.20,44.20,-120.40
C2 Mill Lane,Saltby,Fenwick,250,"$2,905.65",No,44.50,-121.30,43.70,-121.20
"""  # noqa: E501


def headline(page):
    return page.locator(".st-key-results-answer").get_by_role("heading")


def save_as(page, name):
    """Save the working scenario, and return its card."""
    visit(page, "Saved")
    page.get_by_role("textbox", name="Name").fill(name)
    page.get_by_test_id("stFormSubmitButton").get_by_role("button").click()
    says(page, f"Saved as {name}.")
    return page.locator("[class*=st-key-saved-]").filter(has_text=name)


def share_as(page, name):
    """Save the working scenario, and return its link."""
    save_as(page, name).get_by_role("button", name="Share").click()
    return page.get_by_text(re.compile(r"/saved\?scenario=")).filter(visible=True).inner_text()


def open_sheet(page, server, sheet: str | Path, source, sink):
    opening = Opening(page, server)
    opening.upload(sheet, "roads.csv")
    for label, node in (("Sources", source), ("Sinks", sink)):
        opening.choose(label, node)
        page.keyboard.press("Escape")
    opening.choose("Uncertainty", "A share of the capacity")  # 20 % unless changed.
    opening.settle()
    opening.solve()


def test_a_sheet_becomes_a_link_that_a_fresh_browser_opens_on_the_same_sentence(
    page, server, browser
):
    open_sheet(page, server, SHEET, "Port Ash", "Highgate")
    says(page, "The simulated flow stays")  # It comes last, so the page is at rest.
    enter(page, "textbox", "Or type it", "$25k")
    says(page, "within a budget of $25,000")
    page.get_by_role("radio", name="90 %").click()
    # Pine Pass alone is left: 600 + 1.2816 × 120.
    first = "Closing A1 Gorge Bridge for $17,640.35 keeps the flow at or below 754 trucks/day, "
    expect(headline(page)).to_have_text(first + "with 90 % confidence.")
    before = save_as(page, "Roads in summer")

    # The bridge is off limits now, and the saved version is pinned beside that.
    visit(page, "Plan")
    page.get_by_role("tab", name="What if").click()
    page.get_by_role("combobox", name="Never remove").fill("Gorge")
    page.get_by_role("option", name="A1 Gorge Bridge").click()
    says(page, "Never removed: A1 Gorge Bridge.")
    page.keyboard.press("Escape")
    visit(page, "Saved")
    before.get_by_role("button", name="Compare").first.click()
    # The bridge alone is left: 1,800 + 1.2816 × 360.
    second = "Closing B7 Pine Pass for $12,330.90 keeps the flow at or below 2,262 trucks/day, "
    compared = (
        "For a budget of $25,000 its flow-at-risk is 754 trucks/day, against 2,262 trucks/day now.",
        "Never removed: nothing → A1 Gorge Bridge.",
        "No longer removed: A1 Gorge Bridge.",
    )

    def shows_it_all(tab):
        expect(headline(tab)).to_have_text(second + "with 90 % confidence.")
        for words in ("no plan within a budget of $25,000", *compared):
            says(tab, words)

    shows_it_all(page)
    page.reload()
    shows_it_all(page)

    link = share_as(page, "Roads in winter")
    with browser.new_context() as fresh:
        colleague = fresh.new_page()
        colleague.goto(link)
        shows_it_all(colleague)
        idle(colleague)
        press(colleague, "Download")
        report = saved(colleague, "Report").decode()
    assert [words for words in (second, *compared) if words not in report] == []


@public
def test_the_mountain_roads_reach_a_colleague_in_the_planners_words(page, server, browser):
    open_sheet(page, server, SHARED / "inputs" / "mountain_roads.csv", "Denver", "Grand Junction")
    says(page, "The simulated flow stays")
    enter(page, "textbox", "Or type it", "25 000")
    says(page, "within a budget of $25,000")
    link = share_as(page, "Mountain roads")
    with browser.new_context() as fresh:
        colleague = fresh.new_page()
        colleague.goto(link)
        expect(headline(colleague)).to_have_text(
            "Closing I-70 Glenwood Canyon and CO-13 Meeker for $24,971.25 keeps the flow at or "
            "below 864 trucks/day, with 95 % confidence."
        )
