"""Adding and removing factors."""

import math
from collections.abc import Iterable, Sequence
from itertools import count, islice

import numpy as np

from frontier.model.arrays import Floats
from frontier.model.errors import InputError, suggestion
from frontier.model.network import Network


def together(network: Network, arc_ids: Iterable[str], correlation: float, name: str) -> Network:
    """Make arcs rise and fall together, through a new factor `name`. Each keeps its total sd.

    The correlation of every pair rises by `correlation`. It may be negative for two arcs. Arcs
    with no sd stay certain.
    """
    arcs = np.unique(network.arc_indices(arc_ids))
    arcs = arcs[network.total_sd[arcs] > 0]
    if len(arcs) < 2:
        raise InputError("Choose at least two arcs with an sd above 0: certain arcs never move.")
    if not (-1 if len(arcs) == 2 else 0) <= correlation <= 1:
        raise InputError(
            f"The correlation is {correlation:g}; use 0 to 1, or down to -1 for exactly two arcs."
        )
    total = network.total_sd[arcs]
    free = (network.sd[arcs] / total) ** 2
    if abs(correlation) > free.min() + 1e-12:
        raise InputError(
            f"Arc {network.ids[arcs[free.argmin()]]!r} already moves with other arcs, which leaves "
            f"room for a correlation of {math.floor(100 * free.min() + 1e-9) / 100:g} at most. "
            "Use less, or delete one of its other shared causes."
        )
    sd, column = network.sd.copy(), np.zeros((len(network.ids), 1))
    sd[arcs] = total * np.sqrt(np.maximum(free - abs(correlation), 0))
    column[arcs, 0] = total * math.sqrt(abs(correlation))
    column[arcs[0]] *= math.copysign(1, correlation)
    return extended(network.replace(sd=sd), column, [name])


def apart(network: Network, factor_name: str) -> Network:
    """Remove one factor and return its variance to the arcs' own noise; this undoes `together`."""
    if factor_name not in network.factors:
        hint = suggestion(factor_name, network.factors)
        raise InputError(f"The network has no factor named {factor_name!r}.{hint}")
    column = network.factors.index(factor_name)
    return network.replace(
        sd=np.hypot(network.sd, network.loadings[:, column]),
        loadings=np.delete(network.loadings, column, axis=1),
        factors=[name for name in network.factors if name != factor_name],
    )


def independent(network: Network) -> Network:
    """The network with no correlation, each arc keeping its total sd."""
    return network.replace(sd=network.total_sd, loadings=None, factors=None)


def extended(network: Network, loadings: Floats, names: Sequence[str] | None) -> Network:
    """Add factors with these `loadings`. With no `names`, they are numbered."""
    numbered = (f"factor_{number}" for number in count(1))
    unused = (name for name in numbered if name not in network.factors)
    return network.replace(
        loadings=np.hstack([network.loadings, loadings]),
        factors=[*network.factors, *(names or islice(unused, loadings.shape[1]))],
    )
