"""The command against optima that were found another way: by hand, by HiGHS, or by others."""

import csv
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from frontier import grid, write
from frontier.cli.main import main

SHARED = Path(__file__).parents[2] / "shared"
EXPECTED = defaultdict(list)
if (SHARED / "cases").is_dir():
    with (SHARED / "cases" / "expected.csv").open() as file:
        for row in csv.DictReader(file):
            EXPECTED[row["case"]].append(row)
# A table of more bytes than this is tried at three of its budgets.
LARGE = 100_000
EXPECTED.pop("cover30", None)  # Built to be hard, it takes as long as all the others together.

# Each case: its arcs, its nodes, Ω, and its steps as (cost, flow-at-risk), worked out by hand.
BY_HAND = {
    # The riskier arc has the lower mean: 9 + 2·4 against 10 + 2·3. Together, 19 + 2·5.
    "risk changes the plan": (
        "tail,head,mean,sd,cost\ns,t,10,3,1\ns,t,9,4,1", "", 2, [(0, 29), (1, 16), (2, 0)],
    ),
    # The best arc for its cost (8 for 4) is no part of the best plan at 6 (5 and 5 for 3 each).
    "no greedy plan is best": (
        "tail,head,mean,sd,cost\ns,t,8,0,4\ns,t,5,0,3\ns,t,5,0,3", "", 0,
        [(0, 18), (3, 13), (4, 10), (6, 8), (7, 5), (10, 0)],
    ),
    # The weakest cut (4 + 2) cannot be touched, so the budget goes to the one beyond it (8 + 4).
    "the attack moves the cut": (
        "tail,head,mean,sd,cost\ns,a,4,1,inf\na,t,8,2,10.25\na,t,1,0,0.5", "", 2,
        [(0, 6), (10.25, 1), (10.75, 0)],
    ),
    # The loadings cancel, so both arcs give 4 + 0, and one alone gives 2 + 3: no step at 1.
    "removing half a hedge hurts": (
        "tail,head,mean,sd,cost,factor_1\ns,t,2,0,1,3\ns,t,2,0,1,-3", "", 1, [(0, 4), (2, 0)],
    ),
    # An attack that fails one time in five leaves mean 10/5 and sd 10·√(0.2·0.8) = 4.
    "an attack may fail": (
        "tail,head,mean,sd,cost,success\ns,t,10,0,3,0.8", "", 1, [(0, 10), (3, 6)],
    ),
    # Flow runs against the arc t-a, where the mean is 2 and the sd keeps its quarter share.
    "the way back is narrower": (
        "tail,head,mean,sd,cost,reverse_mean\ns,a,9,0,5,\nt,a,8,2,1,2", "", 2, [(0, 3), (1, 0)],
    ),
    # The supply of 9 binds. One road less leaves 6; the depot that both lead to leaves nothing.
    "a depot and a supply": (
        "tail,head,mean,sd,cost\ns,d,6,0,2\ns,d,6,0,2\nd,t,20,0,9",
        "node,node_mean,node_cost\ns,9,inf\nd,inf,3", 1, [(0, 9), (2, 6), (3, 0)],
    ),
}  # fmt: skip


def solved(arcs, output, *flags):
    assert main(["sweep", str(arcs), *flags, "-o", str(output)]) == 0
    with output.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert {row["status"] for row in rows} == {"optimal"}
    return rows


@pytest.mark.parametrize("case", BY_HAND)
def test_steps_worked_out_by_hand(case, tmp_path):
    arcs, nodes, omega, steps = BY_HAND[case]
    flags = ["--omega", str(omega), "--budgets", "steps"]
    (tmp_path / "arcs.csv").write_text(arcs)
    if nodes:
        (tmp_path / "nodes.csv").write_text(nodes)
        flags += ["--nodes", str(tmp_path / "nodes.csv")]
    rows = solved(tmp_path / "arcs.csv", tmp_path / "frontier.csv", *flags)
    found = [(float(row["budget"]), float(row["flow_at_risk"])) for row in rows]
    np.testing.assert_allclose(found, steps, rtol=1e-12)


def woods_optimum(network, weight, budget):
    """The lightest cut that the budget can leave, from Wood's model (1993) on SciPy's HiGHS."""
    arcs, nodes = np.eye(len(network.ids)), np.eye(len(network.nodes))
    drop = nodes[network.tail_index] - nodes[network.head_index]
    keepable, removable = np.isfinite(weight), np.isfinite(network.cost)
    none = np.zeros(len(arcs))
    # The variables say: an arc is kept; it is removed; a node lies with the source.
    spending = np.concatenate([none, np.where(removable, network.cost, 0), 0 * nodes[0]])
    source, sink = (nodes[network.nodes.index(name)] for name in "st")
    return milp(
        np.concatenate([np.where(keepable, weight, 0), none, 0 * source]),
        constraints=[
            LinearConstraint(np.hstack([arcs, arcs, -drop]), lb=0),
            LinearConstraint(spending, ub=budget),
        ],
        bounds=Bounds(np.hstack([none, none, source]), np.hstack([keepable, removable, 1 - sink])),
        integrality=1,
        options={"mip_rel_gap": 0},
    ).fun


@pytest.mark.parametrize("crossed", [False, True])
def test_a_grid_too_large_to_enumerate_against_another_solver(crossed, tmp_path):
    network, random = grid(7, 7, seed=5), np.random.default_rng(5)
    network = network.replace(
        cost=np.round(network.cost * random.uniform(9, 11, len(network.ids)), 2)
    )
    if crossed:  # Swapping the heads of some arcs leaves no planar network.
        head, swapped = np.array(network.head), np.flatnonzero(np.isfinite(network.mean))[::9]
        head[swapped] = np.roll(head[swapped], 1)
        network = network.replace(head=head.tolist())
    write(network, tmp_path / "arcs.csv")
    flags = ["--omega", "0", "--budgets", "15,30,45"]
    rows = solved(tmp_path / "arcs.csv", tmp_path / "frontier.csv", *flags)
    optima = [woods_optimum(network, network.mean, budget) for budget in (15, 30, 45)]
    assert len(set(optima)) == 3
    assert [float(row["flow_at_risk"]) for row in rows] == pytest.approx(optima)


@pytest.mark.parametrize("case", EXPECTED)
def test_published_and_independently_computed_optima(case, tmp_path):
    arcs, output = SHARED / "cases" / f"{case}.csv", tmp_path / "frontier.csv"
    omega, budgets = (
        sorted({r[key] for r in EXPECTED[case]}, key=float) for key in ("omega", "budget")
    )
    if arcs.stat().st_size > LARGE:
        budgets = budgets[1 :: len(budgets) // 3 + 1] or budgets
    rows = solved(arcs, output, "--omega", ",".join(omega), "--budgets", ",".join(budgets))
    assert len(rows) == sum(row["budget"] in budgets for row in EXPECTED[case])
    command = [sys.executable, SHARED / "check_plans.py", arcs, output]
    checked = subprocess.run(command, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout
