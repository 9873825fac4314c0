"""Compiled loops check no index, and take memory without clearing it."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
import numpy as np
import frontier
from benchmarks.speed import networks

for count in (*range(61, 66), *range(126, 130)):  # The faces fill whole words of a bit set.
    random = np.random.default_rng(count)
    for unit in (1, 1000.01):
        cost = np.round(random.integers(2, 9, count) * unit + (unit > 1) * random.random(count), 2)
        fan = frontier.Network(
            tail=["s"] * count, head=["t"] * count, mean=random.random(count), sd=0.3, cost=cost
        )
        print([p.flow_at_risk for p in frontier.sweep(fan, budgets=[7 * unit, 23 * unit])])
for network in (networks.city(30, 1), networks.regional(6, 1), networks.junctions(6, 1)):
    print([p.flow_at_risk for p in frontier.sweep(network, budgets="0:8")])
grid = networks.grid(5, 1)
print(frontier.sweep(grid, budgets=3, objective="simulated", samples=200).points)
print([p.flow_at_risk for p in frontier.defend(grid, budgets=4, defence_budgets="0:3")])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="MALLOC_PERTURB_ is glibc's")
def test_no_answer_depends_on_what_fresh_memory_holds(pytestconfig):
    def answers(byte):
        environment = os.environ | {"MALLOC_PERTURB_": byte}
        command = [sys.executable, "-c", SCRIPT]
        return subprocess.check_output(command, env=environment, cwd=pytestconfig.rootpath)

    assert answers("90") == answers("255")  # All bytes are 0xA5, and then 0.
