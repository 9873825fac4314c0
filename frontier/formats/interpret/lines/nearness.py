"""Which ends lie near each other or near a line, through Shapely's spatial index."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from frontier.model.arrays import Floats

# (x, y); or (x, y, level) above the lowest level, where lines pass over each other.
Place = tuple[float, ...]
_EARTH = 6_371_009.0


class Ruler:
    """Measures in metres between longitudes and latitudes, and else in the file's own unit."""

    def __init__(self, degrees: bool, paths: Sequence[Sequence[Place]]) -> None:
        self._degrees = degrees
        self.unit = " m" if degrees else ""
        # A step farther east or west than this goes the other way round the earth.
        self.half_way_round = math.pi * _EARTH if degrees else math.inf
        self._edge = _emptiest_longitude(paths) if degrees else -180.0

    def flat(self, places: Sequence[Place]) -> tuple[Floats, Floats]:
        """`places` on a plane, and at each how many of the plane's units make one of ours."""
        spots = np.array([place[:2] for place in places], dtype=float).reshape(-1, 2)
        if not self._degrees:
            return spots, np.ones(len(spots))
        # Mercator's map keeps angles, so one factor serves every direction around a place.
        east = np.radians(spots[:, 0] + 360 * (spots[:, 0] < self._edge))
        north = np.radians(spots[:, 1].clip(-89.9, 89.9))
        return _EARTH * np.column_stack([east, np.arcsinh(np.tan(north))]), 1 / np.cos(north)

    def lengths(self, starts: Sequence[Place], ends: Sequence[Place]) -> Floats:
        """The distance from each of `starts` to the same one of `ends`."""
        (first, scale), (second, _) = self.flat(starts), self.flat(ends)
        return np.hypot(*(first - second).T) / scale


def _emptiest_longitude(paths: Sequence[Sequence[Place]]) -> float:
    """Where to cut the globe open: in the widest gap between the ends of `paths`."""
    ends = np.unique([path[end][0] for path in paths for end in (0, -1)])
    gaps = np.diff(ends)
    if not len(gaps) or gaps.max() <= 360 - (ends[-1] - ends[0]):
        return -180.0
    return float(ends[gaps.argmax()] + gaps.max() / 2)


def neighbours(
    places: Sequence[Place], reach: float, ruler: Ruler, skip: set[int]
) -> Iterator[tuple[int, list[tuple[float, int]]]]:
    """Each of `places` that has others within `reach`, and their distances and positions.

    The caller may add positions to `skip` on the way, so that a crowd is searched only once.
    """
    import shapely

    spots, scale = ruler.flat(places)
    points = shapely.points(spots)
    tree = shapely.STRtree(points)
    farthest = max(reach * float(scale.max()), 1e-300)
    crowded = set(
        tree.query_nearest(points, farthest, exclusive=True, all_matches=False)[0].tolist()
    )
    _, alike, counts = np.unique(spots @ (1, 1j), return_inverse=True, return_counts=True)
    crowded.update(np.flatnonzero(counts[alike] > 1).tolist())  # One above the other
    for number in sorted(crowded):
        if number not in skip:
            near = tree.query(points[number], "dwithin", reach * scale[number])
            gaps = np.hypot(*(spots[near] - spots[number]).T) / scale[number]
            found = sorted(zip(gaps.tolist(), near.tolist(), strict=True))
            yield number, [pair for pair in found if pair[1] != number]


def nearest_segments(
    places: Sequence[Place], paths: Sequence[Sequence[Place]], reach: float, ruler: Ruler
) -> Iterator[tuple[int, int, int, float, float]]:
    """For each of `places` within `reach` of a path that does not end there, the nearest.

    Gives the positions of the place, the path and the segment's first vertex, then the share of
    the segment that lies before the place, and the distance.
    """
    import shapely

    if not places:
        return
    spots, scale = ruler.flat(places)
    vertices, _ = ruler.flat([place for path in paths for place in path])
    sizes = np.array(list(map(len, paths)))
    firsts = np.cumsum(sizes) - sizes
    lines: Any = shapely.linestrings(vertices, indices=np.repeat(np.arange(len(paths)), sizes))
    pairs = shapely.STRtree(lines).query(shapely.points(spots), "dwithin", reach * scale)
    best: dict[int, tuple[int, int, float, float]] = {}
    for number, line in pairs.T.tolist():
        if places[number] in (paths[line][0], paths[line][-1]):
            continue
        own = vertices[firsts[line] : firsts[line] + sizes[line]] - spots[number]
        steps = np.diff(own, axis=0)
        shares = (-(own[:-1] * steps).sum(1) / np.maximum((steps**2).sum(1), 1e-300)).clip(0, 1)
        gaps = np.hypot(*(own[:-1] + shares[:, None] * steps).T) / scale[number]
        gaps[np.abs(steps[:, 0]) > ruler.half_way_round] = np.inf
        at = int(gaps.argmin())
        if gaps[at] > reach:
            continue
        at_an_end = at + shares[at] in (0, len(steps))
        if not at_an_end and (number not in best or gaps[at] < best[number][3]):
            best[number] = line, at, float(shares[at]), float(gaps[at])
    for number, found in best.items():
        yield number, *found
