"""A warning about a network that falls into pieces, where that may change the flow."""

import numpy as np

from frontier.formats.common.notes import Notes, counted, listed, quoted
from frontier.model.arrays import Ints
from frontier.model.network import Network

# Real maps have a few stray lines. This share of them suggests junctions that were missed.
_NOTABLE_SHARE = 0.05


def warn(network: Network, notes: Notes, *, drawn: bool) -> None:
    """Warn of sources and sinks that are cut off, and of much that is if the arcs were `drawn`."""
    if not drawn and len(network.sources) < 2 and len(network.sinks) < 2:
        return  # The warning that no path leads from the one to the other says it all.
    piece = _pieces(len(network.nodes), network.tail_index, network.head_index)
    arcs = np.bincount(piece[network.tail_index], minlength=len(piece))
    if (count := np.count_nonzero(arcs)) < 2:
        return
    starts, ends = (piece[network.node_indices(n)] for n in (network.sources, network.sinks))
    live = np.intersect1d(starts, ends) if len(starts) and len(ends) else np.array([arcs.argmax()])
    terminals = zip([*network.sources, *network.sinks], [*starts, *ends], strict=True)
    useful = set(live.tolist())
    stranded = [name for name, own in terminals if arcs[own] and own not in useful]
    outside = len(network.ids) - int(arcs[live].sum())
    start = f"The network falls into {counted(int(count), 'piece')} that do not touch"
    advice = "Check that lines which should meet do." if drawn else "Check for missing arcs."
    if stranded and len(starts) and len(ends):
        notes.warnings.append(
            f"{start}. No flow starts or ends at {listed(stranded, 5)}, whose piece lacks a source "
            f"or a sink. {advice}"
        )
    elif drawn and outside >= _NOTABLE_SHARE * len(network.ids):
        sample = network.ids[int(np.argmin(np.isin(piece[network.tail_index], live)))]
        notes.warnings.append(
            f"{start}. {outside:,} of its {len(network.ids):,} arcs, such as {quoted(sample)}, lie "
            f"apart from the rest and can carry none of the flow. {advice}"
        )


def _pieces(size: int, tail: Ints, head: Ints) -> Ints:
    """For each node, the least node that arcs connect it to, whichever way they run."""
    piece = np.arange(size)
    while (apart := piece[tail] != piece[head]).any():
        tail, head = tail[apart], head[apart]
        pairs = np.sort([piece[tail], piece[head]], axis=0)
        np.minimum.at(piece, pairs[1], pairs[0])
        while (piece != (further := piece[piece])).any():
            piece = further
    return piece
