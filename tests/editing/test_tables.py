from math import inf

import pytest

from frontier.editing import arcs, blanks, nodes, values
from frontier.editing.tables import ArcTable, NodeTable
from frontier.model.errors import InputError
from frontier.model.fields import Kind
from frontier.model.network import Network
from frontier.model.scenario import Scenario

ROW = {"mean": "10", "sd": "2", "cost": "1", "directed": "one-way"}


def edits(edited=None, added=(), deleted=()):
    return {"edited_rows": edited or {}, "added_rows": list(added), "deleted_rows": list(deleted)}


def test_only_the_edited_cell_changes_whatever_the_table_rounds(network):
    changed = ArcTable(Scenario(network)).apply(network, edits({2: {"cost": " Protected "}}))
    assert changed == arcs.assign(network, ["right"], cost=inf)


def test_costs_with_cents_all_show_them():
    network = Network(tail=["s"] * 4, head=["t"] * 4, mean=1.5, cost=[4100.5, 0.25, 7, inf])
    table = ArcTable(Scenario(network))
    assert table.frame["cost"].tolist() == ["4,100.50", "0.25", "7.00", "protected"]
    assert table.apply(network, edits({0: {"mean": "1.5"}})) == network


def test_edits_pile_up_without_being_applied_twice(network):
    table, cells = (
        ArcTable(Scenario(network), chosen=["id"]),
        {3: {"directed": "reversed", "id": "back"}},
    )
    now = table.apply(network, edits(cells))
    now = table.apply(now, edits(cells, deleted=[0]))
    now = table.apply(now, edits({3: cells[3] | {"mean": "2.5"}}, deleted=[0]))
    expected = arcs.assign(network, ["out"], id="back", tail="t", head="b", mean=2.5)
    assert now == arcs.delete(expected, ["in"])


def test_an_edit_made_on_the_canvas_meanwhile_is_kept(network):
    moved_on = arcs.assign(arcs.delete(network, ["in"]), ["out"], cost=8)
    changed = ArcTable(Scenario(network)).apply(moved_on, edits({3: {"mean": "1"}}))
    assert changed == arcs.assign(moved_on, ["out"], mean=1)


def test_a_narrowed_table_edits_the_right_arcs_and_leaves_the_rest(network):
    changed = ArcTable(Scenario(network), ["right", "loop"]).apply(network, edits(deleted=[1]))
    assert changed == arcs.delete(network, ["loop"])


def test_a_new_row_waits_for_its_ends_then_gets_a_name():
    now = blanks.empty()
    table = ArcTable(Scenario(now))
    now = table.apply(now, edits(added=[ROW | {"tail": "007"}]))
    assert not now.nodes
    first = ROW | {"tail": "007", "head": "NA"}
    now = table.apply(now, edits(added=[first]))
    now = table.apply(now, edits(added=[first | {"mean": "unlimited"}, first]))
    assert (now.ids, now.nodes, now.mean.tolist()) == (("a1", "a2"), ("007", "NA"), [inf, 10])
    assert table.apply(now, edits(added=[first])).mean.tolist() == [10]


@pytest.mark.parametrize("text", ["-1", "1.500", "nan", "inf", "", None])
def test_a_bad_cell_is_named_and_holds_back_nothing_once_mended(network, text):
    table = ArcTable(Scenario(network))
    with pytest.raises(InputError, match=r"Arc 'out', Spread: .*(Use|Write) "):
        table.apply(network, edits({1: {"cost": "7"}, 3: {"sd": text}}))
    mended = table.apply(network, edits({1: {"cost": "7"}, 3: {"sd": "6"}}))
    assert (mended.cost[1], mended.sd[3]) == (7, 6)


def test_the_node_table_renames_marks_moves_adds_and_deletes(network):
    cells = {1: {"id": "gate", "role": "source", "x": "10.5"}, 3: {"role": "ordinary"}}
    added = [{"id": "c", "role": "sink"}, {"role": "ordinary"}]
    changed = NodeTable(Scenario(network)).apply(network, edits(cells, added, deleted=[0]))
    expected = nodes.add(nodes.rename(nodes.delete(network, ["s"]), {"a": "gate"}), ["c"])
    expected = nodes.move(expected, ["gate"], [(10.5, 50)])
    assert changed == expected.replace(sources=["gate"], sinks=["t", "c"])


def test_cells_are_read_as_people_type_them(network):
    table = ArcTable(Scenario(network, cost_unit="$"), chosen=["success"])
    cells = {"names": "Quay", "mean": "1,500", "sd": "10 %", "cost": "$5k", "success": "75 %"}
    expected = {"names": "Quay", "mean": 1500, "sd": 150, "cost": 5000, "success": 0.75}
    assert table.apply(network, edits({3: cells})) == arcs.assign(network, ["out"], **expected)


def test_rarer_columns_show_only_once_they_are_used(network):
    assert ArcTable.in_use(network) == []
    used = network.replace(success=0.5, node_cost=2)
    assert (ArcTable.in_use(used), NodeTable.in_use(used)) == (
        ["success"],
        ["node_mean", "node_cost"],
    )


@pytest.mark.parametrize("field", values.EDITABLE, ids=lambda field: field.attribute)
def test_every_declared_field_has_a_column_that_edits_it(network, field):
    kind = ArcTable if field.of == "arc" else NodeTable
    network = arcs.assign(network, ["left"], reverse_mean=3) if "sd" in field.column else network
    table = kind(Scenario(network), chosen=list(kind.optional()))
    text, value = {Kind.TEXT: ("Quay", "Quay"), Kind.FLAG: ("two-way", False)}.get(
        field.kind, ("0.25", 0.25)
    )
    changed = table.apply(network, edits({1: {field.attribute: text}}))
    assert values.shown(network, field)[1] != value
    assert values.shown(changed, field)[1] == pytest.approx(value)
    assert table.apply(changed, edits({1: {field.attribute: text}})) == changed


def test_a_table_is_rebuilt_when_an_edit_changes_another_of_its_cells(network):
    table = ArcTable(Scenario(network), chosen=["reverse_mean"])
    now = table.apply(network, edits({1: {"cost": "7"}}))
    assert not table.outdated
    now = table.apply(now, edits({1: {"cost": "7", "reverse_mean": "3"}}))
    assert table.outdated
    assert not now.directed[1]
