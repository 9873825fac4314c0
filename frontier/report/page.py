"""The report of one plan."""

import math
from dataclasses import dataclass, field

import numpy as np

from frontier.analysis import breakdown, wording
from frontier.analysis import simulation_wording as simulated
from frontier.analysis.comparison import Comparison
from frontier.engine.simulation import Simulation
from frontier.model.results import Frontier, Point
from frontier.model.risk import RISK_MODELS
from frontier.model.scenario import Scenario
from frontier.plots import labels, names
from frontier.plots.units import Units
from frontier.report import charts, frame, picture, tables


@dataclass(slots=True)
class Findings:
    """What else is known about the plan: titled comparisons, a simulation, the pinned version.

    `proven` is the frontier of least flow-at-risk, from which a search set out.
    """

    comparisons: dict[str, str] = field(default_factory=dict)
    simulation: Simulation | None = None
    versions: Comparison | None = None
    proven: Frontier | None = None


def report(scenario: Scenario, frontier: Frontier, point: Point, findings: Findings) -> str:
    """An HTML page that shows `point` on its `frontier`. Its first sheet stands alone."""
    network, units, plan = scenario.network, Units.of(scenario), names.removed(point)
    bottleneck = None
    if math.isfinite(point.flow_at_risk) and (point.cut or point.cut_nodes):
        parts = breakdown.bottleneck(scenario, point)
        totals = ("Capacity", "Allowance", "Total")
        bottleneck = tables.of_parts(parts.table, units, totals=totals, decimals=parts.decimals)
    listed = breakdown.removed(scenario, point).drop(columns="Spread", errors="ignore")
    removed = tables.of_parts(listed, units, totals=["Cost"])
    simulation = findings.simulation if network.uncertain else None
    return frame.render(
        "plan.html",
        scenario,
        inputs=_question(scenario, frontier),
        notes=wording.notes(scenario, frontier),
        frontier=frontier,
        point=point,
        findings=findings,
        simulated=simulated,
        model=RISK_MODELS[frontier.settings.risk_model],
        chart=charts.frontier(
            scenario, frontier, findings.proven or frontier, point, findings.versions
        ),
        versions=tables.versions(findings.versions) if findings.versions else None,
        picture=picture.plan(network, point, scenario.settings),
        histogram=charts.outcomes(simulation, point, units) if simulation else None,
        plan=plan,
        short_list=tables.short_list(network, plan, removed),
        removed=removed,
        bottleneck=bottleneck,
        plans=tables.plans(scenario, frontier.curve(omega=point.omega), point),
    )


def _question(scenario: Scenario, frontier: Frontier) -> dict[str, str]:
    settings, limit = frontier.settings, frontier.settings.time_limit
    levels = "; ".join(
        f"{labels.confidence(level) if level.omega else 'mean'} (Ω = {level.omega:.4g})"
        for level in frontier.levels
    )
    exact = not settings.method_facts.from_paper
    return {
        "Budgets": frame.span(np.array(frontier.budgets), Units.of(scenario).money),
        "Confidence": levels * scenario.network.uncertain,
        "Simulation": (
            f"{settings.samples:,} {settings.distribution} outcomes, seed {settings.seed}"
            + "; plans searched for the lowest simulated flow" * settings.searching
            if settings.samples
            else ""
        ),
        "Method": settings.method + f", with the {frontier.solver} solver" * exact,
        "Allowed gap": labels.share(settings.gap) if settings.gap else "",
        "Time limit": "" if limit is None else f"{labels.exact(limit)} s",
    }
