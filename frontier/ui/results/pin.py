"""The pinned version: choosing it, solving it, and showing it beside the working one."""

import streamlit as st

from frontier.analysis import comparison, rivals
from frontier.analysis.comparison import Comparison
from frontier.model.errors import InputError
from frontier.model.results import Point
from frontier.ui import choice, solving, state
from frontier.ui.results import sampling
from frontier.ui.results.view import View
from frontier.ui.text import literal

_NAME = "pinned version"
# The places that ask for its whole frontier, and for a budget that the frontier skips.
_ALL, _ONE = "pinned", "pinned-point"


def button(view: View) -> None:
    """Offer to pin the working version, unless one is pinned."""
    if view.scenario.pinned:
        return
    st.button(
        "Pin to compare",
        icon=":material/keep:",
        type="tertiary",
        help="Keep this version beside the next, while you change the network or the settings. "
        "To compare with a saved scenario, use the Saved page.",
        on_click=_pin,
        args=(view.point.budget,),
    )


def _pin(budget: float) -> None:
    if choice.current().budget is None:  # The budget that the page chose would move with each edit.
        choice.change(budget=budget)
    state.pin(state.current())


def find(view: View) -> None:
    """Put the comparison with the pinned version among the view's findings, once it is known."""
    view.findings.versions = _comparison(view) if view.scenario.pinned else None


def summary(view: View) -> None:
    """Say in one line how the pinned version compares, and offer to let it go."""
    slot = st.empty()  # It is always there, so that the charts below are not drawn anew.
    if (pinned := view.scenario.pinned) is None:
        return
    found = view.findings.versions
    with slot.container(horizontal=True, vertical_alignment="center"):
        text = literal(found.sentence if found else f"Pinned: {pinned.name}.")
        st.markdown(
            text + " :violet-badge[:material/compare_arrows: Side by side below]" * bool(found)
        )
        st.button(
            "Unpin", icon=":material/keep_off:", type="tertiary", on_click=state.pin, args=(None,)
        )


def panel(view: View) -> None:
    """Show the two versions side by side, with what changed between them."""
    if (found := view.findings.versions) is None:
        return
    with st.container(border=True, key="comparison"):
        st.subheader("Compared with the pinned version", anchor=False)
        table, sentences = (
            st.columns(2, gap="large") if found.rows else (st.empty(), st.container())
        )
        if found.rows:
            lines = [("", *map(literal, found.names)), ("---",) * 3]
            lines += [(label, literal(was), literal(now)) for label, was, now in found.rows]
            table.markdown("\n".join(f"| {' | '.join(map(_one_line, row))} |" for row in lines))
        for title, said in (("What changed", found.changes), ("In the plan", found.plan)):
            if said:
                sentences.markdown(f"**{title}**\n" + "".join(f"\n- {literal(s)}" for s in said))


def _one_line(cell: str) -> str:
    return " ".join(cell.split())


def _comparison(view: View) -> Comparison | None:
    pinned, point = view.scenario.pinned, view.point
    assert pinned is not None
    level = comparison.level_of(pinned, point)
    curve: tuple[Point, ...] = ()
    try:
        if (proven := solving.aside(pinned.network, pinned.settings, key=_ALL, of=_NAME)) is None:
            return None
        curve, sampled = (
            proven.curve(omega=level.omega),
            sampling.frontier(pinned, proven, key=_ALL),
        )
        if (then := rivals.afforded(sampled.best, level, point.budget)) is None:
            question = comparison.question_for(pinned, point)
            if (alone := solving.aside(pinned.network, question, key=_ONE, of=_NAME)) is None:
                return None
            then = sampling.point(pinned, sampled, alone.points[0], key=_ONE)
    except InputError as error:
        return comparison.compare(view.scenario, point, str(error), curve)
    return comparison.compare(view.scenario, point, then, curve)
