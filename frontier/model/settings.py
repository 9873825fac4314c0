"""What a sweep is asked for."""

import math
from dataclasses import dataclass, replace
from numbers import Integral

from frontier.model import budgets
from frontier.model.errors import InputError
from frontier.model.methods import DEFAULT_METHOD, FACTS, MethodFacts
from frontier.model.risk import RiskLevel

METHODS = tuple(FACTS)
SUBPROBLEMS = ("auto", "linear", "quadratic")
OBJECTIVES = ("flow-at-risk", "simulated")
DISTRIBUTIONS = ("normal", "lognormal")
DEFAULT_CONFIDENCE = 0.95
DEFAULT_SAMPLES, MOST_SAMPLES = 2000, 10_000_000


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """The options of `frontier.sweep` that decide its result, as plain, checked data."""

    confidence: tuple[float, ...] = ()
    omega: tuple[float, ...] = ()
    risk_model: str = "normal"
    budgets: str | None = None
    method: str = DEFAULT_METHOD
    subproblem: str = "auto"
    gap: float = 0.0
    time_limit: float | None = None
    force: tuple[str, ...] = ()
    forbid: tuple[str, ...] = ()
    force_nodes: tuple[str, ...] = ()
    forbid_nodes: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()
    lost_nodes: tuple[str, ...] = ()
    objective: str = "flow-at-risk"
    samples: int | None = None
    seed: int = 0
    distribution: str = "normal"

    def __post_init__(self) -> None:
        if len(self.levels) > budgets.MOST_POINTS:
            raise InputError(f"There are over {budgets.MOST_POINTS:,} risk levels; use fewer.")
        if self.budgets is not None:
            budgets.check(self.budgets)
        for what, value, known in (
            ("Method", self.method, METHODS),
            ("Subproblem", self.subproblem, SUBPROBLEMS),
            ("Objective", self.objective, OBJECTIVES),
        ):
            if value not in known:
                raise InputError(f"{what} {value!r} is unknown; use {', '.join(known)}.")
        if not 0 <= self.gap < 1:
            raise InputError(f"Gap is {self.gap:g}; use a fraction from 0 to below 1: 0.01 is 1 %.")
        if self.time_limit is not None and not 0 <= self.time_limit < math.inf:
            raise InputError(f"Time limit is {self.time_limit:g}; use a number of seconds >= 0.")
        check_sampling(1 if self.samples is None else self.samples, self.seed, self.distribution)
        if both := set(self.force) & set(self.forbid):
            raise InputError(f"Arc {min(both)!r} is both forced and forbidden; choose one.")
        if both := set(self.force_nodes) & set(self.forbid_nodes):
            raise InputError(f"Node {min(both)!r} is both forced and forbidden; choose one.")

    @property
    def method_facts(self) -> MethodFacts:
        """What kind of method `method` is."""
        return FACTS[self.method]

    @property
    def levels(self) -> tuple[RiskLevel, ...]:
        """The levels that `confidence` and `omega` name together, by rising Ω; 95 % if none."""
        confidence = self.confidence or (() if self.omega else (DEFAULT_CONFIDENCE,))
        levels = [RiskLevel.from_omega(float(value), self.risk_model) for value in self.omega]
        levels += [RiskLevel.from_confidence(float(c), self.risk_model) for c in confidence]
        return tuple(sorted({level.omega: level for level in levels}.values()))

    @property
    def searching(self) -> bool:
        """Whether plans are chosen for their simulated flow, and not for their flow-at-risk."""
        return self.objective == "simulated"

    @property
    def unsampled(self) -> "Settings":
        """These settings without any simulation: all that the proven plans depend on."""
        return replace(self, objective="flow-at-risk", samples=None, seed=0, distribution="normal")


def check_sampling(samples: int, seed: int, distribution: str) -> None:
    """Raise an `InputError` unless a simulation can take these options."""
    if distribution not in DISTRIBUTIONS:
        known = " or ".join(DISTRIBUTIONS)
        raise InputError(f"Distribution {distribution!r} is unknown; use {known}.")
    if not isinstance(samples, Integral) or not 1 <= samples <= MOST_SAMPLES:
        raise InputError(f"Samples is {samples}; use a whole number from 1 to {MOST_SAMPLES:,}.")
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"The seed is {seed}; use a whole number >= 0.")
