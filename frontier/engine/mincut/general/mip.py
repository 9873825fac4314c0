"""Wood's interdiction model as a mixed-integer programme, on OR-Tools."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver.python import model_builder_helper as ortools
from scipy import sparse

from frontier.engine.mincut.general.core import Core
from frontier.engine.mincut.graph import SINK, SOURCE, Cut, CutGraph
from frontier.engine.mincut.solver import Weights
from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.clock import Deadline

# The objective is scaled so that the cutoff is this, which suits the solver's tolerances.
_SCALE = 1e4
# So a bound is precise enough only if the best plan is above this share of the cutoff.
SAME_SCALE = 0.01
# SCIP closes these cores sooner than HiGHS or CP-SAT, and soonest with little presolving.
_PARAMETERS = (
    "limits/gap = 0\nnumerics/feastol = 1e-8\npresolving/maxrestarts = 0\n"
    "separating/maxroundsroot = 3\nseparating/maxrounds = 0\n"
    "propagating/probing/maxprerounds = 0\nmisc/usesymmetry = 0\nmisc/catchctrlc = FALSE\n"
    "branching/pscost/priority = 100000\n"
)


class Solved(NamedTuple):
    """A lower bound no higher than the cutoff, the best cut found, and whether time sufficed."""

    bound: float
    cut: Cut | None
    finished: bool


def solve(
    core: Core, planes: Weights, offsets: Floats, limit: float, cutoff: float, deadline: Deadline,
    *, grain: float = 0.0, excluded: Sequence[Cut] = (),
) -> Solved:  # fmt: skip
    """Minimise a plan's largest ``offset + weight`` in any plane, over the core within `limit`.

    `planes` holds arrays of shape (planes, the core's arcs), whose entries may be negative. A
    `grain` above 0 divides every weight of the only plane, whose offset is 0. The `excluded`
    cuts, of the whole graph, are passed over.
    """
    graph = core.graph
    linear = len(offsets) == 1 and not excluded and (np.minimum(*planes) >= 0).all()
    may_keep = core.may_keep & ~_needless(graph, planes.kept[0]) if linear else core.may_keep
    whole = 0 < cutoff <= grain * _SCALE
    scale = 1 / grain if whole else _SCALE / cutoff
    scaled = Weights(planes.kept * scale, planes.hit * scale)
    model = _model(core, may_keep, scaled, offsets * scale, limit, strict=bool(excluded))
    first_hit = graph.size + int(may_keep.sum())
    if whole:  # Seeing a whole objective, SCIP drops each branch that cannot gain a whole grain.
        factors = [*scaled.kept[0, may_keep], *scaled.hit[0, core.may_hit], 0.0]
        for column, factor in enumerate(factors, start=graph.size):
            model.set_var_objective_coefficient(column, round(factor))
            model.set_var_integrality(column, True)
    for cut in excluded:
        kept = np.isin(graph.origin[core.may_keep], cut.kept)
        signs = np.where(np.append(kept, np.isin(graph.origin[core.may_hit], cut.hit)), 1.0, -1.0)
        _add_row(model, graph.size + np.arange(len(signs)), signs, sum(map(len, cut)) - 1)
    while True:
        solver = ortools.ModelSolverHelper("scip")
        solver.set_solver_specific_parameters(_PARAMETERS)
        if (seconds := deadline.seconds) is not None:
            solver.set_time_limit_in_seconds(max(seconds, 0.01))
        solver.solve(model)
        if solver.status() == ortools.SolveStatus.INFEASIBLE:
            return Solved(cutoff, None, True)
        if not solver.has_solution():
            return Solved(0.0, None, False)
        values = solver.variable_values() > 0.5
        arcs = graph.leaving(values[: graph.size])
        removed = np.zeros(len(graph.tail), dtype=bool)
        removed[core.may_hit] = values[first_hit:-1]
        hit = arcs[removed[arcs]]
        if math.fsum(graph.cost[hit]) <= limit:
            cut = Cut(hit, arcs[~removed[arcs]]).renumbered(graph.origin)
            finished = solver.status() == ortools.SolveStatus.OPTIMAL
            return Solved(min(cutoff, solver.best_objective_bound() / scale), cut, finished)
        # The solver's tolerance let a plan past the limit. Rule out that set of arcs.
        columns = first_hit + np.searchsorted(np.flatnonzero(core.may_hit), hit)
        _add_row(model, columns, np.ones(len(hit)), len(hit) - 1)


def _needless(graph: CutGraph, weight: Floats) -> Bools:
    """The arcs that no best cut need keep, since all those after it, or before it, weigh less."""
    after, before = (np.bincount(ends, weight, graph.size) for ends in (graph.tail, graph.head))
    after[SINK] = before[SOURCE] = np.inf
    return (after[graph.head] < weight) | (before[graph.tail] < weight)


def _add_row(model: Any, columns: Ints, factors: Floats, most: int) -> None:
    row = model.add_linear_constraint()
    model.set_constraint_lower_bound(row, -np.inf)
    model.set_constraint_upper_bound(row, most)
    for column, factor in zip(columns.tolist(), factors.tolist(), strict=True):
        model.add_term_to_constraint(row, column, factor)


def _model(
    core: Core, may_keep: Bools, planes: Weights, offsets: Floats, limit: float, *, strict: bool
) -> Any:
    """Columns: the side of each node, the arcs kept, the arcs removed, and the objective.

    If `strict`, no arc counts as kept or removed unless it lies on the cut.
    """
    graph = core.graph
    count = len(graph.tail)
    tails, heads = (_picker(ends, graph.size) for ends in (graph.tail, graph.head))
    kept, hit = (_chosen(mask) for mask in (may_keep, core.may_hit))
    keeping, hitting = planes.kept[:, may_keep], planes.hit[:, core.may_hit]
    # An arc that lowers the objective must be held to the cut, or it would be claimed for free.
    tied = np.flatnonzero((np.minimum(*planes) < 0).any(axis=0) | strict)
    costs = graph.cost[core.may_hit] / (limit or 1.0)
    back = core.one_way
    rows = [
        ([tails - heads, -kept, -hit, None], np.zeros(count)),
        ([(heads - tails)[back], None, None, None], np.zeros(int(back.sum()))),
        ([-tails[tied], kept[tied], hit[tied], None], np.zeros(len(tied))),
        ([heads[tied], kept[tied], hit[tied], None], np.ones(len(tied))),
        ([None, None, sparse.csr_array(costs[None]), None], np.array([1.0 if limit else 0.0])),
        ([None, *map(sparse.csr_array, (keeping, hitting)), -np.ones((len(offsets), 1))], -offsets),
    ]
    matrix = sparse.block_array([blocks for blocks, _ in rows], format="csr")
    most = np.concatenate([bounds for _, bounds in rows])
    width = matrix.shape[1]
    lower, upper, objective = np.zeros(width), np.ones(width), np.zeros(width)
    lower[SOURCE], upper[SINK] = 1, 0
    lower[-1], upper[-1], objective[-1] = -np.inf, np.inf, 1
    model = ortools.ModelBuilderHelper()
    model.fill_model_from_sparse_data(
        lower, upper, objective, np.full(len(most), -np.inf), most, sparse.csr_matrix(matrix)
    )
    # With one plane, kept arcs are whole by themselves. With several, SCIP's presolve takes the
    # nodes' sides to be so, and returns a mixture of two cuts.
    free = range(graph.size, graph.size + kept.shape[1]) if len(offsets) == 1 and not strict else ()
    for column in (column for column in range(width - 1) if column not in free):
        model.set_var_integrality(column, True)
    return model


def _picker(columns: np.ndarray, width: int) -> sparse.csr_array:
    count = len(columns)
    return sparse.csr_array((np.ones(count), columns, np.arange(count + 1)), shape=(count, width))


def _chosen(mask: Bools) -> sparse.csr_array:
    return _picker(np.flatnonzero(mask), len(mask)).T.tocsr()
