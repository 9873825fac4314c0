"""What the result pages remember and how they write numbers, without a browser."""

import math

import pandas as pd
import plotly.graph_objects as go
import pytest
import streamlit as st

from frontier.engine.sweep.run import run
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.plots.curves import ABSOLUTE
from frontier.ui import choice, state
from frontier.ui.results import pin, widgets
from frontier.ui.results.view import View


def roads(ids, mean):
    return Network(ids=list(ids), tail=["s"] * len(ids), head=["t"] * len(ids), mean=mean)


@pytest.fixture(autouse=True)
def session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    state.seed(Scenario(roads("abc", 5), name="Roads"))


def view():
    scenario = state.current()
    frontier = run(scenario.network, scenario.settings)
    return View(scenario, frontier, frontier.at(1))


def test_a_pin_shows_on_edits_and_other_versions_but_not_on_another_network(monkeypatch):
    def comparison():
        return pin.compare(go.Figure(), view(), ABSOLUTE)

    monkeypatch.setattr(st, "button", lambda *_, on_click, **__: on_click())
    pin.button(view())
    state.edit(roads("xyz", 6), "Rename every arc")
    assert comparison().endswith("is 10, against 12 now.")
    state.update(Scenario(roads("abd", 7)), "Open another version")
    assert comparison().endswith("is 10, against 14 now.")
    state.update(Scenario(roads("axy", 7)), "Open another network")
    assert comparison() == ""


def test_an_own_plan_outlives_edits_but_not_its_network():
    choice.change(own_plan=("a",))
    state.edit(roads("abc", 6), "Widen")
    assert choice.current().own_plan == ("a",)
    state.update(Scenario(roads("abc", 7)), "Open another network")
    assert choice.current().own_plan == ()


def test_an_unlimited_arc_does_not_cut_the_others_to_three_digits():
    assert widgets._number_format(pd.Series([1234.5, math.inf])) == "localized"
    assert widgets._number_format(pd.Series([0.00012, math.inf])) == "%.3g"
