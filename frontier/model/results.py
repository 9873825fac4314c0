"""What a sweep returns."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from frontier.model.budgets import STEPS
from frontier.model.errors import InputError
from frontier.model.risk import RiskLevel
from frontier.model.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

# The relative gap within which a plan counts as proven optimal.
PROOF_GAP = 1e-6
_SIMULATED = ("simulated_quantile", "simulated_low", "simulated_high")


class Status(StrEnum):
    """How far a point is proven."""

    OPTIMAL = "optimal"
    """No plan within the budget is better by more than one part in a million."""
    BOUNDED = "bounded"
    """The search stopped early. The plan and the lower bound are both valid."""
    HEURISTIC = "heuristic"
    """No proof was sought: the plan is the best that was found."""
    UNLIMITED = "unlimited"
    """Whatever the budget buys, every cut keeps an unlimited arc."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Point:
    """The best plan found for one budget at one risk level.

    Removing the `interdicted` arcs costs `spent`. All remaining flow crosses the `cut` arcs,
    whose total capacity has the given `mean` and `sd`. No plan within the budget has a
    flow-at-risk below `lower_bound`. `iterations` counts the bisection's steps, for that method.

    `interdicted_nodes` and `cut_nodes` are the nodes beside those arcs. An arc or node whose attack
    may fail is in both lists where the cut counts what it keeps. `cut_reversed` holds those arcs of
    `cut` whose directions differ and which count from head to tail.

    After a simulation, `simulated_quantile` is the flow that a share `confidence` of the samples
    stay at or below, and `simulated_low` to `simulated_high` is its 95 % interval.
    """

    omega: float
    confidence: float
    budget: float
    spent: float
    mean: float
    sd: float
    lower_bound: float
    status: Status
    interdicted: tuple[str, ...]
    cut: tuple[str, ...]
    iterations: int | None = None
    interdicted_nodes: tuple[str, ...] = ()
    cut_nodes: tuple[str, ...] = ()
    cut_reversed: tuple[str, ...] = ()
    simulated_quantile: float | None = None
    simulated_low: float | None = None
    simulated_high: float | None = None

    @property
    def flow_at_risk(self) -> float:
        """``mean + omega * sd``: the flow stays at or below this with the point's confidence."""
        return self.mean + self.omega * self.sd

    @property
    def gap(self) -> float:
        """The share of the flow-at-risk that a better plan might still save."""
        return relative_gap(self.flow_at_risk, self.lower_bound)

    @property
    def simulated_share(self) -> float:
        """Which quantile of the simulated flow the point has: at Ω = 0, the median."""
        return self.confidence if self.omega else 0.5

    def meets(self, target: float, *, simulated: bool = False) -> bool:
        """Whether the flow-at-risk, or else the simulated quantile, is at most `target`."""
        flow = self.simulated_quantile if simulated else self.flow_at_risk
        return flow is not None and flow <= target * (1 + 1e-12)

    @property
    def plan_key(self) -> tuple[tuple[str, ...], ...]:
        """Equal for two points only if they attack the same things and show the same cut."""
        return self.interdicted, self.interdicted_nodes, self.cut, self.cut_nodes, self.cut_reversed


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Frontier:
    """One point for each risk level and budget, ordered by Ω and then by budget.

    `full_budget` and `base_flow` are 100 % on the paper's two scales: the least cost of the
    lowest flow, and the maximum flow at mean capacities with nothing removed. `solver` names
    what solved the subproblems, and `notices` are sentences that the user should read.

    If `stepped`, each level has its own budgets: one point for each efficient plan, at that plan's
    cost. A point's lower bound then holds for every budget below the next point's, so an optimal
    point also proves that no step lies between the two. With a `target`, each level has one point:
    the cheapest plan that meets it, or else the lowest plan.
    """

    points: tuple[Point, ...]
    settings: Settings
    full_budget: float
    base_flow: float
    solver: str
    notices: tuple[str, ...] = ()
    stepped: bool = False
    target: float | None = None
    # These two only choose the table's columns; `frontier.model.lanes.labelled` fills them.
    arc_names: Mapping[str, str] = field(default_factory=dict, compare=False)
    has_nodes: bool = field(default=False, compare=False)

    def __iter__(self) -> Iterator[Point]:
        return iter(self.points)

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        proven = sum(point.status is Status.OPTIMAL for point in self)
        return f"<Frontier of {len(self)} points, {proven} optimal>"

    @property
    def levels(self) -> tuple[RiskLevel, ...]:
        """The risk levels, by rising Ω."""
        return self.settings.levels

    @property
    def budgets(self) -> tuple[float, ...]:
        """The budgets of all levels, in rising order."""
        return tuple(sorted({point.budget for point in self}))

    @property
    def proven(self) -> bool:
        """Whether every point is proven optimal or proven unlimited."""
        return all(point.status in (Status.OPTIMAL, Status.UNLIMITED) for point in self)

    def curve(
        self, *, confidence: float | None = None, omega: float | None = None
    ) -> tuple[Point, ...]:
        """The points of one risk level, which needs no naming if it is the only one."""
        found = [
            level
            for level in self.levels
            if confidence in (None, level.confidence) and omega in (None, level.omega)
        ]
        if len(found) != 1:
            known = "; ".join(f"confidence={v.confidence} or omega={v.omega}" for v in self.levels)
            raise InputError(f"Name one of this frontier's risk levels: {known}.")
        return tuple(point for point in self if point.omega == found[0].omega)

    def at(
        self, budget: float, *, confidence: float | None = None, omega: float | None = None
    ) -> Point:
        """The point for one of the swept budgets at one risk level; with steps, for any budget."""
        curve = self.curve(confidence=confidence, omega=omega)
        within = [point for point in curve if point.budget <= budget]
        if within and within[-1].budget == budget:
            return within[-1]
        if within and self.stepped:
            return replace(within[-1], budget=budget)
        if within and self.settings.budgets == STEPS:  # Thinned: only the next bound holds here.
            point, later = within[-1], curve[len(within) :]
            bound = later[0].lower_bound if later else 0.0
            return replace(point, budget=budget, lower_bound=bound, status=Status.BOUNDED)
        raise InputError(f"Budget {budget:g} was not swept; add it to budgets and sweep again.")

    def rows(self) -> list[dict[str, Any]]:
        """One row a point, by the columns of the frontier CSV."""
        nodes = self.has_nodes or any(point.interdicted_nodes or point.cut_nodes for point in self)
        simulated = any(point.simulated_quantile is not None for point in self)
        rows = []
        for point in self:
            row: dict[str, Any] = {
                "omega": point.omega,
                "confidence": point.confidence,
                "budget": point.budget,
                "spent": point.spent,
                "flow_at_risk": point.flow_at_risk,
                "mean": point.mean,
                "sd": point.sd,
                "lower_bound": point.lower_bound,
                "gap": point.gap,
                "status": point.status.value,
                "interdicted": join_ids(point.interdicted),
                "cut": join_ids(point.cut),
                "budget_percent": percent(point.budget, self.full_budget),
                "flow_percent": percent(point.flow_at_risk, self.base_flow),
            }
            if self.settings.method_facts.bisects:
                row["iterations"] = point.iterations
            if self.arc_names:
                names = (self.arc_names.get(arc, arc) for arc in point.interdicted)
                row["interdicted_names"] = join_ids(names)
            if nodes:
                row["interdicted_nodes"] = join_ids(point.interdicted_nodes)
                row["cut_nodes"] = join_ids(point.cut_nodes)
            if self.target is not None:
                met = point.meets(self.target, simulated=self.settings.searching)
                row["target"], row["target_met"] = self.target, met
            if simulated:
                row |= {name: getattr(point, name) for name in _SIMULATED}
            rows.append(row)
        return rows

    def to_frame(self) -> "pd.DataFrame":
        """One row a point, with the columns of the frontier CSV."""
        import pandas as pd  # Slow to import, and worker processes never need it.

        return pd.DataFrame(self.rows())


def relative_gap(value: float, bound: float) -> float:
    """How far `bound` lies below `value`, as a share of `value`."""
    if bound >= value:
        return 0.0
    return (value - bound) / abs(value) if 0 < abs(value) < math.inf else 1.0


def percent(value: float, whole: float) -> float:
    """`value` as a percentage of `whole`; NaN where `whole` is zero or unlimited."""
    return 100 * value / whole if 0 < whole < math.inf else math.nan


def join_ids(ids: Iterable[str]) -> str:
    """Join arc ids with ``;``. A backslash goes before each ``;`` or backslash inside an id."""
    return ";".join(name.replace("\\", "\\\\").replace(";", "\\;") for name in ids)
