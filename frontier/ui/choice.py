"""The budget and risk level that the planner is looking at, shared by pages."""

from dataclasses import replace
from typing import Any

from frontier.analysis import rivals
from frontier.model.results import Frontier, Point
from frontier.model.risk import RiskLevel, closest
from frontier.model.settings import DEFAULT_CONFIDENCE
from frontier.model.view import SavedView
from frontier.ui import state


def current() -> SavedView:
    """The choice so far. It is part of the working scenario, so it is kept and saved with it."""
    return state.current().view


def change(**changes: Any) -> None:
    """Change some of the choice's fields."""
    if (view := replace(current(), **changes)) != current():
        state.history().put(replace(state.current(), view=view))


def change_defence(**changes: Any) -> None:
    """Change some of the Defend page's question."""
    change(defence=replace(current().defence, **changes))


def pick(budget: float) -> None:
    """Ask for the best plan within `budget`."""
    change(budget=budget, target=None)


def level(levels: tuple[RiskLevel, ...]) -> RiskLevel:
    """The chosen one of `levels`, or else the closest in confidence."""
    return closest(levels, current().level or RiskLevel.from_confidence(DEFAULT_CONFIDENCE))


def point(frontier: Frontier) -> Point:
    """The swept point nearest to the choice; at first, a plan a third of the way along."""
    curve = frontier.curve(omega=level(frontier.levels).omega)
    budget = current().budget
    if budget is not None:
        return min(curve, key=lambda other: abs(other.budget - budget))
    return rivals.first_shown(curve)
