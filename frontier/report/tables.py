"""The report's tables, as text that is ready to print."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import pandas as pd

from frontier.analysis import breakdown, wording
from frontier.analysis.comparison import Comparison
from frontier.model.network import Network
from frontier.model.results import Point, Status
from frontier.model.scenario import Scenario
from frontier.plots import labels, names
from frontier.plots.units import Units

# Longer plans are listed by how each differs from the one above.
_MOST_LISTED = 6
# The first sheet's room for the plan, in lines and in characters, and what a number takes of it.
_LINES, _LINE_WIDTH, _NUMBER_WIDTH = 6, 100, 14


@dataclass(frozen=True, slots=True)
class Table:
    """Cells by row. `numeric` columns are set flush right, and the `chosen` row stands out."""

    headings: list[str]
    numeric: list[bool]
    rows: list[list[str]]
    total: list[str] | None = None
    chosen: int | None = None


def of_parts(
    frame: pd.DataFrame, units: Units, *, totals: Sequence[str] = (), decimals: int | None = None
) -> Table:
    """One of `breakdown`'s tables. Flows have so many `decimals`, or else three digits each."""

    def writer(column: str) -> Callable[..., str]:
        if column in breakdown.COST_COLUMNS:
            return partial(labels.fixed, places=units.decimals(frame[column]))
        if column in breakdown.SHARE_COLUMNS:
            return labels.share
        if column not in breakdown.FLOW_COLUMNS:
            return str
        if decimals is None:
            return lambda flow: "" if math.isnan(flow) else labels.about(flow)
        return partial(labels.fixed, places=decimals)

    writers = {column: writer(column) for column in frame.columns}
    total = [writers[c](math.fsum(frame[c])) if c in totals else "" for c in frame.columns]
    total[list(frame).index("Name")] = "In all"
    return Table(
        [breakdown.title(column, units) for column in frame.columns],
        [write is not str for write in writers.values()],
        [[write(row[c]) for c, write in writers.items()] for row in frame.to_dict("records")],
        total if totals and len(frame) > 1 else None,
    )


@dataclass(frozen=True, slots=True)
class ShortList:
    """The first of a plan's names, in so many `columns`."""

    names: list[str]
    columns: int


def short_list(network: Network, plan: Sequence[names.Part], table: Table) -> ShortList | None:
    """What stands for the plan on the first sheet, unless its whole `table` fits there."""
    room = _LINE_WIDTH - _NUMBER_WIDTH * sum(table.numeric)
    words = (zip(row, table.numeric, strict=True) for row in table.rows)
    widths = (sum(len(cell) + 2 for cell, numeric in row if not numeric) for row in words)
    if sum(math.ceil(width / room) for width in widths) <= _LINES:
        return None
    called = list(names.each(network, plan).values())
    columns = min(6, max(1, _LINE_WIDTH // (max(map(len, called)) + 6)))
    columns = max(columns, min(2, math.ceil(len(called) / _LINES)))
    return ShortList(called[: columns * (_LINES + 2)], columns)


def plans(scenario: Scenario, curve: Sequence[Point], chosen: Point) -> Table:
    """Each distinct plan of `curve` once, with the `chosen` one among them."""
    network, units = scenario.network, Units.of(scenario)
    points = breakdown.distinct([chosen, *curve])
    sets = [names.removed(point) for point in points]
    places = units.decimals(point.spent for point in points)
    figure = units.flow_title(wording.figure_name(network).capitalize())
    numbers = {
        units.cost_title("Cost"): [labels.fixed(point.spent, places) for point in points],
        figure: [labels.at_most(point.flow_at_risk) for point in points],
    }
    simulated = {frozenset(names.removed(p)): p.simulated_quantile for p in (*curve, chosen)}
    if network.uncertain and any(value is not None for value in simulated.values()):
        flows = (simulated[frozenset(plan)] for plan in sets)
        title = units.flow_title("Simulated flow")
        numbers[title] = ["" if flow is None else labels.at_most(flow) for flow in flows]
    called = names.each(network, (part for plan in sets for part in plan))
    if max(map(len, sets)) <= _MOST_LISTED:
        words = {"Removes": [", ".join(map(called.__getitem__, p)) or "Nothing" for p in sets]}
    else:
        changes = [_change(called, *pair) for pair in zip([(), *sets], sets, strict=False)]
        words = {"Removes": list(map(names.counted, sets)), "Beside the plan above": changes}
    searched = wording.simulated_leads(scenario, chosen)
    if not searched and any(point.status is not Status.OPTIMAL for point in points):
        words["Proof"] = list(map(labels.proof, points))
    columns = numbers | words
    return Table(
        list(columns),
        [heading in numbers for heading in columns],
        [list(row) for row in zip(*columns.values(), strict=True)],
        chosen=points.index(chosen),
    )


def versions(comparison: Comparison) -> Table:
    """The pinned version beside the present one."""
    return Table(["", *comparison.names], [False] * 3, list(map(list, comparison.rows)))


def _change(
    called: dict[names.Part, str], before: Sequence[names.Part], after: Sequence[names.Part]
) -> str:
    said = []
    for verb, first, second in (("Adds", after, set(before)), ("Drops", before, set(after))):
        if only := [called[part] for part in first if part not in second]:
            said.append(f"{verb} {wording.listed(only, _MOST_LISTED)}.")
    return " ".join(said)
