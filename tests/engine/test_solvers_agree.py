"""Networks too large to enumerate: each solver against another that shares none of its method."""

import numpy as np
import pytest

from frontier import grid, sweep
from frontier.engine.methods.exact import planar
from frontier.engine.methods.paper.plain import PlainCuts
from frontier.engine.mincut.general import solver as general
from frontier.engine.mincut.planar import solver
from frontier.engine.prepare import problem
from frontier.model.correlation import regional_shocks
from tests import oracles


def values(network, expected_solver, **options):
    problem.forget()
    frontier = sweep(network, **options)
    problem.forget()
    assert frontier.proven
    assert frontier.solver == expected_solver
    for point in frontier:
        oracles.check_point(network, point)
    return [point.flow_at_risk for point in frontier]


@pytest.mark.parametrize("seed", range(6))
def test_pruned_labels_match_the_general_solver(seed, monkeypatch):
    network = grid(9, 11, seed=seed, cost=(1, 3) if seed % 2 else (25, 75), sd=(0, 10))
    network = network.replace(directed=np.random.default_rng(seed).random(len(network.ids)) < 0.8)
    options = {"omega": (0, 1.3, 4), "budgets": "0%:100%:15%"}
    whole = values(network, "planar", **options)
    monkeypatch.setattr(planar, "_MOST_STEPS", 1)  # A pause loses nothing,
    monkeypatch.setattr(solver, "_TREES", 2)  # and nor does forgetting trees.
    assert values(network, "planar", **options) == pytest.approx(whole, rel=1e-6)
    monkeypatch.setattr(problem, "dual_of", lambda graph: None)
    monkeypatch.setattr(general, "_SMALL_CORE", 20)
    assert values(network, "general", **options) == pytest.approx(whole, rel=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_enumeration_matches_the_mip_on_regional_shocks(seed, monkeypatch):
    network = regional_shocks(grid(8, 8, seed=seed), strength=1.0, seed=seed)
    found = values(network, "planar", budgets=[0, 3, 6])
    monkeypatch.setattr(problem, "dual_of", lambda graph: None)
    assert values(network, "general", budgets=[0, 3, 6]) == pytest.approx(found, rel=1e-6)


def test_labels_that_outgrow_their_memory_get_more_and_at_last_the_general_solver(monkeypatch):
    network = grid(8, 8, seed=2, cost=(25, 75))
    options = {"budgets": "0%:100%:20%"}
    expected = values(network, "planar", **options)
    monkeypatch.setattr(solver, "_FIRST_LABELS", 16)
    assert values(network, "planar", **options) == pytest.approx(expected, rel=1e-6)
    monkeypatch.setattr(solver, "_MOST_LABELS", 64)
    assert values(network, "planar", **options) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_contraction_matches_the_plain_mip(seed):
    base, random = grid(10, 10, seed=seed), np.random.default_rng(seed)
    ends = random.integers(20, 80, (2, 8))
    network = base.replace(
        tail=[*base.tail, *(base.nodes[k] for k in ends[0])],
        head=[*base.head, *(base.nodes[k] for k in ends[1])],
        mean=np.append(base.mean, random.uniform(1, 10, 8)),
        cost=np.round(np.append(base.cost, np.ones(8)) * random.uniform(900, 1100, 208), 2),
        sd=0, directed=True, ids=None, loadings=None,
    )  # fmt: skip
    budgets = [2500, 5000, 9000]
    plain = [PlainCuts(network).solve(network.mean, budget)[1] for budget in budgets]
    expected = [network.mean[kept].sum() for kept in plain]
    assert values(network, "general", omega=0, budgets=budgets) == pytest.approx(expected, rel=1e-6)
