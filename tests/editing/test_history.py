from dataclasses import replace
from math import inf

import pytest

from frontier.editing import arcs, blanks, nodes
from frontier.editing import history as limits
from frontier.editing.commands import Inbox
from frontier.editing.history import History
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.model.view import SavedView


@pytest.fixture
def history(network):
    return History(Scenario(network, Settings(confidence=(0.9,))))


def set_mean(history, mean):
    history.edit(arcs.assign(history.scenario.network, ["out"], mean=mean), f"Mean {mean}")


def undo_all(history):
    steps = 0
    while history.undoable:
        history.undo()
        steps += 1
    return steps


def message(history, *edits, client="tab"):
    numbered = [{"number": n, "sheet": history.sheet} | edit for n, edit in enumerate(edits, 1)]
    return {"client": client, "edits": numbered}


def test_opening_another_network_can_be_undone_with_its_settings(history):
    set_mean(history, 1)
    edited, sheet, other = history.scenario, history.sheet, Scenario(blanks.empty())
    history.open(other, "Open")
    assert history.sheet != sheet
    history.undo()
    assert (history.scenario, history.sheet, history.redoable) == (edited, sheet, "Open")
    history.redo()
    assert history.scenario == other


def test_undoing_an_edit_keeps_settings_chosen_since(history, network):
    set_mean(history, 1)
    history.put(replace(history.scenario, settings=Settings(confidence=(0.99,))))
    history.undo()
    assert history.scenario == Scenario(network, Settings(confidence=(0.99,)))


def test_rules_about_a_deleted_or_protected_arc_go_with_a_notice_and_return(network):
    rules = Settings(force=("left", "right"), forbid=("out",))
    history = History(Scenario(network, rules))
    edited = arcs.assign(arcs.delete(network, ["out"]), ["left"], cost=inf)
    assert "what-if rule" in history.edit(edited, "Edit")
    assert history.scenario.settings == Settings(force=("right",))
    history.undo()
    assert history.scenario.settings == rules


def test_rules_and_own_plans_follow_a_renaming_there_and_back(network):
    network = network.replace(node_cost=1)
    rules = Settings(force_nodes=("a",), forbid_nodes=("b",), lost=("out",))
    history = History(Scenario(network, rules, view=SavedView(own_plan_nodes=("a",))))
    renamed = arcs.assign(nodes.rename(network, {"a": "b", "b": "c"}), ["out"], id="exit")
    assert history.edit(renamed, "Rename") == ""
    followed = Settings(force_nodes=("b",), forbid_nodes=("c",), lost=("exit",))
    assert (history.scenario.settings, history.scenario.view.own_plan_nodes) == (followed, ("b",))
    history.put(replace(history.scenario, settings=replace(followed, lost_nodes=("c",))))
    history.undo()
    assert history.scenario.settings == replace(rules, lost_nodes=("b",))
    assert history.scenario.view.own_plan_nodes == ("a",)


def test_rules_about_a_deleted_or_protected_node_go_and_return(network):
    network = network.replace(node_cost=1)
    rules = Settings(force_nodes=("a",), lost_nodes=("b", "z"), lost=("out",))
    history = History(Scenario(network, rules))
    edited = nodes.revise(nodes.delete(network, ["b"]), {"a": {"node_cost": inf}})
    assert "what-if rule" in history.edit(edited, "Edit")
    assert history.scenario.settings == Settings(lost_nodes=("z",))
    history.undo()
    assert history.scenario.settings == rules


def test_a_change_that_changes_nothing_is_no_step(history):
    set_mean(history, 9)
    assert history.undoable is None


def test_the_listener_hears_edits_undo_and_redo(history):
    heard = []
    history.listener = lambda scenario: heard.append(scenario.network.mean[3])
    set_mean(history, 1)
    history.undo()
    history.redo()
    assert heard == [1, 9, 1]


@pytest.mark.parametrize(("limit", "value", "steps"), [("MOST_STEPS", 3, 3), ("MOST_BYTES", 1, 1)])
def test_old_steps_are_forgotten_but_never_the_last(history, monkeypatch, limit, value, steps):
    monkeypatch.setattr(limits, limit, value)
    for mean in range(6):
        set_mean(history, mean)
    assert undo_all(history) == steps
    assert history.scenario.network.mean[3] == 5 - steps


def test_repeated_messages_apply_each_edit_once(history, network):
    inbox, reverse = Inbox(), {"kind": "reverse", "arcs": ["out"]}
    for count in (1, 1, 3, 2, 3):
        inbox.receive(message(history, *[reverse] * count), history)
    assert history.scenario.network == arcs.reverse(network, ["out"])
    assert (inbox.number, undo_all(history)) == (3, 3)


def test_a_refused_edit_is_reported_and_the_rest_go_on(history):
    inbox = Inbox()
    twin, fresh = ({"kind": "add_node", "name": name, "place": [1, 2]} for name in "ac")
    inbox.receive(message(history, twin, fresh), history)
    assert "2 nodes are named 'a'" in inbox.notice
    assert history.scenario.network.nodes[-1] == "c"


def test_an_edit_never_lands_on_another_network(history, network):
    late = message(history, {"kind": "delete", "arcs": ["out"], "nodes": []})
    history.open(Scenario(network.replace(), name="Other"), "Open")
    inbox = Inbox()
    inbox.receive(late, history)
    assert "out" in history.scenario.network.ids
    assert "left out" in inbox.notice


def test_unprotecting_restores_the_cost_or_says_that_it_cannot(history):
    inbox = Inbox()
    protect = {"kind": "removable", "keys": ["left"], "field": "cost", "on": False}
    release = protect | {"keys": ["left", "in", "out"], "on": True}
    inbox.receive(message(history, protect, release), history)
    assert history.scenario.network.cost.tolist() == [1, 2, 3, 4, 5]
    assert inbox.notice == "The cost of arc in is now 1; type the real one."


def test_a_listener_that_was_cut_short_is_called_again_once(history):
    def stopped(_):
        raise KeyboardInterrupt

    history.listener, heard = stopped, []
    with pytest.raises(KeyboardInterrupt):
        set_mean(history, 1)
    history.listener = heard.append
    history.announce()
    history.announce()
    assert [scenario.network.mean[3] for scenario in heard] == [1]


def test_a_files_warnings_and_assumptions_say_that_they_predate_the_edits(network):
    history = History(Scenario(network, warnings=("No path.",), assumptions=("No sd.",)))
    set_mean(history, 1)
    set_mean(history, 2)
    assert history.scenario.warnings == ("Before your edits: No path.",)
    assert history.scenario.assumptions == ("Before your edits: No sd.",)
