"""Shared causes: each is a factor, and moves a group of arcs together."""

from itertools import count

import streamlit as st

from frontier.editing import review
from frontier.formats.common.notes import counted
from frontier.model import correlation
from frontier.model.errors import InputError
from frontier.ui import state
from frontier.ui.text import literal

_MOST_LISTED = 5


def show(selected: tuple[str, ...]) -> tuple[str, ...]:
    """Offer to group the `selected` arcs, list the groups, and return the chosen one's arcs."""
    if len(selected) < 2:
        st.markdown(
            "Do some arcs share a cause, such as one river or one power line? Select two or more "
            "on the sheet, with Shift or the Area tool, to make them rise and fall together."
        )
    else:
        _new_group(selected)
    return _groups()


def _new_group(selected: tuple[str, ...]) -> None:
    network = state.current().network
    unused = next(name for n in count(1) if (name := f"Cause {n}") not in network.factors)
    with st.form("new_group"):
        left, right = st.columns([3, 2])
        strength = left.slider(
            f"How closely do these {len(selected):,} arcs move together?",
            -1.0 if len(selected) == 2 else 0.0,
            1.0,
            0.7,
            0.05,
            help="Their correlation: 0 is not at all, and 1 is in lockstep. Two arcs may also move "
            "in opposite ways, down to −1. Each arc keeps its own capacity and spread.",
        )
        name = right.text_input("Shared cause", placeholder=unused).strip() or unused
        if not st.form_submit_button("Add the shared cause", type="primary"):
            return
        try:
            if not strength:
                raise InputError("At 0 the arcs are independent; choose another strength.")
            if name in network.factors:
                raise InputError(f"A shared cause is already named {name!r}; choose another name.")
            grouped = correlation.together(network, selected, strength, name)
        except InputError as error:
            st.error(literal(str(error)))
            return
    state.edit(grouped, f"Add the shared cause {name}")
    if certain := len(selected) - int((grouped.loadings[:, -1] != 0).sum()):
        st.toast(f"Left out for having no spread: {certain:,} of the arcs.")
    st.session_state["chosen_group"] = name
    st.rerun()


def _groups() -> tuple[str, ...]:
    network = state.current().network
    groups = {group.name: group for group in review.groups(network)}
    if not groups:
        st.caption("There are no shared causes: every arc varies on its own.")
        return ()

    def describe(name: str) -> str:
        group = groups[name]
        return f"{name}: {counted(len(group.arcs), 'arc')}, strength {group.strength:.2g}"

    label, key = "Shared causes", "chosen_group"
    if len(groups) <= _MOST_LISTED:
        name = st.radio(label, list(groups), key=key, format_func=lambda n: literal(describe(n)))
    else:
        name = st.selectbox(label, list(groups), key=key, format_func=describe)
    with st.container(horizontal=True):
        if st.button(
            "Delete this cause", icon=":material/link_off:", help="Each arc keeps its spread."
        ):
            state.edit(correlation.apart(network, name), f"Delete the shared cause {name}")
            st.rerun()
        if len(groups) > 1 and st.button("Delete all causes", type="tertiary"):
            state.edit(correlation.independent(network), "Delete all shared causes")
            st.rerun()
    st.caption("The Plan page shows what ignoring the shared causes would cost.")
    return groups[name].arcs
