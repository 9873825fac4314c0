"""Solves the whole interdiction model as one MIP, and makes up for the solver's tolerances."""

import math
import time
from dataclasses import dataclass, field

from frontier.engine.methods.paper import scip
from frontier.engine.methods.paper.model import Model, Objective
from frontier.engine.mincut.graph import Cut
from frontier.model.arrays import Floats
from frontier.model.clock import Deadline
from frontier.model.network import Network

# A value this far below the heaviest arc's drowns in the tolerances, unless the model is rescaled.
_RESOLUTION = 1e-2
_NOISE = 1e-9  # In the model's units.


@dataclass(slots=True)
class Search:
    """What a MIP search found. `bound` is infinite if every cut is unlimited.

    `incumbents` holds (processor seconds, value) for each improvement.
    """

    plan: Cut | None = None
    value: float = math.inf
    bound: float = 0.0
    root_bound: float = 0.0
    nodes: int = 0
    cuts: int = 0
    timed_out: bool = False
    incumbents: list[tuple[float, float]] = field(default_factory=list)


def search(
    network: Network,
    objective: Objective,
    budget: float,
    *,
    seconds: float | None = None,
    gap: float = 0.0,
    separate: bool = False,
    watch: bool = False,
    work: float = math.inf,
) -> Search:
    """Minimise `objective` over all plans within `budget` and all cuts.

    `separate` adds polymatroid inequalities, and `watch` notes each incumbent when it is found.
    Without `seconds`, `work` limits the processor time.
    """
    start, deadline, best = time.process_time(), Deadline(seconds), Search()
    model = Model(network, objective, budget)

    def offer(values: Floats) -> None:
        plan = model.plan(values)
        if (value := objective.value(plan.kept)) < best.value and model.affords(plan):
            best.plan, best.value = plan, value
            best.incumbents.append((time.process_time() - start, value))

    while True:
        result = scip.run(
            model,
            deadline,
            gap=gap,
            separate=separate,
            found=offer if watch else None,
            work=start + work - time.process_time(),
        )
        best.timed_out = result.timed_out
        best.nodes += result.nodes
        best.cuts += result.cuts
        if result.values is not None:
            offer(result.values)
        if 0 < best.value < _RESOLUTION * model.heaviest:
            model = Model(network, objective, budget, ceiling=2 * best.value)
            continue
        bound = max(best.bound, (result.bound - _NOISE) * model.unit)
        best.bound = min(bound, best.value)
        best.root_bound = min(result.root_bound * model.unit, best.bound)
        if result.values is None or model.affords(plan := model.plan(result.values)):
            break
        model.rule_out(plan)
    return best
