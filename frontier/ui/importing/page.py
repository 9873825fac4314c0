"""From an upload to a scenario: the choices on the left, and what they give on the right."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from frontier.formats import catalogue, reading
from frontier.formats.common.notes import counted, without_flags
from frontier.formats.common.options import Options
from frontier.formats.common.table import Document
from frontier.model.errors import InputError
from frontier.model.scenario import Scenario
from frontier.ui import canvas, shell, state
from frontier.ui.importing import memory, preview
from frontier.ui.importing.choices import Choices
from frontier.ui.importing.memory import remembered
from frontier.ui.importing.terminals import CANVAS, Terminals


def show() -> None:
    """Draw the page."""
    heading = st.container(horizontal=True, vertical_alignment="center", key="page_heading")
    heading.title("Open a file")
    left, right = st.columns([5, 7], gap="large")
    with left:
        file = memory.upload("Network file", "network", help=f"{catalogue.readable()}.")
    if file is None:
        memory.forget_readings()
        left.caption(f"{catalogue.readable()}.")
        with right:
            preview.introduction()
        return
    choices = Choices(file)
    try:
        with left:
            parsed, scenario = choices.read()
    except InputError as error:
        if choices.is_new(error):
            st.rerun()  # The widget that answers it is drawn before the file is read.
        with right:
            st.error(preview.sentence(str(error)), icon=":material/error:")
            if choices.table:
                preview.rows(choices.table)
        return
    with right:
        _finish(choices, parsed, scenario, heading)


def _finish(
    choices: Choices, parsed: Document | Scenario, scenario: Scenario, heading: DeltaGenerator
) -> None:
    """Ask for sources, sinks and repairs, show the result, and offer to open it."""
    terminals = Terminals(scenario.network, choices.scope)
    sources, sinks = terminals.ask()
    warnings = st.container()
    with choices.notes:
        unlimited, merged = preview.repairs(scenario.network, choices.scope)
    options = Options(sources=sources, sinks=sinks, unlimited=unlimited, two_way=merged)
    try:
        scenario = remembered("result", reading.complete, parsed, scenario, options)
    except InputError as error:
        warnings.error(preview.sentence(str(error)), icon=":material/error:")
        return
    with heading:
        _offer(scenario, choices)
    with warnings:
        if state.history().edited:
            st.info(
                "This will replace the network that you have edited. Undo on the Network page "
                "brings it back, and the Saved page keeps it.",
                icon=":material/history:",
            )
        if not (sources and sinks):
            st.info("Choose at least one source and one sink.", icon=":material/touch_app:")
        preview.warnings(scenario)
    with choices.notes:
        preview.assumptions(scenario)
    drawing, *rows = st.tabs(["Network", "Rows of the file"] if choices.table else ["Network"])
    if choices.table:
        with rows[0]:
            preview.rows(choices.table)
    with drawing:
        terminals.offer_selection()
        height = "max(300px, calc(100vh - 460px))"
        canvas.show(scenario.network, key=CANVAS, selectable=True, height=height)


def _offer(scenario: Scenario, choices: Choices) -> None:
    network = scenario.network
    sizes = f"{counted(len(network.nodes), 'node')} and {counted(len(network.ids), 'arc')}"
    ends = f"{counted(len(network.sources), 'source')}, {counted(len(network.sinks), 'sink')}"
    st.markdown(f"{choices.format} with **{sizes}**: {ends}", width="content")
    ready = bool(network.sources and network.sinks)
    edit = st.button("Edit the network", icon=":material/polyline:")
    solve = st.button(
        "Show the frontier", type="primary", icon=":material/trending_down:", disabled=not ready
    )
    if edit or solve:
        plain = replace(
            scenario,
            assumptions=tuple(map(without_flags, scenario.assumptions)),
            warnings=tuple(map(without_flags, scenario.warnings)),
        )
        state.update(plain, f"Open {choices.file.name}")
        st.switch_page(shell.page_path("overview" if solve else "network"))
