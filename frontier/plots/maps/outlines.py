"""The built-in coasts, lakes, rivers and borders. data/README.md says where they come from."""

import gzip
import json
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from frontier.model.arrays import Floats
from frontier.plots.maps.projection import View, mercator_y

FILE = Path(__file__).with_name("data") / "outlines.json.gz"
CREDIT = "Outlines: Natural Earth"
AREAS = ("land", "lakes")
LINES = ("rivers", "provinces", "borders")
# The outlines are a few kilometres out, so a closer view would show streets in the sea.
FINEST_METRES_PER_PIXEL = 100
_LOCATOR_METRES_PER_PIXEL = 5000
# Areas are cut this many pixels outside the view, so that the cut is not drawn as a coast.
_BLEED = 4


def within(view: View) -> dict[str, list[Floats]]:
    """Each layer's paths in `view`, as arrays of pixels (x, y), in the order to draw them.

    Fill the view with water, then the rings of `AREAS` by the even-odd rule, and stroke `LINES`.
    There are no layers at all if the view is not geographic, or is too close for the outlines.
    """
    if not view.geographic or view.metres_per_pixel < FINEST_METRES_PER_PIXEL:
        return {}
    low, high = np.full(2, -_BLEED), np.array([view.width, view.height]) + _BLEED
    found: dict[str, list[Floats]] = {}
    for layer, (paths, lows, highs) in _layers().items():
        clip, found[layer] = _clipped_ring if layer in AREAS else _clipped_line, []
        for turn in (-360, 0, 360):
            seen = replace(view, x=view.x + turn)
            corners = np.sort([seen.pixels(lows), seen.pixels(highs)], axis=0)
            meets = ((corners[1] >= low) & (corners[0] <= high)).all(axis=1)
            visible = (corners[1] - corners[0]).max(axis=1) >= 2
            for number in np.flatnonzero(meets & visible):
                found[layer] += clip(_thinned(seen.pixels(paths[number])), low, high)
    return found


def locator(view: View, width: float, height: float) -> View | None:
    """For a view too close for outlines, a small one of the region around it, to show beside it."""
    if not view.geographic or view.metres_per_pixel >= FINEST_METRES_PER_PIXEL:
        return None
    scale = view.scale * view.metres_per_pixel / _LOCATOR_METRES_PER_PIXEL
    return replace(view, scale=scale, width=width, height=height)


@cache
def _layers() -> dict[str, tuple[list[Floats], Floats, Floats]]:
    """Each layer's paths in the plane, and the low and high corner of each path's box."""
    packed, layers = json.loads(gzip.decompress(FILE.read_bytes())), {}
    for layer in AREAS + LINES:
        paths = []
        for steps in packed["layers"][layer]:
            path = np.reshape(steps, (-1, 2)).cumsum(axis=0) * packed["step"] + packed["origin"]
            paths.append(np.column_stack([path[:, 0], mercator_y(path[:, 1])]))
        lows, highs = (np.array([end(path, axis=0) for path in paths]) for end in (np.min, np.max))
        layers[layer] = paths, lows, highs
    return layers


def _thinned(path: Floats) -> Floats:
    """`path` without the points that fall on the same pixel as the one before."""
    moved = np.abs(np.diff(np.floor(path), axis=0)).sum(axis=1) > 0
    return path[np.r_[True, moved[:-1], True]]


def _clipped_ring(ring: Floats, low: Floats, high: Floats) -> Iterator[Floats]:
    """The part of a ring inside a box, cut one side at a time (Sutherland and Hodgman)."""
    for axis, edge, inward in ((0, low[0], 1), (0, high[0], -1), (1, low[1], 1), (1, high[1], -1)):
        depth = (ring[:, axis] - edge) * inward
        onward, next_depth = np.roll(ring, -1, axis=0), np.roll(depth, -1)
        crosses = (depth >= 0) != (next_depth >= 0)
        share = depth / np.where(crosses, depth - next_depth, 1)
        crossing = ring + share[:, None] * (onward - ring)
        ring = np.stack([ring, crossing], axis=1)[np.column_stack([depth >= 0, crosses])]
    if len(ring) >= 3:
        yield ring


def _clipped_line(line: Floats, low: Floats, high: Floats) -> Iterator[Floats]:
    """The pieces of a line inside a box (Liang and Barsky)."""
    start, step = line[:-1], np.diff(line, axis=0)
    reached = np.sort([(side - start) / np.where(step, step, 1e-12) for side in (low, high)], 0)
    enters, leaves = reached[0].max(axis=1).clip(min=0), reached[1].min(axis=1).clip(max=1)
    inside = np.flatnonzero(enters < leaves)
    breaks = (np.diff(inside) > 1) | (leaves[inside[:-1]] < 1)
    for run in np.split(inside, np.flatnonzero(breaks) + 1):
        if run.size:
            first = start[run[0]] + enters[run[0]] * step[run[0]]
            yield np.vstack([first, start[run] + leaves[run, None] * step[run]])
