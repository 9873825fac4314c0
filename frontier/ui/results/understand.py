"""The chosen plan's parts, what simpler planning would cost, and the arcs that always matter."""

import math

import streamlit as st

from frontier.analysis import breakdown, rivals, wording
from frontier.model.results import Point, Status
from frontier.plots import arcs, labels
from frontier.ui import solving
from frontier.ui.results import widgets
from frontier.ui.results.view import View
from frontier.ui.text import literal

_MOST_BARS = 15
_MOST_ROWS = 25
_NEARLY_ALWAYS = 0.8


def plan(view: View) -> None:
    """Show the arcs to hit, the cut that remains, and the plans that ignore risk."""
    if math.isinf(view.point.flow_at_risk):
        st.info("The flow is unlimited at this budget, so there is no plan to break down.")
        return
    comparisons = st.container()
    left, right = st.columns([2, 3], gap="large")
    with left:
        _removed(view)
    with right:
        _remaining(view)
    # These solve, so they come last and the tables do not wait for them.
    with comparisons:
        _comparisons(view)


def priorities(view: View) -> None:
    """Show which arcs are removed at which budgets."""
    usage = breakdown.usage(view.scenario.network, view.curve, rows=_MOST_ROWS)
    if usage.table.empty:
        more = view.frontier.budgets[-1] < view.frontier.full_budget
        st.info("No plan on this frontier removes an arc." + " Try larger budgets." * more)
        return
    ids, shares = usage.table["Arc"].tolist(), usage.table["In plans"]
    core = ids[: int((shares >= _NEARLY_ALWAYS).sum())]
    if core:
        lead = f"In at least {labels.share(_NEARLY_ALWAYS)} of the plans: {wording.listed(core)}."
    else:
        lead = f"No arc is in nearly every plan. {ids[0]} leads, in {labels.share(shares[0])}."
    st.markdown(f"**{literal(lead)}** Act on the top rows first or, if you defend, protect them.")
    left, right = st.columns([3, 2], gap="large")
    with left:
        figure = arcs.heat_map(ids[:_MOST_ROWS], usage.budgets, usage.used, view.point.budget)
        widgets.chart(figure, "arcs-by-budget", "Which arcs the plan for each budget removes.")
        st.caption(
            "A filled cell: that budget's plan removes that arc."
            + " The outline is the chosen budget." * (view.point.budget in usage.budgets)
            + f" These are the {_MOST_ROWS} most used of {len(ids):,} arcs."
            * (len(ids) > _MOST_ROWS)
            + ("" if view.frontier.proven else " Unproven plans are included and may change.")
        )
    with right:
        widgets.table(usage.table, "Every arc that some plan removes, the most used first.")


def _removed(view: View) -> None:
    point = view.point
    st.markdown("##### Arcs to remove")
    if not point.interdicted:
        st.write("None: nothing that this budget buys was found to lower the flow.")
        return
    spare = point.budget - point.spent
    st.write(
        f"{labels.count(len(point.interdicted), 'arc')}, at a cost of {labels.exact(point.spent)}."
        + f" That leaves {labels.about(spare)} unspent." * (spare > 1e-9 * point.budget)
    )
    widgets.table(breakdown.removed(view.scenario.network, point), "The arcs to remove.")


def _remaining(view: View) -> None:
    network, point = view.scenario.network, view.point
    st.markdown("##### The bottleneck that remains", help="The weakest cut after the removals.")
    if not point.cut:
        st.write("None: no route from a source to a sink is left.")
        return
    st.markdown(literal(wording.composition(network, point)))
    table = breakdown.remaining(network, point)
    top = table.head(_MOST_BARS)
    figure = arcs.contributions(top["Arc"].tolist(), top["Mean"].to_numpy(), top["Risk"].to_numpy())
    widgets.chart(figure, "bottleneck", "What each remaining arc adds, as in the table below.")
    if len(table) > _MOST_BARS:
        st.caption(f"The {_MOST_BARS} largest of {len(table):,} arcs. The table has them all.")
    widgets.table(table, "The arcs of the remaining cut.")


def _comparisons(view: View) -> None:
    network, point = view.scenario.network, view.point
    if not point.omega:
        st.caption("Choose a confidence level to see what ignoring uncertainty would cost.")
        return
    if not network.total_sd.any():
        st.caption("Every capacity here is certain, so ignoring uncertainty costs nothing.")
        return
    boxes = st.columns(2 if network.correlated else 1, border=True)
    with boxes[0]:
        rival = solving.call(
            rivals.ignoring_uncertainty,
            network,
            view.settings,
            _on_means(view),
            label="Scoring the plan that ignores uncertainty",
        )
        _say(view, "Ignoring uncertainty", wording.rival("on mean capacities alone", rival, point))
    if network.correlated:
        with boxes[1]:
            rival = solving.call(
                rivals.ignoring_correlation,
                network,
                view.settings,
                label="Scoring the plan that ignores correlation",
            )
            text = wording.rival("as if each arc varied on its own", rival, point)
            _say(view, "Ignoring correlation", text)


def _on_means(view: View) -> Point | None:
    same = (p for p in view.frontier if p.omega == 0 and p.budget == view.point.budget)
    return next((point for point in same if point.status is Status.OPTIMAL), None)


def _say(view: View, title: str, text: str) -> None:
    st.markdown(f"**{title}.** {text}")
    view.findings.comparisons[title] = text
