"""The flow-at-risk of a given plan."""

from collections.abc import Iterable

import numpy as np

from frontier.engine.prepare import costs
from frontier.engine.sweep.run import as_ids, sweep
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.model.results import Point


def evaluate(
    network: Network,
    interdict: Iterable[str] = (),
    *,
    confidence: float | None = None,
    omega: float | None = None,
    risk_model: str = "normal",
    time_limit: float | None = None,
) -> Point:
    """Remove exactly the arcs `interdict`, and find the cut of least flow-at-risk that remains.

    The level is `confidence` or `omega`, by default 95 %. The point's budget is the plan's cost.
    Its bound and status speak of this plan's flow-at-risk, not of whether a better plan exists.
    """
    if confidence is not None and omega is not None:
        raise InputError("Both confidence and omega are given; give only one.")
    ids = as_ids(interdict)
    arcs = network.arc_indices(ids)
    cost = np.full(len(network.ids), np.inf)
    cost[arcs] = network.cost[arcs]
    return sweep(
        network.replace(cost=cost),
        confidence=() if confidence is None else [confidence],
        omega=() if omega is None else [omega],
        risk_model=risk_model,
        budgets=[costs.total(cost[np.isfinite(cost)])],
        force=ids,
        time_limit=time_limit,
    ).points[0]
