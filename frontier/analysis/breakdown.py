"""A plan's arcs, as tables."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from frontier.model.arrays import Bools, Ints
from frontier.model.network import Network
from frontier.model.results import Point


def removed(network: Network, point: Point) -> pd.DataFrame:
    """The arcs to remove, the largest first."""
    arcs = network.arc_indices(point.interdicted)
    table = _table(network, arcs)
    table.insert(3, "Cost", network.cost[arcs])
    return table.sort_values("Mean", ascending=False, kind="stable", ignore_index=True)


def remaining(network: Network, point: Point) -> pd.DataFrame:
    """The arcs of the remaining cut, by what they add to the flow-at-risk.

    An arc's risk is Ω times its covariance with the cut's total, over the total's sd. These
    shares add up to Ω·sd, and an arc that moves against the others has a negative one.
    """
    arcs = network.arc_indices(point.cut)
    loadings = network.loadings[arcs]
    covariance = network.sd[arcs] ** 2 + loadings @ loadings.sum(axis=0)
    weight = point.omega / point.sd if point.sd else 0.0
    table = _table(network, arcs)
    table["Risk"] = weight * covariance
    if network.correlated:
        table["From correlation"] = weight * (covariance - network.total_sd[arcs] ** 2)
    table["Total"] = table["Mean"] + table["Risk"]
    return table.sort_values("Total", ascending=False, kind="stable", ignore_index=True)


def factors(network: Network, point: Point) -> list[tuple[str, float]]:
    """The factors that move the remaining cut, with their shares of its variance, largest first."""
    if not point.sd:
        return []
    shares = (network.loadings[network.arc_indices(point.cut)].sum(axis=0) / point.sd) ** 2
    order = np.argsort(-shares, kind="stable")
    return [(network.factors[k], float(shares[k])) for k in order if shares[k]]


@dataclass(frozen=True, slots=True, eq=False)
class Usage:
    """Which arcs the plans of one curve remove. Budgets that remove nothing are left out.

    `table` lists every arc that some plan removes, the most used first. `used` has a row for
    each of its leading arcs and a column for each of `budgets`.
    """

    table: pd.DataFrame
    budgets: tuple[float, ...]
    used: Bools


def usage(network: Network, curve: Sequence[Point], *, rows: int) -> Usage:
    """Count how often each arc is removed along `curve`, and map the leading `rows` arcs."""
    plans = [point for point in curve if point.interdicted]
    times = Counter(arc for point in plans for arc in point.interdicted)
    first = {arc: point.spent for point in reversed(plans) for arc in point.interdicted}
    ranked = sorted(times, key=lambda arc: (-times[arc], first[arc]))
    arcs = network.arc_indices(ranked)
    table = _table(network, arcs).drop(columns=["Mean", "Spread"])
    table["Cost"] = network.cost[arcs]
    table["In plans"] = [times[arc] / len(plans) for arc in ranked]
    table["First at"] = [first[arc] for arc in ranked]
    used = np.zeros((len(ranked[:rows]), len(plans)), dtype=bool)
    for column, point in enumerate(plans):
        hit = set(point.interdicted)
        used[:, column] = [arc in hit for arc in ranked[:rows]]
    return Usage(table, tuple(point.budget for point in plans), used)


def _table(network: Network, arcs: Ints) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Arc": [network.ids[arc] for arc in arcs],
            "From": [network.tail[arc] for arc in arcs],
            "To": [network.head[arc] for arc in arcs],
            "Mean": network.mean[arcs],
            "Spread": network.total_sd[arcs],
        }
    )
