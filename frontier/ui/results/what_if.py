"""Force or forbid arcs and solve again, or score a plan of one's own."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from frontier.analysis import rivals, wording
from frontier.model.network import Network
from frontier.model.results import Point, Status
from frontier.plots import curves, labels
from frontier.ui import canvas, choice, solving, state
from frontier.ui.results import frontier_chart
from frontier.ui.results.view import View
from frontier.ui.results.widgets import bound
from frontier.ui.text import literal

_ROOM = "clamp(360px, 100vh - 450px, 700px)"
_RULES = {
    "force": ("Always remove", "Forced arcs: in every plan, and paid from its budget."),
    "forbid": ("Never remove", "Forbidden arcs: out of reach, or protected by the defender."),
}


def rules(view: View) -> None:
    """Let the planner fix some arcs in or out of every plan, and show what that costs."""
    network, settings = view.scenario.network, view.scenario.settings
    left, right = st.columns(2, gap="large")
    with right:
        picked, row = _pick(network, view.point, "what-if-canvas")
        with row:
            for name, (label, _) in _RULES.items():
                arcs = (*getattr(settings, name), *picked)
                st.button(
                    f"{label} these", disabled=not picked, on_click=_set_rule, args=(name, arcs)
                )
    with left:
        for column, (name, (label, meaning)) in zip(st.columns(2), _RULES.items(), strict=True):
            arcs = getattr(settings, name)
            column.multiselect(
                label,
                _removable(network, arcs),
                placeholder="Choose arcs",
                select_all=False,
                wrap=True,
                help=meaning,
                **bound(f"rule-{name}", list(arcs), partial(_set_rule, name), argument="default"),
            )
        _effect(view)


def own_plan(view: View) -> None:
    """Let the planner name arcs, and score them against the solver's plan for the same money."""
    network = view.scenario.network
    options = _removable(network)
    known = set(options)
    mine = [arc for arc in choice.current().own_plan if arc in known]
    left, right = st.columns(2, gap="large")
    with left:
        st.multiselect(
            "Arcs that you would remove",
            options,
            placeholder="Choose arcs here, or on the network",
            select_all=False,
            wrap=True,
            **bound("own-arcs", mine, _set_own, argument="default"),
        )
        st.button("Start from the chosen plan", on_click=_set_own, args=(view.point.interdicted,))
        plan = tuple(sorted(mine))
        settings = rivals.one_level(view.scenario.settings, view.level)
        scored = solving.call(rivals.score, network, settings, plan, label="Scoring your plan")
    with right:
        picked, row = _pick(network, scored, "own-plan-canvas")
        with row:
            added, rest = [*mine, *picked], [arc for arc in mine if arc not in picked]
            st.button("Add to my plan", disabled=not picked, on_click=_set_own, args=(added,))
            st.button("Take out", disabled=rest == mine, on_click=_set_own, args=(rest,))
    with left:
        if mine:
            _verdict(view, scored)
        else:
            st.info("Choose some arcs to see how your plan compares with the solver's.")


def _pick(network: Network, point: Point, key: str) -> tuple[list[str], DeltaGenerator]:
    """Show `point` on the network. Return the removable arcs selected, and a row for buttons."""
    row = st.container(horizontal=True, vertical_alignment="center")
    selected = canvas.show(network, key=key, point=point, selectable=True, height=_ROOM).arcs
    removable = set(_removable(network))
    picked = [arc for arc in selected if arc in removable]
    text = "Click arcs to select them; hold Shift for several."
    if selected:
        protected = len(selected) - len(picked)
        text = f"Selected: {wording.listed(picked, 3) or 'nothing removable'}."
        text += f" Left out: {labels.count(protected, 'protected arc')}." * bool(protected)
    row.caption(literal(text), width="stretch")
    return picked, row


def _removable(network: Network, also: Iterable[str] = ()) -> list[str]:
    ids = (arc for arc, cost in zip(network.ids, network.cost, strict=True) if cost < math.inf)
    return list(dict.fromkeys((*ids, *also)))


def _set_rule(name: str, ids: Iterable[str]) -> None:
    """The newer rule wins, since an arc cannot be both forced and forbidden."""
    arcs, other = tuple(dict.fromkeys(ids)), "forbid" if name == "force" else "force"
    rest = tuple(arc for arc in getattr(state.current().settings, other) if arc not in arcs)
    state.change_settings(**{name: arcs, other: rest})


def _set_own(ids: Iterable[str]) -> None:
    choice.change(own_plan=tuple(dict.fromkeys(ids)))


def _effect(view: View) -> None:
    scenario, point = view.scenario, view.point
    if not (scenario.settings.force or scenario.settings.forbid):
        st.info(
            "Choose arcs that must be removed, or must not be. Every plan is solved again under "
            "those rules, and set beside the frontier without them."
        )
        return
    free = replace(scenario.settings, force=(), forbid=())
    before = solving.frontier(scenario.network, free, key="without-rules")
    if point.budget in before.budgets:
        then = before.at(point.budget, omega=point.omega)
    else:
        alone = rivals.one_point(free, point)
        then = solving.frontier(scenario.network, alone, key="point-without-rules").points[0]
    text = f"Without these rules, the plan for this budget {wording.versus(then, point)}."
    st.markdown(f"**{text}**")
    view.findings.comparisons["What if"] = text
    figure = curves.chart(view.frontier, point, levels=[view.level], height=300)
    curves.add_comparison(figure, before.curve(omega=point.omega), "Without the rules")
    frontier_chart.clickable(figure, view, "what-if")


def _verdict(view: View, mine: Point) -> None:
    # The planner's plan need not follow the what-if rules, so its rival does not either.
    settings = replace(rivals.one_point(view.scenario.settings, mine), force=(), forbid=())
    rival = solving.frontier(view.scenario.network, settings, key="own-plan-rival").points[0]
    proven = rival.status in (Status.OPTIMAL, Status.UNLIMITED)
    name = "Best plan" if proven else "Solver's plan (unproven)"
    with st.container(horizontal=True):
        st.metric("Your plan costs", labels.exact(mine.spent), border=True)
        st.metric("Your flow-at-risk", labels.at_most(mine.flow_at_risk), border=True)
        st.metric(name, labels.at_most(rival.flow_at_risk), border=True)
    text = f"Beside the solver's plan for the same money, yours {wording.versus(mine, rival)}."
    st.markdown(f"**{text}**")
    if extra := [arc for arc in rival.interdicted if arc not in mine.interdicted]:
        st.markdown(literal(f"Only the solver removes: {wording.listed(extra)}."))
    if spared := [arc for arc in mine.interdicted if arc not in rival.interdicted]:
        st.markdown(literal(f"Only you remove: {wording.listed(spared)}."))
