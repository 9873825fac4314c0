"""The geometry of the report's map. It shares its lines and outlines with the canvas."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from frontier.model.arrays import Floats
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.model.settings import Settings
from frontier.plots import names
from frontier.plots.maps import lines, outlines
from frontier.plots.maps.projection import ScaleBar, View
from frontier.plots.names import Part
from frontier.report.placing import Room, Text

WIDTH, _MARGIN, _GUTTER = 720, 26, 8
_OVERVIEW_WIDTH = 250
_LOCATOR = (96, 72)
# Past these counts, arrows and names would only blot the picture.
_MOST_ARROWS, _MOST_NODES, _MOST_NAMES = 600, 40, 12
_SHORTEST_NAMED = 16  # In pixels.
# A close-up is drawn where it would enlarge the marked parts at least this many times.
_LEAST_ZOOM = 2.5
# What a map can pick out, with its words in the legend. Of two roles, the later one shows.
ROLES = {
    "bottleneck": "Remaining bottleneck",
    "lost": "Lost",
    "protected": "Protected",
    "removed": "Removed",
}
_NUMBERED = {"removed": "", "protected": "P"}


@dataclass(slots=True)
class Panel:
    """One view of the network, in pixels from its own corner, which lies `left` of the map's.

    `outlines` and `paths` are SVG paths, by layer and by role. A mark is (x, y, symbol), where a
    symbol is a role, ``ring``, ``source``, ``sink`` or ``node``. `window` is the (x, y, width,
    height) that the close-up shows, and `locator` a small panel of the surrounding region.
    """

    left: float
    width: float
    height: float
    outlines: dict[str, str]
    scale_bar: ScaleBar | None = None
    paths: dict[str, str] = field(default_factory=dict)
    marks: list[tuple[float, float, str]] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    window: tuple[float, ...] = ()
    locator: "Panel | None" = None
    stroke: float = 1.0


@dataclass(frozen=True, slots=True)
class Picture:
    """The whole network and, where the marked parts are small in it, a close-up of them."""

    panels: tuple[Panel, ...]
    legend: dict[str, str]
    credit: str


def plan(network: Network, point: Point, settings: Settings, *, height: int = 330) -> Picture:
    """The map of one plan."""
    marked = {
        "removed": names.removed(point),
        "bottleneck": names.parts(point.cut, point.cut_nodes),
        "lost": names.parts(settings.lost, settings.lost_nodes),
    }
    return draw(network, marked, height=height)


def draw(network: Network, marked: Mapping[str, Sequence[Part]], *, height: int = 330) -> Picture:
    """Draw `network` with the parts `marked` for each of `ROLES`.

    Removed parts are numbered 1, 2, … and protected ones P1, P2, … in the order given, and are
    named too where there is room.
    """
    plane = lines.plane(network)
    marked = {role: marked[role] for role in ROLES if marked.get(role)}

    def view(points: Floats, width: float, margin: float) -> View:
        return View.around(points, width, height, margin=margin, geographic=plane.geographic)

    whole = view(plane.points, WIDTH, _MARGIN)
    close = _close_up(network, plane, marked, whole)
    if close is None:
        panels = [_panel(network, plane, marked, whole, locator=True)]
    else:
        whole = view(plane.points, _OVERVIEW_WIDTH, _MARGIN / 2)
        panels = [
            _panel(network, plane, {}, whole, locator=True),
            _panel(network, plane, marked, close, locator=False),
        ]
        size = np.maximum(np.array([close.width, close.height]) * whole.scale / close.scale, 6)
        corner = whole.pixels(np.array([close.x, close.y])) - size / 2
        panels[0].window = tuple(np.r_[corner, size].round(1).tolist())
        panels[1].left = _OVERVIEW_WIDTH + _GUTTER
    outlined = any(panel.outlines or panel.locator for panel in panels)
    legend = {role: ROLES[role] for role in reversed(marked)}
    return Picture(tuple(panels), legend, outlines.CREDIT * outlined)


def _close_up(
    network: Network, plane: lines.Plane, marked: Mapping[str, Sequence[Part]], whole: View
) -> View | None:
    shapes = [_shape(network, plane, part) for role in _NUMBERED for part in marked.get(role, ())]
    if not shapes or len(network.nodes) <= _MOST_NODES:
        return None
    points = np.vstack(shapes)
    # Some of the surroundings show where a lone arc or node lies.
    distances = np.sort(np.abs(plane.nodes - points.mean(axis=0)).max(axis=1))
    around = points.mean(axis=0) + np.array([[-1], [1]]) * distances[20]
    width = WIDTH - _OVERVIEW_WIDTH - _GUTTER
    close = View.around(
        np.vstack([points, around]), width, whole.height, margin=40, geographic=plane.geographic
    )
    return close if close.scale >= _LEAST_ZOOM * whole.scale else None


def _panel(
    network: Network,
    plane: lines.Plane,
    marked: Mapping[str, Sequence[Part]],
    view: View,
    *,
    locator: bool,
) -> Panel:
    panel = Panel(0, view.width, view.height, _outlines(view), view.scale_bar(view.width / 5))
    roles = {part: role for role, parts in marked.items() for part in parts}
    _draw_arcs(panel, network, plane, view, roles)
    nodes = _nodes(network, plane, view)
    spots = {part: complex(*view.pixels(_middle(_shape(network, plane, part)))) for part in roles}
    marks = [(place, symbol) for place, symbol, _ in nodes]
    marks += [(spots[part], "ring") for part in roles if part.kind == "node"]
    marks += [(spots[part], role) for part, role in roles.items()]
    marks = [(place, symbol) for place, symbol in marks if _inside(place, view)]
    panel.marks = [(round(place.real, 1), round(place.imag, 1), symbol) for place, symbol in marks]

    room = Room(view.width, view.height, (place for place, _ in marks))
    _avoid_arcs(room, network, plane, view, roles)
    if panel.scale_bar:
        room.take(complex(0, view.height), complex(2 * panel.scale_bar.pixels + 24, 60))
    if locator:
        _add_locator(panel, view, room)
    for place, symbol, name in nodes:
        if name and symbol != "node":  # A bare number would look like one of the plan's.
            words = f"{symbol.title()} {name}" if name.isdigit() else name
            if names.place(network, name) != name:  # The heading and the streets name the corner.
                words = symbol.title()
            panel.texts.append(room.near(place, words, "end"))
    numbered = [part for role in _NUMBERED for part in marked.get(role, ())]
    few = len(numbered) <= _MOST_NAMES
    for role, prefix in _NUMBERED.items():
        for number, part in enumerate(marked.get(role, ()), start=1):
            name = names.spoken(network, part) if few else ""
            words = f"{prefix}{number}" + f" · {name}" * bool(name)
            rivals = [spots[other] for other in numbered if other != part] if name else []
            panel.texts.append(room.near(spots[part], words, role, rivals))
    for place, symbol, name in nodes:
        said = few and roles.get(Part("node", name)) in _NUMBERED
        if symbol == "node" and not said and (text := room.beside(place, name, "node")):
            panel.texts.append(text)
    for role in ("lost", "bottleneck"):
        named = [p for p in marked.get(role, ()) if p.kind == "arc" and roles[p] == role]
        for part in named if network.has("names") and len(named) <= _MOST_NAMES else ():
            if text := room.beside(spots[part], names.spoken(network, part), role):
                panel.texts.append(text)
    if marked or view.width == WIDTH:  # The small overview has no room.
        panel.texts += _street_names(room, network, plane, view, roles)
    return panel


def _street_names(
    room: Room, network: Network, plane: lines.Plane, view: View, roles: Mapping[Part, str]
) -> Iterator[Text]:
    """Each name once, along the longest of its unmarked arcs that has room."""
    streets: dict[str, list[tuple[float, Floats]]] = {}
    for arc, name in enumerate(network.names):
        if name and Part("arc", network.ids[arc]) not in roles and not 0 <= plane.twin[arc] < arc:
            line = view.pixels(plane.lines[arc])
            length = float(np.hypot(*(line[-1] - line[0])))
            if length >= _SHORTEST_NAMED and _inside(complex(*line.mean(axis=0)), view):
                streets.setdefault(name, []).append((length, line))
    whole = {name: sum(length for length, _ in arcs) for name, arcs in streets.items()}
    for name in sorted(whole, key=whole.__getitem__, reverse=True)[:_MOST_NODES]:
        for length, line in sorted(streets[name], key=lambda arc: -arc[0])[:_MOST_NAMES]:
            start, middle, end = (complex(*lines.along(line, share)) for share in (0.3, 0.5, 0.7))
            # A name may run on past its arc only where the street does.
            if text := room.along(middle, end - start, name, min(5 * length, whole[name])):
                yield text
                break


def _avoid_arcs(
    room: Room, network: Network, plane: lines.Plane, view: View, roles: Mapping[Part, str]
) -> None:
    """Keep texts off the marked arcs and, in a small network, off the others too."""
    every = names.parts(network.ids, ()) if len(network.ids) <= _MOST_ARROWS else ()
    for part in {*every, *list(roles)[-_MOST_ARROWS:]}:
        line = view.pixels(_shape(network, plane, part)) @ (1, 1j)
        room.avoid(line.tolist(), weight=4 if part in roles else 1)


def _draw_arcs(
    panel: Panel, network: Network, plane: lines.Plane, view: View, roles: Mapping[Part, str]
) -> None:
    arc_roles = {part.key: role for part, role in roles.items() if part.kind == "arc"}
    paths: dict[str, list[str]] = {role: [] for role in ("other", *ROLES)}
    one_way, size = [], np.array([view.width, view.height])
    for arc, (line, twin) in enumerate(zip(plane.lines, plane.twin.tolist(), strict=True)):
        role = arc_roles.get(network.ids[arc], "other")
        if role == "other" and 0 <= twin < arc:
            continue
        pixels = view.pixels(line)
        if (pixels.max(axis=0) < 0).any() or (pixels.min(axis=0) > size).any():
            continue
        paths[role].append(_path([pixels]))
        if network.directed[arc] and twin < 0 and role == "other":
            one_way.append(pixels)
    drawn = len(paths["other"])
    if drawn <= _MOST_ARROWS:
        paths["other"] += map(_arrow, one_way)
    panel.stroke = round(min(1.6, max(0.35, 25 / math.sqrt(drawn or 1) * view.width / WIDTH)), 2)
    panel.paths = {role: "".join(parts) for role, parts in paths.items() if parts}


def _arrow(line: Floats) -> str:
    tip, before = (complex(*lines.along(line, share)) for share in (0.56, 0.5))
    if abs(tip - before) < 0.7:  # The arc is too short to hold one.
        return ""
    along = (tip - before) / abs(tip - before) * min(6, 3 * abs(tip - before))
    ends = (tip - along * (1 + 0.55j), tip, tip - along * (1 - 0.55j))
    return _path([np.array([(end.real, end.imag) for end in ends])])


def _nodes(network: Network, plane: lines.Plane, view: View) -> list[tuple[complex, str, str]]:
    """The place, the symbol and the name, if it is to show, of each node that gets a mark."""
    ends = dict.fromkeys(network.sources, "source") | dict.fromkeys(network.sinks, "sink")
    few = len(network.nodes) <= _MOST_NODES
    places = (view.pixels(plane.nodes) @ (1, 1j)).tolist()
    return [
        (place, ends.get(name, "node"), name if few or len(ends) <= 6 else "")
        for name, place in zip(network.nodes, places, strict=True)
        if (few or name in ends) and _inside(place, view)
    ]


def _add_locator(panel: Panel, view: View, room: Room) -> None:
    if region := outlines.locator(view, *_LOCATOR):
        small = Panel(0, *_LOCATOR, _outlines(region))
        panel.locator = replace(small, marks=[(small.width / 2, small.height / 2, "here")])
        room.take(0, 2 * complex(*_LOCATOR))


def _outlines(view: View) -> dict[str, str]:
    return {layer: _path(paths) for layer, paths in outlines.within(view).items()}


def _shape(network: Network, plane: lines.Plane, part: Part) -> Floats:
    """An arc's line, or a node's one point."""
    if part.kind == "node":
        return plane.nodes[network.node_indices([part.key])]
    return plane.lines[network.arc_indices([part.key])[0]]


def _middle(shape: Floats) -> Floats:
    return lines.along(shape, 0.5) if len(shape) > 1 else shape[0]


def _inside(place: complex, view: View) -> bool:
    return 0 <= place.real <= view.width and 0 <= place.imag <= view.height


def _path(polylines: Iterable[Floats]) -> str:
    return "".join(
        "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line.tolist()) for line in polylines
    )
