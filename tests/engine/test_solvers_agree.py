"""Networks too large to enumerate: each solver against another that shares none of its method."""

from collections import Counter

import numpy as np
import pytest

from benchmarks.speed import networks
from frontier import grid, sweep
from frontier.engine.methods.exact import improve, planar
from frontier.engine.methods.paper.plain import PlainCuts
from frontier.engine.mincut import choice
from frontier.engine.mincut.general import (
    coarse_costs,
    contraction,
    core,
    elimination,
    mip,
    pricing,
    residual,
    splitting,
)
from frontier.engine.mincut.general import solver as general
from frontier.engine.mincut.planar import solver
from frontier.engine.prepare import problem
from frontier.model.correlation import regional_shocks
from tests import oracles

COSTS = [(1, 3), (25, 75), (900.5, 3100.5)]


def values(network, expected_solver, **options):
    problem.forget()
    frontier = sweep(network, **options)
    problem.forget()
    assert frontier.proven
    assert frontier.solver == expected_solver
    for point in frontier:
        oracles.check_point(network, point)
    return [point.flow_at_risk for point in frontier]


def agree(first, second):
    return first == pytest.approx(second, rel=1e-6)


@pytest.fixture
def calls(monkeypatch):
    """Counts the calls of each function passed to `calls.watch`."""
    counts = Counter()

    def watch(owner, name):
        function = getattr(owner, name)

        def counted(*args, **options):
            counts[name] += 1
            return function(*args, **options)

        monkeypatch.setattr(owner, name, counted)

    counts.watch = watch
    return counts


def varied_grid(seed, size=(9, 11)):
    """Some arcs are two-way. Every other grid has attacks that may fail."""
    network, random = (
        grid(*size, seed=seed, cost=COSTS[seed % 3], sd=(0, 10)),
        np.random.default_rng(seed),
    )
    success = random.choice([1, 0.9, 0.5], len(network.ids)) if seed % 2 else None
    return network.replace(directed=random.random(len(network.ids)) < 0.8, success=success)


@pytest.mark.parametrize("seed", range(6))
def test_pruned_labels_match_the_general_solver(seed, monkeypatch):
    network, options = varied_grid(seed), {"omega": (0, 1.3, 4), "budgets": "0%:100%:15%"}
    whole = values(network, "planar", **options)
    monkeypatch.setattr(planar, "_MOST_STEPS", 1)  # A pause loses nothing,
    monkeypatch.setattr(solver, "_TREES", 2)  # and nor does forgetting trees.
    assert agree(values(network, "planar", **options), whole)
    monkeypatch.setattr(solver, "_COARSE_COST", 0)  # Lists give what vectors give.
    assert agree(values(network, "planar", **options), whole)
    monkeypatch.setattr(choice, "dual_of", lambda graph: None)
    assert agree(values(network, "general", **options), whole)


@pytest.mark.parametrize("seed", range(6))
def test_cuts_through_nodes_match_the_general_solver(seed, monkeypatch):
    network, random = varied_grid(seed, (7, 8)), np.random.default_rng(seed)
    count, scale = len(network.nodes), COSTS[seed % 3][0]
    network = network.replace(
        directed=random.random(len(network.ids)) < 0.3,
        node_cost=np.append(random.choice([2, 3, np.inf], count - 2) * scale, [np.inf] * 2),
        node_mean=np.append(random.choice([6, 12, np.inf], count - 2), [np.inf] * 2),
    )
    options = {"omega": (0, 2), "budgets": "0%:100%:15%"}
    found = values(network, "planar", **options)
    monkeypatch.setattr(choice, "dual_of", lambda graph: None)
    assert agree(values(network, "general", **options), found)


@pytest.mark.parametrize("seed", range(4))
def test_enumeration_matches_the_mip_on_regional_shocks(seed, monkeypatch):
    network = regional_shocks(varied_grid(seed, (8, 8)), strength=1.0, seed=seed)
    budgets = [COSTS[seed % 3][0] * count for count in (0, 3, 6)]
    found = values(network, "planar", budgets=budgets)
    monkeypatch.setattr(choice, "dual_of", lambda graph: None)
    assert agree(values(network, "general", budgets=budgets), found)


