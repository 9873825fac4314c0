"""What a simulation says about a plan, in plain sentences."""

import math

import numpy as np

from frontier.engine.simulation.run import Simulation
from frontier.model.results import Point
from frontier.plots.labels import at_least, at_most, confidence, share


def level(point: Point) -> tuple[float, str]:
    """The quantile to set beside a point, and its name. Mean capacities get the median."""
    return (point.confidence, confidence(point)) if point.omega else (0.5, "50 %")


def held(simulation: Simulation, point: Point) -> str:
    """How often the flow kept to the flow-at-risk, allowing for rounding."""
    within = float(np.mean(simulation.flows <= point.flow_at_risk * (1 + 1e-9)))
    return f"The flow stayed within {at_most(point.flow_at_risk)} in {share(within)} of outcomes."


def result(simulation: Simulation, point: Point) -> str:
    """The simulated quantile with its interval."""
    fraction, name = level(point)
    low, high = simulation.interval(fraction)
    error = f" ({at_least(low)} to {at_most(high)}, allowing for sampling error)"
    if math.isclose(low, high):
        error = ""
    elif math.isinf(high):
        error = f" ({at_least(low)} or more, allowing for sampling error; try more outcomes)"
    return (
        f"In {name} of {len(simulation.flows):,} simulated outcomes the flow was at or below "
        f"{at_most(simulation.quantile(fraction))}{error}."
    )


def explanation(simulation: Simulation, point: Point) -> str:
    """Why the simulated quantile lies where it does beside the flow-at-risk."""
    low, high = simulation.interval(level(point)[0])
    if high < point.flow_at_risk * (1 - 1e-9):
        return (
            "The simulated flow is lower because the flow-at-risk is a safe limit taken from one "
            "fixed bottleneck, while real flow is held back by whichever bottleneck happens to be "
            "tightest in each outcome."
        )
    if low <= point.flow_at_risk * (1 + 1e-9):
        return "The simulated flow and the flow-at-risk agree to within sampling error."
    cause = (
        "raising negative capacities to zero adds capacity that the flow-at-risk does not count"
        if simulation.clipped
        else "these samples run high more often than its risk model assumes"
    )
    return (
        f"The simulated flow is above the flow-at-risk, most likely because {cause}; "
        "the robust risk model gives a safer limit."
    )


def draws(simulation: Simulation, *, correlated: bool) -> str:
    """How the capacities were drawn."""
    if simulation.distribution == "lognormal":
        text = "Capacities are lognormal: never negative, with the given means and spreads."
        text += " Their logarithms carry the given correlation." * correlated
    else:
        text = f"Capacities are normal{', with the given correlation' * correlated}; "
        fell = f"{share(simulation.clipped)} of draws fell below zero and were raised to it."
        text += fell if simulation.clipped else "no draw fell below zero."
    return f"{text} Seed {simulation.seed}."
