"""The command against published and independently computed optima, where those are at hand."""

import csv
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

from frontier.cli.main import main

SHARED = Path(__file__).parents[2] / "shared"
EXPECTED = defaultdict(list)
if (SHARED / "cases").is_dir():
    with (SHARED / "cases" / "expected.csv").open() as file:
        for row in csv.DictReader(file):
            EXPECTED[row["case"]].append(row)


@pytest.mark.parametrize("case", EXPECTED)
def test_every_known_point_is_proven(case, tmp_path):
    arcs, output = SHARED / "cases" / f"{case}.csv", tmp_path / "frontier.csv"
    omega, budgets = (",".join({row[key] for row in EXPECTED[case]}) for key in ("omega", "budget"))
    assert (
        main(["sweep", str(arcs), "--omega", omega, "--budgets", budgets, "-o", str(output)]) == 0
    )
    with output.open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(EXPECTED[case])
    assert {row["status"] for row in rows} == {"optimal"}
    command = [sys.executable, SHARED / "check_plans.py", arcs, output]
    checked = subprocess.run(command, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout
