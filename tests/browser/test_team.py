"""Several people on one server: drafts, saved scenarios, long jobs and a killed server."""

import re
from contextlib import closing

import pytest
from playwright.sync_api import expect

from benchmarks.load.server import Server, wait_for, working
from frontier.jobs.storage.saved import Saved
from frontier.model.grids import grid
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from tests.server.chores import gone

# Hundreds of slow tasks: progress is steady, the end is far off, and the page is quick to draw.
LONG = Settings(method="bisection", subproblem="quadratic", omega=(0.5, 1, 1.5, 2, 2.5, 3))
ANSWER = re.compile("keeps the flow at or below")


@pytest.fixture(scope="module")
def team(tmp_path_factory):
    limits = {"FRONTIER_WORKERS": "1", "FRONTIER_QUEUE_LIMIT": "2"}
    with closing(Server(tmp_path_factory.mktemp("team"), **limits)) as server:
        yield server


@pytest.fixture
def colleague(browser):
    with browser.new_context() as context:
        context.set_default_timeout(60_000)
        yield context.new_page()


def link(team, name, network=None, settings=None):
    scenario = Scenario(network or grid(4, 4), settings or Settings(), name)
    listing = Saved(team.folder).save(scenario, author="", seen=None)
    return f"{team.url}/saved?scenario={listing.id}"


def button(page, name):
    return page.get_by_role("button", name=re.compile(rf"(^|\s){name}$"))


def visit(page, address, name):
    page.goto(address)
    shows(page, name)


def shows(page, name):
    expect(page.locator(".st-key-results-bar")).to_contain_text(name)


def save(page, notes):
    page.get_by_role("link", name="Saved").click()
    page.get_by_label("Notes").fill(notes)
    button(page, "Save").click()


def solved(page):
    text = page.get_by_text(re.compile("points are solved")).last.inner_text()
    return int(re.search(r"([\d,]+) of", text)[1].replace(",", ""))


def test_each_tab_keeps_its_draft_and_nobody_else_sees_it(team, page, colleague):
    first, second = link(team, "First"), link(team, "Second")
    visit(page, first, "First")
    button(page, "Settings").click()
    page.get_by_role("textbox", name="Confidence levels").fill("81.5")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="81.5")).to_be_visible()
    other_tab = page.context.new_page()
    visit(other_tab, second, "Second")
    page.reload()
    shows(page, "First")
    expect(page.get_by_role("heading", name="81.5")).to_be_visible()
    visit(colleague, page.url, "Border trails")

    page.close()
    other_tab.get_by_role("link", name="Saved").click()
    other_tab.get_by_text("Your other unsaved work (1)").click()
    button(other_tab, "Restore").click()
    expect(other_tab.get_by_role("heading", name="81.5")).to_be_visible()


def test_a_tab_that_loads_slowly_leaves_a_reloading_tabs_name_alone(team, page):
    name = "a" * 32
    page.add_init_script(f"""
        new MutationObserver((_, observer) => {{
          if (!document.querySelector(".st-key-visitor")) return;
          document.cookie = "frontier_tab={name}; Path=/";
          observer.disconnect();
        }}).observe(document, {{ childList: true, subtree: true }});
    """)
    page.goto(f"{team.url}/saved")
    page.wait_for_function("window.onpagehide !== null")
    assert name in page.evaluate("document.cookie")


def test_two_people_saving_one_scenario_are_told(team, page, colleague):
    name = "*Shared* ![x](y)"
    address = link(team, name)
    visit(page, address, name)
    visit(colleague, address, name)
    save(page, "mine")
    expect(page.get_by_text(f"Saved as {name}.")).to_be_visible()
    save(colleague, "theirs")
    expect(colleague.get_by_text("Not saved yet")).to_be_visible()
    button(colleague, "Keep both").click()
    expect(colleague.get_by_text(f"Saved as {name} (2).")).to_be_visible()
    notes = {listing.name: listing.description for listing in Saved(team.folder).listings()}
    assert (notes[name], notes[f"{name} (2)"]) == ("mine", "theirs")

    card = page.locator(f".st-key-saved-{address.split('=')[1]}")
    button(card, "Share").click()
    expect(page.get_by_text(address)).to_be_visible()
    page.keyboard.press("Escape")
    with page.expect_download() as download:
        button(card, "Download").click()
    assert b'"mine"' in download.value.path().read_bytes()
    button(card, "Delete").click()
    button(page, "Delete for everyone").click()
    expect(card).to_have_count(0)
    colleague.goto(address)
    expect(colleague.get_by_text("it was deleted")).to_be_visible()


def test_a_long_sweep_survives_all_that_can_befall_it(team, page, colleague):
    def queued():
        return team.log.count("event=queued")

    page.goto(link(team, "Secret name", grid(25, 25, seed=7), LONG))
    expect(page.get_by_role("heading", name=ANSWER)).to_be_visible()
    wait_for(lambda: solved(page) > 14)
    jobs = queued()
    page.reload()
    expect(button(page, "Cancel")).to_be_visible()
    assert queued() == jobs

    colleague.goto(link(team, "Quick", grid(6, 6, seed=8)))
    expect(colleague.get_by_text("Proven best")).to_be_visible()

    found = solved(page)
    button(page, "Cancel").click()
    expect(page.get_by_text("Stopped.")).to_be_visible()
    assert solved(page) >= found
    wait_for(lambda: not working(team.workers()))
    button(page, "Continue").click()
    wait_for(lambda: solved(page) > found + 2)

    def kill_workers():
        for worker in team.workers():
            worker.kill()
        return page.get_by_text("died unexpectedly").count() or page.wait_for_timeout(700)

    wait_for(lambda: "event=failed" in team.log or kill_workers())
    expect(page.get_by_text("died unexpectedly")).to_be_visible()
    found = solved(page)
    button(page, "Continue").click()
    expect(button(page, "Cancel")).to_be_visible()

    workers = team.workers()
    team.kill()
    wait_for(lambda: all(gone(worker.pid) for worker in workers))
    assert not team.healthy()
    team.start()
    page.reload()
    shows(page, "Secret name")
    assert solved(page) >= found - 1
    button(page, "Cancel").click()
    expect(page.get_by_text("Stopped.")).to_be_visible()
    assert "Secret" not in team.log
    assert "Traceback" not in team.log


def test_a_full_queue_makes_a_page_wait_its_turn(team, page, colleague):
    tabs = page, page.context.new_page()
    for seed, tab in enumerate(tabs):
        tab.goto(link(team, f"Long {seed}", grid(25, 25, seed=seed), LONG))
        expect(tab.get_by_text("points are solved")).to_be_visible()
    colleague.goto(link(team, "Waiting", grid(5, 5)))
    expect(colleague.get_by_text("queue is full")).to_be_visible()
    for tab in tabs:
        button(tab, "Cancel").click()
    expect(colleague.get_by_text("Proven best")).to_be_visible()
