import math
import os

import numpy as np
import pytest

from frontier.engine.meanrisk.bisection import bisect
from frontier.engine.meanrisk.envelope import Candidate
from frontier.engine.methods.paper.chatter import filtered_start
from frontier.engine.methods.paper.plain import PlainCuts
from frontier.engine.methods.paper.polymatroid import inequality, polymatroid
from frontier.engine.methods.paper.relaxation import relaxation_bound
from frontier.engine.methods.paper.run import Subproblems, solve
from frontier.model.clock import Deadline
from frontier.model.correlation import regional_shocks
from frontier.model.errors import InputError
from frontier.model.grids import grid
from frontier.model.network import Network
from tests.methods.small import at_risk, awkward, every_plan, moments, subsets

SEARCHES = ("branch-and-bound", "branch-and-cut")
SEEDS = range(20)
KINDS = {
    "independent": {},
    "factors": {"factors": 2},
    "tiny": {"factors": 1, "scale": 1e-40},
    "huge": {"scale": 1e40},
    "mixed sizes": {"spread": 9},
    "mixed sizes with factors": {"spread": 6, "factors": 2},
}


def run(network, omega, budget, method, **options):
    return solve(network, omega, budget, method=method, linear=PlainCuts(network).solve, **options)


def cases(kind):
    for seed in SEEDS:
        network, budget = awkward(seed, **KINDS[kind])
        omega, plans = (1.645, 0.3, 5.0, 0.0, 1e3)[seed % 5], every_plan(network, budget)
        yield network, omega, budget, plans, min(at_risk(network, k, omega) for _, k in plans)


def near(value):
    return pytest.approx(value, rel=1e-6, abs=0)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", SEARCHES)
def test_the_searches_prove_the_enumerated_optimum(method, kind):
    for network, omega, budget, plans, best in cases(kind):
        found = run(network, omega, budget, method)
        assert found.root_bound <= found.bound <= best * (1 + 1e-9)
        assert (found.value, found.bound) == (near(best), near(best))
        if best < math.inf:
            assert (tuple(found.hit), tuple(found.kept)) in plans
            assert found.incumbents[-1][1] == near(at_risk(network, found.kept, omega))
        else:
            assert found.hit is None


@pytest.mark.parametrize("kind", KINDS)
def test_subproblems_match_enumeration(kind):
    for network, omega, budget, plans, _ in cases(kind):
        subproblems = Subproblems(network, budget, PlainCuts(network).solve)
        slope = omega / (network.total_sd.mean())
        best = min(m + slope * v for m, v in (moments(network, kept) for _, kept in plans))
        for solver in (subproblems.quadratic, subproblems.linear)[: 1 if network.correlated else 2]:
            found, bound = solver(slope, Deadline())
            assert bound == near(best)
            assert (found.mean + slope * found.variance if found else math.inf) == near(best)


@pytest.mark.parametrize("kind", KINDS)
def test_the_bisection_gives_a_valid_plan_and_the_relaxation_a_valid_bound(kind):
    for network, omega, budget, plans, best in cases(kind):
        found = run(network, omega, budget, "bisection")
        assert found.bound <= best * (1 + 1e-9)
        if best < math.inf:
            assert (tuple(found.hit), tuple(found.kept)) in plans
            assert found.value == near(at_risk(network, found.kept, omega))
        # A ceiling above the optimum cannot hide a bound that is too high.
        assert relaxation_bound(network, omega, budget, ceiling=2 * best) <= best * (1 + 1e-6)


def test_the_relaxation_of_the_papers_second_example():
    network = Network(tail=["s", "a"], head=["a", "t"], mean=[0, 1], sd=[10**0.5, 5**0.5])
    share = np.linspace(0, 1, 100_001)
    least = (share + np.sqrt(10 * (1 - share) ** 2 + 5 * share**2)).min()
    assert relaxation_bound(network, 1, 0) == pytest.approx(least, rel=1e-5)
    assert relaxation_bound(network.replace(mean=math.inf), 1, 0) == math.inf
    assert relaxation_bound(grid(20, 20), 1, 3, seconds=0) is None


