"""The best mixture of known solutions, which shows the best direction for a linear bound."""

import numpy as np

from frontier.engine.compiled import compiled, inlined
from frontier.model.arrays import Floats

_STEPS = 40


def best_mixture(means: Floats, risks: Floats) -> Floats:
    """The shares (solutions,) that nearly minimise ``shares @ means + |shares @ risks|``.

    They sum to 1, and `risks` has one row a solution. Pairwise Frank–Wolfe steps find them: each
    moves share from the worst solution in use to the best.
    """
    shares = np.zeros(len(means))
    shares[np.argmin(means + np.sqrt(np.einsum("ij,ij->i", risks, risks)))] = 1.0
    _improve(means, np.ascontiguousarray(risks), shares, shares @ risks, np.empty(risks.shape[1]))
    return shares


@compiled
def _improve(means: Floats, risks: Floats, shares: Floats, risk: Floats, change: Floats) -> None:
    """`risk` is ``shares @ risks`` throughout, and `change` is scratch memory of its shape."""
    for _ in range(_STEPS):
        length = np.sqrt(_dot(risk, risk))
        to, away, least, most = 0, 0, np.inf, -np.inf
        for row in range(len(means) if length else 0):
            slope = means[row] + _dot(risks[row], risk) / length
            if slope < least:
                to, least = row, slope
            if slope > most and shares[row] > 0:
                away, most = row, slope
        if not most - least > 1e-5 * abs(least):
            return
        for column in range(len(risk)):
            change[column] = risks[to, column] - risks[away, column]
        gain, square, step = means[to] - means[away], _dot(change, change), shares[away]
        if square > gain * gain:  # Then the objective turns upwards somewhere along the line.
            nearest = -_dot(risk, change) / square
            height = max(length * length - square * nearest * nearest, 0.0)
            step = min(step, nearest - gain * np.sqrt(height / (square - gain * gain) / square))
        step = max(step, 0.0)
        shares[to] += step
        shares[away] -= step
        for column in range(len(risk)):
            risk[column] += step * change[column]


@inlined
def _dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for column in range(len(first)):
        total += first[column] * second[column]
    return total
