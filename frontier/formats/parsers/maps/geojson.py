"""GeoJSON."""

from dataclasses import replace
from typing import Any

from frontier.formats.common.source import Source
from frontier.formats.common.table import Document, Path, Records, Shape, Table, cell_of
from frontier.formats.parsers.maps import layers
from frontier.formats.parsers.maps.geometry import shape_of, vertex
from frontier.formats.parsers.maps.projection import WGS84
from frontier.model.errors import InputError


def recognises(source: Source) -> bool:
    """Whether the file is JSON with features, or with one geometry."""
    content = source.json
    return isinstance(content, dict) and ("features" in content or "geometry" in content)


def parse(source: Source) -> Document:
    """The lines as arcs, with the points."""
    return layers.document("GeoJSON", _layer(source), source.notes)


def parse_nodes(source: Source) -> Table:
    """The points as a table of nodes."""
    return layers.node_table(_layer(source), source.notes)


def _layer(source: Source) -> layers.Layer:
    name, content = source.name, source.json
    features = content.get("features") if "features" in content else [content]
    if not isinstance(features, list):
        raise InputError(f"{name}: 'features' should be a list. Export the GeoJSON again.")
    records, shapes = Records(name, "feature"), []
    for number, feature in enumerate(features, start=1):
        try:
            given = (feature.get("properties") or {}).items()
            record = {k: v.strip() if isinstance(v, str) else cell_of(v) for k, v in given}
            shape = _shape(feature.get("geometry"))
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            raise InputError(
                f"{name}, feature {number} is not a line or a point with valid coordinates. "
                "Mend it or remove it."
            ) from None
        if "id" in feature:
            column = "id" if shape and layers.is_point(shape) else "edge id"
            record.setdefault(column, cell_of(feature["id"]))
        records.add(number, record)
        shapes.append(shape)
    layer = layers.Layer(records.table(), shapes, WGS84)
    if stated := content.get("crs"):
        own = stated.get("properties") if isinstance(stated, dict) else None
        crs = own.get("name") or own.get("code") if isinstance(own, dict) else None
        return replace(layer, crs=str(crs or stated))
    # GeoJSON is in degrees unless it says otherwise, but drawings use it for plain x and y too.
    wide = any(point[0] > 180 for shape in shapes if shape for path in shape for point in path)
    return replace(layer, crs="") if wide else layer


def _shape(geometry: Any) -> Shape | None:
    lines: list[Path] = []
    points: list[Path] = []
    others, waiting = 0, [geometry] if geometry else []
    while waiting:
        part = waiting.pop()
        kind, coordinates = part["type"].strip().lower(), part.get("coordinates")
        members = coordinates if kind.startswith("multi") else [coordinates]
        if kind == "geometrycollection":
            waiting += reversed(part["geometries"])
        elif kind in ("linestring", "multilinestring"):
            lines += [list(map(_vertex, line)) for line in members if len(line)]
        elif kind in ("point", "multipoint"):
            points += [[_vertex(point)] for point in members if len(point)]
        elif kind in ("polygon", "multipolygon"):
            others += 1
        else:
            raise ValueError(kind)
    return shape_of(lines, points, others)


def _vertex(position: Any) -> tuple[float, ...]:
    if not isinstance(position, list):
        raise TypeError(position)
    return vertex(position)
