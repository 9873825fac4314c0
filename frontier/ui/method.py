"""The Method page's sections."""

import math

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from frontier.analysis import method
from frontier.engine.methods.paper.run import Run
from frontier.model.results import PROOF_GAP, relative_gap
from frontier.model.settings import Settings
from frontier.plots import labels
from frontier.plots import method as plots
from frontier.ui import solving
from frontier.ui.results import widgets
from frontier.ui.results.view import View

_LANDSCAPE_SECONDS = 10.0
_CAPS = (2, 10, 30)
_COLUMNS = {
    "Flow-at-risk": ("%.6g", "Of the best plan that the method found."),
    "Above best": ("%.2f %%", "How much more flow its plan allows than the best plan known."),
    "Lower bound": ("%.6g", "The method showed that no plan does better than this."),
    "Seconds": ("%.3f", "Processor time. On a busy server it is less than the time allowed."),
    "Steps": ("%d", "The bisection's subproblems, not counting the first, at mean capacities."),
    "Root gap": ("%.1f %%", "How far the bound lay below the best plan before any branching."),
    "Cuts": ("%d", "Polymatroid inequalities added."),
    "Nodes": ("%d", "Branches of the search tree that were explored."),
}


def search(view: View) -> None:
    """Plot f(t) for the chosen budget and confidence, and say what it shows."""
    st.subheader("How the best plan is found", anchor=False)
    if _fallible(view):
        st.info(
            "Some attacks here may fail, and the paper's methods assume that every attack works, "
            "so there is no bisection to draw and nothing to compare. The exact method weighs each "
            "arc twice, kept and attacked, and proves its plans as before. To see the paper's "
            "methods, set every chance of success to 1.",
            icon=":material/info:",
        )
        return
    known = solving.call(
        method.landscape,
        view.scenario.network,
        _question(view),
        _LANDSCAPE_SECONDS,
        label=f"Tracing the search, for up to {_LANDSCAPE_SECONDS:g} seconds",
    )
    if known is None:
        st.info(_nothing_to_search(view), icon=":material/info:")
        return
    known = known.knowing(view.point)
    chart, words = st.columns([3, 2], gap="medium")
    with chart:
        alt = "The function f of t, with the bisection's steps and a lower bound beneath it"
        widgets.chart(plots.landscape(known, view.units), "search", alt)
    with words:
        st.markdown(
            "Risk grows with a square root, which is hard to optimise. Guess the weakest cut's "
            "standard deviation (sd), call the guess *t*, and the root goes away. Each plan is "
            "then a grey bowl whose bottom is its flow-at-risk. **f(t)** follows the lowest "
            "bowl, so its lowest point is the best plan."
        )
        st.markdown(_bisection(known))
        st.markdown(_proof(known))
        if not known.exact:
            st.caption(
                "Time ran out on some subproblems. The steps use the best plans found, and the "
                "true f(t) lies in the shaded band."
            )


def side_by_side(view: View) -> None:
    """Let the user run every method on the chosen question, and compare them."""
    if _fallible(view):
        return
    st.subheader("Run the methods side by side", anchor=False)
    st.markdown(
        "Each method answers the question above afresh. **Branch-and-bound** hands the whole "
        "model to a general solver, and **branch-and-cut** helps it with extra inequalities. The "
        "**convex relaxation** lets arcs be removed in part, so it gives a bound and no plan."
    )
    network, asked = view.scenario.network, _question(view)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        cap = st.segmented_control(
            "Time for each",
            _CAPS,
            format_func=lambda seconds: f"{seconds} seconds",
            default=_CAPS[1],
            required=True,
            key="method-cap",
            persist_state="session",
        )
        about = (network.fingerprint, asked, cap)
        if st.button("Run the methods", type="primary", icon=":material/play_arrow:"):
            st.session_state["method-compared"] = about
    if st.session_state.get("method-compared") != about:
        return
    table, runs = st.empty(), {}
    for name, title in plots.NAMES.items():
        label = f"Running: {title}"
        runs[name] = solving.call(method.trial, network, asked, name, cap, label=label)
        best = min(view.point.flow_at_risk, *(run.value for run in runs.values()))
        _table(table, pd.DataFrame([_row(*item, best) for item in runs.items()]))
    if 0 < best < math.inf:
        steps = {name: (run.incumbents, run.seconds) for name, run in runs.items()}
        alt = "Each method's best plan so far, against time"
        widgets.chart(plots.incumbents(steps, best), "methods", alt)


