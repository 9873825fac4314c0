"""What a sweep promises beyond the optimum: budgets, scales, statuses and limits."""

import math
import pickle

import numpy as np
import pytest

import frontier
from frontier import InputError, Network, Status, evaluate, grid, sweep
from frontier.engine.sweep.merge import merge
from frontier.model.budgets import expand
from frontier.model.risk import RiskLevel
from tests import oracles


def parallel(mean, **values):
    return Network(tail=["s"] * len(mean), head=["t"] * len(mean), mean=mean, **values)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("10, 0,5,5", (0, 5, 10)),
        ("50,100,200", (50, 100, 200)),
        ("2:5", (2, 3, 4, 5)),
        ("0:10:4", (0, 4, 8, 10)),
        ("0:0.3:0.1", (0, 0.1, 0.2, 0.3)),
        ("0%:70%:35%", (0, 7, 14)),
        ("18:100%:1", (18, 19, 20)),
        (None, tuple(range(21))),
    ],
)
def test_budget_lists(text, expected):
    assert expand(text, 20.0) == expected


def test_default_budgets():
    assert len(expand(None, 199.0)) == 200
    assert expand(None, 200.0) == tuple(range(0, 201, 5))
    assert expand(None, 2.5) == (0, 1, 2, 2.5)
    assert expand("0%:100%:5%", 0.0) == (0,)


@pytest.mark.parametrize(
    ("model", "omega"), [("normal", 1.6448536), ("robust", 19**0.5), ("bounded", 2.4477468)]
)
def test_risk_models(model, omega):
    assert RiskLevel.from_confidence(0.95, model).omega == pytest.approx(omega)
    assert RiskLevel.from_omega(omega, model).confidence == pytest.approx(0.95)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"confidence": 95}, "so 0.95"),
        ({"confidence": math.nan}, "Confidence is nan"),
        ({"omega": -1}, "Omega is -1"),
        ({"risk_model": "bold"}, "use normal, robust, bounded"),
        ({"budgets": "5:1"}, "runs backwards"),
        ({"budgets": "0:5:0"}, "step of 0"),
        ({"budgets": "0:1e9"}, "limit of 20,000"),
        ({"budgets": "0:15000", "omega": (0, 1)}, "limit of 20,000"),
        ({"budgets": "0:20,000"}, "'20,000' looks like one number"),
        ({"budgets": "1,500, 2,500"}, "thousands separators"),
        ({"budgets": "a few"}, "not a number"),
        ({"budgets": [-1]}, "finite number >= 0"),
        ({"gap": 5}, "0.01 is 1 %"),
        ({"time_limit": -1}, "seconds >= 0"),
        ({"force": "a11"}, "No arc has the id 'a11'. Did you mean 'a1'"),
        ({"force": "a3"}, "is protected"),
        ({"force": "a1", "forbid": "a1"}, "both forced and forbidden"),
        ({"force": "a2", "budgets": [1]}, "forced arcs cost 2"),
        ({"workers": 0}, "1 or more"),
    ],
)
def test_bad_options_name_the_remedy(options, message):
    network = parallel([1, 2, 3], cost=[1, 2, math.inf], ids=["a1", "a2", "a3"])
    with pytest.raises(InputError, match=message):
        sweep(network, **options)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"mean": [1, -2]}, "Arc 's->t#2': mean is -2"),
        ({"mean": [1, math.nan]}, "mean is nan"),
        ({"mean": [1, 1e300]}, "from 1e-100 to 1e\\+100"),
        ({"mean": [1, 2], "sd": math.inf}, "sd is inf"),
        ({"mean": [1, 2], "cost": [1, 2, 3]}, "cost has 3 values"),
        ({"mean": [1, 2], "ids": ["a", "a"]}, "2 arcs are named 'a'"),
        ({"mean": [1, 2], "directed": ["false", "true"]}, "True or False"),
        ({"mean": [1, 2], "sources": ["S"]}, "Did you mean 's'"),
        ({"mean": [1, 2], "sources": ["t"]}, "both a source and a sink"),
        ({"mean": [1, 2], "loadings": [1, 2]}, "one row an arc"),
    ],
)
def test_bad_networks_name_the_remedy(values, message):
    with pytest.raises(InputError, match=message):
        parallel(**values)


