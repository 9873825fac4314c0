"""GeoJSON: lines are arcs, and points are nodes."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from frontier.formats.common import mapping
from frontier.formats.common.notes import Notes, counted
from frontier.formats.common.table import (
    Cell,
    Document,
    Records,
    Span,
    Spot,
    Table,
    cell_of,
    is_degrees,
)
from frontier.model.errors import InputError


@dataclass(frozen=True, slots=True)
class _Features:
    lines: Table
    ends: list[Span]
    points: Table
    spots: list[Spot]
    axes: tuple[str, str]


def parse(name: str, content: dict[str, Any], notes: Notes) -> Document:
    """The lines as arcs. Their ends are named by properties, or else by where they meet."""
    features = _features(name, content, notes)
    arcs = features.lines
    if not arcs:
        raise InputError(
            f"{name} holds no lines. Give the file of links; a file of points can then give "
            "the nodes' coordinates (--nodes FILE)."
        )
    degrees = features.axes[0] == "lon"
    document = Document(
        format="GeoJSON", arcs=arcs, spans=features.ends, degrees=degrees, notes=notes
    )
    guessed = mapping.guess(arcs).keys()
    if {"tail", "head"} <= guessed:
        return document
    joined = _joined(features, not guessed.isdisjoint(mapping.DIRECTION), document.joining)
    return replace(document, arcs=joined)


def parse_points(name: str, content: dict[str, Any], notes: Notes) -> Table:
    """The points as a node table."""
    features = _features(name, content, notes)
    if not features.points:
        raise InputError(f"{name} holds no points; give a file with one point a node.")
    coordinates = dict(zip(features.axes, zip(*features.spots, strict=True), strict=True))
    columns = {k: v for k, v in features.points.columns.items() if k.lower() not in coordinates}
    return replace(features.points, columns=coordinates | columns)


def _features(name: str, content: dict[str, Any], notes: Notes) -> _Features:
    features = content.get("features") if "features" in content else [content]
    if not isinstance(features, list):
        raise InputError(f"{name}: 'features' should be a list. Export the GeoJSON again.")
    lines, points = Records(name, "feature"), Records(name, "feature")
    ends: list[Span] = []
    spots: list[Spot] = []
    others = 0
    for number, feature in enumerate(features, start=1):
        try:
            given = (feature.get("properties") or {}).items()
            record = {k: v.strip() if isinstance(v, str) else cell_of(v) for k, v in given}
            geometry = feature.get("geometry") or {"type": "LineString", "coordinates": []}
            kind, coordinates = geometry["type"].strip().lower(), geometry.get("coordinates")
            if kind == "point":
                spots.append(_place(coordinates))
                points.add(number, _with_id(record, feature, "id"))
            elif kind in ("linestring", "multilinestring"):
                ends.append(_ends([coordinates] if kind == "linestring" else coordinates))
                lines.add(number, _with_id(record, feature, "edge id"))
            elif kind in ("polygon", "multipolygon", "multipoint"):
                others += 1
            else:
                raise ValueError(kind)
        except InputError:
            raise
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            raise InputError(
                f"{name}, feature {number} is not a line or a point with valid coordinates. "
                "Mend it or remove it."
            ) from None
    if others:
        notes.assumptions.append(f"{counted(others, 'area or multipoint')} of {name} left out.")
    every = [*spots, *(place for pair in ends if pair for place in pair)]
    stated = not content.get("crs") or is_degrees(str(content["crs"]))
    degrees = stated and all(abs(x) <= 180 and abs(y) <= 90 for x, y in every)
    axes = ("lon", "lat") if degrees else ("x", "y")
    return _Features(lines.table(), ends, points.table(), spots, axes)


def _with_id(record: dict[str, Cell], feature: dict[str, Any], column: str) -> dict[str, Cell]:
    if "id" in feature:
        record.setdefault(column, cell_of(feature["id"]))
    return record


def _place(position: Any) -> Spot:
    if not isinstance(position, list):
        raise TypeError(position)
    x, y = float(position[0]), float(position[1])
    if not abs(x) + abs(y) < 1e100:
        raise ValueError(position)
    return x, y


def _ends(parts: Any) -> Span:
    """Where a line starts and ends; None if it is empty or its parts do not join up."""
    spans = [(_place(part[0]), _place(part[-1])) for part in parts if len(part)]
    if not spans or any(first[1] != second[0] for first, second in pairwise(spans)):
        return None
    return spans[0][0], spans[-1][1]


def _point_names(features: _Features) -> dict[Spot, str]:
    if not (columns := mapping.guess_node_columns(features.points, {})):
        return {}
    names = features.points.texts(columns["node"])
    named = {spot: name for spot, name in zip(features.spots, names, strict=True) if name}
    return named if len(set(named.values())) == len(named) else {}


def _joined(features: _Features, has_direction: bool, notes: Notes) -> Table:
    """Lines meet where they share an end point."""
    named = _point_names(features)
    arcs, taken, count = features.lines, set(named.values()), 0
    names: dict[Spot, str] = {}
    pairs = []
    for row, ends in enumerate(features.ends):
        if ends is None:
            raise InputError(
                f"{arcs.where(row)} is not one unbroken line, so its ends are unknown. Split it "
                "into single lines, or give every line 'from' and 'to' properties."
            )
        for place in ends:
            while place not in names:
                count += place not in named
                if place in named or f"n{count}" not in taken:
                    names[place] = named.get(place, f"n{count}")
        pairs.append((names[ends[0]], names[ends[1]]))
    notes.assumptions.append(
        "Lines meet only where they share an end point. A node takes the name of a point "
        "feature there, or else n1, n2 and so on."
    )
    if not has_direction:
        notes.assumptions.append(
            "The lines state no direction, so a one-way arc runs as its line was drawn. "
            "You can make every arc two-way (--column directed=false)."
        )
    digits = 6 if features.axes[0] == "lon" else 2
    if near := len(names) - len({(round(x, digits), round(y, digits)) for x, y in names}):
        notes.warnings.append(
            f"{counted(near, 'end point')} almost touching another, but not exactly: those lines "
            "are not joined. If they should be, snap them together in the GIS."
        )
    tails, heads = zip(*pairs, strict=True)
    own = {
        k if k.lower() not in ("tail", "head") else f"{k} property": v
        for k, v in arcs.columns.items()
    }
    return replace(arcs, columns={"tail": tails, "head": heads, **own})
