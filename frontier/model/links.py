"""The one statement of where flow can go: two-way arcs, zones, nodes, supplies and demands.

The solvers, the simulation and the readers' warnings all start from `links`. Only the recheck
states these rules again, so that a mistake here cannot hide itself.
"""

from typing import NamedTuple

import numpy as np

from frontier.model.arrays import Bools, Ints
from frontier.model.lanes import Lanes
from frontier.model.network import Network

SOURCE, SINK = 0, 1


class Links(NamedTuple):
    """A directed graph on `size` vertices, in which all flow runs from `SOURCE` to `SINK`.

    Link i runs from ``tail[i]`` to ``head[i]`` and has the capacity of lane ``lane[i]``. It is
    lost or attacked with part ``part[i]``. See `frontier.model.lanes` for both numberings.
    `splits` are the positions of the links that join the two halves of a node.
    """

    size: int
    tail: Ints
    head: Ints
    lane: Ints
    part: Ints
    splits: Ints


def links(network: Network, gone: Ints | None = None, attackable: Bools | None = None) -> Links:
    """The links of `network` without the parts `gone`. A node that is gone takes its arcs along.

    - A two-way arc is two links.
    - No flow passes through a zone.
    - A node with a capacity, or an `attackable` one (by default, one with a cost), is split: its
      arcs enter one half and leave the other, and one link joins the halves.
    - The capacity of a source limits its supply, and that of a sink its demand. Other flow may
      pass through either without limit, until it is attacked.
    """
    arcs, nodes = len(network.ids), len(network.nodes)
    parts = arcs + nodes
    present = np.ones(parts, dtype=bool)
    if gone is not None:
        present[gone] = False
    source, sink, zone = np.zeros((3, nodes), dtype=bool)
    source[network.node_indices(network.sources)] = True
    sink[network.node_indices(network.sinks)] = True
    zone[network.node_indices(network.zones)] = True
    may_enter, may_leave = present[arcs:] & (sink | ~zone), present[arcs:] & (source | ~zone)

    limited, used = np.isfinite(network.node_mean), may_enter | may_leave
    if attackable is None:
        attackable = np.isfinite(network.node_cost)
    split = used & (attackable | (limited & ~source & ~sink))
    inlet = np.arange(nodes) + 2
    inlet[source & ~limited] = SOURCE
    inlet[sink & ~limited & ~split] = SINK
    outlet = np.where(split, nodes + 1 + np.cumsum(split), inlet)
    outlet[sink & ~limited] = SINK

    along = np.flatnonzero(present[:arcs] & (network.tail_index != network.head_index))
    against = along[~network.directed[along]]
    start = np.concatenate([network.tail_index[along], network.head_index[against]])
    end = np.concatenate([network.head_index[along], network.tail_index[against]])
    lane = np.concatenate([along, against + parts * ~np.isnan(network.reverse_mean[against])])
    open_ = may_leave[start] & may_enter[end] & (outlet[start] != SINK) & (inlet[end] != SOURCE)

    supplies, demands = (np.flatnonzero(used & limited & role) for role in (source, sink))
    halved = np.flatnonzero(split)
    through = arcs + halved + parts * (limited & (source | sink))[halved]
    groups = (
        (outlet[start[open_]], inlet[end[open_]], lane[open_]),
        (np.full_like(supplies, SOURCE), inlet[supplies], arcs + supplies),
        (outlet[demands], np.full_like(demands, SINK), arcs + demands),
        (inlet[halved], outlet[halved], through),
    )
    tail, head, lane = map(np.concatenate, zip(*groups, strict=True))
    splits = np.arange(len(lane) - len(halved), len(lane))
    return Links(nodes + 2 + len(halved), tail, head, lane, lane % parts, splits)


def connected(network: Network) -> bool:
    """Whether any flow can get from a source to a sink."""
    # A plain search, because importing SciPy takes longer than reading most files.
    graph = links(network)
    usable = ~Lanes(network).empty[graph.lane]
    starts, ends = graph.tail[usable], graph.head[usable]
    order = np.argsort(starts, kind="stable")
    first = np.searchsorted(starts[order], np.arange(graph.size + 1)).tolist()
    onward = ends[order].tolist()
    stack, seen = [SOURCE], {SOURCE}
    while stack:
        vertex = stack.pop()
        for neighbour in onward[first[vertex] : first[vertex + 1]]:
            if neighbour not in seen:
                seen.add(neighbour)
                stack.append(neighbour)
    return SINK in seen
