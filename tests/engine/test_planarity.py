"""The compiled planarity test against NetworkX, and the label loop's machine code."""

import re

import networkx as nx
import numba
import numpy as np
import pytest
from scipy.spatial import Delaunay

from frontier.engine.mincut.planar import embedding, labels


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
    fresh = numba.njit(labels.relax.py_func, error_model="numpy")
    values, steps = np.array([0.0, 9.0]), np.zeros(2, dtype=np.int32)
    assert fresh(values, steps, np.zeros(1), 0, 1, 0, 1, 2.0, 5.0, 7) == 1
    assert (values[1], steps[1]) == (2.0, 7)
    assert re.search(r"fadd <(vscale x )?\d+ x double>", fresh.inspect_llvm(fresh.signatures[0]))
