"""A network in the form that the canvas's script reads; see assets/canvas/types.d.ts."""

import hashlib
import json
import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np

from frontier.editing import values
from frontier.model import layout
from frontier.model.fields import Field
from frontier.model.network import Network
from frontier.plots.maps import lines, projection


@dataclass(frozen=True, slots=True)
class Drawing:
    """`text` is the network as JSON, `token` its hash, and `extent` the box that it fills."""

    text: str
    token: str
    extent: str


@lru_cache(maxsize=8)
def drawing(network: Network) -> Drawing:
    """Lay `network` out and list it by columns. A field that is not in use is left out."""
    places, meridian = layout.places(network), projection.meridian(network)
    lanes = lines.lanes(network, projection.project(places, meridian))
    roles = dict.fromkeys(network.sources, "source") | dict.fromkeys(network.sinks, "sink")
    bends = enumerate(lines.drawn_bends(network))
    columns = {
        "meridian": meridian,
        "nodes": network.nodes,
        "x": places[:, 0].tolist(),
        "y": places[:, 1].tolist(),
        "roles": [roles.get(name, "") for name in network.nodes],
        "zones": network.node_indices(network.zones).tolist(),
        "ids": network.ids,
        "tail": network.tail_index.tolist(),
        "head": network.head_index.tolist(),
        "correlated": np.flatnonzero(network.loadings.any(axis=1)).tolist(),
        "twins": [(arc, twin) for arc, twin in enumerate(lanes.twin.tolist()) if twin > arc],
        "bows": [(arc, bow) for arc, bow in enumerate(lanes.bow.round(4).tolist()) if bow],
        "bends": [(arc, list(chain.from_iterable(line))) for arc, line in bends if line],
        "fields": [_described(field) for field in values.EDITABLE],
        "values": {
            field.attribute: list(map(_plain, values.shown(network, field)))
            for field in values.EDITABLE
            if field.always or network.has(field.attribute)
        },
    }
    text = json.dumps(columns, separators=(",", ":"), allow_nan=False)
    extent = [places.min(axis=0, initial=np.inf), places.max(axis=0, initial=-np.inf)]
    return Drawing(text, hashlib.sha256(text.encode()).hexdigest()[:24], repr(extent))


def _described(field: Field) -> dict[str, Any]:
    return {
        "name": field.attribute,
        "of": field.of,
        "kind": field.kind.name.lower(),
        "label": field.label,
        "meaning": field.meaning,
        "unit": field.unit,
        "usual": _plain(field.default),
        "drawn": _plain(values.NEW_ARC.get(field.attribute, field.default)),
        "endless": values.endless_word(field),
        "basic": values.basic(field),
        "spread": values.SPREAD_OF.get(field.attribute, ""),
    }


def _plain(value: Any) -> Any:
    """JSON has neither infinity nor NaN."""
    if not isinstance(value, float) or math.isfinite(value):
        return value
    return "Infinity" if value > 0 else "NaN"
