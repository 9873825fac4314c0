"""Passes a model to OR-Tools' SCIP."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np
from ortools.math_opt import model_pb2
from ortools.math_opt.python import mathopt

from frontier.engine.methods.paper.chatter import filtered_start
from frontier.engine.methods.paper.model import Model
from frontier.engine.methods.paper.polymatroid import inequality
from frontier.model.arrays import Floats, Ints
from frontier.model.clock import Deadline
from frontier.model.errors import FrontierError

_TOLERANCE = 1e-8  # SCIP's usual 1e-6 is too loose to prove a plan to one part in a million.
_LEAST_VIOLATION = 1e-3
_MOST_CUTS = 1_000
_LONGEST = 1e9
_PROCESSOR_CLOCK = 1
# SCIP's general cuts, long separation loops, probing and strong branching cost far more on these
# models than they save. Restarts would make the root that of a smaller problem.
_UNUSED = ("aggregation", "clique", "gomory", "mcf", "minor", "rlt", "zerohalf")
_PARAMETERS = {f"separating/{name}/freq": -1 for name in _UNUSED} | {
    "separating/maxroundsroot": 30,
    "separating/maxrounds": 1,
    "branching/pscost/priority": 100_000,
    "presolving/maxrestarts": 0,
    "propagating/probing/maxprerounds": 0,
}


@dataclass(frozen=True, slots=True)
class ScipResult:
    """One run of SCIP, in the model's units. `values` of v are None if it found no solution."""

    values: Floats | None
    bound: float
    root_bound: float
    nodes: int
    cuts: int
    timed_out: bool


def run(
    model: Model,
    deadline: Deadline,
    *,
    gap: float,
    separate: bool = False,
    found: Callable[[Floats], None] | None = None,
    work: float = math.inf,
) -> ScipResult:
    """Minimise the model's objective. `found` gets each solution as the search comes across it.

    With `separate`, polymatroid inequalities are added where a node's relaxation violates them.
    Without a deadline, `work` limits the processor seconds.
    """
    problem = mathopt.Model.from_model_proto(_proto(model))
    separate = separate and _has_cone(model)
    callback = _Callback(model, list(problem.variables()), found, separate)
    events = {mathopt.Event.MIP_SOLUTION, mathopt.Event.MIP_NODE} if found or separate else set()
    nonzero = mathopt.VariableFilter(skip_zero_values=True)
    registration = mathopt.CallbackRegistration(
        events=events,
        mip_solution_filter=nonzero,
        mip_node_filter=nonzero if separate else mathopt.VariableFilter(filtered_items=()),
        add_cuts=separate,
    )
    parameters = mathopt.SolveParameters(relative_gap_tolerance=gap)
    if (seconds := deadline.seconds) is None:
        seconds, parameters.gscip.int_params["timing/clocktype"] = work, _PROCESSOR_CLOCK
    if seconds <= 0:  # Loading a large model takes SCIP a second, however little time it has.
        return ScipResult(None, 0.0, 0.0, 0, 0, timed_out=True)
    parameters.time_limit = timedelta(seconds=min(seconds, _LONGEST))
    parameters.gscip.int_params.update(_PARAMETERS)
    parameters.gscip.real_params["numerics/feastol"] = _TOLERANCE
    # Or presolve would replace each w by its sum and multiply out a dense covariance matrix.
    parameters.gscip.bool_params["presolving/donotmultaggr"] = True
    parameters.gscip.bool_params["misc/catchctrlc"] = False
    try:
        with filtered_start() as started:
            result = mathopt.solve(
                problem,
                mathopt.SolverType.GSCIP,
                params=parameters,
                msg_cb=lambda _: started(),
                callback_reg=registration,
                cb=callback if events else None,
            )
    except (AttributeError, RuntimeError, ValueError) as error:
        # MathOpt stumbles while it translates a solver's error, which then is the context.
        raise FrontierError(
            f"SCIP failed on this network ({error.__context__ or error}). Use the exact method."
        ) from error
    solved = result.has_primal_feasible_solution()
    bound = max(result.termination.objective_bounds.dual_bound, 0.0)
    if result.termination.reason is mathopt.TerminationReason.INFEASIBLE_OR_UNBOUNDED:
        bound = math.inf
    nodes = result.solve_stats.node_count
    return ScipResult(
        callback.values(result.variable_values()) if solved else None,
        bound,
        min(callback.root_bound, bound) if nodes > 1 else bound,
        nodes,
        callback.cuts,
        timed_out=result.termination.limit is mathopt.Limit.TIME,
    )


