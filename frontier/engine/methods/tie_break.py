"""Among plans that leave the same flow, finding one that spends less."""

import math

import numpy as np

from frontier.engine.meanrisk.envelope import cheapest_best
from frontier.engine.mincut.general.flows import max_flow
from frontier.engine.mincut.graph import Cut, CutGraph
from frontier.engine.prepare.problem import Plan, Problem
from frontier.model.arrays import Ints

_NUDGE = 1e-9


def trimmed(problem: Problem, plan: Plan, omega: float) -> Plan:
    """`plan` without removals that another, equally weak cut makes needless."""
    graph, value = problem.graph, plan.value(omega)
    if not len(plan.solution.hit):
        return plan
    weight = problem.tangent(plan, omega)
    if not value:
        weight = np.where(weight > 0, np.inf, 0.0)
    removed = np.isin(graph.origin, plan.solution.hit)
    nudge = _NUDGE * (value or 1.0)
    ceiling = weight[np.isin(graph.origin, plan.solution.kept)].sum() + nudge * removed.sum()
    arcs = graph.leaving(max_flow(graph, np.where(removed, nudge, weight), ceiling).side)
    return _better(problem, plan, Cut(arcs[removed[arcs]], arcs[~removed[arcs]]), omega)


def cheapest_floor(problem: Problem, plan: Plan, omega: float) -> Plan:
    """The cheapest plan as good as `plan`, which leaves the lowest flow that any budget can."""
    graph = problem.graph
    weight = problem.tangent(plan, omega)
    protected = np.isinf(graph.cost)
    capacity = np.where(protected, weight, 0.0)
    flow = max_flow(graph, capacity)
    if flow.value == math.inf:
        return plan
    # The minimum cuts are the source sides that no residual arc leaves.
    slack = _NUDGE * flow.value
    onward, back = capacity - flow.on_arcs > slack, flow.on_arcs > slack
    paid = ~protected & (weight > 0)
    tail: Ints = np.concatenate([graph.tail[paid], graph.tail[onward], graph.head[back]])
    head: Ints = np.concatenate([graph.head[paid], graph.head[onward], graph.tail[back]])
    price = np.concatenate([graph.cost[paid], np.full(len(tail) - paid.sum(), np.inf)])
    side = max_flow(CutGraph(graph.size, tail, head, price, np.arange(len(tail))), price).side
    arcs = graph.leaving(side)
    return _better(problem, plan, Cut(arcs[paid[arcs]], arcs[~paid[arcs]]), omega)


def _better(problem: Problem, plan: Plan, cut: Cut, omega: float) -> Plan:
    return cheapest_best([plan, problem.plan(cut)], omega)
