"""Whether negative correlation can make a cut safer by adding an arc to it."""

import numpy as np

from frontier.model.network import Network

_MOST_PRODUCTS = 2_000_000_000
_BLOCK = 2_000_000


def hedges(network: Network, omega: float) -> bool:
    """False if adding an arc to a cut provably never lowers its ``mean + omega * sd``.

    Only then are minimal cuts enough, as pruning and the planar solver assume. The arcs' own
    values decide it: nodes have no loadings, and the way back along an arc, or a failed attack on
    it, scales its mean and its loadings alike.
    """
    loadings = network.loadings
    # An arc lowers the sd by at most the length of its loadings on factors of mixed sign.
    mixed = (loadings > 0).any(axis=0) & (loadings < 0).any(axis=0)
    reach = np.sqrt(np.einsum("ij,ij,j->i", loadings, loadings, mixed.astype(float)))
    suspects = np.flatnonzero(network.mean < omega * reach)
    if len(suspects) * loadings.size > _MOST_PRODUCTS:
        return True
    # Nor can it lower the sd if it has no negative covariance, whatever the loadings' signs.
    length = np.sqrt(np.einsum("ij,ij->i", loadings, loadings))
    step = max(1, _BLOCK // max(1, len(loadings)))
    for first in range(0, len(suspects), step):
        arcs = suspects[first : first + step]
        if (loadings[arcs] @ loadings.T < -1e-13 * np.outer(length[arcs], length)).any():
            return True
    return False
