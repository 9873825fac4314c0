"""Score a defence of one's own against the best for the same cost."""

from collections.abc import Iterable
from typing import NamedTuple

import streamlit as st

from frontier.analysis import defence, defence_wording, wording
from frontier.model.defence import DefencePoint
from frontier.model.results import Point
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.plots import labels, names
from frontier.plots.defence import DefenceUnits, protected
from frontier.plots.names import Part
from frontier.report.defence import Findings
from frontier.ui import choice, solving
from frontier.ui.defence import question, views
from frontier.ui.results import picking
from frontier.ui.text import literal


class Score(NamedTuple):
    """What a defence costs, the attacker's `reply` to it, and the `best` defence for that cost."""

    cost: float
    reply: Point
    best: DefencePoint
    verdict: str


def show(scenario: Scenario, attack: Settings, findings: Findings) -> None:
    """Let the planner choose arcs and nodes, and score them."""
    network, mine = scenario.network, _chosen(scenario, attack)
    offered = defence.protectable(network, attack)
    left, right = st.columns(2, gap="large")
    with left:
        picking.by_name("What you would protect", network, offered, mine, _keep, key="own-defence")
        st.button("Start from the best defence", on_click=_keep, args=(protected(findings.point),))
        if scored := score(scenario, attack, findings):
            _verdict(scenario, mine, scored)
        else:
            st.info("Choose what you would protect, to see how it compares with the best defence.")
    with right:
        arcs, nodes = names.split(mine)
        reply = views.attack_only(scored.reply if scored else findings.bare)
        picked, row = picking.on_map(
            scenario, reply, "own-defence-canvas", protected=arcs, protected_nodes=nodes
        )
        allowed = set(offered).difference(mine)
        added = [part for part in picked if part in allowed]
        rest = [part for part in mine if part not in picked]
        row.button("Protect", disabled=not added, on_click=_keep, args=([*mine, *added],))
        row.button("Leave open", disabled=rest == mine, on_click=_keep, args=(rest,))


def score(scenario: Scenario, attack: Settings, findings: Findings) -> Score | None:
    """Score the planner's defence, if there is one, and add the verdict to `findings`."""
    network, mine = scenario.network, _chosen(scenario, attack)
    if not mine:
        return None
    cost = defence.price(network, mine)
    reply = solving.frontier(network, defence.against(attack, mine), key="own-defence").points[0]
    best = question.within(scenario, attack, findings.curve, cost, "own-defence-rival")
    verdict = defence_wording.own(scenario, reply, best, findings.bare)
    findings.own = f"You would protect {wording.named(network, mine, 24)}. {verdict}"
    return Score(cost, reply, best, verdict)


def _chosen(scenario: Scenario, attack: Settings) -> list[Part]:
    """The planner's parts, less any that an edit or a rule has since taken out of play."""
    made = choice.current().defence
    mine = names.parts(made.own, made.own_nodes)
    offered = set(defence.protectable(scenario.network, attack) if mine else ())
    return [part for part in mine if part in offered]


def _keep(parts: Iterable[Part]) -> None:
    arcs, nodes = names.split(parts)
    choice.change_defence(own=arcs, own_nodes=nodes)


def _verdict(scenario: Scenario, mine: list[Part], scored: Score) -> None:
    network, spending = scenario.network, DefenceUnits.of(scenario)
    title, figure = spending.units.flow_title, wording.figure_name(network)
    metrics = {
        "Your defence": spending.amount(scored.cost),
        title(f"Your {figure}"): labels.at_most(scored.reply.flow_at_risk),
        title("The best defence"): labels.at_most(scored.best.flow_at_risk),
    }
    with st.container(horizontal=True):
        for label, value in metrics.items():
            st.metric(literal(label), literal(value), border=True)
    st.markdown(literal(scored.verdict))
    attacked, theirs = names.removed(scored.reply), protected(scored.best)
    lines = {
        "The attacker then removes": attacked,
        "Only the best defence protects": [part for part in theirs if part not in mine],
        "Only you protect": [part for part in mine if part not in theirs],
    }
    for start, parts in lines.items():
        if parts:
            st.markdown(literal(f"{start}: {wording.named(network, parts)}."))
