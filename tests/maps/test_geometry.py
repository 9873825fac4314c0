"""The geometry that the canvas and the report share."""

import math

import numpy as np
import pytest

from frontier import Network
from frontier.plots.maps import lines, outlines, projection
from frontier.plots.maps.projection import View


def roads(ends, places, **more):
    tail, head = zip(*ends.split(), strict=True)
    return Network(
        tail=tail, head=head, mean=1, nodes=places, coordinates=list(places.values()), **more
    )


def view_of(longitude, latitude, degrees):
    x, y = projection.project(np.array([[longitude, latitude]]), longitude)[0]
    return View(x, y, 600 / degrees, 600, 400, geographic=True)


def covers_the_middle(rings):
    crossings = 0
    for ring in rings:
        for (x1, y1), (x2, y2) in zip(ring, np.roll(ring, -1, axis=0), strict=True):
            if (y1 > 200) != (y2 > 200):
                crossings += x1 + (200 - y1) * (x2 - x1) / (y2 - y1) > 300
    return crossings % 2 == 1


def test_the_projection_is_that_of_map_tiles():
    corner = projection.project(np.array([[-180, 85.0511287798]]), 0)
    assert corner[0] == pytest.approx([-180, 180])


def test_a_network_across_the_date_line_stays_in_one_piece():
    network = roads("ab", {"a": (178.4, -18.1), "b": (-171.8, -13.8)}, geographic=True)
    assert np.ptp(lines.plane(network).nodes[:, 0]) == pytest.approx(9.8)


@pytest.mark.parametrize("latitude", [0, 40, -70])
def test_the_scale_bar_is_true_on_the_ground(latitude):
    view = view_of(10, latitude, 2)
    bar = view.scale_bar()
    kilometres = 2 * math.pi * 6378.137 * math.cos(math.radians(latitude)) / 360 * 2 / 600
    assert float(bar.label.removesuffix(" km")) == pytest.approx(bar.pixels * kilometres)
    assert 40 < bar.pixels <= 110
    assert View(0, 0, 1, 600, 400, geographic=False).scale_bar() is None


def test_a_two_way_road_is_one_line_along_its_bends():
    bends = [(1, 1), (2, 1)]
    network = roads("ab ba ab", {"a": (0, 0), "b": (3, 0)}, bends=[bends, bends[::-1], []])
    plane = lines.plane(network)
    assert plane.twin.tolist() == [1, 0, -1]
    assert plane.lines[0].tolist() == plane.lines[1][::-1].tolist()
    assert plane.lines[0].tolist() == [[0, 0], [1, 1], [2, 1], [3, 0]]
    assert plane.lines[2].tolist() == [[0, 0], [3, 0]]
    assert lines.along(plane.lines[0], 0.5) == pytest.approx([1.5, 1])


def test_no_road_hides_another_or_runs_through_a_node():
    places = {"a": (0, 0), "b": (1, 0), "c": (2, 0)}
    network = roads("ab ab ba ba ac cc cc", places, directed=[1, 1, 1, 0, 1, 1, 1])
    middles = [tuple(lines.along(line, 0.5).round(6)) for line in lines.plane(network).lines]
    assert middles[0] == middles[2]
    assert len({*middles, places["b"]}) == 7


@pytest.mark.parametrize(
    ("longitude", "latitude", "land", "lake"),
    [
        (-105, 39.7, True, False),  # Denver
        (-87, 43.5, True, True),  # Lake Michigan
        (-30, 40, False, False),  # The Atlantic
        (-175, 66.5, True, False),  # Chukotka, past the date line
        (185, 66.5, True, False),
        (40, -80, True, False),  # Antarctica
    ],
)
def test_the_outlines_tell_land_from_water_and_stay_in_view(longitude, latitude, land, lake):
    layers = outlines.within(view_of(longitude, latitude, 12))
    assert (covers_the_middle(layers["land"]), covers_the_middle(layers["lakes"])) == (land, lake)
    for path in (path for paths in layers.values() for path in paths):
        assert (np.abs(path - (300, 200)) <= (304.001, 204.001)).all()


def test_a_view_of_streets_has_a_locator_in_place_of_coarse_outlines():
    streets, state = view_of(-73.97, 40.79, 0.02), view_of(-105.5, 39, 10)
    assert outlines.within(streets) == {}
    assert outlines.within(outlines.locator(streets, 120, 90))["land"]
    assert outlines.locator(state, 120, 90) is None
    assert all(outlines.within(state)[layer] for layer in ("rivers", "provinces"))
