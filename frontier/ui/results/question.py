"""Ask either way: the plan for a budget, or the least budget for a target."""

import math
from dataclasses import replace

import streamlit as st

from frontier.analysis import rivals, simulated, simulation_wording, wording
from frontier.engine.prepare import costs
from frontier.engine.sweep.sampling.assemble import Sampled
from frontier.engine.sweep.target import cheapest_simulated
from frontier.model.lanes import Lanes, part_numbers
from frontier.model.results import Frontier, Point
from frontier.model.risk import RiskLevel
from frontier.model.scenario import Scenario
from frontier.plots import labels
from frontier.plots.units import Units
from frontier.ui import choice, solving
from frontier.ui.binding import bound
from frontier.ui.number_field import number_field
from frontier.ui.results import sampling
from frontier.ui.text import literal

_BUDGET, _TARGET = "A budget", "A target"
# Levels whose names have more characters than this go in a list.
_LONGEST_ROW = 36


def cover_forced_parts(scenario: Scenario) -> None:
    """Raise a chosen budget that cannot pay for what every plan must remove."""
    made, network, settings = choice.current(), scenario.network, scenario.settings
    if made.budget is None or not (settings.force or settings.force_nodes):
        return
    forced = part_numbers(network, settings.force, settings.force_nodes)
    if made.budget < (needed := costs.total(Lanes(network).cost[forced])):
        choice.change(budget=needed)
        amount = literal(Units.of(scenario).money(needed))
        st.toast(f"The budget rose to {amount}, to pay for what is always removed.")


def controls(scenario: Scenario, frontier: Frontier) -> None:
    """Draw the row of controls that choose a plan."""
    made, swept, units = choice.current(), choice.point(frontier), Units.of(scenario)
    budget = _chosen_budget(frontier)
    figure = "simulated flow" if simulated.searching(scenario) else "flow"

    def switch(way: str) -> None:
        curve = frontier.curve(omega=swept.omega)
        affordable = [point for point in curve if point.budget <= budget]
        flows = (
            point.simulated_quantile or 0.0
            if wording.simulated_leads(scenario, point)
            else point.flow_at_risk
            for point in (*affordable[-1:], *curve)
        )
        rounded = float(labels.at_most(next(filter(math.isfinite, flows), 0.0)).replace(",", ""))
        choice.change(target=rounded if way == _TARGET else None)

    with st.container(horizontal=True, gap="medium", vertical_alignment="top", key="results-ask"):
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
            _budget([point.budget for point in frontier.curve(omega=swept.omega)], budget, units)
        else:
            number_field(
                literal(units.flow_title(f"Hold the {figure} at or below")),
                made.target,
                key="ask-target",
                save=lambda flow: choice.change(target=flow),
                unit=units.flow,
            )
        if scenario.network.uncertain:
            confidence(frontier.levels)
        if scenario.network.uncertain:
            sampling.switch(scenario)


def answer(scenario: Scenario, frontier: Frontier, sampled: Sampled) -> tuple[Point, str]:
    """The chosen point and, for a target, a sentence on whether it is met.

    `frontier` is the proven one, and `sampled` what simulation has made of it so far.
    """
    made, level = choice.current(), choice.level(frontier.levels)
    settings = rivals.one_level(scenario.settings.unsampled, level)
    if made.target is not None and simulated.searching(scenario):
        curve = sampled.best.curve(omega=level.omega)
        if all(point.simulated_quantile is None for point in curve):
            return curve[0], ""
        point = cheapest_simulated(curve, made.target)
        outcome = simulation_wording.target_outcome(scenario, point, made.target, curve)
        return point, wording.qualified(outcome, settings)
    if made.target is not None:
        point, untouched = solving.call(
            rivals.for_target,
            scenario.network,
            settings,
            made.target,
            frontier if frontier.proven else None,
            label="Finding the least budget",
        )
        outcome = wording.target_outcome(scenario, point, made.target, untouched)
        point = sampling.point(scenario, sampled, point, key="target")
        return point, wording.qualified(outcome, settings)
    budget = _chosen_budget(frontier)
    if known := rivals.afforded(sampled.best, level, budget):
        return known, ""
    alone = replace(settings, budgets=repr(budget))
    point = solving.frontier(scenario.network, alone, key="typed-budget").points[0]
    return sampling.point(scenario, sampled, point, key="typed-budget"), ""


def _chosen_budget(frontier: Frontier) -> float:
    budget = choice.current().budget
    return choice.point(frontier).budget if budget is None else budget


def _budget(swept: list[float], budget: float, units: Units) -> None:
    options = sorted({*swept, budget})
    if len(options) > 1:
        st.select_slider(
            "Budget",
            options,
            format_func=lambda amount: literal(units.money(amount)),
            help="The most that the plan may cost.",
            **bound("ask-budget", budget, choice.pick),
        )
    number_field(
        literal(units.cost_title("Or type it" if len(options) > 1 else "Budget")),
        budget,
        key="ask-amount",
        save=choice.pick,
        unit=units.cost,
        width=160,
    )


def confidence(offered: tuple[RiskLevel, ...]) -> None:
    """Draw the control that chooses one of the levels, if there is a choice."""
    if len(offered) == 1:
        return
    levels = {labels.level_name(level): level for level in offered}
    chosen = labels.level_name(choice.level(offered))
    meaning = (
        "How sure you want to be that the flow stays at or below its flow-at-risk. "
        "*Mean* ignores uncertainty."
    )

    def save(name: str) -> None:
        choice.change(level=levels.get(name))

    if sum(map(len, levels)) <= _LONGEST_ROW:
        options = bound("ask-level", chosen, save, argument="default")
        st.segmented_control("Confidence", list(levels), required=True, help=meaning, **options)
    else:
        options = bound("ask-level-list", chosen, save, among=levels)
        st.selectbox("Confidence", list(levels), width=220, help=meaning, **options)