@pytest.mark.parametrize("cost", COSTS[1:])
def test_labels_that_outgrow_their_memory_get_more_and_at_last_the_general_solver(
    cost, monkeypatch, calls
):
    network, options = grid(8, 8, seed=2, cost=cost), {"budgets": "0%:100%:20%"}
    expected = values(network, "planar", **options)
    calls.watch(solver.PlanarSolver, "enlarge")
    calls.watch(general.GeneralSolver, "solve")
    monkeypatch.setattr(solver, "_FIRST_BYTES", 200)
    assert agree(values(network, "planar", **options), expected)
    assert calls["enlarge"] > 0 == calls["solve"]
    monkeypatch.setattr(solver, "_MOST_BYTES", 400)
    assert agree(values(network, "planar", **options), expected)
    assert calls["solve"] > 0


def crossed_grid(seed):
    """A grid with stray arcs and costs in money."""
    base, random = grid(10, 10, seed=seed), np.random.default_rng(seed)
    ends = random.integers(20, 80, (2, 8))
    return base.replace(
        tail=[*base.tail, *(base.nodes[k] for k in ends[0])],
        head=[*base.head, *(base.nodes[k] for k in ends[1])],
        mean=np.append(base.mean, random.uniform(1, 10, 8)),
        cost=np.round(np.append(base.cost, np.ones(8)) * random.uniform(900, 1100, 208), 2),
        sd=0, directed=True, ids=None, loadings=None,
    )  # fmt: skip


@pytest.mark.parametrize("seed", range(4))
def test_each_way_to_close_a_core_matches_the_plain_mip(seed, monkeypatch, calls):
    network, budgets = crossed_grid(seed), [2500, 5000, 9000]
    plain = [PlainCuts(network).solve(network.mean, budget)[1] for budget in budgets]
    expected = [network.mean[kept].sum() for kept in plain]
    calls.watch(general.GeneralSolver, "_split")
    calls.watch(mip, "solve")
    assert agree(values(network, "general", omega=0, budgets=budgets), expected)
    assert not calls
    monkeypatch.setattr(elimination, "_WIDEST", 0)
    assert agree(values(network, "general", omega=0, budgets=budgets), expected)
    assert calls["_split"] > 0
    monkeypatch.setattr(general, "_MOST_SPLITS", 0)
    assert agree(values(network, "general", omega=0, budgets=budgets), expected)
    assert calls["solve"] > 0


@pytest.mark.parametrize("seed", range(6))
def test_tightened_cores_of_sparse_roads_keep_every_optimum(seed, monkeypatch, calls):
    network, options = networks.roads(16, seed), {"omega": (0, 2), "budgets": "0%:100%:10%"}
    monkeypatch.setattr(choice, "dual_of", lambda graph: None)
    calls.watch(contraction, "groups_by_paths")
    expected = values(network, "general", **options)
    assert not calls
    monkeypatch.setattr(core, "_LARGE", 0)
    assert agree(values(network, "general", **options), expected)
    assert calls["groups_by_paths"] > 0


@pytest.mark.parametrize("seed", range(4))
def test_splitting_on_arcs_and_on_nodes_matches_elimination(seed, monkeypatch):
    network, options = networks.city(10, seed), {"omega": 1, "budgets": "0%:100%:20%"}
    monkeypatch.setattr(choice, "dual_of", lambda graph: None)
    expected, arcs, pick = values(network, "general", **options), [], splitting._divisive_arc
    monkeypatch.setattr(elimination, "_WIDEST", 0)
    monkeypatch.setattr(
        splitting, "_divisive_arc", lambda *args: arcs.append(pick(*args)) or arcs[-1]
    )
    assert agree(values(network, "general", **options), expected)
    assert {arc is None for arc in arcs} == {True, False}


@pytest.mark.parametrize("seed", range(6))
def test_coarse_costs_keep_every_optimum(seed, monkeypatch, calls):
    network, options = networks.city(12, seed), {"omega": (0, 1), "budgets": "1700:12000:1700"}
    prices = np.random.default_rng(seed).uniform(900, 1100, len(network.ids))
    network = network.replace(cost=np.round(np.ceil(network.cost / 4) * prices, 2))
    monkeypatch.setattr(choice, "dual_of", lambda graph: None)
    expected = values(network, "general", **options)
    monkeypatch.setattr(elimination, "_WIDEST", 0)
    calls.watch(coarse_costs, "contract")
    assert agree(values(network, "general", **options), expected)
    assert calls["contract"] > 0


