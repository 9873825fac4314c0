"""The geometry of the report's picture of a plan on its network."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from frontier.model.layout import positions
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.report.names import Name, Room

_WIDTH, _MOST_HEIGHT, _MARGIN = 720, 380, 28
# Past these counts, arrows and names would only blot the picture.
_MOST_ARROWS, _MOST_NAMES = 600, 40


@dataclass(frozen=True, slots=True)
class Picture:
    """SVG paths by the arcs' role (other, cut, removed), and nodes as (x, y, role).

    `arc_names` names those of the removed arcs that there is room for.
    """

    width: int
    height: int
    paths: dict[str, str]
    crosses: str
    nodes: list[tuple[float, float, str]]
    node_names: list[Name]
    arc_names: list[Name]


def plan(network: Network, point: Point) -> Picture:
    """Lay out `network` with the arcs of `point` picked out."""
    places, height = _fit(network)
    roles = dict.fromkeys(point.cut, "cut") | dict.fromkeys(point.interdicted, "removed")
    paths: dict[str, list[str]] = {"other": [], "cut": [], "removed": []}
    crosses, removed = [], {}
    pairs = list(zip(network.tail_index.tolist(), network.head_index.tolist(), strict=True))
    parallel, seen = Counter(map(frozenset, pairs)), Counter[frozenset[int]]()
    size = max(2.5, min(6.0, 120 / math.sqrt(len(pairs) or 1)))
    for arc, (tail, head) in enumerate(pairs):
        start, end, pair = places[tail], places[head], frozenset((tail, head))
        if start == end:
            continue
        along = (end - start) / abs(end - start)
        # Parallel arcs fan out, whichever way each points.
        bend = (seen[pair] - (parallel[pair] - 1) / 2) * min(0.12 * abs(end - start), 30)
        seen[pair] += 1
        offset = along * 1j * (bend if tail < head else -bend)
        middle, role = (start + end) / 2 + offset, roles.get(network.ids[arc], "other")
        curve = f"Q{_xy(middle + offset)} " if bend else "L"
        paths[role].append(f"M{_xy(start)}{curve}{_xy(end)}")
        if role == "removed":
            removed[network.ids[arc]] = middle
            for arm in (size * (1 + 1j), size * (1 - 1j)):
                crosses.append(f"M{_xy(middle - arm)}L{_xy(middle + arm)}")
        elif network.directed[arc] and len(pairs) <= _MOST_ARROWS:
            tip = middle + along * size / 2
            left, right = (tip - along * size * turn for turn in (1 + 0.6j, 1 - 0.6j))
            paths["other"].append(f"M{_xy(left)}L{_xy(tip)}L{_xy(right)}")
    joined = {role: "".join(parts) for role, parts in paths.items()}
    nodes = _nodes(network, places)
    room = Room(_WIDTH, height, [*(place for place, _, _ in nodes), *removed.values()])
    node_names = [room.above(place, name) for place, _, name in nodes if name]
    few = removed if len(removed) <= _MOST_NAMES else {}
    arc_names = [name for arc, place in few.items() if (name := room.beside(place, arc))]
    marks = [(round(place.real, 1), round(place.imag, 1), role) for place, role, _ in nodes]
    return Picture(_WIDTH, height, joined, "".join(crosses), marks, node_names, arc_names)


def _fit(network: Network) -> tuple[list[complex], int]:
    """Each node's place in pixels, as a complex number, and the picture's height."""
    places = positions(network)
    low, high = places.min(axis=0), places.max(axis=0)
    room = np.array([_WIDTH, _MOST_HEIGHT]) - 2 * _MARGIN
    scale = 1 / (float(((high - low) / room).max()) or 1.0)
    height = max(160, math.ceil((high - low)[1] * scale) + 2 * _MARGIN)
    x, y = ((places - (low + high) / 2) * scale).T
    return (_WIDTH / 2 + x + 1j * (height / 2 - y)).tolist(), height


def _nodes(network: Network, places: list[complex]) -> list[tuple[complex, str, str]]:
    """The place, the role and the name, if it is to show, of each node that gets a mark."""
    roles = dict.fromkeys(network.sources, "source") | dict.fromkeys(network.sinks, "sink")
    few = len(network.nodes) <= _MOST_NAMES
    return [
        (place, roles.get(name, "node"), name if few or len(roles) <= 6 else "")
        for name, place in zip(network.nodes, places, strict=True)
        if few or name in roles
    ]


def _xy(place: complex) -> str:
    return f"{place.real:.1f} {place.imag:.1f}"
