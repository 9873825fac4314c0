"""From a network's coordinates to a plane, and from the plane to pixels.

Longitude and latitude go through the Web Mercator projection, which map tiles use, counted in
degrees of the equator. assets/canvas/projection.js does the same in the browser.
"""

import math
from dataclasses import dataclass

import numpy as np

from frontier.model.arrays import Floats
from frontier.model.network import Network

METRES_PER_DEGREE = 111_319.49
# The poles themselves lie infinitely far up and down.
_HIGHEST_LATITUDE = 89.5


def mercator_y(latitude: Floats) -> Floats:
    """How far up the map each latitude lies."""
    angle = np.radians(np.clip(latitude, -_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
    return np.degrees(np.arcsinh(np.tan(angle)))


def meridian(network: Network) -> float | None:
    """The longitude in the middle of the network's map; None if it is not geographic.

    The map's edge falls in the widest gap between nodes, so a network across the Pacific stays
    in one piece.
    """
    if not network.geographic or network.coordinates is None:
        return None
    known = network.coordinates[~np.isnan(network.coordinates).any(axis=1), 0]
    if not known.size:
        return None
    east = np.sort((known + 180) % 360 - 180)
    gaps = np.diff(east, append=east[0] + 360)
    widest = int(gaps.argmax())
    if gaps[-1] > gaps[widest] / 2:  # The usual map of the world will do.
        return 0.0
    return float(round(east[widest] + gaps[widest] / 2 + 180) % 360)


def project(points: Floats, middle: float | None) -> Floats:
    """Rows of (x, y) in the plane, with y up. `middle` is the network's `meridian`."""
    if middle is None:
        return points
    x = points[:, 0] - 360 * np.round((points[:, 0] - middle) / 360)
    return np.column_stack([x, mercator_y(points[:, 1])])


@dataclass(frozen=True, slots=True)
class ScaleBar:
    """A bar `pixels` long stands for the distance `label`, such as ``50 km``."""

    pixels: float
    label: str


@dataclass(frozen=True, slots=True)
class View:
    """A picture of `width` by `height` pixels, centred on (`x`, `y`) of the plane.

    `scale` is the pixels to a unit of the plane.
    """

    x: float
    y: float
    scale: float
    width: float
    height: float
    geographic: bool

    @classmethod
    def around(
        cls, points: Floats, width: float, height: float, *, margin: float, geographic: bool
    ) -> "View":
        """The closest view that holds every row of `points`, `margin` pixels from its edges."""
        points = points if len(points) else np.zeros((1, 2))
        low, high = points.min(axis=0), points.max(axis=0)
        room = np.array([width, height]) - 2 * margin
        scale = 1 / (float(((high - low) / room).max()) or 0.01)
        x, y = ((low + high) / 2).tolist()
        return cls(x, y, scale, width, height, geographic)

    def pixels(self, points: Floats) -> Floats:
        """Points of the plane as pixels from the top left corner."""
        centred = (points - (self.x, self.y)) * (self.scale, -self.scale)
        return centred + np.array([self.width, self.height]) / 2

    @property
    def metres_per_pixel(self) -> float:
        """On the ground in the middle of a geographic view."""
        return METRES_PER_DEGREE / self.scale / math.cosh(math.radians(self.y))

    def scale_bar(self, longest: float = 110) -> ScaleBar | None:
        """The longest round distance within `longest` pixels; None unless geographic."""
        if not self.geographic:
            return None
        most = longest * self.metres_per_pixel
        power = 10.0 ** math.floor(math.log10(most))
        metres = power * next((step for step in (5, 2) if step * power <= most), 1)
        label = f"{metres / 1000:,g} km" if metres >= 1000 else f"{metres:g} m"
        return ScaleBar(metres / self.metres_per_pixel, label)
