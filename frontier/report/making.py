"""A report from a scenario alone, for the library and the command line."""

import os
from dataclasses import replace
from pathlib import PurePath

from frontier.analysis import comparison, rivals, simulated, simulation_wording, wording
from frontier.engine.sweep.run import as_numbers, run
from frontier.engine.sweep.sampling.assemble import Sampled
from frontier.engine.sweep.sampling.run import add_simulation
from frontier.engine.sweep.target import cheapest_simulated
from frontier.formats.export import atomic
from frontier.model.budgets import AUTO
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.model.results import Frontier, Point
from frontier.model.risk import RiskLevel, closest
from frontier.model.scenario import Scenario
from frontier.model.settings import DEFAULT_CONFIDENCE
from frontier.report.page import Findings, report


def write_report(
    work: Network | Scenario,
    path: str | os.PathLike[str],
    *,
    budget: float | None = None,
    target: float | None = None,
    confidence: float | None = None,
    workers: int = 1,
) -> Point:
    """Solve `work`, write the dashboard's report to the HTML file `path`, and return its plan.

    The plan is the best within `budget`, or the cheapest that holds the flow to `target`, at the
    given `confidence`. A scenario brings its own settings, units and pinned version, and its
    saved choice stands for whatever is not given here.
    """
    name = PurePath(path)
    if name.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"A report is a web page, so end {name.name} with .html.")
    if not isinstance(work, Network | Scenario):
        raise InputError("A report needs a Network or a Scenario, such as frontier.read gives.")
    scenario = work if isinstance(work, Scenario) else Scenario(work, name=name.stem)
    if confidence is not None:
        settings = replace(scenario.settings, confidence=as_numbers("confidence", [confidence]))
        scenario = replace(scenario, settings=replace(settings, omega=()))
    page, point = solved(choosing(scenario, budget, target), workers=workers)
    atomic.write_bytes(path, page.encode())
    return point


def choosing(scenario: Scenario, budget: float | None, target: float | None) -> Scenario:
    """`scenario` with a `budget` or a `target` in place of its saved choice, if one is given."""
    if budget is not None and target is not None:
        raise InputError("Both a budget and a target are given; give only one.")
    if budget is not None:
        view = replace(scenario.view, budget=as_numbers("budget", [budget])[0], target=None)
    elif target is not None:
        view = replace(scenario.view, target=as_numbers("target", [target])[0])
    else:
        return scenario
    return replace(scenario, view=view)


def solved(
    scenario: Scenario, *, workers: int = 1, scheduler: str | None = None
) -> tuple[str, Point]:
    """The report of the plan that the scenario's view chooses, and that plan."""
    network, view, findings = scenario.network, scenario.view, Findings()
    settings = replace(scenario.settings, budgets=scenario.settings.budgets or AUTO)

    def simulate(proven: Frontier) -> Sampled:
        if not network.uncertain:
            return Sampled(proven, proven)
        question, seconds = simulated.question(scenario, proven), settings.time_limit
        return add_simulation(
            network, proven, question, workers=workers, scheduler=scheduler, seconds=seconds
        )

    proven = run(network, settings, workers=workers, scheduler=scheduler)
    findings.proven, frontier = simulate(proven)
    level = closest(frontier.levels, view.level or RiskLevel.from_confidence(DEFAULT_CONFIDENCE))
    alone, curve = rivals.one_level(settings, level), frontier.curve(omega=level.omega)
    if view.target is not None:
        if simulated.searching(scenario):
            point = cheapest_simulated(curve, view.target)
            outcome = simulation_wording.target_outcome(scenario, point, view.target, curve)
        else:
            point, untouched = rivals.for_target(network, alone, view.target, proven)
            outcome = wording.target_outcome(scenario, point, view.target, untouched)
        findings.comparisons["Target"] = wording.qualified(outcome, settings)
    elif view.budget is None:
        point = rivals.first_shown(curve)
    else:
        alone = replace(alone, budgets=repr(view.budget))
        point = rivals.afforded(frontier, level, view.budget) or run(network, alone).points[0]
    if point.simulated_quantile is None:
        point = simulate(simulated.alone(proven, point)).best.points[0]
    findings.versions = comparison.solved(scenario, point)
    return report(scenario, frontier, point, findings), point
