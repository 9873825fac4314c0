"""The top of every result page: the scenario, the answer in a sentence, and the controls."""

import math
from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from frontier.analysis import simulation_wording, wording
from frontier.formats.common.notes import without_flags
from frontier.model.results import Status
from frontier.model.scenario import Scenario
from frontier.plots import labels
from frontier.report.statements import statements
from frontier.ui import choice, examples, solving, state
from frontier.ui.results import downloads, pin, question, sampling, settings_form, what_if, widgets
from frontier.ui.results.view import View
from frontier.ui.text import literal

_WELCOME = (
    "Flow Frontier finds what to close, within a budget, to hold a network's flow lowest. "
    "This is an example, with invented data."
)
BADGES = {
    Status.OPTIMAL: ":green-badge[:material/verified: {}]",
    Status.BOUNDED: ":orange-badge[:material/hourglass_top: {}]",
    Status.HEURISTIC: ":orange-badge[:material/help: {}]",
    Status.UNLIMITED: ":red-badge[:material/all_inclusive: {}]",
}


def enter() -> View:
    """Solve the working scenario and draw the frame. Stops the page if there is no answer."""
    choice.change(page="")
    scenario = state.current()
    # Fixed slots keep the charts below from being rebuilt when a message comes or goes.
    bar = st.container(horizontal=True, vertical_alignment="center", key="results-bar")
    sentence, controls = st.container(gap="xxsmall", key="results-answer"), st.container()
    with bar:
        title(scenario)
        with st.popover("Settings", icon=":material/tune:"), st.container(width=340):
            settings_form.show(scenario)
    with controls:
        settings_form.show_refusal()
        require_question(scenario)
        what_if_rules(scenario)
        row = st.container()
        proven = solving.frontier(scenario.network, scenario.settings, key="frontier")
        sampled = sampling.frontier(scenario, proven, key="frontier")
        with row:
            question.cover_forced_parts(scenario)
            question.controls(scenario, sampled.best)
        point, outcome = question.answer(scenario, proven, sampled)
    view = View(scenario, sampled.best, point, sampled.proven)
    view.findings.proven = sampled.proven
    if outcome:
        view.findings.comparisons["Target"] = outcome
    with sentence:
        _answer(view, outcome)
    with controls:
        pin.find(view)
    with bar:
        downloads.menu(view)
    return view


def notes(view: View) -> None:
    """List the warnings and the notes at a page's foot."""
    foot(view.scenario, lambda facts: wording.notes(facts, view.frontier))


def foot(scenario: Scenario, notes_of: Callable[[Scenario], list[str]]) -> None:
    """The same for any kind of result, whose notes `notes_of` gives."""
    for warning in scenario.warnings:
        st.warning(literal(without_flags(warning)), icon=":material/warning:")
    if scenario.description:
        st.markdown(literal(scenario.description))
    # Advice on reading the file belongs where it was opened; advice on solving belongs here.
    facts = replace(scenario, assumptions=tuple(statements(scenario.assumptions)))
    if lines := notes_of(facts):
        st.caption("**Notes**" + "".join(f"\n- {literal(without_flags(line))}" for line in lines))


def title(scenario: Scenario) -> None:
    """Name the scenario, and offer others."""
    with st.container(gap=None, key="results-title"):
        st.markdown(f"**{literal(scenario.name)}** &ensp; :gray[{wording.size(scenario.network)}]")
        made = (make() for make in examples.EXAMPLES)
        if any(e.name == scenario.name and e.network == scenario.network for e in made):
            st.caption(_WELCOME)
    with st.popover("Change network", icon=":material/swap_horiz:"), st.container(width=300):
        widgets.other_networks("menu")


def require_question(scenario: Scenario) -> None:
    """Stop the page, with what to do about it, unless there is a network to solve."""
    network = scenario.network
    ends = {"source, where flow starts": network.sources, "sink, where flow ends": network.sinks}
    missing = [name for name, nodes in ends.items() if not nodes]
    if network.ids and not missing:
        return
    with st.container(border=True):
        st.subheader("Nothing to solve yet", anchor=False)
        if network.ids:
            st.write(f"The network needs a {', and a '.join(missing)}. Use the first link below.")
        else:
            st.write("The network has no arcs. Draw some, or start from an example or a file.")
        widgets.other_networks("empty")
    st.stop()


def what_if_rules(scenario: Scenario) -> None:
    """Show the rules in force, if there are any."""
    if rules := wording.rules(scenario):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":violet-badge[:material/alt_route: What if] {literal(rules)}")
            st.button(
                "Clear what-if", type="tertiary", icon=":material/close:", on_click=what_if.clear
            )


def _answer(view: View, outcome: str) -> None:
    scenario, point, target = view.scenario, view.point, choice.current().target
    searched = wording.simulated_leads(scenario, point)
    missed = bool(outcome) and not point.meets(target or 0.0, simulated=searched)
    if missed:
        st.warning(literal(outcome), icon=":material/block:")
    headline = wording.headline(scenario, point, target=math.inf if target is None else target)
    st.header(literal(headline), anchor=False)
    details = [
        BADGES[point.status].format(wording.badge(scenario, point)),
        literal(outcome if outcome and not missed else wording.proof(scenario, point)),
        literal(simulation_wording.gain(scenario, point, view.proven)),
        literal(wording.progress(scenario, view.frontier, point)),
    ]
    if warnings := scenario.warnings:
        counted = labels.count(len(warnings), "warning")
        details.append(f":orange-badge[:material/warning: {counted} below]")
    if lines := wording.notes(scenario, view.frontier):
        details.append(f":blue-badge[:material/info: {labels.count(len(lines), 'note')} below]")
    st.markdown(" ".join(details))
    _other_figure(view)
    if caveat := wording.caveat(scenario, point):
        st.caption(caveat)


def _other_figure(view: View) -> None:
    scenario, point = view.scenario, view.point
    if other := simulation_wording.other_figure(scenario, point):
        advice = simulation_wording.advice(scenario, point)
        st.markdown(literal(other) + f" :gray[{advice}]" * bool(advice))
    elif scenario.network.uncertain and 0 < point.mean + point.sd < math.inf:
        # The line is there before its figures are, so that nothing moves when they come.
        st.markdown(":gray[The simulated flow is not known yet.]")
