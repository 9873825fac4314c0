"""Shrinking a graph to the part where a better plan can still lie.

Take a flow f of value F under ``min(weight, μ·cost)``. For any plan, ``weight kept + μ·cost``
exceeds F by exactly: ``weight − f`` on each kept arc, ``μ·cost − f`` on each removed arc, and f on
each arc that enters the source side. None of these is negative, so in a plan that exceeds F by at
most some slack, none exceeds that slack.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frontier.engine.mincut.general.flows import max_flow
from frontier.engine.mincut.graph import CutGraph
from frontier.model.arrays import Bools, Floats

# Contraction repeats, with a new flow on what is left, while it keeps less than this share.
_WORTH_REPEATING = 0.85


class Core(NamedTuple):
    """A contracted graph, with what a good plan may still do to each arc.

    `one_way` arcs cannot enter the source side.
    """

    graph: CutGraph
    may_keep: Bools
    may_hit: Bools
    one_way: Bools


def contract(
    graph: CutGraph, weight: Floats, price: float, flow: Floats, value: float, room: float
) -> Core | None:
    """The core that holds every plan with ``weight kept + price·cost <= room``; None if none does.

    `flow` is a feasible flow of `value`. The core's `origin` numbers the arcs of `graph`.
    """
    may_keep, may_hit, one_way = np.ones(len(weight), bool), np.ones(len(weight), bool), flow < 0
    fee = price * graph.cost
    core: CutGraph | None = replace(graph, origin=np.arange(len(weight)))
    while core is not None and (slack := room - value) >= 0:
        arcs = core.origin
        may_keep[arcs] &= weight[arcs] - flow <= slack
        may_hit[arcs] &= fee[arcs] - flow <= slack
        one_way[arcs] |= flow > slack
        solid, back = ~(may_keep | may_hit)[arcs], one_way[arcs]
        core = core.merged(
            np.concatenate([core.tail[solid], core.head[back]]),
            np.concatenate([core.head[solid], core.tail[back]]),
        )
        if core is None:
            break
        left = core.origin
        if len(left) >= _WORTH_REPEATING * len(arcs):
            return Core(core, may_keep[left], may_hit[left], one_way[left])
        keeping = np.where(may_keep[left], weight[left], np.inf)
        value, flow, _ = max_flow(
            core, np.minimum(keeping, np.where(may_hit[left], fee[left], np.inf))
        )
    return None
