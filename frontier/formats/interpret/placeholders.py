"""Capacities that stand for something else, such as 999999 for "no limit"."""

import re

import numpy as np

from frontier.formats.common import headers
from frontier.formats.common.notes import Notes, counted
from frontier.formats.interpret.arc_table import ArcTable
from frontier.model.arrays import Bools, Floats
from frontier.model.lanes import Lanes
from frontier.model.network import Network

_ALL_NINES = [10.0**digits - 1 for digits in range(4, 16)]
_RATING = re.compile(r"rat(e|ing)|limit|mva|mw|[sp]nom")


def find(network: Network) -> float | None:
    """The least capacity, such as 999999, that seems to stand for "no limit"."""
    finite = network.mean[np.isfinite(network.mean)]
    nines = np.isin(finite, _ALL_NINES)
    above_the_rest = finite[nines & (finite > finite[~nines].max(initial=0))]
    suspects = above_the_rest if len(above_the_rest) else finite[nines & (finite > 9999)]
    return float(suspects.min()) if len(suspects) else None


def warn(network: Network, notes: Notes) -> None:
    """Say which capacities look like placeholders."""
    if (value := find(network)) is not None:
        arcs = counted(int((network.mean == value).sum()), "arc")
        notes.warnings.append(
            f"The capacity {value:.0f} ({arcs}) looks like a placeholder, and is read as written. "
            f"If it means no limit, open the file with it as unlimited (--unlimited {value:.0f})."
        )
    if len(network.mean) > 2 and (network.mean == 1).all():
        notes.warnings.append(
            "Every capacity is 1, which looks like a placeholder, and is read as written. If the "
            "real capacities are known, give their column or a constant (--column mean=NAME)."
        )


def lift_zero_ratings(arcs: ArcTable, mean: Floats, kept: Bools) -> Floats:
    """A rating of 0 is unlimited in MATPOWER's columns, and may be so in others."""
    rule, zero = arcs.rules["mean"], (mean == 0) & kept
    keys = [headers.key(column) for column in rule.columns]
    if len(keys) != 1 or not zero.any() or "reverse_mean" in arcs.rules:
        return mean
    count = counted(int(zero.sum()), "arc")
    if re.fullmatch("rate[abc]", keys[0]):
        arcs.notes.assumptions.append(f"As in MATPOWER, 0 in {rule} ({count}) means unlimited.")
        return np.where(zero, np.inf, mean)
    if _RATING.search(keys[0]) or arcs.is_electric:
        arcs.notes.warnings.append(
            f"A rating of 0 in {rule} ({count}) is read as written, so nothing flows there. If it "
            "means no limit, as in power models, say so (--unlimited 0)."
        )
    return mean


def lift(network: Network, least: float, notes: Notes) -> Network:
    """Make each capacity of `least` or more unlimited; or, if `least` is 0, each capacity of 0."""

    def marked(values: Floats) -> Bools:
        return values >= least if least else values == 0

    endless, nodes = marked(network.mean), marked(network.node_mean)
    back = marked(network.reverse_mean)
    arcs = counted(int((endless & np.isfinite(network.mean)).sum()), "arc")
    which = f"{least:.15g} or more" if least else "0"
    notes.assumptions.append(f"Capacities of {which} ({arcs}) are unlimited.")
    notes.retract("If it means no limit, open" if least else "If it means no limit, as")
    # An unlimited way there no longer holds the share from which the way back takes its sd.
    arc_count = len(network.ids)
    lanes = Lanes(network)
    back_sd = lanes.sd[lanes.parts : lanes.parts + arc_count]
    back_sd = np.where(endless & ~np.isnan(network.reverse_mean), back_sd, network.reverse_sd)
    return network.replace(
        mean=np.where(endless, np.inf, network.mean),
        sd=np.where(endless, 0.0, network.sd),
        loadings=np.where(endless[:, None], 0.0, network.loadings),
        reverse_mean=np.where(back, np.inf, network.reverse_mean),
        reverse_sd=np.where(back, np.nan, back_sd),
        node_mean=np.where(nodes, np.inf, network.node_mean),
        node_sd=np.where(nodes, 0.0, network.node_sd),
    )
