"""A plan's arcs and nodes, as tables. Columns that have a total add up to it as they stand."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from frontier.analysis.rounding import adding_up
from frontier.model.arrays import Bools, Ints
from frontier.model.lanes import Lanes, part_numbers
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.model.scenario import Scenario
from frontier.plots import labels, names
from frontier.plots.names import Part
from frontier.plots.units import Units

FLOW_COLUMNS = ("Capacity", "Capacity back", "Spread", "Allowance", "From shared causes", "Total")
COST_COLUMNS = ("Cost", "First at")
SHARE_COLUMNS = ("Chance of success", "In plans")


def title(column: str, units: Units) -> str:
    """A column's heading, with its unit."""
    if column in FLOW_COLUMNS:
        return units.flow_title(column)
    return units.cost_title(column) if column in COST_COLUMNS else column


def removed(scenario: Scenario, point: Point) -> pd.DataFrame:
    """What the plan removes, numbered as on the map."""
    network, plan = scenario.network, names.removed(point)
    lanes, numbers = Lanes(network), _numbers(network, plan)
    table = _table(network, plan)
    table.insert(0, "No.", range(1, len(plan) + 1))
    table["Capacity"] = lanes.mean[numbers]
    back = np.concatenate([network.reverse_mean, np.full(len(network.nodes), np.nan)])[numbers]
    if not np.isnan(back).all():
        table["Capacity back"] = back
    if (
        spread := np.hypot(lanes.sd[numbers], np.linalg.norm(lanes.loadings(numbers), axis=1))
    ).any():
        table["Spread"] = spread
    if (lanes.success[numbers] < 1).any():
        table["Chance of success"] = lanes.success[numbers]
    costs = lanes.cost[numbers].tolist()
    table["Cost"] = adding_up(costs, Units.of(scenario).decimals(costs))
    return table


@dataclass(frozen=True, slots=True, eq=False)
class Bottleneck:
    """The parts that all remaining flow must cross.

    Attributes
    ----------
    table
        One row for each of `parts`, the largest first, rounded to so many `decimals`. Each row's
        Capacity and Allowance add up to its Total, and the totals to the flow-at-risk.
    attacked
        How many of the parts are in the plan too, because their attack may fail.
    causes
        The shared causes that move the bottleneck, with their shares of its variance.
    """

    parts: tuple[Part, ...]
    table: pd.DataFrame
    decimals: int
    attacked: int
    causes: list[tuple[str, float]]


def bottleneck(scenario: Scenario, point: Point) -> Bottleneck:
    """Split a finite flow-at-risk among the parts of its cut.

    A part's allowance is Ω times its covariance with the cut's total, over the total's sd. These
    add up to Ω·sd, and a part that moves against the others has a negative one.
    """
    network, parts = scenario.network, names.parts(point.cut, point.cut_nodes)
    plan, turned, lanes = set(names.removed(point)), set(point.cut_reversed), Lanes(network)
    attacked = np.array([part in plan for part in parts], dtype=bool)
    back = np.array([part.kind == "arc" and part.key in turned for part in parts], dtype=bool)
    mean, own, loadings = lanes.carried(_numbers(network, parts) + lanes.parts * back, attacked)
    variance, covariance = own + (loadings**2).sum(axis=1), own + loadings @ loadings.sum(axis=0)
    weight = point.omega / point.sd if point.sd else 0.0
    decimals = labels.decimals(point.flow_at_risk)
    total = np.array(adding_up((mean + weight * covariance).tolist(), decimals, up=True))

    table = _table(network, parts)
    table.loc[back, ["From", "To"]] = table.loc[back, ["To", "From"]].to_numpy()
    table.loc[attacked, "Name"] += ", if its attack fails"
    capacity = mean.round(decimals)
    # Rounding must not invent an allowance, or give one the wrong sign.
    table["Capacity"] = np.where((total - capacity) * weight * covariance > 0, capacity, total)
    if point.sd:
        table["Spread"] = np.sqrt(variance).round(decimals)
    if weight:
        table["Allowance"] = (total - table["Capacity"]).round(decimals)
        if loadings.any():
            table["From shared causes"] = (weight * (covariance - variance)).round(decimals)
        table["Total"] = total
    shares = (loadings.sum(axis=0) / (point.sd or np.inf)) ** 2
    causes = [(network.factors[k], float(shares[k])) for k in np.argsort(-shares, kind="stable")]
    order = np.argsort(-total, kind="stable")
    return Bottleneck(
        tuple(parts[row] for row in order),
        table.iloc[order].reset_index(drop=True),
        decimals,
        int(attacked.sum()),
        [cause for cause in causes if cause[1]],
    )


def distinct(curve: Iterable[Point]) -> list[Point]:
    """Each plan of a curve once, the cheapest first, at the first budget that chose it."""
    plans: dict[frozenset[Part], Point] = {}
    for point in curve:
        plans.setdefault(frozenset(names.removed(point)), point)
    return sorted(plans.values(), key=lambda point: (point.spent, point.budget))


@dataclass(frozen=True, slots=True, eq=False)
class Usage:
    """What the distinct plans of one curve remove. The plan that removes nothing is left out.

    `table` lists the `parts` that some plan removes, the most used first. `used` has a row for
    each of the leading parts and a column for each plan; `costs` are what those plans cost.
    """

    parts: tuple[Part, ...]
    table: pd.DataFrame
    costs: tuple[float, ...]
    used: Bools


def usage(network: Network, curve: Sequence[Point], *, rows: int) -> Usage:
    """Count how often each part is removed along `curve`, and map the leading `rows` parts."""
    plans = [(p.spent, plan) for p in distinct(curve) if (plan := names.removed(p))]
    times = Counter(part for _, plan in plans for part in plan)
    first = {part: cost for cost, plan in reversed(plans) for part in plan}
    ranked = sorted(times, key=lambda part: (-times[part], first[part]))
    table = _table(network, ranked)
    table["Cost"] = Lanes(network).cost[_numbers(network, ranked)]
    table["In plans"] = [times[part] / len(plans) for part in ranked]
    table["First at"] = [first[part] for part in ranked]
    used = np.zeros((len(ranked[:rows]), len(plans)), dtype=bool)
    for column, (_, plan) in enumerate(plans):
        used[:, column] = list(map(set(plan).__contains__, ranked[:rows]))
    return Usage(tuple(ranked), table, tuple(cost for cost, _ in plans), used)


def _numbers(network: Network, parts: Sequence[Part]) -> Ints:
    """The number of each part, in the order given."""
    is_arc = np.array([part.kind == "arc" for part in parts], dtype=bool)
    numbers = np.empty(len(parts), dtype=np.int64)
    numbers[np.argsort(~is_arc, kind="stable")] = part_numbers(network, *names.split(parts))
    return numbers


def _table(network: Network, parts: Sequence[Part]) -> pd.DataFrame:
    ends = names.ends(network)
    rows = [
        (network.labels[at], *ends[at])
        if part.kind == "arc"
        else (names.name(network, part), "", "")
        for part, at in zip(parts, _numbers(network, parts).tolist(), strict=True)
    ]
    return pd.DataFrame(rows, columns=["Name", "From", "To"], dtype=str)
