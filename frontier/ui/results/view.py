"""What a result page is showing."""

from dataclasses import dataclass

import streamlit as st

from frontier.analysis import rivals
from frontier.model.results import Frontier, Point
from frontier.model.risk import RiskLevel
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.plots.units import Units
from frontier.report.page import Findings


@dataclass(frozen=True, slots=True)
class View:
    """The working scenario, its frontier so far, and the chosen plan.

    `proven` is the frontier of least flow-at-risk. It differs from `frontier` only after a search.
    """

    scenario: Scenario
    frontier: Frontier
    point: Point
    proven: Frontier

    @property
    def units(self) -> Units:
        """The units of flow and cost."""
        return Units.of(self.scenario)

    @property
    def level(self) -> RiskLevel:
        """The chosen risk level."""
        return RiskLevel(self.point.omega, self.point.confidence)

    @property
    def curve(self) -> tuple[Point, ...]:
        """The frontier at the chosen level."""
        return self.frontier.curve(omega=self.point.omega)

    @property
    def settings(self) -> Settings:
        """The settings that ask for the chosen point alone."""
        return rivals.one_point(self.scenario.settings.unsampled, self.point)

    @property
    def findings(self) -> Findings:
        """What the pages have found out about this very plan, for the report."""
        about = (self.scenario.network.digest, self.units, self.settings, self.point.plan_key)
        if st.session_state.get("findings", (None,))[0] != about:
            st.session_state["findings"] = (about, Findings())
        return st.session_state["findings"][1]
