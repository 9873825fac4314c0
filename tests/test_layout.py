import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

from frontier.model import layout
from frontier.model.grids import grid
from frontier.model.network import Network


def test_given_coordinates_are_used():
    network = grid(4, 3)
    assert np.array_equal(layout.places(network), network.coordinates)


@pytest.mark.parametrize(("columns", "rows"), [(5, 4), (12, 12), (6, 20), (30, 8)])
def test_a_shuffled_grid_with_no_coordinates_is_untangled(columns, rows):
    original = grid(columns, rows)
    order = np.random.default_rng(0).permutation(len(original.nodes))
    network = original.replace(nodes=[original.nodes[n] for n in order], coordinates=None)
    x, y = layout.places(network)[network.node_indices(original.nodes)].T
    assert x[-2] < x[:-2].min() <= x[:-2].max() < x[-1]
    steps = np.diff(y[:-2].reshape(columns, rows))
    assert np.unique(steps).tolist() in ([1], [-1])


@pytest.mark.parametrize("seed", range(60))
def test_every_node_of_any_sketch_gets_a_place_of_its_own(seed):
    random = np.random.default_rng(seed)
    count = seed % 12 * (1 if seed < 36 else 9)
    names = [f"n{number}" for number in range(count)]
    ends = random.integers(0, max(count, 1), (2, random.integers(0, 2 * count + 1)))
    known = random.random((count, 1)) < 0.5
    places = np.where(known, random.random((count, 2)), np.nan)
    network = Network(
        tail=[names[n] for n in ends[0]],
        head=[names[n] for n in ends[1]],
        mean=1,
        nodes=names,
        sources=names[: random.integers(3)],
        sinks=names[2 : 2 + random.integers(3)],
        coordinates=places if seed % 5 < 2 else None,
    )
    found = layout.places(network)
    assert np.isfinite(found).all()
    assert len(np.unique(found, axis=0)) == count
    if network.coordinates is not None:
        assert np.array_equal(found[known[:, 0]], places[known[:, 0]])


@pytest.mark.parametrize("count", [60, 300, 1500])
def test_a_map_with_no_coordinates_is_spread_out_and_faces_right(count):
    truth = np.random.default_rng(1).random((count, 2))
    near = KDTree(truth).query(truth, 7)[1]
    west, east = np.argsort(truth[:, 0])[[range(8), range(-8, 0)]]
    network = Network(
        tail=map(str, [*near[:, 0].repeat(6), *["s"] * 8, *east]),
        head=map(str, [*near[:, 1:].ravel(), *west, *["t"] * 8]),
        mean=1,
        nodes=[*map(str, range(count)), "s", "t"],
    )
    found = layout.places(network)
    assert (found[:, 0].argmin(), found[:, 0].argmax()) == (count, count + 1)
    assert len(np.unique(found, axis=0)) == count + 2
    assert np.corrcoef(pdist(found[:count]), pdist(truth))[0, 1] > 0.9
