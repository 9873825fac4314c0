"""The chosen plan's parts, what simpler planning would cost, and the parts that always matter."""

import math
from decimal import Decimal
from functools import partial

import streamlit as st

from frontier.analysis import breakdown, rivals, wording
from frontier.model.results import Point, Status
from frontier.plots import arcs, labels, names
from frontier.ui import solving
from frontier.ui.results import widgets
from frontier.ui.results.view import View
from frontier.ui.text import literal

_MOST_BARS = 15
_MOST_ROWS = 25
_NEARLY_ALWAYS = 0.8


def plan(view: View) -> None:
    """Show what to remove, the bottleneck that remains, and the plans that ignore risk."""
    if math.isinf(view.point.flow_at_risk):
        st.info("The flow is unlimited at this budget, so there is no plan to break down.")
        return
    _removed(view)
    _remaining(view)
    _comparisons(view)


def priorities(view: View) -> None:
    """Show which arcs and nodes are in which plans."""
    network = view.scenario.network
    usage = breakdown.usage(network, view.curve, rows=_MOST_ROWS)
    if usage.table.empty:
        more = view.curve[-1].budget < view.frontier.full_budget
        st.info("No plan on this frontier removes anything." + " Try larger budgets." * more)
        return
    called, shares = list(names.each(network, usage.parts).values()), usage.table["In plans"]
    if core := called[: int((shares >= _NEARLY_ALWAYS).sum())]:
        lead = f"In at least {labels.share(_NEARLY_ALWAYS)} of the plans: {wording.listed(core)}."
    else:
        lead = f"Nothing is in nearly every plan. {called[0]} leads, in {labels.share(shares[0])}."
    st.markdown(f"**{literal(lead)}** The top rows are worth removing at the most budgets.")
    left, right = st.columns(2, gap="large")
    with left:
        chosen = view.point.spent
        figure = arcs.heat_map(called[:_MOST_ROWS], usage.costs, usage.used, chosen, view.units)
        widgets.chart(figure, "arcs-by-budget", "What each plan of the frontier removes.")
        st.caption(
            "Each column is a plan, and its filled cells are what it removes."
            + " The outline is the chosen plan." * (chosen in usage.costs)
            + f" These are the {_MOST_ROWS} most used of {names.counted(usage.parts)}."
            * (len(called) > _MOST_ROWS)
            + ("" if view.frontier.proven else " Unproven plans are included and may change.")
        )
    with right:
        table = usage.table.assign(Name=called).drop(columns=["From", "To"])
        widgets.table(table, view.units, "All that some plan removes, the most used first.")


def _removed(view: View) -> None:
    point, money = view.point, view.units.money
    st.markdown("##### What to remove")
    if not (parts := names.removed(point)):
        st.write("Nothing that this budget buys was found to lower the flow.")
        return
    spare = float(Decimal(repr(point.budget)) - Decimal(f"{point.spent:.14g}"))
    text = f"{names.counted(parts)}, at a cost of {money(point.spent)}."
    text += f" That leaves {money(spare)} unspent." * (spare > 1e-9 * point.budget)
    st.markdown(literal(text))
    table = breakdown.removed(view.scenario, point)
    table.insert(2, "Cost", table.pop("Cost"))  # A phone shows only the first columns.
    widgets.table(table, view.units, "What the plan removes.")


def _remaining(view: View) -> None:
    scenario, point = view.scenario, view.point
    st.markdown("##### The bottleneck that remains")
    if not (point.cut or point.cut_nodes):
        st.write("None: no route from a source to a sink is left.")
        return
    st.markdown(literal(wording.composition(scenario, point)))
    bottleneck = breakdown.bottleneck(scenario, point)
    table = bottleneck.table
    widgets.table(table, view.units, "The arcs and nodes of the bottleneck.")
    if "Allowance" in table and len(table) > 1:
        called = [names.name(scenario.network, part) for part in bottleneck.parts[:_MOST_BARS]]
        capacity, allowance = table[["Capacity", "Allowance"]].to_numpy()[:_MOST_BARS].T
        figure = arcs.contributions(called, capacity, allowance, view.units)
        widgets.chart(figure, "bottleneck", "What each part adds, as in the table above.")
        if len(table) > _MOST_BARS:
            st.caption(f"The {_MOST_BARS} largest of {len(table):,}. The table has them all.")


def _comparisons(view: View) -> None:
    """Score the plans that simpler views of the network would make."""
    if wording.simulated_leads(view.scenario, view.point):
        return  # These are scored by flow-at-risk, which the chosen plan is not made for.
    network, asked = view.scenario.network, []
    if view.point.omega and network.uncertain:
        solve = partial(rivals.ignoring_uncertainty, known=_on_means(view))
        asked.append(("uncertainty", "on averages alone", solve))
    if view.point.omega and network.correlated:
        solve = partial(rivals.ignoring_correlation)
        asked.append(("shared causes", "as if each arc varied on its own", solve))
    if network.may_fail:
        solve = partial(rivals.ignoring_failure)
        asked.append(("that attacks may fail", "as if every attack worked", solve))
    boxes = st.columns(len(asked), border=True) if asked else ()
    for box, (what, basis, solve) in zip(boxes, asked, strict=True):
        with box:
            label = f"Scoring the plan that ignores {what}"
            rival = solving.call(solve, network, view.settings, label=label)
            text = wording.rival(view.scenario, basis, rival, view.point)
            st.markdown(f"**Ignoring {what}.** {literal(text)}")
            view.findings.comparisons[f"Ignoring {what}"] = text


def _on_means(view: View) -> Point | None:
    same = (p for p in view.frontier if p.omega == 0 and p.budget == view.point.budget)
    return next((point for point in same if point.status is Status.OPTIMAL), None)
