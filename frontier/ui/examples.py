"""Invented networks to start from, each with notes that tell its purpose."""

from collections.abc import Callable
from functools import cache
from math import inf

from frontier.model.correlation import together
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings

# The deterministic case and the paper's three confidence levels.
USUAL_SETTINGS = Settings(omega=(0.0,), confidence=(0.9, 0.95, 0.975))


@cache
def opening() -> Scenario:
    """The example that a new visitor sees."""
    return Scenario(
        grid(15, 15, seed=1),
        USUAL_SETTINGS,
        "Border trails",
        "Smugglers cross a belt of hill country from west to east on a web of trails. Patrols "
        "know only roughly how many loads a week each trail can carry, and closing one takes one "
        "to three teams. Which trails should the teams close? The data is invented.",
    )


@cache
def _two_arcs() -> Scenario:
    network = Network(
        ids=["steady", "erratic"],
        tail=["s", "s"],
        head=["t", "t"],
        mean=[1, 0.9],
        sd=[0, 0.5],
        coordinates=[(0, 0), (3, 0)],
    )
    return Scenario(
        network,
        Settings(omega=(0.0,), confidence=(0.95,)),
        "Two routes",
        "Two routes, and the means to close one. The steady route always carries 1; the erratic "
        "one carries 0.9 on average, give or take 0.5. Averages say to close the steady route, "
        "but then the flow tops 1 on four days in ten. A careful planner closes the erratic one. "
        "This is the first example of Atamtürk, Deck and Jeon's paper; the data is invented.",
    )


def _map(
    places: dict[str, tuple[float, float]],
    arcs: dict[str, tuple[str, str, float, float, float]],
    *,
    two_way: tuple[str, ...],
    sources: tuple[str, ...],
    sinks: tuple[str, ...],
) -> Network:
    tail, head, mean, sd, cost = zip(*arcs.values(), strict=True)
    return Network(
        ids=arcs,
        tail=tail,
        head=head,
        mean=mean,
        sd=sd,
        cost=cost,
        directed=[name not in two_way for name in arcs],
        nodes=places,
        coordinates=list(places.values()),
        sources=sources,
        sinks=sinks,
    )


@cache
def _relief_roads() -> Scenario:
    places: dict[str, tuple[float, float]] = {
        "Port": (0, 1),
        "Airfield": (0.4, 4),
        "Junction": (2.2, 2.5),
        "Mill": (2.8, 0),
        "Quarry": (3, 5),
        "Market": (4.8, 2.4),
        "Ferry": (5.6, 0.2),
        "Pass": (5.8, 4.7),
        "Depot": (7.2, 2.6),
        "Town": (9.2, 2.2),
    }
    arcs: dict[str, tuple[str, str, float, float, float]] = {
        "Harbour road": ("Port", "Junction", 60, 6, inf),
        "Coast road": ("Port", "Mill", 35, 9, 3),
        "Airfield spur": ("Airfield", "Junction", 25, 3, 2),
        "Hill track": ("Airfield", "Quarry", 22, 11, 2),
        "Mill lane": ("Junction", "Mill", 15, 4, 1),
        "Quarry lane": ("Junction", "Quarry", 14, 5, 1),
        "New bridge": ("Junction", "Market", 42, 3, 4),
        "Old bridge": ("Junction", "Market", 18, 8, 2),
        "River road": ("Mill", "Ferry", 30, 14, 3),
        "Ridge road": ("Quarry", "Pass", 26, 4, 2),
        "Towpath": ("Market", "Ferry", 10, 5, 1),
        "Switchbacks": ("Market", "Pass", 12, 6, 1),
        "Highway": ("Market", "Depot", 50, 5, 5),
        "Tunnel": ("Pass", "Depot", 28, 2, 3),
        "Ferry crossing": ("Ferry", "Town", 24, 15, 3),
        "Town avenue": ("Depot", "Town", 90, 8, inf),
    }
    lanes = ("Mill lane", "Quarry lane", "Towpath", "Switchbacks")
    return Scenario(
        _map(places, arcs, two_way=lanes, sources=("Port", "Airfield"), sinks=("Town",)),
        USUAL_SETTINGS,
        "Relief roads",
        "You are the defender. Aid reaches a town from a port and an airfield, in lorries a day, "
        "and a saboteur with a few crews wants to choke it. The roads in the saboteur's best plans "
        "are the ones to guard: protect one and see where the threat moves. The data is invented.",
    )


@cache
def _river_delta() -> Scenario:
    places: dict[str, tuple[float, float]] = {
        "Mine": (0, 2.4),
        "Landing": (2, 4),
        "Truck stop": (2, 0.2),
        "North fork": (4.4, 5),
        "South fork": (4.4, 3),
        "Crossroads": (4.4, 1.4),
        "Lagoon": (6.8, 4),
        "Warehouse": (6.8, 0.2),
        "Ship": (8.8, 2.4),
    }
    arcs: dict[str, tuple[str, str, float, float, float]] = {
        "Mine chute": ("Mine", "Landing", inf, 0, inf),
        "Mine road": ("Mine", "Truck stop", inf, 0, inf),
        "North channel": ("Landing", "North fork", 14, 7, 1),
        "South channel": ("Landing", "South fork", 13, 7, 1),
        "Reed channel": ("Landing", "Lagoon", 12, 6, 1),
        "Paved road": ("Truck stop", "Crossroads", 22, 3, 1),
        "Forest road": ("Truck stop", "Warehouse", 20, 4, 1),
        "North mouth": ("North fork", "Lagoon", 30, 4, 2),
        "South mouth": ("South fork", "Lagoon", 28, 4, 2),
        "Portage": ("South fork", "Crossroads", 6, 2, 1),
        "Dock road": ("Crossroads", "Warehouse", 32, 3, 2),
        "Barges": ("Lagoon", "Ship", inf, 0, inf),
        "Quay": ("Warehouse", "Ship", inf, 0, inf),
    }
    network = _map(places, arcs, two_way=("Portage",), sources=("Mine",), sinks=("Ship",))
    channels = [name for name in arcs if name.endswith("channel")]
    return Scenario(
        together(network, channels, 0.9, "River level"),
        Settings(omega=(0.0,), confidence=(0.95,)),
        "River delta",
        "Illegal ore leaves a mine by two roads and three river channels, in tonnes a day. The "
        "roads carry more on average, but when the river is high all three channels swell at "
        "once. A plan that treats them as independent posts its checkpoints in the wrong places. "
        "The data is invented.",
    )


EXAMPLES: tuple[Callable[[], Scenario], ...] = (opening, _relief_roads, _river_delta, _two_arcs)
