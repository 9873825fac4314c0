"""From an upload to a scenario: the choices on the left, and what they give on the right."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from frontier.formats import catalogue, uploads
from frontier.formats.common import headers
from frontier.formats.common.notes import Question, counted, without_flags
from frontier.formats.common.options import Options
from frontier.formats.uploads import Draft, Outline
from frontier.model.errors import InputError
from frontier.model.scenario import Scenario
from frontier.ui import canvas, shell, state
from frontier.ui.examples import USUAL_SETTINGS
from frontier.ui.importing import files, memory, preview, questions
from frontier.ui.importing.form import LATER, Form
from frontier.ui.importing.terminals import CANVAS, Terminals


def show() -> None:
    """Draw the page."""
    heading = st.container(horizontal=True, vertical_alignment="center", key="page_heading")
    heading.title("Open a file")
    left, right = st.columns([5, 7], gap="large")
    formats = f"Formats: {catalogue.readable()}."
    with left:
        # Any suffix is let in: content tells the format, and a refusal says how to convert it.
        label = "Network file, with any file of nodes or parts of a Shapefile"
        uploaded = memory.uploads(label, "network", several=True, help=formats)
    if not uploaded:
        memory.forget_readings()
        left.caption(formats)
        with right:
            preview.introduction()
        return
    text_answers = files.choices(uploaded[:1])
    try:
        with left:
            outline = files.outline(uploaded, text_answers.options.encoding)
    except InputError as error:
        with right:
            if isinstance(error, Question):
                with questions.beside(error.message):
                    questions.control(error, text_answers, text_answers)
            else:
                _error(str(error))
        return
    form = Form(uploaded, outline, text_answers)
    with left:
        draft = form.draft()
        form.follow_up(draft)
    with right:
        with st.container():
            form.ask(draft)
        if draft.scenario is not None:
            _finish(form, outline, draft, draft.scenario, heading)
            return
        if draft.error:
            _error(draft.error)
        else:
            st.info("Answer the open questions to see the network.", icon=":material/help:")
        if outline.arcs:
            preview.rows(outline.arcs)


def _error(text: str) -> None:
    st.error(questions.sentence(text), icon=":material/error:")


def _finish(
    form: Form, outline: Outline, draft: Draft, scenario: Scenario, heading: DeltaGenerator
) -> None:
    """Ask for sources and sinks, show the result, and offer to open it."""
    terminals = Terminals(scenario.network, form.answers.scope)
    sources, sinks = terminals.ask()
    later = {option: getattr(form.answers.options, option) for option in LATER}
    options = Options(sources=sources, sinks=sinks, **later)
    try:
        scenario = memory.from_worker("result", uploads.finish, outline.packed, scenario, options)
    except InputError as error:
        _error(str(error))
        return
    scenario = form.with_units(scenario)
    if outline.arcs:
        scenario = replace(scenario, settings=USUAL_SETTINGS)
    with heading:
        _offer(scenario, outline, settled=not draft.questions)
    with st.container():
        if state.history().edited:
            st.info(
                "This will replace the network that you have edited. Undo on the Network page "
                "brings it back, and the Saved page keeps it.",
                icon=":material/history:",
            )
        if steps := _still_to_do(draft, has_ends=bool(sources and sinks)):
            st.info(steps, icon=":material/touch_app:")
        if not draft.questions:
            preview.directions(scenario)
            for number, warning in enumerate(scenario.warnings):
                questions.warning(warning, outline, form.answers, number)
    samples = {"Rows of the file": outline.arcs, "Rows of the nodes": outline.nodes}
    tables = {title: sample for title, sample in samples.items() if sample}
    drawing, *rows = st.tabs(["Network", *tables])
    for tab, sample in zip(rows, tables.values(), strict=True):
        with tab:
            preview.rows(sample)
    with drawing:
        terminals.offer_selection()
        height = "max(300px, calc(100vh - 460px))"
        canvas.show(
            scenario.network,
            key=CANVAS,
            selectable=True,
            height=height,
            flow_unit=scenario.flow_unit,
            cost_unit=scenario.cost_unit,
        )
    if not draft.questions:
        with form.notes:
            preview.assumptions(scenario)


def _still_to_do(draft: Draft, *, has_ends: bool) -> str:
    lacking = [q.subject for q in draft.questions if q.option == "column"]
    words = " and the ".join(map(headers.role_word, lacking))
    steps = [f"choose the {words}"] * bool(lacking)
    steps += ["choose at least one source and one sink"] * (not has_ends)
    return f"{', and '.join(steps).capitalize()}." if steps else ""


def _offer(scenario: Scenario, outline: Outline, *, settled: bool) -> None:
    network = scenario.network
    sizes = f"{counted(len(network.nodes), 'node')} and {counted(len(network.ids), 'arc')}"
    ends = f"{counted(len(network.sources), 'source')}, {counted(len(network.sinks), 'sink')}"
    st.markdown(f"{outline.format} with **{sizes}**: {ends}", width="content")
    ready = settled and bool(network.sources and network.sinks)
    edit = st.button("Edit the network", icon=":material/polyline:", disabled=not settled)
    solve = st.button(
        "Show the frontier", type="primary", icon=":material/trending_down:", disabled=not ready
    )
    if edit or solve:
        plain = replace(
            scenario,
            assumptions=tuple(map(without_flags, scenario.assumptions)),
            warnings=tuple(map(without_flags, scenario.warnings)),
        )
        state.update(plain, f"Open {outline.name}")
        st.switch_page(shell.page_path("overview" if solve else "network"))
