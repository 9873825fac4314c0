"""Invented networks to start from, each with notes that tell its purpose."""

from collections.abc import Callable
from functools import cache
from math import inf
from typing import Any

from frontier.model.correlation import together
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.model.view import DefenceView, SavedView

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
        flow_unit="loads a week",
        cost_unit="teams",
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
    **more: Any,
) -> Network:
    """`arcs` gives each name its tail, head, mean, sd and cost. `more` are a network's fields."""
    tail, head, mean, sd, cost = zip(*arcs.values(), strict=True)
    return Network(
        ids=arcs,
        names=arcs,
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
        **more,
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
    # A bridge or a tunnel has two ends to watch, and an open road its whole length.
    guards = {"New bridge": 2, "Old bridge": 1, "Tunnel": 2, "Highway": 4, "Ferry crossing": inf}
    ends: dict[str, Any] = {"two_way": lanes, "sources": ("Port", "Airfield"), "sinks": ("Town",)}
    return Scenario(
        _map(places, arcs, **ends, defence_cost=[guards.get(name, 3) for name in arcs]),
        USUAL_SETTINGS,
        "Relief roads",
        "You are the defender. Aid reaches a town from a port and an airfield, and a saboteur with "
        "nine crews wants to choke it. You have eight crews to post as guards. Guarding the three "
        "roads of the saboteur's best plan takes all eight and gains next to nothing: the saboteur "
        "moves to the Highway. The Defend page finds a defence that nearly doubles the "
        "flow-at-risk, with a crew to spare. The data is invented.",
        flow_unit="lorries a day",
        cost_unit="crews",
        view=SavedView(budget=9, defence=DefenceView(attack_budget=9, budget=8, budgets="0:16")),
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
        flow_unit="tonnes a day",
        cost_unit="checkpoints",
    )


@cache
def _timber_yards() -> Scenario:
    places: dict[str, tuple[float, float]] = {
        "Forest": (0, 2.5),
        "North camp": (2.2, 4.8),
        "Middle camp": (2.2, 2.7),
        "South camp": (2.2, 0.2),
        "Sawmill": (5, 3.6),
        "Log pond": (5, 0.8),
        "Rail halt": (7.6, 4.8),
        "Lorry park": (7.6, 2.7),
        "Jetty": (7.6, 0.2),
        "Market": (9.8, 2.5),
    }
    arcs: dict[str, tuple[str, str, float, float, float]] = {
        "North trail": ("Forest", "North camp", 50, 8, inf),
        "Middle trail": ("Forest", "Middle camp", 60, 8, inf),
        "South trail": ("Forest", "South camp", 45, 8, inf),
        "Ridge track": ("North camp", "Sawmill", 34, 7, 3),
        "Valley track": ("Middle camp", "Sawmill", 38, 6, 3),
        "Ford track": ("South camp", "Sawmill", 22, 6, 2),
        "Chute": ("Middle camp", "Log pond", 14, 4, 2),
        "Creek": ("South camp", "Log pond", 20, 6, 2),
        "Siding": ("Sawmill", "Rail halt", 40, 5, 3),
        "Mill road": ("Sawmill", "Lorry park", 36, 6, 3),
        "Flume": ("Sawmill", "Jetty", 20, 5, 2),
        "Pond lane": ("Log pond", "Lorry park", 16, 4, 2),
        "Raft run": ("Log pond", "Jetty", 22, 7, 2),
        "Railway": ("Rail halt", "Market", 60, 5, inf),
        "Highway": ("Lorry park", "Market", 70, 8, inf),
        "Barge": ("Jetty", "Market", 50, 8, inf),
    }
    yards = {"Sawmill": (85, 8, 5), "Log pond": (30, 6, 3)}
    mean, sd, cost = zip(*(yards.get(place, (inf, 0, inf)) for place in places), strict=True)
    ends: dict[str, Any] = {"two_way": (), "sources": ("Forest",), "sinks": ("Market",)}
    return Scenario(
        _map(places, arcs, **ends, node_mean=mean, node_sd=sd, node_cost=cost),
        Settings(omega=(0.0,), confidence=(0.95,)),
        "Timber yards",
        "Stolen timber reaches the market through a sawmill and a log pond. Rangers can close "
        "tracks, or shut a yard itself. Shutting the Sawmill takes five rangers, more than any "
        "track, yet it leaves about half the flow that five rangers on the tracks would. "
        "The data is invented.",
        flow_unit="logs a day",
        cost_unit="rangers",
        view=SavedView(budget=5),
    )


@cache
def _night_raids() -> Scenario:
    places: dict[str, tuple[float, float]] = {
        "Workshop": (0, 2.4),
        "Cove": (3, 4.6),
        "Farm": (3, 2.4),
        "Airstrip": (3, 0.2),
        "Harbour": (6.4, 4.6),
        "Garage": (6.4, 2.4),
        "Field": (6.4, 0.2),
        "City": (9.4, 2.4),
    }
    arcs: dict[str, tuple[str, str, float, float, float]] = {
        "Cliff path": ("Workshop", "Cove", 46, 3, 5),
        "Farm lane": ("Workshop", "Farm", 30, 3, 4),
        "Forest track": ("Workshop", "Airstrip", 20, 2, 4),
        "Speedboats": ("Cove", "Harbour", 40, 4, 2),
        "Vans": ("Farm", "Garage", 24, 3, 2),
        "Light aircraft": ("Airstrip", "Field", 14, 2, 2),
        "Dock gate": ("Harbour", "City", 44, 3, 4),
        "Ring road": ("Garage", "City", 32, 3, 4),
        "Back road": ("Field", "City", 22, 2, 3),
    }
    chances = {"Speedboats": 0.5, "Vans": 0.98, "Light aircraft": 0.8}
    ends: dict[str, Any] = {"two_way": (), "sources": ("Workshop",), "sinks": ("City",)}
    return Scenario(
        _map(places, arcs, **ends, success=[chances.get(name, 1.0) for name in arcs]),
        Settings(omega=(0.0,), confidence=(0.95,)),
        "Night raids",
        "Counterfeit goods reach a city by sea, road and air. Six patrols could go after the "
        "speedboats, the vans and the aircraft, and on paper that stops everything. But a chase "
        "at sea fails half the time. The same patrols do better to hold the dock gate, which is "
        "dearer but sure, and to let the aircraft go. The data is invented.",
        flow_unit="crates a night",
        cost_unit="patrols",
        view=SavedView(budget=6),
    )


@cache
def _five_fords() -> Scenario:
    places: dict[str, tuple[float, float]] = {
        "Camp": (0, 2),
        "Alder": (1.6, 4),
        "Birch": (3.6, 4.8),
        "Cedar": (5.6, 4.8),
        "Elm": (7.6, 4),
        "Toll house": (4.6, 0),
        "Market": (9.2, 2),
    }
    arcs: dict[str, tuple[str, str, float, float, float]] = {
        "First ford": ("Camp", "Alder", 42, 20, 1),
        "Second ford": ("Alder", "Birch", 38, 19, 1),
        "Third ford": ("Birch", "Cedar", 40, 22, 1),
        "Fourth ford": ("Cedar", "Elm", 37, 20, 1),
        "Fifth ford": ("Elm", "Market", 41, 18, 1),
        "Stone bridge": ("Camp", "Toll house", 48, 2, 1),
        "Toll road": ("Toll house", "Market", 70, 3, 2),
    }
    return Scenario(
        _map(places, arcs, two_way=(), sources=("Camp",), sinks=("Market",)),
        Settings(confidence=(0.95,)),
        "Five fords",
        "Poached game reaches a market over a steady bridge, or along a valley with five erratic "
        "fords, and there is one patrol. Any one ford can carry more than the bridge, so the "
        "flow-at-risk says to close the valley. But the five are seldom all easy in the same "
        "week. Plan for the simulated flow: the patrol moves to the bridge, and over a quarter "
        "less gets through. The data is invented.",
        flow_unit="loads a week",
        cost_unit="patrols",
        view=SavedView(budget=1),
    )


EXAMPLES: tuple[Callable[[], Scenario], ...] = (
    opening, _relief_roads, _timber_yards, _night_raids, _five_fords, _river_delta, _two_arcs,
)  # fmt: skip
