"""The generate, sweep and evaluate commands."""

import csv
import io
import json
import os
import subprocess
import sys
from contextlib import suppress

import pytest

import frontier
from frontier.cli.main import main

TWO_ARCS = "id,tail,head,mean,sd,cost\nsure,s,t,1,0,1\nrisky,s,t,0.9,0.5,1\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "two.csv").write_text(TWO_ARCS)

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_generate_then_sweep_equals_the_library(run):
    assert run("generate --grid 6x5 --seed 2 --cost 2:4 -o arcs.csv")[0] == 0
    status, out, err = run("sweep arcs.csv --confidence 0.9,0.95")
    expected = frontier.sweep(frontier.grid(6, 5, seed=2, cost=(2, 4)), confidence=(0.9, 0.95))
    assert status == 0
    assert [float(row["flow_at_risk"]) for row in rows(out)] == [p.flow_at_risk for p in expected]
    assert out.startswith(
        "omega,confidence,budget,spent,flow_at_risk,mean,sd,lower_bound,gap,status,interdicted,cut,"
    )
    assert f"{len(expected)} optimal" in err


def test_a_sweep_without_time_states_its_gap_plainly(run):
    assert "(widest gap 100 %)" in run("sweep two.csv --budgets 0 --time-limit 0")[2]


def test_generate_correlated(run):
    out = run("generate --grid 5x5 --factors 3 --shocks 2")[1]
    assert sum(name.startswith("factor_") for name in rows(out)[0]) == 5


def test_the_bisection_reports_iterations_and_claims_no_proof(run):
    (row,) = rows(run("sweep two.csv --method bisection --budgets 0")[1])
    assert row["status"] == "heuristic"
    assert int(row["iterations"]) >= 1


def test_flags_override_a_scenario_file(run):
    settings = frontier.Settings(omega=(0.1,), budgets="1")
    frontier.write(frontier.Scenario(frontier.read("two.csv").network, settings), "work.json")
    assert [row["interdicted"] for row in rows(run("sweep work.json")[1])] == ["sure"]
    out = run("sweep work.json --confidence 0.9")[1]
    assert [row["interdicted"] for row in rows(out)] == ["risky"]


def test_evaluate(run):
    line = "evaluate two.csv --interdict sure --confidence 0.95 --samples 4000 --seed 1"
    result = json.loads(run(line)[1])
    assert result["flow_at_risk"] == pytest.approx(0.9 + 0.5 * 1.6448536)
    assert result["simulated_quantile"] == pytest.approx(result["flow_at_risk"], rel=0.04)
    assert "simulated_quantile" not in json.loads(run("evaluate two.csv")[1])


def test_evaluate_takes_nodes_and_losses(run, tmp_path):
    (tmp_path / "via.csv").write_text("id,tail,head,mean\na,s,m,5\nb,m,t,6\nc,s,t,2\nd,s,t,1\n")
    result = json.loads(
        run("evaluate via.csv --node-cost 3 --interdict-node m --lost d --samples 5")[1]
    )
    assert (result["spent"], result["flow_at_risk"], result["simulated_quantile"]) == (3, 2, 2)
    assert result["interdicted_nodes"] == ["m"]


def test_a_sweep_simulates_and_searches(run):
    header, *rows = run("sweep two.csv --samples 200 --seed 1")[1].splitlines()
    assert header.endswith("flow_percent,simulated_quantile,simulated_low,simulated_high")
    alone = json.loads(run("evaluate two.csv --samples 200 --seed 1")[1])
    assert float(rows[0].split(",")[-3]) == pytest.approx(alone["simulated_quantile"])
    _, data, _ = run("sweep two.csv --objective simulated --target 1.2")
    assert ",heuristic,risky," in data and ",1.2,true," in data


def test_unlimited_flow_is_valid_json(run, tmp_path):
    (tmp_path / "open.csv").write_text("tail,head,mean\ns,t,inf\n")
    result = json.loads(run("evaluate open.csv --samples 9")[1], parse_constant=pytest.fail)
    assert (result["flow_at_risk"], result["status"]) == (None, "unlimited")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "name a command"),
        ("sweep missing.csv", "missing.csv"),
        ("sweep two.csv --confidence 95", "so 0.95"),
        ("sweep two.csv --confidence high", "write it like 0.9,0.95"),
        ("sweep two.csv --confidence 0.9 --omega 1", "not allowed"),
        ("sweep two.csv --budgets 9:1", "runs backwards"),
        ("sweep two.csv --source x", "'x'"),
        ("sweep two.csv -o two.csv", "is the input file"),
        ("sweep two.csv -o nowhere/out.csv", "cannot be written"),
        ("evaluate two.csv --interdict risk", "Did you mean 'risky'"),
        ("evaluate two.csv --confidence 0.9,0.95", "choose one"),
        ("evaluate two.csv --seed 3", "add --samples"),
        ("sweep two.csv --distribution lognormal", "add --samples"),
        ("evaluate two.csv --samples 0", "Samples is 0"),
        ("evaluate two.csv --interdict sure,risky", "repeat the flag"),
        ("sweep two.csv -o out.html", "run frontier report"),
        ("sweep two.csv -o out.pdf", "use .csv or .xlsx"),
        ("generate --grid 3x3 -o arcs.xlsx", "use .csv or .graphml or .json"),
        ("generate --grid 30", "as in 30x30"),
        ("generate --grid 9999x9999", "at most 500,000 nodes"),
        ("generate --grid 3x3 --mean 9:1", "the smaller first"),
        ("generate --grid 3x3 --seed -1", "seed is -1"),
    ],
)
def test_bad_input_exits_with_2_and_a_remedy(run, tmp_path, line, message):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert message in err
    assert (tmp_path / "two.csv").read_text() == TWO_ARCS


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "frontier", "sweep", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "frontier.cli.sweep" in imported
    assert not imported & {"numpy", "pandas", "numba", "ortools", "streamlit", "networkx"}


def test_a_terminal_gets_a_progress_bar_and_the_data_stays_clean(run):
    termios = pytest.importorskip("termios")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    command = [sys.executable, "-m", "frontier", "sweep", "two.csv"]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, text=True, check=True)
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert b"Solving" in shown
    assert len(rows(done.stdout)) == 3
