"""The best mixture of known solutions, which shows the best direction for a linear bound."""

import numpy as np

from frontier.model.arrays import Floats

_STEPS = 40


def best_mixture(means: Floats, risks: Floats) -> Floats:
    """Shares, summing to 1, that nearly minimise ``shares @ means + |shares @ risks|``.

    By pairwise Frank–Wolfe steps: each moves share from the worst solution in use to the best.
    """
    shares = np.zeros(len(means))
    shares[np.argmin(means + np.linalg.norm(risks, axis=1))] = 1.0
    risk = shares @ risks
    for _ in range(_STEPS):
        length = np.sqrt(risk @ risk)
        if not length:
            break
        slopes = means + risks @ (risk / length)
        to, away = slopes.argmin(), np.where(shares > 0, slopes, -np.inf).argmax()
        if slopes[away] - slopes[to] <= 1e-5 * abs(slopes[to]):
            break
        change, gain = risks[to] - risks[away], means[to] - means[away]
        square, step = change @ change, shares[away]
        if square > gain**2:  # Then the objective turns upwards somewhere along the line.
            nearest = -(risk @ change) / square
            height = max(length**2 - square * nearest**2, 0.0)
            step = min(step, nearest - gain * np.sqrt(height / (square - gain**2) / square))
        step = max(step, 0.0)
        shares[to] += step
        shares[away] -= step
        risk = risk + step * change
    return shares
