from math import inf

import numpy as np
import pytest

from frontier.editing import arcs, blanks, nodes, review
from frontier.model import correlation, layout
from frontier.model.errors import InputError

NEW = {"id": "new", "tail": "b", "head": "c", "mean": 7, "sd": 1, "cost": 2, "directed": True}


@pytest.mark.parametrize(
    ("do", "undo"),
    [
        (lambda n: arcs.add(n, [NEW]), lambda n: nodes.delete(n, ["c"])),
        (lambda n: arcs.add(n, [NEW | {"head": "t"}]), lambda n: arcs.delete(n, ["new"])),
        (lambda n: arcs.reverse(n, ["left", "out"]), lambda n: arcs.reverse(n, ["out", "left"])),
        (lambda n: arcs.assign(n, ["left"], sd=10), lambda n: arcs.assign(n, ["left"], sd=5)),
        (lambda n: arcs.assign(n, ["out"], cost=inf), lambda n: arcs.assign(n, ["out"], cost=4)),
        (lambda n: nodes.move(n, ["t"], [(0, 0)]), lambda n: nodes.move(n, ["t"], [(13, 50)])),
        (lambda n: nodes.mark(n, ["a"], "sink"), lambda n: nodes.mark(n, ["a"], "")),
        (
            lambda n: nodes.rename(n, {"s": "z", "z": "s"}),
            lambda n: nodes.rename(n, {"s": "z", "z": "s"}),
        ),
    ],
)
def test_an_edit_and_its_opposite_lose_nothing(network, do, undo):
    assert do(network) != network
    assert undo(do(network)) == network


def test_deleting_a_node_takes_its_arcs_roles_and_place(network):
    left = nodes.delete(network, ["s", "z"])
    assert (left.nodes, left.ids) == (("a", "b", "t"), ("left", "right", "out"))
    assert (left.sources, left.sinks, left.zones) == ((), ("t",), ())
    assert left.loadings.tolist() == [[4], [-1], [0]]
    assert left.coordinates.tolist() == [[11, 50], [12, 51], [13, 50]]


def test_everything_can_be_deleted_and_drawn_again(network):
    again = arcs.add(nodes.delete(network, network.nodes), [NEW])
    assert (again.nodes, again.ids, again.factors) == (("b", "c"), ("new",), ("rain",))


def test_a_node_named_s_is_not_made_a_source_behind_the_users_back():
    assert nodes.add(blanks.empty(), ["s", "t"]).sources == ()


def test_sd_is_the_total_and_keeps_correlations(network):
    changed = arcs.assign(network, ["left"], sd=10)
    assert (changed.total_sd[1], changed.sd[1], changed.loadings[1, 0]) == (10, 6, 8)


def test_marking_a_source_as_a_sink_moves_it(network):
    marked = nodes.mark(network, ["s"], "sink")
    assert (marked.sources, marked.sinks) == ((), ("t", "s"))


def test_moving_one_node_leaves_the_rest_of_an_automatic_layout(network):
    bare = nodes.arrange(network)
    moved = nodes.move(bare, ["s"], [(-5, 5)])
    assert np.array_equal(layout.places(moved)[1:], layout.places(bare)[1:])
    assert not moved.geographic


def test_moving_one_node_of_a_typed_network_leaves_the_rest():
    typed = arcs.add(blanks.empty(), [NEW, NEW | {"id": "next", "tail": "c", "head": "d"}])
    moved = nodes.move(typed, ["b"], [(-5, 5)])
    assert np.array_equal(layout.places(moved)[1:], layout.places(typed)[1:])


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda n: arcs.assign(n, ["left"], sd=-1), "Arc 'left': sd is -1"),
        (lambda n: arcs.assign(n, ["lefd"], mean=1), "Did you mean 'left'"),
        (lambda n: arcs.assign(n, ["left"], head=""), "a node at each end"),
        (lambda n: arcs.add(n, [NEW | {"id": "out"}]), "2 arcs are named 'out'"),
        (lambda n: nodes.rename(n, {"a": "b"}), "2 nodes are named 'b'"),
        (lambda n: nodes.delete(n, ["A"]), "No node is named 'A'. Did you mean 'a'"),
    ],
)
def test_bad_edits_are_refused_by_name(network, edit, words):
    with pytest.raises(InputError, match=words):
        edit(network)


def test_a_blank_grid_has_nothing_random():
    network = blanks.blank_grid(3, 4, mean=2.5, sd=1, cost=2)
    inner = np.isfinite(network.mean)
    assert set(network.mean[inner]) == {2.5}
    assert ((~network.directed).sum(), (network.directed & inner).sum()) == (3 * 3, 2 * 4)


@pytest.mark.parametrize(
    ("ids", "strength"), [(("left", "out"), -0.6), (("left", "right", "out"), 0.4)]
)
def test_a_group_is_listed_with_the_strength_it_was_given(network, ids, strength):
    grouped = correlation.together(correlation.independent(network), ids, strength, "river")
    assert review.groups(grouped) == [review.Group("river", ids, pytest.approx(strength))]


def test_the_next_step_names_what_is_missing(network):
    assert review.next_step(network) is None
    assert review.next_step(arcs.reverse(network, ["left", "right"])) is None  # One is two-way.
    assert "No route" in review.next_step(arcs.reverse(network, ["out"]))
    assert "No route" in review.next_step(network.replace(zones=["a"]))
    assert "Mark a sink" in review.next_step(nodes.mark(network, ["t"], ""))
    assert "Mark a source" in review.next_step(nodes.mark(network, ["s"], ""))
    assert "Draw an arc" in review.next_step(blanks.empty())


def test_bends_stay_on_their_road(network):
    assert arcs.reverse(network, ["left"]).bends[1] == network.bends[1][::-1]
    assert arcs.assign(network, ["left"], id="other").bends == network.bends
    assert arcs.assign(network, ["left"], head="t").bends[1] == ()
    assert not nodes.arrange(network).has("bends")
    both = nodes.move(network, ["a", "b"], [(12, 48), (13, 49)])
    assert np.allclose(both.bends[1], np.add(network.bends[1], (1, -2)))
    one = nodes.move(network, ["b"], [(12, 52)])
    near_a, near_b = np.subtract(one.bends[1], network.bends[1])[:, 1]
    assert 0 < near_a < near_b < 1


def test_a_node_keeps_its_fields_whatever_happens_to_the_names(network):
    priced = nodes.revise(network, {"a": {"node_cost": 3}, "b": {"node_cost": 4}})
    swapped = nodes.rename(priced, {"a": "b", "b": "a"})
    assert swapped.node_cost.tolist() == priced.node_cost.tolist() == [inf, 3, 4, inf, inf]
    assert nodes.add(nodes.delete(priced, ["a"]), ["a"]).node_cost.tolist() == [
        inf,
        4,
        inf,
        inf,
        inf,
    ]


def test_a_capacity_back_comes_and_goes_with_its_spread(network):
    unequal = arcs.assign(network, ["out"], reverse_mean=3, reverse_sd=1)
    assert not unequal.directed[3]
    assert arcs.assign(unequal, ["out"], directed=True) == network
    assert not arcs.assign(unequal, ["out"], reverse_mean=np.nan).has("reverse_sd")
    with pytest.raises(InputError, match="Give out a capacity back before"):
        arcs.assign(network, ["out"], reverse_sd=1)
