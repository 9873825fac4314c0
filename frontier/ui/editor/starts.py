"""Ways to start a new network."""

from dataclasses import replace
from typing import Any

import streamlit as st

from frontier.editing import blanks, rules
from frontier.model import correlation
from frontier.model.errors import InputError
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.ui import shell, state
from frontier.ui.examples import EXAMPLES
from frontier.ui.number_field import number_field
from frontier.ui.text import literal

_LONGEST_SIDE = 200
_WAY_BACK = "Undo brings back the network that this replaces."
_RANGES = {
    "mean": ("Capacity", 1.0, 10.0),
    "sd": ("Spread", 1.0, 10.0),
    "cost": ("Cost to remove", 1.0, 3.0),
}
_INDEPENDENT, _SHOCKS, _FACTORS = "Independent", "Regional shocks", "The paper's factors"


def menu() -> None:
    """Draw the menu, and act on a choice from it."""
    ways = {
        "An example": _example,
        "A random grid": _random_grid,
        "A blank grid": _blank_grid,
        "An empty sheet": lambda: _start(blanks.empty(), "Untitled", ""),
        "A file": lambda: st.switch_page(shell.page_path("open_file")),
    }
    if way := st.menu_button("Start from", list(ways), icon=":material/add:"):
        ways[way]()


def _start(network: Network, name: str, notes: str) -> None:
    # The risk levels suit any network; budgets and what-if rules belong to the old one.
    settings = replace(rules.cleared(state.current().settings), budgets=None)
    _open(Scenario(network, settings, name, notes))


def _open(scenario: Scenario) -> None:
    state.update(scenario, f"Open {scenario.name}")
    st.rerun()


@st.dialog("Examples", width="medium")
def _example() -> None:
    for example in EXAMPLES:
        scenario = example()
        left, right = st.columns([1, 4], vertical_alignment="center")
        if left.button(scenario.name, width="stretch"):
            _open(scenario)
        right.caption(literal(scenario.description))
    st.caption(_WAY_BACK)


class _Form:
    """A dialog's typed numbers. It is `complete` while every one of them can be read."""

    def __init__(self, name: str) -> None:
        self._name, self.complete = name, True

    def ask(self, label: str, usual: float, **limits: Any) -> Any:
        key = f"{self._name} {label}"
        number = number_field(label, usual, key=key, persist_state="session", **limits)
        self.complete &= number is not None
        return number

    def size(self, usual: int) -> tuple[int, int]:
        columns = self.ask("Columns", usual, least=2, most=_LONGEST_SIDE, whole=True)
        return columns, self.ask("Rows", usual, least=1, most=_LONGEST_SIDE, whole=True)

    def confirmed(self, label: str) -> bool:
        with st.container(horizontal=True, vertical_alignment="center"):
            pressed = st.button(label, type="primary")
            st.caption(_WAY_BACK)
        return pressed and self.complete


@st.dialog("A random grid")
def _random_grid() -> None:
    form = _Form("random grid")
    with st.container(horizontal=True, wrap=False):
        columns, rows = form.size(15)
        seed = form.ask(
            "Seed", 1, whole=True, most=2**53, help="The same seed gives the same grid."
        )
    ranges = {}
    with st.expander("Ranges of capacity and cost"):
        for name, (label, low, high) in _RANGES.items():
            with st.container(horizontal=True, wrap=False):
                ranges[name] = form.ask(f"{label} from", low), form.ask(f"{label} to", high)
        st.caption("Values are drawn evenly, as whole numbers if both ends are whole.")
    model = st.selectbox(
        "How capacities vary",
        (_INDEPENDENT, _SHOCKS, _FACTORS),
        help="Regional shocks move nearby arcs together. The paper's factor model adds a weak "
        "correlation between arcs anywhere.",
    )
    with st.container(horizontal=True, wrap=False):
        if model == _SHOCKS:
            shocks = form.ask("Shocks", 8, least=1, most=50, whole=True)
            meaning = "At its centre, a shock's spread as a multiple of the arc's own."
            strength = form.ask("Strength", 0.6, least=0.05, most=10, help=meaning)
        elif model == _FACTORS:
            factors = form.ask("Factors", 20, least=1, most=100, whole=True)
    if form.confirmed("Generate"):
        notes = f"An invented grid of {columns} columns and {rows} rows, drawn with seed {seed}."
        for name, (low, high) in ranges.items():
            notes += f" {_RANGES[name][0]}: {low:.15g} to {high:.15g}."
        try:
            network = grid(columns, rows, seed=seed, **ranges)
            if model == _SHOCKS:
                network = correlation.regional_shocks(
                    network, shocks=shocks, strength=strength, seed=seed
                )
                notes += f" Regional shocks: {shocks}, of strength {strength:g}."
            elif model == _FACTORS:
                network = correlation.paper_factors(
                    network, columns, rows, factors=factors, seed=seed
                )
                notes += f" Factors of the paper's model: {factors}."
        except InputError as error:
            st.error(literal(str(error)))
        else:
            _start(network, f"Grid {columns} × {rows}", notes)


@st.dialog("A blank grid")
def _blank_grid() -> None:
    form = _Form("blank grid")
    with st.container(horizontal=True, wrap=False):
        columns, rows = form.size(5)
    with st.container(horizontal=True, wrap=False):
        mean, sd = form.ask("Capacity", 10), form.ask("Spread", 2)
        cost = form.ask("Cost to remove", 1)
    if form.confirmed("Create"):
        try:
            network = blanks.blank_grid(columns, rows, mean=mean, sd=sd, cost=cost)
        except InputError as error:
            st.error(literal(str(error)))
        else:
            _start(network, f"Blank grid {columns} × {rows}", "")
