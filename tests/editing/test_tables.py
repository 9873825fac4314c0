from math import inf

import pytest

from frontier.editing import arcs, blanks, nodes
from frontier.editing.tables import ArcTable, NodeTable
from frontier.model.errors import InputError

ROW = {"Mean": "10", "Spread": "2", "Cost": "1", "Direction": "forward"}


def edits(edited=None, added=(), deleted=()):
    return {"edited_rows": edited or {}, "added_rows": list(added), "deleted_rows": list(deleted)}


def test_only_the_edited_cell_changes_whatever_the_table_rounds(network):
    changed = ArcTable(network).apply(network, edits({2: {"Cost": " Protected "}}))
    assert changed == arcs.assign(network, ["right"], cost=inf)


def test_edits_pile_up_without_being_applied_twice(network):
    table, cells = ArcTable(network), {3: {"Direction": "reversed", "Name": "back"}}
    now = table.apply(network, edits(cells))
    now = table.apply(now, edits(cells, deleted=[0]))
    now = table.apply(now, edits({3: cells[3] | {"Mean": "2.5"}}, deleted=[0]))
    expected = arcs.assign(network, ["out"], id="back", tail="t", head="b", mean=2.5)
    assert now == arcs.delete(expected, ["in"])


def test_an_edit_made_on_the_canvas_meanwhile_is_kept(network):
    moved_on = arcs.assign(arcs.delete(network, ["in"]), ["out"], cost=8)
    changed = ArcTable(network).apply(moved_on, edits({3: {"Mean": "1"}}))
    assert changed == arcs.assign(moved_on, ["out"], mean=1)


def test_a_narrowed_table_edits_the_right_arcs_and_leaves_the_rest(network):
    changed = ArcTable(network, ["right", "loop"]).apply(network, edits(deleted=[1]))
    assert changed == arcs.delete(network, ["loop"])


def test_a_new_row_waits_for_its_ends_then_gets_a_name():
    now = blanks.empty()
    table = ArcTable(now)
    now = table.apply(now, edits(added=[ROW | {"From": "007"}]))
    assert not now.nodes
    first = ROW | {"From": "007", "To": "NA"}
    now = table.apply(now, edits(added=[first]))
    now = table.apply(now, edits(added=[first | {"Mean": "unlimited"}, first]))
    assert (now.ids, now.nodes, now.mean.tolist()) == (("a1", "a2"), ("007", "NA"), [inf, 10])
    assert table.apply(now, edits(added=[first])).mean.tolist() == [10]


@pytest.mark.parametrize("text", ["-1", "1,5", "nan", "inf", "", None])
def test_a_bad_cell_is_named_and_holds_back_nothing_once_mended(network, text):
    table = ArcTable(network)
    with pytest.raises(InputError, match=r"Arc 'out': Spread is .*; type a number"):
        table.apply(network, edits({1: {"Cost": "7"}, 3: {"Spread": text}}))
    mended = table.apply(network, edits({1: {"Cost": "7"}, 3: {"Spread": "6"}}))
    assert (mended.cost[1], mended.sd[3]) == (7, 6)


def test_the_node_table_renames_marks_moves_adds_and_deletes(network):
    cells = {1: {"Name": "gate", "Role": "source", "x": 10.5}, 3: {"Role": "ordinary"}}
    added = [{"Name": "c", "Role": "sink"}, {"Role": "ordinary"}]
    changed = NodeTable(network).apply(network, edits(cells, added, deleted=[0]))
    expected = nodes.add(nodes.rename(nodes.delete(network, ["s"]), {"a": "gate"}), ["c"])
    expected = nodes.move(expected, ["gate"], [(10.5, 50)])
    assert changed == expected.replace(sources=["gate"], sinks=["t", "c"])
