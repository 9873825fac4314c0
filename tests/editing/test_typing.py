"""Text typed into the bar under the canvas."""

from math import inf

import pytest

from frontier.editing import arcs, values
from frontier.editing.commands import Inbox
from frontier.editing.history import History
from frontier.model.fields import FIELDS, Kind
from frontier.model.scenario import Scenario


@pytest.fixture
def history(network):
    drawn = arcs.add(network, [{"id": "drawn", "tail": "a", "head": "t", **values.NEW_ARC}])
    return History(Scenario(drawn, flow_unit="trucks/day", cost_unit="$"))


def send(history, field, keys, **edit):
    inbox, kind = Inbox(), "type" if "text" in edit else "tick"
    edit |= {"kind": kind, "field": field, "keys": keys, "number": 1, "sheet": history.sheet}
    inbox.receive({"client": "tab", "edits": [edit]}, history)
    return inbox


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        ("mean", "10 000 trucks/day", 10_000),
        ("mean", "Unlimited", inf),
        ("cost", "$5k", 5000),
        ("sd", "50 %", 4.5),
        ("success", "75 %", 0.75),
        ("success", "75", 0.75),
        ("success", "0.75", 0.75),
        ("success", "0.5 %", 0.005),
        ("defence_cost", "never", inf),
        ("reverse_mean", "1,500", 1500),
        ("names", " Quay ", "Quay"),
        ("node_mean", "1.5k", 1500),
        ("node_cost", "2,5", 2.5),
    ],
)
def test_text_is_read_as_meant(history, field, text, value):
    key, at = ("out", 3) if FIELDS[field].of == "arc" else ("b", 2)
    assert send(history, field, [key], text=text).refused == ()
    assert getattr(history.scenario.network, field)[at] == value


@pytest.mark.parametrize(
    ("field", "text"),
    [("mean", "1.500"), ("mean", ""), ("cost", "5 €"), ("sd", "inf"), ("sd", "-5 %"),
     ("success", "0"), ("success", "120"), ("reverse_sd", "20 %")],
)  # fmt: skip
def test_doubtful_text_changes_nothing_and_says_so(history, field, text):
    inbox = send(history, field, ["out"], text=text)
    assert inbox.notice.startswith(f"{FIELDS[field].label} was not changed. ")
    assert (inbox.refused, history.undoable) == ((1,), None)


@pytest.mark.parametrize("field", values.EDITABLE, ids=lambda field: field.attribute)
def test_what_a_field_shows_reads_back(field):
    samples = {Kind.AMOUNT: [0, 1.5, 1500, 1234567.25, 1e-9, 1e30], Kind.CHANCE: [0.07, 0.001]}
    for value in [field.default, *samples.get(field.kind, [])]:
        read = values.read(field, values.written(field, value), "$")
        assert read == pytest.approx(value, nan_ok=True, abs=0)


def test_a_drawn_arcs_spread_follows_its_capacity_in_one_step(history):
    inbox = send(history, "mean", ["drawn"], text="1,500")
    assert (history.scenario.network.mean[-1], history.scenario.network.sd[-1]) == (1500, 300)
    assert inbox.notice == "The spread is now 300, still 20 %."
    history.undo()
    assert history.scenario.network.sd[-1] == 2


def test_a_spread_that_was_typed_stays_but_not_unnoticed(history):
    send(history, "sd", ["drawn"], text="3")
    assert send(history, "mean", ["drawn"], text="12").notice == ""
    notice = send(history, "mean", ["drawn"], text="1,500").notice
    assert notice.startswith("The spread of drawn is still 3 on a capacity of 1,500.")
    assert history.scenario.network.sd[-1] == 3


def test_making_an_arc_one_way_says_that_its_capacity_back_is_gone(history):
    send(history, "reverse_mean", ["out"], text="3")
    assert send(history, "directed", ["out"], on=True).notice == "Its capacity back was cleared."
