"""Ways to make a network's capacities correlated. Each returns a new network."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import count, islice
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from frontier import covariance
from frontier.arrays import Floats, Ints
from frontier.errors import InputError, suggestion
from frontier.grids import seeded
from frontier.network import Network

if TYPE_CHECKING:
    import pandas as pd

MOST_LOADINGS = 50_000_000
_MOST_DRAWN_FACTORS = 1_000
_SAME_SD = 0.01  # An sd column is often rounded to a few digits.
_SHOCK_WIDTH = 1 / 6  # Of the network's extent.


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
    return _extended(network, matrix, names)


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
    return _extended(network, exposures @ mixing, None)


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
    return _extended(network, strength * own[:, None] * np.where(bells > 1e-3, bells, 0), None)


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
    return _extended(network.replace(sd=sd), column, [name])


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


def _extended(network: Network, loadings: Floats, names: Sequence[str] | None) -> Network:
    numbered = (f"factor_{number}" for number in count(1))
    unused = (name for name in numbered if name not in network.factors)
    return network.replace(
        loadings=np.hstack([network.loadings, loadings]),
        factors=[*network.factors, *(names or islice(unused, loadings.shape[1]))],
    )


def _check_count(network: Network, number: int, what: str) -> None:
    most = min(_MOST_DRAWN_FACTORS, MOST_LOADINGS // max(len(network.ids), 1))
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
