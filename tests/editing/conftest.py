from math import inf, nan

import pytest

from frontier.model.network import Network


@pytest.fixture
def network():
    """A little of everything that an edit could lose."""
    return Network(
        ids=["in", "left", "right", "out", "loop"],
        tail=["s", "a", "a", "b", "z"],
        head=["a", "b", "b", "t", "z"],
        mean=[inf, 4, 1 / 3, 9, 1],
        sd=[0, 3, 1, 2, 0],
        cost=[inf, 2, 3, 4, 5],
        directed=[True, True, False, True, True],
        loadings=[[0], [4], [-1], [0], [0]],
        factors=["rain"],
        nodes=["s", "a", "b", "z", "t"],
        zones=["z"],
        coordinates=[(10, 50), (11, 50), (12, 51), (nan, nan), (13, 50)],
        geographic=True,
        bends=[(), [(11.25, 50.75), (11.5, 51)], (), (), ()],
        node_mean=[30, inf, inf, inf, inf],
    )
