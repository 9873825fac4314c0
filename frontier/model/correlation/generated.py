"""Invented correlation, drawn from a seed."""

import math

import numpy as np

from frontier.model.arrays import Floats, Ints
from frontier.model.correlation.factors import extended
from frontier.model.errors import InputError
from frontier.model.grids import seeded
from frontier.model.network import Network

_MOST_FACTORS = 1_000
_MOST_LOADINGS = 50_000_000
_SHOCK_WIDTH = 1 / 6  # Of the network's extent.


def paper_factors(
    network: Network, columns: int, rows: int, *, factors: int = 20, seed: int = 0
) -> Network:
    """Add the paper's random factor model for a grid of `columns` by `rows` nodes.

    The factor covariance is ``H @ H.T``, with H uniform within ±100 / (columns · rows). One
    exposure in five is uniform from 0 to 0.1, and the rest are 0.
    """
    _check_count(network, factors, "factors")
    random = seeded(seed).spawn(1)[0]  # Apart from the draws of a grid with the same seed.
    shape = (len(network.ids), factors)
    exposures = random.uniform(0, 0.1, shape) * (random.random(shape) < 0.2)
    exposures[np.isinf(network.mean)] = 0
    mixing = random.uniform(-1, 1, (factors, factors)) * 100 / (columns * rows)
    return extended(network, exposures @ mixing, None)


def regional_shocks(
    network: Network, *, shocks: int = 8, strength: float = 0.6, seed: int = 0
) -> Network:
    """Add shocks that each move the capacities around one random arc together.

    At its centre a shock's sd is `strength` times the arc's own. It fades like a bell curve, a
    sixth of the network wide: by coordinates if every node has them, or else by steps along arcs.
    """
    _check_count(network, shocks, "shocks")
    if not 0 <= strength <= 1e6:
        raise InputError(f"The shocks' strength is {strength:g}; use a number >= 0, such as 0.6.")
    own = np.where(np.isfinite(network.mean), network.sd, 0.0)
    if not own.any():
        raise InputError("Shocks scale with each arc's sd, and no arc has one. Set an sd first.")
    uncertain = np.flatnonzero(own)
    centres = seeded(seed).spawn(1)[0].choice(uncertain, shocks, replace=shocks > len(uncertain))
    bells = np.exp(-0.5 * (_distances(network, centres, uncertain) / _SHOCK_WIDTH) ** 2)
    return extended(network, strength * own[:, None] * np.where(bells > 1e-3, bells, 0), None)


def _check_count(network: Network, number: int, what: str) -> None:
    most = min(_MOST_FACTORS, _MOST_LOADINGS // max(len(network.ids), 1))
    if not 1 <= number <= most:
        raise InputError(f"The number of {what} is {number}; use 1 to {most:,} on this network.")


def _distances(network: Network, centres: Ints, among: Ints) -> Floats:
    """From each arc (rows) to each centre arc, as a share of the extent of the arcs `among`."""
    tail, head, places = network.tail_index, network.head_index, network.coordinates
    if places is not None and not np.isnan(places).any():
        middle = (places[tail] + places[head]) / 2
        if network.geographic:
            middle[:, 0] *= math.cos(math.radians(middle[:, 1].mean()))
        offsets = middle[:, None] - middle[centres]
        return np.linalg.norm(offsets, axis=2) / (np.ptp(middle[among], axis=0).max() or 1)
    from scipy.sparse import csgraph, csr_array  # Slow to import.

    # Unlimited arcs are left out: those at a source or a sink would put far places side by side.
    real = np.isfinite(network.mean)
    graph = csr_array((np.ones(real.sum()), (tail[real], head[real])), (len(network.nodes),) * 2)
    steps = csgraph.dijkstra(graph, directed=False, indices=tail[centres], unweighted=True).T
    steps = np.minimum(steps[tail], steps[head])
    # The longest way runs from corner to corner, and the extent is a side.
    return math.sqrt(2) * steps / (steps[np.isfinite(steps)].max() or 1)
