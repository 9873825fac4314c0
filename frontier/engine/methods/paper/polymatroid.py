"""Polymatroid inequalities: linear bounds on a standard deviation that hold for binary x."""

import numpy as np

from frontier.model.arrays import Floats


def polymatroid(own: Floats, x: Floats) -> Floats:
    """The π with ``π @ b <= |own * b|`` for every binary b that is largest at the point `x`.

    The root of a sum is submodular, so the greedy order by falling x finds it. `own` holds the
    arcs' own sds; it, `x` and π are (arcs,).
    """
    order = np.argsort(-x, kind="stable")
    slopes = np.empty(len(x))
    slopes[order] = np.diff(np.sqrt(np.cumsum(own[order] ** 2)), prepend=0)
    return slopes


def inequality(own: Floats, shared: Floats, x: Floats) -> tuple[Floats, Floats]:
    """The (a, u) with ``a @ b + u @ (b @ shared) <= sd(b)`` for binary b that is largest at `x`.

    sd(b) is the length of (|own * b|, b @ shared). The polymatroid inequality bounds the first
    entry, and a length is at least its projection on any unit vector. Without factors this is
    the polymatroid inequality itself. `shared` holds the loadings, (arcs, factors); a is (arcs,)
    and u is (factors,).
    """
    slopes = polymatroid(own, x)
    direction = np.append(max(float(slopes @ x), 0.0), x @ shared)
    direction /= np.linalg.norm(direction) or 1
    return direction[0] * slopes, direction[1:]
