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
    """`plan` without removals that another, equally weak cut makes needless.

    It takes the minimum cut in which each of the plan's attacks is free but for a tiny weight, so
    that of equal cuts the one with the fewest attacks wins.
    """
    graph, value = problem.graph, plan.value(omega)
    if not len(plan.solution.hit):
        return plan
    kept, attacked = problem.tangent(plan, omega)
    if not value:
        kept, attacked = (np.where(weight > 0, np.inf, 0.0) for weight in (kept, attacked))
    parts = problem.lanes.parts
    removed = np.isin(graph.origin % parts, plan.solution.hit % parts) & np.isfinite(graph.cost)
    removed &= attacked <= kept
    weight = np.where(removed, attacked + _NUDGE * (value or 1.0), kept)
    ceiling = weight[removed | np.isin(graph.origin, np.concatenate(plan.solution))].sum()
    arcs = graph.leaving(max_flow(graph, weight, ceiling).side)
    return _better(problem, plan, Cut(arcs[removed[arcs]], arcs[~removed[arcs]]), omega)


def cheapest_floor(problem: Problem, plan: Plan, omega: float) -> Plan:
    """The cheapest plan as good as `plan`, which leaves the lowest flow that any budget can.

    One maximum flow, with every useful attack made, describes all the weakest cuts. A second finds
    the one among them whose attacks cost least.
    """
    graph = problem.graph
    kept, attacked = problem.tangent(plan, omega)
    paid = np.isfinite(graph.cost) & (attacked < kept)
    capacity = np.where(paid, attacked, kept)
    flow = max_flow(graph, capacity)
    if flow.value == math.inf:
        return plan
    # The minimum cuts are the source sides that no residual arc leaves.
    slack = _NUDGE * flow.value
    onward, back = capacity - flow.on_arcs > slack, flow.on_arcs > slack
    tail: Ints = np.concatenate([graph.tail[paid], graph.tail[onward], graph.head[back]])
    head: Ints = np.concatenate([graph.head[paid], graph.head[onward], graph.tail[back]])
    price = np.concatenate([graph.cost[paid], np.full(len(tail) - paid.sum(), np.inf)])
    side = max_flow(CutGraph(graph.size, tail, head, price, np.arange(len(tail))), price).side
    arcs = graph.leaving(side)
    return _better(problem, plan, Cut(arcs[paid[arcs]], arcs[~paid[arcs]]), omega)


def _better(problem: Problem, plan: Plan, cut: Cut, omega: float) -> Plan:
    return cheapest_best([plan, problem.plan(cut)], omega)
