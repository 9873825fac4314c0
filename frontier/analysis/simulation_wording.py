"""What a simulation says about a plan, in plain sentences."""

import math
from collections.abc import Sequence

import numpy as np

from frontier.analysis import wording
from frontier.engine.simulation.run import Simulation
from frontier.model.network import Network
from frontier.model.results import Frontier, Point
from frontier.model.scenario import Scenario
from frontier.plots import names
from frontier.plots.labels import at_least, outcomes, share
from frontier.plots.units import Units

_ROUNDING = 1e-9


def other_figure(scenario: Scenario, point: Point) -> str:
    """The figure that the headline leaves out, as its second sentence."""
    units, flow = Units.of(scenario), point.simulated_quantile
    if flow is None or math.isinf(flow) or point.mean == point.sd == 0:
        return ""
    error = _interval(units, point)
    if not wording.simulated_leads(scenario, point):
        return (
            f"The simulated flow stays at or below {units.at_most(flow)} in {outcomes(point)} of "
            f"outcomes{f' (sampling error: {error})' * bool(error)}."
        )
    risk = f"The plan's flow-at-risk is {units.at_most(point.flow_at_risk)}."
    return f"With sampling error, that is {error}. {risk}" if error else risk


def advice(scenario: Scenario, point: Point) -> str:
    """When to quote which of the two figures."""
    if not other_figure(scenario, point) or math.isinf(point.flow_at_risk):
        return ""
    if not point.omega:
        return "Quote the simulated flow as the typical one; the other figure ignores chance."
    if (point.simulated_low or 0) > point.flow_at_risk * (1 + _ROUNDING):
        return "Quote the simulated flow: here the flow-at-risk is too low."
    if wording.may_fail(scenario.network, point) and scenario.settings.risk_model != "robust":
        return "Quote the simulated flow: with attacks that may fail, it is the surer figure."
    if (point.simulated_quantile or 0) > point.flow_at_risk * (1 + _ROUNDING):
        return "Quote the flow-at-risk: the simulated flow is above it only by sampling error."
    return "Quote the flow-at-risk as a guarantee, and the simulated flow as the best estimate."


def gain(scenario: Scenario, point: Point, proven: Frontier) -> str:
    """A searched `point` beside the plan of least flow-at-risk that its budget affords."""
    within = [other for other in proven.curve(omega=point.omega) if other.budget <= point.budget]
    if not (within and wording.simulated_leads(scenario, point)):
        return ""
    rival = within[-1]
    if not (proven.stepped or rival.budget == point.budget) or rival.simulated_quantile is None:
        return ""
    if set(names.removed(rival)) == set(names.removed(point)):
        return "This is also the plan for flow-at-risk."
    flow = Units.of(scenario).at_most(rival.simulated_quantile)
    return f"The plan for flow-at-risk has a simulated flow of {flow}."


def target_outcome(scenario: Scenario, point: Point, target: float, curve: Sequence[Point]) -> str:
    """Whether `point`, the answer to a target on the simulated flow along `curve`, meets it."""
    units = Units.of(scenario)
    holds = f"the simulated flow to {units.exact(target)}"
    if point.meets(target, simulated=True):
        return f"The least budget found that holds {holds} is {units.money(point.budget)}."
    missed = f"No plan of up to {units.money(curve[-1].budget)} was found that holds {holds}."
    if point.simulated_quantile not in (None, math.inf):
        lowest = units.at_most(point.simulated_quantile or 0.0)
        missed += f" The lowest reached is {lowest}, for {units.money(point.spent)}."
    more = scenario.network.may_fail or scenario.settings.budgets
    return missed + " Larger budgets, in Settings, may reach it." * bool(more)


def held(units: Units, simulation: Simulation, point: Point) -> str:
    """How often the flow kept to the flow-at-risk, allowing for rounding."""
    within = float(np.mean(simulation.flows <= point.flow_at_risk * (1 + _ROUNDING)))
    return (
        f"The flow stayed within its flow-at-risk of {units.at_most(point.flow_at_risk)} in "
        f"{share(within)} of {len(simulation.flows):,} simulated outcomes."
    )


def explanation(simulation: Simulation, point: Point, *, may_fail: bool) -> str:
    """Why the simulated quantile lies where it does beside the flow-at-risk."""
    low, high = simulation.interval(point.simulated_share)
    if high < point.flow_at_risk * (1 - _ROUNDING):
        return (
            "The simulated flow is lower because the flow-at-risk is taken from one fixed "
            "bottleneck, while the flow is held back by whichever is tightest in each outcome."
        )
    if low <= point.flow_at_risk * (1 + _ROUNDING):
        return "The simulated flow and the flow-at-risk agree to within sampling error."
    cause = "these outcomes run high more often than its risk model assumes"
    if may_fail:
        cause = "an attack that fails lets much through at once, which no bell curve describes"
    elif simulation.clipped:
        cause = "raising negative capacities to zero adds capacity that it does not count"
    return (
        f"The simulated flow is above the flow-at-risk, most likely because {cause}; "
        "the robust risk model is safer."
    )


def draws(network: Network, simulation: Simulation) -> str:
    """How the capacities and the attacks were drawn."""
    correlated = network.correlated
    if simulation.distribution == "lognormal":
        text = "Capacities are lognormal: never negative, with the given means and spreads."
        text += " Their logarithms carry the given correlation." * correlated
    else:
        text = f"Capacities are normal{', with the given correlation' * correlated}; "
        fell = f"{share(simulation.clipped)} of draws fell below zero and were raised to it."
        text += fell if simulation.clipped else "no draw fell below zero."
    text += " Each attack works or fails on its own, by its chance of success." * network.may_fail
    return f"{text} Seed {simulation.seed}."


def _interval(units: Units, point: Point) -> str:
    low, high = point.simulated_low or 0.0, point.simulated_high or 0.0
    if math.isclose(low, high):
        return ""
    if math.isinf(high):
        return f"{units.at_least(low)} or more"
    return f"{at_least(low)} to {units.at_most(high)}"
