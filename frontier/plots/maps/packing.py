"""Makes data/outlines.json.gz: ``python -m frontier.plots.maps.packing world_50m.json``."""

import gzip
import json
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from frontier.model.arrays import Ints
from frontier.plots.maps.outlines import FILE


def pack(topology: dict[str, Any]) -> bytes:
    """The layers of a quantised TopoJSON file, each path as x, y and then steps dx, dy."""
    step, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) for arc in topology["arcs"]]
    whole_turn = round(360 / step[0])

    def runs(layer: str) -> Iterator[list[int]]:
        for shape in topology["objects"][layer]["geometries"]:
            yield from _innermost(shape["arcs"])

    def path(run: list[int]) -> Ints:
        points = np.vstack([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in run])
        # A path that crosses the date line runs on past it.
        points[:, 0] = np.unwrap(points[:, 0], period=whole_turn)
        if abs(points[-1, 0] - points[0, 0]) >= whole_turn:  # Antarctica closes at the pole.
            points = np.vstack([points, (points[-1, 0], 0), (points[0, 0], 0)])
        return points

    def shared(layer: str) -> set[int]:
        uses = Counter(max(arc, ~arc) for run in runs(layer) for arc in run)
        return {arc for arc, count in uses.items() if count > 1}

    layers = {name: [path(run) for run in runs(name)] for name in ("land", "lakes", "rivers")}
    borders = shared("countries")
    layers["provinces"] = [path([arc]) for arc in sorted(shared("subunits") - borders)]
    layers["borders"] = [path([arc]) for arc in sorted(borders)]
    steps = {
        name: [moves for moves in map(_steps, paths) if len(moves) > 2]
        for name, paths in layers.items()
    }
    text = json.dumps({"step": step, "origin": origin, "layers": steps}, separators=(",", ":"))
    return gzip.compress(text.encode(), mtime=0)


def _innermost(nested: list[Any]) -> Iterator[list[int]]:
    if nested and isinstance(nested[0], int):
        yield nested
    else:
        for part in nested:
            yield from _innermost(part)


def _steps(points: Ints) -> list[int]:
    moves = np.diff(points, axis=0)
    return np.vstack([points[0], moves[moves.any(axis=1)]]).ravel().tolist()


if __name__ == "__main__":
    FILE.write_bytes(pack(json.loads(Path(sys.argv[1]).read_bytes())))
