"""The simulated flow beside a scenario's proven frontier, for the pages and the report alike."""

from dataclasses import replace

from frontier.model.network import Network
from frontier.model.results import Frontier, Point
from frontier.model.scenario import Scenario
from frontier.model.settings import DEFAULT_SAMPLES, Settings

# Unless told otherwise, a network gets the most of these samples that keep samples × arcs this low.
_USUAL_SAMPLES, _USUAL_WORK = (200, 500, DEFAULT_SAMPLES), 8e6


def samples(network: Network, settings: Settings) -> int:
    """How many outcomes to simulate. Large networks start with fewer."""
    fitting = (count for count in _USUAL_SAMPLES if count * len(network.ids) <= _USUAL_WORK)
    return settings.samples or max(fitting, default=_USUAL_SAMPLES[0])


def searching(scenario: Scenario) -> bool:
    """Whether plans are chosen for their simulated flow. With nothing uncertain, there is none."""
    return scenario.settings.searching and scenario.network.uncertain


def question(scenario: Scenario, proven: Frontier) -> Settings:
    """The settings of `proven`, with the scenario's simulation."""
    own = scenario.settings
    return replace(
        proven.settings, objective=own.objective, samples=samples(scenario.network, own),
        seed=own.seed, distribution=own.distribution,
    )  # fmt: skip


def alone(proven: Frontier, point: Point) -> Frontier:
    """A frontier of just one `point`, which answers the same question as `proven`."""
    return replace(proven, points=(point,), stepped=False, notices=())


def figures_from(frontier: Frontier, point: Point) -> Point | None:
    """`point` with the simulated figures that `frontier` has for its plan; None if it lacks it."""
    plan = point.omega, point.interdicted, point.interdicted_nodes
    for other in frontier:
        if (other.omega, other.interdicted, other.interdicted_nodes) == plan:
            return replace(
                point, simulated_quantile=other.simulated_quantile,
                simulated_low=other.simulated_low, simulated_high=other.simulated_high,
            )  # fmt: skip
    return None
