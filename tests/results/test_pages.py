"""What the result pages remember and how they write numbers, without a browser."""

import math

import pandas as pd
import pytest
import streamlit as st

from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.ui import choice, state
from frontier.ui.results import widgets


def roads(ids, mean):
    return Network(ids=list(ids), tail=["s"] * len(ids), head=["t"] * len(ids), mean=mean)


@pytest.fixture(autouse=True)
def session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    state.seed(Scenario(roads("abc", 5), name="Roads"))


def test_a_pin_outlives_edits_and_other_versions_but_not_another_network():
    state.pin(first := state.current())
    state.edit(roads("xyz", 6), "Rename every arc")
    assert state.current().pinned == first
    state.update(Scenario(roads("abd", 7)), "Open another version")
    assert state.current().pinned == first
    state.update(Scenario(roads("axy", 7)), "Open another network")
    assert state.current().pinned is None


def test_undoing_an_edit_keeps_the_budget_and_the_pin():
    state.edit(roads("abc", 6), "Widen")
    choice.pick(2)
    state.pin(wide := state.current())
    state.history().undo()
    assert (choice.current().budget, state.current().pinned.network) == (2, wide.network)


def test_an_own_plan_outlives_edits_but_not_its_network():
    choice.change(own_plan=("a",))
    state.edit(roads("abc", 6), "Widen")
    assert choice.current().own_plan == ("a",)
    state.update(Scenario(roads("abc", 7)), "Open another network")
    assert choice.current().own_plan == ()


def test_an_unlimited_arc_does_not_cut_the_others_to_three_digits():
    assert widgets._number_format(pd.Series([1234.5, math.inf])) == "localized"
    assert widgets._number_format(pd.Series([0.00012, math.inf])) == "%.3g"
