"""The Defend page, as a planner uses it."""

import csv
import io
import re

from playwright.sync_api import expect

from tests.browser.test_results import choose, enter, press, saved, says, visit

BEST = (
    "Against an attacker with 9 crews, protecting New bridge, Old bridge and Highway for 7 crews "
    "raises the flow-at-risk from 31.2 to 58.3 lorries a day."
)


def test_a_defence_is_found_tested_taken_away_and_shared(page, server, browser):
    page.goto(f"{server}/defend")
    press(page, "Change network")
    press(page, "Relief roads")
    page.keyboard.press("Escape")
    says(page, BEST)
    says(page, "Proven best for flow-at-risk")
    says(page, re.compile(r"you can count on 4\d\.\d lorries a day in 95.% of simulated outcomes"))
    says(page, "is a ceiling on the flow, not a floor")

    page.get_by_role("tab", name="If the attacker has more or less").click()
    says(page, "with 18 crews, the flow-at-risk is 58.3 lorries a day; with no defence it is 0.")

    page.get_by_role("tab", name="Score your own defence").click()
    choose(page, "What you would protect", "Highway")
    says(page, "Yours gains nothing")

    page.get_by_role("radio", name="A target").click()
    enter(page, "textbox", "Keep a flow-at-risk of", "1,000")
    says(page, "No defence keeps a flow-at-risk of 1,000 lorries a day.")
    enter(page, "textbox", "Keep a flow-at-risk of", "50")
    least = "The least defence that keeps a flow-at-risk of 50 lorries a day costs 7 crews."
    says(page, least)
    says(page, "you can count on")

    press(page, "Download")
    rows = list(csv.DictReader(io.StringIO(saved(page, "Defences (CSV)").decode())))
    assert len(rows) == 17 and rows[7]["protected"] == "New bridge;Old bridge;Highway"
    report = saved(page, "Report (HTML)").decode()
    assert BEST in report and least in report and "You would protect Highway." in report
    page.keyboard.press("Escape")

    visit(page, "Saved")
    page.get_by_role("textbox", name="Name").fill("Guards")
    page.get_by_test_id("stFormSubmitButton").get_by_role("button").click()
    card = page.locator("[class*=st-key-saved-]").filter(has_text="Guards")
    card.get_by_role("button", name="Share").click()
    link = page.get_by_text(re.compile(r"/saved\?scenario=")).filter(visible=True).inner_text()
    with browser.new_context() as fresh:
        colleague = fresh.new_page()
        colleague.goto(link)
        says(colleague, BEST)
        says(colleague, least)
        expect(colleague).to_have_url(re.compile("/defend"))
