"""The budget and risk level that the planner is looking at, shared by pages."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from frontier.model.results import Frontier, Point
from frontier.model.risk import RiskLevel
from frontier.model.settings import DEFAULT_CONFIDENCE
from frontier.plots.curves import limited
from frontier.ui import state


@dataclass(frozen=True, slots=True)
class Choice:
    """What was picked while one network, the history's `sheet`, was open.

    A budget that was `typed` is kept even if the sweep skips it. With a `target`, the question
    is the least budget that holds the flow to it. `own_plan` holds the arcs that the planner
    would remove.
    """

    sheet: int
    level: RiskLevel | None = None
    budget: float | None = None
    typed: bool = False
    target: float | None = None
    own_plan: tuple[str, ...] = ()


def current() -> Choice:
    """The choice so far. It outlives edits, but only its level suits another network."""
    sheet = state.history().sheet
    made: Choice = st.session_state.get("choice", Choice(sheet))
    return made if made.sheet == sheet else Choice(sheet, made.level)


def change(**changes: Any) -> None:
    """Change some of the choice's fields."""
    st.session_state["choice"] = replace(current(), **changes)


def pick(budget: float, *, typed: bool = False) -> None:
    """Ask for the best plan within `budget`."""
    change(budget=budget, typed=typed, target=None)


def level(levels: tuple[RiskLevel, ...]) -> RiskLevel:
    """The chosen one of `levels`, or else the closest in confidence."""
    wanted = current().level or RiskLevel.from_confidence(DEFAULT_CONFIDENCE)
    return min(
        levels,
        key=lambda other: (
            other.omega != wanted.omega,
            abs(other.confidence - wanted.confidence),
        ),
    )


def point(frontier: Frontier) -> Point:
    """The swept point nearest to the choice; at first, a plan a third of the way along."""
    curve = frontier.curve(omega=level(frontier.levels).omega)
    budget = current().budget
    if budget is not None:
        return min(curve, key=lambda other: abs(other.budget - budget))
    points = limited(curve) or curve
    later = points[len(points) // 3 :]
    return next((other for other in later if other.interdicted), later[0])
