"""What a planner has chosen to look at. It is saved with the scenario and changes no result."""

import math
from dataclasses import dataclass, field, fields
from typing import Any

from frontier.model.errors import InputError
from frontier.model.risk import RiskLevel


@dataclass(frozen=True, slots=True, kw_only=True)
class DefenceView:
    """The Defend page's question. None leaves the choice to the page.

    The attacker has `attack_budget`. The defence `budgets` are solved, and the best defence
    within `budget` is shown or, with a `target`, the cheapest that keeps that flow. `own` and
    `own_nodes` are what the planner would protect.
    """

    attack_budget: float | None = None
    budget: float | None = None
    budgets: str | None = None
    target: float | None = None
    own: tuple[str, ...] = ()
    own_nodes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _check_amounts(self)


@dataclass(frozen=True, slots=True, kw_only=True)
class SavedView:
    """The point of the frontier that the pages show. None leaves the choice to the page.

    The plan is the best within `budget` or, with a `target`, the cheapest that holds to it the
    figure that the settings' objective names. `own_plan` and `own_plan_nodes` are what the planner
    would remove. `page` is where a link opens; empty for the home page.
    """

    level: RiskLevel | None = None
    budget: float | None = None
    target: float | None = None
    own_plan: tuple[str, ...] = ()
    own_plan_nodes: tuple[str, ...] = ()
    percentages: bool = False
    page: str = ""
    defence: DefenceView = field(default_factory=DefenceView)

    def __post_init__(self) -> None:
        _check_amounts(self)


def _check_amounts(view: Any) -> None:
    for name in (each.name for each in fields(view)):
        value = getattr(view, name)
        if isinstance(value, float | int) and not 0 <= value < math.inf:
            raise InputError(
                f"The chosen {name.replace('_', ' ')} is {value:g}; use a number >= 0."
            )
