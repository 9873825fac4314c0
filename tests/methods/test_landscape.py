import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.paper import experiments, tables
from frontier import sweep
from frontier.analysis.method import landscape, question, trial
from frontier.model.network import Network
from frontier.model.settings import Settings
from frontier.plots import method as plots
from tests.methods.small import awkward, every_plan, moments

EXAMPLE_2 = Network(tail=["s", "a"], head=["a", "t"], mean=[0, 1], sd=[10**0.5, 5**0.5])


def test_the_papers_second_example_has_two_minima_that_cross_at_2_5():
    known = landscape(EXAMPLE_2, question(Settings(), 1.0, 0.0), 60)
    assert known.exact
    assert known.upper(np.sqrt([5, 10])) == pytest.approx([1 + 5**0.5, 10**0.5])
    assert [known.curve(*plan, 2.5) for plan in known.plans] == pytest.approx([3.25, 3.25])
    assert known.lower_bound == pytest.approx(10**0.5)
    drawn = {trace.name: trace for trace in plots.landscape(known).data}
    assert list(drawn["Bisection step"].x) == pytest.approx([10**0.5 / 2, 10**0.5 * 3 / 4])
    assert min(drawn["f(t)"].y) == pytest.approx(min(drawn["Lower bound"].y))


@pytest.mark.parametrize("factors", [0, 2])
def test_the_drawn_curve_is_the_enumerated_one_and_the_bound_stays_below(factors):
    drawn = 0
    for seed in range(25):
        network, budget = awkward(seed, factors=factors)
        known = landscape(network, question(Settings(), 1.645, budget), 60)
        if known is None:
            continue
        drawn += 1
        plans = {moments(network, kept) for _, kept in every_plan(network, budget)}
        truth = replace(known, plans=tuple(plans))
        t = np.linspace(*known.span, 50)
        assert known.exact
        assert known.upper(t) == pytest.approx(truth.upper(t), rel=1e-6)
        assert (known.lower(t) <= truth.upper(t) * (1 + 1e-6)).all()
        assert known.lower_bound == pytest.approx(truth.best[1], rel=1e-6, abs=1e-7)
        assert plots.landscape(known).data
    assert drawn >= 8


def test_without_risk_there_is_no_search_to_draw():
    assert landscape(EXAMPLE_2, question(Settings(), 0.0, 0.0), 60) is None
    assert landscape(EXAMPLE_2.replace(sd=0), question(Settings(), 1.0, 0.0), 60) is None
    assert landscape(EXAMPLE_2.replace(mean=math.inf), question(Settings(), 1.0, 0.0), 60) is None


@pytest.mark.parametrize("method", plots.NAMES)
def test_every_trial_obeys_the_what_if_rules(method):
    network = Network(tail=["s"] * 4, head=["t"] * 4, ids=list("abcd"), mean=[1, 9, 5, 2], sd=3)
    run = trial(network, question(Settings(force=("a",), forbid=("b",)), 1.0, 2.0), method, 60)
    if method == "relaxation":
        assert 11 < run.bound <= 11 + 18**0.5
    else:
        assert run.value == run.incumbents[-1][1] == pytest.approx(11 + 18**0.5)


@pytest.mark.parametrize("factors", [0, 2])
@pytest.mark.parametrize("method", ["bisection", "branch-and-bound", "branch-and-cut"])
def test_a_sweep_by_each_method_agrees_with_the_exact_one(method, factors):
    for seed in range(8):
        network, budget = awkward(seed, factors=factors)
        exact, found = (
            sweep(network, budgets=budget, method=m).points[0] for m in ("exact", method)
        )
        assert found.lower_bound <= exact.flow_at_risk * (1 + 1e-9)
        assert found.flow_at_risk >= exact.flow_at_risk * (1 - 1e-6)
        if method != "bisection":
            assert found.status == exact.status


def test_the_reproduction_measures_gaps_against_the_proven_optimum():
    cell = experiments.TABLES["size"][0]
    runs = [("exact", None), ("bisection", None), ("branch-and-cut", 60.0)]
    records = [experiments.measure(experiments.Trial(cell, False, 1, *run)) for run in runs]
    records[1] |= {"value": 1.0125 * records[0]["value"], "iterations": 3, "seconds": 0.5}
    text = "\n".join(tables.tables(tables.scored(pd.DataFrame(records)), 10, 60.0))
    assert "| 10 × 10, 0.9 | 3.0 | 0.50 | 1.25 |" in text
    records[2]["bound"] *= 1.01
    with pytest.raises(SystemExit, match="disagree"):
        tables.scored(pd.DataFrame(records))
