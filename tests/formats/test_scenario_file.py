"""The scenario file holds every field, present and future."""

import json
import math
from dataclasses import dataclass, replace
from typing import Literal

import pytest

from frontier import InputError, Network, Scenario, Settings, Status
from frontier.formats import scenario_file
from frontier.formats.common.records import plain, restored
from frontier.model.fields import FIELDS, Kind
from frontier.model.risk import RiskLevel
from frontier.model.view import DefenceView, SavedView


def with_every_field():
    """Two arcs and two nodes: the first of each has a value of its own, the second the default."""
    own = {Kind.CHANCE: 0.25, Kind.FLAG: False, Kind.TEXT: 'Zoë "7"', Kind.LINE: ((1.5, -2),)}
    values = {
        name: [own.get(field.kind, 0.1 + 0.2), field.default] for name, field in FIELDS.items()
    }
    return Network(tail=["s", "s"], head=["t", "t"], **values)


VIEW = SavedView(
    level=RiskLevel.from_confidence(0.9),
    budget=25_000.0,
    own_plan=("s->t#1",),
    defence=DefenceView(budget=2.0, own_nodes=("s",)),
)
WORK = Scenario(with_every_field(), Settings(lost=("s->t#2",)), flow_unit="t/h", view=VIEW)


@pytest.mark.parametrize("network", [WORK.network, WORK.network.replace(mean=9)])
def test_every_field_the_view_and_the_pin_survive(network):
    scenario = replace(WORK, pinned=Scenario(network, name="Before"))
    data = scenario_file.dumps(scenario)
    assert scenario_file.loads(data) == scenario
    content = json.loads(data, parse_constant=pytest.fail)
    assert ("arcs" in content["pinned"]) == (network != WORK.network)


def test_a_pin_holds_no_pin():
    assert replace(WORK, pinned=replace(WORK, pinned=WORK)).pinned == WORK


def test_fields_that_are_not_in_use_are_left_out():
    content = json.loads(scenario_file.dumps(Scenario(Network(tail="s", head="t", mean=1))))
    assert list(content["arcs"]) == ["id", "tail", "head", "mean", "sd", "cost", "directed"]
    assert list(content["nodes"]) == ["name"]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("view.budget", "much", 'view.budget is "much", but should be a number'),
        ("view.budget", -1, "chosen budget is -1"),
        ("view.level", {"omega": 1}, "view.level.confidence is missing"),
        ("view.defence.own", [1], r"view.defence.own\[0\] is 1, but should be text"),
        ("arcs.success", [0, 1], "success is 0"),
        ("arcs.sucess", [1, 1], "Did you mean 'success'"),
        ("arcs.bends", [[[1]], []], "bends needs"),
        ("nodes.node_sd", [None, 0], r"nodes.node_sd\[0\] is null"),
        ("pinned.pinned", {}, "'pinned.pinned' is no known key"),
        ("pinned.sinks", [], "pinned.sources is missing"),
    ],
)
def test_damage_is_named(path, value, message):
    content = part = json.loads(scenario_file.dumps(replace(WORK, pinned=WORK)))
    *outer, last = path.split(".")
    for key in outer:
        part = part[key]
    part[last] = value
    with pytest.raises(InputError, match=f"damaged scenario.*{message}"):
        scenario_file.from_json(content, "work.json")


@dataclass(frozen=True)
class Future:
    levels: tuple[RiskLevel, ...]
    pair: tuple[int, float]
    by_name: dict[str, float | None]
    status: Status
    side: Literal["left", "right"] = "left"


def test_any_plain_dataclass_is_stored():
    value = Future((RiskLevel(0, 0.5),), (1, -math.inf), {"a": None, "b": 2}, Status.BOUNDED)
    content = json.loads(json.dumps(plain(value), allow_nan=False))
    assert restored(content, Future) == value
    with pytest.raises(InputError, match='side is "up", but should be "left" or "right"'):
        restored(content | {"side": "up"}, Future)
    with pytest.raises(TypeError, match="cannot be stored"):
        plain({1}, set[int])


def test_the_documented_example_opens(pytestconfig):
    text = (pytestconfig.rootpath / "docs" / "scenarios.md").read_text()
    scenario = scenario_file.loads(text.split("```json")[1].split("```")[0].encode())
    assert (scenario.view.budget, scenario.network.labels[:2]) == (
        25_000,
        ("road", "King's Bridge"),
    )
