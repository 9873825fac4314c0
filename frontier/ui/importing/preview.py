"""What the page shows of a file: its rows, and what the reader has to say."""

import streamlit as st

from frontier.formats.common.table import text_of
from frontier.formats.export import exports
from frontier.formats.uploads import Sample
from frontier.model.scenario import Scenario
from frontier.ui import download
from frontier.ui.importing.questions import sentence

_DIRECTIONS = "Directions:"
_SHOWN_COLUMNS = 60
_SAMPLE: dict[str, list[str | int]] = {
    "from": ["s", "s", "bridge", "bridge", "ford"],
    "to": ["bridge", "ford", "ford", "t", "t"],
    "capacity": [40, 25, 10, 30, 35],
    "sd": [4, 12, 2, 3, 9],
    "cost": [3, 1, 1, 2, 2],
}


def introduction() -> None:
    """Say what can be opened, with a table to start from."""
    st.markdown(
        "A table needs only **where each arc starts and ends** and **its capacity**, under any "
        "usual names. Whatever else is missing, you can set by a rule on the next step. "
        "Here is an invented one, with flow from `s` to `t`:"
    )
    st.dataframe(_SAMPLE, hide_index=True)
    download.button(
        "Download this table",
        lambda: exports.table_csv(_SAMPLE),
        "arcs.csv",
        icon=":material/download:",
    )


def rows(sample: Sample) -> None:
    """Show the first rows as the file has them."""
    columns = list(sample.rows.columns.items())[:_SHOWN_COLUMNS]
    shown = {name: list(map(text_of, cells)) for name, cells in columns}
    st.dataframe(shown, hide_index=True, height=min(390, 36 * (sample.size + 1)))
    if sample.size > len(sample.rows):
        st.caption(f"The first {len(sample.rows)} of {sample.size:,} rows.")


def directions(scenario: Scenario) -> None:
    """Say how many arcs are one-way, two-way and left out, and why."""
    for text in scenario.assumptions:
        if text.startswith(_DIRECTIONS):
            counts, _, why = text.removeprefix(_DIRECTIONS).strip().partition(" left out.")
            st.markdown(f"**{sentence(counts)} left out.**{sentence(why)}")


def assumptions(scenario: Scenario) -> None:
    """Show all else that was filled in."""
    if others := [text for text in scenario.assumptions if not text.startswith(_DIRECTIONS)]:
        with st.expander("Notes on what was assumed", expanded=True):
            st.caption("\n".join(f"- {sentence(text)}" for text in others))
