"""Take arcs and nodes out, or fix them in or out of every plan, and solve again."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from frontier.analysis import rivals, wording
from frontier.model.scenario import Scenario
from frontier.plots import curves, names
from frontier.plots.names import Part
from frontier.ui import solving, state
from frontier.ui.results import frontier_chart, picking
from frontier.ui.results.view import View
from frontier.ui.text import literal

# By the rule's field in the settings: the label of its list and of its button, and its meaning.
_RULES = {
    "lost": ("What if this is lost?", "Lost", "Out of the network, at no cost to the budget."),
    "force": ("Always remove", "Always remove", "In every plan, and paid from its budget."),
    "forbid": ("Never remove", "Never remove", "In no plan: out of reach, or protected."),
}
_NO_RULES: dict[str, Any] = {f"{rule}{kind}": () for rule in _RULES for kind in ("", "_nodes")}


def show(view: View) -> None:
    """Let the planner set the rules, by name or on the map, and show what they change."""
    scenario = view.scenario
    left, right = st.columns(2, gap="large")
    with right:
        picked, row = picking.on_map(scenario, view.point, "what-if-canvas")
        for rule, (_, label, _) in _RULES.items():
            allowed = picked if rule == "lost" else picking.removable(scenario.network, picked)
            parts = (*_under(scenario, rule), *allowed)
            row.button(label, disabled=not allowed, on_click=_set_rule, args=(rule, parts))
    with left:
        every = picking.every(scenario.network)
        removable = picking.removable(scenario.network, every)
        places = (st.container(), *st.columns(2))
        for place, (rule, (label, _, meaning)) in zip(places, _RULES.items(), strict=True):
            with place:
                picking.by_name(
                    label,
                    scenario.network,
                    every if rule == "lost" else removable,
                    _under(scenario, rule),
                    partial(_set_rule, rule),
                    key=f"rule-{rule}",
                    help=meaning,
                )
        _effect(view)


def clear() -> None:
    """Drop every rule."""
    state.change_settings(**_NO_RULES)


def _under(scenario: Scenario, rule: str) -> tuple[Part, ...]:
    settings = scenario.settings
    return names.parts(getattr(settings, rule), getattr(settings, f"{rule}_nodes"))


def _set_rule(rule: str, parts: Iterable[Part]) -> None:
    """The newest rule wins, since a part can be under only one."""
    chosen, changes = dict.fromkeys(parts), {}
    for other in _RULES:
        rest = (part for part in _under(state.current(), other) if part not in chosen)
        changes[other], changes[f"{other}_nodes"] = names.split(chosen if other == rule else rest)
    state.change_settings(**changes)


def _effect(view: View) -> None:
    scenario, point = view.scenario, view.point
    if not wording.rules(scenario):
        st.info(
            "Choose arcs or nodes above, or on the map. Every plan is solved again, and set "
            "beside the frontier as it was."
        )
        return
    free = replace(scenario.settings, **_NO_RULES)
    before = solving.frontier(scenario.network, free, key="without-rules")
    then = rivals.afforded(before, view.level, point.budget)
    if then is None:
        alone = rivals.one_point(free, point)
        then = solving.frontier(scenario.network, alone, key="point-without-rules").points[0]
    curve = before.curve(omega=point.omega)
    loss = wording.loss(scenario, curve[0], view.curve[0])
    text = f"Without the what-if, the plan for this budget {wording.versus(scenario, then, point)}."
    text = f"{loss} {text}".lstrip()
    st.markdown(literal(text))
    view.findings.comparisons["What if"] = text
    figure = curves.chart(view.frontier, point, scenario=scenario, levels=[view.level], height=280)
    curves.add_comparison(figure, curve, "Without the what-if", scenario=scenario)
    frontier_chart.clickable(figure, view, "what-if")