class _Callback:
    def __init__(
        self,
        model: Model,
        variables: list[Any],
        found: Callable[[Floats], None] | None,
        separate: bool,
    ) -> None:
        self._model, self._variables, self._found = model, variables, found
        self._separate = separate
        self.cuts = 0
        self.root_bound = 0.0  # SCIP's own figure is lost once the root is pruned.

    def values(self, solution: dict[Any, float]) -> Floats:
        values = np.zeros(len(self._variables))
        values[[variable.id for variable in solution]] = list(solution.values())
        return values

    def __call__(self, data: Any) -> Any:
        result = mathopt.CallbackResult()
        if data.mip_stats.explored_nodes <= 1:
            self.root_bound = max(self.root_bound, data.mip_stats.dual_bound)
        if data.solution is None:
            return result
        if data.event is mathopt.Event.MIP_SOLUTION:
            if self._found:
                self._found(self.values(data.solution))
        elif self._separate and self.cuts < _MOST_CUTS:
            result.generated_constraints += self._violated(self.values(data.solution))
        return result

    def _violated(self, values: Floats) -> list[Any]:
        model, risk = self._model, len(values) - 1
        slopes = inequality(model.objective.own, model.objective.shared, values[model.x])
        numbers, weights = np.concatenate([model.x, model.w]), np.concatenate(slopes)
        if weights @ values[numbers] <= values[risk] * (1 + _LEAST_VIOLATION) + 100 * _TOLERANCE:
            return []
        self.cuts += 1
        terms = {self._variables[n]: w for n, w in zip(numbers, weights, strict=True) if w}
        return [mathopt.GeneratedConstraint(terms | {self._variables[risk]: -1}, upper_bound=0)]


def _has_cone(model: Model) -> bool:
    return not model.objective.squared and bool(model.objective.own.any() or len(model.w))


def _proto(model: Model) -> Any:
    """The model, with one more variable at the end for the cone's height."""
    proto, objective, risk = model_pb2.ModelProto(), model.objective, len(model.lower)
    proto.variables.ids.extend(range(risk + 1))
    proto.variables.lower_bounds.extend([*model.lower.tolist(), 0])
    proto.variables.upper_bounds.extend([*model.upper.tolist(), math.inf])
    proto.variables.integers.extend([True] * (risk - len(model.w)) + [False] * (len(model.w) + 1))
    proto.linear_constraints.ids.extend(range(len(model.low)))
    proto.linear_constraints.lower_bounds.extend(model.low.tolist())
    proto.linear_constraints.upper_bounds.extend(model.high.tolist())
    entries = model.rows.sorted_indices().tocoo()
    _fill(proto.linear_constraint_matrix, entries.row, entries.col, entries.data)
    linear = proto.objective.linear_coefficients
    linear.ids.extend([*model.x.tolist(), risk])
    linear.values.extend([*objective.linear.tolist(), 1])
    squared = np.concatenate([model.x, model.w])
    weights = np.append(objective.own**2, np.ones(len(model.w)))
    if objective.squared:
        _fill(proto.objective.quadratic_coefficients, squared, squared, weights)
    elif _has_cone(model):
        cone, squared = proto.quadratic_constraints[0], np.append(squared, risk)
        cone.lower_bound, cone.upper_bound = -math.inf, 0
        _fill(cone.quadratic_terms, squared, squared, np.append(weights, -1))
    return proto


def _fill(matrix: Any, rows: Ints, columns: Ints, values: Floats) -> None:
    used = values != 0
    matrix.row_ids.extend(rows[used].tolist())
    matrix.column_ids.extend(columns[used].tolist())
    matrix.coefficients.extend(values[used].tolist())
