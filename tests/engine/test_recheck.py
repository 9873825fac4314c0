"""The recheck refuses what a faulty solver might claim, wherever in a batch it stands."""

import numpy as np
import pytest

from frontier import Network, Settings, grid, sweep
from frontier.engine.mincut.graph import Cut
from frontier.engine.prepare.problem import prepare
from frontier.engine.verify import recheck
from frontier.model.risk import RiskLevel

NETWORK, LEVEL = grid(8, 8, seed=3), RiskLevel.from_omega(1.0)


@pytest.fixture
def claimed():
    """A problem, 150 points on it, and a true claim for each with a plan of its own."""
    problem = prepare(NETWORK, Settings(omega=(1.0,)))
    points = (sweep(NETWORK, omega=1.0).points * 30)[:150]
    claims = [
        recheck.Claim(recheck.plan_of(problem, point), LEVEL, point.budget, point.lower_bound)
        for point in points
    ]
    return problem, points, claims


def test_true_claims_give_their_points_back(claimed):
    problem, points, claims = claimed
    assert tuple(recheck.points(problem, claims)) == points


@pytest.mark.parametrize("place", [0, 63, 64, 149])
def test_a_cut_with_a_hole_is_refused(claimed, place):
    problem, _, claims = claimed
    hit, kept = claims[place].plan.solution
    holed = Cut(hit, kept[1:]) if len(kept) else Cut(hit[1:], kept)
    claims[place] = recheck.Claim(problem.network_plan(holed), LEVEL)
    with pytest.raises(RuntimeError, match="does not separate"):
        recheck.points(problem, claims)


def test_a_plan_over_its_budget_and_a_bound_over_its_plan_are_refused(claimed):
    problem, points, claims = claimed
    with pytest.raises(RuntimeError, match="over its budget"):
        recheck.points(problem, [claims[3]._replace(budget=points[3].spent - 1)])
    with pytest.raises(RuntimeError, match="exceeds"):
        recheck.points(problem, [claims[3]._replace(bound=points[3].flow_at_risk + 0.01)])


def test_arcs_that_separation_does_not_need_are_dropped(claimed):
    problem, points, claims = claimed
    hit, kept = claims[3].plan.solution
    at_sink = np.flatnonzero(np.array(NETWORK.head) == "t")[:1]
    padded = problem.network_plan(Cut(hit, np.append(kept, at_sink)))
    assert recheck.points(problem, [claims[3]._replace(plan=padded)]) == [points[3]]


@pytest.mark.parametrize(("mean", "cut", "left"), [([4, 9, 5], [0, 2], 4), ([0, 9, 0], [], 0)])
def test_a_route_that_is_cut_twice_keeps_one_of_its_arcs(mean, cut, left):
    network = Network(tail=["s", "a", "b"], head=["a", "b", "t"], mean=mean)
    problem, kept = prepare(network, Settings()), np.array(cut, dtype=np.int64)
    (point,) = recheck.points(
        problem, [recheck.Claim(problem.network_plan(Cut(kept[:0], kept)), LEVEL)]
    )
    assert (point.cut, point.mean) == (("s->a",), left)
