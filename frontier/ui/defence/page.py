"""The Defend page: the answer in a sentence, its controls, and three ways to look at it."""

import math
from dataclasses import replace

import streamlit as st

from frontier.analysis import defence, defence_wording, wording
from frontier.formats.export import exports
from frontier.model.results import PROOF_GAP, Status
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.plots import defence as plots
from frontier.plots import labels
from frontier.report.defence import Findings, report
from frontier.ui import choice, download, shell, solving, state
from frontier.ui.defence import own, question, views
from frontier.ui.results import frame
from frontier.ui.text import file_stem, literal

_TABS = ("The defence", "If the attacker has more or less", "Score your own defence")


def show() -> None:
    """Solve the working scenario's defence, and draw the page."""
    choice.change(page="defend")
    scenario = state.current()
    # Fixed slots keep the charts below from being rebuilt when a message comes or goes.
    bar = st.container(horizontal=True, vertical_alignment="center", key="results-bar")
    sentence, controls = st.container(gap="xxsmall", key="results-answer"), st.container()
    with bar:
        frame.title(scenario)
        with st.popover("Settings", icon=":material/tune:"), st.container(width=340):
            _settings(scenario)
    with controls:
        frame.require_question(scenario)
        frame.what_if_rules(scenario)
        attack, findings = _ask(scenario)
    tabs = st.tabs(_TABS, key="defend-tab", on_change="rerun")
    with st.container():
        _appraise(scenario, attack, findings)
    with sentence:
        _answer(scenario, findings)
    if tabs[0].open:
        with tabs[0]:
            views.frontier_and_map(scenario, findings)
    if tabs[1].open:
        with tabs[1]:
            views.margin(scenario, findings)
    if tabs[2].open:
        with tabs[2]:
            own.show(scenario, attack, findings)
    else:
        with st.container():
            own.score(scenario, attack, findings)  # For the report.
    with bar:
        _downloads(scenario, findings)
    floor = findings.floors.get(findings.point.defence_budget)
    sampling = [defence_wording.sampling(scenario, floor)] if floor else []
    frame.foot(scenario, lambda facts: defence_wording.notes(facts, findings.frontier) + sampling)


def _settings(scenario: Scenario) -> None:
    question.budgets_field(scenario)
    st.page_link(
        shell.page_path("network"),
        label="Set what each arc or node costs to protect",
        icon=":material/polyline:",
    )
    st.page_link(
        shell.page_path("overview"),
        label="Confidence levels and units are in Frontier's Settings",
        icon=":material/trending_down:",
    )


def _ask(scenario: Scenario) -> tuple[Settings, Findings]:
    """Draw the controls, and find the chosen defence."""
    row = st.container(horizontal=True, gap="medium", vertical_alignment="top", key="results-ask")
    attack = question.attacker(scenario)
    with row:
        question.attack_field(scenario, attack)
    frontier = question.solve(scenario, attack, "defence", budgets=choice.current().defence.budgets)
    with row:
        question.controls(scenario, frontier.points)
    point, outcome = question.answer(scenario, attack, frontier.points)
    by_budget = {each.defence_budget: each for each in (*frontier, point)}
    curve = tuple(by_budget[budget] for budget in sorted(by_budget))
    bare = next((each.reply for each in curve if not plots.protected(each)), None)
    bare = bare or solving.frontier(scenario.network, attack, key="no-defence").points[0]
    return attack, Findings(frontier, curve, point, bare, target=outcome)


def _appraise(scenario: Scenario, attack: Settings, findings: Findings) -> None:
    """Add the simulation and the other attackers, as soon as each is there."""
    network, settings = scenario.network, scenario.settings
    if network.uncertain and findings.replies:
        sampling = replace(
            attack, samples=settings.samples, seed=settings.seed, distribution=settings.distribution
        )
        floors = solving.background(
            defence.floors,
            network,
            sampling,
            findings.replies,
            key="defence-floors",
            label="Simulating the attacker's replies",
        )
        if floors.value:
            findings.take(floors.value)
    findings.margin = solving.background(
        defence.margin,
        network,
        attack,
        plots.protected(findings.point),
        key="defence-margin",
        label="Trying other attackers",
    ).value


def _answer(scenario: Scenario, findings: Findings) -> None:
    point, target = findings.point, choice.current().defence.target
    missed = target is not None and point.flow_at_risk < target * (1 - PROOF_GAP)
    if missed:
        st.warning(literal(findings.target), icon=":material/block:")
    st.header(literal(defence_wording.headline(scenario, point, findings.bare)), anchor=False)
    badge = frame.BADGES[point.status if point.status is Status.BOUNDED else Status.OPTIMAL]
    claim = defence_wording.proof(scenario, point)
    if findings.target and not missed:
        claim = findings.target
    figure = wording.figure_name(scenario.network) * scenario.network.uncertain
    details = [badge.format(plots.proof(point, figure)), literal(claim)]
    if scenario.warnings:
        counted = labels.count(len(scenario.warnings), "warning")
        details.append(f":orange-badge[:material/warning: {counted} below]")
    st.markdown(" ".join(details))
    if math.isfinite(point.flow_at_risk):
        text = f"**The attacker's reply.** {literal(defence_wording.reply(scenario, point))}"
        if floor := findings.floors.get(point.defence_budget):
            counted = defence_wording.counting_on(scenario, point, floor, findings.bare_floor)
            text += f" **{literal(counted)}**"
        st.markdown(text)
    if caveat := defence_wording.caveat(scenario, point):
        st.caption(f"{caveat} {wording.caveat(scenario, point.reply)}")


def _downloads(scenario: Scenario, findings: Findings) -> None:
    stem, shown = file_stem(scenario.name), replace(findings.frontier, points=findings.curve)
    with st.popover("Download", icon=":material/download:"), st.container(width=280, gap="xsmall"):
        download.button(
            "Report (HTML)",
            lambda: report(scenario, findings).encode(),
            f"{stem}-defence-report.html",
            "text/html",
            type="primary",
            width="stretch",
        )
        download.button(
            "Defences (CSV)",
            lambda: exports.table_csv(shown.columns(scenario.network)),
            f"{stem}-defences.csv",
            "text/csv",
            width="stretch",
        )
