"""The reader's doubts, each with the control that settles it beside it."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from frontier.formats.common import headers
from frontier.formats.common.notes import Question, remedies, without_flags
from frontier.formats.common.options import DROP
from frontier.formats.interpret import street_lanes
from frontier.formats.uploads import Outline
from frontier.model import typed
from frontier.model.errors import InputError
from frontier.ui.importing import controls
from frontier.ui.importing.column_form import roles_with
from frontier.ui.importing.memory import Answers
from frontier.ui.text import literal

_ENCODINGS = {
    "": "Detect it",
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB 18030)",
    "cp949": "Korean (Windows)",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
}
_DECIMALS = {"": "Detect it", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
_BLANKS = {
    DROP: "Leave the arc out",
    "0": "0",
    "1": "1",
    "inf": "Unlimited (for a cost: protected)",
}
_BLANK_WAYS = {"1": "One-way", "0": "Two-way"}
_SPECIAL_BLANKS = {
    "directed": ("the direction", _BLANK_WAYS),
    "reverse_mean": ("the way back", {"0": "0: closed", "inf": "Unlimited"}),
}
_FOR_THE_USER = ("NAME", "NUMBER", "FILE", "DISTANCE")
_REPAIRS = {
    "two_way": "Merge them",
    "join": "Join them",
    "join_crossings": "Join them",
    "snap": "Snap them",
    "unlimited": "Make unlimited",
    "node_cost": "Make removable",
}


def sentence(text: str) -> str:
    """One of the reader's sentences as Markdown."""
    return literal(without_flags(text))


def encoding(answers: Answers, place: str) -> None:
    """Ask for the text's encoding."""
    controls.select(
        "Encoding",
        _ENCODINGS,
        answers.options.encoding or "",
        lambda name: answers.change(encoding=name or None),
        key=answers.key(f"encoding {place}"),
        accept_new_options=True,
    )


def decimal(answers: Answers, place: str) -> None:
    """Ask for the decimal mark."""
    controls.select(
        "Decimal mark",
        _DECIMALS,
        answers.options.decimal or "",
        lambda mark: answers.change(decimal=mark or None),
        key=answers.key(f"decimal {place}"),
    )


def blank(answers: Answers, subject: str) -> None:
    """Ask what stands for a blank in a column or a role."""
    key = answers.key(f"blank {subject}")

    def save(text: str | None) -> None:
        answers.put(key, "")
        given = {name: own for name, own in answers.options.blank.items() if name != subject}
        try:
            if text is not None:
                given[subject] = (
                    text if text in _BLANKS else repr(typed.number(text, unlimited=True))
                )
            answers.change(blank=given)
        except InputError as error:
            answers.put(key, str(error))

    name, choices = _SPECIAL_BLANKS.get(subject, (subject, _BLANKS))
    controls.select(
        f"Where {literal(name)} is blank",
        choices,
        answers.options.blank.get(subject),
        save,
        key=key,
        placeholder="Choose, or type a number",
        accept_new_options=True,
    )
    if refusal := answers.get(key):
        st.error(literal(refusal))


def beside(question: str) -> DeltaGenerator:
    """Show a question, and return the place beside it for its control."""
    left, right = st.columns([5, 3], vertical_alignment="center")
    left.warning(sentence(question), icon=":material/help:")
    return right


def control(question: Question, answers: Answers, text_answers: Answers) -> None:
    """The control for a question about the whole file."""
    if question.option == "decimal":
        decimal(answers, "asked")
    elif question.option == "encoding":
        encoding(text_answers, "asked")
    elif question.option == "join":
        st.button("Let each part be an arc", on_click=partial(answers.change, join=True))


def warning(text: str, outline: Outline, answers: Answers, number: int) -> None:
    """Show a warning, beside a control that does what it proposes, if there is one."""
    found = remedies(text)
    match found:
        case [("blank", role, "NUMBER")] if role not in answers.options.blank:
            with beside(text):
                blank(answers, role)
            return
    label = _label(found, outline)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(sentence(text), icon=":material/warning:")
        if label:
            key = answers.key(f"remedy {number}")
            st.button(label, key=key, on_click=_apply, args=(found, outline, answers), width=135)


def _label(found: list[tuple[str, str, str]], outline: Outline) -> str:
    if not found or any(word in value for _, _, value in found for word in _FOR_THE_USER):
        return ""
    option, role, value = found[0]
    if option == "blank":
        return f"Read as {_BLANK_WAYS[value].lower()}" if role == "directed" else ""
    if option != "column":
        return _REPAIRS.get(option, "")
    if (outline.nodes if role in headers.NODE_ROLES else outline.arcs) is None:
        return ""
    if role == "directed" and value in ("true", "false"):
        return "All one-way" if value == "true" else "All two-way"
    if not value:
        return "Go by the lines" if role == "tail" else "Leave it out"
    if street_lanes.EACH_WAY in value:
        return "Share them out"
    return "Multiply" if "*" in value else f"Use {value}" if value.isdecimal() else "Use it"


def _apply(found: list[tuple[str, str, str]], outline: Outline, answers: Answers) -> None:
    for option, role, value in found:
        options = answers.options
        sample = outline.nodes if role in headers.NODE_ROLES else outline.arcs
        if option == "column" and sample:
            try:
                rule = sample.rule(role, value) if value else ""
            except InputError as error:
                st.toast(sentence(str(error)))
                return
            rest = {k: v for k, v in options.columns.items() if k not in roles_with(role)}
            answers.change(columns={**rest, role: rule})
        elif option == "blank":
            answers.change(blank={**options.blank, role: value})
        else:
            answers.change(**{option: float(value) if value else True})
