"""Ask either way: the plan for a budget, or the least budget for a target."""

import math
from dataclasses import replace

import streamlit as st

from frontier.analysis import rivals, wording
from frontier.engine.prepare import costs
from frontier.model.results import Frontier, Point
from frontier.model.scenario import Scenario
from frontier.plots import labels
from frontier.ui import choice, solving
from frontier.ui.results.widgets import bound

_BUDGET, _TARGET = "A budget", "A target"
# Levels whose names have more characters than this go in a list.
_LONGEST_ROW = 36


def cover_forced_arcs(scenario: Scenario) -> None:
    """Raise a typed budget that cannot pay for the arcs that every plan must remove."""
    made, network = choice.current(), scenario.network
    needed = costs.total(network.cost[network.arc_indices(scenario.settings.force)])
    if made.typed and made.budget is not None and made.budget < needed:
        choice.change(budget=needed)
        st.toast(f"The budget rose to {labels.exact(needed)}, to pay for the arcs always removed.")


def controls(frontier: Frontier) -> None:
    """Draw the row of controls that choose a plan."""
    made, swept = choice.current(), choice.point(frontier)

    def switch(way: str) -> None:
        flows = (point.flow_at_risk for point in (swept, *frontier.curve(omega=swept.omega)))
        flow = next(filter(math.isfinite, flows), 0.0)
        rounded = float(labels.at_most(flow).replace(",", ""))
        choice.change(target=rounded if way == _TARGET else None)

    with st.container(horizontal=True, gap="medium", vertical_alignment="top"):
        st.segmented_control(
            "Start from",
            (_BUDGET, _TARGET),
            required=True,
            help="Find the plan for a budget, or the least budget that holds the flow to a target.",
            **bound(
                "ask-way", _BUDGET if made.target is None else _TARGET, switch, argument="default"
            ),
        )
        if made.target is None:
            _budget(
                frontier, made.budget if made.typed and made.budget is not None else swept.budget
            )
        else:
            st.number_input(
                "Hold the flow at or below",
                min_value=0.0,
                step=_step(frontier.base_flow),
                format="%g",
                **bound("ask-target", made.target, lambda flow: choice.change(target=flow)),
            )
        _level(frontier)


def answer(scenario: Scenario, frontier: Frontier) -> tuple[Point, str]:
    """The chosen point and, for a target, a sentence on whether it is met."""
    made, swept = choice.current(), choice.point(frontier)
    settings = rivals.one_level(scenario.settings, choice.level(frontier.levels))
    if made.target is not None:
        point, untouched = solving.call(
            rivals.for_target,
            scenario.network,
            settings,
            made.target,
            frontier if frontier.proven else None,
            label="Finding the least budget",
        )
        outcome = wording.target_outcome(point, made.target, untouched)
        return point, wording.qualified(outcome, settings)
    if made.typed and made.budget != swept.budget:
        alone = replace(settings, budgets=repr(made.budget))
        return solving.frontier(scenario.network, alone, key="typed-budget").points[0], ""
    return swept, ""


def _budget(frontier: Frontier, budget: float) -> None:
    options = sorted({*frontier.budgets, budget})
    if len(options) > 1:
        st.select_slider(
            "Budget",
            options,
            format_func=labels.exact,
            help="The most that the removed arcs may cost together.",
            **bound("ask-budget", budget, choice.pick),
        )
    st.number_input(
        "Or type it" if len(options) > 1 else "Budget",
        min_value=0.0,
        step=_step(frontier.full_budget),
        format="%g",
        width=140,
        **bound("ask-amount", float(budget), lambda amount: choice.pick(amount, typed=True)),
    )


def _level(frontier: Frontier) -> None:
    levels = {labels.level_name(level): level for level in frontier.levels}
    chosen = labels.level_name(choice.level(frontier.levels))
    meaning = (
        "How sure you want to be. The limit on the flow is its flow-at-risk: the mean plus Ω "
        "standard deviations of the weakest cut. *Mean* ignores uncertainty (Ω = 0)."
    )

    def save(name: str) -> None:
        choice.change(level=levels.get(name))

    if sum(map(len, levels)) <= _LONGEST_ROW:
        options = bound("ask-level", chosen, save, argument="default")
        st.segmented_control("Confidence", list(levels), required=True, help=meaning, **options)
    else:
        options = bound("ask-level-list", chosen, save, among=levels)
        st.selectbox("Confidence", list(levels), width=220, help=meaning, **options)


def _step(whole: float) -> float:
    """A round step that suits numbers up to `whole`."""
    if not 0 < whole < math.inf or 1 <= whole < 200:
        return 1.0
    return 10.0 ** (math.floor(math.log10(whole)) - 1)
