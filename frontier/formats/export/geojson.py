"""A plan as GeoJSON."""

import json
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from frontier.formats.common.table import Spot
from frontier.formats.export import columns
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.model.scenario import Scenario


def plan_geojson(network: Network, point: Point, scenario: Scenario | None = None) -> bytes:
    """The rows of `plan_csv`: arcs as lines with their bends, and nodes as points.

    What has no coordinates has no geometry. The `scenario` gives the units.
    """
    if network.coordinates is None or not network.geographic:
        raise InputError(
            "GeoJSON needs the nodes' longitudes and latitudes. Open the network with them, "
            "or take the plan as CSV."
        )
    plan, features = columns.with_units(columns.plan_values(network, point), scenario), []
    for row in zip(*plan.values(), strict=True):
        properties = {k: "inf" if v == math.inf else v for k, v in zip(plan, row, strict=True)}
        is_node = properties["tail"] is None
        names = [properties["id"]] if is_node else [properties["tail"], properties["head"]]
        spots = network.coordinates[network.node_indices(names)]
        geometry: dict[str, Any] | None = None
        if not math.isnan(spots.sum()):
            first, *last = spots.tolist()
            if is_node:
                geometry = {"type": "Point", "coordinates": first}
            else:
                [arc] = network.arc_indices([properties["id"]])
                geometry = _line([first, *network.bends[arc], *last])
        features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, allow_nan=False).encode() + b"\n"


def _line(spots: Sequence[Spot]) -> dict[str, Any]:
    """A line, cut where it crosses 180°: else a map would draw it round the whole earth."""
    parts = [[spots[0]]]
    for (x, y), (next_x, next_y) in pairwise(spots):
        if abs(next_x - x) > 180:
            edge = math.copysign(180, x)
            width = next_x + 2 * edge - x
            latitude = y + (next_y - y) * (edge - x) / width if width else y
            parts[-1] += [(edge, latitude)] * (x != edge)
            parts.append([(-edge, latitude)] * (next_x != -edge))
        parts[-1].append((next_x, next_y))
    parts = [part for part in parts if len(part) > 1] or [list(spots)]
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}
