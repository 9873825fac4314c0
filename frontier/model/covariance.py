"""Checks a covariance matrix, and splits it into each item's own noise and a few factors."""

from collections.abc import Sequence

import numpy as np

from frontier.model.arrays import Floats
from frontier.model.errors import InputError

# Tolerances are on the scale of correlations, so that a large arc cannot hide a small one's fault.
ROUNDING = 1e-4  # A fault this small is taken for rounding in the user's file.
NEGLIGIBLE = 1e-6  # Leaving out factors moves no correlation by more than this.
_FLOAT_NOISE = 1e-14


def standardize(matrix: Floats, names: Sequence[str], what: str) -> tuple[Floats, Floats]:
    """Return the standard deviations and the correlation matrix, or refuse `matrix`.

    `names` label the rows, and `what` names the matrix in messages.
    """
    if not np.isfinite(matrix).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        raise InputError(
            f"{what}, row {names[row]!r}, column {names[column]!r}: the entry is empty or not "
            "finite. Fill in every entry, with 0 for no covariance."
        )
    variance = matrix.diagonal()
    dust = _FLOAT_NOISE * np.abs(variance).max(initial=0)
    if (variance < -dust).any():
        row = int(variance.argmin())
        raise InputError(
            f"{what} is not positive semidefinite: the variance of {names[row]!r} is "
            f"{variance[row]:g}. Use a number >= 0."
        )
    sd = np.sqrt(np.maximum(variance, 0))
    largest = np.outer(sd, sd)
    slack = np.where(largest > 0, ROUNDING * largest, dust)
    if (lopsided := np.abs(matrix - matrix.T) > slack).any():
        row, column = np.argwhere(lopsided)[0]
        raise InputError(
            f"{what} is not symmetric: row {names[row]!r}, column {names[column]!r} holds "
            f"{matrix[row, column]:g}, but its mirror holds {matrix[column, row]:g}. "
            "Make the two equal."
        )
    np.fill_diagonal(slack, np.inf)
    if (excess := np.abs(matrix) > largest + slack).any():
        row, column = np.argwhere(excess)[0]
        raise InputError(
            f"{what} is not positive semidefinite: the covariance of {names[row]!r} and "
            f"{names[column]!r} is {matrix[row, column]:g}, but their variances allow at most "
            f"±{largest[row, column]:g}. Correct it, or the variances."
        )
    halved = np.divide(matrix, 2 * largest, out=np.zeros_like(largest), where=largest > 0)
    correlation = halved + halved.T
    np.fill_diagonal(correlation, 1.0)
    return sd, correlation


def semidefinite(correlation: Floats, names: Sequence[str], what: str) -> Floats:
    """Return `correlation` without the negative eigenvalues of rounding, or refuse it."""
    values, vectors = np.linalg.eigh(correlation)
    below = values < 0
    fault = (vectors[:, below] * values[below]) @ vectors[:, below].T
    if np.abs(fault).max(initial=0) > ROUNDING:
        worst = np.argsort(-np.abs(vectors[:, 0]), kind="stable")[:3]
        raise InputError(
            f"{what} is not positive semidefinite: its correlations contradict each other "
            f"(eigenvalue {values[0]:.3g}), most of all among "
            f"{', '.join(repr(names[row]) for row in sorted(worst))}. Correct those entries, or "
            "estimate all entries from the same observations."
        )
    mended = correlation - fault
    scale = np.sqrt(mended.diagonal())
    return mended / np.outer(scale, scale)


def root(correlation: Floats) -> Floats:
    """The symmetric square root, whose columns stay closest to the items they stand for."""
    values, vectors = np.linalg.eigh(correlation)
    return (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T


def factors_beside(correlation: Floats, own: Floats) -> Floats | None:
    """The fewest loadings L with ``diag(own) + L @ L.T == correlation``, if there are any."""
    if own.min() < -NEGLIGIBLE:
        return None
    shared = correlation - np.diag(own)
    values, vectors = np.linalg.eigh(shared)
    columns = (vectors * np.sqrt(np.maximum(values, 0)))[:, ::-1]
    # What the columns from each one on add to any variance, which bounds what they add elsewhere.
    tails = np.cumsum(columns[:, ::-1] ** 2, axis=1)[:, ::-1].max(axis=0)
    for tolerance in (100 * NEGLIGIBLE, NEGLIGIBLE / 2):
        # Rounding spreads over many columns of both signs, which cancel: try without them first.
        loadings = columns[:, tails > tolerance]
        if np.abs(shared - loadings @ loadings.T).max() <= NEGLIGIBLE:
            return loadings * np.where(loadings.sum(axis=0) < 0, -1, 1)
    return None


def split(correlation: Floats) -> Floats:
    """Loadings that explain a semidefinite `correlation`, leaving much to each item's own noise."""
    for guess in (_own_of_factor_model, _own_unexplained):
        loadings = factors_beside(correlation, guess(correlation))
        if loadings is not None:
            return loadings
    return root(correlation)


def _own_of_factor_model(correlation: Floats) -> Floats:
    # If a few factors lie behind the matrix, the blocks off its diagonal hold nothing else, and
    # those between three groups of items determine the factors' part of the diagonal.
    order = np.random.default_rng(0).permutation(len(correlation))
    own = np.ones(len(correlation))
    for turn in range(3):
        first, second, third = (order[(turn + step) % 3 :: 3] for step in range(3))
        inverse = np.linalg.pinv(correlation[np.ix_(third, second)], rcond=10 * NEGLIGIBLE)
        through = correlation[np.ix_(first, second)] @ inverse
        own[first] -= (through * correlation[np.ix_(first, third)]).sum(axis=1)
    return own


def _own_unexplained(correlation: Floats) -> Floats:
    # The largest multiple of what regression on the other items leaves unexplained.
    padded = correlation + NEGLIGIBLE * np.eye(len(correlation))
    precision = np.linalg.inv(padded).diagonal()
    scale = np.sqrt(precision)
    least = np.linalg.eigvalsh(correlation * np.outer(scale, scale))[0]
    return max(least, 0.0) / precision
