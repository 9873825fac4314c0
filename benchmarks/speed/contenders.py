"""What an analyst would otherwise run for one point, and the check of its answer against ours."""

import math
import statistics
import time
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.speed.process import Result, ask, serve
from frontier import Network
from frontier.model.risk import RiskLevel

OMEGA = RiskLevel.from_confidence(0.95).omega


def check(theirs: Result, point: Result, who: str) -> Result:
    """Stop if another's plan or bound contradicts our `point`; else add their plan's excess."""
    value, bound = theirs["value"], theirs["bound"]
    if value < point["bound"] * (1 - 1e-5) or bound > point["value"] * (1 + 1e-5) + 1e-6:
        raise SystemExit(f"{who} has {bound} to {value}, but we say {point}.")
    return theirs | {"excess": value / point["value"] - 1 if point["value"] else math.nan}


def plain_mip(path: Path, point: Result, seconds: float, engine: str) -> Result:
    """The checked result of `linear` at the budget and the slope of our `point`."""
    slope = OMEGA / (2 * point["sd"]) if point["sd"] else 0.0
    asked = {"budget": point["budget"], "seconds": seconds, "slope": slope, "engine": engine}
    return check(ask("contenders.linear", path, **asked), point, f"{path}: {engine}")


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
    rest = OMEGA**2 / (4 * slope) if slope else 0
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


def max_flow(network: Network) -> Result:
    """One bare OR-Tools maximum flow at mean capacities: the median of 21."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    from frontier.model.links import links

    node = np.arange(len(network.nodes)) + 2
    node[network.node_indices(network.sources)], node[network.node_indices(network.sinks)] = 0, 1
    open_, solver, times = np.unique(links(network).part), SimpleMaxFlow(), []
    solver.add_arcs_with_capacity(
        node[network.tail_index[open_]],
        node[network.head_index[open_]],
        np.minimum(network.mean[open_], 2**40).astype(np.int64),
    )
    for _ in range(21):
        began = time.perf_counter()
        solver.solve(0, 1)
        times.append(time.perf_counter() - began)
    return {"seconds": statistics.median(times)}


def _result(began: float, value: float, bound: float, stopped: bool) -> Result:
    seconds = time.perf_counter() - began
    gap = 1 - max(bound, 0) / value if value else 0.0
    return {"seconds": seconds, "value": value, "bound": bound, "gap": gap, "stopped": stopped}


if __name__ == "__main__":
    serve(conic, linear, bisection, max_flow)
