"""Two-way roads that a file stores as two opposite arcs."""

from dataclasses import replace
from operator import itemgetter

import numpy as np

from frontier.formats.common.notes import Notes, counted
from frontier.formats.interpret import tally
from frontier.model.arrays import Floats, Ints
from frontier.model.fields import ARC_FIELDS
from frontier.model.network import Network
from frontier.model.settings import Settings

Pairs = list[tuple[int, int]]

# One arc has one of each of these, whichever way flow crosses it.
_SHARED = [
    field.attribute
    for field in ARC_FIELDS
    if not field.cosmetic and field.unit != "flow" and field.attribute != "directed"
]


def opposite_pairs(network: Network) -> tuple[Pairs, Pairs]:
    """Pairs of opposite arcs that can be removed: those that one arc can stand for, and the rest.

    The first kind may differ in mean and sd. Arcs that are alike in those too are paired first.
    """
    tail, head = network.tail_index, network.head_index
    usable = network.directed & (tail != head) & np.isfinite(network.cost)
    usable &= (network.mean > 0) | (network.total_sd > 0)
    arcs = np.flatnonzero(usable)
    shared = [getattr(network, name) for name in _SHARED if name == "cost" or network.has(name)]
    # The way back takes its loadings from the way there, in proportion to its mean.
    shares = network.loadings
    if network.factors:
        plain = (network.mean > 0) & np.isfinite(network.mean)
        shares = np.round(shares / np.where(plain, network.mean, 1)[:, None], 12) + 0.0
        shares = np.column_stack([shares, plain | ~shares.any(axis=1)])
    rounds: list[Pairs] = []
    for alike in ([network.mean, network.sd, network.loadings, *shared], [shares, *shared], []):
        values = np.column_stack([np.zeros(len(arcs)), *(column[arcs] for column in alike)])
        rounds.append(_match(arcs, tail[arcs], head[arcs], values))
        usable[np.array(rounds[-1], dtype=np.int64)] = False
        arcs = arcs[usable[arcs]]
    return rounds[0] + rounds[1], rounds[2]


def _match(arcs: Ints, tail: Ints, head: Ints, values: Floats) -> Pairs:
    """Pair each of `arcs` with the latest free one before it that is opposite and as `values`."""
    keys = np.column_stack([values, np.minimum(tail, head), np.maximum(tail, head)])
    order = np.lexsort(keys.T)
    keys, arcs, rising = keys[order], arcs[order], (tail < head)[order]
    starts = np.flatnonzero(np.r_[True, (keys[1:] != keys[:-1]).any(axis=1)])
    sizes = np.diff(starts, append=len(arcs))
    twos = starts[sizes == 2]  # Nearly every group of equal keys is one of these.
    twos = twos[rising[twos] != rising[twos + 1]]
    pairs = list(zip(arcs[twos].tolist(), arcs[twos + 1].tolist(), strict=True))
    for start, size in zip(starts[sizes > 2].tolist(), sizes[sizes > 2].tolist(), strict=True):
        waiting: tuple[list[int], list[int]] = [], []
        group = slice(start, start + size)
        for arc, way in zip(arcs[group].tolist(), rising[group].tolist(), strict=True):
            if waiting[not way]:
                pairs.append((waiting[not way].pop(), arc))
            else:
                waiting[way].append(arc)
    return sorted(pairs, key=itemgetter(1))


def warn(network: Network, notes: Notes) -> None:
    """Say what it means that some roads are two arcs."""
    fit, unfit = opposite_pairs(network)
    if not fit and not unfit:
        return
    first, second = (network.ids[arc] for arc in (fit or unfit)[0])
    offer = "The directions differ in more than their capacity, so they cannot be merged."
    if fit:
        which = f"the {len(fit):,} that differ at most in capacity" if unfit else "each pair"
        offer = f"Merging {which} makes that one payment (--two-way)."
    notes.warnings.append(
        f"{counted(len(fit) + len(unfit), 'pair')} of opposite arcs, such as {first!r} and "
        f"{second!r}, may be two-way roads. The frontier pays for one direction only, but your own "
        f"plan would pay twice to close both. {offer}"
    )


def merge(network: Network, settings: Settings, notes: Notes) -> tuple[Network, Settings]:
    """Make one two-way arc of each pair that allows it. It keeps the id of the pair's first arc."""
    fit, unfit = opposite_pairs(network)
    notes.retract("of opposite arcs")
    if unfit:
        first, second = (network.ids[arc] for arc in unfit[0])
        notes.warnings.append(
            f"{counted(len(unfit), 'pair')} of opposite arcs, such as {first!r} and {second!r}, "
            "not merged, because their costs, chances of success or shared causes differ. Each "
            "direction is still paid for on its own. To merge them, make those values equal."
        )
    if not fit:
        return network, settings
    firsts, seconds = np.array(fit, dtype=np.int64).T
    unequal = (network.mean[firsts] != network.mean[seconds]) | (
        network.sd[firsts] != network.sd[seconds]
    )
    directed, back, back_sd = (
        values.copy() for values in (network.directed, network.reverse_mean, network.reverse_sd)
    )
    directed[firsts] = False
    back[firsts[unequal]] = network.mean[seconds[unequal]]
    back_sd[firsts[unequal]] = network.sd[seconds[unequal]]
    names = list(network.names)
    for there, other in fit:
        names[there] = " / ".join(dict.fromkeys(filter(None, (names[there], names[other]))))
    merged = network.replace(directed=directed, reverse_mean=back, reverse_sd=back_sd, names=names)
    merged = merged.with_arcs(~np.isin(np.arange(len(directed)), seconds))
    own = f", and {unequal.sum():,} keep a capacity for each direction" * bool(unequal.any())
    reason = (
        f"{counted(len(fit), 'pair')} of opposite arcs merged into one two-way arc each: one "
        f"payment closes both directions{own}."
    )
    tally.recount(merged, reason, notes)
    heir = {network.ids[second]: network.ids[first] for first, second in fit}
    force, forbid, lost = (
        tuple(dict.fromkeys(heir.get(name, name) for name in ids))
        for ids in (settings.force, settings.forbid, settings.lost)
    )
    return merged, replace(settings, force=force, forbid=forbid, lost=lost)
