"""The report's first sheet holds the answer, the map, the plan and the frontier."""

import pytest

import frontier
from frontier import Network, Scenario, Settings

MILLIMETRE = 96 / 25.4


@pytest.mark.parametrize(("name", "removed"), [("Pass", 6), ("Interstate 70, eastbound lanes", 8)])
def test_the_first_sheet_fits_a4_and_letter(page, tmp_path, name, removed):
    count = removed + 3
    network = Network(
        tail=["Freight yard"] * count,
        head=["North depot"] * count,
        names=[f"{name} {number}" for number in range(count)],
        mean=range(900, 900 + count),
        sd=200,
        cost=1000.5,
        success=0.9,
        sources=["Freight yard"],
        sinks=["North depot"],
    )
    settings = Settings(lost=network.ids[:1], samples=200)
    scenario = Scenario(network, settings, "Winter", "Invented. " * 20, (), ("Odd.",), "t/day", "$")
    frontier.write_report(scenario, tmp_path / "report.html", budget=removed * 1000.5)
    page.set_viewport_size({"width": round(178 * MILLIMETRE), "height": 1000})  # A4 is narrower.
    page.emulate_media(media="print")
    page.set_content((tmp_path / "report.html").read_text(encoding="utf-8"))
    sheet = page.locator(".first-sheet")
    assert sheet.bounding_box()["height"] <= 253 * MILLIMETRE  # Letter is shorter.
    assert sheet.locator("svg.drawing").count() == 2
    assert sheet.locator("tbody tr:not(.total), .short-list li").count() == removed