def test_a_network_is_read_only_and_copies_its_input():
    mean = np.array([1.0, 2.0])
    network = parallel(mean)
    mean[0] = 9
    assert network.mean[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        network.mean[0] = 9
    assert pickle.loads(pickle.dumps(network)) == network != network.replace(sd=1)


def test_equal_networks_hash_alike_and_an_edit_changes_the_hash():
    network = grid(3, 3)
    assert hash(network) == hash(grid(3, 3)) == hash(pickle.loads(pickle.dumps(network)))
    assert hash(network) != hash(network.replace(sd=network.sd + 1))


def test_default_ids_never_collide():
    network = Network(tail=["s", "s", "s"], head=["t", "t", "t#1"], mean=1)
    assert network.ids == ("s->t#2", "s->t#3", "s->t#1")


def test_the_bounded_model_refuses_correlation():
    with pytest.raises(InputError, match="only for independent"):
        sweep(parallel([1, 2], loadings=[[1], [1]]), risk_model="bounded")


def test_example_1_of_the_paper():
    result = sweep(parallel([1, 0.9], sd=[0, 0.5]), omega=(0.19, 0.21), budgets=[1])
    assert [point.interdicted for point in result] == [("s->t#1",), ("s->t#2",)]


def test_decimal_costs_add_up_as_written():
    network = parallel([5, 4, 1], cost=[0.1, 0.2, 0.7])
    result = sweep(network, budgets=[0.3, 0.29999999])
    assert [(p.flow_at_risk, p.spent) for p in result] == [(5, 0.1), (1, 0.3)]


def test_a_plan_over_budget_by_less_than_a_mip_tolerance_is_not_taken():
    cost = [math.pi, math.e + 1e-10, math.sqrt(2)]
    point = sweep(parallel([5, 4, 1], cost=cost), budgets=[math.pi + math.e]).points[0]
    assert (point.flow_at_risk, point.status) == (4, Status.OPTIMAL)


def test_percentage_scales():
    table = sweep(parallel([6, 2], sd=[0, 1], cost=[3, 1]), omega=2, budgets="0%,25%").to_frame()
    assert table.budget_percent.tolist() == [0, 25]
    assert table.flow_percent.tolist() == [125, 75]


def test_unlimited_flow():
    result = sweep(parallel([math.inf, 2], cost=[2, 1]))
    assert [point.status for point in result] == ["unlimited", "unlimited", "optimal", "optimal"]
    assert "below 2" in result.notices[0]
    assert "no budget limits" in sweep(parallel([math.inf], cost=math.inf)).notices[0]


def test_at_omega_0_the_full_budget_spares_arcs_of_mean_0():
    network = Network(
        tail=["s", "s", "a"], head=["a", "a", "t"], mean=[5, 0, 5], sd=1, cost=[1, 9, 4]
    )
    assert [sweep(network, omega=omega).full_budget for omega in (0, 1)] == [1, 4]


def test_no_path():
    result = sweep(Network(tail=["t"], head=["s"], mean=[3]))
    assert [(p.budget, p.flow_at_risk, p.status) for p in result] == [(0, 0, "optimal")]
    assert "No path" in result.notices[0]


def test_evaluate_leaves_free_arcs_in_place():
    assert evaluate(parallel([5, 3], cost=[0, 1]), ["s->t#2"]).flow_at_risk == 5


def test_a_time_limit_gives_every_point_a_valid_plan_and_bound():
    network = grid(12, 12, seed=4)
    exact, early = (sweep(network, omega=(0, 2), time_limit=limit) for limit in (None, 0))
    assert not early.proven
    for best, point in zip(exact, early, strict=True):
        oracles.check_point(network, point)
        assert point.lower_bound <= best.flow_at_risk <= point.flow_at_risk
    assert merge(early, exact.points).points == exact.points


def test_progress_only_improves():
    seen = []
    result = sweep(grid(45, 45, seed=1), progress=seen.append)
    assert not seen[0].proven
    assert seen[-1] == result
    values = np.array([[point.flow_at_risk for point in step] for step in seen])
    assert (np.diff(values, axis=0) <= 0).all()
    assert (np.diff(values, axis=1) <= 0).all()


@pytest.mark.parametrize("crossed", [False, True])
def test_row_order_and_names_change_neither_values_nor_solver(crossed):
    base = grid(9, 9, seed=5)
    tail, head = list(base.tail), list(base.head)
    if crossed:
        tail[40], head[40] = "2_2", "6_6"
    order = np.random.default_rng(0).permutation(len(tail))
    first = Network(tail=tail, head=head, mean=base.mean, sd=base.sd, cost=base.cost)
    second = Network(
        tail=[tail[arc][::-1] + "x" for arc in order],
        head=[head[arc][::-1] + "x" for arc in order],
        mean=base.mean[order], sd=base.sd[order], cost=base.cost[order],
        sources="sx", sinks="tx",
    )  # fmt: skip
    one, other = sweep(first), sweep(second)
    assert one.solver == other.solver == ("general" if crossed else "planar")
    assert [p.flow_at_risk for p in one] == pytest.approx([p.flow_at_risk for p in other])


@pytest.mark.parametrize("method", ["bisection", "branch-and-bound", "branch-and-cut"])
@pytest.mark.parametrize("seed", range(6))
def test_the_papers_methods_in_a_sweep(method, seed):
    network = oracles.tangle(seed + 20, factors=[None, "mixed"][seed % 2])
    open_ = [name for name, cost in zip(network.ids, network.cost, strict=True) if cost < 2]
    rules = {"force": open_[:1], "forbid": open_[1:2]} if seed > 2 else {}
    known = oracles.outcomes(network, **rules)
    for point in sweep(network, omega=(0, 1.5), budgets="1:3", method=method, **rules):
        best = oracles.optimum(known, point.omega, point.budget)
        oracles.check_point(network, point)
        assert point.lower_bound <= best * (1 + 1e-7)
        if point.status is not Status.HEURISTIC:
            assert point.flow_at_risk == pytest.approx(best, rel=1e-6)


def test_grids_follow_the_paper():
    network = grid(7, 5, seed=3)
    inner = np.isfinite(network.mean)
    assert (len(network.nodes), inner.sum(), (~inner).sum()) == (37, 6 * 5 + 7 * 4, 10)
    assert set(network.cost[inner]) == {1, 2, 3}
    assert set(network.mean[inner]) == set(network.sd[inner]) == set(range(1, 11))
    step = network.coordinates[network.head_index] - network.coordinates[network.tail_index]
    assert set(map(tuple, step[inner])) == {(1, 0), (0, 1), (0, -1)}
    assert network == grid(7, 5, seed=3) != grid(7, 5, seed=4)


def test_every_public_name_loads():
    assert [getattr(frontier, name).__name__ for name in frontier.__all__] == frontier.__all__
