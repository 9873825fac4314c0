"""What the page shows of a file: its rows, and what the reader has to say."""

import streamlit as st

from frontier.formats.common.notes import counted, without_flags
from frontier.formats.common.table import Table, text_of
from frontier.formats.export import exports
from frontier.formats.interpret import placeholders, two_way
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.ui import download
from frontier.ui.importing.memory import kept, remembered
from frontier.ui.text import literal

_SHOWN_ROWS = 200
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


def rows(table: Table) -> None:
    """Show the first rows as the file has them."""
    columns = list(table.columns.items())[:_SHOWN_COLUMNS]
    shown = {name: list(map(text_of, cells[:_SHOWN_ROWS])) for name, cells in columns}
    st.dataframe(shown, hide_index=True, height=min(390, 36 * (len(table) + 1)))
    if len(table) > _SHOWN_ROWS:
        st.caption(f"The first {_SHOWN_ROWS} of {len(table):,} rows.")


def repairs(network: Network, scope: str) -> tuple[float | None, bool]:
    """Offer to read placeholders as unlimited and to merge two-way roads, where either applies."""
    value = placeholders.find(network)
    equal, _ = remembered("pairs", two_way.opposite_pairs, network)
    unlimited = value is not None and st.checkbox(
        f"Read capacities of {value:.0f} or more as unlimited", **kept(scope, "unlimited")
    )
    merged = bool(equal) and st.checkbox(
        f"Remove both directions together ({counted(len(equal), 'equal pair')} of arcs)",
        **kept(scope, "two-way"),
    )
    return value if unlimited else None, merged


def sentence(text: str) -> str:
    """One of the reader's sentences as Markdown."""
    return literal(without_flags(text))


def warnings(scenario: Scenario) -> None:
    """Show what may give a plausible wrong answer."""
    if scenario.warnings:
        bullet = "- " * (len(scenario.warnings) > 1)
        text = "\n".join(bullet + sentence(warning) for warning in scenario.warnings)
        st.warning(text, icon=":material/warning:")


def assumptions(scenario: Scenario) -> None:
    """Show all that was filled in."""
    if scenario.assumptions:
        st.markdown("**Assumptions**, which the report will list too")
        st.caption("\n".join(f"- {sentence(text)}" for text in scenario.assumptions))
