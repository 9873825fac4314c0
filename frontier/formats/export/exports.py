"""Networks and results as the bytes of a file. CSV is written here, and the rest gathered."""

import csv
from collections.abc import Mapping, Sequence
from io import StringIO
from typing import Any

from frontier.formats.common.guarding import guard
from frontier.formats.common.table import text_of
from frontier.formats.export import columns
from frontier.formats.export.geojson import plan_geojson
from frontier.formats.export.graphml import check_graphml, graphml
from frontier.formats.export.workbook import workbook
from frontier.model.network import Network
from frontier.model.results import Frontier, Point
from frontier.model.scenario import Scenario

__all__ = [
    "arcs_csv",
    "check_graphml",
    "frontier_csv",
    "graphml",
    "nodes_csv",
    "plan_csv",
    "plan_geojson",
    "table_csv",
    "workbook",
]


def arcs_csv(work: Network | Scenario) -> bytes:
    """The arc table, with all that is known of its ends. Nodes without arcs have no row."""
    scenario = columns.as_scenario(work)
    return table_csv(columns.with_units(columns.whole_arcs(scenario.network), scenario))


def nodes_csv(work: Network | Scenario) -> bytes:
    """Every node, with its coordinates, roles and values."""
    return table_csv(columns.node_values(columns.as_scenario(work).network))


def frontier_csv(frontier: Frontier, network: Network | None = None) -> bytes:
    """One row a point. The `network` gives the arcs' names."""
    return table_csv(columns.frontier_values(frontier, network))


def plan_csv(network: Network, point: Point, scenario: Scenario | None = None) -> bytes:
    """One row for each removed arc or node, then for each of the cut. `scenario` gives units."""
    return table_csv(columns.with_units(columns.plan_values(network, point), scenario))


def table_csv(table: Mapping[str, Sequence[Any]]) -> bytes:
    """Any columns as plain UTF-8 at full precision, with names that no spreadsheet will run."""
    text = StringIO()
    # With this line end, a carriage return inside a name is quoted as well as a line feed.
    writer = csv.writer(_Lines(text), lineterminator="\r\n")
    writer.writerow(map(guard, table))
    writer.writerows(zip(*(map(_csv_cell, cells) for cells in table.values()), strict=True))
    return text.getvalue().encode(errors="backslashreplace")


class _Lines:
    def __init__(self, text: StringIO) -> None:
        self._text = text

    def write(self, line: str) -> None:
        self._text.write(line.removesuffix("\r\n") + "\n")


def _csv_cell(value: Any) -> str:
    if isinstance(value, str):
        return guard(value)
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None or value != value else text_of(float(value))
