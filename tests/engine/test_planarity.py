"""The compiled planarity test against NetworkX, and the label loop's machine code."""

import re

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import Delaunay

from frontier import grid, sweep
from frontier.engine.mincut.planar import embedding, search


def nearly_planar(seed):
    """A thinned triangulation with up to two stray edges, in random order and numbering."""
    random = np.random.default_rng(seed)
    size = int(random.integers(5, 60))
    graph = nx.Graph()
    for triangle in Delaunay(random.random((size, 2))).simplices:
        nx.add_cycle(graph, triangle.tolist())
    share = random.uniform(0, 0.6)
    graph.remove_edges_from([edge for edge in graph.edges if random.random() < share])
    graph.add_edges_from(random.choice(size, 2, replace=False).tolist() for _ in range(seed % 3))
    graph = graph.subgraph(max(nx.connected_components(graph), key=len))
    number = dict(zip(graph, random.permutation(len(graph)), strict=True))
    edges = random.permutation([(number[a], number[b]) for a, b in graph.edges])
    return graph, edges[:, 0].copy(), edges[:, 1].copy()


def test_agrees_with_networkx():
    verdicts = []
    for seed in range(600):
        graph, first, second = nearly_planar(seed)
        sides = embedding.faces(len(graph), first, second)
        verdicts.append(nx.is_planar(graph))
        assert (sides is not None) == verdicts[-1], seed
        if sides is not None:
            assert len(np.unique(sides)) == len(first) - len(graph) + 2
    assert 100 < sum(verdicts) < 500


@pytest.mark.parametrize("graph", [nx.complete_graph(5), nx.complete_bipartite_graph(3, 3)])
def test_kuratowski_graphs_are_refused(graph):
    first, second = np.array(graph.edges).T.copy()
    assert embedding.faces(len(graph), first, second) is None
    assert embedding.faces(len(graph), first[1:], second[1:]) is not None


def test_the_label_loop_compiles_to_vector_instructions():
    sweep(grid(4, 4))
    (running,) = (each for key, each in search.advance.overloads.items() if "Vectors" in str(key))
    # Numba keeps this beside the machine code, also when it loads that from its cache.
    code = str(running.library._get_module_for_linking())
    # Only the label loop picks between two vectors of moves by comparing two of weights.
    vector = r"<(?:vscale x )?\d+ x "
    assert re.search(
        rf"fcmp olt {vector}double>(.*\n){{1,40}}.*select {vector}i1>.*, {vector}i32>", code
    )
