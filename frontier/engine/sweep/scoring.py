"""The flow-at-risk of a given plan."""

from collections.abc import Iterable

import numpy as np

from frontier.engine.prepare import costs
from frontier.engine.sweep.run import as_ids, sweep
from frontier.model.errors import InputError
from frontier.model.lanes import Lanes, part_numbers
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
    interdict_nodes: Iterable[str] = (),
    lost: Iterable[str] = (),
    lost_nodes: Iterable[str] = (),
) -> Point:
    """Attack exactly the given arcs and nodes, and find the cut of least flow-at-risk that remains.

    The level is `confidence` or `omega`, by default 95 %. The point's budget is the plan's cost;
    the `lost` arcs and `lost_nodes` are gone at no cost. Its bound and status speak of this plan's
    flow-at-risk, not of whether a better plan exists.
    """
    if confidence is not None and omega is not None:
        raise InputError("Both confidence and omega are given; give only one.")
    arcs, nodes, lanes = as_ids(interdict), as_ids(interdict_nodes), Lanes(network)
    parts = part_numbers(network, arcs, nodes)
    cost = np.full(lanes.parts, np.inf)
    cost[parts] = lanes.cost[parts]
    return sweep(
        network.replace(cost=cost[: lanes.arcs], node_cost=cost[lanes.arcs :]),
        confidence=() if confidence is None else [confidence],
        omega=() if omega is None else [omega],
        risk_model=risk_model,
        budgets=[costs.total(cost[np.isfinite(cost)])],
        force=arcs,
        force_nodes=nodes,
        lost=lost,
        lost_nodes=lost_nodes,
        time_limit=time_limit,
    ).points[0]