def limits() -> None:
    """State the model, what it guarantees and what it does not."""
    with st.expander("The model, its guarantee and its limits"):
        st.markdown(
            "A **cut** is a set of arcs and nodes that all remaining flow must cross. A plan's "
            "**flow-at-risk** is the least *mean + Ω × sd* of any cut's total capacity, where Ω "
            "follows from the confidence. Over all plans within the budget and all their cuts,"
        )
        st.latex(
            r"f(t) = \min \Big( \text{mean} + \frac{\Omega}{2t}\,\text{variance}"
            r" + \frac{\Omega t}{2} \Big), \qquad \min_t f(t) = \text{least flow-at-risk}."
        )
        st.markdown(
            "- **Guarantee.** If the capacities are as the risk model assumes, the flow stays at "
            "or below the flow-at-risk with at least the chosen confidence.\n"
            "- **It errs on the safe side.** It watches one cut, while the real flow meets "
            "whichever cut is weakest on the day. The Simulate page shows the difference.\n"
            "- **The plan is fixed** before capacities are known. Where an attack may fail, the "
            "cut's total is no longer normal, and only the robust model keeps its guarantee.\n\n"
            "The model and the bisection are from Atamtürk, Deck and Jeon, *Successive Quadratic "
            "Upper-Bounding for Discrete Mean-Risk Minimization and Network Interdiction*."
        )


def _question(view: View) -> Settings:
    return method.question(view.scenario.settings, view.point.omega, view.point.budget)


def _fallible(view: View) -> bool:
    network = view.scenario.network
    return (network.has("success") or network.has("node_success")) and solving.call(
        method.fallible, network, _question(view), label="Looking at the attacks"
    )


def _nothing_to_search(view: View) -> str:
    if math.isinf(view.point.flow_at_risk):
        return "This budget leaves the flow unlimited, so there is no search to show."
    if not view.point.omega:
        return "At mean capacities, one step is enough. Choose a confidence to see the search."
    return (
        "The plan that is best at mean capacities leaves nothing uncertain, so it is best at "
        "every confidence. To see a search, lower the budget or give the arcs an sd."
    )


def _bisection(known: plots.Landscape) -> str:
    best = known.best[1]
    if relative_gap(known.bisection, best) <= PROOF_GAP:
        outcome = "the best plan" + ("" if _proven(known) else " known")
    else:
        outcome = f"a plan of {labels.at_most(known.bisection)}"
        outcome += f" ({labels.share(known.bisection / best - 1)} above the best)" if best else ""
    return (
        ":orange[●] **The paper's bisection** walks downhill and stops near the bottom of a bowl, "
        f"which need not be the lowest. Here it took {labels.count(len(known.steps), 'step')} "
        f"and found {outcome}."
    )


def _proof(known: plots.Landscape) -> str:
    best = labels.at_most(known.best[1])
    text = (
        ":green[★] **The best plan** needs a proof. No plan's bowl can dip beneath the dashed "
        "lower bound, and the proven floor marks that bound's lowest point. "
    )
    if _proven(known):
        return text + f"The floor meets the star, which proves that the plan of {best} is best."
    return (
        text + f"The floor is not tight yet: the best plan lies between "
        f"{labels.at_least(known.lower_bound)} and {best}."
    )


def _proven(known: plots.Landscape) -> bool:
    return relative_gap(known.best[1], known.lower_bound) <= PROOF_GAP


def _row(name: str, run: Run, best: float) -> dict[str, object]:
    planned = run.value < math.inf
    if run.bound == math.inf:
        result = "Unlimited flow"
    elif name == plots.RELAXATION:
        result = "Out of time" if run.timed_out else "Bound only"
    elif relative_gap(run.value, run.bound) <= PROOF_GAP:
        result = "Proven best"
    else:
        result = "Out of time" if run.timed_out else "Not proven"
    numbers = (
        run.value if planned else None,
        100 * (run.value / best - 1) if planned and best else None,
        run.bound if run.bound < math.inf else None,
        run.seconds,
        run.iterations,
        100 * relative_gap(best, run.root_bound) if run.root_bound else None,
        run.cuts,
        run.nodes,
    )
    values = [math.nan if number is None else number for number in numbers]
    return {"Method": plots.NAMES[name], "Result": result} | dict(
        zip(_COLUMNS, values, strict=True)
    )


def _table(slot: DeltaGenerator, rows: pd.DataFrame) -> None:
    columns = {
        name: st.column_config.NumberColumn(format=pattern, help=text)
        for name, (pattern, text) in _COLUMNS.items()
    }
    alt = "Each method's result and effort"
    slot.dataframe(rows, hide_index=True, column_config=columns, placeholder="", alt=alt)
