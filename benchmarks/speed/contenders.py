"""Each contender's work. Every run gets a process of its own: PySCIPOpt needs one, and so does
measuring memory."""

import itertools
import json
import math
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import frontier
from frontier import Frontier, Network
from frontier.model.risk import RiskLevel

OMEGA = RiskLevel.from_confidence(0.95).omega
Result = dict[str, Any]
_MOST_SWEEPS = 15
_runs = itertools.count()


def ours(network: Network, **options: Any) -> Result:
    """A whole sweep from nothing, in a warm process: the median of several, if they are short."""
    _warm(network, options)
    times: list[float] = []
    while len(times) < _MOST_SWEEPS and sum(times) < 8:
        seconds, result = _timed(network, options)
        times.append(seconds)
    return {
        "seconds": statistics.median(times),
        "points": len(result),
        "gap": max(point.gap for point in result),
        "value": result.points[0].flow_at_risk,
        "sd": result.points[0].sd,
    }


def cores(network: Network, **options: Any) -> Result:
    """A sweep's seconds on one worker and on two, in turns, so that both meet the same noise."""
    both = [options | {"workers": workers} for workers in (1, 2)]
    _warm(network, both[1])
    pairs: list[list[float]] = []
    while len(pairs) < 3 * _MOST_SWEEPS and np.sum(pairs) < 30:
        pairs.append([_timed(network, each)[0] for each in both])
    return {"pairs": pairs}


def _warm(network: Network, options: dict[str, Any]) -> None:
    from frontier.engine.sweep.warm import warm

    warm()
    if options.get("workers", 1) > 1:
        _timed(network, options)  # Starts the workers.


def _timed(network: Network, options: dict[str, Any]) -> tuple[float, Frontier]:
    # A new name for one arc leaves no process with anything prepared.
    fresh = network.replace(ids=(f"run {next(_runs)}", *network.ids[1:]))
    began = time.perf_counter()
    result = frontier.sweep(fresh, **options)
    return time.perf_counter() - began, result


def conic(network: Network, budget: float, seconds: float) -> Result:
    """The paper's model (MRNI) as written, on SCIP."""
    from pyscipopt import Model, quicksum

    began, model = time.perf_counter(), Model()
    model.hideOutput()
    model.setParams({"limits/time": seconds, "nlp/disable": True})
    side = {
        node: model.addVar(vtype="B", lb=node in network.sources, ub=node not in network.sinks)
        for node in network.nodes
    }
    kept, hit = (
        [model.addVar(vtype="B", ub=int(finite)) for finite in np.isfinite(values)]
        for values in (network.mean, network.cost)
    )

    def total(weights: Any, variables: list[Any]) -> Any:
        pairs = zip(weights, variables, strict=True)
        return quicksum(weight * each for weight, each in pairs if 0 < abs(weight) < math.inf)

    for tail, head, x, z in zip(network.tail, network.head, kept, hit, strict=True):
        model.addCons(side[tail] - side[head] <= x + z)
    model.addCons(total(network.cost, hit) <= budget)
    shared, sd = [model.addVar(lb=None) for _ in network.factors], model.addVar()
    for factor, loadings in zip(shared, network.loadings.T, strict=True):
        model.addCons(factor == total(loadings, kept))
        model.markDoNotMultaggrVar(factor)  # Presolve would multiply the square out, for minutes.
    own = total(network.sd**2, [x * x for x in kept])
    model.addCons(own + quicksum(factor * factor for factor in shared) <= sd * sd)
    model.setObjective(total(network.mean, kept) + OMEGA * sd)
    model.optimize()
    value = model.getPrimalbound() if model.getNSols() else math.inf
    return _result(began, value, model.getDualbound(), model.getStatus() == "timelimit")


def linear(network: Network, budget: float, seconds: float, slope: float, engine: str) -> Result:
    """Wood's model with weights mean + slope·variance, whole and on the solver's defaults."""
    from ortools.linear_solver.python import model_builder as mb

    model = mb.Model()
    side = {
        node: model.new_int_var(node in network.sources, node not in network.sinks, None)
        for node in network.nodes
    }
    weight = network.mean + slope * network.sd**2
    kept = [model.new_num_var(0, int(finite), None) for finite in np.isfinite(weight)]
    hit = [model.new_int_var(0, int(finite), None) for finite in np.isfinite(network.cost)]
    for tail, head, x, z in zip(network.tail, network.head, kept, hit, strict=True):
        model.add(side[tail] - side[head] <= x + z)
    model.add(mb.LinearExpr.weighted_sum(hit, np.nan_to_num(network.cost, posinf=0)) <= budget)
    model.minimize(mb.LinearExpr.weighted_sum(kept, np.nan_to_num(weight, posinf=0)))
    solver = mb.Solver(engine)
    solver.set_time_limit_in_seconds(seconds)
    began = time.perf_counter()  # Building the model is not held against it.
    status = solver.solve(model)
    if status not in (mb.SolveStatus.OPTIMAL, mb.SolveStatus.FEASIBLE):
        return _result(began, math.inf, 0, True)
    # At the optimum's own slope, f(t) = φ + Ω²/(4·slope) is the optimal flow-at-risk.
    rest = OMEGA**2 / (4 * slope)
    value, bound = solver.objective_value + rest, solver.best_objective_bound + rest
    return _result(began, value, bound, status != mb.SolveStatus.OPTIMAL)


def bisection(network: Network, budget: float, seconds: float) -> Result:
    """The paper's Algorithm 1 on a plain MIP."""
    from frontier.engine.methods.paper.plain import PlainCuts
    from frontier.engine.methods.paper.run import solve

    began, plain = time.perf_counter(), PlainCuts(network).solve
    run = solve(network, OMEGA, budget, method="bisection", seconds=seconds, linear=plain)
    mean, sd = (math.inf, 0.0) if run.kept is None else network.moments(run.kept)
    return _result(began, mean + OMEGA * sd, run.bound, time.perf_counter() - began >= seconds)


def max_flows(network: Network) -> Result:
    """One bare OR-Tools maximum flow at mean capacities: the median of 21."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    from frontier.model.links import links

    node = np.arange(len(network.nodes)) + 2
    node[network.node_indices(network.sources)], node[network.node_indices(network.sinks)] = 0, 1
    open_, solver, times = np.unique(links(network).part), SimpleMaxFlow(), []
    solver.add_arcs_with_capacity(
        node[network.tail_index[open_]],
        node[network.head_index[open_]],
        network.mean[open_].astype(np.int64),
    )
    for _ in range(21):
        began = time.perf_counter()
        solver.solve(0, 1)
        times.append(time.perf_counter() - began)
    return {"seconds": statistics.median(times)}


def engines(network: Network, budgets: str) -> Result:
    """A sweep's seconds with each MIP engine in turn behind the contraction."""
    from frontier.engine.mincut.general import mip

    times = {}
    for engine in mip.PARAMETERS:
        mip.ENGINE = engine
        times[engine] = ours(network, budgets=budgets, time_limit=40)
    return times


def _result(began: float, value: float, bound: float, stopped: bool) -> Result:
    seconds = time.perf_counter() - began
    gap = 1 - max(bound, 0) / value if value else 0.0
    return {"seconds": seconds, "value": value, "bound": bound, "gap": gap, "stopped": stopped}


if __name__ == "__main__":
    works: list[Callable[..., Result]] = [ours, cores, conic, linear, bisection, max_flows, engines]
    name, path, options = sys.argv[1:]
    work = next(work for work in works if work.__name__ == name)
    result = work(frontier.read(path).network, **json.loads(options))
    print("\n" + json.dumps(result))
