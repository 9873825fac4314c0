"""Score a plan of one's own against the best for the same money."""

from collections.abc import Iterable

import streamlit as st

from frontier.analysis import rivals, wording
from frontier.model.results import Point, Status
from frontier.plots import labels, names
from frontier.plots.names import Part
from frontier.ui import choice, solving
from frontier.ui.results import picking
from frontier.ui.results.view import View
from frontier.ui.text import literal


def show(view: View) -> None:
    """Let the planner choose arcs and nodes, and score them."""
    scenario, network, made = view.scenario, view.scenario.network, choice.current()
    lost = set(names.parts(scenario.settings.lost, scenario.settings.lost_nodes))
    offered = [p for p in picking.removable(network, picking.every(network)) if p not in lost]
    known = set(offered)
    mine = [part for part in names.parts(made.own_plan, made.own_plan_nodes) if part in known]
    left, right = st.columns(2, gap="large")
    with left:
        picking.by_name("What you would remove", network, offered, mine, _keep, key="own-plan")
        st.button("Start from the chosen plan", on_click=_keep, args=(names.removed(view.point),))
        settings = rivals.one_level(scenario.settings, view.level)
        plan = tuple(sorted(mine))
        scored = solving.call(rivals.score, network, settings, plan, label="Scoring your plan")
    with right:
        picked, row = picking.on_map(scenario, scored, "own-plan-canvas")
        added = [part for part in picked if part in known]
        rest = [part for part in mine if part not in picked]
        row.button("Add to my plan", disabled=not added, on_click=_keep, args=([*mine, *added],))
        row.button("Take out", disabled=rest == mine, on_click=_keep, args=(rest,))
    with left:
        if mine:
            _verdict(view, scored)
        else:
            st.info("Choose what you would remove, to see how your plan compares with the best.")


def _keep(parts: Iterable[Part]) -> None:
    arcs, nodes = names.split(parts)
    choice.change(own_plan=arcs, own_plan_nodes=nodes)


def _verdict(view: View, mine: Point) -> None:
    scenario, units = view.scenario, view.units
    # The planner's plan need not follow the what-if rules, so its rival does not either.
    settings = rivals.unruled(rivals.one_point(scenario.settings, mine))
    rival = solving.frontier(scenario.network, settings, key="own-plan-rival").points[0]
    best = "best plan" if rival.status in (Status.OPTIMAL, Status.UNLIMITED) else "best plan found"
    figure = wording.figure_name(scenario.network)
    metrics = {
        "Your plan costs": units.money(mine.spent),
        units.flow_title(f"Your {figure}"): labels.at_most(mine.flow_at_risk),
        units.flow_title(f"The {best}"): labels.at_most(rival.flow_at_risk),
    }
    with st.container(horizontal=True):
        for label, value in metrics.items():
            st.metric(literal(label), literal(value), border=True)
    text = f"Beside the {best} for the same money, yours {wording.versus(scenario, mine, rival)}."
    st.markdown(literal(text))
    for who, first, second in ((f"the {best} removes", rival, mine), ("you remove", mine, rival)):
        others = set(names.removed(second))
        if only := [part for part in names.removed(first) if part not in others]:
            st.markdown(literal(f"Only {who}: {wording.named(scenario.network, only)}."))
