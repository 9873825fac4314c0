"""The search over any feasible set."""

import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from ortools.sat.python import cp_model

from frontier import Candidate, InputError, Status, minimize


def among(points):
    def solve(slope):
        number = min(range(len(points)), key=lambda k: points[k][0] + slope * points[k][1])
        return Candidate(*points[number], number)

    return solve


def least(points, omega):
    return min(mean + omega * math.sqrt(variance) for mean, variance in points)


def test_example_2_of_the_paper():
    points = [(0, 10), (1, 5)]  # x = (1, 0) and x = (0, 1)

    def f(t):
        found = among(points)(1 / (2 * t))
        return found.mean + found.variance / (2 * t) + t / 2

    for t, value in ((math.sqrt(5), 1 + math.sqrt(5)), (math.sqrt(10), math.sqrt(10))):
        assert f(t) == pytest.approx(value)
        assert f(t - 0.01) > f(t) < f(t + 0.01)
    result = minimize(among(points), 1)
    assert (result.solution, result.status) == (0, Status.OPTIMAL)
    assert result.value == pytest.approx(math.sqrt(10))
    assert any(1 / (2 * slope) == pytest.approx(2.5) for slope, _ in result.steps[1:])


@pytest.mark.parametrize("seed", range(60))
def test_random_sets_with_negative_means_and_no_variance(seed):
    random = np.random.default_rng(seed)
    sd = random.uniform(0, 10, 200) * (random.random(200) < 0.98) * 10.0 ** (seed % 5 - 2)
    # Near a curve of equal value, nearly every point is a local minimum.
    mean = sd.max() * (random.uniform(0, 0.05, 200) + seed % 3 - 1) - 2 * sd
    points = list(zip(mean, sd**2, strict=True))
    result = minimize(among(points), 2)
    assert result.status is Status.OPTIMAL
    assert result.value == pytest.approx(least(points, 2), rel=1e-6)
    assert result.lower_bound <= least(points, 2) + 1e-12
    for early in (minimize(among(points), 2, gap=0.3), minimize(among(points), 2, time_limit=0)):
        assert early.lower_bound - 1e-12 <= least(points, 2) <= early.value


def risky_graph(seed):
    random, graph = np.random.default_rng(seed), nx.complete_graph(6)
    for *_, data in graph.edges(data=True):
        data.update(mean=random.uniform(1, 10), variance=random.uniform(0, 8) ** 2)
    return graph


def totals(graph, edges):
    return tuple(sum(graph.edges[edge][key] for edge in edges) for key in ("mean", "variance"))


@pytest.mark.parametrize("seed", range(5))
def test_shortest_path(seed):
    graph = risky_graph(seed)

    def solve(slope):
        path = nx.shortest_path(graph, 0, 5, lambda a, b, e: e["mean"] + slope * e["variance"])
        return Candidate(*totals(graph, list(nx.utils.pairwise(path))), path)

    every = [totals(graph, path) for path in nx.all_simple_edge_paths(graph, 0, 5)]
    assert minimize(solve, 2).value == pytest.approx(least(every, 2))


@pytest.mark.parametrize("seed", range(3))
def test_spanning_tree(seed):
    graph = risky_graph(seed)

    def solve(slope):
        for *_, edge in graph.edges(data=True):
            edge["weight"] = edge["mean"] + slope * edge["variance"]
        tree = list(nx.minimum_spanning_tree(graph).edges)
        return Candidate(*totals(graph, tree), tree)

    trees = (edges for edges in combinations(graph.edges, 5) if nx.is_tree(nx.Graph(edges)))
    assert minimize(solve, 2).value == pytest.approx(least([totals(graph, t) for t in trees], 2))


@pytest.mark.parametrize("seed", range(3))
def test_cp_sat_model(seed):
    mean, sd, size = np.random.default_rng(seed).integers(1, 20, (3, 9))
    model = cp_model.CpModel()
    take = [model.new_bool_var(f"take{k}") for k in range(9)]
    model.add(cp_model.LinearExpr.weighted_sum(take, size.tolist()) >= 35)

    def solve(slope):
        weights = np.round(1e9 * (mean + slope * sd**2)).astype(int).tolist()
        model.minimize(cp_model.LinearExpr.weighted_sum(take, weights))
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        assert solver.solve(model) == cp_model.OPTIMAL
        chosen = [k for k in range(9) if solver.value(take[k])]
        return Candidate(mean[chosen].sum(), (sd[chosen] ** 2).sum(), chosen)

    sets = (list(s) for n in range(10) for s in combinations(range(9), n))
    every = [(mean[s].sum(), (sd[s] ** 2).sum()) for s in sets if size[s].sum() >= 35]
    assert minimize(solve, 1.645).value == pytest.approx(least(every, 1.645))


def test_a_solver_caught_missing_the_optimum_is_refused():
    answers = iter([(5, 9)])
    with pytest.raises(InputError, match=r"solve\(0\) was not optimal"):
        minimize(lambda slope: Candidate(*next(answers, (1, 1)), None), 1)


@pytest.mark.parametrize("answer", [(math.nan, 1), (1, -1), (1, math.inf)])
def test_answers_must_be_finite(answer):
    with pytest.raises(InputError, match="return finite numbers"):
        minimize(lambda slope: Candidate(*answer, None), 1)