@pytest.mark.parametrize(
    ("family", "size", "seed", "budget", "optimum"),
    [("roads", 60, 3, 40, 181.773339), ("city", 112, 4, 8, 187648.074)],  # As the MIP finds them.
)
def test_a_weak_bound_sends_no_whole_road_network_to_the_mip(
    family, size, seed, budget, optimum, calls
):
    calls.watch(mip, "solve")
    network = getattr(networks, family)(size, seed)
    assert agree(values(network, "general", budgets=budget), [optimum])
    assert not calls


@pytest.mark.parametrize(
    ("below", "largest"), [(3, 0), (5.5, 5), (7.9, 6), (8.5, 8), (100, np.inf)]
)
def test_the_largest_sum_of_a_few_weights(below, largest):
    assert pricing._largest_sum(np.array([3.0, 5.0]), below) == largest


@pytest.mark.parametrize("seed", range(3))
def test_a_huge_graph_takes_fewer_flows_to_the_same_optima(seed, monkeypatch, calls):
    network, options = networks.crossed(20, seed), {"budgets": "0%:100%:20%"}
    calls.watch(pricing, "min_cut")
    expected, flows = values(network, "general", **options), calls.pop("min_cut")
    monkeypatch.setattr(pricing, "_HUGE", 0)
    assert agree(values(network, "general", **options), expected)
    assert calls["min_cut"] < flows


def test_no_cut_within_the_slack_parts_nodes_that_paths_merge():
    sides = (np.arange(1, 2**10, 4)[:, None] >> np.arange(10) & 1).astype(bool)
    gained = 0
    for seed in range(200):
        random = np.random.default_rng(seed)
        ends = np.array([random.choice(10, 2, replace=False) for _ in range(16)]).T
        tail, head, capacity = ends.ravel(), ends[::-1].ravel(), random.integers(0, 5, 32) * 1.0
        edges, slack = residual.Edges.of(10, tail, head), random.integers(1, 6) + 0.5
        flow = residual.min_cut(edges, capacity)
        group = contraction.groups_by_paths(edges, flow, slack)
        near = sides[(sides[:, tail] & ~sides[:, head]) @ capacity <= flow.value + slack]
        assert not ((group[:, None] == group) & (near[:, :, None] != near[:, None])).any()
        gained += len(set(group)) < len(set(contraction.groups(edges, flow, slack)))
    assert gained > 20


@pytest.mark.parametrize("seed", range(12))
def test_the_compiled_search_and_the_python_search_give_the_same_points(seed, monkeypatch):
    network, options = varied_grid(seed, (6, 7)), {"omega": (0, 1, 3), "budgets": "0%:100%:10%"}
    compiled = sweep(network, **options)
    monkeypatch.setattr(improve, "PlanarSearch", improve.IndependentSearch)
    for one, other in zip(compiled, sweep(network, **options), strict=True):
        assert one.status is other.status
        assert one.flow_at_risk == pytest.approx(other.flow_at_risk, rel=1e-9)


def test_reports_of_progress_do_not_change_which_tied_plan_is_found(monkeypatch):
    base, random = grid(6, 6, seed=2), np.random.default_rng(1)
    arcs, inner, limited = len(base.ids), ~np.isin(base.nodes, ["s", "t"]), np.isfinite(base.mean)
    network = base.replace(
        cost=np.round(base.cost * random.uniform(90, 110, arcs), 2),
        defence_cost=random.uniform(50, 150, arcs),
        success=np.where(limited, random.choice([1, 0.8], arcs), 1),
        loadings=random.normal(0, 0.6, (arcs, 2)) * limited[:, None], factors=("f", "g"),
        node_cost=np.where(inner, 250.5, np.inf), node_mean=np.where(inner, 12, np.inf),
        node_sd=2 * inner, node_success=np.where(inner, 0.9, 1),
    )  # fmt: skip
    quiet = sweep(network, budgets="0:900:50")
    monkeypatch.setattr(improve, "_REPORT_SECONDS", 0)
    assert sweep(network, budgets="0:900:50", progress=lambda _: None).points == quiet.points
