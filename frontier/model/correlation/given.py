"""Correlation that the user gives as a table: exposures, or a covariance matrix."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from frontier.model import covariance
from frontier.model.arrays import Floats, Ints
from frontier.model.correlation.factors import extended
from frontier.model.errors import InputError
from frontier.model.network import Network

if TYPE_CHECKING:
    import pandas as pd

_SAME_SD = 0.01  # An sd column is often rounded to a few digits.


def with_factors(
    network: Network, exposures: ArrayLike, factor_covariance: ArrayLike | None = None
) -> Network:
    """Add ``E @ F @ E.T`` to the covariance of the capacities; `sd` stays each arc's own noise.

    Parameters
    ----------
    exposures
        E, with one column a factor. An array has one row an arc. A DataFrame is indexed by arc
        id, and the arcs that it leaves out have no exposure.
    factor_covariance
        F; by default the factors are independent with variance 1. Two DataFrames are matched
        by their factor names.
    """
    matrix, names = _table(exposures, "The exposures"), None
    if labels := _labels(exposures, "The exposures"):
        ids, names = labels
        listed, matrix = matrix, np.zeros((len(network.ids), len(names)))
        matrix[_arcs(network, ids, "The exposures")] = listed
    if len(matrix) != len(network.ids):
        raise InputError(
            f"The exposures have {len(matrix)} rows; give one an arc ({len(network.ids)})."
        )
    if not np.isfinite(matrix).all():
        arc = network.ids[np.argwhere(~np.isfinite(matrix))[0, 0]]
        raise InputError(f"The exposures of arc {arc!r} are empty or not finite; use 0 for none.")
    if factor_covariance is not None:
        matrix = matrix @ _factor_root(factor_covariance, names, matrix.shape[1])
    return extended(network, matrix, names)


def with_covariance(network: Network, matrix: "pd.DataFrame", *, override: bool = False) -> Network:
    """Give the capacities a full covariance `matrix`, its rows and columns labelled by arc id.

    Only unlimited arcs may be left out. The matrix is stored as each arc's own noise and as few
    factors as can be found, which moves no correlation by more than 1e-6.

    An arc's `sd`, unless 0, must agree with the matrix: as the root of its variance there, or as
    own noise to which the matrix adds shared factors. With `override`, the matrix replaces the
    network's sd and factors unchecked.
    """
    from scipy.sparse.csgraph import connected_components  # Slow to import.

    what = "The covariance matrix"
    ids, values = _square(matrix, what)
    arcs = _arcs(network, ids, what)
    if (absent := np.setdiff1d(np.flatnonzero(np.isfinite(network.mean)), arcs)).size:
        raise InputError(
            f"{what} leaves out {absent.size:,} of the arcs, first {network.ids[absent[0]]!r}. "
            "Give every arc but the unlimited ones a row and a column, of zeros if it is certain."
        )
    total, correlation = covariance.standardize(values, ids, what)
    if network.correlated and not override:
        return _confirmed(network, arcs, values, total)
    stated = np.zeros(len(arcs)) if override else network.sd[arcs]
    differs = (stated > 0) & (np.abs(stated - total) > _SAME_SD * total)
    sd, blocks = network.sd.copy(), []
    sd[arcs] = total
    _, group = connected_components(np.abs(correlation) > covariance.NEGLIGIBLE, directed=False)
    for members in np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1]):
        loadings: Floats | None = None
        if len(members) > 1:
            names = [ids[member] for member in members]
            block = covariance.semidefinite(correlation[np.ix_(members, members)], names, what)
            own = (stated[members] / total[members]) ** 2
            beside = differs[members].any()
            loadings = covariance.factors_beside(block, own) if beside else covariance.split(block)
        if loadings is not None:
            sd[arcs[members]] *= np.sqrt(np.maximum(1 - (loadings**2).sum(axis=1), 0))
            blocks.append(np.zeros((len(sd), loadings.shape[1])))
            blocks[-1][arcs[members]] = loadings * total[members, None]
        elif differs[members].any():
            row = members[differs[members].argmax()]
            raise InputError(
                f"Arc {ids[row]!r} has sd {stated[row]:g}, but the covariance matrix gives it "
                f"{total[row]:g} (variance {values[row, row]:g}). Correct one of them, or leave "
                "out the arcs' sd so that the matrix alone decides."
            )
    loadings = np.hstack([np.zeros((len(sd), 0)), *blocks])
    return network.replace(sd=sd, loadings=loadings, factors=None)


def _table(table: Any, what: str) -> Floats:
    try:
        values = np.array(table, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must hold numbers only ({error}).") from None
    if values.ndim != 2:
        raise InputError(f"{what} must be a table with rows and columns.")
    return values


def _labels(table: Any, what: str) -> tuple[list[str], list[str]] | None:
    if not hasattr(table, "columns"):
        return None
    rows, columns = ([str(label) for label in axis] for axis in (table.index, table.columns))
    for kind, labels in (("rows", rows), ("columns", columns)):
        if len(set(labels)) < len(labels):
            label, times = Counter(labels).most_common(1)[0]
            raise InputError(f"{what}: {times} {kind} are labelled {label!r}; keep one.")
    return rows, columns


def _square(table: Any, what: str) -> tuple[list[str], Floats]:
    """A labelled matrix's row labels, and its values with the columns in the same order."""
    labels = _labels(table, what)
    if labels is None:
        raise InputError(f"{what} has no labels; give a DataFrame labelled by arc id both ways.")
    rows, columns = labels
    if lone := set(rows) ^ set(columns):
        has, lacks = ("row", "column") if min(lone) in rows else ("column", "row")
        raise InputError(
            f"{what}: the labels do not match. {min(lone)!r} has a {has} but no {lacks}; "
            "use the same labels for both."
        )
    place = {label: number for number, label in enumerate(columns)}
    return rows, _table(table, what)[:, [place[label] for label in rows]]


def _arcs(network: Network, ids: Sequence[str], what: str) -> Ints:
    try:
        return network.arc_indices(ids)
    except InputError as error:
        raise InputError(f"{what}: the labels do not match the arcs. {error}") from None


def _factor_root(table: Any, names: list[str] | None, size: int) -> Floats:
    what = "The factor covariance"
    labels, values = _square(table, what) if _labels(table, what) else (None, _table(table, what))
    if values.shape != (size, size):
        raise InputError(f"{what} must be {size} x {size}: a row and a column for each factor.")
    if names and labels:
        if lone := set(names) - set(labels):
            raise InputError(f"{what} has no factor {min(lone)!r}; label it like the exposures.")
        order = [labels.index(name) for name in names]
        values = values[np.ix_(order, order)]
    names = names or labels or [f"factor {number + 1}" for number in range(size)]
    sd, correlation = covariance.standardize(values, names, what)
    return sd[:, None] * covariance.root(covariance.semidefinite(correlation, names, what))


def _confirmed(network: Network, arcs: Ints, values: Floats, total: Floats) -> Network:
    loadings = network.loadings[arcs]
    error = np.abs(np.diag(network.sd[arcs] ** 2) + loadings @ loadings.T - values)
    if (error > covariance.ROUNDING * np.outer(total, total)).any():
        raise InputError(
            "The arcs already have factors, and the covariance matrix disagrees with them. "
            "Give the factor columns or the matrix, not both."
        )
    return network
