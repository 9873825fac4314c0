"""The defender's question: the attacker's budget, and a defence budget or a target."""

import math
from dataclasses import replace

import streamlit as st

from frontier.analysis import defence, defence_wording, wording
from frontier.engine.defence.tasks import settled
from frontier.jobs import service
from frontier.model import typed
from frontier.model.defence import DefenceFrontier, DefencePoint, DefenceSettings, defence_budgets
from frontier.model.results import PROOF_GAP
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.plots import labels
from frontier.plots.defence import DefenceUnits, drawn
from frontier.ui import choice, solving
from frontier.ui.binding import bound
from frontier.ui.number_field import number_field, text_field
from frontier.ui.results import question
from frontier.ui.text import literal

_BUDGET, _TARGET = "A budget", "A target"


def attacker(scenario: Scenario) -> Settings:
    """The attacker's question. Until the planner says, their budget is the other pages'."""
    view, network, settings = choice.current(), scenario.network, scenario.settings
    level = choice.level(settings.levels)
    budget = view.budget if view.defence.attack_budget is None else view.defence.attack_budget
    if budget is None:
        any_budget = defence.attack_settings(settings, level, 0.0)
        budget = solving.call(
            defence.usual_attack_budget, network, any_budget, label="Sizing up the attacker"
        )
    return defence.attack_settings(settings, level, budget)


def solve(
    scenario: Scenario,
    attack: Settings,
    key: str,
    *,
    budgets: str | None = None,
    target: float | None = None,
) -> DefenceFrontier:
    """The best defences as far as they are known; see `solving.watch`."""
    asked = DefenceSettings.of(attack, defence_budgets=budgets, target=target)

    def progress(found: DefenceFrontier) -> tuple[float, str]:
        done, word = sum(settled(p, asked) for p in found), "solved" if asked.gap else "proven"
        return done / len(found), f"{done:,} of {len(found):,} defences are {word}"

    return solving.watch(
        lambda viewer: service.shared().defence(scenario.network, asked, viewer),
        key=key,
        label="Finding first defences",
        progress=progress,
    )


def pick(budget: float) -> None:
    """Ask for the best defence within `budget`."""
    choice.change_defence(budget=budget, target=None)


def attack_field(scenario: Scenario, attack: Settings) -> None:
    """Ask what the attacker has."""
    number_field(
        _label("Attacker's budget", scenario.cost_unit),
        float(attack.budgets or 0),
        key="defend-attack",
        save=lambda amount: choice.change_defence(attack_budget=amount),
        unit=scenario.cost_unit,
        width=170,
        help="The most that the attacker can spend on removing arcs and nodes.",
    )


def controls(scenario: Scenario, curve: tuple[DefencePoint, ...]) -> None:
    """Draw the rest of the row of controls."""
    made, spending, budget = choice.current().defence, DefenceUnits.of(scenario), _budget(curve)

    def switch(way: str) -> None:
        flows = [0.0, *(p.flow_at_risk for p in drawn(curve) if p.defence_budget <= budget)]
        rounded = float(labels.at_least(flows[-1]).replace(",", ""))
        choice.change_defence(target=rounded if way == _TARGET else None)

    way = _BUDGET if made.target is None else _TARGET
    st.segmented_control(
        "Start from",
        (_BUDGET, _TARGET),
        required=True,
        help="Find the best defence for a budget, or the least defence that keeps a target.",
        **bound("defend-way", way, switch, argument="default"),
    )
    if made.target is not None:
        figure = wording.figure_name(scenario.network)
        number_field(
            _label(f"Keep a {figure} of", scenario.flow_unit),
            made.target,
            key="defend-target",
            save=lambda flow: choice.change_defence(target=flow),
            unit=scenario.flow_unit,
        )
    else:
        options = sorted({budget, *(point.defence_budget for point in curve)})
        if len(options) > 1:
            st.select_slider(
                "Defence budget",
                options,
                format_func=lambda amount: literal(spending.amount(amount)),
                help="The most that the protection may cost.",
                **bound("defend-budget", budget, pick),
            )
        unit = _unit(spending)
        label = _label("Or type it" if len(options) > 1 else "Defence budget", unit)
        number_field(label, budget, key="defend-amount", save=pick, unit=unit, width=130)
    if scenario.network.uncertain:
        question.confidence(scenario.settings.levels)


def budgets_field(scenario: Scenario) -> None:
    """Ask which defence budgets the chart should have."""

    def save(text: str) -> None:
        if budgets := typed.budgets(text, unit=_unit(DefenceUnits.of(scenario))):
            defence_budgets(budgets, None)
        choice.change_defence(budgets=budgets)

    text_field(
        "Defence budgets",
        (choice.current().defence.budgets or "").replace(" ", "").replace(",", ", "),
        save,
        key="defend-budgets",
        placeholder="Such as 0:8 or 0, 5k, 10k",
        help="A list or a range. Left empty, they run to about five arcs' worth. Each further arc "
        "takes several times as long to prove.",
    )


def answer(
    scenario: Scenario, attack: Settings, curve: tuple[DefencePoint, ...]
) -> tuple[DefencePoint, str]:
    """The chosen defence and, for a target, a sentence on what it takes."""
    network, target = scenario.network, choice.current().defence.target
    if target is None:
        return within(scenario, attack, curve, _budget(curve), "typed-defence"), ""
    everything = defence.against(attack, defence.protectable(network, attack))
    exactly = replace(everything, gap=0.0, time_limit=None)
    most = solving.frontier(network, exactly, key="all-protected").points[0]
    if most.flow_at_risk < target * (1 - PROOF_GAP / 1000):
        return curve[-1], defence_wording.out_of_reach(scenario, most, target)
    point = solve(scenario, attack, "least-defence", target=target).points[0]
    return point, defence_wording.target_outcome(scenario, point, target)


def within(
    scenario: Scenario, attack: Settings, curve: tuple[DefencePoint, ...], budget: float, key: str
) -> DefencePoint:
    """The best defence for any `budget`, from `curve` if it is there."""
    known = next((point for point in curve if point.defence_budget == budget), None)
    return known or solve(scenario, attack, key, budgets=repr(budget)).points[0]


def _budget(curve: tuple[DefencePoint, ...]) -> float:
    """The chosen defence budget; at first, one a little past the middle."""
    chosen = choice.current().defence.budget
    return curve[math.ceil((len(curve) - 1) * 0.6)].defence_budget if chosen is None else chosen


def _label(words: str, unit: str) -> str:
    return f"{words} ({literal(unit)})" if unit else words


def _unit(spending: DefenceUnits) -> str:
    return f"{spending.noun}s" if spending.noun else spending.units.cost
