"""What a sweep is asked for."""

import math
from dataclasses import dataclass

from frontier.model import budgets
from frontier.model.errors import InputError
from frontier.model.risk import RiskLevel

METHODS = ("exact", "bisection", "branch-and-bound", "branch-and-cut")
SUBPROBLEMS = ("auto", "linear", "quadratic")
DEFAULT_CONFIDENCE = 0.95


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """The options of `frontier.sweep` that decide its result, as plain, checked data."""

    confidence: tuple[float, ...] = ()
    omega: tuple[float, ...] = ()
    risk_model: str = "normal"
    budgets: str | None = None
    method: str = "exact"
    subproblem: str = "auto"
    gap: float = 0.0
    time_limit: float | None = None
    force: tuple[str, ...] = ()
    forbid: tuple[str, ...] = ()
    force_nodes: tuple[str, ...] = ()
    forbid_nodes: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()
    lost_nodes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if len(self.levels) > budgets.MOST_POINTS:
            raise InputError(f"There are over {budgets.MOST_POINTS:,} risk levels; use fewer.")
        if self.budgets is not None:
            budgets.check(self.budgets)
        for what, value, known in (
            ("Method", self.method, METHODS),
            ("Subproblem", self.subproblem, SUBPROBLEMS),
        ):
            if value not in known:
                raise InputError(f"{what} {value!r} is unknown; use {', '.join(known)}.")
        if not 0 <= self.gap < 1:
            raise InputError(f"Gap is {self.gap:g}; use a fraction from 0 to below 1: 0.01 is 1 %.")
        if self.time_limit is not None and not 0 <= self.time_limit < math.inf:
            raise InputError(f"Time limit is {self.time_limit:g}; use a number of seconds >= 0.")
        if both := set(self.force) & set(self.forbid):
            raise InputError(f"Arc {min(both)!r} is both forced and forbidden; choose one.")
        if both := set(self.force_nodes) & set(self.forbid_nodes):
            raise InputError(f"Node {min(both)!r} is both forced and forbidden; choose one.")

    @property
    def levels(self) -> tuple[RiskLevel, ...]:
        """The levels that `confidence` and `omega` name together, by rising Ω; 95 % if none."""
        confidence = self.confidence or (() if self.omega else (DEFAULT_CONFIDENCE,))
        levels = [RiskLevel.from_omega(float(value), self.risk_model) for value in self.omega]
        levels += [RiskLevel.from_confidence(float(c), self.risk_model) for c in confidence]
        return tuple(sorted({level.omega: level for level in levels}.values()))