def test_the_bisection_follows_algorithm_1_to_a_local_minimum():
    options = [Candidate(0.0, 100.0, "wild"), Candidate(4.0, 25.0, "calm"), Candidate(8, 0, "sure")]

    def steps(omega, among):
        def least(slope):
            return min(among, key=lambda c: c.mean + slope * c.variance)

        return [(step.t, step.candidate.solution) for step in bisect(least, omega, least(0))]

    assert steps(1, options) == [(5, "calm")]  # 9, where the optimum is 8.
    assert steps(0.1, options) == [(5, "wild"), (7.5, "wild"), (8.75, "wild")]
    assert [t for t, _ in steps(4, options)] == [5 / 2**halvings for halvings in range(8)]
    assert steps(0, options) == steps(1, options[2:]) == []


def test_both_subproblems_take_the_same_steps_on_independent_arcs():
    network = grid(6, 6, seed=1, mean=(1, 9.5))
    linear, quadratic = (
        run(network, 1.645, 2, "bisection", subproblem=kind) for kind in ("linear", "quadratic")
    )
    assert linear.iterations == quadratic.iterations > 1
    assert linear.value == near(quadratic.value)
    with pytest.raises(InputError, match="quadratic or auto"):
        run(regional_shocks(network), 1.645, 3, "bisection", subproblem="linear")


@pytest.mark.parametrize("factors", [0, 1, 3])
def test_polymatroid_inequalities_hold_at_every_binary_point(factors):
    random = np.random.default_rng(factors)
    binary = np.array([np.isin(range(7), chosen) for chosen in subsets(range(7))], dtype=float)
    for _ in range(100):
        own = random.random(7) * (random.random(7) < 0.8)
        shared = random.normal(size=(7, factors))
        covariance = np.diag(own**2) + shared @ shared.T
        sd = np.sqrt(np.maximum(((binary @ covariance) * binary).sum(axis=1), 0))
        x, corner = random.random(7), random.integers(len(binary))
        assert (binary @ polymatroid(own, x) <= np.sqrt(binary @ own**2) + 1e-12).all()
        for point in (x, binary[corner]):
            slopes, direction = inequality(own, shared, point)
            sides = (np.vstack([binary, point]) @ (slopes + shared @ direction)).round(12)
            assert (sides[:-1] <= sd + 1e-7).all()
            assert sides[-1] >= math.sqrt(point @ covariance @ point) - 1e-7  # Beats the cone.
        assert sides[corner] == pytest.approx(sd[corner], abs=1e-7)


@pytest.mark.parametrize("shocks", [False, True])
def test_cuts_are_added_and_close_the_root_gap_without_chatter(shocks, capfd):
    network = grid(8, 8, seed=4)
    network = regional_shocks(network) if shocks else network
    plain, cut = (run(network, 1.96, 2, method) for method in SEARCHES)
    assert cut.value == near(plain.value)
    assert cut.cuts > plain.cuts == 0
    assert relaxation_bound(network, 1.96, 2) < cut.root_bound
    assert plain.root_bound < cut.root_bound
    assert plain.nodes > 1
    assert capfd.readouterr() == ("", "")


def test_other_messages_on_standard_error_are_passed_on(capfd):
    with filtered_start():
        os.write(2, b"[gscip_event_handler.cc:124] ERROR\nA real complaint\n")
    assert capfd.readouterr().err == "A real complaint\n"


@pytest.mark.parametrize("method", ["bisection", *SEARCHES])
def test_a_plan_that_overspends_by_a_hair_is_refused(method):
    network = Network(tail=["s"] * 9, head=["t"] * 9, mean=5, cost=1 + np.arange(1, 10) * 1e-11)
    assert len(run(network, 1, 3, method).hit) == 2


@pytest.mark.parametrize("method", ["bisection", *SEARCHES])
@pytest.mark.parametrize("seconds", [0, 0.3])
def test_a_run_that_is_cut_short_says_so_and_keeps_a_valid_bound(method, seconds):
    found = run(regional_shocks(grid(30, 30)), 1.645, 15, method, seconds=seconds)
    assert found.timed_out
    assert 0 <= found.bound < found.value
