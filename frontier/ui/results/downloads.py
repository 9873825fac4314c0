"""The files that a planner takes away. Each is built only when asked for."""

from collections.abc import Callable

import streamlit as st

from frontier.formats.export import exports
from frontier.report.page import report
from frontier.ui import download
from frontier.ui.results.view import View
from frontier.ui.text import file_stem

_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def menu(view: View) -> None:
    """Draw the download menu."""
    scenario, frontier, point = view.scenario, view.frontier, view.point
    network, findings = scenario.network, view.findings
    stem = file_stem(scenario.name)

    def offer(label: str, ending: str, mime: str, build: Callable[[], bytes]) -> None:
        download.button(
            label,
            build,
            f"{stem}-{ending}",
            mime,
            type="primary" if ending == "report.html" else "secondary",
            width="stretch",
        )

    with st.popover("Download", icon=":material/download:"), st.container(width=280, gap="xsmall"):
        offer(
            "Report (HTML)",
            "report.html",
            "text/html",
            lambda: report(scenario, frontier, point, findings).encode(),
        )
        st.caption("Fit to print. It includes the comparisons and simulation you ran on this plan.")
        offer(
            "Frontier (CSV)",
            "frontier.csv",
            "text/csv",
            lambda: exports.frontier_csv(frontier, network),
        )
        offer(
            "Plan (CSV)", "plan.csv", "text/csv", lambda: exports.plan_csv(network, point, scenario)
        )
        offer(
            "Workbook (Excel)",
            "frontier.xlsx",
            _EXCEL,
            lambda: exports.workbook(scenario, frontier),
        )
        if network.geographic:
            offer(
                "Plan (GeoJSON)",
                "plan.geojson",
                "application/geo+json",
                lambda: exports.plan_geojson(network, point, scenario),
            )
        st.caption("To save a chart as an image, use the camera in its corner.")
