"""What a planner should know about the network being drawn."""

from dataclasses import dataclass

import numpy as np

from frontier.model.links import connected
from frontier.model.network import Network


@dataclass(frozen=True, slots=True)
class Group:
    """The arcs that one factor moves. `strength` is its average share of their variance.

    For a group made by `frontier.correlation.together` that is the correlation asked for, and it
    is negative for a pair that moves in opposite ways.
    """

    name: str
    arcs: tuple[str, ...]
    strength: float


def groups(network: Network) -> list[Group]:
    """One group for each factor."""
    found, ids = [], np.array(network.ids, dtype=object)
    for name, column in zip(network.factors, network.loadings.T, strict=True):
        members = np.flatnonzero(column)
        shares = column[members] / network.total_sd[members]
        strength = shares.prod() if len(members) == 2 else shares @ shares / max(1, len(members))
        found.append(Group(name, tuple(ids[members]), float(strength)))
    return found


def next_step(network: Network) -> str | None:
    """What the network still needs before its frontier says anything, if it needs something."""
    if not network.ids:
        return "Draw an arc with the Arc tool, or type one into the Arcs table."
    if not network.sources:
        return "Mark a source, where the flow starts."
    if not network.sinks:
        return "Mark a sink, where the flow ends."
    if not connected(network):
        return "No route leads from a source to a sink. Add an arc, or check arrows and capacities."
    return None
