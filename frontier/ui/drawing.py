"""A network in the form that the canvas's script reads."""

import hashlib
import json
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from frontier.model import layout
from frontier.model.arrays import Floats
from frontier.model.network import Network


@dataclass(frozen=True, slots=True)
class Drawing:
    """`text` is the network as JSON, `token` its hash, and `extent` the box that it fills."""

    text: str
    token: str
    extent: str


@lru_cache(maxsize=8)
def drawing(network: Network) -> Drawing:
    """Lay `network` out and list it by columns, as assets/canvas/model.js expects."""
    places = layout.places(network)
    roles = dict.fromkeys(network.sources, "source") | dict.fromkeys(network.sinks, "sink")
    columns = {
        "nodes": network.nodes,
        "x": places[:, 0].tolist(),
        "y": places[:, 1].tolist(),
        "stretch": layout.stretch(network),
        "roles": [roles.get(name, "") for name in network.nodes],
        "zones": network.node_indices(network.zones).tolist(),
        "ids": network.ids,
        "tail": network.tail_index.tolist(),
        "head": network.head_index.tolist(),
        "mean": _finite(network.mean),
        "sd": network.total_sd.tolist(),
        "cost": _finite(network.cost),
        "directed": network.directed.astype(int).tolist(),
        "correlated": network.loadings.any(axis=1).astype(int).tolist(),
    }
    text = json.dumps(columns, separators=(",", ":"))
    extent = [places.min(axis=0, initial=np.inf), places.max(axis=0, initial=-np.inf)]
    return Drawing(text, hashlib.sha256(text.encode()).hexdigest()[:24], repr(extent))


def _finite(values: Floats) -> list[float | None]:
    """JSON has no infinity."""
    return [None if value == np.inf else value for value in values.tolist()]
