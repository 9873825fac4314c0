"""The bound of the conic model's convex relaxation, behind the paper's igap."""

import math

import clarabel
import numpy as np
from scipy import sparse

from frontier.engine.methods.paper.model import Model, Objective
from frontier.model.network import Network


def relaxation_bound(
    network: Network,
    omega: float,
    budget: float,
    *,
    seconds: float | None = None,
    ceiling: float = math.inf,
) -> float | None:
    """The least ``mean + omega * sd`` when arcs may be cut and removed in part.

    No plan's flow-at-risk is lower. It is infinite if every cut is unlimited, and None if the
    interior-point method did not finish. `ceiling`, the flow-at-risk of any plan, lets arcs
    that are far heavier count as unlimited, which keeps the cone well scaled.
    """
    model = Model(network, Objective.conic(network, omega), budget, 1e4 * ceiling)
    objective, size = model.objective, len(model.lower) + 1
    each = sparse.eye_array(size, format="csr")
    rows = sparse.hstack([model.rows, sparse.csr_array((len(model.low), 1))], format="csr")
    equal, fixed = model.low == model.high, np.flatnonzero(model.lower == model.upper)
    free = np.setdiff1d(np.arange(size - 1 - len(model.w)), fixed)
    capped = free[free >= len(model.x)]  # Nothing pushes x above 1.
    # Clarabel asks that `sides - blocks @ v` lie in the cones. The last variable is the risk.
    blocks = [
        sparse.vstack([rows[equal], each[fixed]]),
        sparse.vstack([rows[~equal], each[capped], -each[free]]),
        -sparse.vstack(
            [each[[size - 1]], sparse.diags_array(objective.own) @ each[model.x], each[model.w]]
        ),
    ]
    sides = [model.high[equal], model.lower[fixed], model.high[~equal], model.upper[capped]]
    sides.append(np.zeros(len(free) + blocks[2].shape[0]))
    kinds = (clarabel.ZeroConeT, clarabel.NonnegativeConeT, clarabel.SecondOrderConeT)
    costs = np.zeros(size)
    costs[model.x], costs[-1] = objective.linear, 1
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.time_limit = math.inf if seconds is None else seconds
    solution = clarabel.DefaultSolver(
        sparse.csc_matrix((size, size)),
        costs,
        sparse.csc_matrix(sparse.vstack(blocks)),
        np.concatenate(sides),
        [kind(block.shape[0]) for kind, block in zip(kinds, blocks, strict=True)],
        settings,
    ).solve()
    if solution.status == clarabel.SolverStatus.PrimalInfeasible:
        return math.inf
    if solution.status == clarabel.SolverStatus.Solved:
        accuracy = 1e-7
    elif solution.status == clarabel.SolverStatus.AlmostSolved:
        accuracy = 1e-4
    else:
        return None
    value = min(solution.obj_val, solution.obj_val_dual)
    return min(max(value - accuracy * (1 + value), 0.0) * model.unit, ceiling)
